//! One residual for each hinge that is drawn to an angle, and one that keeps its faces from folding through each other.

use crate::geometry::Point;
use crate::geometry::angles::{fold_angle, fold_gradient, wrapped};
use crate::model::hinges::Hinge;
use crate::numerics::minimise::levenberg_marquardt::{Residuals, RowSink};
use std::f64::consts::PI;

/// In radians. A fold that is further past shut than this went the wrong way from flat instead.
const JUST_PAST: f64 = 0.5;
/// What a radian past shut weighs against a strain of one.
const STOP: f64 = 0.3;

pub struct Spring {
    /// In the patch's numbering.
    pub hinge: Hinge,
    /// In radians.
    pub angle: f64,
    pub weight: f64,
}

pub struct FoldAngles {
    pub free: usize,
    pub springs: Vec<Spring>,
}

impl Residuals for FoldAngles {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for &Spring { hinge, angle, weight } in &self.springs {
            let corners = hinge.map(|slot| positions[slot]);
            let fold = fold_angle(corners);
            let gradient = fold_gradient(corners);
            let mut row =
                |value: f64, weight: f64| sink(value * weight, &[0, 1, 2, 3].map(|i| (hinge[i], gradient[i] * weight)));
            row(wrapped(fold - angle), weight);
            let is_past_shut = fold * angle < 0.0 && fold.abs() > PI - JUST_PAST;
            row(wrapped(fold - PI), if is_past_shut { STOP } else { 0.0 });
        }
    }
}
