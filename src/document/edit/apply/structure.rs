//! Edits of what makes a framework a structure: its material, its cables and its loads.

use crate::Control;
use crate::document::State;
use crate::document::edit::refusal::Refusal;
use crate::io::{Notice, Scene};
use crate::make::units::Unit;
use crate::model::{Embedding, Mechanics};
use crate::motion::form_finding;

impl State {
    /// The same shape. A strained one that no longer rests comes to rest.
    pub(in crate::document) fn with_mechanics(
        &self,
        mut scene: Scene,
        mechanics: Mechanics,
        control: &Control,
    ) -> Result<Self, Refusal> {
        if scene.unit.is_none() && mechanics.stock.youngs_modulus().is_some() {
            scene.unit = Some(Unit::Mm);
            scene.notices.push(Notice::TakenAsMillimetres);
        }
        let scene = Scene { shape: self.shape.places().is_none().then(|| self.shape.shared()), ..scene };
        let scene = scene.with_mechanics(mechanics)?;
        if self.is_strained() && !scene.can_rest_in(&self.shape) {
            return Self::adapted(scene, &self.shape, control);
        }
        Ok(Self { notes: self.notes.clone(), ..Self::showing(scene, self.shape.clone(), self.standing) })
    }

    pub(super) fn with_cable(
        &self,
        scene: Scene,
        ends: [usize; 2],
        is_cable: bool,
        control: &Control,
    ) -> Result<Self, Refusal> {
        let framework = self.framework();
        let id = framework.graph().edge_between(ends[0], ends[1]);
        let id = id.ok_or_else(|| Refusal::NoSuchEdge(framework.names().edge(ends)))?;
        let changed = framework.edited(|parts| {
            let edge = &mut parts.edges[id];
            *edge = edge.as_cable().unwrap_or(*edge);
            edge.is_cable = is_cable;
        })?;
        Ok(self.refitted(scene, changed, control))
    }

    /// The `scene` in the form that its struts and cables take from a `shape`.
    pub fn formed(mut scene: Scene, shape: &Embedding, control: &Control) -> Result<Self, Refusal> {
        if !scene.framework.has_cables() {
            return Err(Refusal::NoCables);
        }
        let why_none = || if control.should_stop() { Refusal::Cancelled } else { Refusal::NoForm };
        let form = form_finding::find(&scene.framework, shape, control).ok_or_else(why_none)?;
        scene.notices.extend((form.shortening > 0.0).then_some(Notice::CablesShortened(form.shortening)));
        Ok(Self::resting(scene.with_framework(form.framework), form.shape))
    }
}
