//! The checks that stiffnesses, rollers and loads must pass.

use super::{FrameworkError, MAX_MAGNITUDE, is_in_range, require};
use crate::geometry::Point;
use crate::model::material::mechanics::Mechanics;

fn require_positive(field: impl FnOnce() -> String, value: f64) -> Result<(), FrameworkError> {
    let is_usable = (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&value);
    require(is_usable, field, || format!("it must be positive, from 1e-30 to 1e30, and is {value}"))
}

impl Mechanics {
    fn check_stock(&self, has_faces: bool) -> Result<(), FrameworkError> {
        let stock = self.stock;
        let values = [
            ("stiffness", stock.stiffness),
            ("hinge_stiffness", stock.hinge_stiffness.filter(|&value| value != 0.0)),
            ("modulus", stock.modulus),
            ("density", stock.density),
            ("diameter", stock.diameter),
            ("thickness", stock.thickness),
        ];
        for (name, value) in values {
            value.map_or(Ok(()), |value| require_positive(|| format!("material.{name}"), value))?;
        }
        let has_modulus = stock.youngs_modulus().is_some();
        let has_section = stock.diameter.is_some() || stock.thickness.is_some();
        let rules = [
            (has_section || !has_modulus, "it needs a diameter for its bars, or a thickness for its faces"),
            (has_modulus || !has_section, "a diameter or a thickness needs a substance or a modulus"),
            (self.millimetres.is_some() || !has_modulus, "a substance or a modulus needs the scene to have a unit"),
            (has_faces || stock.diameter.is_some() || !has_section, "with no faces it needs a diameter"),
        ];
        rules.into_iter().try_for_each(|(holds, cause)| require(holds, || "material".into(), || cause.into()))?;
        let has_weight = has_section && stock.mass_density().is_some();
        let cause = || "own weight needs a material with a density and a diameter or a thickness".into();
        require(has_weight || self.gravity.is_none(), || "gravity".into(), cause)
    }

    pub(super) fn check(&self, vertex_count: usize, has_faces: bool) -> Result<(), FrameworkError> {
        self.check_stock(has_faces)?;
        let exists = |field: &str, vertex: usize| {
            let cause = || format!("vertex {vertex} does not exist; the last is {}", vertex_count - 1);
            require(vertex < vertex_count, || field.into(), cause)
        };
        for (&[a, b], &stiffness) in &self.stiffnesses {
            require_positive(|| format!("stiffnesses: edge {a}–{b}"), stiffness)?;
        }
        for (&[_, last], angle) in &self.rest_angles {
            exists("rest_angles", last)?;
            require(angle.abs() <= 180.0, || "rest_angles".into(), || format!("{angle} is not from -180 to 180"))?;
        }
        for (&vertex, held) in &self.rollers {
            exists("rollers", vertex)?;
            let is_direction = |direction: &Point| is_in_range(direction) && direction.norm() > 0.0;
            let cause = || format!("vertex {vertex} needs one or more directions to be held in, and none of zero");
            require(!held.is_empty() && held.iter().all(is_direction), || "rollers".into(), cause)?;
        }
        for (&vertex, force) in &self.loads {
            exists("loads", vertex)?;
            require(is_in_range(force), || "loads".into(), || format!("the force on {vertex} is not within ±1e30"))?;
        }
        require(self.gravity.iter().all(is_in_range), || "gravity".into(), || "it is not within ±1e30".into())?;
        self.loading.map_or(Ok(()), |loading| require_positive(|| "loading".into(), loading.goal()))
    }
}
