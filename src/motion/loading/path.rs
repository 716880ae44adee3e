//! What loading a structure gives: its frames, and what happens among them.

use crate::geometry::Point;
use crate::model::hinges::FacePair;
use crate::model::{Embedding, Framework, Loading};
use crate::named::named_enum;
use std::sync::Arc;

/// A structure in balance with its loads.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct Equilibrium {
    /// Where it stands.
    pub shape: Embedding,
    /// What the loads are multiplied by. Under a press, it is the press's force over the sum of the loads' sizes.
    pub factor: f64,
    /// The sum of the loads' sizes times that factor, or the press's force.
    pub force: f64,
    /// How far the loaded vertices have moved along their forces, as a mean that is weighted by those.
    pub displacement: f64,
    /// Whether no small move lowers the energy.
    pub is_stable: bool,
    /// The elastic energy.
    pub energy: f64,
    /// The largest force that is left over at any vertex.
    pub residual: f64,
    /// The corners of the two faces that press hardest on each other, if crossing is ruled out and any do.
    pub pressing: Option<[[usize; 3]; 2]>,
}

named_enum! {
    /// How a structure loses or gains stability.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum CriticalKind {
        /// The load is at a peak or a trough, and the structure snaps
        Limit = "limit",
        /// Another path crosses, and the structure buckles onto it
        Bifurcation = "bifurcation",
    }
}

/// Where the number of unstable modes changes.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct CriticalPoint {
    /// Whether the load turns there.
    pub kind: CriticalKind,
    /// The frame that stands there, counted from 0.
    pub frame: usize,
    /// The load factor.
    pub factor: f64,
    /// The buckling mode: a move of each vertex, of which the longest is 1.
    pub mode: Vec<[f64; 3]>,
    /// How many modes change at once. Where there are several, as in a symmetric structure, the mode is one of many.
    pub multiplicity: usize,
}

/// A snap under a press, which holds still meanwhile.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct Jump {
    /// The first frame after it, counted from 0.
    pub frame: usize,
    /// The energy that is set free.
    pub energy_lost: f64,
}

/// Why a path ends before its goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// It moves on and on, and never carries the load.
    CannotCarry,
    /// This edge is squeezed to almost nothing.
    Crushed([usize; 2]),
    /// A press would have to take these faces through each other.
    Blocked(FacePair),
    RunsAway,
    /// The factor falls and falls.
    TurnsBack,
    /// It comes back to where it has been.
    Closes,
    /// No balance was found a step further.
    Lost,
    TooManyFrames,
    Stopped,
}

#[derive(Clone, Debug)]
pub struct LoadPath {
    pub framework: Arc<Framework>,
    pub loading: Loading,
    /// There is always the first, at no load.
    pub frames: Vec<Equilibrium>,
    pub critical: Vec<CriticalPoint>,
    pub jumps: Vec<Jump>,
    pub halt: Option<Halt>,
    /// The frame at which it left its path for a branch, if it did.
    pub branched_at: Option<usize>,
    /// How far the farthest vertex moved before any load, since the shape that was given was not at rest.
    pub settled_by: f64,
}

/// Is shown the path after each step.
pub type PathWatch<'a> = &'a mut dyn FnMut(&LoadPath);

impl LoadPath {
    pub(super) fn new(framework: &Arc<Framework>, loading: Loading) -> Self {
        Self {
            framework: framework.clone(),
            loading,
            frames: Vec::new(),
            critical: Vec::new(),
            jumps: Vec::new(),
            halt: None,
            branched_at: None,
            settled_by: 0.0,
        }
    }

    pub fn is_press(&self) -> bool {
        matches!(self.loading, Loading::Press(_))
    }

    /// The frame of the most that it bears before it first gives way: at a critical point, or under a press where the force
    /// first falls. `None` if it never does.
    pub fn peak(&self) -> Option<usize> {
        /// Over the largest force: a smaller fall may be round-off.
        const FALL: f64 = 1e-6;
        if !self.is_press() {
            return self.critical.first().map(|point| point.frame);
        }
        let largest = self.frames.iter().map(|frame| frame.force.abs()).fold(0.0, f64::max);
        let mut way_there = self.frames.windows(2).take_while(|pair| pair[1].displacement > pair[0].displacement);
        way_there.position(|pair| pair[1].force < pair[0].force - FALL * largest)
    }

    pub fn energy_lost(&self) -> f64 {
        self.jumps.iter().fold(0.0, |sum, jump| sum + jump.energy_lost)
    }

    pub fn largest_residual(&self) -> f64 {
        self.frames.iter().map(|frame| frame.residual).fold(0.0, f64::max)
    }
}

impl CriticalPoint {
    /// A `shape` with each vertex moved by so much of the mode.
    #[doc(hidden)]
    pub fn displaced(&self, framework: &Framework, shape: &Embedding, amplitude: f64) -> Embedding {
        let mut places = shape.to_places();
        for (place, &part) in places.iter_mut().zip(&self.mode) {
            *place += crate::geometry::space::place((Point::from(part) * amplitude).as_slice());
        }
        Embedding::in_space(framework, places)
    }
}
