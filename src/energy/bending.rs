//! Bending: one residual for each hinge's fold angle, from a rest state that is flat unless set.
//!
//! A hinge of length ℓ between faces of area A costs θ² ℓ² / A, against strain² A for stretching, as in a discrete
//! shell. Times thickness², this is the bending term of the elastic energy in Kim and Santangelo (arXiv:2505.07696).

use super::folds::Fold;
use super::patch::Patch;
use crate::geometry::Point;
use crate::geometry::angles::{area_from_sides, fold_angle, fold_gradient, wrapped};
use crate::model::hinges::Hinge;
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};

/// The least area of a hinge's two faces, over its squared length. Slivers would otherwise be infinitely stiff.
const THINNEST_WINGS: f64 = 0.05;

pub struct Bending {
    free: usize,
    /// Each with the weight that makes its angle a curvature.
    hinges: Vec<(Fold, f64)>,
    /// For each hinge, the fold that costs nothing.
    rest: Vec<f64>,
    pub thickness: f64,
}

impl Bending {
    /// Over the hinges that lie wholly in the patch.
    pub fn new(patch: &Patch, thickness: f64) -> Self {
        let framework = patch.framework();
        let slots = patch.slots();
        let weighted = |&[a, b, c, d]: &Hinge| {
            let length = framework.distance(a, b)?;
            let wing = |tip: usize| area_from_sides([length, framework.distance(a, tip)?, framework.distance(b, tip)?]);
            let area = (wing(c)? + wing(d)?).max(THINNEST_WINGS * length * length);
            let fold = Fold(slots.of_all([a, b, c, d])?);
            (area > 0.0).then(|| (fold, length / (framework.mean_length() * (3.0 * area).sqrt())))
        };
        let hinges: Vec<_> = framework.hinges().iter().filter_map(weighted).collect();
        Self { free: patch.free(), rest: vec![0.0; hinges.len()], hinges, thickness }
    }

    /// Makes the folds of `local` the ones that cost nothing.
    pub fn rest_as_in(&mut self, local: &[Point]) {
        self.rest = self.hinges.iter().map(|(fold, _)| fold.angle(local)).collect();
    }
}

impl Residuals for Bending {
    fn free(&self) -> usize {
        self.free
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        let hinges = self.hinges.iter().zip(&self.rest);
        hinges
            .map(|((fold, weight), rest)| (wrapped(fold.angle(positions) - rest) * weight * self.thickness).powi(2))
            .sum()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for ((fold, weight), rest) in self.hinges.iter().zip(&self.rest) {
            let corners = fold.corners(positions);
            let weight = weight * self.thickness;
            sink(wrapped(fold_angle(corners) - rest) * weight, &fold.row(fold_gradient(corners), weight));
        }
    }
}

impl SumOfSquares for Bending {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for (fold, weight) in &self.hinges {
            fold.geometric_stiffness(positions, stresses.take_one() * weight * self.thickness, sink);
        }
    }
}
