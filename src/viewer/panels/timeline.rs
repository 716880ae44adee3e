//! The bottom bar: transport and scrubber.

pub mod energy_plot;
pub mod strip;

use crate::viewer::controls::commands::Command;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::playback::Playback;
use crate::viewer::session::selection::Selection;
use crate::viewer::view::shown::Shown;
use bevy::prelude::*;
use bevy_egui::egui::{self, Rect, Ui, vec2};
use isomarch::front::document::{Edit, State};

fn transport_button(ui: &mut Ui, actions: &mut Actions, command: Command, playing: bool) {
    let enabled = actions.obstacle(command).is_none();
    let button = ui.add_enabled(
        enabled,
        egui::Button::new("").min_size(vec2(if command == Command::Play { 40.0 } else { 27.0 }, 23.0)),
    );
    widgets::name(&button, command.label());
    let centre = button.rect.center();
    let painter = ui.painter();
    let ink = if !enabled {
        ui.visuals().weak_text_color()
    } else if command == Command::Play {
        theme::accent(ui)
    } else {
        ui.visuals().text_color()
    };
    let way = if command == Command::Back { -1.0 } else { 1.0 };
    let bar = |x: f32, width: f32| {
        _ = painter.rect_filled(Rect::from_center_size(centre + vec2(x * way, 0.0), vec2(width, 10.0)), 0, ink)
    };
    let arrow = |x: f32, size: f32| {
        [vec2(-0.7, -1.0), vec2(0.9, 0.0), vec2(-0.7, 1.0)]
            .map(|corner| centre + (corner * size + vec2(x, 0.0)) * vec2(way, 1.0))
            .to_vec()
    };
    match command {
        Command::Play if playing => [-3.0, 3.0].into_iter().for_each(|x| bar(x, 3.0)),
        Command::Play => _ = painter.add(egui::Shape::convex_polygon(arrow(0.0, 6.0), ink, egui::Stroke::NONE)),
        _ => _ = painter.add(egui::Shape::line(arrow(-1.0, 4.0), (1.6, ink))),
    }
    let tip = format!("{} ({})", command.tip(), command.keys(ui.ctx()));
    if button.on_hover_text(tip).on_disabled_hover_text(actions.obstacle(command).unwrap_or_default()).clicked() {
        actions.run(command);
    }
}

fn scrubber(ui: &mut Ui, mut at: usize, last: usize, label: &str) -> Option<usize> {
    ui.spacing_mut().slider_width = ui.available_width() - 4.0;
    let slider =
        ui.add_enabled(last > 0, egui::Slider::new(&mut at, 0..=last.max(1)).show_value(false).smart_aim(false));
    widgets::name(&slider, label);
    slider.changed().then_some(at)
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut playback: ResMut<Playback>,
    mut selection: ResMut<Selection>,
    shown: Res<Shown>,
    mut edits: MessageWriter<EditRequest>,
    mut actions: Actions,
) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for command in [Command::Back, Command::Play, Command::Forward] {
            transport_button(ui, &mut actions, command, playback.playing);
        }
        ui.spacing_mut().item_spacing.x = 10.0;
        ui.add_space(6.0);
        let state = document.state();
        if !(state.plays_descent() && state.frames.is_empty()) || playback.player.is_some() {
            let last =
                playback.player.as_ref().map_or(state.plan.len().max(state.frames.len()), |own| own.reel.frames.len());
            let width = 76.0 + 16.0 * last.max(1).ilog10() as f32;
            ui.add_sized([width, 21.0], egui::Label::new(shown.position(state)).extend());
        }
        if playback.shows_descent(document.state()) {
            descent_controls(ui, document.state(), &mut playback, &mut actions);
        } else if playback.player.is_some() {
            reel_controls(ui, &mut playback, &mut edits, &mut actions);
        } else {
            march_controls(ui, document.state(), &mut playback, &mut selection);
        }
    });
}

fn march_controls(ui: &mut Ui, state: &State, playback: &mut Playback, selection: &mut Selection) {
    let shown = playback.shown(state);
    if let Some(step) = scrubber(ui, shown, state.plan.len(), "March position") {
        playback.playing = false;
        selection.0.clear();
        playback.show_step(state, step);
    }
}

/// For a mesh with no march: the minimiser's frames, or a way to get some.
fn descent_controls(ui: &mut Ui, state: &State, playback: &mut Playback, actions: &mut Actions) {
    actions.button(ui, Command::Solve, "Solve from lengths");
    let Some(last) = state.frames.len().checked_sub(1) else {
        ui.weak("to watch a shape being found.");
        return;
    };
    let shown = playback.player.as_ref().map_or(last, |player| player.frame);
    if let Some(frame) = scrubber(ui, shown, last, "Frame") {
        playback.playing = false;
        playback.show_descent(state, frame);
    }
}

fn reel_controls(ui: &mut Ui, playback: &mut Playback, edits: &mut MessageWriter<EditRequest>, actions: &mut Actions) {
    let Some((reel, frame)) = playback.player.as_ref().map(|player| (player.reel.clone(), player.frame)) else {
        return;
    };
    ui.label(&reel.title);
    if let Some(keep) = &reel.frames[frame].keep
        && ui.button("Keep this shape").on_hover_text("Make this frame the scene's shape.").clicked()
    {
        edits.write(EditRequest::Once(keep.clone()));
    }
    if let Some(other) = reel.other_way_near(frame)
        && ui
            .button("Take the other way")
            .on_hover_text("Go on along the motion that crosses this one at the nearest branch point.")
            .clicked()
    {
        edits.write(EditRequest::Once(Edit::Adopt(other.clone())));
    }
    actions.button(ui, Command::ExportFilm, "Film…");
    if ui.button("Close").on_hover_text("Go back to the scene's own shape. (Esc)").clicked() {
        playback.stop();
    }
    if let Some((frame, player)) = scrubber(ui, frame, reel.frames.len() - 1, "Frame").zip(playback.player.as_mut()) {
        player.frame = frame;
        playback.playing = false;
    }
}
