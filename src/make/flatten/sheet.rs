//! The flat sheet, and the swelling that grows it into a surface. It takes the lengths alone.

use super::conformal::{Conformal, range};
use super::cuts;
use super::layers::Bilayer;
use crate::Control;
use crate::geometry::{Point, bounding_box};
use crate::make::blueprint::{FOOT, MARGIN, Page};
use crate::make::mending::{Repairs, mended};
use crate::make::overlap::{TOUCHING, Tiles, cell_for, of_triangle};
use crate::make::pieces::{Pieces, Unsuited, rims};
use crate::model::{Framework, Parts};
use crate::solve::surface::charts::Charts;

/// A surface that has to be cut anyway gets up to so many more cuts, until its swelling is within the material's range, or
/// else this one. Gels reach about that.
const MOST_FURTHER_CUTS: usize = 8;
const USUAL_RANGE: f64 = 2.0;

#[derive(Clone, Debug)]
pub struct FlatSheet {
    pub pieces: Pieces,
    /// At z = 0, in the units of the lengths.
    pub points: Vec<Point>,
    /// The factor by which lengths grow at each vertex. An edge grows by the geometric mean of its ends'.
    pub swelling: Vec<f64>,
    /// The vertices round each rim, with the sheet on their left.
    pub outlines: Vec<Vec<usize>>,
    /// Both sides of each edge that was cut.
    pub cut_sides: Vec<[usize; 2]>,
    /// How many faces lie over others, which one sheet cannot do.
    pub overlaps: usize,
    /// The least and the greatest swelling that the material can reach, if that was given.
    pub material: Option<[f64; 2]>,
    /// If it has two, the `swelling` is that of the surface between them.
    pub layers: Option<Bilayer>,
    pub repairs: Repairs,
}

struct Attempt {
    glued: Vec<Option<usize>>,
    pieces: Pieces,
    scales: Vec<f64>,
    points: Vec<Point>,
}

impl Attempt {
    fn new(charts: &Charts, tips: &[usize], control: &Control) -> Option<Self> {
        let glued = cuts::glued(charts, tips);
        let pieces = Pieces::new(charts, &glued);
        let mut map = Conformal::new(charts, &pieces, &glued)?;
        let scales = map.scales(control)?;
        let points = map.laid_out(&scales, &glued)?;
        Some(Self { glued, pieces, scales, points })
    }

    fn spread(&self) -> f64 {
        let [low, high] = range(&self.scales);
        (high - low).exp()
    }

    /// The fan that has to swell most. A cut to there relieves it.
    fn most_swollen(&self, charts: &Charts) -> usize {
        let scale = |half: &usize| self.scales[self.pieces.start(*half)];
        charts.fan_of[(0..self.glued.len()).min_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or(0)]
    }
}

/// With a `material`, the swelling is centred in its range. Without one, the least is 1.
pub fn flatten(framework: &Framework, material: Option<[f64; 2]>, control: &Control) -> Result<FlatSheet, Unsuited> {
    let (charts, repairs) = mended(framework)?;
    let best = with_fewest_cuts(&charts, material.map_or(USUAL_RANGE, |[least, most]| most / least), control);
    let Attempt { glued, pieces, scales, mut points } =
        best.ok_or(if control.is_cancelled() { Unsuited::Cancelled } else { Unsuited::NotFlattened })?;
    let [low, high] = range(&scales);
    let factor = material.map_or(high.exp(), |[least, most]| (least * most * (low + high).exp()).sqrt());
    points.iter_mut().for_each(|point| *point /= factor);
    lay_side_by_side(&charts, &pieces, &mut points);
    let lengths: Vec<f64> =
        (0..glued.len()).map(|half| pieces.ends(half)).map(|[a, b]| (points[a] - points[b]).norm()).collect();
    let cell = cell_for(&lengths);
    let mut tiles = Tiles::new(cell, TOUCHING * cell);
    let mut overlaps = 0;
    for triangle in pieces.faces.iter().map(|face| face.map(|corner| points[corner])) {
        // Shrunk a little, since the layout's round-off builds up from face to face.
        let centre = triangle.iter().sum::<Point>() / 3.0;
        overlaps += usize::from(tiles.overlaps(&of_triangle(triangle.map(|corner| corner.lerp(&centre, 0.01)))));
        tiles.add(of_triangle(triangle));
    }
    let outlines = rims(&glued).iter().map(|rim| rim.iter().map(|&half| pieces.start(half)).collect()).collect();
    let cut = (0..glued.len()).filter(|&half| glued[half] != charts.twins[half]);
    let cut_sides = cut.map(|half| pieces.ends(half)).collect();
    Ok(FlatSheet {
        swelling: scales.iter().map(|scale| factor / scale.exp()).collect(),
        pieces,
        points,
        outlines,
        cut_sides,
        overlaps,
        material,
        layers: None,
        repairs,
    })
}

fn with_fewest_cuts(charts: &Charts, wanted_spread: f64, control: &Control) -> Option<Attempt> {
    let mut tips = Vec::new();
    let is_cut = cuts::glued(charts, &[]) != charts.twins;
    // Where no map is found, the sharpest vertices are the likeliest cause.
    let defect = |fan: &usize| {
        std::f64::consts::TAU - charts.fans[*fan].spokes.iter().map(|&spoke| charts.corners[spoke]).sum::<f64>()
    };
    let mut sharpest: Vec<usize> = (0..charts.fans.len()).filter(|&fan| charts.fans[fan].is_closed).collect();
    sharpest.sort_by(|a, b| defect(a).total_cmp(&defect(b)));
    let mut best: Option<Attempt> = None;
    for _ in 0..=if is_cut { MOST_FURTHER_CUTS } else { 0 } {
        match Attempt::new(charts, &tips, control) {
            Some(attempt) => {
                tips.push(attempt.most_swollen(charts));
                best = best.filter(|best| best.spread() <= attempt.spread()).or(Some(attempt));
            }
            None => tips.extend(sharpest.pop()),
        }
        if best.as_ref().is_some_and(|best| best.spread() <= wanted_spread) {
            break;
        }
    }
    best
}

fn lay_side_by_side(charts: &Charts, pieces: &Pieces, points: &mut [Point]) {
    /// Over a piece's width.
    const GAP: f64 = 0.05;
    let mut left = 0.0;
    for sheet in &charts.sheets {
        let vertices: std::collections::BTreeSet<usize> = sheet.iter().flat_map(|&face| pieces.faces[face]).collect();
        let (low, high) = bounding_box(&vertices.iter().map(|&vertex| points[vertex]).collect::<Vec<_>>());
        vertices.into_iter().for_each(|vertex| points[vertex] += Point::x() * left - low);
        left += (1.0 + GAP) * (high.x - low.x);
    }
}

impl FlatSheet {
    /// Every factor by which the material has to swell, with a vertex at which it does.
    fn swellings(&self) -> Vec<(usize, f64)> {
        let at_corners = |(face, swelling): (usize, f64)| self.pieces.faces[face].map(|corner| (corner, swelling));
        match &self.layers {
            Some(bilayer) => bilayer.swellings().flat_map(at_corners).collect(),
            None => self.swelling.iter().copied().enumerate().collect(),
        }
    }

    /// The least and the greatest of those.
    pub fn range(&self) -> [f64; 2] {
        range(&self.swellings().into_iter().map(|entry| entry.1).collect::<Vec<_>>())
    }

    /// Resizes the sheet, so that its swelling is centred in the material's range, or else is at least 1.
    pub(super) fn centre_swelling(&mut self) {
        let [low, high] = self.range();
        let factor = self.material.map_or(low, |[least, most]| (low * high / (least * most)).sqrt());
        self.points.iter_mut().for_each(|point| *point *= factor);
        self.swelling.iter_mut().for_each(|swelling| *swelling /= factor);
        for layer in self.layers.iter_mut().flat_map(|bilayer| bilayer.faces.as_flattened_mut()) {
            layer.along /= factor;
            layer.across /= factor;
        }
    }

    pub(super) fn grown_length(&self, [a, b]: [usize; 2]) -> f64 {
        (self.points[a] - self.points[b]).norm() * (self.swelling[a] * self.swelling[b]).sqrt()
    }

    /// The geometric mean of the swelling.
    pub(super) fn mean_swelling(&self) -> f64 {
        (self.swelling.iter().map(|swelling| swelling.ln()).sum::<f64>() / self.swelling.len() as f64).exp()
    }

    /// The sheet this `part` of the way from an even swelling to its own.
    pub(super) fn grown_by(&self, part: f64) -> Result<Framework, Unsuited> {
        let even = self.mean_swelling();
        let mut parts = Parts::measured(&self.points, self.pieces.faces.clone(), []);
        for edge in &mut parts.edges {
            edge.length = (1.0 - part) * even * edge.length + part * self.grown_length(edge.ends);
        }
        parts.build().map_err(|_| Unsuited::NotFlattened)
    }

    /// A shape of the mesh, in the sheet's numbering.
    pub(super) fn laid_on(&self, shape: &[Point]) -> Vec<Point> {
        self.pieces.origins.iter().map(|&origin| shape[origin]).collect()
    }

    /// A `shape` of the sheet as one of the mesh. The sides of a cut meet half way, and a vertex in no face stays as in `own`.
    pub fn rejoined(&self, shape: &[Point], own: &[Point]) -> Vec<Point> {
        let mut sums = vec![(Point::zeros(), 0.0); own.len()];
        for (&origin, point) in self.pieces.origins.iter().zip(shape) {
            sums[origin].0 += point;
            sums[origin].1 += 1.0;
        }
        sums.into_iter().zip(own).map(|((sum, count), own)| if count > 0.0 { sum / count } else { *own }).collect()
    }

    /// The mesh's vertices that some of the sheet's stand for, each once, in order of falling `values`.
    pub fn worst_first(&self, mut values: Vec<(usize, f64)>) -> Vec<usize> {
        values.sort_by(|one, other| other.1.total_cmp(&one.1));
        let mut seen = std::collections::HashSet::new();
        values.into_iter().map(|entry| self.pieces.origins[entry.0]).filter(|&origin| seen.insert(origin)).collect()
    }

    pub fn is_in_reach(&self, swelling: f64) -> bool {
        const ROUND_OFF: f64 = 1e-9;
        self.material.is_none_or(|[least, most]| (least - ROUND_OFF..=most + ROUND_OFF).contains(&swelling))
    }

    /// The mesh's vertices at which the material cannot do what is needed, the worst first.
    pub fn out_of_reach(&self) -> Vec<usize> {
        let middle = self.range().iter().product::<f64>().sqrt();
        let missed = self.swellings().into_iter().filter(|entry| !self.is_in_reach(entry.1));
        self.worst_first(missed.map(|(vertex, swelling)| (vertex, (swelling / middle).ln().abs())).collect())
    }

    pub fn cut_edges(&self) -> usize {
        self.cut_sides.len() / 2
    }

    /// The outline on a page of its own size, with `scale` millimetres to a length of 1.
    pub fn page(&self, scale: f64, title: &str) -> Page {
        /// The foot needs so much.
        const NARROWEST: f64 = 60.0;
        let size = bounding_box(&self.points).1 * scale;
        let shift = Point::new(MARGIN, MARGIN + FOOT, 0.0);
        let mut page = Page::new([size.x.max(NARROWEST) + 2.0 * MARGIN, size.y + 2.0 * MARGIN + FOOT], title);
        let drawn = |outline: &Vec<usize>| outline.iter().map(|&vertex| self.points[vertex] * scale + shift).collect();
        page.outlines = self.outlines.iter().map(drawn).collect();
        page
    }
}
