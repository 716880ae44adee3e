//! Dents: one residual for each hinge that folds inwards. It vanishes on a convex polyhedron, and on no other.

use crate::geometry::Point;
use crate::geometry::angles::{fold_angle, fold_gradient};
use crate::model::hinges::Hinge;
use crate::numerics::least_squares::{Residuals, RowSink};

pub struct Dents {
    pub free: usize,
    /// In the patch's numbering, from faces that all look outwards.
    pub hinges: Vec<Hinge>,
    pub weight: f64,
}

impl Residuals for Dents {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for hinge in &self.hinges {
            let corners = hinge.map(|slot| positions[slot]);
            let fold = fold_angle(corners).max(0.0);
            let gradient = if fold > 0.0 { fold_gradient(corners) } else { [Point::zeros(); 4] };
            sink(fold * self.weight, &[0, 1, 2, 3].map(|i| (hinge[i], gradient[i] * self.weight)));
        }
    }
}
