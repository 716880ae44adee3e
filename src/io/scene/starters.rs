//! The scenes that File, New begins with.

use super::Scene;
use super::view::View;
use crate::geometry::Point;
use crate::geometry::camera::Camera;
use crate::geometry::space::Space;
use crate::io::{Fault, open};
use crate::model::Parts;
use std::f64::consts::FRAC_PI_2;

const HOW_TO_BUILD: &str = "Right-click a face to raise a new vertex over it, or an edge to set its length.";

/// The corners of a regular tetrahedron with edges of 1, standing on its first three.
fn corners() -> Vec<Point> {
    let height = 3f64.sqrt() / 2.0;
    let apex = Point::new(0.5, height / 3.0, (2.0f64 / 3.0).sqrt());
    vec![Point::zeros(), Point::x(), Point::new(0.5, height, 0.0), apex]
}

fn unit_edged(name: &str, shape: Vec<Point>, faces: Vec<[usize; 3]>) -> Result<Scene, Fault> {
    let mut parts = Parts::measured(&shape, faces, []);
    parts.edges.iter_mut().for_each(|edge| edge.length = 1.0);
    let scene = Scene::new(parts.build()?, None);
    Ok(Scene { name: name.into(), about: HOW_TO_BUILD.into(), shape: Some(shape.into()), ..scene })
}

pub fn triangle() -> Result<Scene, Fault> {
    unit_edged("triangle", corners()[..3].to_vec(), vec![[0, 1, 2]])
}

pub fn tetrahedron() -> Result<Scene, Fault> {
    unit_edged("tetrahedron", corners(), vec![[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]])
}

/// One pinned joint in the plane, to draw bars from.
pub fn linkage() -> Result<Scene, Fault> {
    let mut parts = Parts { vertex_count: 1, space: Space { dimension: 2, curvature: 0.0 }, ..Parts::default() };
    parts.set_pin(0, &[0.0, 0.0]);
    let camera =
        Camera { focus: [1.5, 0.8, 0.0], yaw: -FRAC_PI_2, pitch: FRAC_PI_2, orthographic: true, ..Camera::default() };
    let view = View { camera: Some(camera), ..View::default() };
    let about = "Draw a chain of bars, and press P to pin its last joint. Then drag a joint. Right-click a bar to set its length.";
    Ok(Scene { name: "linkage".into(), about: about.into(), view, ..Scene::new(parts.build()?, None) })
}

/// Any table of lengths that a file could hold.
pub fn pasted(table: &str) -> Result<Scene, Fault> {
    Ok(Scene { name: "pasted".into(), ..open::parse(table.as_bytes(), "txt")? })
}
