//! Roots that are each other's mirror images, and finding a root among many.

use super::arithmetic::complex::{self, C64};
use rand::SeedableRng;
use std::collections::BTreeSet;

/// Over 1 plus their size: points that are nearer than this in every coordinate are found as neighbours.
pub const NEAR: f64 = 1e-7;

/// Every way to reverse some of a few axes, as a sign for each unknown. The first reverses none.
#[derive(Clone, Debug)]
pub struct Mirrors(Vec<Vec<f64>>);

impl Mirrors {
    /// `axes` has the axis of each unknown.
    pub fn new(axes: &[usize], reversible: &[usize]) -> Self {
        let mut images = vec![vec![1.0; axes.len()]];
        for reversed in reversible {
            let reverse = |signs: &Vec<f64>| {
                signs.iter().zip(axes).map(|(&sign, axis)| if axis == reversed { -sign } else { sign }).collect()
            };
            images.extend(images.iter().map(reverse).collect::<Vec<_>>());
        }
        Self(images)
    }

    pub fn signs(&self) -> &[Vec<f64>] {
        &self.0
    }

    /// The largest difference of any coordinate, for each image of `one`.
    pub fn gaps<'a>(&'a self, one: &'a [C64], other: &'a [C64]) -> impl Iterator<Item = f64> + 'a {
        let differences = move |signs: &'a Vec<f64>| {
            (0..one.len()).map(move |at| complex::modulus_bound(one[at] * signs[at] - other[at]))
        };
        self.0.iter().map(move |signs| differences(signs).fold(0.0, f64::max))
    }
}

pub fn size(point: &[C64]) -> f64 {
    point.iter().copied().map(complex::modulus_bound).fold(0.0, f64::max)
}

/// Points, sorted by a random projection that their mirror images share.
pub struct RootSet<'a> {
    mirrors: &'a Mirrors,
    /// Their moduli add up to less than 1, so that keys are nearer than their points.
    weights: Vec<C64>,
    /// The bits of a positive `f64` sort as the number does.
    keys: BTreeSet<(u64, usize)>,
    pub points: Vec<Vec<C64>>,
}

impl<'a> RootSet<'a> {
    pub fn new(mirrors: &'a Mirrors) -> Self {
        let mut generator = rand_pcg::Pcg64::seed_from_u64(0);
        let count = mirrors.0[0].len();
        let weights = (0..count).map(|_| complex::random(&mut generator) / (2 * count) as f64).collect();
        Self { mirrors, weights, keys: BTreeSet::new(), points: Vec::new() }
    }

    fn key(&self, point: &[C64]) -> f64 {
        let projected = |signs: &Vec<f64>| {
            (0..point.len()).map(|at| (self.weights[at] * point[at]).re * signs[at]).sum::<f64>().abs()
        };
        self.mirrors.0.iter().map(projected).fold(0.0, f64::max)
    }

    /// The points that have an image within this `part` of 1 plus its size.
    pub fn near<'b>(&'b self, point: &'b [C64], part: f64) -> impl Iterator<Item = usize> + 'b {
        let reach = part * (1.0 + size(point));
        let key = self.key(point);
        let range = ((key - reach).max(0.0).to_bits(), 0)..=((key + reach).max(0.0).to_bits(), usize::MAX);
        let is_near = move |&index: &usize| self.mirrors.gaps(&self.points[index], point).any(|gap| gap <= reach);
        self.keys.range(range).map(|entry| entry.1).filter(is_near)
    }

    pub fn push(&mut self, point: Vec<C64>) -> usize {
        self.keys.insert((self.key(&point).to_bits(), self.points.len()));
        self.points.push(point);
        self.points.len() - 1
    }

    /// The number of the point, which is added if it is new.
    pub fn number_of(&mut self, point: Vec<C64>) -> usize {
        let known = self.near(&point, NEAR).next();
        known.unwrap_or_else(|| self.push(point))
    }
}
