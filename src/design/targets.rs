//! Checking that shapes are of one mesh, and working out what is held.

use super::gap::are_one;
use super::options::{DesignOptions, NoDesign};
use super::sharing::{Limits, difference};
use super::symmetry::Symmetry;
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::model::hinges::{axis, sides, sorted};
use crate::path::transition::onto_pins;
use std::collections::BTreeSet;

/// Over the size: a held vertex that is this near in two shapes is in one place, but for the digits of their files.
const ONE_PLACE: f64 = 1e-4;
/// The most that the length between two held vertices may differ, as a part of itself.
const ROUND_OFF: f64 = 1e-12;

/// Names the first difference between the first framework and the one of this `number`, counted from 1.
///
/// The same polygon may have been cut into other triangles in another shape, so its diagonals do not count.
pub fn check_alike(first: &Framework, other: &Framework, number: usize) -> Result<(), NoDesign> {
    if other.vertex_count() != first.vertex_count() {
        return Err(NoDesign::VertexCount { shape: number, found: other.vertex_count(), wanted: first.vertex_count() });
    }
    for missing in [missing_face, missing_edge] {
        for (own, others, [has, lacks]) in [(first, other, [1, number]), (other, first, [number, 1])] {
            if let Some(what) = missing(own, others) {
                return Err(NoDesign::Mismatch { what, has, lacks });
            }
        }
    }
    Ok(())
}

fn diagonals(framework: &Framework) -> BTreeSet<[usize; 2]> {
    let panels = &framework.parts().panels;
    panels.joins.iter().chain(panels.braces.iter().flatten()).copied().map(sorted).collect()
}

fn missing_face(own: &Framework, other: &Framework) -> Option<String> {
    let faces: BTreeSet<BTreeSet<usize>> = other.faces().iter().map(|&face| face.into()).collect();
    let diagonals = diagonals(own);
    let is_whole = |face: &&[usize; 3]| !sides(**face).into_iter().any(|side| diagonals.contains(&sorted(side)));
    let face = own.faces().iter().filter(is_whole).find(|&&face| !faces.contains(&face.into()))?;
    Some(format!("face ({})", own.names().list(face)))
}

fn missing_edge(own: &Framework, other: &Framework) -> Option<String> {
    let diagonals = diagonals(own);
    let mut edges = own.edges().iter().map(|edge| edge.ends).filter(|&ends| !diagonals.contains(&sorted(ends)));
    let ends = edges.find(|&[a, b]| other.graph().edge_between(a, b).is_none())?;
    Some(format!("edge {}", own.names().edge(ends)))
}

/// The vertices that the options hold, or that the framework pins.
pub fn held(framework: &Framework, options: &DesignOptions) -> Result<BTreeSet<usize>, NoDesign> {
    let mut held: BTreeSet<usize> = options.held.iter().chain(framework.pin_map().keys()).copied().collect();
    if options.hold_rim {
        let rim = rim(framework);
        if rim.is_empty() {
            return Err(NoDesign::NoRim);
        }
        held.extend(rim);
    }
    Ok(held)
}

/// The ends of the edges that are the side of just one face.
pub fn rim(framework: &Framework) -> BTreeSet<usize> {
    let inner: BTreeSet<_> = framework.hinges().iter().map(axis).collect();
    let all = framework.faces().iter().flat_map(|&face| sides(face));
    all.filter(|&side| !inner.contains(&sorted(side))).flatten().collect()
}

/// The framework as a truss on the first shape. The `held` vertices are pinned if every shape has them all in one place.
pub fn pinned(framework: &Framework, shapes: &[Vec<Point>], held: &BTreeSet<usize>) -> Result<Framework, NoDesign> {
    let first = &shapes[0];
    let near = ONE_PLACE * geometry::size(first);
    let stays = |&vertex: &usize| shapes.iter().all(|shape| (shape[vertex] - first[vertex]).norm() <= near);
    let are_pins = held.iter().filter(|&&vertex| !framework.is_pinned(vertex)).all(stays);
    let truss = framework.edited(|parts| {
        parts.forget_sheet();
        parts.pins.extend(held.iter().filter(|_| are_pins).map(|&vertex| (vertex, first[vertex])));
    })?;
    Ok(truss.measured_on(first)?)
}

/// A shape that stands elsewhere is carried to the pins. Whatever it then misses them by is left to the design to take up.
pub fn near_pins(framework: &Framework, shape: &[Point]) -> Vec<Point> {
    onto_pins(framework, shape).map_or_else(|_| shape.to_vec(), |moved| moved.0)
}

/// What the `targets` have to keep, if they can.
pub fn limits(
    framework: &Framework,
    targets: &[Vec<Point>],
    held: BTreeSet<usize>,
    options: &DesignOptions,
) -> Result<Limits, NoDesign> {
    for (second, target) in targets.iter().enumerate() {
        if let Some(first) = targets[..second].iter().position(|earlier| are_one(framework, earlier, target)) {
            return Err(NoDesign::SameShape([first + 1, second + 1]));
        }
    }
    let mut between_held = framework.edges().iter().filter(|edge| edge.ends.iter().all(|end| held.contains(end)));
    if let Some(edge) = between_held.find(|edge| difference(edge, targets) > ROUND_OFF) {
        return Err(NoDesign::HeldApart(framework.names().edge(edge.ends)));
    }
    let symmetry =
        if options.keep_symmetry { Symmetry::common_to(framework, targets, &held) } else { Symmetry::default() };
    Ok(Limits { held, shortest: options.shortest, longest: options.longest, symmetry })
}
