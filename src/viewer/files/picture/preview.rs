//! The export dialog's small copy of the picture, drawn off the frame.

use super::snapshot::Snapshot;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::jobs::{Job, Pool};
use bevy_egui::egui::{self, Color32, Pos2, Rect, Sense, Ui, Vec2, pos2, vec2};
use isomarch::front::picture::Palette;
use isomarch::front::picture::image::Image;
use std::sync::Arc;

/// In points. The dialog then fits a window 600 high.
const HEIGHT: f32 = 262.0;
/// The side of a square of the chequerboard that shows through a transparent picture.
const SQUARE: f32 = 8.0;

#[derive(Default)]
pub struct Preview {
    /// What is being drawn, or else what was drawn last.
    subject: Option<Arc<Snapshot>>,
    job: Option<Job<Image>>,
    texture: Option<egui::TextureHandle>,
}

impl Preview {
    /// The last picture stays until the next is ready, so that dragging a size does not flicker.
    pub fn show(&mut self, ui: &mut Ui, snapshot: Snapshot) {
        let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        let palette = snapshot.style.palette;
        self.refresh(ui, snapshot, room.size() * ui.pixels_per_point());
        let Some(texture) = &self.texture else {
            let font = egui::TextStyle::Body.resolve(ui.style());
            let ink = ui.visuals().weak_text_color();
            ui.painter().text(room.center(), egui::Align2::CENTER_CENTER, "Drawing…", font, ink);
            return;
        };
        // Whole pixels keep it sharp.
        let size = texture.size_vec2() * (room.size() / texture.size_vec2()).min_elem();
        let corner = ((room.center() - size / 2.0) * ui.pixels_per_point()).round() / ui.pixels_per_point();
        let rect = Rect::from_min_size(corner, size);
        chequerboard(&ui.painter_at(rect), rect, palette);
        ui.painter().image(texture.id(), rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        ui.painter().rect_stroke(rect, 0, ui.visuals().window_stroke, egui::StrokeKind::Outside);
        widgets::name(&ui.interact(rect, ui.id().with("preview"), Sense::hover()), "Preview");
    }

    fn refresh(&mut self, ui: &Ui, snapshot: Snapshot, pixels: Vec2) {
        if let Some(image) = Job::finish(&mut self.job) {
            let image = egui::ColorImage::from_rgba_unmultiplied(image.size, image.bytes());
            self.texture = Some(ui.ctx().load_texture("preview", image, egui::TextureOptions::LINEAR));
        }
        if self.job.is_some() || self.subject.as_deref() == Some(&snapshot) {
            return;
        }
        let subject = self.subject.insert(Arc::new(snapshot)).clone();
        self.job = Some(Job::spawn(Pool::Foreground, move |_| {
            let room = [pixels.x, pixels.y].map(f64::from);
            subject.figure().scaled_to(room.into()).render(&subject.shape.0, subject.view.step)
        }));
    }
}

fn chequerboard(painter: &egui::Painter, rect: Rect, palette: &Palette) {
    painter.rect_filled(rect, 0, theme::colour(palette.background));
    let shade = theme::colour(palette.neutral).gamma_multiply(0.35);
    let [columns, rows] = [rect.width(), rect.height()].map(|side| (side / SQUARE).ceil() as usize);
    for row in 0..rows {
        for column in (row % 2..columns).step_by(2) {
            let corner = rect.min + vec2(column as f32, row as f32) * SQUARE;
            painter.rect_filled(Rect::from_min_size(corner, Vec2::splat(SQUARE)), 0, shade);
        }
    }
}
