//! One residual for each hinge that folds beyond a range. If no fold may be inwards, only a convex polyhedron has none.

use crate::geometry::Point;
use crate::geometry::angles::{fold_angle, fold_gradient};
use crate::model::hinges::Hinge;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

pub struct FoldRange {
    pub free: usize,
    /// In the patch's numbering.
    pub hinges: Vec<Hinge>,
    /// The least and the greatest fold that cost nothing, in radians.
    pub allowed: [f64; 2],
    pub weight: f64,
}

impl Residuals for FoldRange {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for hinge in &self.hinges {
            let corners = hinge.map(|slot| positions[slot]);
            let fold = fold_angle(corners);
            let excess = fold - fold.clamp(self.allowed[0], self.allowed[1]);
            let gradient = if excess != 0.0 { fold_gradient(corners) } else { [Point::zeros(); 4] };
            sink(excess * self.weight, &[0, 1, 2, 3].map(|i| (hinge[i], gradient[i] * self.weight)));
        }
    }
}
