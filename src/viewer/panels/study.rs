//! The paper's experiments, and the window that plots them.

use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::{theme, widgets};
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::derived::Derived;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::Opened;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};
use egui_plot::{Bar, BarChart, Line, Points};
use isomarch::front::document::study::{Chart, Experiment};
use isomarch::front::named::Named;
use isomarch::front::picture::palette::series;

#[derive(Resource, Default)]
pub struct Study {
    open: Option<Experiment>,
    /// One for each experiment. They never change, so each is run once.
    charts: [Derived<(), Option<Chart>>; 4],
}

impl Study {
    /// Also cancels a run that is under way.
    fn close(&mut self) {
        let Some(experiment) = self.open.take() else { return };
        let chart = &mut self.charts[experiment as usize];
        if chart.running().is_some() {
            *chart = Derived::default();
        }
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Study>()
        .add_systems(Respond, dismiss.in_set(Reply::Follow))
        .add_systems(EachFrame, window.in_set(Step::Windows));
}

/// Escape closes the plot, and so does opening another scene.
fn dismiss(mut runs: MessageReader<Run>, mut opened: MessageReader<Opened>, mut study: ResMut<Study>) {
    let escapes = runs.read().filter(|run| run.0 == Command::Deselect).count();
    if escapes + opened.read().count() > 0 {
        study.close();
    }
}

pub fn buttons(InMut(ui): InMut<Ui>, mut study: ResMut<Study>) {
    widgets::section(ui, "The paper's experiments", "Each is run again here and now, on the paper's own surfaces.");
    for &experiment in Experiment::ALL {
        let button = egui::Button::new(experiment.title()).min_size(egui::vec2(ui.available_width(), 0.0));
        if ui.add(button).on_hover_text(widgets::help(experiment)).clicked() {
            study.open = Some(experiment);
        }
    }
}

fn window(gui: Res<Gui>, viewpoint: Res<Viewpoint>, mut study: ResMut<Study>, mut paths: MessageWriter<AskPath>) {
    let Some(experiment) = study.open else { return };
    let size = vec2(660.0, 420.0).min(gui.content_rect().size() - vec2(50.0, 90.0));
    let window = egui::Window::new(experiment.title())
        .id("study".into())
        .order(egui::Order::Foreground)
        .title_bar(false)
        .fixed_size(size)
        .default_pos(viewpoint.rect.center() - size / 2.0 - vec2(8.0, 20.0));
    let mut close = false;
    window.show(&gui, |ui| {
        ui.set_min_height(size.y - 20.0);
        (_, close) =
            egui::Sides::new().show(ui, |ui| ui.heading(experiment.title()), |ui| ui.button("Close").clicked());
        let slot = &mut study.charts[experiment as usize];
        let result = slot.get((), move |control| experiment.run(control));
        let Some(Some(chart)) = result.as_deref() else {
            close |= slot.running().is_some_and(|control| widgets::progress(ui, "Running", control, "Cancel"));
            return;
        };
        ui.horizontal(|ui| {
            if ui.button("Export CSV…").clicked() {
                paths.write(AskPath(Purpose::ChartTable(chart.clone().into())));
            }
            if ui.button("Export PNG…").clicked() {
                paths.write(AskPath(Purpose::ChartPicture(chart.clone().into())));
            }
        });
        ui.horizontal_wrapped(|ui| key(ui, chart));
        plot(ui, chart);
    });
    if close {
        study.close();
    }
}

/// Each series' dot and name are one label, so that a line never breaks between them.
fn key(ui: &mut Ui, chart: &Chart) {
    for (index, (name, _)) in chart.series.iter().enumerate() {
        let dot = RichText::new("●").color(theme::colour(series(index)));
        let mut job = egui::text::LayoutJob::default();
        for part in [dot, RichText::new(format!(" {name}  "))] {
            part.size(11.5).append_to(&mut job, ui.style(), egui::FontSelection::Default, egui::Align::Center);
        }
        ui.add(egui::Label::new(job).extend());
    }
}

fn plot(ui: &mut Ui, chart: &Chart) {
    let count = chart.categories.len();
    let mut plot = widgets::plot(ui, chart.title)
        .x_axis_label(chart.x_label)
        .y_axis_label(chart.y_label)
        .y_axis_min_width(44.0)
        .include_x(-0.4)
        .include_x(count as f64 - 0.6);
    plot = plot.x_grid_spacer(|input| widgets::ticks(input, 1.0));
    plot = plot.x_axis_formatter(|mark, _| chart.categories.get(mark.value as usize).cloned().unwrap_or_default());
    if chart.logarithmic {
        let decades = |input: egui_plot::GridInput| widgets::ticks(input, 2.0);
        plot = plot.y_grid_spacer(decades).y_axis_formatter(|mark, _| format!("1e{}", mark.value));
    }
    let width = 0.8 / chart.series.len() as f64;
    plot.show(ui, |plot| {
        for (index, (name, values)) in chart.series.iter().enumerate() {
            let colour = theme::colour(series(index));
            let points: Vec<[f64; 2]> = values
                .iter()
                .enumerate()
                .filter(|entry| !entry.1.is_nan())
                .map(|(place, &value)| [place as f64, chart.height(value)])
                .collect();
            if chart.logarithmic {
                plot.line(Line::new(name, points.clone()).color(colour).width(2.0));
                plot.points(Points::new(name, points).color(colour).radius(3.5));
            } else {
                let bars = points
                    .iter()
                    .map(|&[place, height]| {
                        Bar::new(place - 0.4 + width * (index as f64 + 0.5), height).width(0.9 * width).fill(colour)
                    })
                    .collect();
                plot.bar_chart(BarChart::new(name, bars).color(colour));
            }
        }
    });
}
