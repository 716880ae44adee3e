//! Shapes that have the same lengths, as near to their targets as is found: a penalty method (Nocedal and Wright, *Numerical
//! Optimization*, section 17.1).
//!
//! The cost is each vertex's squared distance from its target, plus a rising penalty on the differences of the lengths and on
//! any limit that is broken. Newton steps of least norm then take away what is left of those. The optimum is a local one.
//!
//! The shapes stand side by side as one framework, so that pins, hinges and contact need to know nothing of there being several.

use super::differences::{Differences, Twins};
use super::options::NoDesign;
use super::symmetry::Symmetry;
use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::contact::Contact;
use crate::energy::folds::{Fold, FoldRange};
use crate::energy::guides::Tethers;
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point, centroid};
use crate::model::{Edge, Framework, Parts};
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::{SolverSettings, newton, trust_region};
use crate::numerics::potential::{Potential, Total, hessian_pattern};
use std::collections::BTreeSet;

/// What a squared difference of lengths costs, against a squared move, stage by stage.
const PENALTIES: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
const STAGE: SolverSettings = SolverSettings { iterations: 20, damping: 1e-8, tolerance: 2e-3, target_cost: 0.0 };
const LAST_STAGE: SolverSettings = SolverSettings { tolerance: 1e-8, ..STAGE };
const PROJECTION: SolverSettings = SolverSettings { iterations: 60, damping: 1e-11, tolerance: 1e-3, target_cost: 0.0 };
/// A limit is aimed at with this part of it to spare, since a penalty only comes near.
const MARGIN: f64 = 1e-4;
/// The largest relative difference of lengths that still counts as none.
const SHARED: f64 = 1e-10;
/// In mean lengths: the move that a contact has to hold back.
const CONTACT_FORCE: f64 = 0.1;
/// Over the largest shape's size: how far apart they stand, and a length that no edge comes near.
const SPACING: f64 = 4.0;

/// What the shapes have to keep, besides the framework's conditions.
#[derive(Default)]
pub struct Limits {
    /// These stay where each target has them.
    pub held: BTreeSet<usize>,
    pub shortest: Option<f64>,
    pub longest: Option<f64>,
    pub symmetry: Symmetry,
}

/// The framework gives the edges, the faces and the conditions. Its lengths and pins are not used.
pub fn shared(
    framework: &Framework,
    targets: &[Vec<Point>],
    limits: &Limits,
    control: &Control,
) -> Result<Vec<Vec<Point>>, NoDesign> {
    let row = Row::new(targets, limits);
    let mut all = row.joined(targets);
    row.symmetrise(&mut all);
    let together = row.framework(framework, &all)?;
    let patch = Patch::unpinned(&together);
    let mut points = patch.gather(&all);
    let tethers = Tethers(points[..patch.free()].to_vec());
    let mut penalty = Penalty::new(&patch, &row, framework);
    let mut contact = Contact::new(&patch, &points);
    contact.force = CONTACT_FORCE * together.mean_length();
    let mut matrix = hessian_pattern(&Total(&penalty.with(&[&tethers])), &points).ok_or(NoDesign::OutOfMemory)?;

    // Raise the penalty.
    for (stage, cost) in PENALTIES.into_iter().enumerate().take_while(|_| !control.should_stop()) {
        penalty.set_weight(cost.sqrt());
        let terms = penalty.with(&[&tethers, &contact]);
        let settings = if stage + 1 == PENALTIES.len() { LAST_STAGE } else { STAGE };
        trust_region::descend(Hessian::exact(&Total(&terms)), &mut matrix, &mut points, settings, control, &mut |_| {});
        patch.scatter(&points, &mut all);
        row.symmetrise(&mut all);
        points = patch.gather(&all);
        control.report(stage + 1, PENALTIES.len() + 1);
    }

    // Let go of the targets. That moves it by far less than any contact's gap.
    penalty.set_weight(1.0);
    let settings = SolverSettings { target_cost: Bars::distances(&patch).round_off_cost(&points), ..PROJECTION };
    let terms = penalty.with(&[]);
    newton::descend(Hessian::gauss_newton(&Total(&terms)), &mut matrix, &mut points, settings, control, &mut |_| {});
    patch.scatter(&points, &mut all);

    let shapes = row.parted(&all);
    match largest_difference(framework, &shapes) {
        difference if difference <= SHARED => Ok(shapes),
        _ if control.should_stop() => Err(NoDesign::Stopped),
        difference => Err(NoDesign::NotShared(difference)),
    }
}

/// The most that an edge's length differs between two of the shapes, as a part of itself.
pub fn difference(edge: &Edge, shapes: &[Vec<Point>]) -> f64 {
    let lengths = || shapes.iter().map(|shape| edge.span(shape).norm());
    let longest = lengths().fold(f64::MIN_POSITIVE, f64::max);
    lengths().map(|length| 1.0 - length / longest).fold(0.0, f64::max)
}

fn largest_difference(framework: &Framework, shapes: &[Vec<Point>]) -> f64 {
    if !shapes.iter().flatten().flatten().all(|coordinate| coordinate.is_finite()) {
        return f64::INFINITY;
    }
    framework.edges().iter().map(|edge| difference(edge, shapes)).fold(0.0, f64::max)
}

/// The shapes side by side, with their vertices numbered on from one to the next.
struct Row<'a> {
    targets: &'a [Vec<Point>],
    limits: &'a Limits,
    /// The vertices of one shape.
    count: usize,
    spacing: f64,
    shifts: Vec<Point>,
}

impl<'a> Row<'a> {
    fn new(targets: &'a [Vec<Point>], limits: &'a Limits) -> Self {
        let spacing = SPACING * targets.iter().map(|target| geometry::size(target)).fold(0.0, f64::max);
        let shift = |(index, target): (usize, &Vec<Point>)| Point::x() * (spacing * index as f64) - centroid(target);
        Self {
            targets,
            limits,
            count: targets[0].len(),
            spacing,
            shifts: targets.iter().enumerate().map(shift).collect(),
        }
    }

    fn joined(&self, shapes: &[Vec<Point>]) -> Vec<Point> {
        shapes
            .iter()
            .zip(&self.shifts)
            .flat_map(|(shape, shift)| shape.iter().map(move |point| point + shift))
            .collect()
    }

    /// The held vertices are exactly where their targets are.
    fn parted(&self, all: &[Point]) -> Vec<Vec<Point>> {
        let shape = |(index, points): (usize, &[Point])| {
            let mut shape: Vec<Point> = points.iter().map(|point| point - self.shifts[index]).collect();
            self.limits.held.iter().for_each(|&vertex| shape[vertex] = self.targets[index][vertex]);
            shape
        };
        all.chunks(self.count).enumerate().map(shape).collect()
    }

    /// Steps keep a symmetry by themselves, but for round-off, which grows if the symmetric shape is a saddle.
    fn symmetrise(&self, all: &mut [Point]) {
        for shape in all.chunks_mut(self.count) {
            let mut symmetric = self.limits.symmetry.imposed_on(shape);
            let held = |points: &[Point]| self.limits.held.iter().map(|&vertex| points[vertex]).collect::<Vec<_>>();
            if geometry::spanning_points(&held(shape)).len() >= 3 {
                symmetric = Motion::fitting(&held(&symmetric), &held(shape), Mirror::Forbidden).carry(&symmetric);
            }
            let free = (0..self.count).filter(|vertex| !self.limits.held.contains(vertex));
            free.for_each(|vertex| shape[vertex] = symmetric[vertex]);
        }
    }

    fn in_each<const N: usize>(&self, vertices: [usize; N]) -> impl Iterator<Item = [usize; N]> + '_ {
        (0..self.targets.len()).map(move |shape| vertices.map(|vertex| shape * self.count + vertex))
    }

    fn framework(&self, one: &Framework, all: &[Point]) -> Result<Framework, NoDesign> {
        let faces = one.faces().iter().flat_map(|&face| self.in_each(face)).collect();
        let bars = one.edges().iter().flat_map(|edge| self.in_each(edge.ends));
        let held = self.limits.held.iter().flat_map(|&vertex| self.in_each([vertex]));
        let parts = Parts {
            pins: held.map(|[vertex]| (vertex, all[vertex])).collect(),
            conditions: one.conditions(),
            mechanics: one.mechanics().of_the_whole(),
            ..Parts::measured(all, faces, bars)
        };
        Ok(parts.build()?)
    }
}

/// All that has to vanish in the end.
struct Penalty {
    differences: Differences,
    lengths: Option<Bars>,
    folds: Option<FoldRange>,
    mean_length: f64,
}

impl Penalty {
    fn new(patch: &Patch, row: &Row, one: &Framework) -> Self {
        let together = patch.framework();
        let slots = patch.slots();
        let free = patch.free();

        // Every pair of shapes counts, so that their order does not.
        let mut twins: Vec<Twins> = Vec::new();
        for edge in one.edges() {
            let copies: Vec<_> = row.in_each(edge.ends).filter_map(|ends| slots.of_all(ends)).collect();
            for (index, &copy) in copies.iter().enumerate() {
                twins.extend(copies[..index].iter().map(|&earlier| [earlier, copy]));
            }
        }

        let Limits { shortest, longest, .. } = *row.limits;
        let lengths = shortest.or(longest).map(|_| {
            let least = shortest.unwrap_or(0.0) * (1.0 + MARGIN);
            let most = longest.unwrap_or(row.spacing.max(2.0 * least)) * (1.0 - MARGIN);
            let mut bars = Bars::distances(patch);
            for bar in &mut bars.bars {
                bar.edge = Edge { length: (least + most) / 2.0, slack: (most - least).max(0.0) / 2.0, ..bar.edge };
            }
            bars
        });
        let folds = together.max_fold().map(|degrees| {
            let limit = degrees.to_radians() * (1.0 - MARGIN);
            let folds = together.hinges().iter().filter_map(|&hinge| slots.of_all(hinge).map(Fold)).collect();
            FoldRange { free, folds, allowed: [-limit, limit], weight: 1.0 }
        });
        Self {
            differences: Differences { free, twins, weight: 1.0 },
            lengths,
            folds,
            mean_length: together.mean_length(),
        }
    }

    fn set_weight(&mut self, weight: f64) {
        self.differences.weight = weight;
        self.lengths.iter_mut().flat_map(|bars| &mut bars.bars).for_each(|bar| bar.weight = weight);
        self.folds.iter_mut().for_each(|folds| folds.weight = weight * self.mean_length);
    }

    fn with<'a>(&'a self, others: &[&'a dyn Potential]) -> Vec<&'a dyn Potential> {
        let mut terms: Vec<&dyn Potential> = vec![&self.differences];
        terms.extend(self.lengths.iter().map(|bars| bars as &dyn Potential));
        terms.extend(self.folds.iter().map(|folds| folds as &dyn Potential));
        terms.extend(others);
        terms
    }
}
