//! Beginning afresh: from a pin, a triangle, a tetrahedron, or a pasted table of lengths.

use super::requests::{Leave, Load};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::dialogs::{self, Dialog, OpenDialog};
use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, Key, Ui};
use isomarch::front::io::scene::starters;
use isomarch::front::io::{Fault, Scene};

const EXAMPLE: &str = "from  to  length\na     b   3\nb     c   4\nc     a   5";
/// In points. A longer table scrolls.
const FIELD_HEIGHT: f32 = 190.0;
/// In bytes. Laying out more as editable text would stall the window.
const MOST_EDITED: usize = 100_000;

struct TableDialog {
    text: String,
    read: Result<Scene, Fault>,
}

impl Dialog for TableDialog {}

impl TableDialog {
    fn new(text: String) -> Self {
        Self { read: starters::pasted(&text), text }
    }

    fn field(&mut self, ui: &mut Ui) {
        if self.text.len() > MOST_EDITED {
            ui.label(format!("{} lines were pasted, too many to edit here.", self.text.lines().count()));
            return;
        }
        let scroll = egui::ScrollArea::vertical().max_height(FIELD_HEIGHT).min_scrolled_height(FIELD_HEIGHT);
        let field = egui::TextEdit::multiline(&mut self.text).code_editor().hint_text(EXAMPLE).desired_rows(10);
        let response = scroll.show(ui, |ui| ui.add(field.desired_width(f32::INFINITY))).inner;
        widgets::name(&response, "Table of lengths");
        if self.text.is_empty() && !response.has_focus() {
            response.request_focus();
        }
        if response.changed() {
            self.read = starters::pasted(&self.text);
        }
        if response.has_focus() {
            // Enter has begun a line, and must not answer the dialog as well.
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
        }
    }

    fn verdict(&self, ui: &mut Ui) {
        match &self.read {
            _ if self.text.trim().is_empty() => _ = ui.weak("Nothing to read yet."),
            Err(fault) => _ = ui.colored_label(ui.visuals().error_fg_color, fault.to_string()),
            Ok(scene) => {
                let vertices = scene.framework.vertex_count();
                let edges = scene.framework.edges().len();
                ui.colored_label(theme::good(ui), format!("Read {vertices} vertices and {edges} lengths."));
            }
        }
    }
}

pub fn plugin(app: &mut App) {
    app.add_systems(Respond, obey.in_set(Reply::Commands)).add_systems(EachFrame, show.in_set(Step::Dialogs));
}

fn obey(
    mut runs: MessageReader<Run>,
    mut clipboard: ResMut<EguiClipboard>,
    mut dialog: ResMut<OpenDialog>,
    mut leaves: MessageWriter<Leave>,
    mut notices: MessageWriter<Notice>,
) {
    for Run(command) in runs.read() {
        let scene = match command {
            Command::NewLinkage => starters::linkage(),
            Command::NewTriangle => starters::triangle(),
            Command::NewTetrahedron => starters::tetrahedron(),
            Command::NewFromTable => {
                // A single line is no table, and was most likely copied for something else.
                let table = clipboard.get_text().filter(|text| text.lines().nth(1).is_some());
                dialog.open(TableDialog::new(table.unwrap_or_default()));
                continue;
            }
            _ => continue,
        };
        match scene {
            Ok(scene) => _ = leaves.write(Leave::Load(Load::Given(scene.into(), None))),
            Err(fault) => _ = notices.write(Notice::failure(fault)),
        }
    }
}

fn show(gui: Res<Gui>, mut dialog: ResMut<OpenDialog>, mut leaves: MessageWriter<Leave>) {
    dialog.show(&gui, |ui, table: &mut TableDialog| {
        ui.heading("New from a table of lengths");
        widgets::hint(ui, "Paste cells from a spreadsheet, or type: two vertices and a length to a row. A square table of distances does too.");
        table.field(ui);
        table.verdict(ui);
        match (dialogs::answers(ui, &["Open", "Cancel"]), &table.read) {
            (Some(0), Ok(scene)) => _ = leaves.write(Leave::Load(Load::Pasted(scene.clone().into()))),
            (None | Some(0), _) => return false,
            _ => {}
        }
        true
    });
}
