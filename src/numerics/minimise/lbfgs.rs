//! Limited-memory BFGS over points of any dimension: the last few steps, and what each did to the gradient, stand in
//! for the inverse Hessian. The line search only backtracks.

use crate::Control;
use nalgebra::SVector;
use std::collections::VecDeque;

const MEMORY: usize = 5;
/// Armijo's rule: a step must gain this part of what its slope promises, and is halved at most so many times.
const SUFFICIENT: f64 = 1e-4;
const HALVINGS: usize = 30;
/// A step that gains less than this part of the cost ends the descent.
const LEAST_GAIN: f64 = 1e-7;

/// Gives the cost at some points, and fills in its gradient.
pub type Energy<'a, const D: usize> = &'a dyn Fn(&[SVector<f64, D>], &mut [SVector<f64, D>]) -> f64;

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

/// The inverse Hessian times `slope`, by the two-loop recursion.
fn newton_step(memory: &VecDeque<Secant>, slope: &[f64]) -> Vec<f64> {
    let mut step = slope.to_vec();
    let mut parts = Vec::new();
    for secant in memory.iter().rev() {
        let part = dot(&secant.step, &step) / secant.curvature;
        add(&mut step, -part, &secant.change);
        parts.push(part);
    }
    let scale = memory.back().map_or(1.0, |last| last.curvature / dot(&last.change, &last.change));
    step.iter_mut().for_each(|value| *value *= scale);
    for (secant, part) in memory.iter().zip(parts.into_iter().rev()) {
        let correction = part - dot(&secant.change, &step) / secant.curvature;
        add(&mut step, correction, &secant.step);
    }
    step
}

/// Gives the cost that it ends on.
pub fn minimise<const D: usize>(
    energy: Energy<D>,
    points: &mut Vec<SVector<f64, D>>,
    iterations: usize,
    control: &Control,
) -> f64 {
    let mut gradient = points.clone();
    let mut trial = points.clone();
    let mut memory = VecDeque::new();
    let mut cost = energy(points, &mut gradient);
    let mut slope = flat(&gradient);
    for _ in (0..iterations).take_while(|_| !control.should_stop()) {
        let mut step = newton_step(&memory, &slope);
        let promise = dot(&step, &slope);
        let mut cost_at = |stride: f64| {
            for ((moved, point), step) in trial.iter_mut().zip(&*points).zip(step.as_chunks::<D>().0) {
                *moved = point - SVector::from(*step) * stride;
            }
            (stride, energy(&trial, &mut gradient))
        };
        let strides = std::iter::successors(Some(1.0), |stride| Some(stride / 2.0)).take(HALVINGS);
        let gains = |&(stride, lowered): &(f64, f64)| lowered < cost - SUFFICIENT * stride * promise;
        let Some((stride, lowered)) = strides.map(&mut cost_at).find(gains) else { break };
        std::mem::swap(points, &mut trial);
        let mut change = flat(&gradient);
        add(&mut change, -1.0, &slope);
        step.iter_mut().for_each(|value| *value *= -stride);
        let curvature = dot(&step, &change);
        let gain = cost - lowered;
        if curvature > 0.0 {
            memory.push_back(Secant { step, change, curvature });
        }
        if memory.len() > MEMORY {
            memory.pop_front();
        }
        cost = lowered;
        slope = flat(&gradient);
        if gain < LEAST_GAIN * cost {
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
        let energy = |points: &[Vector2<f64>], slope: &mut [Vector2<f64>]| {
            let x = points[0].x;
            let across = points[0].y - points[0].x.powi(2);
            slope[0] = Vector2::new(2.0 * (x - 1.0) - 400.0 * x * across, 200.0 * across);
            (x - 1.0).powi(2) + 100.0 * across * across
        };
        let mut points = vec![Vector2::new(-1.2, 1.0)];
        minimise(&energy, &mut points, 2000, &Control::default());
        assert!((points[0] - Vector2::new(1.0, 1.0)).norm() < 1e-6);
    }
}
