//! The Laman number: how many complex embeddings a minimally rigid graph has in the plane, for lengths in general position.
//!
//! This is the recursion on pairs of graphs with the same edges of Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho, *The
//! Number of Realizations of a Laman Graph* (2018), theorem 4.7.

use crate::Control;
use crate::algebraic::parts::Part;
use std::collections::{BTreeSet, HashMap};

/// The work grows about fivefold with each vertex.
pub const MOST_VERTICES: usize = 16;
/// One call of the recursion.
const WORK: u64 = 3000;

/// Each edge's ends in the first graph and in the second.
type Bigraph = Vec<[[u8; 2]; 2]>;

/// Which vertices of one graph have been merged: each has the label of its group.
#[derive(Clone, Copy)]
struct Merged([u8; MOST_VERTICES]);

impl Merged {
    fn none() -> Self {
        Self(std::array::from_fn(|vertex| vertex as u8))
    }

    fn labels(&self, ends: [u8; 2]) -> [u8; 2] {
        ends.map(|end| self.0[usize::from(end)])
    }

    fn joins(&self, ends: [u8; 2]) -> bool {
        let [a, b] = self.labels(ends);
        a == b
    }

    fn along(self, ends: [u8; 2]) -> Self {
        let [kept, lost] = self.labels(ends);
        Self(self.0.map(|label| if label == lost { kept } else { label }))
    }
}

/// The roots of a part whose other ends stand in general position. `None` if it is too large, or is stopped.
///
/// Those ends are joined by a fan of triangles, each of which doubles the number.
pub fn of_part(part: &Part, control: &Control) -> Option<u64> {
    let ends: BTreeSet<usize> = part.equations.iter().flat_map(|equation| equation.ends).collect();
    let held: Vec<usize> = ends.iter().copied().filter(|end| !part.vertices.contains(end)).collect();
    let triangles = held.len().checked_sub(2).filter(|_| ends.len() <= MOST_VERTICES)?;
    let fan = held[2..].iter().flat_map(|&tip| [[held[0], tip], [held[1], tip]]);
    let edges = part.equations.iter().map(|equation| equation.ends).chain([[held[0], held[1]]]).chain(fan);
    let edges: Vec<[u8; 2]> = edges.map(|edge| edge.map(|end| ends.range(..end).count() as u8)).collect();
    Some(laman_number(&edges, control)? >> triangles)
}

/// Mirror images count separately. The vertices are numbered below [`MOST_VERTICES`].
pub fn laman_number(edges: &[[u8; 2]], control: &Control) -> Option<u64> {
    let mut recursion = Recursion { known: HashMap::new(), control };
    let number = recursion.number(edges.iter().map(|&ends| [ends, ends]).collect());
    (!control.should_stop()).then_some(number)
}

struct Recursion<'a> {
    known: HashMap<Bigraph, u64>,
    control: &'a Control,
}

impl Recursion<'_> {
    fn number(&mut self, graph: Bigraph) -> u64 {
        let has_loop = graph.iter().flatten().any(|ends| ends[0] == ends[1]);
        if has_loop || rank(&graph, 0) + rank(&graph, 1) != graph.len() + 1 {
            return 0;
        }
        let graph = relabelled(graph);
        let Some((&pivot, rest)) = graph.split_first().filter(|split| !split.1.is_empty()) else { return 1 };
        if let Some(&number) = self.known.get(&graph) {
            return number;
        }
        self.control.spend(WORK);
        if self.control.should_stop() {
            return 0;
        }
        let merged = [0, 1].map(|side| Merged::none().along(pivot[side]));
        let number = self.over_splits(rest, merged, &mut [Vec::new(), Vec::new()]);
        self.known.insert(graph, number);
        number
    }

    /// The sum over the ways to put each of the `rest` on a side. A side's edges are contracted in its own graph, and what is then
    /// left is the other side's edges. A split is given up as soon as one of those is a loop.
    fn over_splits(&mut self, rest: &[[[u8; 2]; 2]], merged: [Merged; 2], sides: &mut [Bigraph; 2]) -> u64 {
        let Some((&edge, rest)) = rest.split_first() else {
            let left = |side: usize| {
                let contracted = |mut edge: [[u8; 2]; 2]| {
                    edge[side] = merged[side].labels(edge[side]);
                    edge
                };
                sides[1 - side].iter().copied().map(contracted).collect::<Bigraph>()
            };
            let mut factors = [0, 1].map(left);
            factors.sort_by_key(Vec::len);
            let times = |product: u64, factor: Bigraph| if product == 0 { 0 } else { product * self.number(factor) };
            return factors.into_iter().filter(|factor| !factor.is_empty()).fold(1, times);
        };
        let mut sum = 0;
        for side in [0, 1].into_iter().filter(|side| !merged[1 - side].joins(edge[1 - side])) {
            let mut merged = merged;
            merged[side] = merged[side].along(edge[side]);
            if !sides[1 - side].iter().any(|other| merged[side].joins(other[side])) {
                sides[side].push(edge);
                sum += self.over_splits(rest, merged, sides);
                sides[side].pop();
            }
        }
        sum
    }
}

/// The edges in a spanning forest of one of the two graphs.
fn rank(graph: &Bigraph, side: usize) -> usize {
    let mut merged = Merged::none();
    let mut rank = 0;
    for edge in graph {
        rank += usize::from(!merged.joins(edge[side]));
        merged = merged.along(edge[side]);
    }
    rank
}

/// With the vertices numbered as they are met, so that more graphs are recognised.
fn relabelled(mut graph: Bigraph) -> Bigraph {
    for side in [0, 1] {
        let mut labels = [None; MOST_VERTICES];
        let mut count = 0;
        for end in graph.iter_mut().flat_map(|edge| &mut edge[side]) {
            *end = *labels[usize::from(*end)].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
    }
    graph
}
