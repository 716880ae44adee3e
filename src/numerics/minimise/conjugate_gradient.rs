//! Nonlinear conjugate gradient (Polak-Ribière): steepest descent, bent by a memory of the last direction.
//!
//! It is the minimiser that Kim and Santangelo (arXiv:2505.07696) compare their marches with.

use super::{SolverSettings, Stop, Watch};
use crate::geometry::Point;
use crate::geometry::points::{dot, plus};
use crate::numerics::residuals::Residuals;
use crate::{Control, work};

/// The line search grows its step by at most the first of these, or by the second where the secant gives no minimum.
const LONGEST_SECANT: f64 = 100.0;
const BLIND_GROWTH: f64 = 4.0;
/// After this many halvings a step is lost in round-off.
const HALVINGS: usize = 40;
/// The fall in the squared gradient at which the cost has no digits left to lose.
const FLAT: f64 = 1e-16;

/// Runs until the gradient has fallen by a factor of 10⁸, no step helps, or the iterations are spent.
pub fn minimise(
    problem: &dyn Residuals,
    positions: &mut [Point],
    settings: SolverSettings,
    control: &Control,
    watch: Watch,
) -> Stop {
    let (mut cost, mut gradient) = problem.cost_and_gradient(positions);
    let first_squared_norm = dot(&gradient, &gradient);
    let mut direction: Vec<Point> = gradient.iter().map(|part| -part).collect();
    let mut step_length = cost / first_squared_norm.max(f64::MIN_POSITIVE);
    for _ in 0..settings.iterations {
        if cost <= settings.target_cost {
            return Stop::Converged;
        }

        // Line search: a secant step on the directional derivative, halved until the cost falls.
        let probe = |length: f64| problem.cost_and_gradient(&plus(positions, length, &direction));
        let here = dot(&gradient, &direction);
        let there = dot(&probe(step_length).1, &direction);
        step_length *= if there > here { (here / (here - there)).min(LONGEST_SECANT) } else { BLIND_GROWTH };
        let lengths = std::iter::successors(Some(step_length), |length| Some(length / 2.0)).take(HALVINGS);
        let found = lengths.map(|length| (length, probe(length))).find(|(_, (new_cost, _))| *new_cost < cost);
        let Some((length, (new_cost, new_gradient))) = found else { return Stop::Stalled };

        // Take the step.
        positions.iter_mut().zip(&direction).for_each(|(point, part)| *point += part * length);
        watch(positions);
        control.spend(work::GRADIENT_VERTEX * positions.len() as u64);
        if control.should_stop() {
            return Stop::Interrupted;
        }
        let squared_norm = dot(&new_gradient, &new_gradient);
        if squared_norm <= FLAT * first_squared_norm {
            return Stop::Stalled;
        }

        // The next direction, or steepest descent again if that one leads uphill.
        let beta = ((squared_norm - dot(&new_gradient, &gradient)) / dot(&gradient, &gradient)).max(0.0);
        direction.iter_mut().zip(&new_gradient).for_each(|(old, part)| *old = *old * beta - part);
        if dot(&direction, &new_gradient) >= 0.0 {
            direction = new_gradient.iter().map(|part| -part).collect();
        }
        cost = new_cost;
        gradient = new_gradient;
        step_length = length;
    }
    Stop::IterationLimit
}
