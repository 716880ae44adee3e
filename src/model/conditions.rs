//! What a real sheet asks of a shape besides its lengths: that it does not pass through itself, or fold too far.

use super::hinges::Hinge;
use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::geometry::intersection::crossings;
use serde::{Deserialize, Serialize};

/// In radians. A cube keeps a limit of 90°, whatever round-off makes of its right angles.
const FOLD_MARGIN: f64 = 1e-7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Conditions {
    /// No side of a face passes through another face.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub no_crossing: bool,
    /// In degrees from flat.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_fold: Option<f64>,
}

/// One place at which a shape breaks a condition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    Crossing { faces: [[usize; 3]; 2] },
    Fold { hinge: Hinge, degrees: f64 },
}

impl Breach {
    pub fn vertices(&self) -> &[usize] {
        match self {
            Self::Crossing { faces } => faces.as_flattened(),
            Self::Fold { hinge, .. } => hinge,
        }
    }
}

impl Conditions {
    pub const NONE: Self = Self { no_crossing: false, max_fold: None };

    #[must_use]
    pub fn without_crossing(self) -> Self {
        Self { no_crossing: true, ..self }
    }

    /// The sharpest fold that is let through, in radians.
    pub fn fold_limit(self) -> Option<f64> {
        self.max_fold.map(|degrees| degrees.to_radians() + FOLD_MARGIN)
    }

    /// Up to `most` breaches. Folds come first, being the quicker to find.
    pub(super) fn breaches(self, faces: &[[usize; 3]], hinges: &[Hinge], shape: &[Point], most: usize) -> Vec<Breach> {
        let mut found = Vec::new();
        if let Some(limit) = self.fold_limit() {
            let folds = hinges.iter().map(|&hinge| (hinge, fold_angle(hinge.map(|vertex| shape[vertex])).abs()));
            let sharp = folds.filter(|fold| fold.1 > limit).take(most);
            found.extend(sharp.map(|(hinge, angle)| Breach::Fold { hinge, degrees: angle.to_degrees() }));
        }
        if self.no_crossing && found.len() < most {
            let pairs = crossings(faces, shape, most - found.len());
            found.extend(pairs.into_iter().map(|pair| Breach::Crossing { faces: pair.map(|face| faces[face]) }));
        }
        found
    }
}
