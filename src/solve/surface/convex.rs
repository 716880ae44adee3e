//! Convex polyhedra. By Cauchy's theorem, faces that make one make no other, so it is the shape that a user expects.
//!
//! It is found by least squares on the lengths together with a penalty on each inward fold.

use super::charts::Charts;
use crate::energy::folds::{Fold, FoldRange};
use crate::energy::{Patch, Stretch};
use crate::geometry::angles::fold_angle;
use crate::geometry::{Point, enclosed_volume};
use crate::model::Framework;
use crate::model::hinges::{Hinge, hinges};
use crate::numerics::minimise::SolverSettings;
use crate::numerics::residuals::{Residuals, Sum};
use crate::solve::global::journal::{Journal, Stage};

/// An error in the lengths of up to this many times the allowed one is put down to rounding.
const SLACK: f64 = 100.0;
/// The cost of an inward fold against a strain: first enough to force every dent out, and then less, so that a sheet with
/// flat sides can converge.
const WEIGHTS: [f64; 2] = [1.0, 0.03];
const SETTINGS: SolverSettings = SolverSettings { iterations: 80, damping: 1e-4, tolerance: 1e-2, target_cost: 0.0 };

/// Whether the faces make a sphere with no saddle vertex, as a convex polyhedron's must.
pub fn may_be_convex(framework: &Framework, charts: &Charts) -> bool {
    charts.least_defect_of_sphere().is_some_and(|defect| defect > -SLACK * framework.allowed_error())
}

/// The hinges, turned so that an inward fold of `shape` is positive.
fn outward_hinges(charts: &Charts, shape: &[Point]) -> Vec<Hinge> {
    let is_inside_out = enclosed_volume(&charts.faces, shape) < 0.0;
    hinges(&charts.faces)
        .into_iter()
        .map(|[a, b, c, d]| if is_inside_out { [b, a, c, d] } else { [a, b, c, d] })
        .collect()
}

pub fn has_dents(framework: &Framework, charts: &Charts, shape: &[Point]) -> bool {
    // A flat side can sag by the root of the error in its lengths.
    let flat = (SLACK * framework.allowed_error()).sqrt();
    outward_hinges(charts, shape).iter().any(|hinge| fold_angle(hinge.map(|v| shape[v])) > flat)
}

/// The convex embedding, if pushing out the dents of `shape` reaches it.
pub fn inflated(charts: &Charts, shape: &[Point], journal: &mut Journal) -> Option<Vec<Point>> {
    let framework = journal.framework;
    let mut shape = shape.to_vec();
    let patch = Patch::unpinned(framework);
    let stretch = Stretch::strain(&patch);
    let slots = patch.slots();
    let folds = outward_hinges(charts, &shape).into_iter().filter_map(|hinge| slots.of_all(hinge).map(Fold)).collect();
    let mut dents = FoldRange { allowed: [f64::NEG_INFINITY, 0.0], free: patch.free(), folds, weight: 0.0 };
    let mut matrix = (patch.free() > 0).then(|| Sum(&[&stretch, &dents]).normal_matrix(&patch.gather(&shape)))??;
    for weight in WEIGHTS {
        dents.weight = weight;
        journal.descend(Stage::Inflating, (&patch, &Sum(&[&stretch, &dents])), &mut matrix, &mut shape, SETTINGS);
    }
    (framework.admits(&shape) && !has_dents(framework, charts, &shape)).then_some(shape)
}
