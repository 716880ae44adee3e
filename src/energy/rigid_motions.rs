//! The rigid motions that a framework's pins leave it. They cost no energy, so a Hessian has to be rid of them.

use crate::geometry::{self, Point};

/// In ordinary space, the points and directions to hold so that none is left. The first `free_count` points may move.
pub fn gauge(local: &[Point], free_count: usize) -> Vec<(usize, Point)> {
    let pins = &local[free_count..];
    let free = &local[..free_count];
    let mut base: Vec<Point> = geometry::spanning_points(pins).into_iter().map(|pin| pins[pin]).collect();
    let mut held = Vec::new();
    // The first of three points is held every way, the second across their line, and the third across their plane.
    while base.len() < 3 {
        let origin = base.first().copied().unwrap_or_else(|| geometry::centroid(free));
        let axis = base.get(1).and_then(|second| (second - origin).try_normalize(0.0)).unwrap_or_default();
        let offset = |vertex: usize| free[vertex] - origin - axis * axis.dot(&(free[vertex] - origin));
        let Some(far) = (0..free.len()).max_by(|&a, &b| offset(a).norm().total_cmp(&offset(b).norm())) else {
            break;
        };
        let outwards = offset(far).try_normalize(0.0).unwrap_or_else(Point::x);
        let across = geometry::perpendicular(&outwards);
        let directions = match base.len() {
            0 => vec![Point::x(), Point::y(), Point::z()],
            1 => vec![across, outwards.cross(&across)],
            _ => vec![axis.cross(&outwards)],
        };
        held.extend(directions.into_iter().map(|direction| (far, direction)));
        base.push(free[far]);
    }
    held
}
