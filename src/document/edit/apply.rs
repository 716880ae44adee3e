//! Making an edit. It takes a state and gives a new one, so a refused edit loses nothing.

mod space;

use super::outcome::Outcome;
use super::refusal::{Refusal, refuse};
use super::request::Edit;
use super::vertices::welding::welded;
use crate::Control;
use crate::document::explore::sweep;
use crate::document::note::Note;
use crate::document::{Standing, State};
use crate::io::Notice;
use crate::io::Scene;
use crate::io::scene::Shape;
use crate::model::Embedding;
use crate::solve::Method;
use crate::solve::local::pop::is_at_rest;

impl State {
    pub fn apply(&self, edit: Edit, control: &Control) -> Result<Outcome, Refusal> {
        let framework = self.framework();
        let shape = self.positions();
        if let Some(vertex) = edit.vertices().into_iter().find(|&vertex| vertex >= shape.len()) {
            return refuse(format!("There is no vertex {}.", framework.names().of(vertex)));
        }
        if !framework.is_ordinary() || matches!(edit, Edit::Space(_)) {
            return self.apply_in_space(edit, control);
        }
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        let is_regridded = matches!(edit, Edit::Regenerate(_, None) | Edit::Grow(_));
        let mut state = match edit {
            Edit::Flip { vertices, repair } => return self.flip(&vertices, repair, control),
            Edit::Adopt(other) | Edit::Visit(other) if is_at_rest(framework, &other) && !framework.admits(&other) => {
                Self::strained(scene, (*self.plan).clone(), other.to_vec())
            }
            Edit::Adopt(other) | Edit::Visit(other) | Edit::Favourite(other)
                if other.len() != shape.len() || !framework.admits(&other) =>
            {
                return refuse("That shape does not keep these lengths and pins.");
            }
            Edit::Adopt(other) | Edit::Visit(other) => {
                Self::planned(scene, (*self.plan).clone(), Embedding::new(framework, other), Standing::Embedded)
            }
            Edit::Favourite(other) => {
                match self.favourite_index(&other) {
                    Some(index) => _ = scene.favourites.remove(index),
                    None => scene.favourites.push(other),
                }
                self.marked(scene)
            }
            Edit::Lock(vertices, locked) => {
                vertices.into_iter().for_each(|vertex| {
                    _ = if locked { scene.locks.insert(vertex) } else { scene.locks.remove(&vertex) }
                });
                self.marked(scene)
            }
            Edit::Solve(method) => {
                let solved = Self::solved(Scene { method, ..scene }, Some(shape), control);
                match solved.notes.first() {
                    Some(Note::Refused(why)) => return refuse(why.to_string()),
                    _ => solved,
                }
            }
            Edit::Layout(layout) => return Ok(self.with_layout(layout, control)?.into()),
            Edit::ToggleLayout => return Ok(self.with_layout(self.toggled_layout(), control)?.into()),
            Edit::Regenerate(recipe, kept) => {
                let scene = Scene { method: Method::March, ..self.regenerated(*recipe)? };
                match kept.filter(|kept| kept.len() == scene.framework.vertex_count()) {
                    Some(kept) => Self::fitted(scene, kept.to_vec()),
                    None => Self::open(scene, control),
                }
            }
            Edit::Grow(recipe) => {
                let (mut state, event) = sweep::step(self, self.regenerated(*recipe)?, control);
                state.scene.notices.extend(event.then_some(Notice::BranchEnds));
                state
            }
            Edit::Noise(noise) => {
                let truth: Shape = scene.target.clone().unwrap_or_else(|| shape.into());
                let scene = scene.with_framework(noise.applied(framework, &truth)?.into());
                Self::solved(Scene { target: Some(truth), ..scene }, None, control)
            }
            Edit::Conditions(conditions) => self.within_conditions(scene.under(conditions)?, control),
            Edit::Size(size) => self.with_size(size)?,
            Edit::Unit(unit) => self.with_unit(unit)?,
            Edit::Fold(part) => self.with_fold(scene, part, control)?,
            Edit::RigidFaces(are_rigid) => self.with_panels(scene, are_rigid, control)?,
            Edit::Weld => Self::open(welded(Scene { shape: Some(self.shape.shared()), ..scene })?, control),
            Edit::MovePin(vertex, goal) => self.with_pin_moved(vertex, goal, control)?,
            Edit::ForcePin(vertex, goal) => self.with_pin_forced(vertex, goal)?,
            Edit::SetLength(ends, length) => self.with_length(ends, length, control)?,
            other => self.restructured(other, control)?,
        };
        state.forget_flips_undone_since(self);
        state.is_untouched = is_regridded;
        Ok(state.into())
    }

    /// The same shape under new locks or favourites. News of a pin's move goes, since Undo no longer takes that back.
    fn marked(&self, scene: Scene) -> Self {
        let mut state = Self { scene, ..self.clone() };
        state.notes.retain(|note| !matches!(note, Note::PinMoved(_)));
        if state.notes.len() < self.notes.len() && state.is_embedding() {
            state.suspects.clear();
        }
        state
    }
}
