//! The key to the marks in the 3D view.

use crate::viewer::controls::{theme, widgets};
use bevy_egui::egui::{self, Rect, Sense, Ui, Vec2, vec2};
use isomarch::front::picture::Palette;
use isomarch::front::picture::drawing::Mark;

pub fn show(ui: &mut Ui, palette: &Palette, has_no_march: bool) {
    widgets::section(ui, "Marks", "What the marks on the mesh mean.");
    let off_the_march = [
        (Mark::Square, palette.pin, "a pin"),
        (Mark::Dot, palette.brace, "known to flip to another embedding"),
        (Mark::Ring, palette.ghost, "its other place; click to flip"),
        (Mark::Dot, palette.ghost, "changed side with the last flip"),
        (Mark::Diamond, palette.ink, "locked on its side"),
    ];
    let on_the_march = [
        (Mark::Square, palette.pin, "a pin"),
        (Mark::Diamond, palette.pin, "held to start the march; not a pin"),
        (Mark::Dot, palette.vertex, "placed"),
        (Mark::Dot, palette.current, "being placed"),
        (Mark::Ring, palette.ghost, "its other place; click to flip"),
        (Mark::Dot, palette.ghost, "changed side in the last repair"),
        (Mark::Diamond, palette.ink, "locked against repair"),
        (Mark::Ring, palette.waiting, "waiting for its step"),
        (Mark::Cross, palette.trouble, "the march cannot place it"),
    ];
    for &(mark, colour, meaning) in if has_no_march { &off_the_march[..] } else { &on_the_march } {
        ui.horizontal(|ui| {
            ui.spacing_mut().interact_size.y = 14.0;
            let centre = ui.allocate_exact_size(Vec2::splat(14.0), Sense::hover()).0.center();
            let painter = ui.painter();
            let ink = theme::colour(colour);
            let around = |corners: [[f32; 2]; 4]| corners.map(|[x, y]| centre + vec2(x, y) * 5.0);
            match mark {
                Mark::Dot => _ = painter.circle_filled(centre, 3.8, ink),
                Mark::Ring => _ = painter.circle_stroke(centre, 4.2, (1.5, ink)),
                Mark::Square => _ = painter.rect_filled(Rect::from_center_size(centre, Vec2::splat(8.0)), 0, ink),
                Mark::Diamond => {
                    _ = painter.add(egui::Shape::convex_polygon(
                        around([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]).into(),
                        ink,
                        egui::Stroke::NONE,
                    ))
                }
                Mark::Cross => {
                    let [a, b, c, d] = around([[-0.8, -0.8], [0.8, 0.8], [-0.8, 0.8], [0.8, -0.8]]);
                    painter.extend([[a, b], [c, d]].map(|ends| egui::Shape::line_segment(ends, (2.0, ink))));
                }
            }
            widgets::hint(ui, meaning);
        });
    }
    if has_no_march {
        return;
    }
    widgets::hint(
        ui,
        "The strip below has a cell for each step: blue for above its references, orange for below, and green underneath where a flip works.",
    );
}
