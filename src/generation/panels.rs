//! Making each polygon a stiff panel.
//!
//! Braces between its corners leave it one shape, which is all that a solver needs. A flat panel can still bend to first
//! order, though, so its rigidity is judged with a hub off its plane in the braces' place.

use crate::geometry::{self, Point};
use crate::model::hinges::sorted;
use crate::model::{Edge, Framework, FrameworkError};
use std::collections::BTreeSet;

fn corners(polygon: &[[usize; 3]]) -> Vec<usize> {
    polygon.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect()
}

/// The framework with its polygons held as they are in `shape`.
pub fn stiffened(framework: &Framework, shape: &[Point]) -> Result<Framework, FrameworkError> {
    let framework = loosened(framework)?;
    let mut braces = BTreeSet::new();
    for polygon in framework.parts().panels.polygons(framework.faces()) {
        let corners = corners(&polygon);
        let points: Vec<Point> = corners.iter().map(|&corner| shape[corner]).collect();
        for base in geometry::spanning_points(&points).into_iter().map(|index| corners[index]) {
            let unjoined =
                corners.iter().filter(|&&corner| corner != base && framework.distance(base, corner).is_none());
            braces.extend(unjoined.map(|&corner| sorted([base, corner])));
        }
    }
    framework.edited(|parts| {
        parts.edges.extend(braces.iter().map(|&ends| Edge::measured(ends, shape)));
        parts.panels.braces = Some(braces.into_iter().collect());
    })
}

/// The framework with its polygons free to bend on their diagonals.
pub fn loosened(framework: &Framework) -> Result<Framework, FrameworkError> {
    framework.edited(|parts| {
        let braces = parts.panels.brace_set();
        parts.edges.retain(|edge| !braces.contains(&sorted(edge.ends)));
        parts.panels.braces = None;
    })
}

/// A framework that moves as one with rigid panels does, and its shape. Its last vertices are the hubs.
///
/// A cone over a polygon has no edge to spare, so the hubs add no self-stress.
pub fn with_hubs(framework: &Framework, shape: &[Point]) -> Result<(Framework, Vec<Point>), FrameworkError> {
    let mut shape = shape.to_vec();
    let mut spokes = Vec::new();
    for polygon in framework.parts().panels.polygons(framework.faces()) {
        let corners = corners(&polygon);
        let points: Vec<Point> = corners.iter().map(|&corner| shape[corner]).collect();
        let (centre, normal) = geometry::best_plane(&points);
        spokes.extend(corners.into_iter().map(|corner| [corner, shape.len()]));
        shape.push(centre + normal * (geometry::size(&points) / 2.0));
    }
    let hubbed = loosened(framework)?.edited(|parts| {
        parts.vertex_count = shape.len();
        parts.edges.extend(spokes.into_iter().map(|ends| Edge::measured(ends, &shape)));
    })?;
    Ok((hubbed, shape))
}
