//! Carrying a shape from its own lengths and pins to a framework's, as if every bar slowly grew or shrank to its new length.

use super::body::Body;
use super::resting::{self, BAR_STEP};
use crate::Control;
use crate::geometry::align::Mirror;
use crate::geometry::space::Place;
use crate::geometry::space::isometry::Isometry;
use crate::model::{Embedding, Framework, FrameworkError};
use crate::solve::following::between;
use crate::solve::measured::fitting::Fitter;
use std::sync::Arc;

/// Even a small change takes so many steps, since near a flat vertex it moves the shape far.
const PARTS: usize = 4;
/// In mean lengths. A shape whose pinned vertices are farther than this from the pins stands elsewhere, and is moved there first.
const ELSEWHERE: f64 = 0.25;

pub struct Adapted {
    /// At rest, or for measured lengths their fit.
    pub shape: Embedding,
    /// Whether it jumped, or had to strain on the way to lengths that it then kept.
    pub has_snapped: bool,
}

/// `None` if it was stopped.
pub fn adapt(
    framework: &Arc<Framework>,
    shape: &Embedding,
    control: &Control,
) -> Result<Option<Adapted>, FrameworkError> {
    let (shape, pin_move) = beside_pins(framework, shape);
    let own = framework.edited(|parts| {
        parts.edges.iter_mut().for_each(|edge| edge.length = shape.distance(framework, edge.ends));
        framework.pin_map().keys().for_each(|&vertex| parts.set_pin(vertex, shape.coordinates_of(vertex)));
    })?;
    let change =
        |part: f64| Ok(Body::new(between(&own, framework, part).map_or_else(|| framework.clone(), Arc::new), &[]));
    let changes = own.edges().iter().zip(framework.edges()).map(|(old, new)| (new.length - old.length).abs());
    let stride = resting::stride(framework, &shape);
    let steps = changes.fold(pin_move, f64::max) / (BAR_STEP * stride);
    let Some(stages) = resting::follow(&change, &shape, resting::limits(stride, steps.max(1.0)), PARTS, control)?
    else {
        return Ok(None);
    };

    let mut shape = framework.remeasured(&stages[stages.len() - 1].shape);
    let is_truss = !framework.material().is_plate();
    if is_truss && !framework.is_exact() {
        shape = Fitter::new(framework).fit(&shape, control);
    }
    // With edges to spare, some strain on the way is only their disagreement.
    let must_keep_lengths = is_truss && framework.spare_edges() <= 0 && framework.is_kept_by(&shape);
    let was_forced = must_keep_lengths && stages[1..].iter().any(|stage| !stage.framework.is_kept_by(&stage.shape));
    Ok(Some(Adapted { shape, has_snapped: was_forced || stages.iter().any(|stage| stage.is_snapping) }))
}

/// The shape, and the farthest that a pinned vertex of it then has to go.
fn beside_pins(framework: &Framework, shape: &Embedding) -> (Embedding, f64) {
    let space = framework.space();
    let places = shape.to_places();
    let (own, pins): (Vec<Place>, Vec<Place>) =
        framework.pinned_places().into_iter().map(|(vertex, pin)| (places[vertex], pin)).unzip();
    let miss = space.farthest_apart(&own, &pins);
    if miss <= ELSEWHERE * framework.mean_length() {
        return (shape.clone(), miss);
    }
    let isometry = Isometry::fitting(space, &own, &pins, Mirror::Forbidden);
    (Embedding::in_space(framework, isometry.carry(&places)), space.farthest_apart(&isometry.carry(&own), &pins))
}
