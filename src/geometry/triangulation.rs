//! Cutting a polygon into triangles that keep every side and every corner, even one that lies on a straight side.
//!
//! Ears are clipped in the polygon's mean plane. Diagonals are then flipped while that widens the smallest angle, which for
//! a flat polygon ends in the constrained Delaunay triangulation. Angles are measured in space, so twisted ones do as well.

use super::Point;
use std::collections::{HashMap, VecDeque};

/// A flip must gain this part, so that round-off does not choose the diagonals of a grid of rectangles.
const WORTHWHILE: f64 = 0.01;
/// The sine of an angle that is only round-off.
const NO_ANGLE: f64 = 1e-12;
/// A polygon that is nearly a circle could go on flipping for its corners squared, and gain nothing by it.
const FLIPS_A_CORNER: usize = 200;

/// Triangles that turn the way the polygon does, and the diagonals between them. A diagonal that `is_taken` by another
/// part of the mesh is avoided.
pub fn triangulate(
    polygon: &[usize],
    points: &[Point],
    is_taken: impl Fn([usize; 2]) -> bool,
) -> (Vec<[usize; 3]>, Vec<[usize; 2]>) {
    let corners: Vec<Point> = polygon.iter().map(|&vertex| points[vertex] - points[polygon[0]]).collect();
    let normal = corners.windows(2).map(|pair| pair[0].cross(&pair[1])).sum();
    let outline = Outline { corners, normal };
    let mut triangles = outline.ears();
    outline.improve(&mut triangles, |ends| is_taken(ends.map(|corner| polygon[corner])));
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let diagonals = sides
        .filter(|&[a, b]| a < b && b != a + 1 && (a, b) != (0, polygon.len() - 1))
        .map(|ends| ends.map(|corner| polygon[corner]))
        .collect();
    (triangles.into_iter().map(|triangle| triangle.map(|corner| polygon[corner])).collect(), diagonals)
}

struct Outline {
    corners: Vec<Point>,
    normal: Point,
}

impl Outline {
    /// Positive if the corners turn as the polygon does.
    fn turn(&self, triangle: [usize; 3]) -> f64 {
        let [a, b, c] = triangle.map(|corner| self.corners[corner]);
        (b - a).cross(&(c - a)).dot(&self.normal)
    }

    /// The sine of the smallest angle; negative if the triangle is inside out.
    fn quality(&self, triangle: [usize; 3]) -> f64 {
        let [a, b, c] = triangle.map(|corner| self.corners[corner]);
        let mut sides = [(b - a).norm(), (c - b).norm(), (a - c).norm()];
        sides.sort_by(f64::total_cmp);
        let sine = (b - a).cross(&(c - a)).norm() / (sides[1] * sides[2]).max(f64::MIN_POSITIVE);
        if self.turn(triangle) < 0.0 { -sine } else { sine }
    }

    fn ears(&self) -> Vec<[usize; 3]> {
        let count = self.corners.len();
        let mut ring: Vec<Option<[usize; 2]>> =
            (0..count).map(|at| Some([(at + count - 1) % count, (at + 1) % count])).collect();
        // Only a corner that is not convex can lie in an ear.
        let hollow: Vec<usize> = (0..count)
            .filter(|&at| self.quality([(at + count - 1) % count, at, (at + 1) % count]) <= NO_ANGLE)
            .collect();
        let mut waiting: VecDeque<usize> = (1..count).chain([0]).collect();
        let mut triangles = Vec::new();
        while let Some(tip) = waiting.pop_front().filter(|_| triangles.len() + 3 < count) {
            let Some([before, after]) = ring[tip] else { continue };
            let ear = [before, tip, after];
            let is_inside = |&corner: &usize| {
                let is_apart =
                    ring[corner].is_some() && ear.iter().all(|&own| self.corners[own] != self.corners[corner]);
                is_apart
                    && [[before, tip], [tip, after], [after, before]]
                        .iter()
                        .all(|&[a, b]| self.turn([a, b, corner]) >= 0.0)
            };
            if self.quality(ear) > NO_ANGLE && !hollow.iter().any(is_inside) {
                triangles.push(ear);
                ring[tip] = None;
                ring[before] = ring[before].map(|[earlier, _]| [earlier, after]);
                ring[after] = ring[after].map(|[_, later]| [before, later]);
                waiting.push_front(before);
                waiting.push_front(after);
            }
        }
        // One triangle is left, unless the outline crosses itself. A fan keeps its sides even then.
        let left: Vec<usize> = (0..count).filter(|&corner| ring[corner].is_some()).collect();
        triangles.extend(left.windows(2).skip(1).map(|pair| [left[0], pair[0], pair[1]]));
        triangles
    }

    fn improve(&self, triangles: &mut [[usize; 3]], is_taken: impl Fn([usize; 2]) -> bool) {
        let sides = |[a, b, c]: [usize; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
        // Each side, with its triangle and the corner across from it.
        let mut wings: HashMap<[usize; 2], (usize, usize), foldhash::fast::FixedState> = HashMap::default();
        let mut waiting = Vec::new();
        for (index, &triangle) in triangles.iter().enumerate() {
            wings.extend(sides(triangle).map(|(side, tip)| (side, (index, tip))));
            waiting.extend(sides(triangle).map(|side| side.0));
        }
        let worth = |pair: [[usize; 3]; 2], diagonal: [usize; 2]| {
            let least = self.quality(pair[0]).min(self.quality(pair[1]));
            if is_taken(diagonal) { least.min(0.0) } else { least }
        };
        let mut flips_left = FLIPS_A_CORNER * self.corners.len();
        while let Some([a, b]) = waiting.pop().filter(|_| flips_left > 0) {
            let (Some(&(one, c)), Some(&(other, d))) = (wings.get(&[a, b]), wings.get(&[b, a])) else { continue };
            let flipped = [[a, d, c], [d, b, c]];
            let now = worth([[a, b, c], [b, a, d]], [a, b]);
            if worth(flipped, [c, d]) > now + WORTHWHILE * now.abs() + NO_ANGLE {
                wings.remove(&[a, b]);
                wings.remove(&[b, a]);
                for (index, triangle) in [one, other].into_iter().zip(flipped) {
                    triangles[index] = triangle;
                    wings.extend(sides(triangle).map(|(side, tip)| (side, (index, tip))));
                }
                waiting.extend([[a, d], [d, b], [b, c], [c, a]]);
                flips_left -= 1;
            }
        }
    }
}
