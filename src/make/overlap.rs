//! Convex tiles in a plane, and whether a new one overlaps any: a hash grid, then the separating axis test.

use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use crate::solve::surface::charts::next;
use smallvec::SmallVec;
use std::collections::HashMap;

/// In cells. Tiles that overlap by less than this only touch.
pub const TOUCHING: f64 = 1e-9;

pub type Triangle = [Point; 3];
/// Its corners run anticlockwise. A triangle or a line repeats some.
pub type Tile = [Point; 4];

/// A half-edge's ends, among the faces that these `triangles` are.
pub fn side(triangles: &[Triangle], half: usize) -> [Point; 2] {
    [half, next(half)].map(|corner| triangles[corner / 3][corner % 3])
}

pub fn of_triangle([a, b, c]: Triangle) -> Tile {
    [a, b, c, c]
}

pub fn of_line([a, b]: [Point; 2]) -> Tile {
    [a, a, b, b]
}

/// A size of cell that suits triangles with these sides. The longest may span only so many.
pub fn cell_for(lengths: &[f64]) -> f64 {
    const MOST_CELLS: f64 = 12.0;
    (1.5 * lengths.iter().sum::<f64>() / lengths.len() as f64)
        .max(lengths.iter().copied().fold(0.0, f64::max) / MOST_CELLS)
}

fn is_parted_by(own: &Tile, other: &Tile, slack: f64) -> bool {
    (0..4).any(|side| {
        let along = own[(side + 1) % 4] - own[side];
        let outwards = Point::new(along.y, -along.x, 0.0);
        let depth = other.iter().map(|corner| (own[side] - corner).dot(&outwards)).fold(0.0, f64::max);
        along != Point::zeros() && depth * depth <= slack * slack * along.norm_squared()
    })
}

/// By more than the `slack`.
pub fn overlap(one: &Tile, other: &Tile, slack: f64) -> bool {
    Bounds::of(one).meets(&Bounds::of(other)) && !is_parted_by(one, other, slack) && !is_parted_by(other, one, slack)
}

/// The numbers of tiles, by the cells that their boxes cover.
pub struct Grid {
    cell: f64,
    cells: HashMap<[i32; 2], SmallVec<[u32; 4]>, foldhash::fast::FixedState>,
}

impl Grid {
    pub fn new(cell: f64) -> Self {
        Self { cell, cells: HashMap::default() }
    }

    fn cells_of(&self, tile: &Tile) -> impl Iterator<Item = [i32; 2]> + use<> {
        let Bounds { low, high } = Bounds::of(tile);
        let [low, high] = [low, high].map(|corner| corner.xy().map(|along| (along / self.cell).floor() as i32));
        (low.x..=high.x).flat_map(move |x| (low.y..=high.y).map(move |y| [x, y]))
    }

    pub fn add(&mut self, tile: &Tile, number: usize) {
        self.cells_of(tile).for_each(|cell| self.cells.entry(cell).or_default().push(number as u32));
    }

    /// Some come more than once.
    pub fn near(&self, tile: &Tile) -> impl Iterator<Item = usize> + use<'_> {
        self.cells_of(tile).filter_map(|cell| self.cells.get(&cell)).flatten().map(|&number| number as usize)
    }
}

pub struct Tiles {
    grid: Grid,
    tiles: Vec<Tile>,
    slack: f64,
}

impl Tiles {
    pub fn new(cell: f64, slack: f64) -> Self {
        Self { grid: Grid::new(cell), tiles: Vec::new(), slack }
    }

    pub fn add(&mut self, tile: Tile) {
        self.grid.add(&tile, self.tiles.len());
        self.tiles.push(tile);
    }

    pub fn overlaps(&self, tile: &Tile) -> bool {
        self.grid.near(tile).any(|number| overlap(tile, &self.tiles[number], self.slack))
    }
}
