//! Counting the leaves of one tree of choices by branch and prune, in subtrees that are shared among threads.

use super::simd::{Halt, SimdCounter};
use crate::Control;
use crate::geometry::trilateration::Side;
use crate::solve::Plan;
use crate::solve::march::branch_and_prune::{BranchAndPrune, Doubts, Forced};
use crate::solve::march::objective::Objective;
use crate::solve::march::search::Allowance;
use crate::solve::march::stabilised::March;
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// A tree with fewer leaves than this is done before threads could be started.
const FEW_LEAVES: usize = 64;
/// A tree this shallow gets its first look even after a stop, since that takes no time.
const FEW_STEPS: usize = 200;
/// For that first look. A well-checked tree is narrow, but may backtrack a long way.
const CHECKED: Allowance = Allowance { passes: 2000, steps: 0 };
const UNCHECKED: Allowance = Allowance { passes: 4, steps: 300 };
/// The fewest subtrees to share out. It does not follow the number of cores, so that every machine does the same sums.
const SUBTREES: usize = 32;
const MOST_SUBTREES: usize = 4096;
/// Where the vector count halts, the subtree is split this much deeper, so that only the branches around the close call
/// are left to the far slower walk.
const NARROWING: usize = 6;

/// The sides that lead to a subtree.
type Prefix = Vec<Option<Side>>;

pub struct Leaves {
    pub found: u64,
    pub finished: bool,
    pub doubts: Doubts,
}

/// Counts the leaves whose branches begin with `root`. It may stop once it has more than `limit`.
pub fn count_leaves(plan: &Plan, root: &Forced, limit: u64, control: &Control) -> Leaves {
    let glimpsed = match first_look(plan, root, control) {
        Ok(leaves) => return leaves,
        Err(glimpsed) => glimpsed,
    };
    let (found, cut_short, doubts) = Default::default();
    let counter = Counter { plan, limit, control, found, cut_short, doubts };
    counter.count_all(&counter.split(root));
    let found = counter.found.into_inner();
    Leaves {
        // How far past the limit it got depends on the threads' timing, so that is not told.
        found: found.min(limit.saturating_add(1)).max(glimpsed),
        finished: found <= limit && !counter.cut_short.into_inner(),
        doubts: counter.doubts.into_inner().unwrap_or_else(PoisonError::into_inner),
    }
}

/// The whole count of a narrow tree, or else how many leaves a short walk saw.
fn first_look(plan: &Plan, root: &Forced, control: &Control) -> Result<Leaves, u64> {
    let unstoppable = control.unstoppable();
    let control = if plan.len() < FEW_STEPS { &unstoppable } else { control };
    let mut walk = BranchAndPrune::new(March::for_counting(plan), &Objective::Any, control);
    walk.forced = root;
    walk.budget = if plan.checks() >= plan.choices() { CHECKED } else { UNCHECKED }.for_plan(plan);
    let found = std::iter::from_fn(|| walk.next_leaf()).take(FEW_LEAVES).count();
    let ran_out_of_precision = walk.march.lost_precision && walk.march.steps <= walk.budget;
    if found < FEW_LEAVES && (walk.is_exhausted() || ran_out_of_precision) {
        return Ok(Leaves { found: found as u64, finished: walk.is_exhausted(), doubts: walk.doubts() });
    }
    Err(found as u64)
}

/// What the threads of one count share.
struct Counter<'a> {
    plan: &'a Plan,
    limit: u64,
    control: &'a Control,
    found: AtomicU64,
    cut_short: AtomicBool,
    doubts: Mutex<Doubts>,
}

impl Counter<'_> {
    fn walk<'w>(&'w self, prefix: &'w Forced, goal: usize) -> BranchAndPrune<'w> {
        let mut walk = BranchAndPrune::new(March::for_counting(self.plan), &Objective::Any, self.control);
        walk.forced = prefix;
        walk.goal = goal;
        walk
    }

    fn note(&self, walk: &BranchAndPrune) {
        *self.doubts.lock().unwrap_or_else(PoisonError::into_inner) |= walk.doubts();
        self.cut_short.fetch_or(!walk.is_exhausted(), Relaxed);
    }

    /// The live branches at a depth where there are enough of them to share.
    fn split(&self, root: &Forced) -> Vec<Prefix> {
        let mut depth = root.len();
        let mut prefixes = vec![root.to_vec()];
        while prefixes.len() < SUBTREES && depth < self.plan.len() {
            let deeper = (depth + 1 + depth / 4).min(self.plan.len());
            let Some(branches) = self.branches(root, deeper) else { break };
            depth = deeper;
            prefixes = branches;
        }
        prefixes
    }

    /// The live branches below `prefix` at `depth`; `None` if they are too many, or the walk did not finish.
    fn branches(&self, prefix: &Forced, depth: usize) -> Option<Vec<Prefix>> {
        let mut walk = self.walk(prefix, depth);
        let mut branches = Vec::new();
        while branches.len() < MOST_SUBTREES && walk.next_leaf().is_some() {
            branches.push(walk.march.sides.iter().map(|&(side, open)| open.then_some(side)).collect());
        }
        if branches.len() == MOST_SUBTREES || !walk.is_exhausted() {
            return None;
        }
        self.note(&walk);
        Some(branches)
    }

    fn count_all(&self, prefixes: &[Prefix]) {
        // Threads that drew on one budget would each get as far as their timing let them.
        let threads = if self.control.is_budgeted() { 1 } else { rayon::current_num_threads() };
        let next = AtomicUsize::new(0);
        (0..threads).into_par_iter().for_each(|_| {
            let mut counters = HashMap::new();
            while let Some(prefix) = prefixes.get(next.fetch_add(1, Relaxed)) {
                self.count_below(prefix, &mut counters);
                self.control.report(next.load(Relaxed).saturating_sub(threads), prefixes.len());
            }
        });
    }

    /// Counts one subtree. `counters` keeps a vector counter for each depth that one has started from.
    fn count_below(&self, prefix: &Forced, counters: &mut HashMap<usize, SimdCounter>) {
        if SimdCounter::suits(self.plan) && prefix.len() < self.plan.len() {
            let simd = counters.entry(prefix.len()).or_insert_with(|| SimdCounter::new(self.plan, prefix.len()));
            if self.count_by_vectors(prefix, simd) {
                return;
            }
            let deeper = prefix.len() + NARROWING;
            if deeper + NARROWING <= self.plan.len()
                && let Some(branches) = self.branches(prefix, deeper)
            {
                return branches.iter().for_each(|branch| self.count_below(branch, counters));
            }
        }
        let mut walk = self.walk(prefix, self.plan.len());
        let mut found = 0;
        while self.found.load(Relaxed) + found <= self.limit && walk.next_leaf().is_some() {
            found += 1;
        }
        self.found.fetch_add(found, Relaxed);
        self.note(&walk);
    }

    /// False, with nothing counted, if some branch was too close to call.
    fn count_by_vectors(&self, prefix: &Forced, simd: &mut SimdCounter) -> bool {
        let mut go_on = |more: u64| self.found.load(Relaxed) + more <= self.limit && !self.control.should_stop();
        let mut trunk = self.walk(prefix, prefix.len());
        let mut found = 0;
        let outcome = match trunk.next_leaf() {
            Some(_) => simd.count(self.control, &trunk.march.positions, &mut found, &mut go_on),
            None => Err(Halt::Stopped),
        };
        if matches!(outcome, Err(Halt::TooClose)) {
            return false;
        }
        self.doubts.lock().unwrap_or_else(PoisonError::into_inner).near_miss |= simd.has_near_miss();
        self.cut_short.fetch_or(outcome.is_err(), Relaxed);
        self.found.fetch_add(found, Relaxed);
        true
    }
}
