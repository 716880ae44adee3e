//! The multihomogeneous Bézout bound, as Bartzos, Emiris and Schicho give it in *On the multihomogeneous Bézout bound on the
//! number of embeddings of minimally rigid graphs* (2020).
//!
//! With each vertex's squared distance from the origin as one more unknown, an edge's equation is linear in each end. The bound is
//! then 2 for each vertex, times the ways to direct the edges so that as many leave each vertex as it has unknowns.

use crate::algebraic::parts::Part;
use crate::algebraic::system::System;
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// With more partial counts than this, Bézout's own bound is given, which is 2 for each equation.
const MOST_STATES: usize = 20_000;

pub fn bound(system: &System, part: &Part) -> BigUint {
    match orientations(system, part) {
        Some(ways) => BigUint::from(ways) << part.vertices.len(),
        None => BigUint::from(1u8) << part.equations.len(),
    }
}

/// Edge by edge, with the ways counted by how many edges each vertex still needs.
fn orientations(system: &System, part: &Part) -> Option<u128> {
    let own = |end: usize| part.vertices.iter().position(|&vertex| vertex == end);
    let edges: Vec<Vec<usize>> =
        part.equations.iter().map(|equation| equation.ends.into_iter().filter_map(own).collect()).collect();
    let mut edges_left = vec![0; part.vertices.len()];
    edges.iter().flatten().for_each(|&end| edges_left[end] += 1);

    let needs: Vec<u8> = part.vertices.iter().map(|&vertex| system.axes[vertex] as u8).collect();
    let mut states = BTreeMap::from([(needs, 1u128)]);
    for ends in &edges {
        ends.iter().for_each(|&end| edges_left[end] -= 1);
        let mut next = BTreeMap::new();
        for (needs, ways) in &states {
            for &tail in ends.iter().filter(|&&end| needs[end] > 0) {
                let mut needs = needs.clone();
                needs[tail] -= 1;
                if ends.iter().all(|&end| usize::from(needs[end]) <= edges_left[end]) {
                    let sum = next.entry(needs).or_insert(0u128);
                    *sum = sum.checked_add(*ways)?;
                }
            }
        }
        states = Some(next).filter(|next| next.len() <= MOST_STATES)?;
    }
    Some(states.into_values().sum())
}
