//! What can be done in which space. A front end asks here, and never asks which space is in use.

use super::edit::refusal::Refusal;
use crate::geometry::space::Space;
use crate::model::Framework;

/// What not every space has. Everything else works in any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Faces as a surface: mesh files, welding, creases, conditions, colourings, and edits of faces.
    Surfaces,
    /// Formulas, metrics, layouts and sizes.
    Grids,
    /// The paper's march in detail: sides, flips without repair, trees of branches, other methods and error amplification.
    MarchDetails,
    /// Varied, least bent and stable shapes, and the paths between them.
    Picks,
    Advice,
    Making,
    /// The plane and the line have these too. The others need ordinary space.
    Loads,
}

impl Feature {
    pub fn is_in(self, space: Space) -> bool {
        if self == Self::Loads { space.curvature == 0.0 && space.dimension <= 3 } else { space.is_ordinary() }
    }

    /// Refuses by the name of `what` was asked for, unless the space has this feature.
    pub fn require(self, space: Space, what: &'static str) -> Result<(), Refusal> {
        if self.is_in(space) { Ok(()) } else { Err(Refusal::WrongSpace { what, space }) }
    }
}

#[doc(hidden)]
impl Framework {
    pub fn offers(&self, feature: Feature) -> bool {
        feature.is_in(self.space())
    }
}
