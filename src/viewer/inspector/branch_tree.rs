//! The tree of choices from one step on, with dead ends marked and live branches clickable.

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::playback::Playback;
use crate::viewer::session::selection::Selection;
use bevy::prelude::*;
use bevy_egui::egui::{self, Rect, Sense, Stroke, Ui, Vec2, pos2, vec2};
use isomarch::Embedding;
use isomarch::front::document::explore::tree::{Node, Prospect, branches};
use isomarch::front::document::{Edit, State};
use isomarch::front::geometry::trilateration::Side;

/// The 32 leaves of five levels are as many as fit the panel.
const DEPTH: usize = 5;
/// After this long, the branches that are left are marked unknown.
const SEARCH_BUDGET: u64 = 10 * isomarch::front::work::BILLION;

#[derive(Resource, Default)]
pub struct Tree {
    nodes: Derived<(Same<State>, usize), Vec<Node>>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Tree>();
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    settings: Res<Settings>,
    mut selection: ResMut<Selection>,
    mut tree: ResMut<Tree>,
    mut edits: MessageWriter<EditRequest>,
) {
    let state = document.state();
    let palette = settings.palette();
    if state.steps() == 0 {
        widgets::hint(ui, "There are no steps to branch at.");
        return;
    }
    let chosen = selection.first().and_then(|&vertex| state.plan.step_of(vertex)).or(playback.lit_step(state));
    let root = chosen.unwrap_or(0).min(state.plan.len().saturating_sub(DEPTH)).min(state.steps());
    let depth = DEPTH.min(state.plan.len() - root);
    ui.horizontal(|ui| {
        for (label, step) in
            [("←", root.checked_sub(1)), ("→", Some(root + 1).filter(|next| next + depth <= state.plan.len()))]
        {
            if ui.add_enabled(step.is_some(), egui::Button::new(label)).clicked() {
                selection.0 = step.map(|step| state.plan.vertex(step)).into_iter().collect();
            }
        }
        ui.label(format!("Steps {} to {}", root + 1, root + depth));
    });
    let subject = state.clone();
    let nodes = tree
        .nodes
        .get((Same::of(state), root), move |control| branches(&subject, root, DEPTH, &control.budgeted(SEARCH_BUDGET)));
    let (frame, _) = ui
        .allocate_exact_size(vec2(ui.available_width(), 40.0 + (9.5 * (1 << depth) as f32).max(120.0)), Sense::hover());
    let painter = ui.painter_at(frame);
    painter.rect(frame, 6, theme::colour(palette.background), ui.visuals().window_stroke, egui::StrokeKind::Inside);
    let area = Rect::from_min_max(frame.min + vec2(16.0, 28.0), frame.max - vec2(20.0, 8.0));
    let column = |level: usize| area.left() + area.width() * level as f32 / depth as f32;
    for level in 0..depth {
        let name = state.framework().names().of(state.plan.vertex(root + level));
        painter.text(
            pos2(column(level + 1), frame.top() + 8.0),
            egui::Align2::CENTER_TOP,
            name,
            egui::FontId::proportional(10.5),
            ui.visuals().weak_text_color(),
        );
    }
    let at = |path: &[Side]| {
        let shift = |(level, side): (usize, &Side)| {
            (f32::from(*side == Side::Below) - f32::from(*side == Side::Above)) / (4 << level) as f32
        };
        pos2(column(path.len()), area.center().y + area.height() * path.iter().enumerate().map(shift).sum::<f32>())
    };
    for node in nodes.iter().flat_map(|nodes| nodes.iter()).filter(|node| !node.path.is_empty()) {
        let colour =
            if matches!(node.prospect, Prospect::Leads(_)) { theme::good(ui) } else { theme::colour(palette.neutral) };
        let stroke = if node.is_current { Stroke::new(2.5, theme::accent(ui)) } else { Stroke::new(1.1, colour) };
        painter.line_segment([at(&node.path[..node.path.len() - 1]), at(&node.path)], stroke);
    }
    for (index, node) in nodes.iter().flat_map(|nodes| nodes.iter()).enumerate() {
        let centre = at(&node.path);
        let response = ui.interact(
            Rect::from_center_size(centre, Vec2::splat(11.0)),
            ui.id().with(("node", index)),
            Sense::click(),
        );
        let tip = match &node.prospect {
            Prospect::Leads(shape) => {
                painter.circle_filled(
                    centre,
                    if response.hovered() { 5.5 } else { 4.0 },
                    if node.is_current { theme::accent(ui) } else { theme::good(ui) },
                );
                if response.clicked() && !node.is_current {
                    edits.write(EditRequest::Once(Edit::Visit(Embedding::new(state.framework(), shape.clone()))));
                }
                if node.is_current {
                    "The current embedding goes through here."
                } else {
                    "Click for the nearest embedding with these choices."
                }
            }
            Prospect::Ends => {
                let ink = theme::colour(if node.dead_end { palette.trouble } else { palette.waiting });
                [vec2(3.0, 3.0), vec2(3.0, -3.0)]
                    .into_iter()
                    .for_each(|arm| _ = painter.line_segment([centre - arm, centre + arm], (1.5, ink)));
                if node.dead_end { "A dead end: the next vertex has no place." } else { "Every branch from here ends." }
            }
            Prospect::Unknown => {
                painter.circle(centre, 3.2, theme::colour(palette.background), (1.2, theme::colour(palette.waiting)));
                "A brief search found no embedding from here. One may still exist."
            }
        };
        response.on_hover_text(tip);
    }
    widgets::hint(
        ui,
        if nodes.is_some() {
            "Blue is this shape, green leads to another, × ends, and a ring is unknown. Each fork is one vertex's two places."
        } else {
            "Searching…"
        },
    );
}
