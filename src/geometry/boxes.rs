//! Boxes along the axes, and a spatial index for a list of things that only grows and shrinks at its end.
//!
//! It is a bounding volume hierarchy laid out as a Fenwick tree. Entry n holds its own box, and that of the run of
//! entries that it ends, which is as long as the lowest set bit of n + 1. No entry changes when another is added, so a
//! search takes one back for nothing, and branches share what they have in common.

use super::Point;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        low: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        high: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    #[inline]
    pub fn of(points: &[Point]) -> Self {
        points.iter().fold(Self::EMPTY, |bounds, &point| bounds.with(&Self { low: point, high: point }))
    }

    #[inline]
    #[must_use]
    pub fn with(&self, other: &Self) -> Self {
        Self { low: self.low.inf(&other.low), high: self.high.sup(&other.high) }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct IndexEntry {
    own: Bounds,
    run: Bounds,
}

fn run_length(count: usize) -> usize {
    1 << count.trailing_zeros()
}

impl IndexEntry {
    /// The entry that follows `count` others.
    pub fn after<'a>(count: usize, entry: impl Fn(usize) -> &'a Self, own: Bounds) -> Self {
        let mut run = own;
        let mut end = count;
        while end > count + 1 - run_length(count + 1) {
            run = run.with(&entry(end - 1).run);
            end -= run_length(end);
        }
        Self { own, run }
    }
}

/// Those of the first `count` entries whose own box meets `bounds`, the latest first.
pub fn meeting<'a>(
    mut count: usize,
    entry: impl Fn(usize) -> &'a IndexEntry,
    bounds: Bounds,
) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        while count > 0 {
            let last = entry(count - 1);
            if !last.run.meets(&bounds) {
                count -= run_length(count);
                continue;
            }
            count -= 1;
            if last.own.meets(&bounds) {
                return Some(count);
            }
        }
        None
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_index_finds_what_a_scan_does() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let mut index = Vec::<IndexEntry>::new();
        let mut place = Point::zeros();
        for count in 0..300 {
            let last = place;
            place += Point::from_fn(|_, _| random.random_range(-1.0..1.0));
            let own = if count % 7 == 3 { Bounds::EMPTY } else { Bounds::of(&[last, place]) };
            let scanned: Vec<usize> = (0..count).rev().filter(|&other| index[other].own.meets(&own)).collect();
            assert_eq!(meeting(count, |other| &index[other], own).collect::<Vec<_>>(), scanned);
            index.push(IndexEntry::after(count, |other| &index[other], own));
        }
    }
}
