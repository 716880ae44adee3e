//! Reading rows off a framework's graph.

use crate::energy::Patch;
use crate::model::graph::Link;
use crate::model::{Framework, layers};
use std::ops::Range;

/// With fewer in the first free row, references are not nearly on a line. With more in all, the fits take minutes.
const SHORTEST_FIRST_ROW: usize = 16;
const MOST_VERTICES: usize = 20_000;
/// At least this part of the free vertices have three references in the row before. The ends of a strip need not.
const MOSTLY: f64 = 0.9;

pub struct Row {
    /// Each is joined to the next.
    pub vertices: Vec<usize>,
    pub is_ring: bool,
}

pub struct Grid {
    /// Without the pins.
    pub rows: Vec<Row>,
    /// For each vertex, its neighbours in the row before.
    pub references: Vec<Vec<Link>>,
    /// The pins' is 0.
    layers: Vec<usize>,
}

impl Grid {
    /// `None` unless the framework is such a grid, with its first row pinned.
    pub fn of(framework: &Framework) -> Option<Self> {
        let count = framework.vertex_count();
        if framework.pins().len() < SHORTEST_FIRST_ROW || count > MOST_VERTICES || framework.material().is_plate() {
            return None;
        }
        let reached = layers::layers(framework, framework.pin_map().keys().copied());
        let layers: Vec<usize> = reached.iter().copied().collect::<Option<_>>()?;
        let earlier = |vertex: usize| {
            let links = framework.graph().links(vertex).iter().copied();
            links.filter(|link| layers[link.vertex()] + 1 == layers[vertex]).collect()
        };
        let references: Vec<Vec<Link>> = (0..count).map(earlier).collect();
        let with_at_least = |least: usize| references.iter().filter(|own| own.len() >= least).count();
        let free = count - framework.pins().len();
        if with_at_least(2) < free || (with_at_least(3) as f64) < MOSTLY * free as f64 {
            return None;
        }
        let in_faces = framework.edges_in_faces();
        let beside = |vertex: usize| {
            let links = framework
                .graph()
                .links(vertex)
                .iter()
                .filter(|link| in_faces[link.edge().0] || framework.faces().is_empty());
            links.map(|link| link.vertex()).filter(|&other| layers[other] == layers[vertex]).collect()
        };
        let rows: Vec<Row> =
            layers::rows(&reached)[1..].iter().map(|row| chained(row, &beside)).collect::<Option<_>>()?;
        (rows.first()?.vertices.len() >= SHORTEST_FIRST_ROW).then_some(Self { rows, references, layers })
    }

    /// The vertices of these `rows`, with their edges to one another and to the rows before.
    pub fn patch<'a>(&self, framework: &'a Framework, rows: Range<usize>) -> Patch<'a> {
        let free = self.rows[rows.clone()].iter().flat_map(|row| row.vertices.iter().copied());
        Patch::new(framework, free.collect(), |vertex| self.layers[vertex] <= rows.end)
    }
}

/// `None` unless the vertices make one path or one ring.
fn chained(vertices: &[usize], beside: &dyn Fn(usize) -> Vec<usize>) -> Option<Row> {
    if vertices.iter().any(|&vertex| beside(vertex).len() > 2) {
        return None;
    }
    let end = vertices.iter().copied().find(|&vertex| beside(vertex).len() < 2);
    let mut chain = vec![end.or(vertices.first().copied())?];
    while chain.len() < vertices.len() {
        let before = chain[chain.len().saturating_sub(2)];
        chain.push(beside(chain[chain.len() - 1]).into_iter().find(|&next| next != before && next != chain[0])?);
    }
    Some(Row { vertices: chain, is_ring: end.is_none() })
}
