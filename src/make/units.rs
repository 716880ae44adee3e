//! Units of length: those that FOLD names.

use crate::named::{Named, named_enum};
use serde::{Deserialize, Serialize};

named_enum! {
    /// A unit of length.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    #[non_exhaustive]
    pub enum Unit {
        /// Millimetres
        Mm = "mm",
        /// Centimetres
        Cm = "cm",
        /// Metres
        M = "m",
        /// Inches
        In = "in",
        /// Points, of 1/72 inch
        Pt = "pt",
        /// Micrometres
        Um = "um",
        /// Nanometres
        Nm = "nm",
    }
}

/// With no unit, a mesh of a size in this range is taken to be in millimetres, and any other is drawn at the usual size.
const LIKELY_MILLIMETRES: std::ops::RangeInclusive<f64> = 10.0..=2000.0;
const USUAL_SIZE: f64 = 100.0;

#[doc(hidden)]
impl Unit {
    pub fn named(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|unit| unit.key() == key)
    }

    pub fn millimetres(self) -> f64 {
        [1.0, 10.0, 1000.0, 25.4, 25.4 / 72.0, 1e-3, 1e-6][self as usize]
    }
}

/// How many millimetres of paper a length of 1 takes, in a mesh of this `extent`.
pub fn on_paper(unit: Option<Unit>, extent: f64) -> f64 {
    unit.map_or(if LIKELY_MILLIMETRES.contains(&extent) { 1.0 } else { USUAL_SIZE / extent }, Unit::millimetres)
}
