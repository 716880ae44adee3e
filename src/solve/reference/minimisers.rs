//! Minimising the error in the lengths from a flat start, which Kim and Santangelo (arXiv:2505.07696) compare their
//! marches with. The shapes on the way are kept, to be played.

use crate::Control;
use crate::energy::{Measure, Patch, Stretch};
use crate::geometry::Point;
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::conjugate_gradient;
use crate::numerics::minimise::{SolverSettings, Stop, levenberg_marquardt};
use crate::numerics::residuals::Residuals;
use crate::solve::global::journal::{Frame, Stage};
use crate::solve::global::starts::flat_start;
use crate::solve::options::Method;

/// Conjugate gradient gets 200 iterations a coordinate, up to so many iterations times vertices.
const ITERATIONS_PER_VERTEX: usize = 600;
const VERTEX_ITERATIONS: usize = 200_000_000;
/// Frames are about this fraction of the iterations so far apart: all of the early ones, then ever fewer.
const FRAME_SPACING: usize = 40;
/// The frames hold no more vertices than this in all.
const FRAME_VERTICES: usize = 20_000_000;

pub struct Descent {
    pub shape: Vec<Point>,
    pub stop: Stop,
    pub iterations: usize,
    /// From the start to `shape`.
    pub frames: Vec<Frame>,
}

pub fn descend(framework: &Framework, method: Method, control: &Control) -> Descent {
    let patch = Patch::unpinned(framework);
    let measure = if matches!(method, Method::Cg | Method::Lm) { Measure::Distance } else { Measure::Squared };
    let stretch = Stretch { patch: &patch, measure };
    let mut shape = flat_start(framework);
    let mut local = patch.gather(&shape);
    let settings = stretch.until_round_off(SolverSettings::DESCENT, &local);
    let by_gradient = matches!(method, Method::Cg | Method::CgSquared);
    let limit = match by_gradient {
        true => (ITERATIONS_PER_VERTEX * local.len()).min(VERTEX_ITERATIONS / local.len().max(1)),
        false => settings.iterations,
    };
    let frame = |iteration: usize, shape: &[Point]| {
        let stage = if iteration == 0 { Stage::Start } else { Stage::Fitting };
        Frame { stage, iteration, shape: Embedding::new(framework, shape) }
    };
    let mut frames = vec![frame(0, &shape)];
    let mut iterations = 0;
    let mut watch = |local: &[Point]| {
        iterations += 1;
        let is_due = iterations > frames[frames.len() - 1].iteration + iterations / FRAME_SPACING;
        if is_due && frames.len() * shape.len() < FRAME_VERTICES {
            patch.scatter(local, &mut shape);
            frames.push(frame(iterations, &shape));
            control.report(iterations, limit);
        }
    };
    let stop = if by_gradient {
        conjugate_gradient::minimise(
            &stretch,
            &mut local,
            SolverSettings { iterations: limit, ..settings },
            control,
            &mut watch,
        )
    } else if patch.free() == 0 {
        Stop::Converged
    } else if let Some(mut matrix) = stretch.normal_matrix(&local) {
        levenberg_marquardt::descend(&stretch, &mut matrix, &mut local, settings, control, &mut watch)
    } else {
        Stop::OutOfMemory
    };
    patch.scatter(&local, &mut shape);
    frames.retain(|frame| frame.iteration < iterations);
    frames.push(frame(iterations, &shape));
    Descent { shape, stop, iterations, frames }
}
