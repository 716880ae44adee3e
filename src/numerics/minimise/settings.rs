//! What a minimiser is told, and what it reports.

use crate::geometry::Point;

/// Is shown each step that a minimiser takes.
pub type Watch<'a> = &'a mut dyn FnMut(&[Point]);

/// Why a minimiser stopped. Only the first means that every residual vanished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Converged,
    /// No step gains enough, as at a minimum that is not zero.
    Stalled,
    IterationLimit,
    Interrupted,
    OutOfMemory,
}

#[derive(Clone, Copy)]
pub struct SolverSettings {
    pub iterations: usize,
    /// The first damping, relative to the mean diagonal.
    pub damping: f64,
    /// A step that lowers the cost by less than this fraction ends the descent.
    pub tolerance: f64,
    /// The sum of squares, or twice the potential, at which nothing is left to gain.
    pub target_cost: f64,
}

impl SolverSettings {
    /// For a start that is already close.
    pub const POLISH: Self = Self::new(12, 1e-13, 0.2);
    /// For a start that may be anywhere.
    pub const DESCENT: Self = Self::new(400, 1e-3, 1e-7);

    const fn new(iterations: usize, damping: f64, tolerance: f64) -> Self {
        Self { iterations, damping, tolerance, target_cost: 0.0 }
    }

    /// Whether a potential of this `value` has reached the target.
    pub(super) fn is_met_by(&self, value: f64) -> bool {
        2.0 * value.abs() <= self.target_cost
    }
}
