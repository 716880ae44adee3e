//! Listing the embeddings of a marchable framework: all of them, or the least bent.

use super::beam::Beam;
use super::branch_and_prune::BranchAndPrune;
use super::objective::Objective;
use super::order::Plan;
use super::search::{Allowance, Search};
use super::stabilised::March;
use crate::Control;
use crate::geometry::Point;
use crate::geometry::space::place;
use crate::solve::attempt::{Coverage, Sink};
use crate::solve::measured::refitting;

/// The walk gives way to a beam if it has no leaf by then.
const BARREN: Allowance = Allowance { passes: 2000, steps: 200_000 };
/// How many shapes that beam lists.
const FROM_A_BEAM: usize = 1000;
/// A beam's shapes are all held at once, so it gives no more than have this many vertices in all.
const MOST_VERTICES: usize = 20_000_000;

/// With `keeps_both_sides`, candidates that a tolerance cannot tell apart are both followed, and `sink` must join them.
pub fn every_leaf(plan: &Plan, keeps_both_sides: bool, control: &Control, sink: Sink) -> Coverage {
    let mut march = March::new(plan);
    march.may_merge = keeps_both_sides;
    let mut walk = BranchAndPrune::new(march, &Objective::Any, control);
    walk.budget = BARREN.for_plan(plan);
    let mut found_any = false;
    while walk.next_leaf().is_some() {
        walk.budget = u64::MAX;
        found_any = true;
        walk.march.finish();
        if plan.onto_pins(&walk.march.positions).is_some_and(|shape| !sink(shape)) {
            return Coverage::Unfinished;
        }
    }
    if !found_any && !walk.is_exhausted() {
        // A deep tree can hide its leaves from a depth-first walk.
        least_bent(plan, FROM_A_BEAM, control, sink);
    }
    let doubts = walk.doubts();
    if doubts.met_circle {
        Coverage::Partial
    } else if !walk.is_exhausted() || (found_any && plan.turns_about_pins()) {
        Coverage::Unfinished
    } else {
        Coverage::Whole(doubts.completeness(plan.framework()))
    }
}

/// The [rough shapes](refitting::rough_shapes) of measured lengths, on the pins.
pub fn by_refitting(plan: &Plan, control: &Control, sink: Sink) {
    let start = plan.start().iter().map(|point| place(point.as_slice())).collect();
    refitting::rough_shapes(plan, start, control, &mut |places| {
        let shape: Vec<Point> = places.iter().map(|place| place.xyz()).collect();
        plan.onto_pins(&shape).is_none_or(&mut *sink)
    });
}

/// The `count` least bent embeddings that a beam finds in a marchable framework, least bent first.
pub fn least_bent(plan: &Plan, count: usize, control: &Control, sink: Sink) {
    let search = Search { plan, forced: &[], control };
    let bending = Objective::natural(plan);
    let count = count.min(MOST_VERTICES / plan.framework().vertex_count()).max(1);
    let harvests =
        search.widths(2 * count).map(|width| Beam::new(plan, &bending, width).run(plan.start(), 0, count, control));
    let shapes = harvests.map(|harvest| harvest.shapes).find(|shapes| !shapes.is_empty()).unwrap_or_default();
    shapes.into_iter().filter_map(|shape| search.verified(shape)).all(sink);
}
