//! What the digits of measured lengths leave open about a shape, in any space.
//!
//! Along a soft mode v, the strains go as σ t + q t² in the direction that the other modes cannot make up for. At t = −σ / 2q two
//! embeddings meet in a double root, and for other lengths there are two or none. If a shape there keeps the tolerance, the digits
//! cannot say which. The modes are the rigidity matrix's least singular vectors, found by inverse iteration.

use super::fitting::Fitter;
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::{distance, lerp, longest, norm, orthogonal_part, plus, scaled};
use crate::model::{Embedding, Framework};
use crate::numerics::residuals::Residuals;
use crate::solve::Plan;

/// On more vertices, a flat shape has so many soft modes that testing each would take seconds.
const LARGEST: usize = 40;
const INVERSE_ITERATIONS: usize = 16;
/// Over the mean diagonal: enough to factor a matrix that has rigid motions and flexes.
const SHIFT: f64 = 1e-12;
/// In mean lengths: the step of the finite differences, and the singular value that they cannot tell from zero.
const DIFFERENCE: f64 = 1e-4;
const SINGULAR: f64 = 1e-6;
/// A double root is tried if the parabola puts it within so many times the tolerance.
const WORTH_TRYING: f64 = 4.0;

/// A motion must go on for so many mean lengths, or so many times as far as a shape that is only shaky would, in so many steps.
const LEAST_REACH: f64 = 0.5;
const BEYOND_SHAKY: f64 = 15.0;
const STEPS: usize = 8;
/// With rougher lengths or more vertices, a rigid framework is soft enough to go that far.
const ROUGHEST_MOVING: f64 = 5e-3;
const LARGEST_MOVING: usize = 24;
/// In roots of the tolerance: references that are this far off a line are not on one, whatever the true lengths.
const OFF_THE_LINE: f64 = 5.0;
/// A step that ends so many strides from its guess has left the motion.
const STRAYED: f64 = 1.0;

/// Whether the lengths are measured, and few enough to ask this of.
pub fn applies(framework: &Framework) -> bool {
    framework.tolerance() > 0.0
        && framework.vertex_count() <= LARGEST
        && !framework.has_ranges()
        && !framework.material().is_plate()
}

/// Whether `shape` moves far with every length within the tolerance, as about a hinge whose digits were cut short.
pub fn moves_within_tolerance(framework: &Framework, shape: &Embedding, control: &Control) -> bool {
    let is_telling = framework.tolerance() <= ROUGHEST_MOVING && framework.vertex_count() <= LARGEST_MOVING;
    applies(framework)
        && is_telling
        && !is_marched_with_no_hinge(framework, shape)
        && Fitter::new(framework).moves(shape, control)
}

/// Such a shape is rigid for any lengths near these. It may still move far within them, where one flat step magnifies another.
fn is_marched_with_no_hinge(framework: &Framework, shape: &Embedding) -> bool {
    let Some(plan) = framework.is_ordinary().then(|| Plan::new(&framework.clone().into())) else { return false };
    let least = OFF_THE_LINE * framework.tolerance().sqrt() * framework.mean_length();
    let is_off_a_line = |step: usize| {
        let points: Vec<Point> = plan.references(step).iter().map(|link| shape.positions()[link.vertex()]).collect();
        let farthest = points.iter().map(|point| point - points[0]).max_by(|a, b| a.norm().total_cmp(&b.norm()));
        let along = farthest.and_then(|span| span.try_normalize(0.0)).unwrap_or_default();
        points.iter().any(|point| (point - points[0]).cross(&along).norm() > least)
    };
    plan.is_complete() && !plan.turns_about_pins() && (0..plan.len()).all(is_off_a_line)
}

impl Fitter<'_> {
    /// A mean length, in the coordinates of these points where they are finest.
    fn unit(&self, points: &[Point]) -> f64 {
        let stretch = |slot| self.framework.space().stretch(&self.coordinates.packing.join(points, slot));
        self.framework.mean_length() / self.coordinates.free_slots().map(stretch).fold(f64::MIN_POSITIVE, f64::max)
    }

    /// The unit motion that changes the lengths least, at right angles to those `known`.
    fn softest_mode(&mut self, points: &[Point], known: &[Vec<Point>], control: &Control) -> Option<Vec<Point>> {
        let mut mode = self.coordinates.random_motion(known.len() as u64);
        let (strains, matrix) = self.system(points, &[])?;
        strains.assemble(points, matrix)?;
        control.spend(2 * matrix.work());
        matrix.factor(SHIFT * matrix.mean_diagonal()).then_some(())?;
        for _ in 0..INVERSE_ITERATIONS {
            mode = orthogonal_part(matrix.solve(&orthogonal_part(mode, known)), known);
            mode = scaled(&mode, norm(&mode).recip());
        }
        norm(&mode).is_finite().then_some(mode)
    }

    /// How far along the `mode` the double root lies, if it may be within the tolerance.
    fn way_to_double_root(&self, points: &[Point], mode: &[Point]) -> Option<f64> {
        let unit = self.unit(points);
        let step = DIFFERENCE * unit;
        let [before, here, after] =
            [-step, 0.0, step].map(|along| nalgebra::DVector::from(self.strains.values(&plus(points, along, mode))));
        let slope = (&after - &before) / (2.0 * step);
        let sigma = slope.norm();
        if sigma * unit < SINGULAR {
            return Some(0.0);
        }
        let direction = slope / sigma;
        let curvature = direction.dot(&(after + before - 2.0 * here)) / (2.0 * step * step);
        let depth = sigma * sigma / (4.0 * curvature.abs());
        let way = -sigma / (2.0 * curvature);
        let is_near = depth <= WORTH_TRYING * self.framework.tolerance() * direction.lp_norm(1) && way.abs() <= unit;
        is_near.then_some(way)
    }

    /// Along how many modes a double root is within the tolerance. With k of them, the true lengths have from 0 to 2ᵏ embeddings here.
    pub fn double_roots(&mut self, shape: &Embedding, control: &Control) -> u32 {
        let points = self.coordinates.gather(shape);
        let mut known = self.rigid_motions(&points);
        let freedoms = (self.coordinates.free_slots().count() * self.framework.dimension()).saturating_sub(known.len());
        let mut found = 0;
        for _ in 0..freedoms {
            let Some(mode) = self.softest_mode(&points, &known, control) else { break };
            let Some(way) = self.way_to_double_root(&points, &mode) else { break };
            found += u32::from(self.fit_in_plane(&mut plus(&points, way, &mode), &mode, control));
            known.push(mode);
        }
        found
    }

    /// Whether the tolerance is kept at these `parts` of the straight way between two shapes.
    pub fn are_joined_straight(&self, ends: [&Embedding; 2], parts: &[f64]) -> bool {
        let [one, other] = ends.map(|shape| self.coordinates.gather(shape));
        parts.iter().all(|&part| self.keeps_tolerance(&lerp(&one, &other, part)))
    }

    /// The same for a way that may bend.
    pub fn are_joined(&mut self, ends: [&Embedding; 2], parts: &[f64], control: &Control) -> bool {
        let [one, other] = ends.map(|shape| self.coordinates.gather(shape));
        let chord = plus(&other, -1.0, &one);
        parts.iter().all(|&part| {
            let straight = lerp(&one, &other, part);
            let mut bent = straight.clone();
            self.fit_in_plane(&mut bent, &chord, control) && distance(&bent, &straight) <= norm(&chord) / 2.0
        })
    }

    fn moves(&mut self, shape: &Embedding, control: &Control) -> bool {
        let start = self.coordinates.gather(shape);
        let Some(mode) = self.softest_mode(&start, &self.rigid_motions(&start), control) else { return false };
        let reach = LEAST_REACH.max(BEYOND_SHAKY * self.framework.tolerance().sqrt());
        let stride = reach * self.unit(&start) / STEPS as f64;
        [1.0, -1.0].into_iter().any(|sign| {
            let mut here = start.clone();
            let mut heading = scaled(&mode, sign);
            (0..STEPS).all(|_| {
                let guess = plus(&here, stride / longest(&heading), &heading);
                let mut next = guess.clone();
                let fits = self.fit_in_plane(&mut next, &heading, control);
                heading = plus(&next, -1.0, &here);
                here = next;
                fits && longest(&plus(&here, -1.0, &guess)) <= STRAYED * stride
            })
        })
    }
}
