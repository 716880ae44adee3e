//! Crease patterns of any size, as FOLD.

use serde_json::{Value, json};

/// A Miura sheet of `side` by `side` vertices, with unit edges at 60°, and mountains and valleys that have no angles.
pub fn miura(side: usize) -> Value {
    let place = |vertex: usize| {
        let row = vertex / side;
        [(vertex % side) as f64 + 0.5 * (row % 2) as f64, 0.75f64.sqrt() * row as f64]
    };
    let letter = |line: usize, parity: usize| if line.is_multiple_of(side - 1) { "B" } else { ["M", "V"][parity % 2] };
    let mut edges = Vec::new();
    let mut letters = Vec::new();
    let mut faces = Vec::new();
    for vertex in 0..side * side {
        let [column, row] = [vertex % side, vertex / side];
        if column + 1 < side {
            edges.push([vertex, vertex + 1]);
            letters.push(letter(row, column + row + 1));
        }
        if row + 1 < side {
            edges.push([vertex, vertex + side]);
            letters.push(letter(column, column));
        }
        if column.max(row) + 1 < side {
            faces.push([vertex, vertex + 1, vertex + side + 1, vertex + side]);
        }
    }
    let places: Vec<[f64; 2]> = (0..side * side).map(place).collect();
    json!({"vertices_coords": places, "edges_vertices": edges, "edges_assignment": letters, "faces_vertices": faces})
}
