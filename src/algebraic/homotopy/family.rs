//! A part's equations for any lengths, and for any places of the vertices before it. Its unit is the mean length.

use super::elimination::Elimination;
use crate::algebraic::arithmetic::complex::{self, C64};
use crate::algebraic::arithmetic::digits::Rounded;
use crate::algebraic::arithmetic::double_double::DoubleDouble;
use crate::algebraic::constants::Constants;
use crate::algebraic::parts::Part;
use crate::algebraic::system::System;
use rand::SeedableRng;
use rand_pcg::Pcg64;

/// A *span* is the difference of an edge's ends along one axis: that of their unknowns, plus an offset.
#[derive(Clone, Debug)]
pub struct Parameters {
    pub squares: Vec<C64>,
    pub offsets: Vec<C64>,
}

impl Parameters {
    /// Those whose roots are these ones' times the `factor`.
    #[must_use]
    pub fn scaled(&self, factor: C64) -> Self {
        Self {
            squares: self.squares.iter().map(|square| square * factor * factor).collect(),
            offsets: self.offsets.iter().map(|offset| offset * factor).collect(),
        }
    }
}

/// An entry of the Jacobian, which is a span or its negative.
pub struct Entry {
    pub span: usize,
    pub sign: f64,
}

pub struct Family<'a> {
    pub system: &'a System,
    pub part: &'a Part,
    /// The two unknowns of each span, equation by equation. Where there is none, it is the number after the last.
    pub spans: Vec<[usize; 2]>,
    pub entries: Vec<Entry>,
    pub elimination: Elimination,
    /// The fixed vertex from which coordinates are measured.
    origin: Vec<C64>,
}

impl<'a> Family<'a> {
    pub fn new(system: &'a System, part: &'a Part) -> Self {
        let order = part.unknowns.len();
        let spans = part.equations.iter().flat_map(|equation| system.spans(equation));
        let anchor = system.axes.iter().position(|&axes| axes == 0).unwrap_or(0);
        let mut family = Self {
            system,
            part,
            spans: spans.map(|ends| ends.map(|end| part.slot_of(end).unwrap_or(order))).collect(),
            entries: Vec::new(),
            elimination: Elimination::new(0, &[]),
            origin: system.fixed[anchor * system.width..][..system.width].to_vec(),
        };

        let (parameters, root) = family.random(&mut Pcg64::seed_from_u64(2));
        let values = family.span_values(&parameters.offsets, &root);
        let mut sample = Vec::new();
        for (span, ends) in family.spans.iter().enumerate() {
            for (&slot, sign) in ends.iter().zip([1.0, -1.0]).filter(|end| *end.0 < order) {
                family.entries.push(Entry { span, sign });
                sample.push((span / system.width, slot, values[span] * sign));
            }
        }
        Self { elimination: Elimination::new(order, &sample), ..family }
    }

    pub fn order(&self) -> usize {
        self.part.unknowns.len()
    }

    fn span_values(&self, offsets: &[C64], point: &[C64]) -> Vec<C64> {
        let at = |slot: usize| point.get(slot).copied().unwrap_or_default();
        self.spans.iter().zip(offsets).map(|(&[a, b], offset)| at(a) - at(b) + offset).collect()
    }

    /// From every coordinate of the system.
    fn offsets(&self, coordinates: &[C64]) -> Vec<C64> {
        let known = |coordinate: usize, slot: usize| {
            if slot < self.order() { C64::default() } else { self.scaled(coordinate, coordinates[coordinate]) }
        };
        let ends = self.part.equations.iter().flat_map(|equation| self.system.spans(equation));
        ends.zip(&self.spans).map(|(ends, slots)| known(ends[0], slots[0]) - known(ends[1], slots[1])).collect()
    }

    /// Parameters in general position, with one of their roots. Only the system's own fixed coordinates are as they really are.
    pub fn random(&self, generator: &mut Pcg64) -> (Parameters, Vec<C64>) {
        let mut coordinates = self.system.fixed.clone();
        for coordinate in (0..coordinates.len()).filter(|&coordinate| self.system.is_unknown(coordinate)) {
            coordinates[coordinate] = self.unscaled(coordinate, complex::random(generator));
        }
        let root: Vec<C64> =
            self.part.unknowns.iter().map(|&unknown| self.scaled(unknown, coordinates[unknown])).collect();
        let offsets = self.offsets(&coordinates);
        let spans = self.span_values(&offsets, &root);
        let squares = spans.chunks(self.system.width).map(|spans| spans.iter().map(|span| span * span).sum()).collect();
        (Parameters { squares, offsets }, root)
    }

    /// The true lengths, with the earlier vertices at these `coordinates`.
    pub fn actual(&self, constants: &Constants<DoubleDouble>, coordinates: &[C64]) -> Parameters {
        let squares = self
            .part
            .equations
            .iter()
            .map(|equation| C64::from(constants.squares[equation.number].value() / self.system.scale.powi(2)));
        Parameters { squares: squares.collect(), offsets: self.offsets(coordinates) }
    }

    pub fn scaled(&self, coordinate: usize, value: C64) -> C64 {
        (value - self.origin[coordinate % self.system.width]) / self.system.scale
    }

    pub fn unscaled(&self, coordinate: usize, value: C64) -> C64 {
        value * self.system.scale + self.origin[coordinate % self.system.width]
    }
}
