//! First-order rigidity: the rank of the rigidity matrix, its flexes and its self-stresses.
//!
//! Whatever can be settled one vertex at a time is. That is exact where the whole matrix of an I3 grid is too
//! ill-conditioned to have a numerical rank, and it leaves little or nothing for linear algebra.
//!
//! The terms are those of PyRigi's manual, "Infinitesimal Rigidity".

use crate::energy::{Patch, Stretch};
use crate::generation::panels;
use crate::geometry::placement::direction;
use crate::geometry::{self, Point};
use crate::model::frontier::Frontier;
use crate::model::{Framework, FrameworkError};
use crate::numerics::residuals::Residuals;
use crate::numerics::sparse::BlockMatrix;
use crate::solve::Plan;
use crate::solve::global::starts::jittered;
use nalgebra::{DMatrix, Matrix3};
use std::borrow::Cow;
use std::sync::Arc;

/// Each inverse iteration or projection cuts what is unwanted by the squared tolerance, so a few are plenty.
const ITERATIONS: usize = 4;
/// Of a stress that starts near 1 on each edge, less than the first is round-off, and less than the second is too weak
/// to be scaled up for show.
const NO_STRESS: f64 = 1e-8;
const WEAKEST_SCALE: f64 = 1e-3;
/// Far more than a dense SVD needs. It only ends the loop for a matrix that is not finite.
const SVD_SWEEPS: usize = 100_000;
/// Singular values below this count as zero. The matrix's rows are unit directions. A sparse rank comes from their
/// squares, so this is a little over the root of round-off.
pub const TOLERANCE: f64 = 3e-7;
/// A singular value of up to this many times the root of a shape's length error may be due to that error.
pub const FAKED_PER_ROOT: f64 = 300.0;
/// Up to this many free vertices the rank comes from a dense SVD, beyond it from the inertia of a sparse LDLᵀ.
const DENSE: usize = 80;

/// What the rank of the rigidity matrix says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct Rank {
    /// The number of independent edges.
    pub rank: usize,
    /// First-order motions other than rigid ones.
    pub flexes: usize,
    /// Independent self-stresses: edges less rank, leaving out edges between pins.
    pub stresses: usize,
    /// Maxwell's count: freedoms less edges less rigid motions, which equals flexes less stresses.
    pub maxwell: i64,
}

/// A framework at one shape.
pub struct Rigidity<'a> {
    /// With the shape's own lengths, and a triangle pinned if nothing was.
    pub(crate) held: Framework,
    /// With a hub for each rigid panel after the framework's own vertices.
    pub(crate) shape: Cow<'a, [Point]>,
    pub(super) own_vertices: usize,
    /// With rigid panels, the framework's own edges, which are not quite those that are held.
    own_edges: Option<Vec<[usize; 2]>>,
    /// The edges of a held triangle, which count towards the rank.
    held_edges: usize,
    /// Vertices that no first-order motion moves.
    still: Vec<bool>,
    /// Singular values below this count as zero.
    tolerance: f64,
    /// How far the shape is from the exact lengths that it was meant to keep.
    residual: f64,
}

fn independent_directions(directions: impl Iterator<Item = Point>, tolerance: f64) -> usize {
    let spread: Matrix3<f64> = directions.map(|along| along * along.transpose()).sum();
    spread.symmetric_eigenvalues().iter().filter(|&&value| value > tolerance * tolerance).count()
}

/// The dimension of the rigid motions of a set spanned by so many points.
fn rigid_motions(span: usize) -> usize {
    [0, 3, 5, 6, 6][span]
}

impl<'a> Rigidity<'a> {
    pub fn new(framework: &Framework, shape: &'a [Point]) -> Result<Self, FrameworkError> {
        Self::within(framework, shape, TOLERANCE)
    }

    pub(super) fn within(framework: &Framework, shape: &'a [Point], tolerance: f64) -> Result<Self, FrameworkError> {
        let residual =
            if framework.is_exact() && framework.admits(shape) { framework.max_length_error(shape) } else { 0.0 };
        let own_vertices = shape.len();
        let has_panels = framework.parts().panels.are_rigid();
        let own_edges = has_panels.then(|| framework.edges().iter().map(|edge| edge.ends).collect());
        let mut held = framework.measured_on(shape)?;
        if held.has_cables() {
            held = held.with_cables(&[])?;
        }
        let mut shape = Cow::Borrowed(shape);
        let mut held_edges = 0;
        if has_panels {
            let (hubbed, with_hubs) = panels::with_hubs(&held, &shape)?;
            held = hubbed;
            shape = with_hubs.into();
        }
        if held.pin_map().is_empty() {
            let plan = Plan::new(&Arc::new(held.clone()));
            held_edges = plan.anchors().len();
            held = held.edited(|parts| parts.pins = plan.anchors().iter().map(|&(v, _)| (v, shape[v])).collect())?;
        }
        let graph = held.graph();
        let mut frontier = Frontier::new(graph, held.pin_map().keys().copied(), 3);
        while let Some(vertex) = frontier.pop() {
            let placed = graph.neighbours(vertex).filter(|&v| frontier.is_placed(v));
            if independent_directions(placed.map(|v| direction(&shape[vertex], &shape[v])), tolerance) == 3 {
                frontier.place(vertex);
            }
        }
        let still = (0..shape.len()).map(|vertex| frontier.is_placed(vertex)).collect();
        Ok(Self { held, shape, own_vertices, own_edges, held_edges, still, tolerance, residual })
    }

    /// Whether the edges are independent by more than the shape's own error could fake.
    ///
    /// A shape that is d off a special position misses its lengths by only d², and has singular values of about d.
    pub(super) fn is_clearly_unstressed(&self) -> bool {
        let tolerance = FAKED_PER_ROOT * self.residual.sqrt();
        tolerance <= TOLERANCE
            || self.shape.len() > DENSE
            || Rigidity::within(&self.held, &self.shape, tolerance)
                .is_ok_and(|coarse| coarse.rank().is_some_and(|rank| rank.stresses == 0))
    }

    /// Strips vertices of degree three or less with independent edges, among those that `is_free` admits. Such edges
    /// are independent of all others and carry no stress. Gives which were stripped, and how many edges went.
    fn strip(&self, is_free: impl Fn(usize) -> bool) -> (Vec<bool>, usize) {
        let graph = self.held.graph();
        let mut gone = vec![false; self.shape.len()];
        let mut edges = 0;
        let mut queue: Vec<usize> = (0..gone.len()).collect();
        while let Some(vertex) = queue.pop() {
            let around: Vec<usize> = graph.neighbours(vertex).filter(|&v| !gone[v]).take(4).collect();
            let directions = around.iter().map(|&v| direction(&self.shape[vertex], &self.shape[v]));
            if is_free(vertex)
                && !gone[vertex]
                && around.len() <= 3
                && independent_directions(directions, self.tolerance) == around.len()
            {
                gone[vertex] = true;
                edges += around.len();
                queue.extend(around);
            }
        }
        (gone, edges)
    }

    /// `None` if the matrix cannot be factored.
    pub fn rank(&self) -> Option<Rank> {
        self.rank_by(|core| core_rank(core, &core.gather(&self.shape), self.tolerance))
    }

    /// The rank at almost every shape. This one must be random, so that what it settles vertex by vertex is generic.
    pub fn generic_rank(&self) -> Option<Rank> {
        self.rank_by(|core| {
            super::generic::rank(
                3,
                core.free(),
                core.vertices.len(),
                &core.bars.iter().map(|bar| bar.0.map(|end| end.0)).collect::<Vec<_>>(),
            )
        })
    }

    fn rank_by(&self, core_rank: impl FnOnce(&Patch) -> Option<usize>) -> Option<Rank> {
        let held = &self.held;
        let count = self.shape.len();
        let (gone, stripped) = self.strip(|vertex| !self.still[vertex]);
        let core = Patch::new(held, (0..count).filter(|&v| !self.still[v] && !gone[v]).collect(), |v| !gone[v]);
        let settled = (0..count).filter(|&vertex| self.still[vertex] && !held.is_pinned(vertex)).count();
        let rank = 3 * settled + stripped + if core.bars.is_empty() { 0 } else { core_rank(&core)? };
        let counted = held.edges().iter().filter(|edge| !edge.ends.iter().all(|&end| held.is_pinned(end)));
        let rows: usize = counted.map(|edge| if edge.length == 0.0 { 3 } else { 1 }).sum();
        let rigid =
            rigid_motions(geometry::spanning_points(&self.shape).len()).saturating_sub(rigid_motions(held.pin_span()));
        let flexes = (3 * (count - held.pin_map().len())).saturating_sub(rank + rigid);
        let stresses = rows.saturating_sub(rank);
        let hubs = count - self.own_vertices;
        Some(Rank {
            rank: (rank + self.held_edges).saturating_sub(3 * hubs),
            flexes,
            stresses,
            maxwell: flexes as i64 - stresses as i64,
        })
    }

    /// The part of the framework that may move.
    pub(crate) fn loose_part(&self) -> Patch<'_> {
        Patch::new(&self.held, (0..self.shape.len()).filter(|&vertex| !self.still[vertex]).collect(), |_| true)
    }

    /// Orthogonal first-order motions, by inverse iteration from seeded starts. The fastest vertex has unit speed.
    pub fn flexes(&self, count: usize) -> Vec<Vec<Point>> {
        let mut flexes = self.flexes_with_hubs(count);
        flexes.iter_mut().for_each(|flex| flex.truncate(self.own_vertices));
        flexes
    }

    pub(super) fn flexes_with_hubs(&self, count: usize) -> Vec<Vec<Point>> {
        let patch = self.loose_part();
        let Some(matrix) = factored(&patch, &patch.gather(&self.shape), TOLERANCE * TOLERANCE).filter(|_| count > 0)
        else {
            return Vec::new();
        };
        let rest = vec![Point::zeros(); self.shape.len()];
        let mut basis: Vec<Vec<Point>> = Vec::new();
        for seed in 0..count as u64 {
            let mut flex = patch.gather(&jittered(&self.held, &rest, 1.0, seed));
            for _ in 0..ITERATIONS {
                flex = matrix.solve(&flex);
                for earlier in &basis {
                    let overlap: f64 = flex.iter().zip(earlier).map(|(p, q)| p.dot(q)).sum();
                    flex.iter_mut().zip(earlier).for_each(|(p, q)| *p -= q * overlap);
                }
                let norm = flex.iter().map(Point::norm_squared).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
                flex.iter_mut().for_each(|p| *p /= norm);
            }
            basis.push(flex);
        }
        let spread = |flex: Vec<Point>| {
            let fastest = flex.iter().map(Point::norm).fold(f64::MIN_POSITIVE, f64::max);
            let mut whole = rest.clone();
            patch.scatter(&flex.iter().map(|p| p / fastest).collect::<Vec<_>>(), &mut whole);
            whole
        };
        basis.into_iter().map(spread).collect()
    }

    /// One self-stress, a seeded mix of them all, scaled to at most 1. It is non-zero on exactly the redundant edges.
    pub fn stress(&self) -> Vec<f64> {
        let stress = self.held_stress();
        let Some(edges) = &self.own_edges else { return stress };
        edges.iter().map(|&[a, b]| self.held.graph().edge_between(a, b).map_or(0.0, |edge| stress[edge.0])).collect()
    }

    fn held_stress(&self) -> Vec<f64> {
        let (gone, _) = self.strip(|vertex| !self.held.is_pinned(vertex));
        let free = (0..gone.len()).filter(|&vertex| !gone[vertex] && !self.held.is_pinned(vertex));
        let mut patch = Patch::new(&self.held, free.collect(), |vertex| !gone[vertex]);
        let mut stress = vec![0.0; self.held.edges().len()];
        if self.held_edges > 0 {
            // A held triangle's own edges can carry stress, so it is let go.
            patch = Patch::new(&self.held, (0..gone.len()).filter(|&vertex| !gone[vertex]).collect(), |vertex| {
                !gone[vertex]
            });
        }
        let local = patch.gather(&self.shape);
        let Some(matrix) = factored(&patch, &local, TOLERANCE * TOLERANCE) else { return stress };
        let mut tensions: Vec<f64> = patch.bars.iter().map(|bar| 1.0 + (bar.1.0 as f64 * 12.9898).sin()).collect();
        balance(&patch, &local, &matrix, &mut tensions);
        patch.bars.iter().zip(tensions).for_each(|(bar, tension)| stress[bar.1.0] = tension);
        let largest = stress.iter().fold(WEAKEST_SCALE, |largest, value| largest.max(value.abs()));
        stress.into_iter().map(|value| if value.abs() > NO_STRESS { value / largest } else { 0.0 }).collect()
    }
}

/// Projects `tensions`, one for each bar, onto the self-stresses: taking away the part that moving the vertices could
/// relieve leaves the part that is in equilibrium.
pub(super) fn balance(patch: &Patch, local: &[Point], matrix: &BlockMatrix, tensions: &mut [f64]) {
    for _ in 0..ITERATIONS {
        let mut loads = vec![Point::zeros(); local.len()];
        for (&([a, b], _), tension) in patch.bars.iter().zip(&*tensions) {
            let force = direction(&local[a], &local[b]) * *tension;
            loads[a] += force;
            loads[b] -= force;
        }
        let mut moves = matrix.solve(&loads);
        moves.resize(local.len(), Point::zeros());
        for (&([a, b], _), tension) in patch.bars.iter().zip(&mut *tensions) {
            *tension -= direction(&local[a], &local[b]).dot(&(moves[a] - moves[b]));
        }
    }
}

pub(super) fn factored(patch: &Patch, local: &[Point], shift: f64) -> Option<BlockMatrix> {
    let mut matrix = (patch.free() > 0).then(|| Stretch::new(patch).normal_matrix(local)).flatten()?;
    Stretch::new(patch).assemble(local, &mut matrix)?;
    matrix.factor(shift).then_some(matrix)
}

fn core_rank(core: &Patch, local: &[Point], tolerance: f64) -> Option<usize> {
    let freedoms = 3 * core.free();
    if core.free() > DENSE {
        return Some(freedoms - factored(core, local, -tolerance * tolerance)?.negative_pivots());
    }
    let mut entries = Vec::new();
    Stretch::new(core).rows(local, &mut |_, gradient| {
        let start = entries.len();
        entries.resize(start + freedoms, 0.0);
        for (vertex, part) in gradient.iter().filter(|part| part.0 < core.free()) {
            entries[start + 3 * vertex..][..3].copy_from_slice(part.as_slice());
        }
    });
    let matrix = DMatrix::from_row_slice(entries.len() / freedoms, freedoms, &entries);
    Some(matrix.try_svd(false, false, f64::EPSILON, SVD_SWEEPS)?.rank(tolerance))
}
