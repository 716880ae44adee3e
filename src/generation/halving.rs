//! How wide an I4 grid must begin, so that its last row still shows the surface after all the halving.

use super::grid::Topology;
use super::recipe::{Recipe, Source};
use crate::geometry::{self, Point};

/// A coarser row will do while it stays this near the full one, as a part of its size: about a pixel in a small view.
const UNSEEN: f64 = 0.002;
/// No row is thinned to fewer, even a straight one.
const FEWEST: usize = 16;
/// In a wider first row, neighbouring pins are so nearly on a line that the march loses its accuracy.
pub const WIDEST: usize = 8192;

/// The first row of the I4 grid that shows what `full` does, or `None` if that is over [`WIDEST`].
pub fn first_row(full: &Recipe) -> Option<usize> {
    let factor = 1usize.checked_shl(u32::try_from(full.rows.saturating_sub(1)).ok()?)?;
    let last = last_row(full);
    let first = match full.topology {
        Topology::Strip => (last + 1).checked_mul(factor)? - 1,
        _ => last.checked_mul(factor)?,
    };
    (first <= WIDEST).then_some(first.max(full.around))
}

/// The full grid's own number, halved for as long as that cannot be seen.
fn last_row(full: &Recipe) -> usize {
    let mut count = full.around;
    let Some(fine) = rim(full, count) else { return count };
    let allowed = UNSEEN * geometry::size(&fine);
    let will_do = |count: usize| rim(full, count).is_some_and(|coarse| departure(&fine, &coarse) <= allowed);
    while count / 2 >= FEWEST && will_do(count / 2) {
        count /= 2;
    }
    count
}

/// The surface's outer edge as a line of so many segments.
fn rim(recipe: &Recipe, segments: usize) -> Option<Vec<Point>> {
    let Source::Surface(formulas) = &recipe.source else { return None };
    let coordinates = recipe.coordinates().ok()?;
    let places = (0..=segments).map(|index| coordinates([index as f64 / segments as f64, 1.0]));
    recipe.points(formulas, &["u", "v"], places).ok()
}

/// How far a point of `fine` gets from its place on `coarse`.
fn departure(fine: &[Point], coarse: &[Point]) -> f64 {
    let segments = coarse.len() - 1;
    let gap = |(index, point): (usize, &Point)| {
        let along = (index * segments) as f64 / (fine.len() - 1) as f64;
        let segment = (along as usize).min(segments - 1);
        (point - coarse[segment].lerp(&coarse[segment + 1], along - segment as f64)).norm()
    };
    fine.iter().enumerate().map(gap).fold(0.0, f64::max)
}
