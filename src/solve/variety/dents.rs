//! Shapes of a large mesh that differ to the eye. A plane cuts off a bulge, which is mirrored in it, and the rest settles.
//!
//! On a smooth surface that mirror buckling keeps every length (Pogorelov, *Bendings of Surfaces and Stability of Shells*). On a mesh it
//! shortens the edges that cross the plane, and settling spreads that out. So a dent is often a strained state, and no embedding.
//! Cuts cost little and settling much, so many cuts are made, and only those that look least like the rest are settled.

use super::likeness::{Likeness, apart};
use crate::Control;
use crate::energy::elastic::is_at_rest;
use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::model::Embedding;
use crate::numerics::minimise::SolverSettings;
use crate::solve::Plan;
use crate::solve::attempt::Sink;
use crate::solve::global::journal::Journal;
use crate::solve::local::settler::{AFTER_A_FLIP, Settler};
use crate::work;
use rand::{RngExt, SeedableRng};
use rand_distr::UnitSphere;
use rayon::prelude::*;
use std::collections::BinaryHeap;

/// With more vertices than this, hardly any flip that can be seen is exact, and seeking one takes minutes.
const LARGE: usize = 1000;
/// The cuts have at most so many vertices in all, within this range of cuts.
const CUT_VERTICES: usize = 2_000_000;
const CUTS: [usize; 2] = [16, 600];
/// The least and the greatest part of the vertices in a bulge.
const BULGE: [f64; 2] = [0.02, 0.3];
/// Dents that settle side by side. It does not follow the number of cores, so that every machine picks the same.
const LANES: usize = 2;
/// A descent that is bound for an embedding gains far more a step than this.
const SETTLING: SolverSettings = SolverSettings { iterations: 40, tolerance: 0.04, ..AFTER_A_FLIP };

pub fn applies(plan: &Plan) -> bool {
    let framework = plan.given();
    !plan.is_complete() && framework.vertex_count() > LARGE && !framework.is_bare() && !framework.material().is_plate()
}

/// Gives `sink` the `base` and then its dents, until that returns false. None crosses itself unless the base does.
pub fn dents(plan: &Plan, base: &[Point], control: &Control, sink: Sink) {
    let framework = plan.given();
    if framework.meets_conditions(base) && !sink(base.to_vec()) {
        return;
    }
    let may_cross = crosses_itself(framework.faces(), base);
    let is_allowed = |shape: &[Point]| {
        control.spend(work::CROSSING_FACE * framework.faces().len() as u64);
        may_cross || !crosses_itself(framework.faces(), shape)
    };
    let likeness = Likeness::new(base);
    let own = likeness.signature(base);
    let seeds = 0..(CUT_VERTICES / base.len()).clamp(CUTS[0], CUTS[1]) as u64;
    let mut cuts: Vec<_> = seeds
        .filter_map(|seed| mirrored_bulge(plan, base, seed))
        .map(|shape| (likeness.signature(&shape), shape))
        .map(|(signature, shape)| (apart(&signature, &own), signature, shape))
        .collect();
    while !cuts.is_empty() && !control.should_stop() {
        let mut lanes = Vec::new();
        while lanes.len() < LANES
            && let Some(farthest) = (0..cuts.len()).max_by(|&one, &other| cuts[one].0.total_cmp(&cuts[other].0))
        {
            let (_, signature, shape) = cuts.swap_remove(farthest);
            if is_allowed(&shape) {
                cuts.iter_mut().for_each(|cut| cut.0 = cut.0.min(apart(&cut.1, &signature)));
                lanes.push((shape, control.quiet().share(LANES as u64)));
            }
        }
        let settled: Vec<_> =
            lanes.into_par_iter().filter_map(|(shape, control)| settle(plan, shape, &control)).collect();
        let mut wanted = settled.into_iter().filter(|shape| is_allowed(shape) && framework.meets_conditions(shape));
        if !wanted.all(&mut *sink) {
            return;
        }
    }
}

/// `None` unless it comes to rest.
fn settle(plan: &Plan, mut shape: Vec<Point>, control: &Control) -> Option<Vec<Point>> {
    let framework = plan.given();
    Settler::new(framework, &shape)?.settle(&mut shape, SETTLING, &mut Journal::blank(framework, control));
    let shape = plan.onto_held_triangle(shape);
    (framework.admits(&shape) || is_at_rest(framework, &Embedding::new(framework, &shape[..]), &[])).then_some(shape)
}

/// The shape with the joined vertices beyond a random plane mirrored in it. `None` if they are too many, or one is held.
fn mirrored_bulge(plan: &Plan, base: &[Point], seed: u64) -> Option<Vec<Point>> {
    let framework = plan.given();
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let up = Point::from(random.sample::<[f64; 3], _>(UnitSphere));
    let wanted = base.len() as f64 * BULGE[0] * (BULGE[1] / BULGE[0]).powf(random.random());
    let lowest = base.iter().map(|point| point.dot(&up)).fold(f64::INFINITY, f64::min);
    let height = |vertex: usize| base[vertex].dot(&up) - lowest;

    // Flood from a random vertex, always taking the highest neighbour. The bits of a non-negative f64 sort as the number does.
    let start = random.random_range(0..base.len());
    let mut beside = BinaryHeap::from([(height(start).to_bits(), start)]);
    let mut is_met = vec![false; base.len()];
    is_met[start] = true;
    let mut flooded = Vec::new();
    let mut level = f64::INFINITY;
    while let Some((_, vertex)) = beside.pop().filter(|next| (flooded.len() as f64) < wanted || height(next.1) >= level)
    {
        if (flooded.len() as f64) < wanted {
            level = height(vertex);
        }
        flooded.push(vertex);
        let fresh = framework.graph().neighbours(vertex).filter(|&other| !std::mem::replace(&mut is_met[other], true));
        beside.extend(fresh.map(|other| (height(other).to_bits(), other)));
    }
    flooded.retain(|&vertex| height(vertex) > level);
    let is_held = |&vertex: &usize| plan.is_anchor(vertex) || framework.is_pinned(vertex);
    if flooded.len() as f64 > BULGE[1] * base.len() as f64 || flooded.is_empty() || flooded.iter().any(is_held) {
        return None;
    }
    let mut shape = base.to_vec();
    flooded.into_iter().for_each(|vertex| shape[vertex] -= up * (2.0 * (height(vertex) - level)));
    Some(shape)
}
