//! How far a flat pattern's lengths may be from those that were meant, where that matters.
//!
//! Many patterns fold only because their angles are special, and rounding spoils that: kept exactly, such lengths are those of the
//! flat sheet alone. So a rounded pattern gets a tolerance, unless it has no inner vertex or is seen to be exact.

use super::complex::Complex;
use crate::io::table::precision::rounded_up;
use crate::model::Framework;
use crate::solve::folding::flat_foldability::folded_vertices;
use crate::solve::folding::goals::goals;
use std::f64::consts::SQRT_2;

/// Digits that would leave a length more open than this are those of a grid, and were meant.
const ROUGHEST: f64 = 0.02;

/// `None` if the lengths are to be taken as exact.
pub fn of_pattern(framework: &Framework, complex: &Complex) -> Option<f64> {
    let mut vertices = folded_vertices(framework, &goals(framework));
    let is_exact = vertices.iter().all(|vertex| vertex.meets_maekawa() && vertex.meets_kawasaki(0.0));
    let shortest = framework.folds().iter().filter_map(|fold| framework.distance(fold.1.ends[0], fold.1.ends[1]));
    let shortest = shortest.filter(|&length| length > 0.0).reduce(f64::min).filter(|_| !is_exact)?;
    // Each end of a crease may be off along two axes.
    let tolerance = |rounding: f64| 2.0 * SQRT_2 * (rounding + complex.rounding.joined) / shortest;

    // Few digits count as rounded only if that is all that keeps the vertices from folding flat.
    vertices.retain(|vertex| !vertex.meets_kawasaki(0.0));
    let possible = tolerance(complex.rounding.possible);
    let explains = !vertices.is_empty() && vertices.iter().all(|vertex| vertex.meets_kawasaki(possible));
    let found = if explains && possible <= ROUGHEST { possible } else { tolerance(complex.rounding.plain) };
    (found > 0.0).then(|| rounded_up(found))
}
