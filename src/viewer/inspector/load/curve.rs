//! The plot of force against displacement.

use crate::viewer::controls::{theme, widgets};
use bevy_egui::egui::Ui;
use egui_plot::{Line, LineStyle, PlotPoint, Points};
use isomarch::front::document::handling::loading::{Stretch, stretches};
use isomarch::front::picture::Palette;
use isomarch::front::picture::chart::{round_ticks, tick_label};
use isomarch::front::use_cases::types::LoadPath;
use isomarch::front::wording::loading::Units;
use isomarch::{CriticalKind, Equilibrium};

const HEIGHT: f32 = 220.0;
/// Of the range: ticks are at least this far apart, so that their labels have room.
const LEAST_GAP: f64 = 0.17;
/// In points. A frame that is at most this much farther from the pointer than the nearest may be taken, if it is nearer along the
/// path. So a drag keeps to its branch where the curve doubles back.
const STICKY: f32 = 6.0;

/// Gives the frame that the user points at.
pub fn show(
    ui: &mut Ui,
    path: Option<&LoadPath>,
    frame: Option<usize>,
    units: Units,
    palette: &Palette,
) -> Option<usize> {
    let frames = path.map_or(&[][..], |path| &path.frames);
    // The plot's own margins suit values near 1, so it is drawn in ticks.
    let gap = |value: fn(&Equilibrium) -> f64| {
        let range = frames.iter().map(value).fold([0.0f64; 2], |[low, high], own| [low.min(own), high.max(own)]);
        round_ticks(range, if range[1] > range[0] { LEAST_GAP * (range[1] - range[0]) } else { 1.0 })[2]
    };
    let gaps = [gap(|frame| frame.displacement), gap(|frame| frame.force)];
    let at = |frame: &Equilibrium| [frame.displacement / gaps[0], frame.force / gaps[1]];
    let [across, up] = units.axes();
    let plot = widgets::plot(ui, "load")
        .height(HEIGHT)
        .include_x(0.0)
        .include_y(0.0)
        .x_axis_label(across)
        .y_axis_label(up)
        .y_axis_min_width(40.0)
        .x_grid_spacer(|input| widgets::ticks(input, 1.0))
        .y_grid_spacer(|input| widgets::ticks(input, 1.0))
        .x_axis_formatter(move |mark, _| tick_label(mark.value * gaps[0]))
        .y_axis_formatter(move |mark, _| tick_label(mark.value * gaps[1]));
    let shown = plot.show(ui, |plot| {
        let Some(path) = path else { return };
        for (stretch, frames) in stretches(path) {
            let style = match stretch {
                Stretch::There | Stretch::Back => LineStyle::Solid,
                Stretch::Unstable => LineStyle::Dashed { length: 6.0 },
                Stretch::Jump => LineStyle::Dashed { length: 2.5 },
            };
            let line = Line::new("", frames.iter().map(at).collect::<Vec<_>>());
            plot.line(line.color(theme::colour(palette.of_stretch(stretch))).width(2.0).style(style));
        }
        for point in &path.critical {
            let mark =
                Points::new("", vec![at(&frames[point.frame])]).radius(4.0).color(theme::colour(palette.trouble));
            plot.points(mark.filled(point.kind == CriticalKind::Limit));
        }
        if let Some(frame) = frame {
            plot.points(Points::new("", vec![at(&frames[frame])]).radius(5.5).color(theme::colour(palette.current)));
        }
    });
    widgets::name(&shown.response, "Load curve");
    let pointer = shown.response.interact_pointer_pos()?;
    let distance =
        |index: usize| shown.transform.position_from_point(&PlotPoint::from(at(&frames[index]))).distance(pointer);
    let nearest = (0..frames.len()).min_by(|&one, &other| distance(one).total_cmp(&distance(other)))?;
    let is_dip = |index: usize| {
        [index.saturating_sub(1), (index + 1).min(frames.len() - 1)]
            .iter()
            .all(|&next| distance(index) <= distance(next))
    };
    let rivals = (0..frames.len()).filter(|&index| distance(index) <= distance(nearest) + STICKY && is_dip(index));
    rivals.min_by_key(|index| index.abs_diff(frame.unwrap_or(nearest)))
}
