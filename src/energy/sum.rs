//! Several terms as one energy.

use crate::geometry::Point;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

/// The rows of each term in turn. The terms must number their vertices alike, as those of one patch do.
pub struct Sum<'a>(pub &'a [&'a dyn Residuals]);

impl Residuals for Sum<'_> {
    fn free(&self) -> usize {
        self.0.iter().map(|term| term.free()).max().unwrap_or(0)
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.0.iter().map(|term| term.cost(positions)).sum()
    }

    fn values(&self, positions: &[Point]) -> Vec<f64> {
        self.0.iter().flat_map(|term| term.values(positions)).collect()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for term in self.0 {
            term.rows(positions, sink);
        }
    }
}
