//! Least-squares problems: residuals r, whose cost is Σ r², and their Jacobian J.

use super::sparse::BlockMatrix;
use crate::geometry::Point;

/// Takes one residual, and its row of the Jacobian as a part for each point that it depends on.
pub type RowSink<'a> = &'a mut dyn FnMut(f64, &[(usize, Point)]);

/// Enough for fitting. An energy is a [`Potential`](super::potential::Potential), which has second derivatives too.
pub trait Residuals: Sync {
    /// How many of the positions may move.
    fn free(&self) -> usize;

    fn rows(&self, positions: &[Point], sink: RowSink);

    fn cost(&self, positions: &[Point]) -> f64 {
        let mut cost = 0.0;
        self.rows(positions, &mut |residual, _| cost += residual * residual);
        cost
    }

    /// The residuals alone, in the order of the rows.
    fn values(&self, positions: &[Point]) -> Vec<f64> {
        let mut values = Vec::new();
        self.rows(positions, &mut |residual, _| values.push(residual));
        values
    }

    /// The cost, and Jᵀr, which is the gradient of half of it.
    fn cost_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let mut cost = 0.0;
        let mut gradient = vec![Point::zeros(); self.free()];
        self.rows(positions, &mut |residual, row| {
            cost += residual * residual;
            for (point, part) in row {
                if let Some(sum) = gradient.get_mut(*point) {
                    *sum += part * residual;
                }
            }
        });
        (cost, gradient)
    }

    /// A zero matrix with room for JᵀJ. `None` without memory.
    fn normal_matrix(&self, positions: &[Point]) -> Option<BlockMatrix> {
        let mut pairs = Vec::new();
        self.rows(positions, &mut |_, row| pairs.extend(coupled_by(row)));
        BlockMatrix::new(self.free(), pairs.into_iter())
    }

    /// Fills a matrix from [`Self::normal_matrix`] with JᵀJ. `None` if a row now couples other points.
    fn assemble(&self, positions: &[Point], matrix: &mut BlockMatrix) -> Option<()> {
        let mut filled = Ok(());
        matrix.clear();
        self.rows(positions, &mut |_, row| filled = filled.and(matrix.add_row(row)));
        filled.ok()
    }
}

/// Every pair of points in a row.
pub(super) fn coupled_by(row: &[(usize, Point)]) -> impl Iterator<Item = [usize; 2]> + '_ {
    let earlier = move |index: usize| row[..index].iter().map(move |other| [row[index].0, other.0]);
    (0..row.len()).flat_map(earlier)
}

/// The rows of each term in turn. The terms must number their points alike.
///
/// It is for fitting, and is no potential. Those are added by [`Total`](super::potential::Total).
pub struct Sum<'a>(pub &'a [&'a dyn Residuals]);

impl Residuals for Sum<'_> {
    fn free(&self) -> usize {
        self.0.iter().map(|term| term.free()).max().unwrap_or(0)
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.0.iter().map(|term| term.cost(positions)).sum()
    }

    fn values(&self, positions: &[Point]) -> Vec<f64> {
        self.0.iter().flat_map(|term| term.values(positions)).collect()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for term in self.0 {
            term.rows(positions, sink);
        }
    }
}
