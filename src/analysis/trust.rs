//! How far each vertex can be trusted, given that its lengths are known only so well: a statistical condition estimate,
//! from its first-order response to a few random errors in them.

use crate::energy::{Patch, Stretch};
use crate::geometry::Point;
use crate::geometry::placement::{held_direction, widest_triple};
use crate::geometry::trilateration::Trilateration;
use crate::model::layers::layers;
use crate::numerics::minimise::newton::LEAST_DAMPING;
use crate::numerics::residuals::Residuals;
use crate::solve::Plan;
use crate::solve::march::drift::{self, Drift, Noise};
use crate::solve::march::trace;

/// Past this amplification the estimate has overflowed, and so has its meaning.
const OVERFLOWED: f64 = 1e30;
/// A rounded coordinate is typically off by this part of the spacing of f64.
const TYPICAL_ROUNDING: f64 = 0.25;
/// A vertex expected to be off by this many mean lengths is no longer determined.
const UNDETERMINED: f64 = 0.01;
/// Each gives two samples. Eight put the estimate within about a quarter of the truth.
const SEEDS: u64 = 4;
/// Beyond this the least-squares estimate takes too long to offer.
const LARGEST_FIT: usize = 40_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Trust {
    /// For each vertex, its displacement in mean lengths for a unit relative error in every length.
    pub amplification: Vec<f64>,
    /// The relative error of the lengths: their tolerance, or round-off.
    pub uncertainty: f64,
    /// The first row, counting the held one as 0, with a vertex that its lengths do not determine.
    pub first_lost_row: Option<usize>,
}

impl Trust {
    /// `None` for a well-braced mesh that is too large to estimate.
    pub fn of(plan: &Plan, shape: &[Point]) -> Option<Self> {
        let framework = plan.framework();
        let well_checked = 2 * plan.checks() >= plan.len() && !plan.is_empty();
        let noises = (0..SEEDS).map(|seed| Noise { absolute: 0.0, relative: 1.0, seed });
        let samples: Vec<Vec<Drift>> = match well_checked {
            true => fitted(plan, shape, noises)?,
            false => noises.map(|noise| marched(plan, shape, noise)).collect(),
        };
        let typical = |vertex: usize| {
            let mean_square =
                samples.iter().map(|drifts| drift::magnitude(&drifts[vertex]).powi(2)).sum::<f64>() / SEEDS as f64;
            (mean_square.sqrt() / framework.mean_length()).min(OVERFLOWED)
        };
        let amplification: Vec<f64> = (0..shape.len()).map(typical).collect();
        let round_off = TYPICAL_ROUNDING * Noise::of(framework, plan.anchors()).absolute / framework.mean_length();
        let uncertainty = framework.tolerance().max(round_off);
        let rows = layers(framework, plan.anchors().iter().map(|anchor| anchor.0));
        let lost = amplification.iter().zip(rows).filter(|(factor, _)| **factor * uncertainty > UNDETERMINED);
        Some(Self { first_lost_row: lost.filter_map(|(_, row)| row).min(), amplification, uncertainty })
    }

    pub fn worst(&self) -> f64 {
        self.amplification.iter().copied().fold(0.0, f64::max)
    }
}

fn marched(plan: &Plan, shape: &[Point], noise: Noise) -> Vec<Drift> {
    let mut drifts = vec![Drift::zeros(); shape.len()];
    for (step, &vertex) in plan.order().iter().enumerate() {
        let spheres = plan.spheres(step, |v| shape[v]);
        let meeting = Trilateration::of(widest_triple(&spheres));
        let held = meeting
            .as_ref()
            .and_then(|meeting| held_direction(meeting, trace::choice(plan, step, shape).0.side, &spheres));
        drifts[vertex] =
            noise.propagate(plan.framework(), &shape[vertex], (plan.references(step), &spheres), held, &drifts).0;
    }
    drifts
}

fn fitted(plan: &Plan, shape: &[Point], noises: impl Iterator<Item = Noise>) -> Option<Vec<Vec<Drift>>> {
    let patch = (plan.len() <= LARGEST_FIT)
        .then(|| Patch::new(plan.framework(), plan.order().to_vec(), |v| plan.is_placed(v, plan.len())))?;
    let stretch = Stretch::strain(&patch);
    let local = patch.gather(shape);
    let mut matrix = stretch.normal_matrix(&local)?;
    stretch.assemble(&local, &mut matrix)?;
    let sample = |noise: Noise, matrix: &_| {
        let mut drifts = vec![Drift::zeros(); shape.len()];
        noise.after_fit(&stretch, matrix, &local, &mut drifts);
        drifts
    };
    matrix.factor(LEAST_DAMPING * matrix.mean_diagonal()).then(|| noises.map(|noise| sample(noise, &matrix)).collect())
}
