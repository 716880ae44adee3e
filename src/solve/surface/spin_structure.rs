//! The signs that say how a quaternion is carried from face to face: a spin structure.
//!
//! A rotation has two quaternions, and the choice between them around a closed strip of faces says whether the strip is
//! twisted. See Chern, Knöppel, Pinkall and Schröder, "Shape from Metric" (2018). The strip around a vertex must not be.
//! Each handle leaves two more choices. Here its shortest loops are taken as untwisted too, as they are on a surface that
//! bounds a solid in the plain way.

use super::charts::{Charts, next, previous};
use super::homology::{Homology, around};
use std::f64::consts::PI;

pub struct SpinStructure<'a> {
    charts: &'a Charts,
    /// For each glued half-edge, the phase that a spinor gains on crossing it.
    pub phases: Vec<f64>,
}

impl<'a> SpinStructure<'a> {
    /// The loops whose bits are set in `twisted` are twisted.
    pub fn new(charts: &'a Charts, homology: &Homology, twisted: u64) -> Self {
        let mut spin = Self { charts, phases: vec![0.0; charts.twins.len()] };
        for [half, twin] in charts.seams() {
            let phase = (charts.heading(half) - charts.heading(twin) + PI) / 2.0;
            spin.phases[half] = phase;
            spin.phases[twin] = -phase;
        }
        // From the leaves in, each fan passes its twist on along its branch.
        for &(fan, branch) in &homology.branches {
            if spin.is_twisted(&around(charts, fan)) {
                spin.change_sign(branch);
            }
        }
        let loops = homology.loops.iter().enumerate();
        let changes = solve_parities(
            loops.map(|(bit, (strip, class))| (*class, spin.is_twisted(strip) != (twisted >> bit & 1 == 1))),
        );
        for [half, _] in charts.seams().filter(|seam| is_odd(homology.marks[seam[0]] & changes)) {
            spin.change_sign(half);
        }
        spin
    }

    fn change_sign(&mut self, half: usize) {
        self.phases[half] += PI;
        self.charts.twins[half].into_iter().for_each(|twin| self.phases[twin] -= PI);
    }

    /// Of the closed strip that leaves each face by one of `exits`. A plain one gains half its turning, and a sign.
    fn is_twisted(&self, exits: &[usize]) -> bool {
        let mut surplus = 0.0;
        for (&exit, &following) in exits.iter().zip(exits.iter().cycle().skip(1)) {
            let Some(entry) = self.charts.twins[exit] else { continue };
            let goes_left = following == previous(entry);
            let turn = if goes_left { self.charts.corners[entry] } else { -self.charts.corners[next(entry)] };
            surplus += self.phases[exit] - turn / 2.0;
        }
        surplus.cos() > 0.0
    }
}

fn is_odd(bits: u64) -> bool {
    bits.count_ones() % 2 == 1
}

/// The bits of which each of some independent masks holds an odd number or not, as asked. Gauss-Jordan, modulo 2.
fn solve_parities(equations: impl Iterator<Item = (u64, bool)>) -> u64 {
    let mut rows: Vec<(u64, bool)> = equations.collect();
    let lowest = |mask: u64| mask & mask.wrapping_neg();
    for index in 0..rows.len() {
        let (mask, parity) = rows[index];
        let others = rows.iter_mut().enumerate().filter(|(other, row)| *other != index && row.0 & lowest(mask) != 0);
        others.for_each(|(_, row)| *row = (row.0 ^ mask, row.1 ^ parity));
    }
    rows.into_iter().filter(|row| row.1).fold(0, |bits, row| bits | lowest(row.0))
}
