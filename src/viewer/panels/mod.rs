//! The bars, the left panel, and the cards and windows that come and go.

pub mod contents;
pub mod designer;
pub mod examples;
pub mod formulas;
pub mod help;
pub mod menu;
pub mod progress;
pub mod scene;
pub mod sidebars;
pub mod study;
pub mod timeline;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((sidebars::plugin, designer::plugin, study::plugin, examples::plugin, help::plugin));
}
