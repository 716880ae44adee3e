//! Triangles in a plane, and whether a new one overlaps any: a hash grid, then the separating axis test.

use crate::geometry::{Point, bounding_box};
use std::collections::HashMap;

/// In cells. Triangles that overlap by less than this only touch.
const TOUCHING: f64 = 1e-9;

pub type Triangle = [Point; 3];

pub struct Tiles {
    cell: f64,
    triangles: Vec<Triangle>,
    cells: HashMap<[i64; 2], Vec<u32>, foldhash::fast::FixedState>,
}

/// A size of cell that suits triangles with these sides. The longest may span only so many.
pub fn cell_for(lengths: &[f64]) -> f64 {
    const MOST_CELLS: f64 = 12.0;
    (1.5 * lengths.iter().sum::<f64>() / lengths.len() as f64)
        .max(lengths.iter().copied().fold(0.0, f64::max) / MOST_CELLS)
}

fn is_parted_by(own: &Triangle, other: &Triangle, slack: f64) -> bool {
    (0..3).any(|side| {
        let along = own[(side + 1) % 3] - own[side];
        let Some(outwards) = Point::new(along.y, -along.x, 0.0).try_normalize(0.0) else { return false };
        other.iter().all(|corner| (corner - own[side]).dot(&outwards) >= -slack)
    })
}

impl Tiles {
    pub fn new(cell: f64) -> Self {
        Self { cell, triangles: Vec::new(), cells: HashMap::default() }
    }

    fn cells_of(&self, triangle: &Triangle) -> impl Iterator<Item = [i64; 2]> + use<> {
        let (low, high) = bounding_box(triangle);
        let [low, high] = [low, high].map(|corner| corner.map(|along| (along / self.cell).floor() as i64));
        (low.x..=high.x).flat_map(move |x| (low.y..=high.y).map(move |y| [x, y]))
    }

    /// Triangles run anticlockwise.
    pub fn add(&mut self, triangle: Triangle) {
        self.cells_of(&triangle).for_each(|cell| self.cells.entry(cell).or_default().push(self.triangles.len() as u32));
        self.triangles.push(triangle);
    }

    pub fn overlaps(&self, triangle: &Triangle) -> bool {
        let slack = TOUCHING * self.cell;
        let mut near = self
            .cells_of(triangle)
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .map(|&index| &self.triangles[index as usize]);
        near.any(|other| !is_parted_by(triangle, other, slack) && !is_parted_by(other, triangle, slack))
    }
}
