//! Counting and listing embeddings in another space.
//!
//! A march is walked to its end. A vertex that nothing leans on, and whose d references are all joined, doubles the count
//! whatever the rest does, and is left out of the walk. With no march, the count is of the shapes that many starts reach.

use super::find::{budget, by_refitting, contradiction, minima};
use super::motion::really_moves;
use super::order::{Order, edge_length, simplex};
use super::ranks::{generic_rank, rank};
use super::walk::{Lean, Walk};
use crate::count::result::Evidence;
use crate::count::tally::{FEW_MEASURED_LEAVES, Tally};
use crate::count::{Count, Uncountable};
use crate::geometry::align::Mirror;
use crate::geometry::space::Place;
use crate::geometry::space::isometry::Isometry;
use crate::model::Embedding;
use crate::solve::Completeness;
use crate::solve::measured::ambiguity::moves_within_tolerance;
use crate::solve::measured::refitting;
use crate::solve::sieve::Sieve;
use crate::{Control, work};
use num_bigint::BigUint;
use std::cell::LazyCell;

/// In mean lengths, and in roots of the tolerance: minimised shapes that are nearer than this are taken as one. A descent to a
/// singular shape ends the root of its error away.
const SAME_SHAPE: f64 = 1e-3;
const SAME_PER_ROOT: f64 = 3.0;
/// A march that rests on fits and ends with no shape is put to a minimiser, for this much work.
const SECOND_OPINION: u64 = 300 * work::MILLION;

/// The order without the vertices that only double the count, and how many those are.
fn core(order: &Order) -> (Order, usize) {
    let plan = &order.plan;
    let space = order.space();
    let mut is_needed = vec![false; order.given.vertex_count()];
    let mut steps = Vec::new();
    for step in (0..plan.len()).rev() {
        let vertex = plan.vertex(step);
        let references = plan.references(step).iter().map(|link| link.vertex());
        let corners: Vec<usize> = references.clone().chain([vertex]).collect();
        let is_loose = !is_needed[vertex] && !order.given.is_pinned(vertex) && corners.len() == space.dimension + 1;
        if !(is_loose && simplex(space, &corners, |a, b| edge_length(plan.framework(), a, b)).is_some()) {
            references.for_each(|reference| is_needed[reference] = true);
            steps.push(step);
        }
    }
    let doublings = plan.len() - steps.len();
    (Order { plan: plan.only(steps.into_iter().rev()).into(), ..order.clone() }, doublings)
}

/// Gives `sink` the `known` shape and then each other that a minimiser reaches, until it returns false.
fn minimised(order: &Order, known: Option<&[Place]>, control: &Control, sink: &mut dyn FnMut(&[Place]) -> bool) {
    let framework = &order.given;
    let space = order.space();
    let control = control.budgeted(budget(framework));
    let same = SAME_SHAPE.max(SAME_PER_ROOT * framework.tolerance().sqrt()) * framework.mean_length();
    let reached = minima(order, &control).map(|found| found.0);
    let mut found: Vec<Vec<Place>> = Vec::new();
    for shape in known.map(<[Place]>::to_vec).into_iter().chain(reached).filter(|shape| framework.admits_places(shape))
    {
        let is_same = |other: &Vec<Place>| match order.pin_span {
            0 => {
                space.farthest_apart(&Isometry::fitting(space, &shape, other, Mirror::Forbidden).carry(&shape), other)
                    < same
            }
            _ => space.farthest_apart(&shape, other) < same,
        };
        if !found.iter().any(is_same) {
            if !sink(&shape) {
                return;
            }
            found.push(shape);
        }
    }
}

fn by_minimising(order: &Order, known: Option<&[Place]>, limit: u64, control: &Control) -> Count {
    // It cannot be stopped, and on a large tangle takes seconds, so it waits for a shape.
    let generic = LazyCell::new(|| generic_rank(&order.given));
    let mut found = 0u64;
    let mut motion = None;
    minimised(order, known, control, &mut |shape| {
        let ranks = rank(order, shape).zip(*generic);
        let moves =
            || ranks.is_some_and(|ranks| really_moves(order, shape, ranks.into(), control)).then_some(Evidence::Moves);
        motion = order.turns_about_pins(shape).then_some(Evidence::TurnsAboutPins).or_else(moves);
        let embedding = Embedding::in_space(&order.given, shape);
        motion = motion.take().or_else(|| {
            moves_within_tolerance(&order.given, &embedding, control).then_some(Evidence::MovesWithinDigits)
        });
        found += 1;
        motion.is_none() && found < limit
    });
    let vertices = order.given.vertex_count();
    let is_simplex = vertices <= order.space().dimension && 2 * order.given.edges().len() == vertices * (vertices - 1);
    match motion {
        Some(evidence) => Count::infinite(Completeness::Numerical, evidence),
        None if is_simplex && order.pin_span == 0 && found == 1 => {
            Count::finite(found, Completeness::Numerical, Evidence::Simplex)
        }
        None if order.is_march() => Count::finite(found, Completeness::LowerBound, Evidence::SpecialPosition),
        None => Count::finite(found, Completeness::LowerBound, Evidence::RandomStarts),
    }
}

/// Whether the list goes through the [sieve](Sieve). Measured lengths let one shape be reached by several branches.
fn is_sifted(order: &Order) -> bool {
    order.is_march() && refitting::applies(&order.given)
}

fn by_listing(order: &Order, known: Option<&[Place]>, limit: u64, control: &Control) -> Count {
    let framework = &order.given;
    let mut tally = Tally::new(framework);
    let mut motion = None;
    let completeness = list(order, known, control, &mut |places| {
        let shape = Embedding::in_space(framework, places);
        let moves = || moves_within_tolerance(framework, &shape, control).then_some(Evidence::MovesWithinDigits);
        let is_double = tally.add(&shape, control);
        motion =
            order.turns_about_pins(places).then_some(Evidence::TurnsAboutPins).or_else(|| is_double.then(moves)?);
        motion.is_none() && tally.found < limit
    });
    match (motion, completeness) {
        (Some(evidence), _) => Count::infinite(Completeness::Numerical, evidence),
        (_, Completeness::LowerBound) if tally.found == limit || control.should_stop() => {
            tally.count(completeness, Evidence::TreeUnfinished)
        }
        (_, Completeness::LowerBound) => tally.count(completeness, Evidence::SpecialPosition),
        _ if tally.found == 0 => tally.count(completeness, Evidence::EveryBranchEnds),
        _ => tally.count(completeness, Evidence::TreeFinished),
    }
}

/// With a `limit`, it stops once so many are found.
pub fn count(
    order: &Order,
    known: Option<&[Place]>,
    limit: Option<u64>,
    control: &Control,
) -> Result<Count, Uncountable> {
    let framework = &order.given;
    let limit = limit.unwrap_or(u64::MAX);
    if framework.has_ranges() {
        return Err(Uncountable);
    }
    if let Some(why) = contradiction(framework) {
        return Ok(Count::finite(0u8, Completeness::Exhaustive, Evidence::Contradiction(why)));
    }
    let known = known.filter(|shape| framework.admits_places(shape));
    if !order.is_march() {
        return Ok(by_minimising(order, known, limit, control));
    }
    // Shapes are carried onto the pins whole, so a floating order keeps all its steps.
    let (core, doublings) = if order.floats { (order.clone(), 0) } else { core(order) };
    let start = core.start();
    let mut leaves = 0u64;
    let mut walk = Walk::new(&core, Lean::Near(&start), control);
    while leaves < limit && walk.advance() {
        if order.floats {
            match walk.on_pins() {
                Some(shape) if order.turns_about_pins(&shape) => {
                    return Ok(Count::infinite(walk.trust, Evidence::TurnsAboutPins));
                }
                Some(_) => {}
                None => continue,
            }
        }
        leaves += 1;
    }
    let total = BigUint::from(leaves) << doublings;
    if is_sifted(order) && !walk.was_stopped && total <= FEW_MEASURED_LEAVES.into() {
        return Ok(by_listing(order, known, limit, control));
    }
    let count = match walk.trust {
        _ if walk.was_stopped || leaves == limit => {
            Count::finite(total, Completeness::LowerBound, Evidence::TreeUnfinished)
        }
        Completeness::LowerBound => {
            let other = by_minimising(order, known, limit, control);
            let is_more = other.found.as_ref().is_none_or(|found| *found > total);
            if is_more { other } else { Count::finite(total, Completeness::LowerBound, Evidence::SpecialPosition) }
        }
        Completeness::Numerical if leaves == 0 => {
            match by_minimising(order, known, limit, &control.budgeted(SECOND_OPINION)) {
                other if other.to_u64() == Some(0) => {
                    Count::finite(total, Completeness::Numerical, Evidence::EveryBranchEnds)
                }
                other => other,
            }
        }
        trust if leaves == 0 => Count::finite(total, trust, Evidence::EveryBranchEnds),
        trust => Count::finite(total, trust, Evidence::TreeFinished),
    };
    Ok(count.with_known(known.is_some().into()))
}

/// Gives `sink` each embedding, until it returns false, and says how complete the list was.
pub fn list(
    order: &Order,
    known: Option<&[Place]>,
    control: &Control,
    sink: &mut dyn FnMut(&[Place]) -> bool,
) -> Completeness {
    if contradiction(&order.given).is_some() {
        return Completeness::Exhaustive;
    }
    if !is_sifted(order) {
        return walked(order, known, control, sink);
    }
    let framework = &order.given;
    let mut sieve = Sieve::new(framework);
    let mut is_wanted = true;
    let mut offer = |candidate: &[Place]| {
        if is_wanted && let Some(shape) = sieve.pass(Embedding::in_space(framework, candidate), control) {
            let shape = shape.to_places();
            is_wanted = sink(&if order.pin_span == 0 { order.framed(&shape).0 } else { shape });
        }
        is_wanted
    };
    let completeness = walked(order, known, control, &mut offer);
    by_refitting(order, control, &mut |shape| offer(&shape));
    if known.is_none_or(&mut offer) && is_wanted && !control.should_stop() {
        completeness
    } else {
        Completeness::LowerBound
    }
}

/// The march's leaves, or a minimiser's shapes where there is no march or it may have missed them all.
fn walked(
    order: &Order,
    known: Option<&[Place]>,
    control: &Control,
    sink: &mut dyn FnMut(&[Place]) -> bool,
) -> Completeness {
    let mut walk = Walk::new(order, Lean::Apart, control);
    let mut is_empty = true;
    while let Some(shape) = order.is_march().then(|| walk.next_embedding()).flatten() {
        is_empty = false;
        if !sink(&shape) || order.turns_about_pins(&shape) {
            return Completeness::LowerBound;
        }
    }
    if !order.is_march() || (is_empty && walk.trust == Completeness::LowerBound) {
        minimised(order, known, control, sink);
        return Completeness::LowerBound;
    }
    if is_empty && walk.trust == Completeness::Numerical {
        minimised(order, known, &control.budgeted(SECOND_OPINION), &mut |shape| {
            walk.trust = Completeness::LowerBound;
            sink(shape)
        });
    }
    walk.trust
}
