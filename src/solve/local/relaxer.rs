//! Letting a sheet or a truss come to rest in a minimum of its elastic energy, and checking that it is one.
//!
//! Gauss-Newton steps go most of the way, and Newton's finish. A descent can stop on a saddle, most of all a symmetric
//! one. The Hessian tells: if it has a way down, the shape is pushed that way and relaxed again.

use crate::energy::elastic::Elastic;
use crate::energy::plate::Plate;
use crate::energy::{Patch, Sum};
use crate::geometry::points::plus;
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::numerics::hessian::{Hessian, LEAST_SHIFT};
use crate::numerics::minimise::levenberg_marquardt::{Effort, Residuals, Stop};
use crate::numerics::minimise::trust_region;
use crate::numerics::sparse::NormalMatrix;
use crate::solve::global::journal::{Journal, Stage};

/// A truss's last digits cost only a step or two.
const TRUSS_APPROACH: Effort = Effort { iterations: 30, damping: 1e-4, least_gain: 0.05, good_enough: 0.0 };
const TRUSS_FINISH: Effort = Effort { iterations: 60, damping: 1e-10, least_gain: 1e-10, good_enough: 0.0 };
/// A plate's damping must be less than its stiffness in bending. It may have a long way to slide once it is let go.
const PLATE_APPROACH: Effort = Effort { iterations: 30, damping: 1e-10, least_gain: 1e-2, good_enough: 0.0 };
const PLATE_FINISH: Effort = Effort { iterations: 300, damping: LEAST_SHIFT, least_gain: 1e-4, good_enough: 0.0 };
/// A fine grid's state was chosen on a coarse one. It stops at a gain well below what one grid differs from the next by,
/// and goes on only if it cannot be shown to be stable there.
const FINE_PLATE_FINISH: Effort = Effort { least_gain: 1e-3, ..PLATE_FINISH };
/// The share of the stress's stiffness that a plate must bear. Waves on a round sheet can turn at almost no cost, and with
/// all of it the grid alone would decide whether that counts as a way down.
const PLATE_SHARE: f64 = 0.9;
/// So slight a way down may yet be a real one. Up to this many vertices, where states are chosen, it is tried.
const LARGEST_PROBED: usize = 1000;
/// Over the shape's size: how far it is pushed off a saddle, and how many saddles it may meet.
const PUSH: f64 = 0.02;
const MOST_SADDLES: usize = 4;
/// A push must bring the energy below this part, or the shape has only come back.
const LOWER: f64 = 0.9999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    /// The forces balance, and no small move lowers the energy.
    Minimum,
    /// The forces nearly balance, but it could not be shown to be stable.
    Unchecked,
    Stopped(Stop),
}

pub struct Relaxer<'a> {
    pub elastic: Elastic<'a>,
    matrix: NormalMatrix,
}

impl<'a> Relaxer<'a> {
    /// `None` if nothing is free to move, or without memory.
    pub fn new(framework: &'a Framework, shape: &[Point]) -> Option<Self> {
        Self::of(Elastic::new(framework), shape)
    }

    /// The same for a framework that is not a grown sheet itself, taken as a plate of this `thickness`.
    pub fn of_plate(framework: &'a Framework, thickness: f64, shape: &[Point]) -> Option<Self> {
        let patch = Patch::unpinned(framework);
        Self::of(Elastic { plate: Some(Plate::new(&patch, thickness)), patch }, shape)
    }

    fn of(elastic: Elastic<'a>, shape: &[Point]) -> Option<Self> {
        let elastic = Some(elastic).filter(|elastic| elastic.free() > 0)?;
        let matrix = elastic.normal_matrix(&elastic.patch.gather(shape))?;
        Some(Self { elastic, matrix })
    }

    pub fn set_thickness(&mut self, thickness: f64) {
        self.elastic.plate.iter_mut().for_each(|plate| plate.thickness = thickness);
    }

    /// Goes most of the way down, with the `guide` added if there is one.
    pub fn approach(&mut self, shape: &mut [Point], guide: Option<&dyn Residuals>, journal: &mut Journal) -> Stop {
        let terms: Vec<&dyn Residuals> = [&self.elastic as &dyn Residuals].into_iter().chain(guide).collect();

        let energy = Hessian { energy: &Sum(&terms), held: &[], share: 0.0, values: None };
        let patch = &self.elastic.patch;
        let matrix = &mut self.matrix;
        match self.elastic.plate {
            Some(_) => journal.follow(Stage::Thinning, patch, shape, PLATE_APPROACH, |local, how, watch| {
                trust_region::descend(energy, matrix, local, how, watch)
            }),
            None => journal.descend(Stage::Fitting, (patch, energy.energy), matrix, shape, TRUSS_APPROACH),
        }
    }

    /// Goes down to where the forces balance.
    fn balance(&mut self, shape: &mut [Point], plate_effort: Effort, journal: &mut Journal) -> Stop {
        let patch = &self.elastic.patch;
        let matrix = &mut self.matrix;
        let held = self.elastic.gauge(&patch.gather(shape));
        let newton = Hessian { energy: &self.elastic, held: &held, share: 1.0, values: None };

        match self.elastic.plate {
            Some(_) => journal.follow(Stage::Thinning, patch, shape, plate_effort, |local, how, watch| {
                trust_region::descend(newton, matrix, local, how, watch)
            }),
            None => journal.descend(Stage::Fitting, (patch, &newton), matrix, shape, TRUSS_FINISH),
        }
    }

    /// Goes down to a minimum, from a start that is near one or near a saddle.
    pub fn rest(&mut self, shape: &mut Vec<Point>, journal: &mut Journal) -> Rest {
        let framework = journal.framework;
        let control = journal.control;
        let mut is_rough = self.elastic.plate.is_some() && shape.len() > LARGEST_PROBED;
        let mut stop = self.balance(shape, if is_rough { FINE_PLATE_FINISH } else { PLATE_FINISH }, journal);
        for _ in 0..MOST_SADDLES {
            if self.elastic.plate.is_none() && framework.admits(shape) {
                return Rest::Minimum;
            }
            match stop {
                Stop::Converged => return Rest::Minimum,
                Stop::Stalled => {}
                _ => return Rest::Stopped(stop),
            }
            let local = self.elastic.patch.gather(shape);
            let share = if self.elastic.plate.is_some() && local.len() > LARGEST_PROBED { PLATE_SHARE } else { 1.0 };
            let values =
                self.elastic.plate.as_ref().map(|plate| trust_region::balanced_values(plate, &self.matrix, &local));
            let hessian =
                Hessian { energy: &self.elastic, held: &self.elastic.gauge(&local), share, values: values.as_deref() };
            let index = hessian.index(&local, &mut self.matrix, control);
            if index == Some(0) {
                return Rest::Minimum;
            }
            if std::mem::take(&mut is_rough) {
                stop = self.balance(shape, PLATE_FINISH, journal);
                continue;
            }
            let is_slight = self.elastic.plate.is_some()
                && Hessian { share: PLATE_SHARE, ..hessian }.index(&local, &mut self.matrix, control) == Some(0);
            let Some(way) = hessian.way_down(&local, &mut self.matrix, control) else { break };
            let reach = PUSH * geometry::size(shape);
            let mut pushed = shape.clone();

            self.elastic.patch.scatter(&plus(&local, reach, &way), &mut pushed);

            stop = self.balance(&mut pushed, PLATE_FINISH, journal);
            if self.elastic.energy(&pushed) >= LOWER * self.elastic.energy(shape) {
                return if is_slight { Rest::Minimum } else { Rest::Unchecked };
            }
            *shape = pushed;
        }
        Rest::Unchecked
    }
}
