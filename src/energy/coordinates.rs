//! A patch's shape in any space as the list of points that the minimisers work on.
//!
//! A point has three coordinates, so each vertex takes as many points as its own coordinates fill. In ordinary space, in the
//! plane, on the sphere and in the hyperbolic plane that is one.

use super::patch::{Patch, Slot};
use crate::geometry::Point;
use crate::geometry::points::{norm, scaled};
use crate::geometry::space::hessian::Block;
use crate::geometry::space::{Place, Space, place};
use crate::model::{Embedding, Framework};
use crate::numerics::potential::BlockSink;
use nalgebra::Matrix3;
use rand::{RngExt, SeedableRng};

/// How the vertices of a space are cut into points.
#[derive(Clone, Copy, Debug)]
pub struct Packing(pub Space);

impl Packing {
    pub fn points_a_vertex(self) -> usize {
        self.0.width().div_ceil(3)
    }

    /// A vector at a vertex, as the parts that belong to each of its points.
    pub fn split(self, slot: Slot, vector: Place) -> impl Iterator<Item = (usize, Point)> {
        let count = self.points_a_vertex();
        let part = move |index: usize| Point::from_fn(|axis, _| vector.get(3 * index + axis).copied().unwrap_or(0.0));
        (0..count).map(move |index| (slot.0 * count + index, part(index)))
    }

    /// The same for the block of a matrix that couples two vertices.
    pub fn split_block(self, [row, column]: [Slot; 2], block: &Block, sink: BlockSink) {
        let count = self.points_a_vertex();
        for (down, across) in (0..count).flat_map(|down| (0..count).map(move |across| (down, across))) {
            let part = Matrix3::from_fn(|i, j| block.get((3 * down + i, 3 * across + j)).copied().unwrap_or(0.0));
            sink([row.0 * count + down, column.0 * count + across], part);
        }
    }

    /// A vertex's coordinates, from its points.
    pub fn join(self, points: &[Point], slot: Slot) -> Place {
        let own = &points[slot.0 * self.points_a_vertex()..];
        Place::from_fn(|axis, _| if axis < self.0.width() { own[axis / 3][axis % 3] } else { 0.0 })
    }

    pub fn pack(self, places: impl Iterator<Item = Place>) -> Vec<Point> {
        places.flat_map(|place| self.split(Slot(0), place)).map(|part| part.1).collect()
    }
}

/// The numbering of a whole framework with its pins held. Unlike a [`Patch`], it does not borrow the framework.
#[derive(Clone, Debug)]
pub struct Coordinates {
    pub packing: Packing,
    /// The framework's number for each slot.
    vertices: Vec<usize>,
    free: usize,
}

impl Coordinates {
    /// The patch must be [the whole](Patch::unpinned).
    pub fn of(patch: &Patch) -> Self {
        Self { packing: Packing(patch.framework().space()), vertices: patch.vertices.clone(), free: patch.free() }
    }

    /// The slots of the vertices that may move.
    pub fn free_slots(&self) -> impl Iterator<Item = Slot> + Clone + use<> {
        (0..self.free).map(Slot)
    }

    /// `None` for a pin.
    pub fn free_slot(&self, vertex: usize) -> Option<Slot> {
        self.vertices[..self.free].binary_search(&vertex).ok().map(Slot)
    }

    pub fn gather(&self, shape: &Embedding) -> Vec<Point> {
        match shape.places() {
            Some(places) => self.packing.pack(self.vertices.iter().map(|&vertex| places[vertex])),
            None => self.vertices.iter().map(|&vertex| shape.positions()[vertex]).collect(),
        }
    }

    /// The free vertices' part of a vector that has one at every vertex.
    pub fn gather_free(&self, vectors: &[Place]) -> Vec<Point> {
        self.packing.pack(self.vertices[..self.free].iter().map(|&vertex| vectors[vertex]))
    }

    /// A seeded unit motion of the free vertices, along the axes that the space has.
    pub fn random_motion(&self, seed: u64) -> Vec<Point> {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let width = self.packing.0.width();
        let velocity = |_| Place::from_fn(|axis, _| f64::from(axis < width) * random.random_range(-1.0..1.0));
        let motion = self.packing.pack((0..self.free).map(velocity));
        scaled(&motion, norm(&motion).recip())
    }

    /// The free `points` as a vector at every vertex, with zero at the pins.
    pub fn scatter_free(&self, points: &[Point], vertex_count: usize) -> Vec<Place> {
        let mut vectors = vec![Place::zeros(); vertex_count];
        self.free_slots().for_each(|slot| vectors[self.vertices[slot]] = self.packing.join(points, slot));
        vectors
    }

    /// Puts the held points where this framework's pins are.
    pub fn place_pins(&self, framework: &Framework, points: &mut [Point]) {
        let Packing(space) = self.packing;
        for (slot, &vertex) in self.vertices.iter().enumerate().skip(self.free) {
            let Some(pin) = framework.parts().pin(vertex).and_then(|pin| space.onto(pin)) else { continue };
            self.packing.split(Slot(slot), pin).for_each(|(index, part)| points[index] = part);
        }
    }

    /// The shape that has these points and the framework's pins.
    pub fn embedding(&self, framework: &Framework, points: &[Point]) -> Embedding {
        let Packing(space) = self.packing;
        if space.is_ordinary() {
            let mut positions = vec![Point::zeros(); framework.vertex_count()];
            self.free_slots().for_each(|slot| positions[self.vertices[slot]] = points[slot]);
            framework.place_pins(&mut positions);
            return Embedding::new(framework, positions);
        }
        let mut places = vec![place(&[]); framework.vertex_count()];
        for slot in self.free_slots() {
            places[self.vertices[slot]] = space.onto(self.packing.join(points, slot)).unwrap_or_else(|| space.origin());
        }
        framework.pinned_places().into_iter().for_each(|(vertex, pin)| places[vertex] = pin);
        Embedding::in_space(framework, places)
    }
}
