//! Letting a whole mesh settle onto its lengths again and again, with one ordered matrix.

use crate::energy::{Patch, Stretch};
use crate::geometry::Point;
use crate::model::Framework;
use crate::numerics::levelled::Levelled;
use crate::numerics::minimise::{SolverSettings, Stop};
use crate::numerics::residuals::Residuals;
use crate::numerics::sparse::BlockMatrix;
use crate::solve::global::journal::{Journal, Stage};

/// A descent that slows to this is at a strained state: one that is bound for an embedding gains far more a step.
pub const AFTER_A_FLIP: SolverSettings =
    SolverSettings { iterations: 80, damping: 1e-4, tolerance: 0.02, target_cost: 0.0 };
/// The first round of a fit, for a shape that is far from its lengths or very near. Each is twice as long as the last.
pub const FIRST_ROUND: SolverSettings =
    SolverSettings { iterations: 8, damping: 1e-7, tolerance: 1e-2, target_cost: 0.0 };
pub const FINE_ROUND: SolverSettings =
    SolverSettings { iterations: 32, damping: 1e-14, tolerance: 1e-3, target_cost: 0.0 };
/// A round must lower the energy so many times to be followed by another. On a huge mesh it must be about to converge.
const ROUND_GAIN: f64 = 2.0;
const ROUND_GAIN_IF_HUGE: f64 = 1e4;
const HUGE: usize = 20_000;
/// A few steps take off most of the peak. The knee is this part of it.
const LEVELLING: SolverSettings = SolverSettings { iterations: 6, damping: 1e-6, tolerance: 0.05, target_cost: 0.0 };
const KNEE: f64 = 0.1;

pub struct Settler<'a> {
    pub patch: Patch<'a>,
    matrix: BlockMatrix,
}

impl<'a> Settler<'a> {
    /// `None` if nothing is free to move, or without memory.
    pub fn new(framework: &'a Framework, shape: &[Point]) -> Option<Self> {
        let patch = Some(Patch::unpinned(framework)).filter(|patch| patch.free() > 0)?;
        let matrix = Stretch::strain(&patch).normal_matrix(&patch.gather(shape))?;
        Some(Self { patch, matrix })
    }

    /// The [work](crate::work) of one step.
    pub fn work(&self) -> u64 {
        self.matrix.work()
    }

    /// The sum of squared strains.
    pub fn energy(&self, shape: &[Point]) -> f64 {
        Stretch::strain(&self.patch).cost(&self.patch.gather(shape))
    }

    pub fn settle(&mut self, shape: &mut [Point], settings: SolverSettings, journal: &mut Journal) -> Stop {
        journal.descend(Stage::Fitting, (&self.patch, &Stretch::strain(&self.patch)), &mut self.matrix, shape, settings)
    }

    /// Settles for as long as that pays. Near a local minimum a large mesh would otherwise crawl for minutes.
    pub fn fit_in_rounds(&mut self, shape: &mut [Point], mut settings: SolverSettings, journal: &mut Journal) -> Stop {
        let gain = if shape.len() > HUGE { ROUND_GAIN_IF_HUGE } else { ROUND_GAIN };
        while !journal.control.should_stop() {
            let before = self.energy(shape);
            match self.settle(shape, settings, journal) {
                Stop::IterationLimit if gain * self.energy(shape) < before => settings.iterations *= 2,
                Stop::IterationLimit => return Stop::Stalled,
                stop => return stop,
            }
        }
        Stop::Interrupted
    }

    /// Spreads the strain that is left, so that the largest is smaller.
    pub fn level(&mut self, shape: &mut [Point], journal: &mut Journal) {
        let knee = KNEE * self.patch.framework().max_length_error(shape);
        let levelled = Levelled { energy: &Stretch::strain(&self.patch), knee };
        journal.descend(Stage::Fitting, (&self.patch, &levelled), &mut self.matrix, shape, LEVELLING);
    }
}
