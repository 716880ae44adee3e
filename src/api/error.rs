//! What a call on a framework and one of its shapes can fail with.

use crate::document::edit::refusal::FlipObstacle;
use crate::document::{Refusal, Standing, State};
use crate::io::{FileError, Scene};
use crate::model::{Embedding, Framework};

/// Why a shape could not be flipped, analysed, advised on, made or written.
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
    /// The call needs a shape, and none was given or found. The text says whether that is proved.
    #[error("{0}")]
    NoShape(String),
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] FileError),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::WrongSpace { what, space } => Self::WrongSpace { call: what, space: space.to_string() },
            Refusal::AdviceNeedsEmbedding { length_error } => Self::NotAnEmbedding { length_error },
            Refusal::Flip(why) => Self::NoFlip { obstacle: why.obstacle(), message: why.to_string() },
            Refusal::NoShape { .. } | Refusal::NothingDifferent | Refusal::NoForm => Self::NoShape(refusal.to_string()),
            Refusal::NoDesign(_) if refusal.found_no_shape() => Self::NoShape(refusal.to_string()),
            Refusal::TooLarge(_) => Self::TooLarge,
            Refusal::Unsuited(why) => Self::Unsuited(why.to_string()),
            Refusal::Unloadable(why) => Self::Unsuited(why.to_string()),
            Refusal::File(why) => Self::File(why),
            other => Self::Argument(other.to_string()),
        }
    }
}

/// `shape` with its residual against this framework, which need not be the one that it came from.
pub(super) fn measured_for(framework: &Framework, shape: &Embedding) -> Result<Embedding, Error> {
    let found = shape.positions().len();
    let expected = framework.vertex_count();
    if found != expected {
        return Err(Error::WrongShape { found, expected });
    }
    shape.carried_to(framework).map_err(|why| Error::Argument(why.to_string()))
}

/// A scene of the framework that was saved in this `shape`.
pub(super) fn scene_with(framework: &Framework, shape: Option<&Embedding>) -> Result<Scene, Error> {
    let shape = shape.map(|shape| measured_for(framework, shape)).transpose()?;
    Ok(Scene::new(framework.clone(), None).saved_in(shape.as_ref()))
}

/// The framework in this `shape`, which is taken to keep its lengths.
pub(super) fn state_with(framework: &Framework, shape: &Embedding) -> Result<State, Error> {
    Ok(State::showing(Scene::new(framework.clone(), None), measured_for(framework, shape)?, Standing::Embedded))
}
