//! Giving any scene a layout: a generated surface is gridded afresh, and any other mesh is braced in its own shape.

use super::refusal::Refusal;
use crate::analysis::advice;
use crate::generation::mesh_bracing::{self, Additions};
use crate::generation::{Layout, Recipe, Topology};
use crate::generation::{RecipeError, bracing, halving};
use crate::geometry::Point;
use crate::io::Notice;
use crate::io::Scene;
use crate::io::scene::Added;
use crate::model::Framework;
use crate::numerics::tolerances::MOST_ROUND_OFF;
use std::collections::HashSet;
use std::sync::Arc;

/// Whether the scene's recipe can make this layout.
pub fn can_regrid(scene: &Scene, layout: Layout) -> bool {
    scene.recipe.as_ref().is_some_and(|recipe| match recipe.topology {
        Topology::Disc => layout == Layout::Regular,
        _ if recipe.plates => layout == Layout::Regular,
        _ => recipe.metric().is_none() || matches!(layout, Layout::Regular | Layout::I3),
    })
}

/// The scene on the grid of `recipe` in another layout, with the first row that shows the same surface.
pub fn regridded(scene: &Scene, recipe: Recipe, layout: Layout) -> Result<Scene, RecipeError> {
    let is_resized = scene.recipe.as_ref().is_some_and(|old| old.rows != recipe.rows) && !recipe.is_halved();
    let remembered = scene.other_around.filter(|_| !is_resized);
    let (around, notice) = match (recipe.is_halved(), layout == Layout::I4) {
        (true, false) => (remembered.unwrap_or(recipe.around), None),
        (false, true) => match remembered.or_else(|| halving::first_row(&recipe)) {
            Some(around) => (around, widened(&recipe, around)),
            None => {
                let notices = vec![Notice::TooManyRowsToHalve(recipe.rows)];
                return Ok(Scene { notices, ..scene.regenerated(Recipe { layout: Layout::Braced, ..recipe })? });
            }
        },
        _ => return scene.regenerated(Recipe { layout, ..recipe }),
    };
    let other_around = Some(recipe.around);
    let mut scene = Scene { other_around, ..scene.regenerated(Recipe { layout, around, ..recipe })? };
    scene.notices.extend(notice);
    Ok(scene)
}

/// A notice, if the I4 grid is much wider than the `full` one.
fn widened(full: &Recipe, around: usize) -> Option<Notice> {
    let grid = Recipe { layout: Layout::I4, around, ..full.clone() }.grid().ok()?;
    (around >= 2 * full.around).then_some(Notice::Widened([grid.rows.first()?.len(), grid.rows.last()?.len()]))
}

/// The framework without what an earlier layout added.
fn bare(scene: &Scene) -> Result<Framework, Refusal> {
    let Some(added) = &scene.added else { return Ok((*scene.framework).clone()) };
    let braces: HashSet<[usize; 2]> = added.braces.iter().copied().collect();
    Ok(scene.framework.edited(|parts| {
        parts.edges.retain(|edge| !braces.contains(&edge.ends));
        added.pins.iter().for_each(|vertex| _ = parts.pins.remove(vertex));
    })?)
}

/// The scene with the layout's braces and pins, measured on `shape`, in place of an earlier layout's.
pub fn braced(scene: &Scene, shape: &[Point], layout: Layout) -> Result<Scene, Refusal> {
    let mut bare = bare(scene)?;
    let mut notices = Vec::new();
    if layout != Layout::Regular && bare.max_length_error(shape) > MOST_ROUND_OFF {
        // Braces from an inexact shape would contradict the lengths that it does not quite keep.
        bare = bare.measured_on(shape)?;
        notices.push(Notice::LengthsMeasuredAgain);
    }
    let additions = match layout {
        Layout::Regular => Additions::default(),
        Layout::I3 => advice::marchable(&Arc::new(bare.clone()), shape),
        Layout::I4 => mesh_bracing::unique(&bare, shape, mesh_bracing::I4_REFERENCES),
        Layout::Braced => mesh_bracing::unique(&bare, shape, bracing::REFERENCES),
    };
    notices.push(Notice::LayoutAdded { layout, braces: additions.braces.len(), pins: additions.pins.len() });
    let framework = Arc::new(additions.applied(&bare, shape)?);
    let added =
        Some(Added { layout, braces: additions.braces, pins: additions.pins }).filter(|_| layout != Layout::Regular);
    Ok(Scene { framework, added, notices, shape: None, branches: None, favourites: Vec::new(), ..scene.clone() }
        .with_own_sheet())
}
