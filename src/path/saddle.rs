//! From the top of a string to the saddle beside it, by Newton's method on the forces.
//!
//! Newton's method goes to whichever balance of forces is near. It is the pass between two valleys only if the Hessian
//! there has exactly one negative eigenvalue, and that is checked.

use super::landscape::{Image, Landscape};
use crate::energy::rigid_motions::gauge;
use crate::geometry::points::{distance, dot, plus};
use crate::numerics::hessian::Hessian;
use crate::numerics::potential::step_towards;

const MOST_STEPS: usize = 40;
/// The forces balance once a step would change the energy by less than this part, and move by less than the second
/// part of the reach.
const BALANCED: f64 = 1e-10;
const STILL: f64 = 1e-3;
/// One step goes at most this part of the reach.
const STRIDE: f64 = 0.25;

/// The saddle within `reach` of the image, if one is found.
pub fn saddle(landscape: &mut Landscape, near: &Image, reach: f64) -> Option<Image> {
    let potential = landscape.potential;
    let mut points = near.points.clone();
    let gauge = gauge(&points, potential.unknowns());
    let hessian = Hessian { gauge: &gauge, ..Hessian::exact(potential) };
    for _ in 0..MOST_STEPS {
        let index = hessian.index(&points, &mut landscape.matrix, landscape.control)?;
        let (energy, gradient) = potential.value_and_gradient(&points);
        let step = landscape.matrix.solve(&gradient);
        let length = dot(&step, &step).sqrt();
        let predicted_change = dot(&step, &gradient) / 2.0;
        if predicted_change.abs() <= BALANCED * energy.abs() && length <= STILL * reach {
            return (index == 1).then(|| landscape.moved(near, plus(&points, -1.0, &step)));
        }
        let next = plus(&points, -(STRIDE * reach / length).min(1.0), &step);
        points = step_towards(potential, &points, next);
        if !(..=reach).contains(&distance(&points, &near.points)) {
            return None;
        }
    }
    None
}
