//! The rigid motion that best carries one set of points onto another: the Kabsch algorithm. The rotation is the
//! orthogonal factor of the two sets' covariance.

use super::{Point, centroid};
use nalgebra::Matrix3;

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
        let (from_centre, to_centre) = (centroid(from), centroid(to));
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
