//! Flips in another space, and the change from one space to another.

use crate::Control;
use crate::document::edit::outcome::Outcome;
use crate::document::edit::refusal::Refusal;
use crate::document::{Standing, State};
use crate::geometry::space::{Place, Space};
use crate::geometry::trilateration::Side;
use crate::io::{Notice, Scene};
use crate::space::flip;
use crate::space::order::Order;

impl State {
    /// Forgets the user's flips whose steps have changed side since `before`.
    pub(in crate::document) fn forget_sides_changed_since(&mut self, before: &Self) {
        let side = |state: &Self, vertex: usize| state.plan.step_of(vertex).map(|step| state.choices[step].side);
        let is_same_mesh = before.positions().len() == self.positions().len();
        let is_kept = |&vertex: &usize| !is_same_mesh || side(before, vertex) == side(self, vertex);
        self.scene.flips = self.scene.flips.iter().copied().filter(is_kept).collect();
    }

    /// Pins carry over between flat spaces that hold them, and between spheres and between hyperbolic spaces of one radius.
    pub(super) fn with_space(&self, space: Space, control: &Control) -> Result<Self, Refusal> {
        let framework = self.framework();
        let mut scene = Scene { notices: Vec::new(), ..self.to_scene() };
        let carries_over =
            space.curvature == framework.curvature() && framework.pinned_places().iter().all(|pin| space.holds(&pin.1));
        if !carries_over && framework.pins().len() > 0 {
            scene.framework = framework.edited(|parts| parts.pins.clear())?.into();
            scene.notices.push(Notice::PinsLeftBehind(framework.pins().len()));
        }
        let mut scene = scene.in_space(space)?;
        // Every state has a shape, and the user sees that this one is new.
        let had_more = self.scene.target.is_some() || self.scene.has_marks() || !self.scene.other_layouts.is_empty();
        scene.notices.retain(|notice| had_more || !matches!(notice, Notice::ShapesLeftBehind(_)));
        Ok(Self::open(scene, control))
    }

    pub(in crate::document) fn flip_in_space(
        &self,
        order: &Order,
        places: &[Place],
        vertices: &[usize],
        control: &Control,
    ) -> Result<Outcome, Refusal> {
        let flippable = |vertex: &usize| {
            self.plan
                .step_of(*vertex)
                .filter(|&step| self.choices[step].side != Side::Level && !self.framework().is_pinned(*vertex))
        };
        let steps: Vec<usize> = vertices.iter().filter_map(flippable).collect();
        let Some(&first) = vertices.first() else { return Err(Refusal::NothingToFlip) };
        if steps.is_empty() {
            return Err(self.why_unflippable(first));
        }
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        scene.flips.retain(|vertex| !vertices.contains(vertex));
        let earlier: Vec<usize> = scene.flips.iter().filter_map(|&vertex| self.plan.step_of(vertex)).collect();
        scene.flips.extend(steps.iter().map(|&step| self.plan.vertex(step)));
        let keeping =
            |kept: &[usize]| flip::flip(order, places, (&steps, &[&self.locked_steps(), kept].concat()), control);
        let flipped = keeping(&earlier).or_else(|failure| if earlier.is_empty() { Err(failure) } else { keeping(&[]) });
        let flipped = flipped.map_err(|failure| self.no_repair(&self.subject_of(&steps), failure))?;
        Ok(self.flipped_to(Self::ordered(scene, order.clone(), flipped.into(), Standing::Embedded), &steps, ""))
    }
}
