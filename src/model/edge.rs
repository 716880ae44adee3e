//! Two vertices and the length between them.
#![deny(missing_docs)]

use crate::geometry::Point;
use std::ops::{Index, IndexMut};

/// An edge's place in a framework's list. It is a type of its own, so that it cannot be taken for a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub usize);

impl Index<EdgeId> for [Edge] {
    type Output = Edge;

    #[inline]
    fn index(&self, edge: EdgeId) -> &Edge {
        &self[edge.0]
    }
}

impl Index<EdgeId> for Vec<Edge> {
    type Output = Edge;

    fn index(&self, edge: EdgeId) -> &Edge {
        &self[edge.0]
    }
}

impl IndexMut<EdgeId> for Vec<Edge> {
    fn index_mut(&mut self, edge: EdgeId) -> &mut Edge {
        &mut self[edge.0]
    }
}

/// A length between two vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The two vertices, counted from 0.
    pub ends: [usize; 2],
    /// For a range, its middle.
    pub length: f64,
    /// Half the width of a length given as a range; 0 for a single length.
    pub slack: f64,
    /// Whether its ends may be nearer than its length.
    pub is_cable: bool,
}

#[doc(hidden)]
impl Edge {
    pub fn new(a: usize, b: usize, length: f64) -> Self {
        Self { ends: [a, b], length, slack: 0.0, is_cable: false }
    }

    pub fn measured(ends: [usize; 2], positions: &[Point]) -> Self {
        Self::new(ends[0], ends[1], (positions[ends[0]] - positions[ends[1]]).norm())
    }

    /// From the second end to the first.
    pub fn span(&self, positions: &[Point]) -> Point {
        positions[self.ends[0]] - positions[self.ends[1]]
    }

    /// How much too long (or, negative, too short) `distance` is.
    pub fn excess(&self, distance: f64) -> f64 {
        let difference = distance - self.length;
        let least = if self.is_cable { f64::NEG_INFINITY } else { -self.slack };
        difference - difference.clamp(least, self.slack)
    }

    /// The same edge as a cable of its greatest length, if it is one. A range that starts at zero is.
    pub fn as_cable(&self) -> Option<Self> {
        let starts_at_zero = self.slack > 0.0 && self.slack >= self.length;
        let cable = Self { length: self.length + self.slack, slack: 0.0, is_cable: true, ..*self };
        (self.is_cable || starts_at_zero).then_some(cable)
    }

    /// Whether a small change in this `distance` meets no resistance: it is within a range, or it is a slack cable's.
    #[inline]
    pub fn is_idle_at(&self, distance: f64) -> bool {
        /// A cable that is short of its length by no more than round-off is taut.
        const TAUT: f64 = 1.0 - 1e-14;
        (self.slack > 0.0 && self.excess(distance) == 0.0) || (self.is_cable && distance < TAUT * self.length)
    }
}
