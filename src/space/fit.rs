//! Least squares on the lengths in another space, by the same Levenberg-Marquardt as in ordinary space.
//!
//! That works on points of three coordinates, so each vertex takes as many of those as its own coordinates fill.

use crate::Control;
use crate::geometry::Point;
use crate::geometry::space::{Place, Space, place};
use crate::model::{Edge, Framework};
use crate::numerics::minimise::levenberg_marquardt::{self, Effort, Residuals, RowSink};
use smallvec::SmallVec;
use std::collections::HashMap;

/// The relative error of an edge at which nothing is left to gain.
const ROUND_OFF: f64 = 1e-15;

/// Some vertices that may move, and the edges at them.
pub struct Fit<'a> {
    framework: &'a Framework,
    /// Those that move, then their other neighbours.
    pub vertices: Vec<usize>,
    pub moving: usize,
    /// With ends among `vertices`.
    pub bars: Vec<([usize; 2], &'a Edge)>,
}

pub fn points_a_vertex(space: Space) -> usize {
    space.width().div_ceil(3)
}

/// A vector at a vertex, as the parts that belong to each of its points.
pub fn split(space: Space, vertex: usize, vector: Place) -> impl Iterator<Item = (usize, Point)> {
    let part = move |index: usize| Point::from_fn(|axis, _| vector.get(3 * index + axis).copied().unwrap_or(0.0));
    (0..points_a_vertex(space)).map(move |index| (vertex * points_a_vertex(space) + index, part(index)))
}

impl<'a> Fit<'a> {
    /// Only edges to vertices that are `present` count.
    pub fn new(framework: &'a Framework, moving: Vec<usize>, present: impl Fn(usize) -> bool) -> Self {
        let mut slots: HashMap<usize, usize, foldhash::fast::FixedState> = moving.iter().copied().zip(0..).collect();
        let mut fit = Self { framework, moving: moving.len(), vertices: moving, bars: Vec::new() };
        for own in 0..fit.moving {
            for link in framework.graph().links(fit.vertices[own]).iter().filter(|link| present(link.vertex())) {
                let other = *slots.entry(link.vertex()).or_insert_with(|| {
                    fit.vertices.push(link.vertex());
                    fit.vertices.len() - 1
                });
                fit.bars.extend((other > own).then(|| ([own, other], &framework.edges()[link.edge()])));
            }
        }
        fit
    }

    pub fn unpinned(framework: &'a Framework) -> Self {
        Self::new(
            framework,
            (0..framework.vertex_count()).filter(|&vertex| !framework.is_pinned(vertex)).collect(),
            |_| true,
        )
    }

    /// Moves the vertices downhill, and gives the largest relative error that is left among their edges.
    pub fn settle(&self, shape: &mut [Place], effort: Effort, control: &Control) -> f64 {
        let space = self.framework.space();
        let parts = self.vertices.iter().flat_map(|&vertex| split(space, 0, shape[vertex]));
        let mut points: Vec<Point> = parts.map(|part| part.1).collect();
        let effort = Effort { good_enough: ROUND_OFF.powi(2) * self.bars.len() as f64, ..effort };
        levenberg_marquardt::minimise(self, &mut points, effort, control);
        for (slot, &vertex) in self.vertices[..self.moving].iter().enumerate() {
            shape[vertex] = space.onto(self.joined(&points, slot)).unwrap_or(shape[vertex]);
        }
        self.bars.iter().map(|bar| self.framework.strain_among(bar.1, shape).abs()).fold(0.0, f64::max)
    }

    fn joined(&self, points: &[Point], slot: usize) -> Place {
        let count = points_a_vertex(self.framework.space());
        place(&points[slot * count..][..count].iter().flatten().copied().collect::<SmallVec<[f64; 18]>>())
    }
}

impl Residuals for Fit<'_> {
    fn free(&self) -> usize {
        self.moving * points_a_vertex(self.framework.space())
    }

    fn rows(&self, points: &[Point], sink: RowSink) {
        let space = self.framework.space();
        let places: Vec<Place> = (0..self.vertices.len()).map(|slot| self.joined(points, slot)).collect();
        for &([a, b], edge) in &self.bars {
            let excess = edge.excess(space.distance(&places[a], &places[b]));
            let scale = self.framework.scale_of(edge);
            let weight = if excess == 0.0 && edge.slack > 0.0 { 0.0 } else { scale.recip() };
            let pull = |own: usize, other: usize| {
                split(space, own, space.away(&places[own], &places[other]) * (weight * space.stretch(&places[own])))
            };
            sink(excess / scale, &pull(a, b).chain(pull(b, a)).collect::<SmallVec<[_; 12]>>());
        }
        // Distances on a sphere go by directions alone, so this keeps the points from drifting off it.
        let Some(shell) = space.shell() else { return };
        for (slot, place) in places[..self.moving].iter().enumerate() {
            let outwards: SmallVec<[_; 6]> =
                split(space, slot, place.normalize() / self.framework.mean_length()).collect();
            sink((place.norm() - shell.radius) / self.framework.mean_length(), &outwards);
        }
    }
}
