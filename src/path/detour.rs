//! A string that goes round what is in its way, where faces may not pass through each other.
//!
//! The shape is [towed](super::towing) with contact on, by way of a point that lies off to one side, and slides along whatever it
//! meets. Every segment of the string is clear of contact, and stays so as it relaxes. If no detour arrives, that proves nothing.

use super::landscape::{Image, Landscape};
use super::string::{SEGMENTS, stations};
use super::towing::{HEADWAY, MOST_PULLS, STIFFENING, settle_on_springs};
use crate::geometry::Point;
use crate::geometry::points::{distance, lerp, longest, plus};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// The first springs are so weak that a mechanism is towed along its motion. One that the stiffest cannot move is stuck. Both are
/// in the force that strains the material by 1, over the mean length.
const STIFFNESSES: [f64; 2] = [1e-3, 1e3];
/// How far the farthest point goes off to the side, over the shape's size, for each pair of seeds in turn.
const SWERVES: [f64; 4] = [0.25, 0.5, 1.0, 0.12];
/// Over the even spacing: shorter segments are merged in pairs, and longer ones are halved.
const SPACINGS: [f64; 2] = [0.7, 1.6];

/// `None` if it gets stuck. With a `seed` of 0 it heads straight for its goal, and each later pair of seeds swerves to two opposite
/// sides. `stiffness` is the material's.
pub fn detour(landscape: &mut Landscape, [from, to]: [&[Point]; 2], seed: u64, stiffness: f64) -> Option<Vec<Image>> {
    let mut way = vec![from.to_vec()];
    if let Some(turn) = seed.checked_sub(1) {
        let mut random = rand_pcg::Pcg64::seed_from_u64(turn / 2);
        let side = Point::from_fn(|_, _| random.sample(StandardNormal)).normalize();
        let swerve = SWERVES[turn as usize / 2 % SWERVES.len()] * crate::geometry::size(from);
        let moves = plus(to, -1.0, from);
        let sideways: Vec<Point> = moves.iter().map(|moved| side * moved.norm()).collect();
        let times = swerve / longest(&moves) * if turn % 2 == 0 { 1.0 } else { -1.0 };
        for end in [from, to] {
            tow(landscape, &mut way, &plus(end, times, &sideways), stiffness);
        }
    }
    let has_arrived = tow(landscape, &mut way, to, stiffness);
    has_arrived.then(|| way.into_iter().map(|points| landscape.image(points)).collect())
}

/// Adds each step towards the `goal` to the `way`. False if it does not get there.
fn tow(landscape: &mut Landscape, way: &mut Vec<Vec<Point>>, goal: &[Point], of_material: f64) -> bool {
    let mut shape = way[way.len() - 1].clone();
    let pull = distance(&shape, goal) / (SEGMENTS / 2) as f64;
    let mut stiffness = STIFFNESSES[0];
    for _ in 0..MOST_PULLS {
        let left = distance(&shape, goal);
        if left <= pull && landscape.is_clear(&[&shape, goal]) {
            way.push(goal.to_vec());
            return true;
        }
        if stiffness > STIFFNESSES[1] || landscape.control.is_cancelled() {
            break;
        }
        let lead = lerp(&shape, goal, (pull / left).min(1.0));
        let before = shape.clone();
        settle_on_springs(landscape, &mut shape, &lead, stiffness * of_material, &mut |points| {
            way.push(points.to_vec())
        });
        if distance(&shape, &before) < HEADWAY * pull {
            stiffness *= STIFFENING;
        }
    }
    false
}

/// The string in about so many `segments`. Spacing it out evenly would cut its corners, so images are only dropped and added.
pub fn respaced(landscape: &Landscape, string: Vec<Image>, segments: usize) -> Vec<Image> {
    let [shortest, longest] = SPACINGS.map(|times| times * stations(&string)[string.len() - 1] / segments as f64);
    let mut spaced = vec![string[0].clone()];
    for (index, image) in string.iter().enumerate().skip(1) {
        let last = &spaced[spaced.len() - 1];
        let can_be_passed = |next: &Image| {
            distance(&last.points, &next.points) < 2.0 * shortest && landscape.is_clear(&[&last.points, &next.points])
        };
        if string.get(index + 1).is_some_and(can_be_passed) {
            continue;
        }
        if distance(&last.points, &image.points) > longest {
            spaced.push(landscape.moved(image, lerp(&last.points, &image.points, 0.5)));
        }
        spaced.push(image.clone());
    }
    spaced
}
