//! A minimiser's way to its shape, kept to be played, and shown while it works.

use crate::Control;
use crate::control::Glimpse;
use crate::energy::stretch::fitting_settings;
use crate::energy::{Patch, Stretch};
use crate::geometry::Point;
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::{SolverSettings, Stop, Watch, levenberg_marquardt};
use crate::numerics::residuals::Residuals;
use crate::numerics::sparse::BlockMatrix;

/// The frames hold so many vertices in all, about 25 MB, within this range of frames.
const FRAME_VERTICES: usize = 1_000_000;
const FRAMES: [usize; 2] = [16, 240];

/// What a minimiser is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Start,
    /// Turning the faces until their edges match.
    Turning,
    /// Untangling in more than three dimensions.
    Lifted,
    /// Relaxing an ever thinner sheet.
    Thinning,
    /// Pushing out the dents of a convex polyhedron.
    Inflating,
    /// Least squares on the lengths alone.
    Fitting,
    /// Flipping the places where the last strain sits.
    Mending,
    /// Opening sharp folds, and flipping where faces cross.
    Untangling,
    /// A vertex or a patch has just been mirrored.
    Mirrored,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub stage: Stage,
    pub iteration: usize,
    pub shape: Embedding,
}

pub struct Journal<'a> {
    pub framework: &'a Framework,
    pub control: &'a Control,
    frames: Vec<Frame>,
    iterations: usize,
    /// One iteration in so many is kept; none if 0.
    spacing: usize,
}

impl<'a> Journal<'a> {
    pub fn new(framework: &'a Framework, control: &'a Control) -> Self {
        Self { framework, control, frames: Vec::new(), iterations: 0, spacing: 1 }
    }

    /// One that keeps and shows nothing, for work that nobody will watch.
    pub fn blank(framework: &'a Framework, control: &'a Control) -> Self {
        Self { spacing: 0, ..Self::new(framework, control) }
    }

    /// The same, to go on under another control.
    #[must_use]
    pub fn under(self, control: &'a Control) -> Self {
        Self { control, ..self }
    }

    /// Counts an iteration. `shape` is asked for only if it is kept.
    pub fn note(&mut self, stage: Stage, shape: impl FnOnce() -> Vec<Point>) {
        let iteration = self.iterations;
        let is_new_stage = self.frames.last().is_none_or(|last| last.stage != stage);
        self.iterations += 1;
        if self.spacing == 0 || !(is_new_stage || iteration.is_multiple_of(self.spacing)) {
            return;
        }
        let shape = Embedding::new(self.framework, shape());
        self.control.show(Glimpse { shape: shape.shared(), length_error: shape.max_length_error() });
        self.frames.push(Frame { stage, iteration, shape });
        if self.frames.len() > (FRAME_VERTICES / self.framework.vertex_count()).clamp(FRAMES[0], FRAMES[1]) {
            self.spacing *= 2;
            self.frames = self.frames.iter().step_by(2).cloned().collect();
        }
    }

    /// Lowers `energy`, whose vertices are those of `patch`, and notes each step.
    pub fn descend(
        &mut self,
        stage: Stage,
        (patch, energy): (&Patch, &dyn Residuals),
        matrix: &mut BlockMatrix,
        shape: &mut [Point],
        settings: SolverSettings,
    ) -> Stop {
        let control = self.control;
        self.watch(stage, patch, shape, |local, watch| {
            let settings = Stretch::strain(patch).until_round_off(settings, local);
            levenberg_marquardt::descend(energy, matrix, local, settings, control, watch)
        })
    }

    /// Lends a `minimiser` the patch's part of the shape, and notes each of its steps.
    pub fn watch<T>(
        &mut self,
        stage: Stage,
        patch: &Patch,
        shape: &mut [Point],
        minimiser: impl FnOnce(&mut [Point], Watch) -> T,
    ) -> T {
        let mut local = patch.gather(shape);
        let outcome = minimiser(&mut local, &mut |local| {
            self.note(stage, || {
                patch.scatter(local, shape);
                shape.to_vec()
            });
        });
        patch.scatter(&local, shape);
        outcome
    }

    /// Moves `shape` to the nearest least-squares fit of the relative length errors.
    pub fn fit(&mut self, shape: &mut [Point]) -> Stop {
        let patch = Patch::unpinned(self.framework);
        let settings = fitting_settings(self.framework);
        let stretch = Stretch::strain(&patch);
        if patch.free() == 0 {
            return stretch.fit(shape, settings, self.control);
        }
        let Some(mut matrix) = stretch.normal_matrix(&patch.gather(shape)) else { return Stop::OutOfMemory };
        self.descend(Stage::Fitting, (&patch, &stretch), &mut matrix, shape, settings)
    }

    /// Changes the frames so far, as when the shape that they lead to is moved.
    pub fn carry(&mut self, change: impl Fn(&[Point]) -> Vec<Point>) {
        for frame in &mut self.frames {
            frame.shape = Embedding::new(self.framework, change(frame.shape.positions()));
        }
    }

    /// The frames, ending in `shape`.
    pub fn ending_in(mut self, shape: &[Point]) -> Vec<Frame> {
        if let Some(last) = self.frames.last().filter(|last| last.shape.positions() != shape) {
            let stage = last.stage;
            let shape = Embedding::new(self.framework, shape);
            self.control.show(Glimpse { shape: shape.shared(), length_error: shape.max_length_error() });
            self.frames.push(Frame { stage, iteration: self.iterations, shape });
        }
        self.frames
    }
}
