//! Round struts with a ball at each joint, united into one solid.

use super::Solid;
use super::boolean::{Body, body, mesh, placed, united};
use crate::Control;
use crate::geometry::{Point, perpendicular};
use crate::make::pieces::Unsuited;
use crate::model::parts::MAX_VERTICES;

pub(super) const SIDES: i32 = 16;
/// Over a strut's diameter. A ball this wide holds the strut's end wholly within its facets, so that their union has no slivers.
const BALL: f64 = 1.08;
/// About what a strut and its share of balls come to.
const VERTICES_A_STRUT: usize = 100;

/// Right-handed axes whose third is `along`, turned about that by the `twist`.
pub(super) fn axes(along: Point, twist: f64) -> [Point; 3] {
    let right = perpendicular(&along).normalize();
    let first = right * twist.cos() + along.cross(&right) * twist.sin();
    [first, along.cross(&first), along]
}

impl Solid {
    /// The `bars` are among the vertices of the `shape`.
    pub fn add_struts(
        &mut self,
        bars: &[[usize; 2]],
        shape: &[Point],
        diameter: f64,
        control: &Control,
    ) -> Result<(), Unsuited> {
        let count = self.mesh.points.len() + bars.len() * VERTICES_A_STRUT;
        if count > MAX_VERTICES {
            return Err(Unsuited::TooLarge(count));
        }
        // Each part is turned differently, so that no two have faces in one plane.
        let strut = |(twist, &[from, to]): (usize, &[usize; 2])| {
            let span = shape[to] - shape[from];
            let rod = Body::cylinder(span.norm(), diameter / 2.0, diameter / 2.0, SIDES);
            Some(placed(&rod, shape[from], axes(span.try_normalize(0.0)?, twist as f64)))
        };
        let mut bodies: Vec<Body> = bars.iter().enumerate().filter_map(strut).collect();
        self.struts = bodies.len();
        let mut joints = bars.concat();
        joints.sort_unstable();
        joints.dedup();
        let ball = Body::sphere(BALL * diameter / 2.0, SIDES);
        let tilted = Point::new(1.0, 2.0, 3.0).normalize();
        bodies.extend(joints.into_iter().map(|joint| placed(&ball, shape[joint], axes(tilted, joint as f64))));
        if bodies.is_empty() {
            return Ok(());
        }
        bodies.extend((!self.mesh.faces.is_empty()).then(|| body(&self.mesh)));
        self.mesh = mesh(&united(bodies, control), 1.0);
        if control.is_cancelled() { Err(Unsuited::Cancelled) } else { Ok(()) }
    }
}
