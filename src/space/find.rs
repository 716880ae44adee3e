//! One embedding in another space: by the march if there is one, and otherwise by minimising from many starts.

use super::fit::settle;
use super::order::Order;
use super::walk::{Lean, Walk};
use crate::energy::Patch;
use crate::geometry::space::{Geometry, MOST_COORDINATES, Place};
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::SolverSettings;

use crate::solve::global::starts::scaled;
use crate::solve::remark::{Contradiction, Unsuited};
use crate::solve::{Completeness, Method, NoEmbedding, Options, Remark, Solution, Verdict};
use crate::{Control, work};
use rand::{RngExt, SeedableRng};

/// For the march, and again for the starts: about two seconds, and more for a large framework.
const BUDGET: u64 = 2 * work::BILLION;
const BUDGET_PER_VERTEX: u64 = work::MILLION;
pub const MOST_STARTS: u64 = 400;
/// A start is far from any embedding, and most end near none, so a descent that slows is given up.
const DESCENT: SolverSettings = SolverSettings { iterations: 200, damping: 1e-2, tolerance: 1e-3, target_cost: 0.0 };
/// Exact lengths that are kept to this may be measured ones.
const NEARLY_KEPT: f64 = 0.05;

pub fn budget(framework: &Framework) -> u64 {
    BUDGET + BUDGET_PER_VERTEX * framework.vertex_count() as u64
}

/// An edge between two pins that are not its length apart.
pub fn contradiction(framework: &Framework) -> Option<Contradiction> {
    let pin = |vertex: usize| framework.space().onto(framework.parts().pin(vertex)?);
    framework.edges().iter().find_map(|edge| {
        let apart = framework.space().distance(&pin(edge.ends[0])?, &pin(edge.ends[1])?);
        let is_off = edge.excess(apart).abs() > framework.allowed_fit() * framework.scale_of(edge);
        is_off.then_some(Contradiction::Pins { ends: edge.ends, apart, length: edge.length })
    })
}

/// Places around the held vertices for a march to lean towards. The first is a classical scaling of the path lengths.
pub fn guide(order: &Order, seed: u64) -> Vec<Place> {
    let framework = &order.given;
    let space = order.space();
    if seed == 0 && space.geometry() == Geometry::Flat {
        return order.framed(&scaled::<MOST_COORDINATES>(framework, space.dimension)).0;
    }
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let mut places = order.start();
    for index in 0..order.plan.len() {
        let beside = order.plan.references(index).first().map_or(space.origin(), |link| places[link.vertex()]);
        let direction =
            Place::from_fn(
                |axis, _| if axis < space.width() { random.sample(rand_distr::StandardNormal) } else { 0.0 },
            );
        let reach = (framework.mean_length() / space.stretch(&beside))
            .min(if space.geometry() == Geometry::Hyperbolic { (1.0 - beside.norm()) / 2.0 } else { f64::INFINITY });
        places[order.plan.vertex(index)] = space.onto(beside + direction.normalize() * reach).unwrap_or(beside);
    }
    places
}

/// Minimises from `shape`, and gives what it reaches in the order's own frame, with its length error.
pub fn settled(order: &Order, mut shape: Vec<Place>, control: &Control) -> (Vec<Place>, f64) {
    order.given.pinned_places().into_iter().for_each(|(vertex, pin)| shape[vertex] = pin);
    settle(&Patch::unpinned(&order.given), &mut shape, DESCENT, control);
    let shape = if order.pin_span == 0 { order.framed(&shape).0 } else { shape };
    let error = order.given.max_error_among(&shape);
    (shape, error)
}

/// Where each of the seeded starts ends, until the control says stop. There is always one.
pub fn minima<'a>(order: &'a Order, control: &'a Control) -> impl Iterator<Item = (Vec<Place>, f64)> + 'a {
    (0..MOST_STARTS).take_while(|&seed| seed == 0 || !control.should_stop()).map(move |seed| {
        let guide = guide(order, seed.saturating_sub(1));
        let start = if seed == 0 { guide } else { Walk::new(order, Lean::Near(&guide), control).rough() };
        settled(order, start, control)
    })
}

pub fn solve(order: &Order, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
    let framework = &order.given;
    let solution = |shape: Vec<Place>, verdict: Verdict, remarks: Vec<Remark>| Solution {
        embedding: Embedding::in_space(framework, shape),
        verdict,
        remarks,
        frames: Vec::new(),
        suspects: Vec::new(),
    };
    if options.method() != Method::March {
        let remark = Remark::Misapplied { method: options.method(), why: Unsuited::Space(framework.space()) };
        return Err(NoEmbedding::new(framework, vec![remark], None));
    }
    let mut why_none = contradiction(framework).map(Remark::Contradiction);
    if order.is_march() && why_none.is_none() {
        let marching = control.budgeted(budget(framework));
        let mut walk = Walk::new(order, Lean::Apart, &marching);
        if let Some(shape) = walk.next_embedding() {
            tracing::debug!("March, for one shape: found one");
            // Measured lengths are best kept all together, and not step by step.
            let fitted = (!framework.is_exact()).then(|| settled(order, shape.clone(), control));
            let fitted = fitted.filter(|fitted| fitted.1 <= framework.allowed_error());
            return Ok(solution(fitted.map_or(shape, |fitted| fitted.0), Verdict::Keeps, Vec::new()));
        }
        tracing::debug!("March, for one shape: found none ({})", walk.trust);
        let deepest = walk.impasse();
        why_none = (walk.trust == Completeness::Exhaustive).then_some(Remark::EveryBranchEnds { deepest });
    }
    let minimising = control.budgeted(budget(framework) / if why_none.is_some() { 20 } else { 1 });
    let mut nearest = (order.start(), f64::INFINITY);
    for (shape, error) in minima(order, &minimising) {
        if error <= framework.allowed_fit() {
            tracing::debug!("Multistart, for one shape: found one, with a length error of {error:.1e}");
            return Ok(solution(shape, Verdict::Keeps, Vec::new()));
        }
        if error < nearest.1 {
            nearest = (shape, error);
        }
    }
    let (shape, length_error) = nearest;
    tracing::debug!("Multistart, for one shape: came no nearer than a length error of {length_error:.1e}");
    if !framework.is_exact() && why_none.is_none() && length_error.is_finite() {
        return Ok(solution(shape, Verdict::BestFit, vec![Remark::BestFit { length_error }]));
    }
    let why = why_none.unwrap_or(Remark::GaveUp { work: minimising.spent(), deepest: None });
    let hint = (framework.is_exact() && length_error < NEARLY_KEPT).then_some(Remark::TakenAsExact);
    let failed = solution(shape, Verdict::Fails, [why].into_iter().chain(hint).collect());
    if options.wants_best_fit() { Ok(failed) } else { Err(failed.into_failure(framework)) }
}

/// The embedding that `shape` goes over into, when it belongs to slightly different lengths or pins.
pub fn follow(framework: &Framework, shape: &[Place], control: &Control) -> Option<Vec<Place>> {
    let mut shape = shape.to_vec();
    framework.pinned_places().into_iter().for_each(|(vertex, pin)| shape[vertex] = pin);
    if !framework.admits_places(&shape) {
        settle(&Patch::unpinned(framework), &mut shape, SolverSettings { damping: 1e-6, ..DESCENT }, control);
    }
    framework.admits_places(&shape).then_some(shape)
}
