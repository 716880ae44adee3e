//! Rows, for a mesh that need not be a grid.

use super::Framework;
use std::collections::VecDeque;

/// Each vertex's distance in edges from the nearest source; `None` if it is cut off.
/// Braces are ignored where the faces reach, since they jump rows.
pub fn layers(framework: &Framework, sources: impl IntoIterator<Item = usize>) -> Vec<Option<usize>> {
    let in_face = framework.edges_in_faces();
    let mut layer = vec![None; framework.vertex_count()];
    sources.into_iter().for_each(|vertex| layer[vertex] = Some(0));
    for follow_braces in [false, true] {
        let mut queue: VecDeque<usize> = (0..layer.len()).filter(|&vertex| layer[vertex].is_some()).collect();
        while let Some(vertex) = queue.pop_front() {
            for link in framework.graph().links(vertex).iter().filter(|link| follow_braces || in_face[link.edge().0]) {
                if layer[link.vertex()].is_none() {
                    layer[link.vertex()] = layer[vertex].map(|inner| inner + 1);
                    queue.push_back(link.vertex());
                }
            }
        }
    }
    layer
}

/// The vertices of each layer, in their own order.
pub fn rows(layers: &[Option<usize>]) -> Vec<Vec<usize>> {
    let mut rows = vec![Vec::new(); layers.iter().flatten().max().map_or(0, |last| last + 1)];
    for (vertex, layer) in layers.iter().enumerate() {
        layer.iter().for_each(|&layer| rows[layer].push(vertex));
    }
    rows
}
