//! What counts as one embedding: a shape that keeps the lengths, together with all that are joined to it.
//!
//! Two shapes are joined if those on the straight way between them keep the lengths too. Under a tolerance that takes in
//! every fit of one shape, and the two sides of a tetrahedron too thin for the digits given. With exact lengths it takes
//! in the many near copies of a double root.

use super::march::order::Plan;
use crate::energy::stretch::fit_lengths;
use crate::geometry::align::{Mirror, Motion, aligned};
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::{Control, work};
use std::collections::BTreeSet;

/// The parts of the way at which it is tested. The error along it is near a parabola, and largest about the middle.
const WAYPOINTS: [f64; 3] = [0.5, 0.25, 0.75];
/// Half way between shapes whose edges differ in direction by a, lengths are short by a²/8. So joined shapes differ by
/// at most so many times the root of the allowed error, and of their size; the rest is margin.
const JOINED_REACH: f64 = 8.0;
/// Exact lengths that are kept to this need no polish.
const POLISHED: f64 = 1e-12;
/// Beyond so many vertices in all, further shapes are compared with the first but not remembered.
const REMEMBERED_VERTICES: usize = 400_000;

/// Up to this many vertices, polishing each shape takes about a millisecond.
const LARGEST: usize = 300;

pub fn applies(framework: &Framework) -> bool {
    framework.vertex_count() <= LARGEST && !framework.material().is_plate() && !framework.has_ranges()
}

/// The reflection that keeps the pins, where there is one.
pub fn mirror(framework: &Framework) -> Option<Motion> {
    let (centre, normal) = match framework.pin_span() {
        0 => (Point::zeros(), Point::z()),
        3 => geometry::best_plane(&framework.pin_map().values().copied().collect::<Vec<_>>()),
        _ => return None,
    };
    Some(Motion::mirroring(centre, normal))
}

/// Polishes candidates, and lets each embedding through once.
pub struct Sieve<'a> {
    plan: &'a Plan,
    /// The lengths as ranges. Least squares can leave one edge outside a tolerance that another fit keeps.
    ranged: Option<Framework>,
    passed: Vec<Vec<Point>>,
    /// Those that a later candidate was joined to.
    met_again: BTreeSet<usize>,
    /// Whether some candidate was dropped, as unfit or as a repeat.
    pub has_dropped: bool,
}

impl<'a> Sieve<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let framework = plan.given();
        let tolerance = plan.given().tolerance();
        let ranged = (tolerance > 0.0).then(|| {
            framework.edited(|parts| parts.edges.iter_mut().for_each(|edge| edge.slack += tolerance * edge.length)).ok()
        });
        Self { plan, ranged: ranged.flatten(), passed: Vec::new(), met_again: BTreeSet::new(), has_dropped: false }
    }

    pub fn passed(&self) -> &[Vec<Point>] {
        &self.passed
    }

    /// The polished shape, if it is an embedding and a new one.
    pub fn pass(&mut self, candidate: Vec<Point>, control: &Control) -> Option<Vec<Point>> {
        control.spend(work::COMPARED_VERTEX * (self.passed.len() * candidate.len()) as u64);
        let shape = self.polished(candidate, &control.unstoppable());
        let shape = shape.filter(|shape| self.plan.given().meets_conditions(shape));
        let twin = shape.as_ref().and_then(|shape| self.passed.iter().position(|other| self.are_joined(shape, other)));
        self.met_again.extend(twin);
        let Some(shape) = shape.filter(|_| twin.is_none()) else {
            self.has_dropped = true;
            return None;
        };
        if self.passed.len() * shape.len() < REMEMBERED_VERTICES {
            self.passed.push(shape.clone());
        }
        Some(shape)
    }

    /// Starts noting afresh which shapes are offered again, and gives how many have passed.
    pub fn begin_roll_call(&mut self) -> usize {
        self.met_again.clear();
        self.passed.len()
    }

    /// Whether each of the first so many shapes has been offered since the roll call began.
    pub fn has_met_again(&self, count: usize) -> bool {
        self.met_again.range(..count).count() == count
    }

    fn polished(&self, mut shape: Vec<Point>, control: &Control) -> Option<Vec<Point>> {
        let framework = self.plan.given();
        framework.place_pins(&mut shape);
        let rough = shape.clone();
        if framework.max_length_error(&shape) > POLISHED {
            fit_lengths(framework, &mut shape, control);
        }
        if let Some(ranged) = self.ranged.as_ref().filter(|_| !framework.admits(&shape)) {
            fit_lengths(ranged, &mut shape, control);
        }
        let fitting = [shape, rough].into_iter().find(|shape| framework.admits(shape))?;
        Some(self.plan.onto_held_triangle(fitting))
    }

    fn are_joined(&self, one: &[Point], other: &[Point]) -> bool {
        let framework = self.plan.given();
        let allowed = framework.allowed_error();
        let last = one.len() - 1;
        let reach = JOINED_REACH * allowed.sqrt() * framework.mean_length() * (one.len() as f64).sqrt();
        let differ = |a: usize, b: usize| ((one[a] - one[b]).norm() - (other[a] - other[b]).norm()).abs() > reach;
        if (0..=last).rev().any(|vertex| differ(0, vertex) || differ(vertex, last)) {
            return false;
        }
        let one = if framework.pin_map().is_empty() { aligned(one, other, Mirror::Forbidden) } else { one.to_vec() };
        WAYPOINTS.iter().all(|&part| framework.max_length_error(&geometry::points::lerp(&one, other, part)) <= allowed)
    }
}
