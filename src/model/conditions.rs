//! What a real sheet asks of a shape besides its lengths: that it does not pass through itself, fold too far, or fold
//! against its creases.

use super::hinges::Hinge;
use super::origami::{Assignment, Crease};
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
    /// No mountain folds as a valley, and no valley as a mountain.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keep_creases: bool,
}

/// One place at which a shape breaks a condition.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breach {
    Crossing { faces: [[usize; 3]; 2] },
    Fold { hinge: Hinge, degrees: f64 },
    Crease { hinge: Hinge, assignment: Assignment },
}

impl Breach {
    pub fn vertices(&self) -> &[usize] {
        match self {
            Self::Crossing { faces } => faces.as_flattened(),
            Self::Fold { hinge, .. } | Self::Crease { hinge, .. } => hinge,
        }
    }
}

impl Conditions {
    pub const NONE: Self = Self { no_crossing: false, max_fold: None, keep_creases: false };

    #[must_use]
    pub fn without_crossing(self) -> Self {
        Self { no_crossing: true, ..self }
    }

    /// The sharpest fold that is let through, in radians.
    pub fn fold_limit(self) -> Option<f64> {
        self.max_fold.map(|degrees| degrees.to_radians() + FOLD_MARGIN)
    }

    /// Up to `most` breaches. Folds come first, being the quicker to find.
    pub(super) fn breaches(
        self,
        faces: &[[usize; 3]],
        (hinges, folds): (&[Hinge], &[(Hinge, Crease)]),
        shape: &[Point],
        most: usize,
    ) -> Vec<Breach> {
        let mut found = Vec::new();
        if let Some(limit) = self.fold_limit() {
            let folds = hinges.iter().map(|&hinge| (hinge, fold_angle(hinge.map(|vertex| shape[vertex])).abs()));
            let sharp = folds.filter(|fold| fold.1 > limit).take(most);
            found.extend(sharp.map(|(hinge, angle)| Breach::Fold { hinge, degrees: angle.to_degrees() }));
        }
        if self.keep_creases {
            let against =
                folds.iter().filter(|(hinge, crease)| crease.is_against(fold_angle(hinge.map(|vertex| shape[vertex]))));
            let room = most - found.len();
            found.extend(
                against.take(room).map(|&(hinge, crease)| Breach::Crease { hinge, assignment: crease.assignment }),
            );
        }
        if self.no_crossing && found.len() < most {
            let pairs = crossings(faces, shape, most - found.len());
            found.extend(pairs.into_iter().map(|pair| Breach::Crossing { faces: pair.map(|face| faces[face]) }));
        }
        found
    }
}
