//! Branch points of a motion with one freedom: shapes at which a second motion crosses it, as at a flat parallelogram.
//!
//! There the rigidity matrix has a second flex, so its next singular value falls to zero in a V. Each dip between the frames is
//! followed to its foot. The other motion is then sought among the mixtures of the two flexes.

use super::curve::{Curve, step_limits};
use super::mechanism::Mechanism;
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::{dot, lerp, norm, plus, scaled};
use crate::model::Embedding;
use crate::numerics::continuation::SharedMatrix;
use std::f64::consts::TAU;

/// Of inverse iteration at each frame. Each starts from the last frame's mode, and near a zero one step is enough.
const ITERATIONS: usize = 4;
/// A V that reaches zero is lower at its lowest frame than this part of the higher neighbour.
const STEEP: f64 = 0.75;
/// The search for the foot narrows to this part of two frames, and must come to this part of the value beside it.
const NARROWEST: f64 = 1e-4;
const VANISHED: f64 = 2e-3;
/// So many mixtures are tried. One leads another way if its cosine with the motion is less than this.
const MIXTURES: usize = 16;
const SAME_WAY: f64 = 0.98;

#[derive(Clone, Debug)]
pub struct BranchPoint {
    /// The nearest frame.
    pub frame: usize,
    /// A shape a little way along the other motion.
    pub other_way: Embedding,
}

/// A shape on the curve, with its flex and its next softest motion.
struct Sample {
    points: Vec<Point>,
    tangent: Vec<Point>,
    mode: Vec<Point>,
    singular_value: f64,
}

struct Survey<'a> {
    mechanism: &'a Mechanism,
    matrix: SharedMatrix,
    control: &'a Control,
}

/// Those that were found, in the order of the frames.
pub fn branch_points(mechanism: &Mechanism, curve: &Curve, control: &Control) -> Vec<BranchPoint> {
    let mut survey = Survey { mechanism, matrix: SharedMatrix::default(), control };
    let count = curve.frames.len();
    let is_closed = curve.ends.is_none();
    let points = |frame: usize| mechanism.coordinates.gather(&curve.frames[frame]);
    let around = |frame: usize| match is_closed {
        true => [(frame + count - 1) % count, (frame + 1) % count],
        false => [frame.saturating_sub(1), (frame + 1).min(count - 1)],
    };

    // The next singular value at each frame.
    let mut values = Vec::new();
    let random = mechanism.coordinates.random_motion(1);
    let mut guess = random.clone();
    for frame in (0..count).take_while(|_| !control.should_stop()) {
        let [before, after] = around(frame).map(points);
        let Some(sample) = survey.sample(points(frame), &plus(&after, -1.0, &before), &guess) else { break };
        values.push(sample.singular_value);
        // Symmetry may keep the last mode at right angles to the next.
        guess = plus(&sample.mode, 0.1, &random);
    }

    let stride = step_limits(mechanism, &curve.frames[0]).longest;
    let branch_point = |frame: usize| {
        let [before, after] = around(frame);
        let sides = [*values.get(before)?, *values.get(after)?];
        let higher = sides[0].max(sides[1]);
        if !(values[frame] <= sides[0] && values[frame] < sides[1] && values[frame] < STEEP * higher) {
            return None;
        }
        let foot =
            survey.foot([before, frame, after].map(points)).filter(|foot| foot.singular_value < VANISHED * higher)?;
        Some(BranchPoint { frame, other_way: mechanism.embedding(&survey.other_way(&foot, stride)?) })
    };
    (0..values.len()).filter_map(branch_point).collect()
}

impl Survey<'_> {
    fn sample(&mut self, points: Vec<Point>, chord: &[Point], guess: &[Point]) -> Option<Sample> {
        let flexes = self.mechanism.flexes(&points, &mut self.matrix, self.control)?;
        let tangent = flexes.project(chord);
        let tangent = scaled(&tangent, norm(&tangent).max(f64::MIN_POSITIVE).recip());
        let (mode, singular_value) = flexes.softest_besides(std::slice::from_ref(&tangent), guess, ITERATIONS);
        Some(Sample { points, tangent, mode, singular_value })
    }

    /// The lowest place between the first of three frames and the last, by golden-section search.
    fn foot(&mut self, [before, middle, after]: [Vec<Point>; 3]) -> Option<Sample> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let chord = plus(&after, -1.0, &before);
        let guess = self.mechanism.coordinates.random_motion(1);
        let mut at = |part: f64| {
            // A parabola through the three stays so near the curve that the lengths are not restored onto the other motion.
            let sides = [lerp(&before, &middle, 2.0 * part), lerp(&middle, &after, 2.0 * part - 1.0)];
            let mut points = lerp(&sides[0], &sides[1], part);
            self.mechanism.restore(&mut points, &mut self.matrix, self.control);
            self.sample(points, &chord, &guess)
        };
        let mut low = 0.0;
        let mut width = 1.0;
        let mut left = at(1.0 - GOLDEN)?;
        let mut right = at(GOLDEN)?;
        while width > NARROWEST {
            if left.singular_value < right.singular_value {
                width *= GOLDEN;
                right = std::mem::replace(&mut left, at(low + (1.0 - GOLDEN) * width)?);
            } else {
                low += (1.0 - GOLDEN) * width;
                width *= GOLDEN;
                left = std::mem::replace(&mut right, at(low + GOLDEN * width)?);
            }
        }
        // So near the crossing, the flex may be the other motion's.
        let tangent = scaled(&chord[..left.tangent.len()], norm(&chord).recip());
        let flexes = [left.tangent.clone(), left.mode.clone()];
        let [along, across] = flexes.each_ref().map(|flex| dot(flex, &tangent));
        Some(Sample { mode: plus(&scaled(&flexes[0], -across), along, &flexes[1]), tangent, ..left })
    }

    /// A stride along a real motion from the `foot` that is not the curve's own.
    fn other_way(&mut self, foot: &Sample, stride: f64) -> Option<Vec<Point>> {
        (0..MIXTURES).find_map(|index| {
            let (sine, cosine) = (TAU * index as f64 / MIXTURES as f64).sin_cos();
            let mixture = plus(&scaled(&foot.mode, cosine), sine, &foot.tangent);
            let motion =
                self.mechanism.real_motion_near(&foot.points, &mixture, stride, &mut self.matrix, self.control)?;
            let mut points = plus(&foot.points, 1.0, &motion);
            let is_other = dot(&motion, &foot.tangent).abs() < SAME_WAY * norm(&motion)
                && self.mechanism.restore(&mut points, &mut self.matrix, self.control)
                && self.mechanism.obstacle(&foot.points, &points).is_none();
            is_other.then_some(points)
        })
    }
}
