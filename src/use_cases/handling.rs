//! Pulling a vertex to a point, and driving actuators.

use super::filming::check_frames;
use crate::Control;
use crate::document::explore::reel::Reel;
use crate::document::handling::pulling::Ending;
use crate::document::{Edit, Refusal, State};
use crate::geometry::Point;
use crate::io::Scene;
use crate::motion::actuator::Setting;

/// Where a structure ended, and its way there.
pub struct Handled {
    pub state: State,
    pub reel: Reel,
    pub ending: Ending,
}

pub struct Pulled {
    pub handled: Handled,
    /// How far the vertex was from the goal when it was let go.
    pub miss: f64,
}

/// Pulls the vertex along the straight way to a point, which is given as it is drawn, and lets go.
pub fn pull(state: &State, vertex: usize, to: &[f64], frames: usize, control: &Control) -> Result<Pulled, Refusal> {
    check_frames(frames)?;
    let space = state.framework().space();
    let is_point =
        (space.width().min(3)..=3).contains(&to.len()) && to.iter().all(|coordinate| coordinate.abs() <= 1e30);
    if !is_point {
        return Err(Refusal::NoGoal { coordinates: space.width().min(3) });
    }
    let goal = Point::from_fn(|axis, _| to.get(axis).copied().unwrap_or(0.0));
    let (reel, release) = Reel::pull(state, state.grab(vertex, None, control)?, goal, frames - 1, control);
    if control.is_cancelled() {
        return Err(Refusal::Cancelled);
    }
    let miss = (reel.frames[frames - 1].shape.positions()[vertex] - goal).norm();
    let state = match release.shape == state.shape {
        true => state.clone(),
        false => state.apply(Edit::Pulled(release.shape), control)?.state,
    };
    Ok(Pulled { handled: Handled { state, reel, ending: release.ending }, miss })
}

/// Drives all the `settings` together from where they stand. The scene's other actuators hold still.
pub fn drive(state: &State, settings: &[Setting], frames: usize, control: &Control) -> Result<Handled, Refusal> {
    check_frames(frames)?;
    if settings.is_empty() {
        return Err(Refusal::NothingToDrive);
    }
    let (state, stations) = state.driven(settings, frames - 1, control)?;
    let ending = match stations.iter().any(|station| station.is_snapping) {
        _ if state.is_strained() => Ending::Strained,
        true => Ending::Embedding,
        false => Ending::Moved,
    };
    Ok(Handled { reel: Reel { remarks: state.scene.remarks(), ..Reel::drive(&stations) }, state, ending })
}

/// The scene with these vertices traced, and no others.
pub fn traced(scene: Scene, vertices: &[usize]) -> Result<Scene, Refusal> {
    match vertices.iter().find(|&&vertex| vertex >= scene.framework.vertex_count()) {
        Some(vertex) => Err(Refusal::NoSuchVertex(vertex.to_string())),
        None => Ok(Scene { traces: vertices.iter().copied().collect(), ..scene }),
    }
}
