//! Seeking a way to fold on which every mountain and valley goes its own way.
//!
//! Many branches leave the flat sheet, and the springs may pick a wrong one. Few leave the shut one. So the sheet is folded from
//! flat and back from shut, with its polygons flat and then free to bend; and then with the refused creases made ever stiffer.

use super::folder::{Course, Folded, Folder, Polygons};
use super::goals::{Goal, NOTICEABLE, Role, largest_bend};
use crate::Control;
use crate::geometry::Point;

/// A refused crease's weight is multiplied by this, in each of so many tries.
const INSISTENCE: f64 = 2.5;
const INSISTENT_TRIES: usize = 4;

/// A shape, with the number of its creases that are refused. That is the most there can be if it does not keep the lengths.
pub struct Branch {
    pub folded: Folded,
    pub refusals: usize,
    /// Whether it was folded without contact, though that was asked for, and not the way that contact went.
    pub is_unchecked: bool,
}

pub struct Starts<'a> {
    /// The shape to fold from, and how far that is folded.
    pub first: (&'a [Point], f64),
    /// The pattern with all its angles, if they fit together.
    pub shut: Option<&'a [Point]>,
}

/// The best that is found. The plain ways from the first start run under `control`, and the others under `extra`.
pub fn best(folder: &Folder, starts: &Starts, part: f64, [control, extra]: [&Control; 2]) -> Branch {
    let framework = folder.framework();
    let attempt = |course: &Course, control: &Control| {
        let folded = folder.folded(course, control);
        let refused = folder.goals.iter().filter(|goal| goal.is_refused(&folded.shape, part));
        Branch {
            refusals: if folder.keeps_well_enough(&folded.shape) { refused.count() } else { usize::MAX },
            folded,
            is_unchecked: false,
        }
    };
    let insistence = vec![1.0; folder.goals.len()];
    let stiff =
        Course { start: starts.first.0, parts: [starts.first.1, part], polygons: Polygons::StayFlat, insistence };
    let may_bend = !framework.parts().panels.are_rigid() && folder.goals.iter().any(|goal| goal.role == Role::Flat);
    let bending = may_bend.then(|| Course { polygons: Polygons::MayBend, ..stiff.clone() });

    let back_from_shut = |course: &Course| {
        let shut = starts.shut.filter(|_| !extra.should_stop())?;
        let found = attempt(&Course { start: shut, parts: [1.0, part], ..course.clone() }, extra);
        // A sheet that stays shut refuses no crease, and has not come back at all.
        let has_opened = |goal: &Goal| goal.found(&found.folded.shape).abs() < goal.angle((1.0 + part) / 2.0).abs();
        folder.goals.iter().any(has_opened).then_some(found)
    };
    let faults = |branch: &Branch| (branch.refusals, largest_bend(folder.goals, &branch.folded.shape) > NOTICEABLE);
    let better =
        |first: Branch, second: Option<Branch>| second.filter(|own| faults(own) < faults(&first)).unwrap_or(first);

    // With flat polygons.
    let mut best = attempt(&stiff, control);
    let mut latest = best.folded.shape.clone();
    if faults(&best) != (0, false) {
        best = better(best, back_from_shut(&stiff));
    }

    // With polygons that bend.
    if let Some(course) = bending.as_ref().filter(|_| best.refusals > 0) {
        let found = attempt(course, control);
        latest.clone_from(&found.folded.shape);
        best = better(best, Some(found));
        if best.refusals > 0 {
            best = better(best, back_from_shut(course));
        }
    }

    // With the refused creases stiffer.
    let mut course = bending.unwrap_or(stiff);
    for _ in 0..INSISTENT_TRIES {
        if best.refusals == 0 || extra.should_stop() {
            break;
        }
        for (times, goal) in course.insistence.iter_mut().zip(folder.goals) {
            *times *= if goal.is_refused(&latest, part) { INSISTENCE } else { 1.0 };
        }
        let found = attempt(&course, extra);
        latest.clone_from(&found.folded.shape);
        // Forcing a crease is worth its distortion only if it mends the whole.
        if found.refusals == 0 {
            best = found;
        }
    }
    best
}
