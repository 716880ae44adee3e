//! A second shape in a pane beside the view, seen by the same camera.

use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::widgets;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::session::actions::{Actions, irrelevance};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::reels::MakeReel;
use crate::viewer::view::extras::OtherShapes;
use crate::viewer::view::shown::Shown;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Sense, Ui};
use isomarch::front::document::description::{Description, Moment};
use isomarch::front::document::{Edit, State};
use isomarch::front::geometry::Point;
use isomarch::front::geometry::camera::Pixel;
use isomarch::front::io::scene::view::View;
use isomarch::front::picture::figure::thumbnail::tinted;
use isomarch::front::picture::{Drawing, Palette};
use std::sync::Arc;

type DrawingKey = (Same<State>, Same<[Point]>, View, &'static Palette);

#[derive(Resource, Default)]
pub struct Beside {
    /// The mesh, and an empty layer over it.
    pub layers: Option<[Arc<Drawing>; 2]>,
    drawings: Derived<DrawingKey, [Arc<Drawing>; 2]>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Beside>()
        .add_systems(Respond, obey.in_set(Reply::Commands))
        .add_systems(EachFrame, update.in_set(Step::Stage));
}

fn obey(
    mut runs: MessageReader<Run>,
    shown: Res<Shown>,
    mut others: ResMut<OtherShapes>,
    mut reels: MessageWriter<MakeReel>,
    mut notices: MessageWriter<Notice>,
) {
    for Run(command) in runs.read() {
        match (command, &others.beside) {
            (Command::Compare, own) => others.beside = own.is_none().then(|| shown.shape.clone()),
            (Command::Overlay, _) => others.compared = others.compared.is_none().then(|| shown.shape.shared()),
            (Command::Path, Some(end)) => _ = reels.write(MakeReel::path_to(end.clone())),
            (Command::Path, None) => {
                _ = notices.write(Notice::info("Put the shape to go to beside this one first, with C."))
            }
            _ => {}
        }
    }
}

fn update(
    document: Res<OpenDocument>,
    others: Res<OtherShapes>,
    view: CurrentView,
    settings: Res<Settings>,
    mut beside: ResMut<Beside>,
) {
    let Some(shape) = others.beside.as_ref().map(|shape| shape.shared()) else { return *beside = Beside::default() };
    let state = document.state().clone();
    let view = View { camera: None, step: None, y_up: view.get().is_y_up(), ..view.appearance.view };
    let palette = settings.palette();
    let drawn = beside.drawings.get((Same::of(&state), Same::of(&shape), view, palette), move |_| {
        let drawing = tinted(&state, &shape, &view, palette);
        let layer = drawing.layer();
        [drawing, layer].map(Arc::new)
    });
    beside.layers = drawn.map(Arc::unwrap_or_clone).or(beside.layers.take());
}

/// What lies over the pane's picture. A drag on it turns both shapes.
pub fn controls(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut others: ResMut<OtherShapes>,
    mut viewpoint: ResMut<Viewpoint>,
    mut edits: MessageWriter<EditRequest>,
    mut actions: Actions,
) {
    let state = document.state();
    let Some(shape) = others.beside.clone() else { return };
    let response = ui.interact(ui.max_rect(), ui.id().with("beside"), Sense::drag());
    let travel = Pixel::new(response.drag_delta().x.into(), response.drag_delta().y.into());
    let size = viewpoint.size();
    match response.dragged_by(egui::PointerButton::Primary) && !state.is_planar() {
        true => viewpoint.adjust(|camera| camera.orbit(travel)),
        false if response.dragged() => viewpoint.adjust(|camera| camera.pan(travel, size)),
        false => {}
    }
    let inside = egui::UiBuilder::new().max_rect(ui.max_rect().shrink(10.0));
    let top = &mut ui.new_child(inside.clone().layout(Layout::top_down(Align::Center)));
    top.spacing_mut().item_spacing.y = 3.0;
    top.label(RichText::new("Purple is what differs").size(16.0));
    let described = Description::other(state, shape.clone(), Moment::Passing);
    widgets::hint(top, described.sentence()).on_hover_text(described.in_terms());
    ui.new_child(inside.layout(Layout::bottom_up(Align::Min))).horizontal(|ui| {
        if ui.button("Swap").on_hover_text("Go to this shape, and leave the other here.").clicked() {
            others.beside = Some(state.shape.clone());
            edits.write(EditRequest::Once(Edit::Visit(shape)));
        }
        if irrelevance(Command::Path, state).is_none() {
            actions.button(ui, Command::Path, "Find the way");
        }
        actions.button(ui, Command::Compare, "Close");
    });
}
