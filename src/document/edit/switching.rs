//! Going from one layout or grid to another. A layout that the user worked on is put aside, and comes back as it was.

use super::layouts;
use super::refusal::Refusal;
use crate::Control;
use crate::document::{Standing, State};
use crate::generation::{Layout, Recipe, RecipeError};
use crate::io::{Notice, Scene};
use crate::model::Embedding;
use crate::solve::{Method, Plan};
use std::sync::Arc;

fn layout_of(scene: &Scene) -> Layout {
    scene.layout().unwrap_or(Layout::Regular)
}

impl State {
    /// From many shapes to one, and back.
    pub(super) fn toggled_layout(&self) -> Layout {
        let left = |layout: Layout| self.scene.other_layouts.iter().find(|other| layout_of(other) == layout);
        // A mesh that marches as it is does not need I3, so the way back leads to the mesh itself.
        let marches = |scene: &Arc<Scene>| Plan::new(&scene.framework).is_complete();
        match layout_of(&self.scene) {
            Layout::Regular | Layout::I3 => Layout::I4,
            _ if left(Layout::I3).is_none() && left(Layout::Regular).is_some_and(marches) => Layout::Regular,
            _ => Layout::I3,
        }
    }

    pub(super) fn with_layout(&self, layout: Layout, control: &Control) -> Result<Self, Refusal> {
        let left = |layout: Layout| self.scene.other_layouts.iter().find(|other| layout_of(other) == layout);
        let mut state = match left(layout) {
            Some(scene) => self.restored(scene, control),
            None => {
                let made = self.laid_out(layout, control)?;
                // Where I4 cannot be made, Braced stands in for it.
                left(layout_of(&made.scene)).map_or(made, |scene| self.restored(scene, control))
            }
        };
        let from = layout_of(&self.scene);
        let to = layout_of(&state.scene);
        let mut others = self.scene.other_layouts.clone();
        others.retain(|other| layout_of(other) != to);
        if self.has_work() && from == to {
            state.scene.notices.push(Notice::WorkLeftBehind);
        } else if self.has_work() {
            others.push(Scene { other_layouts: Vec::new(), notices: Vec::new(), ..self.to_scene() }.into());
            state.scene.notices.push(Notice::WorkStaysWith(from));
        }
        state.scene.other_layouts = others;
        Ok(state)
    }

    /// The scene on another recipe, with those of its other layouts that still show the same surface.
    pub(super) fn regenerated(&self, recipe: Recipe) -> Result<Scene, RecipeError> {
        let is_same_surface =
            |other: &Recipe| Recipe { layout: recipe.layout, around: recipe.around, ..other.clone() } == recipe;
        let mut others = self.scene.other_layouts.clone();
        others.retain(|other| other.recipe.as_ref().is_some_and(is_same_surface));
        let mut scene = self.scene.regenerated(recipe)?;
        others.retain(|other| layout_of(other) != layout_of(&scene));
        if others.len() < self.scene.other_layouts.len() || self.scene.has_marks() || self.has_own_framework() {
            scene.notices.push(Notice::WorkLeftBehind);
        }
        Ok(Scene { other_layouts: others, ..scene })
    }

    fn has_work(&self) -> bool {
        !self.is_untouched || (self.scene.added.is_none() && !self.is_as_generated())
    }

    /// An untouched state is passed over, since the test generates the grid again and a slider may be moving.
    fn has_own_framework(&self) -> bool {
        !self.is_untouched && !self.is_as_generated()
    }

    /// Whether the pins and lengths are the recipe's own, if there is one.
    fn is_as_generated(&self) -> bool {
        let is_its = |recipe: &Recipe| {
            recipe
                .generate()
                .is_ok_and(|design| design.framework.under(self.framework().parts().conditions) == **self.framework())
        };
        self.scene.recipe.as_ref().is_none_or(is_its)
    }

    fn restored(&self, left: &Scene, control: &Control) -> Self {
        let mut scene = Scene { name: self.scene.name.clone(), view: self.scene.view, ..left.clone() };
        scene.framework = scene.framework.under(self.framework().parts().conditions).into();
        scene.notices = vec![Notice::LayoutRestored(layout_of(left))];
        if let Some((here, there)) = self.scene.recipe.as_ref().zip(left.recipe.as_ref())
            && here.is_halved() != there.is_halved()
        {
            scene.other_around = Some(here.around);
        }
        // A best fit has no choices saved with it, and solving again might not find it.
        match scene.saved_shape().filter(|_| scene.branches.is_none()) {
            Some(shape) => Self::fitted(scene, shape),
            None => Self::open(scene, control),
        }
    }

    fn laid_out(&self, layout: Layout, control: &Control) -> Result<Self, Refusal> {
        if let Some(recipe) = self.scene.recipe.clone().filter(|_| layouts::can_regrid(&self.scene, layout)) {
            let scene = layouts::regridded(&self.scene, recipe, layout)?;
            return Ok(Self::open(Scene { method: Method::March, ..scene }, control));
        }
        if !self.is_embedding() && self.standing != Standing::BestFit {
            return Err(Refusal::NothingToBraceBy);
        }
        let braced = layouts::braced(&self.scene, self.positions(), layout)?;
        let mut scene = Scene { method: Method::March, flips: Vec::new(), ..braced };
        let state = if matches!(layout, Layout::Regular | Layout::I3) {
            let shape = Embedding::new(&scene.framework, self.positions());
            Self::showing(scene, shape, self.standing)
        } else {
            let target = scene.target.filter(|target| scene.framework.admits(target));
            scene.target = target.or_else(|| Some(self.positions().into()));
            Self::solved(scene, None, control)
        };
        Ok(Self { is_untouched: true, ..state })
    }
}
