//! Starting shapes for the minimisers, made from lengths and pins alone.
//!
//! One unfolds the faces from the pins. The other is landmark multidimensional scaling of the graph's path lengths:
//! classical scaling of a few vertices, with the rest triangulated from them, as R's `bigmds::landmark_mds` documents.

use crate::energy::{Patch, Stretch};
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point, best_plane};
use crate::model::Framework;
use crate::model::layers::{layers, rows};
use crate::numerics::residuals::Residuals;
use nalgebra::{DMatrix, SVector};
use rand::{RngExt, SeedableRng};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A later start must bring the cost below this part, and by more than round-off, or a tie would fall either way.
const BETTER: f64 = 0.99;
const ROUND_OFF_COST: f64 = 1e-20;
/// In mean lengths. A flat sheet is an equilibrium, and this is enough to leave it.
const JITTER: f64 = 0.01;
/// Separate pieces are put this many times the largest squared distance apart.
const PIECES_APART: f64 = 1.5;
/// An axis with less than this part of the mean squared distance is round-off.
const NO_EXTENT: f64 = 1e-9;

/// The free vertices laid in the pins' plane, with just enough seeded jitter to leave it.
pub fn flat_start(framework: &Framework) -> Vec<Point> {
    let mut starts = vec![spread_out(framework, 2)];
    if framework.pin_map().len() >= 2 && !framework.faces().is_empty() {
        starts.extend([1.0, -1.0].into_iter().filter_map(|turn| unfolded(framework, turn)));
    }
    let patch = Patch::unpinned(framework);
    let costed = starts.into_iter().map(|start| (Stretch::new(&patch).cost(&patch.gather(&start)), start));
    let best =
        costed
            .reduce(|best, next| {
                if next.0 < BETTER * best.0 - ROUND_OFF_COST * framework.mean_length().powi(2) { next } else { best }
            })
            .map(|best| best.1)
            .unwrap_or_default();
    jittered(framework, &best, JITTER * framework.mean_length(), 0)
}

/// `shape` with each free vertex moved by up to `reach` along each axis.
pub fn jittered(framework: &Framework, shape: &[Point], reach: f64, seed: u64) -> Vec<Point> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let mut moved: Vec<Point> =
        shape.iter().map(|p| p + Point::from_fn(|_, _| random.random_range(-1.0..1.0)) * reach).collect();
    framework.place_pins(&mut moved);
    moved
}

/// Row by row from the pins, each vertex at the mean of where its faces put it. `turn` is the faces' handedness.
fn unfolded(framework: &Framework, turn: f64) -> Option<Vec<Point>> {
    let (centre, normal) = best_plane(&framework.pin_map().values().copied().collect::<Vec<_>>());
    let mut flat: Vec<Option<Point>> = vec![None; framework.vertex_count()];
    framework.pin_map().iter().for_each(|(&v, pin)| flat[v] = Some(pin - normal * (pin - centre).dot(&normal)));
    let mut bases = vec![Vec::new(); flat.len()];
    for [tip, a, b] in framework.faces().iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]) {
        bases[tip].push([a, b]);
    }
    for mut row in rows(&layers(framework, framework.pin_map().keys().copied())).into_iter().skip(1) {
        while !row.is_empty() {
            let guess = |tip: usize, [a, b]: [usize; 2]| {
                let from = flat[a]?;
                let along = (flat[b]? - flat[a]?).try_normalize(0.0)?;
                let [base, near, far] =
                    [framework.distance(a, b)?, framework.distance(a, tip)?, framework.distance(b, tip)?];
                let x = (near * near - far * far + base * base) / (2.0 * base);
                let height = (near * near - x * x).max(0.0).sqrt();
                (base > 0.0).then(|| {
                    from + (flat[b].unwrap_or(from) - from) * (x / base) + normal.cross(&along) * height * turn
                })
            };
            let guesses =
                |&tip: &usize| (tip, bases[tip].iter().filter_map(|&base| guess(tip, base)).collect::<Vec<_>>());
            let placed: Vec<_> = row.iter().map(guesses).filter(|(_, guesses)| !guesses.is_empty()).collect();
            if placed.is_empty() {
                return None;
            }
            placed.into_iter().for_each(|(tip, guesses)| flat[tip] = Some(geometry::centroid(&guesses)));
            row.retain(|&vertex| flat[vertex].is_none());
        }
    }
    let mut positions: Vec<Point> = flat.into_iter().collect::<Option<_>>()?;
    framework.place_pins(&mut positions);
    Some(positions)
}

/// Landmark scaling of shortest-path distances into `dimensions` dimensions, moved onto the pins.
pub fn spread_out(framework: &Framework, dimensions: usize) -> Vec<Point> {
    let mut positions = scaled::<3>(framework, dimensions);
    if !framework.pin_map().is_empty() {
        positions = onto_pins(framework, &positions).carry(&positions);
        framework.place_pins(&mut positions);
    }
    positions
}

/// The motion, mirrored if need be, that brings a shape nearest to the pins.
pub fn onto_pins(framework: &Framework, shape: &[Point]) -> Motion {
    let (from, to): (Vec<_>, Vec<_>) = framework.pin_map().iter().map(|(&v, &pin)| (shape[v], pin)).unzip();
    Motion::fitting(&from, &to, if framework.pin_span() == 4 { Mirror::Allowed } else { Mirror::Forbidden })
}

/// The scaling itself, with no regard to pins. Axes beyond `dimensions` are zero.
pub fn scaled<const AXES: usize>(framework: &Framework, dimensions: usize) -> Vec<SVector<f64, AXES>> {
    /// Several times the four that three dimensions need, since path lengths are only rough distances.
    const LANDMARKS: usize = 24;
    let count = framework.vertex_count();
    let mut landmarks = Vec::new();
    let mut squares = Vec::new();
    let mut nearest = vec![f64::INFINITY; count];
    for _ in 0..LANDMARKS.min(count) {
        let next = (0..count).fold(0, |far, v| if nearest[v] > nearest[far] { v } else { far });
        let distances = path_lengths(framework, next);
        nearest.iter_mut().zip(&distances).for_each(|(nearest, distance)| *nearest = nearest.min(*distance));
        landmarks.push(next);
        squares.push(distances.iter().map(|distance| distance * distance).collect::<Vec<_>>());
    }
    let apart = PIECES_APART
        * squares.iter().flatten().copied().filter(|d| d.is_finite()).fold(framework.mean_length().powi(2), f64::max);
    squares.iter_mut().flatten().for_each(|square| *square = square.min(apart));
    let k = landmarks.len();
    let means: Vec<f64> = squares.iter().map(|row| landmarks.iter().map(|&v| row[v]).sum::<f64>() / k as f64).collect();
    let grand = means.iter().sum::<f64>() / k as f64;
    let axes =
        DMatrix::from_fn(k, k, |i, j| (means[i] + means[j] - grand - squares[i][landmarks[j]]) / 2.0).symmetric_eigen();
    let mut largest: Vec<usize> = (0..k).filter(|&i| axes.eigenvalues[i] > NO_EXTENT * grand).collect();
    largest.sort_by(|&i, &j| axes.eigenvalues[j].total_cmp(&axes.eigenvalues[i]));
    largest.truncate(dimensions);
    let coordinate = |vertex: usize, axis: usize| {
        (0..k).map(|i| axes.eigenvectors[(i, axis)] * (means[i] - squares[i][vertex])).sum::<f64>()
            / (2.0 * axes.eigenvalues[axis].sqrt())
    };
    let place = |vertex: usize| SVector::from_fn(|i, _| largest.get(i).map_or(0.0, |&axis| coordinate(vertex, axis)));
    (0..count).map(place).collect()
}

/// Dijkstra. The bits of a non-negative f64 sort as the number does.
fn path_lengths(framework: &Framework, source: usize) -> Vec<f64> {
    let mut lengths = vec![f64::INFINITY; framework.vertex_count()];
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((bits, vertex))) = queue.pop() {
        if lengths[vertex].is_infinite() {
            lengths[vertex] = f64::from_bits(bits);
            let onward = framework.graph().links(vertex).iter().filter(|link| lengths[link.vertex()].is_infinite());
            queue.extend(onward.map(|link| {
                Reverse(((lengths[vertex] + framework.edges()[link.edge()].length).to_bits(), link.vertex()))
            }));
        }
    }
    lengths
}
