//! What a crease pattern asks of each hinge, and how far a shape is from that.

use crate::geometry::Point;
use crate::geometry::angles::{fold_angle, wrapped};
use crate::model::Framework;
use crate::model::hinges::{Hinge, sorted};
use crate::model::origami::{Assignment, Crease};
use std::f64::consts::PI;

/// In degrees. Angles that are rounded to whole degrees miss by up to this.
pub const NOTICEABLE: f64 = 0.5;
/// In degrees: a crease that is this near to shut is open only by the gaps that contact keeps between the layers in it.
pub const BETWEEN_LAYERS: f64 = 2.0;
/// A crease that makes less than this part of its fold has stayed flat.
const UNMOVED: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A mountain or a valley.
    Fold(Crease),
    /// A flat crease, or a diagonal of a polygon.
    Flat,
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Goal {
    pub hinge: Hinge,
    pub role: Role,
}

/// A mountain or a valley that is not folded as was asked. Angles are in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Misfold {
    pub crease: Crease,
    pub found: f64,
    pub miss: f64,
}

pub fn goals(framework: &Framework) -> Vec<Goal> {
    let creases = framework.parts().pattern.by_ends();
    let joins = framework.parts().panels.join_set();
    let role = |ends: [usize; 2]| match creases.get(&ends) {
        Some(&crease) if crease.assignment.sign().is_some() => Role::Fold(crease),
        Some(crease) if crease.assignment == Assignment::Flat => Role::Flat,
        _ if joins.contains(&ends) => Role::Flat,
        _ => Role::Free,
    };
    framework.hinges().iter().map(|&hinge| Goal { hinge, role: role(sorted([hinge[0], hinge[1]])) }).collect()
}

impl Goal {
    /// In radians, when the pattern is folded by `part`. A mountain or a valley with no angle ends shut.
    pub fn angle(&self, part: f64) -> f64 {
        let Role::Fold(crease) = self.role else { return 0.0 };
        part * crease.angle.map_or(PI * crease.assignment.sign().unwrap_or(0.0), f64::to_radians)
    }

    pub fn found(&self, shape: &[Point]) -> f64 {
        fold_angle(self.hinge.map(|vertex| shape[vertex]))
    }

    /// In degrees.
    pub fn miss(&self, shape: &[Point], part: f64) -> f64 {
        wrapped(self.found(shape) - self.angle(part)).abs().to_degrees()
    }

    /// Whether it folds the wrong way, or plainly should fold and does not.
    pub fn is_refused(&self, shape: &[Point], part: f64) -> bool {
        let Role::Fold(crease) = self.role else { return false };
        let found = self.found(shape);
        let wanted = self.angle(part).abs();
        wanted.to_degrees() > NOTICEABLE && (crease.is_against(found) || found.abs() < UNMOVED * wanted)
    }
}

/// The worst first. Angles are asked for only at the end of the folding, and on the way only directions are.
pub fn misfolds(goals: &[Goal], shape: &[Point], part: f64) -> Vec<Misfold> {
    let misfold = |goal: &Goal| {
        let Role::Fold(crease) = goal.role else { return None };
        let crease = Crease { angle: crease.angle.filter(|_| part == 1.0), ..crease };
        let miss = goal.miss(shape, part);
        let is_wrong = if crease.angle.is_some() { miss > NOTICEABLE } else { goal.is_refused(shape, part) };
        is_wrong.then(|| Misfold { crease, found: goal.found(shape).to_degrees(), miss })
    };
    let mut all: Vec<Misfold> = goals.iter().filter_map(misfold).collect();
    all.sort_by(|one, other| other.miss.total_cmp(&one.miss));
    all
}

/// In degrees: the most that any polygon or flat crease is bent.
pub fn largest_bend(goals: &[Goal], shape: &[Point]) -> f64 {
    goals.iter().filter(|goal| goal.role == Role::Flat).map(|goal| goal.miss(shape, 0.0)).fold(0.0, f64::max)
}

/// In degrees: the most that any crease misses its angle by. `None` unless some angles are asked for in full.
pub fn largest_miss(framework: &Framework, shape: &[Point]) -> Option<f64> {
    let folds =
        framework.folds().iter().filter(|(_, crease)| crease.angle.is_some() && framework.parts().pattern.part == 1.0);
    folds.map(|&(hinge, crease)| Goal { hinge, role: Role::Fold(crease) }.miss(shape, 1.0)).reduce(f64::max)
}
