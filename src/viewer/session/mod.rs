//! The open document, and how the user is working on it.

pub mod actions;
pub mod camera;
pub mod cycle;
pub mod display;
pub mod document;
pub mod editing;
pub mod editor;
pub mod insight;
pub mod playback;
pub mod pulling;
pub mod reels;
pub mod selection;
pub mod snapping;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        document::plugin,
        selection::plugin,
        (camera::plugin, camera::glide::plugin),
        playback::plugin,
        display::plugin,
        reels::plugin,
        editor::plugin,
        editing::plugin,
        insight::plugin,
        cycle::plugin,
        pulling::plugin,
        snapping::plugin,
        actions::plugin,
    ));
}
