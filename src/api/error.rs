//! What a call on a framework and one of its shapes can fail with.

use crate::document::edit::refusal::FlipObstacle;
use crate::io::FileError;
use crate::model::{Embedding, Framework};

/// Why a shape could not be flipped, analysed, advised on or written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The shape belongs to a framework with another number of vertices.
    #[error("the shape has {found} vertices, and the framework has {expected}")]
    #[non_exhaustive]
    WrongShape {
        /// The shape's vertices.
        found: usize,
        /// The framework's.
        expected: usize,
    },
    /// The call needs a shape that keeps the lengths and pins.
    #[error("the shape does not keep the lengths and pins; its length error is {length_error:.1e}")]
    #[non_exhaustive]
    NotAnEmbedding {
        /// The largest relative error of any edge.
        length_error: f64,
    },
    /// A vertex, a size or a list is out of range, or a shape breaks a condition. The text says which.
    #[error("{0}")]
    Argument(String),
    /// A flip was not made.
    #[error("{message}")]
    #[non_exhaustive]
    NoFlip {
        /// What stands in its way.
        obstacle: FlipObstacle,
        /// The same in a sentence.
        message: String,
    },
    /// The rigidity matrix could not be factored in the memory there is.
    #[error("the rigidity matrix could not be factored")]
    TooLarge,
    /// A file could not be written.
    #[error(transparent)]
    File(#[from] FileError),
}

/// `shape` with its residual against this framework, which need not be the one that it came from.
pub(super) fn measured_for(framework: &Framework, shape: &Embedding) -> Result<Embedding, Error> {
    match (shape.positions().len(), framework.vertex_count()) {
        (found, expected) if found != expected => Err(Error::WrongShape { found, expected }),
        _ => Ok(Embedding::new(framework, shape.shared())),
    }
}
