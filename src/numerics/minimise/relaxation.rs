//! Letting a structure come to rest in a minimum of any potential, and checking that it is one.
//!
//! Gauss-Newton steps go most of the way, and Newton's finish. A descent can stop on a saddle, most of all a symmetric
//! one. The Hessian tells: if it has an unstable mode, the shape is pushed along that and relaxed again.

use super::{SolverSettings, Stop, Watch, newton, trust_region};
use crate::Control;
use crate::geometry::points::plus;
use crate::geometry::{self, Point};
use crate::numerics::hessian::{Hessian, LEAST_SHIFT};
use crate::numerics::potential::{Potential, step_towards};
use crate::numerics::sparse::BlockMatrix;

/// A truss's last digits cost only a step or two.
const TRUSS_APPROACH: SolverSettings =
    SolverSettings { iterations: 30, damping: 1e-4, tolerance: 0.05, target_cost: 0.0 };
const TRUSS_FINISH: SolverSettings =
    SolverSettings { iterations: 60, damping: 1e-10, tolerance: 1e-10, target_cost: 0.0 };
/// A plate's damping must be less than its stiffness in bending. It may have a long way to slide once it is let go.
const PLATE_APPROACH: SolverSettings =
    SolverSettings { iterations: 30, damping: 1e-10, tolerance: 1e-2, target_cost: 0.0 };
const PLATE_FINISH: SolverSettings =
    SolverSettings { iterations: 300, damping: LEAST_SHIFT, tolerance: 1e-4, target_cost: 0.0 };
/// A fine grid's state was chosen on a coarse one. It stops at a gain well below what one grid differs from the next by,
/// and goes on only if it cannot be shown to be stable there.
const FINE_PLATE_FINISH: SolverSettings = SolverSettings { tolerance: 1e-3, ..PLATE_FINISH };
/// The share of the geometric stiffness that a plate must bear. Waves on a round sheet can turn at almost no cost, and with
/// all of it the grid alone would decide whether that counts as an unstable mode.
const PLATE_SHARE: f64 = 0.9;
/// So slight a mode may yet be a real one. Up to this many points, where states are chosen, it is tried.
const LARGEST_PROBED: usize = 1000;
/// Over the shape's size: how far it is pushed off a saddle, and how many saddles it may meet.
const PUSH: f64 = 0.02;
const MOST_SADDLES: usize = 4;
/// A push must lower the potential by this part, or the shape has only come back.
const LEAST_FALL: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    /// The forces balance, and no small move lowers the energy.
    Minimum,
    /// The forces nearly balance, but it could not be shown to be stable.
    Unchecked,
    Stopped(Stop),
}

/// Gives the points and directions to hold at some positions, so that no rigid motion is left.
pub type Gauge<'a> = &'a dyn Fn(&[Point]) -> Vec<(usize, Point)>;

#[derive(Clone, Copy)]
pub struct Relaxation<'a> {
    pub potential: &'a dyn Potential,
    /// Whether some modes are softer than the rest by many orders, as a plate's bending is. That takes a trust region.
    pub is_plate: bool,
    pub gauge: Gauge<'a>,
    /// Whether positions are known to be a minimum with no test, as those with no strain and no load are.
    pub is_ground_state: &'a dyn Fn(&[Point]) -> bool,
    /// See [`SolverSettings::target_cost`].
    pub target_cost: f64,
    pub control: &'a Control,
}

impl Relaxation<'_> {
    /// Goes most of the way down.
    pub fn approach(&self, matrix: &mut BlockMatrix, positions: &mut [Point], watch: Watch) -> Stop {
        let settings = if self.is_plate { PLATE_APPROACH } else { TRUSS_APPROACH };
        self.descend(Hessian::gauss_newton(self.potential), matrix, positions, settings, watch)
    }

    /// Goes down by the minimiser that suits the potential.
    pub fn descend(
        &self,
        hessian: Hessian,
        matrix: &mut BlockMatrix,
        positions: &mut [Point],
        settings: SolverSettings,
        watch: Watch,
    ) -> Stop {
        let minimiser = if self.is_plate { trust_region::descend } else { newton::descend };
        let settings = SolverSettings { target_cost: self.target_cost, ..settings };
        minimiser(hessian, matrix, positions, settings, self.control, watch)
    }

    /// Goes down to where the forces balance.
    fn balance(&self, matrix: &mut BlockMatrix, positions: &mut [Point], is_rough: bool, watch: Watch) -> Stop {
        let settings = match (self.is_plate, is_rough) {
            (true, true) => FINE_PLATE_FINISH,
            (true, false) => PLATE_FINISH,
            (false, _) => TRUSS_FINISH,
        };
        let gauge = (self.gauge)(positions);
        self.descend(Hessian { gauge: &gauge, ..Hessian::exact(self.potential) }, matrix, positions, settings, watch)
    }

    /// Goes down to a minimum, from a start that is near one or near a saddle.
    pub fn rest(&self, matrix: &mut BlockMatrix, positions: &mut [Point], watch: Watch) -> Rest {
        let is_fine_plate = self.is_plate && positions.len() > LARGEST_PROBED;
        let mut is_rough = is_fine_plate;
        let mut stop = self.balance(matrix, positions, is_rough, watch);
        for _ in 0..MOST_SADDLES {
            if (self.is_ground_state)(positions) {
                return Rest::Minimum;
            }
            match stop {
                Stop::Converged => return Rest::Minimum,
                Stop::Stalled => {}
                _ => return Rest::Stopped(stop),
            }

            // Test the Hessian.
            let gauge = (self.gauge)(positions);
            let stresses = self.is_plate.then(|| trust_region::balanced_stresses(self.potential, matrix, positions));
            let share = if is_fine_plate { PLATE_SHARE } else { 1.0 };
            let hessian = Hessian { potential: self.potential, gauge: &gauge, share, stresses: stresses.as_deref() };
            if hessian.index(positions, matrix, self.control) == Some(0) {
                return Rest::Minimum;
            }
            if std::mem::take(&mut is_rough) {
                stop = self.balance(matrix, positions, false, watch);
                continue;
            }

            // Push the shape off the saddle.
            let is_slight = self.is_plate
                && Hessian { share: PLATE_SHARE, ..hessian }.index(positions, matrix, self.control) == Some(0);
            let Some(mode) = hessian.unstable_mode(positions, matrix, self.control) else { break };
            let pushed = plus(positions, PUSH * geometry::size(positions), &mode);
            let mut pushed = step_towards(self.potential, positions, pushed);
            stop = self.balance(matrix, &mut pushed, false, watch);
            let value = self.potential.value(positions);
            if self.potential.value(&pushed) >= value - LEAST_FALL * value.abs() {
                return if is_slight { Rest::Minimum } else { Rest::Unchecked };
            }
            positions.copy_from_slice(&pushed);
        }
        Rest::Unchecked
    }
}
