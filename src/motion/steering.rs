//! Steering a mechanism by one vertex: inverse kinematics, with every length kept.
//!
//! With one freedom the shape goes along its [curve](super::curve), and so keeps its branch. With more, each step is the damped
//! least-squares one (Wampler, 1986), which is the least motion that brings the vertex nearer.

use super::curve::{ArcLength, step_limits};
use super::mechanism::{End, Mechanism};
use super::sliding::along_contacts;
use crate::Control;
use crate::energy::hand::{Aim, Grip};
use crate::geometry::points::{longest, plus, scaled};
use crate::geometry::{self, Point, farthest_apart};
use crate::model::Embedding;
use crate::numerics::continuation::{Continuation, Halt, Homotopy, SharedMatrix, StepLimits};
use crate::numerics::potential::Potential;
use nalgebra::Matrix3;

/// Over the shape's size: a vertex this near its aim has arrived.
const ARRIVED: f64 = 1e-13;
/// Over the stride: a vertex that a nudge moves by less than this belongs to a rigid part.
const LEAST_MOVE: f64 = 1e-6;
/// A step must gain this part of what its start promised (Armijo's rule), so that it does not overshoot the nearest place.
const SUFFICIENT_GAIN: f64 = 0.35;
/// A vertex with less than this part of the fastest one's speed is near a dead centre.
const SLOW: f64 = 0.15;
/// Over the stride: after this far the shape has left any singular start, and a direction of travel is meant.
const UNDER_WAY: f64 = 0.5;

enum Freedom {
    /// The tangent points the way that the mechanism has been going. It has since gone `backwards` so far.
    One { tangent: Vec<Point>, backwards: f64 },
    /// They are counted again once it is under way, since a singular shape has too many flexes.
    Several { is_counted: bool },
}

pub struct Steering {
    pub mechanism: Mechanism,
    grip: Grip,
    continuation: Continuation,
    freedom: Freedom,
    origin: Vec<Point>,
    size: f64,
    /// What stopped the last step, if more than the vertex being as near as it gets.
    pub obstacle: Option<End>,
}

/// A step along a flex, which has to bring the vertex nearer.
struct Approach<'a> {
    motion: ArcLength<'a>,
    keeps_branch: bool,
    grip: &'a Grip,
    aim: &'a Aim,
    /// From the vertex to the aim, before the step.
    way: Point,
    /// How much the step has to lower the squared distance.
    least_gain: f64,
}

impl Homotopy for Approach<'_> {
    /// `None` if it only comes no nearer.
    type Obstacle = Option<End>;

    fn potential(&self) -> &dyn Potential {
        self.motion.potential()
    }

    fn predict(&mut self, from: f64, to: f64, positions: &mut [Point]) -> Result<(), Option<End>> {
        let promised = 2.0 * (to - from) * self.way.dot(&self.grip.drawn(&self.motion.tangent));
        self.least_gain = SUFFICIENT_GAIN * promised.max(0.0);
        Ok(self.motion.predict(from, to, positions)?)
    }

    fn correct(
        &mut self,
        points: &mut [Point],
        matrix: &mut SharedMatrix,
        control: &Control,
    ) -> Result<(), Option<End>> {
        match self.keeps_branch {
            true => self.motion.correct(points, matrix, control)?,
            false => self.motion.restore(points, matrix, control)?,
        }
        let gain = self.way.norm_squared() - self.aim.way_from(&self.grip.drawn(points)).norm_squared();
        if gain > self.least_gain { Ok(()) } else { Err(None) }
    }

    fn accept(&mut self) {
        if self.keeps_branch {
            self.motion.accept();
        }
    }
}

impl Steering {
    /// `None` unless a real motion of the mechanism moves the vertex.
    pub fn new(mechanism: Mechanism, shape: &Embedding, grip: Grip, control: &Control) -> Option<Self> {
        let origin = mechanism.coordinates.gather(shape);
        let limits = step_limits(&mechanism, shape);
        let mut continuation = Continuation::new(origin.clone(), 0.0, limits);
        let matrix = &mut continuation.matrix;
        let mut basis = mechanism.flex_basis(&mechanism.flexes(&origin, matrix, control)?, 2);

        // At a dead centre the vertex moves only at second order, so a whole stride is tried.
        let nudges = basis.iter().flat_map(|flex| [scaled(flex, 1.0), scaled(flex, -1.0)]);
        let mut motions =
            nudges.filter_map(|flex| mechanism.real_motion_near(&origin, &flex, limits.longest, matrix, control));
        motions.find(|motion| grip.drawn(motion).norm() > LEAST_MOVE * limits.longest)?;

        let freedom = match basis.len() {
            1 => Freedom::One { tangent: basis.pop()?, backwards: 0.0 },
            _ => Freedom::Several { is_counted: false },
        };
        let size = geometry::size(shape.positions()).max(limits.longest);
        Some(Self { mechanism, grip, continuation, freedom, origin, size, obstacle: None })
    }

    pub fn points(&self) -> &[Point] {
        &self.continuation.positions
    }

    /// Takes one step towards the `aim`. False if none comes nearer.
    pub fn step(&mut self, aim: &Aim, control: &Control) -> bool {
        self.obstacle = None;
        let way = aim.way_from(&self.grip.drawn(self.points()));
        if way.norm() <= ARRIVED * self.size {
            return false;
        }
        match &self.freedom {
            Freedom::One { tangent, .. } => {
                self.step_along_curve(scaled(tangent, longest(tangent).recip()), aim, way, control)
            }
            Freedom::Several { .. } => self.step_least(aim, way, control).is_some(),
        }
    }

    fn step_along_curve(&mut self, tangent: Vec<Point>, aim: &Aim, way: Point, control: &Control) -> bool {
        let velocity = aim.projector() * self.grip.drawn(&tangent);
        let stride = self.continuation.limits.longest;
        let newton = (way.dot(&velocity) / velocity.norm_squared().max(f64::MIN_POSITIVE)).clamp(-stride, stride);
        // At a dead centre both ways lead back. Going on first makes a rocker that is pumped turn its crank right round.
        let is_slow = velocity.norm() < SLOW;
        let attempts = [(stride, true), (newton, false), (-stride, true)];
        for (length, is_whole) in
            attempts.into_iter().filter(|&(length, is_whole)| length != 0.0 && (is_slow || !is_whole))
        {
            let Some((onwards, gone)) =
                self.advance(&scaled(&tangent, length.signum()), length.abs(), is_whole, aim, control)
            else {
                continue;
            };
            let before = if let Freedom::One { backwards, .. } = self.freedom { backwards } else { 0.0 };
            let backwards = (before - gone.copysign(length)).max(0.0);
            self.freedom = match backwards > UNDER_WAY * stride {
                true => Freedom::One { tangent: onwards, backwards: 0.0 },
                false => Freedom::One { tangent: scaled(&onwards, length.signum()), backwards },
            };
            return true;
        }
        false
    }

    fn step_least(&mut self, aim: &Aim, way: Point, control: &Control) -> Option<()> {
        let Self { mechanism, grip, continuation, .. } = self;
        let stride = continuation.limits.longest;
        let flexes = mechanism.flexes(&continuation.positions, &mut continuation.matrix, control)?;

        // The flexes that a force along each axis excites, and the vertex's mobility: how it moves under each.
        let projector = aim.projector();
        let excited = [0, 1, 2].map(|axis| {
            let mut force = vec![Point::zeros(); mechanism.constraints.unknowns()];
            grip.row(&projector.column(axis).into()).into_iter().for_each(|(point, part)| force[point] = part);
            flexes.project(&force)
        });
        let mobility = Matrix3::from_columns(&excited.each_ref().map(|flex| projector * grip.drawn(flex)));

        // Far from the aim the damping turns the step to the steepest descent.
        let damping = mobility.trace() * (way.norm() / self.size).clamp(ARRIVED, 1.0);
        let force = (mobility + Matrix3::identity() * damping).try_inverse().unwrap_or_default() * way;
        let mut motion = (0..3).fold(scaled(&excited[0], 0.0), |sum, axis| plus(&sum, force[axis], &excited[axis]));
        let velocity = projector * grip.drawn(&motion);
        let mut length = (longest(&motion) * way.dot(&velocity) / velocity.norm_squared()).min(stride);
        let touches = mechanism.contact.touches(&continuation.positions);
        let pressing = mechanism.contact.pressing(&continuation.positions);
        if !touches.is_empty() && length > 0.0 {
            motion = along_contacts(scaled(&motion, length / longest(&motion)), &touches, &flexes);
            length = longest(&motion).min(stride);
        }

        // Where that fails, as when a straight arm is pushed along itself, any flex may lead on.
        let any = flexes.project(&mechanism.coordinates.random_motion(0));
        let attempts = [(motion, length, false), (scaled(&any, -1.0), stride, true), (any, stride, true)];
        let is_usable = |attempt: &(Vec<Point>, f64, bool)| attempt.1 > 0.0 && longest(&attempt.0) > 0.0;
        let mut attempts = attempts.into_iter().filter(is_usable);
        let before = self.points().to_vec();
        let taken =
            attempts.find_map(|(direction, length, is_whole)| self.advance(&direction, length, is_whole, aim, control));
        if taken.is_none() {
            self.obstacle = pressing.map(End::Contact).or(self.obstacle);
            return None;
        }
        self.count_freedoms_once_under_way(&before, control);
        Some(())
    }

    fn count_freedoms_once_under_way(&mut self, before: &[Point], control: &Control) {
        let Continuation { positions, matrix, limits, .. } = &mut self.continuation;
        let is_under_way = farthest_apart(positions, &self.origin) > UNDER_WAY * limits.longest;
        if !(is_under_way && matches!(self.freedom, Freedom::Several { is_counted: false })) {
            return;
        }
        let flexes = self.mechanism.flexes(positions, matrix, control);
        let only = flexes.filter(|flexes| self.mechanism.flex_basis(flexes, 2).len() == 1);
        let tangent = only.map(|flexes| flexes.project(&plus(positions, -1.0, before)));
        self.freedom = match tangent.filter(|tangent| longest(tangent) > 0.0) {
            Some(tangent) => Freedom::One { tangent, backwards: 0.0 },
            None => Freedom::Several { is_counted: true },
        };
    }

    /// Goes this far in a `direction`, or less unless the step `is_whole`. Gives the direction there, and how far it went.
    fn advance(
        &mut self,
        direction: &[Point],
        length: f64,
        is_whole: bool,
        aim: &Aim,
        control: &Control,
    ) -> Option<(Vec<Point>, f64)> {
        let mut approach = Approach {
            motion: ArcLength::new(&self.mechanism, direction),
            keeps_branch: matches!(self.freedom, Freedom::One { .. }),
            grip: &self.grip,
            aim,
            way: aim.way_from(&self.grip.drawn(&self.continuation.positions)),
            least_gain: 0.0,
        };
        let limits = self.continuation.limits;
        self.continuation.parameter = 0.0;
        self.continuation.limits = StepLimits { shortest: if is_whole { length } else { limits.shortest }, ..limits };
        let passage = self.continuation.step(&mut approach, length, control);
        self.continuation.limits = limits;
        if let Err(Halt::Blocked(Some(obstacle))) = passage {
            self.obstacle = self.obstacle.or(obstacle.filter(|_| !is_whole));
        }
        passage.ok().map(|_| (approach.motion.tangent, self.continuation.parameter))
    }
}
