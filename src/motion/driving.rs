//! Driving actuators, with the shape [coming to rest](super::resting) at each step.

use super::actuator::{Drive, SHUT, Setting};
use super::body::Body;
use super::resting::{self, BAR_STEP, Stage};
use crate::Control;
use crate::model::{Edge, Embedding, Framework, FrameworkError};
use std::sync::Arc;

/// In degrees: the most that a fold changes in one step.
const FOLD_STEP: f64 = 5.0;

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
    let settings_at = |part: f64| -> Vec<Setting> {
        let value = |first: f64, last: f64| if part == 1.0 { last } else { first + part * (last - first) };
        strokes.iter().map(|&(first, last)| Setting { value: value(first, last.value), ..last }).collect()
    };
    let change = |part: f64| {
        let settings = settings_at(part);
        Ok(Body::new(with_lengths(framework, &settings)?, &settings))
    };

    let stride = resting::stride(framework, shape);
    let steps = |&(first, last): &(f64, Setting)| match last.drive {
        Drive::Bar(_) => (last.value - first).abs() / (BAR_STEP * stride),
        Drive::Fold(_) => (last.value - first).abs() / FOLD_STEP,
    };
    let limits = resting::limits(stride, strokes.iter().map(steps).fold(0.0, f64::max));
    let station = |Stage { part, framework, shape, is_snapping }| Station {
        framework,
        shape,
        settings: settings_at(part),
        is_snapping,
    };
    Ok(resting::follow(&change, shape, limits, parts, control)?.map(|stages| stages.into_iter().map(station).collect()))
}
