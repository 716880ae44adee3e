//! The curve to which a metric's first row is pinned.

use super::grid::Topology;
use super::metric::Boundary;
use super::quadrature::MetricField;
use super::{Recipe, RecipeError};
use crate::geometry::Point;
use crate::geometry::align::{Mirror, aligned};
use nalgebra::{Rotation3, Vector2};

/// A ring's curve may miss its start by this part of one edge, which its quadrature can account for.
const CLOSING_GAP: f64 = 0.02;

/// The pins for the first row, whose `places` are on the chart. A disc's first row is its centre, and is free.
pub fn pins(
    boundary: &Boundary,
    recipe: &Recipe,
    field: &MetricField,
    places: &[Vector2<f64>],
    growth: f64,
) -> Result<Vec<Point>, RecipeError> {
    let full = match boundary {
        _ if recipe.topology == Topology::Disc => return Ok(Vec::new()),
        Boundary::Free => return Ok(Vec::new()),
        Boundary::Curve(texts) => {
            recipe.points(texts, &["s", "r"], places.iter().map(|&place| field.coordinates(place).into()))?
        }
        Boundary::NormalCurvature(f) if recipe.topology == Topology::Strip => {
            return integrate(recipe, field, f, places.len() - 1, growth);
        }
        Boundary::NormalCurvature(f) => closed(integrate(recipe, field, f, places.len(), 1.0)?)?,
    };
    let flat: Vec<Point> = places.iter().map(|&place| field.flat_point(place)).collect();
    // A ring built from its curvature has no place of its own, so it takes the flat sheet's.
    let (flat, full) = match boundary {
        Boundary::NormalCurvature(_) => (flat.clone(), aligned(&full, &flat, Mirror::Forbidden)),
        _ => (aligned(&flat, &full, Mirror::Forbidden), full),
    };
    Ok(flat.iter().zip(full).map(|(flat, full)| full * growth + flat * (1.0 - growth)).collect())
}

fn closed(mut curve: Vec<Point>) -> Result<Vec<Point>, RecipeError> {
    let gap = curve.pop().map_or(0.0, |last| (last - curve[0]).norm());
    if gap > CLOSING_GAP * (curve[1] - curve[0]).norm() {
        return Err(RecipeError::Value {
            field: "f",
            cause: format!("the pinned curve does not close: its ends are {gap:.3} apart"),
        });
    }
    Ok(curve)
}

/// The paper's equation for the initial curve, as a turning frame: the metric turns it within the sheet, and f out of it.
fn integrate(
    recipe: &Recipe,
    field: &MetricField,
    f: &str,
    segments: usize,
    growth: f64,
) -> Result<Vec<Point>, RecipeError> {
    /// Midpoint steps to an edge, and the step for differentiating the metric: about the cube root of round-off.
    const SUBSTEPS: usize = 32;
    const DELTA: f64 = 1e-5;
    let f = recipe.field("f", f, &["s", "r"])?;
    let tensor = |across: f64, along: f64| {
        let place = Vector2::new(across, along);
        if growth == 1.0 { field.full(place) } else { field.grown(place) }
    };
    // The frame's axes are outwards across the field, along the curve, and the normal.
    let mut frame = Rotation3::identity();
    let mut point = Point::zeros();
    let mut curve = vec![point];
    let step = 1.0 / (segments * SUBSTEPS) as f64;
    for index in 0..segments * SUBSTEPS {
        let s = (index as f64 + 0.5) * step;
        let g = tensor(s, 0.0)?;
        let nudge = DELTA.min(step / 4.0);
        let by_r = (tensor(s, DELTA)? * 4.0 - tensor(s, 2.0 * DELTA)? - g * 3.0) / (2.0 * DELTA);
        let by_s = (tensor(s + nudge, 0.0)? - tensor(s - nudge, 0.0)?) / (2.0 * nudge);
        let speed = g.m11.sqrt();
        let within = (g.m11 * (by_r.m11 - 2.0 * by_s.m12) + g.m12 * by_s.m11) / (2.0 * g.m11 * g.determinant().sqrt());
        let out_of =
            growth * f.at(field.coordinates(Vector2::new(s, 0.0)).as_slice())? * field.extent.x.powi(2) / speed;
        let half_turn = Rotation3::new(Point::new(out_of, 0.0, within) * (step / 2.0));
        frame *= half_turn;
        point += frame * Point::y() * (speed * step);
        frame *= half_turn;
        curve.extend(((index + 1) % SUBSTEPS == 0).then_some(point));
    }
    Ok(curve)
}
