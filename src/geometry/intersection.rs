//! Faces that pass through each other. Faces that only touch or lie flat on each other do not count.
//!
//! Sweep and prune on their boxes finds the pairs. A side that reaches through the other face's plane is then held
//! against that face's own sides by Shewchuk's exact orientation predicate, from the `robust` crate.

use super::boxes::Bounds;
use super::{Point, bounding_box};

/// A side must reach this part of its length beyond a plane, both ways. Round-off leaves a sheet that is folded flat its
/// own square root out of true, and that is still only touching.
const TOUCHING: f64 = 1e-7;

/// A face's vertices, and where they stand.
pub type PlacedFace = ([usize; 3], [Point; 3]);

fn orientation(corners: [Point; 4]) -> f64 {
    let [a, b, c, d] = corners.map(|p| robust::Coord3D { x: p.x, y: p.y, z: p.z });
    robust::orient3d(a, b, c, d)
}

/// Whether a side of `one` that has no end on `other` passes through it.
fn enters((vertices, corners): &PlacedFace, (others, [a, b, c]): &PlacedFace) -> bool {
    let normal = (b - a).cross(&(c - a));
    let height =
        |corner: usize| if others.contains(&vertices[corner]) { 0.0 } else { (corners[corner] - a).dot(&normal) };
    let heights = [height(0), height(1), height(2)];
    [[0, 1], [1, 2], [2, 0]].into_iter().filter(|&[from, to]| heights[from] * heights[to] < 0.0).any(|[from, to]| {
        let p = corners[from];
        let q = corners[to];
        let turns = [[a, b], [b, c], [c, a]].map(|[s, t]| orientation([p, q, *s, *t]));
        let is_inside = turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0);
        is_inside && heights[from].abs().min(heights[to].abs()) > TOUCHING * (q - p).norm() * normal.norm()
    })
}

pub fn cross(one: &PlacedFace, other: &PlacedFace) -> bool {
    enters(one, other) || enters(other, one)
}

/// The unit direction in which a side stands farthest beyond a face, and how far. That is negative if they cross.
pub fn separating_axis(ends: [Point; 2], [a, b, c]: [Point; 3]) -> (Point, f64) {
    let along = ends[1] - ends[0];
    let normal = (b - a).cross(&(c - a));
    let across = [b - a, c - b, a - c].into_iter().flat_map(|side| [side.cross(&along), side.cross(&normal)]);
    let axes = across.chain([along.cross(&normal), normal]).filter_map(|axis| axis.try_normalize(0.0));
    let gap = |axis: Point| {
        let highest = [a, b, c].iter().map(|corner| corner.dot(&axis)).fold(f64::NEG_INFINITY, f64::max);
        (axis, ends[0].dot(&axis).min(ends[1].dot(&axis)) - highest)
    };
    let gaps = axes.flat_map(|axis| [-axis, axis]).map(gap);
    gaps.max_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or((Point::z(), f64::INFINITY))
}

/// How deep two faces are in each other: the longest move that any side of one needs to leave the other.
pub fn depth(one: [Point; 3], other: [Point; 3]) -> f64 {
    let of_sides = |[a, b, c]: [Point; 3], face| [[a, b], [b, c], [c, a]].map(|side| -separating_axis(side, face).1);
    of_sides(one, other).into_iter().chain(of_sides(other, one)).fold(0.0, f64::max)
}

/// Up to `most` pairs of crossing faces.
pub fn crossings(faces: &[[usize; 3]], shape: &[Point], most: usize) -> Vec<[usize; 2]> {
    let (low, high) = bounding_box(shape);
    let axis = (high - low).imax();
    let placed = |index: usize| (faces[index], faces[index].map(|vertex| shape[vertex]));
    let mut boxes: Vec<_> = (0..faces.len()).map(|index| (Bounds::of(&placed(index).1), index)).collect();
    boxes.sort_by(|one, other| one.0.low[axis].total_cmp(&other.0.low[axis]));
    let pairs = boxes.iter().enumerate().flat_map(|(rank, &(bounds, one))| {
        let swept = boxes[rank + 1..].iter().take_while(move |later| later.0.low[axis] <= bounds.high[axis]);
        swept.filter(move |later| later.0.meets(&bounds)).map(move |later| [one, later.1])
    });
    pairs.filter(|&[one, other]| cross(&placed(one), &placed(other))).take(most).collect()
}

pub fn crosses_itself(faces: &[[usize; 3]], shape: &[Point]) -> bool {
    !crossings(faces, shape, 1).is_empty()
}
