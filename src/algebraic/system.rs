//! A framework as quadratic equations: for each edge, the squares of its ends' differences add up to a constant.
//!
//! A curved space is a shell round one more vertex, the centre, to which all are joined, and its edges are chords. In hyperbolic
//! space the first coordinate of a real point is imaginary. With no pins, the motions of the whole are taken out by a *frame*: its
//! first vertex stands at the origin, its second on the first axis, and so on.

use super::arithmetic::complex::C64;
use crate::geometry::space::{Geometry, Place, Space, place};
use crate::model::Framework;

#[derive(Clone, Copy, Debug)]
pub struct Equation {
    pub ends: [usize; 2],
    /// `None` for an edge to a curved space's centre.
    pub length: Option<f64>,
    /// Its place among the system's.
    pub number: usize,
}

#[derive(Clone, Debug)]
pub struct System {
    pub space: Space,
    /// How many coordinates a vertex has. All vertices' stand in one row.
    pub width: usize,
    /// For each vertex, how many of its first coordinates are unknown.
    pub axes: Vec<usize>,
    /// Every coordinate, with 0 for an unknown one.
    pub fixed: Vec<C64>,
    /// Those with an unknown in them.
    pub equations: Vec<Equation>,
    /// Empty if there are pins.
    pub frame: Vec<usize>,
    /// The mean length of an edge.
    pub scale: f64,
}

impl System {
    /// With no pins it has no frame yet, and so no isolated root.
    pub fn new(framework: &Framework) -> Self {
        let space = framework.space();
        let is_curved = space.geometry() != Geometry::Flat;
        let width = space.dimension + usize::from(is_curved);
        let count = framework.vertex_count();
        let mut system = Self {
            space,
            width,
            axes: (0..count).map(|_| width).chain(is_curved.then_some(0)).collect(),
            fixed: vec![C64::default(); width * (count + usize::from(is_curved))],
            equations: Vec::new(),
            frame: Vec::new(),
            scale: framework.mean_length(),
        };
        for (vertex, pin) in framework.pinned_places() {
            system.axes[vertex] = 0;
            let own = system.coordinates_of(&pin);
            system.fixed[vertex * width..][..width].copy_from_slice(&own);
        }
        let spokes = (0..count).filter(|_| is_curved).map(|vertex| ([vertex, count], None));
        let edges = framework.edges().iter().map(|edge| (edge.ends, Some(edge.length)));
        let open = spokes.chain(edges).filter(|edge| edge.0.iter().any(|&end| system.axes[end] > 0));
        system.equations = open.enumerate().map(|(number, (ends, length))| Equation { ends, length, number }).collect();
        system
    }

    /// `held` are as many vertices as the space has dimensions, or all if there are fewer.
    #[must_use]
    pub fn framed(&self, held: &[usize]) -> Self {
        let mut system = self.clone();
        system.frame = self.centre().into_iter().chain(held.iter().copied()).collect();
        for (axes, &vertex) in system.frame.iter().enumerate() {
            system.axes[vertex] = axes;
        }
        system
    }

    fn centre(&self) -> Option<usize> {
        (self.width > self.space.dimension).then(|| self.axes.len() - 1)
    }

    /// Whether every embedding has its place among the roots. It has if the frame's vertices are all joined.
    pub fn is_faithful(&self) -> bool {
        let inner = self.equations.iter().filter(|equation| equation.ends.iter().all(|end| self.frame.contains(end)));
        2 * inner.count() == self.frame.len() * self.frame.len().saturating_sub(1)
    }

    pub fn is_unknown(&self, coordinate: usize) -> bool {
        coordinate % self.width < self.axes[coordinate / self.width]
    }

    pub fn is_imaginary(&self, coordinate: usize) -> bool {
        self.space.geometry() == Geometry::Hyperbolic && coordinate.is_multiple_of(self.width)
    }

    /// Whether every fixed coordinate on this axis is 0, so that reversing it takes roots to roots.
    pub fn is_reversible(&self, axis: usize) -> bool {
        self.fixed.iter().skip(axis).step_by(self.width).all(|value| *value == C64::default())
    }

    /// The axis whose reversal gives another embedding. With a frame, reversing any other too would only turn the whole.
    pub fn mirror(&self) -> Option<usize> {
        let is_used = |axis: &usize| self.axes.iter().any(|axes| axes > axis);
        let first = if self.frame.is_empty() { 0 } else { self.width - 1 };
        (first..self.width).filter(is_used).find(|&axis| self.is_reversible(axis))
    }

    /// The two ends' coordinates, axis by axis.
    pub fn spans(&self, equation: &Equation) -> impl Iterator<Item = [usize; 2]> + use<> {
        let firsts = equation.ends.map(|end| end * self.width);
        (0..self.width).map(move |axis| firsts.map(|first| first + axis))
    }

    fn coordinates_of(&self, point: &Place) -> Vec<C64> {
        let Space { dimension, .. } = self.space;
        let across = |factor: f64| point.iter().take(dimension).map(move |value| C64::from(value * factor));
        let radius = self.space.radius();
        match self.space.geometry() {
            Geometry::Flat => across(1.0).collect(),
            Geometry::Spherical => [point[dimension].into()].into_iter().chain(across(1.0)).collect(),
            Geometry::Hyperbolic => {
                let factor = 2.0 * radius / (1.0 - point.norm_squared());
                [C64::new(0.0, factor - radius)].into_iter().chain(across(factor)).collect()
            }
        }
    }

    /// The points of the space that are nearest a root's.
    pub fn places(&self, coordinates: &[C64]) -> Vec<Place> {
        let point = |own: &[C64]| {
            let real: Vec<f64> = own.iter().map(|value| value.re).collect();
            match self.space.geometry() {
                Geometry::Flat => place(&real),
                Geometry::Spherical => place(&[&real[1..], &real[..1]].concat()),
                Geometry::Hyperbolic => place(&real[1..]) / (self.space.radius() + own[0].im.abs()),
            }
        };
        coordinates.chunks(self.width).take(self.centre().unwrap_or(usize::MAX)).map(point).collect()
    }
}
