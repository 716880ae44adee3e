//! Reading a scene, and making it the open document.

use super::requests::{AskPath, Leave, Load, PathChosen, Purpose};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::frame;
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::runtime::tasks::Tasks;
use crate::viewer::session::document::{OpenDocument, Opened};
use crate::viewer::session::editor::EditRequest;
use bevy::prelude::*;
use isomarch::front::document::note::Note;
use isomarch::front::document::{Document, Edit, State};
use isomarch::front::io::source::Wishes;
use isomarch::front::io::{self, FileError};
use std::path::PathBuf;

const TASK: &str = "Opening";

#[derive(Message)]
struct Loaded {
    state: Result<State, FileError>,
    path: Option<PathBuf>,
    recovered: Option<PathBuf>,
    is_unsaved: bool,
    cancelled: bool,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Loaded>(app);
    app.add_systems(
        Respond,
        (obey.in_set(Reply::Commands), use_path.in_set(Reply::Results), (install, load).in_set(Reply::Files)),
    );
    app.add_systems(Respond, solve_unsolved.in_set(Reply::Follow));
}

fn obey(mut runs: MessageReader<Run>, mut paths: MessageWriter<AskPath>) {
    for Run(command) in runs.read() {
        match command {
            Command::Open => _ = paths.write(AskPath(Purpose::Open)),
            Command::LoadPins => _ = paths.write(AskPath(Purpose::Pins)),
            _ => {}
        }
    }
}

fn use_path(
    mut chosen: MessageReader<PathChosen>,
    mut leaves: MessageWriter<Leave>,
    mut edits: MessageWriter<EditRequest>,
) {
    for PathChosen(purpose, path) in chosen.read() {
        match purpose {
            Purpose::Open => _ = leaves.write(Leave::Open(path.clone())),
            Purpose::Pins => _ = edits.write(EditRequest::Once(Edit::LoadPins(path.clone()))),
            _ => {}
        }
    }
}

fn load(mut requests: MessageReader<Load>, mut tasks: ResMut<Tasks>) {
    if let Some(request) = requests.read().last() {
        start(request.clone(), &mut tasks);
    }
}

/// Takes the place of any scene that is still being opened.
pub fn start(request: Load, tasks: &mut Tasks) {
    tasks.abandon(TASK);
    tasks.spawn(TASK, move |control| {
        let is_unsaved = matches!(request, Load::Recovered(_) | Load::Pasted(_));
        let (scene, path, recovered) = match request {
            Load::File(path) => (io::open(&path), Some(path), None),
            Load::Frame(path, number) => {
                let wishes = Wishes { frame: Some(number.to_string()), ..Wishes::default() };
                (io::open::open_as(&path, &wishes), Some(path), None)
            }
            Load::Recovered(path) => (io::open(&path), None, Some(path)),
            Load::Given(scene, path) => (Ok(*scene), path, None),
            Load::Pasted(scene) => (Ok(*scene), None, None),
        };
        let state = scene.map(|scene| State::open_at_once(scene, control));
        Loaded { state, path, recovered, is_unsaved, cancelled: control.is_cancelled() }
    });
}

fn solve_unsolved(
    mut opened: MessageReader<Opened>,
    document: Res<OpenDocument>,
    mut edits: MessageWriter<EditRequest>,
) {
    if opened.read().count() > 0 && document.state().notes.contains(&Note::Unsolved) {
        edits.write(EditRequest::FirstSolve(document.state().scene.method));
    }
}

fn install(
    mut results: ResMut<Messages<Loaded>>,
    mut document: ResMut<OpenDocument>,
    mut settings: ResMut<Settings>,
    mut opened: MessageWriter<Opened>,
    mut notices: MessageWriter<Notice>,
) {
    for Loaded { state, path, recovered, is_unsaved, cancelled } in results.drain() {
        let state = match state {
            // With no other scene to go back to, a cancelled solve is shown as far as it got.
            Ok(_) if cancelled && document.loaded => continue,
            Ok(state) => state,
            Err(error) => {
                notices.write(Notice::failure(error));
                continue;
            }
        };
        notices.write(Notice::info(state.scene.remarks().join(" ")));
        if let Some(path) = &path {
            settings.remember(path);
        }
        let view = state.scene.view;
        let path = path.filter(|path| io::extension(path) == "json");
        *document = OpenDocument { history: Document::new(state), loaded: true, path };
        if is_unsaved {
            document.mark_saved(None);
        }
        if recovered.is_some() {
            notices.write(Notice::success("Your unsaved work is back. Save it to keep it."));
        }
        opened.write(Opened { view, recovered });
    }
}
