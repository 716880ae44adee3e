//! A few states, joined by their barriers: the minimum spanning tree of the ways between them, by the height of their tops.
//!
//! Drawn with each join at that height, it is the disconnectivity graph of an energy landscape. The highest join on the
//! way between two states is the least energy that is known to take one to the other.

use super::transition::{Transition, transition};
use crate::geometry::Point;
use crate::geometry::points::distance;
use crate::model::Framework;
use crate::model::graph::Groups;
use crate::{Control, work};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;

/// More states than this cannot be told apart in a drawing, and a larger mesh takes too long.
pub const MOST_STATES: usize = 12;
pub const MOST_VERTICES: usize = 300;
/// A way is sought from each state to so many of its nearest, and to whatever else it takes to join them all.
const NEAREST: usize = 3;
const BUDGET_A_WAY: u64 = 200 * work::MILLION;
const BUDGET_PER_VERTEX: u64 = 5 * work::MILLION;

pub struct Join {
    /// The states that the way runs between.
    pub ends: [usize; 2],
    pub way: Arc<Transition>,
}

/// The joins from the lowest up. Each unites two groups of states that no earlier one has.
pub fn joins(framework: &Framework, states: &[&[Point]], control: &Control) -> Vec<Join> {
    let apart = |[a, b]: [usize; 2]| distance(states[a], states[b]);
    let mut pairs: Vec<[usize; 2]> = (0..states.len()).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    pairs.sort_by(|&one, &other| apart(one).total_cmp(&apart(other)));
    let mut tried: BTreeSet<[usize; 2]> = spanning(states.len(), pairs.clone(), |&ends| ends).into_iter().collect();
    for state in 0..states.len() {
        tried.extend(pairs.iter().filter(|ends| ends.contains(&state)).take(NEAREST));
    }
    let budget = BUDGET_A_WAY + BUDGET_PER_VERTEX * framework.vertex_count() as u64;
    let tried: Vec<_> = tried.into_iter().map(|ends| (ends, control.quiet().budgeted(budget))).collect();
    let join = |(ends, control): ([usize; 2], Control)| {
        let way =
            (!control.should_stop()).then(|| transition(framework, ends.map(|end| states[end]), &control).ok())??;
        Some(Join { ends, way: way.into() })
    };
    let mut joins: Vec<Join> = tried.into_par_iter().filter_map(join).collect();
    joins.sort_by(|one, other| one.way.peak.total_cmp(&other.way.peak));
    spanning(states.len(), joins, |join| join.ends)
}

/// Kruskal's algorithm, on links that are in order already.
fn spanning<T>(count: usize, mut links: Vec<T>, ends: impl Fn(&T) -> [usize; 2]) -> Vec<T> {
    let mut groups = Groups::new(count);
    links.retain(|link| {
        let [one, other] = ends(link);
        groups.unite(one, other)
    });
    links
}

/// A disconnectivity graph, as places across it and energies.
pub struct Layout {
    /// For each state, its place from 0 up. No lines cross in this order.
    pub places: Vec<f64>,
    /// For each join, the tops of the two stems that it unites.
    pub stems: Vec<[[f64; 2]; 2]>,
}

pub fn layout(energies: &[f64], joins: &[Join]) -> Layout {
    let mut groups: Vec<Vec<usize>> = (0..energies.len()).map(|state| vec![state]).collect();
    for join in joins {
        let [one, other] = join.ends.map(|end| groups.iter().position(|group| group.contains(&end)).unwrap_or(0));
        let merged = std::mem::take(&mut groups[one.max(other)]);
        groups[one.min(other)].extend(merged);
    }
    let mut places = vec![0.0; energies.len()];
    groups.concat().into_iter().enumerate().for_each(|(place, state)| places[state] = place as f64);
    let mut tops: Vec<[f64; 2]> = places.iter().zip(energies).map(|(&place, &energy)| [place, energy]).collect();
    let stems = joins.iter().map(|join| {
        let stems = join.ends.map(|end| tops[end]);
        let united = [(stems[0][0] + stems[1][0]) / 2.0, join.way.peak];
        tops.iter_mut().filter(|top| stems.contains(top)).for_each(|top| *top = united);
        stems
    });
    Layout { stems: stems.collect(), places }
}
