//! The closing error of a loop against the swinging vertex's angle. Dragging in the plot swings the mesh.

use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::view::extras::Preview;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use egui_plot::{HLine, Line, Points, VLine};
use isomarch::Embedding;
use isomarch::front::document::explore::swing::Swing;
use isomarch::front::document::{Edit, State};
use isomarch::front::picture::palette::series;

/// How near, in points, the pointer must come to a root to choose it.
const ROOT_REACH: f32 = 9.0;

#[derive(Resource, Default)]
pub struct LoopPlot {
    swing: Derived<Same<State>, Option<Swing>>,
    /// The state in which the user swung the loop, the branch, and the angle.
    held: Option<(Same<State>, usize, f64)>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<LoopPlot>();
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut panel: ResMut<LoopPlot>,
    mut preview: ResMut<Preview>,
    mut edits: MessageWriter<EditRequest>,
) {
    let state = document.state();
    let subject = state.clone();
    let Some(found) = panel.swing.get(Same::of(state), move |control| Swing::new(&subject, control)) else { return };
    let Some(swing) = &*found else {
        widgets::hint(
            ui,
            "No single swinging vertex closes this mesh: it moves, needs several angles at once, or its loop is too long to search.",
        );
        return;
    };
    panel.held.take_if(|held| held.0 != Same::of(state));
    let (branch, angle) = panel.held.as_ref().map_or((0, swing.angle), |held| (held.1, held.2));
    let names = state.framework().names();
    widgets::hint(
        ui,
        format!(
            "Vertex {} swings on its circle. The shapes are the angles at which edge {} has its right length.",
            names.of(swing.vertex),
            names.edge(swing.closing_edge)
        ),
    );
    let accent = theme::accent(ui);
    let ink = ui.visuals().text_color();
    let swung = swing.at(branch, angle);
    let plot = widgets::plot(ui, "loop")
        .height(270.0)
        .x_axis_label("angle (degrees)")
        .y_axis_label("closing error")
        .include_x(0.0)
        .include_x(360.0)
        .include_y(0.0);
    let shown = plot.x_grid_spacer(|input| widgets::ticks(input, 90.0)).show(ui, |plot| {
        plot.hline(HLine::new("", 0.0).color(ink).width(0.8));
        for (index, curve) in swing.branches.iter().enumerate() {
            for run in &curve.runs {
                let points: Vec<[f64; 2]> = run.iter().map(|&[angle, error]| [angle.to_degrees(), error]).collect();
                plot.line(Line::new("", points).color(theme::colour(series(index))).width(if index == branch {
                    2.6
                } else {
                    1.1
                }));
            }
        }
        plot.points(
            Points::new("", swing.roots.iter().map(|root| [root.angle.to_degrees(), 0.0]).collect::<Vec<_>>())
                .radius(3.2)
                .color(ink),
        );
        plot.vline(VLine::new("", angle.to_degrees()).color(accent).width(1.0));
        plot.points(
            Points::new("", swung.iter().map(|swung| [angle.to_degrees(), swung.1]).collect::<Vec<_>>())
                .radius(5.0)
                .color(accent),
        );
    });
    widgets::name(&shown.response, "Loop plot");
    if let Some(pointer) = shown.response.interact_pointer_pos() {
        let on_screen = |angle: f64, error: f64| {
            shown.transform.position_from_point(&egui_plot::PlotPoint::new(angle.to_degrees(), error))
        };
        let angle = shown.transform.value_from_position(pointer).x.clamp(0.0, 360.0).to_radians();
        let nearest = |places: &mut dyn Iterator<Item = (usize, egui::Pos2)>| {
            places.map(|(index, at)| (index, at.distance(pointer))).min_by(|one, other| one.1.total_cmp(&other.1))
        };
        let curve = nearest(
            &mut (0..swing.branches.len())
                .filter_map(|index| Some((index, on_screen(angle, swing.at(index, angle)?.1)))),
        );
        panel.held = curve.map(|curve| (Same::of(state), curve.0, angle)).or(panel.held.take());
        let root = nearest(&mut swing.roots.iter().map(|root| on_screen(root.angle, 0.0)).enumerate())
            .filter(|root| root.1 < ROOT_REACH);
        if let Some((root, _)) = root.filter(|_| shown.response.clicked() || shown.response.drag_stopped()) {
            edits.write(EditRequest::Once(Edit::Visit(Embedding::new(
                state.framework(),
                swing.roots[root].shape.clone(),
            ))));
        }
    }
    widgets::fact(ui, "Angle", format!("{:.1}°", angle.to_degrees()), "Where the swinging vertex is on its circle.");
    let error = swung.as_ref().map_or("spheres miss here".into(), |swung| format!("{:.1e}", swung.1));
    widgets::fact(ui, "Closing error", error, "How much too long the last edge is, in mean edge lengths.");
    widgets::hint(
        ui,
        format!(
            "Drag along a curve to swing the mesh. Each colour is one choice of sides. Click one of the {} roots to go to that shape.",
            swing.roots.len()
        ),
    );
    preview.swing = Some((swing.circle, swing.closing_edge));
    preview.shape = swung.filter(|_| panel.held.is_some()).map(|swung| swung.0);
}
