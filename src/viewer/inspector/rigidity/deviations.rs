//! How far errors in the lengths may move the vertices, and which edges matter most.

use crate::viewer::controls::widgets;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::display::Appearance;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::selection::Selection;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::{Refusal, State};
use isomarch::front::io::scene::view::Colouring;
use isomarch::front::use_cases::analysing;
use isomarch::front::use_cases::types::Deviations;
use isomarch::front::wording::solving::percent;
use isomarch::front::wording::verdicts;

/// Until the user gives an error, it is this part of a mean length, taken down to a power of ten.
const USUAL_ERROR: f64 = 0.01;

#[derive(Default)]
pub struct Section {
    error: Option<f64>,
    /// For an error of 1.
    found: Derived<Same<State>, Result<Deviations, Refusal>>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut section: Local<Section>,
    mut appearance: ResMut<Appearance>,
    mut selection: ResMut<Selection>,
) {
    let state = document.state();
    if !state.can_be_handled() {
        return;
    }
    let contents = |ui: &mut Ui| {
        let usual = 10f64.powf((USUAL_ERROR * state.framework().mean_length()).log10().floor());
        let error = section.error.unwrap_or(usual);
        ui.horizontal(|ui| {
            ui.label("Each by about").on_hover_text("The standard deviation of each length's own error.");
            section.error =
                widgets::number_field(ui, error, 0.02 * error.max(1e-3 * usual)).map(f64::abs).or(section.error);
            ui.weak(state.scene.unit_suffix());
        });
        let subject = state.clone();
        let work = move |control: &_| analysing::deviations(subject.framework(), Some(&subject.shape), 1.0, control);
        match section.found.get(Same::of(state), work).as_deref() {
            Some(Ok(found)) => results(ui, state, &found.times(error), &mut selection),
            Some(Err(why)) => _ = widgets::hint(ui, why.to_string()),
            None => _ = ui.weak("Working it out…"),
        }
    };
    ui.add_space(6.0);
    let header = egui::CollapsingHeader::new("If the lengths are a little off").show(ui, contents);

    // The view is coloured for as long as this is open, unless the user picks another colouring.
    if header.header_response.clicked() {
        let colouring = &mut appearance.view.colouring;
        if egui::collapsing_header::CollapsingState::load(ui.ctx(), header.header_response.id)
            .is_some_and(|own| own.is_open())
        {
            *colouring = Colouring::Deviation;
        } else if *colouring == Colouring::Deviation {
            *colouring = Colouring::Plain;
        }
    }
}

fn results(ui: &mut Ui, state: &State, found: &Deviations, selection: &mut Selection) {
    let framework = state.framework();
    ui.label(verdicts::deviations(found, framework.names()).join(" "));
    if !found.edges.is_empty() {
        widgets::hint(ui, "The edges whose errors matter most:");
    }
    for &(edge, share) in found.leading_edges() {
        let ends = framework.edges()[edge].ends;
        let button =
            egui::Button::selectable(selection.0 == ends, framework.names().edge(ends)).right_text(percent(share));
        let row = ui.add_sized([ui.available_width(), 0.0], button);
        if row.on_hover_text("Its share in the squared shifts of all vertices. Click to select it.").clicked() {
            selection.0 = ends.into();
        }
    }
}
