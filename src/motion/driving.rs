//! Driving actuators, with the shape following by [continuation](crate::numerics::continuation).
//!
//! The shape comes to rest at each step. So a mechanism keeps its lengths, anything else takes a strain, and where a branch of
//! rest ends the shape snaps. Each guess goes on as the last step went, which keeps the branch where two cross.

use super::actuator::{Drive, SHUT, Setting};
use super::body::{Body, evenly_along};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::lerp;
use crate::model::{Edge, Embedding, Framework, FrameworkError};
use crate::numerics::continuation::{Continuation, Halt, Homotopy, Passage, SharedMatrix, StepLimits};
use crate::numerics::potential::Potential;
use crate::solve::following;
use std::sync::Arc;

/// Over [what looks smooth](following::stride): the most that a bar changes in one step, and that a vertex moves short of a snap.
const BAR_STEP: f64 = 0.2;
const LARGEST_MOVE: f64 = 0.4;
/// In degrees.
const FOLD_STEP: f64 = 5.0;
/// Over the longest step. Near a toggle a vertex moves as the root of the step, and that must not be taken for a snap.
const SHORTEST_STEP: f64 = 1e-3;

/// A shape on the way.
#[derive(Clone, Debug)]
pub struct Station {
    /// With the lengths that it has here.
    pub framework: Arc<Framework>,
    pub shape: Embedding,
    pub settings: Vec<Setting>,
    /// Whether it is part of a snap, and so is not at rest.
    pub is_snapping: bool,
}

struct Actuation<'a> {
    start: &'a Arc<Framework>,
    /// Each setting, with the value that it starts from.
    strokes: Vec<(f64, Setting)>,
    body: Body,
    /// The parameter and the points before the last step, unless that was a snap.
    behind: Option<(f64, Vec<Point>)>,
    /// The same for the step that is being tried, with the corrector's iterates after the points.
    from: f64,
    iterates: Vec<Vec<Point>>,
}

/// The framework with the lengths among the `settings`.
fn with_lengths(framework: &Arc<Framework>, settings: &[Setting]) -> Result<Arc<Framework>, FrameworkError> {
    let resized = |setting: &Setting| {
        let Drive::Bar([a, b]) = setting.drive else { return None };
        framework.graph().edge_between(a, b).map(|index| (index, setting.value))
    };
    let lengths: Vec<_> = settings.iter().filter_map(resized).collect();
    if lengths.is_empty() {
        return Ok(framework.clone());
    }
    let edited = framework.edited(|parts| {
        lengths
            .into_iter()
            .for_each(|(index, length)| parts.edges[index] = Edge { length, slack: 0.0, ..parts.edges[index] });
    });
    edited.map(Arc::new)
}

impl Actuation<'_> {
    fn settings_at(&self, part: f64) -> Vec<Setting> {
        let value = |first: f64, last: f64| if part == 1.0 { last } else { first + part * (last - first) };
        self.strokes.iter().map(|&(first, last)| Setting { value: value(first, last.value), ..last }).collect()
    }

    fn station(&self, points: &[Point], part: f64, is_snapping: bool) -> Station {
        let framework = self.body.framework.clone();
        let shape = self.body.coordinates.embedding(&framework, points);
        Station { framework, shape, settings: self.settings_at(part), is_snapping }
    }
}

impl Homotopy for Actuation<'_> {
    type Obstacle = FrameworkError;

    fn potential(&self) -> &dyn Potential {
        &self.body.energy
    }

    fn predict(&mut self, from: f64, to: f64, positions: &mut [Point]) -> Result<(), FrameworkError> {
        let settings = self.settings_at(to);
        self.body = Body::new(with_lengths(self.start, &settings)?, &settings);
        self.from = from;
        self.iterates = vec![positions.to_vec()];
        if let Some((earlier, points)) = &self.behind {
            positions.copy_from_slice(&lerp(points, positions, (to - earlier) / (from - earlier)));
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

/// Drives everything at once from where it stands to its setting, with a station after each of so many equal `parts` and
/// several for each snap. `None` if it was stopped.
pub fn drive(
    framework: &Arc<Framework>,
    shape: &Embedding,
    settings: &[Setting],
    parts: usize,
    control: &Control,
) -> Result<Option<Vec<Station>>, FrameworkError> {
    let short_of_shut = |&setting: &Setting| match setting.drive {
        Drive::Fold(_) => Setting { value: setting.value.clamp(-SHUT, SHUT), ..setting },
        Drive::Bar(_) => setting,
    };
    let strokes: Vec<_> =
        settings.iter().map(|setting| (setting.drive.value(framework, shape), short_of_shut(setting))).collect();
    let body = Body::new(framework.clone(), settings);
    let mut continuation = Continuation::new(body.coordinates.gather(shape), 0.0, limits(framework, shape, &strokes));
    body.hold_pose(&continuation.positions, &mut continuation.matrix, &body.energy);
    let mut actuation = Actuation { start: framework, strokes, body, behind: None, from: 0.0, iterates: Vec::new() };

    let mut stations = vec![actuation.station(&continuation.positions, 0.0, false)];
    for goal in (1..=parts).map(|index| index as f64 / parts as f64) {
        while continuation.parameter < goal {
            let passage = match continuation.step(&mut actuation, goal, control) {
                Ok(passage) => passage,
                Err(Halt::Blocked(Some(error))) => return Err(error),
                Err(_) => return Ok(None),
            };
            let part = continuation.parameter;
            if passage == Passage::Snap {
                actuation.behind = None;
                stations.extend(
                    evenly_along(&actuation.iterates).iter().map(|points| actuation.station(points, part, true)),
                );
            }
        }
        stations.push(actuation.station(&continuation.positions, goal, false));
    }
    Ok(Some(stations))
}

fn limits(framework: &Framework, shape: &Embedding, strokes: &[(f64, Setting)]) -> StepLimits {
    /// However long the stroke, it takes no more steps than this, but for those that are cut.
    const MOST_STEPS: f64 = 200.0;
    // A few long bars must not hide a snap among the short ones.
    let mut spans: Vec<f64> = framework.edges().iter().map(|edge| edge.span(shape.positions()).norm()).collect();
    spans.sort_by(f64::total_cmp);
    let median = spans.get(spans.len() / 2).copied().filter(|&span| span > 0.0);
    let stride = following::stride(framework, shape).min(median.unwrap_or(f64::INFINITY));
    let steps = |&(first, last): &(f64, Setting)| match last.drive {
        Drive::Bar(_) => (last.value - first).abs() / (BAR_STEP * stride),
        Drive::Fold(_) => (last.value - first).abs() / FOLD_STEP,
    };
    let steps = strokes.iter().map(steps).fold(f64::EPSILON, f64::max);
    let longest = steps.min(MOST_STEPS).recip();
    let largest_move = LARGEST_MOVE * stride * (steps * longest);
    StepLimits { longest, shortest: SHORTEST_STEP * longest, largest_move, may_snap: true }
}
