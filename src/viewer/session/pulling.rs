//! A vertex that the pointer holds. The pull is stepped off the frame, and the view shows its latest shape.

use super::document::{Changed, OpenDocument, Opened};
use super::editor::{EditRequest, Editor};
use super::playback::{PlaySnap, Playback};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::frame::{self, EachFrame, Reply, Respond, Step};
use crate::viewer::runtime::jobs::{Job, Pool};
use bevy::prelude::*;
use isomarch::front::document::explore::reel::Frame;
use isomarch::front::document::handling::pulling::Release;
use isomarch::front::document::{Edit, Refusal, State};
use isomarch::front::geometry::{self, Point};
use isomarch::front::use_cases::types::{Aim, Pull};
use isomarch::front::wording::solving;
use isomarch::{Control, Embedding, Ending};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Between two pictures a pull works for this long, and moves by this part of the shape's size, so that the eye can follow.
const BURST: Duration = Duration::from_millis(10);
const LONGEST_BURST: f64 = 0.08;
/// A shape that lags behind the pointer has this long to catch up once that has let go.
const CATCHING_UP: Duration = Duration::from_millis(200);

/// The pointer has begun to drag this vertex.
#[derive(Message)]
pub struct Grab(pub usize);

enum Report {
    /// With the shape after each step, and the aim if it has stopped there.
    Held(Box<Pull>, Vec<Embedding>, Option<Aim>),
    Released(Release),
    Refused(Refusal),
}

pub struct Hold {
    state: Arc<State>,
    pub vertex: usize,
    /// Where the vertex was taken hold of.
    pub origin: Point,
    pub aim: Aim,
    /// The axis that the user keeps it to.
    pub axis: Option<usize>,
    /// The latest shape, with the largest strain so far.
    pub frame: Option<(Frame, f64)>,
    /// The aim at which the shape has stopped.
    reached: Option<Aim>,
    /// The aim of the last burst.
    tried: Option<Aim>,
    released: Option<Instant>,
    pull: Option<Box<Pull>>,
    job: Option<Job<Report>>,
}

#[derive(Resource, Default)]
pub struct Pulling {
    pub hold: Option<Hold>,
    /// The way that each traced vertex went in the last pull.
    pub trails: Arc<Vec<Vec<Point>>>,
}

impl Hold {
    pub fn let_go(&mut self) {
        self.released.get_or_insert_with(Instant::now);
    }

    pub fn is_still(&self) -> bool {
        self.reached == Some(self.aim) && self.released.is_none()
    }

    fn start_next_job(&mut self) {
        let is_still = self.is_still();
        let Some(mut pull) = self.pull.take_if(|_| !is_still) else { return };
        let aim = self.aim;
        let state = self.state.clone();
        let has_caught_up =
            |since: Instant| self.reached == Some(aim) || (self.tried == Some(aim) && since.elapsed() > CATCHING_UP);
        self.job = Some(match self.released.is_some_and(has_caught_up) {
            true => Job::spawn(Pool::Foreground, move |control| Report::Released(state.let_go(*pull, control))),
            false => Job::spawn(Pool::Foreground, move |control| {
                let (shapes, has_stopped) = burst(&mut pull, &aim, control);
                Report::Held(pull, shapes, has_stopped.then_some(aim))
            }),
        });
        self.tried = Some(aim);
    }
}

/// Gives the shape after each step, and whether it has stopped.
fn burst(pull: &mut Pull, aim: &Aim, control: &Control) -> (Vec<Embedding>, bool) {
    let started = Instant::now();
    let before = pull.shape().clone();
    let longest = LONGEST_BURST * geometry::size(before.positions());
    let mut shapes = Vec::new();
    while pull.step(aim, control) {
        shapes.push(pull.shape().clone());
        if started.elapsed() > BURST || geometry::farthest_apart(before.positions(), pull.shape().positions()) > longest
        {
            return (shapes, false);
        }
    }
    (shapes, true)
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Grab>(app);
    app.init_resource::<Pulling>()
        .add_systems(Respond, (obey.in_set(Reply::Commands), grab.in_set(Reply::Edits), follow.in_set(Reply::Follow)))
        .add_systems(EachFrame, (collect.in_set(Step::CollectTasks), go_on.in_set(Step::Dispatch)));
}

fn grab(
    mut grabs: MessageReader<Grab>,
    document: Res<OpenDocument>,
    editor: Res<Editor>,
    mut playback: ResMut<Playback>,
    mut pulling: ResMut<Pulling>,
    mut notices: MessageWriter<Notice>,
) {
    let Some(&Grab(vertex)) = grabs.read().last().filter(|_| pulling.hold.is_none()) else { return };
    if editor.is_busy() {
        notices.write(Notice::info("The shape is still being worked out. Wait, or cancel that, and then pull."));
        return;
    }
    let state = document.state().clone();
    // A frame of a motion is pulled from where it stands. Any other frame is no shape of this scene.
    let from =
        playback.frame().filter(|frame| matches!(frame.keep, Some(Edit::Adopt(_)))).map(|frame| frame.shape.clone());
    let first = from.clone().unwrap_or_else(|| state.shape.clone());
    let origin = first.positions()[vertex];
    playback.stop();
    let subject = state.clone();
    let job = Job::spawn(Pool::Foreground, move |control| match subject.grab(vertex, from.as_ref(), control) {
        Ok(pull) => Report::Held(pull.into(), Vec::new(), None),
        Err(refusal) => Report::Refused(refusal),
    });
    pulling.trails = Arc::new(state.scene.traces.iter().map(|&traced| vec![first.positions()[traced]]).collect());
    pulling.hold = Some(Hold {
        state,
        vertex,
        origin,
        aim: Aim::at(origin),
        axis: None,
        frame: Some((Frame::new(first, ""), 0.0)),
        reached: None,
        tried: None,
        released: None,
        pull: None,
        job: Some(job),
    });
}

fn collect(
    pulling: ResMut<Pulling>,
    mut edits: MessageWriter<EditRequest>,
    mut snaps: MessageWriter<PlaySnap>,
    mut notices: MessageWriter<Notice>,
) {
    let Pulling { hold: slot, trails } = pulling.into_inner();
    let Some(hold) = slot else { return };
    match Job::finish(&mut hold.job) {
        // A job that panicked has taken the pull with it.
        None if hold.job.is_none() && hold.pull.is_none() => *slot = None,
        None => {}
        Some(Report::Held(pull, shapes, reached)) => {
            for (trail, &vertex) in Arc::make_mut(trails).iter_mut().zip(&hold.state.scene.traces) {
                trail.extend(shapes.iter().map(|shape| shape.positions()[vertex]));
            }
            if let Some(tangle) = pull.tangle.filter(|_| hold.frame.is_none()) {
                notices.write(Notice::info(solving::tangle(&tangle, hold.state.framework().names())));
            }
            let so_far = hold.frame.as_ref().map_or(0.0, |frame| frame.1);
            hold.frame = Some((Frame::held(&hold.state, &pull), so_far.max(pull.shape().max_length_error())));
            hold.reached = reached;
            hold.pull = Some(pull);
        }
        Some(Report::Released(Release { way, shape, ending })) => {
            let (held, largest) = hold.frame.take().unzip();
            let held = held.map(|frame| frame.shape).filter(|_| !way.is_empty());
            snaps.write(PlaySnap {
                way: held.into_iter().chain(way).chain([shape.clone()]).collect(),
                largest: largest.unwrap_or(0.0),
            });
            if ending == Ending::Unsettled {
                notices.write(Notice::info(ending.sentence()));
            }
            if shape != hold.state.shape {
                edits.write(EditRequest::Live(Edit::Pulled(shape)));
            }
            *slot = None;
        }
        Some(Report::Refused(refusal)) => {
            notices.write(Notice::info(refusal));
            *slot = None;
        }
    }
}

fn go_on(mut pulling: ResMut<Pulling>) {
    pulling.hold.iter_mut().for_each(Hold::start_next_job);
}

fn obey(mut runs: MessageReader<Run>, mut pulling: ResMut<Pulling>) {
    for Run(command) in runs.read() {
        let axis = [Command::AlongX, Command::AlongY, Command::AlongZ].iter().position(|own| own == command);
        match &mut pulling.hold {
            Some(_) if *command == Command::Deselect => *pulling = Pulling::default(),
            Some(hold) if axis.is_some() => hold.axis = axis.filter(|_| hold.axis != axis),
            _ => {}
        }
    }
}

/// A pull belongs to the shape that it began on.
fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut pulling: ResMut<Pulling>) {
    for Changed { before, now, animate, .. } in changes.read() {
        pulling.hold = None;
        if *animate || !Arc::ptr_eq(before.framework(), now.framework()) {
            pulling.trails = Arc::default();
        }
    }
    if opened.read().count() > 0 {
        *pulling = Pulling::default();
    }
}
