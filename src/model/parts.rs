//! A framework's contents while they are read or edited, and the checks that they must pass.

mod structure;

use super::conditions::Conditions;
use super::edge::Edge;
use super::hinges;
use super::material::Material;
use super::material::mechanics::Mechanics;
use super::material::sheet::Sheet;
use super::names::Names;
use super::origami::{Crease, Panels, Pattern};
use crate::geometry::Point;
use crate::geometry::space::{MOST_DIMENSIONS, Place, Space, place};
use std::collections::{BTreeMap, HashSet};
use std::f64::consts::PI;
use std::sync::Arc;

/// Limits that keep memory, and products of four lengths, in range.
pub const MAX_VERTICES: usize = 5_000_000;
pub const MAX_EDGES: usize = 40_000_000;
pub const MAX_MAGNITUDE: f64 = 1e30;

/// A framework's contents, unchecked and free to edit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parts {
    pub vertex_count: usize,
    pub pins: BTreeMap<usize, Point>,
    pub edges: Vec<Edge>,
    pub faces: Vec<[usize; 3]>,
    /// The relative uncertainty of measured lengths; 0 when they are exact.
    pub tolerance: f64,
    pub names: Names,
    pub conditions: Conditions,
    pub pattern: Pattern,
    pub panels: Panels,
    pub space: Space,
    pub material: Material,
    /// For a plate: the metric that it grew from, and its grid.
    pub sheet: Option<Arc<Sheet>>,
    pub mechanics: Mechanics,
    /// For pins that have over three coordinates, the rest of them.
    pub further_pins: BTreeMap<usize, Vec<f64>>,
}

/// Why a framework was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{field}: {cause}")]
pub struct FrameworkError {
    field: String,
    cause: String,
}

pub(super) fn require(
    holds: bool,
    field: impl FnOnce() -> String,
    cause: impl FnOnce() -> String,
) -> Result<(), FrameworkError> {
    if holds { Ok(()) } else { Err(FrameworkError { field: field(), cause: cause() }) }
}

pub fn is_in_range(point: &Point) -> bool {
    point.iter().all(|x| x.abs() <= MAX_MAGNITUDE)
}

impl Parts {
    /// The framework whose edges are the sides of `faces` and the `bars`, as long as they are in `positions`.
    pub fn measured(positions: &[Point], faces: Vec<[usize; 3]>, bars: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let all = faces.iter().flat_map(|&face| hinges::sides(face)).chain(bars);
        let mut pairs: Vec<[usize; 2]> = all.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]).collect();
        pairs.sort_unstable_by_key(|&[a, b]| (b, a));
        pairs.dedup();
        let edges = pairs.into_iter().map(|ends| Edge::measured(ends, positions)).collect();
        Self { vertex_count: positions.len(), edges, faces, ..Self::default() }
    }

    /// Gives each vertex its new number, of which several may share one. Whatever needs a vertex that has none goes.
    /// The names and the count are left to the caller.
    pub fn renumber(&mut self, numbers: &[Option<usize>]) {
        let pair = |&[a, b]: &[usize; 2]| Some([numbers[a]?, numbers[b]?]).filter(|[a, b]| a != b);
        let face = |&[a, b, c]: &[usize; 3]| Some([pair(&[a, b])?[0], pair(&[b, c])?[0], pair(&[c, a])?[0]]);
        self.pins = self.pins.iter().filter_map(|(&vertex, &place)| Some((numbers[vertex]?, place))).collect();
        let further = std::mem::take(&mut self.further_pins).into_iter();
        self.further_pins = further.filter_map(|(vertex, rest)| Some((numbers[vertex]?, rest))).collect();
        self.edges = self.edges.iter().filter_map(|edge| Some(Edge { ends: pair(&edge.ends)?, ..*edge })).collect();
        self.faces = self.faces.iter().filter_map(face).collect();
        let creases = self.pattern.creases.iter();
        self.pattern.creases =
            creases.filter_map(|crease| Some(Crease { ends: pair(&crease.ends)?, ..*crease })).collect();
        for list in self.panels.braces.iter_mut().chain([&mut self.panels.joins]) {
            *list = list.iter().filter_map(pair).collect();
        }
        self.mechanics.renumber(numbers);
    }

    /// Each list of edges that are marked as something, under its name in a scene.
    pub(super) fn marked_edges(&self) -> [(&'static str, Vec<[usize; 2]>); 4] {
        [
            ("creases", self.pattern.creases.iter().map(|crease| crease.ends).collect()),
            ("stiffnesses", self.mechanics.stiffnesses.keys().copied().collect()),
            ("joins", self.panels.joins.clone()),
            ("panel_braces", self.panels.braces.clone().unwrap_or_default()),
        ]
    }

    /// A mark goes with its edge, further coordinates with their pin, and a plate with its grid and its space.
    pub(super) fn drop_stale_marks(&mut self) {
        self.further_pins.retain(|vertex, _| self.pins.contains_key(vertex));
        if self.sheet.as_ref().is_some_and(|sheet| sheet.chart.len() != self.vertex_count || !self.space.is_ordinary())
        {
            self.forget_sheet();
        }
        if !self.mechanics.rest_angles.is_empty() {
            let hinges: HashSet<_> = hinges::hinges(&self.faces).iter().map(hinges::axis).collect();
            self.mechanics.rest_angles.retain(|ends, _| hinges.contains(ends));
        }
        if self.pattern.creases.is_empty() && self.panels == Panels::default() && self.mechanics.stiffnesses.is_empty()
        {
            return;
        }
        let edges: HashSet<_, foldhash::fast::FixedState> =
            self.edges.iter().map(|edge| hinges::sorted(edge.ends)).collect();
        self.mechanics.stiffnesses.retain(|ends, _| edges.contains(ends));
        self.pattern.creases.retain(|crease| edges.contains(&hinges::sorted(crease.ends)));
        for list in self.panels.braces.iter_mut().chain([&mut self.panels.joins]) {
            list.retain(|&ends| edges.contains(&hinges::sorted(ends)));
        }
    }

    /// Makes it a truss, with no memory of a metric.
    pub fn forget_sheet(&mut self) {
        self.material = Material::Truss;
        self.sheet = None;
    }

    /// A pin with all its coordinates.
    pub fn pin(&self, vertex: usize) -> Option<Place> {
        let rest = self.further_pins.get(&vertex).map_or(&[][..], Vec::as_slice);
        Some(place(&[self.pins.get(&vertex)?.as_slice(), rest].concat()))
    }

    pub fn set_pin(&mut self, vertex: usize, coordinates: &[f64]) {
        self.pins.insert(vertex, Point::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0)));
        match coordinates.get(3..).filter(|rest| rest.iter().any(|&coordinate| coordinate != 0.0)) {
            Some(rest) => self.further_pins.insert(vertex, rest.to_vec()),
            None => self.further_pins.remove(&vertex),
        };
    }

    fn check_space(&self) -> Result<(), FrameworkError> {
        let space @ Space { dimension, curvature } = self.space;
        if space.is_ordinary() && self.further_pins.is_empty() {
            return Ok(());
        }
        require(
            (1..=MOST_DIMENSIONS).contains(&dimension),
            || "dimension".into(),
            || format!("{dimension} is not from 1 to {MOST_DIMENSIONS}"),
        )?;
        let is_usable = curvature == 0.0 || (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&curvature.abs());
        require(
            is_usable,
            || "curvature".into(),
            || format!("{curvature:?} is neither 0 nor from 1e-30 to 1e30 in size"),
        )?;
        for (field, is_used) in [
            ("no_crossing", self.conditions.no_crossing),
            ("max_fold", self.conditions.max_fold.is_some()),
            ("keep_creases", self.conditions.keep_creases),
            ("creases", !self.pattern.creases.is_empty()),
            ("rigid faces", self.panels.are_rigid()),
        ] {
            require(
                !is_used || space.is_ordinary(),
                || field.into(),
                || format!("that applies in ordinary space, and not in {space}"),
            )?;
        }
        let longest = space.shell().map_or(f64::INFINITY, |shell| PI * shell.radius);
        for edge in &self.edges {
            let cause = || {
                format!(
                    "its length {} is over {longest:.6}, which is half way round a sphere of curvature {curvature}",
                    edge.length
                )
            };
            require(
                edge.length - edge.slack <= longest * (1.0 + self.tolerance + f64::EPSILON),
                || format!("edge {}", self.names.edge(edge.ends)),
                cause,
            )?;
        }
        for (vertex, pin) in self.pins.keys().filter_map(|&vertex| Some((vertex, self.pin(vertex)?))) {
            let cause =
                || format!("vertex {} is not in {space}, whose points have {}", self.names.of(vertex), space.rule());
            require(space.holds(&pin) && pin.amax() <= MAX_MAGNITUDE, || "pins".into(), cause)?;
        }
        Ok(())
    }

    fn check_pattern(&self) -> Result<(), FrameworkError> {
        let part = self.pattern.part;
        require((0.0..=1.0).contains(&part), || "fold".into(), || format!("{part} is not from 0 to 1"))?;
        for (index, crease) in self.pattern.creases.iter().enumerate() {
            let Some(angle) = crease.angle else { continue };
            let size = crease.assignment.sign().map_or(-angle.abs(), |sign| sign * angle);
            let cause = || {
                format!(
                    "its angle is {angle}, but a valley's is from 0 to 180, a mountain's from -180 to 0, and any other's 0"
                )
            };
            require((0.0..=180.0).contains(&size), || format!("creases[{index}]"), cause)?;
        }
        Ok(())
    }

    pub(super) fn check(&self) -> Result<(), FrameworkError> {
        let count = self.vertex_count;
        let named = |field: &'static str| move || field.to_owned();
        require(count > 0, named("vertex_count"), || "there are no vertices".into())?;
        require(count <= MAX_VERTICES, named("vertex_count"), || {
            format!("{count} is over the limit of {MAX_VERTICES}")
        })?;
        require(self.edges.len() <= MAX_EDGES, named("edges"), || format!("more than the limit of {MAX_EDGES}"))?;
        let tolerance = self.tolerance;
        require((0.0..1.0).contains(&tolerance), named("tolerance"), || {
            format!("{tolerance} is not from 0 to below 1")
        })?;
        let max_fold = self.conditions.max_fold.unwrap_or_default();
        require((0.0..=180.0).contains(&max_fold), named("max_fold"), || {
            format!("{max_fold} is not from 0 to 180 degrees")
        })?;
        self.check_pattern()?;
        self.mechanics.check(count, !self.faces.is_empty())?;
        let distinct_vertices = |list: &str, index: usize, vertices: &[usize]| {
            vertices.iter().enumerate().try_for_each(|(i, &vertex)| {
                let field = || format!("{list}[{index}]");
                require(vertex < count, field, || {
                    format!("vertex {vertex} does not exist; the last is {}", count - 1)
                })?;
                require(!vertices[..i].contains(&vertex), field, || format!("names vertex {vertex} twice"))
            })
        };
        for (&vertex, position) in &self.pins {
            require(vertex < count, named("pins"), || {
                format!("vertex {vertex} does not exist; the last is {}", count - 1)
            })?;
            require(is_in_range(position), named("pins"), || {
                format!("vertex {vertex} is not within ±{MAX_MAGNITUDE:e}")
            })?;
        }
        for (index, edge) in self.edges.iter().enumerate() {
            distinct_vertices("edges", index, &edge.ends)?;
            for value in [edge.length, edge.slack] {
                require(
                    value == 0.0 || (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&value),
                    || format!("edges[{index}]"),
                    || format!("the length {value:?} is neither 0 nor from 1e-30 to 1e30"),
                )?;
            }
        }
        self.faces.iter().enumerate().try_for_each(|(index, face)| distinct_vertices("faces", index, face))?;
        self.check_space()
    }
}
