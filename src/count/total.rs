//! How many embeddings there are, by the same strategies that list them.
//!
//! A march's leaves are counted without being built. Any other strategy's shapes are listed, and tested for motion.

use super::result::{Count, Evidence, Uncountable};
use super::tally::{FEW_MEASURED_LEAVES, Tally};
use super::tree::{TreeCount, count_tree};
use crate::geometry::Point;
use crate::model::{Conditions, Embedding, Framework};
use crate::rigidity::first_order::Rigidity;
use crate::rigidity::motion::moves_within_digits;
use crate::solve::Completeness::{self, Exhaustive, LowerBound, Numerical};
use crate::solve::attempt::Listing;
use crate::solve::list::FEW_LEAVES;
use crate::solve::measured::ambiguity::moves_within_tolerance;
use crate::solve::sieve;
use crate::solve::strategy::{Strategy, Wanted};
use crate::solve::{Plan, Problem};
use crate::{Control, work};
use num_bigint::BigUint;

/// With no limit given. It leaves room to double a count for mirror images.
const NO_LIMIT: u64 = u64::MAX / 4;
/// How many of the shapes listed are tested for motion. A test costs far more than a shape does.
const TESTED: u64 = 200;
/// After those, one in so many is. A motion shows as a run of shapes, and may be the last thing found.
const THEN_EVERY: u64 = 16;
/// In mean lengths: more than a solver leaves at a straight joint, which is the square root of its residual.
const OFF_THE_LINE: f64 = 1e-4;

/// Counts until `limit` are found or `control` stops. `known` is a shape to test for motion; it is not searched from.
pub fn count(
    problem: &Problem,
    known: Option<&[Point]>,
    limit: Option<u64>,
    control: &Control,
) -> Result<Count, Uncountable> {
    let framework = problem.framework();
    if framework.has_ranges() {
        return Err(Uncountable);
    }
    Ok(Count { conditions: framework.conditions(), ..search(problem, known, limit, control) })
}

/// The count that sets the scene's own in perspective: with no conditions if it has some, and else with no crossing.
pub fn counterpart(problem: &Problem, known: Option<&[Point]>, control: &Control) -> Option<Count> {
    let framework = Some(problem.framework()).filter(|framework| !framework.faces().is_empty())?;
    let conditions = if framework.has_conditions() { Conditions::NONE } else { Conditions::NONE.without_crossing() };
    count(&Problem::planned(&problem.plan().under(conditions).into()), known, None, control).ok()
}

fn search(problem: &Problem, known: Option<&[Point]>, limit: Option<u64>, control: &Control) -> Count {
    let framework = problem.framework();
    if let Some(contradiction) = problem.broken_pins() {
        return Count::finite(0u8, Exhaustive, Evidence::Contradiction(contradiction));
    }
    let vertices = framework.vertex_count();
    if framework.pin_map().is_empty() && vertices <= 2 && framework.edges().len() + 1 == vertices {
        return Count::finite(1u8, Exhaustive, Evidence::PointOrBar);
    }
    let known = known.filter(|shape| framework.accepts(shape));
    let plan = problem.plan();
    let marches = Strategy::March.applies(problem, Wanted::All);
    // A march that reaches only some vertices needs one leaf: if it has none, nor has the whole.
    let leaves_wanted = if marches { limit.unwrap_or(NO_LIMIT).saturating_mul(leaves_per_shape(plan)) } else { 0 };
    let tree = count_tree(plan, leaves_wanted, control);
    let sure = tree.doubts.completeness(framework);
    if tree.finished && tree.found == BigUint::ZERO && known.is_none() && sure == Exhaustive {
        return Count::finite(0u8, sure, Evidence::EveryBranchEnds);
    }
    // A few shapes are listed and checked, so that the count is the length of their list.
    let is_few = tree.finished && tree.found <= checked_leaves(framework, sure).into() && !plan.turns_about_pins();
    let is_unpruned = framework.conditions().keep_creases && plan.may_be_mirrored();
    if marches && !tree.doubts.met_circle && !is_few && !is_unpruned {
        return from_tree(plan, tree, known.is_some(), limit);
    }
    let may_move = !marches || tree.doubts.met_circle;
    let listed = by_listing(problem, known, limit.unwrap_or(NO_LIMIT), may_move, control);
    let completeness = if listed.completeness == Exhaustive && !may_move { sure } else { listed.completeness };
    Count { completeness, near_miss: tree.doubts.near_miss, ..listed }
}

/// Up to how many leaves a finished tree's shapes are listed and checked.
fn checked_leaves(framework: &Framework, sure: Completeness) -> u64 {
    match sieve::applies(framework) {
        true if framework.is_exact() => FEW_LEAVES,
        true => FEW_MEASURED_LEAVES,
        // However large the mesh, none and one are not said on doubtful grounds without an attempt to refute them.
        false => (sure != Exhaustive).into(),
    }
}

/// A march from a triangle finds both mirror images, and only one fits pins that span space.
fn leaves_per_shape(plan: &Plan) -> u64 {
    if plan.may_be_mirrored() { 2 } else { 1 }
}

fn from_tree(plan: &Plan, tree: TreeCount, has_known_shape: bool, limit: Option<u64>) -> Count {
    let mut found = (tree.found + (leaves_per_shape(plan) - 1)) / leaves_per_shape(plan);
    if let Some(limit) = limit.filter(|_| !tree.finished) {
        found = found.min(limit.into());
    }
    let count = if has_known_shape && found == BigUint::ZERO {
        Count::finite(1u8, LowerBound, Evidence::OnlyTheKnownShape)
    } else if tree.finished {
        Count::finite(found, tree.doubts.completeness(plan.given()), Evidence::TreeFinished)
    } else {
        Count::finite(found, LowerBound, Evidence::TreeUnfinished)
    };
    if plan.turns_about_pins() && count.to_u64() != Some(0) {
        return Count::infinite(Exhaustive, Evidence::TurnsAboutPins);
    }
    Count { log10_estimate: tree.estimate, near_miss: tree.doubts.near_miss, ..count }
}

fn by_listing(problem: &Problem, known: Option<&[Point]>, limit: u64, may_move: bool, control: &Control) -> Count {
    let framework = problem.framework();
    if let Some(infinite) = known.filter(|_| may_move).and_then(|shape| motion(framework, shape, control)) {
        return infinite;
    }
    let mut tally = Tally::new(framework);
    let mut infinite = None;
    let marches = problem.plan().is_complete();
    // A march has no motion, unless some references are on a line as far as the digits tell.
    let hinged = |shape: &Embedding| {
        moves_within_tolerance(framework, shape, control)
            .then(|| Count::infinite(Numerical, Evidence::MovesWithinDigits))
    };
    let listing = problem.list_with(known, control, &mut |shape| {
        if framework.conditions().keep_creases && !framework.meets_conditions(&shape) {
            return true;
        }
        let embedding = Embedding::new(framework, &shape[..]);
        let is_double = tally.add(&embedding, control);
        let found = tally.found;
        if found <= TESTED || found.is_multiple_of(THEN_EVERY) {
            infinite = if may_move {
                motion(framework, &shape, control)
            } else {
                is_double.then(|| hinged(&embedding)).flatten()
            };
        }
        infinite.is_none() && found <= limit
    });
    let found = tally.found;
    match (infinite, listing) {
        (Some(Count { evidence: Evidence::Moves | Evidence::MovesWithinDigits, .. }), _) if known.is_some() => {
            let own_motion = known.filter(|_| !may_move).and_then(|shape| hinged(&Embedding::new(framework, shape)));
            own_motion.unwrap_or_else(|| Count::infinite(Numerical, Evidence::AnotherShapeMoves))
        }
        (Some(infinite), _) => infinite,
        (None, Listing::Impossible(why)) => Count::finite(0u8, Exhaustive, Evidence::Contradiction(why)),
        (None, Listing::Refuted) => Count::finite(found.min(limit), LowerBound, Evidence::SearchRefuted),
        (None, Listing::Whole(sure)) if found == 0 && marches => Count::finite(0u8, sure, Evidence::EveryBranchEnds),
        (None, Listing::Whole(sure)) if marches => tally.count(sure, Evidence::TreeFinished),
        (None, Listing::Whole(sure)) => tally.count(sure, Evidence::LoopsFinished),
        (None, Listing::Unfinished) => {
            let evidence = match Strategy::Loops.applies(problem, Wanted::All) {
                true => Evidence::LoopsUnfinished,
                false if may_move => Evidence::RandomStarts,
                false => Evidence::TreeUnfinished,
            };
            Count::finite(found.max(known.is_some().into()).min(limit), LowerBound, evidence)
        }
    }
}

/// An infinite count, if `shape` is seen to move.
fn motion(framework: &Framework, shape: &[Point], control: &Control) -> Option<Count> {
    if (1..3).contains(&framework.pin_span()) && leaves_the_pins(framework, shape) {
        return Some(Count::infinite(Exhaustive, Evidence::TurnsAboutPins));
    }
    control.spend(work::rank(shape.len()));
    let rigidity = Rigidity::new(framework, shape).ok()?;
    if rigidity.really_moves(rigidity.rank()?, control) {
        return Some(Count::infinite(Numerical, Evidence::Moves));
    }
    moves_within_digits(framework, shape, control).then(|| Count::infinite(Numerical, Evidence::MovesWithinDigits))
}

/// Whether some vertex is off the point or line that the pins span.
fn leaves_the_pins(framework: &Framework, shape: &[Point]) -> bool {
    let pins: Vec<Point> = framework.pin_map().values().copied().collect();
    let axis = pins.iter().find_map(|pin| (pin - pins[0]).try_normalize(0.0)).unwrap_or_default();
    let mut offsets = shape.iter().map(|point| point - pins[0]);
    offsets.any(|offset| (offset - axis * offset.dot(&axis)).norm() > OFF_THE_LINE * framework.mean_length())
}
