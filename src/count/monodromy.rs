//! Every shape of a small framework with no march, as the real ones among its [complex roots](crate::algebraic::roots).
//!
//! It gives a whole list or none. Special lengths are left to the other searches, which can follow a motion.

use super::result::{Count, Evidence};
use super::tally::Tally;
use crate::algebraic::bounds::plan::Plan;
use crate::algebraic::roots::{Losses, Purpose, Roots, estimated_work};
use crate::model::{Embedding, Framework};
use crate::solve::Completeness;
use crate::solve::measured::ambiguity::moves_within_tolerance;
use crate::solve::sieve::{self, Sieve};
use crate::{Control, work};

/// With more vertices or roots, or more work, it waits to be asked for by name.
const MOST_VERTICES: usize = 30;
const MOST_ROOTS: u64 = 1 << 16;
const MOST_WORK: u64 = 40 * work::BILLION;
/// The real part of a root keeps the lengths to about the square of its imaginary part. So one within so many times the root of the
/// allowed error may be an embedding, and a fit decides.
const NEARNESS: f64 = 8.0;

pub struct Listed {
    pub shapes: Vec<Embedding>,
    pub count: Count,
}

/// `None` if it does not apply, would take too long, or has missed the `known` shape.
pub fn list(framework: &Framework, known: Option<&Embedding>, control: &Control) -> Option<Listed> {
    if !sieve::applies(framework) || framework.vertex_count() > MOST_VERTICES || framework.has_cables() {
        return None;
    }
    let plan = Plan::new(framework, MOST_ROOTS, control).ok()?;
    let work = estimated_work(&plan);
    // The errors of measured lengths would all go to the extra edges.
    let can_filter = framework.is_exact() || !plan.has_extra_edges();
    if !can_filter || work > MOST_WORK || !control.affords(work) {
        return None;
    }
    let nearness = NEARNESS * framework.allowed_error().sqrt();
    let roots = Roots::find(plan, Purpose::Shapes(nearness), &control.sparing());
    tracing::debug!("Monodromy, for all shapes: {:?}", roots.real);
    if roots.was_stopped || roots.was_cut || roots.real.losses != Losses::default() {
        return None;
    }
    sifted(framework, &roots, nearness, known, control)
}

/// The roots that are embeddings within the tolerance, and meet the conditions.
pub fn sifted(
    framework: &Framework,
    roots: &Roots,
    nearness: f64,
    known: Option<&Embedding>,
    control: &Control,
) -> Option<Listed> {
    let mut sieve = Sieve::new(framework);
    let mut tally = Tally::new(framework);
    let mut shapes = Vec::new();
    for shape in roots.tree.shapes(framework, nearness).filter_map(|shape| sieve.pass(shape, control)) {
        if tally.add(&shape, control) && moves_within_tolerance(framework, &shape, control) {
            return None;
        }
        shapes.push(shape);
    }
    let known = known.filter(|shape| framework.is_kept_by(shape));
    if known.is_some_and(|shape| sieve.pass(shape.clone(), control).is_some()) {
        return None;
    }
    let count = tally.count(Completeness::Numerical, Evidence::Monodromy { meets_bound: !roots.real.is_short });
    Some(Listed { shapes, count: Count { conditions: framework.conditions(), ..count } })
}
