//! Descent along a narrow curved valley, such as the bending motions of a thin sheet.
//!
//! A straight step soon climbs the valley's wall, and damping would shorten it to a crawl. So each step is bent back to
//! the floor, by solving again and again with the same factors for what the residuals' curvature has added. It is the
//! geodesic acceleration of Transtrum and Sethna (arXiv:1201.5885), iterated.
//!
//! The step itself is Newton's, found by conjugate gradients with the normal matrix as the preconditioner and cut short at
//! a trust radius. So one factorisation serves, even where the energy curves down.

use super::levenberg_marquardt::{Effort, Residuals, Stop};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::{dot, plus};
use crate::numerics::hessian::Hessian;
use crate::numerics::sparse::NormalMatrix;

/// Each correction gains a power of the angle turned, so a few allow steps of a fifth of a radian.
const CORRECTIONS: usize = 6;
/// Correcting ends once a step keeps this part of its promise, and the radius then grows. Under the second it shrinks.
const KEPT_PROMISE: f64 = 0.7;
const BROKEN_PROMISE: f64 = 0.25;
/// The squared radius does either by this factor.
const RESCALING: f64 = 6.0;

/// Conjugate gradients end after so many steps, or with this part of the squared slope left.
const INNER_STEPS: usize = 12;
const INNER_LEFT: f64 = 0.01;

/// The residuals and their gradients at one place.
struct Linearised {
    values: Vec<f64>,
    ends: Vec<usize>,
    parts: Vec<(usize, Point)>,
}

impl Linearised {
    fn at(problem: &dyn Residuals, positions: &[Point]) -> Self {
        let mut kept = Self { values: Vec::new(), ends: vec![0], parts: Vec::new() };
        problem.rows(positions, &mut |value, gradient| {
            kept.values.push(value);
            kept.parts.extend(gradient.iter().filter(|part| part.0 < problem.free()));
            kept.ends.push(kept.parts.len());
        });
        kept
    }

    fn gradients(&self) -> impl Iterator<Item = &[(usize, Point)]> {
        self.ends.windows(2).map(|range| &self.parts[range[0]..range[1]])
    }

    /// Jᵀ times the `weights`.
    fn pull(&self, free: usize, weights: &[f64]) -> Vec<Point> {
        let mut pull = vec![Point::zeros(); free];
        for (gradient, &weight) in self.gradients().zip(weights) {
            gradient.iter().for_each(|(vertex, part)| pull[*vertex] += part * weight);
        }
        pull
    }

    /// The residuals to first order, once the `moves` are taken backwards.
    fn after(&self, moves: &[Point]) -> Vec<f64> {
        let change =
            |gradient: &[(usize, Point)]| gradient.iter().map(|(vertex, part)| part.dot(&moves[*vertex])).sum::<f64>();
        self.gradients().zip(&self.values).map(|(gradient, value)| value - change(gradient)).collect()
    }
}

/// The residuals that a Gauss-Newton step would leave, given the factors of the normal matrix at `positions`.
///
/// They are the stress to judge stability by. A stretch far too slight to show in the energy can buckle a thin sheet,
/// and these have none that the sheet could shed.
pub fn balanced_values(problem: &dyn Residuals, matrix: &NormalMatrix, positions: &[Point]) -> Vec<f64> {
    let here = Linearised::at(problem, positions);
    here.after(&matrix.solve(&here.pull(problem.free(), &here.values)))
}

fn squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

/// A step to take backwards, with its squared length in the normal matrix's measure, and the gain that it promises.
struct Step {
    moves: Vec<Point>,
    squared_length: f64,
    promise: f64,
}

/// Steihaug's truncated Newton step. `matrix` holds the factors of G and the values of S, and `plain` is G⁻¹ `slope`.
fn newton_step(matrix: &NormalMatrix, slope: &[Point], plain: Vec<Point>, squared_radius: f64) -> Step {
    let mut step = Step { moves: vec![Point::zeros(); slope.len()], squared_length: 0.0, promise: 0.0 };
    let mut left = slope.to_vec();
    let mut size = dot(slope, &plain);
    let enough = INNER_LEFT * size;
    let mut way = plain;
    let mut g_way = slope.to_vec();
    for _ in 0..INNER_STEPS {
        let h_way = plus(&g_way, 1.0, &matrix.times(&way));
        let curvature = dot(&way, &h_way);
        let own = dot(&way, &g_way);
        let shared = dot(&step.moves, &g_way);
        let to_the_radius = ((shared * shared + own * (squared_radius - step.squared_length)).sqrt() - shared) / own;
        let is_inside = size < curvature * to_the_radius;
        let stride = if is_inside { size / curvature } else { to_the_radius };
        step.moves = plus(&step.moves, stride, &way);
        step.squared_length += stride * (2.0 * shared + stride * own);
        step.promise += stride * (2.0 * size - stride * curvature);
        left = plus(&left, -stride, &h_way);
        let next = matrix.solve(&left);
        let last_size = std::mem::replace(&mut size, dot(&left, &next));
        if !is_inside || size < enough {
            break;
        }
        way = plus(&next, size / last_size, &way);
        g_way = plus(&left, size / last_size, &g_way);
    }
    step
}

/// Lowers the cost from `positions`. The effort's damping stays as it is. With a share of 0 the steps are Gauss-Newton's.
/// If it stalls, `matrix` is left with the factors of the normal matrix where it did.
pub fn descend(
    hessian: Hessian,
    matrix: &mut NormalMatrix,
    positions: &mut [Point],
    (effort, control): (Effort, &Control),
    watch: &mut dyn FnMut(&[Point]),
) -> Stop {
    let problem = hessian.energy;
    let mut squared_radius = f64::INFINITY;
    for _ in 0..effort.iterations {
        let here = Linearised::at(problem, positions);
        let cost = squares(&here.values);
        let slope = here.pull(problem.free(), &here.values);
        if cost <= effort.good_enough {
            return Stop::Converged;
        }
        control.spend(3 * matrix.work());
        if (Hessian { share: 0.0, ..hessian }).assemble(positions, matrix).is_none() {
            return Stop::OutOfMemory;
        }
        if !matrix.factor(effort.damping * matrix.mean_diagonal()) {
            return Stop::Stalled;
        }
        let plain = matrix.solve(&slope);

        matrix.clear();
        Hessian { values: Some(&here.after(&plain)), ..hessian }.add_second_order(positions, matrix);

        let trial = loop {
            let step = newton_step(matrix, &slope, plain.clone(), squared_radius.min(cost));
            if step.promise.is_nan() || step.promise < effort.least_gain * cost {
                return Stop::Stalled;
            }
            let (lowered, trial) =
                bent(problem, matrix, (positions, &here), &step.moves, cost - KEPT_PROMISE * step.promise);
            let kept = (cost - lowered) / step.promise;

            squared_radius = match kept {
                KEPT_PROMISE.. => squared_radius.max(RESCALING * step.squared_length),
                BROKEN_PROMISE.. => squared_radius,
                _ => step.squared_length / RESCALING,
            };

            if lowered < cost {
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

/// The lowest place that corrections bring a `straight` move to, with its cost. They end once that is under `goal`.
fn bent(
    problem: &dyn Residuals,
    matrix: &NormalMatrix,
    (from, here): (&[Point], &Linearised),
    straight: &[Point],
    goal: f64,
) -> (f64, Vec<Point>) {
    let mut moves = straight.to_vec();
    let mut best = (f64::INFINITY, Vec::new());
    for corrections in 0..=CORRECTIONS {
        let trial = plus(from, -1.0, &moves);
        let values = problem.values(&trial);
        let cost = squares(&values);
        if cost.is_nan() || cost >= best.0 {
            break;
        }
        best = (cost, trial);
        if cost <= goal || corrections == CORRECTIONS {
            break;
        }
        let surplus: Vec<f64> = values.iter().zip(here.after(&moves)).map(|(value, linear)| value - linear).collect();
        let correction = matrix.solve(&here.pull(straight.len(), &surplus));
        moves = plus(straight, 1.0, &correction);
    }
    best
}
