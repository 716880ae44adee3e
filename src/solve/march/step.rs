//! The one place that decides whether a vertex has two candidates, one or none.
//!
//! Three spheres meet at a height ±h off their centres' plane: Algorithm 1 of Kim and Santangelo (arXiv:2505.07696).
//! Taking h as zero changes a length r by the fraction h² / 2r², so that is the misfit to set against the noise. Every
//! search asks here, and they differ only in how much noise they know their references to carry.

use crate::geometry::placement::widest_triple;
use crate::geometry::trilateration::{Side, Sphere, Trilateration};
use crate::numerics::tolerances::{MOST_ROUND_OFF, ROUND_OFF};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Places {
    Two,
    /// The spheres touch, as far as the noise lets one tell.
    One,
    /// The spheres miss.
    None,
}

impl Places {
    /// The places for a squared `height`, over the squared reach, when lengths are off by the fraction `noise`.
    #[inline]
    pub fn at(height: f64, noise: f64) -> Self {
        match height {
            _ if height > flat_band(noise) => Self::Two,
            _ if height >= -flat_band(noise) => Self::One,
            _ => Self::None,
        }
    }

    /// The sides to try. Spheres that miss still have a nearest point, in their centres' plane. It is judged by its
    /// misfit as any candidate is, since further references or a tolerance may yet admit it.
    #[inline]
    pub fn sides(self) -> &'static [Side] {
        if self == Self::Two { &[Side::Above, Side::Below] } else { &[Side::Level] }
    }
}

/// How far from zero a relative squared height may be and still be flat.
#[inline]
pub fn flat_band(noise: f64) -> f64 {
    2.0 * noise.clamp(ROUND_OFF, MOST_ROUND_OFF)
}

/// A vertex's spheres, met.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub meeting: Trilateration,
    /// The longest length to a reference, which misfits and heights are relative to.
    pub reach: f64,
}

#[inline]
pub fn reach(spheres: &[Sphere]) -> f64 {
    spheres
        .iter()
        .map(|sphere| sphere.radius)
        .fold(0.0, |longest, radius| if radius > longest { radius } else { longest })
}

impl Step {
    /// From the widest three of the spheres. `None` when all their centres lie on a line.
    #[inline(always)]
    pub fn of(spheres: &[Sphere]) -> Option<Self> {
        Some(Self { meeting: Trilateration::of(widest_triple(spheres))?, reach: reach(spheres) })
    }

    /// The squared height over the squared reach; negative where the spheres miss.
    #[inline]
    pub fn height(&self) -> f64 {
        self.meeting.height_squared / (self.reach * self.reach)
    }

    /// The places when the lengths are off by the fraction `noise`. A search with no estimate gives [`ROUND_OFF`].
    #[inline]
    pub fn places(&self, noise: f64) -> Places {
        Places::at(self.height(), noise)
    }

    /// Whether there are two places however much round-off the references carry.
    #[inline]
    pub fn surely_forks(&self) -> bool {
        self.places(MOST_ROUND_OFF) == Places::Two
    }
}
