//! What can be said of a tree that is too large to finish.
//!
//! A beam that keeps a random few of its branches, times the factors by which it was thinned, estimates the number of
//! leaves without bias. It is Knuth's estimate of a backtrack tree, with a beam in place of his single path.

use crate::solve::Plan;
use crate::solve::march::beam::Beam;
use crate::solve::march::objective::Objective;
use crate::solve::march::search::{FIRST_WIDTH, Search};
use crate::{Control, work};
use rayon::prelude::*;

/// One probe can be far off. A few together are still quick beside the count that they follow.
const PROBES: u64 = 6;
/// The steps of one probe, and the range of widths that they are spent on.
const STEPS: usize = 300_000;
const WIDTHS: [usize; 2] = [8, 2048];
/// For each probe. Only a mesh too long for even the narrowest beam reaches it.
const BUDGET: u64 = 400 * work::MILLION;

/// How many distinct embeddings a beam sights, and log₁₀ of the count that randomly thinned beams suggest.
pub fn probe(plan: &Plan) -> (u64, Option<f64>) {
    // This runs on after a cancel: the user is owed what can be had.
    let control = || Control::default().budgeted(BUDGET);
    let width = (STEPS / plan.len().max(1)).clamp(WIDTHS[0], WIDTHS[1]);
    let bending = Objective::bending(plan);
    if plan.checks() > 0 {
        // A beam's checks are loose, so its survivors are not all embeddings, and estimate nothing.
        let search = Search { plan, forced: &[], control: &control() };
        return (search.beam(&bending, width.min(FIRST_WIDTH), &plan.start(), 0).is_some().into(), None);
    }
    let sighted = Beam::new(plan, &bending, width).run(plan.start(), 0, 0, &control()).survivors;
    let log_estimate = |seed: u64| {
        let beam = Beam { lottery: Some(seed), ..Beam::new(plan, &Objective::Any, width) };
        let harvest = beam.run(plan.start(), 0, 0, &control());
        harvest.thinning + (harvest.survivors as f64).log10()
    };
    let logs: Vec<f64> = (0..PROBES).into_par_iter().map(log_estimate).collect();
    let top = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let mean = logs.iter().map(|log| 10f64.powf(log - top)).sum::<f64>() / PROBES as f64;
    (sighted as u64, top.is_finite().then(|| top + mean.log10()))
}
