//! Telling a flex from a real motion in another space: step on along the last move, and settle back onto the lengths.

use super::order::Order;
use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::settle;
use crate::geometry::align::Mirror;
use crate::geometry::space::isometry::Isometry;
use crate::geometry::space::{Place, Space};
use crate::model::{Edge, Framework};
use crate::numerics::minimise::SolverSettings;
use crate::rigidity::first_order::Rank;
use rand::{RngExt, SeedableRng};
use std::f64::consts::PI;

/// In mean lengths: how far the fastest vertex goes in a step, and in the nudge that finds a direction.
const STRIDE: f64 = 0.03;
const NUDGE: f64 = 1e-3;
/// A step must keep the lengths to this, and go this part of its stride. A shape that is only shaky cannot do both.
const KEPT: f64 = 1e-11;
const LEAST_PROGRESS: f64 = 0.3;
/// So many steps show that a motion is real, and so many nudges are tried for one.
const PROOF: usize = 4;
const NUDGES: u64 = 4;
/// Within this part of half way round, an edge's direction is lost in round-off.
const ANTIPODAL: f64 = 1e-7;
const CORRECTION: SolverSettings = SolverSettings { iterations: 25, damping: 1e-9, tolerance: 0.1, target_cost: 0.0 };

struct Follower<'a> {
    /// With the lengths of the shape itself, which need not be quite the framework's.
    framework: Framework,
    control: &'a Control,
}

impl<'a> Follower<'a> {
    fn new(framework: &Framework, shape: &[Place], control: &'a Control) -> Option<Self> {
        let measured = |edge: &Edge| {
            Edge::new(
                edge.ends[0],
                edge.ends[1],
                framework.space().distance(&shape[edge.ends[0]], &shape[edge.ends[1]]),
            )
        };
        let framework = framework.edited(|parts| parts.edges = parts.edges.iter().map(measured).collect()).ok()?;
        Some(Self { framework, control })
    }

    fn space(&self) -> Space {
        self.framework.space()
    }

    /// From `shape` by `size` mean lengths along `way`, and back onto the lengths with no rigid motion.
    fn moved(&self, shape: &[Place], way: &[Place], size: f64) -> Option<(Vec<Place>, f64)> {
        let fastest =
            shape.iter().zip(way).map(|(place, way)| way.norm() * self.space().stretch(place)).fold(0.0, f64::max);
        let factor = size * self.framework.mean_length() / fastest;
        let mut next: Vec<Place> =
            shape.iter().zip(way).map(|(place, way)| self.space().onto(place + way * factor)).collect::<Option<_>>()?;
        let error = settle(&Patch::unpinned(&self.framework), &mut next, CORRECTION, self.control);
        if self.framework.pins().len() == 0 {
            next = Isometry::fitting(self.space(), &next, shape, Mirror::Forbidden).carry(&next);
        }
        Some((next, error))
    }

    /// The part of a random move that changes no length.
    fn flex(&self, shape: &[Place], seed: u64) -> Option<Vec<Place>> {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let mut nudge = |vertex: usize| {
            let axes = if self.framework.is_pinned(vertex) { 0 } else { self.space().width() };
            Place::from_fn(|axis, _| if axis < axes { random.random_range(-1.0..1.0) } else { 0.0 })
                / self.space().stretch(&shape[vertex])
        };
        let way: Vec<Place> = (0..shape.len()).map(&mut nudge).collect();
        Some(difference(&self.moved(shape, &way, NUDGE)?.0, shape))
    }

    /// The shapes after `shape`, for as long as the motion goes on.
    fn steps(&self, shape: &[Place], way: Vec<Place>) -> impl Iterator<Item = Vec<Place>> {
        let states = std::iter::successors(Some((shape.to_vec(), way)), |(shape, way)| {
            let (next, error) = self.moved(shape, way, STRIDE).filter(|_| !self.control.should_stop())?;
            let onward = difference(&next, shape);
            let goes_on = onward.iter().zip(way).map(|(new, old)| new.dot(old)).sum::<f64>() > 0.0;
            let progress = self.space().farthest_apart(&next, shape) / (STRIDE * self.framework.mean_length());
            (error <= KEPT && goes_on && progress >= LEAST_PROGRESS).then_some((next, onward))
        });
        states.skip(1).map(|state| state.0)
    }

    /// A direction in which the shape really moves.
    fn way(&self, shape: &[Place]) -> Option<Vec<Place>> {
        (0..NUDGES)
            .filter_map(|seed| self.flex(shape, seed))
            .find(|way| self.steps(shape, way.clone()).nth(PROOF - 1).is_some())
    }
}

fn difference(to: &[Place], from: &[Place]) -> Vec<Place> {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

/// Whether a flex of `shape` was shown to extend to a motion. At the generic rank each does, by Asimow and Roth's theorem.
pub fn really_moves(order: &Order, shape: &[Place], [here, generic]: [Rank; 2], control: &Control) -> bool {
    // Turning about the pins would pass for a motion.
    let is_followed = || {
        !order.turns_about_pins(shape)
            && Follower::new(&order.given, shape, control).is_some_and(|follower| follower.way(shape).is_some())
    };
    // The theorem needs lengths that vary smoothly, and that between antipodes does not.
    let half_way_round = order.space().shell().map_or(f64::INFINITY, |shell| PI * shell.radius * (1.0 - ANTIPODAL));
    let is_smooth = order.given.edges().iter().all(|edge| edge.length < half_way_round);
    here.flexes > 0 && ((is_smooth && here.rank == generic.rank) || is_followed())
}
