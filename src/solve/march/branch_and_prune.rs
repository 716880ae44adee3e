//! Branch and prune: a depth-first walk of the tree of choices, which cuts a branch where a length does not fit or a
//! condition is broken. Its memory follows the depth alone, and with a ceiling on the cost it is branch and bound.
//!
//! See Mucherino, Liberti and Lavor, "MD-jeep: an Implementation of a Branch & Prune Algorithm for Distance Geometry
//! Problems".

use super::objective::Objective;
use super::stabilised::{Candidate, DeadEnd, March};
use crate::Control;
use crate::geometry::boxes::IndexEntry;
use crate::geometry::trilateration::Side;
use crate::model::Framework;
use crate::numerics::tolerances::is_clearly_less;
use crate::solve::completeness::Completeness;
use crate::solve::conditions::pruner::Pruner;

/// Steps between looks at the control, which may read the clock.
const LOOK_EVERY: u64 = 512;
/// In a march this long, the depth reached is a fair measure of progress.
pub const LONG_MARCH: usize = 5000;
/// Misfits that differ by this part of what noise would explain are a better guide than the objective.
const TELLING_MISFIT: f64 = 0.2;

/// For each step, the side it must take, if any. Steps past the end are free.
pub type Forced = [Option<Side>];

pub fn allows(forced: &Forced, step: usize, side: Side) -> bool {
    forced.get(step).copied().flatten().is_none_or(|wanted| wanted == side)
}

/// Where a march stopped, and why.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stuck {
    pub step: usize,
    pub why: DeadEnd,
}

/// What keeps a walk's result from being a proof, though it may have followed every branch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Doubts {
    /// Some branch was decided by a tolerance.
    pub touching: bool,
    /// Some branch was dropped that all but fits.
    pub near_miss: bool,
    /// Some branch met collinear references, about which a vertex can swing.
    pub met_circle: bool,
}

impl Doubts {
    /// How far a walk that finished can be trusted.
    pub fn completeness(self, framework: &Framework) -> Completeness {
        let is_clear = !self.touching && !self.near_miss && framework.is_exact();
        if is_clear { Completeness::Exhaustive } else { Completeness::Numerical }
    }
}

impl std::ops::BitOrAssign for Doubts {
    fn bitor_assign(&mut self, more: Self) {
        self.touching |= more.touching;
        self.near_miss |= more.near_miss;
        self.met_circle |= more.met_circle;
    }
}

pub struct BranchAndPrune<'a> {
    pub march: March<'a>,
    pub forced: &'a Forced,
    /// The depth at which a branch counts as a leaf.
    pub goal: usize,
    /// The steps after which the walk gives up.
    pub budget: u64,
    /// Branches that cost this much are cut.
    pub ceiling: f64,
    pub deepest: Option<Stuck>,
    /// Set when a branch met collinear references and a whole circle of places, which a walk cannot follow.
    pub met_circle: bool,
    objective: &'a Objective<'a>,
    control: &'a Control,
    pruner: Option<Pruner>,
    /// The pruner's, for the branch that the march is on.
    index: Vec<IndexEntry>,
    /// Untried sides, each with its depth and the cost before it.
    pending: Vec<(usize, Side, f64)>,
    cost: f64,
    started: bool,
    gave_up: bool,
    next_look: u64,
}

impl<'a> BranchAndPrune<'a> {
    pub fn new(mut march: March<'a>, objective: &'a Objective<'a>, control: &'a Control) -> Self {
        march.meter = control.unbudgeted();
        let pruner = Pruner::new(march.plan);
        let index = pruner.as_ref().map(|pruner| pruner.index(&march.positions, march.depth(), control));
        // A root that breaks a condition is a walk that has begun and has nowhere to go.
        let started = matches!(index, Some(None));
        Self {
            goal: march.plan.len(),
            march,
            forced: &[],
            budget: u64::MAX,
            ceiling: f64::INFINITY,
            deepest: None,
            met_circle: false,
            objective,
            control,
            pruner,
            index: index.flatten().unwrap_or_default(),
            pending: Vec::new(),
            cost: 0.0,
            started,
            gave_up: false,
            next_look: 0,
        }
    }

    /// Moves to the next leaf and gives its cost; `None` at the end of the tree or of the budget.
    pub fn next_leaf(&mut self) -> Option<f64> {
        let mut alive = !std::mem::replace(&mut self.started, true);
        loop {
            if alive && self.march.depth() == self.goal {
                return Some(self.cost);
            }
            if !alive && self.pending.is_empty() || self.must_give_up() {
                return None;
            }
            alive = if alive {
                self.descend(None)
            } else {
                let (depth, side, cost) = self.pending.pop()?;
                self.march.rewind(depth);
                self.cost = cost;
                self.descend(Some(side))
            };
        }
    }

    /// After the last leaf: whether every branch was followed to its end.
    pub fn is_exhausted(&self) -> bool {
        !self.gave_up && !self.met_circle && !self.march.lost_precision && self.pending.is_empty()
    }

    pub fn doubts(&self) -> Doubts {
        Doubts { touching: self.march.doubtful, near_miss: self.march.near_miss, met_circle: self.met_circle }
    }

    fn must_give_up(&mut self) -> bool {
        if self.march.steps >= self.next_look {
            self.next_look = self.march.steps + LOOK_EVERY;
            self.gave_up |= self.control.should_stop();
            if self.march.plan.len() > LONG_MARCH {
                self.control.report(self.march.depth(), self.goal);
            }
        }
        self.gave_up |= self.march.steps > self.budget;
        self.gave_up
    }

    /// Takes the better side, or the side left `untried` earlier.
    fn descend(&mut self, untried: Option<Side>) -> bool {
        let step = self.march.depth();
        let candidates = match self.march.candidates() {
            Ok(candidates) => candidates,
            Err(why) => return self.dead_end(step, why),
        };
        let vertex = self.march.plan.vertex(step);
        let had_choice = candidates.len() == 2;
        let priced = |candidate: &Candidate| {
            let cost = self.objective.cost(step, vertex, candidate.position, |v| self.march.positions[v]);
            (self.cost + cost, *candidate)
        };
        let wanted = |candidate: &&Candidate| {
            allows(self.forced, step, candidate.side) && untried.is_none_or(|side| side == candidate.side)
        };
        let mut open: smallvec::SmallVec<[_; 2]> = candidates.iter().filter(wanted).map(priced).collect();
        open.retain(|option| option.0 < self.ceiling);
        if let [(cost, first), (other_cost, second)] = open[..] {
            // Where further edges tell the two apart, they speak first.
            let told_apart = self.march.plan.references(step).len() > 3
                && (first.misfit - second.misfit).abs() > TELLING_MISFIT * first.expected.min(second.expected);
            let second_is_better =
                if told_apart { second.misfit < first.misfit } else { is_clearly_less(other_cost, cost) };
            if second_is_better {
                open.swap(0, 1);
            }
            self.pending.push((step, open[1].1.side, self.cost));
        }
        let Some(&(cost, candidate)) = open.first() else { return false };
        self.cost = cost;
        if !self.march.advance(&candidate, had_choice) {
            return self.dead_end(step, DeadEnd::CheckFails { gap: candidate.misfit });
        }
        self.index.truncate(step + 1);
        self.pruner.as_ref().is_none_or(|pruner| pruner.extend(&mut self.index, &self.march.positions, self.control))
    }

    fn dead_end(&mut self, step: usize, why: DeadEnd) -> bool {
        self.met_circle |= why == DeadEnd::Collinear { circle: true };
        if self.deepest.is_none_or(|deepest| step > deepest.step) {
            self.deepest = Some(Stuck { step, why });
        }
        false
    }
}
