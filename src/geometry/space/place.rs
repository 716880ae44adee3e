//! A point with any number of coordinates, up to a limit that lets it be copied like a number.

use nalgebra::SVector;

pub const MOST_COORDINATES: usize = 16;

/// The coordinates that its space does not use are zero.
pub type Place = SVector<f64, MOST_COORDINATES>;

/// Coordinates beyond the most that a place holds are left out.
pub fn place(coordinates: &[f64]) -> Place {
    Place::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0))
}
