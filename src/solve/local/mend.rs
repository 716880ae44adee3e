//! Removing the last strain of a fit by local search.
//!
//! It sits in a few places, where some vertex or patch is on the wrong side. So patches are drawn by their strain and
//! flipped, and a flip is kept if the mesh then settles lower.

use super::ring::{Ring, Stars};
use super::settler::{AFTER_A_FLIP, Settler};
use crate::geometry::Point;
use crate::solve::global::journal::{Journal, Stage};
use crate::{Control, work};
use rand::distr::weighted::WeightedIndex;
use rand::{Rng, RngExt, SeedableRng};
use rayon::prelude::*;

/// A few seconds.
const BUDGET: u64 = 8 * work::BILLION;
/// Where one step costs more than this, a budget pays for too few flips to reach an embedding.
const DEAREST_STEP: u64 = 8 * work::MILLION;
/// Beyond this many vertices, spreading a strain that is already this small is not worth its wait.
const LARGEST_LEVELLED: usize = 20_000;
const SLIGHT: f64 = 1e-4;
/// Flips that are tried side by side. It does not follow the number of cores, so that every machine keeps the same.
const LANES: usize = 4;
/// The flips in a row that may fail to help, for each vertex.
const PATIENCE_PER_VERTEX: usize = 4;
/// A flip must bring the energy below this part, or it has only settled a little further.
const LOWER: f64 = 0.98;
/// The chance that a patch grows once more, by a neighbour or by a whole ring.
const GROWTH: f64 = 0.3;

type Wanted<'a> = &'a (dyn Fn(&[Point]) -> bool + Sync);

/// Does nothing to an embedding. What strain it cannot remove, it spreads.
pub fn mend(shape: &mut Vec<Point>, journal: &mut Journal) {
    let framework = journal.framework;
    // With a tolerance or with braces, the strain is more likely in the lengths, and least squares is their best fit.
    let is_braced = framework.spare_edges() > 0 && !framework.is_closed();
    if framework.admits(shape) || !framework.is_exact() || is_braced || journal.control.should_stop() {
        return;
    }
    if shape.len() > LARGEST_LEVELLED && framework.max_length_error(shape) < SLIGHT {
        return;
    }
    let Some(mut settler) = Settler::new(framework, shape) else { return };
    search(&settler, shape, &|_| true, &journal.control.budgeted(BUDGET), journal);
    if !framework.admits(shape) && !journal.control.should_stop() {
        settler.level(shape, journal);
    }
}

/// The search alone, among the shapes that are `wanted` and for as long as `control` lets it.
pub fn search(like: &Settler, shape: &mut Vec<Point>, wanted: Wanted, control: &Control, journal: &mut Journal) {
    let framework = journal.framework;
    let lane = |_| (like.work() <= DEAREST_STEP).then(|| Settler::new(framework, shape)).flatten();
    let Some(mut settlers) = (0..LANES).map(lane).collect::<Option<Vec<_>>>() else { return };
    let stars = Stars::new(framework);
    let mut random = rand_pcg::Pcg64::seed_from_u64(0);
    let mut failures = 0;
    while failures < PATIENCE_PER_VERTEX * shape.len() && !framework.admits(shape) && !control.should_stop() {
        let weights = framework.edges().iter().map(|edge| framework.strain(edge, shape).powi(2));
        let Ok(by_strain) = WeightedIndex::new(weights) else { return };
        let bar = LOWER * settlers[0].energy(shape);
        let mut draw = || {
            let vertex = framework.edges()[random.sample(&by_strain)].ends[random.random_range(0..2)];
            patch_around(vertex, &stars, &mut random)
        };
        let lanes: Vec<_> = settlers.iter_mut().map(|settler| (settler, draw(), control.share(LANES as u64))).collect();
        let flip = |(settler, ring, control): (&mut Settler, Ring, Control)| {
            let mut flipped = shape.clone();
            ring.mirror(&mut flipped);
            settler.settle(&mut flipped, AFTER_A_FLIP, &mut Journal::blank(framework, &control));
            Some((settler.energy(&flipped), flipped)).filter(|found| found.0 < bar && wanted(&found.1))
        };
        let lower: Vec<_> = lanes.into_par_iter().filter_map(flip).collect();
        failures += LANES;
        if let Some((_, lowest)) = lower.into_iter().min_by(|one, other| one.0.total_cmp(&other.0)) {
            failures = 0;
            *shape = lowest;
            journal.note(Stage::Mending, || shape.clone());
        }
    }
}

fn patch_around(vertex: usize, stars: &Stars, random: &mut impl Rng) -> Ring {
    let mut ring = stars.ring([vertex]);
    while random.random_bool(GROWTH) && !ring.around.is_empty() {
        let neighbour = ring.around[random.random_range(0..ring.around.len())];
        ring = if random.random() { stars.with(&ring, neighbour) } else { stars.widened(&ring) };
    }
    ring
}
