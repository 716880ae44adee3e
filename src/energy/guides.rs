//! Springs that lead a shape somewhere, and are no part of its material. Their residuals are linear in the positions.

use super::patch::{Patch, Slot};
use crate::geometry::Point;
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};

/// Springs that draw some vertices to given heights, and leave them free to slide sideways.
pub struct Heights {
    pub free: usize,
    pub up: Point,
    pub goals: Vec<(Slot, f64)>,
    pub weight: f64,
}

impl Residuals for Heights {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for &(slot, goal) in &self.goals {
            sink((positions[slot].dot(&self.up) - goal) * self.weight, &[(slot.0, self.up * self.weight)]);
        }
    }
}

impl SumOfSquares for Heights {
    fn second_derivatives(&self, _: &[Point], stresses: &mut Stresses, _: BlockSink) {
        stresses.take(self.goals.len());
    }
}

/// Springs of stiffness 1 that draw each free point to its own goal.
pub struct Tethers(pub Vec<Point>);

impl Residuals for Tethers {
    fn free(&self) -> usize {
        self.0.len()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for (point, goal) in self.0.iter().enumerate() {
            for axis in 0..3 {
                sink(positions[point][axis] - goal[axis], &[(point, Point::ith(axis, 1.0))]);
            }
        }
    }
}

impl SumOfSquares for Tethers {
    fn second_derivatives(&self, _: &[Point], stresses: &mut Stresses, _: BlockSink) {
        stresses.take(3 * self.0.len());
    }
}

pub struct Clearance {
    /// Each vertex has a share: they add to 1 on what has to stand out, and to −1 on what it stands out from.
    pub shares: Vec<(Slot, f64)>,
    /// The side wanted, and how far out on it.
    pub rise: Point,
}

/// Keeps things on one side of others, as patches of the rings around them. A residual is zero once one stands far enough out.
pub struct Sides {
    pub free: usize,
    pub clearances: Vec<Clearance>,
    /// One over a length, to compare with strains.
    pub weight: f64,
}

impl Residuals for Sides {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for Clearance { shares, rise } in &self.clearances {
            let up = rise.try_normalize(0.0).unwrap_or_default();
            let height: f64 = shares.iter().map(|&(slot, share)| share * positions[slot].dot(&up)).sum();
            let shortfall = (height - rise.norm()).min(0.0);
            let weight = if shortfall < 0.0 { self.weight } else { 0.0 };
            let row: Vec<_> = shares.iter().map(|&(slot, share)| (slot.0, up * (share * weight))).collect();
            sink(shortfall * weight, &row);
        }
    }
}

impl SumOfSquares for Sides {
    fn second_derivatives(&self, _: &[Point], stresses: &mut Stresses, _: BlockSink) {
        stresses.take(self.clearances.len());
    }
}

/// Springs of stiffness 1 / length² and no rest length. Their minimum solves a weighted Laplacian: the force balance of
/// Kim and Santangelo (arXiv:2505.07696), "Alternative Methods for Shape Reconstruction".
pub struct Springs<'a>(pub &'a Patch<'a>);

impl Residuals for Springs<'_> {
    fn free(&self) -> usize {
        self.0.free()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        /// In mean lengths. It keeps an edge of no length from being infinitely stiff.
        const SHORTEST: f64 = 1e-6;
        let shortest = SHORTEST * self.0.framework().mean_length();
        for &([a, b], edge) in &self.0.bars {
            for axis in 0..3 {
                let along = Point::ith(axis, 1.0 / self.0.edge(edge).length.max(shortest));
                sink((positions[a] - positions[b]).dot(&along), &[(a.0, along), (b.0, -along)]);
            }
        }
    }
}

impl SumOfSquares for Springs<'_> {
    fn second_derivatives(&self, _: &[Point], stresses: &mut Stresses, _: BlockSink) {
        stresses.take(3 * self.0.bars.len());
    }
}
