//! Sequences of shapes, to play in the window or to film.

use crate::document::{Edit, State};
use crate::geometry::space::Place;
use crate::geometry::{self, Point};
use crate::model::{Embedding, Framework};
use crate::motion::pull::Grasp;
use crate::path::Transition;
use crate::path::transition::Summit;
use crate::solve::Method;
use crate::solve::global::journal;
use crate::wording::solving;
use std::sync::Arc;

/// What follows the last frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Once,
    ToAndFro,
    Round,
}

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
    /// At a branch point: a shape a little way along the other motion.
    pub other_way: Option<Embedding>,
    pub grasp: Option<Grasp>,
    /// Each edge's, if the frame is coloured by them.
    pub strains: Arc<[f64]>,
}

impl Frame {
    pub fn new(shape: Embedding, caption: impl Into<String>) -> Self {
        Self {
            shape,
            step: None,
            caption: caption.into(),
            event: None,
            keep: None,
            other_way: None,
            grasp: None,
            strains: Arc::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Reel {
    pub title: String,
    pub frames: Vec<Frame>,
    /// The frame to begin on.
    pub start: usize,
    pub repeat: Repeat,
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
    pub(in crate::document) fn new(title: impl Into<String>, frames: Vec<Frame>) -> Self {
        Self { title: title.into(), frames, start: 0, repeat: Repeat::Once, transition: None, remarks: Vec::new() }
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
        let points = |frame: &Frame| {
            let shape = frame.shape.positions();
            shape.iter().copied().chain(frame.grasp.map(|grasp| grasp.arrow_tip(shape))).collect::<Vec<_>>()
        };
        some_frames.flat_map(points).collect()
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
        Self { repeat: Repeat::ToAndFro, ..Self::new("Morph", frames.collect()) }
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

    /// The way that a vertex goes, back to its start if the reel goes round.
    pub fn path_of(&self, vertex: usize) -> Vec<Point> {
        let again = self.frames.first().filter(|_| self.repeat == Repeat::Round);
        self.frames.iter().chain(again).filter_map(|frame| frame.shape.positions().get(vertex).copied()).collect()
    }

    /// The shape that leads the other way, at the branch point that is nearest a frame.
    pub fn other_way_near(&self, frame: usize) -> Option<&Embedding> {
        let others = self.frames.iter().enumerate().filter_map(|(index, own)| Some((index, own.other_way.as_ref()?)));
        others.min_by_key(|(index, _)| index.abs_diff(frame)).map(|(_, other)| other)
    }

    /// The hand's in each frame.
    pub fn forces(&self) -> Vec<[f64; 3]> {
        self.frames.iter().map(|frame| frame.grasp.map_or([0.0; 3], |grasp| grasp.force.into())).collect()
    }

    /// The largest in any frame that is coloured by it.
    pub fn largest_strain(&self) -> f64 {
        self.frames.iter().flat_map(|frame| frame.strains.iter()).fold(0.0, |largest, strain| strain.abs().max(largest))
    }
}
