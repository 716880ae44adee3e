//! Fitting a shape within the tolerance, in any space.
//!
//! Least squares can leave one edge outside a tolerance that a shape beside it keeps. So a second fit counts only what each strain
//! exceeds the tolerance by. That cost is zero just where the tolerance is kept.

use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::coordinates::Coordinates;
use crate::energy::rigid_motions::rigid_motions;
use crate::energy::stretch::fitting_settings;
use crate::geometry::Point;
use crate::geometry::points::{norm, orthogonal_part, scaled};
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::{Residuals, RowSink};
use crate::numerics::sparse::BlockMatrix;

/// The part of the tolerance that is aimed for. Just inside, the fit ends within it instead of creeping up on it.
const INSIDE: f64 = 0.998;

/// What each residual exceeds the `allowed` size by.
struct Excess<'a> {
    residuals: &'a dyn Residuals,
    allowed: f64,
}

impl Residuals for Excess<'_> {
    fn free(&self) -> usize {
        self.residuals.free()
    }

    fn rows(&self, points: &[Point], sink: RowSink) {
        self.residuals.rows(points, &mut |residual, row| {
            let excess = residual - residual.clamp(-self.allowed, self.allowed);
            sink(excess, if excess == 0.0 { &[] } else { row });
        });
    }
}

/// Fits many shapes of one framework, with one matrix.
pub struct Fitter<'a> {
    pub framework: &'a Framework,
    pub(super) coordinates: Coordinates,
    pub(super) strains: Bars,
    matrix: Option<BlockMatrix>,
}

impl<'a> Fitter<'a> {
    pub fn new(framework: &'a Framework) -> Self {
        let patch = Patch::unpinned(framework);
        Self { framework, coordinates: Coordinates::of(&patch), strains: Bars::strains(&patch), matrix: None }
    }

    /// The least-squares fit nearest `shape`, or the shape beside that which keeps the tolerance if only that one does.
    pub fn fit(&mut self, shape: &Embedding, control: &Control) -> Embedding {
        let mut points = self.coordinates.gather(shape);
        self.coordinates.place_pins(self.framework, &mut points);
        self.least_squares(&mut points, &[], control);
        self.tighten(&mut points, &[], control);
        self.coordinates.embedding(self.framework, &points)
    }

    /// The same among the shapes that have moved neither along the `normal` nor as a rigid body. True if it keeps the tolerance.
    pub(super) fn fit_in_plane(&mut self, points: &mut [Point], normal: &[Point], control: &Control) -> bool {
        let mut held = self.rigid_motions(points);
        let normal = orthogonal_part(normal[..self.strains.free()].to_vec(), &held);
        held.push(scaled(&normal, norm(&normal).recip()));
        self.least_squares(points, &held, control);
        self.tighten(points, &held, control);
        self.keeps_tolerance(points)
    }

    pub(super) fn rigid_motions(&self, points: &[Point]) -> Vec<Vec<Point>> {
        rigid_motions(self.framework, &self.coordinates, points)
    }

    pub(super) fn keeps_tolerance(&self, points: &[Point]) -> bool {
        self.strains.largest_strain(points) <= self.framework.allowed_error()
    }

    /// The strains, and their matrix with these directions `held`. `None` if nothing can move, or without memory.
    pub(super) fn system(&mut self, points: &[Point], held: &[Vec<Point>]) -> Option<(&Bars, &mut BlockMatrix)> {
        if self.matrix.is_none() && self.strains.free() > 0 {
            self.matrix = self.strains.normal_matrix(points);
        }
        let matrix = self.matrix.as_mut()?;
        matrix.constrain(held.to_vec());
        Some((&self.strains, matrix))
    }

    fn least_squares(&mut self, points: &mut [Point], held: &[Vec<Point>], control: &Control) {
        let settings =
            SolverSettings { target_cost: self.strains.round_off_cost(points), ..fitting_settings(self.framework) };
        if let Some((strains, matrix)) = self.system(points, held) {
            levenberg_marquardt::descend(strains, matrix, points, settings, control, &mut |_| {});
        }
    }

    /// Moves a least-squares fit to within the tolerance, or else leaves it.
    fn tighten(&mut self, points: &mut [Point], held: &[Vec<Point>], control: &Control) {
        let tolerance = self.framework.tolerance();
        // No shape near it has a smaller mean square, and one within the tolerance would.
        let is_hopeless = self.strains.cost(points) > tolerance.powi(2) * self.strains.bars.len() as f64;
        if is_hopeless || self.keeps_tolerance(points) {
            return;
        }
        let settings =
            SolverSettings { target_cost: ((1.0 - INSIDE) * tolerance).powi(2), ..fitting_settings(self.framework) };
        let Some((strains, matrix)) = self.system(points, held) else { return };
        let mut tightened = points.to_vec();
        let excess = Excess { residuals: strains, allowed: INSIDE * tolerance };
        levenberg_marquardt::descend(&excess, matrix, &mut tightened, settings, control, &mut |_| {});
        if self.keeps_tolerance(&tightened) {
            points.copy_from_slice(&tightened);
        }
    }
}

/// The `shape` if it keeps the tolerance or the lengths are exact, and otherwise its [fit](Fitter::fit).
pub fn within_tolerance(framework: &Framework, shape: Embedding, control: &Control) -> Embedding {
    let is_outside = framework.tolerance() > 0.0 && shape.max_length_error() > framework.allowed_error();
    if is_outside { Fitter::new(framework).fit(&shape, control) } else { shape }
}
