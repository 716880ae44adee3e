//! Following a shape while growth, a fold or any parameter changes.

use super::reel::{Frame, Reel, Repeat};
use crate::Control;
use crate::document::{Edit, Refusal, Standing, State};
use crate::generation::Recipe;
use crate::generation::recipe::Source;
use crate::geometry::trilateration::Side;
use crate::geometry::{self, Point};
use crate::io::Scene;
use crate::model::Embedding;
use crate::solve::Plan;
use crate::solve::sheet::growth;
use crate::wording::solving::waves;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The name under which a metric's growth is swept.
pub const GROWTH: &str = "growth";

/// A sheet with no fold sharper than this has not buckled yet.
const FLAT_DEGREES: f64 = 0.3;
/// A snap moves some vertex by this part of the mesh's size, and so many times as far as the frames beside it do.
const LEAST_SNAP: f64 = 0.02;
const SNAP_RATIO: f64 = 3.0;

/// The values to pass through.
fn values(recipe: &Recipe, knob: &str, count: usize) -> Vec<f64> {
    let parameter = recipe.parameters.iter().find(|parameter| parameter.name == knob);
    let ([from, to], whole) = parameter.map_or(([0.0, 1.0], false), |parameter| (parameter.range, parameter.whole));
    let last = count.max(2) - 1;
    // A buckle rises as the root of the growth, so growth is sampled densely at first.
    let part = |index: usize| (index as f64 / last as f64).powi(if knob == GROWTH { 2 } else { 1 });
    let mut values: Vec<f64> = (0..=last)
        .map(|index| from + (to - from) * part(index))
        .map(|value| if whole { value.round() } else { value })
        .collect();
    values.dedup();
    values
}

/// The recipe with a parameter, or its growth, set to `value`.
pub fn with_value(recipe: &Recipe, knob: &str, value: f64) -> Result<Recipe, Refusal> {
    let mut recipe = recipe.clone();
    match (recipe.parameters.iter_mut().find(|parameter| parameter.name == knob), &mut recipe.source) {
        (Some(parameter), _) if parameter.whole && value.fract() != 0.0 => {
            return Err(Refusal::NotWhole { name: knob.into(), value });
        }
        (Some(parameter), _) => parameter.value = value,
        (None, Source::Metric(metric)) if knob == GROWTH => metric.growth = value,
        _ if knob == GROWTH => return Err(Refusal::NotAMetric),
        _ => return Err(Refusal::NoSuchParameter(knob.into())),
    }
    Ok(recipe)
}

/// The next state, and whether the branch that `before` was on has ended.
pub(crate) fn step(before: &State, scene: Scene, control: &Control) -> (State, bool) {
    if before.positions().len() != scene.framework.vertex_count() {
        return (State::open(scene, control), false);
    }
    if scene.metric().is_some() {
        // A flat sheet is an equilibrium that nothing would leave, so its symmetry is broken afresh.
        let flat = before.framework().largest_fold(before.positions()).to_degrees() < FLAT_DEGREES;
        let state = if flat {
            State::solved(scene, Some(before.positions()), control)
        } else {
            let shape = growth::follow(before.framework(), &before.shape, &scene.framework, control);
            let shape = Embedding::new(&scene.framework, shape);
            State::fitted(scene, shape)
        };
        let ended = before.is_embedding() && !state.is_embedding();
        return (state, ended);
    }
    let plan = Plan::new(&scene.framework);
    if !plan.is_complete() || plan.checks() > 0 || plan.order() != before.plan.order() {
        return (State::open(scene, control), false);
    }
    let sides: Vec<Side> = before.choices.iter().map(|choice| choice.side).collect();
    let same_branch = State::replayed(scene.clone(), plan, &sides, before.positions());
    match same_branch.standing {
        Standing::Stuck(_) => (State::following(scene, &before.shape, control), true),
        _ => (same_branch, false),
    }
}

/// About `count` frames over the whole range of `knob`, each starting from the shape before.
pub fn sweep(scene: &Scene, knob: &str, count: usize, control: &Control) -> Result<Reel, Refusal> {
    let Some(recipe) = &scene.recipe else { return Err(Refusal::NothingToSweep) };
    let values = values(recipe, knob, count);
    let mut frames: Vec<Frame> = Vec::new();
    let mut before: Option<State> = None;
    for (index, &value) in values.iter().enumerate().take_while(|_| !control.should_stop()) {
        let recipe = with_value(recipe, knob, value)?;
        let scene = scene.regenerated(recipe.clone())?;
        let quiet = control.quiet();
        let (state, ended) = match &before {
            Some(before) => step(before, scene, &quiet),
            None => (State::open(scene, &quiet), false),
        };
        let waves = state.buckling.map(|state| format!(", {}, energy {:.2e}", waves(state.waves), state.energy));
        let caption = format!(
            "{knob} {value:.3}{}, length error {:.1e}",
            waves.unwrap_or_default(),
            state.shape.max_length_error()
        );
        let frame = Frame::new(state.shape.clone(), caption);
        let keep = Some(Edit::Regenerate(recipe.into(), Some(frame.shape.shared())));
        frames.push(Frame { keep, event: ended.then_some("the branch ends"), ..frame });
        before = Some(state);
        control.report(index + 1, values.len());
    }
    mark_snaps(&mut frames);
    Ok(Reel { repeat: Repeat::ToAndFro, ..Reel::new(format!("Sweep of {knob}"), frames) })
}

/// A crease pattern in `count` frames, from flat to folded.
pub fn folding(state: &State, count: usize, control: &Control) -> Result<Reel, Refusal> {
    let last = count.max(2) - 1;
    let controls: Vec<Control> = (0..=last).map(|_| control.quiet()).collect();
    let done = AtomicUsize::new(0);
    let frame = |(index, own): (usize, &Control)| {
        let part = index as f64 / last as f64;
        let shape = state.apply(Edit::Fold(part), own)?.state.shape;
        control.report(done.fetch_add(1, Ordering::Relaxed) + 1, last + 1);
        let caption = format!("fold {part:.2}, length error {:.1e}", shape.max_length_error());
        Ok(Frame { keep: Some(Edit::Fold(part)), ..Frame::new(shape, caption) })
    };
    let mut frames: Vec<Frame> = controls.par_iter().enumerate().map(frame).collect::<Result<_, Refusal>>()?;
    mark_snaps(&mut frames);
    Ok(Reel { repeat: Repeat::ToAndFro, ..Reel::new("Folding", frames) })
}

/// A snap is a move far larger than the moves on either side of it.
fn mark_snaps(frames: &mut [Frame]) {
    let apart = |one: &[Point], other: &[Point]| geometry::farthest_apart(one, other) / geometry::size(other);
    let moves: Vec<f64> =
        frames.windows(2).map(|pair| apart(pair[0].shape.positions(), pair[1].shape.positions())).collect();
    for (index, &moved) in moves.iter().enumerate() {
        let beside = [index.checked_sub(1), Some(index + 1)]
            .into_iter()
            .filter_map(|other| moves.get(other?))
            .copied()
            .reduce(f64::max);
        if moved > LEAST_SNAP && beside.is_some_and(|beside| moved > SNAP_RATIO * beside) {
            frames[index + 1].event.get_or_insert("the shape snaps");
        }
    }
}
