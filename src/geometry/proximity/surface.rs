//! The pairs of a surface's vertices, edges and faces that may come near each other.
//!
//! Each vertex and edge belongs to one face, so that one search among the faces gives each pair once (Curtis, Tamstorf and
//! Manocha, *Fast Collision Detection for Deformable Models using Representative-Triangles*, 2008).

use super::distance::Kind;
use super::tree::{MovingBox, meeting_pairs};
use crate::geometry::Point;
use smallvec::SmallVec;
use std::collections::HashSet;

/// A vertex and a face, or two edges, with no point in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub kind: Kind,
    pub points: [usize; 4],
    /// The faces that the two belong to.
    pub faces: [usize; 2],
}

impl Pair {
    #[inline]
    pub fn corners(&self, positions: &[Point]) -> [Point; 4] {
        self.points.map(|point| positions[point])
    }
}

struct Face {
    corners: [usize; 3],
    own_vertices: SmallVec<[usize; 3]>,
    own_edges: SmallVec<[[usize; 2]; 3]>,
}

#[derive(Default)]
pub struct Surface {
    faces: Vec<Face>,
    /// The points before this may move. Nothing is done about two faces that cannot.
    free: usize,
}

impl Surface {
    pub fn new(faces: &[[usize; 3]], free: usize) -> Self {
        let mut vertices = HashSet::new();
        let mut edges = HashSet::new();
        let mut face = |&[a, b, c]: &[usize; 3]| Face {
            corners: [a, b, c],
            own_vertices: [a, b, c].into_iter().filter(|&vertex| vertices.insert(vertex)).collect(),
            own_edges: [[a, b], [b, c], [c, a]]
                .into_iter()
                .filter(|&[p, q]| edges.insert([p.min(q), p.max(q)]))
                .collect(),
        };
        Self { faces: faces.iter().map(&mut face).collect(), free }
    }

    /// Shows `visit` every pair that comes within `reach` on the straight way from one shape to another, and some that do not.
    pub fn pairs_within(&self, reach: f64, [from, to]: [&[Point]; 2], visit: &mut impl FnMut(Pair)) {
        let margin = reach / 2.0;
        let boxes: Vec<MovingBox> = self.faces.iter().map(|face| around(face.corners, [from, to], margin)).collect();
        let mut offer = |pair: Pair| {
            if pair.points.iter().any(|&point| point < self.free) {
                visit(pair);
            }
        };
        meeting_pairs(&boxes, &mut |[one, other]| {
            for faces in [[one, other], [other, one]] {
                let [a, b, c] = self.faces[faces[1]].corners;
                for &vertex in self.faces[faces[0]].own_vertices.iter().filter(|vertex| ![a, b, c].contains(vertex)) {
                    if around([vertex], [from, to], margin).meets(&boxes[faces[1]]) {
                        offer(Pair { kind: Kind::PointTriangle, points: [vertex, a, b, c], faces });
                    }
                }
            }
            for &[a, b] in &self.faces[one].own_edges {
                let bounds = around([a, b], [from, to], margin);
                for &[c, d] in
                    self.faces[other].own_edges.iter().filter(|edge| !edge.contains(&a) && !edge.contains(&b))
                {
                    if bounds.meets(&around([c, d], [from, to], margin)) {
                        offer(Pair { kind: Kind::EdgeEdge, points: [a, b, c, d], faces: [one, other] });
                    }
                }
            }
        });
    }
}

#[inline]
fn around<const N: usize>(points: [usize; N], [from, to]: [&[Point]; 2], margin: f64) -> MovingBox {
    MovingBox::around(&points.map(|point| from[point]), &points.map(|point| to[point]), margin)
}
