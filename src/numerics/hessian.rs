//! The whole Hessian of a sum of squares: for Newton's method, and for telling a minimum from a saddle.
//!
//! It is the normal matrix G plus a part S that the residuals' own curvature gives, which in a structure is the stiffness
//! that comes from its stress. By Sylvester's law of inertia, the negative pivots of its factors count the ways down.

use super::minimise::levenberg_marquardt::{Residuals, RowSink};
use super::sparse::NormalMatrix;
use crate::Control;
use crate::geometry::Point;
use rand::{RngExt, SeedableRng};
use std::borrow::Cow;

/// Over the mean diagonal. It keeps the pivot of a mechanism from vanishing, and is less than any sheet's bending.
pub const LEAST_SHIFT: f64 = 1e-13;
/// The share of S is halved at most so many times in search of a matrix with no negative pivot.
const HALVINGS: usize = 40;
/// The way down need not be exact, since a descent follows.
const POWER_STEPS: usize = 16;

/// An energy whose matrix is G + `share` × S.
#[derive(Clone, Copy)]
pub struct Hessian<'a> {
    pub energy: &'a dyn Residuals,
    /// Vertices and directions that are held, so that no rigid motion is left.
    pub held: &'a [(usize, Point)],
    pub share: f64,
    /// The residuals that S is made with, if not those at the positions.
    pub values: Option<&'a [f64]>,
}

impl Residuals for Hessian<'_> {
    fn free(&self) -> usize {
        self.energy.free()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        self.energy.rows(positions, sink);
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.energy.cost(positions)
    }

    fn is_second_order(&self) -> bool {
        true
    }

    fn assemble(&self, positions: &[Point], matrix: &mut NormalMatrix) -> Option<()> {
        self.energy.assemble(positions, matrix)?;
        let stiffness = matrix.mean_diagonal().sqrt();
        self.held
            .iter()
            .try_for_each(|&(vertex, direction)| matrix.add_row(&[(vertex, direction * stiffness)]))
            .ok()?;
        self.add_second_order(positions, matrix)
    }
}

impl Hessian<'_> {
    /// Adds its share of S to the matrix.
    pub fn add_second_order(&self, positions: &[Point], matrix: &mut NormalMatrix) -> Option<()> {
        let mut added = Ok(());
        if self.share != 0.0 {
            let values = self.values.map_or_else(|| Cow::Owned(self.energy.values(positions)), Cow::Borrowed);
            self.energy.second_order(positions, &values, &mut |pair, block| {
                added = added.and(matrix.add_block(pair, &(block * self.share)));
            });
        }
        added.ok()
    }

    /// Factors the matrix at `positions`, and gives the number of its negative eigenvalues.
    pub fn index(&self, positions: &[Point], matrix: &mut NormalMatrix, control: &Control) -> Option<usize> {
        control.spend(matrix.work());
        self.assemble(positions, matrix)?;
        matrix.factor(LEAST_SHIFT * matrix.mean_diagonal().abs()).then(|| matrix.negative_pivots())
    }

    /// A direction in which the energy curves down, where the [index](Self::index) is not 0. Its longest part is 1.
    ///
    /// With S halved until K = G + sS is definite, that direction dominates the power iteration of −K⁻¹S.
    pub fn way_down(&self, positions: &[Point], matrix: &mut NormalMatrix, control: &Control) -> Option<Vec<Point>> {
        let shares = std::iter::successors(Some(self.share / 2.0), |share| Some(share / 2.0)).take(HALVINGS);
        let share = shares
            .take_while(|_| !control.should_stop())
            .find(|&share| Self { share, ..*self }.index(positions, matrix, control) == Some(0))?;
        matrix.clear();
        Self { share: -share, ..*self }.add_second_order(positions, matrix)?;
        let mut random = rand_pcg::Pcg64::seed_from_u64(0);
        let mut way: Vec<Point> =
            (0..self.free()).map(|_| Point::from_fn(|_, _| random.random_range(-1.0..1.0))).collect();
        for _ in 0..POWER_STEPS {
            // The other eigenvalues lie between −1 and 0 or so, and adding a half centres them.
            way =
                matrix.solve(&matrix.times(&way)).into_iter().zip(way).map(|(next, last)| next + last / 2.0).collect();
            let longest = way.iter().map(Point::norm).fold(f64::MIN_POSITIVE, f64::max);
            way.iter_mut().for_each(|part| *part /= longest);
        }
        Some(way)
    }
}
