//! Sparse Levenberg-Marquardt over vertex positions: Gauss-Newton steps, damped until they lower the cost.
//!
//! A step that falls short gets a second-order correction, the geodesic acceleration of Transtrum and Sethna
//! (arXiv:1201.5885). Here the curvature is read off the failed step itself, and needs no second derivatives.

use crate::Control;
use crate::geometry::Point;
use crate::numerics::sparse::NormalMatrix;
use nalgebra::Matrix3;

/// Takes one residual and each vertex's part of its gradient.
pub type RowSink<'a> = &'a mut dyn FnMut(f64, &[(usize, Point)]);

/// Takes the block of a symmetric matrix that couples two vertices. Both orders of a pair are given.
pub type BlockSink<'a> = &'a mut dyn FnMut([usize; 2], Matrix3<f64>);

/// A sum of squared residuals. The first `free` positions may move; the rest are held.
pub trait Residuals {
    fn free(&self) -> usize;

    fn rows(&self, positions: &[Point], sink: RowSink);

    fn cost(&self, positions: &[Point]) -> f64 {
        let mut cost = 0.0;
        self.rows(positions, &mut |value, _| cost += value * value);
        cost
    }

    /// The residuals alone, in the order of the rows.
    fn values(&self, positions: &[Point]) -> Vec<f64> {
        let mut values = Vec::new();
        self.rows(positions, &mut |value, _| values.push(value));
        values
    }

    /// The cost, and half its gradient with respect to the free positions.
    fn cost_and_slope(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let mut cost = 0.0;
        let mut slope = vec![Point::zeros(); self.free()];
        self.rows(positions, &mut |value, gradient| {
            cost += value * value;
            for (vertex, part) in gradient {
                if let Some(sum) = slope.get_mut(*vertex) {
                    *sum += part * value;
                }
            }
        });
        (cost, slope)
    }

    /// What the normal matrix leaves out of half the cost's Hessian: each residual's second derivatives, times its value.
    /// Only the energies that are tested for stability give it.
    fn second_order(&self, _positions: &[Point], _values: &[f64], _sink: BlockSink) {}

    /// Whether `assemble` includes that part, so that the matrix may have negative eigenvalues.
    fn is_second_order(&self) -> bool {
        false
    }

    /// A zero normal matrix with room for every row.
    fn normal_matrix(&self, positions: &[Point]) -> Option<NormalMatrix> {
        let mut pairs = Vec::new();
        self.rows(positions, &mut |_, gradient| {
            for (i, first) in gradient.iter().enumerate() {
                pairs.extend(gradient[..i].iter().map(|second| [first.0, second.0]));
            }
        });
        NormalMatrix::new(self.free(), pairs.into_iter())
    }

    /// Fills `matrix` at `positions`. Rows may couple other vertices than they did when it was made, as a contact's do,
    /// and it is then made afresh. `None` without memory for that.
    fn assemble(&self, positions: &[Point], matrix: &mut NormalMatrix) -> Option<()> {
        let fill = |matrix: &mut NormalMatrix| {
            let mut filled = Ok(());
            matrix.clear();
            self.rows(positions, &mut |_, gradient| filled = filled.and(matrix.add_row(gradient)));
            filled.ok()
        };
        fill(matrix).or_else(|| {
            *matrix = self.normal_matrix(positions)?;
            fill(matrix)
        })
    }
}

/// Why a minimiser stopped. Only the first means that every residual vanished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Converged,
    Stalled,
    IterationLimit,
    Interrupted,
    OutOfMemory,
}

#[derive(Clone, Copy)]
pub struct Effort {
    pub iterations: usize,
    /// The first damping, relative to the mean diagonal.
    pub damping: f64,
    /// A step that lowers the cost by less than this fraction ends the descent.
    pub least_gain: f64,
    /// The cost at which nothing is left to gain.
    pub good_enough: f64,
}

impl Effort {
    /// For a start that is already close.
    pub const POLISH: Self = Self { iterations: 12, damping: 1e-13, least_gain: 0.2, good_enough: 0.0 };
    /// For a start that may be anywhere.
    pub const DESCENT: Self = Self { iterations: 400, damping: 1e-3, least_gain: 1e-7, good_enough: 0.0 };
}

/// The range of the damping, relative to the mean diagonal: from round-off, to where a step no longer moves anything.
pub const LEAST_DAMPING: f64 = 1e-15;
const MOST_DAMPING: f64 = 1e6;
/// Below this the damping hardly shortens a step, so a failure raises it in large strides.
const LIGHT_DAMPING: f64 = 1e-6;
const LARGE_RISE: f64 = 100.0;
const RISE: f64 = 6.0;
const FALL: f64 = 5.0;
/// Above this damping a small gain says more about the damping than about the minimum, and is given this much grace.
const FELT_DAMPING: f64 = 1e-9;
const DAMPED_GRACE: f64 = 1e-2;
/// A failed step that promised only this part of the least gain is not worth retrying with more damping.
const FUTILE_PROMISE: f64 = 1e-3;
/// A step that gains less than this part of its promise has met curvature, and is corrected for it.
const KEPT_PROMISE: f64 = 0.5;

/// Lowers the cost from `positions`.
/// `matrix` comes from [`Residuals::normal_matrix`], and is left holding the last factorisation.
pub fn descend(
    problem: &dyn Residuals,
    matrix: &mut NormalMatrix,
    positions: &mut [Point],
    effort: Effort,
    control: &Control,
) -> Stop {
    descend_watched(problem, matrix, positions, (effort, control), &mut |_| {})
}

/// [`descend`], with each accepted step shown to `watch`.
pub fn descend_watched(
    problem: &dyn Residuals,
    matrix: &mut NormalMatrix,
    positions: &mut [Point],
    (effort, control): (Effort, &Control),
    watch: &mut dyn FnMut(&[Point]),
) -> Stop {
    // Ordering the matrix took about as long as factoring it does.
    control.spend(matrix.work());
    let mut damping = effort.damping;
    let mut trial = positions.to_vec();
    for _ in 0..effort.iterations {
        let (cost, slope) = problem.cost_and_slope(positions);
        if problem.assemble(positions, matrix).is_none() {
            return Stop::OutOfMemory;
        }
        let scale = matrix.mean_diagonal().max(f64::MIN_POSITIVE);
        let (lowered, damped) = loop {
            control.spend(matrix.work());
            if matrix.factor(damping * scale) && !(problem.is_second_order() && matrix.negative_pivots() > 0) {
                let step = matrix.solve(&slope);
                (0..step.len()).for_each(|v| trial[v] = positions[v] - step[v]);
                let mut lowered = problem.cost(&trial);
                let promised: f64 = step.iter().zip(&slope).map(|(s, g)| s.dot(g)).sum();
                if cost - lowered < KEPT_PROMISE * promised && cost > effort.good_enough {
                    lowered = geodesic_acceleration(problem, matrix, positions, &mut trial, lowered);
                }
                if lowered < cost {
                    break (lowered, damping > FELT_DAMPING);
                }
                if cost <= effort.good_enough {
                    return Stop::Converged;
                }

                if promised.abs() <= FUTILE_PROMISE * effort.least_gain * cost {
                    return Stop::Stalled;
                }
            }
            damping *= if damping < LIGHT_DAMPING { LARGE_RISE } else { RISE };
            if damping > MOST_DAMPING {
                return Stop::Stalled;
            }
        };
        positions.copy_from_slice(&trial);
        watch(positions);
        if control.should_stop() {
            return Stop::Interrupted;
        }
        if lowered <= effort.good_enough {
            return Stop::Converged;
        }
        if cost - lowered < effort.least_gain * cost * if damped { DAMPED_GRACE } else { 1.0 } {
            return Stop::Stalled;
        }
        damping = (damping / FALL).max(LEAST_DAMPING);
    }
    Stop::IterationLimit
}

/// Corrects a `trial` step for the residuals' curvature, if that lowers its `cost`, and gives the cost it then has.
/// A sheet's bending motions are narrow curved valleys, along which straight steps crawl.
fn geodesic_acceleration(
    problem: &dyn Residuals,
    matrix: &NormalMatrix,
    from: &[Point],
    trial: &mut [Point],
    cost: f64,
) -> f64 {
    let mut reached = problem.values(trial).into_iter();
    let mut pull = vec![Point::zeros(); from.len()];
    problem.rows(from, &mut |value, gradient| {
        let linear: f64 = gradient.iter().map(|(v, part)| part.dot(&(trial[*v] - from[*v]))).sum();
        let surplus = reached.next().unwrap_or_default() - value - linear;
        gradient.iter().for_each(|(v, part)| pull[*v] += part * surplus);
    });
    let mut bent = trial.to_vec();
    bent.iter_mut().zip(matrix.solve(&pull)).for_each(|(point, correction)| *point -= correction);
    let bent_cost = problem.cost(&bent);
    if bent_cost < cost {
        trial.copy_from_slice(&bent);
    }
    bent_cost.min(cost)
}

/// [`descend`], with a matrix of its own.
pub fn minimise(problem: &dyn Residuals, positions: &mut [Point], effort: Effort, control: &Control) -> Stop {
    if problem.free() == 0 {
        return if problem.cost(positions) <= effort.good_enough { Stop::Converged } else { Stop::Stalled };
    }
    match problem.normal_matrix(positions) {
        Some(mut matrix) => descend(problem, &mut matrix, positions, effort, control),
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
        Contact.assemble(&touching, &mut matrix).unwrap();
        assert!(matrix.factor(1e-300));
        // The inverse of [[2, -1], [-1, 2]] has the column (2, 1) / 3.
        let column = matrix.solve(&[Point::x(), Point::zeros()]);
        assert!((column[0].x - 2.0 / 3.0).abs() < 1e-15 && (column[1].x - 1.0 / 3.0).abs() < 1e-15);
    }
}
