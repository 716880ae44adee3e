//! Geomview's Object File Format, as text. Its keyword is `[ST][C][N][4][n]OFF`.

use super::polygons::{Mesh, check_declared};
use super::words::{Flow, Words, ends_before};
use crate::geometry::Point;
use crate::io::{Caveat, Fault, text};
use crate::model::parts::{MAX_EDGES, MAX_VERTICES};

/// Only three can be other than zero, so this is ample.
const MOST_DIMENSIONS: usize = 100;

struct Header {
    dimension: usize,
    /// Whether each vertex has one more coordinate, which divides the others.
    is_homogeneous: bool,
    /// How many numbers follow those: a normal, a colour and a place in a texture.
    extras: usize,
    has_normals: bool,
    vertices: usize,
    faces: usize,
}

pub fn read(source: &str) -> Result<Mesh, Fault> {
    let by_lines = read_as(source, Flow::Lines);
    if by_lines.as_ref().is_ok_and(|mesh| mesh.caveats.is_empty()) {
        return by_lines;
    }
    read_as(source, Flow::Free).ok().filter(|mesh| mesh.caveats.is_empty()).map_or(by_lines, Ok)
}

fn read_as(source: &str, flow: Flow) -> Result<Mesh, Fault> {
    let mut words = Words::new(text::statements(source), flow);
    let header = header(&mut words, flow)?;
    let mut mesh = Mesh::default();
    words.skipped = 0;
    for _ in 0..header.vertices {
        mesh.points.push(vertex(&mut words, &header)?);
        if flow == Flow::Free {
            (0..header.extras).try_for_each(|_| words.within("vertex").map(drop))?;
        }
        words.end_record();
    }
    let normals = if header.has_normals { header.vertices * header.dimension } else { 0 };
    for _ in 0..header.faces {
        mesh.polygons.push(face(&mut words, header.vertices)?);
    }
    let colours = (words.skipped > normals).then(|| "colours or other numbers at the ends of lines".to_owned());
    mesh.caveats.extend(Caveat::not_used(colours.into_iter().chain(words.surplus())));
    Ok(mesh)
}

fn header(words: &mut Words, flow: Flow) -> Result<Header, Fault> {
    let first = words.anywhere().unwrap_or_default();
    // The keyword may be missing, and some writers join the first count to it.
    let (prefix, joined) =
        first.to_ascii_uppercase().find("OFF").map_or(("", first), |at| (&first[..at], &first[at + 3..]));
    let mut joined = Some(joined).filter(|word| !word.is_empty());
    let mut declared = |what: &str, limit: usize| {
        let word =
            joined.take().or_else(|| words.anywhere()).ok_or_else(|| Fault::new("the file ends before its counts"))?;
        let count = word.parse().map_err(|_| match word.eq_ignore_ascii_case("binary") {
            true => "binary OFF is not read; save it as text".to_owned(),
            false => format!("expected the number of {what}, not {}", text::quoted(word)),
        });
        count.and_then(|count| check_declared(what, count, limit)).map_err(|cause| Fault::at(words.line, cause))
    };
    let dimension = if prefix.ends_with('n') { declared("dimensions", MOST_DIMENSIONS)? } else { 3 };
    let vertices = declared("vertices", MAX_VERTICES)?;
    let faces = declared("faces", MAX_EDGES)?;
    if flow == Flow::Free {
        declared("edges", usize::MAX)?;
    }
    words.end_record();
    let extras = [("ST", 2), ("C", 4), ("N", dimension)]
        .into_iter()
        .filter(|extra| prefix.contains(extra.0))
        .map(|extra| extra.1)
        .sum();
    Ok(Header {
        dimension,
        is_homogeneous: prefix.contains('4'),
        extras,
        has_normals: prefix.contains('N'),
        vertices,
        faces,
    })
}

fn vertex(words: &mut Words, header: &Header) -> Result<Point, Fault> {
    let mut point = Point::zeros();
    let mut divisor = 1.0;
    for axis in 0..header.dimension + usize::from(header.is_homogeneous) {
        let word = words.within("vertex")?;
        match text::coordinate(words.line, word)? {
            0.0 if axis == header.dimension => {
                return Err(Fault::at(words.line, "the homogeneous coordinate is 0, so the vertex is at infinity"));
            }
            value if axis == header.dimension => divisor = value,
            value if axis < 3 => point[axis] = value,
            0.0 => {}
            _ => {
                return Err(Fault::at(
                    words.line,
                    format!("the vertex lies in {} dimensions, and only three are read", header.dimension),
                ));
            }
        }
    }
    Ok(point / divisor)
}

/// A face may run over several lines.
fn face(words: &mut Words, vertices: usize) -> Result<Vec<usize>, Fault> {
    let number = |words: &mut Words| {
        let word = words.anywhere().ok_or_else(|| ends_before("face"))?;
        word.parse::<usize>()
            .map_err(|_| Fault::at(words.line, format!("{} is not a vertex number", text::quoted(word))))
    };
    let size = number(words)?;
    let line = words.line;
    let mut corners = Vec::new();
    while corners.len() < size {
        match number(words)? {
            vertex if vertex < vertices => corners.push(vertex),
            vertex => {
                return Err(Fault::at(words.line, format!("vertex {vertex} does not exist; the file has {vertices}")));
            }
        }
    }
    // A short face would have eaten into the next one.
    if words.end_record() > 0 && words.line > line {
        return Err(Fault::at(line, format!("the face declares {size} vertices and lists fewer")));
    }
    Ok(corners)
}
