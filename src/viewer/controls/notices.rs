//! The one line of news at the foot of the 3D view.

use super::commands::{Command, Run};
use super::{theme, widgets};
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::runtime::{frame, wake};
use bevy::prelude::*;
use bevy_egui::egui::{RichText, Sense, Ui};
use isomarch::front::io::FileError;
use std::path::Path;
use std::time::{Duration, Instant};

/// A notice stays for a glance, and then for as long as it takes to read.
const GLANCE: Duration = Duration::from_millis(3500);
const PER_LETTER: Duration = Duration::from_millis(60);

#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Info,
    Success,
    Failure,
}

/// Replaces the notice on show. One with no text only takes that away.
#[derive(Message, Clone)]
pub struct Notice {
    tone: Tone,
    text: String,
}

impl Notice {
    pub fn info(text: impl ToString) -> Self {
        Self { tone: Tone::Info, text: text.to_string() }
    }

    pub fn success(text: impl ToString) -> Self {
        Self { tone: Tone::Success, text: text.to_string() }
    }

    pub fn failure(text: impl ToString) -> Self {
        Self { tone: Tone::Failure, text: text.to_string() }
    }

    /// How writing a file went.
    pub fn written(path: &Path, result: &Result<(), FileError>) -> Self {
        match result {
            Ok(()) => Self::success(format!("Wrote {}", path.display())),
            Err(error) => Self::failure(error),
        }
    }
}

#[derive(Resource, Default)]
pub struct Noticeboard {
    /// The notice on show, and since when.
    shown: Option<(Notice, Instant)>,
    /// The text of the last one, which may have gone by now.
    pub latest: String,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Notice>(app);
    app.init_resource::<Noticeboard>()
        .add_systems(Respond, (obey.in_set(Reply::Commands), post.in_set(Reply::Notices)));
}

fn obey(mut runs: MessageReader<Run>, mut board: ResMut<Noticeboard>) {
    for Run(command) in runs.read() {
        if *command == Command::Deselect {
            board.shown = None;
        }
    }
}

fn post(mut notices: MessageReader<Notice>, mut board: ResMut<Noticeboard>) {
    if let Some(notice) = notices.read().last() {
        board.latest.clone_from(&notice.text);
        board.shown = (!notice.text.is_empty()).then(|| (notice.clone(), Instant::now()));
    }
}

/// A failure stays until it is dismissed. Other notices go once they can have been read.
pub fn show(InMut(ui): InMut<Ui>, mut board: ResMut<Noticeboard>) {
    let Some((notice, since)) = &board.shown else { return };
    let left = (GLANCE + PER_LETTER * notice.text.len() as u32).checked_sub(since.elapsed());
    let colour = match notice.tone {
        Tone::Info => ui.visuals().text_color(),
        Tone::Success => theme::good(ui),
        Tone::Failure => ui.visuals().error_fg_color,
    };
    let text = RichText::new(&notice.text).size(12.5).color(colour);
    let card = widgets::card(ui.style()).show(ui, |ui| ui.label(text)).response;
    let clicked = card.interact(Sense::click()).on_hover_text("Click to dismiss.").clicked();
    if let Some(left) = left {
        wake::after(left);
    }
    if clicked || (left.is_none() && notice.tone != Tone::Failure) {
        board.shown = None;
        wake::now();
    }
}
