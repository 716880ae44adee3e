//! Upper bounds on the number of embeddings, from Kim and Santangelo (arXiv:2505.07696), "Counting Methods for Graph
//! Realizations". They hold for lengths in general position. Its 4ⁿ is proved only for its annuli, and is left out.

use crate::geometry::Point;
use crate::solve::Plan;
use crate::solve::march::trace;
use num_bigint::BigUint;

/// The most complex realisations of a minimally rigid graph on 6 to 10 vertices, as the paper tabulates them.
const M3: [u32; 5] = [16, 48, 160, 640, 2560];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// 2ⁿ, for a march with so many steps that have two candidates.
    Choices(usize),
    /// The `most` that any minimally rigid graph on so many `vertices` has.
    Tabulated { vertices: usize, most: u32 },
}

impl Bound {
    pub fn value(self) -> BigUint {
        match self {
            Self::Choices(choices) => BigUint::from(1u8) << choices,
            Self::Tabulated { most, .. } => most.into(),
        }
    }
}

/// The steps with two candidates: those with three references, and those whose references are coplanar in `shape`.
pub fn choices(plan: &Plan, shape: Option<&[Point]>) -> usize {
    let is_open = |step: usize| {
        plan.references(step).len() == 3 || shape.is_some_and(|shape| trace::choice(plan, step, shape).0.open)
    };
    (0..plan.len()).filter(|&step| is_open(step)).count()
}

/// The bounds that apply, given the plan's [`choices`].
pub fn bounds(plan: &Plan, choices: usize) -> Vec<Bound> {
    let framework = plan.given();
    let count = framework.vertex_count();
    let held = framework.pin_map().len().max(3);
    let free_edges =
        framework.edges().iter().filter(|edge| !edge.ends.iter().all(|&end| framework.is_pinned(end))).count();
    let held_edges = if framework.pin_map().is_empty() { 3 } else { 0 };
    let minimal = count > held && free_edges == 3 * (count - held) + held_edges;
    let mut bounds = Vec::new();
    if (1..3).contains(&framework.pin_span()) && count > framework.pin_map().len() {
        return bounds;
    }
    if plan.is_complete() {
        bounds.push(Bound::Choices(choices));
    }
    if let Some(most) = count.checked_sub(6).and_then(|row| M3.get(row)).filter(|_| minimal && held == 3) {
        bounds.push(Bound::Tabulated { vertices: count, most: *most });
    }
    bounds
}
