//! The left panel: the scene and its layout.

pub mod motion;
pub mod space;

use crate::viewer::controls::commands::Command;
use crate::viewer::controls::widgets;
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Edit;
use isomarch::front::generation::Layout;
use isomarch::front::named::Named;

/// A name of more letters is set smaller, so that it fits beside the button.
const LONG_NAME: usize = 13;

/// The scene's name and size.
pub fn summary(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut actions: Actions) {
    let state = document.state();
    let scene = &state.scene;
    let framework = state.framework();
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| {
            ui.label(egui::RichText::new(&scene.name).heading().size(if scene.name.len() > LONG_NAME {
                14.0
            } else {
                16.5
            }))
        },
        |ui| actions.button(ui, Command::Examples, "Examples"),
    );
    if !scene.about.is_empty() {
        widgets::hint(ui, &scene.about);
    }
    ui.small(format!(
        "{} vertices · {} edges · {} pins",
        framework.vertex_count(),
        framework.edges().len(),
        framework.pins().len()
    ));
}

pub fn layout(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut edits: MessageWriter<EditRequest>) {
    let scene = &document.state().scene;
    if document.state().unfolds && scene.layout().is_none() {
        return;
    }
    widgets::section(
        ui,
        "Layout",
        "How vertices are joined. A vertex's references are the neighbours placed before it.",
    );
    let is_surface = scene.recipe.as_ref().is_some_and(|recipe| recipe.metric().is_none());
    let tips = match is_surface {
        true => Layout::ALL.iter().copied().map(widgets::help).collect(),
        false => [
            "The mesh as it is, with nothing added.",
            "Few braces, so that every vertex has three references and can be marched.",
            "Braces and up to four pins, so that every vertex has five references and one place.",
            "The same with six references, for a stiffer result.",
        ]
        .map(String::from)
        .to_vec(),
    };
    let current = scene.layout().unwrap_or(Layout::Regular);
    // The Edit menu has the rest. A mesh that is not a generated surface needs the way back to itself.
    let is_offered = |layout: Layout| {
        [Layout::I3, Layout::I4, current].contains(&layout) || (layout == Layout::Regular && !is_surface)
    };
    let options = Layout::ALL.iter().zip(&tips).map(|(&layout, tip)| (layout, layout.name(), tip.as_str()));
    let options: Vec<_> = options.filter(|option| is_offered(option.0)).collect();
    if let Some(layout) = widgets::segments(ui, Some(current), &options) {
        edits.write(EditRequest::Once(Edit::Layout(layout)));
    }
}
