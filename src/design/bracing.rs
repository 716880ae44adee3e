//! Choosing braces that hold a vertex well.

use super::grid::Grid;
use crate::geometry::Point;
use crate::model::graph::Graph;
use crate::model::hinges;
use nalgebra::{Matrix4, Vector4};
use rayon::prelude::*;

/// What a vertex's references tell about it. Each adds a row (direction, closeness): the first three columns have
/// full rank when the references fix the vertex locally, and all four when they also rule out its mirror image.
#[derive(Clone)]
pub struct Hold {
    point: Point,
    scale: f64,
    slackness: Matrix4<f64>,
    mirror_matters: bool,
}

impl Hold {
    /// `scale` is the length of a typical edge at `point`.
    pub fn new(point: Point, scale: f64, mirror_matters: bool) -> Self {
        Self { point, scale, slackness: Matrix4::identity() * 1e10, mirror_matters }
    }

    fn row(&self, reference: &Point) -> Vector4<f64> {
        let offset = reference - self.point;
        let distance = offset.norm().max(1e-3 * self.scale).max(f64::MIN_POSITIVE);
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
pub fn brace_grid(grid: &Grid, closed: bool, positions: &[Point]) -> Vec<[usize; 2]> {
    const REFERENCES: usize = 6;
    let pairs: Vec<[usize; 2]> =
        grid.faces.iter().flat_map(|&face| hinges::sides(face)).chain(grid.braces.clone()).collect();
    let mesh = Graph::new(positions.len(), pairs.iter().copied());
    let m = grid.rows[0].len();
    let braces_of = |vertex: usize| {
        let (row, i) = (vertex / m, vertex % m);
        let backwards = !closed && row % 2 == 0;
        let earlier = |v: usize| v / m < row || (v / m == row && v != vertex && (v < vertex) != backwards);
        let mut references: Vec<usize> = mesh.neighbours(vertex).filter(|&v| earlier(v)).collect();
        references.dedup();
        let distance = |v: usize| (positions[v] - positions[vertex]).norm();
        let scale = references.iter().map(|&v| distance(v)).sum::<f64>() / references.len() as f64;
        let mut hold = Hold::new(positions[vertex], scale, true);
        references.iter().for_each(|&v| hold.add(&positions[v]));
        // Where cells are thin, braces reach over more of them, to keep their angles wide.
        let across = (positions[row * m + i.max(1)] - positions[row * m + i.max(1) - 1]).norm();
        let along = if row >= 2 {
            distance(vertex - 2 * m - usize::from(closed && i == m - 1) * m + usize::from(closed)) / 2.0
        } else {
            across
        };
        let [stride, lift] = [along / across, across / along].map(|ratio| (ratio.round() as usize).clamp(1, 256));
        let mut candidates = Vec::new();
        for back in [0, 1, 2, lift, 2 * lift, 3 * lift].map(|back| back.min(row)) {
            let level = if closed { i + back / 2 } else { i } as isize;
            for offset in (-3..=3).map(|offset| offset * stride as isize).chain([-2, -1, 1, 2]) {
                let column = if closed {
                    (level + offset).rem_euclid(m as isize)
                } else {
                    (level + offset).clamp(0, m as isize - 1)
                };
                candidates.push((row - back) * m + column as usize);
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&v| earlier(v) && !references.contains(&v));
        (references.len()..REFERENCES)
            .filter_map(|_| Some([hold.take_best(&mut candidates, positions)?, vertex]))
            .collect::<Vec<_>>()
    };
    (m..positions.len()).into_par_iter().flat_map_iter(braces_of).collect()
}
