//! A field to type a path in, where the system has no dialog.

use super::clash::{self, Clash};
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::Purpose;
use bevy_egui::egui::{self, Ui};
use isomarch::front::io;
use std::path::{Path, PathBuf};

pub struct PathField {
    text: String,
    /// Whether the field has yet to take the keyboard.
    fresh: bool,
}

impl PathField {
    pub fn new(path: &Path) -> Self {
        Self { text: path.display().to_string(), fresh: true }
    }

    /// Gives the path as it now stands, if one is typed.
    pub fn show(&mut self, ui: &mut Ui, purpose: &Purpose) -> Option<PathBuf> {
        let extensions = purpose.describe().1;
        let label = ui.label(if extensions.is_empty() {
            "Type the folder's path.".into()
        } else {
            format!("Type the file's path ({}).", extensions.join(", "))
        });
        let field = egui::TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(6);
        let field = ui.add(field).labelled_by(label.id);
        if ui.is_visible() && std::mem::take(&mut self.fresh) {
            field.request_focus();
        }
        let path = self.path(purpose);
        if purpose.has_formats() {
            self.choose_format(ui, extensions, path.as_deref());
        }
        match clash::find(purpose, path.as_ref()?) {
            Some(Clash::Replaces(_)) => {
                _ = widgets::hint(ui, "That name is taken. You will be asked before it is replaced.")
            }
            Some(Clash::Refused(why)) => _ = ui.colored_label(ui.visuals().warn_fg_color, why),
            None => {}
        }
        path
    }

    fn path(&self, purpose: &Purpose) -> Option<PathBuf> {
        let typed = Some(self.text.trim().trim_matches(['"', '\''])).filter(|typed| !typed.is_empty())?;
        let in_home = typed.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
        Some(purpose.completed(in_home.unwrap_or_else(|| typed.into())))
    }

    fn choose_format(&mut self, ui: &mut Ui, extensions: &[&str], path: Option<&Path>) {
        ui.horizontal(|ui| {
            ui.weak("Format");
            for extension in extensions {
                let current = path.is_some_and(|path| io::extension(path) == *extension);
                if ui.selectable_label(current, extension.to_uppercase()).clicked()
                    && let Some(path) = path
                {
                    *self = Self::new(&path.with_extension(extension));
                }
            }
        });
    }
}
