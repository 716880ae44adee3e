//! The short animation of a shape that springs back or snaps.

use super::document::{Changed, OpenDocument, Opened};
use super::editor::Editor;
use super::playback::PlaySnap;
use crate::viewer::runtime::frame::{self, EachFrame, Reply, Respond, Step};
use crate::viewer::runtime::wake;
use bevy::prelude::*;
use isomarch::front::document::explore::reel::Frame;
use std::time::Instant;

const SECONDS: f64 = 0.4;

#[derive(Resource, Default)]
pub struct Snapping {
    playing: Option<(PlaySnap, Instant)>,
    /// What to show now, with the largest strain.
    pub frame: Option<(Frame, f64)>,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<PlaySnap>(app);
    app.init_resource::<Snapping>()
        .add_systems(Respond, (follow.in_set(Reply::Follow), start.in_set(Reply::Reels)))
        .add_systems(EachFrame, advance.in_set(Step::Playback));
}

fn start(mut requests: MessageReader<PlaySnap>, mut snapping: ResMut<Snapping>) {
    if let Some(snap) = requests.read().last() {
        snapping.playing = Some((snap.clone(), Instant::now()));
    }
}

/// The next move of a slider lets it play on. Any other change ends it.
fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut snapping: ResMut<Snapping>) {
    let ends_it = |change: &&Changed| change.animate || !change.keeps_mesh();
    if changes.read().filter(ends_it).count() + opened.read().count() > 0 {
        *snapping = Snapping::default();
    }
}

fn advance(document: Res<OpenDocument>, editor: Res<Editor>, mut snapping: ResMut<Snapping>) {
    let Some((PlaySnap { way, largest }, started)) = &snapping.playing else { return };
    let part = if way.len() > 1 { started.elapsed().as_secs_f64() / SECONDS } else { 1.0 };
    wake::now();
    if part >= 1.0 && !editor.is_pulling() {
        *snapping = Snapping::default();
        return;
    }
    // It starts fast and slows down, as a damped spring does.
    let eased = 1.0 - (1.0 - part.min(1.0)).powi(2);
    snapping.frame = Frame::along(document.state().framework(), way, eased).map(|frame| (frame, *largest));
}
