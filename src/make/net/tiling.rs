//! A drawing that is larger than a page, cut into pages that overlap. Crosses in the overlaps are printed on both.

use super::paper::{OVERLAP, Paper};
use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use crate::make::blueprint::{Label, Layer, Page};

/// In millimetres, from a cross's middle.
const ARM: f64 = 4.0;

/// The part of a line within a box, by the method of Liang and Barsky.
fn clipped([from, to]: [Point; 2], window: &Bounds) -> Option<[Point; 2]> {
    let mut span = [0.0f64, 1.0];
    for axis in 0..2 {
        let run = to[axis] - from[axis];
        let [low, high] = [window.low, window.high].map(|side| side[axis] - from[axis]);
        if run != 0.0 {
            span = [span[0].max((low / run).min(high / run)), span[1].min((low / run).max(high / run))];
        } else if low > 0.0 || high < 0.0 {
            return None;
        }
    }
    (span[0] < span[1]).then(|| span.map(|part| from.lerp(&to, part)))
}

/// Draws the part of a `board` that falls in this `column` and `row` of its pages, counted from the lower left.
pub fn draw_tile(page: &mut Page, board: &Page, paper: Paper, [column, row]: [usize; 2]) {
    let window = paper.room([1, 1]);
    let shift = paper.step().component_mul(&Point::new(column as f64, row as f64, 0.0));
    let shown = |(layer, ends): (Layer, [Point; 2])| Some((layer, clipped(ends.map(|end| end - shift), &window)?));
    page.lines.extend(board.segments().filter_map(shown));
    let labels = board.labels.iter().map(|label| Label { at: label.at - shift, ..label.clone() });
    page.labels.extend(labels.filter(|label| window.meets(&Bounds::of(&[label.at]))));
    for x in [window.low.x + OVERLAP / 2.0, window.high.x - OVERLAP / 2.0] {
        for y in [window.low.y + OVERLAP / 2.0, window.high.y - OVERLAP / 2.0] {
            let middle = Point::new(x, y, 0.0);
            let arms = [Point::x(), Point::y()].map(|axis| [middle - axis * ARM, middle + axis * ARM]);
            page.lines.extend(arms.map(|ends| (Layer::Labels, ends)));
        }
    }
}

/// The lines along which a board of so many `pages` is divided, in the middle of their overlaps.
pub fn borders(paper: Paper, pages: [usize; 2]) -> impl Iterator<Item = (Layer, [Point; 2])> {
    let room = paper.room(pages);
    let places = (0..2).flat_map(move |axis| (1..pages[axis]).map(move |index| (axis, index)));
    places.map(move |(axis, index)| {
        let mut ends = [room.low, room.high];
        ends.iter_mut().for_each(|end| end[axis] = room.low[axis] + paper.step()[axis] * index as f64 + OVERLAP / 2.0);
        (Layer::Pages, ends)
    })
}
