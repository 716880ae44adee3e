//! The Vertex tab: one vertex, a pair, or a group.

use super::marks;
use crate::viewer::controls::commands::{Command, local_keys};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::playback::Playback;
use crate::viewer::session::selection::Selection;
use crate::viewer::view::shown::Shown;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Feature;
use isomarch::front::document::{Edit, State};

use isomarch::front::geometry::trilateration::Side;
use isomarch::front::model::EdgeId;
use isomarch::front::named::Named;

/// Of a vertex with more edges than this, only the first are listed.
const MOST_ROWS: usize = 40;

/// What the tab's links and fields act on.
#[derive(SystemParam)]
pub struct Handles<'w> {
    selection: ResMut<'w, Selection>,
    edits: MessageWriter<'w, EditRequest>,
    shown: Res<'w, Shown>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    insight: Res<Insight>,
    settings: Res<Settings>,
    mut handles: Handles,
) {
    let state = document.state();
    let handles = &mut handles;
    match (&handles.selection[..], playback.lit_step(state)) {
        (&[], None) => {
            nothing(ui, state);
            marks::show(ui, settings.palette(), state.plays_descent());
        }
        (&[], Some(step)) => one(ui, handles, state, &insight, state.plan.vertex(step)),
        (&[vertex], _) => one(ui, handles, state, &insight, vertex),
        (&[a, b], _) => pair(ui, handles, state, [a, b]),
        _ => group(ui, handles, state),
    }
}

fn nothing(ui: &mut Ui, state: &State) {
    ui.label("Click a vertex to see how it is placed, and to flip or pin it.");
    ui.add_space(4.0);
    let shortcuts = Command::Shortcuts.keys(ui.ctx());
    for (what, how) in [
        ("Pull a vertex", "drag it"),
        ("Flip a vertex", "its purple ring, or F"),
        ("Pin, trace, set a length, delete", "right-click"),
        ("Select several", "Shift+click or drag"),
        ("All shortcuts", &shortcuts),
    ] {
        widgets::fact(ui, what, local_keys(how), "Hover over any control for a sentence on what it does.");
    }
    let unreached = state.plan.unreached_count();
    if unreached > 0 && !state.plays_descent() {
        widgets::section(ui, "Not marched", "A vertex can be marched once three of its neighbours are placed.");
        widgets::hint(
            ui,
            format!(
                "{unreached} of the vertices never get three placed neighbours. Click one for its reason. The Rigidity tab says whether they can move."
            ),
        );
    }
}

fn more(ui: &mut Ui, what: &str) {
    widgets::hint(ui, format!("Right-click {what} in the view for all that can be done."));
}

fn one(ui: &mut Ui, handles: &mut Handles, state: &State, insight: &Insight, vertex: usize) {
    let framework = state.framework();
    ui.heading(format!("Vertex {}", framework.names().of(vertex)));
    let step = state.plan.step_of(vertex).filter(|_| !framework.is_pinned(vertex) && !state.plays_descent());
    ui.label(status(state, vertex, step));
    if state.has_side(vertex) && state.scene.locks.contains(&vertex) {
        widgets::hint(ui, "Locked: a flip that needs it to change side is refused.");
    } else if state.has_side(vertex) && state.scene.flips.contains(&vertex) {
        widgets::hint(ui, "You flipped it, so later flips leave it on this side if they can. Lock makes that a rule.");
    }
    match insight.flips.get(&vertex).filter(|_| handles.shown.is_own()) {
        Some(Some(true)) => _ = ui.colored_label(theme::good(ui), "A flip works from here."),
        Some(Some(false)) => _ = widgets::hint(ui, "No embedding has it flipped."),
        Some(None) => _ = widgets::hint(ui, "A brief search found no way to flip it. Flip tries harder."),
        None => {}
    }

    position(ui, handles, state, vertex);
    if let Some(trust) = insight.trust().filter(|trust| step.is_some() && vertex < trust.amplification.len()) {
        widgets::fact(
            ui,
            "Error amplification",
            widgets::factor(trust.amplification[vertex]),
            "How many times a relative error in the lengths is magnified here.",
        );
    }
    links(ui, handles, state, vertex, step);
    ui.add_space(6.0);
    more(ui, "it");
}

fn status(state: &State, vertex: usize, step: Option<usize>) -> String {
    match step.map(|step| (step, state.choices[step])) {
        None if state.framework().is_pinned(vertex) && !is_typed(state) => "Pinned. Drag it in the view.".into(),
        None if state.framework().is_pinned(vertex) => "Pinned. Drag it in the view, or type a position.".into(),
        None if state.plays_descent() => {
            "A flip pops it through its neighbours, to the purple ring, and the rest settles.".into()
        }
        None => state
            .why_unreached(vertex)
            .map_or("Held: it is one of the vertices that the march starts from.".into(), |why| {
                format!("Not determined by the march. {why}")
            }),
        Some((step, _)) if step >= state.steps() => format!("Step {}. The march stopped before placing it.", step + 1),
        Some((step, _)) if state.swings(vertex) => {
            format!(
                "Step {} of {}. It has too few references to be placed by them, and swings.",
                step + 1,
                state.plan.len()
            )
        }
        Some((step, choice)) if !state.framework().offers(Feature::MarchDetails) => {
            let places = if choice.open { "two places" } else { "one place" };
            format!("Step {} of {}. Its references leave it {places}.", step + 1, state.plan.len())
        }
        Some((step, choice)) => {
            let place = match choice.side {
                Side::Level => "It lies in its references' plane: the spheres touch, and there is no choice",
                _ if !choice.open => "Its references leave it one place",
                Side::Above => "It took the place above its references' plane",
                Side::Below => "It took the place below its references' plane",
            };
            format!("Step {} of {}. {place}.", step + 1, state.plan.len())
        }
    }
}

/// Whether a pin's coordinates can be typed one by one. On a sphere each would move the others.
fn is_typed(state: &State) -> bool {
    let space = state.framework().space();
    space.width() <= 3 && space.shell().is_none()
}

fn position(ui: &mut Ui, handles: &mut Handles, state: &State, vertex: usize) {
    let framework = state.framework();
    let space = framework.space();
    widgets::section(ui, "Position", &format!("Points of {space} have {}. Only a pin's can be set.", space.rule()));
    if let Some(place) = handles.shown.shape.coordinates_in_space().nth(vertex).filter(|_| !is_typed(state)) {
        ui.label(place.iter().map(|&coordinate| widgets::number(coordinate)).collect::<Vec<_>>().join("     "));
        return;
    }
    ui.horizontal(|ui| {
        let mut position = handles.shown.shape.positions()[vertex];
        for axis in 0..space.width() {
            if !framework.is_pinned(vertex) {
                ui.label(widgets::number(position[axis]));
                ui.add_space(8.0);
            } else if let Some(value) = widgets::number_field(ui, position[axis], 0.01 * framework.mean_length()) {
                position[axis] = value;
                handles.edits.write(EditRequest::Live(Edit::MovePin(vertex, position)));
            }
        }
    });
}

/// The references of a vertex that has a step, or else all its edges.
fn links(ui: &mut Ui, handles: &mut Handles, state: &State, vertex: usize, step: Option<usize>) {
    let framework = state.framework();
    let links = step.map_or_else(|| framework.graph().links(vertex), |step| state.plan.references(step));
    match step {
        Some(_) => widgets::section(
            ui,
            &format!("References (I{})", links.len()),
            "The neighbours placed before it. It lies on a sphere around each.",
        ),
        None => widgets::section(ui, "Edges", "Its neighbours, and the lengths to them."),
    }
    egui::Grid::new("references").min_col_width(72.0).show(ui, |ui| {
        ui.weak("vertex");
        ui.weak("length");
        ui.weak("residual").on_hover_text("The edge's relative error in this shape.");
        ui.end_row();
        for link in links.iter().take(MOST_ROWS) {
            if ui.link(framework.names().of(link.vertex())).clicked() {
                handles.selection.0 = vec![link.vertex()];
            }
            length_field(ui, handles, state, link.edge());
            ui.label(widgets::magnitude(framework.strain_in(&framework.edges()[link.edge()], &handles.shown.shape)));
            ui.end_row();
        }
    });
}

fn length_field(ui: &mut Ui, handles: &mut Handles, state: &State, index: EdgeId) {
    let edge = state.framework().edges()[index];
    if let Some(length) = widgets::number_field(ui, edge.length, 0.002 * state.framework().scale_of(&edge)) {
        handles.edits.write(EditRequest::Live(Edit::SetLength(edge.ends, length)));
    }
}

fn pair(ui: &mut Ui, handles: &mut Handles, state: &State, [a, b]: [usize; 2]) {
    let shape = &handles.shown.shape.clone();
    let framework = state.framework();
    let edge = framework.graph().edge_between(a, b);
    ui.heading(format!("{} {}", if edge.is_some() { "Edge" } else { "Vertices" }, framework.names().edge([a, b])));

    widgets::fact(
        ui,
        "Distance",
        widgets::number(shape.distance(framework, [a, b])) + &state.scene.unit_suffix(),
        "By the shortest way, in the shape on screen.",
    );
    match edge {
        Some(index) => {
            let edge = &framework.edges()[index];
            egui::Sides::new().show(
                ui,
                |ui| {
                    ui.weak(format!(
                        "Length{}",
                        state.scene.unit.map(|unit| format!(", {}", unit.key())).unwrap_or_default()
                    ))
                    .on_hover_text("Drag, or click to type. The shape follows.")
                },
                |ui| length_field(ui, handles, state, index),
            );
            if edge.slack > 0.0 {
                widgets::fact(
                    ui,
                    "Range",
                    format!("± {}", widgets::number(edge.slack)),
                    "This length was given as a range.",
                );
            }
            widgets::fact(
                ui,
                "Residual",
                widgets::magnitude(framework.strain_in(edge, shape)),
                "The edge's relative error in this shape.",
            );
            more(ui, "it");
        }
        None => more(ui, "either"),
    }
}

fn group(ui: &mut Ui, handles: &mut Handles, state: &State) {
    let selection = handles.selection.0.clone();
    ui.heading(format!("{} vertices", selection.len()));
    widgets::hint(ui, state.framework().names().list(&selection));
    widgets::fact(
        ui,
        "Pinned",
        selection.iter().filter(|&&vertex| state.framework().is_pinned(vertex)).count().to_string(),
        "How many of them are pinned.",
    );
    more(ui, "one of them");
}
