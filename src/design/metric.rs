//! Edge lengths from a metric, by quadrature along near-geodesics.

use super::boundary::Boundary;
use super::grid::{Grid, Topology};
use super::recipe::{DesignError, Field, Recipe};
use crate::geometry::Point;
use crate::model::{Edge, Framework, Parts};
use nalgebra::{Matrix2, Vector2};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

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
}

/// How the flat state's symmetry is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Start {
    /// So many waves along the free edge; none is a dome.
    Waves(u32),
    Seed(u64),
    /// The paper's force balance, with the pins held.
    ForceBalance,
}

type Place = Vector2<f64>;
type Tensor = Matrix2<f64>;

/// A metric ready to evaluate. Places are on the chart, from 0 to 1 across and along.
pub struct Sheet<'a> {
    metric: &'a Metric,
    topology: Topology,
    fields: Vec<Field>,
    origin: Place,
    /// The coordinates' ranges.
    pub extent: Place,
    /// The length of the first row and of the first column.
    base: Place,
}

impl<'a> Sheet<'a> {
    pub fn new(metric: &'a Metric, recipe: &Recipe) -> Result<Self, DesignError> {
        let refuse = |field, cause: &str| Err(DesignError::Value { field, cause: cause.into() });
        if !(0.0..=1.0).contains(&metric.growth) {
            return refuse("growth", "must be from 0 to 1");
        }
        if !(metric.thickness > 0.0 && metric.thickness < 1e30) {
            return refuse("thickness", "must be positive");
        }
        let fields = match &metric.form {
            Form::Geodesic(rho) => vec![recipe.field("ρ", rho, &["s", "r", "x", "y"])?],
            Form::Swelling(factor) => vec![recipe.field("swelling", factor, &["s", "r", "x", "y"])?],
            Form::General(texts) => {
                let named = ["E", "F", "G"].into_iter().zip(texts);
                named.map(|(name, text)| recipe.field(name, text, &["u", "v", "x", "y"])).collect::<Result<_, _>>()?
            }
        };
        let coordinates = recipe.coordinates()?;
        let [origin, end] = [0.0, 1.0].map(|part| Place::from(coordinates([part; 2])));
        let mut sheet =
            Self { metric, topology: recipe.topology, fields, origin, extent: end - origin, base: Place::zeros() };
        const SAMPLES: usize = 64;
        for part in (0..SAMPLES).map(|i| (i as f64 + 0.5) / SAMPLES as f64) {
            let across = if recipe.topology == Topology::Disc { 0.0 } else { sheet.full(Place::new(part, 0.0))?.m11 };
            sheet.base += Place::new(across, sheet.full(Place::new(0.0, part))?.m22).map(f64::sqrt) / SAMPLES as f64;
        }
        Ok(sheet)
    }

    pub fn coordinates(&self, place: Place) -> Place {
        let across = if self.topology == Topology::Strip { place.x } else { place.x.rem_euclid(1.0) };
        self.origin + self.extent.component_mul(&Place::new(across, place.y))
    }

    /// The tensor of the flat sheet that swells, in the user's coordinates.
    fn unswollen(&self, at: Place) -> Tensor {
        Tensor::new(if self.topology == Topology::Strip { 1.0 } else { at.y * at.y }, 0.0, 0.0, 1.0)
    }

    fn on_chart(&self, tensor: Tensor) -> Tensor {
        tensor.component_mul(&(self.extent * self.extent.transpose()))
    }

    pub fn full(&self, place: Place) -> Result<Tensor, DesignError> {
        let at = self.coordinates(place);
        let flat = if self.topology == Topology::Strip { at } else { Place::new(at.x.cos(), at.x.sin()) * at.y };
        let all = [at.x, at.y, flat.x, flat.y];
        let value = |index: usize| self.fields[index].at(&all);
        let (tensor, sign) = match self.metric.form {
            Form::Geodesic(_) => (Tensor::new(value(0)?.powi(2), 0.0, 0.0, 1.0), value(0)?),
            Form::Swelling(_) => (self.unswollen(at) * value(0)?.powi(2), value(0)?),
            Form::General(_) => (Tensor::new(value(0)?, value(1)?, value(1)?, value(2)?), value(0)?),
        };
        match sign > 0.0 && tensor.determinant() > 0.0 {
            true => Ok(self.on_chart(tensor)),
            false => Err(self.fields[0].fault(&all, "gives no positive lengths")),
        }
    }

    /// Where a place is on the flat sheet that growth starts from.
    pub fn flat_point(&self, place: Place) -> Point {
        let swells = matches!(self.metric.form, Form::Swelling(_));
        let at = self.origin + self.extent.component_mul(&place);
        match self.topology {
            Topology::Strip if swells => at.push(0.0),
            Topology::Strip => self.base.component_mul(&place).push(0.0),
            _ => {
                let radius = if swells { at.y } else { self.base.x / TAU + self.base.y * place.y };
                Point::new((TAU * place.x).cos(), (TAU * place.x).sin(), 0.0) * radius
            }
        }
    }

    /// The metric as far as it has grown.
    pub fn grown(&self, place: Place) -> Result<Tensor, DesignError> {
        let growth = self.metric.growth;
        if growth == 1.0 {
            return self.full(place);
        }
        let [across, along] = [Place::x(), Place::y()].map(|axis| {
            (self.flat_point(place + axis * 1e-6) - self.flat_point(place - axis * 1e-6)).norm_squared() / 4e-12
        });
        Ok(self.full(place)? * growth + Tensor::new(across, 0.0, 0.0, along) * (1.0 - growth))
    }

    /// The speed of a path. A disc's paths are in Cartesian coordinates, since polar ones fail at its centre.
    fn speed(&self, at: Place, velocity: Place) -> Result<f64, DesignError> {
        let (place, velocity) = match self.topology {
            Topology::Disc => {
                let radius = at.norm();
                (
                    Place::new(at.y.atan2(at.x) / TAU, radius),
                    Place::new(at.perp(&velocity) / (TAU * radius * radius), at.dot(&velocity) / radius),
                )
            }
            _ => (at, velocity),
        };
        Ok(velocity.dot(&(self.grown(place)? * velocity)).sqrt())
    }

    /// The length of the shortest parabola between two places. A straight line in the coordinates would be off by
    /// enough to spoil the curvature. `cell` is the size of a grid cell on the chart.
    fn length(&self, ends: [Place; 2], cell: Place) -> Result<f64, DesignError> {
        const GAUSS: [(f64, f64); 4] = [
            (0.069_431_844_202_973_7, 0.173_927_422_568_726_9),
            (0.330_009_478_207_571_9, 0.326_072_577_431_273_1),
            (0.669_990_521_792_428_1, 0.326_072_577_431_273_1),
            (0.930_568_155_797_026_3, 0.173_927_422_568_726_9),
        ];
        let cartesian = |place: Place| Place::new((TAU * place.x).cos(), (TAU * place.x).sin()) * place.y;
        let ([from, to], aspect) =
            if self.topology == Topology::Disc { (ends.map(cartesian), 1.0) } else { (ends, cell.x / cell.y) };
        let mut span = to - from;
        if self.topology == Topology::Ring {
            span.x -= span.x.round();
        }
        let sideways = Place::new(-span.y * aspect, span.x / aspect);
        let bowed = |bow: f64| -> Result<f64, DesignError> {
            let at = |t: f64| {
                self.speed(
                    from + span * t + sideways * (bow * t * (1.0 - t)),
                    span + sideways * (bow * (1.0 - 2.0 * t)),
                )
            };
            GAUSS.iter().map(|&(t, weight)| Ok(at(t)? * weight)).sum()
        };
        let straight = bowed(0.0)?;
        // A bow may leave the formula's domain; the straight path then stands.
        let shorter = || {
            const PROBE: f64 = 0.02;
            let (left, right) = (bowed(-PROBE).ok()?, bowed(PROBE).ok()?);
            bowed((PROBE * (left - right) / (2.0 * (left + right - 2.0 * straight))).clamp(-2.0, 2.0)).ok()
        };
        Ok(shorter().map_or(straight, |shorter| shorter.min(straight)))
    }
}

impl Metric {
    pub fn framework(&self, recipe: &Recipe, grid: Grid) -> Result<Framework, DesignError> {
        let sheet = Sheet::new(self, recipe)?;
        let places: Vec<Place> = grid.chart.iter().map(|&place| place.into()).collect();
        let pins = self.boundary.pins(recipe, &sheet, &places[grid.rows[0].clone()], self.growth)?;
        let mut parts = Parts::measured(&vec![Point::zeros(); places.len()], grid.faces, grid.braces);
        let cell = Place::new(1.0 / recipe.around as f64, 1.0 / recipe.rows as f64);
        let measured = |edge: &Edge| match edge.ends.iter().all(|&end| end < pins.len()) {
            true => Ok(Edge::measured(edge.ends, &pins)),
            false => Ok(Edge { length: sheet.length(edge.ends.map(|end| places[end]), cell)?, ..*edge }),
        };
        parts.edges = parts
            .edges
            .par_iter()
            .map(measured)
            .collect::<Vec<Result<_, DesignError>>>()
            .into_iter()
            .collect::<Result<_, _>>()?;
        parts.pins = pins.into_iter().enumerate().collect();
        parts.tolerance = STRAIN_TOLERANCE;
        Ok(parts.build()?)
    }
}
