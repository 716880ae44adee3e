//! The form that struts and cables take.
//!
//! Cables that are too short for the struts are stretched, and the form is where the elastic energy is least. Cables that are too
//! long leave it limp. They are then all shortened by the same part, and let out again until the stress just vanishes. The energy
//! falls as the square of what is left to let out, which says how far that is.

use super::body::Body;
use super::loading::forces::tensions;
use crate::energy::elastic::elastic_energy;
use crate::model::{Embedding, Framework};
use crate::numerics::continuation::SharedMatrix;
use crate::numerics::minimise::Stop;
use crate::numerics::minimise::relaxation::Rest;
use crate::solve::{Method, NoEmbedding, Options, Solution, Verdict};
use crate::space::engine::Engine;
use crate::{Control, work};
use std::sync::Arc;

/// The cables are shortened by these parts in turn, until they are taut.
const SHORTENINGS: [f64; 9] = [0.001, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9];
/// Each round lets out this part of what seems to be left, so that they stay taut.
const LET_OUT: f64 = 0.9;
const MOST_ROUNDS: usize = 60;
/// The strain at which the stress has vanished. It is well within what an embedding may be off by.
const UNSTRESSED: f64 = 1e-10;
/// A smaller shortening is within what an embedding may be off by, and is not made.
const SLIGHT: f64 = 5e-9;
const RELAXATIONS: usize = 5;

pub struct Form {
    pub framework: Arc<Framework>,
    pub shape: Embedding,
    /// The part by which every cable was shortened.
    pub shortening: f64,
}

/// The form that is reached from a `shape`. `None` if the cables stay slack however short they are, or without memory.
pub fn find(framework: &Arc<Framework>, shape: &Embedding, control: &Control) -> Option<Form> {
    let mut form = rested(framework, 0.0, shape, control)?;
    let is_taut = |form: &Form| form.shape.max_length_error() > form.framework.allowed_error();
    if is_taut(&form) {
        return Some(form);
    }
    let mut shortenings = SHORTENINGS.into_iter();
    while !is_taut(&form) {
        form = rested(framework, shortenings.next()?, &form.shape, control)?;
    }
    for _ in 0..MOST_ROUNDS {
        if form.shape.max_length_error() <= UNSTRESSED {
            break;
        }
        let pulls = framework.edges().iter().zip(tensions(&form.framework, &form.shape));
        let slope: f64 = pulls.filter_map(|(edge, tension)| Some(tension * edge.as_cable()?.length)).sum();
        let left = 2.0 * elastic_energy(&form.framework, &form.shape) / slope;
        form = rested(framework, (form.shortening - LET_OUT * left).max(0.0), &form.shape, control)?;
    }
    let as_given = Form { framework: framework.clone(), shape: framework.remeasured(&form.shape), shortening: 0.0 };
    Some(if form.shortening < SLIGHT { as_given } else { form })
}

/// What the `engine` finds for its framework, with a tensegrity brought the last of the way.
pub fn solve(
    engine: &dyn Engine,
    framework: &Arc<Framework>,
    options: Options,
    control: &Control,
) -> Result<Solution, NoEmbedding> {
    if !framework.has_cables() || options.method() != Method::March {
        return engine.solve(options, control);
    }
    let near = engine.solve(options.with_best_fit(true), control)?;
    let taut = just_taut(framework, &near.embedding, control);
    match taut.filter(|shape| framework.meets_conditions(shape.positions())) {
        Some(shape) => Ok(Solution::of(framework, shape, Vec::new())),
        None if near.verdict != Verdict::Fails || options.wants_best_fit() => Ok(near),
        None => Err(near.into_failure(framework)),
    }
}

/// An embedding that is reached from a `shape` with no cable shortened, if one is found quickly. A rigid tensegrity has one that
/// only just fits, which a search by least squares does not get near enough to.
fn just_taut(framework: &Arc<Framework>, shape: &Embedding, control: &Control) -> Option<Embedding> {
    /// Larger frameworks with ranges from zero are measurements, and no tensegrities.
    const MOST_VERTICES: usize = 200;
    if framework.vertex_count() > MOST_VERTICES {
        return None;
    }
    let form = find(framework, shape, &control.budgeted(work::BILLION))?;
    Some(form.shape).filter(|shape| form.shortening == 0.0 && framework.is_kept_by(shape))
}

fn rested(given: &Arc<Framework>, shortening: f64, shape: &Embedding, control: &Control) -> Option<Form> {
    let shortened = given.edited(|parts| {
        for edge in parts.edges.iter_mut().filter(|edge| edge.as_cable().is_some()) {
            edge.length *= 1.0 - shortening;
            edge.slack *= 1.0 - shortening;
        }
    });
    let body = Body::new(shortened.ok()?.into(), &[]);
    let mut points = body.coordinates.gather(shape);
    let mut matrix = SharedMatrix::default();
    let matrix = body.hold_pose(&points, &mut matrix, &body.energy)?;
    let mut relax = || body.rest(matrix, &mut points, control, &mut |_| {});
    (0..RELAXATIONS).find(|_| relax() != Rest::Stopped(Stop::IterationLimit));
    let shape = body.coordinates.embedding(&body.framework, &points);
    (!control.should_stop()).then_some(Form { framework: body.framework, shape, shortening })
}
