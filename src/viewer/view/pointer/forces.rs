//! Aiming a force by dragging the tail of its arrow.

use super::target::{Drag, Mouse, position};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::view::labels;
use crate::viewer::view::stage::OnScreen;
use crate::viewer::view::viewport::ViewArea;
use bevy::prelude::*;
use bevy_egui::egui::{CursorIcon, Pos2, Vec2};
use isomarch::front::document::Edit;
use isomarch::front::geometry::camera::Pixel;
use isomarch::front::picture::mesh::loads::{FEW_FORCES, aimed};

/// How near, in points, the pointer must come to a tail.
const REACH: f32 = 9.0;

/// The vertex whose force has its tail there.
pub fn tail_at(screen: &OnScreen, viewpoint: &Viewpoint, at: Pos2) -> Option<usize> {
    if screen.state().framework().mechanics().loads.len() > FEW_FORCES {
        return None;
    }
    let tails = screen.state().force_tails(screen.shape());
    let is_near = |tail| viewpoint.on_screen(tail).is_some_and(|there| there.distance(at) <= REACH);
    tails.iter().find(|entry| is_near(&entry.1)).map(|entry| entry.0)
}

pub fn aim(
    area: Res<ViewArea>,
    screen: OnScreen,
    viewpoint: Res<Viewpoint>,
    mouse: Res<Mouse>,
    mut edits: MessageWriter<EditRequest>,
) {
    let Some((ui, response)) = &area.0 else { return };
    let state = screen.state();
    let loads = &state.framework().mechanics().loads;
    if let Some(at) = mouse.resting(response).filter(|_| mouse.aim.is_none_or(|aim| aim.vertex.is_none()))
        && let Some(vertex) = tail_at(&screen, &viewpoint, at)
    {
        ui.ctx().set_cursor_icon(CursorIcon::Grab);
        labels::beside_pointer(
            ui,
            at,
            format!("A force of {}. Drag to aim it.", state.scene.units().force(loads[&vertex].norm())),
        );
    }
    let (Some(Drag::Force(vertex)), Some(at)) = (mouse.drag, position(response)) else { return };
    ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    let Some(force) = loads.get(&vertex).filter(|_| ui.input(|input| input.pointer.delta() != Vec2::ZERO)) else {
        return;
    };
    let offset = at - response.rect.min;
    if let Some(direction) =
        aimed(&viewpoint.lens(), &screen.shape()[vertex], Pixel::new(offset.x.into(), offset.y.into()))
    {
        let mut mechanics = state.framework().mechanics().clone();
        mechanics.loads.insert(vertex, direction * force.norm());
        edits.write(EditRequest::Live(Edit::Mechanics(mechanics.into())));
    }
}
