//! Flipping in another space: the walk again, with some sides forced and the old shape to lean towards.

use super::find::{MOST_STARTS, budget, guide, settled};
use super::order::Order;
use super::step::SpaceStep;
use super::walk::{Lean, Walk};
use crate::Control;
use crate::geometry::space::Place;
use crate::geometry::trilateration::Side;
use crate::solve::Completeness;
use crate::solve::march::search::NotFound;

/// An embedding near `shape` in which the `flipped` steps take their other side, and the `kept` ones their own.
pub fn flip(
    order: &Order,
    shape: &[Place],
    (flipped, kept): (&[usize], &[usize]),
    control: &Control,
) -> Result<Vec<Place>, NotFound> {
    let side = |index: usize, shape: &[Place]| SpaceStep { order, index, shape }.choice().0.side;
    let mut forced = vec![None; order.plan.len()];
    kept.iter().for_each(|&step| forced[step] = Some(side(step, shape)).filter(|&side| side != Side::Level));
    flipped.iter().for_each(|&step| forced[step] = Some(side(step, shape).opposite()));
    let marching = control.budgeted(budget(&order.given) / 2);
    let mut walk = Walk::new(order, Lean::Near(shape), &marching);
    walk.forced = &forced;
    if let Some(found) = walk.next_embedding() {
        return Ok(found);
    }
    if order.is_march() {
        return Err(NotFound { proved: walk.trust == Completeness::Exhaustive, deepest: None });
    }
    // A vertex that swings may have to go elsewhere. The old shape is the first guess at where.
    let minimising = control.budgeted(budget(&order.given) / 2);
    let obeys = |found: &[Place]| {
        forced.iter().enumerate().all(|(step, forced)| forced.is_none_or(|forced| side(step, found) == forced))
    };
    let attempt = |seed: u64| {
        let guide = if seed == 0 { shape.to_vec() } else { guide(order, seed) };
        let mut walk = Walk::new(order, Lean::Near(&guide), &minimising);
        walk.forced = &forced;
        Some(settled(order, walk.rough(), &minimising).0)
            .filter(|found| order.given.admits_places(found) && obeys(found))
    };
    (0..MOST_STARTS).take_while(|_| !minimising.should_stop()).find_map(attempt).ok_or(NotFound::GAVE_UP)
}
