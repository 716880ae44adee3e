//! Pulling a structure that cannot move without strain: its elastic energy and the [hand's](crate::energy::hand) are lowered
//! together, one trust-region iteration a step, so that each step takes a bounded time and a snap is seen as it happens.
//!
//! A fine mesh whose folds cost nothing would crumple at a touch, and never come back. So while it is held its folds remember
//! their angles, as those of a thin shell do. The state that it ends in is found without that.

use super::body::{Body, evenly_along};
use crate::Control;
use crate::energy::hand::{Aim, Grip, Hand};
use crate::energy::{Bending, Patch};
use crate::geometry::{self, Point, farthest_apart};
use crate::model::Embedding;
use crate::numerics::continuation::SharedMatrix;
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::relaxation::Rest;
use crate::numerics::minimise::trust_region::{self, TrustRadius};
use crate::numerics::minimise::{SolverSettings, Stop, Watch};
use crate::numerics::potential::{Potential, Total};

/// The hand's largest force, in [units](crate::Framework::unit_force). A regular tetrahedron's apex snaps through at 0.51. A plate bends under
/// far less, and would only be drawn to a spike.
const TRUSS_FORCE: f64 = 0.7;
const PLATE_FORCE: f64 = 0.1;
/// In mean lengths: the hand's spring gives by this much before its force levels off.
const GIVE: f64 = 0.05;
/// The hand leads the vertex by at most this part of a mean length, or on a fine mesh of its size. So no step jumps.
const LEAD_IN_LENGTHS: f64 = 0.5;
const LEAD_IN_SIZES: f64 = 0.04;
/// Over the lead. After a step shorter than the first the trust radius is opened again, since round-off closes it at a
/// minimum. A step shorter than the second is the last.
const SHORT: f64 = 0.02;
const STILL: f64 = 1e-5;

/// Up to this many vertices each snap can be seen and may be meant, so the folds have no memory.
const COARSE: usize = 100;
/// Over its size: the thickness of the shell whose bending that memory is.
const SHELL: f64 = 0.01;

/// The hand lets go in so many stages, each with this part of the last one's force. Let go at once, a shape would be thrown
/// past a shallow minimum.
const STAGES: usize = 8;
const FADING: f64 = 0.35;
const STEP: SolverSettings = SolverSettings { iterations: 1, damping: 1e-8, tolerance: 1e-12, target_cost: 0.0 };
const RECOIL: SolverSettings = SolverSettings { iterations: 40, tolerance: 1e-3, ..STEP };
/// A shape that has come this near its start, over the lead, is in that state's basin.
const HOME: f64 = 1e-4;
/// A relaxation that runs out of iterations is given so many in all.
const RELAXATIONS: usize = 3;

pub struct Straining {
    pub body: Body,
    hand: Hand,
    memory: Option<Bending>,
    origin: Vec<Point>,
    pub points: Vec<Point>,
    matrix: SharedMatrix,
    radius: TrustRadius,
    lead: f64,
}

impl Straining {
    /// `None` without memory.
    pub fn new(mut body: Body, shape: &Embedding, grip: Grip) -> Option<Self> {
        let origin = body.coordinates.gather(shape);
        body.keep_apart(&origin);
        let size = geometry::size(shape.positions());
        let aim = Aim::at(grip.drawn(&origin));
        let hand = Hand { free: body.energy.unknowns(), grip, aim, largest_force: 0.0, give: 1.0 };
        let memory = fold_memory(&body, &origin, size);
        let mut matrix = SharedMatrix::default();
        body.hold_pose(&origin, &mut matrix, &Total(&terms(&body, &memory, &hand)))?;
        let lead = (LEAD_IN_LENGTHS * body.framework.mean_length()).max(LEAD_IN_SIZES * size);
        Some(Self { body, hand, memory, points: origin.clone(), origin, matrix, radius: TrustRadius::default(), lead })
    }

    /// The hand's force as it is drawn, and that as a part of the largest.
    pub fn force(&self) -> (Point, f64) {
        let force = self.hand.force(&self.points);
        let unit = self.body.framework.springs().force_unit;
        (force * unit / self.stretch(), force.norm() / self.hand.largest_force.max(f64::MIN_POSITIVE))
    }

    /// How long a step of the vertex is, over how long it is drawn.
    fn stretch(&self) -> f64 {
        let grip = &self.hand.grip;
        grip.packing.0.stretch(&grip.packing.join(&self.points, grip.slot))
    }

    /// Takes one step towards the balance with a hand at the `aim`. False if it is there.
    pub fn step(&mut self, aim: &Aim, control: &Control) -> bool {
        let framework = &self.body.framework;
        let stretch = self.stretch();
        let lead = self.lead / stretch;
        let vertex = self.hand.grip.drawn(&self.points);
        let strength = if self.body.is_plate() { PLATE_FORCE } else { TRUSS_FORCE };
        self.hand.aim = Aim { point: vertex + aim.way_from(&vertex).cap_magnitude(lead), depth: aim.depth };
        self.hand.give = GIVE * framework.mean_length() / stretch;
        self.hand.largest_force = strength * framework.unit_force() * stretch;

        let was_open = self.radius == TrustRadius::default();
        let before = self.points.clone();
        self.descend(STEP, control, &mut |_| {});
        let moved = farthest_apart(&before, &self.points);
        if moved < SHORT * lead {
            self.radius = TrustRadius::default();
        }
        moved > STILL * lead || !was_open
    }

    fn descend(&mut self, settings: SolverSettings, control: &Control, watch: Watch) {
        let terms = terms(&self.body, &self.memory, &self.hand);
        let total = Total(&terms);
        let Some(matrix) = self.matrix.of(&total, &self.points) else { return };
        // A plate's damping must be less than its stiffness in bending.
        let damping = if self.body.is_plate() { settings.damping / 100.0 } else { settings.damping };
        let target_cost = self.body.energy.0.bars.round_off_cost(&self.points);
        let settings = SolverSettings { damping, target_cost, ..settings };
        trust_region::resume(
            Hessian::exact(&total),
            matrix,
            &mut self.points,
            settings,
            &mut self.radius,
            control,
            watch,
        );
    }

    /// Lets go. Gives the frames on the way to rest, and leaves the points there.
    pub fn release(&mut self, control: &Control) -> Vec<Vec<Point>> {
        let mut iterates = vec![self.points.clone()];
        let mut watch = |points: &[Point]| iterates.push(points.to_vec());

        // Ease the hand off.
        let iterations = if self.points.len() <= COARSE { 6 } else { 1 };
        self.hand.largest_force = self.hand.force(&self.points).norm();
        for _ in 0..STAGES {
            self.hand.largest_force *= FADING;
            self.radius = TrustRadius::default();
            self.descend(SolverSettings { iterations, ..STEP }, control, &mut watch);
        }
        self.hand.largest_force = 0.0;
        if self.memory.is_some() {
            self.radius = TrustRadius::default();
            self.descend(RECOIL, control, &mut watch);
        }

        // Come to rest by the material alone, whose matrix is sparser.
        let mut matrix = SharedMatrix::default();
        let is_home = farthest_apart(&self.points, &self.origin) <= HOME * self.lead;
        if !is_home && let Some(matrix) = self.body.hold_pose(&self.origin, &mut matrix, &self.body.energy) {
            let mut relax = || self.body.rest(matrix, &mut self.points, control, &mut watch);
            (0..RELAXATIONS).find(|_| relax() != Rest::Stopped(Stop::IterationLimit));
        }
        iterates.push(self.points.clone());
        evenly_along(&iterates, &self.body.contact)
    }
}

fn terms<'a>(body: &'a Body, memory: &'a Option<Bending>, hand: &'a Hand) -> Vec<&'a dyn Potential> {
    let memory = memory.iter().map(|memory| memory as &dyn Potential);
    [&body.energy as &dyn Potential, hand, &body.contact].into_iter().chain(memory).collect()
}

fn fold_memory(body: &Body, points: &[Point], size: f64) -> Option<Bending> {
    let framework = &body.framework;
    if framework.resists_bending() || !framework.is_ordinary() || framework.vertex_count() <= COARSE {
        return None;
    }
    // Its weights are made for strains, and the bars' energy is a length times their square.
    let mut memory = Bending::new(&Patch::unpinned(framework), SHELL * size * (framework.mean_length() / 4.0).sqrt());
    memory.rest_as_in(points);
    Some(memory)
}
