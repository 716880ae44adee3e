//! The shape with every length kept and the folds nearest to those asked for.
//!
//! Angles that fit together are [laid out](super::layout) at once. Others, such as those part of the way from flat, are
//! approached by [springs](super::folder). So are all if crossing is ruled out, since the way there then matters.

use super::branches::{self, Branch, Starts};
use super::folder::{Folded, Folder};
use super::goals::{Goal, goals};
use super::layout::{flat, laid_out};
use super::report::{cannot_fold_flat, compared};
use crate::geometry::Point;
use crate::geometry::align::{Mirror, aligned};
use crate::geometry::angles::wrapped;
use crate::model::{Edge, Framework};
use crate::numerics::tolerances::MOST_ROUND_OFF;
use crate::solve::global::starts::onto_pins;
use crate::solve::outcome::{Solution, Verdict};
use crate::solve::remark::Remark;
use crate::{Control, work};

/// Mountains and valleys with no angles end shut, which hides them. So such a pattern opens part of the way.
pub const OPENING_PART: f64 = 0.5;
/// If no branch keeps its creases there, it opens at the first of these where one does.
const OTHER_PARTS: [f64; 5] = [0.75, 0.25, 0.9, 0.1, 1.0];
/// A layout that strains no edge by more than this has angles that were only rounded, and needs no steps.
const NEARLY_FITS: f64 = 0.02;
/// In radians: two shapes whose hinges differ by no more than this are one fold, but for the gaps between layers.
const SAME_FOLD: f64 = 0.1;
/// For all the tries after the plain ones: a second or two.
const EXTRA_BUDGET: u64 = work::BILLION;

/// `None` if that is not the way to this shape, or the lengths were not kept.
pub fn fold(framework: &Framework, control: &Control) -> Option<Solution> {
    let flat = flat(framework);
    let has_angles = framework.folds().iter().any(|(_, crease)| crease.angle.is_some());
    // Without a flat state, mountains and valleys say too little to start from.
    if flat.is_none() && !has_angles {
        return None;
    }
    let asked = if flat.is_some() { framework.parts().pattern.part } else { 1.0 };
    let extra = control.budgeted(EXTRA_BUDGET);
    let first = folded(framework, flat.as_deref(), asked, [control, &extra])?;

    let may_open_elsewhere = first.refusals > 0 && asked == OPENING_PART && !has_angles;
    let others = OTHER_PARTS.into_iter().take_while(|_| may_open_elsewhere && !extra.should_stop());
    // A shut crease goes neither way, so only the vertices can tell whether the shut pattern keeps its creases.
    let others = others.filter(|&part| part < 1.0 || cannot_fold_flat(framework, &goals(framework)).is_empty());
    let mut others = others.filter_map(|part| Some((part, folded(framework, flat.as_deref(), part, [&extra; 2])?)));
    let (part, branch) = others.find(|other| other.1.refusals == 0).unwrap_or((asked, first));

    let mut solution = Solution::judged(framework, branch.folded.shape, Vec::new());
    if solution.verdict != Verdict::Keeps {
        if branch.refusals == usize::MAX || !framework.meets_conditions(solution.embedding.positions()) {
            return None;
        }
        solution.verdict = Verdict::BestFit;
        solution.remarks.push(Remark::LayersNeedRoom { length_error: solution.embedding.max_length_error() });
    }
    let mut solution = compared(framework, solution, part);
    let elsewhere = (part != asked).then_some(Remark::FoldedElsewhere { asked, part });
    let stopped = branch.folded.stopped_by.map(Remark::FoldingStopped);
    let unchecked = branch.is_unchecked.then_some(Remark::WayUnchecked);
    solution.remarks.splice(0..0, [elsewhere, stopped, unchecked].into_iter().flatten());
    Some(solution)
}

fn folded(framework: &Framework, flat: Option<&[Point]>, part: f64, controls: [&Control; 2]) -> Option<Branch> {
    let goals = goals(framework);
    let pinned = |shape: Vec<Point>| {
        let mut shape = if framework.pin_map().is_empty() { shape } else { onto_pins(framework, &shape).carry(&shape) };
        framework.place_pins(&mut shape);
        shape
    };
    // It stands over the flat sheet, as a shape that was folded from there does.
    let layout = |part: f64| {
        let shape = laid_out(framework, &goals, part)?;
        Some(pinned(flat.map(|flat| aligned(&shape, flat, Mirror::Forbidden)).unwrap_or(shape)))
    };
    let direct = layout(part)?;
    let strain = framework.max_length_error(&direct);
    let has_contact = framework.no_crossing() && flat.is_some();
    let is_exact = framework.admits(&direct) && (framework.tolerance() == 0.0 || strain <= MOST_ROUND_OFF);
    let folder = Folder::new(framework, &goals);
    if (is_exact && !has_contact) || (folder.is_none() && framework.admits(&direct)) {
        return Some(Branch { folded: Folded { shape: direct, stopped_by: None }, refusals: 0, is_unchecked: false });
    }

    // Near flat any angles nearly fit, so only those that were given can have been rounded.
    let needs_steps = !nearly_fits(framework, &direct) || part < 1.0 || has_contact;
    let from_flat = flat.filter(|_| needs_steps).map(|flat| pinned(flat.to_vec()));
    // Shut layers touch, and have no order that contact could keep.
    let shut = (part < 1.0 && !has_contact).then(|| layout(1.0)).flatten().filter(|shut| nearly_fits(framework, shut));
    let starts =
        Starts { first: from_flat.as_deref().map_or((&direct, part), |flat| (flat, 0.0)), shut: shut.as_deref() };
    let best = branches::best(&folder?, &starts, part, controls);
    let is_done = best.refusals == 0 && framework.admits(&best.folded.shape);
    if !has_contact || is_done {
        return Some(best);
    }

    // The fold without contact serves if it does not cross. Often it is this one, with its layers let touch.
    let free = folded(&framework.with_no_crossing(false), flat, part, controls);
    let Some(free) = free.filter(|free| free.refusals == 0 && framework.accepts(&free.folded.shape)) else {
        return Some(best);
    };
    let differs =
        |goal: &Goal| wrapped(goal.found(&free.folded.shape) - goal.found(&best.folded.shape)).abs() > SAME_FOLD;
    Some(Branch { is_unchecked: goals.iter().any(differs), ..free })
}

/// Whether a layout's angles were only rounded. A short edge is held to no more than a usual one, since it takes up the same errors.
fn nearly_fits(framework: &Framework, shape: &[Point]) -> bool {
    let error = |edge: &Edge| (edge.span(shape).norm() - edge.length).abs() / edge.length.max(framework.mean_length());
    framework.edges().iter().all(|edge| error(edge) <= NEARLY_FITS + framework.tolerance())
}
