//! The force of a snap, by [pressing](crate::motion::loading::press) where the two shapes differ most.
//!
//! A structure that stands on pins is pressed at one vertex, along the line between its two places. A free one is squeezed or
//! spread between two vertices. A press that does not end in the second shape is of no use, and the next place is tried.
//! A large surface only dents where it is pressed, so it is given the force of guiding all its vertices instead.

use super::gap::gap;
use crate::geometry::Point;
use crate::model::{Framework, Loading, Mechanics};
use crate::motion::loading::press::follow;
use crate::path::Transition;
use crate::{Control, work};

/// So many places are tried, each with this much work.
const TRIES: usize = 4;
const BUDGET: u64 = 150 * work::MILLION;
/// Places whose travels agree to this part are taken to be images of each other, and only one is tried.
const ALIKE: f64 = 1e-6;
/// Over the gap between the shapes: a press that ends this near the second has brought it there.
const ARRIVED: f64 = 0.1;
/// Over the whole way: a slope is taken along at least this much of it, since it zigzags from frame to frame.
const STRETCH: f64 = 0.05;

#[derive(Clone, Debug)]
pub struct Press {
    pub vertex: usize,
    /// A unit vector.
    pub direction: Point,
    /// The vertex that takes the force, in a structure with no pins.
    pub against: Option<usize>,
    pub travel: f64,
    /// The most that it takes on the way.
    pub force: f64,
}

impl Press {
    /// The same press as a scene's loads, in place of any others.
    pub fn on(&self, mechanics: &Mechanics) -> Mechanics {
        let loading = Some(Loading::Press(self.travel));
        Mechanics { loads: [(self.vertex, self.direction)].into(), gravity: None, loading, ..mechanics.clone() }
    }

    /// A free structure is given just enough supports to stand as in this `shape`, so that they take no other force.
    fn applied_to(&self, framework: &Framework, shape: &[Point]) -> Option<Framework> {
        let mut parts = framework.parts().clone();
        parts.mechanics = self.on(&parts.mechanics);
        if let Some(base) = self.against {
            let normal = |vertex: usize| self.direction.cross(&(shape[vertex] - shape[base]));
            let side = (0..shape.len()).max_by(|&one, &other| normal(one).norm().total_cmp(&normal(other).norm()))?;
            let across = normal(side).try_normalize(0.0)?;
            parts.pins.insert(base, shape[base]);
            parts.mechanics.rollers =
                [(self.vertex, vec![across, across.cross(&self.direction)]), (side, vec![across])].into();
        }
        parts.build().ok()
    }
}

/// `None` if no press that was tried leads from the first shape of the `way` to the last.
pub fn press(framework: &Framework, way: &Transition, control: &Control) -> Option<Press> {
    let start = way.frames.first()?;
    let from = start.positions();
    let to = way.frames.last()?.positions();
    let mut places = if framework.pin_map().is_empty() { between_vertices(from, to) } else { at_vertices(from, to) };
    places.retain(|place| place.travel > 0.0);
    places.sort_by(|one, other| other.travel.total_cmp(&one.travel));
    places.dedup_by(|next, kept| next.travel >= (1.0 - ALIKE) * kept.travel);

    places.into_iter().take(TRIES).take_while(|_| !control.should_stop()).find_map(|place| {
        let loaded = place.applied_to(framework, from)?.into();
        let path = follow(&loaded, start, place.travel, &control.budgeted(BUDGET), &mut |_| {}).ok()?;
        let end = path.frames.iter().position(|frame| frame.displacement >= place.travel)?;
        let has_arrived = gap(framework, path.frames[end].shape.positions(), to) <= ARRIVED * gap(framework, from, to);
        let force = path.frames[..=end].iter().map(|frame| frame.force).fold(0.0, f64::max);
        has_arrived.then_some(Press { force, ..place })
    })
}

/// The steepest rise of the energy along the `way`. On the easiest way, that is the root of the sum of the squares of the forces
/// that lead each vertex along it.
pub fn guiding_force(way: &Transition) -> f64 {
    let mut distances = vec![0.0];
    for pair in way.frames.windows(2) {
        let moves = pair[0].positions().iter().zip(pair[1].positions());
        let step = moves.map(|(before, now)| (now - before).norm_squared()).sum::<f64>().sqrt();
        distances.push(distances[distances.len() - 1] + step);
    }
    let shortest = STRETCH * distances[distances.len() - 1];
    let slope = |first: usize| {
        let last = (first..distances.len()).find(|&last| distances[last] - distances[first] >= shortest)?;
        Some((way.energies[last] - way.energies[first]) / (distances[last] - distances[first]))
    };
    (0..distances.len()).filter_map(slope).fold(0.0, f64::max)
}

fn at_vertices(from: &[Point], to: &[Point]) -> Vec<Press> {
    let place = |vertex: usize| {
        let travel = to[vertex] - from[vertex];
        Some(Press { vertex, direction: travel.try_normalize(0.0)?, against: None, travel: travel.norm(), force: 0.0 })
    };
    (0..from.len()).filter_map(place).collect()
}

/// For each vertex, against the one from which its distance changes most.
fn between_vertices(from: &[Point], to: &[Point]) -> Vec<Press> {
    let change = |a: usize, b: usize| (to[a] - to[b]).norm() - (from[a] - from[b]).norm();
    let place = |vertex: usize| {
        let base =
            (0..from.len()).max_by(|&one, &other| change(vertex, one).abs().total_cmp(&change(vertex, other).abs()))?;
        let direction = (from[vertex] - from[base]).try_normalize(0.0)? * change(vertex, base).signum();
        Some(Press { vertex, direction, against: Some(base), travel: change(vertex, base).abs(), force: 0.0 })
    };
    (0..from.len()).filter_map(place).collect()
}
