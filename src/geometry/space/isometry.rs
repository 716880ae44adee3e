//! The isometry that carries one set of points nearest to another, in any space.
//!
//! With a point of each moved to the origin, it is an orthogonal matrix, which the Kabsch algorithm finds.

use super::{Geometry, Place, Space};
use crate::geometry::align::Mirror;
use nalgebra::DMatrix;

pub struct Isometry {
    space: Space,
    from: Place,
    to: Place,
    turn: DMatrix<f64>,
}

impl Isometry {
    /// In hyperbolic space the first points are made to agree exactly.
    pub fn fitting(space: Space, from: &[Place], to: &[Place], mirror: Mirror) -> Self {
        let pivot = |points: &[Place]| match space.geometry() {
            Geometry::Hyperbolic => points.first().copied().unwrap_or_default(),
            _ => points.iter().sum::<Place>() / points.len().max(1) as f64,
        };
        let width = space.width();
        let pivots = [pivot(from), pivot(to)];
        let mut spread = DMatrix::zeros(width, width);
        for (p, q) in from.iter().zip(to) {
            let p = space.centred(&pivots[0], p);
            let q = space.centred(&pivots[1], q);
            spread += q.rows(0, width) * p.rows(0, width).transpose();
        }
        // Few points make it singular, and nalgebra's factors are then not always orthogonal.
        let turn = match faer::MatRef::from_column_major_slice(spread.as_slice(), width, width).svd().ok() {
            Some(svd) => {
                let mut u = DMatrix::from_fn(width, width, |row, column| svd.U()[(row, column)]);
                let v_t = DMatrix::from_fn(width, width, |row, column| svd.V()[(column, row)]);
                if mirror == Mirror::Forbidden && (&u * &v_t).determinant() < 0.0 {
                    u.column_mut(width - 1).neg_mut();
                }
                u * v_t
            }
            None => DMatrix::identity(width, width),
        };
        Self { space, from: pivots[0], to: pivots[1], turn }
    }

    pub fn mirrors(&self) -> bool {
        self.turn.determinant() < 0.0
    }

    pub fn carry(&self, points: &[Place]) -> Vec<Place> {
        let carried = |p: &Place| {
            let turned = &self.turn * self.space.centred(&self.from, p).rows(0, self.space.width());
            self.space.centred(&-self.to, &super::place(turned.as_slice()))
        };
        points.iter().map(carried).collect()
    }
}

/// The indices of as few `points` as span the same geodesic subspace: one for a point, two for a line, and so on.
pub fn spanning(space: Space, points: &[Place]) -> Vec<usize> {
    /// Over the farthest that two of them are apart.
    const FLAT: f64 = 1e-7;
    let Some(first) = points.first() else { return Vec::new() };
    let offset = |p: &Place| match space.geometry() {
        Geometry::Spherical => p - first * (p.dot(first) / first.norm_squared()),
        _ => space.centred(first, p),
    };
    let size =
        points.iter().map(|p| (space.centred(first, p) - space.centred(first, first)).norm()).fold(0.0, f64::max);
    let tolerance = (FLAT * size).max(100.0 * f64::EPSILON * first.norm());
    [vec![0], super::meeting::independent(points.iter().map(offset).collect(), tolerance)].concat()
}
