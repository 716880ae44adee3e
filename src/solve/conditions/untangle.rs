//! Bringing a minimiser's embedding within the conditions, where there is no march to prune.
//!
//! Folds that are too sharp are first pushed open. Then the vertices and patches at each breach are flipped in turn, and
//! a flip is kept if it leaves fewer. It is a local search, and proves nothing when it fails.

use crate::energy::Stretch;
use crate::energy::folds::{Fold, FoldRange};
use crate::geometry::Point;
use crate::model::{Breach, Framework};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::Sum;
use crate::solve::global::journal::Journal;
use crate::solve::local::ring::Stars;
use crate::solve::local::settler::{AFTER_A_FLIP, Settler};
use crate::solve::sieve;
use crate::{Control, work};
use std::collections::BTreeSet;

/// A second or two, and more for a large mesh.
const BUDGET: u64 = 1500 * work::MILLION;
const BUDGET_PER_VERTEX: u64 = work::MILLION;
/// Folds are pushed to this part of the limit, so that they are still inside it once the lengths have settled.
const INSIDE: f64 = 0.95;
/// What a radian too many weighs against a strain of one, stage by stage.
const WEIGHTS: [f64; 3] = [0.3, 0.03, 0.003];
const OPENING: SolverSettings = SolverSettings { iterations: 40, tolerance: 1e-3, ..SolverSettings::DESCENT };
/// A patch at a breach is widened by up to so many rings.
const WIDENINGS: usize = 2;

/// An embedding near `shape` that meets the conditions.
pub fn untangle(framework: &Framework, shape: &[Point], control: &Control) -> Option<Vec<Point>> {
    let control = control.quiet().budgeted(BUDGET + BUDGET_PER_VERTEX * shape.len() as u64);
    let mut settler = Settler::new(framework, shape)?;
    let stars = Stars::new(framework);
    let judged = |shape: Vec<Point>| {
        control.spend(work::CROSSING_FACE * framework.faces().len() as u64);
        (framework.breaches(&shape, usize::MAX), shape)
    };
    let mut best = judged(shape.to_vec());
    if let Some(mirror) = sieve::mirror(framework).filter(|_| framework.conditions().keep_creases) {
        let mut mirrored = mirror.carry(shape);
        framework.place_pins(&mut mirrored);
        best = Some(judged(mirrored)).filter(|mirrored| mirrored.0.len() < best.0.len()).unwrap_or(best);
    }
    if best.0.iter().any(|breach| matches!(breach, Breach::Fold { .. })) {
        let opened = opened(&mut settler, &best.1, &control).map(judged);
        best = opened.filter(|opened| opened.0.len() < best.0.len()).unwrap_or(best);
    }
    while !best.0.is_empty() {
        let suspects: BTreeSet<usize> = best.0.iter().flat_map(Breach::vertices).copied().collect();
        let around =
            |widenings: usize, vertex: usize| (0..widenings).fold(stars.ring([vertex]), |ring, _| stars.widened(&ring));
        let patches = (0..=WIDENINGS).flat_map(|widenings| suspects.iter().map(move |&vertex| (widenings, vertex)));
        let flipped = patches
            .take_while(|_| !control.should_stop())
            .filter_map(|(widenings, vertex)| settler.pop_briefly(&best.1, &around(widenings, vertex), &control));
        best = flipped.map(judged).find(|flipped| flipped.0.len() < best.0.len())?;
    }
    Some(best.1)
}

/// The embedding that the shape settles into once its sharp folds are pushed open.
fn opened(settler: &mut Settler, shape: &[Point], control: &Control) -> Option<Vec<Point>> {
    let patch = &settler.patch;
    let framework = settler.patch.framework();
    let slots = patch.slots();
    let limit = INSIDE * framework.conditions().fold_limit()?;
    let folds = framework.hinges().iter().filter_map(|&hinge| slots.of_all(hinge).map(Fold)).collect();
    let mut folds = FoldRange { free: patch.free(), folds, allowed: [-limit, limit], weight: 0.0 };
    let mut local = patch.gather(shape);
    let mut opened = shape.to_vec();
    for weight in WEIGHTS {
        folds.weight = weight;
        levenberg_marquardt::minimise(&Sum(&[&Stretch::strain(patch), &folds]), &mut local, OPENING, control);
    }
    patch.scatter(&local, &mut opened);
    settler.settle(&mut opened, AFTER_A_FLIP, &mut Journal::blank(framework, control));
    framework.admits(&opened).then_some(opened)
}
