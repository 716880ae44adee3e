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
}

#[doc(hidden)]
impl Edge {
    pub fn new(a: usize, b: usize, length: f64) -> Self {
        Self { ends: [a, b], length, slack: 0.0 }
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
        difference - difference.clamp(-self.slack, self.slack)
    }
}
