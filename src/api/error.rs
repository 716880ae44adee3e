//! What a call on a framework and one of its shapes can fail with.

use crate::document::edit::refusal::FlipObstacle;
use crate::geometry::space::place;
use crate::io::{FileError, Scene};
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
    /// The call works in ordinary space only, and the framework is [in another](Framework::in_space).
    #[error("{call} needs ordinary space, and this framework is in {space}")]
    #[non_exhaustive]
    WrongSpace {
        /// What was asked for.
        call: &'static str,
        /// The framework's space, in words.
        space: String,
    },
    /// The mesh is not of a kind that the call can take. The text says why, and what to do.
    #[error("{0}")]
    Unsuited(String),
    /// A file could not be written.
    #[error(transparent)]
    File(#[from] FileError),
}

/// `shape` with its residual against this framework, which need not be the one that it came from.
pub(super) fn measured_for(framework: &Framework, shape: &Embedding) -> Result<Embedding, Error> {
    match (shape.positions().len(), framework.vertex_count()) {
        (found, expected) if found != expected => Err(Error::WrongShape { found, expected }),
        _ if framework.is_ordinary() && shape.places().is_none() => Ok(Embedding::new(framework, shape.shared())),
        _ => {
            let coordinates: Vec<Vec<f64>> =
                shape.coordinates_in_space().map(|own| place(own).as_slice().into()).collect();
            Embedding::measure_in_space(framework, &coordinates).map_err(|why| Error::Argument(why.to_string()))
        }
    }
}

pub(super) fn require_ordinary(framework: &Framework, call: &'static str) -> Result<(), Error> {
    framework
        .is_ordinary()
        .then_some(())
        .ok_or_else(|| Error::WrongSpace { call, space: framework.space().to_string() })
}

/// A scene of the framework that was saved in this `shape`.
pub(super) fn scene_with(framework: &Framework, shape: Option<&Embedding>) -> Result<Scene, Error> {
    let shape = shape.map(|shape| measured_for(framework, shape)).transpose()?;
    let places = shape.as_ref().and_then(Embedding::places).cloned();
    let shape = shape.filter(|_| places.is_none()).map(|shape| shape.shared());
    Ok(Scene { shape, places, ..Scene::new(framework.clone(), None) })
}
