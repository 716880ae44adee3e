//! One embedding in another space: by the march if there is one, and otherwise by minimising from many starts.

use super::order::Order;
use super::walk::{Lean, Walk};
use crate::energy::Patch;
use crate::energy::bars::settle;
use crate::geometry::space::{Geometry, MOST_COORDINATES, Place};
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::SolverSettings;

use crate::solve::global::starts::scaled;
use crate::solve::measured::fitting::within_tolerance;
use crate::solve::measured::refitting;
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
    let shape = order.within_tolerance(shape, control);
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

/// Gives `sink` the [rough shapes](refitting::rough_shapes) of a march of measured lengths, on the pins.
pub fn by_refitting(order: &Order, control: &Control, sink: &mut dyn FnMut(Vec<Place>) -> bool) {
    if order.is_march() && refitting::applies(&order.given) {
        refitting::rough_shapes(&order.plan, order.start(), control, &mut |shape| {
            let (shape, is_mirrored) =
                if order.floats || order.pin_span == 0 { order.framed(&shape) } else { (shape, false) };
            is_mirrored || sink(shape)
        });
    }
}

/// The first shape of the march. Without one, the proof that there is none, if it has that.
fn marched(order: &Order, control: &Control) -> Result<Vec<Place>, Option<Remark>> {
    let framework = &order.given;
    let marching = control.budgeted(budget(framework));
    let mut walk = Walk::new(order, Lean::Apart, &marching);
    let fitted = |shape| {
        Some(settled(order, shape, control))
            .filter(|fitted| fitted.1 <= framework.allowed_error())
            .map(|fitted| fitted.0)
    };
    if let Some(shape) = walk.next_embedding() {
        tracing::debug!("March, for one shape: found one");
        // Measured lengths are best kept all together, and not step by step.
        return Ok((!framework.is_exact()).then(|| fitted(shape.clone())).flatten().unwrap_or(shape));
    }
    tracing::debug!("March, for one shape: found none ({})", walk.trust);
    let mut refitted = None;
    by_refitting(order, control, &mut |shape| {
        refitted = fitted(shape);
        refitted.is_none()
    });
    refitted.ok_or_else(|| {
        (walk.trust == Completeness::Exhaustive).then(|| Remark::EveryBranchEnds { deepest: walk.impasse() })
    })
}

/// The first embedding that a start reaches, or else the nearest shape, with its length error.
fn minimised(order: &Order, control: &Control) -> (Vec<Place>, f64) {
    let mut nearest = (order.start(), f64::INFINITY);
    for reached in minima(order, control) {
        if reached.1 < nearest.1 {
            nearest = reached;
        }
        if nearest.1 <= order.given.allowed_error() {
            break;
        }
    }
    tracing::debug!("Multistart, for one shape: came to a length error of {:.1e}", nearest.1);
    nearest
}

/// By the march, or where there is none from many starts.
fn first_embedding(framework: Framework, control: &Control) -> Option<Embedding> {
    let order = Order::new(&framework.into());
    let shape = if order.is_march() { marched(&order, control).ok()? } else { minimised(&order, control).0 };
    Some(Embedding::in_space(&order.given, shape))
}

pub fn solve(order: &Order, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
    let framework = &order.given;
    let solution = |shape: Vec<Place>, verdict: Verdict, remarks: Vec<Remark>| Solution {
        verdict,
        ..Solution::of(framework, Embedding::in_space(framework, shape), remarks)
    };
    if options.method() != Method::March {
        let remark = Remark::Misapplied { method: options.method(), why: Unsuited::Space(framework.space()) };
        return Err(NoEmbedding::new(framework, vec![remark], None));
    }
    let mut why_none = contradiction(framework).map(Remark::Contradiction);
    if order.is_march() && why_none.is_none() {
        match marched(order, control) {
            Ok(shape) => return Ok(solution(shape, Verdict::Keeps, Vec::new())),
            Err(proof) => why_none = proof,
        }
    }
    let minimising = control.budgeted(budget(framework) / if why_none.is_some() { 20 } else { 1 });
    let (shape, length_error) = minimised(order, &minimising);
    if length_error <= framework.allowed_error() {
        return Ok(solution(shape, Verdict::Keeps, Vec::new()));
    }

    let known_to_clash = order.is_march() && !matches!(why_none, Some(Remark::Contradiction(_)));
    let mut nearest = if !framework.is_exact() && why_none.is_none() && length_error.is_finite() {
        solution(shape, Verdict::BestFit, vec![Remark::BestFit { length_error }])
    } else {
        let why = why_none.unwrap_or(Remark::GaveUp { work: minimising.spent(), deepest: None });
        let hint = (framework.is_exact() && length_error < NEARLY_KEPT).then_some(Remark::TakenAsExact);
        solution(shape, Verdict::Fails, [why].into_iter().chain(hint).collect())
    };
    let is_suspicious = framework.spare_edges() > 0 && length_error.is_finite();
    nearest.blame_lengths(framework, known_to_clash, is_suspicious.then_some(&first_embedding), control);
    if nearest.verdict == Verdict::BestFit || options.wants_best_fit() {
        Ok(nearest)
    } else {
        Err(nearest.into_failure(framework))
    }
}

/// The embedding that `shape` goes over into, when it belongs to slightly different lengths or pins.
pub fn follow(framework: &Framework, shape: &[Place], control: &Control) -> Option<Vec<Place>> {
    let mut shape = shape.to_vec();
    framework.pinned_places().into_iter().for_each(|(vertex, pin)| shape[vertex] = pin);
    if !framework.admits_places(&shape) {
        settle(&Patch::unpinned(framework), &mut shape, SolverSettings { damping: 1e-6, ..DESCENT }, control);
        shape = within_tolerance(framework, Embedding::in_space(framework, shape), control).to_places();
    }
    framework.admits_places(&shape).then_some(shape)
}
