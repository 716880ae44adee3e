//! Flipping where no march goes, and saying what came of it.

use super::NOW_CROSSES;
use crate::Control;
use crate::document::State;
use crate::document::edit::outcome::Outcome;
use crate::document::edit::refusal::{FlipCause, Refusal};
use crate::geometry::Point;
use crate::geometry::align::{Mirror, aligned};
use crate::io::Scene;
use crate::model::Embedding;
use crate::solve::global::journal::{Frame, Stage};
use crate::solve::local::pop::Popped;
use crate::solve::local::ring::{Ring, Stars};
use crate::solve::local::settler::Settler;
use crate::wording::solving::percent;
use std::collections::BTreeSet;

/// In mean lengths. A flatter vertex changes side without anyone seeing it, and is not marked.
const SEEN: f64 = 0.03;

impl State {
    /// Whether a flip is through a vertex's neighbours, there being no march to give it references.
    pub fn flips_by_popping(&self) -> bool {
        !self.plan.is_complete()
    }

    /// The connected patches among `vertices` that have another side in `shape`.
    pub fn patches(&self, vertices: &[usize], shape: &[Point]) -> Vec<Ring> {
        let framework = self.framework();
        let mut is_chosen = vec![false; shape.len()];
        vertices.iter().for_each(|&vertex| is_chosen[vertex] = !framework.is_pinned(vertex));
        let stars = Stars::at(framework, |vertex| is_chosen[vertex]);
        let patches =
            framework.graph().components(|vertex| is_chosen[vertex]).into_iter().map(|patch| stars.ring(patch));
        patches.filter(|ring| ring.has_sides(framework, shape)).collect()
    }

    pub(super) fn pop(&self, vertices: &[usize], control: &Control) -> Result<Outcome, Refusal> {
        let framework = self.framework();
        let shape = self.positions();
        let names = self.framework().names();
        let chosen: BTreeSet<usize> = vertices.iter().copied().filter(|&vertex| !framework.is_pinned(vertex)).collect();
        let subject = match chosen.len() {
            0 | 1 => format!("vertex {}", names.of(chosen.first().copied().unwrap_or(vertices[0]))),
            many => format!("{many} vertices"),
        };
        if chosen.is_empty() {
            return Err(FlipCause::Held.of(&subject));
        }
        let mut settler = Settler::new(framework, shape).ok_or_else(|| FlipCause::OutOfMemory.of(&subject))?;
        let stars = Stars::new(framework);
        let flipped = self.patches(vertices, shape);
        if flipped.is_empty() {
            return Err(FlipCause::Level.of(&subject));
        }
        let rings = |vertices: &mut dyn Iterator<Item = &usize>| {
            vertices.filter(|vertex| !chosen.contains(vertex)).map(|&vertex| stars.ring([vertex])).collect::<Vec<_>>()
        };
        let locked = rings(&mut self.scene.locks.iter());
        let wished = rings(&mut self.scene.flips.iter());
        let kept = [&locked[..], &wished].concat();
        let mut found = self.way_back(&flipped, &kept).or_else(|| settler.pop(&stars, shape, &flipped, &kept, control));
        if found.is_none() && !wished.is_empty() {
            found = settler.pop(&stars, shape, &flipped, &locked, control);
        }
        let springs_back =
            FlipCause::SpringsBack { has_locks: !locked.is_empty(), has_conditions: framework.has_conditions() };
        let popped = found.ok_or_else(|| springs_back.of(&subject))?;

        let has_flipped = |&vertex: &usize| stars.ring([vertex]).has_flipped(framework, shape, &popped.shape);
        let (own, repaired): (Vec<usize>, Vec<usize>) =
            (0..shape.len()).filter(has_flipped).partition(|vertex| chosen.contains(vertex));
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        let lost: Vec<usize> = scene.flips.iter().copied().filter(|vertex| repaired.contains(vertex)).collect();
        scene.flips.retain(|vertex| !lost.contains(vertex) && !chosen.contains(vertex));
        scene.flips.extend(if own.is_empty() { flipped[0].inside.clone() } else { own });
        let is_seen =
            |&vertex: &usize| stars.ring([vertex]).rise(&popped.shape).norm() > SEEN * framework.mean_length();
        let repaired = repaired.into_iter().filter(is_seen).collect();
        let state = self.at_rest_in(scene, Embedding::new(framework, popped.shape));
        let mut message = match state.is_embedding() {
            true => format!("Flipped {subject}, and the rest settled."),
            false => format!(
                "Flipped {subject}, but only to a state with {} strain.",
                percent(state.shape.max_length_error())
            ),
        };
        if self.has_begun_to_cross(state.positions()) {
            message += NOW_CROSSES;
        }
        if !lost.is_empty() {
            let noun = if lost.len() == 1 { "flip of vertex" } else { "flips of vertices" };
            message += &format!(" No way was found to keep your {noun} {}.", names.list(&lost));
        }
        Ok(Outcome { state: Self { frames: popped.frames, ..state }, message, repaired, way: Vec::new() })
    }

    /// The embedding before the last flip, if this one takes that back. Settling anew could end in another beside it.
    fn way_back(&self, flipped: &[Ring], kept: &[Ring]) -> Option<Popped> {
        let framework = self.framework();
        let before = &self.frames.first()?.shape;
        let last = self.scene.flips.last()?;
        let changes = |ring: &Ring| ring.has_flipped(framework, self.positions(), before.positions());
        let is_undoing = flipped.iter().any(|ring| ring.inside.contains(last)) && flipped.iter().all(changes);
        (is_undoing && !kept.iter().any(changes) && framework.accepts(before.positions())).then(|| {
            let ends = [(0, Stage::Start, self.shape.clone()), (1, Stage::Mirrored, before.clone())];
            let frames = ends.map(|(iteration, stage, shape)| Frame { stage, iteration, shape }).into();
            Popped { shape: before.positions().to_vec(), frames }
        })
    }

    pub(super) fn forget_pops_undone_since(&mut self, before: &Self) {
        let framework = self.framework().clone();
        let new = self.shape.shared();
        if self.scene.flips.is_empty() || before.positions().len() != new.len() {
            return;
        }
        let old: Vec<Point> = aligned(before.positions(), &new, Mirror::Forbidden);
        let stars = Stars::new(&framework);
        self.scene.flips.retain(|&vertex| !stars.ring([vertex]).has_flipped(&framework, &old, &new));
    }
}
