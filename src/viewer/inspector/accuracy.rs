//! The Accuracy tab: the method, how good this shape is, and noise.

use crate::viewer::controls::commands::Command;
use crate::viewer::controls::widgets;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::playback::PlayReel;
use crate::viewer::view::shown::Shown;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::Method;
use isomarch::front::document::description::Description;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::document::{Edit, State};
use isomarch::front::generation::noise::{Noise, NoiseOn};
use isomarch::front::geometry::Point;
use isomarch::front::use_cases::solving;

/// The figures of a smaller mesh take less than a frame.
const SMALL: usize = 3000;

/// A name, a value and a tooltip.
type Figure = (&'static str, String, &'static str);

/// A state, and the shape of it that is on screen.
type Subject = (Same<State>, Same<[Point]>);

#[derive(Resource)]
pub struct AccuracyTab {
    noise: Noise,
    figures: Derived<Subject, Vec<Figure>>,
}

impl Default for AccuracyTab {
    fn default() -> Self {
        Self { noise: Noise { deviation: 1e-4, seed: 1, ..Noise::default() }, figures: Derived::default() }
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<AccuracyTab>();
}

fn figures(state: &State, shown: &Description) -> Vec<Figure> {
    let measures = solving::measure(&state.scene, &shown.shape);
    let mut figures = vec![(
        "Length error",
        format!("{:.1e}", shown.shape.max_length_error()),
        "The largest relative error of any edge: the strain that is left.",
    )];
    if let Some(error) = measures.target_error {
        figures.push((
            "Distance from target",
            format!("{error:.1e}"),
            "The farthest that any vertex is from the surface that the lengths were measured on.",
        ));
    }
    if let Some(roughness) = solving::roughness(state).filter(|_| shown.is_own()) {
        figures.push((
            "Fluctuation",
            format!("{roughness:.2}°"),
            "How much the folding changes from vertex to vertex. Wrong branches raise it.",
        ));
    }
    if let Some([prescribed, achieved]) = measures.mean_curvature {
        let means = [("Curvature, prescribed", prescribed), ("Curvature, achieved", achieved)];
        let tip = "The mean Gaussian curvature of interior vertices: angle defect over area.";
        figures.extend(means.into_iter().filter_map(|(name, mean)| Some((name, format!("{:.4}", mean?), tip))));
    }
    figures
}

pub fn method(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    shown: Res<Shown>,
    mut edits: MessageWriter<EditRequest>,
    mut reels: MessageWriter<PlayReel>,
    mut actions: Actions,
) {
    let state = document.state();
    if let Some(method) = widgets::choice(ui, state.scene.method, Method::name) {
        edits.write(EditRequest::Once(Edit::Solve(method)));
    }
    ui.horizontal(|ui| {
        actions.button(ui, Command::Solve, "Solve afresh");
        if !state.frames.is_empty()
            && ui.button("Replay iterations").on_hover_text("Play the minimiser's way from its start.").clicked()
        {
            reels.write_batch(Reel::descent(state).map(|reel| PlayReel(reel.into())));
        }
    });
    if shown.is_own() && !state.notes.is_empty() {
        widgets::hint(ui, state.remarks().join(" "));
    }
}

pub fn shape(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    insight: Res<Insight>,
    shown: Res<Shown>,
    mut tab: ResMut<AccuracyTab>,
    mut edits: MessageWriter<EditRequest>,
) {
    let state = document.state();
    widgets::section(ui, "This shape", "How well it keeps its lengths, and how well they determine it.");
    let subject = state.clone();
    ui.label(shown.sentence() + ".");
    let described = Description::clone(&shown);
    let key = (Same::of(state), Same(shown.shape.shared()));
    let found = tab.figures.get_soon(key, state.positions().len() < SMALL, move |_| figures(&subject, &described));
    found.iter().flat_map(|found| found.iter()).for_each(|(name, value, tip)| widgets::fact(ui, name, value, tip));
    if let Some(trust) = insight.trust().filter(|_| shown.is_own()) {
        widgets::fact(
            ui,
            "Error amplification",
            widgets::factor(trust.worst()),
            "How many times a relative error in the lengths is magnified at the worst vertex. An estimate.",
        );
    }
    let tolerance = state.framework().tolerance();
    let tip = "The relative uncertainty of the lengths; 0 for exact ones. A table's is taken from its digits.";
    let (_, typed) = egui::Sides::new().show(
        ui,
        |ui| ui.weak("Tolerance").on_hover_text(tip),
        |ui| widgets::number_field(ui, tolerance, (0.02 * tolerance).max(1e-7)),
    );
    if let Some(tolerance) = typed {
        edits.write(EditRequest::Live(Edit::Tolerance(tolerance.max(0.0))));
    }
}

pub fn noise(InMut(ui): InMut<Ui>, mut tab: ResMut<AccuracyTab>, mut edits: MessageWriter<EditRequest>) {
    widgets::section(
        ui,
        "Noise",
        "Seeded normal noise, which the shape follows. It replaces any earlier noise, and Undo takes it away.",
    );
    let noise = &mut tab.noise;
    let tips = [NoiseOn::Lengths, NoiseOn::Vertices].map(widgets::help);
    noise.subject = widgets::segments(
        ui,
        Some(noise.subject),
        &[(NoiseOn::Lengths, "On lengths", &tips[0]), (NoiseOn::Vertices, "On vertices", &tips[1])],
    )
    .unwrap_or(noise.subject);
    ui.horizontal(|ui| {
        for (name, value) in [("mean", &mut noise.mean), ("deviation", &mut noise.deviation)] {
            ui.weak(name);
            *value = widgets::number_field(ui, *value, (0.02 * value.abs()).max(1e-6)).unwrap_or(*value);
        }
    });
    noise.deviation = noise.deviation.abs();
    let add = ui.horizontal(|ui| {
        ui.add(egui::DragValue::new(&mut noise.seed).speed(0.05).prefix("seed "));
        ui.button("Add noise").clicked()
    });
    if add.inner {
        edits.write(EditRequest::Once(Edit::Noise(*noise)));
    }
}
