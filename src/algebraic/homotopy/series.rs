//! The Taylor series of a root, as the parameters move along a straight line.
//!
//! The equations are quadratic, so each coefficient comes from the earlier ones by one solve with the same Jacobian. And any point
//! is an exact root for the squares that it happens to have. So a series starts from those, and aims back at the line.

use super::family::{Family, Parameters};
use crate::algebraic::arithmetic::complex::{self, C64, Complex};
use crate::algebraic::arithmetic::lanes::{Lanes, Real, Wide};

pub const ORDER: usize = 9;

#[derive(Clone, Copy)]
pub struct Path<'a> {
    pub start: &'a [C64],
    pub from: &'a Parameters,
    pub to: &'a Parameters,
}

/// The Taylor series of a path in each lane.
pub struct Series<'a, T> {
    family: &'a Family<'a>,
    /// Each parameter at the end of the line, and what it is more than that at the start.
    squares: Vec<[Complex<T>; 2]>,
    offsets: Vec<[Complex<T>; 2]>,
    /// By order and unknown, with a 0 after the last unknown. Order 0 is the point.
    coefficients: Vec<Vec<Complex<T>>>,
    /// By span and order.
    spans: Vec<[Complex<T>; ORDER]>,
    factors: Vec<Complex<T>>,
    right: Vec<Complex<T>>,
}

impl<'a, T: Wide> Series<'a, T> {
    pub fn new(family: &'a Family<'a>) -> Self {
        let zero = complex::zero();
        Self {
            family,
            squares: vec![[zero; 2]; family.order()],
            offsets: vec![[zero; 2]; family.spans.len()],
            coefficients: vec![vec![zero; family.order() + 1]; ORDER + 1],
            spans: vec![[zero; ORDER]; family.spans.len()],
            factors: vec![zero; family.elimination.entries],
            right: vec![zero; family.order()],
        }
    }

    pub fn load(&mut self, lane: usize, path: &Path) {
        let set = |slot: &mut Complex<T>, value: C64| {
            slot.re.set(lane, value.re);
            slot.im.set(lane, value.im);
        };
        let lines = [
            (&mut self.squares, &path.from.squares, &path.to.squares),
            (&mut self.offsets, &path.from.offsets, &path.to.offsets),
        ];
        for (slots, from, to) in lines {
            for ([end, change], (from, to)) in slots.iter_mut().zip(from.iter().zip(to)) {
                set(end, *to);
                set(change, from - to);
            }
        }
        self.coefficients[0].iter_mut().zip(path.start).for_each(|(slot, &value)| set(slot, value));
    }

    pub fn point(&self, lane: usize) -> Vec<C64> {
        let own = self.coefficients[0].iter().take(self.family.order());
        own.map(|value| C64::new(value.re.rounded().0[lane], value.im.rounded().0[lane])).collect()
    }

    /// The series from the point, with so much `left` of the line, to the place on it that is `aim` further on.
    #[inline(always)]
    pub fn expand(&mut self, left: T, aim: T) {
        let family = self.family;
        let width = family.system.width;
        let half = T::splat(0.5);
        let point = &self.coefficients[0];
        for ((span, &[a, b]), &[end, change]) in self.spans.iter_mut().zip(&family.spans).zip(&self.offsets) {
            span[0] = complex::plus(complex::minus(point[a], point[b]), complex::plus_scaled(end, change, left));
            span[1] = complex::scaled(change, -aim);
        }
        for (factor, entry) in self.factors.iter_mut().zip(&family.entries) {
            *factor = complex::scaled(self.spans[entry.span][0], T::splat(entry.sign));
        }
        self.factors[family.entries.len()..].fill(complex::zero());
        family.elimination.factor(&mut self.factors);

        // Each equation is halved, so that the Jacobian's entries are the spans themselves.
        for ((right, spans), &[end, change]) in
            self.right.iter_mut().zip(self.spans.chunks_exact(width)).zip(&self.squares)
        {
            let mut rest = complex::plus_scaled(end, change, left - aim);
            for span in spans {
                rest = complex::minus_product(rest, span[0], complex::plus_scaled(span[0], span[1], T::splat(2.0)));
            }
            *right = complex::scaled(rest, half);
        }
        for order in 1..=ORDER {
            let own = &mut self.coefficients[order];
            family.elimination.solve(&self.factors, &mut self.right, own);
            if order == ORDER {
                break;
            }
            let next = order + 1;
            for ((right, spans), ends) in
                self.right.iter_mut().zip(self.spans.chunks_exact_mut(width)).zip(family.spans.chunks_exact(width))
            {
                let mut rest = complex::zero();
                for (span, &[a, b]) in spans.iter_mut().zip(ends) {
                    let moved = complex::minus(own[a], own[b]);
                    span[order] = if order == 1 { complex::plus(span[1], moved) } else { moved };
                    let mut sum = complex::zero();
                    for low in 1..next.div_ceil(2) {
                        sum = complex::minus_product(sum, span[low], span[next - low]);
                    }
                    if next % 2 == 0 {
                        sum = complex::minus_product(sum, span[next / 2], complex::scaled(span[next / 2], half));
                    }
                    rest = complex::plus(rest, sum);
                }
                *right = rest;
            }
        }
    }

    /// Squared.
    #[inline(always)]
    pub fn norms(&self, order: usize) -> Lanes {
        let mut sum = Lanes::splat(0.0);
        for value in &self.coefficients[order] {
            sum = value.re.rounded().mul_add(value.re.rounded(), value.im.rounded().mul_add(value.im.rounded(), sum));
        }
        sum
    }

    /// Moves the point along its series.
    #[inline(always)]
    pub fn sum(&mut self, step: T) {
        for unknown in 0..self.family.order() {
            let mut sum = complex::zero();
            for coefficients in self.coefficients.iter().rev() {
                sum = complex::plus_scaled(coefficients[unknown], sum, step);
            }
            self.coefficients[0][unknown] = sum;
        }
    }
}
