//! Text on the 3D view: the vertices' labels, and the name beside the pointer.

use crate::viewer::controls::theme;
use bevy_egui::egui::{self, Pos2, Rect, Ui, Vec2, vec2};
use isomarch::front::document::State;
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
    let label = ui.painter().layout_no_wrap(text, egui::FontId::proportional(11.5), ui.visuals().text_color());
    let corner = (at + vec2(16.0, 14.0)).min(ui.max_rect().max - label.size() - Vec2::splat(6.0));
    ui.painter().rect(
        Rect::from_min_size(corner, label.size()).expand2(vec2(5.0, 3.0)),
        4,
        ui.visuals().window_fill,
        ui.visuals().window_stroke,
        egui::StrokeKind::Inside,
    );
    ui.painter().galley(corner, label, ui.visuals().text_color());
}
