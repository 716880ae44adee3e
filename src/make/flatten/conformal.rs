//! A discrete conformal map to the plane. Each vertex has a logarithmic scale u, an edge's length is multiplied by
//! exp((uᵢ + uⱼ) / 2), and Newton's method makes the angles round each inner vertex add to a full turn. Its matrix is the
//! cotangent Laplacian. The idea is that of Springborn, Schröder and Pinkall, "Conformal Equivalence of Triangle Meshes".
//!
//! An even scale along the rim gives the least range where the curvature has one sign, by Chebyshev's theorem on maps. Where it
//! has both, the rim's scales are then moved downhill on the range.

use crate::Control;
use crate::geometry::Point;
use crate::geometry::angles::angle_from_sides;
use crate::make::pieces::{Pieces, apex};
use crate::numerics::sparse::BlockMatrix;
use crate::solve::surface::charts::{Charts, next, previous};
use nalgebra::Matrix3;
use std::collections::VecDeque;
use std::f64::consts::TAU;

const MOST_STEPS: usize = 40;
const HALVINGS: i32 = 12;
/// In radians at a vertex.
const FLAT: f64 = 1e-11;
/// The range is softened over this part of itself, so that it has a gradient, and is descended for so many steps.
const SOFTNESS: f64 = 0.02;
const RIM_STEPS: usize = 40;
/// A step is smoothed along the rim so many times, since a jagged scale would swell a face unevenly.
const SMOOTHINGS: usize = 8;
/// The rim is left even unless the range falls to this part.
const WORTHWHILE: f64 = 0.98;

pub struct Conformal<'a> {
    charts: &'a Charts,
    pieces: &'a Pieces,
    /// The ends of each half-edge that has no face beyond it.
    rim: Vec<[usize; 2]>,
    is_on_rim: Vec<bool>,
    matrix: BlockMatrix,
}

pub fn range(values: &[f64]) -> [f64; 2] {
    values.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], &value| [low.min(value), high.max(value)])
}

fn width(values: &[f64]) -> f64 {
    let [low, high] = range(values);
    high - low
}

impl<'a> Conformal<'a> {
    pub fn new(charts: &'a Charts, pieces: &'a Pieces, glued: &[Option<usize>]) -> Option<Self> {
        let rim: Vec<[usize; 2]> =
            (0..glued.len()).filter(|&half| glued[half].is_none()).map(|half| pieces.ends(half)).collect();
        let mut is_on_rim = vec![false; pieces.origins.len()];
        rim.iter().for_each(|ends| is_on_rim[ends[0]] = true);
        let matrix = BlockMatrix::new(is_on_rim.len(), (0..glued.len()).map(|half| pieces.ends(half)))?;
        Some(Self { charts, pieces, rim, is_on_rim, matrix })
    }

    fn length(&self, half: usize, scales: &[f64]) -> f64 {
        let [a, b] = self.pieces.ends(half);
        self.charts.lengths[half] * ((scales[a] + scales[b]) / 2.0).exp()
    }

    /// The angle at each half-edge's start; `None` if some face's sides make no triangle.
    fn corners(&self, scales: &[f64]) -> Option<Vec<f64>> {
        let lengths: Vec<f64> = (0..self.charts.lengths.len()).map(|half| self.length(half, scales)).collect();
        let corner = |half: usize| {
            angle_from_sides(lengths[next(half)], lengths[half], lengths[previous(half)]).filter(|&angle| angle > 0.0)
        };
        (0..lengths.len()).map(corner).collect()
    }

    /// How far the angles at each inner vertex are over a full turn.
    fn excess(&self, corners: &[f64]) -> Vec<f64> {
        let mut sums = vec![-TAU; self.is_on_rim.len()];
        corners.iter().enumerate().for_each(|(half, angle)| sums[self.pieces.start(half)] += angle);
        sums.into_iter().zip(&self.is_on_rim).map(|(sum, &is_on_rim)| if is_on_rim { 0.0 } else { sum }).collect()
    }

    fn weights(&self, corners: &[f64]) -> Vec<([usize; 2], f64)> {
        (0..corners.len()).map(|half| (self.pieces.ends(half), 0.5 / corners[previous(half)].tan())).collect()
    }

    /// Factors the Laplacian with the rim held.
    fn factor(&mut self, corners: &[f64]) -> Option<()> {
        self.matrix.clear();
        for ([a, b], weight) in self.weights(corners) {
            for (pair, sign) in [([a, a], 1.0), ([b, b], 1.0), ([a, b], -1.0), ([b, a], -1.0)] {
                if pair.iter().all(|&end| !self.is_on_rim[end]) {
                    self.matrix.add_block(pair, &(Matrix3::identity() * (sign * weight))).ok()?;
                }
            }
        }
        self.rim.iter().try_for_each(|&[vertex, _]| self.matrix.add_block([vertex; 2], &Matrix3::identity())).ok()?;
        self.matrix.factor(0.0).then_some(())
    }

    fn solve(&self, right: &[f64]) -> Vec<f64> {
        let right: Vec<Point> = right.iter().map(|&value| Point::x() * value).collect();
        self.matrix.solve(&right).into_iter().map(|point| point.x).collect()
    }

    /// Keeps the scales on the rim.
    fn flattened(&mut self, mut scales: Vec<f64>, control: &Control) -> Option<Vec<f64>> {
        let squares = |values: &[f64]| values.iter().map(|value| value * value).sum::<f64>();
        for _ in (0..MOST_STEPS).take_while(|_| !control.is_cancelled()) {
            let corners = self.corners(&scales)?;
            let excess = self.excess(&corners);
            if excess.iter().all(|excess| excess.abs() <= FLAT) {
                return Some(scales);
            }
            self.factor(&corners)?;
            let step = self.solve(&excess);
            let mut trials = (0..HALVINGS).map(|halvings| {
                scales.iter().zip(&step).map(|(scale, step)| scale + step * 0.5f64.powi(halvings)).collect::<Vec<_>>()
            });
            scales = trials.find(|trial| {
                self.corners(trial).is_some_and(|corners| squares(&self.excess(&corners)) < squares(&excess))
            })?;
        }
        None
    }

    /// Each vertex's logarithmic scale, from the surface to the sheet.
    pub fn scales(&mut self, control: &Control) -> Option<Vec<f64>> {
        let even = self.flattened(vec![0.0; self.is_on_rim.len()], control)?;
        let [low, high] = range(&even);
        if high.min(-low) <= (1.0 - WORTHWHILE) * (high - low) || high - low < FLAT.sqrt() {
            return Some(even);
        }
        let narrower = self.narrowed(&even).and_then(|scales| self.flattened(scales, control));
        Some(narrower.filter(|scales| width(scales) < WORTHWHILE * width(&even)).unwrap_or(even))
    }

    /// Adds the harmonic function that narrows the range most, as far as a short descent finds it.
    fn narrowed(&mut self, even: &[f64]) -> Option<Vec<f64>> {
        let corners = self.corners(even)?;
        self.factor(&corners)?;
        let spokes: Vec<_> =
            self.weights(&corners).into_iter().flat_map(|([a, b], weight)| [(a, b, weight), (b, a, weight)]).collect();
        let spokes: Vec<_> =
            spokes.into_iter().filter(|&(rim, inner, _)| self.is_on_rim[rim] && !self.is_on_rim[inner]).collect();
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
                self.solve(&up.iter().zip(&down).map(|(up, down)| up / ups - down / downs).collect::<Vec<_>>());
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
            scales.iter_mut().zip(self.solve(&gradient)).for_each(|(scale, change)| *scale -= stride * change);
            if width(&scales) < width(&best) {
                best.clone_from(&scales);
            }
        }
        Some(best)
    }

    /// The vertices in the plane, each piece about the origin.
    pub fn laid_out(&self, scales: &[f64], glued: &[Option<usize>]) -> Option<Vec<Point>> {
        let corners = self.corners(scales)?;
        let mut points = vec![Point::zeros(); scales.len()];
        let mut is_laid = vec![false; self.pieces.faces.len()];
        for sheet in &self.charts.sheets {
            let first = 3 * sheet[0];
            let mut waiting = VecDeque::from([(first, [Point::zeros(), Point::x() * self.length(first, scales)])]);
            while let Some((half, base)) = waiting.pop_front() {
                if std::mem::replace(&mut is_laid[half / 3], true) {
                    continue;
                }
                let face = [base[0], base[1], apex(base, self.length(previous(half), scales), corners[half])];
                for (index, own) in [half, next(half), previous(half)].into_iter().enumerate() {
                    points[self.pieces.start(own)] = face[index];
                    waiting.extend(glued[own].map(|twin| (twin, [face[(index + 1) % 3], face[index]])));
                }
            }
        }
        Some(points)
    }
}
