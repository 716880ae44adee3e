//! Unfolding a mesh into few pieces with no overlap.
//!
//! Every face begins as a piece. Edges are taken in some order, as in Kruskal's algorithm, and each [glues](super::gluing) its two
//! pieces if it can. Several orders are tried: the longest edges first, which makes the cuts short, and those that lie across some
//! direction, which peels the mesh in strips. The fewest pieces found are not proved fewest.

use super::gluing::{Gluing, Rules, alone};
use super::paper::Paper;
use super::tabs::Tab;
use crate::Control;
use crate::geometry::angles::fold_angle;
use crate::geometry::{Point, bounding_box};
use crate::make::mending::{Repairs, mended};
use crate::make::overlap::{Tile, Triangle, of_triangle, side};
use crate::make::pieces::{Pieces, Unsuited, start};
use crate::make::seams::Seams;
use crate::model::Framework;
use crate::model::hinges::sorted;
use crate::solve::surface::charts::{Charts, next, numbers_of, previous};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use std::collections::HashMap;

/// In radians: a fold that nobody would score.
pub const UNFOLDED: f64 = 0.005;
/// Orders times faces, within this range of orders.
const EFFORT: usize = 80_000;
const ORDERS: [usize; 2] = [2, 32];
/// A face that takes more pages than this is surely at the wrong size.
const MOST_PAGES_A_FACE: usize = 100;

#[derive(Clone, Debug)]
pub struct Net {
    pub charts: Charts,
    pub repairs: Repairs,
    /// Each half-edge's twin, unless they are cut apart.
    pub glued: Vec<Option<usize>>,
    /// In radians at each half-edge: positive for a valley.
    pub folds: Vec<f64>,
    /// Each face, in its piece's own frame or else on its page.
    pub triangles: Vec<Triangle>,
    /// The faces of each piece, the largest first.
    pub pieces: Vec<Vec<usize>>,
    pub piece_of: Vec<usize>,
    pub(super) tabs: Vec<Option<Tab>>,
    /// A size of cell that suits the faces, and the depth below which an overlap is none.
    pub(super) cell: f64,
    pub(super) slack: f64,
}

/// The faces have the framework's lengths, and the `shape` says how they fold. On `paper` those are in millimetres.
pub fn unfold(
    framework: &Framework,
    shape: &[Point],
    paper: Option<Paper>,
    seams: &Seams,
    control: &Control,
) -> Result<Net, Unsuited> {
    let (charts, repairs) = mended(framework)?;
    let halves = 0..charts.twins.len();
    let at = |half: usize| shape[start(&charts, half)];
    let fold = |half: usize| {
        charts.twins[half].map_or(0.0, |twin| fold_angle([half, next(half), previous(half), previous(twin)].map(at)))
    };
    let folds: Vec<f64> = halves.clone().map(fold).collect();
    let is_huge = |&face: &usize| {
        paper.is_some_and(|paper| paper.page_counts(&alone(&charts, face)).all(|count| count > MOST_PAGES_A_FACE))
    };
    if let Some(face) = (0..charts.faces.len()).find(is_huge) {
        return Err(Unsuited::FaceTooLarge(charts.lengths[3 * face..][..3].iter().copied().fold(0.0, f64::max)));
    }
    let is_cut = halves.clone().map(|half| seams.cuts.contains(&sorted(charts.ends(half)))).collect();
    let wants_tab = halves.map(|half| seams.tabs.contains(&charts.ends(half))).collect();
    let rules = Rules::new(&charts, paper, is_cut, wants_tab);

    // The user's joins go first. Then faces in one plane stay together if they can.
    let joins: HashMap<[usize; 2], usize> = seams.joins.iter().copied().zip(0..).collect();
    let rank = |half: usize| {
        let otherwise = seams.joins.len() + usize::from(folds[half].abs() > UNFOLDED);
        joins.get(&sorted(charts.ends(half))).copied().unwrap_or(otherwise)
    };
    let tried = |order: usize| {
        let key = sort_key(&charts, shape, order);
        let uncut = charts.seams().filter(|seam| !rules.is_cut[seam[0]]);
        let mut ranked: Vec<_> = uncut.map(|seam| (rank(seam[0]), key(seam[0]), seam)).collect();
        ranked.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
        let mut gluing = Gluing::new(&charts, &rules);
        ranked.into_iter().take_while(|_| !control.is_cancelled()).for_each(|(.., seam)| gluing.glue(seam));
        (gluing.piece_count(), order, gluing)
    };
    let orders = (EFFORT / charts.faces.len()).clamp(ORDERS[0], ORDERS[1]);
    let best = (0..orders).into_par_iter().map(tried).min_by_key(|found| (found.0, found.1));
    let (.., mut gluing) = best.filter(|_| !control.is_cancelled()).ok_or(Unsuited::Cancelled)?;
    gluing.finish();
    paper.into_iter().for_each(|paper| gluing.turn_to_fit(paper));

    let mut pieces = gluing.pieces();
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
    let piece_of = numbers_of(&pieces);
    let Gluing { glued, triangles, tabs, .. } = gluing;
    Ok(Net { charts, repairs, glued, folds, triangles, pieces, piece_of, tabs, cell: rules.cell, slack: rules.slack })
}

/// What half-edges are sorted by in an order: their length, or how steeply they run along an axis or a random direction.
fn sort_key<'a>(charts: &'a Charts, shape: &'a [Point], order: usize) -> impl Fn(usize) -> f64 + 'a {
    let mut random = rand_pcg::Pcg64::seed_from_u64(order as u64);
    let direction = match order {
        0 => None,
        1..=3 => Some(Point::ith(order - 1, 1.0)),
        _ => Some(Point::from_fn(|_, _| random.random_range(-1.0..1.0))),
    };
    move |half| {
        let [from, to] = charts.ends(half).map(|end| shape[end]);
        let length = charts.lengths[half];
        direction.map_or(-length, |direction| (to - from).dot(&direction).abs() / length)
    }
}

impl Net {
    pub fn side(&self, half: usize) -> [Point; 2] {
        side(&self.triangles, half)
    }

    /// The corners of a half-edge's tab, if it has one.
    pub fn tab(&self, half: usize) -> Option<Tile> {
        self.tabs[half].map(|tab| tab.on(self.side(half), 0.0))
    }

    pub fn halves(&self, piece: usize) -> impl Iterator<Item = usize> + '_ {
        self.pieces[piece].iter().flat_map(|face| 3 * face..3 * face + 3)
    }

    /// A piece's faces and tabs.
    pub fn tiles(&self, piece: usize) -> impl Iterator<Item = Tile> + '_ {
        let faces = self.pieces[piece].iter().map(|&face| of_triangle(self.triangles[face]));
        faces.chain(self.halves(piece).filter_map(|half| self.tab(half)))
    }

    /// The pairs of half-edges that are cut apart, piece by piece.
    pub fn joints(&self) -> Vec<[usize; 2]> {
        let place = |half: usize| (self.piece_of[half / 3], half);
        let open =
            (0..self.pieces.len()).flat_map(|piece| self.halves(piece)).filter(|&half| self.glued[half].is_none());
        let pairs = open.filter_map(|half| Some([half, self.charts.twins[half]?]));
        pairs.filter(|&[half, twin]| place(half) < place(twin)).collect()
    }

    /// As one flat mesh, with its pieces in a row.
    pub fn mesh(&self) -> (Vec<Point>, Vec<[usize; 3]>) {
        let pieces = Pieces::new(&self.charts, &self.glued);
        let mut points = vec![Point::zeros(); pieces.origins.len()];
        for (face, triangle) in pieces.faces.iter().zip(self.in_a_row(0.0)) {
            face.iter().zip(triangle).for_each(|(&vertex, corner)| points[vertex] = corner);
        }
        (points, pieces.faces)
    }

    /// The faces, with the pieces in a row and at least this `gap` apart.
    pub fn in_a_row(&self, gap: f64) -> Vec<Triangle> {
        let mut triangles = self.triangles.clone();
        let mut left = 0.0;
        for piece in &self.pieces {
            let (low, high) = bounding_box(&piece.iter().flat_map(|&face| self.triangles[face]).collect::<Vec<_>>());
            for &face in piece {
                triangles[face] = triangles[face].map(|corner| corner - low + Point::x() * left);
            }
            left += high.x - low.x + gap.max(self.cell / 2.0);
        }
        triangles
    }
}
