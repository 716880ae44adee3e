//! A discrete conformal map to the plane. Each vertex has a logarithmic scale u, an edge's length is multiplied by
//! exp((uᵢ + uⱼ) / 2), and Newton's method makes the angles round each inner vertex add to a full turn. Its matrix is the
//! cotangent Laplacian. The idea is that of Springborn, Schröder and Pinkall, "Conformal Equivalence of Triangle Meshes".
//!
//! With fixed faces there may be no such map. Edges are then flipped, first to the intrinsic Delaunay triangulation, and from there by
//! Ptolemy's rule as the scales change. That is the method of Gillespie, Springborn and Crane, "Discrete Conformal Equivalence of
//! Polyhedral Surfaces" (2021). An edge of the rim cannot flip, so it is shortened just enough to leave its face a triangle.
//!
//! An even scale along the rim gives the least range where the curvature has one sign, by Chebyshev's theorem on maps. Where it
//! has both, the rim's scales are then moved downhill on the range.

use crate::Control;
use crate::geometry::Point;
use crate::geometry::angles::area_from_sides;
use crate::make::intrinsic::Triangulation;
use crate::make::pieces::apex;
use crate::numerics::laplacian::Laplacian;
use crate::solve::surface::charts::{next, previous};
use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};

const MOST_STEPS: usize = 60;
const HALVINGS: i32 = 12;
/// In radians at a vertex: what is sought, and what will do when slivers' round-off allows no better.
const FLAT: f64 = 1e-11;
const NEARLY_FLAT: f64 = 1e-8;
/// In radians, across from an edge of the rim.
const WIDEST: f64 = PI - 0.01;
const ROUND_OFF: f64 = 1e-12;
/// Flips and shortenings call for each other. If so many rounds do not settle them, the step was too long.
const SHORTENINGS: usize = 8;
/// The range is softened over this part of itself, so that it has a gradient, and is descended for so many steps.
const SOFTNESS: f64 = 0.02;
const RIM_STEPS: usize = 40;
/// A step is smoothed along the rim so many times, since a jagged scale would swell a face unevenly.
const SMOOTHINGS: usize = 8;
/// The rim is left even unless the range falls to this part.
const WORTHWHILE: f64 = 0.98;

pub struct Conformal {
    /// With the surface's lengths, or those that flips have given it.
    pub mesh: Triangulation,
    /// If edges may flip: how many faces come before those that fill holes. No edge between the two kinds does.
    flips_within: Option<usize>,
    /// The ends of each half-edge that has no face beyond it.
    rim: Vec<[usize; 2]>,
    is_on_rim: Vec<bool>,
    laplacian: Laplacian,
}

/// The faces at some scales, by half-edge.
struct Scaled {
    lengths: Vec<f64>,
    /// At its start.
    corners: Vec<f64>,
    /// Half of the cotangent across from it, or none in a face whose rim was shortened, since that face's inner angle is fixed.
    weights: Vec<f64>,
}

pub fn range(values: &[f64]) -> [f64; 2] {
    values.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], &value| [low.min(value), high.max(value)])
}

fn width(values: &[f64]) -> f64 {
    let [low, high] = range(values);
    high - low
}

fn inner_product(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

fn same_side_of(first_filling: usize) -> impl Fn([usize; 2]) -> bool {
    move |[half, twin]| (half / 3 < first_filling) == (twin / 3 < first_filling)
}

/// Shortens the rim, and the rims of filled holes. Gives the faces whose angle across from one is now the widest that it may be.
fn shorten_rims(mesh: &mut Triangulation, factors: &[f64], first_filling: usize) -> Vec<bool> {
    let mut is_widest = vec![false; mesh.faces.len()];
    let is_on_rim = |&half: &usize| mesh.twins[half].is_none_or(|twin| !same_side_of(first_filling)([half, twin]));
    for half in (0..mesh.twins.len()).filter(is_on_rim) {
        let [own, one, other] = [half, next(half), previous(half)].map(|side| mesh.scaled_length(side, factors));
        let longest = (one * one + other * other - 2.0 * one * other * WIDEST.cos()).sqrt();
        is_widest[half / 3] |= own > longest * (1.0 - ROUND_OFF);
        [half].into_iter().chain(mesh.twins[half]).for_each(|side| mesh.lengths[side] *= (longest / own).min(1.0));
    }
    is_widest
}

impl Conformal {
    /// The `mesh` is of discs, with so many vertices.
    pub fn new(mut mesh: Triangulation, vertex_count: usize, flips_within: Option<usize>) -> Self {
        let open = (0..mesh.twins.len()).filter(|&half| mesh.twins[half].is_none());
        let rim: Vec<[usize; 2]> = open.map(|half| mesh.ends(half)).collect();
        let mut is_on_rim = vec![false; vertex_count];
        rim.iter().for_each(|ends| is_on_rim[ends[0]] = true);
        if let Some(faces) = flips_within {
            mesh.make_delaunay(&vec![1.0; vertex_count], same_side_of(faces), Triangulation::flat_diagonal);
        }
        Self { mesh, flips_within, rim, is_on_rim, laplacian: Laplacian::default() }
    }

    /// Flips and shortens edges to suit the `scales`, if it may. `None` if some face's sides then make no triangle.
    fn scaled(&mut self, scales: &[f64]) -> Option<Scaled> {
        let factors: Vec<f64> = scales.iter().map(|scale| (scale / 2.0).exp()).collect();
        let mut is_widest = vec![false; self.mesh.faces.len()];
        if let Some(faces) = self.flips_within {
            shorten_rims(&mut self.mesh, &factors, faces);
            for _ in 0..SHORTENINGS {
                let flips = self.mesh.make_delaunay(&factors, same_side_of(faces), Triangulation::ptolemy_diagonal);
                is_widest = shorten_rims(&mut self.mesh, &factors, faces);
                if flips == 0 {
                    break;
                }
            }
        }
        let mesh = &self.mesh;
        let [mut lengths, mut corners, mut weights] = [(); 3].map(|()| Vec::with_capacity(mesh.lengths.len()));
        for (face, is_widest) in is_widest.into_iter().enumerate() {
            let sides = [0, 1, 2].map(|side| mesh.scaled_length(3 * face + side, &factors));
            let area = area_from_sides(sides).filter(|&area| area > 0.0)?;
            let cotangent_across = |side: usize| {
                (sides[next(side)].powi(2) + sides[previous(side)].powi(2) - sides[side].powi(2)) / (4.0 * area)
            };
            let cotangents = [0, 1, 2].map(cotangent_across);
            lengths.extend(sides);
            corners.extend([0, 1, 2].map(|side| 1f64.atan2(cotangents[next(side)])));
            weights.extend(cotangents.map(|cotangent| if is_widest { 0.0 } else { cotangent / 2.0 }));
        }
        Some(Scaled { lengths, corners, weights })
    }

    /// How far the angles at each inner vertex are over a full turn.
    fn excess(&self, scaled: &Scaled) -> Vec<f64> {
        let mut sums = vec![-TAU; self.is_on_rim.len()];
        scaled.corners.iter().enumerate().for_each(|(half, angle)| sums[self.mesh.start(half)] += angle);
        sums.into_iter().zip(&self.is_on_rim).map(|(sum, &is_on_rim)| if is_on_rim { 0.0 } else { sum }).collect()
    }

    /// Factors the Laplacian with the rim held, and gives each edge with its weight.
    fn factor(&mut self, scaled: &Scaled) -> Option<Vec<([usize; 2], f64)>> {
        let mesh = &self.mesh;
        let weighted = |half: usize| {
            let twin = mesh.twins[half].filter(|&twin| half < twin)?;
            Some((mesh.ends(half), scaled.weights[half] + scaled.weights[twin]))
        };
        let edges: Vec<_> = (0..mesh.twins.len()).filter_map(weighted).collect();
        self.laplacian.factor(&self.is_on_rim, &edges).map(|()| edges)
    }

    /// Keeps the scales on the rim.
    fn flattened(&mut self, mut scales: Vec<f64>, control: &Control) -> Option<Vec<f64>> {
        let mut scaled = self.scaled(&scales)?;
        let mut excess = self.excess(&scaled);
        let is_within = |excess: &[f64], limit: f64| excess.iter().all(|excess| excess.abs() <= limit);
        for _ in (0..MOST_STEPS).take_while(|_| !control.is_cancelled()) {
            if is_within(&excess, FLAT) {
                break;
            }
            self.factor(&scaled)?;
            let step = self.laplacian.solve(excess.clone());
            let before = self.mesh.clone();
            let tried = |halvings: i32| {
                self.mesh.clone_from(&before);
                let part = 0.5f64.powi(halvings);
                let trial: Vec<f64> = scales.iter().zip(&step).map(|(scale, step)| scale + step * part).collect();
                let scaled = self.scaled(&trial)?;
                let left = self.excess(&scaled);
                let is_better = inner_product(&left, &left) < inner_product(&excess, &excess);
                // The energy is convex, so it has fallen if it is still falling.
                let has_fallen = self.flips_within.is_some() && inner_product(&left, &step) > 0.0;
                (is_better || has_fallen && !is_within(&excess, NEARLY_FLAT)).then_some((trial, scaled, left))
            };
            let halvings = if is_within(&excess, NEARLY_FLAT) { 1 } else { HALVINGS };
            let Some(taken) = (0..halvings).find_map(tried) else {
                self.mesh = before;
                break;
            };
            (scales, scaled, excess) = taken;
        }
        is_within(&excess, NEARLY_FLAT).then_some(scales)
    }

    /// Each vertex's logarithmic scale, from the surface to the sheet.
    pub fn scales(&mut self, control: &Control) -> Option<Vec<f64>> {
        let even = self.flattened(vec![0.0; self.is_on_rim.len()], control)?;
        let [low, high] = range(&even);
        if high.min(-low) <= (1.0 - WORTHWHILE) * (high - low) || high - low < FLAT.sqrt() {
            return Some(even);
        }
        let is_worthwhile = |scales: &Vec<f64>| width(scales) < WORTHWHILE * width(&even);
        let for_even = self.mesh.clone();
        let narrower = self.narrowed(&even).filter(is_worthwhile).and_then(|scales| self.flattened(scales, control));
        narrower.filter(is_worthwhile).or_else(|| {
            self.mesh = for_even;
            Some(even)
        })
    }

    /// Adds the harmonic function that narrows the range most, as far as a short descent finds it.
    fn narrowed(&mut self, even: &[f64]) -> Option<Vec<f64>> {
        let scaled = self.scaled(even)?;
        let spokes = self.factor(&scaled)?.into_iter().flat_map(|([a, b], weight)| [(a, b, weight), (b, a, weight)]);
        let spokes: Vec<_> = spokes.filter(|&(rim, inner, _)| self.is_on_rim[rim] && !self.is_on_rim[inner]).collect();
        let mut scales = even.to_vec();
        let mut best = even.to_vec();
        for step in 0..RIM_STEPS {
            let [low, high] = range(&scales);
            let soft = SOFTNESS * width(even);
            let pull = |end: f64| scales.iter().map(|scale| (-(scale - end).abs() / soft).exp()).collect::<Vec<_>>();
            let up = pull(high);
            let down = pull(low);
            let [ups, downs] = [&up, &down].map(|pull| pull.iter().sum::<f64>());
            // The adjoint carries the gradient at each inner vertex out to the rim.
            let mut gradient =
                self.laplacian.solve(up.iter().zip(&down).map(|(up, down)| up / ups - down / downs).collect());
            spokes.iter().for_each(|&(rim, inner, weight)| gradient[rim] += weight * gradient[inner]);
            gradient
                .iter_mut()
                .zip(&self.is_on_rim)
                .filter(|(_, is_on_rim)| !**is_on_rim)
                .for_each(|(gradient, _)| *gradient = 0.0);
            for _ in 0..SMOOTHINGS {
                let flows: Vec<f64> = self.rim.iter().map(|&[a, b]| (gradient[a] - gradient[b]) / 4.0).collect();
                self.rim
                    .iter()
                    .zip(flows)
                    .for_each(|(&[a, b], flow)| (gradient[a], gradient[b]) = (gradient[a] - flow, gradient[b] + flow));
            }
            let steepest = gradient.iter().fold(f64::MIN_POSITIVE, |steepest, gradient| steepest.max(gradient.abs()));
            spokes.iter().for_each(|&(rim, inner, weight)| gradient[inner] += weight * gradient[rim]);
            let stride = 4.0 * soft * (1.0 - step as f64 / RIM_STEPS as f64) / steepest;
            scales.iter_mut().zip(self.laplacian.solve(gradient)).for_each(|(scale, change)| *scale -= stride * change);
            if width(&scales) < width(&best) {
                best.clone_from(&scales);
            }
        }
        Some(best)
    }

    /// The vertices in the plane, each piece about the origin.
    pub fn laid_out(&mut self, scales: &[f64]) -> Option<Vec<Point>> {
        let Scaled { lengths, corners, .. } = self.scaled(scales)?;
        let mut points = vec![Point::zeros(); scales.len()];
        let mut is_laid = vec![false; self.mesh.faces.len()];
        let mut waiting = VecDeque::new();
        for first in (0..lengths.len()).step_by(3) {
            waiting.push_back((first, [Point::zeros(), Point::x() * lengths[first]]));
            while let Some((half, base)) = waiting.pop_front() {
                if std::mem::replace(&mut is_laid[half / 3], true) {
                    continue;
                }
                let face = [base[0], base[1], apex(base, lengths[previous(half)], corners[half])];
                for (index, own) in [half, next(half), previous(half)].into_iter().enumerate() {
                    points[self.mesh.start(own)] = face[index];
                    waiting.extend(self.mesh.twins[own].map(|twin| (twin, [face[(index + 1) % 3], face[index]])));
                }
            }
        }
        Some(points)
    }
}
