//! A system's lengths and pins as intervals that hold the decimals that were written.

use super::arithmetic::ball::{Ball, shortest_decimal};
use super::arithmetic::complex::{self, Complex};
use super::arithmetic::digits::{Digits, Rounded};
use super::arithmetic::lanes::Real;
use super::system::{Equation, System};

/// A decimal of up to so many digits is the shortest that reads as its `f64`, so it is known from that.
const KNOWN_DIGITS: usize = 15;
/// The series for a chord ends once its terms halve and are below this part of the sum.
const LAST_TERM: f64 = 1e-70;
const MOST_TERMS: u32 = 200;

pub struct Constants<M> {
    /// Every coordinate, with 0 for an unknown one.
    pub fixed: Vec<Complex<Ball<M>>>,
    /// For each equation.
    pub squares: Vec<Ball<M>>,
    /// Some have more digits, and so were most likely rounded. Each stands for the shortest decimal that reads as it does.
    pub has_long_numbers: bool,
}

impl<M: Digits> Constants<M> {
    pub fn new(system: &System) -> Self {
        let mut has_long_numbers = false;
        let mut written = |value: f64| {
            has_long_numbers |= shortest_decimal(value).0.len() > KNOWN_DIGITS;
            if value == 0.0 { Ball::default() } else { Ball::decimal(value) }
        };
        let fixed = system.fixed.iter().map(|value| Complex { re: written(value.re), im: written(value.im) }).collect();
        let curvature = Some(system.space.curvature).filter(|&curvature| curvature != 0.0).map(&mut written);
        let square = |equation: &Equation| match (equation.length.map(&mut written), curvature) {
            (Some(length), Some(curvature)) => squared_chord(length, curvature),
            (Some(length), None) => length * length,
            (None, curvature) => curvature.unwrap_or_default().recip(),
        };
        let squares = system.equations.iter().map(square).collect();
        Self { fixed, squares, has_long_numbers }
    }

    /// The equation's constant less its sum of squares.
    pub fn residual(&self, system: &System, equation: &Equation, coordinates: &[Complex<Ball<M>>]) -> Complex<Ball<M>> {
        let spans = system.spans(equation).map(|[a, b]| complex::minus(coordinates[a], coordinates[b]));
        let square = Complex { re: self.squares[equation.number], im: Ball::default() };
        spans.fold(square, |rest, span| complex::minus_product(rest, span, span))
    }
}

/// 2 (1 − cos(L √K)) / K, by its series. Once the terms halve, all the rest is less than the last.
fn squared_chord<M: Digits>(length: Ball<M>, curvature: Ball<M>) -> Ball<M> {
    let ratio = -(curvature * length * length);
    let mut term = length * length;
    let mut sum = term;
    for order in 2..MOST_TERMS {
        let divisor = f64::from(2 * order * (2 * order - 1));
        term = term * ratio * Ball::splat(divisor).recip();
        sum = sum + term;
        if 2.0 * ratio.most() < divisor && term.value().abs() <= LAST_TERM * sum.value().abs() {
            return sum.widened(term.most());
        }
    }
    sum.widened(f64::INFINITY)
}
