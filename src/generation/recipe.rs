//! A generated scene: a surface or a metric, with a grid on it.

use super::RecipeError;
use super::formula::Formula;
use super::grid::{self, Grid, Layout, Topology};
use super::metric::Metric;
use crate::geometry::Point;
use crate::model::parts::{MAX_MAGNITUDE, MAX_VERTICES};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    pub source: Source,
    pub topology: Topology,
    pub layout: Layout,
    pub around: usize,
    /// The pinned row is one of them.
    pub rows: usize,
    /// The range of the coordinate that runs across a row (u or s), as formulas.
    pub across: [String; 2],
    /// The range of the coordinate that runs from the pinned row outwards (v or r).
    pub along: [String; 2],
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<Parameter>,
    /// Whether each row of a ring is braced across into a stiff plate, as in a Kresling tower.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub plates: bool,
    /// What every length is multiplied by, to bring the scene to its real size.
    #[serde(default = "unscaled", skip_serializing_if = "is_unscaled")]
    pub scale: f64,
}

fn unscaled() -> f64 {
    1.0
}

fn is_unscaled(scale: &f64) -> bool {
    *scale == 1.0
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    /// x, y and z of (u, v).
    Surface([String; 3]),
    Metric(Metric),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    pub name: String,
    pub value: f64,
    pub range: [f64; 2],
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub whole: bool,
}

/// A parsed formula with the parameters' values bound.
pub struct Field {
    name: &'static str,
    coordinates: &'static [&'static str],
    formula: Formula,
    values: smallvec::SmallVec<[f64; 16]>,
}

impl Field {
    /// The value, or an error that names the place where it is not finite.
    pub fn at(&self, place: &[f64]) -> Result<f64, RecipeError> {
        let mut values = self.values.clone();
        values[..place.len()].copy_from_slice(place);
        let value = self.formula.at(&values);
        if value.abs() <= MAX_MAGNITUDE { Ok(value) } else { Err(self.fault(place, "is not finite")) }
    }

    pub fn fault(&self, place: &[f64], what: &str) -> RecipeError {
        let cause = match (self.coordinates, place) {
            ([a, b, ..], [first, second, ..]) => format!("{what} at ({a}, {b}) = ({first:.4}, {second:.4})"),
            _ => what.to_owned(),
        };
        RecipeError::Value { field: self.name, cause }
    }
}

impl Recipe {
    /// The layout that is really made: braced, where I4's halving would run out of vertices.
    pub fn effective_layout(&self) -> Layout {
        let runs_out = grid::halving_start(self.topology, self.around, self.rows.max(1)).is_none();
        match self.layout {
            // A metric gives lengths within the sheet, and no braces through space.
            _ if self.topology == Topology::Disc => Layout::Regular,
            Layout::I4 | Layout::Braced if self.metric().is_some() => Layout::Regular,
            Layout::I4 if runs_out => Layout::Braced,
            layout => layout,
        }
    }

    /// Whether each row has half the vertices of the one before.
    pub fn is_halved(&self) -> bool {
        self.effective_layout() == Layout::I4
    }

    pub fn metric(&self) -> Option<&Metric> {
        match &self.source {
            Source::Surface(_) => None,
            Source::Metric(metric) => Some(metric),
        }
    }

    pub fn grid(&self) -> Result<Grid, RecipeError> {
        let refuse = |field, cause: String| Err(RecipeError::Value { field, cause });
        let around = self.around;
        let rows = self.rows;
        let width = if self.topology == Topology::Disc { rows.saturating_mul(3) } else { around };
        match () {
            () if !(self.scale > 0.0 && self.scale <= MAX_MAGNITUDE) => refuse("scale", "must be positive".into()),
            () if around < 4 => refuse("around", format!("{around} is too few; a row needs at least 4 vertices")),
            () if rows < 2 => refuse("rows", format!("{rows} is too few; a grid needs the pinned row and one more")),
            () if width.max(around).saturating_mul(rows) > MAX_VERTICES => {
                refuse("rows", format!("{width} × {rows} is over the limit of {MAX_VERTICES} vertices"))
            }
            () => Ok(Grid::new(self.topology, self.effective_layout(), around, rows)),
        }
    }

    pub fn field(
        &self,
        name: &'static str,
        text: &str,
        coordinates: &'static [&'static str],
    ) -> Result<Field, RecipeError> {
        let names: Vec<&str> =
            coordinates.iter().copied().chain(self.parameters.iter().map(|p| p.name.as_str())).collect();
        let formula = Formula::parse(text, &names).map_err(|error| RecipeError::Formula { field: name, error })?;
        let values = coordinates.iter().map(|_| 0.0).chain(self.parameters.iter().map(|p| p.value)).collect();
        Ok(Field { name, coordinates, formula, values })
    }

    /// Turns a place on the chart into the two coordinates: across, then along.
    pub fn coordinates(&self) -> Result<impl Fn([f64; 2]) -> [f64; 2] + use<>, RecipeError> {
        let range = |names: [&'static str; 2], texts: &[String; 2]| {
            let end = |i: usize| self.field(names[i], &texts[i], &[])?.at(&[]);
            let from = end(0)?;
            let to = end(1)?;
            let empty = RecipeError::Value { field: names[1], cause: format!("the range starts and ends at {from}") };
            if from == to { Err(empty) } else { Ok(move |part: f64| from + (to - from) * part) }
        };
        let across = range(["across from", "across to"], &self.across)?;
        let along = range(["along from", "along to"], &self.along)?;
        Ok(move |[a, b]: [f64; 2]| [across(a), along(b)])
    }

    /// The points of three formulas x, y, z.
    pub fn points(
        &self,
        texts: &[String; 3],
        names: &'static [&'static str],
        places: impl Iterator<Item = [f64; 2]>,
    ) -> Result<Vec<Point>, RecipeError> {
        let [x, y, z] = [0, 1, 2].map(|axis| self.field(["x", "y", "z"][axis], &texts[axis], names));
        let x = x?;
        let y = y?;
        let z = z?;
        places.map(|place| Ok(Point::new(x.at(&place)?, y.at(&place)?, z.at(&place)?))).collect()
    }
}
