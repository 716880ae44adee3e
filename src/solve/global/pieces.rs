//! A framework in separate pieces: each is solved alone, and those that nothing pins are laid side by side.

use crate::Control;
use crate::geometry::{Point, bounding_box};
use crate::model::origami::Crease;
use crate::model::{Edge, Framework, Parts};

/// In mean lengths.
const GAP: f64 = 1.0;

/// The pieces, if there are several. All that are pinned are one, since the pins join them.
pub fn pieces(framework: &Framework) -> Option<Vec<Vec<usize>>> {
    let components = framework.graph().components(|_| true).into_iter();
    let (pinned, mut pieces): (Vec<_>, Vec<_>) =
        components.partition(|piece| piece.iter().any(|&v| framework.is_pinned(v)));
    if !pinned.is_empty() {
        pieces.insert(0, pinned.concat());
    }
    pieces.iter_mut().for_each(|piece| piece.sort_unstable());
    (pieces.len() > 1).then_some(pieces)
}

/// The whole shape, from the one that `solve` gives for each piece.
pub fn assembled(
    framework: &Framework,
    pieces: &[Vec<usize>],
    control: &Control,
    solve: &dyn Fn(Framework) -> Option<Vec<Point>>,
) -> Option<Vec<Point>> {
    let mut shape = vec![Point::zeros(); framework.vertex_count()];
    let mut right_edge: Option<Point> = None;
    for (index, (piece, parts)) in pieces.iter().zip(split(framework, pieces)).enumerate() {
        let own =
            if piece.len() == 1 && parts.pins.is_empty() { vec![Point::zeros()] } else { solve(parts.build().ok()?)? };
        let (low, high) = bounding_box(&own);
        let middle = (low + high) / 2.0;
        let left_edge = Point::new(low.x - GAP * framework.mean_length(), middle.y, middle.z);
        let shift = right_edge.map_or(Point::zeros(), |edge| edge - left_edge);
        piece.iter().zip(own).for_each(|(&vertex, point)| shape[vertex] = point + shift);
        right_edge = Some(Point::new(high.x, middle.y, middle.z) + shift);
        control.report(index + 1, pieces.len());
    }
    Some(shape)
}

fn split(framework: &Framework, pieces: &[Vec<usize>]) -> Vec<Parts> {
    let mut piece_of = vec![0; framework.vertex_count()];
    let mut number = vec![0; framework.vertex_count()];
    for (index, piece) in pieces.iter().enumerate() {
        piece.iter().enumerate().for_each(|(own, &vertex)| (piece_of[vertex], number[vertex]) = (index, own));
    }
    let blank = Parts { tolerance: framework.tolerance(), conditions: framework.conditions(), ..Parts::default() };
    let empty = |piece: &Vec<usize>| Parts { vertex_count: piece.len(), ..blank.clone() };
    let mut all: Vec<Parts> = pieces.iter().map(empty).collect();
    for edge in framework.edges() {
        all[piece_of[edge.ends[0]]].edges.push(Edge { ends: edge.ends.map(|end| number[end]), ..*edge });
    }
    for face in framework.faces().iter().filter(|face| face.iter().all(|&v| piece_of[v] == piece_of[face[0]])) {
        all[piece_of[face[0]]].faces.push(face.map(|corner| number[corner]));
    }
    for crease in &framework.parts().pattern.creases {
        all[piece_of[crease.ends[0]]]
            .pattern
            .creases
            .push(Crease { ends: crease.ends.map(|end| number[end]), ..*crease });
    }
    for (&vertex, &pin) in framework.pin_map() {
        all[piece_of[vertex]].pins.insert(number[vertex], pin);
    }
    all
}
