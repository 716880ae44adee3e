//! The turns and reflections that several shapes have in common, as permutations of their vertices.
//!
//! A symmetry keeps the centroid, so it is fixed by where it takes one edge and by whether it mirrors. Each edge that could be
//! that one's image is tried, and the permutation is grown along the graph from there.

use crate::geometry::align::{Mirror, Motion, aligned};
use crate::geometry::{self, Point, centroid, farthest_apart};
use crate::model::Framework;
use std::collections::BTreeSet;

/// In mean lengths: how exactly the first shape must have a symmetry. It allows for a file's digits.
const EXACT: f64 = 0.01;
/// Over its size: how nearly each other shape must. One that was pulled by hand is no nearer.
const NEAR: f64 = 0.04;
/// Averaging over the permutations converges in a few rounds, to this part of the size.
const MOST_ROUNDS: usize = 50;
const SETTLED: f64 = 1e-14;

/// By default there is none.
#[derive(Default)]
pub struct Symmetry {
    /// The identity is left out.
    permutations: Vec<Vec<usize>>,
}

impl Symmetry {
    /// Those that take the `held` vertices to each other. A graph in several pieces is given none.
    pub fn common_to(framework: &Framework, shapes: &[Vec<Point>], held: &BTreeSet<usize>) -> Self {
        let is_common = |permutation: &Vec<usize>| {
            let fits =
                |shape: &Vec<Point>| farthest_apart(&image(shape, permutation), shape) <= NEAR * geometry::size(shape);
            held.iter().all(|&vertex| held.contains(&permutation[vertex])) && shapes.iter().all(fits)
        };
        let moves = |permutation: &Vec<usize>| !permutation.is_sorted();
        Self { permutations: of_shape(framework, &shapes[0]).into_iter().filter(moves).filter(is_common).collect() }
    }

    /// How many there are besides the identity.
    pub fn count(&self) -> usize {
        self.permutations.len()
    }

    /// The nearest shape that has them all.
    pub fn imposed_on(&self, shape: &[Point]) -> Vec<Point> {
        let mut shape = shape.to_vec();
        for _ in (0..MOST_ROUNDS).take_while(|_| self.count() > 0) {
            let mut sum = shape.clone();
            for permutation in &self.permutations {
                sum.iter_mut().zip(image(&shape, permutation)).for_each(|(sum, point)| *sum += point);
            }
            let mean: Vec<Point> = sum.iter().map(|sum| sum / (self.count() + 1) as f64).collect();
            let change = farthest_apart(&mean, &shape);
            shape = mean;
            if change <= SETTLED * geometry::size(&shape) {
                break;
            }
        }
        shape
    }
}

/// The shape with its vertices permuted, laid back on itself.
fn image(shape: &[Point], permutation: &[usize]) -> Vec<Point> {
    let permuted: Vec<Point> = permutation.iter().map(|&vertex| shape[vertex]).collect();
    aligned(&permuted, shape, Mirror::Allowed)
}

fn of_shape(framework: &Framework, shape: &[Point]) -> BTreeSet<Vec<usize>> {
    let centre = centroid(shape);
    let tolerance = EXACT * framework.mean_length();
    let normal = |[a, b]: [usize; 2]| (shape[a] - centre).cross(&(shape[b] - centre));
    let frame = |ends: [usize; 2], side: f64| {
        let up = normal(ends).try_normalize(0.0).unwrap_or_default() * (side * framework.mean_length());
        [centre, shape[ends[0]], shape[ends[1]], centre + up]
    };
    let edges = || framework.edges().iter().map(|edge| edge.ends);
    let Some(first) = edges().max_by(|&one, &other| normal(one).norm().total_cmp(&normal(other).norm())) else {
        return BTreeSet::new();
    };

    let from = frame(first, 1.0);
    let mut found = BTreeSet::new();
    for ends in edges().flat_map(|[a, b]| [[a, b], [b, a]]) {
        for to in [1.0, -1.0].map(|side| frame(ends, side)) {
            let motion = Motion::fitting(&from, &to, Mirror::Allowed);
            if farthest_apart(&motion.carry(&from), &to) <= tolerance {
                found.extend(grown(framework, shape, &motion.carry(shape), [first[0], ends[0]], tolerance));
            }
        }
    }
    found
}

/// The permutation that takes each vertex to where it is `moved`, starting with one vertex and its image.
fn grown(
    framework: &Framework,
    shape: &[Point],
    moved: &[Point],
    start: [usize; 2],
    tolerance: f64,
) -> Option<Vec<usize>> {
    let graph = framework.graph();
    let mut images = vec![None; shape.len()];
    images[start[0]] = Some(start[1]);
    let mut waiting = vec![start];
    while let Some([vertex, image]) = waiting.pop() {
        for next in graph.neighbours(vertex) {
            let next_image = graph.neighbours(image).find(|&other| (shape[other] - moved[next]).norm() <= tolerance)?;
            if images[next].replace(next_image).is_none() {
                waiting.push([next, next_image]);
            }
        }
    }
    let permutation: Vec<usize> = images.into_iter().collect::<Option<_>>()?;
    (permutation.iter().collect::<BTreeSet<_>>().len() == shape.len()).then_some(permutation)
}
