//! Why a framework has the shapes it has, and how to leave it fewer.

use super::types::{Advice, Deviations, Report, Trust};
use crate::analysis::advice::{self, Goal};
use crate::analysis::deviations;
use crate::document::{Feature, Refusal, Standing, State};
use crate::io::Scene;
use crate::model::{Embedding, FIT_ALLOWANCE, Framework};
use crate::space::engine::engine;
use crate::{Control, work};

/// For finding a shape to analyse at. Without one there is still the generic rank to give.
const SHAPE_BUDGET: u64 = 15 * work::BILLION;

pub struct Analysis {
    pub report: Report,
    /// How many steps the march has, and the vertices that it does not place.
    pub steps: usize,
    pub unreached: Vec<usize>,
    /// The shape analysed, if there was one.
    pub shape: Option<Embedding>,
}

/// At the shape that suits the scene.
pub fn analyse(scene: &Scene, control: &Control) -> Result<Analysis, Refusal> {
    let engine = engine(&scene.framework);
    let shape = shape_to_analyse(scene, control);
    let report = engine.analyse(shape.as_ref(), control)?;
    Ok(Analysis { report, steps: engine.plan().len(), unreached: engine.unreached(), shape })
}

/// How far each vertex of the `shape` may be off, when every length has an independent error of this deviation.
pub fn deviations(
    framework: &Framework,
    shape: Option<&Embedding>,
    error: f64,
    control: &Control,
) -> Result<Deviations, Refusal> {
    if !(error.is_finite() && error >= 0.0) {
        return Err(Refusal::OutOfRange { what: "the error", rule: "a number that is not negative" });
    }
    let found = deviations::deviations(framework, shape.ok_or(Refusal::NothingToDeviate)?, control);
    let why_none = if control.should_stop() { Refusal::Cancelled } else { Refusal::OutOfMemory };
    Ok(found.ok_or(why_none)?.times(error))
}

/// The scene's own shape if that keeps its lengths and is no crease pattern left flat, or else the solver's, or else its
/// target.
pub fn shape_to_analyse(scene: &Scene, control: &Control) -> Option<Embedding> {
    let framework = &scene.framework;
    let target = scene.target.clone().map(|target| Embedding::new(framework, target));
    let folded_target = target.clone().filter(|target| !framework.is_unfolded(target.positions()));
    let own = scene.saved_shape().into_iter().chain(folded_target).find(|shape| framework.is_kept_by(shape));
    let solved = || {
        let state = State::open(scene.clone(), &control.budgeted(SHAPE_BUDGET));
        (state.is_embedding() || state.standing == Standing::BestFit).then_some(state.shape)
    };
    own.or_else(solved).or(target)
}

/// Braces and pins that keep the state's shape and meet the `goal`.
pub fn advise(state: &State, goal: Goal, control: &Control) -> Result<Advice, Refusal> {
    let framework = state.framework();
    Feature::Advice.require(framework.space(), "advice")?;
    let length_error = state.shape.max_length_error();
    let is_fit = framework.has_pins_as_in(&state.shape) && length_error <= FIT_ALLOWANCE * framework.allowed_error();
    if !state.is_embedding() || !is_fit {
        return Err(Refusal::AdviceNeedsEmbedding { length_error });
    }
    if let Some(breach) = state.breach {
        return Err(Refusal::BreaksConditions { breach, names: framework.names().clone() });
    }
    Ok(advice::advise(framework, state.positions(), goal, control))
}

/// How much the march magnifies errors at each vertex, where there is a march to tell it by.
pub fn trust(state: &State) -> Option<Trust> {
    state.framework().offers(Feature::MarchDetails).then(|| Trust::of(&state.plan, state.positions()))?
}
