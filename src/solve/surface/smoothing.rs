//! Thinning towards a smooth surface, instead of a flat one.
//!
//! A vertex on the wrong side of its neighbours often bends the mesh no more than it would on the right side, but it
//! stands off the quadric that fits the two rings around it. So each stage puts every vertex on its quadric, and takes
//! the folds of that shape as the ones that cost nothing.

use super::charts::Charts;
use crate::energy::{Bending, Patch, Stretch};
use crate::geometry::{Point, perpendicular};
use crate::model::Framework;
use crate::numerics::minimise::SolverSettings;
use crate::numerics::residuals::{Residuals, Sum};
use crate::solve::global::journal::{Journal, Stage};
use nalgebra::{SMatrix, SVector};
use rayon::prelude::*;

/// In mean lengths.
const THICKNESSES: [f64; 8] = [0.3, 0.14, 0.06, 0.03, 0.013, 0.006, 0.003, 0.0012];
/// Every stage takes a few factorisations, so a large mesh gets only the thinner ones, and a huge one only one. So does
/// a mesh whose folds have a larger mean square than this, since no quadric fits it.
const THINNER: [f64; 3] = [0.02, 0.006, 0.002];
const LARGE: usize = 2000;
const HUGE: usize = 20_000;
const COARSE: f64 = 0.1;
/// The rest state changes with each stage, so none is worth finishing.
const STAGE: SolverSettings = SolverSettings { iterations: 2, damping: 1e-8, tolerance: 0.05, target_cost: 0.0 };
/// A deep sheet that hangs from its pins has motions that hardly stretch it. Only bending keeps those smooth, so it is
/// thinned on by this ratio to round-off, with no damping to speak of.
const RATIO: f64 = 2.2;
const FURTHER_STAGES: i32 = 14;
const FURTHER_STAGE: SolverSettings = SolverSettings { iterations: 6, damping: 1e-14, ..STAGE };
/// A quadric has six coefficients. With few more points than that, it would only repeat them.
const FEWEST_POINTS: usize = 10;
/// A point's weight falls by e at this squared distance, over the mean one, so that the first ring counts most.
const FALL_OFF: f64 = 0.6;
/// Over the fit's own size. It keeps the fit defined where the points lie on a conic.
const RIDGE: f64 = 1e-9;

pub fn relax(charts: &Charts, shape: &mut [Point], journal: &mut Journal) {
    let is_coarse = journal.framework.bending(shape) > COARSE * journal.framework.hinges().len() as f64;
    let thicknesses: &[f64] = match shape.len() {
        count if count > HUGE => &THINNER[1..2],
        count if count > LARGE || is_coarse => &THINNER,
        _ => &THICKNESSES,
    };
    thin(charts, shape, thicknesses, STAGE, journal);
}

/// Goes on from where [`relax`] ends.
pub fn relax_further(charts: &Charts, shape: &mut [Point], journal: &mut Journal) {
    let thicknesses: Vec<f64> = (1..=FURTHER_STAGES).map(|stage| THINNER[2] / RATIO.powi(stage)).collect();
    thin(charts, shape, &thicknesses, FURTHER_STAGE, journal);
}

fn thin(charts: &Charts, shape: &mut [Point], thicknesses: &[f64], settings: SolverSettings, journal: &mut Journal) {
    let framework = journal.framework;
    let control = journal.control;
    let patch = Patch::unpinned(framework);
    let stretch = Stretch::strain(&patch);
    let mut bending = Bending::new(&patch, 0.0);
    let matrix = (patch.free() > 0).then(|| Sum(&[&stretch, &bending]).normal_matrix(&patch.gather(shape)));
    let Some(mut matrix) = matrix.flatten() else { return };
    for (stage, thickness) in thicknesses.iter().enumerate().take_while(|_| !control.should_stop()) {
        bending.rest_as_in(&patch.gather(&smoothed(framework, charts, shape)));
        bending.thickness = thickness * framework.mean_length();
        journal.descend(Stage::Thinning, (&patch, &Sum(&[&stretch, &bending])), &mut matrix, shape, settings);
        control.report(stage + 1, thicknesses.len());
    }
}

/// `shape`, with each inner vertex on its quadric.
fn smoothed(framework: &Framework, charts: &Charts, shape: &[Point]) -> Vec<Point> {
    let mut normals = vec![Point::zeros(); shape.len()];
    for &[a, b, c] in &charts.faces {
        let area = (shape[b] - shape[a]).cross(&(shape[c] - shape[a]));
        [a, b, c].into_iter().for_each(|corner| normals[corner] += area);
    }
    charts.fans.iter().filter(|fan| !fan.is_closed).for_each(|fan| normals[fan.vertex] = Point::zeros());
    let place = |vertex: usize| on_quadric(framework, shape, vertex, normals[vertex]).unwrap_or(shape[vertex]);
    (0..shape.len()).into_par_iter().map(place).collect()
}

fn on_quadric(framework: &Framework, shape: &[Point], vertex: usize, normal: Point) -> Option<Point> {
    let graph = framework.graph();
    let rings = graph.neighbours(vertex).flat_map(|between| graph.neighbours(between).chain([between]));
    let mut near: Vec<usize> = rings.filter(|&other| other != vertex).collect();
    near.sort_unstable();
    near.dedup();
    let up = normal.try_normalize(0.0).filter(|_| near.len() >= FEWEST_POINTS)?;
    let reach = near.iter().map(|&other| (shape[other] - shape[vertex]).norm()).sum::<f64>() / near.len() as f64;
    let right = perpendicular(&up);
    let ahead = up.cross(&right);
    let mut matrix = SMatrix::<f64, 6, 6>::identity() * RIDGE;
    let mut heights = SVector::<f64, 6>::zeros();
    for other in near {
        let offset = (shape[other] - shape[vertex]) / reach;
        let x = offset.dot(&right);
        let y = offset.dot(&ahead);
        let terms = SVector::from([1.0, x, y, x * x, x * y, y * y]);
        let weight = (-offset.norm_squared() / FALL_OFF).exp();
        matrix += terms * terms.transpose() * weight;
        heights += terms * (offset.dot(&up) * weight);
    }
    let height = matrix.cholesky()?.solve(&heights)[0];
    height.is_finite().then(|| shape[vertex] + up * (height * reach))
}
