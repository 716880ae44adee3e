//! A piece of a framework, numbered afresh: the vertices that may move, and the held ones that they are joined to.

use crate::model::{Edge, EdgeId, Framework};
use std::collections::{BTreeSet, HashMap};
use std::ops::{Index, IndexMut};

/// A vertex's number within a patch, which is not its number in the framework.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub usize);

macro_rules! index_by_slot {
    ($list:ty) => {
        impl<T> Index<Slot> for $list {
            type Output = T;

            #[inline]
            fn index(&self, slot: Slot) -> &T {
                &self[slot.0]
            }
        }

        impl<T> IndexMut<Slot> for $list {
            #[inline]
            fn index_mut(&mut self, slot: Slot) -> &mut T {
                &mut self[slot.0]
            }
        }
    };
}
index_by_slot!([T]);
index_by_slot!(Vec<T>);

/// The slot of each of the framework's vertices that has one.
pub struct Slots(Vec<Option<Slot>>);

impl Slots {
    pub fn of(&self, vertex: usize) -> Option<Slot> {
        self.0[vertex]
    }

    /// `None` unless every one has a slot.
    pub fn of_all<const N: usize>(&self, vertices: [usize; N]) -> Option<[Slot; N]> {
        let mut slots = [Slot(0); N];
        for (slot, vertex) in slots.iter_mut().zip(vertices) {
            *slot = self.of(vertex)?;
        }
        Some(slots)
    }
}

pub struct Patch<'a> {
    framework: &'a Framework,
    /// The framework's number for each vertex here: the free ones, then the held ones around them.
    pub vertices: Vec<usize>,
    free: usize,
    /// The edges with an end that may move.
    pub bars: Vec<([Slot; 2], EdgeId)>,
}

impl<'a> Patch<'a> {
    /// The `free` vertices, with their edges to every vertex that `present` admits.
    pub fn new(framework: &'a Framework, free: Vec<usize>, present: impl Fn(usize) -> bool) -> Self {
        let mut local: HashMap<usize, usize, foldhash::fast::FixedState> =
            free.iter().enumerate().map(|(slot, &vertex)| (vertex, slot)).collect();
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
                    bars.push(([Slot(slot), Slot(other)], link.edge()));
                }
            }
        }
        Self { framework, vertices, free: count, bars }
    }

    /// The whole framework, with only its pins held.
    pub fn unpinned(framework: &'a Framework) -> Self {
        let free = (0..framework.vertex_count()).filter(|&vertex| !framework.is_pinned(vertex));
        let mut patch = Self::new(framework, free.collect(), |_| true);
        // A pin may bear a hinge's moment, or be touched, with no bar to a free vertex.
        let touchable = framework.faces().iter().filter(|_| framework.no_crossing()).flatten().copied();
        let corners = framework.springs().hinges.iter().flat_map(|spring| spring.hinge).chain(touchable);
        let mut pins: BTreeSet<usize> = corners.filter(|&vertex| framework.is_pinned(vertex)).collect();
        patch.vertices[patch.free..].iter().for_each(|pin| _ = pins.remove(pin));
        patch.vertices.extend(pins);
        patch
    }

    pub fn framework(&self) -> &'a Framework {
        self.framework
    }

    /// How many vertices may move.
    pub fn free(&self) -> usize {
        self.free
    }

    #[inline]
    pub fn edge(&self, edge: EdgeId) -> &'a Edge {
        &self.framework.edges()[edge]
    }

    pub fn slots(&self) -> Slots {
        let mut slots = vec![None; self.framework.vertex_count()];
        self.vertices.iter().enumerate().for_each(|(slot, &vertex)| slots[vertex] = Some(Slot(slot)));
        Slots(slots)
    }

    pub fn gather<T: Copy>(&self, all: &[T]) -> Vec<T> {
        self.vertices.iter().map(|&vertex| all[vertex]).collect()
    }

    pub fn scatter<T: Copy>(&self, local: &[T], all: &mut [T]) {
        self.vertices[..self.free].iter().zip(local).for_each(|(&vertex, &value)| all[vertex] = value);
    }
}
