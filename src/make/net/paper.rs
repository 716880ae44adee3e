//! The pages that a net is drawn on, and how it is to be cut. All is in millimetres.

use super::hull::turns;
use super::tabs::WIDEST_TAB;
use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use crate::make::blueprint::{FOOT, MARGIN};

/// The pages of a tiled piece share a strip this wide, to glue them by.
pub const OVERLAP: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    /// Width and height.
    pub size: [f64; 2],
    pub has_tabs: bool,
    /// The width that the cutter takes away.
    pub kerf: f64,
    /// Whether folds are rows of short cuts.
    pub is_perforated: bool,
}

impl Paper {
    pub const NAMED: [(&str, [f64; 2]); 4] =
        [("A4", [210.0, 297.0]), ("A3", [297.0, 420.0]), ("Letter", [215.9, 279.4]), ("Tabloid", [279.4, 431.8])];

    /// To be cut by hand.
    pub const fn new(size: [f64; 2], has_tabs: bool) -> Self {
        Self { size, has_tabs, kerf: 0.0, is_perforated: false }
    }

    /// From one page of a tiled piece to the next.
    pub(super) fn step(self) -> Point {
        Point::new(self.size[0] - 2.0 * MARGIN - OVERLAP, self.size[1] - 2.0 * MARGIN - FOOT - OVERLAP, 0.0)
    }

    /// What can be drawn on, of so many pages across and up.
    pub(super) fn room(self, [across, up]: [usize; 2]) -> Bounds {
        let low = Point::new(MARGIN, MARGIN + FOOT, 0.0);
        let steps = self.step().component_mul(&Point::new(across as f64, up as f64, 0.0));
        Bounds { low, high: low + steps + Point::new(OVERLAP, OVERLAP, 0.0) }
    }

    /// How many pages across and up are taken by faces in a box of this `size`, with whatever tabs they get.
    pub(super) fn pages_for(self, size: [f64; 2]) -> [usize; 2] {
        let for_tabs = if self.has_tabs { 2.0 * WIDEST_TAB } else { 0.0 };
        [0, 1].map(|axis| (((size[axis] + for_tabs - OVERLAP) / self.step()[axis]).ceil() as usize).max(1))
    }

    /// The pages that a `hull` takes at each of its turns.
    pub(super) fn page_counts(self, hull: &[Point]) -> impl Iterator<Item = usize> + '_ {
        turns(hull).map(move |(_, size)| self.pages_for(size)).map(|[across, up]| across.saturating_mul(up))
    }
}
