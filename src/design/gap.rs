//! How far apart two shapes of one framework are.

use crate::geometry::align::{Mirror, aligned};
use crate::geometry::{self, Point, farthest_apart};
use crate::model::Framework;

/// Over their size: shapes that are nearer than this are one.
const SAME: f64 = 1e-4;

/// The farthest that a vertex of one shape is from its place in the other, once any that is free has been laid on the other.
pub fn gap(framework: &Framework, one: &[Point], other: &[Point]) -> f64 {
    farthest_apart(&laid_on(framework, one, other), other)
}

pub fn laid_on(framework: &Framework, shape: &[Point], other: &[Point]) -> Vec<Point> {
    if framework.pin_span() >= 3 { shape.to_vec() } else { aligned(shape, other, Mirror::Forbidden) }
}

pub fn are_one(framework: &Framework, one: &[Point], other: &[Point]) -> bool {
    gap(framework, one, other) <= SAME * geometry::size(one)
}
