//! A structure that is built slightly in the shape of its buckling mode, as a real one is. It often bears much less.

use super::path::LoadPath;
use crate::geometry::angles::{fold_angle, wrapped};
use crate::model::hinges::{self, Hinge};
use crate::model::{Embedding, Framework, FrameworkError};

/// The framework and the shape of a `path`'s first frame, moved by so much of its first critical mode. Each length and rest
/// angle changes as that moves it, so no stress is added. `None` if the path has no critical point.
pub fn built_with(path: &LoadPath, amplitude: f64) -> Option<Result<(Framework, Embedding), FrameworkError>> {
    let framework = &path.framework;
    let perfect = &path.frames[0].shape;
    let imperfect = path.critical.first()?.displaced(framework, perfect, amplitude);
    let fold = |shape: &Embedding, hinge: &Hinge| fold_angle(hinge.map(|vertex| shape.positions()[vertex]));
    let built = framework.edited(|parts| {
        for edge in &mut parts.edges {
            *edge = edge.as_cable().unwrap_or(*edge);
            edge.length += imperfect.distance(framework, edge.ends) - perfect.distance(framework, edge.ends);
        }
        for spring in &framework.springs().hinges {
            let angle = spring.rest_angle + fold(&imperfect, &spring.hinge) - fold(perfect, &spring.hinge);
            parts.mechanics.rest_angles.insert(hinges::axis(&spring.hinge), wrapped(angle).to_degrees());
        }
    });
    Some(built.map(|built| {
        let shape = built.remeasured(&imperfect);
        (built, shape)
    }))
}
