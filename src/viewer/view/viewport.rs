//! The 3D view's place in the window.

use super::extras::{OtherShapes, Preview};
use super::gpu::RenderOrder;
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::frame::{EachFrame, Step};
use crate::viewer::session::camera::Viewpoint;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Rect, Response, Sense, Ui, pos2};

/// With less room than this, in points, nothing is drawn.
const SMALLEST: f32 = 8.0;

/// The 3D view in this frame, from when the panels have been laid out. It is absent if they leave it no room.
#[derive(Resource, Default)]
pub struct ViewArea(pub Option<(Ui, Response)>);

pub fn plugin(app: &mut App) {
    app.init_resource::<ViewArea>().add_systems(EachFrame, release.in_set(Step::End));
}

/// The part of the width that the view keeps beside a net.
const BESIDE_A_NET: f32 = 0.4;

/// What is shown beside the view.
pub enum Pane {
    Shape(Rect),
    Net(Rect),
}

pub fn show(
    InMut(ui): InMut<Ui>,
    settings: Res<Settings>,
    target: Res<RenderOrder>,
    (others, preview): (Res<OtherShapes>, Res<Preview>),
    mut viewpoint: ResMut<Viewpoint>,
    mut area: ResMut<ViewArea>,
    mut last_part: Local<Option<f32>>,
) -> Option<Pane> {
    // Whole pixels keep the image sharp.
    let scale = ui.pixels_per_point();
    let snap = |at: egui::Pos2| (at * scale).round() / scale;
    let whole = Rect::from_min_max(snap(ui.max_rect().min), snap(ui.max_rect().max));
    let has_net = preview.net.is_some();
    let part = if has_net { Some(BESIDE_A_NET) } else { others.beside.as_ref().map(|_| 0.5) };
    let rect = part.map_or(whole, |part| whole.with_max_x(snap(whole.lerp_inside([part; 2])).x));
    let beside = part.filter(|_| !has_net).map(|_| rect.translate(egui::vec2(rect.width(), 0.0)));
    viewpoint.reframe |= std::mem::replace(&mut *last_part, part) != part;

    let response = ui.allocate_rect(rect, Sense::click_and_drag());
    widgets::name(&response, "3D view");
    ui.painter().rect_filled(whole, 0, theme::colour(settings.palette().background));
    if rect.size().min_elem() < SMALLEST {
        return None;
    }
    for (pane, rect) in target.panes.iter().zip([Some(rect), beside]) {
        if let Some((texture, rect)) = pane.texture().zip(rect) {
            ui.painter().image(texture, rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
        }
    }
    beside.iter().for_each(|pane| _ = ui.painter().vline(pane.left(), pane.y_range(), ui.visuals().window_stroke));
    viewpoint.rect = rect;
    area.0 = Some((ui.new_child(egui::UiBuilder::new().max_rect(rect)), response));
    if has_net { Some(Pane::Net(whole.with_min_x(rect.right()))) } else { beside.map(Pane::Shape) }
}

/// A `Ui` must not outlive its pass.
fn release(mut area: ResMut<ViewArea>) {
    area.0 = None;
}
