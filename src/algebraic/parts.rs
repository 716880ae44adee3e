//! A minimally rigid part of a framework, split into the smallest parts that can be solved one after another.
//!
//! Each edge is matched to one of its ends, so that a vertex has as many as it has unknowns. A vertex then depends on its edges'
//! other ends, and those that depend on each other are one part. That is the decomposition of Dulmage and Mendelsohn (1958), whose
//! parts are known here as Assur graphs. A march is the case in which each is one vertex.

use super::symmetry::Mirrors;
use super::system::{Equation, System};
use nalgebra::DVector;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeSet;

/// A row of the rigidity matrix is independent if this part of it is left, at random positions.
const INDEPENDENT: f64 = 1e-8;

#[derive(Clone, Debug)]
pub struct Part {
    pub vertices: Vec<usize>,
    /// Their unknown coordinates, in rising order.
    pub unknowns: Vec<usize>,
    /// As many as there are unknowns.
    pub equations: Vec<Equation>,
    /// Extra edges whose ends are all placed once this part is.
    pub checks: Vec<Equation>,
    /// The axes along which no earlier vertex has left 0. Of the roots that their reversal relates, only one is kept.
    pub reversible: Vec<usize>,
    pub mirrors: Mirrors,
}

impl Part {
    pub fn slot_of(&self, coordinate: usize) -> Option<usize> {
        self.unknowns.binary_search(&coordinate).ok()
    }
}

/// `None` if the edges are too few to fix the unknowns.
pub fn split(system: &System) -> Option<Vec<Part>> {
    let (basis, mut extra) = independent(system)?;
    let owners = matched(system, &basis)?;
    let mut leans_on = vec![Vec::new(); system.axes.len()];
    for (equation, &owner) in basis.iter().zip(&owners) {
        leans_on[owner].extend(equation.ends);
    }
    // Two vertices reach the same ones just if they are in one part, and a later part reaches more.
    let free = (0..leans_on.len()).filter(|&vertex| system.axes[vertex] > 0);
    let mut reaches: Vec<_> = free.map(|vertex| (reached(&leans_on, vertex), vertex)).collect();
    reaches.sort_by(|one, other| one.0.len().cmp(&other.0.len()).then(one.cmp(other)));

    let mut is_placed: Vec<bool> = system.axes.iter().map(|&axes| axes == 0).collect();
    let mut used_axes = 0;
    let mut parts = Vec::new();
    for group in reaches.chunk_by(|one, other| one.0 == other.0) {
        let vertices: Vec<usize> = group.iter().map(|entry| entry.1).collect();
        vertices.iter().for_each(|&vertex| is_placed[vertex] = true);
        let coordinates = |&vertex: &usize| vertex * system.width..vertex * system.width + system.axes[vertex];
        let unknowns: Vec<usize> = vertices.iter().flat_map(coordinates).collect();
        let axes: Vec<usize> = unknowns.iter().map(|unknown| unknown % system.width).collect();
        let new_axes = used_axes..axes.iter().map(|axis| axis + 1).fold(used_axes, usize::max);
        used_axes = new_axes.end;
        let reversible: Vec<usize> = new_axes.filter(|&axis| system.is_reversible(axis)).collect();
        parts.push(Part {
            equations: basis.iter().zip(&owners).filter(|edge| vertices.contains(edge.1)).map(|edge| *edge.0).collect(),
            checks: extra.extract_if(.., |equation| equation.ends.iter().all(|&end| is_placed[end])).collect(),
            mirrors: Mirrors::new(&axes, &reversible),
            vertices,
            unknowns,
            reversible,
        });
    }
    Some(parts)
}

/// Each vertex's place in an order in which it has the most edges to those before it. The earliest edges then make small parts.
fn turns(system: &System) -> Vec<usize> {
    let mut turns: Vec<Option<usize>> = system.axes.iter().map(|&axes| (axes < system.width).then_some(axes)).collect();
    for turn in system.width.. {
        let mut support = vec![0; turns.len()];
        for [a, b] in system.equations.iter().map(|equation| equation.ends) {
            support[a] += usize::from(turns[b].is_some());
            support[b] += usize::from(turns[a].is_some());
        }
        let waiting = (0..turns.len()).filter(|&vertex| turns[vertex].is_none());
        let Some(next) = waiting.rev().max_by_key(|&vertex| support[vertex]) else { break };
        turns[next] = Some(turn);
    }
    turns.into_iter().flatten().collect()
}

/// As many independent equations as there are unknowns, and the rest.
fn independent(system: &System) -> Option<(Vec<Equation>, Vec<Equation>)> {
    let mut generator = rand_pcg::Pcg64::seed_from_u64(1);
    // No rank changes if an imaginary coordinate is taken as real.
    let mut at: Vec<f64> = system.fixed.iter().map(|value| value.re + value.im).collect();
    let unknowns: Vec<usize> = (0..at.len()).filter(|&coordinate| system.is_unknown(coordinate)).collect();
    let anchor = system.axes.iter().position(|&axes| axes == 0).unwrap_or(0) * system.width;
    for &unknown in &unknowns {
        at[unknown] = at[anchor + unknown % system.width] + system.scale * generator.random_range(-1.0..1.0);
    }

    let turns = turns(system);
    let mut equations = system.equations.clone();
    equations.sort_by_key(|equation| turns[equation.ends[0]].max(turns[equation.ends[1]]));
    let mut rows: Vec<DVector<f64>> = Vec::new();
    let (basis, extra): (Vec<_>, Vec<_>) = equations.into_iter().partition(|equation| {
        let mut row = DVector::zeros(unknowns.len());
        for [own, other] in system.spans(equation).flat_map(|[a, b]| [[a, b], [b, a]]) {
            unknowns.binary_search(&own).into_iter().for_each(|slot| row[slot] = at[own] - at[other]);
        }
        let whole = row.norm();
        for earlier in rows.iter().chain(&rows) {
            row.axpy(-earlier.dot(&row), earlier, 1.0);
        }
        let is_new = row.norm() > INDEPENDENT * whole;
        rows.extend(is_new.then(|| row.normalize()));
        is_new
    });
    (basis.len() == unknowns.len()).then_some((basis, extra))
}

/// The end that each equation is matched to, by augmenting paths.
fn matched(system: &System, equations: &[Equation]) -> Option<Vec<usize>> {
    fn assign(
        edge: usize,
        system: &System,
        equations: &[Equation],
        owners: &mut [Option<usize>],
        tried: &mut BTreeSet<usize>,
    ) -> bool {
        for end in equations[edge].ends {
            if !tried.insert(end) {
                continue;
            }
            let owned: Vec<usize> = (0..owners.len()).filter(|&other| owners[other] == Some(end)).collect();
            if owned.len() < system.axes[end]
                || owned.into_iter().any(|other| assign(other, system, equations, owners, tried))
            {
                owners[edge] = Some(end);
                return true;
            }
        }
        false
    }
    let mut owners = vec![None; equations.len()];
    for edge in 0..equations.len() {
        assign(edge, system, equations, &mut owners, &mut BTreeSet::new());
    }
    owners.into_iter().collect()
}

fn reached(leans_on: &[Vec<usize>], start: usize) -> BTreeSet<usize> {
    let mut reached = BTreeSet::from([start]);
    let mut waiting = vec![start];
    while let Some(vertex) = waiting.pop() {
        waiting.extend(leans_on[vertex].iter().filter(|&&next| reached.insert(next)));
    }
    reached
}
