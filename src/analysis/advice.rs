//! Few braces or pins that keep the current shape and leave fewer others.
//!
//! It is greedy: add the brace that stops a flex hardest, or that best tells this shape from its rivals, and count again.

use crate::count::{Count, count};
use crate::generation::bracing::Dilution;
use crate::generation::mesh_bracing::{self, Additions};
use crate::geometry::placement::direction;
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::numerics::tolerances::NEAR_MISS;
use crate::rigidity::first_order::Rigidity;
use crate::solve::march::search::SMALL_TREE;
use crate::solve::{Completeness, Plan, Problem};
use crate::{Control, work};
use std::sync::Arc;

/// Up to this many vertices every pair is a candidate brace. Beyond it, near ones and this many spread over the mesh.
const ALL_PAIRS: usize = 80;
const SPREAD_PARTNERS: usize = 8;
/// A brace's score is divided by its length plus this many mean lengths, which favours short ones mildly.
const LENGTH_HANDICAP: f64 = 3.0;
/// In mean lengths: vertices nearer than this are in one place, and shapes nearer than the second are one.
const SAME_PLACE: f64 = 1e-6;
const SAME_SHAPE: f64 = 1e-5;
/// The flexes stopped in one round, and the rigid motions that are among them when nothing is held.
const FLEXES_A_ROUND: usize = 24;
const RIGID_MOTIONS: usize = 6;
/// With the fastest vertex at unit speed: a vertex slower than the first stands still, and a brace that changes length
/// more slowly than the second would hardly stop the flex.
const STILL: f64 = 1e-3;
const LEAST_RATE: f64 = 1e-4;
/// A framework this small is counted before it is made marchable, since pins alone may have met the goal.
const COUNTED_UNMARCHED: usize = 40;
/// The runs of steps left unchecked in a large tree, at each try.
const UNCHECKED_RUNS: [usize; 3] = [5, 2, 0];
/// Rivals hold so many vertices in all, within this range of shapes, and so many of the vertices that differ are tried.
const RIVAL_VERTICES: usize = 100_000;
const RIVALS: [usize; 2] = [8, 400];
const MOVED_TRIED: usize = 400;
/// In mean lengths. A brace that differs by this much rules a rival out, and gets no credit for differing by more.
const DECISIVE: f64 = 0.02;
/// A count follows each brace, so it must be short. One that does not finish only asks for another brace.
const COUNT_BUDGET: u64 = 500 * work::MILLION;
const COUNT_BUDGET_PER_VERTEX: u64 = work::MILLION;
/// For listing the rivals that one brace is chosen against. Any few of them will do.
const RIVALS_BUDGET: u64 = 2 * work::BILLION;

/// What braces and pins should bring about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Goal {
    /// No flex is left.
    Rigid,
    /// Every vertex has three references.
    Marchable,
    /// At most so many embeddings are left; 1 makes the shape unique.
    AtMost(u64),
}

#[derive(Clone, Debug)]
pub struct Advice {
    pub additions: Additions,
    pub framework: Arc<Framework>,
    /// The counts before and after; `None` for lengths that are ranges.
    pub counts: Option<[Count; 2]>,
    /// Whether the goal was confirmed to hold.
    pub reached: bool,
}

/// `shape` must be an embedding of the framework.
pub fn advise(framework: &Arc<Framework>, shape: &[Point], goal: Goal, control: &Control) -> Advice {
    let mut adviser = Adviser { framework: framework.clone(), shape, additions: Additions::default(), control };
    let before = adviser.count(None);
    let reached = match goal {
        Goal::Rigid => adviser.make_rigid(),
        Goal::Marchable => adviser.make_marchable(),
        Goal::AtMost(most) => {
            before.as_ref().is_some_and(|count| is_within(count, most)) || adviser.limit_to(most.max(1))
        }
    };
    let after = if adviser.additions.is_empty() { before.clone() } else { adviser.count(None) };
    Advice {
        counts: before.zip(after).map(Into::into),
        additions: adviser.additions,
        framework: adviser.framework,
        reached,
    }
}

/// Braces that make the framework marchable, whichever triangle the solver then holds.
pub fn marchable(framework: &Arc<Framework>, shape: &[Point]) -> Additions {
    let mut adviser =
        Adviser { framework: framework.clone(), shape, additions: Additions::default(), control: &Control::default() };
    adviser.make_marchable();
    adviser.additions
}

fn is_within(count: &Count, most: u64) -> bool {
    count.completeness() != Completeness::LowerBound && count.to_u64().is_some_and(|found| (1..=most).contains(&found))
}

struct Adviser<'a> {
    framework: Arc<Framework>,
    shape: &'a [Point],
    additions: Additions,
    control: &'a Control,
}

impl Adviser<'_> {
    fn plan(&self) -> Plan {
        self.plan_of(&self.framework)
    }

    fn plan_of(&self, framework: &Arc<Framework>) -> Plan {
        let mut plan = Plan::new(framework);
        plan.hold_as_in(self.shape);
        plan
    }

    fn count(&self, limit: Option<u64>) -> Option<Count> {
        let budget = COUNT_BUDGET + COUNT_BUDGET_PER_VERTEX * self.shape.len() as u64;
        count(&Problem::planned(&self.plan().into()), Some(self.shape), limit, &self.control.budgeted(budget)).ok()
    }

    /// False if there was nothing to add.
    fn add(&mut self, more: Additions) -> bool {
        let Some(framework) = more.applied(&self.framework, self.shape).ok().filter(|_| !more.is_empty()) else {
            return false;
        };
        self.framework = Arc::new(framework);
        self.additions.extend(more);
        !self.control.should_stop()
    }

    /// Pins that raise the span of the pins to `span` points.
    fn pin_to_span(&mut self, span: usize) {
        let held: Vec<usize> = self.framework.pin_map().keys().copied().collect();
        let mut pins: Vec<usize> =
            if held.is_empty() { self.plan().anchors().iter().map(|anchor| anchor.0).collect() } else { Vec::new() };
        let all: Vec<usize> = (0..self.shape.len()).collect();
        pins.extend(mesh_bracing::spanning_more(&[&held[..], &pins[..]].concat(), &all, self.shape));
        pins.truncate(span.saturating_sub(self.framework.pin_span()));
        self.add(Additions { pins, braces: Vec::new() });
    }

    /// Pairs with no known distance, one of them among `vertices`: all of them in a small mesh, else near ones.
    fn open_pairs(&self, vertices: impl Iterator<Item = usize>) -> Vec<[usize; 2]> {
        let graph = self.framework.graph();
        let count = self.shape.len();
        let partners = |vertex: usize| {
            let two_away =
                graph.neighbours(vertex).flat_map(|v| graph.neighbours(v).take(mesh_bracing::NEIGHBOURS_FOLLOWED));
            two_away
                .chain((0..count).step_by(if count <= ALL_PAIRS { 1 } else { count / SPREAD_PARTNERS }))
                .map(move |v| [v.min(vertex), v.max(vertex)])
        };
        let mut pairs: Vec<[usize; 2]> =
            vertices.flat_map(partners).filter(|&[a, b]| a != b && self.framework.distance(a, b).is_none()).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The pair with the highest score for its length, if any scores.
    fn best_pair(&self, pairs: &[[usize; 2]], least: f64, score: impl Fn([usize; 2]) -> f64) -> Option<[usize; 2]> {
        let length = |[a, b]: [usize; 2]| (self.shape[a] - self.shape[b]).norm() / self.framework.mean_length();
        let scored = pairs
            .iter()
            .map(|&pair| (score(pair), pair))
            .filter(|entry| entry.0 > least && length(entry.1) > SAME_PLACE);
        scored
            .map(|(score, pair)| (score / (LENGTH_HANDICAP + length(pair)), pair))
            .max_by(|one, other| one.0.total_cmp(&other.0))
            .map(|best| best.1)
    }

    /// Each brace stops the flex that would change its length fastest.
    fn make_rigid(&mut self) -> bool {
        if !self.framework.pin_map().is_empty() {
            self.pin_to_span(3);
        }
        loop {
            let Ok(rigidity) = Rigidity::new(&self.framework, self.shape) else { return false };
            let Some(rank) = rigidity.rank() else { return false };
            if rank.flexes == 0 {
                return true;
            }
            let mut flexes = rigidity
                .flexes(rank.flexes.min(FLEXES_A_ROUND) + if rigidity.held.pin_span() < 3 { RIGID_MOTIONS } else { 0 });
            let speed = |vertex: usize| flexes.iter().map(|flex| flex[vertex].norm()).sum::<f64>();
            let pairs = self.open_pairs((0..self.shape.len()).filter(|&vertex| speed(vertex) > STILL));
            let rate = |flex: &[Point], [a, b]: [usize; 2]| {
                direction(&self.shape[a], &self.shape[b]).dot(&(flex[a] - flex[b]))
            };
            let mut more = Additions::default();
            while let Some(flex) = flexes.pop().filter(|_| more.braces.len() < rank.flexes) {
                let Some(pair) = self.best_pair(&pairs, LEAST_RATE, |pair| rate(&flex, pair).abs()) else { continue };
                for other in &mut flexes {
                    let share = rate(other, pair) / rate(&flex, pair);
                    other.iter_mut().zip(&flex).for_each(|(velocity, stopped)| *velocity -= stopped * share);
                }
                more.braces.push(pair);
            }
            if more.is_empty() {
                // No brace within a flat sheet resists bending to first order. Leaving it one shape makes it rigid all the same.
                return self.limit_to(1);
            }
            if !self.add(more) {
                return false;
            }
        }
    }

    fn make_marchable(&mut self) -> bool {
        for _ in 0..4 {
            let plan = self.plan();
            let start = plan.anchors().iter().map(|anchor| anchor.0).collect();
            if plan.is_complete() || !self.add(mesh_bracing::marchable(&self.framework, self.shape, start)) {
                break;
            }
        }
        self.plan().is_complete()
    }

    fn limit_to(&mut self, most: u64) -> bool {
        let before = (self.framework.clone(), self.additions.clone());
        if self.limit_sparingly(most) || self.control.should_stop() {
            return !self.control.should_stop();
        }
        // Special position can defeat a few braces. Bracing every vertex well does not depend on the count.
        (self.framework, self.additions) = before;
        self.add(mesh_bracing::unique(&self.framework, self.shape, mesh_bracing::I4_REFERENCES));
        self.count(Some(most)).is_some_and(|count| is_within(&count, most))
    }

    fn limit_sparingly(&mut self, most: u64) -> bool {
        if most == 1 || !self.framework.pin_map().is_empty() {
            // No brace tells a shape from its mirror image in the plane of its pins.
            self.pin_to_span(if most == 1 { 4 } else { 3 });
        }
        if (self.shape.len() <= COUNTED_UNMARCHED || self.framework.has_conditions())
            && self.count(Some(most)).is_some_and(|count| is_within(&count, most) && !count.near_miss)
        {
            return true;
        }
        self.make_marchable();
        for unchecked in UNCHECKED_RUNS {
            if self.plan().choices() > SMALL_TREE && !self.is_narrowed_by_conditions() {
                self.check_regularly(unchecked);
            }
            loop {
                let Some(found) = self.count(Some(most)) else { return false };
                if is_within(&found, most) && !found.near_miss {
                    return true;
                }
                let braces = self.against_rivals(found.near_miss);
                if braces.is_empty() && is_within(&found, most) {
                    return true;
                }
                if !self.add(Additions { braces, pins: Vec::new() }) {
                    break;
                }
            }
        }
        false
    }

    /// Whether the conditions alone leave a tree that can be walked.
    fn is_narrowed_by_conditions(&self) -> bool {
        let is_finished = |count: Count| count.completeness() != Completeness::LowerBound;
        self.framework.has_conditions() && self.count(None).is_some_and(is_finished)
    }

    /// A brace after every so many `unchecked` steps keeps the tree narrow enough to walk, and the march well conditioned.
    fn check_regularly(&mut self, unchecked: usize) {
        let plan = self.plan();
        let mut run = 0;
        let mut braces = Vec::new();
        for (step, &vertex) in plan.order().iter().enumerate() {
            run = if plan.references(step).len() > 3 { 0 } else { run + 1 };
            if run > unchecked {
                let mut dilution = Dilution::new(self.shape[vertex], self.framework.mean_length(), true);
                plan.references(step).iter().for_each(|link| dilution.add(&self.shape[link.vertex()]));
                let partners = self.open_pairs([vertex].into_iter()).into_iter().map(|[a, b]| a + b - vertex);
                let partner =
                    dilution.take_best(&mut partners.filter(|&v| plan.is_placed(v, step)).collect(), self.shape);
                braces.extend(partner.map(|partner| [partner, vertex]));
                run = 0;
            }
        }
        self.add(Additions { braces, pins: Vec::new() });
    }

    /// The brace whose length differs most across a sample of the other embeddings.
    /// With `near_misses`, a shape that all but fits is a rival too: no real sheet could tell it from an embedding.
    fn against_rivals(&self, near_misses: bool) -> Vec<[usize; 2]> {
        let unit = self.framework.mean_length();
        let mut rivals = Vec::new();
        let loosened = near_misses
            .then(|| self.framework.edited(|parts| parts.tolerance = parts.tolerance.max(NEAR_MISS)).ok())
            .flatten();
        let plan = self.plan_of(&loosened.map_or_else(|| self.framework.clone(), Arc::new));
        Problem::planned(&plan.into()).list(&self.control.budgeted(RIVALS_BUDGET), &mut |shape| {
            rivals.extend((geometry::farthest_apart(&shape, self.shape) > SAME_SHAPE * unit).then_some(shape));
            rivals.len() < (RIVAL_VERTICES / self.shape.len()).clamp(RIVALS[0], RIVALS[1])
        });
        let moved = |vertex: &usize| {
            rivals.iter().any(|rival| (rival[*vertex] - self.shape[*vertex]).norm() > SAME_PLACE * unit)
        };
        let pairs = self.open_pairs((0..self.shape.len()).filter(moved).take(MOVED_TRIED));
        let told_apart = |[a, b]: [usize; 2]| {
            let change = |rival: &Vec<Point>| {
                ((rival[a] - rival[b]).norm() - (self.shape[a] - self.shape[b]).norm()).abs() / unit
            };
            rivals.iter().map(|rival| change(rival).min(DECISIVE)).sum::<f64>().powi(2)
        };
        self.best_pair(&pairs, NEAR_MISS * NEAR_MISS, told_apart).into_iter().collect()
    }
}
