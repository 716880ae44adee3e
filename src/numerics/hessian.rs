//! A potential's Hessian as a matrix: for Newton's method, and for telling a minimum from a saddle.
//!
//! It is the [material stiffness G plus the geometric stiffness S](super::potential). By Sylvester's law of inertia, the
//! negative pivots of its factors count its negative eigenvalues. That count is its index, and a minimum's is 0.

use super::potential::{Potential, Stresses, hessian_pattern};
use super::sparse::BlockMatrix;
use crate::Control;
use crate::geometry::Point;
use rand::{RngExt, SeedableRng};
use std::borrow::Cow;

/// Over the mean diagonal. It keeps the pivot of a mechanism from vanishing, and is less than any sheet's bending.
pub const LEAST_SHIFT: f64 = 1e-13;
/// The share of S is halved at most so many times in search of a matrix with no negative pivot.
const HALVINGS: usize = 40;
/// The unstable mode need not be exact, since a descent follows.
const POWER_STEPS: usize = 16;

/// The matrix G + `share` × S.
#[derive(Clone, Copy)]
pub struct Hessian<'a> {
    pub potential: &'a dyn Potential,
    /// Points and directions that are held by springs, so that no rigid motion is left.
    pub gauge: &'a [(usize, Point)],
    pub share: f64,
    /// The residuals that S is made with, if not those at the positions.
    pub stresses: Option<&'a [f64]>,
}

impl<'a> Hessian<'a> {
    pub fn exact(potential: &'a dyn Potential) -> Self {
        Self { potential, gauge: &[], share: 1.0, stresses: None }
    }

    /// G alone. It finds a way downhill from anywhere, and says nothing of stability.
    pub fn gauss_newton(potential: &'a dyn Potential) -> Self {
        Self { share: 0.0, ..Self::exact(potential) }
    }

    /// Fills `matrix` at `positions`. The potential may couple other points than it did when the matrix was made, as a
    /// contact does, and the matrix is then made afresh. `None` without memory for that.
    pub fn assemble(&self, positions: &[Point], matrix: &mut BlockMatrix) -> Option<()> {
        if self.fill(positions, matrix).is_some() {
            return Some(());
        }
        matrix.widen_to(hessian_pattern(self.potential, positions)?);
        self.fill(positions, matrix)
    }

    fn fill(&self, positions: &[Point], matrix: &mut BlockMatrix) -> Option<()> {
        let mut filled = Ok(());
        matrix.clear();
        self.potential.material_stiffness(positions, &mut |_, row| filled = filled.and(matrix.add_row(row)));
        filled.ok()?;
        if !self.gauge.is_empty() {
            let root_stiffness = matrix.mean_diagonal().sqrt();
            for &(point, direction) in self.gauge {
                matrix.add_row(&[(point, direction * root_stiffness)]).ok()?;
            }
        }
        self.add_geometric_stiffness(positions, matrix)
    }

    /// Adds its share of S to the matrix. `None` if that has no room for it.
    pub fn add_geometric_stiffness(&self, positions: &[Point], matrix: &mut BlockMatrix) -> Option<()> {
        if self.share == 0.0 {
            return Some(());
        }
        let stresses = self.stresses.map_or_else(|| Cow::Owned(self.potential.residuals(positions)), Cow::Borrowed);
        let mut added = Ok(());
        self.potential.geometric_stiffness(positions, &mut Stresses(&stresses), &mut |pair, block| {
            added = added.and(matrix.add_block(pair, &(block * self.share)));
        });
        added.ok()
    }

    /// Factors the matrix at `positions`, and gives the number of its negative eigenvalues.
    pub fn index(&self, positions: &[Point], matrix: &mut BlockMatrix, control: &Control) -> Option<usize> {
        control.spend(matrix.work());
        self.assemble(positions, matrix)?;
        let shift = LEAST_SHIFT * matrix.mean_diagonal().abs();
        matrix.factor(shift).then(|| matrix.negative_pivots())
    }

    /// A direction of negative curvature, where the [index](Self::index) is not 0. Its longest part is 1.
    ///
    /// With S halved until K = G + sS is definite, that direction dominates the power iteration of −K⁻¹S.
    pub fn unstable_mode(
        &self,
        positions: &[Point],
        matrix: &mut BlockMatrix,
        control: &Control,
    ) -> Option<Vec<Point>> {
        // Factor K.
        let share = std::iter::successors(Some(self.share / 2.0), |share| Some(share / 2.0))
            .take(HALVINGS)
            .take_while(|_| !control.should_stop())
            .find(|&share| Self { share, ..*self }.index(positions, matrix, control) == Some(0))?;

        // Keep its factors, and fill the matrix with −sS.
        matrix.clear();
        Self { share: -share, ..*self }.add_geometric_stiffness(positions, matrix)?;

        // Iterate. The other eigenvalues lie between −1 and 0 or so, and adding a half centres them.
        let mut random = rand_pcg::Pcg64::seed_from_u64(0);
        let mut draw = |_| Point::from_fn(|_, _| random.random_range(-1.0..1.0));
        let mut mode: Vec<Point> = (0..self.potential.unknowns()).map(&mut draw).collect();
        for _ in 0..POWER_STEPS {
            let image = matrix.solve(&matrix.times(&mode));
            mode.iter_mut().zip(image).for_each(|(part, image)| *part = image + *part / 2.0);
            let longest = mode.iter().map(Point::norm).fold(f64::MIN_POSITIVE, f64::max);
            mode.iter_mut().for_each(|part| *part /= longest);
        }
        Some(mode)
    }
}
