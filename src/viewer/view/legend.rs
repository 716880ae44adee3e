//! The key to the colouring, in the corner of the 3D view.

use super::stage::OnScreen;
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::session::display::Appearance;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Rect, Sense, Ui, Vec2, vec2};
use isomarch::front::document::Feature;
use isomarch::front::io::scene::view::Colouring;
use isomarch::front::picture::overlay::Key;

/// Gives the top of what it drew, if anything.
pub fn show(
    InMut(ui): InMut<Ui>,
    screen: OnScreen,
    appearance: Res<Appearance>,
    settings: Res<Settings>,
) -> Option<f32> {
    let colouring = appearance.view.colouring;
    let inside = ui.max_rect();
    let has_no_sides = colouring == Colouring::Plain && screen.state().framework().faces().is_empty();
    let shows_strain = screen.stage.strains.is_some();
    let has_colouring = !has_no_sides && screen.state().framework().offers(Feature::Surfaces);
    let overlay = screen.stage.overlay.as_ref().filter(|_| shows_strain || has_colouring)?;
    let painter = ui.painter();
    let ink = ui.visuals().text_color();
    let font = egui::FontId::proportional(11.5);
    let at = |x: f32, y: f32| inside.left_bottom() + vec2(x + 4.0, y - 46.0);
    let backing = painter.add(egui::Shape::Noop);
    let mut covered = painter.text(at(0.0, 0.0), Align2::LEFT_TOP, overlay.title, font.clone(), ink);
    match &overlay.key {
        Key::Ramp(colours, labels) => {
            let width = 176.0 / colours.len() as f32;
            for (index, &colour) in colours.iter().enumerate() {
                painter.rect_filled(
                    Rect::from_min_size(at(width * index as f32, 18.0), vec2(width + 0.6, 10.0)),
                    0,
                    theme::colour(colour),
                );
            }
            for (label, (part, align)) in
                labels.iter().zip([(0.0, Align2::LEFT_TOP), (0.5, Align2::CENTER_TOP), (1.0, Align2::RIGHT_TOP)])
            {
                covered |= painter.text(at(176.0 * part, 31.0), align, label, font.clone(), ink);
            }
        }
        Key::Swatches(swatches) => {
            let mut x = 0.0;
            for &(colour, label) in swatches {
                painter.rect_filled(Rect::from_min_size(at(x, 22.0), Vec2::splat(11.0)), 2, theme::colour(colour));
                let written = painter.text(
                    at(x + 15.0, 20.5),
                    Align2::LEFT_TOP,
                    label,
                    font.clone(),
                    ui.visuals().weak_text_color(),
                );
                covered |= written;
                x = x + written.width() + 26.0;
            }
        }
        Key::Absent(why) => {
            covered |= painter.text(at(0.0, 20.0), Align2::LEFT_TOP, why, font, ui.visuals().weak_text_color())
        }
    }
    painter.set(
        backing,
        egui::Shape::rect_filled(
            covered.expand(5.0),
            5,
            theme::colour(settings.palette().background).gamma_multiply(0.85),
        ),
    );
    let tip = if shows_strain { "Red is stretched, and blue is squeezed.".into() } else { widgets::help(colouring) };
    let legend = ui.interact(covered, ui.id().with("legend"), Sense::hover()).on_hover_text(tip);
    legend.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, overlay.title));
    Some(covered.top() - 5.0)
}
