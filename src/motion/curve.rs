//! Following a motion by its arc length: step along the tangent, restore the lengths, and project the step onto the flexes
//! there for the next tangent. It is Euler-Newton [continuation](crate::numerics::continuation).
//!
//! A step must not turn far. That keeps it on its branch where two cross, as at a parallelogram's dead centre. With several
//! freedoms the same steps give the straightest motion that starts in a given direction.

use super::mechanism::{End, Mechanism};
use crate::Control;
use crate::geometry::align::Mirror;
use crate::geometry::points::{distance, dot, longest, norm, plus, scaled};
use crate::geometry::{self, Point};
use crate::model::Embedding;
use crate::numerics::continuation::{Continuation, Halt, Homotopy, SharedMatrix, StepLimits};
use crate::numerics::potential::Potential;
use crate::solve::following;

/// The fastest vertex moves in one step by this part of [what looks smooth](following::stride), and by at most the second part of
/// the shape's size.
const STRIDE: f64 = 0.15;
const STRIDE_IN_SIZES: f64 = 0.015;
/// Over the stride. A flex that is blocked at second order strains the bars too much even in this step.
const SHORTEST_STEP: f64 = 2e-3;
/// The corrector may move a step by this part of its length, and the tangent may turn until its cosine is this.
const LARGEST_CORRECTION: f64 = 0.25;
const LEAST_COSINE: f64 = 0.93;
/// A motion's frames have so many vertices in all each way, within this range of frames: for one freedom, and for several.
const FRAME_VERTICES: [usize; 2] = [2_000_000, 400_000];
const FRAMES: [[usize; 2]; 2] = [[16, 3000], [8, 80]];
/// Steps that are shorter than this part of the stride share a frame, so that the motion plays evenly.
const FRAME_SPACING: f64 = 0.6;
/// A motion has closed if so many projections of its start onto it come this near, over the stride.
const CLOSING_STEPS: usize = 4;
const CLOSED: f64 = 1e-3;

/// The motion as a homotopy. Its parameter is how far the fastest vertex has gone.
pub struct ArcLength<'a> {
    pub mechanism: &'a Mechanism,
    /// The way in which the parameter grows. Its longest part is 1.
    pub tangent: Vec<Point>,
    start: Vec<Point>,
    next_tangent: Vec<Point>,
}

impl<'a> ArcLength<'a> {
    pub fn new(mechanism: &'a Mechanism, direction: &[Point]) -> Self {
        let tangent = scaled(direction, longest(direction).recip());
        Self { mechanism, tangent, start: Vec::new(), next_tangent: Vec::new() }
    }

    /// Brings a predicted shape back onto the lengths, on whichever branch is nearest.
    pub fn restore(&self, positions: &mut [Point], matrix: &mut SharedMatrix, control: &Control) -> Result<(), End> {
        if !self.mechanism.restore(positions, matrix, control) {
            return Err(End::Lock);
        }
        self.mechanism.obstacle(&self.start, positions).map_or(Ok(()), Err)
    }
}

impl Homotopy for ArcLength<'_> {
    type Obstacle = End;

    fn potential(&self) -> &dyn Potential {
        &self.mechanism.constraints
    }

    fn predict(&mut self, from: f64, to: f64, positions: &mut [Point]) -> Result<(), End> {
        self.start = positions.to_vec();
        positions.copy_from_slice(&plus(&self.start, to - from, &self.tangent));
        Ok(())
    }

    fn correct(&mut self, positions: &mut [Point], matrix: &mut SharedMatrix, control: &Control) -> Result<(), End> {
        let predicted = positions.to_vec();
        self.restore(positions, matrix, control)?;
        if distance(positions, &predicted) > LARGEST_CORRECTION * distance(&predicted, &self.start) {
            return Err(End::Lock);
        }
        let next = self.mechanism.flexes(positions, matrix, control).ok_or(End::Lock)?.project(&self.tangent);
        if norm(&next) < LEAST_COSINE * norm(&self.tangent) {
            return Err(End::Lock);
        }
        self.next_tangent = scaled(&next, longest(&next).recip());
        Ok(())
    }

    fn accept(&mut self) {
        std::mem::swap(&mut self.tangent, &mut self.next_tangent);
    }
}

/// The limits of a step along a motion through this shape.
pub fn step_limits(mechanism: &Mechanism, shape: &Embedding) -> StepLimits {
    let smooth = STRIDE * following::stride(&mechanism.framework, shape);
    let by_size = STRIDE_IN_SIZES * geometry::size(shape.positions());
    let stride = if by_size > 0.0 { smooth.max(by_size / 2.0).min(by_size) } else { smooth };
    StepLimits { longest: stride, shortest: SHORTEST_STEP * stride, largest_move: 2.0 * stride, may_snap: false }
}

/// A motion through a shape.
#[derive(Clone, Debug)]
pub struct Curve {
    pub frames: Vec<Embedding>,
    /// The frame of the shape that it was followed from.
    pub start: usize,
    /// At the first frame and the last. `None` if the motion closes, so that the first frame follows the last.
    pub ends: Option<[End; 2]>,
    /// Whether this is all that the shape can do, but for branches.
    pub has_one_freedom: bool,
}

/// The frames in one direction, without the start.
struct Arm {
    frames: Vec<Vec<Point>>,
    end: Option<End>,
}

/// The motion that leaves `shape` along a `flex`, or as near to that as a real one does. `None` if none was found.
pub fn follow(mechanism: &Mechanism, shape: &Embedding, flex: &[Point], control: &Control) -> Option<Curve> {
    let limits = step_limits(mechanism, shape);
    let origin = mechanism.coordinates.gather(shape);
    let mut continuation = Continuation::new(origin.clone(), 0.0, limits);

    // Find a real direction, and count the freedoms a little way along it, where the shape is no longer singular.
    let matrix = &mut continuation.matrix;
    let flex = mechanism.flexes(&origin, matrix, control)?.project(flex);
    let mut nudges = [1.0, -1.0].into_iter().map(|sign| scaled(&flex, sign));
    let displacement =
        nudges.find_map(|nudge| mechanism.real_motion_near(&origin, &nudge, limits.longest, matrix, control))?;
    let mut nearby = plus(&origin, 1.0, &displacement);
    mechanism.restore(&mut nearby, matrix, control);
    let has_one_freedom = mechanism.flex_basis(&mechanism.flexes(&nearby, matrix, control)?, 2).len() == 1;
    let direction = mechanism.flexes(&origin, matrix, control)?.project(&displacement);

    // Follow it each way, unless the first comes full circle.
    let kind = usize::from(!has_one_freedom);
    let most = (FRAME_VERTICES[kind] / origin.len()).clamp(FRAMES[kind][0], FRAMES[kind][1]);
    let ahead = arm(mechanism, &mut continuation, &origin, &direction, most, control);
    let behind =
        ahead.end.map(|_| arm(mechanism, &mut continuation, &origin, &scaled(&direction, -1.0), most, control));
    let ends = behind.as_ref().zip(ahead.end).map(|(behind, last)| [behind.end.unwrap_or(End::Unexplored), last]);
    let behind = behind.map(|arm| arm.frames).unwrap_or_default();

    let embedded = |points: &Vec<Point>| mechanism.embedding(points);
    let mut frames: Vec<Embedding> = behind.iter().rev().map(embedded).collect();
    frames.push(shape.clone());
    frames.extend(ahead.frames.iter().map(embedded));
    if ends.is_none() && mechanism.framework.pins().len() == 0 {
        frames = without_drift(mechanism, frames, limits.longest);
    }
    (frames.len() > 2).then_some(Curve { frames, start: behind.len(), ends, has_one_freedom })
}

fn arm(
    mechanism: &Mechanism,
    continuation: &mut Continuation,
    origin: &[Point],
    direction: &[Point],
    most_frames: usize,
    control: &Control,
) -> Arm {
    let stride = continuation.limits.longest;
    let mut motion = ArcLength::new(mechanism, direction);
    let mut frames: Vec<Vec<Point>> = Vec::new();
    let mut last_framed = 0.0;
    continuation.positions = origin.to_vec();
    continuation.parameter = 0.0;
    while frames.len() < most_frames {
        let end = match continuation.step(&mut motion, f64::INFINITY, control) {
            Ok(_) => None,
            Err(Halt::Blocked(obstacle)) => Some(obstacle.unwrap_or(End::Lock)),
            Err(Halt::Interrupted) => Some(End::Unexplored),
        };
        let since_frame = continuation.parameter - last_framed;
        if since_frame >= FRAME_SPACING * stride || (end.is_some() && since_frame > 0.0 && !frames.is_empty()) {
            frames.push(continuation.positions.clone());
            last_framed = continuation.parameter;
        }
        if end.is_some() || (frames.len() > 2 && is_about_to_close(&motion, continuation, origin, direction, control)) {
            return Arm { frames, end };
        }
    }
    Arm { frames, end: Some(End::Unexplored) }
}

/// Whether the next stride comes to the `origin` again, or to a rigid motion of it, going in the first `direction`.
fn is_about_to_close(
    motion: &ArcLength,
    continuation: &mut Continuation,
    origin: &[Point],
    direction: &[Point],
    control: &Control,
) -> bool {
    let mechanism = motion.mechanism;
    let stride = continuation.limits.longest;
    let tangent = &motion.tangent;
    let is_held = mechanism.rigid_motions(origin).is_empty();
    let beside = |points: &[Point], here: &[Point]| match is_held {
        true => points.to_vec(),
        false => {
            let [moved, still] = [points, here].map(|points| mechanism.embedding(points));
            mechanism.coordinates.gather(&moved.aligned_with(&mechanism.framework, &still, Mirror::Forbidden))
        }
    };
    let mut here = continuation.positions.clone();
    for attempt in 0..=CLOSING_STEPS {
        let gap = plus(&beside(origin, &here), -1.0, &here);
        let ahead = dot(&gap, tangent) / dot(tangent, tangent);
        if longest(&gap) > 1.5 * stride || (attempt == 0 && ahead < 0.0) {
            return false;
        }
        if longest(&gap) <= CLOSED * stride {
            // A curve that crosses itself comes to its start from another side first.
            let first_step = plus(origin, stride / longest(direction), direction);
            let leaving = plus(&beside(&first_step, &here), -1.0, &here);
            return dot(&leaving, tangent) >= LEAST_COSINE * norm(&leaving) * norm(tangent);
        }
        here = plus(&here, ahead, tangent);
        mechanism.restore(&mut here, &mut continuation.matrix, control);
    }
    false
}

/// A free mechanism may have turned as a whole by the end of a cycle, as a falling cat does. Laying each frame beside the
/// first takes that out, so that the cycle can be played round and round. It is left if that makes it jump.
fn without_drift(mechanism: &Mechanism, frames: Vec<Embedding>, stride: f64) -> Vec<Embedding> {
    let beside = |frame: &Embedding| frame.aligned_with(&mechanism.framework, &frames[0], Mirror::Forbidden);
    let aligned: Vec<Embedding> = frames[..1].iter().cloned().chain(frames[1..].iter().map(beside)).collect();
    let is_smooth =
        |pair: &[Embedding]| geometry::farthest_apart(pair[0].positions(), pair[1].positions()) < 4.0 * stride;
    if aligned.windows(2).all(is_smooth) { aligned } else { frames }
}
