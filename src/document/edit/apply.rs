//! Making an edit. It takes a state and gives a new one, so a refused edit loses nothing.

mod space;
mod structure;

use super::outcome::Outcome;
use super::refusal::Refusal;
use super::request::Edit;
use super::vertices::welding::welded;
use crate::Control;
use crate::document::explore::sweep;
use crate::document::note::Note;
use crate::document::{Feature, State};
use crate::io::scene::Shape;
use crate::io::{Notice, Scene, open};
use crate::model::Embedding;
use crate::solve::Method;

impl State {
    pub fn apply(&self, edit: Edit, control: &Control) -> Result<Outcome, Refusal> {
        let framework = self.framework();
        if let Some(vertex) = edit.vertices().into_iter().find(|&vertex| vertex >= framework.vertex_count()) {
            return Err(Refusal::NoSuchVertex(framework.names().of(vertex)));
        }
        if edit.feature().is_some_and(|feature: Feature| !framework.offers(feature)) {
            return Err(Refusal::EditInWrongSpace { edit: edit.name(), space: framework.space() });
        }
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        let is_regridded = matches!(edit, Edit::Regenerate(_, None) | Edit::Grow(_));
        let mut state = match edit {
            // Another shape of the same framework.
            Edit::Flip { vertices, repair } => return self.flip(&vertices, repair, control),
            Edit::Adopt(other) | Edit::Visit(other) | Edit::Pulled(other) | Edit::Favourite(other)
                if !scene.can_rest_in(&other) =>
            {
                return Err(Refusal::ForeignShape);
            }
            Edit::Adopt(other) | Edit::Visit(other) | Edit::Pulled(other) => {
                self.at_rest_in(scene, framework.remeasured(&other))
            }
            Edit::Surprise(seed) => self.at_rest_in(scene, self.surprise(seed, control)?),
            Edit::Solve(method) => {
                let solved = Self::solved(Scene { method, ..scene }, Some(self.positions()), control);
                match solved.notes.first() {
                    Some(Note::Refused(why)) => return Err(why.clone().into()),
                    _ => solved,
                }
            }
            Edit::Fold(part) => self.with_fold(scene, part, control)?,

            // Marks on the same shape.
            Edit::Favourite(other) => {
                match self.favourite_index(other.positions()) {
                    Some(index) => _ = scene.favourites.remove(index),
                    None => scene.favourites.push(other),
                }
                self.marked(scene)
            }
            Edit::Sketch(sketch) if sketch.len() != framework.vertex_count() => return Err(Refusal::ForeignShape),
            Edit::Sketch(sketch) => {
                if scene.kept_shapes().is_empty() && scene.can_rest_in(&self.shape) {
                    scene.favourites.push(self.shape.clone());
                }
                match scene.sketches.iter().position(|kept| *kept == sketch) {
                    Some(index) => _ = scene.sketches.remove(index),
                    None => scene.sketches.push(sketch),
                }
                self.marked(scene)
            }
            Edit::Lock(vertices, are_locked) => {
                scene.locks.retain(|vertex| !vertices.contains(vertex));
                scene.locks.extend(vertices.into_iter().filter(|_| are_locked));
                self.marked(scene)
            }

            Edit::Trace(vertices, are_traced) => {
                scene.traces.retain(|vertex| !vertices.contains(vertex));
                scene.traces.extend(vertices.into_iter().filter(|_| are_traced));
                self.marked(scene)
            }
            Edit::Seams(seams) => self.marked(Scene { seams: seams.into(), ..scene }),
            Edit::FitActuator(actuator) => {
                self.fit_actuator(&mut scene, actuator)?;
                self.marked(scene)
            }
            Edit::Mechanics(mechanics) => self.with_mechanics(scene, *mechanics, control)?,
            Edit::RemoveActuator(drive) => return self.without_actuator(scene, drive, control),

            // Other lengths or pins, which the shape follows.
            Edit::Drive(settings) => return self.with_settings(&settings, control),
            Edit::Cable(ends, is_cable) => self.with_cable(scene, ends, is_cable, control)?,
            Edit::FindForm => Self::formed(scene, &self.shape, control)?,
            Edit::MovePin(vertex, goal) => self.with_pin_moved(vertex, goal, control)?,
            Edit::ForcePin(vertex, goal) => self.with_pin_forced(vertex, goal)?,
            Edit::SetLength(ends, length) => self.with_length(ends, length, control)?,
            Edit::Pin(vertices) => self.refitted(scene, self.pinned(&vertices)?, control),
            Edit::Unpin(vertices) => self.refitted(scene, self.unpinned(&vertices)?, control),
            Edit::LoadPins(path) => {
                let pinned = open::with_pins(framework, &path)?;
                scene.notices.extend(Notice::of_rounded_pins(framework.tolerance(), pinned.tolerance()));
                self.refitted(scene, pinned, control)
            }
            Edit::Tolerance(tolerance) => self.refitted(scene, framework.with_tolerance(tolerance)?, control),
            Edit::Add(additions) => self.with_additions(scene, &additions, control)?,
            Edit::AddJoint(at, from) => self.with_joint(scene, &at, from, control)?,
            Edit::AddBar(ends) => self.refitted(scene, self.with_bar(ends)?, control),
            Edit::DeleteFace(corners) => self.refitted(scene, self.without_face(corners)?, control),
            Edit::DeleteEdge(ends) => self.refitted(scene, self.without_edge(ends)?, control),
            Edit::FlipEdge(ends) => self.refitted(scene, self.with_edge_flipped(ends)?, control),
            Edit::Attach(base) => self.with_vertex_attached(scene, &base, control)?,
            Edit::DeleteVertices(gone) => self.without_vertices(scene, &gone, control)?,
            Edit::Conditions(conditions) => self.within_conditions(scene.under(conditions)?, control),
            Edit::RigidFaces(are_rigid) => self.with_panels(scene, are_rigid, control)?,
            Edit::Size(size) => self.with_size(size)?,
            Edit::Unit(unit) => self.with_unit(unit)?,
            Edit::Grow(recipe) => {
                let (mut state, has_ended) = sweep::step(self, self.regenerated(*recipe)?, control);
                state.scene.notices.extend(has_ended.then_some(Notice::BranchEnds));
                state
            }

            // Another framework, with a shape of its own.
            Edit::Design(designed) => Self::open(*designed, control),
            Edit::Space(space) => return Ok(self.with_space(space, control)?.into()),
            Edit::Layout(layout) => return Ok(self.with_layout(layout, control)?.into()),
            Edit::ToggleLayout => return Ok(self.with_layout(self.toggled_layout(), control)?.into()),
            Edit::Regenerate(recipe, kept) => {
                let scene = Scene { method: Method::March, ..self.regenerated(*recipe)? };
                let kept = kept.filter(|kept| kept.len() == scene.framework.vertex_count());
                match kept.map(|kept| Embedding::new(&scene.framework, kept)) {
                    Some(kept) => Self::fitted(scene, kept),
                    None => Self::open(scene, control),
                }
            }
            Edit::Noise(noise) => {
                let truth: Shape = scene.target.clone().unwrap_or_else(|| self.shape.shared());
                let scene = scene.with_framework(noise.applied(framework, &truth)?.into());
                let scene = Scene { target: Some(truth), ..scene };
                if self.can_be_handled() {
                    Self::adapted(scene, &self.shape, control)?
                } else {
                    Self::solved(scene, None, control)
                }
            }
            Edit::Weld => Self::open(welded(Scene { shape: Some(self.shape.shared()), ..scene })?, control),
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
