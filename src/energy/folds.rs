//! Energies of the fold angles at hinges: springs that draw each to an angle, and walls that keep each within a range.

use super::patch::{Patch, Slot};
use crate::geometry::Point;
use crate::geometry::angles::{fold_angle, fold_gradient, fold_hessian, wrapped};
use crate::model::framework::HingeSpring;
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};
use std::f64::consts::PI;

/// In radians. A fold that is further past shut than this went the wrong way from flat instead.
const JUST_PAST: f64 = 0.5;
/// What a radian past shut weighs against a strain of one.
const STOP: f64 = 0.3;

/// A [hinge](crate::model::hinges::Hinge) within a patch.
#[derive(Clone, Copy)]
pub struct Fold(pub [Slot; 4]);

impl Fold {
    #[inline]
    pub fn corners(self, positions: &[Point]) -> [Point; 4] {
        self.0.map(|slot| positions[slot])
    }

    #[inline]
    pub fn angle(self, positions: &[Point]) -> f64 {
        fold_angle(self.corners(positions))
    }

    /// The row of a residual that is the angle times a `weight`, from the angle's `gradient`.
    #[inline]
    pub(super) fn row(self, gradient: [Point; 4], weight: f64) -> [(usize, Point); 4] {
        std::array::from_fn(|corner| (self.0[corner].0, gradient[corner] * weight))
    }

    /// The geometric stiffness that a `moment` about the hinge gives.
    pub(super) fn geometric_stiffness(self, positions: &[Point], moment: f64, sink: BlockSink) {
        if moment == 0.0 {
            return;
        }
        for (row, blocks) in self.0.into_iter().zip(fold_hessian(self.corners(positions))) {
            for (column, block) in self.0.into_iter().zip(blocks) {
                sink([row.0, column.0], block * moment);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct FoldSpring {
    pub fold: Fold,
    /// In radians.
    pub angle: f64,
    pub weight: f64,
}

impl FoldSpring {
    /// The weight of the residual that keeps the faces from folding through each other, at this `fold`.
    fn stop_weight(&self, fold: f64) -> f64 {
        let is_past_shut = fold * self.angle < 0.0 && fold.abs() > PI - JUST_PAST;
        if is_past_shut { STOP } else { 0.0 }
    }
}

/// Two residuals for each spring: one draws it to its angle, and one stops it at shut.
#[derive(Clone)]
pub struct FoldSprings {
    pub free: usize,
    pub springs: Vec<FoldSpring>,
}

impl Residuals for FoldSprings {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for spring in &self.springs {
            let corners = spring.fold.corners(positions);
            let fold = fold_angle(corners);
            let gradient = fold_gradient(corners);
            let stop = spring.stop_weight(fold);
            sink(wrapped(fold - spring.angle) * spring.weight, &spring.fold.row(gradient, spring.weight));
            sink(wrapped(fold - PI) * stop, &spring.fold.row(gradient, stop));
        }
    }
}

impl SumOfSquares for FoldSprings {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for spring in &self.springs {
            let of_spring = stresses.take_one() * spring.weight;
            let of_stop = stresses.take_one() * spring.stop_weight(spring.fold.angle(positions));
            spring.fold.geometric_stiffness(positions, of_spring + of_stop, sink);
        }
    }
}

/// The springs that a material gives its hinges. Nothing stops those at shut.
pub struct HingeSprings {
    free: usize,
    springs: Vec<FoldSpring>,
}

impl HingeSprings {
    pub fn new(patch: &Patch) -> Self {
        let all = patch.framework().springs();
        let slots = (!all.hinges.is_empty()).then(|| patch.slots());
        let spring = |own: &HingeSpring| {
            let fold = Fold(slots.as_ref()?.of_all(own.hinge)?);
            Some(FoldSpring { fold, angle: own.rest_angle, weight: (own.stiffness / all.force_unit).sqrt() })
        };
        Self { free: patch.free(), springs: all.hinges.iter().filter_map(spring).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.springs.is_empty()
    }
}

impl Residuals for HingeSprings {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for spring in &self.springs {
            let corners = spring.fold.corners(positions);
            let turn = wrapped(fold_angle(corners) - spring.angle);
            sink(turn * spring.weight, &spring.fold.row(fold_gradient(corners), spring.weight));
        }
    }
}

impl SumOfSquares for HingeSprings {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for spring in &self.springs {
            spring.fold.geometric_stiffness(positions, stresses.take_one() * spring.weight, sink);
        }
    }
}

/// One residual for each hinge that folds beyond a range. If no fold may be inwards, only a convex polyhedron has none.
pub struct FoldRange {
    pub free: usize,
    pub folds: Vec<Fold>,
    /// The least and the greatest fold that cost nothing, in radians.
    pub allowed: [f64; 2],
    pub weight: f64,
}

impl Residuals for FoldRange {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for fold in &self.folds {
            let corners = fold.corners(positions);
            let angle = fold_angle(corners);
            let excess = angle - angle.clamp(self.allowed[0], self.allowed[1]);
            let gradient = if excess != 0.0 { fold_gradient(corners) } else { [Point::zeros(); 4] };
            sink(excess * self.weight, &fold.row(gradient, self.weight));
        }
    }
}

impl SumOfSquares for FoldRange {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for fold in &self.folds {
            fold.geometric_stiffness(positions, stresses.take_one() * self.weight, sink);
        }
    }
}
