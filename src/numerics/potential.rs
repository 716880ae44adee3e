//! A potential energy, with its value, its gradient and its whole Hessian.
//!
//! The Hessian comes in the two parts that structural mechanics gives it. The material stiffness G = JᵀJ is never negative,
//! and is what an unstressed structure has. The geometric stiffness S is all the rest, and comes from stress. Minimisers lean
//! on G where G + S is not definite, but no verdict is drawn from G alone.

use super::residuals::{Residuals, RowSink, coupled_by};
use super::sparse::BlockMatrix;
use crate::geometry::Point;
use crate::geometry::points::lerp;
use nalgebra::Matrix3;
use std::borrow::Cow;

/// Takes the block of a symmetric matrix that couples two points. Both orders of a pair are given.
pub type BlockSink<'a> = &'a mut dyn FnMut([usize; 2], Matrix3<f64>);

/// The residuals that S is made with, in the order of the rows. Each term takes its own from the front.
pub struct Stresses<'a>(pub &'a [f64]);

impl<'a> Stresses<'a> {
    pub fn take(&mut self, count: usize) -> &'a [f64] {
        let (own, rest) = self.0.split_at(count);
        self.0 = rest;
        own
    }

    pub fn take_one(&mut self) -> f64 {
        self.take(1)[0]
    }
}

pub trait Potential: Sync {
    /// How many of the positions may move.
    fn unknowns(&self) -> usize;

    fn value(&self, positions: &[Point]) -> f64;

    /// The gradient has a part for each position that may move.
    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>);

    /// The rows of J, each with the residual whose gradient it is. A potential with no squares in it has none.
    fn material_stiffness(&self, positions: &[Point], sink: RowSink);

    /// Those residuals alone.
    fn residuals(&self, positions: &[Point]) -> Vec<f64>;

    /// The Hessian less JᵀJ, when the `stresses` are the residuals at these positions.
    fn geometric_stiffness(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink);

    /// What the residuals of the rows at `_from` are at `to`. Only a contact has other rows in other places.
    fn residuals_after(&self, _from: &[Point], to: &[Point]) -> Vec<f64> {
        self.residuals(to)
    }

    /// The part of the straight way between two places, up to 1, that may be taken in one step. Only a contact cuts it short.
    fn largest_step(&self, _from: &[Point], _to: &[Point]) -> f64 {
        1.0
    }
}

/// The value at `to`, or infinity if one step cannot get there.
pub fn value_reached(potential: &dyn Potential, from: &[Point], to: &[Point]) -> f64 {
    if potential.largest_step(from, to) < 1.0 { f64::INFINITY } else { potential.value(to) }
}

/// The place `to`, or as far towards it as one step may go.
pub fn step_towards(potential: &dyn Potential, from: &[Point], to: Vec<Point>) -> Vec<Point> {
    let part = potential.largest_step(from, &to);
    if part < 1.0 { lerp(from, &to, part) } else { to }
}

/// Whether the straight way between two places is shown to pass through no contact.
pub fn is_clear(potential: &dyn Potential, from: &[Point], to: &[Point]) -> bool {
    /// Each step may close most of a gap, so a way that needs more than these all but touches.
    const MOST_STEPS: usize = 5;
    let mut here = Cow::Borrowed(from);
    for _ in 0..MOST_STEPS {
        let part = potential.largest_step(&here, to);
        if part >= 1.0 {
            return true;
        }
        here = lerp(&here, to, part).into();
    }
    false
}

/// Residuals that know their second derivatives. Half their cost is a potential.
pub trait SumOfSquares: Residuals {
    /// Each residual's Hessian, times its stress.
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink);
}

impl<T: SumOfSquares> Potential for T {
    fn unknowns(&self) -> usize {
        self.free()
    }

    fn value(&self, positions: &[Point]) -> f64 {
        self.cost(positions) / 2.0
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let (cost, gradient) = self.cost_and_gradient(positions);
        (cost / 2.0, gradient)
    }

    fn material_stiffness(&self, positions: &[Point], sink: RowSink) {
        self.rows(positions, sink);
    }

    fn residuals(&self, positions: &[Point]) -> Vec<f64> {
        self.values(positions)
    }

    fn geometric_stiffness(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        self.second_derivatives(positions, stresses, sink);
    }
}

/// The sum of several potentials, which must number their points alike.
pub struct Total<'a>(pub &'a [&'a dyn Potential]);

impl Potential for Total<'_> {
    fn unknowns(&self) -> usize {
        self.0.iter().map(|term| term.unknowns()).max().unwrap_or(0)
    }

    fn value(&self, positions: &[Point]) -> f64 {
        self.0.iter().map(|term| term.value(positions)).sum()
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let mut value = 0.0;
        let mut gradient = vec![Point::zeros(); self.unknowns()];
        for term in self.0 {
            let (own_value, own_gradient) = term.value_and_gradient(positions);
            value += own_value;
            gradient.iter_mut().zip(own_gradient).for_each(|(sum, part)| *sum += part);
        }
        (value, gradient)
    }

    fn material_stiffness(&self, positions: &[Point], sink: RowSink) {
        for term in self.0 {
            term.material_stiffness(positions, sink);
        }
    }

    fn residuals(&self, positions: &[Point]) -> Vec<f64> {
        self.0.iter().flat_map(|term| term.residuals(positions)).collect()
    }

    fn geometric_stiffness(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for term in self.0 {
            term.geometric_stiffness(positions, stresses, sink);
        }
    }

    fn residuals_after(&self, from: &[Point], to: &[Point]) -> Vec<f64> {
        self.0.iter().flat_map(|term| term.residuals_after(from, to)).collect()
    }

    fn largest_step(&self, from: &[Point], to: &[Point]) -> f64 {
        self.0.iter().map(|term| term.largest_step(from, to)).fold(1.0, f64::min)
    }
}

/// A [`Total`] that owns its two terms, so that they can change while a shape is followed.
pub struct Pair<A, B>(pub A, pub B);

impl<A: Potential, B: Potential> Potential for Pair<A, B> {
    fn unknowns(&self) -> usize {
        Total(&[&self.0, &self.1]).unknowns()
    }

    fn value(&self, positions: &[Point]) -> f64 {
        Total(&[&self.0, &self.1]).value(positions)
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        Total(&[&self.0, &self.1]).value_and_gradient(positions)
    }

    fn material_stiffness(&self, positions: &[Point], sink: RowSink) {
        Total(&[&self.0, &self.1]).material_stiffness(positions, sink);
    }

    fn residuals(&self, positions: &[Point]) -> Vec<f64> {
        Total(&[&self.0, &self.1]).residuals(positions)
    }

    fn geometric_stiffness(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        Total(&[&self.0, &self.1]).geometric_stiffness(positions, stresses, sink);
    }

    fn residuals_after(&self, from: &[Point], to: &[Point]) -> Vec<f64> {
        Total(&[&self.0, &self.1]).residuals_after(from, to)
    }

    fn largest_step(&self, from: &[Point], to: &[Point]) -> f64 {
        Total(&[&self.0, &self.1]).largest_step(from, to)
    }
}

/// A zero matrix with room for the Hessian. `None` without memory.
pub fn hessian_pattern(potential: &dyn Potential, positions: &[Point]) -> Option<BlockMatrix> {
    let mut pairs = Vec::new();
    let mut residuals = Vec::new();
    potential.material_stiffness(positions, &mut |residual, row| {
        residuals.push(residual);
        pairs.extend(coupled_by(row));
    });
    potential.geometric_stiffness(positions, &mut Stresses(&residuals), &mut |[row, column], _| {
        pairs.extend((row < column).then_some([row, column]));
    });
    BlockMatrix::new(potential.unknowns(), pairs.into_iter())
}

/// Gives `sink` the four blocks of a stiffness that acts between two points.
pub fn between([a, b]: [usize; 2], block: Matrix3<f64>, sink: BlockSink) {
    sink([a, a], block);
    sink([b, b], block);
    sink([a, b], -block);
    sink([b, a], -block);
}
