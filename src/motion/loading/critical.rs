//! Finding where the number of unstable modes changes between two points of a path.
//!
//! That number brackets the place for certain. The stiffness of the softest mode, signed by the side, passes through zero there,
//! so the Illinois form of regula falsi on it closes the bracket in a few steps.

use super::path::CriticalKind;
use super::structure::{Balance, Configuration, Structure};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::{dot, longest, norm, scaled};

/// Over the step: the bracket's width at the end. Critical points that are nearer to each other count as one.
const WIDTH: f64 = 1e-6;
const MOST_TRIALS: usize = 60;
/// If so many trials have not halved the bracket, the next is at its middle.
const PATIENCE: usize = 3;
/// Over the step: ends of the closed bracket that are farther apart than this lie on two different paths.
const GAP: f64 = 1e-2;

/// The cosine between the load and a mode on which it does work. An imperfection of 1e-12 of the size already gives more.
const WORKS: f64 = 1e-5;

/// A balance with what its factored stiffness tells.
#[derive(Clone)]
pub struct Station {
    pub balance: Balance,
    pub velocity: Vec<Point>,
    /// The softest mode, and the size of its stiffness.
    pub mode: Vec<Point>,
    softness: f64,
}

impl Station {
    /// The `structure` must have just found this balance.
    pub fn new(structure: &Structure, balance: Balance) -> Self {
        let mut mode = structure.coordinates.random_motion(0);
        let softness = structure.softest(&mut mode);
        Self { balance, velocity: structure.velocity(), mode, softness }
    }

    pub fn at(&self) -> &Configuration {
        &self.balance.at
    }

    /// Whether the factor rises along the path, which goes to the side of a plane that its `normal` points to.
    pub fn rises(&self, normal: &Configuration) -> bool {
        dot(&self.velocity, &normal.points) + normal.factor > 0.0
    }
}

/// The two sides of a critical point.
pub struct Crossing {
    pub before: Station,
    pub after: Station,
    pub kind: CriticalKind,
    /// Whether the two sides are one point, as they are unless the step went from one path to another.
    pub is_closed: bool,
}

impl Crossing {
    /// With its longest part of length 1, and that part's largest coordinate positive.
    pub fn mode(&self) -> Vec<Point> {
        let mode = &self.before.mode;
        let far = mode.iter().max_by(|one, other| one.norm().total_cmp(&other.norm())).copied().unwrap_or_default();
        scaled(mode, far[far.iamax()].signum() / longest(mode))
    }
}

/// The first crossing between two stations whose indices differ. Trials are corrected at right angles to `normal`.
pub fn locate(structure: &mut Structure, ends: [&Station; 2], normal: &Configuration, control: &Control) -> Crossing {
    let mut bracket = ends.map(Station::clone);
    let mut places = [0.0, 1.0];
    let mut weights = [ends[0].softness, ends[1].softness];
    let mut last_side = None;
    let mut widths = Vec::new();
    while places[1] - places[0] > WIDTH && widths.len() < MOST_TRIALS {
        let width = places[1] - places[0];
        let is_slow = widths.iter().rev().nth(PATIENCE - 1).is_some_and(|earlier| width > earlier / 2.0);
        widths.push(width);
        let by_secant = weights[0] / (weights[0] + weights[1]);
        let margin = (WIDTH / 2.0 / width).min(0.5);
        let part = if is_slow || !by_secant.is_finite() { 0.5 } else { by_secant.clamp(margin, 1.0 - margin) };

        let guess = bracket[0].at().plus(part, &bracket[1].at().minus(bracket[0].at()));
        let Some(balance) = structure.correct(bracket[0].at(), guess, Some(normal), control) else { break };
        let side = usize::from(balance.index != ends[0].balance.index);
        bracket[side] = Station::new(structure, balance);
        places[side] = places[0] + part * width;
        weights[side] = bracket[side].softness;
        if last_side.replace(side) == Some(side) {
            weights[1 - side] /= 2.0;
        }
    }
    let span = |[one, other]: [&Station; 2]| norm(&other.at().minus(one.at()).points);
    let [before, after] = bracket;
    let turns = before.rises(normal) != after.rises(normal);
    // Where two modes change almost at once, round-off can turn the tangent too. But at a limit the load works on the mode.
    let works = dot(&structure.loads, &before.mode).abs() > WORKS * norm(&structure.loads);
    Crossing {
        is_closed: span([&before, &after]) <= GAP * span(ends),
        kind: if turns && works { CriticalKind::Limit } else { CriticalKind::Bifurcation },
        before,
        after,
    }
}
