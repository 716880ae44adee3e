//! The system's own file dialog.

use crate::viewer::files::requests::Purpose;
use crate::viewer::runtime::desktop::IS_FREEDESKTOP;
use crate::viewer::runtime::jobs::Job;
use bevy::winit::WINIT_WINDOWS;
use std::path::{Path, PathBuf};

pub struct SystemDialog {
    job: Option<Job<Option<PathBuf>>>,
    /// rfd answers alike for Cancel and for a desktop with no dialog. Only a real one takes the keyboard from us.
    pub appeared: bool,
}

pub enum Outcome {
    Chosen(PathBuf),
    Cancelled,
    Unavailable,
}

impl SystemDialog {
    /// Call this on the main thread, which alone can see the window that the dialog belongs to.
    pub fn open(purpose: &Purpose, folder: &Path, name: &Path) -> Self {
        let (title, extensions) = purpose.describe();
        let mut dialog =
            rfd::AsyncFileDialog::new().set_title(title).set_directory(folder).set_file_name(name.to_string_lossy());
        for (label, extensions) in filters(purpose, IS_FREEDESKTOP) {
            dialog = dialog.add_filter(label, &extensions);
        }
        let dialog = WINIT_WINDOWS.with_borrow(|windows| match windows.windows.values().next() {
            Some(window) => dialog.set_parent(&**window),
            None => dialog,
        });
        // On macOS these calls touch the parent, so they are made here and only awaited elsewhere.
        let job = match (purpose.writes(), extensions.is_empty()) {
            (false, _) => wait_for(dialog.pick_file()),
            (true, false) => wait_for(dialog.save_file()),
            (true, true) => wait_for(dialog.pick_folder()),
        };
        Self { job: Some(job), appeared: !IS_FREEDESKTOP }
    }

    pub fn outcome(&mut self) -> Option<Outcome> {
        match Job::finish(&mut self.job) {
            None if self.job.is_some() => None,
            Some(Some(path)) => Some(Outcome::Chosen(path)),
            Some(None) if self.appeared => Some(Outcome::Cancelled),
            _ => Some(Outcome::Unavailable),
        }
    }
}

fn wait_for(choice: impl Future<Output = Option<rfd::FileHandle>> + Send + 'static) -> Job<Option<PathBuf>> {
    Job::awaiting(async move { choice.await.map(|file| file.path().to_owned()) })
}

/// The dialog's list of file types. macOS and Windows change the name's extension to suit the type that is picked. The
/// portal and zenity do not, and rfd does not say which it was, so a list of formats would choose nothing there.
fn filters(purpose: &Purpose, freedesktop: bool) -> Vec<(String, Vec<String>)> {
    let extensions = purpose.describe().1;
    if extensions.is_empty() {
        return Vec::new();
    }
    if purpose.writes() && !freedesktop {
        return extensions.iter().map(|&extension| (extension.to_uppercase(), vec![extension.into()])).collect();
    }
    let mut label = extensions.join(", ");
    if purpose.has_formats() {
        label += " (by the name's ending)";
    }
    let both_cases = extensions.iter().flat_map(|&extension| [extension.into(), extension.to_uppercase()]);
    vec![(label, both_cases.collect())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_are_listed_apart_only_where_picking_one_changes_the_name() {
        let labels = |purpose, freedesktop| -> Vec<String> {
            filters(&purpose, freedesktop).into_iter().map(|(label, _)| label).collect()
        };
        assert_eq!(labels(Purpose::Picture, false), ["PNG", "SVG"]);
        assert_eq!(labels(Purpose::Picture, true), ["png, svg (by the name's ending)"]);
        assert_eq!(labels(Purpose::Pins, false), ["csv, tsv, txt, xlsx"]);
        assert!(labels(Purpose::Album(Vec::new()), false).is_empty());
    }
}
