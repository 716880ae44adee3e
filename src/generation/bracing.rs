//! Choosing braces that hold a vertex well.

use super::grid::Grid;
use crate::geometry::Point;
use crate::model::graph::Graph;
use crate::model::hinges;
use nalgebra::{Matrix4, Vector4};
use rayon::prelude::*;

/// The variance of a vertex with no references: large enough to count as unknown, small enough to subtract from.
const UNKNOWN: f64 = 1e10;
/// In typical edges. A reference nearer than this has no direction to speak of.
const NEAREST: f64 = 1e-3;
/// For each vertex of a braced mesh: three to place it, and three more to hold it against error.
pub const REFERENCES: usize = 6;

/// The dilution of precision that a vertex's references leave it, as in satellite positioning.
/// Each adds a row (direction, closeness): the first three columns have
/// full rank when the references fix the vertex locally, and all four when they also rule out its mirror image.
#[derive(Clone)]
pub struct Dilution {
    point: Point,
    scale: f64,
    slackness: Matrix4<f64>,
    mirror_matters: bool,
}

impl Dilution {
    /// `scale` is the length of a typical edge at `point`.
    pub fn new(point: Point, scale: f64, mirror_matters: bool) -> Self {
        Self { point, scale, slackness: Matrix4::identity() * UNKNOWN, mirror_matters }
    }

    fn row(&self, reference: &Point) -> Vector4<f64> {
        let offset = reference - self.point;
        let distance = offset.norm().max(NEAREST * self.scale).max(f64::MIN_POSITIVE);
        (offset / distance).push(if self.mirror_matters { (self.scale / distance).min(3.0) } else { 0.0 })
    }

    pub fn add(&mut self, reference: &Point) {
        let row = self.row(reference);
        let moved = self.slackness * row;
        self.slackness -= moved * moved.transpose() / (1.0 + row.dot(&moved));
    }

    /// How much a brace to `reference` would add, marked down for its length.
    pub fn merit(&self, reference: &Point) -> f64 {
        let row = self.row(reference);
        row.dot(&(self.slackness * row)) / (1.0 + ((reference - self.point).norm() / (2.0 * self.scale)).powi(2))
    }

    /// Roughly, the factor by which the references magnify an error in the lengths.
    pub fn weakness(&self) -> f64 {
        self.slackness.diagonal().iter().take(if self.mirror_matters { 4 } else { 3 }).sum::<f64>().max(0.0).sqrt()
    }

    /// Takes the best of the `candidates` out of them, and adds it.
    pub fn take_best(&mut self, candidates: &mut Vec<usize>, positions: &[Point]) -> Option<usize> {
        let merits = candidates.iter().map(|&vertex| self.merit(&positions[vertex])).enumerate();
        let best = merits.max_by(|one, other| one.1.total_cmp(&other.1))?.0;
        self.add(&positions[candidates[best]]);
        Some(candidates.swap_remove(best))
    }
}

/// Braces that bring every vertex of an I3 grid to six references, all of them marched before it.
/// With the same number everywhere, the solver's most-connected-first order goes row by row.
///
/// Braces to the next row would be nearly coplanar on a fine grid, and errors would compound at every row. So they
/// reach back to ribs, of which there are only a few however fine the grid is. On a long, narrow grid those would be nearly
/// parallel instead, so there the ribs are half its width apart.
pub fn brace_grid(grid: &Grid, closed: bool, positions: &[Point]) -> Vec<[usize; 2]> {
    const RIBS: usize = 8;
    let pairs: Vec<[usize; 2]> =
        grid.faces.iter().flat_map(|&face| hinges::sides(face)).chain(grid.braces.clone()).collect();
    let mesh = Graph::new(positions.len(), pairs.iter().copied());
    let m = grid.rows[0].len();
    let rib_gap = grid.rows.len().div_ceil(RIBS).min(m.div_ceil(2));
    let braces_of = |vertex: usize| {
        let row = vertex / m;
        let column = vertex % m;
        let backwards = !closed && row.is_multiple_of(2);
        let earlier = |v: usize| v / m < row || (v / m == row && (v < vertex) != backwards);
        let mut references: Vec<usize> = mesh.neighbours(vertex).filter(|&v| earlier(v)).collect();
        references.dedup();
        let distance = |v: usize| (positions[v] - positions[vertex]).norm();
        let mut dilution = Dilution::new(
            positions[vertex],
            references.iter().map(|&v| distance(v)).sum::<f64>() / references.len() as f64,
            true,
        );
        references.iter().for_each(|&v| dilution.add(&positions[v]));
        // A ring's rows are each shifted by half a step.
        let behind = |back: usize, offset: isize| {
            let across = if closed {
                ((column + back / 2) as isize + offset).rem_euclid(m as isize)
            } else {
                (column as isize + offset).clamp(0, m as isize - 1)
            };
            (row - back) * m + across as usize
        };
        let rib = row.min(rib_gap + (row - 1) % rib_gap);
        let cell = (positions[behind(rib, 1)] - positions[behind(rib, -1)]).norm() / 2.0;
        let stride = ((0.5 * distance(behind(rib, 0)) / cell).round() as isize).clamp(1, m.div_ceil(12) as isize);
        let ribs = [rib, row.min(rib + rib_gap)].into_iter();
        let mut candidates: Vec<usize> =
            ribs.flat_map(|back| (-3..=3).map(move |offset| behind(back, offset * stride))).collect();
        if !closed {
            // Near a strip's ends the offsets fall on the same few vertices.
            candidates.extend([-5, -4, 4, 5].map(|offset| behind(rib, offset)));
        }
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|v| !references.contains(v));
        (references.len()..REFERENCES)
            .filter_map(|_| Some([dilution.take_best(&mut candidates, positions)?, vertex]))
            .collect::<Vec<_>>()
    };
    (m..positions.len()).into_par_iter().flat_map_iter(braces_of).collect()
}

/// Braces that leave a flat ring of vertices one shape: every four in a row are all joined, and some reach across.
pub fn plate_braces(ring: &std::ops::Range<usize>) -> Vec<[usize; 2]> {
    let count = ring.len();
    let from = |index: usize| {
        [2, 3, count / 3, count / 2].map(|step| [index, (index + step) % count].map(|end| ring.start + end))
    };
    (0..count).flat_map(from).collect()
}
