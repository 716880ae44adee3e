//! The queue behind every marching order: most placed neighbours first, then the lowest number.

use super::graph::Graph;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone)]
pub struct Frontier<'a> {
    graph: &'a Graph,
    placed: Vec<bool>,
    support: Vec<u32>,
    queue: BinaryHeap<(u32, Reverse<u32>)>,
    least: u32,
}

impl<'a> Frontier<'a> {
    /// Offers only vertices with at least `least` placed neighbours.
    pub fn new(graph: &'a Graph, placed: impl IntoIterator<Item = usize>, least: u32) -> Self {
        let count = graph.vertex_count();
        let mut frontier =
            Self { graph, placed: vec![false; count], support: vec![0; count], queue: BinaryHeap::new(), least };
        placed.into_iter().for_each(|vertex| frontier.place(vertex));
        frontier
    }

    pub fn place(&mut self, vertex: usize) {
        self.placed[vertex] = true;
        for neighbour in self.graph.neighbours(vertex).filter(|&v| !self.placed[v]) {
            self.support[neighbour] += 1;
            if self.support[neighbour] >= self.least {
                self.queue.push((self.support[neighbour], Reverse(neighbour as u32)));
            }
        }
    }

    /// The next vertex. One that the caller passes over returns when it gains a neighbour.
    pub fn pop(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.queue.pop())
            .map(|(support, Reverse(vertex))| (support, vertex as usize))
            .find(|&(support, vertex)| !self.placed[vertex] && self.support[vertex] == support)
            .map(|(_, vertex)| vertex)
    }

    pub fn is_placed(&self, vertex: usize) -> bool {
        self.placed[vertex]
    }

    /// How many of the vertex's neighbours were placed before it.
    pub fn support(&self, vertex: usize) -> usize {
        self.support[vertex] as usize
    }
}
