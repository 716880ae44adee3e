//! The Help menu's two dialogs: the shortcut sheet, and About.

use crate::viewer::controls::commands::{Command, Run, local_keys, spelled};
use crate::viewer::controls::dialogs::{Dialog, OpenDialog};
use crate::viewer::controls::{dialogs, widgets};
use crate::viewer::runtime::desktop;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

struct ShortcutsDialog;

impl Dialog for ShortcutsDialog {
    const WIDTH: f32 = 1120.0;
}

struct AboutDialog;

impl Dialog for AboutDialog {}

pub fn plugin(app: &mut App) {
    app.add_systems(Respond, obey.in_set(Reply::Commands)).add_systems(EachFrame, show.in_set(Step::Dialogs));
}

fn obey(mut runs: MessageReader<Run>, mut dialog: ResMut<OpenDialog>) {
    for Run(command) in runs.read() {
        match command {
            Command::Shortcuts => dialog.open(ShortcutsDialog),
            Command::About => dialog.open(AboutDialog),
            _ => {}
        }
    }
}

fn show(gui: Res<Gui>, mut dialog: ResMut<OpenDialog>) {
    dialog.show(&gui, |ui, ShortcutsDialog| {
        shortcuts(ui);
        dialogs::answers(ui, &["Close"]).is_some()
    });
    dialog.show(&gui, |ui, AboutDialog| {
        about(ui);
        dialogs::answers(ui, &["Close"]).is_some()
    });
}

fn about(ui: &mut Ui) {
    ui.heading(concat!("Isomarch ", env!("CARGO_PKG_VERSION")));
    ui.label("These are my edge lengths; what shapes can they make?");
    ui.label("The marching method is from Kim and Santangelo, Design Principles for Realizable Discrete Surface Embeddings in Physical Systems, arXiv:2505.07696.");
    widgets::hint(ui, "Licensed MIT OR Apache-2.0. Set in Inter, under the SIL Open Font License.");
}

fn shortcuts(ui: &mut Ui) {
    const MOUSE: [(&str, &str); 12] = [
        ("Pull a vertex", "Drag it"),
        ("All that can be done to it", "Right-click"),
        ("Pull along an axis", "X, Y or Z as you drag"),
        ("Orbit", "Drag elsewhere, Alt+drag"),
        ("Pan", "Right-drag, Ctrl+drag"),
        ("Zoom to the pointer", "Scroll"),
        ("Recentre", "Double-click"),
        ("Select a vertex or edge", "Click"),
        ("Add to the selection", "Shift+click"),
        ("Select a box", "Shift+drag"),
        ("Pin or unpin a vertex", "Ctrl+click"),
        ("Move a selected pin", "Drag it"),
    ];
    /// In points: room for the longest row.
    const COLUMN: f32 = 270.0;
    ui.heading("Shortcuts");
    let mut rows: Vec<(&str, String)> = MOUSE.into_iter().map(|(what, how)| (what, local_keys(how))).collect();
    if desktop::takes_dropped_files() {
        rows.push(("Open a file", "Drop it here".into()));
    }
    for command in Command::ALL {
        let keys: Vec<String> = command.shortcuts().iter().map(|keys| spelled(ui.ctx(), keys)).collect();
        rows.push((command.label(), keys.join(", ")));
    }
    let count = ((ui.available_width() / COLUMN) as usize).max(1);
    ui.spacing_mut().item_spacing = egui::vec2(24.0, 2.0);
    ui.columns(count, |columns| {
        for (column, rows) in columns.iter_mut().zip(rows.chunks(rows.len().div_ceil(count))) {
            column.spacing_mut().item_spacing.x = 4.0;
            for (what, how) in rows {
                egui::Sides::new().show(
                    column,
                    |ui| ui.small(*what),
                    |ui| ui.label(egui::RichText::new(how).small().weak()),
                );
            }
        }
    });
}
