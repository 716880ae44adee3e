//! A penalty on the third differences of the positions along a row.

use super::grid::Grid;
use crate::energy::{Patch, Slot};
use crate::geometry::Point;
use crate::numerics::residuals::{Residuals, RowSink};

const THIRD_DIFFERENCE: [f64; 4] = [-1.0, 3.0, -3.0, 1.0];

pub struct Smoothness {
    free: usize,
    /// Each four vertices in a row, with the weight of their difference.
    runs: Vec<([Slot; 4], f64)>,
}

impl Smoothness {
    /// Of the patch's rows that are given a weight. The differences are in mean lengths.
    pub fn new(patch: &Patch, grid: &Grid, weights: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let slots = patch.slots();
        let mut runs = Vec::new();
        for (row, weight) in weights {
            let vertices = &grid.rows[row].vertices;
            let count = if grid.rows[row].is_ring { vertices.len() } else { vertices.len().saturating_sub(3) };
            let run = |first: usize| slots.of_all([0, 1, 2, 3].map(|next| vertices[(first + next) % vertices.len()]));
            runs.extend((0..count).filter_map(run).map(|run| (run, weight / patch.framework().mean_length())));
        }
        Self { free: patch.free(), runs }
    }
}

impl Residuals for Smoothness {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, points: &[Point], sink: RowSink) {
        for &(run, weight) in &self.runs {
            for axis in 0..3 {
                let row = [0, 1, 2, 3].map(|index| (run[index].0, Point::ith(axis, weight * THIRD_DIFFERENCE[index])));
                sink(row.iter().map(|(point, part)| part.dot(&points[*point])).sum(), &row);
            }
        }
    }
}
