//! A second shape that fits measured lengths as well as the first. No solver can choose between the two, so the user is told.

use super::fitting::within_tolerance;
use crate::geometry::align::Mirror;
use crate::model::{Embedding, Framework};
use crate::solve::outcome::{Solution, Verdict};
use crate::solve::remark::Remark;
use crate::{Control, work};

/// Nobody asked for it, so the search gets about a tenth of a second, and a large mesh none.
const BUDGET: u64 = 100 * work::MILLION;
const LARGEST: usize = 2000;
/// A rival differs by this part of a mean length, and by so many roots of the tolerance, which is more than a double root blurs.
const LEAST_DISTANCE: f64 = 0.05;
const BLUR: f64 = 4.0;

/// Gives each embedding to the function, until that returns false.
pub type Lister<'a> = &'a dyn Fn(&Control, &mut dyn FnMut(Embedding) -> bool);

fn farthest_apart(framework: &Framework, one: &Embedding, other: &Embedding) -> f64 {
    framework.space().farthest_apart(&one.to_places(), &other.to_places())
}

impl Solution {
    /// Takes `other` as the rival, unless it is much the same shape or its mirror image. True once there is one.
    pub fn consider_rival(&mut self, framework: &Framework, other: Embedding) -> bool {
        let least = LEAST_DISTANCE.max(BLUR * framework.tolerance().sqrt()) * framework.mean_length();
        let laid_over = other.aligned_with(framework, &self.embedding, Mirror::Allowed);
        if self.rival.is_none() && farthest_apart(framework, &laid_over, &self.embedding) > least {
            let rival = if framework.pin_map().is_empty() && !framework.is_handed() { laid_over } else { other };
            let distance = farthest_apart(framework, &rival, &self.embedding);
            self.remarks.insert(0, Remark::Rival { distance, length_error: rival.max_length_error() });
            self.rival = Some(rival);
        }
        self.rival.is_some()
    }

    /// Without redundant edges every choice fits, as the count says, so none is sought.
    pub fn seek_rival(&mut self, framework: &Framework, list: Lister, control: &Control) {
        let is_measured = framework.tolerance() > 0.0 && !framework.material().is_plate() && !framework.is_creased();
        let should_be_unique = framework.spare_edges() > 0 && self.verdict == Verdict::Keeps;
        if !(is_measured && should_be_unique && self.rival.is_none() && framework.vertex_count() <= LARGEST) {
            return;
        }
        let control = &control.budgeted(BUDGET).quiet();
        list(control, &mut |other| {
            let other = within_tolerance(framework, other, control);
            !(framework.is_kept_by(&other) && self.consider_rival(framework, other))
        });
    }
}
