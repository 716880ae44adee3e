//! The top of the 3D view: the count, and a first hint.

use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::playback::Playback;
use crate::viewer::session::selection::Selection;
use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use isomarch::Completeness;
use isomarch::front::document::note::Note;
use isomarch::front::wording::counting;

pub fn show(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, insight: Res<Insight>) {
    let state = document.state();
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
    let error = format!("length error {}", widgets::magnitude(state.shape.max_length_error()));
    let error = (!state.notes.contains(&Note::Unsolved)).then_some(error);
    widgets::hint(ui, widgets::superscripts(&detail.into_iter().chain(error).collect::<Vec<_>>().join(" · ")))
        .on_hover_text("The length error is the largest relative error of any edge in the shape on screen.");
}

/// What to click, until the user has done something.
pub fn first_hint(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    selection: Res<Selection>,
    playback: Res<Playback>,
) {
    let state = document.state();
    let untouched =
        state.is_embedding() && selection.is_empty() && playback.step.is_none() && document.undo_name().is_none();
    let has_choices = state.flips_by_popping() || 2 * state.open_choices > state.plan.len();
    if untouched && playback.player.is_none() && has_choices && !state.unfolds {
        ui.label(
            RichText::new("Click a vertex, then its purple ring, to flip it.").size(12.0).color(theme::accent(ui)),
        );
    }
}
