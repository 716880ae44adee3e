//! The plainest motion of a sheet: folding along a straight line of edges that runs from rim to rim.
//!
//! A flat sheet has a flex for each vertex, and almost every mix of them is blocked, so no random one finds this.

use crate::geometry::Point;
use crate::geometry::placement::direction;
use crate::model::Framework;
use crate::model::hinges::sides;
use nalgebra::Rotation3;
use std::collections::{BTreeSet, HashSet};

/// Edges that differ in direction by less than this are tried as one line. The fold itself is what decides.
const STRAIGHT: f64 = 1e-4;
/// Each line tried costs a pass over the mesh.
const LINES_TRIED: usize = 32;
/// In radians: far enough that a length which resists it is plainly broken.
const FOLD: f64 = 0.5;

/// `shape`, folded along some line with no length off by more than `allowed`.
pub fn folded(framework: &Framework, shape: &[Point], allowed: f64) -> Option<Vec<Point>> {
    let inner: HashSet<[usize; 2]> = framework.hinges().iter().flat_map(|&[a, b, ..]| [[a, b], [b, a]]).collect();
    let outer = framework.faces().iter().flat_map(|&face| sides(face)).filter(|side| !inner.contains(side));
    let rim: BTreeSet<usize> = outer.flatten().collect();
    let starts = rim.iter().flat_map(|&from| framework.graph().neighbours(from).map(move |to| [from, to]));
    let lines = starts.filter(|start| inner.contains(start)).filter_map(|start| line(framework, shape, &rim, start));
    lines.take(LINES_TRIED).find_map(|line| fold(framework, shape, &line, allowed))
}

/// The vertices straight on from an edge, if they come to the rim.
fn line(framework: &Framework, shape: &[Point], rim: &BTreeSet<usize>, start: [usize; 2]) -> Option<Vec<usize>> {
    let along = (shape[start[1]] - shape[start[0]]).try_normalize(0.0)?;
    let mut line = start.to_vec();
    let mut end = start[1];
    while !rim.contains(&end) {
        let is_ahead = |&next: &usize| {
            shape[next] != shape[end] && (direction(&shape[next], &shape[end]) - along).norm() < STRAIGHT
        };
        end = framework.graph().neighbours(end).find(is_ahead)?;
        line.push(end);
    }
    Some(line)
}

fn fold(framework: &Framework, shape: &[Point], line: &[usize], allowed: f64) -> Option<Vec<Point>> {
    let on_line: HashSet<usize> = line.iter().copied().collect();
    let pieces = framework.graph().components(|vertex| !on_line.contains(&vertex));
    let origin = shape[line[0]];
    let axis = (shape[line[line.len() - 1]] - origin).normalize();
    let is_off_line =
        |&vertex: &usize| (shape[vertex] - origin).cross(&axis).norm() > STRAIGHT * framework.mean_length();
    let flaps: Vec<_> = pieces.iter().filter(|piece| piece.iter().any(is_off_line)).collect();
    let flap = flaps.iter().find(|flap| flaps.len() > 1 && !flap.iter().any(|&vertex| framework.is_pinned(vertex)))?;
    let turn = Rotation3::new(axis * FOLD);
    let mut folded = shape.to_vec();
    flap.iter().for_each(|&vertex| folded[vertex] = origin + turn * (shape[vertex] - origin));
    (framework.max_length_error(&folded) <= allowed).then_some(folded)
}
