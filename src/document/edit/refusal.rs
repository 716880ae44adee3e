//! Why an edit was not made.

use crate::generation::RecipeError;
use crate::model::FrameworkError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    Because(String),
    /// A search for a shape came back empty.
    #[error("{0}")]
    NoShape(String),
    #[error(transparent)]
    Flip(#[from] NoFlip),
    #[error(transparent)]
    Recipe(#[from] RecipeError),
    #[error(transparent)]
    Framework(#[from] FrameworkError),
}

/// What stands in the way of a flip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum FlipObstacle {
    /// The vertex is pinned, or is a corner of the triangle that is held in place of pins.
    Held,
    /// The vertex lies in the plane of its references or its neighbours, and has no other side.
    NoOtherSide,
    /// It is proved that no embedding has the vertex flipped.
    Impossible,
    /// The search gave up, which proves nothing.
    NotFound,
    /// The only state found with the vertex flipped is a strained one.
    OnlyStrained,
    /// The other candidate does not fit further edges, and no repair was asked for.
    NeedsRepair,
}

/// Why a flip was not made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct NoFlip {
    pub obstacle: FlipObstacle,
    pub message: String,
}

pub(crate) fn refuse<T>(why: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal::Because(why.into()))
}
