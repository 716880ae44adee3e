//! Vertices that are held in some directions only: by rollers, by a press, or by lying in the plane.
//!
//! The potential is projected onto the directions that are left, and each held direction gets a spring that is never stretched.
//! So the matrix keeps its blocks and stays definite, and no solution moves a vertex where it is held.

use crate::geometry::Point;
use crate::numerics::potential::{BlockSink, Potential, Stresses};
use crate::numerics::residuals::RowSink;
use nalgebra::Matrix3;
use smallvec::SmallVec;

/// Of a unit direction: less is left of it only if it is held already.
const INDEPENDENT: f64 = 1e-9;

pub struct Supports {
    /// For each point that may move, the projection onto the directions in which it can.
    projectors: Vec<Matrix3<f64>>,
    /// Points with unit directions, which at any one point are at right angles.
    held: Vec<(usize, Point)>,
    root_stiffness: f64,
}

impl Supports {
    /// None yet, for so many points. Their springs will have this `stiffness`, which should be like the structure's.
    pub fn new(free: usize, stiffness: f64) -> Self {
        Self { projectors: vec![Matrix3::identity(); free], held: Vec::new(), root_stiffness: stiffness.sqrt() }
    }

    pub fn hold(&mut self, point: usize, direction: &Point) {
        if let Some(left) = (self.projectors[point] * direction.normalize()).try_normalize(INDEPENDENT) {
            self.projectors[point] -= left * left.transpose();
            self.held.push((point, left));
        }
    }

    /// The part of each vector that is along directions in which its point can move.
    pub fn project(&self, mut vectors: Vec<Point>) -> Vec<Point> {
        if !self.held.is_empty() {
            vectors.iter_mut().zip(&self.projectors).for_each(|(vector, projector)| *vector = projector * *vector);
        }
        vectors
    }

    fn projector(&self, point: usize) -> Matrix3<f64> {
        self.projectors.get(point).copied().unwrap_or_else(Matrix3::identity)
    }
}

pub struct Supported<'a> {
    pub potential: &'a dyn Potential,
    pub supports: &'a Supports,
}

impl Potential for Supported<'_> {
    fn unknowns(&self) -> usize {
        self.potential.unknowns()
    }

    fn value(&self, positions: &[Point]) -> f64 {
        self.potential.value(positions)
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let (value, gradient) = self.potential.value_and_gradient(positions);
        (value, self.supports.project(gradient))
    }

    fn material_stiffness(&self, positions: &[Point], sink: RowSink) {
        if self.supports.held.is_empty() {
            return self.potential.material_stiffness(positions, sink);
        }
        self.potential.material_stiffness(positions, &mut |residual, row| {
            let projected = row.iter().map(|&(point, part)| (point, self.supports.projector(point) * part));
            sink(residual, &projected.collect::<SmallVec<[_; 4]>>());
        });
        for &(point, direction) in &self.supports.held {
            sink(0.0, &[(point, direction * self.supports.root_stiffness)]);
        }
    }

    fn residuals(&self, positions: &[Point]) -> Vec<f64> {
        let mut residuals = self.potential.residuals(positions);
        residuals.resize(residuals.len() + self.supports.held.len(), 0.0);
        residuals
    }

    fn geometric_stiffness(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        if self.supports.held.is_empty() {
            return self.potential.geometric_stiffness(positions, stresses, sink);
        }
        self.potential.geometric_stiffness(positions, stresses, &mut |[row, column], block| {
            sink([row, column], self.supports.projector(row) * block * self.supports.projector(column));
        });
        stresses.take(self.supports.held.len());
    }

    fn residuals_after(&self, from: &[Point], to: &[Point]) -> Vec<f64> {
        let mut residuals = self.potential.residuals_after(from, to);
        residuals.resize(residuals.len() + self.supports.held.len(), 0.0);
        residuals
    }

    fn largest_step(&self, from: &[Point], to: &[Point]) -> f64 {
        self.potential.largest_step(from, to)
    }
}
