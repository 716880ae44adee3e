//! Farthest-point sampling: each shape given is the candidate that looks least like any given before.
//!
//! The candidates are all the embeddings where those can be listed, and otherwise [proposals](super::proposals), made as
//! they are needed. So the first few shapes are the same however many are asked for.

use super::likeness::{BARELY, Likeness, Signature, apart};
use super::proposals::propose;
use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::solve::attempt::{Listing, Sink};
use crate::solve::global::distinct::Distinct;
use crate::solve::global::loops::Route;
use crate::solve::march::search::Search;
use crate::solve::{Plan, Problem};
use crate::{Control, work};
use rayon::prelude::*;

/// A tree with at most this many choices may be listed in a moment, once crossings are pruned.
const FEW_CHOICES: usize = 30;
const LISTING_BUDGET: u64 = 600 * work::MILLION;
const LISTING_BUDGET_PER_VERTEX: u64 = work::MILLION / 4;
/// A list ends with so many shapes, or with so many vertices in all.
const MOST_LISTED: usize = 3000;
const LISTED_VERTICES: usize = 2_000_000;
/// Proposals that are made side by side. It does not follow the number of cores, so that every machine picks the same.
const BATCH: u64 = 4;
/// A candidate this far from all so far is plainly different, and is taken at once. Up to so many batches are spent on
/// reaching that, and up to the third number on one that is just to be told apart.
const PLAINLY: f64 = 0.015;
const BATCHES: usize = 2;
const MOST_BATCHES: usize = 10;
/// A beam starts narrow, and is widened each time that a whole batch dies out.
const WIDTHS: [usize; 2] = [96, 768];

struct Candidate {
    shape: Vec<Point>,
    signature: Signature,
    /// From the nearest shape given.
    apart: f64,
}

struct Picker<'a> {
    likeness: Option<Likeness>,
    candidates: Vec<Candidate>,
    given: Vec<Candidate>,
    distinct: Distinct,
    sink: Sink<'a>,
    is_wanted: bool,
}

/// Gives `sink` embeddings until it returns false, beginning with `own` if that will do. Those that cross themselves come
/// only when no other is left, and if the conditions allow.
pub fn varied(problem: &Problem, own: Option<&[Point]>, control: &Control, sink: Sink) {
    let framework = problem.framework();
    let clear = Problem::planned(&problem.plan().under(framework.conditions().without_crossing()).into());
    let distinct = Distinct::new(framework);
    let mut picker =
        Picker { likeness: None, candidates: Vec::new(), given: Vec::new(), distinct, sink, is_wanted: true };
    let own = own.filter(|shape| framework.admits(shape));
    picker.add(own.filter(|shape| clear.framework().meets_conditions(shape)).map(<[Point]>::to_vec));
    picker.give_all();
    let is_listed_first = is_small(&clear, control);
    let is_whole = is_listed_first && picker.list(&clear, own, control, |_| true);
    if !is_whole {
        picker.give_proposals(clear.plan(), own, control);
    }
    if !is_listed_first {
        picker.list(&clear, own, control, |_| true);
    }
    picker.give_all();
    if !framework.no_crossing() && !framework.faces().is_empty() {
        picker.list(problem, own, control, |shape| crosses_itself(framework.faces(), shape));
        picker.give_all();
    }
}

fn is_small(problem: &Problem, control: &Control) -> bool {
    match problem.plan() {
        plan if plan.is_complete() => {
            plan.choices() <= FEW_CHOICES || Search { plan, forced: &[], control }.suits_walk()
        }
        _ => problem.route().is_some_and(Route::is_short),
    }
}

impl Picker<'_> {
    fn add(&mut self, shapes: impl IntoIterator<Item = Vec<Point>>) {
        for shape in shapes {
            let signature = self.likeness.get_or_insert_with(|| Likeness::new(&shape)).signature(&shape);
            let apart =
                self.given.iter().map(|given| apart(&given.signature, &signature)).fold(f64::INFINITY, f64::min);
            self.candidates.push(Candidate { shape, signature, apart });
        }
    }

    /// Adds those of the problem's embeddings that are `wanted`. True if it has no others.
    fn list(
        &mut self,
        problem: &Problem,
        own: Option<&[Point]>,
        control: &Control,
        wanted: impl Fn(&[Point]) -> bool,
    ) -> bool {
        if !self.is_wanted {
            return false;
        }
        let vertices = problem.framework().vertex_count();
        let control = control.quiet().budgeted(LISTING_BUDGET + LISTING_BUDGET_PER_VERTEX * vertices as u64);
        let most = MOST_LISTED.min(LISTED_VERTICES / vertices).max(2);
        let mut shapes = Vec::new();
        let listing = problem.list_with(own, &control, &mut |shape| {
            shapes.extend(wanted(&shape).then_some(shape));
            shapes.len() < most
        });
        self.add(shapes);
        matches!(listing, Listing::Whole(_) | Listing::Impossible(_))
    }

    /// The first of the farthest candidates.
    fn farthest(&self) -> Option<usize> {
        (0..self.candidates.len())
            .reduce(|best, next| if self.candidates[next].apart > self.candidates[best].apart { next } else { best })
    }

    fn has_one_beyond(&self, distance: f64) -> bool {
        self.candidates.iter().any(|candidate| candidate.apart >= distance)
    }

    /// False if there is none to give, or no more are wanted.
    fn give(&mut self) -> bool {
        while let Some(index) = self.farthest().filter(|_| self.is_wanted) {
            let next = self.candidates.remove(index);
            if self.distinct.contains(&next.shape) {
                continue;
            }
            self.distinct.extend([next.shape.clone()]);
            self.candidates
                .iter_mut()
                .for_each(|other| other.apart = other.apart.min(apart(&other.signature, &next.signature)));
            self.is_wanted = (self.sink)(next.shape.clone());
            self.given.push(next);
            return self.is_wanted;
        }
        false
    }

    fn give_all(&mut self) {
        while self.give() {}
    }

    /// Goes on until proposals bring nothing new.
    fn give_proposals(&mut self, plan: &Plan, own: Option<&[Point]>, control: &Control) {
        let mut seed = 0;
        let mut width = WIDTHS[0];
        while self.is_wanted && !control.should_stop() {
            for batch in 0..MOST_BATCHES {
                if self.has_one_beyond(if batch < BATCHES { PLAINLY } else { BARELY }) || control.should_stop() {
                    break;
                }
                // Building on the shapes given lets differences add up.
                let base = |seed: u64| {
                    self.given.get(seed as usize % self.given.len().max(1)).map(|given| &given.shape[..]).or(own)
                };
                let jobs: Vec<_> = (seed..seed + BATCH)
                    .filter_map(|seed| Some((base(seed)?, seed, control.quiet().share(BATCH))))
                    .collect();
                let shapes: Vec<_> = jobs
                    .into_par_iter()
                    .filter_map(|(base, seed, control)| propose(plan, base, seed, width, &control))
                    .collect();
                width = if shapes.is_empty() { (2 * width).min(WIDTHS[1]) } else { width };
                seed += BATCH;
                self.add(shapes);
            }
            if !self.give() {
                return;
            }
        }
    }
}
