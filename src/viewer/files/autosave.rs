//! Unsaved work is written aside, and offered again if its window never closed properly.
//!
//! Each window holds a lock beside its file. A file whose lock is free belongs to a window that is gone.

use super::requests::{Closing, Load};
use crate::viewer::controls::dialogs;
use crate::viewer::controls::dialogs::{Dialog, OpenDialog};
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::derived::Same;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use crate::viewer::runtime::jobs::{Job, Pool};
use crate::viewer::runtime::{interrupt, wake};
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document::{OpenDocument, Opened};
use anyhow::Context;
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::io::export::export;
use isomarch::front::io::scene::view::View;
use isomarch::front::io::{self, FileError, Scene};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

/// A drag makes many states a second, and only one in this time is written.
const PAUSE: Duration = Duration::from_secs(1);

#[derive(Resource)]
struct Autosave {
    path: Option<PathBuf>,
    lock: Option<File>,
    written: Option<Same<State>>,
    last: Instant,
    job: Option<Job<Result<(), FileError>>>,
}

struct RecoverDialog(PathBuf);

impl Dialog for RecoverDialog {}

pub fn plugin(app: &mut App) {
    app.insert_resource(Autosave::new())
        .add_systems(Startup, offer_orphan)
        .add_systems(Respond, adopt_recovered.in_set(Reply::Follow))
        .add_systems(EachFrame, (show.in_set(Step::Dialogs), keep_up.in_set(Step::Dispatch)))
        .add_systems(EachFrame, keep_and_close.in_set(Step::End).run_if(interrupt::is_interrupted.and_then(run_once)));
}

fn offer_orphan(mut dialog: ResMut<OpenDialog>) {
    if let Some(path) = orphan() {
        dialog.open(RecoverDialog(path));
    }
}

fn show(gui: Res<Gui>, mut dialog: ResMut<OpenDialog>, mut loads: MessageWriter<Load>) {
    dialog.show(&gui, |ui, RecoverDialog(path)| {
        ui.heading("Recover unsaved work?");
        ui.label("A window closed without saving its scene.");
        let answer = dialogs::answers(ui, &["Recover", "Discard", "Later"]);
        match answer {
            Some(0) => _ = loads.write(Load::Recovered(path.clone())),
            Some(1) => discard(path),
            _ => {}
        }
        answer.is_some()
    });
}

fn adopt_recovered(mut opened: MessageReader<Opened>, document: Res<OpenDocument>, mut autosave: ResMut<Autosave>) {
    for path in opened.read().filter_map(|opened| opened.recovered.clone()) {
        autosave.adopt(path, document.state());
    }
}

fn keep_up(
    mut closings: MessageReader<Closing>,
    document: Res<OpenDocument>,
    view: CurrentView,
    mut autosave: ResMut<Autosave>,
    mut notices: MessageWriter<Notice>,
) {
    if closings.read().count() > 0 {
        return autosave.close();
    }
    let unsaved = document.is_modified().then(|| document.state());
    if let Err(error) = autosave.keep(unsaved, view.get()) {
        notices.write(Notice::failure(error));
    }
}

/// Ctrl+C comes from the terminal, so the answer goes there and the window asks nothing.
fn keep_and_close(
    document: Res<OpenDocument>,
    view: CurrentView,
    mut autosave: ResMut<Autosave>,
    mut exits: MessageWriter<AppExit>,
) {
    let fate = if document.is_modified() {
        match autosave.keep_now(document.state(), view.get()) {
            Ok(()) => "Your unsaved work is kept, and will be offered at the next start.".into(),
            Err(error) => format!("Your latest changes could not be kept: {error}"),
        }
    } else {
        autosave.close();
        "There was no unsaved work.".into()
    };
    _ = writeln!(std::io::stderr(), "Closed by Ctrl+C. {fate}");
    exits.write(AppExit::Success);
}

fn folder() -> Option<PathBuf> {
    Some(dirs::data_local_dir()?.join("isomarch/unsaved"))
}

fn lock(path: &Path) -> Option<File> {
    File::create(path.with_extension("lock")).ok().filter(|file| file.try_lock().is_ok())
}

fn discard(path: &Path) {
    [path, &path.with_extension("lock")].into_iter().for_each(|path| _ = std::fs::remove_file(path));
}

/// The newest file left by a window that is gone.
fn orphan() -> Option<PathBuf> {
    let files = std::fs::read_dir(folder()?).ok()?.flatten().map(|entry| entry.path());
    files.filter(|path| io::extension(path) == "json" && lock(path).is_some()).max()
}

impl Autosave {
    fn new() -> Self {
        let name =
            format!("{}-{}.json", SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs(), std::process::id());
        Self {
            path: folder().map(|folder| folder.join(name)),
            lock: None,
            written: None,
            last: Instant::now(),
            job: None,
        }
    }

    /// Keeps the file in step with the `unsaved` state, or removes it when there is none.
    fn keep(&mut self, unsaved: Option<&Arc<State>>, view: View) -> Result<(), FileError> {
        Job::finish(&mut self.job).transpose()?;
        let Some(path) = self.path.clone().filter(|_| self.job.is_none() && self.written != unsaved.map(Same::of))
        else {
            return Ok(());
        };
        let Some(state) = unsaved.cloned() else {
            self.forget();
            return Ok(());
        };
        if self.last.elapsed() < PAUSE {
            wake::after(PAUSE.saturating_sub(self.last.elapsed()));
            return Ok(());
        }
        self.written = Some(Same::of(&state));
        self.last = Instant::now();
        self.claim(&path)?;
        self.job = Some(Job::spawn(Pool::Foreground, move |_| {
            export(&path, &Scene { view, ..state.to_scene() }, None).map(drop)
        }));
        Ok(())
    }

    /// Writes the file before it returns, and no other afterwards.
    fn keep_now(&mut self, state: &State, view: View) -> anyhow::Result<()> {
        self.finish_writing();
        let path = self.path.take().context("there is no home folder")?;
        self.claim(&path)?;
        Ok(export(&path, &Scene { view, ..state.to_scene() }, None).map(drop)?)
    }

    fn claim(&mut self, path: &Path) -> Result<(), FileError> {
        if self.lock.is_none() {
            path.parent().map(io::create_folder).transpose()?;
            self.lock = lock(path);
        }
        Ok(())
    }

    fn finish_writing(&mut self) {
        while self.job.is_some() {
            Job::finish(&mut self.job);
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    fn forget(&mut self) {
        // A write that is under way would bring the file back.
        self.finish_writing();
        self.written = None;
        self.lock = None;
        self.path.iter().for_each(|path| discard(path));
    }

    /// Forgets the file, and writes no other.
    fn close(&mut self) {
        self.forget();
        self.path = None;
    }

    /// Takes over a recovered file, so that it stays on disk until the work is saved or discarded.
    fn adopt(&mut self, path: PathBuf, state: &Arc<State>) {
        self.forget();
        self.lock = lock(&path);
        self.written = Some(Same::of(state));
        self.path = Some(path);
    }
}
