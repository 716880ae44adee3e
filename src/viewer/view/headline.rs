//! The top of the 3D view: the count, and a first hint.

use crate::viewer::controls::commands::Command;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::playback::Playback;
use crate::viewer::session::pulling::Pulling;
use crate::viewer::session::selection::Selection;
use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use isomarch::Completeness;
use isomarch::front::document::note::Note;
use isomarch::front::document::{Edit, Standing};
use isomarch::front::wording::counting;

pub fn show(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, insight: Res<Insight>, pulling: Res<Pulling>) {
    let state = document.state();
    if let Some(hold) = &pulling.hold {
        let along = hold.axis.map(|axis| format!(" along {}", ["x", "y", "z"][axis])).unwrap_or_default();
        ui.label(
            RichText::new(format!("Pulling vertex {}{along}", state.framework().names().of(hold.vertex))).size(16.0),
        );
        widgets::hint(ui, widgets::capitalised(hold.frame.as_ref().map_or("", |frame| &frame.0.caption)));
        return;
    }
    let tip = "An embedding is a way to place the vertices that keeps every length. A choice is a vertex with two possible places, so n choices bound the count by 2^n.";
    let count =
        insight.count().filter(|_| state.scene.metric().is_none() && !state.unfolds || state.plan.is_complete());
    // A finished count is the answer, and leads. Until there is one, the bound does.
    let (lead, detail) = match count.map(|count| (count, count.completeness())) {
        Some((count, completeness)) if let Some(other) = insight.counterpart() => {
            let trust = (completeness != Completeness::LowerBound).then(|| format!("{completeness} · "));
            (counting::both(count, other), Some(trust.unwrap_or_default() + &state.headline()))
        }
        Some((count, _)) if count.is_infinite() => ("Infinitely many embeddings".into(), Some(state.headline())),
        Some((count, Completeness::LowerBound)) if state.flips_by_popping() && count.to_u64() > Some(1) => {
            (counting::embeddings(count), Some(state.headline()))
        }
        Some((count, Completeness::LowerBound)) => {
            (state.headline(), Some(format!("{} found", counting::brief(count))))
        }
        Some((count, completeness)) => {
            (format!("{} ({completeness})", counting::embeddings(count)), Some(state.headline()))
        }
        None => (state.headline(), None),
    };
    let lead = widgets::capitalised(&lead);
    ui.label(RichText::new(widgets::superscripts(&lead)).size(16.0)).on_hover_text(tip);
    let standing = match state.standing {
        _ if state.framework().material().is_plate() => "",
        Standing::Embedded | Standing::AsGiven => "this is an embedding, with ",
        Standing::Strained => "this is a strained state that rests, with ",
        _ => "",
    };
    let error = format!("{standing}length error {}", widgets::magnitude(state.shape.max_length_error()));
    let error = (!state.notes.contains(&Note::Unsolved)).then_some(error);
    widgets::hint(ui, widgets::superscripts(&detail.into_iter().chain(error).collect::<Vec<_>>().join(" · ")))
        .on_hover_text("The length error is the largest relative error of any edge in the shape on screen.");
}

/// What to try until the user has done something, and then what goes with a pull.
pub fn hint(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    selection: Res<Selection>,
    playback: Res<Playback>,
    pulling: Res<Pulling>,
    mut actions: Actions,
) {
    let state = document.state();
    let is_untouched =
        state.is_embedding() && selection.is_empty() && playback.step.is_none() && document.undo_name().is_none();
    let has_choices = (state.flips_by_popping() || 2 * state.open_choices > state.plan.len()) && !state.unfolds;
    let is_new = document.undo_name() == Some(Edit::PULL) && state.favourite_index(state.positions()).is_none();
    let text = match () {
        () if pulling.hold.is_some() => "X, Y or Z keeps it to an axis. Esc cancels.",
        () if playback.player.is_some() => return,
        () if is_new => return actions.button(ui, Command::Keep, "★ Keep this shape"),
        () if is_untouched && has_choices => "Drag a vertex to pull it. Click one, then its purple ring, to flip it.",
        () if is_untouched => "Drag a vertex to pull it.",
        () => return,
    };
    ui.label(RichText::new(text).size(12.0).color(theme::accent(ui)));
}
