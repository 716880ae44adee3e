//! Stanford PLY, as text or binary. An `edge` element holds braces, and `tristrips` holds triangles as strips.

mod body;
mod header;

use super::obj;
use super::polygons::{Mesh, strip};
use super::up_axis::{Evidence, HEADER_BYTES, Y_UP};
use super::words::{Flow, Words};
use crate::geometry::Point;
use crate::io::{Caveat, Fault, text};
use crate::model::Framework;
use body::Body;
use header::{Element, Encoding, Header};
use std::io::{self, Write};

/// Normals follow from the shape, so nothing is lost with them.
const NORMALS: [&str; 6] = ["nx", "ny", "nz", "normal_x", "normal_y", "normal_z"];

pub fn read(bytes: &[u8]) -> Result<Mesh, Fault> {
    let (header, (mut mesh, surplus)) = match Header::read(bytes) {
        Ok(header) if header.encoding != Encoding::Text => {
            let body =
                Body::Binary { rest: &bytes[header.bytes..], is_big_endian: header.encoding == Encoding::BigEndian };
            let contents = contents(&header, body)?;
            (header, contents)
        }
        raw => match text::decode(bytes) {
            Ok(source) => read_text(&source)?,
            Err(fault) => return Err(raw.err().unwrap_or(fault)),
        },
    };
    mesh.caveats.extend(Caveat::not_used(header.elements.iter().flat_map(unused_parts).chain(surplus)));
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]);
    let comments = header.comments.iter().map(String::as_str).collect();
    let is_textured = start.contains("TextureFile");
    mesh.y_up = !is_own_unsigned(&start) && Evidence { comments, is_obj: false, is_textured }.is_y_up(&mesh);
    Ok(mesh)
}

/// A mesh, and whatever else was in the body.
type Contents = (Mesh, Vec<String>);

fn read_text(source: &str) -> Result<(Header, Contents), Fault> {
    let header = Header::read(source.as_bytes())?;
    let read_as = |flow| contents(&header, Body::Text(Words::new((1..).zip(source.lines()).skip(header.lines), flow)));
    let is_whole = |(_, surplus): &Contents| surplus.is_empty();
    let contents = match read_as(Flow::Lines) {
        Ok(contents) if is_whole(&contents) => contents,
        by_lines => read_as(Flow::Free).ok().filter(is_whole).map_or(by_lines, Ok)?,
    };
    Ok((header, contents))
}

/// The properties that are read, each under any of its names.
fn wanted(element: &Element) -> &'static [&'static [&'static str]] {
    match element.name.as_str() {
        "vertex" => &[&["x"], &["y"], &["z"]],
        "face" | "tristrips" => &[&["vertex_indices", "vertex_index"]],
        "edge" => &[&["vertex1"], &["vertex2"]],
        _ => &[],
    }
}

fn unused_parts(element: &Element) -> Vec<String> {
    let is_used = |name: &&str| NORMALS.contains(name) || wanted(element).iter().any(|names| names.contains(name));
    let names = element.properties.iter().map(|property| property.name.as_str());
    match wanted(element) {
        _ if element.count == 0 => Vec::new(),
        [] => vec![format!("the element {}", text::quoted(&element.name))],
        _ => names.filter(|name| !is_used(name)).map(text::quoted).collect(),
    }
}

fn contents(header: &Header, mut body: Body) -> Result<Contents, Fault> {
    let mut mesh = Mesh::default();
    let mut values = Vec::new();
    let vertices: usize =
        header.elements.iter().filter(|element| element.name == "vertex").map(|element| element.count).sum();
    for element in header.elements.iter().filter(|element| element.count > 0) {
        let name = element.name.as_str();
        let wanted = wanted(element);
        let slots: Vec<Option<usize>> = element
            .properties
            .iter()
            .map(|own| wanted.iter().position(|names| names.contains(&own.name.as_str())))
            .collect();
        if let Some(missing) = (0..wanted.len()).find(|&slot| !slots.contains(&Some(slot)) && wanted[slot] != ["z"]) {
            return Err(Fault::new(format!("the element '{name}' has no property '{}'", wanted[missing][0])));
        }
        values.resize(wanted.len(), Vec::new());
        for index in 0..if slots.is_empty() { 0 } else { element.count } {
            record(element, &slots, &mut body, &mut values)?;
            let scalar = |slot: usize| values[slot].first().copied().unwrap_or(0.0);
            let vertex = |&value: &f64| match value.fract() == 0.0 && (0.0..vertices as f64).contains(&value) {
                true => Ok(value as usize),
                false => Err(body.fault(format!(
                    "{name} {index} names vertex {}, but there are only {vertices}",
                    text::quoted(&value.to_string())
                ))),
            };
            match name {
                "vertex" => mesh.points.push(Point::new(scalar(0), scalar(1), scalar(2))),
                "face" => mesh.polygons.push(values[0].iter().map(vertex).collect::<Result<_, _>>()?),
                "edge" => mesh.lines.push([vertex(&scalar(0))?, vertex(&scalar(1))?]),
                "tristrips" => {
                    for run in values[0].split(|&value| value == -1.0 || value == f64::from(u32::MAX)) {
                        mesh.polygons.extend(strip(&run.iter().map(vertex).collect::<Result<Vec<_>, _>>()?));
                    }
                }
                _ => {}
            }
        }
    }
    Ok((mesh, body.surplus()))
}

/// Reads each property that has a slot into that one of the `values`.
fn record(element: &Element, slots: &[Option<usize>], body: &mut Body, values: &mut [Vec<f64>]) -> Result<(), Fault> {
    values.iter_mut().for_each(Vec::clear);
    for (property, slot) in element.properties.iter().zip(slots) {
        let length = property.length.map_or(Ok(1.0), |scalar| body.number(scalar, &element.name))?;
        if length < 0.0 || length.fract() != 0.0 {
            return Err(body.fault(format!("a list cannot have {length:?} entries")));
        }
        for _ in 0..length as usize {
            match slot {
                Some(slot) => values[*slot].push(body.number(property.scalar, &element.name)?),
                None => body.skip(property.scalar, &element.name)?,
            }
        }
    }
    body.end_record();
    Ok(())
}

/// Whether a file starts as those of the first release do, which have z up and no comment to say so.
fn is_own_unsigned(start: &str) -> bool {
    start.starts_with("ply\nformat ascii 1.0\nelement vertex ")
        && start.contains("property double x\nproperty double y\nproperty double z\nelement face ")
}

/// With a note of which axis is up, for when it is opened again.
pub fn write(out: &mut dyn Write, framework: &Framework, shape: &[Point], y_up: bool) -> io::Result<()> {
    let up = if y_up { Y_UP } else { "" };
    let braces = obj::braces(framework);
    writeln!(out, "ply\nformat ascii 1.0\ncomment Isomarch{up}\nelement vertex {}", shape.len())?;
    writeln!(out, "property double x\nproperty double y\nproperty double z")?;
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices", framework.faces().len())?;
    if !braces.is_empty() {
        writeln!(out, "element edge {}\nproperty int vertex1\nproperty int vertex2", braces.len())?;
    }
    writeln!(out, "end_header")?;
    shape.iter().try_for_each(|p| writeln!(out, "{:?} {:?} {:?}", p.x, p.y, p.z))?;
    framework.faces().iter().try_for_each(|[a, b, c]| writeln!(out, "3 {a} {b} {c}"))?;
    braces.iter().try_for_each(|[a, b]| writeln!(out, "{a} {b}"))
}
