//! About 32 digits, as the unevaluated sum of two numbers.
//!
//! The sum and the product are algorithms 6 and 12 of Joldes, Muller and Popescu, *Tight and rigorous error bounds for basic
//! building blocks of double-word arithmetic* (2017). With u = 2⁻⁵³, they are off by under 4u² and 6u² of the result. No crate
//! has them over [`Lanes`].

use super::lanes::{Lanes, Real, Wide};
use std::ops::{Add, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DoubleDouble<T = f64> {
    pub high: T,
    pub low: T,
}

impl<T: Real> DoubleDouble<T> {
    #[inline(always)]
    pub fn new(high: T) -> Self {
        Self { high, low: T::splat(0.0) }
    }

    #[inline(always)]
    fn exact_sum(a: T, b: T) -> Self {
        let high = a + b;
        let part_of_b = high - a;
        Self { high, low: (a - (high - part_of_b)) + (b - part_of_b) }
    }

    #[inline(always)]
    fn exact_ordered_sum(larger: T, smaller: T) -> Self {
        let high = larger + smaller;
        Self { high, low: smaller - (high - larger) }
    }
}

impl<T: Real> Add for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let highs = Self::exact_sum(self.high, other.high);
        let lows = Self::exact_sum(self.low, other.low);
        let rough = Self::exact_ordered_sum(highs.high, highs.low + lows.high);
        Self::exact_ordered_sum(rough.high, lows.low + rough.low)
    }
}

impl<T: Real> Neg for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Real> Sub for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl<T: Real> Mul for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let high = self.high * other.high;
        let error = self.high.mul_add(other.high, -high);
        let cross = self.low.mul_add(other.high, self.high.mul_add(other.low, self.low * other.low));
        Self::exact_ordered_sum(high, error + cross)
    }
}

impl<T: Real> Real for DoubleDouble<T> {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new(T::splat(value))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// By one Newton step.
    #[inline(always)]
    fn recip(self) -> Self {
        let rough = Self::new(self.high.recip());
        rough + rough * (Self::splat(1.0) - self * rough)
    }
}

impl Wide for DoubleDouble<Lanes> {
    #[inline(always)]
    fn of(lanes: Lanes) -> Self {
        Self::new(lanes)
    }

    #[inline(always)]
    fn rounded(self) -> Lanes {
        self.high
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, value: f64) {
        self.high.0[lane] = value;
        self.low.0[lane] = 0.0;
    }
}
