//! The potential of forces that keep their size and direction: minus the work that they have done.

use crate::geometry::Point;
use crate::geometry::points::dot;
use crate::numerics::potential::{BlockSink, Potential, Stresses};
use crate::numerics::residuals::RowSink;

/// It is linear, and so has no stiffness of either kind.
pub struct Load {
    /// One for each point that may move.
    pub forces: Vec<Point>,
    /// Where the points stood when no work had been done.
    pub origin: Vec<Point>,
}

impl Potential for Load {
    fn unknowns(&self) -> usize {
        self.forces.len()
    }

    fn value(&self, positions: &[Point]) -> f64 {
        let moves: Vec<Point> = positions.iter().zip(&self.origin).map(|(now, before)| now - before).collect();
        -dot(&self.forces, &moves)
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        (self.value(positions), self.forces.iter().map(|force| -force).collect())
    }

    fn material_stiffness(&self, _: &[Point], _: RowSink) {}

    fn residuals(&self, _: &[Point]) -> Vec<f64> {
        Vec::new()
    }

    fn geometric_stiffness(&self, _: &[Point], _: &mut Stresses, _: BlockSink) {}
}
