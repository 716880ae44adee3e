//! Forcing choices, and repairing the others so that the shape moves as little as it can.
//!
//! A flip alone nearly always makes later spheres miss. So the tree is searched again with that side forced and the
//! distance from the old shape as the cost: first from the flip on, then from further back.

mod tabu;

use super::objective::Objective;
use super::order::Plan;
use super::search::{Allowance, NotFound, Search};
use super::trace;
use crate::geometry::Point;
use crate::geometry::trilateration::Side;
use crate::{Control, work};

/// A survey tries every vertex, so each gets a short walk and only the narrowest beams.
const BRIEF: Allowance = Allowance { passes: 8, steps: 4000 };
const BRIEF_BEAMS: usize = 2;
/// Most repairs are small, and a beam this narrow makes them within a frame.
const FIRST_WIDTH: usize = 24;

/// The work spent on sparing earlier flips: on one try, on all, and more for a long march. The user is waiting.
const ONE_WISH: u64 = 300 * work::MILLION;
const ALL_WISHES: u64 = 1500 * work::MILLION;
const WISH_PER_STEP: u64 = work::MILLION / 10;

/// How hard a repair tries.
#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    /// Narrow beams only, for surveying every vertex.
    Brief,
    Full,
}

/// An embedding near `shape` in which the `flipped` steps take their other side and the `kept` ones their own.
pub fn flip(
    plan: &Plan,
    shape: &[Point],
    (flipped, kept): (&[usize], &[usize]),
    patience: Patience,
    control: &Control,
) -> Result<Vec<Point>, NotFound> {
    let side = |step: usize| trace::choice(plan, step, shape).0.side;
    let mut forced = vec![None; plan.len()];
    kept.iter().for_each(|&step| forced[step] = Some(side(step)).filter(|&side| side != Side::Level));
    flipped.iter().for_each(|&step| forced[step] = Some(side(step).opposite()));
    let first = flipped.iter().copied().min().unwrap_or(0);
    nearest(&Search { plan, forced: &forced, control }, shape, first, patience)
}

/// A full [`flip`] that also leaves as many of the `wished` steps alone as it can, the first of them above all.
///
/// The choice is greedy and each try has a budget, so a wish that is not met may yet be possible.
pub fn flip_sparing(
    plan: &Plan,
    shape: &[Point],
    (flipped, kept): (&[usize], &[usize]),
    wished: &[usize],
    control: &Control,
) -> Result<Vec<Point>, NotFound> {
    let wishing = control.budgeted(ALL_WISHES + WISH_PER_STEP * plan.len() as u64);
    let attempt = |kept: &[usize]| {
        let control = wishing.budgeted(ONE_WISH + WISH_PER_STEP * plan.len() as u64);
        flip(plan, shape, (flipped, kept), Patience::Full, &control).ok()
    };
    if let Some(found) = (!wished.is_empty()).then(|| attempt(&[kept, wished].concat())).flatten() {
        return Ok(found);
    }
    let mut best = flip(plan, shape, (flipped, kept), Patience::Full, control)?;
    let side = |step: usize, shape: &[Point]| trace::choice(plan, step, shape).0.side;
    let mut granted = kept.to_vec();
    for &step in wished {
        granted.push(step);
        if side(step, &best) == side(step, shape) {
            continue;
        }
        match (!wishing.should_stop()).then(|| attempt(&granted)).flatten() {
            Some(found) => best = found,
            None => _ = granted.pop(),
        }
    }
    Ok(best)
}

/// An embedding near `shape` that obeys the search's forced sides. Steps before `first` change only if they must.
pub fn nearest(search: &Search, shape: &[Point], first: usize, patience: Patience) -> Result<Vec<Point>, NotFound> {
    /// How many steps before the flip a repair may reach, when changing only later ones fails.
    const REACH_BACK: usize = 12;
    let plan = search.plan;
    let [gentle, local] = [true, false].map(|squared| Objective::Near { shape, squared });
    if search.suits_walk() {
        match search.walk(&gentle, if patience == Patience::Full { Allowance::THOROUGH } else { BRIEF }) {
            Ok((shape, _)) => return Ok(shape),
            Err(failure) if failure.proved || patience == Patience::Brief => return Err(failure),
            Err(_) => {}
        }
    }
    let mut start = shape.to_vec();
    plan.anchors().iter().for_each(|&(vertex, position)| start[vertex] = position);
    let mut origins = vec![first, first.saturating_sub(REACH_BACK), 0];
    origins.dedup();
    let bending = std::cell::LazyCell::new(|| Objective::bending(plan));
    for (round, width) in
        search.widths(FIRST_WIDTH).enumerate().take(if patience == Patience::Full { usize::MAX } else { BRIEF_BEAMS })
    {
        if round == BRIEF_BEAMS
            && let Some(shape) = tabu::repair(search, &gentle, &start, first.saturating_sub(REACH_BACK))
        {
            return Ok(shape);
        }
        let attempt = |objective: &Objective, from: usize| search.beam(objective, width, &start, from);
        let found = origins.iter().find_map(|&from| attempt(&gentle, from));
        // Other objectives lead the beam elsewhere, which finds more than widening it does.
        let elsewhere = || attempt(&local, 0).or_else(|| attempt(&bending, 0));
        if let Some(shape) =
            found.or_else(|| (patience == Patience::Full && width > FIRST_WIDTH).then(elsewhere).flatten())
        {
            return Ok(shape);
        }
    }
    match patience {
        Patience::Brief => Err(NotFound::GAVE_UP),
        Patience::Full => search.walk(&gentle, Allowance::LAST_RESORT).map(|found| found.0),
    }
}
