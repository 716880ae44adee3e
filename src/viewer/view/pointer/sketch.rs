//! Drawing joints and bars. The selected vertex is the pen: each click draws a bar from it, and selects where that ends.

use super::target::Mouse;
use crate::viewer::controls::theme;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::selection::Selection;
use crate::viewer::view::stage::OnScreen;
use crate::viewer::view::viewport::ViewArea;
use bevy::prelude::*;
use bevy_egui::egui::CursorIcon;
use isomarch::front::document::Edit;

pub fn draw(
    area: Res<ViewArea>,
    screen: OnScreen,
    mouse: Res<Mouse>,
    viewpoint: Res<Viewpoint>,
    mut selection: ResMut<Selection>,
    mut edits: MessageWriter<EditRequest>,
) {
    let (Some((ui, response)), Some(aim)) = (&area.0, mouse.aim) else { return };
    let shape = screen.shape();
    let pen = if let &[vertex] = &selection[..] { Some(vertex) } else { None };
    // In space, a new joint is as far from the viewer as the last.
    let lens = viewpoint.lens();
    let free = lens.unproject(aim.at, &pen.map_or(lens.focus, |pen| shape[pen]));
    let end = aim.vertex.map_or(free, |vertex| shape[vertex]);
    ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
    if let Some(to) = viewpoint.on_screen(&end) {
        let painter = ui.painter_at(viewpoint.rect);
        let ink = theme::accent(ui).gamma_multiply(0.6);
        painter.circle_filled(to, 5.0, ink);
        if let Some(from) = pen.and_then(|pen| viewpoint.on_screen(&shape[pen])) {
            painter.line_segment([from, to], (3.0, ink));
        }
    }
    if !response.clicked() {
        return;
    }
    let Some(vertex) = aim.vertex else {
        edits.write(EditRequest::Once(Edit::AddJoint(free, pen)));
        return;
    };
    let is_apart =
        |&pen: &usize| pen != vertex && screen.state().framework().graph().edge_between(pen, vertex).is_none();
    edits.write_batch(pen.filter(is_apart).map(|pen| EditRequest::Once(Edit::AddBar([pen, vertex]))));
    // A second click on a joint lifts the pen.
    selection.0 = if pen == Some(vertex) { Vec::new() } else { vec![vertex] };
}
