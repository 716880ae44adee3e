//! What can be wrong with a recipe.

use super::formula::FormulaError;
use crate::model::FrameworkError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RecipeError {
    #[error("{field}: {error} (at character {})", error.span.start + 1)]
    Formula { field: &'static str, error: FormulaError },
    #[error("{field}: {cause}")]
    Value { field: &'static str, cause: String },
    #[error(transparent)]
    Framework(#[from] FrameworkError),
}

impl RecipeError {
    /// The part of the recipe that is at fault.
    pub fn field(&self) -> Option<&'static str> {
        match self {
            Self::Formula { field, .. } | Self::Value { field, .. } => Some(field),
            Self::Framework(_) => None,
        }
    }
}
