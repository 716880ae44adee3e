//! Wavefront OBJ. Vertices keep the file's order and count from 1; `l` lines are edges.

use super::polygons::Mesh;
use super::up_axis::{Evidence, HEADER_BYTES, Y_UP};
use crate::geometry::Point;
use crate::io::{Caveat, Fault, text};
use crate::model::{Framework, Names};
use std::collections::BTreeSet;
use std::io::{self, Write};

pub fn read(source: &str) -> Result<Mesh, Fault> {
    let mut mesh = Mesh { names: Names::CountedFrom(1), ..Mesh::default() };
    // A face may come before its vertices, so the highest number is checked at the end.
    let mut highest = (0, 0);
    let mut is_textured = false;
    let mut unused = BTreeSet::new();
    let mut statements = text::statements(source);
    while let Some((line, first)) = statements.next() {
        let mut statement = std::borrow::Cow::from(first);
        while statement.ends_with('\\') {
            statement.to_mut().pop();
            statement.to_mut().extend([" ", statements.next().map_or("", |next| next.1)]);
        }
        let mut words = statement.split_whitespace();
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        is_textured |= keyword == "vt" || keyword == "mtllib";
        unused.extend(unused_part(&keyword));
        if keyword == "v" {
            mesh.points.push(text::point(line, &mut words)?);
            unused.extend((words.count() >= 3).then_some("colours"));
        } else if keyword == "f" || keyword == "l" {
            let corners = words.map(|word| corner(line, word, mesh.points.len())).collect::<Result<Vec<_>, _>>()?;
            let least = if keyword == "f" { 3 } else { 2 };
            if corners.len() < least {
                return Err(Fault::at(
                    line,
                    format!("'{keyword}' needs at least {least} vertices, not {}", corners.len()),
                ));
            }
            if let Some(&vertex) = corners.iter().max().filter(|&&vertex| vertex >= highest.0) {
                highest = (vertex + 1, line);
            }
            match keyword == "f" {
                true => mesh.polygons.push(corners),
                false => mesh.lines.extend(corners.windows(2).map(|pair| [pair[0], pair[1]])),
            }
        }
    }
    if highest.0 > mesh.points.len() && !mesh.points.is_empty() {
        return Err(Fault::at(
            highest.1,
            format!("vertex {} does not exist; the file has {}", highest.0, mesh.points.len()),
        ));
    }
    mesh.caveats.extend(Caveat::not_used(unused));
    let header = &source[..source.floor_char_boundary(HEADER_BYTES)];
    let comments = header.lines().filter_map(|line| line.trim_start().strip_prefix('#')).collect();
    mesh.y_up = Evidence { comments, is_obj: true, is_textured }.is_y_up(&mesh);
    Ok(mesh)
}

/// What a statement holds, unless it is used or only names, groups or shades the faces.
fn unused_part(keyword: &str) -> Option<&'static str> {
    match keyword {
        "v" | "f" | "l" | "vn" | "o" | "g" | "s" => None,
        "vt" => Some("texture coordinates"),
        "mtllib" | "usemtl" => Some("materials"),
        "p" => Some("point elements"),
        "vp" | "cstype" | "deg" | "curv" | "curv2" | "surf" | "parm" | "trim" | "hole" | "end" => {
            Some("curves and surfaces that are not meshes")
        }
        _ => Some("statements that are not known"),
    }
}

fn corner(line: usize, word: &str, so_far: usize) -> Result<usize, Fault> {
    let number = word.split('/').next().and_then(|index| index.parse::<i64>().ok());
    match number.ok_or_else(|| Fault::at(line, format!("{} is not a vertex number", text::quoted(word))))? {
        0 => Err(Fault::at(line, "vertex 0 does not exist; OBJ counts from 1")),
        number @ 1.. => Ok(number as usize - 1),
        back => so_far
            .checked_sub(back.unsigned_abs() as usize)
            .ok_or_else(|| Fault::at(line, format!("vertex {back} reaches back before the first"))),
    }
}

/// The edges that are in no face.
pub fn braces(framework: &Framework) -> Vec<[usize; 2]> {
    framework
        .edges()
        .iter()
        .zip(framework.edges_in_faces())
        .filter(|(_, in_face)| !in_face)
        .map(|(edge, _)| edge.ends)
        .collect()
}

/// With a note of which axis is up, for when it is opened again.
pub fn write(out: &mut dyn Write, framework: &Framework, shape: &[Point], y_up: bool) -> io::Result<()> {
    let up = if y_up { Y_UP } else { "" };
    writeln!(out, "# Isomarch: largest relative length error {:.1e}{up}", framework.max_length_error(shape))?;
    shape.iter().try_for_each(|p| writeln!(out, "v {:?} {:?} {:?}", p.x, p.y, p.z))?;
    framework.faces().iter().try_for_each(|[a, b, c]| writeln!(out, "f {} {} {}", a + 1, b + 1, c + 1))?;
    braces(framework).iter().try_for_each(|[a, b]| writeln!(out, "l {} {}", a + 1, b + 1))
}
