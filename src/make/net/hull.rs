//! Convex hulls in the plane, by Andrew's monotone chain, and the boxes that they fit in.

use crate::geometry::{Point, bounding_box};
use nalgebra::Rotation3;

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

/// Each turn that lays a side of the hull along an axis and fits it in the `room`, with the size that it then has.
pub fn fits(hull: &[Point], room: [f64; 2]) -> impl Iterator<Item = (Rotation3<f64>, Point)> + '_ {
    let sides = (0..hull.len()).map(|index| hull[(index + 1) % hull.len()] - hull[index]);
    let angles =
        sides.flat_map(|side| [0.0, std::f64::consts::FRAC_PI_2].map(|quarter| quarter - side.y.atan2(side.x)));
    angles.filter_map(move |angle| {
        let turn = Rotation3::new(Point::z() * angle);
        let (low, high) = bounding_box(&hull.iter().map(|point| turn * point).collect::<Vec<_>>());
        (high.x - low.x <= room[0] && high.y - low.y <= room[1]).then_some((turn, high - low))
    })
}
