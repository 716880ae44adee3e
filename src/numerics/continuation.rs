//! Predictor-corrector continuation: following one shape as a parameter changes.
//!
//! Each step guesses the shape at a new value of the parameter, and corrects the guess by lowering a potential. A step whose
//! corrector fails, or which moves a point far, may have left the branch, and is tried again shorter. A step that works makes
//! the next one longer. Where even the shortest step moves far, the branch has ended, and the shape snaps or is blocked.
//!
//! The same loop follows a curve by its arc length, if that is the parameter and the predictor goes along the tangent.

use super::hessian::Hessian;
use super::minimise::{SolverSettings, newton};
use super::potential::{Potential, hessian_pattern};
use super::sparse::BlockMatrix;
use crate::Control;
use crate::geometry::{Point, farthest_apart};

/// What a step is multiplied by after a success and after a failure.
const GROWTH: f64 = 1.5;
const SHRINKAGE: f64 = 0.25;
/// For the corrector that a homotopy has unless it brings its own. It starts close, and goes to the last digits.
const CORRECTOR: SolverSettings = SolverSettings { iterations: 60, damping: 1e-8, tolerance: 1e-12, target_cost: 0.0 };

/// A potential that depends on a parameter.
pub trait Homotopy {
    /// Why a step cannot be taken.
    type Obstacle;

    /// At the parameter that was last predicted for.
    fn potential(&self) -> &dyn Potential;

    /// Sets the parameter `to` a new value, and turns the `positions` that it had at `from` into a first guess.
    fn predict(&mut self, from: f64, to: f64, positions: &mut [Point]) -> Result<(), Self::Obstacle>;

    /// Turns the guess into the shape. Unless it is replaced, it goes down to a minimum by Newton's method.
    fn correct(
        &mut self,
        positions: &mut [Point],
        matrix: &mut SharedMatrix,
        control: &Control,
    ) -> Result<(), Self::Obstacle> {
        if let Some(matrix) = matrix.of(self.potential(), positions) {
            newton::descend(Hessian::exact(self.potential()), matrix, positions, CORRECTOR, control, &mut |_| {});
        }
        Ok(())
    }

    /// The step that was last corrected has been taken.
    fn accept(&mut self) {}
}

/// The one matrix of a whole continuation. It is ordered and analysed when it is first needed, and never again.
#[derive(Default)]
pub struct SharedMatrix(Option<BlockMatrix>);

impl SharedMatrix {
    /// `None` if nothing can move, or without memory.
    pub fn of(&mut self, potential: &dyn Potential, positions: &[Point]) -> Option<&mut BlockMatrix> {
        if self.0.is_none() && potential.unknowns() > 0 {
            self.0 = hessian_pattern(potential, positions);
        }
        self.0.as_mut()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct StepLimits {
    /// Of the parameter.
    pub longest: f64,
    pub shortest: f64,
    /// Of any point in one step.
    pub largest_move: f64,
    /// Whether the shortest step is taken however far it moves. Otherwise that blocks the way.
    pub may_snap: bool,
}

/// How a step was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    Smooth,
    Snap,
}

/// Why no step was taken. The continuation stays as it was, and can be asked again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt<Obstacle> {
    /// Even the shortest step meets this obstacle, or with none moves too far.
    Blocked(Option<Obstacle>),
    /// The control said stop.
    Interrupted,
}

/// How far a shape has been followed.
pub struct Continuation {
    pub positions: Vec<Point>,
    pub parameter: f64,
    pub matrix: SharedMatrix,
    pub limits: StepLimits,
    step: f64,
}

impl Continuation {
    pub fn new(positions: Vec<Point>, parameter: f64, limits: StepLimits) -> Self {
        Self { positions, parameter, matrix: SharedMatrix::default(), limits, step: limits.longest }
    }

    /// Takes one step towards the `goal`, as long a one as works.
    pub fn step<H: Homotopy>(
        &mut self,
        homotopy: &mut H,
        goal: f64,
        control: &Control,
    ) -> Result<Passage, Halt<H::Obstacle>> {
        let left = goal - self.parameter;
        loop {
            if control.should_stop() {
                return Err(Halt::Interrupted);
            }
            let length = self.step.min(self.limits.longest).max(self.limits.shortest).min(left.abs());
            let next = if length == left.abs() { goal } else { self.parameter + length.copysign(left) };

            // Predict and correct.
            let mut trial = self.positions.clone();
            let predicted = homotopy.predict(self.parameter, next, &mut trial);
            let corrected = predicted.and_then(|()| homotopy.correct(&mut trial, &mut self.matrix, control));
            if control.should_stop() {
                return Err(Halt::Interrupted);
            }

            // Take the step, shorten it, or give up.
            let is_near = farthest_apart(&trial, &self.positions) <= self.limits.largest_move;
            let is_shortest = length <= self.limits.shortest;
            let passage = match corrected {
                Ok(()) if is_near => Passage::Smooth,
                Ok(()) if is_shortest && self.limits.may_snap => Passage::Snap,
                failed if is_shortest => return Err(Halt::Blocked(failed.err())),
                _ => {
                    self.step = SHRINKAGE * length;
                    continue;
                }
            };
            homotopy.accept();
            self.positions = trial;
            self.parameter = next;
            self.step = self.step.max(GROWTH * length);
            return Ok(passage);
        }
    }

    /// Steps until the parameter is at the `goal`, and shows `watch` each step.
    pub fn follow<H: Homotopy>(
        &mut self,
        homotopy: &mut H,
        goal: f64,
        control: &Control,
        watch: &mut dyn FnMut(&Self, &H, Passage),
    ) -> Result<(), Halt<H::Obstacle>> {
        while self.parameter != goal {
            let passage = self.step(homotopy, goal, control)?;
            watch(self, homotopy, passage);
        }
        Ok(())
    }
}
