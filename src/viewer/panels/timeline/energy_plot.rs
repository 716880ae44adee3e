//! Under the bottom bar while a path plays: its energy along the way, and what the barrier asks of the mesh.

use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::playback::Playback;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};
use egui_plot::{Line, Points, VLine};
use isomarch::front::use_cases::types::Summit;
use isomarch::front::use_cases::types::Transition;
use isomarch::front::wording::paths;

const HEIGHT: f32 = 112.0;
/// The words take this part of the width, within a range in points.
const WORDS: f32 = 0.3;
const WORDS_WIDTH: [f32; 2] = [230.0, 380.0];

pub fn show(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut playback: ResMut<Playback>) {
    let Some(player) = &playback.player else { return };
    let (Some(way), frame, framework) = (player.reel.transition.clone(), player.frame, document.state().framework())
    else {
        return;
    };
    let scrubbed = ui.horizontal_top(|ui| {
        let size = vec2((WORDS * ui.available_width()).clamp(WORDS_WIDTH[0], WORDS_WIDTH[1]), HEIGHT);
        ui.allocate_ui_with_layout(size, egui::Layout::top_down(egui::Align::Min), |ui| {
            ui.set_width(size.x);
            let tip = "The energy that it takes to leave the first shape, with the material of the Load tab. It is the lowest that was found, and a lower way may exist. For the force, press it in that tab.";
            ui.add(egui::Label::new(RichText::new(paths::barrier(&way, 1.0, document.state().scene.units())).size(14.0)).wrap()).on_hover_text(tip);
            if let Some(strain) = paths::strain(&way, framework) {
                widgets::hint(ui, strain).on_hover_text("Those edges are orange in the view.");
            }
            if let Some(warning) = paths::warning(&way, framework) {
                ui.add(egui::Label::new(RichText::new(warning).size(12.0).color(ui.visuals().error_fg_color)).wrap());
            }
        });
        plot(ui, &way, frame)
    });
    if let Some((frame, player)) = scrubbed.inner.zip(playback.player.as_mut()) {
        player.frame = frame;
        playback.playing = false;
    }
}

/// Gives the frame that the user points at.
fn plot(ui: &mut Ui, way: &Transition, frame: usize) -> Option<usize> {
    // The plot's own ticks and margins suit values near 1.
    let unit = 10f64.powf(way.peak.max(f64::MIN_POSITIVE).log10().floor());
    let point = |frame: usize| [way.parts[frame], way.energies[frame] / unit];
    let accent = theme::accent(ui);
    let warn = ui.visuals().warn_fg_color;
    let error = ui.visuals().error_fg_color;
    let gap = [0.5, 1.0, 2.0].into_iter().find(|gap| way.peak < 4.0 * gap * unit).unwrap_or(2.5);
    let plot = widgets::plot(ui, "energy")
        .height(HEIGHT)
        .show_axes([false, true])
        .show_grid([false, true])
        .include_y(0.0)
        .include_y(1.1 * way.peak / unit)
        .y_axis_label("energy")
        .y_axis_min_width(44.0)
        .y_grid_spacer(move |input| widgets::ticks(input, gap))
        .y_axis_formatter(
            move |mark, _| if mark.value == 0.0 { "0".into() } else { format!("{:.1e}", mark.value * unit) },
        );
    let shown = plot.show(ui, |plot| {
        plot.line(
            Line::new("", (0..way.frames.len()).map(point).collect::<Vec<_>>())
                .color(accent)
                .width(2.0)
                .fill(0.0)
                .fill_alpha(0.1),
        );
        if let Some(crossing) = way.crossing {
            plot.vline(VLine::new("", way.parts[crossing]).color(error).style(egui_plot::LineStyle::dashed_dense()));
        }
        if way.summit == Summit::Saddle {
            plot.points(
                Points::new("", vec![point(way.top)]).shape(egui_plot::MarkerShape::Diamond).radius(6.0).color(warn),
            );
        }
        plot.points(Points::new("", vec![point(frame)]).radius(4.5).color(accent));
    });
    widgets::name(&shown.response, "Energy plot");
    let part = shown.transform.value_from_position(shown.response.interact_pointer_pos()?).x;
    (0..way.parts.len())
        .min_by(|&one, &other| (way.parts[one] - part).abs().total_cmp(&(way.parts[other] - part).abs()))
}
