//! The Rigidity tab: the verdict, the advice, and the evidence.

pub mod deviations;

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::display::Appearance;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::reels::MakeReel;
use crate::viewer::session::selection::Selection;
use crate::viewer::view::shown::Shown;
use bevy::prelude::*;
use bevy_egui::egui::{self, Rect, Sense, Ui, Vec2, vec2};
use isomarch::Rank;
use isomarch::front::document::Feature;
use isomarch::front::document::State;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::io::scene::view::Colouring;
use isomarch::front::picture::Palette;
use isomarch::front::use_cases::types::{Report, TooLarge};
use isomarch::front::wording::verdicts;

/// With more vertices, a block of the pattern would be under three points wide.
const LARGEST_PATTERN: usize = 64;
/// Only the first so many flexes are offered, which is more than anyone watches.
const MOST_FLEXES: usize = 24;

#[derive(Resource, Default)]
pub struct RigidityTab {
    report: Derived<Same<State>, Result<Report, TooLarge>>,
    flex: usize,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<RigidityTab>();
}

pub fn verdict(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, shown: Res<Shown>, mut tab: ResMut<RigidityTab>) {
    let state = document.state();
    let subject = state.clone();
    let report = tab.report.get(Same::of(state), move |control| subject.analyse(control));
    match report.as_deref() {
        Some(Ok(report)) => ui.label(widgets::superscripts(&verdicts::summary(report, state.framework().names()))),
        Some(Err(error)) => ui.label(format!("Unknown: {error}.")),
        None => ui.weak("Analysing…"),
    };
    if let Some(report) = report.as_deref().and_then(|report| report.as_ref().ok()).filter(|report| report.at_embedding)
    {
        let subject = if shown.is_own() { "This shape" } else { "The shape that it started from" };
        ui.weak(format!("{subject}: {}.", verdicts::mobility(report)));
    }
}

/// What the verdict rests on.
pub fn evidence(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    settings: Res<Settings>,
    mut tab: ResMut<RigidityTab>,
    mut appearance: ResMut<Appearance>,
    mut selection: ResMut<Selection>,
    mut reels: MessageWriter<MakeReel>,
) {
    let state = document.state();
    let report = tab.report.poll();
    let Some(Ok(report)) = report.as_deref() else { return };
    if report.pinned.flexes > 0 && report.at_embedding {
        flexes(ui, report, &mut tab.flex, &mut reels);
    }
    widgets::section(
        ui,
        "Rigidity matrix",
        "It has a row for each edge, saying how fast its length changes as the vertices move.",
    );
    table(ui, report, state.framework().pins().len() > 0);
    if !state.framework().offers(Feature::Surfaces) {
        return;
    }
    let colourings = [Colouring::Stress, Colouring::Redundancy, Colouring::References];
    let tips = colourings.map(widgets::help);
    let options: Vec<_> = colourings
        .into_iter()
        .zip(["Stress", "Redundant", "I2/I3/I4"])
        .zip(&tips)
        .map(|((colouring, label), tip)| (colouring, label, tip.as_str()))
        .collect();
    if let Some(colouring) = widgets::segments(ui, Some(appearance.view.colouring), &options) {
        appearance.view.colouring = if colouring == appearance.view.colouring { Colouring::Plain } else { colouring };
    }
    if state.positions().len() <= LARGEST_PATTERN {
        pattern(ui, state, &mut selection, settings.palette());
    }
}

fn flexes(ui: &mut Ui, report: &Report, chosen: &mut usize, reels: &mut MessageWriter<MakeReel>) {
    widgets::section(
        ui,
        "Flexes",
        "A flex is a velocity for each vertex that changes no length to first order. It may or may not lead to a real motion.",
    );
    ui.horizontal(|ui| {
        *chosen = (*chosen).clamp(1, report.pinned.flexes.min(MOST_FLEXES));
        if report.pinned.flexes > 1 {
            ui.add(
                egui::DragValue::new(chosen)
                    .range(1..=report.pinned.flexes.min(MOST_FLEXES))
                    .speed(0.05)
                    .prefix("flex "),
            );
        }
        [false, true].into_iter().for_each(|follow| motion_button(ui, reels, *chosen - 1, follow));
    });
}

fn motion_button(ui: &mut Ui, reels: &mut MessageWriter<MakeReel>, index: usize, follow: bool) {
    let (label, tip) = match follow {
        false => ("Animate", "Rock the mesh along this flex, exaggerated."),
        true => ("Follow motion", "Move along it while every length holds, with a slider."),
    };
    if ui.button(label).on_hover_text(tip).clicked() {
        reels.write(MakeReel::new("Following", move |state, control| {
            Reel::flex(state, index, follow, control).ok_or_else(|| "That flex could not be computed.".into())
        }));
    }
}

fn table(ui: &mut Ui, report: &Report, has_pins: bool) {
    type Row = (&'static str, fn(Rank) -> String, &'static str);
    const ROWS: [Row; 4] = [
        ("Rank", |rank| rank.rank.to_string(), "The number of independent edges."),
        ("Flexes", |rank| rank.flexes.to_string(), "First-order motions other than rigid ones."),
        (
            "Stresses",
            |rank| rank.stresses.to_string(),
            "Independent self-stresses: edges less rank, leaving out edges between pins.",
        ),
        (
            "Maxwell",
            |rank| rank.maxwell.to_string(),
            "Freedoms less edges. It equals flexes less stresses, so zero does not prove rigidity.",
        ),
    ];
    let columns = [
        (
            if report.at_embedding { "here" } else { "random" },
            report.pinned,
            "In this shape with the pins held; at random positions if there is no shape.",
        ),
        (
            "generic",
            report.generic,
            "At almost every shape of this graph. Flexes beyond these are due to special position.",
        ),
        ("no pins", report.without_pins, "In this shape, with the pins let go."),
    ];
    let columns = &columns[..2 + usize::from(has_pins)];
    egui::Grid::new("ranks").min_col_width(60.0).min_row_height(14.0).show(ui, |ui| {
        ui.label("");
        columns.iter().for_each(|column| _ = ui.weak(column.0).on_hover_text(column.2));
        ui.end_row();
        for (name, value, tip) in ROWS {
            ui.weak(name).on_hover_text(tip);
            columns.iter().for_each(|column| _ = ui.label(value(column.1)));
            ui.end_row();
        }
    });
}

/// The blocks of RᵀR that are not zero.
fn pattern(ui: &mut Ui, state: &State, selection: &mut Selection, palette: &Palette) {
    widgets::section(
        ui,
        "Matrix pattern",
        "The symmetric rigidity matrix has a block for each edge. Its blank blocks are the distances that are not given.",
    );
    let framework = state.framework();
    let count = state.positions().len();
    let cell = (ui.available_width().min(200.0) / count as f32).min(20.0);
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(cell * count as f32), Sense::click());
    ui.painter().rect(
        rect,
        0,
        theme::colour(palette.background),
        ui.visuals().window_stroke,
        egui::StrokeKind::Outside,
    );
    let blocks = framework
        .edges()
        .iter()
        .flat_map(|edge| [edge.ends, [edge.ends[1], edge.ends[0]]])
        .chain((0..count).map(|vertex| [vertex; 2]));
    for [row, column] in blocks {
        let colour = match () {
            () if row != column => {
                if selection.contains(&row) || selection.contains(&column) {
                    palette.current
                } else {
                    palette.above
                }
            }
            () if framework.is_pinned(row) => palette.pin,
            () => palette.vertex,
        };
        ui.painter().rect_filled(
            Rect::from_min_size(rect.min + vec2(column as f32, row as f32) * cell, Vec2::splat(cell))
                .shrink(0.06 * cell),
            0,
            theme::colour(colour),
        );
    }
    if let Some(at) = response.hover_pos().map(|at| (at - rect.min) / cell) {
        let mut pair: Vec<usize> = [at.y, at.x].map(|index| (index as usize).min(count - 1)).into();
        pair.dedup();
        response.clone().on_hover_text_at_pointer(format!("{}. Click to select.", framework.names().list(&pair)));
        if response.clicked() {
            selection.0 = pair;
        }
    }
}
