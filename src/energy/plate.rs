//! A thin elastic plate: each face has a strain tensor ε and a shape operator S, and costs its area times
//! |ε|² + t²/12 |S|², where |X|² = (1 − ν) tr X² + ν (tr X)². It is the energy of Kim and Santangelo (arXiv:2505.07696)
//! for an isotropic material.
//!
//! A face's three edge strains fix ε. Its three fold angles fix S, as the curvature of the one quadric through the face
//! and the three tips beyond it. So an even curvature costs the same on any grid, which it does not if each fold is
//! charged alone. A natural curvature κ puts S − κI in the place of S, and each face may have a whole tensor of its own instead.
//! At a free edge a fold is missing, and S is the cheapest that fits the others: the edge bears no moment.

use super::folds::Fold;
use super::patch::{Patch, Slot, Slots};
use crate::geometry::Point;
use crate::geometry::angles::{area_from_sides, fold_gradient};
use crate::model::hinges::{Hinge, sides};
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares, between};
use crate::numerics::residuals::{Residuals, RowSink};
use nalgebra::{Matrix2, Matrix3, RowVector3, Vector3};
use std::collections::HashMap;

/// Poisson's ratio: that of a net of equilateral triangles, and near that of most metals and plastics.
pub const POISSON: f64 = 1.0 / 3.0;
/// Six points on one conic fix no quadric. This part of the trace keeps such a face's stiffness finite.
const RIDGE: f64 = 1e-6;
/// Over its longest side squared. A thinner face has no strain tensor worth the name, and its sides count as bars.
const LEAST_AREA: f64 = 1e-4;

struct Element {
    face: usize,
    /// The corners, then the tip beyond each side. A missing tip is the first corner again.
    stencil: [Slot; 6],
    squared_lengths: [f64; 3],
    /// For each side, its hinge and where that hinge's vertices are in the stencil.
    hinges: [Option<(usize, [usize; 4])>; 3],
    /// These turn the sides' strains, and their folds, into residuals.
    membrane: Matrix3<f64>,
    bending: Matrix3<f64>,
    /// Turns a curvature into the sides' folds.
    folds: Matrix3<f64>,
    /// Those at the natural curvature.
    rest: Vector3<f64>,
}

pub struct Plate {
    free: usize,
    elements: Vec<Element>,
    hinges: Vec<Fold>,
    /// The edges of no face, with their squared lengths and weights.
    bars: Vec<([Slot; 2], f64, f64)>,
    pub thickness: f64,
}

/// The inverse of the matrix of |X|², for a tensor written as (xx, yy, 2xy).
fn compliance() -> Matrix3<f64> {
    Matrix3::new(1.0, -POISSON, 0.0, -POISSON, 1.0, 0.0, 0.0, 0.0, 2.0 + 2.0 * POISSON) / (1.0 - POISSON * POISSON)
}

/// The matrix that turns three `measures` of a tensor into residuals, whose squares add to the least |X|² that fits them. A
/// measure that is zero has no say.
fn residuals_of(measures: &Matrix3<f64>) -> Option<Matrix3<f64>> {
    let is_given = Vector3::from_fn(|row, _| f64::from(measures.row(row) != RowVector3::zeros()));
    let gram = measures * compliance() * measures.transpose();
    let padding = is_given.map(|given| if given > 0.0 { RIDGE * gram.trace() } else { 1.0 });
    Some((gram + Matrix3::from_diagonal(&padding)).cholesky()?.l().try_inverse()? * Matrix3::from_diagonal(&is_given))
}

/// The point of the plane z = 0 at these distances from `a` and `b`: on their left, or with `side` −1 on their right.
fn apex([a, b]: [Point; 2], [to_a, to_b]: [f64; 2], side: f64) -> Option<Point> {
    let base = (b - a).norm();
    let along = (b - a).try_normalize(0.0)?;
    let area =
        area_from_sides([base, to_a, to_b]).filter(|&area| area > LEAST_AREA * base.max(to_a).max(to_b).powi(2))?;
    let foot = (to_a * to_a - to_b * to_b + base * base) / (2.0 * base);
    Some(a + along * foot + Point::z().cross(&along) * (side * 2.0 * area / base))
}

/// The hinge on each side of each face, by the side's two ends in order and the face's third corner.
type HingeOf = HashMap<[usize; 3], usize>;

impl Element {
    fn new(patch: &Patch, slots: &Slots, hinge_of: &HingeOf, index: usize) -> Option<Self> {
        let framework = patch.framework();
        let face = framework.faces()[index];
        let [ab, bc, ca] = sides(face).map(|[from, to]| framework.distance(from, to));
        let lengths = [ab?, bc?, ca?];
        let base = [Point::zeros(), Point::x() * lengths[0]];
        let corners = [base[0], base[1], apex(base, [lengths[2], lengths[1]], 1.0)?];
        let [a, b, c] = slots.of_all(face)?;
        let mut stencil = [a, b, c, a, a, a];
        let mut hinges = [None; 3];
        let mut strains = Matrix3::zeros();
        let mut folds = Matrix3::zeros();
        for side in 0..3 {
            let [from, to] = sides(face)[side];
            let ends = [corners[side], corners[(side + 1) % 3]];
            let along = (ends[1] - ends[0]) / lengths[side];
            strains.set_row(side, &RowVector3::new(along.x * along.x, along.y * along.y, along.x * along.y));
            let beyond = || {
                let index = *hinge_of.get(&[from.min(to), from.max(to), face[(side + 2) % 3]])?;
                let hinge = framework.hinges()[index];
                let tip = *hinge.iter().find(|vertex| !face.contains(vertex))?;
                let place = apex(ends, [framework.distance(from, tip)?, framework.distance(to, tip)?], -1.0)?;
                let own = hinge.map(|vertex| face.iter().position(|&corner| corner == vertex).unwrap_or(3 + side));
                Some((index, own, slots.of(tip)?, own.map(|own| corners.get(own).copied().unwrap_or(place))))
            };
            if let Some((index, own, tip, flat)) = beyond() {
                // A small fold is linear in the heights, and those of a quadric are linear in its curvature.
                let heights = flat.map(|at| RowVector3::new(at.x * at.x, at.y * at.y, at.x * at.y) / 2.0);
                let shares = fold_gradient(flat).into_iter().zip(heights).map(|(gradient, height)| height * gradient.z);
                folds.set_row(side, &shares.sum::<RowVector3<f64>>());
                hinges[side] = Some((index, own));
                stencil[3 + side] = tip;
            }
        }
        let root_area = (corners[2].y * lengths[0] / 2.0).sqrt();
        Some(Self {
            face: index,
            stencil,
            squared_lengths: lengths.map(|length| length * length),
            hinges,
            membrane: residuals_of(&strains)? * root_area,
            bending: residuals_of(&folds)? * (root_area / 12f64.sqrt()),
            folds,
            rest: folds * Vector3::new(1.0, 1.0, 0.0) * framework.material().natural_curvature(),
        })
    }

    fn side(&self, side: usize) -> [Slot; 2] {
        [self.stencil[side], self.stencil[(side + 1) % 3]]
    }

    fn stretching(&self, positions: &[Point]) -> Vector3<f64> {
        self.membrane * Vector3::from_fn(|side, _| green_strain(positions, self.side(side), self.squared_lengths[side]))
    }

    fn own_folds(&self, folds: &[f64]) -> Vector3<f64> {
        Vector3::from(self.hinges.map(|hinge| hinge.map_or(0.0, |hinge| folds[hinge.0])))
    }

    /// For a thickness of 1.
    fn bending(&self, folds: &[f64]) -> Vector3<f64> {
        self.bending * (self.own_folds(folds) - self.rest)
    }

    /// The cheapest shape operator that fits the folds.
    fn curvature(&self, folds: &[f64]) -> Option<Matrix2<f64>> {
        let residuals = residuals_of(&self.folds)?;
        let tensor = compliance() * self.folds.tr_mul(&residuals.tr_mul(&(residuals * self.own_folds(folds))));
        Some(Matrix2::new(tensor.x, tensor.z / 2.0, tensor.z / 2.0, tensor.y))
    }
}

fn green_strain(positions: &[Point], [a, b]: [Slot; 2], squared_length: f64) -> f64 {
    ((positions[a] - positions[b]).norm_squared() / squared_length - 1.0) / 2.0
}

impl Plate {
    /// Over the faces that lie wholly in the patch.
    pub fn new(patch: &Patch, thickness: f64) -> Self {
        let framework = patch.framework();
        let slots = patch.slots();
        let wings = |(index, &[a, b, c, d]): (usize, &Hinge)| [c, d].map(|tip| ([a.min(b), a.max(b), tip], index));
        let hinge_of: HingeOf = framework.hinges().iter().enumerate().flat_map(wings).collect();
        let mut elements = Vec::new();
        let mut is_covered = vec![false; framework.edges().len()];
        for (index, &face) in framework.faces().iter().enumerate() {
            let Some(element) = Element::new(patch, &slots, &hinge_of, index) else { continue };
            let edges = sides(face).into_iter().filter_map(|[a, b]| framework.graph().edge_between(a, b));
            edges.for_each(|edge| is_covered[edge.0] = true);
            elements.push(element);
        }
        // A bar is as stiff as a strip of the sheet that is one mean length wide.
        let bars = patch.bars.iter().filter(|bar| !is_covered[bar.1.0]).map(|&(ends, edge)| {
            let length = framework.scale_of(patch.edge(edge));
            (ends, length * length, (length * framework.mean_length()).sqrt())
        });
        // A hinge that leaves the patch belongs to no element, and is never read.
        let hinges =
            framework.hinges().iter().map(|hinge| Fold(slots.of_all(*hinge).unwrap_or([Slot(0); 4]))).collect();
        Self { free: patch.free(), elements, hinges, bars: bars.collect(), thickness }
    }

    fn folds(&self, positions: &[Point]) -> Vec<f64> {
        self.hinges.iter().map(|fold| fold.angle(positions)).collect()
    }

    /// The shape operator of each face that has one, with the face's number. A face's x runs along its first side, and a positive
    /// curvature makes the front hollow.
    pub fn curvatures(&self, positions: &[Point]) -> Vec<(usize, Matrix2<f64>)> {
        let folds = self.folds(positions);
        self.elements.iter().filter_map(|element| Some((element.face, element.curvature(&folds)?))).collect()
    }

    /// Gives each face the [shape operator](Self::curvatures) that costs it nothing.
    pub fn set_natural_curvatures(&mut self, of_face: impl Fn(usize) -> Matrix2<f64>) {
        for element in &mut self.elements {
            let tensor = of_face(element.face);
            element.rest = element.folds * Vector3::new(tensor.m11, tensor.m22, 2.0 * tensor.m12);
        }
    }

    /// ∫ |ε|², which is the cost of stretching.
    pub fn stretching(&self, positions: &[Point]) -> f64 {
        let bars =
            self.bars.iter().map(|&(ends, squared, weight)| (weight * green_strain(positions, ends, squared)).powi(2));
        self.elements.iter().map(|element| element.stretching(positions).norm_squared()).chain(bars).sum()
    }

    /// t²/12 ∫ |S|², which is the cost of bending.
    pub fn bending(&self, positions: &[Point]) -> f64 {
        let folds = self.folds(positions);
        self.thickness.powi(2) * self.elements.iter().map(|element| element.bending(&folds).norm_squared()).sum::<f64>()
    }
}

impl Residuals for Plate {
    fn free(&self) -> usize {
        self.free
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.stretching(positions) + self.bending(positions)
    }

    fn values(&self, positions: &[Point]) -> Vec<f64> {
        let folds = self.folds(positions);
        let mut values = Vec::with_capacity(6 * self.elements.len());
        for element in &self.elements {
            let stretching = element.stretching(positions);
            let bending = element.bending(&folds) * self.thickness;
            (0..3).for_each(|row| values.extend([stretching[row], bending[row]]));
        }
        values.extend(self.bars.iter().map(|&(ends, squared, weight)| weight * green_strain(positions, ends, squared)));
        values
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        let folds = self.folds(positions);
        let fold_gradients: Vec<_> = self.hinges.iter().map(|fold| fold_gradient(fold.corners(positions))).collect();
        for element in &self.elements {
            let stretching = element.stretching(positions);
            let bending = element.bending(&folds) * self.thickness;
            for row in 0..3 {
                let mut gradient = element.stencil.map(|slot| (slot.0, Point::zeros()));
                for side in 0..=row {
                    let [a, b] = element.side(side);
                    let pull =
                        (positions[a] - positions[b]) * (element.membrane[(row, side)] / element.squared_lengths[side]);
                    gradient[side].1 += pull;
                    gradient[(side + 1) % 3].1 -= pull;
                }
                sink(stretching[row], &gradient[..3]);

                let mut gradient = element.stencil.map(|slot| (slot.0, Point::zeros()));
                for side in 0..=row {
                    let Some((hinge, own)) = element.hinges[side] else { continue };
                    let weight = element.bending[(row, side)] * self.thickness;
                    (0..4).for_each(|corner| gradient[own[corner]].1 += fold_gradients[hinge][corner] * weight);
                }
                // The matrices are lower triangles, so a row does not reach the later tips.
                sink(bending[row], &gradient[..4 + row]);
            }
        }
        for &([a, b], squared, weight) in &self.bars {
            let pull = (positions[a] - positions[b]) * (weight / squared);
            sink(weight * green_strain(positions, [a, b], squared), &[(a.0, pull), (b.0, -pull)]);
        }
    }
}

impl SumOfSquares for Plate {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        // Green's strain is quadratic in a side, so a tension's stiffness is the same in every direction.
        let mut tension =
            |[a, b]: [Slot; 2], stiffness: f64| between([a.0, b.0], Matrix3::identity() * stiffness, sink);
        let mut moments = vec![0.0; self.hinges.len()];
        for element in &self.elements {
            let own = stresses.take(6);
            let tensions = element.membrane.tr_mul(&Vector3::new(own[0], own[2], own[4]));
            let own_moments = element.bending.tr_mul(&Vector3::new(own[1], own[3], own[5])) * self.thickness;
            for side in 0..3 {
                tension(element.side(side), tensions[side] / element.squared_lengths[side]);
                element.hinges[side].iter().for_each(|hinge| moments[hinge.0] += own_moments[side]);
            }
        }
        for &(ends, squared, weight) in &self.bars {
            tension(ends, weight * stresses.take_one() / squared);
        }
        for (fold, moment) in self.hinges.iter().zip(moments) {
            fold.geometric_stiffness(positions, moment, sink);
        }
    }
}
