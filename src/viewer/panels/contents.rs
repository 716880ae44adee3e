//! Controls for what a file brought with it: other frames, split vertices, polygons and creases.

use super::designer::slider_row;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{Leave, Load};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::{EditRequest, Editor};
use crate::viewer::session::playback::Playback;
use crate::viewer::session::reels::MakeReel;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::Framework;
use isomarch::front::document::Edit;
use isomarch::front::document::edit::vertices::welding::split_vertices;
use isomarch::front::document::explore::sweep;

/// Each frame is a solve, so a fold has only enough to look continuous.
const FOLD_FRAMES: usize = 41;

pub fn frames(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut leaves: MessageWriter<Leave>) {
    let Some(frames) = &document.state().scene.frames else { return };
    let Some(path) = &frames.path else { return };
    let label = |index: usize| format!("{} {}", widgets::capitalised(frames.noun), frames.label(index));
    let list = egui::ComboBox::from_id_salt("frames")
        .width(ui.available_width())
        .truncate()
        .selected_text(label(frames.shown));
    let shown = list.show_ui(ui, |ui| {
        for index in 0..frames.titles.len() {
            if ui.selectable_label(index == frames.shown, label(index)).clicked() && index != frames.shown {
                leaves.write(Leave::Load(Load::Frame(path.clone(), frames.number(index))));
            }
        }
    });
    widgets::name(&shown.response, "Frames");
    shown.response.on_hover_text(format!(
        "The file has {} {}s. Pick one to open it.",
        frames.titles.len(),
        frames.noun
    ));
}

pub fn weld(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut split: Local<Derived<Same<Framework>, usize>>,
    mut edits: MessageWriter<EditRequest>,
) {
    let state = document.state().clone();
    // A generated grid has no seams, and paper that is folded or cut has vertices in one place by right.
    if state.scene.recipe.is_some() || !state.framework().parts().pattern.creases.is_empty() {
        return;
    }
    let count = split.get(Same::of(state.framework()), move |_| split_vertices(&state.scene));
    if let Some(count) = count.filter(|count| **count > 0) {
        let tip = "Merge the vertices that stand in one place, so that the faces hang together.";
        ui.horizontal(|ui| {
            if widgets::primary(ui, "Weld").on_hover_text(tip).clicked() {
                edits.write(EditRequest::Once(Edit::Weld));
            }
            widgets::hint(ui, format!("{count} duplicate {}", if *count == 1 { "vertex" } else { "vertices" }));
        });
    }
}

/// While an edit is under way the slider shows what was asked for, and while a fold plays it follows.
pub fn folding(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    editor: Res<Editor>,
    playback: Res<Playback>,
    mut asked: Local<f64>,
    mut edits: MessageWriter<EditRequest>,
    mut reels: MessageWriter<MakeReel>,
) {
    let state = document.state();
    let parts = state.framework().parts();
    if state.unfolds {
        widgets::section(ui, "Folding", "Mountains are red and valleys are blue, as seen from the front.");
        let before = match playback.player.as_ref().and_then(|player| player.reel.frames[player.frame].keep.as_ref()) {
            _ if editor.is_busy() => *asked,
            Some(&Edit::Fold(part)) => part,
            _ => parts.pattern.part,
        };
        *asked = before;
        let tip = "From 0, flat, to 1, where each crease has its angle. One that was given none is then shut.";
        if slider_row(ui, "fold", tip, egui::Slider::new(&mut *asked, 0.0..=1.0), true) {
            reels.write(MakeReel::new("Folding", |state, control| {
                sweep::folding(state, FOLD_FRAMES, control).map_err(|refusal| refusal.to_string())
            }));
        }
        *asked = asked.clamp(0.0, 1.0);
        if *asked != before {
            edits.write(EditRequest::Live(Edit::Fold(*asked)));
        }
        let mut conditions = parts.conditions;
        let tip = "Faces press on each other, so flaps fold only until they meet.";
        if ui.checkbox(&mut conditions.no_crossing, "No crossing").on_hover_text(tip).changed() {
            edits.write(EditRequest::Once(Edit::Conditions(conditions)));
        }
    }
    if !parts.panels.joins.is_empty() {
        let mut are_rigid = parts.panels.are_rigid();
        let tip = "Make each polygon a stiff panel, which does not bend on its diagonals.";
        if ui.checkbox(&mut are_rigid, "Rigid faces").on_hover_text(tip).changed() {
            edits.write(EditRequest::Once(Edit::RigidFaces(are_rigid)));
        }
    }
}
