//! The marching order in another space: what is held, and which references place each other vertex.
//!
//! It goes on where a vertex has fewer than d references. Such a vertex swings, as a linkage's crank does, and the steps after it
//! still have their two candidates.

use crate::Control;
use crate::geometry::align::Mirror;
use crate::geometry::space::isometry::{Isometry, spanning};
use crate::geometry::space::meeting::{Ball, Choose, Meeting};
use crate::geometry::space::{Place, Space};
use crate::model::frontier::Frontier;
use crate::model::graph::Graph;
use crate::model::{Edge, Embedding, Framework};
use crate::solve::Plan;
use crate::solve::measured::fitting::within_tolerance;
use std::sync::Arc;

/// Each seed costs a pass over the graph, so seeds times its size is held to this, within the range below.
const TRIED_SIZE: usize = 4_000_000;
const TRIED: [usize; 2] = [3, 400];
/// How many partial cliques are looked at, for each vertex and edge.
const CLIQUE_EFFORT: usize = 50;
/// A simplex is too flat to hold if a corner's squared height, over its shortest edge squared, is below this.
const FLAT_SIMPLEX: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Order {
    /// The framework that was asked about.
    pub given: Arc<Framework>,
    /// Every vertex that is not held has a step. If it floats, its framework has braces in place of the pins.
    pub plan: Arc<Plan>,
    pub held: Vec<(usize, Place)>,
    /// Whether it marches from a simplex, and moves onto the pins last.
    pub floats: bool,
    /// How many of the pins are independent.
    pub pin_span: usize,
}

/// The corners of a simplex, each along an axis of its own. `None` if it is flat or impossible, or a length is missing.
pub fn simplex(space: Space, corners: &[usize], length: impl Fn(usize, usize) -> Option<f64>) -> Option<Vec<Place>> {
    let mut places = vec![space.origin()];
    for (index, &corner) in corners.iter().enumerate().skip(1) {
        let ball = |earlier: usize| Some(space.ball(&places[earlier], length(corners[earlier], corner)?));
        let balls: Vec<Ball> = (0..index).map(ball).chain(space.shell().map(Some)).collect::<Option<_>>()?;
        let meeting = Meeting::of(&balls, space.width(), Choose::Widest)?;
        let is_solid = meeting.height_squared > FLAT_SIMPLEX * meeting.reach.powi(2);
        places.push(space.onto(meeting.foot + meeting.rise(Place::ith(index - 1, 1.0))).filter(|_| is_solid)?);
    }
    Some(places)
}

pub fn edge_length(framework: &Framework, a: usize, b: usize) -> Option<f64> {
    framework.graph().edge_between(a, b).map(|edge| framework.edges()[edge].length)
}

/// Sets of `size` vertices that are all joined, as far as a bounded search finds them.
fn cliques(graph: &Graph, size: usize, mut effort: usize) -> impl Iterator<Item = Vec<usize>> + '_ {
    let mut open: Vec<Vec<usize>> = (0..graph.vertex_count()).rev().map(|vertex| vec![vertex]).collect();
    std::iter::from_fn(move || {
        loop {
            effort = effort.checked_sub(1)?;
            let clique = open.pop()?;
            if clique.len() == size {
                return Some(clique);
            }
            let last = clique[clique.len() - 1];
            let joins_all =
                |&next: &usize| next > last && clique.iter().all(|&old| graph.edge_between(old, next).is_some());
            let larger: Vec<_> =
                graph.neighbours(last).filter(joins_all).map(|next| [&clique[..], &[next]].concat()).collect();
            open.extend(larger.into_iter().rev());
        }
    })
}

/// The framework with its pins let go, and braced to those that span them instead.
fn braced(framework: &Framework, pins: &[(usize, Place)], base: &[usize]) -> Option<Framework> {
    let pairs = base.iter().flat_map(|&one| (0..pins.len()).map(move |other| (one, other)));
    let braces = pairs
        .filter(|&(one, other)| other > one || !base.contains(&other))
        .map(|(one, other)| (pins[one], pins[other]))
        .filter(|(one, other)| framework.graph().edge_between(one.0, other.0).is_none())
        .map(|(one, other)| Edge::new(one.0, other.0, framework.space().distance(&one.1, &other.1)));
    let loosened = framework.edited(|parts| {
        parts.edges.extend(braces);
        parts.pins.clear();
    });
    loosened.ok()
}

fn planned(framework: &Arc<Framework>, held: &[(usize, Place)]) -> Plan {
    let anchors = held.iter().map(|(vertex, place)| (*vertex, framework.space().picture(place)));
    let mut plan = Plan::holding(framework, anchors.collect());
    let mut frontier = Frontier::new(framework.graph(), held.iter().map(|held| held.0), 1);
    let mut others = 0..framework.vertex_count();
    while let Some(vertex) = frontier.pop().or_else(|| others.find(|&vertex| !frontier.is_placed(vertex))) {
        plan.push(vertex);
        frontier.place(vertex);
    }
    plan
}

impl Order {
    /// From the pins if they reach every vertex. Otherwise from d joined vertices, if that does or there are no pins.
    pub fn new(framework: &Arc<Framework>) -> Self {
        let space = framework.space();
        let pins = framework.pinned_places();
        let base = spanning(space, &pins.iter().map(|pin| pin.1).collect::<Vec<_>>());
        let holding = |marched: &Arc<Framework>, held: Vec<(usize, Place)>, floats: bool| Self {
            given: framework.clone(),
            plan: planned(marched, &held).into(),
            held,
            floats,
            pin_span: base.len(),
        };
        let mut best =
            holding(framework, if pins.is_empty() { vec![(0, space.origin())] } else { pins.clone() }, false);
        if best.is_march() {
            return best;
        }
        let Some(loose) = braced(framework, &pins, &base).map(Arc::new) else { return best };
        let size = loose.vertex_count() + loose.edges().len();
        let mut tries = (TRIED_SIZE / size).clamp(TRIED[0], TRIED[1]);
        let mut covered_by = vec![0; loose.vertex_count()];
        for corners in cliques(loose.graph(), space.dimension, CLIQUE_EFFORT * size) {
            // A simplex inside an earlier march cannot reach farther than that march did.
            let is_covered =
                corners.iter().all(|&corner| covered_by[corner] > 0 && covered_by[corner] == covered_by[corners[0]]);
            let Some(places) =
                (!is_covered).then(|| simplex(space, &corners, |a, b| edge_length(&loose, a, b))).flatten()
            else {
                continue;
            };
            let order = holding(&loose, corners.iter().copied().zip(places).collect(), !pins.is_empty());
            let marched =
                (0..order.plan.len()).take_while(|&step| !order.swings(step)).map(|step| order.plan.vertex(step));
            marched.chain(corners).for_each(|vertex| covered_by[vertex] = tries);
            if order.is_march() {
                return order;
            }
            if pins.is_empty() && order.missing() < best.missing() {
                best = order;
            }
            tries -= 1;
            if tries == 0 {
                break;
            }
        }
        best
    }

    pub fn space(&self) -> Space {
        self.given.space()
    }

    /// Whether the step has too few references to leave its vertex only two places.
    pub fn swings(&self, step: usize) -> bool {
        self.plan.references(step).len() < self.space().dimension
    }

    /// The vertices that swing.
    pub fn swinging(&self) -> Vec<usize> {
        (0..self.plan.len()).filter(|&step| self.swings(step)).map(|step| self.plan.vertex(step)).collect()
    }

    /// How many more references a march would need.
    fn missing(&self) -> usize {
        (0..self.plan.len()).map(|step| self.space().dimension.saturating_sub(self.plan.references(step).len())).sum()
    }

    /// Whether every step has d references or more.
    pub fn is_march(&self) -> bool {
        self.missing() == 0
    }

    /// The number of steps with exactly d references.
    pub fn choices(&self) -> usize {
        (0..self.plan.len()).filter(|&step| self.plan.references(step).len() == self.space().dimension).count()
    }

    /// Whether the pins leave the space a way to turn, which moves a vertex of this shape.
    pub fn turns_about_pins(&self, shape: &[Place]) -> bool {
        (1..self.space().dimension).contains(&self.pin_span) && spanning(self.space(), shape).len() > self.pin_span
    }

    /// The same order, holding its vertices where they stand in `shape`, so that every result shares that frame.
    #[must_use]
    pub fn held_as_in(mut self, shape: &[Place]) -> Self {
        if self.floats || self.pin_span == 0 {
            let (from, to): (Vec<Place>, Vec<Place>) =
                self.held.iter().map(|&(vertex, place)| (place, shape[vertex])).unzip();
            let moved = Isometry::fitting(self.space(), &from, &to, Mirror::Forbidden).carry(&from);
            self.held.iter_mut().zip(moved).for_each(|(held, place)| held.1 = place);
        }
        self
    }

    /// Places with the held vertices in theirs, and all others at the origin.
    pub fn start(&self) -> Vec<Place> {
        let mut places = vec![self.space().origin(); self.given.vertex_count()];
        self.held.iter().for_each(|&(vertex, place)| places[vertex] = place);
        places
    }

    /// The shape in the order's own frame, brought within the tolerance if it is outside and that can be done.
    pub fn within_tolerance(&self, shape: Vec<Place>, control: &Control) -> Vec<Place> {
        if self.given.tolerance() == 0.0 || self.given.admits_places(&shape) {
            return shape;
        }
        let fitted = within_tolerance(&self.given, Embedding::in_space(&self.given, shape), control).to_places();
        if self.pin_span == 0 { self.framed(&fitted).0 } else { fitted }
    }

    /// Carries a shape onto the pins, or with none onto the held vertices. The flag is set if it had to be mirrored for that.
    pub fn framed(&self, shape: &[Place]) -> (Vec<Place>, bool) {
        let goals = if self.pin_span > 0 { self.given.pinned_places() } else { self.held.clone() };
        let (from, to): (Vec<Place>, Vec<Place>) = goals.iter().map(|&(vertex, goal)| (shape[vertex], goal)).unzip();
        let mirror = if self.pin_span > self.space().dimension { Mirror::Allowed } else { Mirror::Forbidden };
        let isometry = Isometry::fitting(self.space(), &from, &to, mirror);
        let mut carried = isometry.carry(shape);
        goals.into_iter().filter(|_| self.pin_span > 0).for_each(|(vertex, pin)| carried[vertex] = pin);
        (carried, isometry.mirrors())
    }
}
