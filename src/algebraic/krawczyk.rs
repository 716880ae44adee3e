//! Proving that a box holds exactly one root of a part, by the test of Krawczyk (1969), in the complex form of Breiding, Rose and
//! Timme, *Certifying zeros of polynomial systems using interval arithmetic* (2023).
//!
//! Let Y be near the inverse of the Jacobian J at the centre c, and let each unknown range over a disc of radius r. If |Y F(c)| ≤ r / 2,
//! and no row of |I − Y J| adds up to ½ anywhere in the box, then x − Y F(x) takes the box into itself and contracts it. So it holds
//! one root, which is simple. That is so for every value of the lengths and of the earlier vertices within their own intervals.
//!
//! If those are real and the centre is too, the root's conjugate is also in the box, so the root is real.

use super::arithmetic::ball::{Ball, excludes_zero, rounded_up, value};
use super::arithmetic::complex::{self, C64, Complex, modulus_bound};
use super::arithmetic::digits::{Digits, Rounded};
use super::arithmetic::lanes::Real;
use super::constants::Constants;
use super::parts::Part;
use super::symmetry::{NEAR, size};
use super::system::System;

const MOST_NEWTON_STEPS: usize = 16;
/// The Jacobian is inverted again after a step that could change it by more than this part.
const STALE: f64 = 1e-6;
/// Over its size. Boxes that overlap must be near enough to be found as neighbours.
const WIDEST: f64 = NEAR / 100.0;
/// Rounding the lengths splits a double root into two. So if they were rounded, a root is not taken that is this near to real, and
/// moves more than so many times as far as a length does.
const NEARLY_REAL: f64 = 1e-3;
const SENSITIVE: f64 = 1e6;
/// More than fixed point cuts off in a row of a product of matrices.
const CUT_OFF: f64 = 1e-40;

/// A disc round each unknown of a part.
#[derive(Clone, Debug)]
pub struct Enclosure<M> {
    pub centre: Vec<Complex<M>>,
    pub radius: f64,
}

impl<M: Digits> Enclosure<M> {
    /// The square round each disc.
    pub fn balls(&self) -> impl Iterator<Item = Complex<Ball<M>>> + '_ {
        let ball = |mid: M| Ball { mid, radius: self.radius };
        self.centre.iter().map(move |value| Complex { re: ball(value.re), im: ball(value.im) })
    }

    /// Whether it shares no point with the `other`, once that is multiplied by these `signs`.
    pub fn is_apart_from(&self, other: &Self, signs: &[f64]) -> bool {
        let gap =
            |((own, other), &sign)| if sign < 0.0 { complex::plus(own, other) } else { complex::minus(own, other) };
        self.balls().zip(other.balls()).zip(signs).map(gap).any(excludes_zero)
    }

    pub fn is_within<N: Digits>(&self, other: &Enclosure<N>) -> bool {
        let gap = |own: Ball<M>, mid: N| own - Ball::point(mid).converted();
        let gaps =
            self.balls().zip(&other.centre).map(|(own, centre)| [gap(own.re, centre.re), gap(own.im, centre.im)]);
        gaps.map(|[re, im]| rounded_up(re.most() + im.most())).all(|gap| gap <= other.radius)
    }

    /// In another precision, widened by what that loses.
    pub fn converted<N: Digits>(&self) -> Enclosure<N> {
        let parts: Vec<[Ball<N>; 2]> =
            self.centre.iter().map(|own| [own.re, own.im].map(|mid| Ball::point(mid).converted())).collect();
        let loss: f64 = parts.iter().map(|[re, im]| re.radius + im.radius).sum();
        let centre = parts.iter().map(|[re, im]| Complex { re: re.mid, im: im.mid }).collect();
        Enclosure { centre, radius: rounded_up(self.radius + loss) }
    }
}

/// By rows.
type Matrix<T> = Vec<Vec<Complex<T>>>;

pub struct Prover<'a, M> {
    pub system: &'a System,
    pub part: &'a Part,
    pub constants: &'a Constants<M>,
    /// All of them, with the earlier vertices' in place.
    pub coordinates: Vec<Complex<Ball<M>>>,
}

impl<M: Digits> Prover<'_, M> {
    /// The box of the root near the `guess`, and whether that root is real. It cannot be unless the earlier vertices are.
    pub fn prove(mut self, guess: &[C64], is_base_real: bool) -> Option<(Enclosure<M>, bool)> {
        let unknowns = &self.part.unknowns;
        for (&unknown, own) in unknowns.iter().zip(guess) {
            self.coordinates[unknown] = Complex { re: Ball::splat(own.re), im: Ball::splat(own.im) };
        }
        let scale = self.system.scale + size(guess);
        let inverse = self.refine(scale);

        let off_real = unknowns.iter().map(|&unknown| self.off_real(unknown).most()).fold(0.0, f64::max);
        let is_sensitive = largest_row(&inverse) * self.system.scale > SENSITIVE;
        if self.constants.has_long_numbers && is_base_real && off_real <= NEARLY_REAL * scale && is_sensitive {
            return None;
        }
        let is_real = is_base_real && off_real <= M::NOISE * scale;
        if is_real {
            unknowns.iter().for_each(|&unknown| *self.off_real(unknown) = Ball::default());
        }
        let radius = self.radius(&inverse).filter(|&radius| radius <= WIDEST * self.system.scale)?;
        let is_not_real =
            !is_base_real || unknowns.iter().any(|&unknown| self.off_real(unknown).widened(radius).excludes_zero());
        let centre = unknowns
            .iter()
            .map(|&unknown| self.coordinates[unknown])
            .map(|own| Complex { re: own.re.mid, im: own.im.mid });
        (is_real || is_not_real).then(|| (Enclosure { centre: centre.collect(), radius }, is_real))
    }

    /// The part of a coordinate that is 0 in a real root.
    fn off_real(&mut self, coordinate: usize) -> &mut Ball<M> {
        let own = &mut self.coordinates[coordinate];
        if self.system.is_imaginary(coordinate) { &mut own.re } else { &mut own.im }
    }

    fn residuals(&self) -> Vec<Complex<Ball<M>>> {
        self.part
            .equations
            .iter()
            .map(|equation| self.constants.residual(self.system, equation, &self.coordinates))
            .collect()
    }

    /// Each entry that is not always 0, with its row and its column.
    fn jacobian(&self) -> Vec<(usize, usize, Complex<Ball<M>>)> {
        let mut entries = Vec::new();
        for (row, equation) in self.part.equations.iter().enumerate() {
            for [own, other] in self.system.spans(equation).flat_map(|[a, b]| [[a, b], [b, a]]) {
                let Some(column) = self.part.slot_of(own) else { continue };
                let span = complex::minus(self.coordinates[own], self.coordinates[other]);
                entries.push((row, column, complex::plus(span, span)));
            }
        }
        entries
    }

    fn inverse_jacobian(&self) -> Matrix<M::Coarse> {
        let order = self.part.unknowns.len();
        let mut matrix = vec![vec![complex::zero(); order]; order];
        self.jacobian().into_iter().for_each(|(row, column, entry)| matrix[row][column] = coarse(entry));
        inverted(matrix)
    }

    /// Newton's method. Gives the last inverse of the Jacobian.
    fn refine(&mut self, scale: f64) -> Matrix<M::Coarse> {
        let mut inverse = self.inverse_jacobian();
        let mut last_step = f64::INFINITY;
        for _ in 0..MOST_NEWTON_STEPS {
            let residuals: Vec<_> = self.residuals().into_iter().map(coarse).collect();
            let mut step = 0.0;
            for (&unknown, row) in self.part.unknowns.iter().zip(&inverse) {
                let back = row
                    .iter()
                    .zip(&residuals)
                    .fold(complex::zero(), |sum, (&one, &other)| complex::minus_product(sum, one, other));
                let own = &mut self.coordinates[unknown];
                own.re.mid = own.re.mid - M::of_coarse(back.re);
                own.im.mid = own.im.mid - M::of_coarse(back.im);
                step += modulus_bound(value(back));
            }
            let is_stale = step * largest_row(&inverse) > STALE;
            if !step.is_finite() || (!is_stale && (step <= M::NOISE * scale || 2.0 * step > last_step)) {
                break;
            }
            if is_stale {
                inverse = self.inverse_jacobian();
            }
            last_step = step;
        }
        inverse
    }

    /// The radius for which the test holds, if it does.
    fn radius(&self, inverse: &Matrix<M::Coarse>) -> Option<f64> {
        let order = inverse.len();
        let weighed = |row: &[Complex<M::Coarse>], sizes: &[f64]| {
            rounded_up(row.iter().zip(sizes).map(|(&entry, size)| modulus_bound(value(entry)) * size).sum())
        };
        let misses: Vec<f64> = self.residuals().iter().map(|miss| miss.re.most() + miss.im.most()).collect();
        let steps: Vec<f64> = inverse.iter().map(|row| weighed(row, &misses)).collect();
        let radius = 2.0 * steps.iter().copied().fold(0.0, f64::max);

        // Y J is worked out at the midpoints. What J can differ by in the box, and what that product can be off by, go by rows of J.
        let rounding = 4.0 * (order + 4) as f64 * M::COARSE_ROUNDING;
        let jacobian = self.jacobian();
        let mut spreads = vec![0.0; order];
        for &(row, _, entry) in &jacobian {
            spreads[row] += entry.re.radius + entry.im.radius + 4.0 * radius + rounding * modulus_bound(value(entry));
        }
        let contracts = |(index, weights): (usize, &Vec<Complex<M::Coarse>>)| {
            let mut rest = vec![complex::zero(); order];
            rest[index].re = M::Coarse::splat(1.0);
            for &(row, column, entry) in &jacobian {
                rest[column] = complex::minus_product(rest[column], weights[row], coarse(entry));
            }
            weighed(&rest, &vec![1.0; order]) + weighed(weights, &spreads) + rounding + CUT_OFF < 0.5
        };
        (steps.iter().all(|step| step.is_finite()) && inverse.iter().enumerate().all(contracts)).then_some(radius)
    }
}

fn largest_row<T: Rounded>(matrix: &Matrix<T>) -> f64 {
    matrix.iter().map(|row| row.iter().map(|&entry| modulus_bound(value(entry))).sum()).fold(0.0, f64::max)
}

fn coarse<M: Digits>(z: Complex<Ball<M>>) -> Complex<M::Coarse> {
    Complex { re: z.re.mid.coarse(), im: z.im.mid.coarse() }
}

/// By Gauss and Jordan, in place, with the largest pivot of each column.
fn inverted<T: Rounded>(mut matrix: Matrix<T>) -> Matrix<T> {
    let order = matrix.len();
    let mut swaps = Vec::new();
    for column in 0..order {
        let size = |row: usize| modulus_bound(value(matrix[row][column]));
        let best = (column..order).max_by(|&one, &other| size(one).total_cmp(&size(other))).unwrap_or(column);
        matrix.swap(column, best);
        swaps.push(best);
        let mut pivot = std::mem::take(&mut matrix[column]);
        let inverse =
            complex::inverse(std::mem::replace(&mut pivot[column], Complex { re: T::splat(1.0), im: T::splat(0.0) }));
        pivot.iter_mut().for_each(|entry| *entry = complex::times(*entry, inverse));
        for row in matrix.iter_mut().filter(|row| !row.is_empty() && value(row[column]) != C64::default()) {
            let factor = std::mem::replace(&mut row[column], complex::zero());
            row.iter_mut().zip(&pivot).for_each(|(entry, &own)| *entry = complex::minus_product(*entry, factor, own));
        }
        matrix[column] = pivot;
    }
    for (column, other) in swaps.into_iter().enumerate().rev() {
        matrix.iter_mut().for_each(|row| row.swap(column, other));
    }
    matrix
}
