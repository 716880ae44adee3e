//! One equation that drives a vertex along a direction, to pick a point on a curve of embeddings.

use crate::geometry::Point;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

pub struct Drive {
    /// A free vertex, in the patch's numbering.
    pub vertex: usize,
    pub along: Point,
    /// The coordinate along that direction which it must reach.
    pub goal: f64,
}

impl Residuals for Drive {
    fn free(&self) -> usize {
        self.vertex + 1
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        sink(positions[self.vertex].dot(&self.along) - self.goal, &[(self.vertex, self.along)]);
    }
}
