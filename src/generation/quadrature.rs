//! Edge lengths from a metric: Gauss-Legendre quadrature along the shortest parabola between two places, which stands
//! in for their geodesic.
//!
//! The metrics are those of Kim and Santangelo (arXiv:2505.07696), "Shape reconstruction in the continuum".

use super::RecipeError;
use super::grid::Topology;
use super::metric::{Form, Metric};
use super::recipe::{Field, Recipe};
use crate::geometry::Point;
use crate::model::parts::MAX_MAGNITUDE;
use nalgebra::{Matrix2, Vector2};
use std::f64::consts::TAU;

pub type Place = Vector2<f64>;
type Tensor = Matrix2<f64>;

/// A metric ready to evaluate. Places are on the chart, from 0 to 1 across and along.
pub struct MetricField<'a> {
    metric: &'a Metric,
    topology: Topology,
    fields: Vec<Field>,
    origin: Place,
    /// The coordinates' ranges.
    pub extent: Place,
    /// The length of the first row and of the first column.
    base: Place,
}

impl<'a> MetricField<'a> {
    pub fn new(metric: &'a Metric, recipe: &Recipe) -> Result<Self, RecipeError> {
        let refuse = |field, cause: &str| Err(RecipeError::Value { field, cause: cause.into() });
        if !(0.0..=1.0).contains(&metric.growth) {
            return refuse("growth", "must be from 0 to 1");
        }
        if !(metric.thickness > 0.0 && metric.thickness < MAX_MAGNITUDE) {
            return refuse("thickness", "must be positive");
        }
        let fields = match &metric.form {
            Form::Geodesic(rho) => vec![recipe.field("ρ", rho, &["s", "r", "x", "y"])?],
            Form::Swelling(factor) => vec![recipe.field("swelling", factor, &["s", "r", "x", "y"])?],
            Form::Image(image) if !image.is_rectangle() => return refuse("image", "its rows must all have one length"),
            Form::Image(image) => ["black", "white"]
                .into_iter()
                .zip(&image.range)
                .map(|(name, text)| recipe.field(name, text, &["s", "r", "x", "y"]))
                .collect::<Result<_, _>>()?,
            Form::Director(texts) => ["θ", "∥", "⊥"]
                .into_iter()
                .zip(texts)
                .map(|(name, text)| recipe.field(name, text, &["s", "r", "x", "y"]))
                .collect::<Result<_, _>>()?,
            Form::General(texts) => {
                let named = ["E", "F", "G"].into_iter().zip(texts);
                named.map(|(name, text)| recipe.field(name, text, &["u", "v", "x", "y"])).collect::<Result<_, _>>()?
            }
        };
        let coordinates = recipe.coordinates()?;
        let [origin, end] = [0.0, 1.0].map(|part| Place::from(coordinates([part; 2])));
        let mut field =
            Self { metric, topology: recipe.topology, fields, origin, extent: end - origin, base: Place::zeros() };
        const SAMPLES: usize = 64;
        for part in (0..SAMPLES).map(|i| (i as f64 + 0.5) / SAMPLES as f64) {
            let across = if recipe.topology == Topology::Disc { 0.0 } else { field.full(Place::new(part, 0.0))?.m11 };
            field.base += Place::new(across, field.full(Place::new(0.0, part))?.m22).map(f64::sqrt) / SAMPLES as f64;
        }
        Ok(field)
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

    pub fn full(&self, place: Place) -> Result<Tensor, RecipeError> {
        let at = self.coordinates(place);
        let flat = if self.topology == Topology::Strip { at } else { Place::new(at.x.cos(), at.x.sin()) * at.y };
        let all = [at.x, at.y, flat.x, flat.y];
        let value = |index: usize| self.fields[index].at(&all);
        let (tensor, sign) = match &self.metric.form {
            Form::Geodesic(_) => (Tensor::new(value(0)?.powi(2), 0.0, 0.0, 1.0), value(0)?),
            Form::Swelling(_) => (self.unswollen(at) * value(0)?.powi(2), value(0)?),
            Form::Image(image) => {
                let radius = self.origin.y.abs().max((self.origin.y + self.extent.y).abs());
                let on_image =
                    if self.topology == Topology::Strip { place } else { (flat / (2.0 * radius)).add_scalar(0.5) };
                let swelling = value(0)? + (value(1)? - value(0)?) * image.at(on_image.into());
                (self.unswollen(at) * swelling.powi(2), swelling)
            }
            Form::Director(_) => {
                // Each column is where a step in one of the user's coordinates goes on the flat sheet.
                let steps = if self.topology == Topology::Strip {
                    Tensor::identity()
                } else {
                    Tensor::new(-flat.y, at.x.cos(), flat.x, at.x.sin())
                };
                let (sine, cosine) = value(0)?.sin_cos();
                let stretch = Tensor::from_diagonal(&Place::new(value(1)?, value(2)?))
                    * Tensor::new(cosine, sine, -sine, cosine)
                    * steps;
                (stretch.transpose() * stretch, value(1)?.min(value(2)?))
            }
            Form::General(_) => (Tensor::new(value(0)?, value(1)?, value(1)?, value(2)?), value(0)?),
        };
        match sign > 0.0 && tensor.determinant() > 0.0 {
            true => Ok(self.on_chart(tensor)),
            false => Err(self.fields[0].fault(&all, "gives no positive lengths")),
        }
    }

    /// Where a place is on the flat sheet that growth starts from.
    pub fn flat_point(&self, place: Place) -> Point {
        let swells = matches!(self.metric.form, Form::Swelling(_) | Form::Image(_) | Form::Director(_));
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
    pub fn grown(&self, place: Place) -> Result<Tensor, RecipeError> {
        let growth = self.metric.growth;
        if growth == 1.0 {
            return self.full(place);
        }
        /// The step of a central difference on the chart.
        const STEP: f64 = 1e-6;
        let [across, along] = [Place::x(), Place::y()].map(|axis| {
            let span = self.flat_point(place + axis * STEP) - self.flat_point(place - axis * STEP);
            span.norm_squared() / (4.0 * STEP * STEP)
        });
        Ok(self.full(place)? * growth + Tensor::new(across, 0.0, 0.0, along) * (1.0 - growth))
    }

    /// The speed of a path. A disc's paths are in Cartesian coordinates, since polar ones fail at its centre.
    fn speed(&self, at: Place, velocity: Place) -> Result<f64, RecipeError> {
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
    pub fn length(&self, ends: [Place; 2], cell: Place) -> Result<f64, RecipeError> {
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
        let bowed = |bow: f64| -> Result<f64, RecipeError> {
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
            let left = bowed(-PROBE).ok()?;
            let right = bowed(PROBE).ok()?;
            bowed((PROBE * (left - right) / (2.0 * (left + right - 2.0 * straight))).clamp(-2.0, 2.0)).ok()
        };
        Ok(shorter().map_or(straight, |shorter| shorter.min(straight)))
    }
}
