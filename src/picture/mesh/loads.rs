//! Forces as arrows that end at their vertices, and rollers as a link to a small pin in each direction that they hold.

use super::Painter;
use super::handling::arrow;
use crate::geometry::camera::{Lens, Pixel};
use crate::geometry::{self, Point};
use crate::picture::drawing::{Drawing, Mark};

/// Up to this many arrows each have a full head, and a ring at the tail to aim them by.
pub const FEW_FORCES: usize = 40;
/// Over the shape's size: a roller's stem.
const STEM: f64 = 0.035;
/// In radians on screen: a force that is aimed this near to an axis takes it.
const SNAP: f64 = 0.12;

impl Painter<'_> {
    pub(super) fn loads(&self, drawing: &mut Drawing) {
        let palette = self.palette;
        let mechanics = self.state.framework().mechanics();
        let size = geometry::size(self.state.positions());
        for (vertex, tail) in self.state.force_tails(self.shape) {
            let at = self.shape[vertex];
            if mechanics.loads.len() > FEW_FORCES {
                drawing.lines.push(drawing.line([tail, at], palette.current, 1.6));
                continue;
            }
            arrow(drawing, [tail, at], size, palette.current, 3.0);
            drawing.markers.push(drawing.marker(&tail, Mark::Dot, [palette.background, palette.current], 5.0).on_top());
        }
        for (&vertex, held) in &mechanics.rollers {
            let at = self.shape[vertex];
            drawing.markers.push(drawing.marker(&at, Mark::Ring, [palette.pin, palette.background], 7.0));
            for foot in held.iter().map(|direction| at + direction.normalize() * (STEM * size)) {
                drawing.lines.push(drawing.line([at, foot], palette.pin, 2.2));
                drawing.markers.push(drawing.marker(&foot, Mark::Square, [palette.pin, palette.background], 3.4));
            }
        }
    }
}

/// The direction of a force on a point whose arrow's tail is dragged to this `pixel`. `None` while that is on the point.
pub fn aimed(lens: &Lens, point: &Point, pixel: Pixel) -> Option<Point> {
    /// An axis that is foreshortened to less than this points at the eye, and cannot be aimed along.
    const SEEN: f64 = 0.25;
    let direction = (point - lens.unproject(pixel, point)).try_normalize(0.0)?;
    let sight = lens.line_of_sight(point);
    let on_screen = |vector: &Point| vector - sight * sight.dot(vector);
    let axes = (0..3).flat_map(|axis| [1.0, -1.0].map(|sign| Point::ith(axis, sign)));
    let misses = axes
        .filter(|axis| on_screen(axis).norm() > SEEN)
        .map(|axis| (axis, on_screen(&axis).angle(&on_screen(&direction))));
    let nearest = misses.min_by(|one, other| one.1.total_cmp(&other.1)).filter(|nearest| nearest.1 < SNAP);
    Some(nearest.map_or(direction, |nearest| nearest.0))
}
