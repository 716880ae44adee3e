//! Pulling one vertex. If a real motion moves it, the mechanism is [steered](super::steering), and otherwise the structure is
//! [strained](super::straining). Neither changes a length.

use super::body::Body;
use super::mechanism::{End, Mechanism};
use super::steering::Steering;
use super::straining::Straining;
use crate::Control;
use crate::energy::hand::{Aim, Grip};
use crate::geometry::space::{Place, Space, place};
use crate::geometry::{self, Point};
use crate::model::Embedding;
use crate::solve::conditions::parting::{Tangle, clear_start};

enum Response {
    Moves(Box<Steering>),
    Gives(Box<Straining>),
}

/// A vertex that is being held.
pub struct Pull {
    vertex: usize,
    response: Response,
    start: Embedding,
    shape: Embedding,
    /// What was in the way of contact when it was taken hold of.
    pub tangle: Option<Tangle>,
}

/// The hand at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grasp {
    pub vertex: usize,
    /// In the units of the stiffness. A mechanism takes none.
    pub force: Point,
    /// The force as a part of the most that the hand has.
    pub effort: f64,
}

impl Grasp {
    /// Where an arrow for the force ends, which starts at the vertex of this `shape`.
    pub fn arrow_tip(&self, shape: &[Point]) -> Point {
        /// Over the shape's size: the arrow at the hand's largest force.
        const LONGEST: f64 = 0.22;
        /// Its length goes as this power of the force, so that it shows for a soft sheet too.
        const POWER: f64 = 0.25;
        let length = LONGEST * geometry::size(shape) * self.effort.powf(POWER);
        shape[self.vertex] + self.force.try_normalize(0.0).unwrap_or_default() * length
    }
}

impl Pull {
    /// The body's `shape`, held at a vertex. It is steered only if it `may_move`. `None` at a pin, or without memory.
    pub fn new(body: Body, shape: &Embedding, vertex: usize, may_move: bool, control: &Control) -> Option<Self> {
        let grip = Grip::new(body.coordinates.packing, body.coordinates.free_slot(vertex)?);
        let (start, tangle) = clear_start(&body.framework, shape, control);
        let shape = &start;
        // Springs resist a motion, and cables allow more of one than their lengths would.
        let is_linkage = !body.framework.resists_bending() && !body.framework.has_cables();
        let mechanism = (may_move && is_linkage).then(|| Mechanism::new(&body.framework, shape)).flatten();
        let steering =
            mechanism.and_then(|mechanism| Steering::new(mechanism.turning_about_pins(), shape, grip.clone(), control));
        let response = match steering {
            Some(steering) => Response::Moves(steering.into()),
            None => Response::Gives(Straining::new(body, shape, grip)?.into()),
        };
        Some(Self { vertex, response, shape: start.clone(), start, tangle })
    }

    pub fn start(&self) -> &Embedding {
        &self.start
    }

    pub fn shape(&self) -> &Embedding {
        &self.shape
    }

    pub fn keeps_lengths(&self) -> bool {
        matches!(self.response, Response::Moves(_))
    }

    /// What it has run up against.
    pub fn obstacle(&self) -> Option<End> {
        match &self.response {
            Response::Moves(steering) => steering.obstacle,
            Response::Gives(straining) => straining.body.contact.pressing(&straining.points).map(End::Contact),
        }
    }

    pub fn grasp(&self) -> Grasp {
        let (force, effort) = match &self.response {
            Response::Moves(_) => (Point::zeros(), 0.0),
            Response::Gives(straining) => straining.force(),
        };
        Grasp { vertex: self.vertex, force, effort }
    }

    fn space(&self) -> Space {
        match &self.response {
            Response::Moves(steering) => steering.mechanism.framework.space(),
            Response::Gives(straining) => straining.body.framework.space(),
        }
    }

    /// Takes one short step towards the `aim`. False once the shape has stopped.
    pub fn step(&mut self, aim: &Aim, control: &Control) -> bool {
        let here = place(self.shape.coordinates_of(self.vertex));
        let Some(aim) = within_space(aim, self.space(), &here) else { return false };
        match &mut self.response {
            Response::Moves(steering) => {
                let has_moved = steering.step(&aim, control);
                if has_moved {
                    self.shape = steering.mechanism.embedding(steering.points());
                }
                has_moved
            }
            Response::Gives(straining) => {
                let has_moved = straining.step(&aim, control);
                self.shape = straining.body.coordinates.embedding(&straining.body.framework, &straining.points);
                has_moved
            }
        }
    }

    /// Lets go. Gives the shapes on the way to rest, and the one that it ends in.
    pub fn release(self, control: &Control) -> (Vec<Embedding>, Embedding) {
        let Response::Gives(mut straining) = self.response else { return (Vec::new(), self.shape) };
        let frames = straining.release(control);
        let shape = |points: &Vec<Point>| straining.body.coordinates.embedding(&straining.body.framework, points);
        (frames.iter().map(shape).collect(), shape(&straining.points))
    }
}

/// The aim as a place that a vertex, which is `here`, could have. `None` if it is not finite.
fn within_space(aim: &Aim, space: Space, here: &Place) -> Option<Aim> {
    /// The square of a longer distance would overflow.
    const FARTHEST: f64 = 1e100;
    if !aim.point.iter().all(|coordinate| coordinate.abs() < FARTHEST) {
        return None;
    }
    if space.dimension >= 3 {
        return Some(*aim);
    }
    let point = match aim.depth.filter(|_| space.shell().is_some() && space.width() == 3) {
        // Where the line of sight meets the sphere on the vertex's side, or else comes nearest.
        Some(depth) => {
            let nearest = aim.projector() * aim.point;
            let half_chord = (space.radius().powi(2) - nearest.norm_squared()).max(0.0).sqrt();
            nearest + depth * half_chord.copysign(space.picture(here).dot(&depth))
        }
        None => aim.point,
    };
    Some(Aim::at(space.picture(&space.drawn_at(&point, here)?)))
}
