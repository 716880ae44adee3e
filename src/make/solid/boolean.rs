//! Unions, differences and extrusions, by the Manifold library, in this crate's types.

use super::Mesh;
use crate::Control;
use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use manifold_rust::cross_section::CrossSection;
use manifold_rust::linalg::{Vec2, Vec3};
use manifold_rust::types::MeshGL64;
use std::collections::HashSet;

pub use manifold_rust::manifold::Manifold as Body;

/// Over a solid's size: finer detail would be lost in the single precision of STL.
const FINEST: f64 = 1e-6;

/// The `mesh` is closed.
pub fn body(mesh: &Mesh) -> Body {
    Body::from_mesh_gl64(&MeshGL64 {
        num_prop: 3,
        vert_properties: mesh.points.iter().flatten().copied().collect(),
        tri_verts: mesh.faces.iter().flatten().map(|&corner| corner as u64).collect(),
        ..MeshGL64::default()
    })
}

/// With every coordinate multiplied by `scale`.
pub fn mesh(body: &Body, scale: f64) -> Mesh {
    let Bounds { low, high } = bounds(body);
    let finest = FINEST * (high - low).max();
    let found = body.as_original().simplify(finest).get_mesh_gl64(-1);
    let rows = found.vert_properties.chunks_exact((found.num_prop as usize).max(3));
    let points = rows.map(|row| Point::new(row[0], row[1], row[2]) * scale).collect();
    let faces = found.tri_verts.as_chunks().0.iter().map(|face: &[u64; 3]| face.map(|corner| corner as usize));
    let mut mesh = Mesh { points, faces: faces.collect() };
    if mesh.suits_single_precision() {
        keep_apart(&mut mesh.points, finest * scale);
    }
    mesh
}

/// Moves vertices by this `step` until no two are alike in single precision, so that a reader that welds them finds no leak.
fn keep_apart(points: &mut [Point], step: f64) {
    let mut seen = HashSet::new();
    for point in points {
        // Adding zero makes −0 the same as 0.
        while !seen.insert(point.map(|along| (along as f32 + 0.0).to_bits())) {
            *point += Point::repeat(step);
        }
    }
}

fn point(vector: Vec3) -> Point {
    Point::new(vector.x, vector.y, vector.z)
}

/// The body's x, y and z are laid along these right-handed `axes`, from the `origin`.
pub fn placed(body: &Body, origin: Point, axes: [Point; 3]) -> Body {
    let [x, y, z, w] = [axes[0], axes[1], axes[2], origin].map(|own| Vec3::new(own.x, own.y, own.z));
    body.transform(&manifold_rust::linalg::Mat3x4 { x, y, z, w })
}

pub fn bounds(body: &Body) -> Bounds {
    let bounds = body.bounding_box();
    Bounds { low: point(bounds.min), high: point(bounds.max) }
}

/// Neighbours are united first, as in a k-d tree, so that each face takes part in few unions. It is empty once cancelled.
pub fn united(mut bodies: Vec<Body>, control: &Control) -> Body {
    if bodies.len() <= 1 || control.is_cancelled() {
        return bodies.pop().filter(|_| !control.is_cancelled()).unwrap_or_default();
    }
    let middle = |body: &Body| (bounds(body).low + bounds(body).high) / 2.0;
    let Bounds { low, high } = Bounds::of(&bodies.iter().map(middle).collect::<Vec<_>>());
    let axis = (high - low).imax();
    bodies.sort_by(|one, other| middle(one)[axis].total_cmp(&middle(other)[axis]));
    let second_half = bodies.split_off(bodies.len() / 2);
    let (one, other) = rayon::join(|| united(bodies, control), || united(second_half, control));
    one.union(&other)
}

fn region(outlines: &[Vec<Point>]) -> CrossSection {
    let flat = |outline: &Vec<Point>| outline.iter().map(|corner| Vec2::new(corner.x, corner.y)).collect();
    CrossSection::new(outlines.iter().map(flat).collect())
}

/// What lies left of the `outlines` and in none of the `gaps`, between two heights. `None` if that is nothing.
pub fn extruded(outlines: &[Vec<Point>], gaps: &[Vec<Point>], [bottom, top]: [f64; 2]) -> Option<Body> {
    let polygons = region(outlines).difference(&region(gaps)).to_polygons();
    let prism = Body::extrude(&polygons, top - bottom, 0, 0.0, Vec2::new(1.0, 1.0));
    (!prism.is_empty()).then(|| prism.translate(Vec3::new(0.0, 0.0, bottom)))
}
