//! Sequences of shapes, to play in the window or to film.

use crate::Control;
use crate::document::{Edit, State};
use crate::geometry::space::Place;
use crate::geometry::{self, Point};
use crate::io::scene::Shape;
use crate::model::{Embedding, Framework};
use crate::path::Transition;
use crate::path::transition::Summit;
use crate::rigidity::first_order::Rigidity;
use crate::solve::Method;
use crate::solve::global::journal;
use crate::space::motion::motion;
use crate::wording::solving;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Frame {
    pub shape: Shape,
    /// How many steps of the march it shows; all of them if `None`.
    pub step: Option<usize>,
    pub caption: String,
    /// Something happens here, such as a snap.
    pub event: Option<&'static str>,
    /// The edit that would make this frame the document, if it is a real shape.
    pub keep: Option<Edit>,
}

impl Frame {
    pub fn new(shape: impl Into<Shape>, caption: impl Into<String>) -> Self {
        Self { shape: shape.into(), step: None, caption: caption.into(), event: None, keep: None }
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
}

/// A part of the way from one shape to another, easing in and out. Lengths do not hold on the way.
pub fn between(from: &[Point], to: &[Point], part: f64) -> Vec<Point> {
    let eased = part * part * (3.0 - 2.0 * part);
    geometry::points::lerp(from, to, eased)
}

impl Reel {
    pub(super) fn new(title: impl Into<String>, frames: Vec<Frame>) -> Self {
        Self { title: title.into(), frames, start: 0, swings: false, transition: None }
    }

    /// Points that span the space the reel moves in.
    pub fn extent(&self) -> Vec<Point> {
        let some_frames = self.frames.iter().step_by(self.frames.len() / 16 + 1).chain(self.frames.last());
        some_frames.flat_map(|frame| frame.shape.iter().copied()).collect()
    }

    /// The march in at most `most` frames.
    pub fn march(state: &State, most: usize) -> Self {
        let steps = state.steps();
        let shape: Shape = state.positions().into();
        let last = steps.min(most.max(2) - 1).max(1);
        let frame = |step: usize| Frame {
            step: Some(step),
            ..Frame::new(shape.clone(), format!("step {step} of {}", state.plan.len()))
        };
        Self::new("March", (0..=last).map(|index| frame(index * steps / last)).collect())
    }

    pub fn morph(from: &[Point], to: &[Point], count: usize) -> Self {
        let last = count.max(2) - 1;
        let frames = (0..=last).map(|index| {
            Frame::new(between(from, to, index as f64 / last as f64), "lengths hold at the two ends only")
        });
        Self { swings: true, ..Self::new("Morph", frames.collect()) }
    }

    pub fn transition(way: Arc<Transition>) -> Self {
        let last = way.frames.len() - 1;
        let frame = |index: usize| {
            let shape = &way.frames[index];
            let caption = format!("energy {:.3e} · strain {:.1e}", way.energies[index], shape.max_length_error());
            let event = (index == way.top && way.summit == Summit::Saddle).then_some("the saddle");
            let keep = (index == last).then(|| Edit::Visit(shape.shared()));
            Frame { event, keep, ..Frame::new(shape.shared(), caption) }
        };
        let frames = (0..=last).map(frame).collect();
        Self { transition: Some(way), ..Self::new("Path", frames) }
    }

    /// A minimiser's way from its start, stage by stage.
    pub fn descent(state: &State) -> Option<Self> {
        let frame = |journal::Frame { stage, iteration, shape }: &journal::Frame| {
            let stage = solving::stage(*stage);
            let error = shape.max_length_error();
            Frame::new(shape.shared(), format!("{stage} · iteration {iteration} · length error {error:.1e}"))
        };
        let title = if state.scene.method == Method::March { "Solving" } else { state.scene.method.name() };
        (!state.frames.is_empty()).then(|| Self::new(title, state.frames.iter().map(frame).collect()))
    }

    /// A real motion in another space.
    fn motion(framework: &Framework, places: &[Place], control: &Control) -> Option<Self> {
        /// Each way. At its stride, a vertex then goes a dozen lengths.
        const MOST_STEPS: usize = 400;
        let (path, start) = motion(framework, places, MOST_STEPS, control)?;
        let frame = |places: Vec<Place>| {
            let shape = Embedding::in_space(framework, places);
            let keep = shape.places().cloned().map(Edit::AdoptPlaces);
            Frame { keep, ..Frame::new(shape.shared(), format!("length error {:.1e}", shape.max_length_error())) }
        };
        Some(Self { start, swings: true, ..Self::new("Motion", path.into_iter().map(frame).collect()) })
    }

    /// Flex number `index`: followed as a real motion if `follow` asks and it is one, and otherwise exaggerated.
    pub fn flex(state: &State, index: usize, follow: bool, control: &Control) -> Option<Self> {
        if let Some((order, places)) = state.in_space() {
            return Self::motion(&order.given, places, control);
        }
        let framework = state.framework();
        let shape = state.positions();
        let rigidity = Rigidity::new(framework, shape).ok()?;
        let flex = (index < rigidity.rank()?.flexes).then(|| rigidity.flexes(index + 1).pop()).flatten()?;
        let (path, start) = if follow { rigidity.follow(&flex, control) } else { (Vec::new(), 0) };
        if path.len() > 2 {
            let frame = |shape: Vec<Point>| {
                let frame =
                    Frame::new(shape.clone(), format!("length error {:.1e}", framework.max_length_error(&shape)));
                Frame { keep: Some(Edit::Adopt(frame.shape.clone())), ..frame }
            };
            return Some(Self {
                start,
                swings: true,
                ..Self::new(format!("Motion {}", index + 1), path.into_iter().map(frame).collect())
            });
        }
        let caption =
            if follow { "no real motion was found; first order only" } else { "first order only, exaggerated" };
        let frame = |tick: i32| {
            let reach = 0.06 * geometry::size(shape) * (f64::from(tick) / 12.0 * std::f64::consts::FRAC_PI_2).sin();
            Frame::new(shape.iter().zip(&flex).map(|(p, v)| p + v * reach).collect::<Vec<_>>(), caption)
        };
        Some(Self {
            start: 12,
            swings: true,
            ..Self::new(format!("Flex {}", index + 1), (-12..=12).map(frame).collect())
        })
    }
}
