//! Giving a crease pattern a vertex wherever two of its edges meet, as drawing programs leave it without.

use super::complex::{Complex, Line, Rounding};
use crate::geometry::{self, Point, weld};
use crate::io::Fault;

/// Over the pattern's size: the least and the most that a vertex may be off an edge that it is on. Its digits decide.
const TOUCHING: [f64; 2] = [1e-6, 1e-3];
/// A vertex and an edge's ends have each been rounded, along two axes.
const ROUNDINGS: f64 = 3.0;
const MOST_CROSSINGS: usize = 1_000_000;

/// How near a vertex must be to a line to lie on it, among `points` that have this `rounding`.
pub fn reach(points: &[Point], rounding: Rounding) -> f64 {
    let size = geometry::size(points);
    (ROUNDINGS * rounding.plain).clamp(TOUCHING[0] * size, TOUCHING[1] * size) + rounding.joined
}

/// How far `point` is to the left of a segment, and how far along it.
fn beside([from, to]: [Point; 2], point: Point) -> (f64, f64) {
    let along = (to - from).normalize();
    (along.cross(&(point - from)).z, along.dot(&(point - from)))
}

fn is_on(segment: [Point; 2], point: Point, reach: f64) -> bool {
    let (left, along) = beside(segment, point);
    left.abs() <= reach && along > reach && along < (segment[1] - segment[0]).norm() - reach
}

/// Where two segments pass through each other, away from their ends.
fn crossing(one: [Point; 2], other: [Point; 2], reach: f64) -> Option<Point> {
    let straddling = |segment, ends: [Point; 2]| {
        let [from, to] = ends.map(|end| beside(segment, end).0);
        (from.min(to) < -reach && from.max(to) > reach).then(|| ends[0].lerp(&ends[1], from / (from - to)))
    };
    straddling(one, other).and(straddling(other, one))
}

/// Whether a new `segment` would meet one of the `lines` anywhere but at their ends.
pub fn is_blocked(segment: [Point; 2], complex: &Complex) -> bool {
    let reach = TOUCHING[0] * geometry::size(&complex.points);
    let mut others = complex.lines.iter().map(|line| line.ends.map(|end| complex.points[end]));
    others.any(|other| crossing(segment, other, reach).is_some() || other.iter().any(|&end| is_on(segment, end, reach)))
}

/// Gives how many edges were split. New vertices come last.
pub fn split(complex: &mut Complex) -> Result<usize, Fault> {
    let given = complex.points.len();
    let reach = reach(&complex.points, complex.rounding);
    let segments: Vec<[Point; 2]> = complex.lines.iter().map(|line| line.ends.map(|end| complex.points[end])).collect();
    let mut boxes: Vec<_> = segments.iter().map(|ends| geometry::bounding_box(ends)).zip(0..).collect();
    boxes.sort_by(|one, other| one.0.0.x.total_cmp(&other.0.0.x));
    let mut stops = vec![Vec::new(); segments.len()];
    let mut found = 0;
    for (rank, &((low, high), one)) in boxes.iter().enumerate() {
        let swept = boxes[rank + 1..].iter().take_while(|later| later.0.0.x <= high.x + reach);
        for &(_, other) in swept.filter(|later| later.0.0.y <= high.y + reach && later.0.1.y >= low.y - reach) {
            let before: usize = stops[one].len() + stops[other].len();
            for [own, touching] in [[one, other], [other, one]] {
                stops[own].extend(
                    complex.lines[touching]
                        .ends
                        .into_iter()
                        .filter(|&end| is_on(segments[own], complex.points[end], reach)),
                );
            }
            if let Some(point) = crossing(segments[one], segments[other], reach) {
                [one, other].into_iter().for_each(|own| stops[own].push(complex.points.len()));
                complex.points.push(point);
            }
            found += stops[one].len() + stops[other].len() - before;
            if found > MOST_CROSSINGS {
                return Err(Fault::new(format!("its edges meet in over {MOST_CROSSINGS} places that have no vertex")));
            }
        }
    }
    let numbers = merge_new_points(complex, given, reach);
    let split = stops.iter().filter(|stops| !stops.is_empty()).count();
    let lines = std::mem::take(&mut complex.lines).into_iter().zip(stops);
    complex.lines = lines
        .flat_map(|(line, stops)| pieces(line, stops.into_iter().map(|stop| numbers[stop]), &complex.points))
        .collect();
    Ok(split)
}

/// Three edges through one point cross there three times. Gives each point's new number.
fn merge_new_points(complex: &mut Complex, given: usize, reach: f64) -> Vec<usize> {
    let firsts = weld::firsts(&complex.points, reach, |_| true);
    let mut numbers = (0..given).collect::<Vec<_>>();
    for (index, point) in (given..).zip(complex.points.split_off(given)) {
        numbers.push(if firsts[index] == index { complex.points.len() } else { numbers[firsts[index]] });
        complex.points.extend((firsts[index] == index).then_some(point));
    }
    complex.vertex_count = complex.points.len();
    numbers
}

fn pieces(line: Line, stops: impl Iterator<Item = usize>, points: &[Point]) -> Vec<Line> {
    let along = |vertex: usize| (points[vertex] - points[line.ends[0]]).norm();
    let mut stops: Vec<usize> = stops.collect();
    if stops.is_empty() {
        return vec![line];
    }
    stops.extend(line.ends);
    stops.sort_by(|&a, &b| along(a).total_cmp(&along(b)).then(a.cmp(&b)));
    stops.dedup();
    stops.windows(2).map(|pair| Line { ends: [pair[0], pair[1]], length: None, ..line }).collect()
}
