//! Keeping a patch on one side of the ring around it. The residual is zero once it stands far enough out.

use crate::geometry::Point;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};

pub struct Clearance {
    /// A vertex in the patch's numbering and its share: they add to 1 inside the ring, and to −1 on it.
    pub shares: Vec<(usize, f64)>,
    /// The side wanted, and how far out on it.
    pub rise: Point,
}

pub struct Sides {
    pub free: usize,
    pub clearances: Vec<Clearance>,
    /// One over a length, to compare with strains.
    pub weight: f64,
}

impl Residuals for Sides {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for Clearance { shares, rise } in &self.clearances {
            let up = rise.try_normalize(0.0).unwrap_or_default();
            let height: f64 = shares.iter().map(|&(slot, share)| share * positions[slot].dot(&up)).sum();
            let shortfall = (height - rise.norm()).min(0.0);
            let weight = if shortfall < 0.0 { self.weight } else { 0.0 };
            let gradient: Vec<_> = shares.iter().map(|&(slot, share)| (slot, up * (share * weight))).collect();
            sink(shortfall * weight, &gradient);
        }
    }
}
