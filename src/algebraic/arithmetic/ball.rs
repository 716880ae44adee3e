//! Intervals as a midpoint and a radius. Each result holds every value that its operands could give, whatever was rounded.

use super::complex::{C64, Complex};
use super::digits::{Digits, Rounded};
use super::lanes::Real;
use std::ops::{Add, Mul, Neg, Sub};

/// More than is lost where a result underflows.
const UNDERFLOW: f64 = 1e-290;
/// More than rounding takes from a thousand sums and products of positive numbers.
const OUTWARDS: f64 = 1.0 + 1e-12;

/// An upper bound on a positive value that was worked out in plain `f64`.
pub fn rounded_up(value: f64) -> f64 {
    value * OUTWARDS + UNDERFLOW
}

pub fn value<T: Rounded>(z: Complex<T>) -> C64 {
    C64::new(z.re.value(), z.im.value())
}

pub fn excludes_zero<M: Digits>(z: Complex<Ball<M>>) -> bool {
    z.re.excludes_zero() || z.im.excludes_zero()
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ball<M> {
    pub mid: M,
    pub radius: f64,
}

impl<M: Digits> Ball<M> {
    pub fn point(mid: M) -> Self {
        Self { mid, radius: 0.0 }
    }

    /// It holds the shortest decimal that reads as `value`.
    pub fn decimal(value: f64) -> Self {
        let (digits, power) = shortest_decimal(value);
        let ten = Self::splat(10.0);
        let whole = digits.into_iter().fold(Self::default(), |sum, digit| sum * ten + Self::splat(digit.into()));
        let factor = if power < 0 { ten.recip() } else { ten };
        let size = (0..power.abs()).fold(whole, |product, _| product * factor);
        if value < 0.0 { -size } else { size }
    }

    #[must_use]
    pub fn widened(self, by: f64) -> Self {
        Self { radius: rounded_up(self.radius + by), ..self }
    }

    /// An upper bound on the size of anything in it.
    pub fn most(self) -> f64 {
        rounded_up(self.value().abs() + self.radius)
    }

    pub fn excludes_zero(self) -> bool {
        self.value().abs() > rounded_up(self.radius)
    }

    /// The same in another precision.
    pub fn converted<N: Digits>(self) -> Ball<N> {
        let term = |term: f64| Ball::point(N::splat(term)).widened(N::rounding(term.abs()));
        self.mid.terms().into_iter().map(term).fold(Ball::default(), Add::add).widened(self.radius)
    }
}

/// Its digits, and the power of ten of the last.
pub fn shortest_decimal(value: f64) -> (Vec<u32>, i32) {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    let digits: Vec<u32> = mantissa.chars().filter_map(|c| c.to_digit(10)).collect();
    let power = exponent.parse().unwrap_or(0) + 1 - digits.len() as i32;
    (digits, power)
}

impl<M: Digits> Add for Ball<M> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let size = self.value().abs() + other.value().abs();
        Self { mid: self.mid + other.mid, radius: rounded_up(self.radius + other.radius + M::rounding(size)) }
    }
}

impl<M: Digits> Neg for Ball<M> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mid: -self.mid, ..self }
    }
}

impl<M: Digits> Sub for Ball<M> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl<M: Digits> Mul for Ball<M> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let [own, others] = [self, other].map(|ball| ball.value().abs());
        let spread = own * other.radius + self.radius * (others + other.radius);
        Self { mid: self.mid * other.mid, radius: rounded_up(spread + M::rounding(own * others)) }
    }
}

impl<M: Digits> Real for Ball<M> {
    fn splat(value: f64) -> Self {
        Self::point(M::splat(value))
    }

    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// With y near 1 / x and e = 1 − xy, the true inverse is y / (1 − e), which is within 2|ye| of y while |e| ≤ ½.
    fn recip(self) -> Self {
        let near = Self::point(self.mid.recip());
        let miss = (Self::splat(1.0) - self * near).most();
        near.widened(if miss <= 0.5 { 2.0 * miss * near.most() } else { f64::INFINITY })
    }
}

impl<M: Digits> Rounded for Ball<M> {
    fn value(self) -> f64 {
        self.mid.value()
    }
}
