//! The edges that only cut polygons into triangles.

use super::net::unfolding::UNFOLDED;
use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::model::hinges::{Hinge, axis, sides, sorted};
use crate::model::{Framework, FrameworkError, Parts};
use std::collections::HashSet;
use std::f64::consts::FRAC_PI_2;

/// Each with its lower end first. A file of triangles, such as an STL, does not say which they are. There they are the edges that
/// lie flat, are not creases, and either cross a rectangle or run from one fold or rim to another.
pub fn diagonals(framework: &Framework, shape: &[Point]) -> HashSet<[usize; 2]> {
    let Parts { panels, pattern, .. } = framework.parts();
    if !panels.joins.is_empty() {
        return &panels.join_set() | &panels.brace_set();
    }
    let creases = pattern.by_ends();
    let flat =
        framework.hinges().iter().filter(|hinge| fold_angle(hinge.map(|vertex| shape[vertex])).abs() <= UNFOLDED);
    let mut flat: HashSet<[usize; 2]> = flat.map(axis).map(sorted).filter(|ends| !creases.contains_key(ends)).collect();
    let crosses_rectangle = |&&[a, b, c, d]: &&Hinge| {
        let is_square =
            |at: usize| ((shape[a] - shape[at]).angle(&(shape[b] - shape[at])) - FRAC_PI_2).abs() <= UNFOLDED;
        is_square(c) && is_square(d)
    };
    let of_rectangles: HashSet<[usize; 2]> =
        framework.hinges().iter().filter(crosses_rectangle).map(axis).map(sorted).collect();
    let mut is_corner = vec![false; shape.len()];
    for side in framework.faces().iter().flat_map(|&face| sides(face)).filter(|&side| !flat.contains(&sorted(side))) {
        side.into_iter().for_each(|end| is_corner[end] = true);
    }
    flat.retain(|ends| of_rectangles.contains(ends) || ends.iter().all(|&end| is_corner[end]));
    flat
}

/// The other edges, as bars.
pub fn without_diagonals(framework: &Framework, shape: &[Point]) -> Result<Framework, FrameworkError> {
    let diagonals = diagonals(framework, shape);
    let own = framework.parts();
    let edges = own.edges.iter().copied().filter(|edge| !diagonals.contains(&sorted(edge.ends))).collect();
    let Parts { vertex_count, tolerance, .. } = *own;
    Parts { vertex_count, tolerance, edges, pins: own.pins.clone(), names: own.names.clone(), ..Parts::default() }
        .build()
}
