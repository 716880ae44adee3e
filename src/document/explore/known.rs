//! The embeddings that the user has come across, so that no count is shown that is smaller than their number.

use crate::count::Count;
use crate::io::scene::Shape;
use crate::model::Framework;
use crate::solve::global::distinct::Distinct;
use std::sync::Arc;

pub struct KnownShapes {
    framework: Arc<Framework>,
    distinct: Distinct,
    /// Telling shapes apart costs far more than noting them, so it waits until their number could matter.
    unsorted: Vec<Shape>,
    capacity: usize,
}

impl KnownShapes {
    pub fn new(framework: &Arc<Framework>) -> Self {
        let capacity = 2 * super::gallery::capacity(framework);
        Self { framework: framework.clone(), distinct: Distinct::new(framework), unsorted: Vec::new(), capacity }
    }

    pub fn is_of(&self, framework: &Arc<Framework>) -> bool {
        Arc::ptr_eq(&self.framework, framework)
    }

    pub fn note(&mut self, shape: &Shape) {
        // In another space shapes are only pictures, which cannot be told apart by their lengths.
        if !self.framework.is_ordinary() {
            return;
        }
        let is_noted = self.unsorted.iter().any(|other| Arc::ptr_eq(other, shape));
        if !is_noted && self.distinct.len() + self.unsorted.len() < self.capacity {
            self.unsorted.push(shape.clone());
        }
    }

    /// Whether some shapes that could raise `count` have yet to be told apart.
    pub fn could_raise(&self, count: &Count) -> bool {
        let most = (self.distinct.len() + self.unsorted.len()) as u64;
        !self.unsorted.is_empty() && count.to_u64().is_some_and(|found| found < most)
    }

    /// Sorts out one more shape.
    pub fn sort_one(&mut self) {
        let is_new = |shape: &Shape| self.framework.accepts(shape) && !self.distinct.contains(shape);
        let shape = self.unsorted.pop().filter(is_new);
        self.distinct.extend(shape.map(|shape| shape.to_vec()));
    }

    /// `count`, or the number of shapes sorted out if that is larger.
    pub fn raised(&self, count: &Count) -> Count {
        count.with_known(self.distinct.len() as u64)
    }
}
