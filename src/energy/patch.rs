//! A piece of a framework, numbered afresh: the vertices that may move, and the held ones that they are joined to.

use crate::model::{Edge, Framework};
use std::collections::HashMap;

pub struct Patch<'a> {
    framework: &'a Framework,
    /// The framework's number for each vertex here: the free ones, then the held ones around them.
    pub vertices: Vec<usize>,
    free: usize,
    /// Each edge's ends in the patch's numbering, and its number in the framework.
    pub bars: Vec<([usize; 2], usize)>,
}

impl<'a> Patch<'a> {
    /// The `free` vertices, with their edges to every vertex that `present` admits.
    pub fn new(framework: &'a Framework, free: Vec<usize>, present: impl Fn(usize) -> bool) -> Self {
        let mut local: HashMap<usize, usize> = free.iter().enumerate().map(|(slot, &vertex)| (vertex, slot)).collect();
        let count = free.len();
        let mut vertices = free;
        let mut bars = Vec::new();
        for slot in 0..count {
            for link in framework.graph().links(vertices[slot]).iter().filter(|link| present(link.vertex())) {
                let other = *local.entry(link.vertex()).or_insert_with(|| {
                    vertices.push(link.vertex());
                    vertices.len() - 1
                });
                if other > slot {
                    bars.push(([slot, other], link.edge()));
                }
            }
        }
        Self { framework, vertices, free: count, bars }
    }

    /// The whole framework, with only its pins held.
    pub fn unpinned(framework: &'a Framework) -> Self {
        Self::new(framework, (0..framework.vertex_count()).filter(|&v| !framework.is_pinned(v)).collect(), |_| true)
    }

    pub fn framework(&self) -> &'a Framework {
        self.framework
    }

    /// How many vertices may move.
    pub fn free(&self) -> usize {
        self.free
    }

    #[inline]
    pub fn edge(&self, index: usize) -> &'a Edge {
        &self.framework.edges()[index]
    }

    /// For each of the framework's vertices, its number here.
    pub fn slots(&self) -> Vec<Option<usize>> {
        let mut slots = vec![None; self.framework.vertex_count()];
        self.vertices.iter().enumerate().for_each(|(slot, &vertex)| slots[vertex] = Some(slot));
        slots
    }

    pub fn gather<T: Copy>(&self, all: &[T]) -> Vec<T> {
        self.vertices.iter().map(|&vertex| all[vertex]).collect()
    }

    pub fn scatter<T: Copy>(&self, local: &[T], all: &mut [T]) {
        self.vertices[..self.free].iter().zip(local).for_each(|(&vertex, &value)| all[vertex] = value);
    }
}
