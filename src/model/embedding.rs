//! Positions, and how well they keep a framework's lengths.

use super::Framework;
use crate::geometry::Point;
use std::sync::Arc;

/// A position for every vertex, with its residual. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding {
    positions: Arc<[Point]>,
    max_length_error: f64,
}

impl Embedding {
    #[doc(hidden)]
    pub fn new(framework: &Framework, positions: impl Into<Arc<[Point]>>) -> Self {
        let positions = positions.into();
        Self { max_length_error: framework.max_length_error(&positions), positions }
    }

    /// A vertex's x, y and z; `None` past the last vertex.
    pub fn position(&self, vertex: usize) -> Option<[f64; 3]> {
        self.positions.get(vertex).map(|&point| point.into())
    }

    #[doc(hidden)]
    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    #[doc(hidden)]
    pub fn shared(&self) -> Arc<[Point]> {
        self.positions.clone()
    }

    /// The largest relative error of any edge's length.
    pub fn max_length_error(&self) -> f64 {
        self.max_length_error
    }
}
