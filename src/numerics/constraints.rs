//! Solving A x = b among the x that are at right angles to a few dense directions Q, by the Schur complement.
//!
//! With Z = A⁻¹Q and S = QᵀZ, the solution is A⁻¹b − Z S⁻¹ Qᵀ A⁻¹b, so A stays sparse. Among those x, A has as many negative
//! eigenvalues as it has in all, less those of S (Haynsworth's inertia formula).

use crate::geometry::Point;
use crate::geometry::points::{dot, orthogonal_part, plus};
use nalgebra::{DMatrix, DVector};

#[derive(Default)]
pub struct Constraints {
    /// Q, which is orthonormal.
    pub directions: Vec<Vec<Point>>,
    /// Z.
    images: Vec<Vec<Point>>,
    inverse_schur: DMatrix<f64>,
    pub negative_eigenvalues: usize,
}

impl Constraints {
    /// For the matrix that turned the `directions` into these `images`. `None` if it is singular among the allowed x.
    pub fn new(directions: Vec<Vec<Point>>, images: Vec<Vec<Point>>) -> Option<Self> {
        let count = directions.len();
        let schur = DMatrix::from_fn(count, count, |row, column| dot(&directions[row], &images[column]));
        if !schur.iter().all(|entry| entry.is_finite()) {
            return None;
        }
        let negative_eigenvalues = schur.symmetric_eigenvalues().iter().filter(|&&value| value < 0.0).count();
        Some(Self { directions, images, inverse_schur: schur.try_inverse()?, negative_eigenvalues })
    }

    pub fn unsolved(directions: Vec<Vec<Point>>) -> Self {
        Self { directions, ..Self::default() }
    }

    /// `inverse` applies A⁻¹.
    pub fn solve(&self, right: &[Point], inverse: impl Fn(&[Point]) -> Vec<Point>) -> Vec<Point> {
        // The part of b along Q changes nothing, and A may be all but singular there.
        let free = inverse(&orthogonal_part(right.to_vec(), &self.directions));
        let along = DVector::from_iterator(self.directions.len(), self.directions.iter().map(|own| dot(own, &free)));
        let multipliers = &self.inverse_schur * along;
        let corrected =
            self.images.iter().zip(&multipliers).fold(free, |sum, (image, times)| plus(&sum, -times, image));
        orthogonal_part(corrected, &self.directions)
    }
}
