//! How far errors in the lengths move each vertex, to first order and in any space.
//!
//! With R the rigidity matrix, errors e move the least-squares shape by (RᵀR)⁻¹Rᵀe. That has a column for each edge, and
//! independent errors add in squares. Rigid motions that the pins leave are taken out, as in a surveyor's free network.

use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::coordinates::Coordinates;
use crate::energy::rigid_motions::rigid_motions;
use crate::geometry::Point;
use crate::geometry::points::{orthogonal_part, scaled};
use crate::model::{EdgeId, Embedding, Framework};
use crate::numerics::residuals::Residuals;
use crate::numerics::sparse::BlockMatrix;
use crate::rigidity::first_order::TOLERANCE;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A singular value below the rank's tolerance is a flex, and this shift lets such a matrix be factored.
const SHIFT: f64 = TOLERANCE * TOLERANCE;
/// So many solves leave only the flexes of a random unit motion. A vertex that is still moved by this much is loose.
const FILTERINGS: usize = 4;
const LOOSE: f64 = 1e-6;
/// The edges are shared among so many jobs, whatever the number of cores, so that the sums come out the same everywhere.
const JOBS: usize = 64;

/// A list of the edges whose errors matter most is this long.
const MOST_NAMED: usize = 5;

/// For independent errors of deviation 1 in every length.
#[derive(Clone, Debug)]
pub struct Deviations {
    /// Each vertex's root mean square shift. It is infinite where a flex moves it.
    pub vertices: Vec<f64>,
    /// Each edge's share in the sum of the finite ones' squares, the largest first.
    pub edges: Vec<(EdgeId, f64)>,
}

struct Response<'a> {
    framework: &'a Framework,
    shape: &'a Embedding,
    coordinates: Coordinates,
    matrix: BlockMatrix,
    rigid_motions: Vec<Vec<Point>>,
}

impl Response<'_> {
    fn to(&self, forces: Vec<Point>) -> Vec<Point> {
        orthogonal_part(self.matrix.solve(&orthogonal_part(forces, &self.rigid_motions)), &self.rigid_motions)
    }

    /// The square of each free vertex's speed, in its coordinates.
    fn squared_speeds<'m>(&self, motion: &'m [Point]) -> impl Iterator<Item = f64> + use<'m> {
        motion.chunks(self.coordinates.packing.points_a_vertex()).map(|own| own.iter().map(Point::norm_squared).sum())
    }

    /// Each free vertex, with what the square of its speed is multiplied by. That is nothing if it is loose.
    fn weights(&self) -> Vec<(usize, Option<f64>)> {
        let flexes =
            (0..FILTERINGS).fold(self.coordinates.random_motion(0), |motion, _| scaled(&self.to(motion), SHIFT));
        let places = self.shape.to_places();
        let free = (0..places.len()).filter(|&vertex| !self.framework.is_pinned(vertex));
        let weight = |(vertex, flexed): (usize, f64)| {
            (vertex, (flexed < LOOSE * LOOSE).then(|| self.framework.space().stretch(&places[vertex]).powi(2)))
        };
        free.zip(self.squared_speeds(&flexes)).map(weight).collect()
    }
}

/// It takes a solve for each edge. `None` if it was stopped, or without memory.
pub fn deviations(framework: &Framework, shape: &Embedding, control: &Control) -> Option<Deviations> {
    let patch = Patch::unpinned(framework);
    let mut found = Deviations { vertices: vec![0.0; framework.vertex_count()], edges: Vec::new() };
    if patch.free() == 0 {
        return Some(found);
    }
    let coordinates = Coordinates::of(&patch);
    let points = coordinates.gather(shape);
    let bars = Bars::distances(&patch);
    let mut matrix = bars.normal_matrix(&points)?;
    bars.assemble(&points, &mut matrix)?;
    matrix.factor(SHIFT).then_some(())?;
    let response = Response {
        framework,
        shape,
        matrix,
        rigid_motions: rigid_motions(framework, &coordinates, &points),
        coordinates,
    };
    let weights = response.weights();

    // A column for each row of the matrix that belongs to an edge.
    let mut rows = Vec::new();
    let mut edges = bars.edge_of_each_row();
    bars.rows(&points, &mut |_, row| rows.extend(edges.next().map(|edge| (edge, row.to_vec()))));
    let done = AtomicUsize::new(0);
    let job = |rows: &[(EdgeId, Vec<(usize, Point)>)]| {
        let mut variances = vec![0.0; weights.len()];
        let mut totals = Vec::new();
        for (edge, row) in rows.iter().take_while(|_| !control.should_stop()) {
            let mut forces = vec![Point::zeros(); bars.free()];
            row.iter().filter(|part| part.0 < bars.free()).for_each(|(point, part)| forces[*point] += part);
            let mut total = 0.0;
            for ((variance, squared_speed), (_, weight)) in
                variances.iter_mut().zip(response.squared_speeds(&response.to(forces))).zip(&weights)
            {
                let added = squared_speed * weight.unwrap_or(0.0);
                *variance += added;
                total += added;
            }
            totals.push((*edge, total));
        }
        control.report(done.fetch_add(1, Relaxed) + 1, JOBS);
        (variances, totals)
    };
    let (variances, totals): (Vec<_>, Vec<_>) = rows.par_chunks(rows.len().div_ceil(JOBS).max(1)).map(job).unzip();

    for (slot, &(vertex, weight)) in weights.iter().enumerate() {
        let variance: f64 = variances.iter().map(|own| own[slot]).sum();
        found.vertices[vertex] = if weight.is_some() { variance.sqrt() } else { f64::INFINITY };
    }
    let totals = totals.concat();
    let whole: f64 = totals.iter().map(|total| total.1).sum();
    let share = |rows: &[(EdgeId, f64)]| (rows[0].0, rows.iter().map(|row| row.1).sum::<f64>() / whole);
    found.edges = totals.chunk_by(|one, other| one.0 == other.0).map(share).filter(|edge| edge.1 > 0.0).collect();
    found.edges.sort_by(|one, other| other.1.total_cmp(&one.1));
    (!control.should_stop()).then_some(found)
}

impl Deviations {
    /// For errors of this deviation. A loose vertex stays loose, however small that is.
    #[must_use]
    pub fn times(&self, error: f64) -> Self {
        let vertices = self.vertices.iter().map(|&own| if own.is_finite() { own * error } else { own });
        Self { vertices: vertices.collect(), edges: self.edges.clone() }
    }

    /// The vertex that moves most of those that no flex moves, and how far.
    pub fn worst(&self) -> Option<(usize, f64)> {
        let finite = self.vertices.iter().copied().enumerate().filter(|own| own.1.is_finite() && own.1 > 0.0);
        finite.max_by(|one, other| one.1.total_cmp(&other.1))
    }

    pub fn leading_edges(&self) -> &[(EdgeId, f64)] {
        &self.edges[..self.edges.len().min(MOST_NAMED)]
    }

    pub fn loose(&self) -> Vec<usize> {
        (0..self.vertices.len()).filter(|&vertex| self.vertices[vertex].is_infinite()).collect()
    }
}
