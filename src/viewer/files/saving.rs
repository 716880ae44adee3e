//! Saving the scene.

use super::requests::{AskPath, Leave, PathChosen, Purpose, Save};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::frame;
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::runtime::tasks::Tasks;
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document::OpenDocument;
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::io::export::export;
use isomarch::front::io::{FileError, Scene};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Message)]
struct Saved {
    state: Arc<State>,
    path: PathBuf,
    result: Result<(), FileError>,
    then: Option<Leave>,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Saved>(app);
    app.add_systems(Respond, (obey.in_set(Reply::Commands), finish.in_set(Reply::Results), save.in_set(Reply::Files)));
}

fn obey(mut runs: MessageReader<Run>, mut saves: MessageWriter<Save>, mut paths: MessageWriter<AskPath>) {
    for Run(command) in runs.read() {
        match command {
            Command::Save => _ = saves.write(Save { then: None }),
            Command::SaveAs => _ = paths.write(AskPath(Purpose::Save(None))),
            _ => {}
        }
    }
}

fn save(
    mut saves: MessageReader<Save>,
    mut chosen: MessageReader<PathChosen>,
    document: Res<OpenDocument>,
    view: CurrentView,
    mut tasks: ResMut<Tasks>,
    mut paths: MessageWriter<AskPath>,
) {
    let mut write = |path: &Path, then: &Option<Leave>| {
        let state = document.state().clone();
        let view = view.get();
        let path = path.to_owned();
        let then = then.clone();
        tasks.spawn("Saving", move |_| {
            let result = export(&path, &Scene { view, ..state.to_scene() }, None).map(drop);
            Saved { state, path, result, then }
        });
    };
    for Save { then } in saves.read() {
        match &document.path {
            Some(path) => write(path, then),
            None => _ = paths.write(AskPath(Purpose::Save(then.clone()))),
        }
    }
    for PathChosen(purpose, path) in chosen.read() {
        if let Purpose::Save(then) = purpose {
            write(path, then);
        }
    }
}

fn finish(
    mut results: MessageReader<Saved>,
    mut document: ResMut<OpenDocument>,
    mut settings: ResMut<Settings>,
    mut leaves: MessageWriter<Leave>,
    mut notices: MessageWriter<Notice>,
) {
    for Saved { state, path, result, then } in results.read() {
        notices.write(Notice::written(path, result));
        if result.is_ok() {
            document.mark_saved(Some(state.clone()));
            document.path = Some(path.clone());
            settings.remember(path);
            leaves.write_batch(then.clone());
        }
    }
}
