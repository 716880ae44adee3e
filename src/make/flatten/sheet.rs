//! The flat sheet, and the swelling that grows it into a surface. It takes the lengths alone.

use super::attempt::{Attempt, Attempts};
use super::conformal::range;
use super::cuts;
use super::layers::Bilayer;
use crate::Control;
use crate::geometry::{Point, bounding_box};
use crate::make::blueprint::{FOOT, MARGIN, Page};
use crate::make::mending::{Repairs, mended};
use crate::make::pieces::{Pieces, Unsuited, rims};
use crate::model::hinges::sorted;
use crate::model::{Framework, Parts};
use crate::solve::surface::charts::Charts;
use std::collections::BTreeSet;

/// A surface that has to be cut anyway gets up to so many more cuts, until its swelling is within the material's range, or
/// else this one. Gels reach about that.
const MOST_FURTHER_CUTS: usize = 8;
const USUAL_RANGE: f64 = 2.0;
/// So many more are tried for an offer. A sheet with more could hardly be joined up again.
const MOST_OFFERED_CUTS: usize = 32;

/// Cuts that bring a sheet's swelling within its material's range.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// All that it is then cut along, by the mesh's vertices.
    pub slits: BTreeSet<[usize; 2]>,
    /// The greatest swelling over the least.
    pub spread: f64,
}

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
    /// Whether its faces are other triangles among the same vertices, since some of the mesh's own would be turned over.
    pub is_retriangulated: bool,
    /// The largest relative error of any of the mesh's edges, once it has swollen.
    pub length_error: f64,
    pub offer: Option<Offer>,
}

/// It is cut along the `slits`, and wherever else it has to be. With a `material`, the swelling is centred in its range. Without
/// one, the least is 1.
pub fn flatten(
    framework: &Framework,
    slits: &BTreeSet<[usize; 2]>,
    material: Option<[f64; 2]>,
    control: &Control,
) -> Result<FlatSheet, Unsuited> {
    flatten_and_offer(framework, slits, material, MOST_OFFERED_CUTS, control)
}

/// The same with no offer, since two layers need a wider range than one, and its cuts would not be enough.
pub fn flatten_for_layers(
    framework: &Framework,
    slits: &BTreeSet<[usize; 2]>,
    material: Option<[f64; 2]>,
    control: &Control,
) -> Result<FlatSheet, Unsuited> {
    flatten_and_offer(framework, slits, material, 0, control)
}

fn flatten_and_offer(
    framework: &Framework,
    slits: &BTreeSet<[usize; 2]>,
    material: Option<[f64; 2]>,
    most_offered_cuts: usize,
    control: &Control,
) -> Result<FlatSheet, Unsuited> {
    let (charts, repairs) = mended(framework)?;
    let is_slit = |half: usize| charts.twins[half].is_some() && slits.contains(&sorted(charts.ends(half)));
    let mut attempts = Attempts::new(&charts, (0..charts.twins.len()).map(is_slit).collect(), control);
    let wanted = material.map_or(USUAL_RANGE, |[least, most]| most / least);
    let mut found: Vec<Attempt> = attempts.next().flatten().into_iter().collect();
    let is_whole = found.iter().any(|first| cut_halves(&charts, first).all(is_slit));
    let will_do = |attempt: &Attempt| attempt.spread() <= wanted && attempt.overlaps() == 0;
    for _ in 0..if is_whole { 0 } else { MOST_FURTHER_CUTS } {
        if found.last().is_some_and(will_do) {
            break;
        }
        let Some(attempt) = attempts.next() else { break };
        found.extend(attempt);
    }
    // A sheet that overlaps itself cannot be made at all, so it is the last resort.
    found.sort_by(|one, other| one.spread().total_cmp(&other.spread()));
    let best = found.iter().find(|attempt| attempt.overlaps() == 0).or(found.first());
    let falls_short = material.is_some() && best.is_some_and(|best| best.spread() > wanted);
    let further = attempts.take(if falls_short { most_offered_cuts } else { 0 });
    let offer = further.flatten().find(will_do).map(|attempt| Offer {
        slits: cut_halves(&charts, &attempt).map(|half| sorted(charts.ends(half))).collect(),
        spread: attempt.spread(),
    });
    if control.is_cancelled() {
        return Err(Unsuited::Cancelled);
    }

    let best = best.ok_or(Unsuited::NotFlattened)?;
    let [low, high] = range(&best.scales);
    let factor = material.map_or(high.exp(), |[least, most]| (least * most * (low + high).exp()).sqrt());
    let own = &best.pieces;
    let mut sheet = FlatSheet {
        points: best.points.iter().map(|point| point / factor).collect(),
        swelling: best.scales.iter().map(|scale| factor / scale.exp()).collect(),
        outlines: rims(&best.glued).iter().map(|rim| rim.iter().map(|&half| own.start(half)).collect()).collect(),
        cut_sides: cut_halves(&charts, best).map(|half| own.ends(half)).collect(),
        overlaps: best.overlaps(),
        is_retriangulated: best.faces != own.faces,
        pieces: Pieces { faces: best.faces.clone(), origins: own.origins.clone() },
        material,
        layers: None,
        length_error: 0.0,
        repairs,
        offer,
    };
    let error = |(half, length): (usize, &f64)| (sheet.grown_length(own.ends(half)) / length - 1.0).abs();
    sheet.length_error = charts.lengths.iter().enumerate().map(error).fold(0.0, f64::max);
    Ok(sheet)
}

fn cut_halves<'a>(charts: &'a Charts, attempt: &'a Attempt) -> impl Iterator<Item = usize> + 'a {
    (0..charts.twins.len()).filter(|&half| attempt.glued[half] != charts.twins[half])
}

/// The edges of a shortest way over the faces from one vertex to another, each with its lower end first.
pub fn slit_between(framework: &Framework, ends: [usize; 2]) -> Result<Vec<[usize; 2]>, Unsuited> {
    let charts = mended(framework)?.0;
    let fans =
        |vertex: usize| (0..charts.fans.len()).filter(|&fan| charts.fans[fan].vertex == vertex).collect::<Vec<_>>();
    let goals = fans(ends[1]);
    let halves = fans(ends[0]).into_iter().find_map(|fan| cuts::path(&charts, fan, &goals));
    let halves = halves.ok_or_else(|| Unsuited::NoWay(ends.map(|end| framework.names().of(end))))?;
    Ok(halves.into_iter().map(|half| sorted(charts.ends(half))).collect())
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
