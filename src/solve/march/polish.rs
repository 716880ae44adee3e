//! Keeping a march's error from compounding: a sparse Gauss-Newton fit of its latest vertices, in a window that widens
//! until the vertices held around it no longer strain it.

use super::stabilised::March;
use super::step::Step;
use crate::energy::{Patch, Stretch};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::Residuals;
use crate::numerics::tolerances::AGREEMENT;
use std::collections::HashSet;

/// The fewest and the most steps that a polish starts from.
const SHORTEST_BACKLOG: usize = 48;
const LONGEST_BACKLOG: usize = 20_000;
/// Up to this many steps, the last polish covers the whole mesh.
const POLISHED_WHOLE: usize = 3000;
/// The rings of neighbours added to the window at each try.
const WIDENINGS: [usize; 5] = [1, 4, 12, 48, 400];
/// A polish is clean when it leaves at most this many times round-off, or this many times what the last one left.
const CLEAN_ROUND_OFF: f64 = 4.0;
const CLEAN_FLOOR: f64 = 1.5;
/// Widening is futile when it keeps this much of the strain, once the window fits or has this many vertices.
const FUTILE: f64 = 0.7;
const LARGE_WINDOW: usize = 2000;
/// A cost of this many times that of round-off is good enough: five units in the last place on each edge.
const NEAR_ROUND_OFF: f64 = 25.0;
/// In mean lengths. From a start this near, one Gauss-Newton step lands on the minimum.
const NEARLY_EXACT: f64 = 1e-9;
/// What a polished edge may be off by. If exact: this many times round-off, or this many mean lengths.
const EXACT_ROUND_OFF: f64 = 1e3;
const EXACT_GAP: f64 = 10.0 * AGREEMENT;
/// If measured: this many times its uncertainty, since a fit can leave an edge over what the true shape does.
const MEASURED_GAP: f64 = 2.0;
/// A polish counts towards a walk's allowance as this many steps for each vertex.
const STEPS_PER_VERTEX: u64 = 4;

impl March<'_> {
    /// Refits what has been placed since the last polish. False if it cannot be made to fit.
    pub(super) fn polish_latest(&mut self) -> bool {
        let backlog = (self.depth() - self.polished).clamp(SHORTEST_BACKLOG, LONGEST_BACKLOG);
        self.polish(self.depth().saturating_sub(backlog))
    }

    /// Refits the steps from `from` on, and some rings around them.
    fn polish(&mut self, from: usize) -> bool {
        let plan = self.plan;
        let depth = self.depth();
        let floor = self.floor;
        let mut window = plan.order()[from..depth].to_vec();
        let mut inside: HashSet<usize> = window.iter().copied().collect();
        let mut grown = 0;
        let mut last_strain = f64::INFINITY;
        let mut fits = false;
        for rings in WIDENINGS {
            for _ in 0..rings {
                for index in std::mem::replace(&mut grown, window.len())..window.len() {
                    let around = plan.framework().graph().neighbours(window[index]);
                    window.extend(around.filter(|&v| plan.step_of(v).is_some_and(|s| s < depth) && inside.insert(v)));
                }
            }
            let strain = self.refit(window.clone());
            fits |= strain <= 1.0;
            if self.meter.should_stop() {
                // A polish that was cut short shows nothing about its branch.
                self.lost_precision |= !fits;
                break;
            }
            let is_clean = fits && self.floor <= (CLEAN_ROUND_OFF * self.noise.absolute).max(CLEAN_FLOOR * floor);
            let is_futile = strain > FUTILE * last_strain && (fits || window.len() > LARGE_WINDOW);
            if is_clean
                || is_futile
                || grown == window.len()
                || window.len() == depth
                || (fits && window.len() > LONGEST_BACKLOG)
            {
                break;
            }
            last_strain = strain;
        }
        fits
    }

    /// Fits `window`, and gives how many times its allowance the worst edge is off. Above 1, nothing is kept.
    fn refit(&mut self, window: Vec<usize>) -> f64 {
        let plan = self.plan;
        let depth = self.depth();
        self.steps += STEPS_PER_VERTEX * window.len() as u64;
        let patch = Patch::new(plan.framework(), window, |vertex| plan.is_placed(vertex, depth));
        let stretch = Stretch::new(&patch);
        let mut local = patch.gather(&self.positions);
        let Some(mut matrix) = stretch.normal_matrix(&local) else { return f64::INFINITY };
        let mut settings = stretch.until_round_off(SolverSettings::POLISH, &local);
        settings.target_cost *= NEAR_ROUND_OFF;
        if self.exact && stretch.cost(&local).sqrt() < NEARLY_EXACT * plan.framework().mean_length() {
            settings.iterations = 1;
        }
        levenberg_marquardt::descend(&stretch, &mut matrix, &mut local, settings, &self.meter, &mut |_| {});
        let mut worst = 0.0f64;
        let mut strain = 0.0f64;
        for &([a, b], index) in &patch.bars {
            let edge = patch.edge(index);
            let gap = ((local[a] - local[b]).norm() - edge.length).abs();
            let allowed = match self.exact {
                true => (EXACT_ROUND_OFF * self.noise.absolute).max(EXACT_GAP * plan.framework().mean_length()),
                false => MEASURED_GAP * self.noise.on(edge),
            };
            worst = worst.max(gap);
            strain = strain.max(gap / allowed);
        }
        if strain > 1.0 {
            return strain;
        }
        let before = patch.gather(&self.positions);
        patch.scatter(&local, &mut self.positions);
        if !self.may_merge && patch.vertices[..patch.free()].iter().any(|&vertex| self.changed_side(vertex)) {
            patch.scatter(&before, &mut self.positions);
            return f64::INFINITY;
        }
        self.noise.after_fit(&stretch, &matrix, &local, &mut self.drifts);
        self.floor = if self.exact { worst } else { 0.0 };
        self.polished = depth;
        self.roughest = 0.0;
        strain
    }

    fn changed_side(&self, vertex: usize) -> bool {
        self.plan.step_of(vertex).is_some_and(|step| {
            let (side, had_choice) = self.sides[step];
            let met = || Step::of(&self.plan.spheres(step, |v| self.positions[v]));
            had_choice && met().is_some_and(|step| step.meeting.side_of(&self.positions[vertex]) != side)
        })
    }

    /// A last polish, where further edges give something to fit. A larger mesh keeps the accuracy of its windows.
    pub fn finish(&mut self) {
        let is_rough = self.polished > 0 || self.roughest > self.noise.absolute;
        if self.plan.checks() > 0 && self.depth() <= POLISHED_WHOLE && is_rough {
            self.polish(0);
        }
    }
}
