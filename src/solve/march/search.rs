//! The best embedding under an objective: a walk where the tree is small or well checked, beams where it is not.

use super::beam::Beam;
use super::branch_and_prune::{BranchAndPrune, Forced, LONG_MARCH, Stuck};
use super::objective::Objective;
use super::order::Plan;
use super::stabilised::{DeadEnd, March};
use crate::Control;
use crate::energy::{Patch, Stretch};
use crate::geometry::Point;
use crate::numerics::minimise::SolverSettings;
use crate::numerics::tolerances::TIE;

/// A walk's budget: so many passes over the tree's depth, and steps besides for a small tree.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub passes: u64,
    pub steps: u64,
}

impl Allowance {
    /// For a tree that suits a walk, which should then finish.
    pub const THOROUGH: Self = Self { passes: 400, steps: 100_000 };
    /// For a tree that does not, after beams have failed. It is there to prove a failure that comes early.
    pub const LAST_RESORT: Self = Self { passes: 20, steps: 400_000 };

    pub fn for_plan(self, plan: &Plan) -> u64 {
        self.passes * plan.len() as u64 + self.steps
    }
}

/// A walk suits a tree with at most this many choices, or with a check for every so many of them.
const FEW_CHOICES: usize = 14;
const CHOICES_PER_CHECK: usize = 6;
/// The steps spent on bettering the first shape found.
const IMPROVING_STEPS: u64 = 40_000;
/// With measured lengths each leaf costs a polish, so beyond this many steps a small tree's first leaf is taken.
const POLISHED_ONCE: usize = 200;
/// Each beam is this many times wider than the last, up to so many steps in all and a width that fits in cache.
const WIDENING: usize = 6;
const WIDEST_STEPS: usize = 2_200_000;
const WIDEST: usize = 8192;
/// Where a beam's best shape may yet fail its checks or its pins, this many are looked at.
const VERIFIED: usize = 4;
/// The first beam tried. It is wide enough for the paper's ruffles, where a greedy march meets a dead end.
pub const FIRST_WIDTH: usize = 64;
/// With up to this many choices a walk finds the best shape or one as good, and no beam is asked for a second opinion.
pub const SMALL_TREE: usize = 16;

/// Why a search came back empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NotFound {
    /// True when every branch was followed to a dead end; false when the search gave up.
    pub proved: bool,
    pub deepest: Option<Stuck>,
}

impl NotFound {
    pub const GAVE_UP: Self = Self { proved: false, deepest: None };
}

/// A vertex that a march could not place, told without reference to its plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Impasse {
    pub vertex: usize,
    pub references: Vec<usize>,
    pub why: DeadEnd,
}

impl Impasse {
    pub fn new(plan: &Plan, Stuck { step, why }: Stuck) -> Self {
        let references = plan.references(step).iter().map(|link| link.vertex()).collect();
        Self { vertex: plan.vertex(step), references, why }
    }
}

pub struct Search<'a> {
    pub plan: &'a Plan,
    pub forced: &'a Forced,
    pub control: &'a Control,
}

impl Search<'_> {
    /// The cheapest embedding found, on the pins. It is the cheapest of all when the tree is small.
    pub fn best(&self, objective: &Objective) -> Result<Vec<Point>, NotFound> {
        let mut failure = NotFound::GAVE_UP;
        if self.suits_walk() {
            match self.walk(objective, Allowance::THOROUGH) {
                Ok((shape, true)) => return Ok(shape),
                Ok((shape, false)) if self.plan.choices() <= SMALL_TREE || self.plan.len() > LONG_MARCH => {
                    return Ok(shape);
                }
                Ok((shape, false)) => {
                    let rival = self.beam(objective, FIRST_WIDTH, &self.plan.start(), 0);
                    let cost = |shape: &[Point]| self.cost(objective, shape);
                    return Ok(rival.filter(|rival| cost(rival) < cost(&shape)).unwrap_or(shape));
                }
                Err(proof) if proof.proved => return Err(proof),
                Err(gave_up) => failure = gave_up,
            }
        }
        let start = self.plan.start();
        if let Some(shape) = self.widths(FIRST_WIDTH).find_map(|width| self.beam(objective, width, &start, 0)) {
            return Ok(shape);
        }
        if self.suits_walk() { Err(failure) } else { self.walk(objective, Allowance::LAST_RESORT).map(|found| found.0) }
    }

    pub fn suits_walk(&self) -> bool {
        self.plan.choices() <= FEW_CHOICES || CHOICES_PER_CHECK * self.plan.checks() >= self.plan.choices()
    }

    /// Ever wider beams, up to a fixed amount of work.
    pub fn widths(&self, first: usize) -> impl Iterator<Item = usize> + use<> {
        let widest = (WIDEST_STEPS / self.plan.len().max(1)).clamp(first, WIDEST);
        std::iter::successors(Some(first), move |&width| (width < widest).then(|| (width * WIDENING).min(widest)))
    }

    fn cost(&self, objective: &Objective, shape: &[Point]) -> f64 {
        let steps = self.plan.order().iter().enumerate();
        steps.map(|(step, &vertex)| objective.cost(step, vertex, shape[vertex], |v| shape[v])).sum()
    }

    /// Branch and bound. The flag says whether the whole tree was covered.
    pub fn walk(&self, objective: &Objective, allowance: Allowance) -> Result<(Vec<Point>, bool), NotFound> {
        let mut march = March::new(self.plan);
        march.may_merge = self.forced.is_empty();
        let mut walk = BranchAndPrune::new(march, objective, self.control);
        walk.forced = self.forced;
        walk.budget = allowance.for_plan(self.plan);
        let mut best = None;
        while let Some(cost) = walk.next_leaf() {
            walk.march.finish();
            let Some(shape) = self.plan.onto_pins(&walk.march.positions) else { continue };
            if best.replace(shape).is_none() {
                walk.budget = walk.budget.min(walk.march.steps + IMPROVING_STEPS);
            }
            walk.ceiling = cost * (1.0 - TIE);
            if cost == 0.0
                || (!self.plan.framework().is_exact()
                    && self.plan.len() > POLISHED_ONCE
                    && self.plan.choices() <= SMALL_TREE)
            {
                break;
            }
        }
        let exhausted = walk.is_exhausted() || walk.ceiling == 0.0;
        best.map(|shape| (shape, exhausted))
            .ok_or(NotFound { proved: exhausted && !walk.march.near_miss, deepest: walk.deepest })
    }

    /// The best shape of one beam that keeps its lengths, polished if need be.
    pub fn beam(&self, objective: &Objective, width: usize, start: &[Point], from: usize) -> Option<Vec<Point>> {
        let beam = Beam { forced: self.forced, ..Beam::new(self.plan, objective, width) };
        let keep = if self.plan.checks() > 0 || self.plan.pin_span().is_some() { VERIFIED } else { 1 };
        beam.run(start.to_vec(), from, keep, self.control).shapes.into_iter().find_map(|shape| self.verified(shape))
    }

    pub fn verified(&self, mut shape: Vec<Point>) -> Option<Vec<Point>> {
        let plan = self.plan;
        let framework = self.plan.framework();
        if plan.checks() > 0 {
            let marched = Patch::new(framework, plan.order().to_vec(), |vertex| plan.is_placed(vertex, plan.len()));
            Stretch::new(&marched).fit(&mut shape, SolverSettings::POLISH, self.control);
        }
        let mut edges =
            (0..plan.len()).flat_map(|step| plan.references(step)).map(|link| &framework.edges()[link.edge()]);
        let allowed = framework.allowed_error();
        edges.all(|edge| framework.strain(edge, &shape).abs() <= allowed).then(|| plan.onto_pins(&shape)).flatten()
    }
}
