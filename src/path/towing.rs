//! A first string for a thin sheet, which would crumple half way along a straight one.
//!
//! The sheet is towed from one end to the other on weak springs, and settles after each short pull. The springs are as
//! soft as will move it, so it bends where it can instead of stretching.

use super::landscape::{Image, Landscape};
use super::string::SEGMENTS;
use crate::energy::Slot;
use crate::energy::guides::Heights;
use crate::geometry::Point;
use crate::geometry::points::{distance, lerp};
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::{SolverSettings, Watch, trust_region};
use crate::numerics::potential::Total;

/// Each pull starts from a settled shape, and needs few steps.
const SETTLING: SolverSettings = SolverSettings { iterations: 4, damping: 1e-10, tolerance: 1e-2, target_cost: 0.0 };
/// A pull that gains less than this part of its length makes the springs so many times stiffer.
pub const HEADWAY: f64 = 0.4;
pub const STIFFENING: f64 = 2.0;
pub const MOST_PULLS: usize = 3 * SEGMENTS;

pub fn towed(landscape: &mut Landscape, [from, to]: [&[Point]; 2]) -> Vec<Image> {
    let pull = distance(from, to) / SEGMENTS as f64;
    let mut string = vec![landscape.image(from.to_vec())];
    // At first, a pull stores about what the sheet holds already, shared over the whole way.
    let mut stiffness = landscape.energy(from).max(landscape.energy(to)) / (SEGMENTS as f64 * pull * pull);
    let mut shape = from.to_vec();
    for _ in 0..MOST_PULLS {
        let left = distance(&shape, to);
        if left <= pull || landscape.control.is_cancelled() {
            break;
        }
        let goal = lerp(&shape, to, pull / left);
        settle_on_springs(landscape, &mut shape, &goal, stiffness, &mut |_| {});
        if left - distance(&shape, to) < HEADWAY * pull {
            stiffness *= STIFFENING;
        }
        if distance(&shape, &string[string.len() - 1].points) > HEADWAY * pull {
            string.push(landscape.image(shape.clone()));
        }
    }
    string.push(landscape.image(to.to_vec()));
    string
}

/// Lets the `shape` settle with each point drawn to its place in the `goal`.
pub fn settle_on_springs(landscape: &mut Landscape, shape: &mut [Point], goal: &[Point], stiffness: f64, watch: Watch) {
    let free = landscape.potential.unknowns();
    let springs = [0, 1, 2].map(|axis| Heights {
        free,
        up: Point::ith(axis, 1.0),
        goals: (0..free).map(|slot| (Slot(slot), goal[slot][axis])).collect(),
        weight: stiffness.sqrt(),
    });
    let towed = Total(&[landscape.potential, &springs[0], &springs[1], &springs[2]]);
    let hessian = Hessian::gauss_newton(&towed);
    trust_region::descend(hessian, &mut landscape.matrix, shape, SETTLING, landscape.control, watch);
}
