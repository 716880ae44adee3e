//! Springs of stiffness 1 / length² and no rest length. Their minimum solves a weighted Laplacian: the force balance of
//! Kim and Santangelo (arXiv:2505.07696), "Alternative Methods for Shape Reconstruction".

use super::patch::Patch;
use crate::geometry::Point;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

/// In mean lengths. It keeps an edge of no length from being infinitely stiff.
const SHORTEST: f64 = 1e-6;

pub struct Springs<'a>(pub &'a Patch<'a>);

impl Residuals for Springs<'_> {
    fn free(&self) -> usize {
        self.0.free()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        let shortest = SHORTEST * self.0.framework().mean_length();
        for &([a, b], edge) in &self.0.bars {
            for axis in 0..3 {
                let along = Point::ith(axis, 1.0 / self.0.edge(edge).length.max(shortest));
                sink((positions[a] - positions[b]).dot(&along), &[(a, along), (b, -along)]);
            }
        }
    }
}
