//! Carrying one shape along while its pins or lengths change, in any space, by [continuation](crate::numerics::continuation).
//!
//! A truss that keeps its lengths goes on keeping them, as far as it can. A march is corrected by marching again with every
//! side as it was, and any other mesh by least squares. A plate comes to rest at each step instead, and may snap.

use super::Plan;
use super::local::relaxer::with_relaxation;
use super::march::branch_and_prune::Stuck;
use super::march::stabilised::DeadEnd;
use super::march::trace;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::contact::Contact;
use crate::energy::coordinates::Coordinates;
use crate::energy::elastic::Elastic;
use crate::energy::stretch::fitting_settings;
use crate::geometry::Point;
use crate::geometry::trilateration::Side;
use crate::model::{Embedding, Framework};
use crate::numerics::continuation::{Continuation, Halt, Homotopy, SharedMatrix, StepLimits};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::potential::Potential;
use crate::{Control, geometry, work};
use std::sync::Arc;

/// A pin or a length changes in one step by at most this part of a mean length, or on a fine mesh of its size.
const STRIDE_IN_LENGTHS: f64 = 0.25;
const STRIDE_IN_SIZES: f64 = 0.02;
/// In mean lengths: where no change this small can be followed, the branch has ended. A march can amplify a change a
/// millionfold, so a whole branch may be very short.
const LEAST_CHANGE: f64 = 1e-8;
/// Exact lengths stay this exact. Otherwise a rigid mesh would creep along within what counts as an embedding.
const STILL_EXACT: f64 = 1e-12;
/// The user may be in the middle of a drag.
const MOST_STEPS: usize = 300;
const BUDGET: u64 = work::BILLION;
const BUDGET_PER_VERTEX: u64 = work::MILLION / 10;
/// Each step of a plate is a whole relaxation, so they are few. One that moves by this part of the plate's size is cut, down
/// to this part of the change.
const PLATE_MOVE: f64 = 0.15;
const SHORTEST_PLATE_STEP: f64 = 0.25;

/// Why a shape was not carried the whole way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Any farther, and this vertex's three spheres miss.
    OutOfReach(usize),
    /// Any farther, and this vertex's lengths disagree.
    Overconstrained(usize),
    /// No nearby shape was found, which is no proof that there is none.
    NoWayOn,
    GaveUp,
}

/// The last framework on the way that the shape could follow.
pub struct Reached {
    pub framework: Arc<Framework>,
    pub shape: Embedding,
    /// From 0 to 1.
    pub part: f64,
    pub limit: Option<Limit>,
}

/// Gives the framework at each part of a change, from 0 to 1. All must have the same edges, and pin the same vertices.
pub type Change<'a> = &'a dyn Fn(f64) -> Option<Framework>;

/// How far a vertex of this shape may move in one step, as it is drawn, and still be seen to move smoothly.
pub fn stride(framework: &Framework, shape: &Embedding) -> f64 {
    let spans = framework.edges().iter().map(|edge| edge.span(shape.positions()).norm());
    let mean_span = spans.sum::<f64>() / framework.edges().len().max(1) as f64;
    let stride = (STRIDE_IN_LENGTHS * mean_span).max(STRIDE_IN_SIZES * geometry::size(shape.positions()));
    if stride > 0.0 { stride } else { STRIDE_IN_LENGTHS }
}

/// Carries `shape`, an embedding of `start`, through a `change` in which a pin or a length moves by `distance` in all.
pub fn keeping_lengths(
    start: &Arc<Framework>,
    shape: &Embedding,
    change: Change,
    distance: f64,
    control: &Control,
) -> Reached {
    let control = control.budgeted(BUDGET + BUDGET_PER_VERTEX * start.vertex_count() as u64);
    let stride = stride(start, shape);
    let limits = StepLimits {
        longest: stride.max(STRIDE_IN_LENGTHS * start.mean_length()) / distance,
        shortest: LEAST_CHANGE * start.mean_length() / distance,
        largest_move: 2.0 * stride,
        may_snap: false,
    };
    let allowed = if start.is_exact() { STILL_EXACT.max(2.0 * shape.max_length_error()) } else { f64::INFINITY };
    let patch = Patch::unpinned(start);
    let mut homotopy = KeptLengths { family: Family::new(&patch, start, change), bars: Bars::strains(&patch), allowed };
    let mut continuation = Continuation::new(homotopy.family.coordinates.gather(shape), 0.0, limits);
    let mut limit = Some(Limit::GaveUp);
    for _ in 0..MOST_STEPS {
        match continuation.step(&mut homotopy, 1.0, &control) {
            Ok(_) if continuation.parameter < 1.0 => continue,
            Ok(_) => limit = None,
            Err(Halt::Blocked(obstacle)) => limit = obstacle.or(Some(Limit::NoWayOn)),
            Err(Halt::Interrupted) => {}
        }
        break;
    }
    homotopy.family.reached(&continuation, limit)
}

/// Lets a plate come to rest again and again through a `change`, in steps of at most `longest`.
pub fn at_rest(start: &Arc<Framework>, shape: &Embedding, change: Change, longest: f64, control: &Control) -> Reached {
    let largest_move = PLATE_MOVE * geometry::size(shape.positions());
    let limits = StepLimits { longest, shortest: SHORTEST_PLATE_STEP.min(longest), largest_move, may_snap: true };
    let patch = Patch::unpinned(start);
    let mut homotopy = AtRest { family: Family::new(&patch, start, change), elastic: Elastic::new(&patch) };
    let mut continuation = Continuation::new(homotopy.family.coordinates.gather(shape), 0.0, limits);
    let halt = continuation.follow(&mut homotopy, 1.0, control, &mut |_, _, _| {}).err();
    let limit = halt.map(|halt| if halt == Halt::Interrupted { Limit::GaveUp } else { Limit::NoWayOn });
    homotopy.family.reached(&continuation, limit)
}

/// The framework whose lengths and pins are this `part` of the way from those of `from` to those of `to`. `None` unless the
/// two have the same edges, and pin the same vertices.
pub fn between(from: &Framework, to: &Framework, part: f64) -> Option<Framework> {
    let has_same_edges = from.edges().iter().map(|edge| edge.ends).eq(to.edges().iter().map(|edge| edge.ends));
    if !(has_same_edges && from.pin_map().keys().eq(to.pin_map().keys())) {
        return None;
    }
    if part == 1.0 {
        return Some(to.clone());
    }
    let space = to.space();
    let blended = to.edited(|parts| {
        for (edge, old) in parts.edges.iter_mut().zip(from.edges()) {
            edge.length = old.length + (edge.length - old.length) * part;
        }
        for ((vertex, old), (_, new)) in from.pinned_places().into_iter().zip(to.pinned_places()) {
            parts.set_pin(vertex, &space.between(&old, &new, part).as_slice()[..space.width()]);
        }
    });
    blended.ok()
}

/// The frameworks of a change: the one that the shape has reached, and the one that is being tried.
struct Family<'a> {
    change: Change<'a>,
    coordinates: Coordinates,
    reached: Arc<Framework>,
    tried: Arc<Framework>,
}

impl<'a> Family<'a> {
    fn new(patch: &Patch, start: &Arc<Framework>, change: Change<'a>) -> Self {
        Self { change, coordinates: Coordinates::of(patch), reached: start.clone(), tried: start.clone() }
    }

    /// The guess at the next shape is the last one, on the new pins.
    fn try_part(&mut self, part: f64, positions: &mut [Point]) -> Result<Patch<'_>, Limit> {
        self.tried = Arc::new((self.change)(part).ok_or(Limit::NoWayOn)?);
        self.coordinates.place_pins(&self.tried, positions);
        Ok(Patch::unpinned(&self.tried))
    }

    fn reached(self, continuation: &Continuation, limit: Option<Limit>) -> Reached {
        let shape = self.coordinates.embedding(&self.reached, &continuation.positions);
        Reached { framework: self.reached, shape, part: continuation.parameter, limit }
    }
}

struct KeptLengths<'a> {
    family: Family<'a>,
    bars: Bars,
    /// The largest relative error of a length, if that is less than any embedding may have.
    allowed: f64,
}

impl KeptLengths<'_> {
    fn fits(&self, shape: &Embedding) -> bool {
        self.family.tried.is_kept_by(shape) && shape.max_length_error() <= self.allowed
    }

    /// The embedding with the same sides as `near`. `None` where a march cannot tell.
    fn marched(&self, near: &[Point], control: &Control) -> Option<Result<Embedding, Limit>> {
        let framework = &self.family.tried;
        let mut plan = (framework.is_ordinary() && framework.is_exact()).then(|| Plan::new(framework))?;
        control.spend(work::MILLION / 1000 * near.len() as u64);
        if !plan.is_complete() || plan.pin_span().is_some() {
            return None;
        }
        plan.hold_as_in(near);
        let sides: Vec<Side> = trace::choices(&plan, near).iter().map(|choice| choice.side).collect();
        let (marched, stuck) = trace::replay(&plan, &sides);
        let marched = Embedding::new(framework, marched);
        match stuck {
            None if plan.checks() == 0 || self.fits(&marched) => {
                // A vertex that came right into its references' plane would forget its side for the way back.
                let is_flat = |step: usize| trace::choice(&plan, step, marched.positions()).0.side == Side::Level;
                let flattened = (0..plan.len()).find(|&step| sides[step] != Side::Level && is_flat(step));
                Some(match flattened.filter(|&step| plan.references(step).len() == 3) {
                    Some(step) => Err(Limit::OutOfReach(plan.vertex(step))),
                    None if framework.is_kept_by(&marched) => Ok(marched),
                    None => Err(Limit::NoWayOn),
                })
            }
            Some(Stuck { step, why: DeadEnd::SpheresMiss { .. } }) if plan.checks() == 0 => {
                Some(Err(Limit::OutOfReach(plan.vertex(step))))
            }
            Some(Stuck { step, why: DeadEnd::CheckFails { .. } }) => {
                Some(Err(Limit::Overconstrained(plan.vertex(step))))
            }
            _ => None,
        }
    }
}

impl Homotopy for KeptLengths<'_> {
    type Obstacle = Limit;

    fn potential(&self) -> &dyn Potential {
        &self.bars
    }

    fn predict(&mut self, _: f64, part: f64, positions: &mut [Point]) -> Result<(), Limit> {
        self.bars = Bars::strains(&self.family.try_part(part, positions)?);
        Ok(())
    }

    fn correct(&mut self, positions: &mut [Point], matrix: &mut SharedMatrix, control: &Control) -> Result<(), Limit> {
        let Family { coordinates, tried, .. } = &self.family;
        let guess = coordinates.embedding(tried, positions);
        if self.fits(&guess) {
            return Ok(());
        }
        if let Some(marched) = self.marched(guess.positions(), control) {
            positions.copy_from_slice(&coordinates.gather(&marched?));
            return Ok(());
        }
        let matrix = matrix.of(&self.bars, positions).ok_or(Limit::NoWayOn)?;
        let settings = SolverSettings { target_cost: self.bars.round_off_cost(positions), ..fitting_settings(tried) };
        levenberg_marquardt::descend(&self.bars, matrix, positions, settings, control, &mut |_| {});
        if self.fits(&coordinates.embedding(tried, positions)) { Ok(()) } else { Err(Limit::NoWayOn) }
    }

    fn accept(&mut self) {
        self.family.reached = self.family.tried.clone();
    }
}

struct AtRest<'a> {
    family: Family<'a>,
    elastic: Elastic,
}

impl Homotopy for AtRest<'_> {
    type Obstacle = Limit;

    fn potential(&self) -> &dyn Potential {
        &self.elastic
    }

    fn predict(&mut self, _: f64, part: f64, positions: &mut [Point]) -> Result<(), Limit> {
        self.elastic = Elastic::new(&self.family.try_part(part, positions)?);
        Ok(())
    }

    fn correct(&mut self, positions: &mut [Point], matrix: &mut SharedMatrix, control: &Control) -> Result<(), Limit> {
        let Some(matrix) = matrix.of(&self.elastic, positions) else { return Ok(()) };
        let guess = positions.to_vec();
        let tried = &self.family.tried;
        let contact =
            if tried.no_crossing() { Contact::new(&Patch::unpinned(tried), positions) } else { Contact::default() };
        with_relaxation(
            &self.elastic,
            contact.unless_idle().as_slice(),
            tried.allowed_error(),
            &guess,
            control,
            |relaxation| relaxation.rest(matrix, positions, &mut |_| {}),
        );
        Ok(())
    }

    fn accept(&mut self) {
        self.family.reached = self.family.tried.clone();
    }
}
