//! The menu bar.

use super::sidebars::Sidebars;
use crate::viewer::controls::commands::Command::{self, *};
use crate::viewer::controls::settings::Settings;
use crate::viewer::files::requests::Leave;
use crate::viewer::session::actions::Actions;
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document::OpenDocument;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::io::scene::catalogue;
use std::path::PathBuf;

/// What the entries of a menu show and do.
#[derive(SystemParam)]
pub struct Entries<'w> {
    document: Res<'w, OpenDocument>,
    view: CurrentView<'w>,
    settings: ResMut<'w, Settings>,
    actions: Actions<'w>,
}

impl Entries<'_> {
    fn show(&mut self, ui: &mut Ui, groups: &[&[Command]]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &command in *group {
                let tick = if self.is_on(command) { "✓  " } else { "" };
                let button =
                    egui::Button::new(self.label(command)).shortcut_text(format!("{tick}{}", command.keys(ui.ctx())));
                self.actions.add(ui, command, button, command.tip());
            }
        }
    }

    fn label(&self, command: Command) -> String {
        let edit = match command {
            Undo => self.document.undo_name(),
            Redo => self.document.redo_name(),
            _ => None,
        };
        edit.map_or(command.label().into(), |edit| format!("{} {edit}", command.label()))
    }

    /// Whether the command is a switch that is on.
    fn is_on(&self, command: Command) -> bool {
        let view = self.view.get();
        match command {
            Orthographic => view.camera.is_some_and(|camera| camera.orthographic),
            YUp => view.is_y_up(),
            Numbers => view.numbers,
            Dark => self.settings.dark,
            _ => false,
        }
    }
}

fn recent(ui: &mut Ui, paths: &[PathBuf], leaves: &mut MessageWriter<Leave>) {
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
            leaves.write(Leave::Open(path.clone()));
        }
    }
}

pub fn examples(ui: &mut Ui, leaves: &mut MessageWriter<Leave>) {
    for (title, scenes) in catalogue::GROUPS {
        ui.menu_button(*title, |ui| {
            for (name, _) in *scenes {
                if ui.button(*name).on_hover_ui(|ui| _ = ui.label(catalogue::about(name))).clicked() {
                    leaves.write(Leave::Open(name.into()));
                }
            }
        });
    }
}

fn menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    ui.menu_button(title, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.set_min_width(190.0);
        let room = ui.ctx().content_rect().height() - 50.0;
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, contents);
    });
}

pub fn show(
    InMut(ui): InMut<Ui>,
    mut entries: Entries,
    mut sidebars: ResMut<Sidebars>,
    mut leaves: MessageWriter<Leave>,
) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        menu(ui, "File", |ui| {
            ui.menu_button("New", |ui| entries.show(ui, &[&[NewLinkage, NewTriangle, NewTetrahedron, NewFromTable]]));
            entries.show(ui, &[&[Open]]);
            let paths = &entries.settings.recent;
            ui.add_enabled_ui(!paths.is_empty(), |ui| {
                ui.menu_button("Open recent", |ui| recent(ui, paths, &mut leaves))
            });
            ui.menu_button("Open an example", |ui| examples(ui, &mut leaves));
            entries.show(
                ui,
                &[
                    &[LoadPins],
                    &[Save, SaveAs],
                    &[ExportMesh, ExportPicture, CopyPicture, ExportFilm, ExportCutList],
                    &[Quit],
                ],
            );
        });
        menu(ui, "Edit", |ui| {
            entries.show(
                ui,
                &[
                    &[Undo, Redo],
                    &[Flip, Surprise, Pin, UnpinAll, Lock, ToggleLayout, Solve],
                    &[Trace, DriveBar, DriveFold, Keep],
                    &[Draw, Brace, FlipEdge, Attach, Delete],
                    &[SelectAll, Deselect],
                ],
            )
        });
        menu(ui, "View", |ui| {
            entries.show(ui, &[&[Frame, AlongX, AlongY, AlongZ, Orthographic, YUp], &[Numbers, Dark]]);
            ui.menu_button("Interface scale", |ui| {
                for scale in Settings::SCALES {
                    ui.selectable_value(&mut entries.settings.scale, scale, format!("{:.0}%", 100.0 * scale));
                }
            });
        });
        menu(ui, "Help", |ui| entries.show(ui, &[&[Tour, Shortcuts, About]]));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| sidebars.buttons(ui));
    });
}
