//! Steihaug's trust-region Newton method, for a narrow curved valley such as the bending motions of a thin sheet.
//!
//! Each step solves H s = g by conjugate gradients, with the material stiffness G as the preconditioner, and is cut short at
//! a trust radius in G's norm. So one factorisation serves, even where the potential curves down.
//!
//! A straight step soon climbs the valley's wall. So it is bent back to the floor, by solving again and again with the same
//! factors for what the residuals' curvature has added. That is the geodesic acceleration of Transtrum and Sethna
//! (arXiv:1201.5885), iterated.
//!
//! No step passes through a contact: it is [cut short](Potential::largest_step) before it.

use super::{SolverSettings, Stop, Watch};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::{dot, plus, scaled};
use crate::numerics::hessian::Hessian;
use crate::numerics::potential::{Potential, hessian_pattern, value_reached};
use crate::numerics::sparse::BlockMatrix;

/// Each correction gains a power of the angle turned, so a few allow steps of a fifth of a radian.
const CORRECTIONS: usize = 6;
/// The gain ratio is the actual reduction over the predicted one. At the first of these, correcting ends and the radius
/// grows. Under the second it shrinks.
const GOOD_GAIN_RATIO: f64 = 0.7;
const POOR_GAIN_RATIO: f64 = 0.25;
/// The squared radius does either by this factor.
const RESCALING: f64 = 6.0;

/// Conjugate gradients end after so many iterations, or with this part of the squared residual left.
const CG_ITERATIONS: usize = 12;
const CG_TOLERANCE: f64 = 0.01;

/// The residuals r and their Jacobian J at one place.
pub struct Jacobian {
    pub residuals: Vec<f64>,
    unknowns: usize,
    row_ends: Vec<usize>,
    parts: Vec<(usize, Point)>,
}

impl Jacobian {
    pub fn at(potential: &dyn Potential, positions: &[Point]) -> Self {
        let unknowns = potential.unknowns();
        let mut jacobian = Self { residuals: Vec::new(), unknowns, row_ends: vec![0], parts: Vec::new() };
        potential.material_stiffness(positions, &mut |residual, row| {
            jacobian.residuals.push(residual);
            jacobian.parts.extend(row.iter().filter(|part| part.0 < unknowns));
            jacobian.row_ends.push(jacobian.parts.len());
        });
        jacobian
    }

    fn rows(&self) -> impl Iterator<Item = &[(usize, Point)]> {
        self.row_ends.windows(2).map(|range| &self.parts[range[0]..range[1]])
    }

    /// Jᵀ times the `weights`.
    pub fn transposed_times(&self, weights: &[f64]) -> Vec<Point> {
        let mut product = vec![Point::zeros(); self.unknowns];
        for (row, &weight) in self.rows().zip(weights) {
            row.iter().for_each(|(point, part)| product[*point] += part * weight);
        }
        product
    }

    /// r − J s: the residuals to first order, after a step by −s.
    pub fn residuals_after(&self, step: &[Point]) -> Vec<f64> {
        let change = |row: &[(usize, Point)]| row.iter().map(|(point, part)| part.dot(&step[*point])).sum::<f64>();
        self.rows().zip(&self.residuals).map(|(row, residual)| residual - change(row)).collect()
    }
}

/// The residuals that a Gauss-Newton step would leave, given the factors of G at `positions`.
///
/// They are the stress to judge stability by. A stretch far too slight to show in the energy can buckle a thin sheet,
/// and these have none that the sheet could shed.
pub fn balanced_stresses(potential: &dyn Potential, matrix: &BlockMatrix, positions: &[Point]) -> Vec<f64> {
    let (_, gradient) = potential.value_and_gradient(positions);
    Jacobian::at(potential, positions).residuals_after(&matrix.solve(&gradient))
}

/// The solution s of the trust-region subproblem. The positions move by −s.
struct TrustStep {
    vector: Vec<Point>,
    /// sᵀGs.
    squared_norm: f64,
    predicted_reduction: f64,
}

impl TrustStep {
    /// This `part` of it, with what the quadratic model predicts for that.
    fn cut_to(self, part: f64, gradient: &[Point]) -> Self {
        let first_order = dot(gradient, &self.vector);
        Self {
            vector: scaled(&self.vector, part),
            squared_norm: self.squared_norm * part * part,
            predicted_reduction: part * first_order - part * part * (first_order - self.predicted_reduction),
        }
    }
}

/// Preconditioned conjugate gradients on (G + S) s = g, cut short at the radius or by negative curvature.
///
/// `matrix` holds the factors of G and the values of S, and `gauss_newton` is G⁻¹g.
fn steihaug(matrix: &BlockMatrix, gradient: &[Point], gauss_newton: &[Point], squared_radius: f64) -> TrustStep {
    let mut step =
        TrustStep { vector: vec![Point::zeros(); gradient.len()], squared_norm: 0.0, predicted_reduction: 0.0 };
    let mut residual = gradient.to_vec();
    let mut direction = gauss_newton.to_vec();
    // G times the direction follows the same recurrence as the direction, so G itself is not needed.
    let mut g_direction = gradient.to_vec();
    // rᵀG⁻¹r.
    let mut rho = dot(gradient, gauss_newton);
    let target_rho = CG_TOLERANCE * rho;
    for _ in 0..CG_ITERATIONS {
        let h_direction = plus(&g_direction, 1.0, &matrix.times(&direction));
        let curvature = dot(&direction, &h_direction);

        // The step length: to the minimum along the direction, or to the boundary if that comes first.
        let direction_norm = dot(&direction, &g_direction);
        let overlap = dot(&step.vector, &g_direction);
        let room = squared_radius - step.squared_norm;
        let to_boundary = ((overlap * overlap + direction_norm * room).sqrt() - overlap) / direction_norm;
        let is_inside = rho < curvature * to_boundary;
        let alpha = if is_inside { rho / curvature } else { to_boundary };

        // Update the solution and its residual.
        step.vector = plus(&step.vector, alpha, &direction);
        step.squared_norm += alpha * (2.0 * overlap + alpha * direction_norm);
        step.predicted_reduction += alpha * (rho - alpha * curvature / 2.0);
        if !is_inside {
            break;
        }
        residual = plus(&residual, -alpha, &h_direction);

        // The next direction, conjugate to those before.
        let preconditioned = matrix.solve(&residual);
        let next_rho = dot(&residual, &preconditioned);
        if next_rho < target_rho {
            break;
        }
        let beta = next_rho / rho;
        direction = plus(&preconditioned, beta, &direction);
        g_direction = plus(&residual, beta, &g_direction);
        rho = next_rho;
    }
    step
}

/// Lowers the potential from `positions`. The damping stays as it is set. With a share of 0 the steps are Gauss-Newton's.
/// If it stalls, `matrix` is left with the factors of G where it did.
pub fn descend(
    hessian: Hessian,
    matrix: &mut BlockMatrix,
    positions: &mut [Point],
    settings: SolverSettings,
    control: &Control,
    watch: Watch,
) -> Stop {
    resume(hessian, matrix, positions, settings, &mut TrustRadius::default(), control, watch)
}

/// What one descent has learnt of how far its model holds, for the next to start from.
#[derive(PartialEq)]
pub struct TrustRadius {
    squared: f64,
}

impl Default for TrustRadius {
    fn default() -> Self {
        Self { squared: f64::INFINITY }
    }
}

/// [`descend`], from this `radius`.
pub fn resume(
    hessian: Hessian,
    matrix: &mut BlockMatrix,
    positions: &mut [Point],
    settings: SolverSettings,
    radius: &mut TrustRadius,
    control: &Control,
    watch: Watch,
) -> Stop {
    let potential = hessian.potential;
    for _ in 0..settings.iterations {
        // Factor G, and find the Gauss-Newton step.
        let (value, gradient) = potential.value_and_gradient(positions);
        control.spend(3 * matrix.work());
        if (Hessian { share: 0.0, ..hessian }).assemble(positions, matrix).is_none() {
            return Stop::OutOfMemory;
        }
        if !matrix.factor(settings.damping * matrix.mean_diagonal()) {
            return Stop::Stalled;
        }
        let gauss_newton = matrix.solve(&gradient);
        let gauss_newton_norm = dot(&gradient, &gauss_newton);
        if settings.is_met_by(value) && settings.is_met_by(gauss_newton_norm / 4.0) {
            return Stop::Converged;
        }

        // Fill the matrix with S, for the stress that such a step would leave.
        let jacobian = Jacobian::at(potential, positions);
        let stresses = jacobian.residuals_after(&gauss_newton);
        matrix.clear();
        if (Hessian { stresses: Some(&stresses), ..hessian }).add_geometric_stiffness(positions, matrix).is_none() {
            let Some(wider) = hessian_pattern(potential, positions) else { return Stop::OutOfMemory };
            matrix.widen_to(wider);
            continue;
        }

        // Shrink the radius until a step goes down. A sum of squares has no more to lose than its own value.
        let largest_radius = (2.0 * value.abs()).max(gauss_newton_norm);
        let trial = loop {
            let step = steihaug(matrix, &gradient, &gauss_newton, radius.squared.min(largest_radius));
            if step.predicted_reduction.is_nan() || step.predicted_reduction <= settings.tolerance * value.abs() {
                return Stop::Stalled;
            }
            let part = potential.largest_step(positions, &plus(positions, -1.0, &step.vector));
            let step = if part < 1.0 { step.cut_to(part, &gradient) } else { step };
            let predicted = step.predicted_reduction;
            let goal = value - GOOD_GAIN_RATIO * predicted;
            let (new_value, trial) = accelerated(potential, matrix, positions, &jacobian, &step.vector, goal);
            radius.squared = match (value - new_value) / predicted {
                GOOD_GAIN_RATIO.. => radius.squared.max(RESCALING * step.squared_norm),
                POOR_GAIN_RATIO.. => radius.squared,
                _ => step.squared_norm / RESCALING,
            };
            if new_value < value {
                break trial;
            }
        };
        positions.copy_from_slice(&trial);
        watch(positions);
        if control.should_stop() {
            return Stop::Interrupted;
        }
    }
    Stop::IterationLimit
}

/// The lowest place that corrections bring a `straight` step to, with its value. They end once that is under `goal`. The step
/// itself must pass through no contact.
fn accelerated(
    potential: &dyn Potential,
    matrix: &BlockMatrix,
    from: &[Point],
    jacobian: &Jacobian,
    straight: &[Point],
    goal: f64,
) -> (f64, Vec<Point>) {
    let mut step = straight.to_vec();
    let mut best = (f64::INFINITY, Vec::new());
    for corrections in 0..=CORRECTIONS {
        let trial = plus(from, -1.0, &step);
        let value = if corrections == 0 { potential.value(&trial) } else { value_reached(potential, from, &trial) };
        if value.is_nan() || value >= best.0 {
            break;
        }
        best = (value, trial);
        if value <= goal || corrections == CORRECTIONS {
            break;
        }
        let mut second_order = potential.residuals_after(from, &best.1);
        second_order.iter_mut().zip(jacobian.residuals_after(&step)).for_each(|(reached, linear)| *reached -= linear);
        let correction = matrix.solve(&jacobian.transposed_times(&second_order));
        step = plus(straight, 1.0, &correction);
    }
    best
}
