//! Parting faces that cross or touch, by a small move that keeps the lengths, so that contact has a side to keep.
//!
//! A side and a face are apart just if some axis separates them. For each pair that none does, the axis that needs the least move
//! is taken, and one-sided springs push the two apart along it. That is repeated for the pairs that it brings together.

use crate::Control;
use crate::energy::contact::{Contact, REACH, TOUCHING};
use crate::energy::guides::{Clearance, Sides};
use crate::energy::stretch::fit_lengths;
use crate::energy::{Patch, Slot, Stretch};
use crate::geometry::intersection::{crossings, separating_axis};
use crate::geometry::proximity::tree::{MovingBox, meeting_pairs};
use crate::geometry::{self, Point, farthest_apart};
use crate::model::hinges::{FacePair, sides};
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::Sum;

/// Over the shape's size: a longer move makes another shape of it, which the user did not ask for.
const SMALL_MOVE: f64 = 0.1;
const ROUNDS: usize = 8;
/// A shape with more pairs to part than this is no small tangle.
const MOST_PAIRS: usize = 2000;
/// What a mean length of overlap weighs against a strain of one. The lengths come first.
const WEIGHT: f64 = 0.03;
const PUSHING: SolverSettings = SolverSettings { iterations: 20, damping: 1e-6, tolerance: 1e-2, target_cost: 0.0 };

/// A place where faces cross or touch, in a shape that is about to be moved with contact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tangle {
    pub faces: FacePair,
    /// Otherwise they only touch.
    pub crosses: bool,
    /// How far the farthest vertex was moved, if all such faces were parted.
    pub parted_by: Option<f64>,
}

/// The shape to start from, and what was in the way of contact. Unless crossing is ruled out, it is the same shape.
pub fn clear_start(framework: &Framework, shape: &Embedding, control: &Control) -> (Embedding, Option<Tangle>) {
    let Some(tangle) = tangle(framework, shape.positions()) else { return (shape.clone(), None) };
    let Some(parted) = parted(framework, shape.positions(), control) else { return (shape.clone(), Some(tangle)) };
    let parted_by = Some(farthest_apart(&parted, shape.positions()));
    (Embedding::new(framework, parted), Some(Tangle { parted_by, ..tangle }))
}

/// `None` unless crossing is ruled out.
pub fn tangle(framework: &Framework, shape: &[Point]) -> Option<Tangle> {
    if !framework.conditions().no_crossing {
        return None;
    }
    let crossing = crossings(framework.faces(), shape, 1).pop().map(|pair| pair.map(|face| framework.faces()[face]));
    let touching = || {
        let patch = Patch::unpinned(framework);
        Contact::new(&patch, &patch.gather(shape)).touching_at_start()
    };
    Some(Tangle { faces: crossing.or_else(touching)?, crosses: crossing.is_some(), parted_by: None })
}

/// A shape near this one, with the same lengths, in which no faces cross or touch.
pub fn parted(framework: &Framework, shape: &[Point], control: &Control) -> Option<Vec<Point>> {
    tangle(framework, shape)?;
    let own = framework.measured_on(shape).ok()?;
    let patch = Patch::unpinned(&own);
    let slots = patch.slots();
    let faces: Vec<[Slot; 3]> = own.faces().iter().map(|&face| slots.of_all(face)).collect::<Option<_>>()?;
    let mut points = patch.gather(shape);
    let mut springs = Sides { free: patch.free(), clearances: Vec::new(), weight: WEIGHT / own.mean_length() };
    let mut moved = shape.to_vec();
    for _ in 0..ROUNDS {
        springs.clearances.extend(clearances(&faces, &points, own.mean_length())?);
        levenberg_marquardt::minimise(&Sum(&[&Stretch::strain(&patch), &springs]), &mut points, PUSHING, control);
        patch.scatter(&points, &mut moved);
        fit_lengths(&own, &mut moved, control);
        if farthest_apart(&moved, shape) > SMALL_MOVE * geometry::size(shape) || control.should_stop() {
            return None;
        }
        if own.admits(&moved) && tangle(&own, &moved).is_none() {
            return Some(moved);
        }
    }
    None
}

/// What would part each side from each face that it meets. `None` if there are too many.
fn clearances(faces: &[[Slot; 3]], points: &[Point], mean_length: f64) -> Option<Vec<Clearance>> {
    let touching = TOUCHING * mean_length;
    let corners = |face: [Slot; 3]| face.map(|slot| points[slot]);
    let boxes: Vec<MovingBox> =
        faces.iter().map(|&face| MovingBox::around(&corners(face), &corners(face), touching)).collect();
    let mut found = Vec::new();
    let mut pairs = 0;
    meeting_pairs(&boxes, &mut |[one, other]| {
        for [owner, face] in [[faces[one], faces[other]], [faces[other], faces[one]]] {
            for ends in sides(owner.map(|slot| slot.0)).map(|ends| ends.map(Slot)) {
                if ends.iter().any(|end| face.contains(end)) || pairs > MOST_PAIRS {
                    continue;
                }
                let (axis, gap) = separating_axis(ends.map(|end| points[end]), corners(face));
                if gap <= touching {
                    let rise = axis * (REACH * mean_length);
                    let clearance = |end, corner| Clearance { shares: vec![(end, 1.0), (corner, -1.0)], rise };
                    found.extend(ends.into_iter().flat_map(|end| face.map(|corner| clearance(end, corner))));
                    pairs += 1;
                }
            }
        }
    });
    (pairs <= MOST_PAIRS).then_some(found)
}
