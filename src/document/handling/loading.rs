//! Loads as they are shown: as arrows, as frames to play, and as the pieces of a curve.

use crate::document::State;
use crate::document::explore::reel::{Frame, Reel, Repeat};
use crate::geometry::{self, Point};
use crate::motion::loading::path::{CriticalKind, CriticalPoint, Equilibrium, LoadPath};
use crate::wording::loading::{self, Units};
use std::f64::consts::TAU;
use std::sync::Arc;

/// A mode is rocked in so many frames, by this part of the shape's size.
const MODE_FRAMES: u32 = 24;
const MODE_SIZE: f64 = 0.04;

/// How a piece of the curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stretch {
    There,
    /// A press's way back.
    Back,
    Unstable,
    Jump,
}

/// The curve in pieces of one kind each, which share their ends. The last is first, so that the way there is drawn over the way back.
pub fn stretches(path: &LoadPath) -> Vec<(Stretch, &[Equilibrium])> {
    let is_critical = |frame: usize| path.critical.iter().any(|point| point.frame == frame);
    let kind = |to: usize| {
        let [before, after] = [to - 1, to].map(|frame| &path.frames[frame]);
        match () {
            () if path.jumps.iter().any(|jump| jump.frame == to) => Stretch::Jump,
            // A critical frame has the stability of the way to it.
            () if !after.is_stable || !(before.is_stable || is_critical(to - 1) || to == 1) => Stretch::Unstable,
            () if path.is_press() && after.displacement < before.displacement => Stretch::Back,
            () => Stretch::There,
        }
    };
    let steps: Vec<(usize, Stretch)> = (1..path.frames.len()).map(|to| (to, kind(to))).collect();
    let pieces = steps.chunk_by(|one, other| one.1 == other.1);
    pieces.rev().map(|piece| (piece[0].1, &path.frames[piece[0].0 - 1..=piece[piece.len() - 1].0])).collect()
}

impl State {
    /// Each loaded vertex of a `shape`, with where the arrow of its force begins.
    pub fn force_tails(&self, shape: &[Point]) -> Vec<(usize, Point)> {
        /// The largest force's arrow is at most this part of the size, and this part of a mean length.
        const LONGEST: [f64; 2] = [0.13, 0.7];
        let framework = self.framework();
        let loads = &framework.mechanics().loads;
        let Some(largest) = loads.values().map(Point::norm).reduce(f64::max) else { return Vec::new() };
        let longest = (LONGEST[0] * geometry::size(self.positions())).min(LONGEST[1] * framework.mean_length());
        // By the root, a small force shows beside a large one.
        let tail = |(&vertex, force): (&usize, &Point)| {
            Some((vertex, shape[vertex] - force.try_normalize(0.0)? * longest * (force.norm() / largest).sqrt()))
        };
        loads.iter().filter_map(tail).collect()
    }
}

impl Reel {
    pub const LOAD: &str = "Load";

    /// Coloured by strain.
    pub fn load(path: &LoadPath, units: Units) -> Self {
        let framework = &path.framework;
        let frame = |(index, own): (usize, &Equilibrium)| {
            let critical = path.critical.iter().find(|point| point.frame == index).map(|point| match point.kind {
                CriticalKind::Limit => "a limit",
                CriticalKind::Bifurcation => "a bifurcation",
            });
            let jump = path.jumps.iter().any(|jump| jump.frame == index).then_some("it has jumped");
            let strains: Arc<[f64]> =
                framework.edges().iter().map(|edge| framework.strain_in(edge, &own.shape)).collect();
            Frame { event: critical.or(jump), strains, ..Frame::new(own.shape.clone(), loading::frame(own, units)) }
        };
        Self::new(Self::LOAD, path.frames.iter().enumerate().map(frame).collect())
    }

    /// The structure at a critical point, rocked along its mode.
    pub fn mode(path: &LoadPath, point: &CriticalPoint) -> Self {
        let shape = &path.frames[point.frame].shape;
        let amplitude = MODE_SIZE * geometry::size(shape.positions());
        let frame = |index: u32| {
            let part = (TAU * f64::from(index) / f64::from(MODE_FRAMES)).sin();
            Frame::new(point.displaced(&path.framework, shape, part * amplitude), "the buckling mode, exaggerated")
        };
        Self { repeat: Repeat::Round, ..Self::new("Mode", (0..MODE_FRAMES).map(frame).collect()) }
    }
}
