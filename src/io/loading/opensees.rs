//! A structure as a script for OpenSeesPy: corotational trusses, which have the same energy as the bars here.

use crate::geometry::Point;
use crate::motion::loading::path::LoadPath;
use std::io::{self, Write};

const PROGRAM: &str = include_str!("opensees.py.in");
/// The script takes so many steps, which finds a smooth peak to about five figures.
const STEPS: usize = 1000;

/// The axes that a roller is held along, if its directions are all axes.
fn held_axes(directions: &[Point]) -> Option<[bool; 3]> {
    let are_axes = directions.iter().all(|direction| direction.amax() == direction.norm());
    are_axes.then(|| std::array::from_fn(|axis| directions.iter().any(|direction| direction[axis] != 0.0)))
}

/// Sentences on what the script does not have.
pub fn omissions(path: &LoadPath) -> Vec<String> {
    let framework = &path.framework;
    let has_skew_rollers = framework.mechanics().rollers.values().any(|held| held_axes(held).is_none());
    let has_ranges = framework.edges().iter().any(|edge| edge.slack > 0.0 && edge.as_cable().is_none());
    let omitted = [
        (
            !framework.springs().hinges.is_empty(),
            "OpenSees has no element for a fold, so the script leaves the hinge springs out.",
        ),
        (has_skew_rollers, "The script leaves out the rollers that are held along no axis."),
        (has_ranges, "The script takes each range at its middle."),
        (path.is_press(), "The script applies the forces in proportion, where the press moves their vertices alike."),
    ];
    omitted.into_iter().filter(|entry| entry.0).map(|entry| entry.1.into()).collect()
}

/// The vertex and the axis along which it goes farthest while it keeps its direction, and how far that is. The script steps it.
fn leading_move(path: &LoadPath) -> (usize, usize, f64) {
    let position = |frame: usize, vertex: usize, axis: usize| path.frames[frame].shape.positions()[vertex][axis];
    let forces = path.framework.applied_forces();
    let loaded = (0..forces.len()).filter(|&vertex| forces[vertex] != Point::zeros());
    let travel = |(vertex, axis): (usize, usize)| {
        let moved = |frame: usize| position(frame, vertex, axis) - position(0, vertex, axis);
        let last = (1..path.frames.len()).take_while(|&frame| moved(frame).abs() >= moved(frame - 1).abs()).last();
        (vertex, axis, moved(last.unwrap_or(0)))
    };
    let travels = loaded.flat_map(|vertex| (0..3).map(move |axis| (vertex, axis))).map(travel);
    travels.max_by(|one, other| one.2.abs().total_cmp(&other.2.abs())).unwrap_or_default()
}

pub fn write(out: &mut dyn Write, path: &LoadPath) -> io::Result<()> {
    let framework = &path.framework;
    writeln!(
        out,
        "# A truss from Isomarch. Run it with Python, after `pip install openseespy`. Vertices count from 0."
    )?;
    omissions(path).iter().try_for_each(|sentence| writeln!(out, "# {sentence}"))?;
    writeln!(out, "import math\n\nimport openseespy.opensees as ops\n\nVERTICES = [")?;
    for point in path.frames[0].shape.positions() {
        writeln!(out, "    ({:?}, {:?}, {:?}),", point.x, point.y, point.z)?;
    }
    writeln!(out, "]\n# Two vertices, the length at rest, EA in tension, and EA in compression.\nBARS = [")?;
    for id in framework.edge_ids() {
        let edge = framework.edges()[id];
        let edge = edge.as_cable().unwrap_or(edge);
        let stiffness = framework.springs().stiffness(id);
        let pushed = if edge.is_cable { 0.0 } else { stiffness };
        writeln!(out, "    ({}, {}, {:?}, {stiffness:?}, {pushed:?}),", edge.ends[0], edge.ends[1], edge.length)?;
    }
    writeln!(out, "]\n# Whether it is held along x, y and z.\nSUPPORTS = {{")?;
    for vertex in 0..framework.vertex_count() {
        let rolls = framework.mechanics().rollers.get(&vertex).and_then(|held| held_axes(held)).unwrap_or_default();
        let is_held = |axis: usize| framework.is_pinned(vertex) || rolls[axis] || axis >= framework.dimension();
        let [x, y, z] = [0, 1, 2].map(|axis| u8::from(is_held(axis)));
        if x + y + z > 0 {
            writeln!(out, "    {vertex}: ({x}, {y}, {z}),")?;
        }
    }
    writeln!(out, "}}\nLOADS = {{")?;
    for (vertex, force) in framework.applied_forces().iter().enumerate().filter(|entry| *entry.1 != Point::zeros()) {
        writeln!(out, "    {vertex}: ({:?}, {:?}, {:?}),", force.x, force.y, force.z)?;
    }
    let (vertex, axis, travel) = leading_move(path);
    writeln!(out, "}}\n# This vertex is moved so far along this axis, and the load factor follows.")?;
    writeln!(out, "VERTEX, AXIS, TRAVEL, STEPS = {vertex}, {axis}, {travel:?}, {STEPS}\n")?;
    out.write_all(PROGRAM.as_bytes())
}
