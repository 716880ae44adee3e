//! The guided tour: a card that leaves the window usable.

use crate::viewer::controls::commands::{Command, Run, local_keys};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::inspector::tabs::{ShowTab, Tab};
use crate::viewer::runtime::frame::{Reply, Respond};
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

const STOPS: [(&str, &str, Option<Tab>); 5] = [
    (
        "One mesh, many shapes",
        "Only this mesh's edge lengths are given, and any red pins. Drag a vertex to pull it. Drag the background to orbit, and scroll to zoom.",
        None,
    ),
    (
        "Watch it being found",
        "Press Space, or step with the arrow keys. In a march, each vertex goes to one of the two places where three spheres meet.",
        None,
    ),
    (
        "Flip a choice",
        "Click a vertex, then its purple ring or the F key. It takes its other place, and the rest of the mesh repairs itself.",
        Some(Tab::Vertex),
    ),
    (
        "Count the shapes",
        "The Shapes tab counts the shapes that these lengths can make. Click a thumbnail to go to it.",
        Some(Tab::Shapes),
    ),
    (
        "Keep just one",
        "Make unique, in the Rigidity tab, proposes braces that leave only this shape. The File menu opens your own files, and exports.",
        Some(Tab::Rigidity),
    ),
];

#[derive(Resource, Default)]
pub struct GuidedTour {
    pub stop: Option<usize>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<GuidedTour>().add_systems(Startup, greet).add_systems(Respond, obey.in_set(Reply::Commands));
}

fn greet(settings: Res<Settings>, mut tour: ResMut<GuidedTour>) {
    tour.stop = (!settings.toured).then_some(0);
}

fn obey(mut runs: MessageReader<Run>, mut tour: ResMut<GuidedTour>) {
    for Run(command) in runs.read() {
        if *command == Command::Tour {
            tour.stop = Some(0);
        }
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    mut tour: ResMut<GuidedTour>,
    mut settings: ResMut<Settings>,
    mut tabs: MessageWriter<ShowTab>,
) {
    let Some(index) = tour.stop else { return };
    let (title, text, _) = STOPS[index];
    widgets::card(ui.style()).show(ui, |ui| {
        ui.set_width(ui.available_width().min(340.0));
        ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
            let last = index + 1 == STOPS.len();
            ui.label(egui::RichText::new(title).color(theme::accent(ui)));
            widgets::hint(ui, local_keys(text));
            let buttons = |ui: &mut Ui| {
                (
                    widgets::primary(ui, if last { "Done" } else { "Next" }).clicked(),
                    !last && ui.button("Skip tour").clicked(),
                )
            };
            let (_, (next, skip)) =
                egui::Sides::new().show(ui, |ui| ui.weak(format!("{} of {}", index + 1, STOPS.len())), buttons);
            if next || skip {
                tour.stop = (next && !last).then_some(index + 1);
                settings.toured = true;
                tabs.write_batch(tour.stop.and_then(|stop| STOPS[stop].2).map(ShowTab));
            }
        });
    });
}
