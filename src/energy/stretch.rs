//! Stretching: one residual for each edge's error in length.
//!
//! The first two measures are those of Kim and Santangelo (arXiv:2505.07696), "Reconstruction Methods".

use super::patch::{Patch, Slot};
use crate::Control;
use crate::geometry::Point;
use crate::model::{Edge, Framework};
use crate::numerics::minimise::{SolverSettings, Stop, levenberg_marquardt};
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares, between};
use crate::numerics::residuals::{Residuals, RowSink};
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
        }
    }

    /// `settings`, told the cost that round-off alone leaves at these positions.
    pub fn until_round_off(&self, settings: SolverSettings, local: &[Point]) -> SolverSettings {
        let grain = f64::EPSILON * local.iter().map(Point::amax).fold(self.patch.framework().mean_length(), f64::max);
        let target_cost = self.patch.bars.iter().map(|bar| (grain * self.weight(self.patch.edge(bar.1))).powi(2)).sum();
        SolverSettings { target_cost, ..settings }
    }

    /// Fits the free vertices of `positions`, which cover the whole framework.
    pub fn fit(&self, positions: &mut [Point], settings: SolverSettings, control: &Control) -> Stop {
        let mut local = self.patch.gather(positions);
        let settings = self.until_round_off(settings, &local);
        let stop = levenberg_marquardt::minimise(self, &mut local, settings, control);
        self.patch.scatter(&local, positions);
        stop
    }
}

/// Moves `shape` to the nearest least-squares fit of the relative length errors.
pub fn fit_lengths(framework: &Framework, shape: &mut [Point], control: &Control) -> Stop {
    Stretch::strain(&Patch::unpinned(framework)).fit(shape, fitting_settings(framework), control)
}

pub fn fitting_settings(framework: &Framework) -> SolverSettings {
    /// Iterations times vertices. A large mesh gets only the few that a good start needs.
    const VERTEX_ITERATIONS: usize = 3_000_000;
    /// The start is usually fair, and the last digits of a fit to measurements mean nothing.
    const FIT: SolverSettings = SolverSettings { damping: 1e-6, tolerance: 1e-5, ..SolverSettings::DESCENT };
    let iterations =
        (VERTEX_ITERATIONS / framework.vertex_count()).clamp(SolverSettings::POLISH.iterations, FIT.iterations);
    SolverSettings { iterations, ..FIT }
}

/// The residual of one bar of flat space: its error in length, times the `weight`.
#[inline(always)]
pub(super) fn straight_bar_rows(positions: &[Point], [a, b]: [Slot; 2], edge: &Edge, weight: f64, sink: RowSink) {
    let span = positions[a] - positions[b];
    let mut row = |residual: f64, at_a: Point| sink(residual, &[(a.0, at_a), (b.0, -at_a)]);
    if edge.length == 0.0 {
        // A distance has no gradient at zero, so coincident vertices are tied axis by axis.
        return (0..3).for_each(|axis| row(span[axis] * weight, Point::ith(axis, weight)));
    }
    let distance = span.norm();
    let narrowed = Edge { slack: INSIDE_RANGE * edge.slack, ..*edge };
    let excess = narrowed.excess(distance);
    let is_idle = narrowed.is_idle_at(distance) || distance == 0.0;
    row(excess * weight, if is_idle { Point::zeros() } else { span * (weight / distance) });
}

/// That bar's geometric stiffness: its tension over its length, across it. `identity` is that of the axes in use.
pub(super) fn straight_bar_stiffness(
    positions: &[Point],
    [a, b]: [Slot; 2],
    edge: &Edge,
    identity: Matrix3<f64>,
    weight: f64,
    stresses: &mut Stresses,
    sink: BlockSink,
) {
    if edge.length == 0.0 {
        stresses.take(3);
        return;
    }
    let tension = stresses.take_one() * weight;
    let span = positions[a] - positions[b];
    let Some(along) = span.try_normalize(0.0) else { return };
    between([a.0, b.0], (identity - along * along.transpose()) * (tension / span.norm()), sink);
}

impl Residuals for Stretch<'_> {
    fn free(&self) -> usize {
        self.patch.free()
    }

    // Inlined, a minimiser's sink becomes straight code.
    #[inline(always)]
    fn rows(&self, positions: &[Point], sink: RowSink) {
        for &([a, b], id) in &self.patch.bars {
            let edge = self.patch.edge(id);
            if self.measure == Measure::Squared && edge.length > 0.0 {
                let span = positions[a] - positions[b];
                let distance = span.norm();
                sink((distance - edge.length) * (distance + edge.length), &[(a.0, span * 2.0), (b.0, span * -2.0)]);
            } else {
                straight_bar_rows(positions, [a, b], edge, self.weight(edge), sink);
            }
        }
    }
}

impl SumOfSquares for Stretch<'_> {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for &([a, b], id) in &self.patch.bars {
            let edge = self.patch.edge(id);
            if self.measure == Measure::Squared && edge.length > 0.0 {
                between([a.0, b.0], Matrix3::identity() * (2.0 * stresses.take_one()), sink);
            } else {
                straight_bar_stiffness(positions, [a, b], edge, Matrix3::identity(), self.weight(edge), stresses, sink);
            }
        }
    }
}
