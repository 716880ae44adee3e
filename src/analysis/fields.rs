//! Measures of a shape, vertex by vertex. NaN marks a vertex at which a measure is not defined.

use crate::geometry::Point;
use crate::geometry::align::{Mirror, aligned};
use crate::geometry::angles::{angle_from_sides, area_from_sides, fold_angle};
use crate::model::Framework;
use crate::model::hinges::sides;
use std::f64::consts::TAU;

/// The largest defined value, or 0.
pub fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}

/// The mean of the defined values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values
        .into_iter()
        .filter(|value| !value.is_nan())
        .fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// The target, moved onto `shape` where pins do not fix the frame. Without pins a mirror image is as good.
pub fn target_beside(framework: &Framework, target: &[Point], shape: &[Point]) -> Vec<Point> {
    if framework.pin_span() >= 3 { target.to_vec() } else { aligned(target, shape, Mirror::Allowed) }
}

pub fn target_errors(framework: &Framework, target: &[Point], shape: &[Point]) -> Vec<f64> {
    target_beside(framework, target, shape).iter().zip(shape).map(|(p, q)| (p - q).norm()).collect()
}

/// The largest relative error among each vertex's edges.
pub fn length_errors(framework: &Framework, shape: &[Point]) -> Vec<f64> {
    let mut errors = vec![0.0f64; shape.len()];
    for edge in framework.edges() {
        let error = framework.strain(edge, shape).abs();
        edge.ends.into_iter().for_each(|end| errors[end] = errors[end].max(error));
    }
    errors
}

/// The largest fold at each vertex, in degrees.
pub fn folds(framework: &Framework, shape: &[Point]) -> Vec<f64> {
    let mut folds = vec![f64::NAN; shape.len()];
    for hinge in framework.hinges() {
        let angle = fold_angle(hinge.map(|vertex| shape[vertex])).abs().to_degrees();
        hinge[..2].iter().for_each(|&end| folds[end] = folds[end].max(angle));
    }
    folds
}

/// Local roughness in degrees: how far a vertex's mean signed fold is from its neighbours'. A smooth surface scores
/// little however curved it is, because its folds change slowly.
pub fn fluctuation(framework: &Framework, shape: &[Point]) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); shape.len()];
    for hinge in framework.hinges() {
        let angle = fold_angle(hinge.map(|vertex| shape[vertex])).to_degrees();
        hinge[..2].iter().for_each(|&end| sums[end] = (sums[end].0 + angle, sums[end].1 + 1.0));
    }
    let bends: Vec<f64> = sums.iter().map(|(sum, count)| sum / count).collect();
    let mut around = vec![(0.0, 0.0); shape.len()];
    for [vertex, other] in framework.hinges().iter().flat_map(|&[a, b, ..]| [[a, b], [b, a]]) {
        around[vertex] = (around[vertex].0 + bends[other], around[vertex].1 + 1.0);
    }
    bends.iter().zip(around).map(|(bend, (sum, count))| (bend - sum / count).abs()).collect()
}

/// The root mean square of [`fluctuation`]; `None` without hinges.
pub fn roughness(framework: &Framework, shape: &[Point]) -> Option<f64> {
    mean(fluctuation(framework, shape).into_iter().map(|value| value * value)).map(f64::sqrt)
}

/// Gaussian curvature at interior vertices: the angle defect over a third of the faces' area.
/// With a shape it is what was achieved; without, what the lengths prescribe.
pub fn curvature(framework: &Framework, shape: Option<&[Point]>) -> Vec<f64> {
    let count = framework.vertex_count();
    let mut defects = vec![TAU; count];
    let mut areas = vec![0.0; count];
    let mut open_sides = vec![0i64; count];
    let length =
        |[a, b]: [usize; 2]| shape.map_or_else(|| framework.distance(a, b), |shape| Some((shape[a] - shape[b]).norm()));
    for &face in framework.faces() {
        let lengths = sides(face).map(|side| length(side).unwrap_or(f64::NAN));
        for corner in 0..3 {
            let [next, opposite, last] = [0, 1, 2].map(|turn| lengths[(corner + turn) % 3]);
            defects[face[corner]] -= angle_from_sides(opposite, next, last).unwrap_or(f64::NAN);
            areas[face[corner]] += area_from_sides(lengths).unwrap_or(f64::NAN) / 3.0;
            open_sides[face[corner]] += 1;
        }
    }
    framework.hinges().iter().flat_map(|hinge| &hinge[..2]).for_each(|&end| open_sides[end] -= 1);
    (0..count).map(|v| if open_sides[v] == 0 && areas[v] > 0.0 { defects[v] / areas[v] } else { f64::NAN }).collect()
}
