//! The shapes that a glue tab may take. Lengths are in millimetres.

use crate::geometry::Point;
use crate::make::overlap::Tile;

/// A whole tab is this wide, or this part of its edge if that is less.
pub const WIDEST_TAB: f64 = 6.0;
const WIDTH_OF_EDGE: f64 = 0.3;
/// Each of its sides leans in by at most this part of its base.
const MOST_LEAN: f64 = 0.4;

/// A trapezium on a side of a face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tab {
    /// Where its base begins and ends, as parts of the side.
    span: [f64; 2],
    /// Over a whole tab's.
    width: f64,
    /// How far its sides lean in, over its width. More lean clears sharper notches.
    lean: f64,
}

const fn tab(span: [f64; 2], width: f64, lean: f64) -> Tab {
    Tab { span, width, lean }
}

impl Tab {
    /// The least that still takes glue. Where none of these fits on either side of a cut, the cut is moved.
    pub const LEAST: [Self; 3] = [tab([0.25, 0.75], 0.4, 1.0), tab([0.0, 0.5], 0.4, 1.0), tab([0.5, 1.0], 0.4, 1.0)];

    /// From the largest.
    pub const ALL: [Self; 11] = [
        tab([0.0, 1.0], 1.0, 1.0),
        tab([0.0, 1.0], 1.0, 3.0),
        tab([0.0, 0.7], 0.8, 1.0),
        tab([0.3, 1.0], 0.8, 1.0),
        tab([0.0, 1.0], 0.6, 2.0),
        tab([0.0, 0.6], 0.6, 1.0),
        tab([0.4, 1.0], 0.6, 1.0),
        tab([0.0, 1.0], 0.4, 3.0),
        Self::LEAST[0],
        Self::LEAST[1],
        Self::LEAST[2],
    ];

    /// Its corners beside a side whose face is on the left. The first and last are on that side, and the others stand out
    /// by the `clearance`.
    pub fn on(self, [from, to]: [Point; 2], clearance: f64) -> Tile {
        let length = (to - from).norm();
        let along = (to - from) / length;
        let width = self.width * WIDEST_TAB.min(WIDTH_OF_EDGE * length);
        let [start, end] = self.span.map(|part| from.lerp(&to, part));
        let out = along.cross(&Point::z()) * (width + clearance);
        let inset = along * ((self.lean * width).min(MOST_LEAN * (end - start).norm()) - clearance).max(0.0);
        [start, start + out + inset, end + out - inset, end]
    }
}
