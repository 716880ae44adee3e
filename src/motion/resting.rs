//! Following a body that comes to rest again and again as it changes, by [continuation](crate::numerics::continuation).
//!
//! A mechanism keeps its lengths, anything else takes a strain, and where a branch of rest ends the shape snaps. Each guess goes on
//! as the last step went, which keeps the branch where two cross.

use super::body::{Body, evenly_along};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::lerp;
use crate::model::{Embedding, Framework, FrameworkError};
use crate::numerics::continuation::{Continuation, Halt, Homotopy, Passage, SharedMatrix, StepLimits};
use crate::numerics::potential::{Potential, step_towards};
use crate::solve::following;
use std::sync::Arc;

/// Over the [stride]: the most that a bar changes in one step, and that a vertex moves short of a snap.
pub const BAR_STEP: f64 = 0.2;
const LARGEST_MOVE: f64 = 0.4;
/// Over the longest step. Near a toggle a vertex moves as the root of the step, and that must not be taken for a snap.
const SHORTEST_STEP: f64 = 1e-3;
/// However large the change, it takes no more steps than this, but for those that are cut.
const MOST_STEPS: f64 = 200.0;

/// Gives the body at each part of a change, from 0 to 1. All must have the same edges, and pin the same vertices.
pub type Change<'a> = &'a dyn Fn(f64) -> Result<Body, FrameworkError>;

/// A shape on the way.
pub struct Stage {
    pub part: f64,
    pub framework: Arc<Framework>,
    pub shape: Embedding,
    /// Whether it is part of a snap, and so is not at rest.
    pub is_snapping: bool,
}

struct Resting<'a> {
    change: Change<'a>,
    body: Body,
    /// The parameter and the points before the last step, unless that was a snap.
    behind: Option<(f64, Vec<Point>)>,
    /// The same for the step that is being tried, with the corrector's iterates after the points.
    from: f64,
    iterates: Vec<Vec<Point>>,
}

impl Resting<'_> {
    fn stage(&self, points: &[Point], part: f64, is_snapping: bool) -> Stage {
        let framework = self.body.framework.clone();
        Stage { part, shape: self.body.coordinates.embedding(&framework, points), framework, is_snapping }
    }
}

impl Homotopy for Resting<'_> {
    type Obstacle = FrameworkError;

    fn potential(&self) -> &dyn Potential {
        &self.body.energy
    }

    fn predict(&mut self, from: f64, to: f64, positions: &mut [Point]) -> Result<(), FrameworkError> {
        self.body = (self.change)(to)?;
        self.from = from;
        self.iterates = vec![positions.to_vec()];
        let guess =
            self.behind.as_ref().map(|(earlier, points)| lerp(points, positions, (to - earlier) / (from - earlier)));
        self.body.coordinates.place_pins(&self.body.framework, positions);
        self.body.keep_apart(positions);
        if let Some(mut guess) = guess {
            self.body.coordinates.place_pins(&self.body.framework, &mut guess);
            positions.copy_from_slice(&step_towards(&self.body.contact, positions, guess));
        }
        Ok(())
    }

    fn correct(
        &mut self,
        points: &mut [Point],
        matrix: &mut SharedMatrix,
        control: &Control,
    ) -> Result<(), FrameworkError> {
        if let Some(matrix) = matrix.of(&self.body.energy, points) {
            self.body.rest(matrix, points, control, &mut |points| self.iterates.push(points.to_vec()));
        }
        self.iterates.push(points.to_vec());
        Ok(())
    }

    fn accept(&mut self) {
        self.behind = Some((self.from, self.iterates[0].clone()));
    }
}

/// [What looks smooth](following::stride), but so short that a few long bars hide no snap among the short ones.
pub fn stride(framework: &Framework, shape: &Embedding) -> f64 {
    let mut spans: Vec<f64> = framework.edges().iter().map(|edge| edge.span(shape.positions()).norm()).collect();
    spans.sort_by(f64::total_cmp);
    let median = spans.get(spans.len() / 2).copied().filter(|&span| span > 0.0);
    following::stride(framework, shape).min(median.unwrap_or(f64::INFINITY))
}

/// For a change that should take so many `steps`.
pub fn limits(stride: f64, steps: f64) -> StepLimits {
    let steps = steps.max(f64::EPSILON);
    let longest = steps.min(MOST_STEPS).recip();
    let largest_move = LARGEST_MOVE * stride * (steps * longest);
    StepLimits { longest, shortest: SHORTEST_STEP * longest, largest_move, may_snap: true }
}

/// The start, a stage after each of so many equal `parts`, and several for each snap. `None` if it was stopped.
pub fn follow(
    change: Change,
    shape: &Embedding,
    limits: StepLimits,
    parts: usize,
    control: &Control,
) -> Result<Option<Vec<Stage>>, FrameworkError> {
    let body = change(0.0)?;
    let mut continuation = Continuation::new(body.coordinates.gather(shape), 0.0, limits);
    body.hold_pose(&continuation.positions, &mut continuation.matrix, &body.energy);
    let mut resting = Resting { change, body, behind: None, from: 0.0, iterates: Vec::new() };

    let mut stages = vec![resting.stage(&continuation.positions, 0.0, false)];
    for goal in (1..=parts).map(|index| index as f64 / parts as f64) {
        while continuation.parameter < goal {
            let passage = match continuation.step(&mut resting, goal, control) {
                Ok(passage) => passage,
                Err(Halt::Blocked(Some(error))) => return Err(error),
                Err(_) => return Ok(None),
            };
            if passage == Passage::Snap {
                resting.behind = None;
                let frames = evenly_along(&resting.iterates, &resting.body.contact);
                stages.extend(frames.iter().map(|points| resting.stage(points, continuation.parameter, true)));
            }
        }
        stages.push(resting.stage(&continuation.positions, goal, false));
    }
    Ok(Some(stages))
}
