//! What a framework needs beside its lengths to be a structure: stiffnesses, rollers and loads.

use super::stock::Stock;
use crate::geometry::Point;
use crate::model::hinges::sorted;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How far a structure is loaded, unless it is told otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Loading {
    /// The loads are multiplied by a factor, which goes from 0 to this, through any snap.
    Until(f64),
    /// The loaded vertices are moved this far along their forces and back, as by a testing machine.
    Press(f64),
}

/// An edge is given by its ends, the lower first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mechanics {
    pub stock: Stock,
    /// How many millimetres a length of 1 is. It is kept only where the stock has a modulus.
    pub millimetres: Option<f64>,
    /// EA of the edges that differ from the stock.
    pub stiffnesses: BTreeMap<[usize; 2], f64>,
    /// In degrees from flat. A hinge that has none has no spring.
    pub rest_angles: BTreeMap<[usize; 2], f64>,
    /// The directions in which each roller cannot move.
    pub rollers: BTreeMap<usize, Vec<Point>>,
    pub loads: BTreeMap<usize, Point>,
    /// In m/s², if the structure's own weight is a load.
    pub gravity: Option<Point>,
    pub loading: Option<Loading>,
}

impl Loading {
    /// The factor or the distance.
    #[doc(hidden)]
    pub fn goal(self) -> f64 {
        let (Self::Until(goal) | Self::Press(goal)) = self;
        goal
    }
}

impl Mechanics {
    /// Whatever needs a vertex that has no number goes. Loads on vertices that become one add up.
    pub fn renumber(&mut self, numbers: &[Option<usize>]) {
        for by_edge in [&mut self.stiffnesses, &mut self.rest_angles] {
            let renumbered = |([a, b], value): ([usize; 2], f64)| Some((sorted([numbers[a]?, numbers[b]?]), value));
            *by_edge = std::mem::take(by_edge).into_iter().filter_map(renumbered).collect();
            by_edge.retain(|[a, b], _| a != b);
        }
        let rollers = std::mem::take(&mut self.rollers).into_iter();
        self.rollers = rollers.filter_map(|(vertex, held)| Some((numbers[vertex]?, held))).collect();
        for (vertex, force) in std::mem::take(&mut self.loads) {
            if let Some(number) = numbers[vertex] {
                *self.loads.entry(number).or_default() += force;
            }
        }
    }

    /// What does not depend on how the vertices are numbered.
    #[must_use]
    pub fn of_the_whole(&self) -> Self {
        Self { stock: self.stock, millimetres: self.millimetres, gravity: self.gravity, ..Self::default() }
    }
}
