//! The grids: which vertices there are, and which triangles join them.

use crate::named::named_enum;
use serde::{Deserialize, Serialize};
use std::ops::Range;

named_enum! {
    /// How a surface is cut into triangles, and which braces it has.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum Layout {
        /// The plain triangulation, which cannot be marched
        Regular = "regular",
        /// Three references a vertex: two choices at each
        I3 = "i3",
        /// Four references a vertex, each row half the one before: one embedding
        I4 = "i4",
        /// Full resolution with braces: one embedding
        Braced = "braced",
    }
}

#[doc(hidden)]
impl Layout {
    pub fn name(self) -> &'static str {
        ["Regular", "I3", "I4", "Braced"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topology {
    Ring,
    Strip,
    /// A centre and rings of 6, 12, 18, … vertices.
    Disc,
}

#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// Each vertex's place across and along the rows, from 0 to 1. A ring's first coordinate may pass 1.
    pub chart: Vec<[f64; 2]>,
    pub rows: Vec<Range<usize>>,
    pub faces: Vec<[usize; 3]>,
    /// Edges that are in no face.
    pub braces: Vec<[usize; 2]>,
}

/// The size of the first row of an I4 grid, or `None` when halving would run out of vertices.
pub fn halving_start(topology: Topology, around: usize, rows: usize) -> Option<usize> {
    let factor = 1usize.checked_shl(u32::try_from(rows - 1).ok()?)?;
    match topology {
        Topology::Ring => (around.div_ceil(factor) >= 4).then(|| around.next_multiple_of(factor)),
        Topology::Strip => ((around + 1) / factor > 2).then_some(around),
        Topology::Disc => None,
    }
}

impl Grid {
    /// `rows` counts the first row. A braced grid comes without its braces, which depend on the shape.
    pub fn new(topology: Topology, layout: Layout, around: usize, rows: usize) -> Self {
        let halving = halving_start(topology, around, rows).filter(|_| layout == Layout::I4);
        let mut grid = Self::default();
        let size = halving.unwrap_or(around);
        let steps = (size - usize::from(topology == Topology::Strip)) as f64;
        let first = if topology == Topology::Disc { 1 } else { size };
        grid.push_row((0..first).map(|i| i as f64 / steps).collect(), 0.0);
        for row in 1..rows {
            let inner = grid.rows[row - 1].clone();
            let along = row as f64 / (rows - 1) as f64;
            match topology {
                Topology::Disc => grid.add_disc_ring(inner, row, along),
                _ if halving.is_some() => grid.add_halved_row(inner, topology == Topology::Ring, along),
                Topology::Ring => grid.add_ring_row(inner, layout != Layout::Regular, along),
                Topology::Strip => grid.add_strip_row(inner, layout != Layout::Regular, along),
            }
        }
        grid
    }

    fn push_row(&mut self, across: Vec<f64>, along: f64) -> usize {
        let start = self.chart.len();
        self.chart.extend(across.into_iter().map(|across| [across, along]));
        self.rows.push(start..self.chart.len());
        start
    }

    /// Rows are shifted by half a step: unshifted, symmetry puts a row's first vertex in its references' plane.
    fn add_ring_row(&mut self, inner: Range<usize>, swap_one_edge: bool, along: f64) {
        let m = inner.len();
        let start = self.push_row(inner.clone().map(|v| self.chart[v][0] + 0.5 / m as f64).collect(), along);
        let p = |i: usize| inner.start + i % m;
        let q = |i: usize| start + i % m;
        for i in 0..m {
            self.faces.extend(match swap_one_edge && i == m - 1 {
                true => [[p(i), q(i), q(0)], [p(i), q(0), p(0)]],
                false => [[p(i), q(i), p(i + 1)], [q(i), q(i + 1), p(i + 1)]],
            });
        }
    }

    /// Rows zigzag, so that the strip stays square. Its two end vertices each need a brace to have three references.
    fn add_strip_row(&mut self, inner: Range<usize>, marchable: bool, along: f64) {
        let m = inner.len();
        let forwards = self.rows.len() % 2 == 1;
        // Odd rows sit about half a step on, except that they begin and end on the strip's edges.
        let across = |i: usize| {
            if forwards && i > 0 { (i as f64 + 0.5) / (m as f64 - 0.5) } else { i as f64 / (m as f64 - 1.0) }
        };
        let start = self.push_row((0..m).map(across).collect(), along);
        let index = |i: usize| if forwards { i } else { m - 1 - i };
        let p = |i: usize| inner.start + index(i);
        let q = |i: usize| start + index(i);
        let faces = (0..m - 1).flat_map(|i| [[p(i), q(i), p(i + 1)], [q(i), q(i + 1), p(i + 1)]]);
        self.faces.extend(faces.map(|[a, b, c]| if forwards { [a, b, c] } else { [a, c, b] }));
        if marchable {
            self.braces.extend([[q(0), p(2)], [q(m - 1), p(m - 2)]]);
        }
    }

    fn add_halved_row(&mut self, inner: Range<usize>, closed: bool, along: f64) {
        let m = if closed { inner.len() / 2 } else { (inner.len() - 1) / 2 };
        let p = |i: usize| inner.start + i % inner.len();
        let start = self.push_row((0..m).map(|i| self.chart[p(2 * i + 1)][0]).collect(), along);
        for i in 0..m {
            self.faces.extend([[p(2 * i), start + i, p(2 * i + 1)], [p(2 * i + 1), start + i, p(2 * i + 2)]]);
            if closed || i > 0 {
                self.faces.push([start + (i + m - 1) % m, start + i, p(2 * i)]);
            }
        }
    }

    fn add_disc_ring(&mut self, inner: Range<usize>, ring: usize, along: f64) {
        let start = self.push_row((0..6 * ring).map(|i| i as f64 / (6 * ring) as f64).collect(), along);
        for (sector, i) in (0..6).flat_map(|sector| (0..ring).map(move |i| (sector, i))) {
            let p = |i: usize| inner.start + (sector * (ring - 1) + i) % inner.len();
            let q = |i: usize| start + (sector * ring + i) % (6 * ring);
            self.faces.push([p(i), q(i), q(i + 1)]);
            if i + 1 < ring {
                self.faces.push([p(i), q(i + 1), p(i + 1)]);
            }
        }
    }
}
