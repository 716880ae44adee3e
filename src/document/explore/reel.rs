//! Sequences of shapes, to play in the window or to film.

use crate::Control;
use crate::document::{Edit, State};
use crate::geometry::{self, Point};
use crate::motion::curve::{self, Curve};
use crate::motion::mechanism::Mechanism;

use crate::geometry::points::{longest, scaled};
use crate::geometry::space::{Place, place};
use crate::model::{Embedding, Framework};
use crate::numerics::continuation::SharedMatrix;
use crate::path::Transition;
use crate::path::transition::Summit;
use crate::rigidity::first_order::Rigidity;
use crate::solve::Method;
use crate::solve::global::journal;
use crate::wording::solving;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// Over the shape's size: how far the fastest vertex goes in a flex that is only of first order.
const EXAGGERATION: f64 = 0.06;

#[derive(Clone, Debug)]
pub struct Frame {
    pub shape: Embedding,
    /// How many steps of the march it shows; all of them if `None`.
    pub step: Option<usize>,
    pub caption: String,
    /// Something happens here, such as a snap.
    pub event: Option<&'static str>,
    /// The edit that would make this frame the document, if it is a real shape.
    pub keep: Option<Edit>,
}

impl Frame {
    pub fn new(shape: Embedding, caption: impl Into<String>) -> Self {
        Self { shape, step: None, caption: caption.into(), event: None, keep: None }
    }
}

#[derive(Clone, Debug)]
pub struct Reel {
    pub title: String,
    pub frames: Vec<Frame>,
    /// The frame to begin on.
    pub start: usize,
    /// Whether it plays to and fro.
    pub swings: bool,
    /// The way between two shapes, if that is what the frames are.
    pub transition: Option<Arc<Transition>>,
    /// What the user should know about the whole.
    pub remarks: Vec<String>,
}

/// A part of the way from one shape to another, easing in and out. Lengths do not hold on the way.
pub fn between(from: &[Point], to: &[Point], part: f64) -> Vec<Point> {
    geometry::points::lerp(from, to, eased(part))
}

fn eased(part: f64) -> f64 {
    part * part * (3.0 - 2.0 * part)
}

impl Reel {
    pub(super) fn new(title: impl Into<String>, frames: Vec<Frame>) -> Self {
        Self { title: title.into(), frames, start: 0, swings: false, transition: None, remarks: Vec::new() }
    }

    /// A sentence for each frame at which something happens.
    pub fn events(&self) -> Vec<String> {
        let event =
            |(number, frame): (usize, &Frame)| Some(format!("Frame {number} ({}): {}.", frame.caption, frame.event?));
        (1..).zip(&self.frames).filter_map(event).collect()
    }

    /// Points that span the space the reel moves in.
    pub fn extent(&self) -> Vec<Point> {
        let some_frames = self.frames.iter().step_by(self.frames.len() / 16 + 1).chain(self.frames.last());
        some_frames.flat_map(|frame| frame.shape.positions().iter().copied()).collect()
    }

    /// The march in at most `most` frames.
    pub fn march(state: &State, most: usize) -> Self {
        let steps = state.steps();

        let last = steps.min(most.max(2) - 1).max(1);
        let frame = |step: usize| Frame {
            step: Some(step),
            ..Frame::new(state.shape.clone(), format!("step {step} of {}", state.plan.len()))
        };
        Self::new("March", (0..=last).map(|index| frame(index * steps / last)).collect())
    }

    pub fn morph(framework: &Framework, from: &Embedding, to: &Embedding, count: usize) -> Self {
        let last = count.max(2) - 1;
        let ends: Vec<_> = from.to_places().into_iter().zip(to.to_places()).collect();
        let frames = (0..=last).map(|index| {
            let part = eased(index as f64 / last as f64);
            let places: Vec<Place> = ends.iter().map(|(from, to)| framework.space().between(from, to, part)).collect();
            Frame::new(Embedding::in_space(framework, places), "lengths hold at the two ends only")
        });
        Self { swings: true, ..Self::new("Morph", frames.collect()) }
    }

    pub fn transition(way: Arc<Transition>) -> Self {
        let last = way.frames.len() - 1;
        let frame = |index: usize| {
            let shape = &way.frames[index];
            let caption = format!("energy {:.3e} · strain {:.1e}", way.energies[index], shape.max_length_error());
            let event = (index == way.top && way.summit == Summit::Saddle).then_some("the saddle");
            let keep = (index == last).then(|| Edit::Visit(shape.clone()));
            Frame { event, keep, ..Frame::new(shape.clone(), caption) }
        };
        let frames = (0..=last).map(frame).collect();
        Self { transition: Some(way), ..Self::new("Path", frames) }
    }

    /// A minimiser's way from its start, stage by stage.
    pub fn descent(state: &State) -> Option<Self> {
        let frame = |journal::Frame { stage, iteration, shape }: &journal::Frame| {
            let stage = solving::stage(*stage);
            let error = shape.max_length_error();
            Frame::new(shape.clone(), format!("{stage} · iteration {iteration} · length error {error:.1e}"))
        };
        let title = if state.scene.method == Method::March { "Solving" } else { state.scene.method.name() };
        (!state.frames.is_empty()).then(|| Self::new(title, state.frames.iter().map(frame).collect()))
    }

    /// A real motion, each frame of which can be kept.
    pub fn motion(title: String, curve: &Curve) -> Self {
        let frame = |shape: &Embedding| {
            let caption = format!("length error {:.1e}", shape.max_length_error());
            Frame { keep: Some(Edit::Adopt(shape.clone())), ..Frame::new(shape.clone(), caption) }
        };
        Self { start: curve.start, swings: true, ..Self::new(title, curve.frames.iter().map(frame).collect()) }
    }

    /// Flex number `index`: followed as a real motion if `follow` asks and it is one, and otherwise exaggerated.
    pub fn flex(state: &State, index: usize, follow: bool, control: &Control) -> Option<Self> {
        let framework = state.framework();
        let mechanism = Mechanism::new(framework, &state.shape);
        let flex = first_order_flex(state, mechanism.as_ref(), index, control)?;
        let followed = |mechanism: Mechanism| {
            curve::follow(&mechanism, &state.shape, &mechanism.coordinates.gather_free(&flex), control)
        };
        if let Some(curve) = mechanism.filter(|_| follow).and_then(followed) {
            return Some(Self::motion(format!("Motion {}", index + 1), &curve));
        }
        let caption =
            if follow { "no real motion was found; first order only" } else { "first order only, exaggerated" };
        let frame = |tick: i32| {
            let reach = EXAGGERATION * geometry::size(state.positions()) * (f64::from(tick) / 12.0 * FRAC_PI_2).sin();
            let moved =
                |(place, velocity): (Place, &Place)| framework.space().onto(place + velocity * reach).unwrap_or(place);
            let places: Vec<Place> = state.shape.to_places().into_iter().zip(&flex).map(moved).collect();
            Frame::new(Embedding::in_space(framework, places), caption)
        };
        Some(Self {
            start: 12,
            swings: true,
            ..Self::new(format!("Flex {}", index + 1), (-12..=12).map(frame).collect())
        })
    }
}

/// The velocity of each vertex in flex number `index`, as the analysis numbers them. The fastest has a speed of 1.
fn first_order_flex(
    state: &State,
    mechanism: Option<&Mechanism>,
    index: usize,
    control: &Control,
) -> Option<Vec<Place>> {
    if state.framework().is_ordinary() {
        let rigidity = Rigidity::new(state.framework(), state.positions()).ok()?;
        let flex = (index < rigidity.rank()?.flexes).then(|| rigidity.flexes(index + 1).pop()).flatten()?;
        return Some(flex.iter().map(|velocity| place(velocity.as_slice())).collect());
    }
    let mechanism = mechanism?;
    let mut matrix = SharedMatrix::default();
    let flexes = mechanism.flexes(&mechanism.coordinates.gather(&state.shape), &mut matrix, control)?;
    let flex = mechanism.flex_basis(&flexes, index + 1).into_iter().nth(index)?;
    Some(mechanism.coordinates.scatter_free(&scaled(&flex, longest(&flex).recip()), state.positions().len()))
}
