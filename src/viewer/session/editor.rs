//! Edits run one at a time off the frame, each on the result of the last. Undo and redo are here too.

use super::document::{Changed, OpenDocument, Opened};
use super::playback::{PlayReel, PlaySnap};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use crate::viewer::runtime::jobs::{Job, Pool};
use crate::viewer::runtime::{frame, tasks, wake};
use bevy::prelude::*;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::document::history::Succession;
use isomarch::front::document::{Edit, Outcome, Refusal};
use isomarch::{Control, Method};
use std::collections::VecDeque;
use std::time::Duration;

/// A running edit that is older than this is given up when a newer value of the same gesture arrives.
const STALE: Duration = Duration::from_millis(350);

/// Work that ends sooner than this is not worth a progress bar.
pub const BLINK: Duration = Duration::from_millis(250);

#[derive(Message)]
pub enum EditRequest {
    Once(Edit),
    /// An edit that the next of its kind may replace, while the user drags or types.
    Live(Edit),
    /// The first solve of a scene that was opened unsolved. It is not work to save.
    FirstSolve(Method),
    /// A flip, repaired or not as the user has chosen.
    Flip(Vec<usize>),
}

/// An edit was not made. A fault in a design is left for the designer to show; any other becomes a notice.
#[derive(Message)]
pub struct Refused(pub Refusal);

/// Whether a flip changes other choices to keep the lengths.
#[derive(Resource)]
pub struct RepairFlips(pub bool);

/// Counts presses of the pointer. The live edits made under one are one step of undo.
#[derive(Resource, Default)]
struct Gesture(u64);

/// How an edit came about.
#[derive(Clone, Copy, PartialEq)]
struct Origin {
    name: &'static str,
    gesture: Option<u64>,
    is_visit: bool,
    flipped: Option<usize>,
}

#[derive(Resource, Default)]
pub struct Editor {
    queue: VecDeque<(Edit, Origin)>,
    job: Option<Job<(Result<Outcome, Refusal>, Origin)>>,
    running: Option<Origin>,
    last: Option<Origin>,
}

impl Editor {
    pub fn is_busy(&self) -> bool {
        self.job.is_some() || !self.queue.is_empty()
    }

    /// Whether the end of a pull has yet to become the document.
    pub fn is_pulling(&self) -> bool {
        let running = self.running.filter(|_| self.job.is_some());
        running.iter().chain(self.queue.iter().map(|waiting| &waiting.1)).any(|origin| origin.name == Edit::PULL)
    }

    /// The running edit's control, and how long it has run.
    pub fn progress(&self) -> Option<(&Control, Duration)> {
        self.job.as_ref().map(|job| (&job.control, job.started.elapsed()))
    }

    fn push(&mut self, edit: Edit, gesture: Option<u64>) {
        let flipped = if let Edit::Flip { vertices, .. } = &edit { vertices.first().copied() } else { None };
        let is_visit = matches!(edit, Edit::Visit(_) | Edit::Surprise(_));
        let origin = Origin { name: edit.name(), gesture, is_visit, flipped };
        if gesture.is_some() {
            self.queue.retain(|waiting| waiting.1 != origin);
            self.job.take_if(|job| self.running == Some(origin) && job.started.elapsed() > STALE);
        }
        self.queue.push_back((edit, origin));
    }

    fn cancel(&mut self) {
        *self = Self::default();
    }
}

pub fn plugin(app: &mut App) {
    frame::add_message::<EditRequest>(app);
    frame::add_message::<Refused>(app);
    app.init_resource::<Editor>()
        .init_resource::<Gesture>()
        .insert_resource(RepairFlips(true))
        .add_systems(
            EachFrame,
            (commit.in_set(Step::CollectEdit), count_gestures.in_set(Step::Input), start_next.in_set(Step::Dispatch)),
        )
        .add_systems(
            Respond,
            (
                (undo_or_redo, switch_repair).in_set(Reply::Commands),
                enqueue.in_set(Reply::Edits),
                cancel_on_open.in_set(Reply::Follow),
            ),
        );
}

fn switch_repair(mut runs: MessageReader<Run>, mut repair: ResMut<RepairFlips>, mut notices: MessageWriter<Notice>) {
    for _ in runs.read().filter(|run| run.0 == Command::Repair) {
        repair.0 ^= true;
        notices.write(Notice::info(if repair.0 { "Flips are repaired." } else { "Flips are no longer repaired." }));
    }
}

fn count_gestures(gui: Res<Gui>, mut gesture: ResMut<Gesture>) {
    gesture.0 += u64::from(gui.input(|input| input.pointer.any_pressed()));
}

fn enqueue(
    mut requests: MessageReader<EditRequest>,
    mut editor: ResMut<Editor>,
    gesture: Res<Gesture>,
    repair: Res<RepairFlips>,
) {
    for request in requests.read() {
        match request {
            EditRequest::Once(edit) => editor.push(edit.clone(), None),
            EditRequest::Live(edit) => editor.push(edit.clone(), Some(gesture.0)),
            EditRequest::FirstSolve(method) => {
                let edit = Edit::Solve(*method);
                let origin = Origin { name: edit.name(), gesture: None, is_visit: true, flipped: None };
                editor.queue.push_back((edit, origin));
            }
            EditRequest::Flip(vertices) => {
                editor.push(Edit::Flip { vertices: vertices.clone(), repair: repair.0 }, None)
            }
        }
    }
}

fn start_next(mut editor: ResMut<Editor>, document: Res<OpenDocument>) {
    if editor.job.is_none()
        && let Some((edit, origin)) = editor.queue.pop_front()
    {
        let state = document.state().clone();
        editor.running = Some(origin);
        editor.job = Some(Job::spawn(Pool::Foreground, move |control| (state.apply(edit, control), origin)));
    }
    if editor.is_busy() {
        wake::after(tasks::POLL);
    }
}

fn commit(
    mut editor: ResMut<Editor>,
    mut document: ResMut<OpenDocument>,
    mut changes: MessageWriter<Changed>,
    mut refusals: MessageWriter<Refused>,
    mut reels: MessageWriter<PlayReel>,
    mut snaps: MessageWriter<PlaySnap>,
    mut notices: MessageWriter<Notice>,
) {
    let Some((result, origin)) = Job::finish(&mut editor.job) else { return };
    let outcome = match result {
        Ok(outcome) => outcome,
        Err(refusal) => {
            if !matches!(refusal, Refusal::Recipe(_)) {
                notices.write(Notice::failure(&refusal));
            }
            refusals.write(Refused(refusal));
            return;
        }
    };
    let continues = editor.last.replace(origin) == Some(origin) && origin.gesture.is_some();
    let before = document.state().clone();
    let succession = match (origin.is_visit, continues) {
        (true, _) => Succession::Visit,
        (false, true) => Succession::Amendment,
        (false, false) => Succession::Edit,
    };
    document.commit(outcome.state, origin.name, succession);
    let now = document.state().clone();
    if origin.name == "solve"
        && !origin.is_visit
        && (now.plays_descent() || now.scene.method != Method::March)
        && let Some(reel) = Reel::descent(&now)
    {
        reels.write(PlayReel(reel.into()));
    }
    let animate = origin.gesture.is_none() && outcome.way.is_empty();
    if let Some(first) = outcome.way.first() {
        snaps.write(PlaySnap {
            largest: first.max_length_error(),
            way: [outcome.way, vec![now.shape.clone()]].concat(),
        });
    }
    changes.write(Changed { before, now, animate, repaired: outcome.repaired, flipped: origin.flipped });
    // What the first move of a drag said must outlast the moves that follow it.
    if !(continues && outcome.message.is_empty()) {
        notices.write(Notice::info(outcome.message));
    }
}

fn undo_or_redo(
    mut runs: MessageReader<Run>,
    mut editor: ResMut<Editor>,
    mut document: ResMut<OpenDocument>,
    mut changes: MessageWriter<Changed>,
    mut notices: MessageWriter<Notice>,
) {
    for Run(command) in runs.read() {
        let before = document.state().clone();
        let (verb, name) = match command {
            Command::Undo if editor.is_busy() => {
                editor.cancel();
                continue;
            }
            Command::Undo => ("Undid", document.undo()),
            Command::Redo => ("Redid", document.redo()),
            _ => continue,
        };
        editor.cancel();
        changes.write(Changed {
            before,
            now: document.state().clone(),
            animate: true,
            repaired: Vec::new(),
            flipped: None,
        });
        notices.write(Notice::info(format!("{verb} the {}.", name.unwrap_or_default())));
    }
}

fn cancel_on_open(mut opened: MessageReader<Opened>, mut editor: ResMut<Editor>) {
    if opened.read().count() > 0 {
        editor.cancel();
    }
}
