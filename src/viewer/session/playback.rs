//! Where the timeline stands and how it plays: the steps of the march, or the frames of a reel.

use super::document::{Changed, OpenDocument, Opened};
use super::selection::Selection;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use crate::viewer::runtime::{frame, wake};
use bevy::prelude::*;
use isomarch::Embedding;
use isomarch::front::document::State;
use isomarch::front::document::explore::reel::{Frame, Reel, Repeat};
use isomarch::front::picture::figure;
use std::sync::Arc;
use std::time::Duration;

/// Until the user chooses a speed, a march of any size plays in about this long.
const MARCH_SECONDS: f64 = 20.0;
/// The speeds that can be chosen, in steps a second.
const SPEEDS: [f64; 2] = [0.5, 1e6];
/// A reel plays in about this long, within the frame rates that still look like motion.
const REEL_SECONDS: f64 = 3.0;
const REEL_RATES: [f64; 2] = [3.0, 30.0];
/// A longer frame, such as the first after a sleep, counts as this long, so that playback does not leap.
const LONGEST_FRAME: f64 = 0.25;
/// The longest wait between frames while playing. It is shorter than [`LONGEST_FRAME`], so no time is lost.
const LONGEST_WAIT: f64 = 0.2;

pub struct Player {
    pub reel: Arc<Reel>,
    pub frame: usize,
    pub largest_strain: f64,
    backwards: bool,
}

impl Player {
    fn new(reel: Arc<Reel>, frame: usize) -> Self {
        Self { frame: frame.min(reel.frames.len() - 1), largest_strain: reel.largest_strain(), reel, backwards: false }
    }
}

#[derive(Resource, Default)]
pub struct Playback {
    /// How many steps of the march are shown; all of them if `None`.
    pub step: Option<usize>,
    /// The open reel, which takes the march's place.
    pub player: Option<Player>,
    pub playing: bool,
    /// Steps of the march a second, once the user has chosen.
    chosen_speed: Option<f64>,
    /// The part of a step that has not yet been taken.
    owed: f64,
}

impl Playback {
    /// How many steps of the march are on screen.
    pub fn shown(&self, state: &State) -> usize {
        self.step.unwrap_or(usize::MAX).min(state.steps())
    }

    /// The step that is spelled out.
    pub fn lit_step(&self, state: &State) -> Option<usize> {
        figure::lit_step(state, self.shown(state))
    }

    /// The reel's frame, or else the document's shape.
    pub fn shape<'a>(&'a self, state: &'a State) -> &'a Embedding {
        let frame = self.frame().map(|frame| &frame.shape);
        frame.filter(|shape| shape.positions().len() == state.positions().len()).unwrap_or(&state.shape)
    }

    /// Steps of the march a second.
    pub fn speed(&self, state: &State) -> f64 {
        self.chosen_speed.unwrap_or_else(|| (state.plan.len() as f64 / MARCH_SECONDS).round().max(2.0))
    }

    pub fn show_step(&mut self, state: &State, step: usize) {
        self.step = (step < state.steps()).then_some(step);
        self.player = None;
    }

    /// Opens a reel at this frame, and pauses.
    pub fn show_frame(&mut self, reel: Arc<Reel>, frame: usize) {
        self.player = Some(Player::new(reel, frame));
        self.playing = false;
    }

    pub fn frame(&self) -> Option<&Frame> {
        self.player.as_ref().map(|player| &player.reel.frames[player.frame])
    }

    /// Opens the minimiser's way to the document's shape, at `frame` or else at its end.
    pub fn show_descent(&mut self, state: &State, frame: usize) {
        self.player = Reel::descent(state).map(|reel| Player::new(reel.into(), frame));
    }

    /// Whether what is open is that way. The bottom bar then treats it as it does a march.
    pub fn shows_descent(&self, state: &State) -> bool {
        let is_own = |player: &Player| {
            player
                .reel
                .frames
                .first()
                .zip(state.frames.first())
                .is_some_and(|(shown, own)| Arc::ptr_eq(&shown.shape.shared(), &own.shape.shared()))
        };
        state.plays_descent() && self.player.as_ref().is_none_or(is_own)
    }

    /// Closes the reel, and pauses.
    pub fn stop(&mut self) {
        self.player = None;
        self.playing = false;
    }
}

/// Opens a reel, and plays it.
#[derive(Message)]
pub struct PlayReel(pub Arc<Reel>);

/// Plays the shapes of a snap. The last stays until the edit that leads to it has been made.
#[derive(Message, Clone)]
pub struct PlaySnap {
    pub way: Vec<Embedding>,
    /// The strain that has the strongest colour.
    pub largest: f64,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<PlayReel>(app);
    app.init_resource::<Playback>()
        .add_systems(Respond, (obey.in_set(Reply::Commands), follow.in_set(Reply::Follow), play.in_set(Reply::Reels)))
        .add_systems(EachFrame, advance.in_set(Step::Playback));
}

/// The transport works on a reel while one is open, and otherwise on the march.
fn obey(
    mut runs: MessageReader<Run>,
    document: Res<OpenDocument>,
    mut playback: ResMut<Playback>,
    mut selection: ResMut<Selection>,
    mut notices: MessageWriter<Notice>,
) {
    let state = document.state();
    for Run(command) in runs.read() {
        let (at, last, repeats) = match &playback.player {
            None if state.plays_descent() => {
                (state.frames.len().saturating_sub(1), state.frames.len().saturating_sub(1), false)
            }
            Some(player) => (player.frame, player.reel.frames.len() - 1, player.reel.repeat != Repeat::Once),
            None => (playback.shown(state), state.steps(), false),
        };
        let next = match command {
            Command::Play if at == last && !playback.playing && !repeats => 0,
            Command::Play => at,
            Command::Back => at.saturating_sub(1),
            Command::Forward => (at + 1).min(last),
            Command::First => 0,
            Command::Last => last,
            Command::Faster | Command::Slower => {
                let factor = if *command == Command::Faster { 2.0 } else { 0.5 };
                let speed = (factor * playback.speed(state)).clamp(SPEEDS[0], SPEEDS[1]);
                playback.chosen_speed = Some(speed);
                notices.write(Notice::info(format!("The march plays at {speed} steps a second.")));
                continue;
            }
            Command::Deselect => {
                playback.stop();
                continue;
            }
            _ => continue,
        };
        playback.playing = *command == Command::Play && !playback.playing;
        match &mut playback.player {
            Some(player) => player.frame = next,
            None if state.plays_descent() => playback.show_descent(state, next),
            None => {
                // The step is what F and the inspector should now be about.
                selection.0.clear();
                playback.show_step(state, next);
            }
        }
    }
}

fn follow(
    mut changes: MessageReader<Changed>,
    mut opened: MessageReader<Opened>,
    mut reels: ResMut<Messages<PlayReel>>,
    mut playback: ResMut<Playback>,
) {
    for change in changes.read() {
        if change.is_regridded() {
            playback.step = None;
        }
        if playback.player.is_some() {
            playback.stop();
        }
    }
    if let Some(opened) = opened.read().last() {
        *playback = Playback { step: opened.view.step, ..default() };
        // An edit that ended in this same frame may have sent a reel of the last document.
        reels.clear();
    }
}

fn play(mut requests: MessageReader<PlayReel>, mut playback: ResMut<Playback>) {
    for PlayReel(reel) in requests.read() {
        playback.playing = !reel.frames.is_empty();
        playback.player = playback.playing.then(|| Player::new(reel.clone(), reel.start));
    }
}

/// Moves playback on by the time since the last frame.
fn advance(gui: Res<Gui>, document: Res<OpenDocument>, playback: ResMut<Playback>) {
    let state = document.state();
    let playback = playback.into_inner();
    if !playback.playing {
        // At its end the descent gives way to the document's shape, which can be flipped.
        let is_descent = playback.shows_descent(state);
        if playback.player.take_if(|player| is_descent && player.frame + 1 == player.reel.frames.len()).is_some() {
            wake::now();
        }
        playback.owed = 0.0;
        return;
    }
    let rate = match &playback.player {
        Some(player) => (player.reel.frames.len() as f64 / REEL_SECONDS).clamp(REEL_RATES[0], REEL_RATES[1]),
        None => playback.speed(state),
    };
    playback.owed += rate * f64::from(gui.input(|input| input.unstable_dt)).min(LONGEST_FRAME);
    let steps = playback.owed as usize;
    playback.owed = playback.owed.fract();
    wake::after(Duration::from_secs_f64(((1.0 - playback.owed) / rate).min(LONGEST_WAIT)));

    let Some(player) = &mut playback.player else {
        let next = playback.shown(state) + steps;
        playback.playing = next < state.steps();
        return playback.show_step(state, next);
    };
    let last = player.reel.frames.len() - 1;
    if player.reel.repeat == Repeat::Round {
        player.frame = (player.frame + steps) % (last + 1);
        return;
    }
    let swings = player.reel.repeat == Repeat::ToAndFro;
    let (next, end) = if player.backwards {
        (player.frame.saturating_sub(steps), 0)
    } else {
        ((player.frame + steps).min(last), last)
    };
    player.frame = next;
    if next == end {
        player.backwards = swings && !player.backwards;
        playback.playing = swings;
        wake::now();
    }
}
