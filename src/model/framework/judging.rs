//! Whether a shape keeps a framework's lengths, pins and conditions, and how far it is bent.

use super::Framework;
use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::model::conditions::{Breach, Conditions};
use crate::model::edge::Edge;

/// The relative length error below which exact lengths count as kept: about the root of round-off, which is all that a
/// flat step leaves of the digits.
const EXACT: f64 = 1e-8;
/// Far from the origin a solver cannot do that well. It gets within this fraction of the coordinates' size.
const FAR_ROUND_OFF: f64 = 100.0 * f64::EPSILON;
/// A least-squares fit can leave one edge this many times over a tolerance that the true shape keeps.
pub const FIT_ALLOWANCE: f64 = 2.0;

#[doc(hidden)]
impl Framework {
    /// What an edge's error is relative to: its length, or the mean for an edge of none.
    pub fn scale_of(&self, edge: &Edge) -> f64 {
        if edge.length > 0.0 { edge.length } else { self.mean_length }
    }

    /// An edge's relative error, positive when it is stretched.
    pub fn strain(&self, edge: &Edge, positions: &[Point]) -> f64 {
        edge.excess(edge.span(positions).norm()) / self.scale_of(edge)
    }

    pub fn max_length_error(&self, positions: &[Point]) -> f64 {
        let errors = self.edges().iter().map(|edge| self.strain(edge, positions).abs());
        errors.fold(0.0, |worst, error| if error.is_nan() { f64::INFINITY } else { error.max(worst) })
    }

    /// The largest relative length error that still counts as an embedding.
    pub fn allowed_error(&self) -> f64 {
        let reach = self.pin_map().values().map(Point::amax).fold(0.0, f64::max);
        EXACT.max(self.tolerance()).max(FAR_ROUND_OFF * reach / self.mean_length)
    }

    /// Whether `positions` keep every pin and every length.
    pub fn admits(&self, positions: &[Point]) -> bool {
        positions.len() == self.vertex_count()
            && self.keeps_pins(positions)
            && self.max_length_error(positions) <= self.allowed_error()
    }

    /// The conditions in force. Without faces there is nothing for them to rule out.
    pub fn conditions(&self) -> Conditions {
        let asked = if self.faces().is_empty() { Conditions::NONE } else { self.parts.conditions };
        Conditions { keep_creases: asked.keep_creases && self.is_creased(), ..asked }
    }

    pub fn has_conditions(&self) -> bool {
        self.conditions() != Conditions::NONE
    }

    /// The same under other `conditions`, which must have been checked.
    #[must_use]
    pub(crate) fn under(&self, conditions: Conditions) -> Self {
        let mut changed = self.clone();
        changed.parts.conditions = conditions;
        changed
    }

    /// Up to `most` places at which `shape` breaks the conditions.
    pub fn breaches(&self, shape: &[Point], most: usize) -> Vec<Breach> {
        if self.has_conditions() {
            self.conditions().breaches(self.faces(), (self.hinges(), self.folds()), shape, most)
        } else {
            Vec::new()
        }
    }

    pub fn breach(&self, shape: &[Point]) -> Option<Breach> {
        self.breaches(shape, 1).pop()
    }

    pub fn meets_conditions(&self, shape: &[Point]) -> bool {
        self.breach(shape).is_none()
    }

    /// Whether `shape` is an embedding that meets the conditions.
    pub fn accepts(&self, shape: &[Point]) -> bool {
        self.admits(shape) && self.meets_conditions(shape)
    }

    pub(crate) fn keeps_pins(&self, positions: &[Point]) -> bool {
        self.parts.pins.iter().all(|(&vertex, pin)| positions[vertex] == *pin)
    }

    /// Whether two shapes are one embedding, up to round-off.
    pub fn is_same_shape(&self, one: &[Point], other: &[Point]) -> bool {
        /// In mean lengths. Near a flat step, round-off moves a vertex by its own square root.
        const SAME_PLACE: f64 = 1e-6;
        one.len() == other.len() && one.iter().zip(other).all(|(p, q)| (p - q).norm() <= SAME_PLACE * self.mean_length)
    }

    /// Whether it is mostly bars, with few faces or none.
    pub fn is_bare(&self) -> bool {
        self.faces().len() * 4 < self.edges().len()
    }

    /// The sum of squared fold angles over all hinges.
    pub fn bending(&self, positions: &[Point]) -> f64 {
        self.hinges().iter().map(|hinge| fold_angle(hinge.map(|v| positions[v])).powi(2)).sum()
    }

    /// The sharpest fold at any hinge, in radians from flat.
    pub fn largest_fold(&self, positions: &[Point]) -> f64 {
        self.hinges().iter().map(|hinge| fold_angle(hinge.map(|v| positions[v])).abs()).fold(0.0, f64::max)
    }
}
