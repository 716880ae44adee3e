//! Unfolding a mesh into few pieces with no overlap.
//!
//! Every face begins as a piece. Edges are taken in some order, as in Kruskal's algorithm, and each glues its two pieces
//! unless they would overlap or outgrow the page. Several orders are tried: the longest edges first, which makes the cuts
//! short, and those that lie across some direction, which peels the mesh in strips. The fewest pieces found are not proved fewest.

use super::hull::{fits, hull};
use crate::Control;
use crate::geometry::angles::fold_angle;
use crate::geometry::{Point, bounding_box};
use crate::make::mending::{Repairs, mended};
use crate::make::overlap::{Tiles, Triangle, cell_for};
use crate::make::pieces::{Pieces, Unsuited, apex, start};
use crate::model::Framework;
use crate::solve::surface::charts::{Charts, next, previous};
use nalgebra::Rotation3;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

/// In radians: a fold that nobody would score.
pub const UNFOLDED: f64 = 0.005;
/// Orders times faces, within this range of orders.
const EFFORT: usize = 80_000;
const ORDERS: [usize; 2] = [2, 32];

pub struct Net {
    pub charts: Charts,
    pub repairs: Repairs,
    /// Each half-edge's twin, unless they are cut apart.
    pub glued: Vec<Option<usize>>,
    /// In radians at each half-edge: positive for a valley.
    pub folds: Vec<f64>,
    /// Each face, in its piece's own frame.
    pub triangles: Vec<Triangle>,
    /// The faces of each piece, the largest first.
    pub pieces: Vec<Vec<usize>>,
}

struct Piece {
    faces: Vec<usize>,
    tiles: Tiles,
    hull: Vec<Point>,
}

struct Unfolding<'a> {
    charts: &'a Charts,
    room: Option<[f64; 2]>,
    glued: Vec<Option<usize>>,
    triangles: Vec<Triangle>,
    piece_of: Vec<usize>,
    pieces: Vec<Option<Piece>>,
}

/// The faces have the framework's lengths, and the `shape` says how they fold. Each piece fits in the `room`, if one is given.
pub fn unfold(
    framework: &Framework,
    shape: &[Point],
    room: Option<[f64; 2]>,
    control: &Control,
) -> Result<Net, Unsuited> {
    let (charts, repairs) = mended(framework)?;
    let at = |half: usize| shape[start(&charts, half)];
    let fold = |half: usize| {
        charts.twins[half].map_or(0.0, |twin| fold_angle([half, next(half), previous(half), previous(twin)].map(at)))
    };
    let folds: Vec<f64> = (0..charts.twins.len()).map(fold).collect();
    if let Some(face) = (0..charts.faces.len())
        .find(|&face| room.is_some_and(|room| fits(&alone(&charts, face), room).next().is_none()))
    {
        return Err(Unsuited::FaceTooLarge(charts.lengths[3 * face..][..3].iter().copied().fold(0.0, f64::max)));
    }
    let tried = |order: usize| {
        let mut random = rand_pcg::Pcg64::seed_from_u64(order as u64);
        let direction = if (1..=3).contains(&order) {
            Point::ith(order - 1, 1.0)
        } else {
            Point::from_fn(|_, _| random.random_range(-1.0..1.0))
        };
        let steepness = |half: usize| (at(next(half)) - at(half)).dot(&direction).abs() / charts.lengths[half];
        let mut seams: Vec<([usize; 2], f64)> = charts
            .seams()
            .map(|seam| (seam, if order == 0 { -charts.lengths[seam[0]] } else { steepness(seam[0]) }))
            .collect();
        // Faces in one plane stay together if they can.
        seams.sort_by(|one, other| {
            (folds[one.0[0]].abs() > UNFOLDED)
                .cmp(&(folds[other.0[0]].abs() > UNFOLDED))
                .then(one.1.total_cmp(&other.1))
        });
        let mut unfolding = Unfolding::new(&charts, room);
        seams.into_iter().take_while(|_| !control.is_cancelled()).for_each(|(seam, _)| unfolding.glue(seam));
        let pieces: Vec<Vec<usize>> = unfolding.pieces.into_iter().flatten().map(|piece| piece.faces).collect();
        (pieces, unfolding.glued, unfolding.triangles)
    };
    let orders = (EFFORT / charts.faces.len()).clamp(ORDERS[0], ORDERS[1]);
    let best = (0..orders)
        .into_par_iter()
        .map(|order| (tried(order), order))
        .min_by_key(|(found, order)| (found.0.len(), *order));
    let ((mut pieces, glued, triangles), _) = best.filter(|_| !control.is_cancelled()).ok_or(Unsuited::Cancelled)?;
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
    Ok(Net { charts, repairs, glued, folds, triangles, pieces })
}

fn alone(charts: &Charts, face: usize) -> Triangle {
    let base = [Point::zeros(), Point::x() * charts.lengths[3 * face]];
    [base[0], base[1], apex(base, charts.lengths[3 * face + 2], charts.corners[3 * face])]
}

pub fn side(triangles: &[Triangle], half: usize) -> [Point; 2] {
    [half, next(half)].map(|corner| triangles[corner / 3][corner % 3])
}

impl<'a> Unfolding<'a> {
    fn new(charts: &'a Charts, room: Option<[f64; 2]>) -> Self {
        let count = charts.faces.len();
        let cell = cell_for(&charts.lengths);
        let triangles: Vec<Triangle> = (0..count).map(|face| alone(charts, face)).collect();
        let piece = |face: usize| {
            let mut tiles = Tiles::new(cell);
            tiles.add(triangles[face]);
            Some(Piece { faces: vec![face], tiles, hull: triangles[face].to_vec() })
        };
        Self {
            charts,
            room,
            glued: vec![None; 3 * count],
            piece_of: (0..count).collect(),
            pieces: (0..count).map(piece).collect(),
            triangles,
        }
    }

    /// Moves the smaller piece onto the larger, if it fits there.
    fn glue(&mut self, mut seam: [usize; 2]) {
        seam.sort_by_key(|half| self.pieces[self.piece_of[half / 3]].as_ref().map(|piece| piece.faces.len()));
        let [moving, staying] = seam.map(|half| self.piece_of[half / 3]);
        let Ok([from @ Some(_), Some(large)]) = self.pieces.get_disjoint_mut([moving, staying]) else { return };
        let Some(small) = from else { return };
        let [a, b] = side(&self.triangles, seam[0]);
        let [d, c] = side(&self.triangles, seam[1]);
        let turn = Rotation3::new(Point::z() * (b - a).cross(&(d - c)).z.atan2((b - a).dot(&(d - c))));
        let carry = |point: Point| turn * (point - a) + c;
        // An overlap is likeliest beside the seam.
        let beside = (0..3)
            .filter_map(|side| self.charts.twins[seam[0] / 3 * 3 + side])
            .map(|twin| twin / 3)
            .filter(|&face| self.piece_of[face] == moving);
        if beside
            .chain([seam[0] / 3])
            .chain(small.faces.iter().copied())
            .any(|face| large.tiles.overlaps(&self.triangles[face].map(carry)))
        {
            return;
        }
        if let Some(room) = self.room {
            let joined = hull(small.hull.iter().copied().map(carry).chain(large.hull.iter().copied()).collect());
            if fits(&joined, room).next().is_none() {
                return;
            }
            large.hull = joined;
        }
        for &face in &small.faces {
            self.triangles[face] = self.triangles[face].map(carry);
            self.piece_of[face] = staying;
            large.tiles.add(self.triangles[face]);
        }
        large.faces.append(&mut small.faces);
        *from = None;
        self.glued[seam[0]] = Some(seam[1]);
        self.glued[seam[1]] = Some(seam[0]);
    }
}

impl Net {
    /// As one flat mesh, with its pieces in a row.
    pub fn mesh(&self) -> (Vec<Point>, Vec<[usize; 3]>) {
        let pieces = Pieces::new(&self.charts, &self.glued);
        let gap = cell_for(&self.charts.lengths) / 2.0;
        let mut points = vec![Point::zeros(); pieces.origins.len()];
        let mut left = 0.0;
        for piece in &self.pieces {
            let (low, high) = bounding_box(&piece.iter().flat_map(|&face| self.triangles[face]).collect::<Vec<_>>());
            for &face in piece {
                (0..3).for_each(|corner| {
                    points[pieces.faces[face][corner]] = self.triangles[face][corner] - low + Point::x() * left
                });
            }
            left += high.x - low.x + gap;
        }
        (points, pieces.faces)
    }
}
