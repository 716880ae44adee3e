//! 3MF, for printing: a closed mesh in millimetres.

use crate::geometry::Point;
use std::io::{self, Cursor, Write};
use threemf::model::{Mesh, Triangle, Triangles, Vertex, Vertices};

/// `millimetres` are those of a length of 1.
pub fn write(out: &mut dyn Write, points: &[Point], faces: &[[usize; 3]], millimetres: f64) -> io::Result<()> {
    let vertex = points
        .iter()
        .map(|point| point * millimetres)
        .map(|point| Vertex { x: point.x, y: point.y, z: point.z })
        .collect();
    let triangle = faces.iter().map(|&[v1, v2, v3]| Triangle { v1, v2, v3 }).collect();
    let mut archive = Cursor::new(Vec::new());
    threemf::write(&mut archive, Mesh { vertices: Vertices { vertex }, triangles: Triangles { triangle } })
        .map_err(io::Error::other)?;
    out.write_all(archive.get_ref())
}
