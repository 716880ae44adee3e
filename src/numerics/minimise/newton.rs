//! Newton's method with Levenberg's damping: solve (H + μI) s = g, step by −s, and raise μ until that lowers the potential.
//!
//! A step that falls short gets a second-order correction, the geodesic acceleration of Transtrum and Sethna
//! (arXiv:1201.5885). Here the curvature is read off the failed step itself, and needs no second derivatives.
//!
//! No step passes through a contact: it is [cut short](Potential::largest_step) before it.

use super::{SolverSettings, Stop, Watch};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::dot;
use crate::numerics::hessian::Hessian;
use crate::numerics::potential::{Potential, value_reached};
use crate::numerics::sparse::BlockMatrix;

/// The range of the damping, relative to the mean diagonal: from round-off, to where a step no longer moves anything.
pub const LEAST_DAMPING: f64 = 1e-15;
const MOST_DAMPING: f64 = 1e6;
/// Below this the damping hardly shortens a step, so a failure raises it in large strides.
const LIGHT_DAMPING: f64 = 1e-6;
const LARGE_RISE: f64 = 100.0;
const RISE: f64 = 6.0;
const FALL: f64 = 5.0;
/// Above this damping a small reduction says more about the damping than about the minimum, and is given this much grace.
const FELT_DAMPING: f64 = 1e-9;
const DAMPED_GRACE: f64 = 1e-2;
/// A failed step whose predicted reduction was only this part of the tolerance is not worth retrying with more damping.
const FUTILE: f64 = 1e-3;
/// The gain ratio is the actual reduction over the predicted one. Under this, a step has met curvature and is corrected.
const POOR_GAIN_RATIO: f64 = 0.5;

/// Lowers the potential from `positions`. `matrix` is left holding the last factorisation.
pub fn descend(
    hessian: Hessian,
    matrix: &mut BlockMatrix,
    positions: &mut [Point],
    settings: SolverSettings,
    control: &Control,
    watch: Watch,
) -> Stop {
    let potential = hessian.potential;
    // Ordering the matrix took about as long as factoring it does.
    control.spend(matrix.work());
    let mut damping = settings.damping;
    let mut trial = positions.to_vec();
    for _ in 0..settings.iterations {
        // Build the quadratic model.
        let (value, gradient) = potential.value_and_gradient(positions);
        if hessian.assemble(positions, matrix).is_none() {
            return Stop::OutOfMemory;
        }
        let scale = matrix.mean_diagonal().abs().max(f64::MIN_POSITIVE);

        // Raise the damping until the matrix is definite and its step goes down.
        let mut part;
        let new_value = loop {
            control.spend(matrix.work());
            let is_definite = matrix.factor(damping * scale) && (hessian.share == 0.0 || matrix.negative_pivots() == 0);
            if is_definite {
                let step = matrix.solve(&gradient);
                (0..step.len()).for_each(|point| trial[point] = positions[point] - step[point]);
                part = potential.largest_step(positions, &trial);
                if part < 1.0 {
                    (0..step.len()).for_each(|point| trial[point] = positions[point] - step[point] * part);
                }
                let predicted_reduction = dot(&step, &gradient) / 2.0;
                let is_at_target = settings.is_met_by(value) && settings.is_met_by(predicted_reduction / 2.0);
                let mut new_value = potential.value(&trial);
                if value - new_value < POOR_GAIN_RATIO * predicted_reduction * part * (2.0 - part) && !is_at_target {
                    new_value = accelerate(potential, matrix, positions, &mut trial, new_value);
                }
                if new_value < value {
                    break new_value;
                }
                if is_at_target {
                    return Stop::Converged;
                }
                if predicted_reduction.abs() <= FUTILE * settings.tolerance * value.abs() {
                    return Stop::Stalled;
                }
            }
            damping *= if damping < LIGHT_DAMPING { LARGE_RISE } else { RISE };
            if damping > MOST_DAMPING {
                return Stop::Stalled;
            }
        };

        // Take the step, and see whether to go on.
        positions.copy_from_slice(&trial);
        watch(positions);
        if control.should_stop() {
            return Stop::Interrupted;
        }
        if settings.is_met_by(new_value) {
            return Stop::Converged;
        }
        // A step that was cut says nothing of how near the minimum is, or of the damping.
        if part < 1.0 {
            continue;
        }
        let grace = if damping > FELT_DAMPING { DAMPED_GRACE } else { 1.0 };
        if value - new_value < settings.tolerance * value.abs() * grace {
            return Stop::Stalled;
        }
        damping = (damping / FALL).max(LEAST_DAMPING);
    }
    Stop::IterationLimit
}

/// Corrects a `trial` step for the residuals' curvature, if that lowers its `value`, and gives the value it then has.
/// A sheet's bending motions are narrow curved valleys, along which straight steps crawl.
fn accelerate(potential: &dyn Potential, matrix: &BlockMatrix, from: &[Point], trial: &mut [Point], value: f64) -> f64 {
    // Jᵀ times what the step added to the residuals beyond first order.
    let mut reached = potential.residuals_after(from, trial).into_iter();
    let mut right_side = vec![Point::zeros(); from.len()];
    potential.material_stiffness(from, &mut |residual, row| {
        let first_order: f64 = row.iter().map(|(point, part)| part.dot(&(trial[*point] - from[*point]))).sum();
        let second_order = reached.next().unwrap_or_default() - residual - first_order;
        row.iter().for_each(|(point, part)| right_side[*point] += part * second_order);
    });

    let mut corrected = trial.to_vec();
    corrected.iter_mut().zip(matrix.solve(&right_side)).for_each(|(point, correction)| *point -= correction);
    let corrected_value = value_reached(potential, from, &corrected);
    if corrected_value < value {
        trial.copy_from_slice(&corrected);
    }
    corrected_value.min(value)
}
