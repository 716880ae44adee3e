//! What counts as one embedding: a shape that keeps the lengths, together with all that are joined to it.
//!
//! Two shapes are joined if those on the straight way between them keep the lengths too. With exact lengths that takes in the many
//! near copies of a double root. Under a tolerance it takes in every fit of one shape, and the two sides of a tetrahedron too thin
//! for the digits given, between which the way may bend.

use super::measured::ambiguity;
use super::measured::fitting::Fitter;
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point};
use crate::model::{Embedding, Framework};
use crate::{Control, work};
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// The parts of the way at which it is tested. The error along it is near a parabola, and largest about the middle.
const WAYPOINTS: [f64; 3] = [0.5, 0.25, 0.75];
/// Half way between shapes whose edges differ in direction by a, lengths are short by a²/8. So joined shapes differ by
/// at most so many times the root of the allowed error, and of their size; the rest is margin.
const JOINED_REACH: f64 = 8.0;
/// Exact lengths that are kept to this need no polish.
const POLISHED: f64 = 1e-12;
/// Beyond so many vertices in all, further shapes are compared with the first but not remembered.
const REMEMBERED_VERTICES: usize = 400_000;

/// Up to this many vertices, polishing each shape takes about a millisecond.
const LARGEST: usize = 300;

pub fn applies(framework: &Framework) -> bool {
    framework.vertex_count() <= LARGEST && !framework.material().is_plate() && !framework.has_ranges()
}

/// The reflection that keeps the pins, where there is one.
pub fn mirror(framework: &Framework) -> Option<Motion> {
    let (centre, normal) = match framework.pin_span() {
        0 => (Point::zeros(), Point::z()),
        3 => geometry::best_plane(&framework.pin_map().values().copied().collect::<Vec<_>>()),
        _ => return None,
    };
    Some(Motion::mirroring(centre, normal))
}

/// A shape, and once that has been asked, whether it lies at a double root.
struct Passed {
    shape: Embedding,
    is_double: OnceCell<bool>,
}

/// Polishes candidates of any space, and lets each embedding through once.
pub struct Sieve<'a> {
    fitter: Fitter<'a>,
    passed: Vec<Passed>,
    /// Those that a later candidate was joined to.
    met_again: BTreeSet<usize>,
    /// Whether some candidate was dropped, as unfit or as a repeat.
    pub has_dropped: bool,
}

impl<'a> Sieve<'a> {
    pub fn new(framework: &'a Framework) -> Self {
        Self { fitter: Fitter::new(framework), passed: Vec::new(), met_again: BTreeSet::new(), has_dropped: false }
    }

    pub fn passed(&self) -> impl ExactSizeIterator<Item = &Embedding> {
        self.passed.iter().map(|passed| &passed.shape)
    }

    /// The polished shape, if it is an embedding and a new one.
    pub fn pass(&mut self, candidate: Embedding, control: &Control) -> Option<Embedding> {
        let vertices = candidate.positions().len();
        control.spend(work::COMPARED_VERTEX * (self.passed.len() * vertices) as u64);
        let control = &control.unstoppable();
        let new = self.polished(candidate, control).map(|shape| Passed { shape, is_double: OnceCell::new() });
        let twin = new
            .as_ref()
            .and_then(|new| self.passed.iter().position(|old| are_joined(&mut self.fitter, [new, old], control)));
        self.met_again.extend(twin);
        let Some(new) = new.filter(|_| twin.is_none()) else {
            self.has_dropped = true;
            return None;
        };
        let shape = new.shape.clone();
        if self.passed.len() * vertices < REMEMBERED_VERTICES {
            self.passed.push(new);
        }
        Some(shape)
    }

    /// Starts noting afresh which shapes are offered again, and gives how many have passed.
    pub fn begin_roll_call(&mut self) -> usize {
        self.met_again.clear();
        self.passed.len()
    }

    /// Whether each of the first so many shapes has been offered since the roll call began.
    pub fn has_met_again(&self, count: usize) -> bool {
        self.met_again.range(..count).count() == count
    }

    fn polished(&mut self, rough: Embedding, control: &Control) -> Option<Embedding> {
        let framework = self.fitter.framework;
        let needs_polish = rough.max_length_error() > POLISHED || !framework.has_pins_as_in(&rough);
        let fitted = needs_polish.then(|| self.fitter.fit(&rough, control));
        let fitting = fitted.into_iter().chain([rough]).find(|shape| framework.is_kept_by(shape));
        fitting.filter(|shape| framework.meets_conditions(shape.positions()))
    }
}

fn are_joined(fitter: &mut Fitter, [one, other]: [&Passed; 2], control: &Control) -> bool {
    let framework = fitter.framework;
    let last = framework.vertex_count() - 1;
    let reach = JOINED_REACH * framework.allowed_error().sqrt() * framework.mean_length() * (last as f64 + 1.0).sqrt();
    let differ =
        |ends: [usize; 2]| (one.shape.distance(framework, ends) - other.shape.distance(framework, ends)).abs() > reach;
    if (0..=last).rev().any(|vertex| differ([0, vertex]) || differ([vertex, last])) {
        return false;
    }
    let beside = match framework.pin_map().is_empty() {
        true => one.shape.aligned_with(framework, &other.shape, Mirror::Forbidden),
        false => one.shape.clone(),
    };
    let ends = [&beside, &other.shape];
    if fitter.are_joined_straight(ends, &WAYPOINTS) {
        return true;
    }
    let mut is_double = |own: &Passed| *own.is_double.get_or_init(|| fitter.double_roots(&own.shape, control) > 0);
    ambiguity::applies(framework) && is_double(one) && is_double(other) && fitter.are_joined(ends, &WAYPOINTS, control)
}
