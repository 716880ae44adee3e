//! Trilateration: where three spheres meet. The differences of their equations are two planes, which meet in a line
//! through both points.
//!
//! It is Algorithm 1 of Kim and Santangelo (arXiv:2505.07696), without its three normalisations.

use super::Point;

/// Two spheres touch, and share a circle of no radius, when they miss by a relative squared radius below this.
const TOUCHING: f64 = 1e-13;

/// A reference vertex and the length of the edge to it.
#[derive(Clone, Copy, Debug)]
pub struct Sphere {
    pub centre: Point,
    pub radius: f64,
    /// Its say in a least-squares fit, from 0 to 1.
    pub weight: f64,
}

impl Sphere {
    #[inline]
    pub fn new(centre: Point, radius: f64) -> Self {
        Self { centre, radius, weight: 1.0 }
    }

    /// How much too far from the centre `point` is.
    pub fn gap(&self, point: &Point) -> f64 {
        (point - self.centre).norm() - self.radius
    }
}

/// Which side of its references' plane a vertex takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
    /// In the plane: the spheres touch, and there is no choice.
    Level,
}

impl Side {
    #[must_use]
    pub fn opposite(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
            Self::Level => Self::Level,
        }
    }
}

/// The two candidates lie at `foot ± normal · √height_squared`. The spheres miss when that is not real.
#[derive(Clone, Copy, Debug)]
pub struct Trilateration {
    pub foot: Point,
    pub normal: Point,
    pub height_squared: f64,
}

/// Centres whose triangle has less than this squared area, relative to its sides, lie on a line.
pub const COLLINEAR: f64 = 1e-18;

impl Trilateration {
    /// `None` when the centres are collinear, so that the spheres share a whole circle or nothing.
    #[inline]
    pub fn of([a, b, c]: [Sphere; 3]) -> Option<Self> {
        let u = b.centre - a.centre;
        let v = c.centre - a.centre;
        let uu = u.norm_squared();
        let vv = v.norm_squared();
        let normal = u.cross(&v);
        let area = normal.norm_squared();
        if area.is_nan() || area <= COLLINEAR * uu.max(vv).powi(2) {
            return None;
        }
        let along_u = (a.radius - b.radius) * (a.radius + b.radius) + uu;
        let along_v = (a.radius - c.radius) * (a.radius + c.radius) + vv;
        let offset = (v * along_u - u * along_v).cross(&normal) * (0.5 / area);
        Some(Self {
            foot: a.centre + offset,
            normal: normal * (1.0 / area.sqrt()),
            height_squared: a.radius * a.radius - offset.norm_squared(),
        })
    }

    /// The candidate on `side`; the foot when the spheres touch or miss.
    #[inline]
    pub fn candidate(&self, side: Side) -> Point {
        let rise = self.normal * self.height_squared.max(0.0).sqrt();
        match side {
            Side::Above => self.foot + rise,
            Side::Below => self.foot - rise,
            Side::Level => self.foot,
        }
    }

    pub fn side_of(&self, point: &Point) -> Side {
        if (point - self.foot).dot(&self.normal) >= 0.0 { Side::Above } else { Side::Below }
    }
}

/// The circle two spheres share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
    axes: [Point; 2],
}

impl Circle {
    /// `None` when the spheres miss or are concentric.
    pub fn of(a: Sphere, b: Sphere) -> Option<Self> {
        let between = b.centre - a.centre;
        let axis = between.try_normalize(0.0)?;
        let along = ((a.radius - b.radius) * (a.radius + b.radius) + between.norm_squared()) / (2.0 * between.norm());
        let radius_squared = (a.radius - along) * (a.radius + along);
        let first = super::perpendicular(&axis);
        (radius_squared > -TOUCHING * a.radius * a.radius).then(|| Self {
            centre: a.centre + axis * along,
            radius: radius_squared.max(0.0).sqrt(),
            axes: [first, axis.cross(&first)],
        })
    }

    /// The sphere's equator.
    pub fn level(sphere: Sphere) -> Self {
        Self { centre: sphere.centre, radius: sphere.radius, axes: [Point::x(), Point::y()] }
    }

    pub fn at(&self, angle: f64) -> Point {
        self.centre + (self.axes[0] * angle.cos() + self.axes[1] * angle.sin()) * self.radius
    }

    /// The angle, from 0 to 2π, of the point of the circle nearest `point`.
    pub fn angle_of(&self, point: &Point) -> f64 {
        let [x, y] = self.axes.map(|axis| axis.dot(&(point - self.centre)));
        y.atan2(x).rem_euclid(std::f64::consts::TAU)
    }
}
