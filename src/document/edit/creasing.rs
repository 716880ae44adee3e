//! Folding a crease pattern, and making polygons rigid.

use super::refusal::Refusal;
use crate::Control;
use crate::document::State;
use crate::generation::panels;
use crate::geometry::Point;
use crate::io::{Caveat, Scene};
use crate::solve::Method;
use crate::solve::folding::layout;

/// The scene set to fold by `part` of the way, with no shape saved in it.
pub fn folded_by(scene: Scene, part: f64) -> Result<Scene, Refusal> {
    if !scene.framework.is_creased() {
        return Err(Refusal::NoCreases);
    }
    if layout::flat(&scene.framework).is_none() {
        return Err(Refusal::NoFlatState);
    }
    let framework = scene.framework.edited(|parts| parts.pattern.part = part)?.into();
    Ok(Scene { framework, shape: None, branches: None, flips: Vec::new(), method: Method::March, ..scene })
}

/// The scene with its polygons held as they are in its own shape, or else in the one `shown`.
pub fn with_rigid_faces(mut scene: Scene, shown: Option<&[Point]>) -> Result<Scene, Refusal> {
    if scene.framework.parts().panels.joins.is_empty() {
        scene.notices.push(Caveat::NoPolygons.into());
        return Ok(scene);
    }
    let flat =
        || layout::flat(&scene.framework).filter(|flat| scene.framework.is_creased() && scene.framework.admits(flat));
    let own = scene.own_shape().map(|shape| shape.to_vec()).or_else(flat);
    let Some(shape) = own.as_deref().or(shown.filter(|shown| scene.framework.admits(shown))) else {
        return Err(Refusal::NothingToStiffenBy);
    };
    let framework = panels::stiffened(&scene.framework, shape)?;
    Ok(scene.with_framework(framework.into()))
}

impl State {
    pub(super) fn with_fold(&self, scene: Scene, part: f64, control: &Control) -> Result<Self, Refusal> {
        Ok(Self::solved(folded_by(scene, part)?, Some(self.positions()), control))
    }

    pub(super) fn with_panels(&self, scene: Scene, are_rigid: bool, control: &Control) -> Result<Self, Refusal> {
        let scene = match are_rigid {
            true => with_rigid_faces(scene, Some(self.positions()))?,
            false => scene.with_framework(panels::loosened(self.framework())?.into()),
        };
        Ok(match self.unfolds {
            true => Self::solved(scene, Some(self.positions()), control),
            false => Self::following(scene, &self.shape, control),
        })
    }
}
