//! Counting a list of shapes, and with measured lengths the range that their digits leave.

use super::result::{Count, Evidence};
use crate::Control;
use crate::model::{Embedding, Framework};
use crate::solve::Completeness;
use crate::solve::measured::ambiguity;
use crate::solve::measured::fitting::Fitter;

/// Under a tolerance each shape takes a fit, so up to this many are listed in about a second.
pub const FEW_MEASURED_LEAVES: u64 = 2000;

pub struct Tally<'a> {
    fitter: Option<Fitter<'a>>,
    pub found: u64,
    /// The fewest and the most embeddings that the true lengths may have at those shapes.
    range: [u64; 2],
}

impl<'a> Tally<'a> {
    pub fn new(framework: &'a Framework) -> Self {
        Self { fitter: ambiguity::applies(framework).then(|| Fitter::new(framework)), found: 0, range: [0; 2] }
    }

    /// True if the shape lies at a double root, as far as the digits can tell.
    pub fn add(&mut self, shape: &Embedding, control: &Control) -> bool {
        let double_roots = self.fitter.as_mut().map_or(0, |fitter| fitter.double_roots(shape, &control.unstoppable()));
        self.found += 1;
        self.range[0] += u64::from(double_roots == 0);
        self.range[1] = self.range[1].saturating_add(2u64.saturating_pow(double_roots));
        double_roots > 0
    }

    pub fn count(&self, completeness: Completeness, evidence: Evidence) -> Count {
        let is_open = self.range[0] < self.range[1] && completeness != Completeness::LowerBound;
        Count { range: is_open.then_some(self.range), ..Count::finite(self.found, completeness, evidence) }
    }
}
