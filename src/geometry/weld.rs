//! Finding points that stand in one place, by hashing them into cells as wide as the reach.

use super::{Point, size};
use std::collections::HashMap;

/// Over the largest coordinate: a few steps of an f32, or one of the seven digits that it is printed with.
const SINGLE_ROUND_OFF: f64 = 10.0 * f32::EPSILON as f64;
/// Far from the origin that can be more than an edge, so the reach stays within this part of the shortest.
const OF_AN_EDGE: f64 = 0.1;

/// Equal for equal points, whatever the sign of a zero.
pub fn position_key(point: &Point) -> [u64; 3] {
    [0, 1, 2].map(|axis| (point[axis] + 0.0).to_bits())
}

/// How far apart, along each axis, two points may be that were one before they were rounded to f32 or by `rounding`.
pub fn reach(points: &[Point], edges: impl Iterator<Item = [usize; 2]>, rounding: f64) -> f64 {
    let round_off = rounding.max(SINGLE_ROUND_OFF * points.iter().map(Point::amax).fold(0.0, f64::max));
    // An edge that is round-off itself sets no limit.
    let least_real = SINGLE_ROUND_OFF * size(points);
    let lengths = edges.map(|[a, b]| (points[a] - points[b]).amax()).filter(|&length| length > least_real);
    lengths.map(|length| OF_AN_EDGE * length).fold(round_off, f64::min)
}

/// For each point, the first that is equal to it, or else within `reach` of it if both `may_move`.
pub fn firsts(points: &[Point], reach: f64, may_move: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut known: HashMap<[u64; 3], usize, foldhash::fast::RandomState> = HashMap::default();
    let mut cells: HashMap<[i64; 3], Vec<usize>, foldhash::fast::RandomState> = HashMap::default();
    let mut first_near = |index: usize| {
        // With cells twice the reach, only the nearer neighbour along each axis can matter.
        let cell = |shift: Point| ((points[index] + shift) / (2.0 * reach)).map(|along| along.floor() as i64).into();
        let shifts = (0..8).map(|bits| Point::from_fn(|axis, _| if bits >> axis & 1 == 1 { reach } else { -reach }));
        let around = shifts.filter_map(|shift| cells.get::<[i64; 3]>(&cell(shift))).flatten().copied();
        let found = around.filter(|&other| (points[other] - points[index]).amax() <= reach).min();
        found.unwrap_or_else(|| {
            cells.entry(cell(Point::zeros())).or_default().push(index);
            index
        })
    };
    let mut first = |index: usize| if reach > 0.0 && may_move(index) { first_near(index) } else { index };
    (0..points.len()).map(|index| *known.entry(position_key(&points[index])).or_insert_with(|| first(index))).collect()
}
