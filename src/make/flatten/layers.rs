//! What the two layers of a sheet do on one face, and how that makes the face stretch and curl.
//!
//! Two equally thick layers with the metrics a₁ at the back and a₂ at the front act as one plate of thickness h, with the metric
//! (a₁ + a₂) / 2 and the natural curvature 3 (a₁ − a₂) / 4h. That is from van Rees, Vouga and Mahadevan, *Growth patterns for
//! shape-shifting elastic bilayers* (2017), and for a strip it is Timoshenko's formula.

use nalgebra::{Matrix2, Rotation2, Vector2};
use std::f64::consts::PI;

/// How one layer of one face swells.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct Growth {
    /// The factor by which lengths grow along the direction, which is the greater.
    pub along: f64,
    /// The same across it.
    pub across: f64,
    /// In degrees anticlockwise from the flat sheet's x, from 0 to 180, as seen from the front.
    pub direction: f64,
}

impl Growth {
    fn of(metric: Matrix2<f64>) -> Self {
        let mean = metric.trace() / 2.0;
        let deviator = Vector2::new((metric.m11 - metric.m22) / 2.0, metric.m12);
        let direction = (deviator.y.atan2(deviator.x) / 2.0).rem_euclid(PI).to_degrees();
        Self { along: (mean + deviator.norm()).sqrt(), across: (mean - deviator.norm()).sqrt(), direction }
    }

    fn metric(self) -> Matrix2<f64> {
        let turn = Rotation2::new(self.direction.to_radians()).into_inner();
        turn * Matrix2::new(self.along.powi(2), 0.0, 0.0, self.across.powi(2)) * turn.transpose()
    }
}

/// The front layer, and then the back. The front is the side from which a face's corners run anticlockwise.
pub type Layers = [Growth; 2];

#[derive(Clone, Debug)]
pub struct Bilayer {
    /// Of both layers together, once they have grown, in the units of the lengths.
    pub thickness: f64,
    pub faces: Vec<Layers>,
}

impl Bilayer {
    /// Every factor by which a layer grows, with its face.
    pub fn swellings(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let of_face =
            |(face, layers): (usize, &Layers)| layers.map(|layer| [(face, layer.along), (face, layer.across)]);
        self.faces.iter().enumerate().flat_map(of_face).flatten()
    }
}

/// `stretch` takes the flat face to the grown one, in whose own axes the `curvature` is.
pub fn layers(stretch: Matrix2<f64>, curvature: Matrix2<f64>, thickness: f64) -> Layers {
    let difference = curvature * (2.0 * thickness / 3.0);
    [-difference, difference].map(|change| Growth::of(stretch.transpose() * (Matrix2::identity() + change) * stretch))
}

/// The inverse of [`layers`].
pub fn natural_curvature(stretch: Matrix2<f64>, [front, back]: Layers, thickness: f64) -> Matrix2<f64> {
    let inverse = stretch.try_inverse().unwrap_or_default();
    inverse.transpose() * (back.metric() - front.metric()) * inverse * (3.0 / (4.0 * thickness))
}

/// The thickness at which the hollow side of a face with this curvature would have to shrink to nothing.
pub fn greatest_thickness(curvature: Matrix2<f64>) -> f64 {
    1.5 / curvature.symmetric_eigenvalues().amax()
}
