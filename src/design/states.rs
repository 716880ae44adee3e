//! Whether shapes that share their lengths are states that a real structure would keep, and what lies between them.

use super::gap::{are_one, gap};
use super::snap::{Press, guiding_force, press};
use crate::geometry::Point;
use crate::model::Framework;
use crate::named::named_enum;
use crate::numerics::minimise::relaxation::Rest;
use crate::path::transition::{NoPath, Summit, Transition, transition};
use crate::rigidity::first_order::Rigidity;
use crate::solve::global::journal::Journal;
use crate::solve::local::relaxer::Relaxer;
use crate::{Control, work};

/// Beyond this many vertices a way between two shapes takes minutes, and is left until it is asked for.
pub const MOST_VERTICES: usize = 400;
/// Two shapes have become one if they are nearer than this part of how far apart they were wanted.
const MERGED: f64 = 0.1;
/// Over the distance to the nearest other shape: hinges that pull a shape this far have not let it stay.
const SPRUNG: f64 = 0.5;
const STRESS_BUDGET: u64 = work::BILLION;

named_enum! {
    /// Whether a structure would stay in a shape.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Stability {
        /// Every small move takes energy
        Stable = "stable",
        /// It has a motion that keeps every length, so nothing holds it there
        Flexible = "flexible",
        /// Its hinges' springs pull it away
        Unstable = "unstable",
        /// None of these could be shown
        Unknown = "unknown",
    }
}

named_enum! {
    /// What lies between two shapes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Separation {
        /// The easiest way that was found has a barrier
        Barrier = "barrier",
        /// One moves or falls into the other, with no barrier
        Motion = "motion",
        /// They have drifted into one shape
        Merged = "merged",
        /// No way was sought or found
        Unknown = "unknown",
    }
}

/// Two of a design's shapes, and the snap between them.
#[derive(Clone, Debug)]
pub struct Snap {
    pub shapes: [usize; 2],
    pub separation: Separation,
    /// How far apart they are at most, and how far their targets are.
    pub gap: f64,
    pub wanted_gap: f64,
    pub way: Option<Transition>,
    pub press: Option<Press>,
}

/// The stability of one of the `shapes`, and where it rests. That is elsewhere only if hinges have springs.
pub fn settled(
    framework: &Framework,
    shapes: &[Vec<Point>],
    index: usize,
    control: &Control,
) -> (Stability, Vec<Point>) {
    let shape = &shapes[index];
    if !framework.resists_bending() && !framework.has_cables() {
        return (by_rigidity(framework, shape, control).unwrap_or(Stability::Unknown), shape.clone());
    }
    let mut rested = shape.clone();
    let relaxer = Relaxer::new(framework, shape).map(|relaxer| relaxer.keeping_apart(shape));
    let rest = relaxer.map(|mut relaxer| relaxer.rest(&mut rested, &mut Journal::blank(framework, &control.quiet())));
    let others = shapes.iter().enumerate().filter(|other| other.0 != index);
    let nearest = others.map(|other| gap(framework, shape, other.1)).fold(f64::INFINITY, f64::min);
    match rest {
        _ if gap(framework, &rested, shape) > SPRUNG * nearest => (Stability::Unstable, shape.clone()),
        // Cables that are just taut hold a shape only if a self-stress does.
        Some(Rest::Minimum) if !framework.has_cables() => (Stability::Stable, rested),
        _ => (Stability::Unknown, rested),
    }
}

fn by_rigidity(framework: &Framework, shape: &[Point], control: &Control) -> Option<Stability> {
    let rigidity = Rigidity::new(framework, shape).ok()?;
    let rank = rigidity.rank()?;
    // With no self-stress the lengths are independent, and every flex goes on into a motion.
    if rank.flexes > 0 && rank.stresses == 0 {
        return Some(Stability::Flexible);
    }
    rigidity.rigid_by(rank, &control.budgeted(STRESS_BUDGET)).map(|_| Stability::Stable)
}

impl Snap {
    /// Between two of the shapes, as they `rest`. The press is left to [`Self::pressed`].
    pub fn new(
        framework: &Framework,
        rest: &[Vec<Point>],
        targets: &[Vec<Point>],
        shapes: [usize; 2],
        control: &Control,
    ) -> Self {
        let [from, to] = shapes.map(|shape| &rest[shape][..]);
        let apart = gap(framework, from, to);
        let wanted_gap = gap(framework, &targets[shapes[0]], &targets[shapes[1]]);
        let unknown = Self { shapes, separation: Separation::Unknown, gap: apart, wanted_gap, way: None, press: None };
        if are_one(framework, from, to) || apart < MERGED * wanted_gap {
            return Self { separation: Separation::Merged, ..unknown };
        }
        if framework.vertex_count() > MOST_VERTICES {
            return unknown;
        }
        match transition(framework, [from, to], &control.quiet()) {
            _ if control.should_stop() => unknown,
            Err(NoPath::SameShape) => Self { separation: Separation::Merged, ..unknown },
            Err(_) => unknown,
            Ok(way) => {
                let has_barrier = matches!(way.summit, Summit::Saddle | Summit::Unconfirmed);
                let separation = if has_barrier { Separation::Barrier } else { Separation::Motion };
                Self { separation, way: Some(way), ..unknown }
            }
        }
    }

    /// With the press that snaps it, if there is a barrier.
    #[must_use]
    pub fn pressed(self, framework: &Framework, control: &Control) -> Self {
        let way = self.way.as_ref().filter(|_| self.separation == Separation::Barrier);
        Self { press: way.and_then(|way| press(framework, way, &control.quiet())), ..self }
    }

    pub fn barrier(&self) -> Option<f64> {
        self.way.as_ref().filter(|_| self.separation == Separation::Barrier).map(Transition::barrier)
    }

    pub fn pressed_vertices(&self) -> impl Iterator<Item = usize> + '_ {
        self.press.iter().flat_map(|press| [press.vertex].into_iter().chain(press.against))
    }

    /// That of the press, or with none that of guiding every vertex.
    pub fn force(&self) -> Option<f64> {
        let way = self.way.as_ref().filter(|_| self.separation == Separation::Barrier)?;
        Some(self.press.as_ref().map_or_else(|| guiding_force(way), |press| press.force))
    }
}
