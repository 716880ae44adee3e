//! STL, as text or binary. Corners that only round-off tells apart are welded, and numbered as they first appear.

use super::obj;
use super::polygons::Mesh;
use crate::geometry::Point;
use crate::io::{Caveat, Fault, text};
use crate::model::{Edge, Framework};

use std::io::{self, Write};

const HEADER: usize = 84;
const RECORD: usize = 50;
/// Any mesh changes by a few parts in ten million of its size. This much of a length is worth a warning.
const NOTICEABLE: f64 = 1e-4;

pub fn read(bytes: &[u8]) -> Result<Mesh, Fault> {
    let declared = bytes.get(80..HEADER).and_then(|count| Some(u32::from_le_bytes(count.try_into().ok()?) as usize));
    // Binary files often begin with "solid" too, so the size decides, and then whether it reads as text.
    let whole = declared.is_some_and(|count| bytes.len() == HEADER + RECORD * count);
    let source =
        if whole { None } else { text::decode(bytes).ok().filter(|text| text.to_ascii_lowercase().contains("facet")) };
    let corners = match (source, declared) {
        (Some(source), _) => text_corners(&source)?,
        (None, Some(count)) if bytes.len() >= HEADER + RECORD * count => {
            binary_corners(&bytes[80..HEADER + RECORD * count])?
        }
        (None, Some(count)) => {
            let present = (bytes.len() - HEADER) / RECORD;
            return Err(Fault::new(format!(
                "the file is cut short: it declares {count} triangles and holds {present}"
            )));
        }
        (None, None) => return Err(Fault::new("the file is empty, or cut short before its first triangle")),
    };
    let polygons = (0..corners.len() / 3).map(|face| (3 * face..3 * face + 3).collect()).collect();
    let mut mesh = Mesh { points: corners, polygons, ..Mesh::default() };
    mesh.weld_equal();
    mesh.weld_cracks();
    Ok(mesh)
}

/// `body` starts at the triangle count. A blank header keeps the reader from taking it for text.
fn binary_corners(body: &[u8]) -> Result<Vec<Point>, Fault> {
    let mut file = io::Cursor::new([&[0; 80], body].concat());
    let triangles: Vec<stl_io::Triangle> =
        stl_io::create_stl_reader(&mut file).and_then(Iterator::collect).map_err(Fault::new)?;
    Ok(triangles.iter().flat_map(|triangle| triangle.vertices).map(|corner| corner.0.map(f64::from).into()).collect())
}

/// Read here, not by `stl_io`, which would round the digits to f32.
fn text_corners(source: &str) -> Result<Vec<Point>, Fault> {
    let mut corners = Vec::new();
    let mut in_facet = 0;
    let mut ended = false;
    for (line, statement) in text::statements(source) {
        let mut words = statement.split_whitespace();
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        ended = keyword == "endsolid" || keyword == "endfacet" || (ended && keyword != "facet");
        if keyword == "vertex" {
            corners.push(text::point(line, words)?);
            in_facet += 1;
        } else if keyword == "endfacet" && std::mem::take(&mut in_facet) != 3 {
            return Err(Fault::at(line, "the facet does not have three vertices"));
        }
    }
    if ended { Ok(corners) } else { Err(Fault::new("the file is cut short in the middle of a facet")) }
}

pub fn write(mut out: &mut dyn Write, framework: &Framework, shape: &[Point]) -> io::Result<()> {
    if framework.faces().is_empty() {
        return Err(io::Error::other("STL holds only faces, and this scene has none; use OBJ or PLY"));
    }
    let narrow = |point: Point| stl_io::Vector::new(point.cast::<f32>().into());
    let triangles = framework.faces().iter().map(|face| {
        let [a, b, c] = face.map(|vertex| shape[vertex]);
        stl_io::Triangle {
            normal: narrow((b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_default()),
            vertices: [a, b, c].map(narrow),
        }
    });
    stl_io::write_stl(&mut out, triangles)
}

/// What [`write()`] loses.
pub fn losses(framework: &Framework, shape: &[Point]) -> Vec<Caveat> {
    let narrowed: Vec<Point> = shape.iter().map(|point| point.cast::<f32>().cast()).collect();
    let change = |edge: &Edge| (edge.span(&narrowed).norm() - edge.span(shape).norm()).abs() / framework.scale_of(edge);
    let worst = framework.edges().iter().map(change).fold(0.0, f64::max);
    let braces = obj::braces(framework).len();
    let rounded = (worst > NOTICEABLE).then_some(Caveat::SinglePrecision(worst));
    rounded.into_iter().chain((braces > 0).then_some(Caveat::BracesNotWritten(braces))).collect()
}
