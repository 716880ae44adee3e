//! Stretching: one residual for each edge's error in length.
//!
//! The first two measures are those of Kim and Santangelo (arXiv:2505.07696), "Reconstruction Methods".

use super::patch::Patch;
use crate::Control;
use crate::geometry::Point;
use crate::model::{Edge, Framework};
use crate::numerics::minimise::levenberg_marquardt::{self, BlockSink, Effort, Residuals, RowSink, Stop};
use nalgebra::Matrix3;

/// The part of a range that is aimed for. Just inside, the fit ends within the range instead of creeping up on it.
const INSIDE_RANGE: f64 = 0.98;

/// What is squared and summed over the edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// d − L, the paper's Mathematica energy.
    Distance,
    /// d² − L², the paper's R energy.
    Squared,
    /// (d − L) / L, the likeliest fit when errors are relative.
    Strain,
    /// (d − L) / √L, twice the energy of a bar of unit stiffness.
    Elastic,
}

#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    pub patch: &'a Patch<'a>,
    pub measure: Measure,
}

impl<'a> Stretch<'a> {
    /// By the measure that suits the lengths' errors: round-off is absolute, and a tolerance is relative.
    pub fn new(patch: &'a Patch<'a>) -> Self {
        Self { patch, measure: if patch.framework().is_exact() { Measure::Distance } else { Measure::Strain } }
    }

    pub fn strain(patch: &'a Patch<'a>) -> Self {
        Self { patch, measure: Measure::Strain }
    }

    /// The factor that turns an edge's error in length into its residual.
    #[inline]
    pub fn weight(&self, edge: &Edge) -> f64 {
        match self.measure {
            Measure::Distance => 1.0,
            Measure::Squared => 2.0 * self.patch.framework().scale_of(edge),
            Measure::Strain => 1.0 / self.patch.framework().scale_of(edge),
            Measure::Elastic => 1.0 / self.patch.framework().scale_of(edge).sqrt(),
        }
    }

    /// `effort`, told the cost that round-off alone leaves at these positions.
    pub fn until_round_off(&self, effort: Effort, local: &[Point]) -> Effort {
        let grain = f64::EPSILON * local.iter().map(Point::amax).fold(self.patch.framework().mean_length(), f64::max);
        let good_enough = self.patch.bars.iter().map(|bar| (grain * self.weight(self.patch.edge(bar.1))).powi(2)).sum();
        Effort { good_enough, ..effort }
    }

    /// Fits the free vertices of `positions`, which cover the whole framework.
    pub fn fit(&self, positions: &mut [Point], effort: Effort, control: &Control) -> Stop {
        let mut local = self.patch.gather(positions);
        let effort = self.until_round_off(effort, &local);
        let stop = levenberg_marquardt::minimise(self, &mut local, effort, control);
        self.patch.scatter(&local, positions);
        stop
    }
}

/// Moves `shape` to the nearest least-squares fit of the relative length errors.
pub fn fit_lengths(framework: &Framework, shape: &mut [Point], control: &Control) -> Stop {
    Stretch::strain(&Patch::unpinned(framework)).fit(shape, fitting_effort(framework), control)
}

pub fn fitting_effort(framework: &Framework) -> Effort {
    /// Iterations times vertices. A large mesh gets only the few that a good start needs.
    const VERTEX_ITERATIONS: usize = 3_000_000;
    /// The start is usually fair, and the last digits of a fit to measurements mean nothing.
    const FIT: Effort = Effort { damping: 1e-6, least_gain: 1e-5, ..Effort::DESCENT };
    let iterations = (VERTEX_ITERATIONS / framework.vertex_count()).clamp(Effort::POLISH.iterations, FIT.iterations);
    Effort { iterations, ..FIT }
}

/// Gives `sink` the four blocks of a stiffness that acts between two vertices.
pub(super) fn between([a, b]: [usize; 2], block: Matrix3<f64>, sink: BlockSink) {
    for (pair, sign) in [([a, a], 1.0), ([b, b], 1.0), ([a, b], -1.0), ([b, a], -1.0)] {
        sink(pair, block * sign);
    }
}

impl Residuals for Stretch<'_> {
    fn free(&self) -> usize {
        self.patch.free()
    }

    fn second_order(&self, positions: &[Point], values: &[f64], sink: BlockSink) {
        let mut row = 0;
        for &([a, b], index) in &self.patch.bars {
            let edge = self.patch.edge(index);
            let span = positions[a] - positions[b];
            let value = values[row];
            row += if edge.length == 0.0 { 3 } else { 1 };
            let Some(along) = span.try_normalize(0.0).filter(|_| edge.length > 0.0) else { continue };
            let curvature = match self.measure {
                Measure::Squared => Matrix3::identity() * 2.0,
                _ => (Matrix3::identity() - along * along.transpose()) * (self.weight(edge) / span.norm()),
            };
            between([a, b], curvature * value, sink);
        }
    }

    // Inlined, a minimiser's sink becomes straight code.
    #[inline(always)]
    fn rows(&self, positions: &[Point], sink: RowSink) {
        for &([a, b], index) in &self.patch.bars {
            let edge = self.patch.edge(index);
            let span = positions[a] - positions[b];
            let weight = self.weight(edge);
            let distance = span.norm();
            let mut row = |value: f64, along: Point| sink(value, &[(a, along), (b, -along)]);
            if edge.length == 0.0 {
                // A distance has no gradient at zero, so coincident vertices are tied axis by axis.
                (0..3).for_each(|axis| row(span[axis] * weight, Point::ith(axis, weight)));
            } else if self.measure == Measure::Squared {
                row((distance - edge.length) * (distance + edge.length), span * 2.0);
            } else {
                let excess = Edge { slack: INSIDE_RANGE * edge.slack, ..*edge }.excess(distance);
                let idle = (excess == 0.0 && edge.slack > 0.0) || distance == 0.0;
                row(excess * weight, if idle { Point::zeros() } else { span * (weight / distance) });
            }
        }
    }
}
