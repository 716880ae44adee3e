//! Spaces of constant curvature, in coordinates in which the points at one distance from another lie on an ordinary sphere.
//!
//! Flat space has Cartesian coordinates. A sphere has those of the flat space around it, which has one more dimension.
//! Hyperbolic space has those of the Poincaré ball of radius 1. So one trilateration serves all three.

pub mod hessian;
pub mod isometry;
pub mod meeting;
mod place;

use super::Point;
use meeting::Ball;
pub use place::{MOST_COORDINATES, Place, place};

pub const MOST_DIMENSIONS: usize = MOST_COORDINATES - 1;
/// Each axis beyond the third is drawn this long, along a diagonal of its own.
const OBLIQUE: f64 = 0.6;
/// In radians. Turning by it keeps any number of those diagonals apart.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    pub dimension: usize,
    /// Positive for a sphere, and negative for hyperbolic space.
    pub curvature: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Geometry {
    Flat,
    Spherical,
    Hyperbolic,
}

impl Default for Space {
    fn default() -> Self {
        Self::ORDINARY
    }
}

impl Space {
    pub const ORDINARY: Self = Self { dimension: 3, curvature: 0.0 };

    pub fn is_ordinary(self) -> bool {
        self == Self::ORDINARY
    }

    /// The space, if a sentence or a file has to say which it is. Ordinary space goes without saying.
    pub fn if_named(self) -> Option<Self> {
        Some(self).filter(|space| !space.is_ordinary())
    }

    pub fn geometry(self) -> Geometry {
        match self.curvature {
            0.0 => Geometry::Flat,
            0.0.. => Geometry::Spherical,
            _ => Geometry::Hyperbolic,
        }
    }

    /// How many coordinates a point has.
    pub fn width(self) -> usize {
        self.dimension + usize::from(self.geometry() == Geometry::Spherical)
    }

    /// The radius of curvature.
    pub fn radius(self) -> f64 {
        self.curvature.abs().sqrt().recip()
    }

    /// The origin, or a sphere's pole.
    pub fn origin(self) -> Place {
        self.shell().map_or(Place::zeros(), |shell| Place::ith(self.dimension, shell.radius))
    }

    /// The sphere itself, among its coordinates.
    pub fn shell(self) -> Option<Ball> {
        (self.geometry() == Geometry::Spherical).then(|| Ball { centre: Place::zeros(), radius: self.radius() })
    }

    /// The point that these coordinates stand for, if any.
    pub fn onto(self, place: Place) -> Option<Place> {
        let place = match self.geometry() {
            Geometry::Flat => Some(place),
            Geometry::Spherical => place.try_normalize(0.0).map(|direction| direction * self.radius()),
            Geometry::Hyperbolic => Some(place).filter(|place| place.norm_squared() < 1.0),
        };
        place.filter(|place| place.iter().all(|coordinate| coordinate.is_finite()))
    }

    /// Whether these are the coordinates of a point. Those on a sphere may have been rounded.
    pub fn holds(self, place: &Place) -> bool {
        /// Over the radius: as much as three digits leave open.
        const ROUNDED: f64 = 2e-3;
        let is_near = |point: Place| (point - place).norm() <= ROUNDED * point.norm();
        place.as_slice()[self.width()..].iter().all(|&unused| unused == 0.0) && self.onto(*place).is_some_and(is_near)
    }

    /// Such as "in the plane" or "on the sphere".
    pub fn within(self) -> String {
        format!("{} {self}", if self.shell().is_some() || self.width() == 1 { "on" } else { "in" })
    }

    /// What [`Self::holds`] asks, in words.
    pub fn rule(self) -> String {
        let coordinates = format!("{} coordinate{}", self.width(), if self.width() == 1 { "" } else { "s" });
        match self.geometry() {
            Geometry::Flat => coordinates,
            Geometry::Spherical => format!("{coordinates} and lie {:.6} from the origin", self.radius()),
            Geometry::Hyperbolic => format!("{coordinates} and lie less than 1 from the origin"),
        }
    }

    /// Along the shortest way. It is infinite to what is no point.
    pub fn distance(self, p: &Place, q: &Place) -> f64 {
        let distance = match self.geometry() {
            Geometry::Flat => (p - q).norm(),
            Geometry::Spherical => {
                let p = p.normalize();
                let q = q.normalize();
                2.0 * self.radius() * (p - q).norm().atan2((p + q).norm())
            }
            Geometry::Hyperbolic => {
                let [room_p, room_q] = [p, q].map(|end| (1.0 - end.norm_squared()).sqrt());
                2.0 * self.radius() * ((p - q).norm() / (room_p * room_q)).asinh()
            }
        };
        if distance.is_nan() { f64::INFINITY } else { distance }
    }

    /// The unit direction at `p` that leads straight away from `q`, or zero if there is no one such.
    pub fn away(self, p: &Place, q: &Place) -> Place {
        let direction = match self.geometry() {
            Geometry::Flat => p - q,
            Geometry::Spherical => (p - q) - p * ((p - q).dot(p) / p.norm_squared()),
            Geometry::Hyperbolic => (p - q) + p * ((p - q).norm_squared() / (1.0 - p.norm_squared())),
        };
        direction.try_normalize(0.0).unwrap_or_default()
    }

    /// How long a small step of the coordinates at `p` is, over its length in them.
    pub fn stretch(self, p: &Place) -> f64 {
        match self.geometry() {
            Geometry::Flat => 1.0,
            Geometry::Spherical => self.radius() / p.norm(),
            Geometry::Hyperbolic => 2.0 * self.radius() / (1.0 - p.norm_squared()),
        }
    }

    /// How far round-off in the coordinates of `p` can move it.
    pub fn grain(self, p: &Place) -> f64 {
        f64::EPSILON * p.norm() * self.stretch(p)
    }

    /// The points that are `length` from `centre`. On a sphere, they are where this ball meets the [shell](Self::shell).
    pub fn ball(self, centre: &Place, length: f64) -> Ball {
        let half_angle = length / (2.0 * self.radius());
        match self.geometry() {
            Geometry::Flat => Ball { centre: *centre, radius: length },
            Geometry::Spherical => Ball { centre: *centre, radius: 2.0 * self.radius() * half_angle.sin() },
            Geometry::Hyperbolic => {
                let room = 1.0 - centre.norm_squared();
                let spread = half_angle.sinh().powi(2) * room;
                Ball { centre: centre / (1.0 + spread), radius: (spread * (room + spread)).sqrt() / (1.0 + spread) }
            }
        }
    }

    /// Where `p` goes under the translation that takes `pivot` to zero. A sphere turns about zero as it is.
    pub fn centred(self, pivot: &Place, p: &Place) -> Place {
        match self.geometry() {
            Geometry::Flat => p - pivot,
            Geometry::Spherical => *p,
            Geometry::Hyperbolic => {
                let room = 1.0 - pivot.norm_squared();
                let apart = (p - pivot).norm_squared();
                ((p - pivot) * room - pivot * apart) / (apart + room * (1.0 - p.norm_squared()))
            }
        }
    }

    /// The point that is this `part` of the shortest way from `p` to `q`.
    pub fn between(self, p: &Place, q: &Place, part: f64) -> Place {
        let towards = -self.away(p, q);
        let angle = part * self.distance(p, q) / self.radius();
        match self.geometry() {
            Geometry::Flat => p.lerp(q, part),
            Geometry::Spherical => (p.normalize() * angle.cos() + towards * angle.sin()) * self.radius(),
            Geometry::Hyperbolic => self.centred(&-p, &(towards * (angle / 2.0).tanh())),
        }
    }

    /// The farthest that any vertex is from its place in the `other` shape.
    pub fn farthest_apart(self, one: &[Place], other: &[Place]) -> f64 {
        one.iter().zip(other).map(|(p, q)| self.distance(p, q)).fold(0.0, f64::max)
    }

    /// The point that is drawn at `goal`, or as near as the space reaches, and that has the further coordinates of the `old` one.
    pub fn drawn_at(self, goal: &Point, old: &Place) -> Option<Place> {
        /// A point that is dragged out of the Poincaré ball stays this near its centre.
        const FARTHEST_OUT: f64 = 0.999;
        let moved = match self.width() {
            width @ ..=3 => place(&goal.as_slice()[..width]),
            _ => old + place((goal - self.picture(old)).as_slice()),
        };
        self.onto(if self.geometry() == Geometry::Hyperbolic { moved.cap_magnitude(FARTHEST_OUT) } else { moved })
    }

    /// Where a place is drawn: at its own coordinates, or if it has over three by an oblique projection. With a square one, a
    /// flip along the last axis would not show.
    pub fn picture(self, p: &Place) -> Point {
        let diagonal = |axis: usize| {
            let (sine, cosine) = (GOLDEN_ANGLE * (axis - 2) as f64).sin_cos();
            Point::new(cosine, sine, 0.8).normalize() * OBLIQUE
        };
        (3..self.width()).fold(Point::new(p[0], p[1], p[2]), |sum, axis| sum + diagonal(axis) * p[axis])
    }
}

impl std::fmt::Display for Space {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.geometry(), self.dimension) {
            (Geometry::Flat, 1) => write!(out, "the line"),
            (Geometry::Flat, 2) => write!(out, "the plane"),
            (Geometry::Flat, 3) => write!(out, "ordinary space"),
            (Geometry::Flat, dimension) => write!(out, "flat {dimension}-space"),
            (Geometry::Spherical, 1) => write!(out, "the circle"),
            (Geometry::Spherical, 2) => write!(out, "the sphere"),
            (Geometry::Spherical, dimension) => write!(out, "the {dimension}-sphere"),
            (Geometry::Hyperbolic, 2) => write!(out, "the hyperbolic plane"),
            (Geometry::Hyperbolic, dimension) => write!(out, "hyperbolic {dimension}-space"),
        }
    }
}
