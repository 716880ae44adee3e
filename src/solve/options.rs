//! What a caller may choose about solving.
#![deny(missing_docs)]

use crate::named::named_enum;
use serde::{Deserialize, Serialize};

/// How to solve. The default finds the least bent embedding that it can, and fails if it finds none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    method: Method,
    best_fit: bool,
}

impl Options {
    /// The same, by another method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The same, but giving the shape that the method ended on even if it does not keep the lengths.
    #[must_use]
    pub fn with_best_fit(self, best_fit: bool) -> Self {
        Self { best_fit, ..self }
    }

    pub(crate) fn method(self) -> Method {
        self.method
    }

    pub(crate) fn wants_best_fit(self) -> bool {
        self.best_fit
    }
}

named_enum! {
    /// The default, or one of the paper's methods as printed, to compare it with.
    #[non_exhaustive]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    pub enum Method {
        /// The stabilised march with a search for the least bent choices; minimisation where that cannot go
        #[default]
        March = "march",
        /// The paper's trilateration, taking the flatter candidate at each step
        Greedy = "greedy",
        /// The paper's linear matrix method, as printed
        Linear = "linear",
        /// The linear matrix method, averaged over marching directions and starts
        Averaged = "averaged",
        /// Conjugate gradient on Σ (d − L)² from a flat start
        Cg = "cg",
        /// Conjugate gradient on Σ (d² − L²)² from a flat start
        CgSquared = "cg-squared",
        /// Sparse Levenberg-Marquardt on Σ (d − L)² from a flat start
        Lm = "lm",
        /// Sparse Levenberg-Marquardt on Σ (d² − L²)² from a flat start
        LmSquared = "lm-squared",
        /// Cayley-Menger completion of the distance matrix, then the Gram matrix's eigenvectors
        Gram = "gram",
    }
}

impl Method {
    /// Its name in a sentence or a list.
    pub fn name(self) -> &'static str {
        match self {
            Self::March => "Stabilised march",
            Self::Greedy => "Greedy trilateration",
            Self::Linear => "Linear matrix",
            Self::Averaged => "Linear matrix, averaged",
            Self::Cg => "Conjugate gradient",
            Self::CgSquared => "Conjugate gradient, squared",
            Self::Lm => "Levenberg-Marquardt",
            Self::LmSquared => "Levenberg-Marquardt, squared",
            Self::Gram => "Cayley-Menger and Gram",
        }
    }
}
