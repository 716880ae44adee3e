//! Bending: one residual for each hinge's fold angle, from a rest state that is flat unless set.
//!
//! A hinge of length ℓ between faces of area A costs θ² ℓ² / A, against strain² A for stretching, as in a discrete
//! shell. Times thickness², this is the bending term of the elastic energy in Kim and Santangelo (arXiv:2505.07696).

use super::patch::Patch;
use crate::geometry::Point;
use crate::geometry::angles::{area_from_sides, fold_angle, fold_gradient};
use crate::model::hinges::Hinge;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

/// The least area of a hinge's two faces, over its squared length. Slivers would otherwise be infinitely stiff.
const THINNEST_WINGS: f64 = 0.05;

pub struct Bending {
    free: usize,
    /// Hinges in the patch's numbering, each with the weight that makes its angle a curvature.
    hinges: Vec<(Hinge, f64)>,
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
            let corners = [slots[a]?, slots[b]?, slots[c]?, slots[d]?];
            (area > 0.0).then(|| (corners, length / (framework.mean_length() * (3.0 * area).sqrt())))
        };
        let hinges: Vec<_> = framework.hinges().iter().filter_map(weighted).collect();
        Self { free: patch.free(), rest: vec![0.0; hinges.len()], hinges, thickness }
    }

    /// Makes the folds of `local` the ones that cost nothing.
    pub fn rest_as_in(&mut self, local: &[Point]) {
        self.rest = self.hinges.iter().map(|(hinge, _)| fold_angle(hinge.map(|slot| local[slot]))).collect();
    }
}

impl Residuals for Bending {
    fn free(&self) -> usize {
        self.free
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        let folds = self
            .hinges
            .iter()
            .zip(&self.rest)
            .map(|((hinge, weight), rest)| (fold_angle(hinge.map(|slot| positions[slot])) - rest) * weight);
        folds.map(|fold| (fold * self.thickness).powi(2)).sum()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for ((hinge, weight), rest) in self.hinges.iter().zip(&self.rest) {
            let corners = hinge.map(|slot| positions[slot]);
            let weight = weight * self.thickness;
            let gradient = fold_gradient(corners);
            sink((fold_angle(corners) - rest) * weight, &[0, 1, 2, 3].map(|i| (hinge[i], gradient[i] * weight)));
        }
    }
}
