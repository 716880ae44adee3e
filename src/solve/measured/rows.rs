//! The best fit of a noisy grid whose vertices each lean on three of the row before, as in the I4 layout.
//!
//! Those three are nearly on a line, so a whole row can turn about the one before at almost no cost, and noise misleads a march.
//! Here each row is [started whole](starts), and fitted with a penalty on the third differences of its positions.
//! The penalty fades until it weighs no more than the noise does. It stays at that while later rows are added, which keeps the noise
//! out of the curvature that they are placed by, and goes only at the end.

mod grid;
mod smoothness;
mod starts;

pub use grid::Grid;

use super::fitting::within_tolerance;
use crate::Control;
use crate::energy::{Patch, Stretch};
use crate::geometry::{Point, farthest_apart};
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::{Residuals, Sum};
use crate::solve::attempt::Attempt;
use crate::solve::global::journal::{Journal, Stage};
use smoothness::Smoothness;

/// The weights that a new row's penalty starts from, in turn. A fine row needs the first, and a coarse one is misled by any but
/// the last, so later rows begin with the one that served the row before.
const FIRST_WEIGHTS: [f64; 3] = [0.1, 3e-3, 1e-6];
/// The penalty is divided by this at each stage, at most so often, and until the lengths gain less than this part.
const FADING: f64 = 6.0;
const MOST_STAGES: usize = 8;
const LEAST_GAIN: f64 = 0.15;
const STAGE: SolverSettings = SolverSettings { iterations: 40, damping: 1e-6, tolerance: 1e-2, target_cost: 0.0 };
/// Of a row's starts, so many are fitted with the rows before, if their cost is within so many times the least.
const FOLLOWED: usize = 2;
const PROMISING: f64 = 10.0;
/// So many shapes go on to the next row, if their sums of squares exceed the least by no more than so many variances.
const KEPT: usize = 2;
const AS_GOOD: f64 = 30.0;
/// A row that raises the variance by no more than this factor fits, and no other weight is tried.
const FITS: f64 = 1.3;
/// In mean lengths: fits that are nearer than this are one.
const SAME_FIT: f64 = 0.05;

/// The rows so far.
#[derive(Clone)]
struct Partial {
    shape: Vec<Point>,
    /// Each row's penalty.
    weights: Vec<f64>,
    /// The sum of squared strains over the number of redundant edges, which estimates the noise's variance.
    variance: f64,
    /// Which of the first weights the last row started from.
    served: usize,
}

struct Search<'a> {
    framework: &'a Framework,
    grid: &'a Grid,
    control: &'a Control,
}

pub fn best_fit(framework: &Framework, grid: &Grid, control: &Control) -> Attempt {
    let search = Search { framework, grid, control };
    let mut start = vec![Point::zeros(); framework.vertex_count()];
    framework.place_pins(&mut start);
    let mut beam = vec![Partial { shape: start, weights: Vec::new(), variance: 0.0, served: 0 }];
    for row in 0..grid.rows.len() {
        let extended =
            beam.iter().flat_map(|partial| search.extended(partial)).map(|partial| (partial.variance, partial));
        beam = search.best_few(extended.collect(), |partial| &partial.shape, search.as_good(row + 1), KEPT);
        control.report(row + 1, grid.rows.len());
    }

    // Fit the lengths alone.
    let finished = beam.into_iter().map(|Partial { mut shape, .. }| {
        let mut journal = Journal::new(framework, control);
        journal.note(Stage::Start, || shape.clone());
        let stop = journal.fit(&mut shape);
        let squares = framework.edges().iter().map(|edge| framework.strain(edge, &shape).powi(2)).sum();
        (squares, (journal, shape, stop))
    });
    let mut fits = search.best_few(finished.collect(), |fit| &fit.1, search.as_good(grid.rows.len()), KEPT).into_iter();
    let Some((journal, shape, stop)) = fits.next() else { return Attempt::Nothing(None) };
    let mut attempt = Attempt::minimised(journal, shape, stop);
    if let Attempt::Final(solution) = &mut attempt {
        let others = fits.map(|fit| within_tolerance(framework, Embedding::new(framework, fit.1), control));
        others
            .filter(|other| framework.accepts(other.positions()))
            .any(|other| solution.consider_rival(framework, other));
    }
    attempt
}

fn redundancy(patch: &Patch) -> f64 {
    patch.bars.len().saturating_sub(3 * patch.free()).max(1) as f64
}

impl Search<'_> {
    /// Up to `most` with different shapes, whose costs are within this `ratio` of the least. The least comes first.
    fn best_few<T>(&self, mut costed: Vec<(f64, T)>, shape: fn(&T) -> &[Point], ratio: f64, most: usize) -> Vec<T> {
        costed.retain(|entry| entry.0.is_finite());
        costed.sort_by(|one, other| one.0.total_cmp(&other.0));
        let ceiling = costed.first().map_or(0.0, |best| ratio * best.0);
        let mut kept: Vec<T> = Vec::new();
        for (_, next) in costed.into_iter().take_while(|entry| entry.0 <= ceiling) {
            let is_same =
                |other: &T| farthest_apart(shape(other), shape(&next)) < SAME_FIT * self.framework.mean_length();
            if kept.len() < most && !kept.iter().any(is_same) {
                kept.push(next);
            }
        }
        kept
    }

    /// The factor by which noise alone may part the sums of squares of two fits of so many `rows`.
    fn as_good(&self, rows: usize) -> f64 {
        1.0 + AS_GOOD / redundancy(&self.grid.patch(self.framework, 0..rows))
    }

    /// The ways to add the next row.
    fn extended(&self, partial: &Partial) -> Vec<Partial> {
        let row = partial.weights.len();
        let starts = starts::starts(self.framework, self.grid, row, &partial.shape, self.control);
        let alone = self.grid.patch(self.framework, row..row + 1);
        let mut found: Vec<Partial> = Vec::new();
        for served in (0..FIRST_WEIGHTS.len()).map(|next| (partial.served + next) % FIRST_WEIGHTS.len()) {
            let weight = FIRST_WEIGHTS[served];
            let penalty = Smoothness::new(&alone, self.grid, [(row, weight)]);
            let fit = |start: &Vec<Point>| {
                let mut shape = start.clone();
                let [strain, roughness] = self.fit(&alone, &penalty, &mut shape);
                (strain + roughness, shape)
            };
            let promising = self.best_few(starts.iter().map(fit).collect(), |shape| shape, PROMISING, FOLLOWED);
            found.extend(promising.into_iter().map(|shape| self.faded(shape, &partial.weights, served)));
            if self.control.should_stop() || found.iter().any(|next| next.variance <= FITS * partial.variance) {
                break;
            }
        }
        found
    }

    /// Fits all the rows so far, while the newest one's penalty fades from one of the first weights.
    fn faded(&self, mut shape: Vec<Point>, earlier_weights: &[f64], served: usize) -> Partial {
        let mut weight = FIRST_WEIGHTS[served];
        let row = earlier_weights.len();
        let patch = self.grid.patch(self.framework, 0..row + 1);
        let mut squares = f64::INFINITY;
        for _ in 0..MOST_STAGES {
            let weights = earlier_weights.iter().copied().chain([weight]).enumerate();
            let before = std::mem::replace(
                &mut squares,
                self.fit(&patch, &Smoothness::new(&patch, self.grid, weights), &mut shape)[0],
            );
            if squares > (1.0 - LEAST_GAIN) * before {
                break;
            }
            weight /= FADING;
        }
        let variance = squares / redundancy(&patch);
        let differences = Smoothness::new(&patch, self.grid, [(row, 1.0)]).values(&patch.gather(&shape));
        let roughness =
            differences.iter().map(|difference| difference * difference).sum::<f64>() / differences.len().max(1) as f64;
        let lasting = if roughness > 0.0 { (variance / roughness).sqrt().min(1.0) } else { 1.0 };
        Partial { shape, weights: [earlier_weights, &[lasting]].concat(), variance, served }
    }

    /// Gives the sum of squared strains, and the penalty.
    fn fit(&self, patch: &Patch, penalty: &Smoothness, shape: &mut [Point]) -> [f64; 2] {
        let strains = Stretch::strain(patch);
        let mut points = patch.gather(shape);
        if !self.control.should_stop() {
            let settings = strains.until_round_off(STAGE, &points);
            levenberg_marquardt::minimise(&Sum(&[&strains, penalty]), &mut points, settings, self.control);
        }
        patch.scatter(&points, shape);
        [strains.cost(&points), penalty.cost(&points)]
    }
}
