//! The rigid motion that best carries one set of points onto another: the Kabsch algorithm. The rotation is the
//! orthogonal factor of the two sets' covariance.

use super::{Point, centroid};
use nalgebra::{Matrix3, Rotation3, Unit, UnitQuaternion};

/// Far more than a 3 × 3 matrix of finite numbers needs. It only ends the loop for one that is not.
const SVD_SWEEPS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Mirror {
    Allowed,
    Forbidden,
}

pub struct Motion {
    turn: Matrix3<f64>,
    from: Point,
    to: Point,
}

impl Motion {
    pub fn none() -> Self {
        Self { turn: Matrix3::identity(), from: Point::zeros(), to: Point::zeros() }
    }

    pub fn fitting(from: &[Point], to: &[Point], mirror: Mirror) -> Self {
        let from_centre = centroid(from);
        let to_centre = centroid(to);
        let spread: Matrix3<f64> =
            from.iter().zip(to).map(|(p, q)| (q - to_centre) * (p - from_centre).transpose()).sum();
        let turn = match spread.try_svd(true, true, f64::EPSILON, SVD_SWEEPS).and_then(|svd| svd.u.zip(svd.v_t)) {
            Some((mut u, v_t)) => {
                if mirror == Mirror::Forbidden && (u * v_t).determinant() < 0.0 {
                    u.column_mut(2).neg_mut();
                }
                u * v_t
            }
            None => Matrix3::identity(),
        };
        Self { turn, from: from_centre, to: to_centre }
    }

    /// The turn about a `pivot`, or about the `axis` through it, that best carries one set of points onto another.
    pub fn pivoting(from: &[Point], to: &[Point], pivot: Point, axis: Option<Point>) -> Self {
        let Some(axis) = axis.and_then(|axis| Unit::try_new(axis, 0.0)) else {
            // With its image in the pivot, a set of points has its centre there.
            let doubled = |points: &[Point]| points.iter().flat_map(|p| [*p, 2.0 * pivot - p]).collect::<Vec<_>>();
            return Self::fitting(&doubled(from), &doubled(to), Mirror::Forbidden);
        };
        let across = |point: &Point| axis.cross(&(point - pivot));
        let pairs = from.iter().map(across).zip(to.iter().map(across));
        let (sine, cosine) = pairs.fold((0.0, 0.0), |sum, (p, q)| (sum.0 + p.cross(&q).dot(&axis), sum.1 + p.dot(&q)));
        Self { turn: Rotation3::from_axis_angle(&axis, f64::atan2(sine, cosine)).into_inner(), from: pivot, to: pivot }
    }

    /// The same motion, which must not mirror, made only so far from 0 to 1.
    #[must_use]
    pub fn part(&self, part: f64) -> Self {
        let turn = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(self.turn)).powf(part);
        Self { turn: turn.to_rotation_matrix().into_inner(), from: self.from, to: self.from.lerp(&self.to, part) }
    }

    /// The turn that lays points flat about the origin: longest along x, and thinnest along z.
    pub fn laying_flat(points: &[Point]) -> Self {
        let from = centroid(points);
        let spread: Matrix3<f64> = points.iter().map(|p| (p - from) * (p - from).transpose()).sum();
        let axes = spread.try_svd(false, true, f64::EPSILON, SVD_SWEEPS).and_then(|svd| svd.v_t);
        let turn = axes.map_or(Matrix3::identity(), |axes| axes * axes.determinant().signum());
        Self { turn, from, to: Point::zeros() }
    }

    /// The reflection in a plane.
    pub fn mirroring(centre: Point, normal: Point) -> Self {
        Self { turn: Matrix3::identity() - 2.0 * normal * normal.transpose(), from: centre, to: centre }
    }

    pub fn carry(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|p| self.turn * (p - self.from) + self.to).collect()
    }
}

/// `points`, moved as a rigid body to lie as near `reference` as they can.
pub fn aligned(points: &[Point], reference: &[Point], mirror: Mirror) -> Vec<Point> {
    Motion::fitting(points, reference, mirror).carry(points)
}
