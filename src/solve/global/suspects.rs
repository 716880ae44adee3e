//! The edges likeliest to be wrong, when no shape keeps every length.
//!
//! Least squares smears one blunder over its neighbours. So each of the most strained edges is left out in turn, and
//! they are ranked by how well the rest then fit: leave-one-out residuals.

use crate::Control;
use crate::energy::stretch::fit_lengths;
use crate::geometry::Point;
use crate::model::EdgeId;
use crate::model::Embedding;
use crate::model::FIT_ALLOWANCE;
use crate::model::Framework;
use crate::solve::remark::Suspect;

/// Each edge tried costs a fit, so edges times vertices is held to this, within the range of numbers below.
const TRIED_VERTICES: usize = 40_000;
const TRIED: [usize; 2] = [3, 24];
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

/// The likeliest comes first.
///
/// Unless the lengths are `known_to_clash`, the search may only have failed. An edge is then named only if all the others
/// fit without it, and are still enough to check one another.
pub fn suspects(framework: &Framework, shape: &[Point], known_to_clash: bool, control: &Control) -> Vec<Suspect> {
    let strain = |edge: EdgeId, shape: &[Point]| framework.strain(&framework.edges()[edge], shape);
    let mut strained: Vec<EdgeId> =
        framework.edge_ids().filter(|&e| strain(e, shape).abs() > framework.allowed_error()).collect();
    strained.sort_by(|&one, &other| strain(other, shape).abs().total_cmp(&strain(one, shape).abs()));
    strained.truncate((TRIED_VERTICES / framework.vertex_count()).clamp(TRIED[0], TRIED[1]));
    let without = |edge: EdgeId| {
        let rest = framework.edited(|parts| _ = parts.edges.remove(edge.0)).ok()?;
        let mut refitted = shape.to_vec();
        fit_lengths(&rest, &mut refitted, control);
        let is_checked =
            rest.spare_edges() > 0 && rest.max_length_error(&refitted) <= FIT_ALLOWANCE * rest.allowed_error();
        (known_to_clash || is_checked).then_some(())?;
        let cost: f64 = rest.edges().iter().map(|edge| rest.strain(edge, &refitted).powi(2)).sum();
        Some((cost, Suspect { edge, ends: framework.edges()[edge].ends, strain: strain(edge, &refitted) }))
    };
    let mut ranked: Vec<_> = strained.into_iter().take_while(|_| !control.should_stop()).filter_map(without).collect();
    let whole: f64 = framework.edge_ids().map(|edge| strain(edge, shape).powi(2)).sum();
    ranked.retain(|rival| rival.0 < TELLING * whole);
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    let least = ranked.first().map_or(0.0, |best| best.0) + framework.allowed_error().powi(2);
    ranked.into_iter().take_while(|rival| rival.0 <= TIED * least).take(MOST_NAMED).map(|rival| rival.1).collect()
}
