//! A mechanism's step where its faces touch: the flex nearest the one that was wanted, among those that close no gap.
//!
//! Each contact may add the flex that its push excites, and never a pull. That is a linear complementarity problem, and it is solved
//! by projected Gauss-Seidel. So a flap slides along what it meets, or pushes that aside.

use super::mechanism::Flexes;
use crate::energy::contact::barrier::Touch;
use crate::geometry::Point;
use crate::geometry::points::plus;

/// Of a contact's reach: the gap that a step aims to leave. It is wide enough to take up the curvature of the next.
const AIMED_GAP: f64 = 0.7;
/// Each contact costs a solve, so only so many of the narrowest are heeded. Any other still ends the step.
const MOST_CONTACTS: usize = 32;
const SWEEPS: usize = 50;
/// A push that moves its own gap by less than this is on a rigid part.
const RIGID: f64 = 1e-9;

pub fn along_contacts(mut step: Vec<Point>, touches: &[Touch], flexes: &Flexes) -> Vec<Point> {
    let mut narrowest: Vec<&Touch> = touches.iter().collect();
    narrowest.sort_by(|one, other| one.gap().total_cmp(&other.gap()));
    narrowest.truncate(MOST_CONTACTS);
    let rows: Vec<_> = narrowest.iter().map(|touch| touch.row(&touch.nearest.gradient())).collect();
    let opening = |contact: usize, motion: &[Point]| -> f64 {
        rows[contact].iter().filter_map(|(point, part)| Some(part.dot(motion.get(*point)?))).sum()
    };
    let excited_by = |row: &[(usize, Point); 4]| {
        let mut force = vec![Point::zeros(); step.len()];
        row.iter().filter(|part| part.0 < step.len()).for_each(|&(point, part)| force[point] = part);
        flexes.project(&force)
    };
    let excited: Vec<Vec<Point>> = rows.iter().map(excited_by).collect();

    let mut pushes = vec![0.0; rows.len()];
    for contact in (0..rows.len()).cycle().take(SWEEPS * rows.len()) {
        let mobility = opening(contact, &excited[contact]);
        if mobility > RIGID {
            let touch = narrowest[contact];
            let shortfall = AIMED_GAP * touch.margin.reach - touch.gap() - opening(contact, &step);
            let push = f64::max(pushes[contact] + shortfall / mobility, 0.0);
            step = plus(&step, push - pushes[contact], &excited[contact]);
            pushes[contact] = push;
        }
    }
    step
}
