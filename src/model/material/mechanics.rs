//! What a framework needs beside its lengths to be a structure: stiffnesses, rollers and loads.

use super::stock::Stock;
use crate::geometry::Point;
use crate::model::hinges::sorted;
use crate::model::parts::{FrameworkError, MAX_MAGNITUDE, is_in_range, require};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How far a structure is loaded, unless it is told otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Loading {
    /// The loads are multiplied by a factor, which goes from 0 to this, through any snap.
    Until(f64),
    /// The loaded vertices are moved this far along their forces and back, as by a testing machine.
    Press(f64),
}

/// An edge is given by its ends, the lower first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mechanics {
    pub stock: Stock,
    /// How many millimetres a length of 1 is. It is kept only where the stock has a modulus.
    pub millimetres: Option<f64>,
    /// EA of the edges that differ from the stock.
    pub stiffnesses: BTreeMap<[usize; 2], f64>,
    /// In degrees from flat. A hinge that has none has no spring.
    pub rest_angles: BTreeMap<[usize; 2], f64>,
    /// The directions in which each roller cannot move.
    pub rollers: BTreeMap<usize, Vec<Point>>,
    pub loads: BTreeMap<usize, Point>,
    /// In m/s², if the structure's own weight is a load.
    pub gravity: Option<Point>,
    pub loading: Option<Loading>,
}

impl Loading {
    /// The factor or the distance.
    #[doc(hidden)]
    pub fn goal(self) -> f64 {
        let (Self::Until(goal) | Self::Press(goal)) = self;
        goal
    }
}

fn require_positive(field: impl FnOnce() -> String, value: f64) -> Result<(), FrameworkError> {
    let is_usable = (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&value);
    require(is_usable, field, || format!("it must be positive, from 1e-30 to 1e30, and is {value}"))
}

impl Mechanics {
    /// Whatever needs a vertex that has no number goes. Loads on vertices that become one add up.
    pub fn renumber(&mut self, numbers: &[Option<usize>]) {
        for by_edge in [&mut self.stiffnesses, &mut self.rest_angles] {
            let renumbered = |([a, b], value): ([usize; 2], f64)| Some((sorted([numbers[a]?, numbers[b]?]), value));
            *by_edge = std::mem::take(by_edge).into_iter().filter_map(renumbered).collect();
            by_edge.retain(|[a, b], _| a != b);
        }
        let rollers = std::mem::take(&mut self.rollers).into_iter();
        self.rollers = rollers.filter_map(|(vertex, held)| Some((numbers[vertex]?, held))).collect();
        for (vertex, force) in std::mem::take(&mut self.loads) {
            if let Some(number) = numbers[vertex] {
                *self.loads.entry(number).or_default() += force;
            }
        }
    }

    /// What does not depend on how the vertices are numbered.
    #[must_use]
    pub fn of_the_whole(&self) -> Self {
        Self { stock: self.stock, millimetres: self.millimetres, gravity: self.gravity, ..Self::default() }
    }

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

    pub(in crate::model) fn check(&self, vertex_count: usize, has_faces: bool) -> Result<(), FrameworkError> {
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
