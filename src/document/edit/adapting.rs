//! Other lengths for the same mesh, with the shape following from where it is.

use super::refusal::Refusal;
use crate::Control;
use crate::document::note::Note;
use crate::document::{Standing, State};
use crate::io::{Notice, Scene};
use crate::model::Embedding;
use crate::motion::adapting::{Adapted, adapt};
use crate::numerics::minimise::Stop;
use crate::solve::Remark;

impl State {
    /// The scene in the shape that this one becomes as its lengths and pins change to the scene's. A snap is among the notices.
    pub fn adapted(scene: Scene, shape: &Embedding, control: &Control) -> Result<Self, Refusal> {
        let framework = scene.framework.clone();
        let stopped = || Refusal::NoShape {
            notes: vec![Note::Solver(Remark::StoppedShort(Stop::Interrupted))],
            names: framework.names().clone(),
        };
        let Adapted { shape, mut has_snapped } = adapt(&framework, shape, control)?.ok_or_else(stopped)?;
        let mut state = match () {
            () if framework.is_kept_by(&shape) || framework.material().is_plate() => Self::fitted(scene, shape),
            // Edges to spare can hold a strain for good. Without them the shape is stuck at a flat vertex, and another may fit.
            () if framework.spare_edges() <= 0 => {
                has_snapped = true;
                Self::following(scene, &shape, control)
            }
            () if framework.is_exact() && scene.can_rest_in(&shape) => {
                Self::showing(scene, shape, Standing::Strained).with_strain_noted()
            }
            () => {
                let note = Note::Solver(Remark::FollowedFit { length_error: shape.max_length_error() });
                Self { notes: vec![note], ..Self::fitted(scene, shape) }
            }
        };
        state.scene.notices.extend((has_snapped && state.can_be_handled()).then_some(Notice::Snapped));
        Ok(state)
    }
}
