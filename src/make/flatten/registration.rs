//! Laying one shape of a sheet on another as surfaces, by iterated closest points (Besl and McKay).
//!
//! A saddle's axes can turn in its material at almost no cost. It is then the same surface, though every vertex has moved.
//! So the shape is tried at several turns about its own axis, and each point is set against the nearest of the other surface.

use crate::geometry::align::{Mirror, Motion, aligned};
use crate::geometry::{self, Point, best_plane};
use crate::model::Framework;
use nalgebra::Rotation3;
use std::f64::consts::TAU;

/// So many turns are tried briefly on about so many vertices, and the best is then followed further.
const TURNS: u32 = 24;
const SAMPLED: usize = 300;
const BRIEF_ROUNDS: usize = 6;
const ROUNDS: usize = 80;

pub struct Surface<'a> {
    framework: &'a Framework,
    shape: &'a [Point],
    faces_at: Vec<Vec<[usize; 3]>>,
}

fn nearest_on_triangle([a, b, c]: [Point; 3], point: &Point) -> Point {
    let normal = (b - a).cross(&(c - a));
    let sides = [[a, b], [b, c], [c, a]];
    if sides.iter().all(|[from, to]| (to - from).cross(&(point - from)).dot(&normal) > 0.0) {
        return point - normal * ((point - a).dot(&normal) / normal.norm_squared());
    }
    let on_side = |[from, to]: [Point; 2]| {
        from.lerp(&to, ((point - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0))
    };
    nearest_of(sides.map(on_side), point).unwrap_or(a)
}

fn nearest_of(places: impl IntoIterator<Item = Point>, point: &Point) -> Option<Point> {
    places.into_iter().min_by(|one, other| (one - point).norm_squared().total_cmp(&(other - point).norm_squared()))
}

impl<'a> Surface<'a> {
    pub fn new(framework: &'a Framework, shape: &'a [Point]) -> Self {
        let mut faces_at = vec![Vec::new(); shape.len()];
        for &face in framework.faces() {
            face.into_iter().for_each(|corner| faces_at[corner].push(face));
        }
        Self { framework, shape, faces_at }
    }

    /// Found by walking downhill from `vertex`. A nearer point can be missed, so distances are upper bounds.
    fn foot(&self, mut vertex: usize, point: &Point) -> Point {
        let apart = |vertex: usize| (self.shape[vertex] - point).norm_squared();
        let nearer = |from: usize| {
            let best = self.framework.graph().neighbours(from).min_by(|&a, &b| apart(a).total_cmp(&apart(b)));
            best.filter(|&best| apart(best) < apart(from))
        };
        while let Some(next) = nearer(vertex) {
            vertex = next;
        }
        let feet = self.faces_at[vertex].iter().map(|face| nearest_on_triangle(face.map(|v| self.shape[v]), point));
        nearest_of(feet, point).unwrap_or(self.shape[vertex])
    }

    /// Draws every `stride`th vertex towards the surface, and gives the farthest that one of them stays.
    fn drawn(&self, mut shape: Vec<Point>, stride: usize, rounds: usize) -> (Vec<Point>, f64) {
        let pairs = |shape: &[Point]| -> (Vec<Point>, Vec<Point>) {
            (0..shape.len()).step_by(stride).map(|vertex| (shape[vertex], self.foot(vertex, &shape[vertex]))).unzip()
        };
        for _ in 0..rounds {
            let (points, feet) = pairs(&shape);
            shape = Motion::fitting(&points, &feet, Mirror::Forbidden).carry(&shape);
        }
        let (points, feet) = pairs(&shape);
        (shape, geometry::farthest_apart(&points, &feet))
    }

    /// How far each vertex of a `shape` is from this surface.
    pub fn distances(&self, shape: &[Point]) -> Vec<f64> {
        shape.iter().enumerate().map(|(vertex, point)| (self.foot(vertex, point) - point).norm()).collect()
    }

    /// `shape` laid on this surface, and the farthest that any of its vertices is from it.
    pub fn registered(&self, shape: &[Point], mirror: Mirror) -> (Vec<Point>, f64) {
        let by_vertices = aligned(shape, self.shape, mirror);
        let (centre, axis) = best_plane(&by_vertices);
        let stride = shape.len().div_ceil(SAMPLED);
        let turned = |turn: u32| {
            let rotation = Rotation3::new(axis * (TAU * f64::from(turn) / f64::from(TURNS)));
            self.drawn(
                by_vertices.iter().map(|point| centre + rotation * (point - centre)).collect(),
                stride,
                BRIEF_ROUNDS,
            )
        };
        let best = (0..TURNS).map(turned).min_by(|one, other| one.1.total_cmp(&other.1));
        let best = best.map(|best| self.drawn(self.drawn(best.0, stride, ROUNDS).0, 1, 0));
        let unturned = self.drawn(by_vertices, 1, 0);
        best.filter(|best| best.1 < unturned.1).unwrap_or(unturned)
    }
}
