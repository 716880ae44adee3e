//! Positions, and how well they keep a framework's lengths.
#![deny(missing_docs)]

use super::framework::Framework;
use super::parts::{FrameworkError, MAX_MAGNITUDE, is_in_range, require};
use crate::geometry::Point;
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
        (0..self.positions.len()).map(|vertex| match &self.places {
            Some((places, width)) => &places[vertex].as_slice()[..*width],
            None => self.positions[vertex].as_slice(),
        })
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
        let positions = places.iter().map(|place| space.picture(place)).collect();
        Self {
            max_length_error: framework.max_error_among(&places),
            positions,
            places: (!space.is_ordinary()).then_some((places, space.width())),
        }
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

    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    pub fn shared(&self) -> Arc<[Point]> {
        self.positions.clone()
    }
}
