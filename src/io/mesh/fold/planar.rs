//! The faces of a planar graph, found by always turning as far left as the edges allow.

use super::complex::{Complex, Line, Mark};
use super::crossings::is_blocked;
use crate::geometry::Point;
use crate::io::mesh::polygons::outline;
use crate::model::hinges::sorted;
use std::collections::{HashMap, HashSet};

/// Each island costs a pass over the pattern for each vertex that is tried. Any beyond these stay separate pieces.
const MOST_ISLANDS: usize = 200;
const TRIED_VERTICES: usize = 100;

/// Twice the area, positive if the polygon runs anticlockwise.
fn area(polygon: &[usize], points: &[Point]) -> f64 {
    outline(polygon).map(|[a, b]| (points[a] - points[polygon[0]]).cross(&(points[b] - points[polygon[0]])).z).sum()
}

fn contains(polygon: &[usize], points: &[Point], point: Point) -> bool {
    let sides = outline(polygon).map(|ends| ends.map(|end| points[end]));
    let level = sides.filter(|[a, b]| (a.y > point.y) != (b.y > point.y));
    level.filter(|[a, b]| point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)).count() % 2 == 1
}

/// The faces, and the outline of each connected part. A region with boundary all round it and faces beyond is a hole.
fn cycles(complex: &Complex) -> (Vec<Vec<usize>>, Vec<Vec<usize>>) {
    let points = &complex.points;
    let mut fans = vec![Vec::new(); complex.vertex_count];
    for [a, b] in complex.lines.iter().map(|line| line.ends).filter(|[a, b]| a != b) {
        fans[a].push(b);
        fans[b].push(a);
    }
    let mut following = HashMap::new();
    for (vertex, fan) in fans.iter_mut().enumerate() {
        let bearing = |other: usize| (points[other].y - points[vertex].y).atan2(points[other].x - points[vertex].x);
        fan.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)).then(a.cmp(&b)));
        fan.dedup();
        following.extend(outline(fan).map(|[to, from]| ([from, vertex], to)));
    }
    let mut all = Vec::new();
    for mut side in complex.lines.iter().flat_map(|line| [line.ends, [line.ends[1], line.ends[0]]]) {
        let mut cycle = Vec::new();
        while let Some(next) = following.remove(&side) {
            cycle.push(side[0]);
            side = [side[1], next];
        }
        all.extend((!cycle.is_empty()).then_some(cycle));
    }
    let (mut faces, outlines): (Vec<_>, Vec<_>) = all.into_iter().partition(|cycle| area(cycle, points) > 0.0);
    let boundary: HashSet<_> =
        complex.lines.iter().filter(|line| line.mark == Some(Mark::Boundary)).map(|line| sorted(line.ends)).collect();
    let faced: HashSet<[usize; 2]> = faces.iter().flat_map(|face| outline(face)).collect();
    faces.retain(|face| !outline(face).all(|[a, b]| boundary.contains(&sorted([a, b])) && faced.contains(&[b, a])));
    (faces, outlines)
}

/// Sets the polygons. Whatever lies loose in a face, such as a hole, is tied to it by a join.
pub fn find_faces(complex: &mut Complex) {
    let (faces, outlines) = cycles(complex);
    let tied = complex.lines.len();
    for island in outlines.iter().filter(|_| outlines.len() > 1).take(MOST_ISLANDS) {
        let points = &complex.points;
        let Some(&from) = island.iter().min_by(|&&a, &&b| points[a].x.total_cmp(&points[b].x)) else { continue };
        if !faces.iter().any(|face| !face.contains(&from) && contains(face, points, points[from])) {
            continue;
        }
        // Something to its left is always in sight.
        let mut left: Vec<usize> =
            complex.lines.iter().flat_map(|line| line.ends).filter(|&to| points[to].x < points[from].x).collect();
        left.sort_by(|&a, &b| {
            (points[a] - points[from]).norm().total_cmp(&(points[b] - points[from]).norm()).then(a.cmp(&b))
        });
        left.dedup();
        let seen = left.into_iter().take(TRIED_VERTICES).find(|&to| !is_blocked([points[from], points[to]], complex));
        complex.lines.extend(seen.map(|to| Line {
            ends: [from, to],
            mark: Some(Mark::Join),
            angle: None,
            length: None,
        }));
    }
    complex.polygons = if complex.lines.len() > tied { cycles(complex).0 } else { faces };
}

/// Turns over the faces of a flat pattern that run the other way from most, and gives how many.
///
/// A model that is folded flat has such faces by right. It is told by their agreeing with their neighbours.
pub fn orient(complex: &mut Complex) -> usize {
    let mut sides = HashSet::new();
    if complex.polygons.iter().flat_map(|polygon| outline(polygon)).all(|side| sides.insert(side)) {
        return 0;
    }
    let areas: Vec<f64> = complex.polygons.iter().map(|polygon| area(polygon, &complex.points)).collect();
    let usual = if 2 * areas.iter().filter(|&&area| area < 0.0).count() > areas.len() { -1.0 } else { 1.0 };
    let odd = complex.polygons.iter_mut().zip(areas).filter(|(_, area)| usual * area < 0.0);
    odd.fold(0, |turned, (polygon, _)| {
        polygon.reverse();
        turned + 1
    })
}
