//! Designing lengths for the kept shapes: the button, its limits, and what came of it.

use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{PathChosen, Purpose};
use crate::viewer::runtime::frame::{self, Reply, Respond};
use crate::viewer::runtime::tasks::Tasks;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::selection::Selection;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::DesignOptions;
use isomarch::front::document::{Edit, Refusal, State};
use isomarch::front::io::Scene;
use isomarch::front::io::scene::Shape;
use isomarch::front::use_cases::designing::{Designed, design, has_rim, shape_in};
use isomarch::front::use_cases::types::{MOST_SHAPES, Snap};
use std::sync::Arc;

const TASK: &str = "Designing";

#[derive(Message)]
enum Finished {
    /// With the state that it began on.
    Design(Arc<State>, Result<Box<Designed>, Refusal>),
    Sketch(Result<Shape, Refusal>),
}

#[derive(Resource, Default)]
struct Panel {
    options: DesignOptions,
    holds_selection: bool,
    last: Option<Report>,
}

struct Report {
    /// It is shown while these are the kept shapes.
    kept: Vec<Shape>,
    headline: String,
    details: String,
    barrier: Option<f64>,
    force: Option<f64>,
}

impl Report {
    fn of(designed: &Designed, scene: &Scene) -> Self {
        let mut sentences = designed.sentences.iter().cloned();
        let snap = designed.design.snaps.first();
        Self {
            kept: scene.kept_shapes(),
            headline: sentences.next().unwrap_or_default(),
            details: sentences.collect::<Vec<_>>().join(" "),
            barrier: snap.and_then(Snap::barrier),
            force: snap.and_then(Snap::force),
        }
    }
}

#[derive(SystemParam)]
pub struct Designer<'w> {
    panel: ResMut<'w, Panel>,
    selection: Res<'w, Selection>,
    tasks: ResMut<'w, Tasks>,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Finished>(app);
    app.init_resource::<Panel>().add_systems(Respond, (read_sketch, deliver).chain().in_set(Reply::Files));
}

fn read_sketch(mut chosen: MessageReader<PathChosen>, document: Res<OpenDocument>, mut tasks: ResMut<Tasks>) {
    for PathChosen(_, path) in chosen.read().filter(|chosen| matches!(chosen.0, Purpose::Sketch)) {
        let state = document.state().clone();
        let path = path.clone();
        tasks.spawn("Reading", move |control| Finished::Sketch(shape_in(&path, &state.scene, control)));
    }
}

fn deliver(
    mut finished: MessageReader<Finished>,
    document: Res<OpenDocument>,
    mut panel: ResMut<Panel>,
    mut edits: MessageWriter<EditRequest>,
    mut notices: MessageWriter<Notice>,
) {
    let now = &document.state().scene;
    let is_unchanged =
        |before: &State| before.scene.framework == now.framework && before.scene.kept_shapes() == now.kept_shapes();
    for message in finished.read() {
        match message {
            Finished::Design(before, Ok(designed)) if is_unchanged(before) => {
                // Shapes that have become one are of no use, so the sketches are left to be tried again.
                let is_taken = !designed.design.has_merged();
                edits.write_batch(is_taken.then(|| EditRequest::Once(Edit::Design(designed.scene.clone().into()))));
                panel.last = Some(Report::of(designed, if is_taken { &designed.scene } else { now }));
            }
            Finished::Design(_, Ok(_)) => {
                _ = notices.write(Notice::info("The scene changed meanwhile. Press Design again."))
            }
            Finished::Sketch(Ok(shape)) if now.kept_shapes().contains(shape) => {
                notices.write(Notice::info("That shape is kept already."));
            }
            Finished::Sketch(Ok(shape)) => _ = edits.write(EditRequest::Once(Edit::Sketch(shape.clone()))),
            Finished::Design(_, Err(why)) | Finished::Sketch(Err(why)) => _ = notices.write(Notice::failure(why)),
        }
    }
}

impl Designer<'_> {
    /// The design is for the `marked` shapes, or else for all that are kept. Gives whether a file is wanted.
    pub fn show(&mut self, ui: &mut Ui, state: &Arc<State>, marked: &[Shape]) -> bool {
        let mut wanted = state.scene.kept_shapes();
        wanted.retain(|shape| marked.is_empty() || marked.contains(shape));
        let tip = match wanted.len() {
            0 | 1 => "Find a pair of shapes with the same lengths, one on each side of this shape's flex.".into(),
            count => {
                format!("Change the lengths so that they have all these {count} shapes. Ctrl+click marks just some.")
            }
        };
        let row = ui.horizontal(|ui| {
            let button = ui.add_enabled_ui(wanted.len() <= MOST_SHAPES, |ui| widgets::primary(ui, "Design")).inner;
            let too_many = format!("Mark up to {MOST_SHAPES} shapes, with Ctrl+click.");
            if button.on_hover_text(tip).on_disabled_hover_text(too_many).clicked() {
                self.start(state, wanted);
            }
            widgets::options_menu(ui, "Limits", |ui| self.limits(ui, state));
            ui.button("Add a file…")
                .on_hover_text("Keep the shape of another file with the same faces, to design for.")
                .clicked()
        });
        if let Some(report) = self.panel.last.as_ref().filter(|report| report.kept == state.scene.kept_shapes()) {
            ui.label(&report.headline);
            widgets::hint(ui, &report.details);
        }
        row.inner
    }

    fn start(&mut self, state: &Arc<State>, mut wanted: Vec<Shape>) {
        if wanted.is_empty() {
            wanted.push(state.shape.shared());
        }
        let mut options = self.panel.options.clone();
        options.hold_rim &= has_rim(state.framework());
        options.held.extend(self.selection.iter().filter(|_| self.panel.holds_selection));
        let state = state.clone();
        self.tasks.abandon(TASK);
        self.tasks.spawn(TASK, move |control| {
            let designed = design(&state.scene, &wanted, &options, control);
            Finished::Design(state, designed.map(Box::new))
        });
    }

    fn limits(&mut self, ui: &mut Ui, state: &State) {
        let framework = state.framework();
        let Panel { options, holds_selection, last } = &mut *self.panel;
        if has_rim(framework) {
            ui.checkbox(&mut options.hold_rim, "Hold the rim")
                .on_hover_text("The free edge stays where it is, and is pinned.");
        }
        ui.checkbox(holds_selection, "Hold the selected vertices")
            .on_hover_text("They stay where each shape has them.");
        let tip = "Keep each turn and reflection of the first shape that the others nearly have too.";
        ui.checkbox(&mut options.keep_symmetry, "Keep symmetry").on_hover_text(tip);
        optional(ui, "Shortest edge", &mut options.shortest, 0.5 * framework.mean_length());
        optional(ui, "Longest edge", &mut options.longest, 2.0 * framework.mean_length());
        widgets::hint(ui, "Pins, No crossing and Fold limit hold too.");
        ui.separator();
        ui.weak("The snap is to take");
        if optional(ui, "Energy", &mut options.barrier, last.as_ref().and_then(|last| last.barrier).unwrap_or(1.0)) {
            options.force = None;
        }
        if optional(ui, "Force", &mut options.force, last.as_ref().and_then(|last| last.force).unwrap_or(1.0)) {
            options.barrier = None;
        }
    }
}

/// A positive number that can be switched off. Gives whether it is on.
fn optional(ui: &mut Ui, name: &str, value: &mut Option<f64>, usual: f64) -> bool {
    let mut is_on = value.is_some();
    let before = value.unwrap_or(usual);
    let field = |ui: &mut Ui| value.and_then(|_| widgets::number_field(ui, before, before / 200.0));
    let (_, edited) = egui::Sides::new().show(ui, |ui| ui.checkbox(&mut is_on, name), field);
    *value = is_on.then(|| edited.filter(|&number| number > 0.0).unwrap_or(before));
    is_on
}
