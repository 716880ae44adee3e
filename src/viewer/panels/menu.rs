//! The menu bar, and beside it the few buttons that must be plain to see.

use super::sidebars::Sidebars;
use crate::viewer::controls::commands::Command::{self, *};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::Leave;
use crate::viewer::session::actions::{Actions, irrelevance};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::display::Appearance;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editing::Sketching;
use crate::viewer::session::editor::RepairFlips;
use crate::viewer::view::extras::OtherShapes;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::io::scene::view::Colouring;
use isomarch::front::named::Named;
use std::path::PathBuf;

/// What the entries of a menu show and do.
#[derive(SystemParam)]
pub struct Entries<'w> {
    document: Res<'w, OpenDocument>,
    appearance: ResMut<'w, Appearance>,
    viewpoint: Res<'w, Viewpoint>,
    sidebars: Res<'w, Sidebars>,
    others: Res<'w, OtherShapes>,
    repair: Res<'w, RepairFlips>,
    sketching: Res<'w, Sketching>,
    settings: ResMut<'w, Settings>,
    actions: Actions<'w>,
}

impl Entries<'_> {
    fn show(&mut self, ui: &mut Ui, groups: &[&[Command]]) {
        let state = self.document.state().clone();
        let applies = |command: &&Command| irrelevance(**command, &state).is_none();
        for (index, group) in groups.iter().filter(|group| group.iter().any(|command| applies(&command))).enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &command in group.iter().filter(applies) {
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
        match command {
            Orthographic => self.viewpoint.camera.is_some_and(|camera| camera.orthographic),
            YUp => self.viewpoint.camera.is_some_and(|camera| camera.y_up),
            Dark => self.settings.dark,
            Repair => self.repair.0,
            Compare => self.others.beside.is_some(),
            Overlay => self.others.compared.is_some(),
            Draw => self.sketching.0,
            ScenePanel => self.sidebars.scene,
            Inspector => self.sidebars.inspector,
            other => self.appearance.shows(other),
        }
    }

    fn colourings(&mut self, ui: &mut Ui) {
        let state = self.document.state();
        let applies = |colouring: Colouring| match colouring {
            Colouring::TargetError if state.scene.target.is_none() => false,
            other => other.within(state.framework().space()) == other,
        };
        for &colouring in Colouring::ALL.iter().filter(|colouring| applies(**colouring)) {
            ui.selectable_value(&mut self.appearance.view.colouring, colouring, colouring.name())
                .on_hover_text(widgets::help(colouring));
        }
    }

    /// It is never greyed. If the command cannot run, a click says what to do first.
    fn tool(&mut self, ui: &mut Ui, command: Command, label: &str) {
        let tip = format!("{} ({})", command.tip(), command.keys(ui.ctx()));
        let button = egui::Button::new(label).selected(command == Draw && self.sketching.0);
        if ui.add(button).on_hover_text(tip).clicked() {
            self.actions.run(command);
        }
    }

    /// From right to left.
    fn tools(&mut self, ui: &mut Ui) {
        ui.set_style(ui.ctx().global_style());
        ui.spacing_mut().item_spacing.x = 4.0;
        menu(ui, "Export", |ui| self.show(ui, &[EXPORTS]));
        self.tool(ui, Surprise, Surprise.label());
        self.tool(ui, Flip, "Flip");
        self.tool(ui, Pin, "Pin");
        if self.document.state().framework().faces().is_empty() || self.sketching.0 {
            self.tool(ui, Draw, "Draw");
        }
        ui.add_space(8.0);
        // A panel that is put away leaves a button to bring it back.
        for panel in [Inspector, ScenePanel] {
            if !self.is_on(panel) {
                self.tool(ui, panel, panel.label());
            }
        }
    }
}

const EXPORTS: &[Command] = &[ExportPicture, CopyPicture, ExportMesh, ExportFilm, ExportCutList, ExportShapes];

fn recent(ui: &mut Ui, paths: &[PathBuf], leaves: &mut MessageWriter<Leave>) {
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
            leaves.write(Leave::Open(path.clone()));
        }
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

pub fn show(InMut(ui): InMut<Ui>, mut entries: Entries, mut leaves: MessageWriter<Leave>) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        menu(ui, "File", |ui| {
            submenu(ui, "New", |ui| entries.show(ui, &[&[NewLinkage, NewTriangle, NewTetrahedron, NewFromTable]]));
            entries.show(ui, &[&[Examples, Open]]);
            let paths = &entries.settings.recent;
            if !paths.is_empty() {
                submenu(ui, "Open recent", |ui| recent(ui, paths, &mut leaves));
            }
            entries.show(ui, &[&[LoadPins], &[Save, SaveAs], EXPORTS, &[Quit]]);
        });
        menu(ui, "Edit", |ui| {
            entries.show(
                ui,
                &[
                    &[Undo, Redo],
                    &[Flip, Lock, Repair, Surprise, Solve, Keep],
                    &[Pin, UnpinAll, Trace, DriveBar, DriveFold],
                    &[Force, Roller, Cable, FindForm],
                    &[ToggleLayout, Regular, Braced],
                    &[Draw, Brace, FlipEdge, Attach, Delete],
                    &[SelectAll, Deselect],
                ],
            )
        });
        menu(ui, "View", |ui| {
            submenu(ui, "Colour by", |ui| entries.colourings(ui));
            entries.show(
                ui,
                &[
                    &[
                        Edges, Braces, Vertices, Shadow, Smooth, Spheres, FlatMap, Target, Crossings, Flippable, Names,
                        Numbers,
                    ],
                    &[Compare, Overlay],
                    &[Frame, AlongX, AlongY, AlongZ, Orthographic, YUp],
                    &[ScenePanel, Inspector, Dark],
                ],
            );
            submenu(ui, "Interface scale", |ui| {
                for scale in Settings::SCALES {
                    ui.selectable_value(&mut entries.settings.scale, scale, format!("{:.0}%", 100.0 * scale));
                }
            });
        });
        menu(ui, "Play", |ui| {
            entries.show(
                ui,
                &[&[Play, Back, Forward, Command::First, Command::Last], &[Faster, Slower], &[Previous, Next]],
            )
        });
        menu(ui, "Help", |ui| entries.show(ui, &[&[Shortcuts, About]]));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| entries.tools(ui));
    });
}

fn submenu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    ui.menu_button(title, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        contents(ui);
    });
}
