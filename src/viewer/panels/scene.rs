//! The left panel: the scene, its layout, and how it is shown.

pub mod motion;
pub mod space;

use super::menu;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::Leave;
use crate::viewer::session::display::Appearance;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Edit;
use isomarch::front::document::Feature;
use isomarch::front::generation::Layout;
use isomarch::front::io::scene::view::Colouring;
use isomarch::front::named::Named;

/// The scene's name and size.
pub fn summary(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut leaves: MessageWriter<Leave>) {
    let state = document.state();
    let scene = &state.scene;
    let framework = state.framework();
    egui::Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.heading(&scene.name),
        |ui| ui.menu_button("Examples", |ui| menu::examples(ui, &mut leaves)),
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
    widgets::section(
        ui,
        "Layout",
        "How vertices are joined. A vertex's references are the neighbours placed before it.",
    );
    let tips = match scene.recipe.as_ref().is_some_and(|recipe| recipe.metric().is_none()) {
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
    let options: Vec<(Layout, &str, &str)> =
        Layout::ALL.iter().zip(&tips).map(|(&layout, tip)| (layout, layout.name(), tip.as_str())).collect();
    if let Some(layout) = widgets::segments(ui, scene.layout().or(Some(Layout::Regular)), &options) {
        edits.write(EditRequest::Once(Edit::Layout(layout)));
    }
}

pub fn display(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, appearance: ResMut<Appearance>) {
    widgets::section(ui, "Display", "What the view shows. None of it changes the scene.");
    let has_target = document.state().scene.target.is_some();
    let Appearance { view, flippable } = appearance.into_inner();
    let has_surfaces = document.state().framework().offers(Feature::Surfaces);
    if has_surfaces {
        view.colouring = widgets::choice(ui, view.colouring, Colouring::name).unwrap_or(view.colouring);
    }
    let had_names = view.names;
    let switches = [
        (&mut view.edges, "Edges", "The sides of the faces."),
        (&mut view.braces, "Braces", "Edges that are in no face. They are dashed where the surface hides them."),
        (
            &mut view.vertices,
            "Vertices",
            "Squares are pins, dots are placed, rings are waiting, and crosses cannot be reached.",
        ),
        (&mut view.shadow, "Shadow", "A soft shadow on the ground."),
        (&mut view.names, "Names", "Label each vertex with its own name or number."),
        (&mut view.numbers, "Steps", "Label each vertex with its marching number: the step that places it."),
        (&mut view.spheres, "Spheres", "While stepping: a sphere around each reference, as large as its edge is long."),
        (
            &mut view.map,
            "Flat map",
            "The grid laid flat, linked to the selection. It needs a generated grid, or a row of pins.",
        ),
        (&mut view.target, "Target", "The surface that the lengths were measured on, as a ghost."),
        (&mut view.crossings, "Crossings", "Mark faces that pass through each other."),
        (&mut view.smooth, "Smooth", "Shade the faces as one smooth surface. Sharp folds stay sharp."),
        (flippable, "Flippable", "Ring the vertices whose flip is known to work from here."),
    ];
    egui::Grid::new("switches").min_col_width(ui.available_width() / 2.0 - 6.0).spacing([6.0, 0.0]).show(ui, |ui| {
        let applies =
            |label: &str| has_surfaces || ["Vertices", "Names", "Steps", "Spheres", "Flippable"].contains(&label);
        for (index, (switch, label, tip)) in switches.into_iter().filter(|switch| applies(switch.1)).enumerate() {
            ui.add_enabled(label != "Target" || has_target, egui::Checkbox::new(switch, label))
                .on_hover_text(tip)
                .on_disabled_hover_text("This scene has no target.");
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
    // A vertex has room for one label.
    view.numbers &= had_names || !view.names;
    view.names &= !view.numbers;
}
