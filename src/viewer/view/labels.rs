//! Text on the 3D view: the vertices' labels, and the name beside the pointer.

use crate::viewer::controls::theme;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::pulling::Hold;
use bevy_egui::egui::{self, Pos2, Rect, Ui, Vec2, vec2};
use isomarch::front::document::State;
use isomarch::front::geometry::Point;
use isomarch::front::io::scene::view::View;
use isomarch::front::picture::picking::Picker;
use isomarch::front::picture::{Palette, figure};

/// Labels are kept this far apart, in points, and further on a mesh so dense that they would hide it.
const ROOM: f64 = 32.0;
const DENSE_ROOM: f64 = 72.0;
const DENSE: usize = 5000;

pub fn vertices(ui: &Ui, state: &State, view: &View, picker: &Picker, palette: &Palette) {
    let rect = ui.max_rect();
    let painter = ui.painter_at(rect);
    let ink = theme::colour(palette.ink);
    let paper = theme::colour(palette.background).gamma_multiply(0.72);
    let room = if state.positions().len() > DENSE { DENSE_ROOM } else { ROOM };
    for (text, at) in figure::labels(state, view, picker, room) {
        let label = painter.layout_no_wrap(text, egui::FontId::proportional(11.0), ink);
        let corner = rect.min + vec2(at.x as f32 + 6.0, at.y as f32 - 4.0 - label.size().y);
        painter.rect_filled(Rect::from_min_size(corner, label.size()).expand2(vec2(2.0, 0.0)), 3, paper);
        painter.galley(corner, label, ink);
    }
}

pub fn beside_pointer(ui: &Ui, at: Pos2, text: String) {
    /// In points.
    const WIDEST: f32 = 250.0;
    let label = ui.painter().layout(text, egui::FontId::proportional(11.5), ui.visuals().text_color(), WIDEST);
    let corner = (at + vec2(16.0, 14.0)).min(ui.max_rect().max - label.size() - Vec2::splat(6.0));
    ui.painter().rect(
        Rect::from_min_size(corner, label.size()).expand2(vec2(5.0, 3.0)),
        4,
        ui.visuals().window_fill,
        ui.visuals().window_stroke,
        egui::StrokeKind::Inside,
    );
    let info = || egui::WidgetInfo::labeled(egui::WidgetType::Label, true, label.text());
    ui.interact(Rect::from_min_size(corner, Vec2::ZERO), ui.id().with("pointer"), egui::Sense::hover())
        .widget_info(info);
    ui.painter().galley(corner, label, ui.visuals().text_color());
}

/// A thread from the vertex that is held to where it is wanted, and the axis that it is kept to.
pub fn tether(ui: &Ui, viewpoint: &Viewpoint, hold: &Hold) {
    let painter = ui.painter_at(ui.max_rect());
    let stroke = egui::Stroke::new(1.2, ui.visuals().weak_text_color());
    let on_screen = |from: &Point, to: &Point| viewpoint.on_screen(from).zip(viewpoint.on_screen(to));
    let vertex = hold.frame.as_ref().map_or(hold.origin, |frame| frame.0.shape.positions()[hold.vertex]);
    if let Some((from, to)) = on_screen(&vertex, &hold.aim.point) {
        painter.extend(egui::Shape::dashed_line(&[from, ui.max_rect().clamp(to)], stroke, 4.0, 4.0));
    }
    let a_little_along = |axis: usize| hold.origin + Point::ith(axis, 0.01 * viewpoint.lens().distance);
    if let Some((origin, along)) = hold.axis.and_then(|axis| on_screen(&hold.origin, &a_little_along(axis))) {
        let reach = (along - origin).normalized() * ui.max_rect().size().length();
        painter.line_segment([origin - reach, origin + reach], (1.2, theme::accent(ui)));
    }
}
