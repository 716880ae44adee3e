//! A truss on its supports, and the two ways of bringing it into balance with its loads.
//!
//! With g the gradient of its elastic energy and f its loads, it is in balance where g(x) = λf. Newton's method finds such a
//! point whether it is stable or not. A descent finds a stable one from farther away. Forces here are in the framework's
//! [unit](crate::model::framework::Springs::force_unit).

use super::path::{Equilibrium, Halt};
use super::supports::{Supported, Supports};
use crate::Control;
use crate::energy::Patch;
use crate::energy::contact::Contact;
use crate::energy::coordinates::Coordinates;
use crate::energy::elastic::Elastic;
use crate::energy::load::Load;
use crate::geometry::points::{dot, longest, norm, plus, scaled};
use crate::geometry::{self, Point, farthest_apart};
use crate::model::{Embedding, Framework};
use crate::numerics::hessian::{Hessian, LEAST_SHIFT};
use crate::numerics::minimise::{SolverSettings, Watch, newton};
use crate::numerics::potential::{Pair, Potential, Total, hessian_pattern, is_clear, step_towards};
use crate::numerics::sparse::BlockMatrix;
use std::sync::Arc;

/// Over the largest load so far: the force that may be left over at a vertex.
const BALANCED: f64 = 1e-9;
/// Round-off leaves about so many last places of a coordinate in a bar's length.
const LAST_PLACES: f64 = 16.0;
/// A force r that is left over gives a free swing a stiffness of up to this many times r / L, of either sign. Adding that much
/// keeps such a mode from being taken for an unstable one.
const SWING: f64 = 4.0;
/// Newton's method keeps its factors while each iteration leaves only this part of the force.
const QUICK: f64 = 0.1;
const MOST_ITERATIONS: usize = 40;
const MOST_FACTORINGS: usize = 10;
/// A descent is finished by Newton's method after each of so many rounds.
const ROUNDS: usize = 40;
const ROUND: SolverSettings = SolverSettings { iterations: 50, damping: 1e-9, tolerance: 1e-9, target_cost: 0.0 };
/// Over the mean length: the most that Newton's method may move a vertex when it finishes a descent.
const FINISH: f64 = 0.05;
/// Over the mean length: how far a shape is pushed off a saddle, in turn.
const PUSHES: [f64; 4] = [1e-3, 1e-2, 5e-2, 0.2];
/// A vertex that has gone so many times the structure's size is not coming back.
const FAR: f64 = 20.0;
/// A bar that has this part of its length left has no direction to push in.
const CRUSHED: f64 = 0.02;

/// Why a framework cannot be loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unloadable {
    #[error(
        "Nothing supports the structure, so a load would only carry it away. Pin some vertices, or give it rollers."
    )]
    NoSupports,
    #[error("There are no loads. Put a force on a vertex, or let the structure bear its own weight.")]
    NoLoads,
    #[error("Every load goes straight into a pin or a roller, so nothing would move.")]
    LoadsOnSupports,
    #[error(
        "A press moves the vertices that have a force on them, along that force, and there are none that can move."
    )]
    NothingToPress,
    #[error("Loads need flat space of up to three dimensions.")]
    Space,
    #[error("A sheet that is grown from a metric cannot be loaded. Save it as a mesh, and give that a thickness.")]
    Plate,
    #[error("The mesh does not fit in memory.")]
    OutOfMemory,
}

/// Positions with a load factor, or a direction among those.
#[derive(Clone, Debug)]
pub struct Configuration {
    pub points: Vec<Point>,
    pub factor: f64,
}

/// A configuration in balance.
#[derive(Clone, Debug)]
pub struct Balance {
    pub at: Configuration,
    /// The number of unstable modes.
    pub index: usize,
    pub residual: f64,
}

pub struct Structure {
    pub framework: Arc<Framework>,
    pub coordinates: Coordinates,
    energy: Pair<Elastic, Contact>,
    pub(super) supports: Supports,
    /// One for each point that may move, with no part in a direction that is held.
    pub(super) loads: Vec<Point>,
    matrix: BlockMatrix,
    /// The shape that it was given in, and that shape's size.
    pub origin: Vec<Point>,
    pub size: f64,
    /// The largest force that it has borne at a vertex, which balance is judged by.
    pub(super) largest_load: f64,
    /// The force that round-off alone leaves.
    pub(super) round_off: f64,
}

impl Structure {
    /// With its pins and rollers, and no loads yet.
    pub fn new(framework: &Arc<Framework>, shape: &Embedding) -> Result<Self, Unloadable> {
        if framework.curvature() != 0.0 || framework.dimension() > 3 {
            return Err(Unloadable::Space);
        }
        if framework.material().is_plate() {
            return Err(Unloadable::Plate);
        }
        let rollers = &framework.mechanics().rollers;
        if framework.pins().len() + rollers.len() == 0 {
            return Err(Unloadable::NoSupports);
        }
        let patch = Patch::unpinned(framework);
        if patch.free() == 0 {
            return Err(Unloadable::LoadsOnSupports);
        }
        let coordinates = Coordinates::of(&patch);
        let mut origin = coordinates.gather(shape);
        coordinates.place_pins(framework, &mut origin);
        let elastic = Elastic::new(&patch);

        let mut supports = Supports::new(patch.free(), framework.mean_length().recip());
        for axis in framework.dimension()..3 {
            (0..patch.free()).for_each(|point| supports.hold(point, &Point::ith(axis, 1.0)));
        }
        for (slot, held) in rollers.iter().filter_map(|(&vertex, held)| Some((coordinates.free_slot(vertex)?, held))) {
            held.iter().for_each(|direction| supports.hold(slot.0, direction));
        }

        let reach = origin.iter().map(Point::amax).fold(framework.mean_length(), f64::max);
        let stiffest = elastic.bars.bars.iter().map(|bar| bar.weight.powi(2)).fold(0.0, f64::max);
        Ok(Self {
            matrix: hessian_pattern(&elastic, &origin).ok_or(Unloadable::OutOfMemory)?,
            framework: framework.clone(),
            coordinates,
            energy: Pair(elastic, Contact::new(&patch, &origin)),
            supports,
            loads: vec![Point::zeros(); patch.free()],
            size: geometry::size(shape.positions()).max(framework.mean_length()),
            origin,
            largest_load: 0.0,
            round_off: LAST_PLACES * f64::EPSILON * reach * stiffest.max(framework.mean_length().recip()),
        })
    }

    /// The part of `forces`, one for each vertex, that can move something.
    pub(super) fn borne(&self, forces: &[Point]) -> Vec<Point> {
        /// Of a force: less is left of one that is along a held direction.
        const ROUND_OFF: f64 = 1e-14;
        let unit = self.framework.springs().force_unit;
        let free = (0..forces.len()).filter(|&vertex| !self.framework.is_pinned(vertex));
        let given: Vec<Point> = free.map(|vertex| forces[vertex] / unit).collect();
        let projected = self.supports.project(given.clone()).into_iter().zip(given);
        projected
            .map(|(left, whole)| if left.norm() > ROUND_OFF * whole.norm() { left } else { Point::zeros() })
            .collect()
    }

    pub(super) fn contact(&self) -> &Contact {
        &self.energy.1
    }

    /// Fits the barrier of its contacts to a `force` at one vertex.
    pub(super) fn expect_force(&mut self, force: f64) {
        self.energy.1.force = force;
    }

    /// With that of its contacts.
    pub(super) fn energy(&self, points: &[Point]) -> f64 {
        self.energy.value(points)
    }

    /// λf − g, before the supports take their part.
    pub(super) fn unbalanced(&self, at: &Configuration) -> Vec<Point> {
        plus(&scaled(&self.loads, at.factor), -1.0, &self.energy.value_and_gradient(&at.points).1)
    }

    fn tolerance(&self, factor: f64) -> f64 {
        (BALANCED * self.largest_load.max(factor.abs() * longest(&self.loads))).max(self.round_off)
    }

    /// Factors the stiffness where so much force is left over, and gives its index.
    fn factor(&mut self, points: &[Point], residual: f64, control: &Control) -> Option<usize> {
        control.spend(self.matrix.work());
        let supported = Supported { potential: &self.energy, supports: &self.supports };
        Hessian::exact(&supported).assemble(points, &mut self.matrix)?;
        let length = self.framework.mean_length();
        let shift = LEAST_SHIFT * self.matrix.mean_diagonal().abs().max(length.recip()) + SWING * residual / length;
        self.matrix.factor(shift).then(|| self.matrix.negative_pivots())
    }

    /// How the points move with the load factor, by the last factors.
    pub(super) fn velocity(&self) -> Vec<Point> {
        self.supports.project(self.matrix.solve(&self.loads))
    }

    /// Turns a `mode` towards the one whose stiffness is nearest to zero, by inverse iteration with the last factors. Gives the
    /// size of that stiffness.
    pub(super) fn softest(&self, mode: &mut Vec<Point>) -> f64 {
        /// Near a critical point one would do, and elsewhere the result only guides a search.
        const ITERATIONS: usize = 3;
        let mut stiffness = 0.0;
        for _ in 0..ITERATIONS {
            let image = self.supports.project(self.matrix.solve(mode));
            stiffness = norm(mode) / norm(&image);
            *mode = scaled(&image, norm(&image).recip());
        }
        stiffness
    }

    /// Newton's method from a `guess`, within the plane at right angles to `normal`, or with none at the guess's factor. The
    /// stiffness is left factored at the result. No contact stands on the straight way to that `from` the last balance.
    pub(super) fn correct(
        &mut self,
        from: &Configuration,
        mut guess: Configuration,
        normal: Option<&Configuration>,
        control: &Control,
    ) -> Option<Balance> {
        let part = self.contact().largest_step(&from.points, &guess.points);
        if part < 1.0 {
            let short = from.plus(part, &guess.minus(from));
            guess = Configuration { factor: if normal.is_some() { short.factor } else { guess.factor }, ..short };
        }
        let mut last_residual = 0.0;
        let mut factorings = 0;
        let mut velocity = Vec::new();
        for _ in 0..MOST_ITERATIONS {
            let unbalanced = self.supports.project(self.unbalanced(&guess));
            let residual = longest(&unbalanced);
            if !norm(&unbalanced).is_finite() || control.should_stop() {
                return None;
            }
            if residual <= self.tolerance(guess.factor) {
                let index = self.factor(&guess.points, residual, control)?;
                let is_reached = is_clear(self.contact(), &from.points, &guess.points);
                return is_reached.then_some(Balance { index, at: guess, residual });
            }
            if residual > QUICK * last_residual {
                factorings += 1;
                if factorings > MOST_FACTORINGS {
                    return None;
                }
                self.factor(&guess.points, residual, control)?;
                velocity = normal.map(|_| self.velocity()).unwrap_or_default();
            }
            last_residual = residual;

            // The bordered system, by two solves with the one matrix.
            let step = self.supports.project(self.matrix.solve(&unbalanced));
            let mut next = Configuration { points: plus(&guess.points, 1.0, &step), factor: guess.factor };
            if let Some(normal) = normal {
                let rise = -dot(&normal.points, &step) / (dot(&normal.points, &velocity) + normal.factor);
                next.points = plus(&next.points, rise, &velocity);
                next.factor += rise;
            }
            let part = self.contact().largest_step(&guess.points, &next.points);
            guess = if part < 1.0 { guess.plus(part, &next.minus(&guess)) } else { next };
        }
        None
    }

    /// Lets it come to rest from a `start`, at that factor. It stays on a saddle only if no push gets it off.
    pub(super) fn settle(&mut self, start: Configuration, control: &Control, watch: Watch) -> Result<Balance, Halt> {
        let mut balance = self.descend(start, control, watch)?;
        for push in PUSHES {
            if balance.index == 0 {
                break;
            }
            let supported = Supported { potential: &self.energy, supports: &self.supports };
            let mode = Hessian::exact(&supported).unstable_mode(&balance.at.points, &mut self.matrix, control);
            let mode = self.supports.project(mode.unwrap_or_default());
            let points = plus(&balance.at.points, push * self.framework.mean_length(), &mode);
            let points = step_towards(self.contact(), &balance.at.points, points);
            balance = self.descend(Configuration { points, ..balance.at }, control, watch)?;
        }
        Ok(balance)
    }

    fn descend(&mut self, mut at: Configuration, control: &Control, watch: Watch) -> Result<Balance, Halt> {
        let load = Load { forces: scaled(&self.loads, at.factor), origin: at.points.clone() };
        let settings = SolverSettings { target_cost: self.energy.0.bars.round_off_cost(&at.points), ..ROUND };
        for _ in 0..ROUNDS {
            if longest(&self.supports.project(self.unbalanced(&at))) > self.tolerance(at.factor) {
                let supported = Supported { potential: &Total(&[&self.energy, &load]), supports: &self.supports };
                newton::descend(Hessian::exact(&supported), &mut self.matrix, &mut at.points, settings, control, watch);
            }
            if self.is_far(&at.points) {
                return Err(Halt::CannotCarry);
            }
            let reach = FINISH * self.framework.mean_length();
            let finished = self.correct(&at, at.clone(), None, control);
            if let Some(balance) = finished.filter(|found| farthest_apart(&found.at.points, &at.points) <= reach) {
                return Ok(balance);
            }
            if control.should_stop() {
                return Err(Halt::Stopped);
            }
        }
        Err(Halt::Lost)
    }

    fn is_far(&self, points: &[Point]) -> bool {
        farthest_apart(points, &self.origin) > FAR * self.size
    }

    /// Why it cannot go on from these points.
    pub(super) fn obstacle(&self, points: &[Point]) -> Option<Halt> {
        let mut struts = self.energy.0.bars.bars.iter().filter(|bar| !bar.edge.is_cable);
        let crushed = struts.find(|bar| (points[bar.ends[0]] - points[bar.ends[1]]).norm() < CRUSHED * bar.edge.length);
        crushed.map(|bar| Halt::Crushed(bar.edge.ends)).or(self.is_far(points).then_some(Halt::RunsAway))
    }

    /// Whether the path may have a corner between these: where faces touch, or some cable or range goes slack or taut.
    pub(super) fn has_corner_between(&self, one: &[Point], other: &[Point]) -> bool {
        if [one, other].iter().any(|points| !self.contact().touches(points).is_empty()) {
            return true;
        }
        self.framework.has_ranges()
            && self.energy.0.bars.bars.iter().any(|bar| {
                let is_idle =
                    |points: &[Point]| bar.edge.is_idle_at((points[bar.ends[0]] - points[bar.ends[1]]).norm());
                is_idle(one) != is_idle(other)
            })
    }

    /// The frame for a `balance`, in the material's own units. Its `force` is given in the structure's.
    pub(super) fn frame(&self, balance: &Balance, factor: f64, force: f64, displacement: f64) -> Equilibrium {
        let unit = self.framework.springs().force_unit;
        Equilibrium {
            shape: self.coordinates.embedding(&self.framework, &balance.at.points),
            factor,
            force: unit * force,
            displacement,
            is_stable: balance.index == 0,
            energy: unit * self.energy.0.value(&balance.at.points),
            pressing: self.contact().pressing(&balance.at.points),
            residual: unit * balance.residual,
        }
    }

    /// Stands in for a first frame where no rest was found.
    pub(super) fn as_given(&self, factor: f64) -> Balance {
        let at = Configuration { points: self.origin.clone(), factor };
        Balance { residual: longest(&self.supports.project(self.unbalanced(&at))), at, index: 1 }
    }
}

impl Configuration {
    pub(super) fn plus(&self, times: f64, more: &Self) -> Self {
        Self { points: plus(&self.points, times, &more.points), factor: self.factor + times * more.factor }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(-1.0, other)
    }

    pub(super) fn scaled(&self, times: f64) -> Self {
        Self { points: scaled(&self.points, times), factor: self.factor * times }
    }

    pub(super) fn dot(&self, other: &Self) -> f64 {
        dot(&self.points, &other.points) + self.factor * other.factor
    }
}
