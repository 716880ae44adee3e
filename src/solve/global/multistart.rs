//! Multistart: damped Newton from many random starts, keeping each distinct embedding. It proves nothing about the rest.
//!
//! The local method is the Levenberg-Marquardt of the GSL manual's "Nonlinear Least-Squares Fitting". The search ends
//! when new shapes have stopped coming.

use super::distinct::Distinct;
use super::starts::{jittered, spread_out};
use crate::energy::{Patch, Stretch};
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point};
use crate::model::{Embedding, FIT_ALLOWANCE};
use crate::numerics::minimise::SolverSettings;
use crate::solve::attempt::{Attempt, Reception, Sink};
use crate::solve::march::order::Plan;
use crate::solve::measured::fitting::within_tolerance;
use crate::solve::outcome::Solution;
use crate::solve::remark::Remark;
use crate::{Control, work};
use rayon::prelude::*;

/// The starts to try beyond those that have brought a new shape.
pub const PATIENCE: u64 = 1500;
/// Rare shapes come ever more slowly, so it also goes on this many times as long as the last one took to come.
const PERSISTENCE: u64 = 3;
/// Starts that run side by side. It does not follow the number of cores, so that shapes come in one order everywhere.
const ROUND: u64 = 16;
/// A start that is still crawling is given up early: another is cheaper.
const SETTINGS: SolverSettings = SolverSettings { iterations: 150, tolerance: 1e-4, ..SolverSettings::DESCENT };
/// The gentlest scatter, in mean lengths. The others are one mean length, and the framework's whole size.
const GENTLE: f64 = 0.3;
/// A fit of exact lengths must get this far inside the allowed error, which a near miss cannot.
const MARGIN: f64 = 1e-3;
/// When one shape is wanted this is the last resort, and a failure waits for all of it.
const BUDGET_FOR_ONE: u64 = 2 * work::BILLION;

/// The first embedding reached.
pub fn first(plan: &Plan, control: &Control) -> Attempt {
    let mut found = None;
    multistart(plan, PATIENCE, &control.budgeted(BUDGET_FOR_ONE), &mut |shape| {
        found = Some(shape);
        false
    });
    let solution = |shape| Solution::judged(plan.given(), shape, vec![Remark::Minimised]);
    found.map(solution).map_or(Attempt::Nothing(None), Attempt::Final)
}

/// Gives `sink` each distinct embedding reached, until it returns false or `patience` runs out.
pub fn multistart(plan: &Plan, patience: u64, control: &Control, sink: Sink) {
    let seen = Distinct::new(plan.given());
    let mut seen = if held(plan).is_empty() { seen } else { seen.in_one_frame() };
    scatter(plan, patience, control, &mut |shape| {
        if seen.contains(&shape) {
            return Reception::Known;
        }
        seen.extend([shape.clone()]);
        if sink(shape) { Reception::New } else { Reception::Enough }
    });
}

/// The triangle that takes the place of pins.
fn held(plan: &Plan) -> &[(usize, Point)] {
    if plan.given().pin_map().is_empty() { plan.anchors() } else { &[] }
}

/// Gives `receive` every embedding reached, for as long as new ones keep coming.
pub fn scatter(plan: &Plan, patience: u64, control: &Control, receive: &mut dyn FnMut(Vec<Point>) -> Reception) {
    let framework = plan.given();
    let held = held(plan);
    let is_free = |vertex: usize| !framework.is_pinned(vertex) && held.iter().all(|anchor| anchor.0 != vertex);
    let patch = Patch::new(framework, (0..framework.vertex_count()).filter(|&v| is_free(v)).collect(), |_| true);
    let centre = spread_out(framework, 3);
    let reaches = [GENTLE * framework.mean_length(), framework.mean_length(), geometry::size(&centre)];
    let allowed = framework.tolerance().max(MARGIN * framework.allowed_error());
    let attempt = |(seed, control): (u64, Control)| {
        let mut shape = jittered(framework, &centre, reaches[seed as usize % reaches.len()], seed);
        if !held.is_empty() {
            let (from, to): (Vec<_>, Vec<_>) = held.iter().map(|&(v, position)| (shape[v], position)).unzip();
            shape = Motion::fitting(&from, &to, Mirror::Forbidden).carry(&shape);
            held.iter().for_each(|&(vertex, position)| shape[vertex] = position);
        }
        Stretch::new(&patch).fit(&mut shape, SETTINGS, &control);
        let error = framework.max_length_error(&shape);
        if error > allowed && error <= FIT_ALLOWANCE * framework.tolerance() {
            let fitted = within_tolerance(framework, Embedding::new(framework, shape), &control);
            shape = plan.onto_held_triangle(fitted.positions().to_vec());
        }
        (framework.max_length_error(&shape) <= allowed && framework.meets_conditions(&shape)).then_some(shape)
    };
    let mut tried = 0;
    let mut last_new = 0;
    while tried < PERSISTENCE * last_new + patience && !control.should_stop() {
        let seeds: Vec<_> = (tried..tried + ROUND).map(|seed| (seed, control.share(ROUND))).collect();
        let round: Vec<Vec<Point>> = seeds.into_par_iter().filter_map(attempt).collect();
        tried += ROUND;
        for shape in round {
            match receive(shape) {
                Reception::New => last_new = tried,
                Reception::Known => {}
                Reception::Enough => return,
            }
        }
    }
}
