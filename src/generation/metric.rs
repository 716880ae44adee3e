//! A sheet given by its metric, as a scene describes it.

use crate::model::material::sheet::Start;
use serde::{Deserialize, Serialize};

/// A mesh is only an approximation of a metric, so its lengths count as kept within this strain.
pub const STRAIN_TOLERANCE: f64 = 0.005;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Metric {
    pub form: Form,
    pub boundary: Boundary,
    pub start: Start,
    /// In the units of the lengths. It weighs bending against stretching.
    pub thickness: f64,
    /// From 0, a flat sheet, to 1, the metric in full.
    #[serde(default = "fully_grown")]
    pub growth: f64,
    /// The curvature that the sheet would take in every direction if it could, as a bilayer has: a formula in the parameters.
    /// If it is positive, the front is hollow.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub curvature: Option<String>,
}

fn fully_grown() -> f64 {
    1.0
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    /// ρ(r, s), for dℓ² = dr² + ρ² ds².
    Geodesic(String),
    /// E, F and G of (u, v).
    General([String; 3]),
    /// The factor by which lengths grow at (x, y) on a flat sheet.
    Swelling(String),
    /// The same, from the brightness of an image that covers the sheet.
    Image(Greyscale),
    /// A liquid crystal elastomer: the director's angle from the x axis, and the factors by which lengths grow along it and across it.
    Director([String; 3]),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Greyscale {
    /// Rows from the top, from 0 for black to 1 for white.
    pub grey: Vec<Vec<f64>>,
    /// The swelling at black and at white, as formulas.
    pub range: [String; 2],
}

impl Greyscale {
    pub fn is_rectangle(&self) -> bool {
        self.grey.first().is_some_and(|first| !first.is_empty() && self.grey.iter().all(|row| row.len() == first.len()))
    }

    /// Between the middles of its cells, at a place from (0, 0) at the bottom left to (1, 1).
    pub fn at(&self, [x, y]: [f64; 2]) -> f64 {
        let between = |part: f64, count: usize, value: &dyn Fn(usize) -> f64| {
            let place = (part * count as f64 - 0.5).clamp(0.0, (count - 1) as f64);
            value(place as usize) * (1.0 - place.fract()) + value((place as usize + 1).min(count - 1)) * place.fract()
        };
        between(1.0 - y, self.grey.len(), &|row| between(x, self.grey[row].len(), &|column| self.grey[row][column]))
    }
}

/// What the first row is pinned to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Boundary {
    Free,
    /// x, y and z of s.
    Curve([String; 3]),
    /// The paper's f(s): the curve follows from it and the metric.
    NormalCurvature(String),
}
