//! A first string for a thin sheet, which would crumple half way along a straight one.
//!
//! The sheet is towed from one end to the other on weak springs, and settles after each short pull. The springs are as
//! soft as will move it, so it bends where it can instead of stretching.

use super::landscape::{Image, Landscape};
use super::string::SEGMENTS;
use crate::energy::Sum;
use crate::energy::heights::Heights;
use crate::geometry::Point;
use crate::geometry::points::{distance, lerp};
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::levenberg_marquardt::{Effort, Residuals};
use crate::numerics::minimise::trust_region;

/// Each pull starts from a settled shape, and needs few steps.
const SETTLING: Effort = Effort { iterations: 4, damping: 1e-10, least_gain: 1e-2, good_enough: 0.0 };
/// A pull that gains less than this part of its length makes the springs so many times stiffer.
const HEADWAY: f64 = 0.4;
const STIFFENING: f64 = 2.0;
const MOST_PULLS: usize = 3 * SEGMENTS;

pub fn towed(landscape: &mut Landscape, [from, to]: [&[Point]; 2]) -> Vec<Image> {
    let elastic = landscape.elastic;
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
        let springs = [0, 1, 2].map(|axis| Heights {
            free: elastic.free(),
            up: Point::ith(axis, 1.0),
            goals: goal[..elastic.free()].iter().map(|point| point[axis]).enumerate().collect(),
            weight: stiffness.sqrt(),
        });
        let terms: [&dyn Residuals; 4] = [elastic, &springs[0], &springs[1], &springs[2]];
        let energy = Hessian { energy: &Sum(&terms), held: &[], share: 0.0, values: None };
        trust_region::descend(energy, &mut landscape.matrix, &mut shape, (SETTLING, landscape.control), &mut |_| {});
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
