//! A framework in a space other than the ordinary one.

use super::Framework;
use crate::geometry::space::{MOST_COORDINATES, Place, Space};
use crate::model::FIT_ALLOWANCE;
use crate::model::edge::Edge;
use crate::model::parts::{FrameworkError, require};

impl Framework {
    /// The same lengths, to be embedded in a space of this `dimension` and constant `curvature`: flat if that is 0, a sphere
    /// if it is positive, and hyperbolic if it is negative. Lengths are then measured along the space.
    ///
    /// A point of flat space has `dimension` coordinates. One of a sphere has one more, and lies 1/√`curvature` from the
    /// origin. One of hyperbolic space has `dimension` coordinates in the Poincaré ball of radius 1.
    ///
    /// Solving, flipping, counting, listing, analysing, writing and rendering work in any space. Other calls refuse it. A
    /// [plate](crate::Material::Plate) that leaves ordinary space becomes a truss.
    ///
    /// ```
    /// // A triangle lies in the plane in two ways, which are mirror images.
    /// let triangle = isomarch::Framework::new(3, &[], &[(0, 1, 3.0), (1, 2, 4.0), (2, 0, 5.0)], &[])?;
    /// assert_eq!(isomarch::count(&triangle.in_space(2, 0.0)?, &Default::default())?.to_u64(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The dimension is not from 1 to 15, a pin is no point of that space, a length is over half way round the sphere, or the
    /// framework has conditions, creases or rigid faces.
    pub fn in_space(&self, dimension: usize, curvature: f64) -> Result<Self, FrameworkError> {
        self.edited(|parts| parts.space = Space { dimension, curvature })
    }

    /// The dimension of its [space](Self::in_space), which is 3 unless it was set.
    pub fn dimension(&self) -> usize {
        self.space().dimension
    }

    /// The curvature of its [space](Self::in_space), which is 0 unless it was set.
    pub fn curvature(&self) -> f64 {
        self.space().curvature
    }

    /// [`with_pins`](Self::with_pins), with as many coordinates as its [space](Self::in_space) has.
    ///
    /// # Errors
    /// A vertex is out of range, or a position is no point of the space.
    pub fn with_pins_in_space(&self, pins: &[(usize, impl AsRef<[f64]>)]) -> Result<Self, FrameworkError> {
        for (vertex, position) in pins {
            let given = position.as_ref().len();
            let cause = || {
                format!(
                    "vertex {vertex} has {given} coordinates, and points of {} have {}",
                    self.space(),
                    self.space().rule()
                )
            };
            require((self.space().width()..=MOST_COORDINATES).contains(&given), || "pins".into(), cause)?;
        }
        self.edited(|parts| {
            parts.pins.clear();
            pins.iter().for_each(|(vertex, position)| parts.set_pin(*vertex, position.as_ref()));
        })
    }

    /// [`pins`](Self::pins), with as many coordinates as its [space](Self::in_space) has.
    pub fn pins_in_space(&self) -> impl Iterator<Item = (usize, Vec<f64>)> + '_ {
        let pin = |&vertex: &usize| Some((vertex, self.parts.pin(vertex)?.as_slice()[..self.space().width()].to_vec()));
        self.parts.pins.keys().filter_map(pin)
    }
}

#[doc(hidden)]
impl Framework {
    pub fn space(&self) -> Space {
        self.parts.space
    }

    pub fn is_ordinary(&self) -> bool {
        self.space().is_ordinary()
    }

    /// A pin on a sphere is taken by its direction.
    pub fn pinned_places(&self) -> Vec<(usize, Place)> {
        let pin = |&vertex: &usize| Some((vertex, self.space().onto(self.parts.pin(vertex)?)?));
        self.parts.pins.keys().filter_map(pin).collect()
    }

    /// An edge's relative error among these `places`, positive when it is stretched.
    pub fn strain_among(&self, edge: &Edge, places: &[Place]) -> f64 {
        edge.excess(self.space().distance(&places[edge.ends[0]], &places[edge.ends[1]])) / self.scale_of(edge)
    }

    pub fn max_error_among(&self, places: &[Place]) -> f64 {
        self.edges().iter().map(|edge| self.strain_among(edge, places).abs()).fold(0.0, f64::max)
    }

    /// The largest length error that a least-squares fit may have, and yet lie beside an embedding.
    pub fn allowed_fit(&self) -> f64 {
        self.allowed_error() * if self.is_exact() { 1.0 } else { FIT_ALLOWANCE }
    }

    /// Whether `places` keep every pin and every length.
    pub fn admits_places(&self, places: &[Place]) -> bool {
        places.len() == self.vertex_count()
            && self.keeps_pinned_places(places)
            && self.max_error_among(places) <= self.allowed_error()
    }

    pub(crate) fn keeps_pinned_places(&self, places: &[Place]) -> bool {
        let keeps = |(vertex, pin): &(usize, Place)| (places[*vertex] - pin).norm() <= 4.0 * f64::EPSILON * pin.norm();
        self.pinned_places().iter().all(keeps)
    }
}
