//! Springs that draw some vertices to given heights, and leave them free to slide sideways.

use crate::geometry::Point;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

pub struct Heights {
    pub free: usize,
    pub up: Point,
    /// A vertex in the patch's numbering, and its height.
    pub goals: Vec<(usize, f64)>,
    pub weight: f64,
}

impl Residuals for Heights {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for &(vertex, goal) in &self.goals {
            sink((positions[vertex].dot(&self.up) - goal) * self.weight, &[(vertex, self.up * self.weight)]);
        }
    }
}
