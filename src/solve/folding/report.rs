//! What there is to say about a folded shape: what it lacks of the pattern, and what paper could not do.

use super::flat_foldability::{Flaw, folded_vertices};
use super::goals::{BETWEEN_LAYERS, Goal, NOTICEABLE, goals, largest_bend, misfolds};
use crate::geometry::Point;
use crate::geometry::intersection::{crossings, depth};
use crate::model::Framework;
use crate::model::hinges::FacePair;
use crate::numerics::tolerances::MOST_ROUND_OFF;
use crate::solve::outcome::Solution;
use crate::solve::remark::Remark;

/// Creases are marked as conflicting if they miss by this part of what the worst one does.
const MARKED: f64 = 0.5;
/// Layers that touch are out of true by up to the root of what the lengths may be off by, and then only seem to cross. No depth
/// beyond this, in mean lengths, is put down to that.
const DEEPEST_TOUCH: f64 = 0.03;

/// The solution, with what it lacks of the pattern folded by `part`.
pub fn compared(framework: &Framework, mut solution: Solution, part: f64) -> Solution {
    let goals = goals(framework);
    let shape = solution.embedding.positions();
    let length_error = solution.embedding.max_length_error();
    let bent = largest_bend(&goals, shape);
    let mut misfolds = misfolds(&goals, shape, part);
    if framework.no_crossing() {
        misfolds.retain(|misfold| misfold.miss > BETWEEN_LAYERS || misfold.found.abs() < 180.0 - BETWEEN_LAYERS);
    }
    let count = misfolds.len();
    let worst = misfolds.first().map_or(0.0, |worst| worst.miss);
    misfolds.retain(|misfold| misfold.miss >= MARKED * worst);
    let edges = misfolds
        .iter()
        .filter_map(|misfold| framework.graph().edge_between(misfold.crease.ends[0], misfold.crease.ends[1]));
    solution.suspects.extend(edges);

    let has_given = length_error > MOST_ROUND_OFF && length_error <= framework.tolerance();
    let remarks = [
        Some(cannot_fold_flat(framework, &goals)).filter(|flaws| !flaws.is_empty()).map(Remark::CannotFoldFlat),
        (count > 0).then_some(Remark::FoldsConflict { count, worst: misfolds }),
        crossing(framework, shape, length_error).map(Remark::PassesThrough),
        (bent > NOTICEABLE).then_some(Remark::FacesBend { degrees: bent }),
        has_given.then_some(Remark::LengthsGave { length_error }),
    ];
    solution.remarks.splice(0..0, remarks.into_iter().flatten());
    solution
}

/// Of the vertices whose creases are all to shut, those that cannot.
pub fn cannot_fold_flat(framework: &Framework, goals: &[Goal]) -> Vec<(usize, Flaw)> {
    let tolerance = framework.tolerance().max(MOST_ROUND_OFF);
    let to_shut = folded_vertices(framework, goals).into_iter().filter(|own| own.is_to_shut);
    to_shut.flat_map(|own| own.flaws(tolerance).map(move |flaw| (own.vertex, flaw))).collect()
}

/// Where crossing is ruled out, it is a breach of the conditions, and is told as that.
fn crossing(framework: &Framework, shape: &[Point], length_error: f64) -> Option<FacePair> {
    if framework.no_crossing() {
        return None;
    }
    let touch = length_error.max(framework.tolerance()).sqrt().min(DEEPEST_TOUCH) * framework.mean_length();
    let faces = framework.faces();
    let corners = |face: &[usize; 3]| face.map(|vertex| shape[vertex]);
    let is_deep = |[one, other]: &FacePair| depth(corners(one), corners(other)) > touch;
    crossings(faces, shape, usize::MAX).into_iter().map(|pair| pair.map(|face| faces[face])).find(is_deep)
}
