//! A repair that learns from its dead ends: a tabu search around a narrow beam.
//!
//! A beam fills with marches that differ only in late, tiny flips. If the choice that they share dooms a later row, they all
//! die there, and widening it costs exponentially. So after each dead end, a vertex that the dead step leans on is barred from
//! the place that it took, and the narrow beam goes again. It proves nothing.

use crate::geometry::Point;
use crate::solve::Plan;
use crate::solve::march::beam::Beam;
use crate::solve::march::objective::Objective;
use crate::solve::march::search::Search;
use crate::work;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// Many narrow beams find more than a few wide ones.
const WIDTH: usize = 8;
/// After so many bars they are all lifted, since one may have been the only way.
const MOST_BARS: usize = 40;
/// The hardest flips of the paper's ruffles take about a third of it.
const BUDGET: u64 = 60 * work::MILLION;

/// A step that this one leans on, from `from` on: one of its references, or with even odds one of that one's, and so on.
fn blamed(plan: &Plan, dead: usize, from: usize, random: &mut rand_pcg::Pcg64) -> Option<usize> {
    let mut blamed = None;
    while blamed.is_none() || random.random() {
        let references = plan.references(blamed.unwrap_or(dead)).iter();
        let open: Vec<usize> =
            references.filter_map(|link| plan.step_of(link.vertex())).filter(|&step| step >= from).collect();
        let Some(&step) = open.choose(random) else { break };
        blamed = Some(step);
    }
    blamed
}

/// Steps before `from` stay as they are in `start`.
pub fn repair(search: &Search, objective: &Objective, start: &[Point], from: usize) -> Option<Vec<Point>> {
    let plan = search.plan;
    let control = search.control.budgeted(BUDGET);
    let mut random = rand_pcg::Pcg64::seed_from_u64(0);
    let mut barred = vec![Vec::new(); plan.len()];
    let mut bars = 0;
    while !control.should_stop() {
        control.spend(work::COMPARED_VERTEX * start.len() as u64);
        let beam = Beam { forced: search.forced, barred: &barred, ..Beam::new(plan, objective, WIDTH) };
        let mut harvest = beam.run(start.to_vec(), from, 1, &control);
        let Some((dead, shape)) = harvest.dead_end else { return search.verified(harvest.shapes.pop()?) };
        match blamed(plan, dead, from, &mut random).filter(|_| bars < MOST_BARS) {
            Some(step) => {
                barred[step].push(shape[plan.vertex(step)]);
                bars += 1;
            }
            None if bars == 0 => return None,
            None => (barred, bars) = (vec![Vec::new(); plan.len()], 0),
        }
    }
    None
}
