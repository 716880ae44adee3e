//! The intervals that proofs rest on, against whole-number arithmetic.

use crate::support::*;
use isomarch::internal::algebraic::arithmetic::ball::Ball;
use isomarch::internal::algebraic::arithmetic::digits::Digits;
use isomarch::internal::algebraic::arithmetic::double_double::DoubleDouble;
use isomarch::internal::algebraic::arithmetic::fixed_point::FixedPoint;
use isomarch::internal::algebraic::arithmetic::lanes::Real;
use num_bigint::BigInt;
use num_traits::{Float, Signed};
use rand::RngExt;

/// Every `f64` is a whole number of 2 to the minus this.
const PLACES: i32 = 1100;

fn whole(value: f64) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    (BigInt::from(mantissa) * sign) << (PLACES + i32::from(exponent)) as usize
}

fn holds<M: Digits>(ball: Ball<M>, numerator: &BigInt, denominator: &BigInt) -> bool {
    let mid: BigInt = ball.mid.terms().into_iter().map(whole).sum();
    (mid * denominator - (numerator << PLACES as usize)).abs() <= whole(ball.radius) * denominator.abs()
}

/// Works out (ab − c) / d + a for decimals of three places.
fn check<M: Digits>(width: f64) {
    let mut random = random(1);
    for _ in 0..300 {
        let thousandths: [i64; 4] = std::array::from_fn(|_| random.random_range(-99_999..99_999) | 1);
        let [a, b, c, d] = thousandths.map(|own| Ball::<M>::decimal(own as f64 / 1000.0));
        let result = (a * b - c) * d.recip() + a;
        let [a, b, c, d] = thousandths.map(BigInt::from);
        let numerator = &a * b - c * 1000 + a * &d;
        let denominator = d * 1000;
        assert!(holds(result, &numerator, &denominator) && result.radius < width, "{thousandths:?}");
        assert!(holds(result.converted::<DoubleDouble>(), &numerator, &denominator));
        assert!(holds(result.converted::<FixedPoint>(), &numerator, &denominator));
    }
}

#[test]
fn a_ball_holds_the_exact_result_and_little_else() {
    check::<DoubleDouble>(1e-20);
    check::<FixedPoint>(1e-60);
}

#[test]
fn a_ball_that_overflows_excludes_nothing() {
    let large = Ball::<FixedPoint>::decimal(1e25);
    assert!(large.excludes_zero() && !(large * large).excludes_zero());
    let large = Ball::<DoubleDouble>::decimal(1e200);
    assert!(large.excludes_zero() && !(large * large).excludes_zero());
}
