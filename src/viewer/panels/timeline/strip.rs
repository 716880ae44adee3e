//! The strip under the scrubber: a cell for each step of the march, or for each frame of a reel.

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::playback::{Playback, Player};
use crate::viewer::session::selection::Picked;
use crate::viewer::view::accents::Accents;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Pos2, Rect, Sense, Ui, pos2, vec2};
use isomarch::front::document::State;
use isomarch::front::geometry::trilateration::Side;
use isomarch::front::picture::Palette;
use isomarch::front::use_cases::types::Choice;

const HEIGHT: f32 = 22.0;
/// A cell's least and greatest width, in points: enough to see, and not so much that it looks like a button.
const CELL_WIDTHS: [f32; 2] = [2.0, 44.0];
/// No strip has more cells than this to outline.
const MOST_OUTLINES: usize = 2000;

/// What marks a step's cell, besides the selection.
#[derive(SystemParam)]
pub struct StepMarks<'w> {
    insight: Res<'w, Insight>,
    accents: Res<'w, Accents>,
}

/// One cell a step. With more steps than fit, each cell stands for several.
struct Cells {
    corner: Pos2,
    steps: usize,
    count: usize,
    width: f32,
}

impl Cells {
    fn new(rect: Rect, steps: usize) -> Self {
        let count = steps.min((rect.width() / CELL_WIDTHS[0]) as usize).max(1);
        Self { corner: rect.min, steps, count, width: (rect.width() / count as f32).min(CELL_WIDTHS[1]) }
    }

    fn of(&self, step: usize) -> Rect {
        let left = (step * self.count / self.steps) as f32 * self.width;
        let gap = (0.2 * self.width).min(2.0).floor();
        Rect::from_min_size(self.corner + vec2(left, 0.0), vec2(self.width - gap, 16.0))
    }

    fn first_step(&self, cell: usize) -> usize {
        (cell * self.steps).div_ceil(self.count)
    }

    fn step_at(&self, pointer: Pos2) -> Option<usize> {
        let step = self.first_step(((pointer.x - self.corner.x) / self.width) as usize);
        (step < self.steps).then_some(step)
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    marks: StepMarks,
    settings: Res<Settings>,
    mut picked: Picked,
    mut edits: MessageWriter<EditRequest>,
) {
    let strip = ui.allocate_response(vec2(ui.available_width(), HEIGHT), Sense::click());
    if let Some(player) = &playback.player {
        return reel_strip(ui, strip.rect, player);
    }
    widgets::name(&strip, "Branch strip");
    let state = document.state();
    let palette = settings.palette();
    if state.plan.is_empty() || state.plays_descent() {
        return caption(ui, strip.rect, &survey_caption(state, &marks.insight), ui.visuals().weak_text_color());
    }
    let cells = Cells::new(strip.rect, state.plan.len());
    paint_choices(ui, &cells, state, playback.shown(state), &marks.insight, palette);
    let stuck = (state.steps() < state.plan.len()).then(|| state.steps());
    for (steps, colour) in [
        (steps_of(state, &marks.accents.repaired), palette.ghost),
        (steps_of(state, &state.scene.locks), palette.ink),
        (steps_of(state, picked.selection.iter().chain(&picked.hover.vertex)), palette.selection),
        (stuck.into_iter().collect(), palette.trouble),
    ] {
        for step in steps {
            ui.painter().rect_stroke(cells.of(step), 1, (1.5, theme::colour(colour)), egui::StrokeKind::Middle);
        }
    }

    let Some(step) = strip.hover_pos().and_then(|pointer| cells.step_at(pointer)) else { return };
    let vertex = state.plan.vertex(step);
    picked.hover.mapped = Some(vertex);
    if strip.clicked() {
        picked.selection.0 = vec![vertex];
        edits.write(EditRequest::Flip(vec![vertex]));
    }
    let what = if state.choices[step].open {
        "Click to flip. A green mark means that a flip is known to work."
    } else {
        "Its references leave it one place."
    };
    strip.on_hover_text_at_pointer(format!(
        "Step {}, vertex {}. {what}",
        step + 1,
        state.framework().names().of(vertex)
    ));
}

fn survey_caption(state: &State, insight: &Insight) -> String {
    let flippable = insight.flippable().len();
    match insight.flips.len() {
        _ if state.unfolds => "Drag fold in the scene panel, or press ▶ beside it to watch the sheet fold.".into(),
        _ if !state.flips_by_popping() => "Every vertex is held, so there is no march.".into(),
        0 => "No march reaches this mesh. A flip pops a vertex through its neighbours, and the rest settles.".into(),
        tried => {
            format!(
                "Vertices that flip straight to another embedding, marked green: {flippable} of the {tried} that were tried."
            )
        }
    }
}

fn steps_of<'a>(state: &State, vertices: impl IntoIterator<Item = &'a usize>) -> Vec<usize> {
    vertices.into_iter().take(MOST_OUTLINES).filter_map(|&vertex| state.plan.step_of(vertex)).collect()
}

fn caption(ui: &Ui, rect: Rect, text: &str, ink: Color32) {
    let left_half = rect.with_max_x(rect.center().x);
    let label = || egui::WidgetInfo::labeled(egui::WidgetType::Label, true, text);
    ui.interact(left_half, ui.id().with("caption"), Sense::hover()).widget_info(label);
    ui.painter().text(rect.left_center(), egui::Align2::LEFT_CENTER, text, egui::FontId::proportional(12.0), ink);
}

/// High for above and low for below, with a mark underneath where a flip works.
fn paint_choices(ui: &Ui, cells: &Cells, state: &State, shown: usize, insight: &Insight, palette: &Palette) {
    for step in (0..cells.count).map(|cell| cells.first_step(cell)) {
        let (colour, above, below) = match state.choices[step] {
            Choice { side: Side::Above, open: true } => (palette.above, 0.0, 5.0),
            Choice { side: Side::Below, open: true } => (palette.below, 5.0, 0.0),
            _ => (palette.neutral, 5.0, 5.0),
        };
        let cell = cells.of(step);
        let bar = Rect::from_min_max(cell.min + vec2(0.0, above), cell.max - vec2(0.0, below));
        let fill = theme::colour(colour).gamma_multiply(if step < shown { 1.0 } else { 0.28 });
        ui.painter().rect_filled(bar, if cells.width > 8.0 { 2 } else { 0 }, fill);
        if insight.can_flip(state.plan.vertex(step)) {
            let size = vec2((0.5 * cells.width).clamp(1.5, 8.0), 2.5);
            let mark = Rect::from_center_size(cell.center_bottom() + vec2(0.0, 4.0), size);
            ui.painter().rect_filled(mark, 1, theme::good(ui));
        }
    }
}

/// The frame's caption, and a mark for each event.
fn reel_strip(ui: &Ui, rect: Rect, player: &Player) {
    let frames = &player.reel.frames;
    let warn = ui.visuals().warn_fg_color;
    let track = Rect::from_min_max(pos2(rect.center().x, rect.top() + 6.0), rect.max - vec2(0.0, 6.0));
    if player.reel.transition.is_none() && frames.iter().any(|frame| frame.event.is_some()) {
        for (index, frame) in frames.iter().enumerate() {
            let cell = Rect::from_min_size(
                track.lerp_inside([index as f32 / frames.len() as f32, 0.0]),
                vec2(track.width() / frames.len() as f32 - 1.0, track.height()),
            );
            let plain = if index == player.frame { theme::accent(ui) } else { ui.visuals().widgets.inactive.bg_fill };
            ui.painter().rect_filled(cell, 1, frame.event.map_or(plain, |_| warn));
            if let Some(event) = frame.event {
                ui.interact(cell, ui.id().with(index), Sense::hover())
                    .on_hover_text(format!("{}: {event}", frame.caption));
            }
        }
    }
    let frame = &frames[player.frame];
    match frame.event {
        Some(event) => caption(ui, rect, &format!("{}: {event}", frame.caption), warn),
        None => caption(ui, rect, &frame.caption, ui.visuals().weak_text_color()),
    }
}
