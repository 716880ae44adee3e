//! A ghost of the part of another shape that differs from the one on screen.

use crate::document::State;
use crate::geometry::Point;
use crate::picture::drawing::{Drawing, Finish};
use crate::picture::mesh::arc;
use crate::picture::palette::{Rgba, faded};

/// One flip stirs a whole mesh a little. Only vertices that move by this part of the farthest move are drawn.
const DRAWN: f64 = 0.25;
/// Up to this many edges show through the mesh. More would hide it.
const FEW: usize = 150;

pub fn ghost(drawing: &mut Drawing, state: &State, shape: &[Point], other: &[Point], colour: Rgba) {
    let framework = state.framework();
    let moves: Vec<f64> = shape.iter().zip(other).map(|(p, q)| (p - q).norm()).collect();
    let least = DRAWN * moves.iter().copied().fold(0.0, f64::max);
    let has_moved = |vertices: &[usize]| vertices.iter().any(|&vertex| moves[vertex] > least);
    for face in framework.faces().iter().filter(|face| framework.is_ordinary() && has_moved(&face[..])) {
        drawing.glass.push(drawing.triangle(face.map(|vertex| other[vertex]), [faded(colour, 44); 3], Finish::Data));
    }
    let edges = framework.edges().iter().zip(framework.edges_in_faces());
    let edges: Vec<_> =
        edges.filter(|(edge, in_face)| (*in_face || framework.is_bare()) && has_moved(&edge.ends)).collect();
    for ends in edges.iter().flat_map(|(edge, _)| arc(framework.space(), edge.ends.map(|end| other[end]))) {
        let mut line = drawing.line(ends, faded(colour, 210), 1.4);
        line.colours[2] = faded(colour, if edges.len() <= FEW { 190 } else { 0 });
        drawing.lines.push(line);
    }
}
