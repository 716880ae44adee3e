//! How much the length of each edge differs between two shapes.

use crate::energy::Slot;
use crate::geometry::Point;
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares, between};
use crate::numerics::residuals::{Residuals, RowSink};
use nalgebra::Matrix3;

/// One edge, as the ends that it has in one shape and in another.
pub type Twins = [[Slot; 2]; 2];

/// A residual is the first twin's length less the second's, times the weight.
pub struct Differences {
    pub free: usize,
    pub twins: Vec<Twins>,
    pub weight: f64,
}

/// An edge's length and direction. One of no length has no direction.
fn measured(positions: &[Point], [a, b]: [Slot; 2]) -> (f64, Point) {
    let span = positions[a] - positions[b];
    (span.norm(), span.try_normalize(0.0).unwrap_or_default())
}

impl Residuals for Differences {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for &[one, other] in &self.twins {
            let (length, along) = measured(positions, one);
            let (other_length, other_along) = measured(positions, other);
            let pull = along * self.weight;
            let other_pull = other_along * self.weight;
            let row = [(one[0].0, pull), (one[1].0, -pull), (other[0].0, -other_pull), (other[1].0, other_pull)];
            sink((length - other_length) * self.weight, &row);
        }
    }
}

impl SumOfSquares for Differences {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for twins in &self.twins {
            let tension = stresses.take_one() * self.weight;
            for (ends, sign) in twins.iter().zip([1.0, -1.0]) {
                let (length, along) = measured(positions, *ends);
                let stiffness = if length > 0.0 { sign * tension / length } else { 0.0 };
                between(ends.map(|end| end.0), (Matrix3::identity() - along * along.transpose()) * stiffness, sink);
            }
        }
    }
}
