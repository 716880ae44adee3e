//! The 3D view, and what is drawn over it.

pub mod accents;
pub mod beside;
pub mod extras;
pub mod flat_map;
pub mod gpu;
pub mod headline;
pub mod labels;
pub mod legend;
pub mod pointer;
pub mod shown;
pub mod stage;
pub mod viewport;
pub mod warning;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        viewport::plugin,
        extras::plugin,
        stage::plugin,
        shown::plugin,
        beside::plugin,
        accents::plugin,
        pointer::plugin,
        flat_map::plugin,
        gpu::plugin,
    ));
}
