//! The sliders that move the shape: a mechanism's cycle, and the actuators.

use crate::viewer::controls::widgets;
use crate::viewer::session::cycle::Cycle;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::playback::{PlayReel, Playback};
use crate::viewer::session::reels::MakeReel;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::document::{Edit, State};
use isomarch::front::use_cases::types::{Actuator, Drive, Setting};
use std::sync::Arc;

/// About three seconds of play.
const STROKE_FRAMES: usize = 90;
/// What a row keeps clear for the button at its end, in points.
const BUTTON_ROOM: f32 = 34.0;

/// A slider from 0 to 1. It gives each new place once, though the value that it shows may never quite get there.
fn slider(ui: &mut Ui, name: &str, mut part: f64) -> Option<f64> {
    ui.spacing_mut().slider_width = ui.available_width() - BUTTON_ROOM;
    part = part.clamp(0.0, 1.0);
    let response = ui.add(egui::Slider::new(&mut part, 0.0..=1.0).show_value(false).smart_aim(false));
    widgets::name(&response, name);
    let last = ui.data_mut(|data| data.remove_temp::<f64>(response.id));
    if response.is_pointer_button_down_on() {
        ui.data_mut(|data| data.insert_temp(response.id, part));
    }
    (response.changed() && last != Some(part)).then_some(part)
}

fn play_button(ui: &mut Ui, name: &str) -> bool {
    let button = ui.button("▶").on_hover_text(name);
    widgets::name(&button, name);
    button.clicked()
}

pub fn cycle(
    InMut(ui): InMut<Ui>,
    cycle: Res<Cycle>,
    mut playback: ResMut<Playback>,
    mut reels: MessageWriter<PlayReel>,
) {
    let Some(reel) = cycle.reel() else { return };
    widgets::section(ui, "Motion", "It has one freedom, so one slider takes it through all that it can do.");
    let open = playback.player.as_ref().filter(|player| Arc::ptr_eq(&player.reel, reel));
    let last = (reel.frames.len() - 1) as f64;
    let part = open.map_or(reel.start, |player| player.frame) as f64 / last;
    ui.horizontal(|ui| {
        if let Some(part) = slider(ui, "Cycle", part) {
            playback.show_frame(reel.clone(), (part * last).round() as usize);
        }
        if play_button(ui, "Play the motion") {
            reels.write(PlayReel(reel.clone()));
        }
    });
    widgets::hint(ui, reel.remarks.join(" "));
}

pub fn actuators(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut edits: MessageWriter<EditRequest>,
    mut reels: MessageWriter<MakeReel>,
) {
    let state = document.state();
    let actuators = &state.scene.actuators;
    if actuators.is_empty() {
        return;
    }
    widgets::section(
        ui,
        "Actuators",
        "Each sets a bar's length or a fold's angle. The shape follows from where it is.",
    );
    for (index, actuator) in actuators.iter().enumerate() {
        edits.write_batch(ui.push_id(index, |ui| row(ui, state, actuator)).inner);
    }
    if actuators.len() > 1 {
        ui.label("All together");
        if let Some(part) = ui.horizontal(|ui| slider(ui, "All actuators", state.stroke_part())).inner {
            edits.write(EditRequest::Live(Edit::Drive(actuators.iter().map(|own| own.setting_at(part)).collect())));
        }
    }
    if ui.button("▶ Play the stroke").on_hover_text("Run the actuators through their ranges and back.").clicked() {
        let stroke =
            |state: &State, control: &_| Reel::stroke(state, STROKE_FRAMES, control).map_err(|why| why.to_string());
        reels.write(MakeReel::new("Driving", stroke));
    }
}

fn row(ui: &mut Ui, state: &State, actuator: &Actuator) -> Option<EditRequest> {
    let framework = state.framework();
    let drive = actuator.drive;
    let name = widgets::capitalised(&drive.name(framework));
    let (pace, unit) = match drive {
        Drive::Fold(_) => (0.5, "°".into()),
        _ => (0.002 * framework.mean_length(), state.scene.unit_suffix()),
    };
    let mut request = None;
    let typed = egui::Sides::new().show(
        ui,
        |ui| ui.label(&name),
        |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.weak(unit);
            widgets::number_field(ui, drive.value(framework, &state.shape), pace)
        },
    );
    let mut setting = typed.1.map(|value| Setting { drive, value });
    ui.horizontal(|ui| {
        let slid = slider(ui, &format!("Drive {}", drive.name(framework)), actuator.part_in(framework, &state.shape));
        setting = slid.map(|part| actuator.setting_at(part)).or(setting);
        let config =
            egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let (menu, _) = egui::containers::menu::MenuButton::new("…")
            .config(config)
            .ui(ui, |ui| request = options(ui, actuator, pace));
        widgets::name(&menu.on_hover_text("Change its range, or remove it."), &format!("{name} options"));
    });
    setting.map(|setting| EditRequest::Live(Edit::Drive(vec![setting]))).or(request)
}

fn options(ui: &mut Ui, actuator: &Actuator, pace: f64) -> Option<EditRequest> {
    let mut range = actuator.range;
    ui.horizontal(|ui| {
        for (word, end) in ["From", "to"].into_iter().zip(&mut range) {
            ui.label(word);
            *end = widgets::number_field(ui, *end, pace).unwrap_or(*end);
        }
    });
    if ui.button("Remove the actuator").clicked() {
        ui.close();
        return Some(EditRequest::Once(Edit::RemoveActuator(actuator.drive)));
    }
    (range != actuator.range).then_some(EditRequest::Live(Edit::FitActuator(Actuator { range, ..*actuator })))
}
