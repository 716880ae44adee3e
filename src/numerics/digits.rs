//! How finely coordinates were written down, read off their values.

use crate::geometry::Point;

/// Numbers with so few digits were typed and meant, and those with more than the most were not rounded to matter.
pub const TYPED: i32 = 3;
const MOST_DIGITS: i32 = 10;

/// How far each coordinate may be from what was meant: half its last decimal place, or the step of an f32. It is 0 for
/// round numbers and for full precision.
pub fn rounding(points: &[Point]) -> f64 {
    rounding_of(points.iter().flatten().copied(), TYPED + 1)
}

/// The same for any `numbers`, which are round if none has the `least_digits`.
pub fn rounding_of(numbers: impl Iterator<Item = f64> + Clone, least_digits: i32) -> f64 {
    let values = || numbers.clone().filter(|&value| value != 0.0);
    let mut most_digits = 0;
    let mut finest_place = i32::MAX;
    let mut first_place = i32::MIN;
    for value in values() {
        let (digits, exponent) = digits_and_exponent(value);
        if digits > MOST_DIGITS {
            let is_single = values().all(|value| f64::from(value as f32) == value);
            let largest = || values().map(f64::abs).fold(0.0, f64::max);
            return if is_single { largest() * f64::from(f32::EPSILON) / 2.0 } else { 0.0 };
        }
        most_digits = most_digits.max(digits);
        finest_place = finest_place.min(exponent + 1 - digits);
        first_place = first_place.max(exponent);
    }
    if most_digits < least_digits {
        return 0.0;
    }
    // A writer that keeps so many significant digits is coarsest on the largest number.
    10f64.powi(finest_place.max(first_place + 1 - most_digits)) / 2.0
}

/// Of the shortest decimal that reads back as `value`.
fn digits_and_exponent(value: f64) -> (i32, i32) {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.bytes().filter(u8::is_ascii_digit).count() as i32, exponent.parse().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_is_half_the_last_place_written() {
        let of = |values: [f64; 3]| rounding(&[Point::from(values)]);
        assert!((of([12.345678, -0.000_012, 0.0]) / 5e-7 - 1.0).abs() < 1e-12);
        assert!((of([123.457, 0.001_234_57, 1.0]) / 5e-4 - 1.0).abs() < 1e-12);
        assert_eq!(of([f64::from(0.1f32), 4.0, 0.0]), 2f64.powi(-22));
        assert_eq!([of([1.5, 2.0, -0.25]), of([0.1 + 0.2, 1.0, 0.0]), of([0.0; 3])], [0.0; 3]);
    }
}
