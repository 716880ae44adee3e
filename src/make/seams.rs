//! What the user has chosen about where a surface is cut, and where its pieces lie. Edges are named by their ends.

use crate::model::hinges::sorted;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// In millimetres: far beyond any page.
const FARTHEST: f64 = 1e9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Seams {
    /// Edges that a net is cut along, each with its lower end first.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub cuts: BTreeSet<[usize; 2]>,
    /// Edges that a net glues before any other, in this order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub joins: Vec<[usize; 2]>,
    /// Sides that carry their edge's tab. Each runs anticlockwise round its face.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub tabs: BTreeSet<[usize; 2]>,
    /// Where pieces lie. Of two that would overlap, the earlier keeps its place.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub placements: Vec<Placement>,
    /// Edges that a sheet that swells is cut along, each with its lower end first.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub slits: BTreeSet<[usize; 2]>,
}

/// A piece's place, told by one side of one of its faces.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placement {
    pub side: [usize; 2],
    /// From 0.
    pub page: usize,
    /// Of the side's start, in millimetres from the page's lower left corner.
    pub at: [f64; 2],
    /// Of the side, in degrees anticlockwise from the page's width.
    pub angle: f64,
}

impl Seams {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Without the choices for a net.
    #[must_use]
    pub fn of_sheet(&self) -> Self {
        Self { slits: self.slits.clone(), ..Self::default() }
    }

    pub fn vertices(&self) -> impl Iterator<Item = usize> + '_ {
        let placed = self.placements.iter().map(|placement| &placement.side);
        self.cuts.iter().chain(&self.joins).chain(&self.tabs).chain(&self.slits).chain(placed).flatten().copied()
    }

    /// The first placement that is nowhere near a page.
    pub fn stray_placement(&self) -> Option<usize> {
        let is_near = |own: &Placement| [own.at[0], own.at[1], own.angle].iter().all(|value| value.abs() <= FARTHEST);
        self.placements.iter().position(|placement| !is_near(placement))
    }

    /// With each vertex's new `number`. An edge whose end has none is left out.
    #[must_use]
    pub fn renumbered(&self, number: impl Fn(usize) -> Option<usize>) -> Self {
        let side = |&[a, b]: &[usize; 2]| Some([number(a)?, number(b)?]);
        let edge = |ends: &[usize; 2]| side(ends).map(sorted);
        let placement = |own: &Placement| Some(Placement { side: side(&own.side)?, ..*own });
        Self {
            cuts: self.cuts.iter().filter_map(edge).collect(),
            joins: self.joins.iter().filter_map(edge).collect(),
            tabs: self.tabs.iter().filter_map(side).collect(),
            placements: self.placements.iter().filter_map(placement).collect(),
            slits: self.slits.iter().filter_map(edge).collect(),
        }
    }

    pub fn cut(&mut self, ends: [usize; 2]) {
        self.joins.retain(|&join| join != sorted(ends));
        self.cuts.insert(sorted(ends));
    }

    pub fn join(&mut self, ends: [usize; 2]) {
        self.cuts.remove(&sorted(ends));
        self.joins.insert(0, sorted(ends));
    }

    pub fn put_tab_on(&mut self, [from, to]: [usize; 2]) {
        self.tabs.remove(&[to, from]);
        self.tabs.insert([from, to]);
    }
}
