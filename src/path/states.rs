//! The states that a truss can rest in: the minima of its elastic energy, embeddings and strained ones alike.
//!
//! From each state that is known, the whole, each vertex and each small patch is mirrored and let go, breadth first. Only
//! what comes to a checked minimum is kept. It proves nothing about the rest.

use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::model::Framework;
use crate::numerics::minimise::relaxation::Rest;
use crate::solve::attempt::Sink;
use crate::solve::global::distinct::Distinct;
use crate::solve::global::journal::Journal;
use crate::solve::local::relaxer::Relaxer;
use crate::solve::local::ring::Stars;
use crate::solve::local::tour::likeliest_first;
use crate::solve::sheet::rivals::{Buckling, rivals};
use crate::solve::{Problem, sieve};
use crate::{Control, work};
use std::collections::VecDeque;

/// The search ends after a few seconds.
const BUDGET: u64 = 3 * work::BILLION;
/// Up to this many vertices the embeddings are listed too, since one may be no single flip from any other.
const LISTED: usize = 30;
const LISTING_BUDGET: u64 = 300 * work::MILLION;
const MOST_LISTED: usize = 24;
/// No material would be left elastic beyond this strain.
const MOST_STRAIN: f64 = 0.2;

/// Gives `sink` the other states that are found from `own`, until it returns false. None passes through itself.
pub fn resting_states(problem: &Problem, own: &[Point], control: &Control, sink: Sink) {
    let framework = problem.framework();
    let is_possible = |shape: &[Point]| framework.meets_conditions(shape) && !crosses_itself(framework.faces(), shape);
    match Buckling::of(framework, own) {
        Some(known) => rivals(framework, &[known], control, &mut |shape| !is_possible(&shape) || sink(shape)),
        None => of_truss(problem, own, &is_possible, &control.budgeted(BUDGET), sink),
    }
}

fn of_truss(problem: &Problem, own: &[Point], is_possible: &dyn Fn(&[Point]) -> bool, control: &Control, sink: Sink) {
    let framework = problem.framework();
    let Some(mut relaxer) = Relaxer::new(framework, own) else { return };
    let stars = Stars::new(framework);
    let mut known = Distinct::new(framework);
    known.extend([own.to_vec()]);
    let mut waiting = VecDeque::from([own.to_vec()]);
    // False once no more are wanted.
    let mut let_go = |mut shape: Vec<Point>, waiting: &mut VecDeque<Vec<Point>>| {
        let journal = &mut Journal::blank(framework, control);
        framework.place_pins(&mut shape);
        relaxer.approach(&mut shape, None, journal);
        let is_state = !known.contains(&shape) && relaxer.rest(&mut shape, journal) == Rest::Minimum;
        if !is_state || known.contains(&shape) || framework.max_length_error(&shape) > MOST_STRAIN {
            return !control.should_stop();
        }
        known.extend([shape.clone()]);
        if !is_possible(&shape) {
            return true;
        }
        waiting.push_back(shape.clone());
        sink(problem.plan().onto_held_triangle(shape))
    };
    if !listed(problem, own, control).into_iter().all(|shape| let_go(shape, &mut waiting)) {
        return;
    }
    while let Some(shape) = waiting.pop_front() {
        if !mirrored(framework, &stars, &shape).all(|start| let_go(start, &mut waiting)) {
            return;
        }
    }
}

fn listed(problem: &Problem, own: &[Point], control: &Control) -> Vec<Vec<Point>> {
    let mut shapes = Vec::new();
    if own.len() <= LISTED {
        let clear = problem.plan().under(problem.framework().conditions().without_crossing());
        Problem::planned(&clear.into()).list_with(Some(own), &control.budgeted(LISTING_BUDGET), &mut |shape| {
            shapes.push(shape);
            shapes.len() < MOST_LISTED
        });
    }
    shapes
}

/// The shape with everything mirrored, then with each vertex, and then with each vertex and its neighbours.
fn mirrored<'a>(
    framework: &'a Framework,
    stars: &'a Stars,
    shape: &'a [Point],
) -> impl Iterator<Item = Vec<Point>> + 'a {
    let vertices = likeliest_first(framework, stars, shape);
    let singles = vertices.clone().into_iter().map(|vertex| stars.ring([vertex]));
    let patches = vertices.into_iter().map(|vertex| stars.widened(&stars.ring([vertex])));
    let rings = [stars.ring(0..shape.len())].into_iter().chain(singles).chain(patches);
    let popped = rings.filter(|ring| ring.has_sides(framework, shape)).map(|ring| {
        let mut popped = shape.to_vec();
        ring.mirror(&mut popped);
        popped
    });
    sieve::mirror(framework).map(|mirror| mirror.carry(shape)).into_iter().chain(popped)
}
