//! Listing embeddings of any mesh by flips, breadth first from those that are known. It proves nothing about the rest.

use super::ring::Stars;
use super::settler::Settler;
use crate::geometry::Point;
use crate::model::Framework;
use crate::solve::attempt::Reception;
use crate::{Control, work};
use rayon::prelude::*;
use std::collections::VecDeque;

/// Flips that run side by side. It does not follow the number of cores, so that shapes come in one order everywhere.
const LANES: usize = 4;
const FLIPS_A_LANE: usize = 2;
/// The shapes waiting for their turn have at most so many vertices in all.
const WAITING_VERTICES: usize = 2_000_000;
/// Most meshes have more shapes than could ever be listed, so it ends after some seconds.
const BUDGET: u64 = 10 * work::BILLION;

/// The free vertices, those first that stand farthest out of the flattest rings. They disturb the rest least when flipped.
pub fn likeliest_first(framework: &Framework, stars: &Stars, shape: &[Point]) -> Vec<usize> {
    let free = (0..shape.len()).filter(|&vertex| !framework.is_pinned(vertex));
    let mut ranked: Vec<_> = free.map(|vertex| (stars.ring([vertex]).unevenness(shape), vertex)).collect();
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    ranked.into_iter().map(|ranked| ranked.1).collect()
}

/// Gives `receive` every embedding reached. Those that are new are flipped in turn.
pub fn tour(
    framework: &Framework,
    starts: Vec<Vec<Point>>,
    control: &Control,
    receive: &mut dyn FnMut(Vec<Point>) -> Reception,
) {
    let Some(start) = starts.first() else { return };
    let settlers: Option<Vec<_>> = (0..LANES).map(|_| Settler::new(framework, start)).collect();
    let Some(mut settlers) = settlers else { return };
    let stars = Stars::new(framework);
    let control = control.budgeted(BUDGET);
    let mut waiting = VecDeque::from(starts);
    while let Some(shape) = waiting.pop_front() {
        for round in likeliest_first(framework, &stars, &shape).chunks(LANES * FLIPS_A_LANE) {
            if control.should_stop() {
                return;
            }
            let lanes = settlers.iter_mut().zip(round.chunks(FLIPS_A_LANE));
            let lanes: Vec<_> =
                lanes.map(|(settler, vertices)| (settler, vertices, control.share(LANES as u64))).collect();
            let flips = |(settler, vertices, control): (&mut Settler, &[usize], Control)| {
                vertices
                    .iter()
                    .filter_map(|&vertex| settler.pop_briefly(&shape, &stars.ring([vertex]), &control))
                    .filter(|popped| framework.meets_conditions(popped))
                    .collect::<Vec<_>>()
            };
            for popped in lanes.into_par_iter().flat_map(flips).collect::<Vec<_>>() {
                match receive(popped.clone()) {
                    Reception::New if waiting.len() * popped.len() < WAITING_VERTICES => waiting.push_back(popped),
                    Reception::Enough => return,
                    _ => {}
                }
            }
        }
    }
}
