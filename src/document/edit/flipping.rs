//! Flipping vertices, and saying what came of it.

mod popping;

use super::outcome::Outcome;
use super::refusal::{FlipCause, Refusal};
use crate::document::{Standing, State};
use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::geometry::trilateration::Side;
use crate::io::Scene;
use crate::model::{Embedding, Resemblance};
use crate::solve::march::flip::{self, Patience};
use crate::solve::march::search::NotFound;
use crate::solve::march::trace;
use crate::{Control, work};
use std::collections::BTreeSet;

const NOW_CROSSES: &str = " The shape now passes through itself.";

const ONLY_MIRRORS: &str = " That gives no new shape, only the mirror image of the last.";

/// A repair that only mirrors the shape is made again with one of so many other choices kept.
const UNMIRRORING_TRIES: usize = 6;
/// For seeking a repair that does not cross itself, when one that does is in hand.
const UNCROSSING_BUDGET: u64 = 80 * work::MILLION;
/// Beyond this many faces, looking for crossings would be most of a flip's time.
const MOST_FACES_UNCROSSED: usize = 20_000;

impl State {
    /// A flip that changes nothing is refused, and one that only mirrors the shape says so.
    pub(super) fn flip(&self, vertices: &[usize], repair: bool, control: &Control) -> Result<Outcome, Refusal> {
        let mut outcome = self.flip_somehow(vertices, repair, control)?;
        match outcome.state.shape.resemblance(self.framework(), &self.shape) {
            _ if matches!(outcome.state.standing, Standing::Stuck(_))
                || matches!(self.standing, Standing::Stuck(_)) => {}
            Resemblance::Same => {
                let subject = match vertices {
                    &[vertex] => format!("vertex {}", self.framework().names().of(vertex)),
                    several => format!("{} vertices", several.len()),
                };
                return Err(FlipCause::SameShape.of(&subject));
            }
            Resemblance::MirrorImage => outcome.message += ONLY_MIRRORS,
            Resemblance::Different => {}
        }
        Ok(outcome)
    }

    fn flip_somehow(&self, vertices: &[usize], repair: bool, control: &Control) -> Result<Outcome, Refusal> {
        if let Some((order, places)) = self.in_space() {
            return self.flip_in_space(order, places, vertices, control);
        }
        let plan = &*self.plan;
        if self.flips_by_popping() && !vertices.is_empty() {
            return self.pop(vertices, control);
        }
        let flippable = |vertex: &usize| plan.step_of(*vertex).filter(|&step| self.choices[step].side != Side::Level);
        let steps: Vec<usize> = vertices.iter().filter_map(flippable).collect();
        let Some(&first) = vertices.first() else { return Err(Refusal::NothingToFlip) };
        if steps.is_empty() {
            return Err(self.why_unflippable(first));
        }
        let subject = self.subject_of(&steps);
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        let flipped: BTreeSet<usize> = steps.iter().map(|&step| plan.vertex(step)).collect();
        scene.flips.retain(|vertex| !flipped.contains(vertex));
        scene.flips.extend(&flipped);
        if !repair {
            let mut sides: Vec<Side> = self.choices.iter().map(|choice| choice.side).collect();
            steps.iter().for_each(|&step| sides[step] = self.choices[step].side.opposite());
            let state = Self::replayed(scene, plan.clone(), &sides, self.positions());
            if steps.iter().all(|&step| step < state.steps() && state.choices[step].side == self.choices[step].side) {
                return Err(FlipCause::HeldByFurtherEdges.of(&subject));
            }
            return Ok(Outcome {
                message: format!("Flipped {subject} without repair."),
                state,
                repaired: Vec::new(),
                way: Vec::new(),
            });
        }
        let earlier = scene.flips.iter().rev().skip(flipped.len());
        let wished: Vec<usize> = earlier.filter_map(|&vertex| plan.step_of(vertex)).collect();
        let shape = flip::flip_sparing(plan, self.positions(), (&steps, &self.locked_steps()), &wished, control)
            .map_err(|failure| self.no_repair(&subject, failure))?;
        let shape = self.unmirrored(&shape, &steps, control).unwrap_or(shape);
        let (shape, now_crosses) = match self.has_begun_to_cross(&shape) {
            true => self.uncrossed(&shape, &steps, &wished, control).map_or((shape, true), |clear| (clear, false)),
            false => (shape, false),
        };
        let state = Self::planned(scene, plan.clone(), Embedding::new(self.framework(), shape), Standing::Embedded);
        Ok(self.flipped_to(state, &steps, if now_crosses { NOW_CROSSES } else { "" }))
    }

    /// What a message calls the vertices of these steps.
    pub(super) fn subject_of(&self, steps: &[usize]) -> String {
        match steps {
            &[step] => format!("vertex {}", self.framework().names().of(self.plan.vertex(step))),
            _ => format!("{} vertices", steps.len()),
        }
    }

    /// The outcome of flipping the `steps`, which led to `state`.
    pub(super) fn flipped_to(&self, mut state: Self, steps: &[usize], caveat: &str) -> Outcome {
        let plan = &*self.plan;
        let names = self.framework().names();
        let subject = self.subject_of(steps);
        let changed = (0..plan.len())
            .filter(|step| state.choices[*step].side != self.choices[*step].side && !steps.contains(step));
        let repaired: Vec<usize> = changed.map(|step| plan.vertex(step)).collect();
        let lost: Vec<usize> = repaired.iter().copied().filter(|vertex| state.scene.flips.contains(vertex)).collect();
        state.scene.flips.retain(|vertex| !lost.contains(vertex));
        let done = match repaired.len() {
            0 => format!("Flipped {subject}. No other choice had to change."),
            1 => format!("Flipped {subject}, and repaired 1 other choice."),
            many => format!("Flipped {subject}, and repaired {many} other choices."),
        };
        let done = done + caveat;
        let message = match lost.len() {
            0 => done,
            1 => format!("{done} No way was found to keep your flip of vertex {}.", names.list(&lost)),
            _ => format!("{done} No way was found to keep your flips of vertices {}.", names.list(&lost)),
        };
        Outcome { state, message, repaired, way: Vec::new() }
    }

    /// Whether `shape` passes through itself, and this state's does not.
    pub(super) fn has_begun_to_cross(&self, shape: &[Point]) -> bool {
        let faces = self.framework().faces();
        faces.len() <= MOST_FACES_UNCROSSED && crosses_itself(faces, shape) && !crosses_itself(faces, self.positions())
    }

    /// Another repair of the same flip, if this one is only the mirror image. Any choice that keeps its side rules that out.
    fn unmirrored(&self, repaired: &[Point], steps: &[usize], control: &Control) -> Option<Vec<Point>> {
        let framework = self.framework();
        if Embedding::new(framework, repaired).resemblance(framework, &self.shape) != Resemblance::MirrorImage {
            return None;
        }
        let control = control.budgeted(UNCROSSING_BUDGET);
        let others = (0..self.plan.len()).filter(|step| self.choices[*step].open && !steps.contains(step));
        others.take(UNMIRRORING_TRIES).find_map(|step| {
            let kept = [self.locked_steps(), vec![step]].concat();
            flip::flip(&self.plan, self.positions(), (steps, &kept), Patience::Full, &control).ok()
        })
    }

    /// Another repair of the same flip that does not cross, and spares the same of the `wished` steps as `crossing` does.
    fn uncrossed(
        &self,
        crossing: &[Point],
        steps: &[usize],
        wished: &[usize],
        control: &Control,
    ) -> Option<Vec<Point>> {
        let plan = self.plan.under(self.framework().conditions().without_crossing());
        let mut kept = self.locked_steps();
        kept.extend(
            wished.iter().filter(|&&step| trace::choice(&plan, step, crossing).0.side == self.choices[step].side),
        );
        flip::flip(&plan, self.positions(), (steps, &kept), Patience::Full, &control.budgeted(UNCROSSING_BUDGET)).ok()
    }

    pub(super) fn no_repair(&self, subject: &str, failure: NotFound) -> Refusal {
        let has_locks = !self.scene.locks.is_empty();
        let has_conditions = self.framework().has_conditions();
        FlipCause::NoRepair { is_proved: failure.proved, has_locks, has_conditions }.of(subject)
    }

    /// Forgets the user's flips whose vertices have changed side since `before`.
    pub(super) fn forget_flips_undone_since(&mut self, before: &Self) {
        if self.order.is_some() {
            return self.forget_sides_changed_since(before);
        }
        if self.flips_by_popping() {
            return self.forget_pops_undone_since(before);
        }
        let plan = self.plan.clone();
        let side = |step: usize, shape: &[Point]| trace::choice(&plan, step, shape).0.side;
        let old = before.positions();
        let new = self.shape.shared();
        let is_kept = |step: usize| old.len() != new.len() || side(step, old) == side(step, &new);
        self.scene.flips.retain(|&vertex| plan.step_of(vertex).is_none_or(is_kept));
    }

    pub(super) fn why_unflippable(&self, vertex: usize) -> Refusal {
        let cause = match () {
            () if self.plan.is_anchor(vertex) || self.framework().is_pinned(vertex) => FlipCause::Held,
            () if self.swings(vertex) => FlipCause::Swings,
            () => FlipCause::SpheresTouch,
        };
        cause.of(&format!("vertex {}", self.framework().names().of(vertex)))
    }

    /// Whether a flip or a lock has any meaning for the vertex.
    pub fn has_side(&self, vertex: usize) -> bool {
        let is_placed = self.plan.step_of(vertex).is_some() && !self.swings(vertex);
        !self.framework().is_pinned(vertex) && (is_placed || self.flips_by_popping())
    }

    pub fn locked_steps(&self) -> Vec<usize> {
        self.scene.locks.iter().filter_map(|&vertex| self.plan.step_of(vertex)).collect()
    }
}
