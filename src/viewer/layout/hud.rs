//! What floats over the 3D view, and where.

use super::panel::draw;
use crate::viewer::controls::notices;
use crate::viewer::panels::progress;
use crate::viewer::runtime::frame::{EachFrame, Step};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::pulling::Pulling;
use crate::viewer::view::viewport::ViewArea;
use crate::viewer::view::{flat_map, headline, legend, warning};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Align2, Pos2, Ui, pos2};

const MARGIN: f32 = 10.0;
/// In a lower view, the first hint would cover the mesh.
const HINT_HEIGHT: f32 = 380.0;
/// A card is no wider than a line that is easy to read.
const WIDEST_CARD: f32 = 560.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EachFrame, lay_out.in_set(Step::Hud));
}

fn lay_out(world: &mut World) {
    let Some((mut view, response)) = world.resource_mut::<ViewArea>().0.take() else { return };
    let inside = response.rect.shrink(MARGIN);
    let ui = &mut view.new_child(egui::UiBuilder::new().max_rect(inside));
    let mut floor = inside.bottom();
    if world.resource::<OpenDocument>().loaded {
        let top =
            &mut ui.new_child(egui::UiBuilder::new().max_rect(inside).layout(egui::Layout::top_down(Align::Center)));
        top.spacing_mut().item_spacing.y = 3.0;
        draw(world, top, headline::show);
        if inside.height() > HINT_HEIGHT {
            draw(world, top, headline::hint);
        }
        let is_pulling = world.resource::<Pulling>().hold.is_some();
        let ceiling = float(ui, "warning", Align2::CENTER_TOP, top.cursor().center_top(), |ui| {
            if !is_pulling {
                draw(world, ui, warning::show);
            }
        });
        let corners = [draw(world, ui, legend::show), draw(world, ui, flat_map::show)];
        floor = corners.into_iter().flatten().fold(floor, f32::min);
        let covered = [ceiling - response.rect.top(), response.rect.bottom() - floor];
        // The view must hold still under the hand.
        if !is_pulling {
            world.resource_mut::<Viewpoint>().make_way(covered.map(|height| f64::from(height.round())));
        }
    }
    float(ui, "notices", Align2::CENTER_BOTTOM, pos2(inside.center().x, floor - 4.0), |ui| {
        draw(world, ui, progress::show);
        draw(world, ui, notices::show);
    });
}

/// Contents that keep their own size, with `pivot` at `at`. Gives where they end.
fn float(ui: &Ui, id: &str, pivot: Align2, at: Pos2, contents: impl FnOnce(&mut Ui)) -> f32 {
    let area = egui::Area::new(egui::Id::new(id))
        .pivot(pivot)
        .fixed_pos(at)
        .order(egui::Order::Middle)
        .fade_in(false)
        .constrain(false);
    let width = ui.max_rect().width().min(WIDEST_CARD);
    let shown = area.show(ui.ctx(), |ui| {
        ui.set_max_width(width);
        contents(ui);
        ui.min_rect().bottom()
    });
    shown.inner
}
