//! The least bent embedding of a marchable framework.

use super::list;
use super::objective::Objective;
use super::order::Plan;
use super::search::{Impasse, Search};
use crate::Control;
use crate::model::Embedding;
use crate::solve::attempt::Attempt;
use crate::solve::measured::fitting::Fitter;
use crate::solve::outcome::Solution;
use crate::solve::remark::Remark;

/// A marched sheet with a sharper fold than this has only crumpled to absorb the error of its lengths.
const SMOOTH_DEGREES: f64 = 45.0;
/// A sheet has minimisation to fall back on, so it gets one beam of this width and no wider ones.
const SHEET_WIDTH: usize = 256;
/// Each shape of measured lengths costs a fit, so only so many are compared.
const COMPARED: usize = 64;

pub fn least_bent(plan: &Plan, control: &Control) -> Attempt {
    if plan.given().material().is_plate() {
        return smooth_sheet(plan, control);
    }
    let metered = control.budgeted(u64::MAX);
    let search = Search { plan, forced: &[], control: &metered };
    match search.best(&Objective::natural(plan)) {
        Ok(shape) => Attempt::fitted(plan.given(), shape, Vec::new(), control),
        Err(failure) => {
            let deepest = failure.deepest.map(|stuck| Impasse::new(plan, stuck));
            Attempt::Nothing(Some(match failure.proved {
                true => Remark::EveryBranchEnds { deepest },
                false => Remark::GaveUp { work: metered.spent(), deepest },
            }))
        }
    }
}

/// The least bent of the first few shapes that keep the tolerance.
pub fn by_refitting(plan: &Plan, control: &Control) -> Attempt {
    let framework = plan.given();
    let mut fitter = Fitter::new(framework);
    let mut found = Vec::new();
    list::by_refitting(plan, control, &mut |rough| {
        let shape = fitter.fit(&Embedding::new(framework, rough), control).positions().to_vec();
        found.extend(framework.accepts(&shape).then_some(shape));
        found.len() < COMPARED
    });
    let least_bent = found.into_iter().min_by(|one, other| framework.bending(one).total_cmp(&framework.bending(other)));
    least_bent.map_or(Attempt::Nothing(None), |shape| Attempt::Final(Solution::judged(framework, shape, Vec::new())))
}

/// Lengths along a curved sheet are not quite chords, so spheres may miss by as much as the strain tolerance.
fn smooth_sheet(plan: &Plan, control: &Control) -> Attempt {
    let search = Search { plan, forced: &[], control };
    let shape = search.beam(&Objective::bending(plan), SHEET_WIDTH, &plan.start(), 0);
    match shape.filter(|shape| plan.given().largest_fold(shape).to_degrees() <= SMOOTH_DEGREES) {
        Some(shape) => Attempt::Final(Solution::judged(plan.given(), shape, vec![Remark::SheetMarched])),
        None => Attempt::Nothing(Some(Remark::SheetNotSmooth)),
    }
}
