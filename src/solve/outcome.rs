//! What solving gives: a shape with a verdict on it, or the reason why there is none.

use super::global::journal::{Frame, Journal};
use super::remark::Remark;
use crate::geometry::Point;
use crate::model::EdgeId;
use crate::model::{Embedding, Framework, Names};

/// How well a shape answers its lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Verdict {
    /// Every length is kept, to round-off or to the tolerance.
    Keeps,
    /// The lengths are measured or noisy, and this is their least-squares fit.
    BestFit,
    /// Only where the method ended: not an embedding, or one that breaks the framework's conditions.
    Fails,
}

#[derive(Clone, Debug)]
pub struct Solution {
    pub embedding: Embedding,
    pub verdict: Verdict,
    /// What the user should know about how it came about.
    pub remarks: Vec<Remark>,
    /// A minimiser's shapes on its way.
    pub frames: Vec<Frame>,
    /// The edges likeliest to be wrong.
    pub suspects: Vec<EdgeId>,
    /// Another shape that fits measured lengths as well.
    pub rival: Option<Embedding>,
}

impl Solution {
    /// A shape of any space, with the verdict that its length error earns.
    pub fn of(framework: &Framework, embedding: Embedding, remarks: Vec<Remark>) -> Self {
        let keeps = embedding.max_length_error() <= framework.allowed_error();
        let verdict = if keeps { Verdict::Keeps } else { Verdict::Fails };
        Self { embedding, verdict, remarks, frames: Vec::new(), suspects: Vec::new(), rival: None }
    }

    /// The same in ordinary space.
    pub fn judged(framework: &Framework, shape: Vec<Point>, remarks: Vec<Remark>) -> Self {
        Self::of(framework, Embedding::new(framework, shape), remarks)
    }

    /// `shape`, with the way that led to it.
    pub fn reached(journal: Journal, shape: Vec<Point>, remarks: Vec<Remark>) -> Self {
        let framework = journal.framework;
        Self { frames: journal.ending_in(&shape), ..Self::judged(framework, shape, remarks) }
    }

    /// Fails the shape if it breaks a condition.
    pub fn check_conditions(&mut self, framework: &Framework, proved: bool) {
        if let Some(breach) = framework.breach(self.embedding.positions()).filter(|_| self.verdict != Verdict::Fails) {
            self.verdict = Verdict::Fails;
            self.remarks.retain(|remark| matches!(remark, Remark::BestFit { .. } | Remark::PoorFit { .. }));
            self.remarks.insert(0, Remark::Breaks { breach, proved });
        }
    }

    /// For a caller who wants an embedding or nothing.
    pub fn into_failure(self, framework: &Framework) -> NoEmbedding {
        NoEmbedding::new(framework, self.remarks, Some(self.embedding.max_length_error()))
    }

    /// Moves the shape, its rival and its frames as one rigid body.
    pub fn carry(&mut self, framework: &Framework, motion: impl Fn(&[Point]) -> Vec<Point>) {
        for shape in
            self.frames.iter_mut().map(|frame| &mut frame.shape).chain([&mut self.embedding]).chain(&mut self.rival)
        {
            let mut moved = motion(shape.positions());
            framework.place_pins(&mut moved);
            *shape = Embedding::new(framework, moved);
        }
    }
}

/// What is known when no embedding was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Failure {
    /// It is proved that none exists, or none that meets the conditions.
    #[non_exhaustive]
    Impossible {
        /// Where that shows: two pins, a triangle, a tetrahedron, the vertex at which the longest march ends, or
        /// the faces at which the least bent shape breaks a condition.
        vertices: Vec<usize>,
    },
    /// The search gave up, which proves nothing.
    NotFound,
    /// The method was never tried, because it is not meant for such a framework.
    Misapplied,
}

/// Why there is no embedding to give. The message says whether that is proved.
#[derive(Clone, PartialEq)]
pub struct NoEmbedding {
    pub(crate) remarks: Vec<Remark>,
    pub(crate) nearest_error: Option<f64>,
    /// For the message.
    pub(crate) names: Names,
}

#[deny(missing_docs)]
impl NoEmbedding {
    pub(crate) fn new(framework: &Framework, remarks: Vec<Remark>, nearest_error: Option<f64>) -> Self {
        Self { remarks, nearest_error, names: framework.names().clone() }
    }

    /// Whether none exists, none was found, or none was sought.
    pub fn failure(&self) -> Failure {
        match self.remarks.iter().find_map(Remark::proof) {
            Some(vertices) => Failure::Impossible { vertices },
            None if matches!(self.remarks[..], [Remark::Misapplied { .. }]) => Failure::Misapplied,
            None => Failure::NotFound,
        }
    }

    /// The largest relative length error of the nearest shape reached, if any was.
    pub fn nearest_length_error(&self) -> Option<f64> {
        self.nearest_error
    }
}

impl std::fmt::Debug for NoEmbedding {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = out.debug_struct("NoEmbedding");
        fields.field("remarks", &self.remarks).field("nearest_error", &self.nearest_error).finish_non_exhaustive()
    }
}
