//! Creases, in the terms of the FOLD format: a valley has a positive angle, and turns the fronts of its faces together.

use crate::model::hinges::{Hinge, sorted};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::f64::consts::PI;

/// In radians. This near to flat or to shut, a fold's sign is only the root of a length's round-off.
pub const NO_SIDE: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Assignment {
    #[serde(rename = "M")]
    Mountain,
    #[serde(rename = "V")]
    Valley,
    #[serde(rename = "F")]
    Flat,
    #[serde(rename = "U")]
    Unassigned,
}

impl Assignment {
    pub fn of_angle(angle: f64) -> Self {
        match angle {
            0.0 => Self::Flat,
            ..0.0 => Self::Mountain,
            _ => Self::Valley,
        }
    }

    /// The sign of a mountain's or a valley's angle.
    pub fn sign(self) -> Option<f64> {
        match self {
            Self::Mountain => Some(-1.0),
            Self::Valley => Some(1.0),
            Self::Flat | Self::Unassigned => None,
        }
    }

    pub fn letter(self) -> &'static str {
        ["M", "V", "F", "U"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crease {
    pub ends: [usize; 2],
    pub assignment: Assignment,
    /// In degrees from flat, if a mountain or a valley has been given one.
    pub angle: Option<f64>,
}

impl Crease {
    /// Whether a `fold`, in radians, goes the other way. A flat or a shut one goes neither.
    pub fn is_against(&self, fold: f64) -> bool {
        self.assignment.sign().is_some_and(|sign| (NO_SIDE..PI - NO_SIDE).contains(&(-sign * fold)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub creases: Vec<Crease>,
    /// How far it is folded: 0 is flat, and at 1 each crease has its angle.
    pub part: f64,
}

impl Default for Pattern {
    fn default() -> Self {
        Self { creases: Vec::new(), part: 1.0 }
    }
}

impl Pattern {
    /// Each crease under its ends, the lower first.
    pub fn by_ends(&self) -> HashMap<[usize; 2], Crease> {
        self.creases.iter().map(|&crease| (sorted(crease.ends), crease)).collect()
    }

    /// Those of the `hinges` that are mountains or valleys.
    pub fn folds(&self, hinges: &[Hinge]) -> Vec<(Hinge, Crease)> {
        let creases = self.by_ends();
        let creased = hinges.iter().filter_map(|&hinge| Some((hinge, *creases.get(&sorted([hinge[0], hinge[1]]))?)));
        creased.filter(|(_, crease)| crease.assignment.sign().is_some()).collect()
    }
}
