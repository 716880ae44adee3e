//! Nonlinear conjugate gradient (Polak-Ribière): steepest descent, bent by a memory of the last direction.
//!
//! It is the minimiser that Kim and Santangelo (arXiv:2505.07696) compare their marches with.

use super::levenberg_marquardt::{Residuals, Stop};
use crate::geometry::Point;
use crate::{Control, work};

/// The line search grows its stride by at most the first of these, or by the second where the secant gives no minimum.
const LONGEST_SECANT: f64 = 100.0;
const BLIND_GROWTH: f64 = 4.0;
/// After this many halvings a stride is lost in round-off.
const HALVINGS: usize = 40;
/// The fall in the squared gradient at which the cost has no digits left to lose.
const FLAT: f64 = 1e-16;

fn dot(one: &[Point], other: &[Point]) -> f64 {
    one.iter().zip(other).map(|(p, q)| p.dot(q)).sum()
}

/// Runs until the gradient has fallen by a factor of 10⁸, no step helps, or `iterations` are spent.
pub fn minimise(
    problem: &dyn Residuals,
    positions: &mut [Point],
    (iterations, good_enough): (usize, f64),
    control: &Control,
    watch: &mut dyn FnMut(&[Point]),
) -> Stop {
    let (mut cost, mut slope) = problem.cost_and_slope(positions);
    let first_steepness = dot(&slope, &slope);
    let mut direction: Vec<Point> = slope.iter().map(|part| -part).collect();
    let mut trial = positions.to_vec();
    let mut stride = cost / first_steepness.max(f64::MIN_POSITIVE);
    for _ in 0..iterations {
        if cost <= good_enough {
            return Stop::Converged;
        }
        let mut probe = |stride: f64| {
            (0..direction.len()).for_each(|v| trial[v] = positions[v] + direction[v] * stride);
            problem.cost_and_slope(&trial)
        };
        // A secant step on the directional derivative, halved until the cost falls.
        let here = dot(&slope, &direction);
        let there = dot(&probe(stride).1, &direction);
        stride *= if there > here { (here / (here - there)).min(LONGEST_SECANT) } else { BLIND_GROWTH };
        let strides = std::iter::successors(Some(stride), |stride| Some(stride / 2.0)).take(HALVINGS);
        let Some((taken, (lowered, next))) = strides.map(|s| (s, probe(s))).find(|(_, (lowered, _))| *lowered < cost)
        else {
            return Stop::Stalled;
        };
        positions.copy_from_slice(&trial);
        watch(positions);
        control.spend(work::GRADIENT_VERTEX * positions.len() as u64);
        if control.should_stop() {
            return Stop::Interrupted;
        }
        let steepness = dot(&next, &next);
        if steepness <= FLAT * first_steepness {
            return Stop::Stalled;
        }
        let memory = ((steepness - dot(&next, &slope)) / dot(&slope, &slope)).max(0.0);
        direction.iter_mut().zip(&next).for_each(|(heading, part)| *heading = *heading * memory - part);
        if dot(&direction, &next) >= 0.0 {
            direction = next.iter().map(|part| -part).collect();
        }
        cost = lowered;
        slope = next;
        stride = taken;
    }
    Stop::IterationLimit
}
