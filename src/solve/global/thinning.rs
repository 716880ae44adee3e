//! Thinning: minimise stretch plus thickness² times bending, for an ever thinner sheet.
//!
//! It is continuation in the thickness of the elastic energy in Kim and Santangelo (arXiv:2505.07696). A thin sheet has
//! many crumpled minima and a thick one few, so each stage hands the next a smooth start.

use super::journal::{Journal, Stage};
use crate::energy::{Bending, Patch, Stretch};
use crate::geometry::Point;
use crate::model::Framework;
use crate::numerics::minimise::{SolverSettings, Stop};
use crate::numerics::residuals::{Residuals, Sum};

/// In mean lengths: a sheet this thick cannot crumple at the scale of its mesh.
const STIFF: f64 = 0.5;
/// Each stage is this many times thinner than the last, so that it starts in the basin that the last one left.
const RATIO: f64 = 3.0;
const MOST_STAGES: usize = 12;

/// Each stage starts near its minimum, so it needs little damping. Only the last one's result is kept.
const LAST_STAGE: SolverSettings = SolverSettings { iterations: 60, damping: 1e-7, tolerance: 1e-4, target_cost: 0.0 };
const EARLY_STAGE: SolverSettings = SolverSettings { tolerance: 2e-3, ..LAST_STAGE };

/// Relaxes `shape` at each of the `thicknesses` in turn.
pub fn relax(journal: &mut Journal, shape: &mut [Point], thicknesses: &[f64]) {
    let framework = journal.framework;
    let control = journal.control;
    framework.place_pins(shape);
    let patch = Patch::unpinned(framework);
    if patch.free() == 0 {
        return;
    }
    let stretch = Stretch::strain(&patch);
    let mut bending = Bending::new(&patch, 0.0);
    let Some(mut matrix) = Sum(&[&stretch, &bending]).normal_matrix(&patch.gather(shape)) else {
        return;
    };

    for (stage, &thickness) in thicknesses.iter().enumerate() {
        bending.thickness = thickness;
        let settings = if stage + 1 == thicknesses.len() { LAST_STAGE } else { EARLY_STAGE };
        let stop =
            journal.descend(Stage::Thinning, (&patch, &Sum(&[&stretch, &bending])), &mut matrix, shape, settings);
        control.report(stage + 1, thicknesses.len());
        if stop == Stop::Interrupted {
            break;
        }
    }
}

/// Thicknesses from a stiff sheet, which cannot crumple, down to the one wanted.
pub fn thinning(framework: &Framework, thickness: f64) -> Vec<f64> {
    let stiff = STIFF * framework.mean_length();
    let mut stages: Vec<f64> =
        std::iter::successors(Some(thickness), |t| Some(t * RATIO).filter(|&t| t < stiff)).take(MOST_STAGES).collect();
    stages.reverse();
    stages
}
