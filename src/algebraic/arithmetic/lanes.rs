//! Several numbers that are worked on at once, which the compiler turns into vector instructions.
//!
//! All of it is inlined, so that it takes the instruction set of its caller.

use std::ops::{Add, Mul, Neg, Sub};

pub const LANES: usize = 8;

pub trait Real: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self> {
    fn splat(value: f64) -> Self;
    /// `self * factor + term`. Plain numbers round it only once.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn recip(self) -> Self;
}

/// A real number in each of the [`LANES`], of any precision.
pub trait Wide: Real {
    fn of(lanes: Lanes) -> Self;
    fn rounded(self) -> Lanes;
    fn set(&mut self, lane: usize, value: f64);
}

impl Real for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        f64::mul_add(self, factor, term)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        1.0 / self
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

macro_rules! lane_by_lane {
    ($lane:ident => $value:expr) => {{
        let mut result = [0.0; LANES];
        let mut $lane = 0;
        while $lane < LANES {
            result[$lane] = $value;
            $lane += 1;
        }
        Lanes(result)
    }};
}

macro_rules! operator {
    ($name:ident, $method:ident, $sign:tt) => {
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                lane_by_lane!(lane => self.0[lane] $sign other.0[lane])
            }
        }
    };
}

operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);

impl Neg for Lanes {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        lane_by_lane!(lane => -self.0[lane])
    }
}

impl Real for Lanes {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        lane_by_lane!(lane => self.0[lane].mul_add(factor.0[lane], term.0[lane]))
    }

    #[inline(always)]
    fn recip(self) -> Self {
        lane_by_lane!(lane => 1.0 / self.0[lane])
    }
}

impl Wide for Lanes {
    #[inline(always)]
    fn of(lanes: Lanes) -> Self {
        lanes
    }

    #[inline(always)]
    fn rounded(self) -> Lanes {
        self
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, value: f64) {
        self.0[lane] = value;
    }
}
