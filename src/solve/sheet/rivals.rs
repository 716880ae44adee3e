//! The competing buckled states of a sheet. Each number of waves is tried on the coarsest grid, and those that end in
//! different states are carried to the real one. There may be others.

use super::growth::{Grown, Levels};
use super::waves::waves;
use crate::energy::elastic::elastic_energy;
use crate::geometry::Point;
use crate::model::Embedding;
use crate::model::Framework;
use crate::model::material::sheet::Start;
use crate::numerics::minimise::relaxation::Rest;
use crate::{Control, work};
use rayon::prelude::*;

/// Starts have from no waves up to this many, or to two more than were asked for.
const MOST_WAVES: u32 = 8;
/// Enough to come to rest near the start. One that slides far ends in a state that another start is nearer to.
const START_BUDGET_PER_VERTEX: u64 = 3 * work::MILLION / 2;
/// States with the same waves are one if their energies agree to this part. The grid tells turned copies apart by less.
const SAME_ENERGY: f64 = 0.02;

/// What tells one state of a sheet from another, wherever it stands and however it is turned or mirrored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Buckling {
    pub waves: u32,
    pub energy: f64,
}

impl Buckling {
    pub fn is_like(self, other: Self) -> bool {
        self.waves == other.waves && (self.energy - other.energy).abs() <= SAME_ENERGY * self.energy.max(other.energy)
    }

    /// `None` unless the framework is a grown sheet.
    pub fn of(framework: &Framework, shape: &[Point]) -> Option<Self> {
        Some(Self {
            waves: waves(framework, framework.sheet()?, shape),
            energy: elastic_energy(framework, &Embedding::new(framework, shape)),
        })
    }

    fn of_grown(framework: &Framework, grown: &Grown) -> Option<Self> {
        Some(Self { waves: waves(framework, framework.sheet()?, &grown.shape), energy: grown.energy })
    }
}

/// Gives `sink` each checked minimum that is not `known`, until it returns false.
pub fn rivals(framework: &Framework, known: &[Buckling], control: &Control, sink: &mut dyn FnMut(Vec<Point>) -> bool) {
    let Some(levels) = Levels::new(framework) else { return };
    let asked = if let Start::Waves(count) = levels.sheet.start { count } else { 0 };
    let counts: Vec<u32> =
        (0..=MOST_WAVES).chain((MOST_WAVES + 1).max(asked.saturating_sub(2))..=asked.saturating_add(2)).collect();
    let starts: Vec<_> = counts
        .iter()
        .map(|&count| {
            (count, control.quiet().budgeted(START_BUDGET_PER_VERTEX * levels.coarsest().vertex_count() as u64))
        })
        .collect();
    let mut coarse: Vec<(Buckling, Grown)> = (starts.par_iter())
        .filter_map(|(count, control)| levels.buckle(Start::Waves(*count), control))
        .filter(|grown| grown.rest == Rest::Minimum)
        .filter_map(|grown| Some((Buckling::of_grown(levels.coarsest(), &grown)?, grown)))
        .collect();
    coarse.sort_by(|one, other| one.0.energy.total_cmp(&other.0.energy));
    let mut tried = Vec::<Buckling>::new();
    let mut given = known.to_vec();
    for (state, grown) in coarse {
        if control.should_stop() || tried.iter().any(|&other| state.is_like(other)) {
            continue;
        }
        tried.push(state);
        let grown = levels.refine(grown, &control.quiet()).0;
        let is_new = |state: &Buckling| !given.iter().any(|&other| state.is_like(other));
        let Some(state) = Buckling::of_grown(framework, &grown).filter(is_new).filter(|_| grown.rest == Rest::Minimum)
        else {
            continue;
        };
        given.push(state);
        if !sink(levels.upright(&grown.shape).carry(&grown.shape)) {
            return;
        }
    }
}
