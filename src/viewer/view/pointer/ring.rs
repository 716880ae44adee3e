//! The purple ring that is clicked to flip. It stands at the vertex's other place, unless it could not be seen or hit there.

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::theme;
use crate::viewer::runtime::frame::{EachFrame, Step};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::view::accents::Accents;
use crate::viewer::view::stage::OnScreen;
use crate::viewer::view::viewport::ViewArea;
use bevy::prelude::*;
use bevy_egui::egui::{self, Pos2, Rect, Vec2, vec2};
use isomarch::front::picture::spotlight::RING_RADIUS;

/// In points: from the vertex's centre, so that the ring clears the marks on that, and from the edge of the view.
const CLEAR_OF_VERTEX: f32 = 27.0;
const CLEAR_OF_EDGE: f32 = 16.0;

/// The vertex, and where its ring is.
#[derive(Resource, Default)]
pub struct FlipRing(pub Option<(usize, Pos2)>);

pub fn plugin(app: &mut App) {
    app.init_resource::<FlipRing>().add_systems(EachFrame, show.in_set(Step::Submit));
}

/// The point of the `room` that is nearest the other `place`, and clear of the `vertex`.
fn position(vertex: Pos2, place: Pos2, room: Rect) -> Pos2 {
    let towards = Some((place - vertex).normalized()).filter(|way| way.length() > 0.5).unwrap_or(vec2(0.6, -0.8));
    let round = (0..8).map(|eighth| Vec2::angled(towards.angle() + eighth as f32 * std::f32::consts::FRAC_PI_4));
    let mut candidates =
        std::iter::once(place).chain(round.map(|way| vertex + way * (CLEAR_OF_VERTEX + 0.5))).map(|at| room.clamp(at));
    candidates.find(|at| at.distance(vertex) >= CLEAR_OF_VERTEX).unwrap_or(place)
}

fn show(
    area: Res<ViewArea>,
    screen: OnScreen,
    accents: Res<Accents>,
    viewpoint: Res<Viewpoint>,
    settings: Res<Settings>,
    mut ring: ResMut<FlipRing>,
) {
    ring.0 = None;
    let (Some((ui, _)), Some((vertex, other))) = (&area.0, accents.ghost) else { return };
    let Some(own) = screen.shape().get(vertex).and_then(|point| viewpoint.on_screen(point)) else { return };
    let place = viewpoint.on_screen(&other).unwrap_or(own);
    let room = viewpoint.uncovered().shrink(CLEAR_OF_EDGE);
    if !room.is_positive() {
        return;
    }
    let at = position(own, place, room);
    ring.0 = Some((vertex, at));

    let painter = ui.painter_at(viewpoint.rect);
    let ink = theme::colour(settings.palette().ghost);
    let paper = theme::colour(settings.palette().background);
    let radius = 0.82 * RING_RADIUS;
    if at.distance(place) > RING_RADIUS {
        painter.line_segment([at + (place - at).normalized() * radius, place], (1.5, ink));
    }
    let [casing, stroke] = [(5.3, paper), (2.9, ink)].map(egui::Stroke::from);
    // egui strokes a circle outside its radius.
    painter.circle_stroke(at, radius - casing.width / 2.0, casing);
    painter.circle_stroke(at, radius - stroke.width / 2.0, stroke);
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy_egui::egui::pos2;

    #[test]
    fn the_ring_is_in_the_view_and_off_its_vertex_wherever_they_are() {
        let room = Rect::from_min_max(pos2(0.0, 0.0), pos2(300.0, 200.0));
        let spots = [-500.0, 0.0, 3.0, 100.0, 104.0, 199.0, 300.0, 900.0];
        let points = || spots.into_iter().flat_map(|x| spots.map(|y| pos2(x, y)));
        for (vertex, place) in points().flat_map(|vertex| points().map(move |place| (vertex, place))) {
            let at = position(vertex, place, room);
            assert!(room.contains(at) && at.distance(vertex) >= CLEAR_OF_VERTEX, "{vertex} {place}");
            assert!(at == place || !room.contains(place) || place.distance(vertex) < CLEAR_OF_VERTEX);
        }
    }
}
