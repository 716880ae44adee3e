//! One frame's vertices, edges and faces, checked, whichever of FOLD's fields gave them.

use super::frames::Frame;
use crate::geometry::Point;
use crate::io::mesh::polygons::check_declared;
use crate::io::{Fault, text};
use crate::model::hinges::sorted;
use crate::model::origami::Assignment;
use crate::model::parts::{MAX_VERTICES, is_in_range};
use crate::numerics::digits;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Crease(Assignment),
    Boundary,
    Cut,
    Join,
}

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub ends: [usize; 2],
    pub mark: Option<Mark>,
    pub angle: Option<f64>,
    pub length: Option<f64>,
}

pub struct Complex {
    pub vertex_count: usize,
    /// Empty if there are only lengths.
    pub points: Vec<Point>,
    pub lines: Vec<Line>,
    pub polygons: Vec<Vec<usize>>,
    /// Whether its lines have lengths of their own.
    pub states_lengths: bool,
    pub rounding: Rounding,
}

/// How far each coordinate may be from what was meant.
#[derive(Clone, Copy, Debug)]
pub struct Rounding {
    /// By digits that are too many to have been typed.
    pub plain: f64,
    /// By digits so few that they may have been meant just as they are.
    pub possible: f64,
    /// By the moves that joined the ends of a drawing's lines.
    pub joined: f64,
}

impl Rounding {
    pub fn of(numbers: impl Iterator<Item = f64> + Clone) -> Self {
        let [plain, possible] = [digits::TYPED + 1, 2].map(|least| digits::rounding_of(numbers.clone(), least));
        Self { plain, possible, joined: 0.0 }
    }
}

impl Complex {
    pub fn of(frame: &Frame) -> Result<Self, Fault> {
        let points: Vec<Point> =
            frame.vertices_coords.iter().flatten().enumerate().map(point).collect::<Result<_, _>>()?;
        if points.is_empty() && frame.edges_length.is_none() {
            return Err(Fault::new("it has no vertices_coords and no edges_length"));
        }
        let lines = lines(frame)?;
        let polygons = match (&frame.faces_vertices, &frame.faces_edges) {
            (Some(polygons), _) if !polygons.is_empty() => polygons.clone(),
            (_, by_edges) => {
                by_edges.iter().flatten().enumerate().map(|face| corners(face, &lines)).collect::<Result<_, _>>()?
            }
        };
        let named = lines.iter().flat_map(|line| &line.ends).chain(polygons.iter().flatten());
        let vertex_count =
            if points.is_empty() { named.max().map_or(0, |last| last.saturating_add(1)) } else { points.len() };
        check_declared("vertices", vertex_count as u64, MAX_VERTICES).map_err(Fault::new)?;
        let field = if frame.edges_vertices.is_some() { "edges_vertices" } else { "vertices_vertices" };
        let edges = lines.iter().enumerate().map(|(index, line)| (field, index, &line.ends[..]));
        let faces = polygons.iter().enumerate().map(|(index, polygon)| ("faces_vertices", index, &polygon[..]));
        for (field, index, vertices) in edges.chain(faces) {
            if let Some(vertex) = vertices.iter().find(|&&vertex| vertex >= vertex_count) {
                let place = if field == "vertices_vertices" { field.to_owned() } else { format!("{field}[{index}]") };
                return Err(Fault::new(format!("{place}: vertex {vertex} does not exist; there are {vertex_count}")));
            }
        }
        let rounding = Rounding::of(points.iter().flatten().copied());
        Ok(Self { vertex_count, points, lines, polygons, states_lengths: frame.edges_length.is_some(), rounding })
    }

    pub fn has_marks(&self) -> bool {
        self.lines.iter().any(|line| line.mark.is_some() || line.angle.is_some())
    }

    /// The axis along which no vertex differs from another, if it has coordinates.
    pub fn level_axis(&self) -> Option<usize> {
        let first = self.points.first()?;
        (0..3).rev().find(|&axis| self.points.iter().all(|point| point[axis] == first[axis]))
    }

    /// Moves each coordinate on by so many axes, which turns the pattern and mirrors nothing.
    pub fn cycle_axes(&mut self, steps: usize) {
        self.points.iter_mut().for_each(|point| point.as_mut_slice().rotate_right(steps % 3));
    }
}

/// Coordinates that are left out are zero.
fn point((index, coordinates): (usize, &Vec<f64>)) -> Result<Point, Fault> {
    let point = Point::from_fn(|axis, _| coordinates.get(axis).copied().unwrap_or(0.0));
    let usable =
        !coordinates.is_empty() && coordinates.iter().skip(3).all(|&further| further == 0.0) && is_in_range(&point);
    usable
        .then_some(point)
        .ok_or_else(|| Fault::new(format!("vertices_coords[{index}]: expected 2 or 3 numbers within ±1e30")))
}

fn mark((index, letter): (usize, &Option<String>)) -> Result<Option<Mark>, Fault> {
    let Some(letter) = letter else { return Ok(None) };
    Ok(Some(match letter.trim().to_ascii_uppercase().as_str() {
        "M" => Mark::Crease(Assignment::Mountain),
        "V" => Mark::Crease(Assignment::Valley),
        "F" => Mark::Crease(Assignment::Flat),
        "U" | "" => Mark::Crease(Assignment::Unassigned),
        "B" => Mark::Boundary,
        "C" => Mark::Cut,
        "J" => Mark::Join,
        _ => {
            return Err(Fault::new(format!(
                "edges_assignment[{index}]: {} is not one of B, M, V, F, U, C and J",
                text::quoted(letter)
            )));
        }
    }))
}

fn lines(frame: &Frame) -> Result<Vec<Line>, Fault> {
    let by_neighbours = || {
        let pairs = frame
            .vertices_vertices
            .iter()
            .flatten()
            .enumerate()
            .flat_map(|(a, others)| others.iter().map(move |&b| sorted([a, b])));
        pairs.collect::<BTreeSet<_>>().into_iter().collect()
    };
    let ends: Vec<[usize; 2]> = frame.edges_vertices.clone().unwrap_or_else(by_neighbours);
    let marks: Vec<Option<Mark>> =
        frame.edges_assignment.iter().flatten().enumerate().map(mark).collect::<Result<_, _>>()?;
    let angles = frame.edges_fold_angle.as_deref().unwrap_or_default();
    // An empty list of marks or angles says nothing. The order of edges that are only implied is not known.
    let sizes = [
        ("edges_assignment", Some(marks.len()).filter(|&size| size > 0)),
        ("edges_foldAngle", Some(angles.len()).filter(|&size| size > 0)),
        ("edges_length", frame.edges_length.as_ref().map(Vec::len)),
    ];
    let listed = frame.edges_vertices.as_ref().map_or(0, Vec::len);
    if let Some((field, Some(size))) = sizes.into_iter().find(|(_, size)| size.is_some_and(|size| size != listed)) {
        return Err(Fault::new(format!("{field}: {size} entries for the {listed} edges of edges_vertices")));
    }
    let line = |(index, ends): (usize, [usize; 2])| Line {
        ends,
        mark: marks.get(index).copied().flatten(),
        angle: angles.get(index).copied().flatten(),
        length: frame.edges_length.as_ref().and_then(|lengths| lengths.get(index).copied()),
    };
    Ok(ends.into_iter().enumerate().map(line).collect())
}

/// Each corner of a face is where one of its edges meets the one before.
fn corners((index, edges): (usize, &Vec<usize>), lines: &[Line]) -> Result<Vec<usize>, Fault> {
    let corner = |at: usize| {
        let before = lines.get(edges[(at + edges.len() - 1) % edges.len()])?;
        let own = lines.get(edges[at])?;
        own.ends.into_iter().find(|end| before.ends.contains(end))
    };
    let all: Option<Vec<usize>> = (0..edges.len()).map(corner).collect();
    all.ok_or_else(|| Fault::new(format!("faces_edges[{index}]: its edges do not exist, or do not follow one another")))
}
