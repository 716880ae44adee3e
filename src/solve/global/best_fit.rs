//! The least-squares shape of some lengths: Levenberg-Marquardt from a few good starts, keeping the best.
//!
//! It is the minimisation that Kim and Santangelo (arXiv:2505.07696) compare with, given better starts than a flat one.

use super::journal::{Journal, Stage};
use super::starts::{flat_start, jittered, spread_out};
use super::thinning;
use crate::Control;
use crate::energy::{Patch, Stretch};
use crate::geometry::Point;
use crate::model::Framework;
use crate::numerics::minimise::Stop;
use crate::numerics::residuals::Residuals;
use crate::solve::attempt::Attempt;
use crate::solve::march::beam::Beam;
use crate::solve::march::objective::Objective;
use crate::solve::march::order::Plan;
use crate::solve::march::search::{Allowance, Search};
use std::sync::Arc;

/// Up to this many vertices a descent takes milliseconds, so many starts can be afforded.
const SMALL: usize = 300;
const SCATTERED_STARTS: u64 = 12;
/// The first scattered start is only nudged, by this many mean lengths. The others are shaken by a whole one.
const NUDGE: f64 = 0.05;
/// Thinning takes some ten descents, which beyond this many vertices is too long to wait for a start.
const LARGEST_THINNED: usize = 20_000;
/// In mean lengths: so thin that bending no longer holds the lengths back.
const THINNEST: f64 = 1e-5;
/// Tolerances to march under, from round-off to a blunder. They are closest where typed lengths fall.
const TOLERANCES: [f64; 9] = [1e-9, 1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2];
/// The tightest that lets a march through may have let the wrong one through, so the next is tried too.
const TOLERANT_MARCHES: usize = 2;
/// Each of those is only a start, and gets less than a search for the answer does.
const TOLERANT: Allowance = Allowance { passes: 300, steps: 20_000 };
/// The beam that prunes nothing: its steps, its range of widths, and how many of its shapes are looked at.
const UNPRUNED_STEPS: usize = 200_000;
const UNPRUNED_WIDTHS: [usize; 2] = [4, 256];
const UNPRUNED_KEPT: usize = 4;
/// There a misfit of a thousandth costs as much as a fold of one radian.
const MISFIT_COST: f64 = 1e6;

pub fn is_small(framework: &Framework) -> bool {
    framework.vertex_count() <= SMALL
}

/// The best fit reached. It may be only a local minimum.
pub fn descend(plan: &Plan, control: &Control) -> Attempt {
    let framework = plan.given();
    let patch = Patch::unpinned(framework);
    let mut best: Option<(f64, Vec<Point>, Stop, Journal)> = None;
    // True once there is no use in another start.
    let mut descend_from = |mut shape: Vec<Point>, thicknesses: &[f64]| {
        let mut journal = Journal::new(framework, control);
        journal.note(Stage::Start, || shape.clone());
        if !thicknesses.is_empty() {
            thinning::relax(&mut journal, &mut shape, thicknesses);
        }
        let stop = journal.fit(&mut shape);
        let cost = Stretch::strain(&patch).cost(&patch.gather(&shape));
        let fits = framework.admits(&shape);
        if best.as_ref().is_none_or(|best| cost < best.0 || fits) {
            best = Some((cost, shape, stop, journal));
        }
        fits || control.should_stop()
    };
    let mut marched = plan.is_complete().then(|| marched_starts(plan, control)).into_iter().flatten().peekable();
    let has_marched = marched.peek().is_some();
    if !marched.any(|shape| descend_from(shape, &[])) && (is_small(framework) || !has_marched) {
        let (smooth, thicknesses) = smooth_start(framework);
        if !descend_from(smooth, &thicknesses) {
            scattered_starts(framework).any(|shape| descend_from(shape, &[]));
        }
    }
    best.map_or(Attempt::Nothing(None), |(_, shape, stop, journal)| Attempt::minimised(journal, shape, stop))
}

fn scattered_starts(framework: &Framework) -> impl Iterator<Item = Vec<Point>> + '_ {
    (0..if is_small(framework) { SCATTERED_STARTS } else { 1 }).map(|seed| {
        let reach = framework.mean_length() * if seed == 0 { NUDGE } else { 1.0 };
        jittered(framework, &spread_out(framework, 3), reach, seed)
    })
}

/// A sheet that is first stiff and then ever thinner passes by the crumpled minima near the flat start.
fn smooth_start(framework: &Framework) -> (Vec<Point>, Vec<f64>) {
    let shape = if framework.is_closed() { spread_out(framework, 3) } else { flat_start(framework) };
    let is_thinned = !framework.hinges().is_empty() && framework.vertex_count() <= LARGEST_THINNED;
    (shape, if is_thinned { thinning::thinning(framework, THINNEST * framework.mean_length()) } else { Vec::new() })
}

/// Marches that forgive: first under the tightest tolerances that let one through, then with no pruning at all.
fn marched_starts<'a>(plan: &'a Plan, control: &'a Control) -> impl Iterator<Item = Vec<Point>> + 'a {
    let helps = move |&tolerance: &f64| tolerance > plan.given().tolerance() && plan.checks() > 0;
    let tolerant = TOLERANCES.into_iter().filter(helps).filter_map(|tolerance| march_under(plan, tolerance, control));
    tolerant.take(TOLERANT_MARCHES).chain(std::iter::once_with(|| march_unpruned(plan, control)).flatten())
}

fn march_under(plan: &Plan, tolerance: f64, control: &Control) -> Option<Vec<Point>> {
    let loosened = plan.given().edited(|parts| parts.tolerance = tolerance).ok()?;
    let plan = &Some(Plan::new(&Arc::new(loosened))).filter(Plan::is_complete)?;
    let (shape, _) = Search { plan, forced: &[], control }.walk(&Objective::bending(plan), TOLERANT).ok()?;
    Some(shape)
}

fn march_unpruned(plan: &Plan, control: &Control) -> Option<Vec<Point>> {
    let bending = Objective::bending(plan);
    let width = (UNPRUNED_STEPS / plan.len().max(1)).clamp(UNPRUNED_WIDTHS[0], UNPRUNED_WIDTHS[1]);
    let beam = Beam { slack: f64::INFINITY, misfit_cost: MISFIT_COST, ..Beam::new(plan, &bending, width) };
    beam.run(plan.start(), 0, UNPRUNED_KEPT, control).shapes.into_iter().find_map(|shape| plan.onto_pins(&shape))
}
