//! Limited-memory BFGS over points of any dimension: the last few steps, and what each did to the gradient, stand in
//! for the inverse Hessian. The line search only backtracks.

use crate::Control;
use nalgebra::SVector;
use std::collections::VecDeque;

const MEMORY: usize = 5;
/// Armijo's rule: a step must make this part of its predicted reduction, and is halved at most so many times.
const SUFFICIENT: f64 = 1e-4;
const HALVINGS: usize = 30;
/// A step that gains less than this part of the cost ends the descent.
const TOLERANCE: f64 = 1e-7;

/// Gives the cost at some points, and fills in its gradient.
pub type Objective<'a, const D: usize> = &'a dyn Fn(&[SVector<f64, D>], &mut [SVector<f64, D>]) -> f64;

/// One step, the change that it made in the gradient, and their product.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    // Separate sums let the compiler use vector instructions.
    let mut sums = [0.0; 8];
    let (ones, one_rest) = one.as_chunks::<8>();
    let (others, other_rest) = other.as_chunks::<8>();
    for (one, other) in ones.iter().zip(others) {
        sums = std::array::from_fn(|lane| sums[lane] + one[lane] * other[lane]);
    }
    sums.iter().sum::<f64>() + one_rest.iter().zip(other_rest).map(|(p, q)| p * q).sum::<f64>()
}

fn add(to: &mut [f64], times: f64, more: &[f64]) {
    to.iter_mut().zip(more).for_each(|(sum, value)| *sum += times * value);
}

fn flat<const D: usize>(points: &[SVector<f64, D>]) -> Vec<f64> {
    points.iter().map(|point| point.data.0[0]).collect::<Vec<_>>().into_flattened()
}

/// The inverse Hessian times `gradient`, by the two-loop recursion.
fn quasi_newton_step(memory: &VecDeque<Secant>, gradient: &[f64]) -> Vec<f64> {
    // From the newest pair to the oldest.
    let mut step = gradient.to_vec();
    let mut alphas = Vec::new();
    for secant in memory.iter().rev() {
        let alpha = dot(&secant.step, &step) / secant.curvature;
        add(&mut step, -alpha, &secant.change);
        alphas.push(alpha);
    }

    // The first guess at the inverse Hessian is a multiple of the identity.
    let gamma = memory.back().map_or(1.0, |last| last.curvature / dot(&last.change, &last.change));
    step.iter_mut().for_each(|value| *value *= gamma);

    // From the oldest pair to the newest.
    for (secant, alpha) in memory.iter().zip(alphas.into_iter().rev()) {
        let beta = dot(&secant.change, &step) / secant.curvature;
        add(&mut step, alpha - beta, &secant.step);
    }
    step
}

/// Gives the cost that it ends on.
pub fn minimise<const D: usize>(
    objective: Objective<D>,
    points: &mut Vec<SVector<f64, D>>,
    iterations: usize,
    control: &Control,
) -> f64 {
    let mut trial = points.clone();
    let mut trial_gradient = points.clone();
    let mut memory = VecDeque::new();
    let mut cost = objective(points, &mut trial_gradient);
    let mut gradient = flat(&trial_gradient);
    for _ in (0..iterations).take_while(|_| !control.should_stop()) {
        let mut step = quasi_newton_step(&memory, &gradient);
        let predicted_reduction = dot(&step, &gradient);

        // Backtrack until Armijo's rule holds.
        let cost_at = |length: f64| {
            for ((moved, point), step) in trial.iter_mut().zip(&*points).zip(step.as_chunks::<D>().0) {
                *moved = point - SVector::from(*step) * length;
            }
            (length, objective(&trial, &mut trial_gradient))
        };
        let lengths = std::iter::successors(Some(1.0), |length| Some(length / 2.0)).take(HALVINGS);
        let is_sufficient =
            |&(length, new_cost): &(f64, f64)| new_cost < cost - SUFFICIENT * length * predicted_reduction;
        let Some((length, new_cost)) = lengths.map(cost_at).find(is_sufficient) else { break };
        std::mem::swap(points, &mut trial);

        // Remember the step, and what it did to the gradient.
        let new_gradient = flat(&trial_gradient);
        let mut change = new_gradient.clone();
        add(&mut change, -1.0, &gradient);
        step.iter_mut().for_each(|value| *value *= -length);
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            memory.push_back(Secant { step, change, curvature });
        }
        if memory.len() > MEMORY {
            memory.pop_front();
        }

        let reduction = cost - new_cost;
        cost = new_cost;
        gradient = new_gradient;
        if reduction < TOLERANCE * cost {
            break;
        }
    }
    cost
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::Vector2;

    #[test]
    fn it_follows_rosenbrocks_valley_to_the_end() {
        let energy = |points: &[Vector2<f64>], gradient: &mut [Vector2<f64>]| {
            let x = points[0].x;
            let across = points[0].y - points[0].x.powi(2);
            gradient[0] = Vector2::new(2.0 * (x - 1.0) - 400.0 * x * across, 200.0 * across);
            (x - 1.0).powi(2) + 100.0 * across * across
        };
        let mut points = vec![Vector2::new(-1.2, 1.0)];
        minimise(&energy, &mut points, 2000, &Control::default());
        assert!((points[0] - Vector2::new(1.0, 1.0)).norm() < 1e-6);
    }
}
