//! The edges likeliest to be wrong, when no shape keeps every length.
//!
//! Least squares smears one blunder over its neighbours. So each of the most strained edges is left out in turn, and
//! they are ranked by how well the rest then fit: leave-one-out residuals.

use crate::model::{EdgeId, Embedding, FIT_ALLOWANCE, Framework};
use crate::solve::measured::fitting::Fitter;
use crate::solve::outcome::Solution;
use crate::solve::remark::{Remark, Suspect};
use crate::{Control, work};

/// Each edge tried costs a fit, so edges times vertices is held to this, within the range of numbers below.
const TRIED_VERTICES: usize = 40_000;
const TRIED: [usize; 2] = [3, 24];
/// Up to so many edges are each left out of a solve of their own, within this much work. No solve takes more than a share of it.
const MOST_SOLVED_AFRESH: usize = 400;
const AFRESH_BUDGET: u64 = work::BILLION;
const LEAST_SOLVED_AFRESH: u64 = 20;
/// A best fit that is off by so many tolerances is not down to noise.
const POOR: f64 = 5.0;
/// Leaving an edge out must bring the cost below this part. Under even noise no one edge does.
const TELLING: f64 = 0.8;
/// An edge whose absence leaves at most this many times the least cost cannot be told from the likeliest.
const TIED: f64 = 4.0;
/// A longer list is no help to someone with a ruler.
const MOST_NAMED: usize = 5;

/// An edge with less than this part of the largest strain is not where the strain sits.
const STRAINED: f64 = 0.5;

/// The ends of the most strained edges, the worst first.
pub fn strained_vertices(framework: &Framework, shape: &Embedding) -> Vec<usize> {
    let least = STRAINED * shape.max_length_error();
    let strains = framework.edges().iter().map(|edge| (framework.strain_in(edge, shape).abs(), edge.ends));
    let mut strained: Vec<_> = strains.filter(|edge| edge.0 >= least).collect();
    strained.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut vertices = Vec::new();
    for end in strained.into_iter().flat_map(|edge| edge.1) {
        if vertices.len() < MOST_NAMED && !vertices.contains(&end) {
            vertices.push(end);
        }
    }
    vertices
}

/// Seeks a shape of some of the lengths, with no start.
pub type Afresh<'a> = &'a dyn Fn(Framework, &Control) -> Option<Embedding>;

/// What came of leaving one edge out.
struct Trial {
    suspect: Suspect,
    /// The sum of squared strains of the rest.
    cost: f64,
    /// Whether the rest then fit, and are still enough to check one another.
    explains: bool,
}

fn cost(framework: &Framework, shape: &Embedding) -> f64 {
    framework.edges().iter().map(|edge| framework.strain_in(edge, shape).powi(2)).sum()
}

/// `fit` gives the shape of the rest.
fn without(framework: &Framework, edge: EdgeId, fit: impl FnOnce(&Framework) -> Option<Embedding>) -> Option<Trial> {
    let rest = framework.edited(|parts| _ = parts.edges.remove(edge.0)).ok()?;
    let shape = fit(&rest)?;
    let own = &framework.edges()[edge];
    let suspect = Suspect { edge, ends: own.ends, strain: framework.strain_in(own, &shape) };
    let explains = rest.spare_edges() > 0 && shape.max_length_error() <= FIT_ALLOWANCE * rest.allowed_error();
    Some(Trial { suspect, cost: cost(&rest, &shape), explains })
}

/// Every edge, the most strained first.
fn by_strain(framework: &Framework, shape: &Embedding) -> Vec<(EdgeId, f64)> {
    let strain = |edge: EdgeId| (edge, framework.strain_in(&framework.edges()[edge], shape).abs());
    let mut edges: Vec<_> = framework.edge_ids().map(strain).collect();
    edges.sort_by(|one, other| other.1.total_cmp(&one.1));
    edges
}

/// The likeliest comes first.
///
/// Unless the lengths are `known_to_clash`, the search may only have failed, and an edge is named only if it explains all.
fn trials(
    framework: &Framework,
    shape: &Embedding,
    known_to_clash: bool,
    afresh: Afresh,
    control: &Control,
) -> Vec<Trial> {
    let edges = by_strain(framework, shape);
    let tried = (TRIED_VERTICES / framework.vertex_count()).clamp(TRIED[0], TRIED[1]);
    let strained =
        edges.iter().take(tried).take_while(|edge| edge.1 > framework.allowed_error() && !control.should_stop());
    let refit = |rest: &Framework| Some(Fitter::new(rest).fit(shape, control));
    let mut trials: Vec<Trial> = strained.filter_map(|edge| without(framework, edge.0, refit)).collect();

    // A gross blunder can put the fit on another branch, from which no refit finds the rest.
    if !trials.iter().any(|trial| trial.explains) && framework.spare_edges() > 1 && edges.len() <= MOST_SOLVED_AFRESH {
        let control = control.budgeted(AFRESH_BUDGET).quiet();
        let solve = |rest: &Framework| afresh(rest.clone(), &control.budgeted(AFRESH_BUDGET / LEAST_SOLVED_AFRESH));
        let all = edges.iter().take_while(|_| !control.should_stop());
        trials.extend(all.filter_map(|edge| without(framework, edge.0, solve)).filter(|trial| trial.explains));
    }

    let must_explain = !known_to_clash || trials.iter().any(|trial| trial.explains);
    let whole = cost(framework, shape);
    trials.retain(|trial| (trial.explains || !must_explain) && trial.cost < TELLING * whole);
    trials.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    let least = trials.first().map_or(0.0, |best| best.cost) + framework.allowed_error().powi(2);
    trials.into_iter().take_while(|trial| trial.cost <= TIED * least).take(MOST_NAMED).collect()
}

impl Solution {
    /// Names the lengths that look wrong, if it is worth seeking them with `afresh`, and says if a best fit is too poor to trust.
    pub fn blame_lengths(
        &mut self,
        framework: &Framework,
        known_to_clash: bool,
        afresh: Option<Afresh>,
        control: &Control,
    ) {
        let trials = afresh
            .map(|afresh| trials(framework, &self.embedding, known_to_clash, afresh, control))
            .unwrap_or_default();
        let length_error = self.embedding.max_length_error();
        let times = length_error / framework.tolerance();
        let is_explained = trials.iter().any(|trial| trial.explains);
        let is_poor = times.is_finite() && times > POOR && !is_explained && !framework.material().is_plate();
        let best_fit = self.remarks.iter_mut().find(|remark| matches!(remark, Remark::BestFit { .. }));
        let is_poor =
            best_fit.filter(|_| is_poor).map(|remark| *remark = Remark::PoorFit { length_error, times }).is_some();
        if !trials.is_empty() {
            self.suspects = trials.iter().map(|trial| trial.suspect.edge).collect();
            self.remarks.push(Remark::Suspects(trials.iter().map(|trial| trial.suspect).collect()));
        } else if is_poor {
            let worst =
                by_strain(framework, &self.embedding).into_iter().take_while(|edge| edge.1 >= STRAINED * length_error);
            self.suspects = worst.take(MOST_NAMED).map(|edge| edge.0).collect();
            self.remarks
                .push(Remark::MostStrained(self.suspects.iter().map(|&edge| framework.edges()[edge].ends).collect()));
        }
    }
}
