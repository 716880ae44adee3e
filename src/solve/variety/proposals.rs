//! Proposing an embedding that is well away from a known one, and does not break the conditions.
//!
//! Most flips are tiny, so a random branch looks like any other. A march is therefore made to lean towards a copy of the
//! shape that is smoothly and randomly displaced. Any other mesh has some patches of random sizes flipped in turn.

use crate::Control;
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::solve::local::ring::Stars;
use crate::solve::local::settler::Settler;
use crate::solve::march::objective::Objective;
use crate::solve::march::order::Plan;
use crate::solve::march::search::Search;
use crate::work;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::UnitSphere;
use std::f64::consts::TAU;

/// The displacement is a sum of so many plane waves. Their height and the range of their wavelengths are in parts of the size.
const WAVES: usize = 3;
const HEIGHT: f64 = 0.1;
const WAVELENGTHS: [f64; 2] = [0.5, 1.5];
/// This part of the march is left as it is. A beam that leans from its first step nearly always meets a dead end.
const KEPT_STEPS: [f64; 2] = [0.25, 0.8];
/// So many patches are tried for one proposal. None holds more than this part of the vertices.
const PATCHES: usize = 4;
const LARGEST_PATCH: f64 = 0.15;

/// `None` if this `seed` leads to none. `width` is that of a march's beam.
pub fn propose(plan: &Plan, base: &[Point], seed: u64, width: usize, control: &Control) -> Option<Vec<Point>> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    if !plan.is_complete() {
        return dimpled(plan.given(), base, &mut random, control).map(|shape| plan.onto_held_triangle(shape));
    }
    let goal = displaced(base, &mut random);
    let from = (random.random_range(KEPT_STEPS[0]..KEPT_STEPS[1]) * plan.len() as f64) as usize;
    let mut start = base.to_vec();
    plan.anchors().iter().for_each(|&(vertex, position)| start[vertex] = position);
    Search { plan, forced: &[], control }.beam(&Objective::Near { shape: &goal, squared: true }, width, &start, from)
}

fn displaced(shape: &[Point], random: &mut impl Rng) -> Vec<Point> {
    let size = geometry::size(shape);
    let mut moved = shape.to_vec();
    for _ in 0..WAVES {
        let [travel, lift] = [(); 2].map(|()| Point::from(random.sample::<[f64; 3], _>(UnitSphere)));
        let wavelength = size * random.random_range(WAVELENGTHS[0]..WAVELENGTHS[1]);
        let phase = random.random_range(0.0..TAU);
        for (moved, point) in moved.iter_mut().zip(shape) {
            *moved += lift * (HEIGHT * size * (TAU * point.dot(&travel) / wavelength + phase).sin());
        }
    }
    moved
}

fn dimpled(framework: &Framework, base: &[Point], random: &mut impl Rng, control: &Control) -> Option<Vec<Point>> {
    let mut settler = Settler::new(framework, base)?;
    let stars = Stars::new(framework);
    let mut found: Option<Vec<Point>> = None;
    for _ in (0..PATCHES).take_while(|_| !control.should_stop()) {
        let shape = found.as_deref().unwrap_or(base);
        let count = (LARGEST_PATCH * shape.len() as f64).max(1.0).powf(random.random()).round() as usize;
        let ring = stars.ring(cap(framework, &stars, shape, random.random_range(0..shape.len()), count));
        control.spend(work::CROSSING_FACE * framework.faces().len() as u64);
        let popped = settler.pop_briefly(shape, &ring, control);
        found = popped.filter(|popped| framework.meets_conditions(popped)).or(found);
    }
    found
}

/// So many joined vertices around `centre`: those that a plane cuts off first, so that the ring round them is nearly flat.
fn cap(framework: &Framework, stars: &Stars, shape: &[Point], centre: usize, count: usize) -> Vec<usize> {
    let outwards = stars.ring([centre]).rise(shape);
    let mut inside = Vec::new();
    let mut beside = vec![centre];
    while inside.len() < count && !beside.is_empty() {
        let height = |index: usize| shape[beside[index]].dot(&outwards);
        let next = beside
            .swap_remove((0..beside.len()).fold(0, |top, index| if height(index) > height(top) { index } else { top }));
        inside.push(next);
        for neighbour in framework.graph().neighbours(next).filter(|&vertex| !framework.is_pinned(vertex)) {
            if !inside.contains(&neighbour) && !beside.contains(&neighbour) {
                beside.push(neighbour);
            }
        }
    }
    inside
}
