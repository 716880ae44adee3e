//! Convex hulls in the plane, by Andrew's monotone chain, and the boxes that they fit in.

use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use std::f64::consts::FRAC_PI_2;

pub fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let chain = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if (b - a).cross(&(point - a)).z <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}

/// Each turn that lays a side of the hull along an axis, with the size that it then has.
pub fn turns(hull: &[Point]) -> impl Iterator<Item = (f64, [f64; 2])> + '_ {
    let sides = (0..hull.len()).filter_map(|index| (hull[(index + 1) % hull.len()] - hull[index]).try_normalize(0.0));
    sides.flat_map(|along| {
        let turned = |point: &Point| Bounds::of(&[Point::new(point.dot(&along), along.cross(point).z, 0.0)]);
        let bounds = hull.iter().fold(Bounds::EMPTY, |bounds, point| bounds.with(&turned(point)));
        let size = bounds.high - bounds.low;
        let angle = -along.y.atan2(along.x);
        [(angle, [size.x, size.y]), (angle + FRAC_PI_2, [size.y, size.x])]
    })
}
