//! One try at flattening a surface along given slits, and the further cuts that narrow its range of swelling.
//!
//! The least change that works is taken: the mesh's own faces before flipped ones, and holes that are kept before holes that are cut
//! open. A further cut leads from the rim to the vertex that has to swell most.

use super::conformal::{Conformal, range};
use super::{cuts, holes};
use crate::Control;
use crate::geometry::{Point, bounding_box};
use crate::make::intrinsic::Triangulation;
use crate::make::overlap::{TOUCHING, Tiles, cell_for, of_triangle};
use crate::make::pieces::{Pieces, corners_of};
use crate::model::hinges::sides;
use crate::solve::surface::charts::Charts;
use std::cell::OnceCell;

/// Faces are shrunk by this part before they are tested for overlap, since the layout's round-off builds up from face to face.
const SHRINKING: f64 = 0.01;

pub struct Attempt {
    /// Each of the surface's half-edges' twin, unless they are cut apart.
    pub glued: Vec<Option<usize>>,
    /// The surface's own faces, among the sheet's vertices.
    pub pieces: Pieces,
    /// Those, unless some would be turned over.
    pub faces: Vec<[usize; 3]>,
    /// Logarithmic, from the surface to the sheet.
    pub scales: Vec<f64>,
    pub points: Vec<Point>,
    overlaps: OnceCell<usize>,
}

impl Attempt {
    /// The greatest swelling over the least.
    pub fn spread(&self) -> f64 {
        let [low, high] = range(&self.scales);
        (high - low).exp()
    }

    /// How many faces lie over others.
    pub fn overlaps(&self) -> usize {
        *self.overlaps.get_or_init(|| self.count_overlaps())
    }

    fn count_overlaps(&self) -> usize {
        let sides = self.faces.iter().flat_map(|&face| sides(face));
        let cell = cell_for(&sides.map(|[a, b]| (self.points[a] - self.points[b]).norm()).collect::<Vec<_>>());
        let mut tiles = Tiles::new(cell, TOUCHING * cell);
        let mut overlaps = 0;
        for triangle in self.faces.iter().map(|face| face.map(|corner| self.points[corner])) {
            let centre = triangle.iter().sum::<Point>() / 3.0;
            overlaps +=
                usize::from(tiles.overlaps(&of_triangle(triangle.map(|corner| corner.lerp(&centre, SHRINKING)))));
            tiles.add(of_triangle(triangle));
        }
        overlaps
    }

    fn lay_side_by_side(&mut self, sheets: &[Vec<usize>]) {
        /// Over a piece's width.
        const GAP: f64 = 0.05;
        let mut left = 0.0;
        for sheet in sheets {
            let vertices = corners_of(sheet.iter().filter_map(|&face| self.faces.get(face)));
            let (low, high) = bounding_box(&vertices.iter().map(|&vertex| self.points[vertex]).collect::<Vec<_>>());
            vertices.into_iter().for_each(|vertex| self.points[vertex] += Point::x() * left - low);
            left += (1.0 + GAP) * (high.x - low.x);
        }
    }
}

/// Attempts with ever more cuts. One is `None` if no map was found.
pub struct Attempts<'a> {
    surface: &'a Charts,
    /// For each half-edge.
    is_slit: Vec<bool>,
    /// Once the mesh's own faces have failed, they are not tried again.
    must_flip: bool,
    /// The last attempt's discs, and the half-edge from whose start the next cut leads.
    last: Option<(Charts, Option<usize>)>,
    control: &'a Control,
}

impl<'a> Attempts<'a> {
    pub fn new(surface: &'a Charts, is_slit: Vec<bool>, control: &'a Control) -> Self {
        Self { surface, is_slit, must_flip: false, last: None, control }
    }

    /// Keeps the last attempt's cuts, and adds one. `None` if there is nowhere to cut to.
    fn cut_further(&mut self, discs: &Charts, tip: Option<usize>) -> Option<()> {
        // Where no map is found, the sharpest vertex is the likeliest cause.
        let inner = (0..discs.fans.len()).filter(|&fan| discs.fans[fan].is_closed);
        let sharpest = || inner.min_by(|&one, &other| discs.angle_round(one).total_cmp(&discs.angle_round(other)));
        let tip = tip.map(|half| discs.fan_of[half]).or_else(sharpest)?;
        let rim: Vec<usize> = (0..discs.fans.len()).filter(|&fan| !discs.fans[fan].is_closed).collect();
        let path = cuts::path(discs, tip, &rim).filter(|path| !path.is_empty())?;
        let cut = (0..self.is_slit.len()).filter(|&half| discs.twins[half].is_none());
        for half in cut.chain(path) {
            if let Some(&Some(twin)) = self.surface.twins.get(half) {
                self.is_slit[half] = true;
                self.is_slit[twin] = true;
            }
        }
        Some(())
    }

    fn mapped(&mut self, discs: &Charts) -> Option<Attempt> {
        let own_faces = (!self.must_flip).then(|| self.mapped_with(discs, false)).flatten();
        self.must_flip = own_faces.is_none();
        own_faces.or_else(|| self.mapped_with(discs, true))
    }

    fn mapped_with(&self, discs: &Charts, may_flip: bool) -> Option<Attempt> {
        let count = self.surface.faces.len();
        let all = Pieces::new(discs, &discs.twins);
        let mesh =
            Triangulation { faces: all.faces.clone(), twins: discs.twins.clone(), lengths: discs.lengths.clone() };
        let mut map = Conformal::new(mesh, all.origins.len(), may_flip.then_some(count));
        let scales = map.scales(self.control)?;
        let points = map.laid_out(&scales)?;
        let is_upright = |&[a, b, c]: &[usize; 3]| (points[b] - points[a]).cross(&(points[c] - points[a])).z > 0.0;
        let faces =
            [&all.faces[..count], &map.mesh.faces[..count]].into_iter().find(|own| own.iter().all(is_upright))?;

        // A cut through a hole leaves vertices that only its filling has.
        let kept = corners_of(&all.faces[..count]);
        let renumbered = |faces: &[[usize; 3]]| {
            faces.iter().map(|face| face.map(|corner| kept.partition_point(|&other| other < corner))).collect()
        };
        let origins = kept.iter().map(|&vertex| all.origins[vertex]).collect();
        let mut attempt = Attempt {
            glued: discs.twins[..3 * count].iter().map(|twin| twin.filter(|twin| twin / 3 < count)).collect(),
            pieces: Pieces { faces: renumbered(&all.faces[..count]), origins },
            faces: renumbered(faces),
            scales: kept.iter().map(|&vertex| scales[vertex]).collect(),
            points: kept.iter().map(|&vertex| points[vertex]).collect(),
            overlaps: OnceCell::new(),
        };
        attempt.lay_side_by_side(&discs.sheets);
        Some(attempt)
    }
}

fn reglued(charts: &Charts, twins: Vec<Option<usize>>) -> Charts {
    if twins == charts.twins {
        charts.clone()
    } else {
        Charts::glued(charts.faces.clone(), twins, charts.lengths.clone())
    }
}

impl Iterator for Attempts<'_> {
    type Item = Option<Attempt>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some((discs, tip)) = self.last.take() {
            self.cut_further(&discs, tip)?;
        }
        let twins = self.surface.twins.iter().zip(&self.is_slit).map(|(twin, is_slit)| twin.filter(|_| !is_slit));
        let slit = reglued(self.surface, twins.collect());
        let mut attempt = None;
        for charts in holes::filled(&slit, &self.is_slit).iter().chain([&slit]) {
            let discs = reglued(charts, cuts::glued(charts));
            attempt = self.mapped(&discs);
            let most_swollen = attempt.as_ref().and_then(|attempt| {
                let scale = |half: usize| attempt.scales[attempt.pieces.start(half)];
                let inner = (0..attempt.glued.len()).filter(|&half| discs.fans[discs.fan_of[half]].is_closed);
                inner.min_by(|&one, &other| scale(one).total_cmp(&scale(other)))
            });
            self.last = Some((discs, most_swollen));
            if attempt.is_some() {
                break;
            }
        }
        (!self.control.is_cancelled()).then_some(attempt)
    }
}
