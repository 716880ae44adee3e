//! The second derivatives of the distance between two points, in each geometry.
//!
//! Each distance is a function f of a simpler quantity w of the two points, so its Hessian is f′ ∇²w + f″ ∇w ∇wᵀ.

use super::{Geometry, MOST_COORDINATES, Place, Space};
use nalgebra::SMatrix;

pub type Block = SMatrix<f64, MOST_COORDINATES, MOST_COORDINATES>;

impl Space {
    /// The identity on the coordinates that the space uses.
    pub fn identity(self) -> Block {
        Block::from_diagonal(&Place::from_fn(|axis, _| f64::from(axis < self.width())))
    }

    /// The blocks ∂²d/∂p² and ∂²d/∂p∂q. `None` where the distance is not smooth: at 0, and between antipodes.
    pub fn distance_hessian(self, p: &Place, q: &Place) -> Option<[Block; 2]> {
        let identity = self.identity();
        let outer = |one: &Place, other: &Place| one * other.transpose();
        let span = p - q;
        let blocks = match self.geometry() {
            Geometry::Flat => {
                let own = (identity - outer(&span, &span) / span.norm_squared()) / span.norm();
                [own, -own]
            }
            // w is the cosine of the angle between the two.
            Geometry::Spherical => {
                let (sine, cosine) = (self.distance(p, q) / self.radius()).sin_cos();
                let first = -self.radius() / sine;
                let second = first * cosine / (sine * sine);
                let [unit_p, unit_q] = [p, q].map(Place::normalize);
                let towards_q = unit_q - unit_p * cosine;
                let towards_p = unit_p - unit_q * cosine;
                let [across_p, across_q] = [unit_p, unit_q].map(|unit| identity - outer(&unit, &unit));
                let own = -(across_p * cosine + outer(&unit_p, &towards_q) + outer(&towards_q, &unit_p));
                [
                    (own * first + outer(&towards_q, &towards_q) * second) / p.norm_squared(),
                    (across_p * across_q * first + outer(&towards_q, &towards_p) * second) / (p.norm() * q.norm()),
                ]
            }
            // w is ln |p − q|² − ln (1 − |p|²) − ln (1 − |q|²).
            Geometry::Hyperbolic => {
                let tanh = (self.distance(p, q) / (2.0 * self.radius())).tanh();
                let first = self.radius() * tanh;
                let second = first * (1.0 - tanh * tanh) / 2.0;
                let inverted = span * (2.0 / span.norm_squared());
                let [outwards_p, outwards_q] = [p, q].map(|end| end * (2.0 / (1.0 - end.norm_squared())));
                let shared = identity * (2.0 / span.norm_squared()) - outer(&inverted, &inverted);
                let own = shared + identity * (2.0 / (1.0 - p.norm_squared())) + outer(&outwards_p, &outwards_p);
                let at_p = outwards_p + inverted;
                let at_q = outwards_q - inverted;
                [own * first + outer(&at_p, &at_p) * second, outer(&at_p, &at_q) * second - shared * first]
            }
        };
        blocks.iter().flatten().all(|entry| entry.is_finite()).then_some(blocks)
    }
}
