//! A number of embeddings, with what it rests on.

use super::bounds::Bound;
use crate::model::Conditions;
use crate::solve::Completeness;
use crate::solve::remark::Contradiction;
use num_bigint::BigUint;

/// What a count rests on. `wording` makes the sentences.
#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    Contradiction(Contradiction),
    PointOrBar,
    /// It has too few vertices to have a mirror image, and all are joined.
    Simplex,
    EveryBranchEnds,
    TreeFinished,
    TreeUnfinished,
    /// Some references lay in too few dimensions, or the coordinates ran out of digits.
    SpecialPosition,
    /// The search found nothing, and the one shape counted is the one that was given.
    OnlyTheKnownShape,
    /// More shapes have been seen than the search found.
    KnownShapes,
    TurnsAboutPins,
    Moves,
    /// It has a motion that changes no length by more than the digits given leave open.
    MovesWithinDigits,
    /// The shape that was given was not seen to move, but another was.
    AnotherShapeMoves,
    LoopsFinished,
    LoopsUnfinished,
    /// A search finished, and then a shape turned up that it had missed.
    SearchRefuted,
    RandomStarts,
    /// No more were asked for.
    Limit,
    /// Monodromy found as many complex roots as a theorem allows, or else stopped finding new ones.
    Monodromy {
        meets_bound: bool,
    },
    /// Every real root is proved, and so is that there is no other.
    Proved,
    /// These are the real roots that were proved, and there may be others.
    ProvedRoots,
}

/// A number of embeddings. It displays as a decimal number or as `infinite`.
#[derive(Clone, Debug, PartialEq)]
pub struct Count {
    /// `None` when the framework moves.
    pub(crate) found: Option<BigUint>,
    pub(crate) completeness: Completeness,
    pub(crate) evidence: Evidence,
    pub(crate) log10_estimate: Option<f64>,
    /// What a shape had to meet to be counted.
    pub(crate) conditions: Conditions,
    /// Other shapes all but keep the lengths.
    pub(crate) near_miss: bool,
    pub(crate) range: Option<[u64; 2]>,
}

/// Lengths given as ranges have no count.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "some lengths are ranges, and the shapes that fit a range form a continuum, so they cannot be counted; solving finds one that fits"
)]
#[non_exhaustive]
pub struct Uncountable;

#[deny(missing_docs)]
impl Count {
    pub(crate) fn finite(found: impl Into<BigUint>, completeness: Completeness, evidence: Evidence) -> Self {
        Self { found: Some(found.into()), ..Self::infinite(completeness, evidence) }
    }

    pub(crate) fn infinite(completeness: Completeness, evidence: Evidence) -> Self {
        Self {
            found: None,
            completeness,
            evidence,
            log10_estimate: None,
            near_miss: false,
            range: None,
            conditions: Conditions::NONE,
        }
    }

    /// What a search that stops at this `limit` would have said.
    pub(crate) fn limited_to(self, limit: Option<u64>) -> Self {
        match limit.filter(|&limit| self.to_u64().is_some_and(|found| found > limit)) {
            Some(limit) => {
                Self { conditions: self.conditions, ..Self::finite(limit, Completeness::LowerBound, Evidence::Limit) }
            }
            None => self,
        }
    }

    /// This count, given that so many different embeddings are `known`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_known(&self, known: u64) -> Self {
        match self.to_u64().is_some_and(|found| found < known) {
            true => Self {
                log10_estimate: self.log10_estimate,
                conditions: self.conditions,
                ..Self::finite(known, Completeness::LowerBound, Evidence::KnownShapes)
            },
            false => self.clone(),
        }
    }

    /// How far the number can be trusted.
    pub fn completeness(&self) -> Completeness {
        self.completeness
    }

    /// Whether the number is [proved](crate::certify).
    pub fn is_certified(&self) -> bool {
        self.evidence == Evidence::Proved
    }

    /// Whether the framework was seen to move, so that its embeddings cannot be listed.
    pub fn is_infinite(&self) -> bool {
        self.found.is_none()
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(self.found.as_ref()?).ok()
    }

    /// The fewest and the most embeddings that the true lengths may have, where the digits of measured ones cannot settle it. That is
    /// so where two embeddings are about to meet, and it is looked for on up to 40 vertices.
    pub fn range(&self) -> Option<[u64; 2]> {
        self.range
    }

    /// Beside some lower bounds, log₁₀ of an estimate from random probes. It is not a count, and can be far off.
    pub fn log10_estimate(&self) -> Option<f64> {
        self.log10_estimate
    }
}

impl Bound {
    /// Whether a count keeps to it. Bounds assume general position, and special lengths can exceed them.
    pub fn holds_for(self, count: &Count) -> bool {
        count.found.as_ref().is_some_and(|found| *found <= self.value())
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.found {
            Some(found) => found.fmt(out),
            None => out.write_str("infinite"),
        }
    }
}
