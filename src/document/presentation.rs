//! Placing a solver's shape where the user expects to see it.

use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::solve::{Solution, sieve};

/// The mirror image is shown instead if it is at most this part as far from the reference. A near tie changes nothing.
const MUCH_NEARER: f64 = 0.5;

/// Moves the solution, or its mirror image, as near `reference` as the pins allow. Its shape does not change.
/// `mirror` is for a mesh with no pins.
pub fn present(framework: &Framework, solution: &mut Solution, reference: &[Point], mirror: Mirror) {
    let shape = solution.embedding.shared();

    let mirror = if framework.is_handed() { Mirror::Forbidden } else { mirror };
    match framework.pin_span() {
        0 => {
            let motion = Motion::fitting(&shape, reference, mirror);
            solution.carry(framework, |shape| motion.carry(shape));
        }
        3 if !framework.is_handed() => {
            let Some(reflection) = sieve::mirror(framework) else { return };
            let mut mirrored = reflection.carry(&shape);
            framework.place_pins(&mut mirrored);
            let nearer = geometry::farthest_apart(&mirrored, reference)
                < MUCH_NEARER * geometry::farthest_apart(&shape, reference);
            if nearer && framework.admits(&mirrored) {
                solution.carry(framework, |shape| reflection.carry(shape));
            }
        }
        _ => {}
    }
}
