//! 77 decimal places, for the few roots that lie so far out that 32 digits cannot prove them.
//!
//! The crates for big numbers allocate, and a matrix of these is inverted several times for each such root.

use super::lanes::Real;
use std::ops::{Add, Mul, Neg, Sub};

const LIMBS: usize = 6;
const FRACTION_LIMBS: usize = 4;
/// A product is cut off at this.
pub const LAST_PLACE: f64 = 1e-77;
/// Sums and products that are smaller than this do not overflow.
pub const RANGE: f64 = 1e36;

/// In two's complement, the lowest limb first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FixedPoint([u64; LIMBS]);

/// What a 1 at this bit is worth.
fn worth(bit: usize) -> f64 {
    2f64.powi(bit as i32 - 64 * FRACTION_LIMBS as i32)
}

impl FixedPoint {
    fn is_negative(self) -> bool {
        self.0[LIMBS - 1] >> 63 == 1
    }

    fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { -self } else { self }
    }

    /// Numbers that add up to exactly this one, the smallest first.
    pub fn terms(self) -> impl Iterator<Item = f64> {
        let sign = if self.is_negative() { -1.0 } else { 1.0 };
        let size = self.negated_if(self.is_negative());
        (0..2 * LIMBS)
            .map(move |half| sign * f64::from((size.0[half / 2] >> (32 * (half % 2))) as u32) * worth(32 * half))
    }
}

impl Add for FixedPoint {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        let mut carry = false;
        for (own, other) in self.0.iter_mut().zip(other.0) {
            (*own, carry) = own.carrying_add(other, carry);
        }
        self
    }
}

impl Sub for FixedPoint {
    type Output = Self;

    fn sub(mut self, other: Self) -> Self {
        let mut borrow = false;
        for (own, other) in self.0.iter_mut().zip(other.0) {
            (*own, borrow) = own.borrowing_sub(other, borrow);
        }
        self
    }
}

impl Neg for FixedPoint {
    type Output = Self;

    fn neg(self) -> Self {
        Self::default().sub(self)
    }
}

impl Mul for FixedPoint {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let [one, two] = [self, other].map(|own| own.negated_if(own.is_negative()).0);
        let mut product = [0; 2 * LIMBS];
        for (place, limb) in one.into_iter().enumerate().filter(|limb| limb.1 != 0) {
            let mut carry = 0;
            for (sum, factor) in product[place..].iter_mut().zip(two) {
                (*sum, carry) = limb.carrying_mul_add(factor, carry, *sum);
            }
            product[place..][LIMBS] = carry;
        }
        Self(std::array::from_fn(|limb| product[FRACTION_LIMBS..][limb]))
            .negated_if(self.is_negative() != other.is_negative())
    }
}

impl Real for FixedPoint {
    fn splat(value: f64) -> Self {
        let mut rest = value.abs();
        let mut limbs = [0; LIMBS];
        for (place, limb) in limbs.iter_mut().enumerate().rev() {
            let whole = (rest / worth(64 * place)).floor();
            *limb = whole as u64;
            rest -= whole * worth(64 * place);
        }
        Self(limbs).negated_if(value < 0.0)
    }

    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// Each Newton step doubles the digits.
    fn recip(self) -> Self {
        let rough = Self::splat(self.terms().sum::<f64>().recip());
        (0..3).fold(rough, |near, _| near + near * (Self::splat(1.0) - self * near))
    }
}
