//! A generated scene's sliders. The panel edits a draft of the recipe, and the mesh follows.

use super::formulas;
use crate::viewer::controls::widgets;
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::session::document::{Changed, OpenDocument, Opened};
use crate::viewer::session::editor::{EditRequest, Editor, Refused};
use crate::viewer::session::playback::Playback;
use crate::viewer::session::reels::MakeReel;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::explore::sweep;
use isomarch::front::document::{Edit, Refusal};
use isomarch::front::generation::recipe::Source;
use isomarch::front::generation::{Recipe, RecipeError, Topology};

/// Each frame is a solve, so a sweep has only enough to look continuous.
const SWEEP_FRAMES: usize = 25;

#[derive(Resource, Default)]
pub struct Designer {
    draft: Option<Recipe>,
    /// What is wrong with the draft. While there is something, the mesh stays as it last was.
    fault: Option<RecipeError>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Designer>().add_systems(Respond, follow.in_set(Reply::Follow));
}

fn follow(
    mut refusals: MessageReader<Refused>,
    mut changes: MessageReader<Changed>,
    mut opened: MessageReader<Opened>,
    mut designer: ResMut<Designer>,
) {
    for Refused(refusal) in refusals.read() {
        designer.fault = match refusal {
            Refusal::Recipe(fault) => Some(fault.clone()),
            _ => None,
        };
    }
    if changes.read().count() + opened.read().count() > 0 {
        designer.fault = None;
    }
}

/// A label, a slider and its value on one line. With `sweeps`, a button follows; gives whether that was clicked.
pub(super) fn slider_row(ui: &mut Ui, label: &str, tip: &str, slider: egui::Slider, sweeps: bool) -> bool {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 3.0;
        ui.spacing_mut().interact_size.x = 42.0;
        let left = egui::Layout::left_to_right(egui::Align::Center);
        let size = egui::vec2(54.0, 21.0);
        let named = ui.allocate_ui_with_layout(size, left, |ui| {
            ui.set_min_size(size);
            ui.add(egui::Label::new(label).truncate()).on_hover_text(tip)
        });
        ui.spacing_mut().slider_width = ui.available_width() - 72.0;
        ui.add(slider.clamping(egui::SliderClamping::Never).update_while_editing(false)).labelled_by(named.inner.id);
        sweeps && {
            let button = ui.add(egui::Button::new(egui::RichText::new("▶").size(9.0)).min_size(egui::vec2(20.0, 20.0)));
            widgets::name(&button, &format!("Sweep {label}"));
            button.on_hover_text(format!("Sweep {label} over its range, following the shape.")).clicked()
        }
    });
    row.inner
}

fn grid_sliders(ui: &mut Ui, recipe: &mut Recipe) {
    if recipe.topology != Topology::Disc {
        let around = egui::Slider::new(&mut recipe.around, 6..=512).logarithmic(true);
        slider_row(ui, "around", "Vertices in the first row.", around, false);
    }
    let rows = egui::Slider::new(&mut recipe.rows, 2..=60).logarithmic(true);
    slider_row(ui, "rows", "Rows of vertices, the pinned one included.", rows, false);
}

/// The recipe of the frame on screen, while a sweep is open.
fn swept_recipe(playback: &Playback) -> Option<&Recipe> {
    let player = playback.player.as_ref()?;
    match &player.reel.frames[player.frame].keep {
        Some(Edit::Regenerate(recipe, _)) => Some(recipe),
        _ => None,
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    editor: Res<Editor>,
    playback: Res<Playback>,
    mut designer: ResMut<Designer>,
    mut edits: MessageWriter<EditRequest>,
    mut reels: MessageWriter<MakeReel>,
) {
    if designer.fault.is_none() && !editor.is_busy() {
        designer.draft = swept_recipe(&playback).or(document.state().scene.recipe.as_ref()).cloned();
    }
    let Some(mut recipe) = designer.draft.clone() else { return };
    let mut swept = None;
    for parameter in &mut recipe.parameters {
        let slider = egui::Slider::new(&mut parameter.value, parameter.range[0]..=parameter.range[1]);
        let slider = if parameter.whole { slider.step_by(1.0).max_decimals(0) } else { slider };
        swept = swept.or(slider_row(ui, &parameter.name, "A parameter of the formulas.", slider, !parameter.whole)
            .then(|| parameter.name.clone()));
    }
    if let Source::Metric(metric) = &mut recipe.source {
        let tip = "From 0, a flat sheet, to 1, the metric in full.";
        swept = swept.or(slider_row(ui, sweep::GROWTH, tip, egui::Slider::new(&mut metric.growth, 0.0..=1.0), true)
            .then(|| sweep::GROWTH.into()));
    }
    let heading = egui::CollapsingHeader::new("Grid and formulas").show_unindented(ui, |ui| {
        grid_sliders(ui, &mut recipe);
        formulas::show(ui, &mut recipe, designer.fault.as_ref());
    });
    if let Some(fault) = designer.fault.as_ref().filter(|fault| heading.fully_closed() || !formulas::shows(fault)) {
        ui.colored_label(ui.visuals().error_fg_color, fault.to_string());
    }
    heading.header_response.on_hover_text("Make the grid finer, or type your own surface or metric.");

    if let Some(before) = designer.draft.replace(recipe.clone()).filter(|before| *before != recipe) {
        // Dragging the growth slider follows the shape, instead of solving afresh for each value.
        let grown = recipe.metric().is_some_and(|metric| {
            sweep::with_value(&before, sweep::GROWTH, metric.growth).is_ok_and(|same| same == recipe)
        });
        edits.write(EditRequest::Live(if grown {
            Edit::Grow(recipe.into())
        } else {
            Edit::Regenerate(recipe.into(), None)
        }));
    }
    if let Some(knob) = swept {
        reels.write(MakeReel::new("Sweeping", move |state, control| {
            sweep::sweep(&state.scene, &knob, SWEEP_FRAMES, control).map_err(|refusal| refusal.to_string())
        }));
    }
}
