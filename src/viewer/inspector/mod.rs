//! The right panel and its tabs.

pub mod accuracy;
pub mod advice;
pub mod branch_tree;
pub mod embeddings;
pub mod gallery;
pub mod load;
pub mod loop_plot;
pub mod make;
pub mod marks;
pub mod rigidity;
pub mod tabs;
pub mod vertex;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        tabs::plugin,
        embeddings::plugin,
        gallery::plugin,
        branch_tree::plugin,
        loop_plot::plugin,
        rigidity::plugin,
        load::plugin,
        advice::plugin,
        accuracy::plugin,
    ));
}
