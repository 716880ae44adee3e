//! First-order rigidity in another space.
//!
//! An edge's row holds, at each end, the unit direction away from the other. The flexes are counted by the inertia of a sparse
//! LDLᵀ, unless the march shows step by step that there are none. The generic rank is the same at any curvature.

use super::order::Order;
use super::step::SpaceStep;
use crate::energy::coordinates::Packing;
use crate::energy::{Patch, Slot};
use crate::geometry::space::Place;
use crate::geometry::space::isometry::spanning;
use crate::geometry::space::meeting::independent;
use crate::model::Framework;
use crate::numerics::sparse::BlockMatrix;
use crate::rigidity::first_order::{FAKED_PER_ROOT, Rank, TOLERANCE};
use crate::rigidity::generic;

/// The dimension of the isometries that leave so many independent points where they are.
fn isometries(dimension: usize, fixed: usize) -> usize {
    let free = (dimension + 1).saturating_sub(fixed);
    free * free.saturating_sub(1) / 2
}

/// From the number of first-order motions, of which the `rigid` ones move the whole.
fn counted(patch: &Patch, dimension: usize, motions: usize, rigid: usize) -> Rank {
    let motions = motions.clamp(
        rigid.max((dimension * patch.free()).saturating_sub(patch.bars.len())),
        (dimension * patch.free()).max(rigid),
    );
    let rank = (dimension * patch.free()).saturating_sub(motions);
    let flexes = motions - rigid;
    let stresses = patch.bars.len() - rank;
    Rank { rank, flexes, stresses, maxwell: flexes as i64 - stresses as i64 }
}

/// At almost every shape. `None` without memory.
pub fn generic_rank(framework: &Framework) -> Option<Rank> {
    let patch = Patch::unpinned(framework);
    let dimension = framework.dimension();
    let bars: Vec<[usize; 2]> = patch.bars.iter().map(|bar| bar.0.map(|end| end.0)).collect();
    let rank = generic::rank(dimension, patch.free(), patch.vertices.len(), &bars)?;
    let rigid = isometries(dimension, framework.pins().len()) - isometries(dimension, framework.vertex_count());
    Some(counted(&patch, dimension, dimension * patch.free() - rank, rigid))
}

/// At `shape`, with the pins held. `None` if the matrix cannot be factored.
pub fn rank(order: &Order, shape: &[Place]) -> Option<Rank> {
    let framework = &*order.given;
    let space = order.space();
    let patch = Patch::unpinned(framework);
    let dimension = space.dimension;
    let rigid =
        isometries(dimension, order.pin_span).saturating_sub(isometries(dimension, spanning(space, shape).len()));
    // A shape that was found at a singular point is off it by the root of its error.
    let error =
        if framework.is_exact() { framework.max_error_among(shape).min(framework.allowed_error()) } else { 0.0 };
    let tolerance = TOLERANCE.max(if order.is_march() { 0.0 } else { FAKED_PER_ROOT * error.sqrt() });
    let is_held = |index: usize| {
        let step = SpaceStep { order, index, shape };
        independent(
            step.references().map(|reference| space.away(&shape[step.vertex()], reference.0)).collect(),
            tolerance,
        )
        .len()
            >= dimension
    };
    if (0..order.plan.len()).all(is_held) {
        return Some(counted(&patch, dimension, rigid, rigid));
    }
    let at = |slot: Slot| &shape[patch.vertices[slot]];
    let pull = |own: Slot, other: Slot| Packing(space).split(own, space.away(at(own), at(other)));
    let mut rows: Vec<Vec<_>> = patch.bars.iter().map(|&([a, b], _)| pull(a, b).chain(pull(b, a)).collect()).collect();
    rows.extend(
        (0..patch.free())
            .map(Slot)
            .filter(|_| space.shell().is_some())
            .map(|slot| Packing(space).split(slot, at(slot).normalize()).collect()),
    );
    let pairs =
        rows.iter().flat_map(|row| row.iter().flat_map(move |one| row.iter().map(move |other| [one.0, other.0])));
    let mut matrix = BlockMatrix::new(patch.free() * Packing(space).points_a_vertex(), pairs)?;
    rows.iter().try_for_each(|row| matrix.add_row(row)).ok()?;
    let unused_coordinates = patch.free() * (3 * Packing(space).points_a_vertex() - space.width());
    let motions =
        matrix.factor(-tolerance * tolerance).then(|| matrix.negative_pivots().saturating_sub(unused_coordinates))?;
    Some(counted(&patch, dimension, motions, rigid))
}
