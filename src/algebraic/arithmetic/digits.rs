//! The two precisions in which roots are proved, and how far each can be off.

use super::double_double::DoubleDouble;
use super::fixed_point::{FixedPoint, LAST_PLACE, RANGE};
use super::lanes::Real;
use std::ops::{Add, Mul, Neg, Sub};

pub trait Rounded: Real {
    /// To a few parts in 10¹⁶.
    fn value(self) -> f64;
}

pub trait Digits: Rounded + Default + PartialEq + Send + Sync {
    /// What matrices are worked in.
    type Coarse: Rounded;
    /// A coarse sum or product is off by less than this part of its size, or else of 1e-40. If it overflows, that is over 1.
    const COARSE_ROUNDING: f64;
    /// Over a root's size: a step or an imaginary part below this is round-off.
    const NOISE: f64;

    /// The most that a sum or a product is off by, if it is at most this large.
    fn rounding(size: f64) -> f64;
    fn coarse(self) -> Self::Coarse;
    fn of_coarse(coarse: Self::Coarse) -> Self;
    /// Numbers that add up to exactly this one.
    fn terms(self) -> Vec<f64>;
}

impl Rounded for DoubleDouble {
    fn value(self) -> f64 {
        self.high
    }
}

impl Digits for DoubleDouble {
    type Coarse = Unfused;
    const COARSE_ROUNDING: f64 = f64::EPSILON;
    const NOISE: f64 = 1e-22;

    fn rounding(size: f64) -> f64 {
        2.0 * f64::EPSILON * f64::EPSILON * size
    }

    fn coarse(self) -> Unfused {
        Unfused(self.high)
    }

    fn of_coarse(coarse: Unfused) -> Self {
        Self::new(coarse.0)
    }

    fn terms(self) -> Vec<f64> {
        vec![self.high, self.low]
    }
}

impl Rounded for FixedPoint {
    fn value(self) -> f64 {
        FixedPoint::terms(self).sum()
    }
}

impl Digits for FixedPoint {
    type Coarse = Self;
    const COARSE_ROUNDING: f64 = 1.0 / RANGE;
    const NOISE: f64 = 1e-50;

    fn rounding(size: f64) -> f64 {
        if size < RANGE { LAST_PLACE } else { f64::INFINITY }
    }

    fn coarse(self) -> Self {
        self
    }

    fn of_coarse(coarse: Self) -> Self {
        coarse
    }

    fn terms(self) -> Vec<f64> {
        FixedPoint::terms(self).collect()
    }
}

/// An `f64` that rounds a product before it is added. A fused one is a slow call, unless the build asks for that instruction.
#[derive(Clone, Copy)]
pub struct Unfused(f64);

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for Unfused {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl Neg for Unfused {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Real for Unfused {
    fn splat(value: f64) -> Self {
        Self(value)
    }

    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    fn recip(self) -> Self {
        Self(self.0.recip())
    }
}

impl Rounded for Unfused {
    fn value(self) -> f64 {
        self.0
    }
}
