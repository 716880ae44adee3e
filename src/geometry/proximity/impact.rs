//! Continuous collision detection: how far four corners can move along straight lines before their pair comes too near.
//!
//! It is conservative advancement (Mirtich, 1996). The plane at right angles to the line between the nearest points separates
//! the two, and time moves on to when it first fails to. So the answer is never late, and sliding costs no steps.

use super::distance::{Kind, Nearest};
use crate::geometry::Point;

/// A pair that turns while it is very close gains little in each advance. It is then stopped early, which is safe.
const MOST_ADVANCES: usize = 200;
/// Over the product of three spans: the round-off in their triple product.
const ROUND_OFF: f64 = 1e-14;

/// The part of the way, up to 1, on which the distance stays at `least` or more. It ends once that is as small as `near`.
pub fn time_of_impact(kind: Kind, [from, to]: [&[Point; 4]; 2], [least, near]: [f64; 2]) -> f64 {
    let velocities: [Point; 4] = std::array::from_fn(|corner| to[corner] - from[corner]);
    let mut time = 0.0;
    for advance in 0..MOST_ADVANCES {
        let corners = std::array::from_fn(|corner| from[corner] + velocities[corner] * time);
        let nearest = Nearest::of(kind, &corners);
        if nearest.distance() <= near {
            break;
        }
        let normal = nearest.separation.normalize();
        let mut step = f64::INFINITY;
        for one in 0..kind.first_count() {
            for other in kind.first_count()..4 {
                let room = normal.dot(&(corners[one] - corners[other])) - least;
                let closing = normal.dot(&(velocities[other] - velocities[one]));
                if closing > 0.0 {
                    step = step.min(room.max(0.0) / closing);
                }
            }
        }
        time += step;
        if time >= 1.0 || (advance == 0 && stays_out_of_plane(kind, [from, to], least)) {
            return 1.0;
        }
    }
    time
}

/// Whether the height of one over the other's plane is shown to stay above `least`. That settles a pair that turns as one.
///
/// The height is a cubic in time over the length of a quadratic, and their Bernstein coefficients bound both.
fn stays_out_of_plane(kind: Kind, ends: [&[Point; 4]; 2], least: f64) -> bool {
    let [[r0, u0, v0], [r1, u1, v1]] = ends.map(|corners| kind.spans(corners));
    let normals = [u0.cross(&v0), (u0.cross(&v1) + u1.cross(&v0)) / 2.0, u1.cross(&v1)];
    let volumes = [
        r0.dot(&normals[0]),
        (2.0 * r0.dot(&normals[1]) + r1.dot(&normals[0])) / 3.0,
        (r0.dot(&normals[2]) + 2.0 * r1.dot(&normals[1])) / 3.0,
        r1.dot(&normals[2]),
    ];
    let noise = ROUND_OFF * (r0.norm() + r1.norm()) * (u0.norm() + u1.norm()) * (v0.norm() + v1.norm());
    let needed = least * normals.iter().map(Point::norm).fold(0.0, f64::max) + noise;
    volumes.iter().all(|&volume| volume > needed) || volumes.iter().all(|&volume| volume < -needed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn a_falling_point_stops_at_the_height_that_was_asked() {
        let at = |height: f64| [[0.2, 0.2, height], [0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(Point::from);
        let time = time_of_impact(Kind::PointTriangle, [&at(1.0), &at(-3.0)], [0.1, 0.15]);
        assert!((time - 0.9 / 4.0).abs() < 1e-15);
    }

    #[test]
    fn no_pair_comes_too_near_before_its_time_of_impact_or_is_stopped_far_off() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(2);
        let mut stopped = 0;
        for kind in [Kind::PointTriangle, Kind::EdgeEdge].repeat(300) {
            let [from, to] = [(); 2].map(|()| [(); 4].map(|()| Point::from_fn(|_, _| random.random_range(-1.0..1.0))));
            let distance =
                |time: f64| Nearest::of(kind, &[0, 1, 2, 3].map(|at| from[at].lerp(&to[at], time))).distance();
            let least = 0.1 * distance(0.0);
            let time = time_of_impact(kind, [&from, &to], [least, 1.5 * least]);
            assert!((0..=100).all(|step| distance(time * f64::from(step) / 100.0) >= least - 1e-12));
            assert!(time == 1.0 || distance(time) <= 1.5 * least);
            stopped += usize::from(time < 1.0);
        }
        assert!(stopped > 50);
    }
}
