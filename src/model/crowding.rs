//! How folded onto itself a truss is. It has no faces to bend, so this takes the place of bending.

use super::Framework;
use crate::geometry::Point;

/// The second neighbours that each vertex is set against. In a dense graph a few tell as much as all.
const MOST_RIVALS: usize = 24;
/// In mean lengths. It keeps the cost of two vertices in one place finite.
const SOFT_CORE: f64 = 0.1;

/// Those vertices that `keep` admits, and that share a neighbour with `vertex` but no edge.
pub fn rivals(framework: &Framework, vertex: usize, keep: impl Fn(usize) -> bool) -> Vec<usize> {
    let graph = framework.graph();
    let mut rivals = Vec::new();
    let near =
        graph.neighbours(vertex).take(MOST_RIVALS).flat_map(|between| graph.neighbours(between).take(MOST_RIVALS));
    for other in near.filter(|&other| other != vertex && keep(other)) {
        if rivals.len() < MOST_RIVALS && !rivals.contains(&other) && graph.edge_between(vertex, other).is_none() {
            rivals.push(other);
        }
    }
    rivals
}

pub fn repulsion(between: Point, mean_length: f64) -> f64 {
    (between.norm_squared() / mean_length.powi(2) + SOFT_CORE * SOFT_CORE).recip()
}

/// What a solver keeps low: the bending of faces, or the crowding of bars.
pub fn awkwardness(framework: &Framework, shape: &[Point]) -> f64 {
    if !framework.hinges().is_empty() {
        return framework.bending(shape);
    }
    let pairs =
        (0..shape.len()).flat_map(|v| rivals(framework, v, |other| other < v).into_iter().map(move |other| [v, other]));
    pairs.map(|[one, other]| repulsion(shape[one] - shape[other], framework.mean_length())).sum()
}
