//! Levenberg-Marquardt, for fitting: [damped Newton steps](super::newton) with JᵀJ in the place of the Hessian.

use super::{SolverSettings, Stop, Watch, newton};
use crate::Control;
use crate::geometry::Point;
use crate::numerics::hessian::Hessian;
use crate::numerics::potential::{BlockSink, Potential, Stresses};
use crate::numerics::residuals::{Residuals, RowSink};
use crate::numerics::sparse::BlockMatrix;

/// Gauss-Newton's model of half the cost. It lacks the second derivatives, and so stays in this file.
struct HalfCost<'a>(&'a dyn Residuals);

impl Potential for HalfCost<'_> {
    fn unknowns(&self) -> usize {
        self.0.free()
    }

    fn value(&self, positions: &[Point]) -> f64 {
        self.0.cost(positions) / 2.0
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let (cost, gradient) = self.0.cost_and_gradient(positions);
        (cost / 2.0, gradient)
    }

    fn material_stiffness(&self, positions: &[Point], sink: RowSink) {
        self.0.rows(positions, sink);
    }

    fn residuals(&self, positions: &[Point]) -> Vec<f64> {
        self.0.values(positions)
    }

    fn geometric_stiffness(&self, _: &[Point], _: &mut Stresses, _: BlockSink) {}
}

/// Lowers the cost from `positions`.
/// `matrix` comes from [`Residuals::normal_matrix`], and is left holding the last factorisation.
pub fn descend(
    problem: &dyn Residuals,
    matrix: &mut BlockMatrix,
    positions: &mut [Point],
    settings: SolverSettings,
    control: &Control,
    watch: Watch,
) -> Stop {
    newton::descend(Hessian::gauss_newton(&HalfCost(problem)), matrix, positions, settings, control, watch)
}

/// [`descend`], with a matrix of its own.
pub fn minimise(problem: &dyn Residuals, positions: &mut [Point], settings: SolverSettings, control: &Control) -> Stop {
    if problem.free() == 0 {
        return if problem.cost(positions) <= settings.target_cost { Stop::Converged } else { Stop::Stalled };
    }
    match problem.normal_matrix(positions) {
        Some(mut matrix) => descend(problem, &mut matrix, positions, settings, control, &mut |_| {}),
        None => Stop::OutOfMemory,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two beads on the x axis, drawn to 1 and -1, with a spring that acts only once the first has passed the second.
    struct Contact;

    impl Residuals for Contact {
        fn free(&self) -> usize {
            2
        }

        fn rows(&self, beads: &[Point], sink: RowSink) {
            sink(beads[0].x - 1.0, &[(0, Point::x())]);
            sink(beads[1].x + 1.0, &[(1, Point::x())]);
            if beads[0].x > beads[1].x {
                sink(beads[0].x - beads[1].x, &[(0, Point::x()), (1, -Point::x())]);
            }
        }
    }

    #[test]
    fn a_row_outside_the_pattern_is_refused_and_then_given_room() {
        let apart = [-Point::x(), Point::x()];
        let touching = [Point::x(), -Point::x()];
        let mut matrix = Contact.normal_matrix(&apart).unwrap();
        assert!(matrix.add_row(&[(0, Point::x()), (1, -Point::x())]).is_err());
        Hessian::gauss_newton(&HalfCost(&Contact)).assemble(&touching, &mut matrix).unwrap();
        assert!(matrix.factor(1e-300));
        // The inverse of [[2, -1], [-1, 2]] has the column (2, 1) / 3.
        let column = matrix.solve(&[Point::x(), Point::zeros()]);
        assert!((column[0].x - 2.0 / 3.0).abs() < 1e-15 && (column[1].x - 1.0 / 3.0).abs() < 1e-15);
    }
}
