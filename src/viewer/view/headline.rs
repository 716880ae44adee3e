//! The top of the 3D view: the count, and a first hint.

use super::shown::Shown;
use crate::viewer::controls::commands::Command;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editing::Sketching;
use crate::viewer::session::playback::Playback;
use crate::viewer::session::pulling::Pulling;
use crate::viewer::session::selection::Selection;
use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use isomarch::front::document::{Edit, Feature};

pub fn show(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, shown: Res<Shown>, pulling: Res<Pulling>) {
    let state = document.state();
    if let Some(hold) = &pulling.hold {
        let along = hold.axis.map(|axis| format!(" along {}", ["x", "y", "z"][axis])).unwrap_or_default();
        ui.label(
            RichText::new(format!("Pulling vertex {}{along}", state.framework().names().of(hold.vertex))).size(16.0),
        );
        widgets::hint(ui, widgets::capitalised(hold.frame.as_ref().map_or("", |frame| &frame.0.caption)));
        return;
    }
    let tip = "The shapes that keep every length, which are called embeddings. A choice is a vertex with two possible places, so n choices allow at most 2^n.";
    let lead = widgets::capitalised(&shown.headline.lead);
    ui.label(RichText::new(lead).size(16.0)).on_hover_text(widgets::superscripts(tip));
    let parts: Vec<String> = std::iter::once(shown.sentence()).chain(shown.headline.bound.clone()).collect();
    widgets::hint(ui, widgets::superscripts(&parts.join(" · "))).on_hover_text(shown.in_terms());
}

/// What to try until the user has done something, and then what goes with a pull.
pub fn hint(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    selection: Res<Selection>,
    playback: Res<Playback>,
    pulling: Res<Pulling>,
    (viewpoint, sketching): (Res<Viewpoint>, Res<Sketching>),
    mut actions: Actions,
) {
    let state = document.state();
    let is_untouched =
        state.is_embedding() && selection.is_empty() && playback.step.is_none() && document.undo_name().is_none();
    let has_choices = (state.flips_by_popping() || 2 * state.open_choices > state.plan.len()) && !state.unfolds;
    let is_new = document.undo_name() == Some(Edit::PULL) && state.favourite_index(state.positions()).is_none();
    let text = match () {
        () if pulling.hold.is_some() && state.framework().offers(Feature::Making) => {
            "X, Y or Z keeps it to an axis. S keeps this shape, to design for. Esc cancels."
        }
        () if pulling.hold.is_some() => "X, Y or Z keeps it to an axis. Esc cancels.",
        () if playback.player.is_some() => return,
        () if sketching.0 => "Click to add a joint, or on a joint to join it. P pins. Esc ends the drawing.",
        () if viewpoint.is_zoomed_in => return actions.button(ui, Command::Frame, "Show the whole mesh"),
        () if is_new => return actions.button(ui, Command::Keep, "★ Keep this shape"),
        () if is_untouched && has_choices => "Drag a vertex to pull it. Click one, then its purple ring, to flip it.",
        () if is_untouched => "Drag a vertex to pull it. Right-click anything for more.",
        () => return,
    };
    ui.label(RichText::new(text).size(12.0).color(theme::accent(ui)));
}
