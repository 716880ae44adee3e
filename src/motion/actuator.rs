//! Actuators: bars whose length is set, and folds whose angle is.

use crate::geometry::angles::fold_angle;
use crate::model::hinges::{Hinge, sorted};
use crate::model::{Embedding, Framework};

/// Until the user says otherwise, a bar's range is this part of its length either way, and a fold's so many degrees.
const STROKE: f64 = 0.25;
const SWING: f64 = 60.0;
/// In degrees. At 180 a fold's sign is lost.
pub const SHUT: f64 = 179.0;

/// What an actuator drives. An edge is given by the numbers of its two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Drive {
    /// The length of this edge.
    Bar([usize; 2]),
    /// The angle between the two faces at this edge, in degrees from flat. A valley's is positive.
    Fold([usize; 2]),
}

/// A value to drive something to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    pub drive: Drive,
    pub value: f64,
}

/// A drive that is kept with a scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Actuator {
    pub drive: Drive,
    /// Where its stroke starts and ends. The end may be the lower.
    pub range: [f64; 2],
}

impl Drive {
    #[doc(hidden)]
    pub fn ends(self) -> [usize; 2] {
        match self {
            Self::Bar(ends) | Self::Fold(ends) => ends,
        }
    }

    /// The same kind at other ends, which it keeps with the lower first.
    pub(crate) fn at(self, ends: [usize; 2]) -> Self {
        match self {
            Self::Bar(_) => Self::Bar(sorted(ends)),
            Self::Fold(_) => Self::Fold(sorted(ends)),
        }
    }

    /// `None` for a bar, and for an edge that is not between two faces.
    pub(crate) fn hinge(self, framework: &Framework) -> Option<Hinge> {
        let Self::Fold(ends) = self else { return None };
        let is_here = |hinge: &&Hinge| sorted([hinge[0], hinge[1]]) == sorted(ends);
        framework.hinges().iter().find(is_here).filter(|_| framework.is_ordinary()).copied()
    }

    /// Whether the framework has it, and the pins leave it free.
    #[doc(hidden)]
    pub fn fits(self, framework: &Framework) -> bool {
        let is_free = |vertices: &[usize]| !vertices.iter().all(|&vertex| framework.is_pinned(vertex));
        let [a, b] = self.ends();
        let is_edge = a.max(b) < framework.vertex_count() && framework.graph().edge_between(a, b).is_some();
        is_edge
            && match self {
                Self::Bar(ends) => is_free(&ends),
                Self::Fold(_) => self.hinge(framework).is_some_and(|hinge| is_free(&hinge)),
            }
    }

    /// Where it stands: the bar's length in the framework, or the fold's angle in the shape.
    #[doc(hidden)]
    pub fn value(self, framework: &Framework, shape: &Embedding) -> f64 {
        let [a, b] = self.ends();
        match self.hinge(framework) {
            Some(hinge) => fold_angle(hinge.map(|vertex| shape.positions()[vertex])).to_degrees(),
            None => framework.graph().edge_between(a, b).map_or(f64::NAN, |edge| framework.edges()[edge].length),
        }
    }

    /// Whether it can be driven to this value at all.
    pub(crate) fn allows(self, value: f64) -> bool {
        match self {
            Self::Bar(_) => value > 0.0 && value < 1e30,
            Self::Fold(_) => value.abs() <= 180.0,
        }
    }

    /// Such as "bar 2–3".
    #[doc(hidden)]
    pub fn name(self, framework: &Framework) -> String {
        let kind = if matches!(self, Self::Bar(_)) { "bar" } else { "fold" };
        format!("{kind} {}", framework.names().edge(self.ends()))
    }
}

impl Setting {
    /// Such as "fold 2–3 at 40.0°".
    pub fn describe(&self, framework: &Framework) -> String {
        let name = self.drive.name(framework);
        match self.drive {
            Drive::Bar(_) => format!("{name} at {:.4}", self.value),
            Drive::Fold(_) => format!("{name} at {:.1}°", self.value),
        }
    }
}

impl Actuator {
    /// With a range around where it stands. A crease's runs from flat to shut.
    pub fn around(drive: Drive, framework: &Framework, shape: &Embedding) -> Self {
        let value = drive.value(framework, shape);
        let crease =
            framework.parts().pattern.creases.iter().find(|crease| sorted(crease.ends) == sorted(drive.ends()));
        let range = match (drive, crease.and_then(|crease| crease.assignment.sign())) {
            (Drive::Bar(_), _) => [1.0 - STROKE, 1.0 + STROKE].map(|part| part * value),
            (Drive::Fold(_), Some(sign)) => [0.0, sign * SHUT],
            (Drive::Fold(_), None) => [-SWING, SWING].map(|swing| (value + swing).round().clamp(-SHUT, SHUT)),
        };
        Self { drive: drive.at(drive.ends()), range }
    }

    /// This `part` of the way through its range.
    pub fn setting_at(&self, part: f64) -> Setting {
        Setting { drive: self.drive, value: self.range[0] + part * (self.range[1] - self.range[0]) }
    }

    /// How far through its range it stands.
    pub fn part_in(&self, framework: &Framework, shape: &Embedding) -> f64 {
        let part = (self.drive.value(framework, shape) - self.range[0]) / (self.range[1] - self.range[0]);
        if part.is_finite() { part } else { 0.0 }
    }

    /// Where it stands, as a setting.
    pub fn held_in(&self, framework: &Framework, shape: &Embedding) -> Setting {
        Setting { drive: self.drive, value: self.drive.value(framework, shape) }
    }
}
