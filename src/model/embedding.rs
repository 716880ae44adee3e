//! Positions, and how well they keep a framework's lengths.
#![deny(missing_docs)]

#[allow(missing_docs)]
pub mod congruence;

use super::edge::Edge;
use super::framework::Framework;
use super::parts::{FrameworkError, MAX_MAGNITUDE, is_in_range, require};
use crate::geometry::Point;
use crate::geometry::align::{Mirror, aligned};
use crate::geometry::space::isometry::Isometry;
use crate::geometry::space::{MOST_COORDINATES, Place, place};
use std::sync::Arc;

/// A position for every vertex, with its residual. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding {
    positions: Arc<[Point]>,
    /// In another space, where the positions are only its picture.
    places: Option<(Arc<[Place]>, usize)>,
    max_length_error: f64,
}

impl Embedding {
    /// A shape of your own, with its residual against the framework's lengths. It need not keep them.
    ///
    /// # Errors
    /// There is not one position for each vertex, or one is not finite.
    pub fn measure(framework: &Framework, coordinates: &[[f64; 3]]) -> Result<Self, FrameworkError> {
        let given = coordinates.len();
        let wanted = framework.vertex_count();
        require(given == wanted, || "coordinates".into(), || format!("{given} entries for {wanted} vertices"))?;
        if !framework.is_ordinary() {
            return Self::measure_in_space(framework, coordinates);
        }
        let positions: Vec<Point> = coordinates.iter().map(|&position| position.into()).collect();
        for (index, position) in positions.iter().enumerate() {
            let field = || format!("coordinates[{index}]");
            require(is_in_range(position), field, || format!("it is not within ±{MAX_MAGNITUDE:e}"))?;
        }
        Ok(Self::new(framework, positions))
    }

    /// [`measure`](Self::measure), with as many coordinates as the framework's [space](Framework::in_space) has.
    ///
    /// # Errors
    /// There is not one position for each vertex, or one is no point of the space.
    pub fn measure_in_space(framework: &Framework, coordinates: &[impl AsRef<[f64]>]) -> Result<Self, FrameworkError> {
        let space = framework.space();
        let given = coordinates.len();
        let wanted = framework.vertex_count();
        require(given == wanted, || "coordinates".into(), || format!("{given} entries for {wanted} vertices"))?;
        for (index, row) in coordinates.iter().map(AsRef::as_ref).enumerate() {
            let is_point = (space.width()..=MOST_COORDINATES).contains(&row.len())
                && space.holds(&place(row))
                && place(row).amax() <= MAX_MAGNITUDE;
            require(
                is_point,
                || format!("coordinates[{index}]"),
                || format!("it is not in {space}, whose points have {}", space.rule()),
            )?;
        }
        Ok(Self::in_space(framework, coordinates.iter().map(|row| place(row.as_ref())).collect::<Vec<_>>()))
    }

    /// Every vertex with all the coordinates of its [space](Framework::in_space).
    pub fn coordinates_in_space(&self) -> impl ExactSizeIterator<Item = &[f64]> + '_ {
        (0..self.positions.len()).map(|vertex| self.coordinates_of(vertex))
    }

    /// A vertex's x, y and z; `None` past the last vertex. In a [space](Framework::in_space) with fewer coordinates the
    /// rest are 0, and in one with more these are where it is drawn.
    pub fn position(&self, vertex: usize) -> Option<[f64; 3]> {
        self.positions.get(vertex).map(|&point| point.into())
    }

    /// Every vertex's x, y and z.
    pub fn coordinates(&self) -> impl ExactSizeIterator<Item = [f64; 3]> + '_ {
        self.positions.iter().map(|&point| point.into())
    }

    /// The largest relative error of any edge's length.
    pub fn max_length_error(&self) -> f64 {
        self.max_length_error
    }
}

#[doc(hidden)]
impl Embedding {
    pub fn new(framework: &Framework, positions: impl Into<Arc<[Point]>>) -> Self {
        let positions = positions.into();
        Self { max_length_error: framework.max_length_error(&positions), positions, places: None }
    }

    pub fn in_space(framework: &Framework, places: impl Into<Arc<[Place]>>) -> Self {
        let space = framework.space();
        let places = places.into();
        let positions: Arc<[Point]> = places.iter().map(|place| space.picture(place)).collect();
        if space.is_ordinary() {
            return Self::new(framework, positions);
        }
        Self { max_length_error: framework.max_error_among(&places), positions, places: Some((places, space.width())) }
    }

    /// `None` in ordinary space.
    pub fn places(&self) -> Option<&Arc<[Place]>> {
        self.places.as_ref().map(|places| &places.0)
    }

    /// The distance between two vertices, along the framework's space.
    pub fn distance(&self, framework: &Framework, [a, b]: [usize; 2]) -> f64 {
        match self.places() {
            Some(places) => framework.space().distance(&places[a], &places[b]),
            None => (self.positions[a] - self.positions[b]).norm(),
        }
    }

    /// The shape moved as a rigid body to lie as near `reference` as it can, with no regard to pins.
    #[must_use]
    pub fn aligned_with(&self, framework: &Framework, reference: &Self, mirror: Mirror) -> Self {
        match self.places().zip(reference.places()) {
            Some((own, other)) => {
                Self::in_space(framework, Isometry::fitting(framework.space(), own, other, mirror).carry(own))
            }
            None => Self::new(framework, aligned(&self.positions, &reference.positions, mirror)),
        }
    }

    /// The same coordinates as a shape of another framework with as many vertices, if they are points of its space.
    pub fn carried_to(&self, framework: &Framework) -> Result<Self, FrameworkError> {
        if framework.is_ordinary() && self.places.is_none() {
            return Ok(Self::new(framework, self.shared()));
        }
        let places = self.to_places();
        Self::measure_in_space(framework, &places.iter().map(Place::as_slice).collect::<Vec<_>>())
    }

    /// As many as the space has.
    pub fn coordinates_of(&self, vertex: usize) -> &[f64] {
        match &self.places {
            Some((places, width)) => &places[vertex].as_slice()[..*width],
            None => self.positions[vertex].as_slice(),
        }
    }

    /// The shape of a `smaller` framework that has only the `kept` vertices.
    #[must_use]
    pub fn of_vertices(&self, smaller: &Framework, kept: &[usize]) -> Self {
        Self::in_space(smaller, kept.iter().map(|&vertex| place(self.coordinates_of(vertex))).collect::<Vec<_>>())
    }

    /// Every vertex as a place, in ordinary space too.
    pub fn to_places(&self) -> Vec<Place> {
        self.coordinates_in_space().map(place).collect()
    }

    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    pub fn shared(&self) -> Arc<[Point]> {
        self.positions.clone()
    }
}

#[doc(hidden)]
impl Framework {
    /// Whether a shape keeps every pin and every length, in any space.
    pub fn is_kept_by(&self, shape: &Embedding) -> bool {
        match shape.places() {
            Some(places) => !self.is_ordinary() && self.admits_places(places),
            None => self.is_ordinary() && self.admits(shape.positions()),
        }
    }

    /// Whether a shape is of this space, has these vertices, and stands on these pins.
    pub fn has_pins_as_in(&self, shape: &Embedding) -> bool {
        let is_of_this_space =
            shape.positions.len() == self.vertex_count() && shape.coordinates_of(0).len() == self.space().width();
        match shape.places() {
            Some(places) => is_of_this_space && !self.is_ordinary() && self.keeps_pinned_places(places),
            None => is_of_this_space && self.is_ordinary() && self.keeps_pins(shape.positions()),
        }
    }

    /// An edge's relative error in a shape of any space, positive when it is stretched.
    pub fn strain_in(&self, edge: &Edge, shape: &Embedding) -> f64 {
        edge.excess(shape.distance(self, edge.ends)) / self.scale_of(edge)
    }

    /// A shape of the same space and vertices, with its residual against these lengths.
    pub fn remeasured(&self, shape: &Embedding) -> Embedding {
        match shape.places() {
            Some(places) => Embedding::in_space(self, places.clone()),
            None => Embedding::new(self, shape.shared()),
        }
    }
}
