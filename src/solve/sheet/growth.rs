//! The shape of a sheet that is grown from a metric: buckle the flat sheet a little, then relax it as it thins.
//!
//! The energy is the elastic one of Kim and Santangelo (arXiv:2505.07696). The result is a local minimum of it.

use crate::Control;
use crate::energy::Patch;
use crate::energy::springs::Springs;
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point, best_plane};
use crate::model::Framework;
use crate::model::sheet::{Sheet, Start};
use crate::numerics::least_squares::{self, Effort};
use crate::solve::attempt::Attempt;
use crate::solve::global::journal::{Journal, Stage};
use crate::solve::global::starts::{flat_start, jittered};
use crate::solve::global::thinning::{relax, thinning};
use crate::solve::outcome::{Solution, Verdict};
use crate::solve::remark::Remark;
use rand::{RngExt, SeedableRng};
use std::f64::consts::TAU;

/// In mean lengths. A stiffer sheet would smooth the waves that were asked for into fewer.
const THICKEST_WITH_WAVES: f64 = 0.05;
/// The stages that a sheet passes on its way up from flat, and its least thickness there, in mean lengths.
const YOUNGER: [f64; 4] = [0.2, 0.4, 0.6, 0.8];
const THICKNESS_WHILE_YOUNG: f64 = 0.3;
/// The first buckle's height at the free edge, over the sheet's size: enough to choose the shape, and not to crumple.
const BUCKLE: f64 = 0.15;
/// A seeded start mixes waves of up to this number, each up to this high.
const SEEDED_WAVES: u32 = 6;
const SEEDED_HEIGHT: f64 = 0.6;
/// Free edges collapse under the force balance. This trace of the flat start keeps the faces the right way round.
const TRACE_OF_FLAT: f64 = 0.3;
/// In mean lengths: only enough to leave the plane.
const JITTER: f64 = 0.005;
/// A free round sheet is turned to open downwards. This slope says which way that is, and is too small to tilt it.
const DROOP: f64 = 1e-3;

pub fn grow(framework: &Framework, control: &Control) -> Attempt {
    let Some(sheet) = framework.sheet() else { return Attempt::Nothing(None) };
    let mut thicknesses = thinning(framework, sheet.thickness);
    if matches!(sheet.start, Start::Waves(1..)) {
        let thickest = sheet.thickness.max(THICKEST_WITH_WAVES * framework.mean_length());
        thicknesses.retain(|&thickness| thickness <= thickest);
    }
    let direct = || Some(buckled(framework, sheet, control));
    // A sheet may have to stand across its pins' plane, as a cylinder does, and only growing it gets it there.
    let gradual = || (framework.pin_span() >= 3).then(|| grown_from_flat(sheet, control)).flatten();
    let starts: [&dyn Fn() -> Option<Vec<Point>>; 2] =
        if sheet.start == Start::Waves(0) { [&gradual, &direct] } else { [&direct, &gradual] };
    let mut attempts = starts.into_iter().filter_map(|start| start()).map(|mut shape| {
        let mut journal = Journal::new(framework, control);
        journal.note(Stage::Start, || shape.clone());
        let (stop, energy) = relax(&mut journal, &mut shape, &thicknesses);
        (shape, stop, energy, journal)
    });
    let Some(first) = attempts.next() else { return Attempt::Nothing(None) };
    let second = (!framework.admits(&first.0)).then(|| attempts.next()).flatten();
    let (mut shape, stop, _, mut journal) = second.filter(|second| second.2 < first.2).unwrap_or(first);
    if framework.pin_map().is_empty() {
        let upright = Motion::fitting(&shape, &laid_level(sheet), Mirror::Allowed);
        shape = upright.carry(&shape);
        journal.carry(|frame| upright.carry(frame));
    }
    let mut solution = Solution::reached(journal, shape, Vec::new());
    solution.remarks.push(Remark::SheetRelaxed { stop, strain: solution.embedding.max_length_error() });
    if solution.verdict == Verdict::Fails && !control.is_cancelled() {
        solution.verdict = Verdict::BestFit;
        solution.remarks.push(Remark::SheetOverstrained { allowed: framework.allowed_error() });
    }
    Attempt::Final(solution)
}

fn grown_from_flat(sheet: &Sheet, control: &Control) -> Option<Vec<Point>> {
    let at = |part: f64| sheet.growth.parts_at(part)?.build().ok();
    let mut shape = buckled(&at(0.0)?, sheet, control);
    for part in YOUNGER {
        let younger = at(part)?;
        let thickness = sheet.thickness.max(THICKNESS_WHILE_YOUNG * younger.mean_length());
        relax(&mut Journal::blank(&younger, control), &mut shape, &[thickness]);
    }
    Some(shape)
}

/// Where a free sheet's vertices would be if it lay level, for turning the result upright.
fn laid_level(sheet: &Sheet) -> Vec<Point> {
    let place = |&[across, along]: &[f64; 2]| match sheet.is_round {
        true => Point::new((TAU * across).cos(), (TAU * across).sin(), -DROOP * along) * along,
        false => Point::new(across, along, 0.0),
    };
    sheet.chart.iter().map(place).collect()
}

/// The flat sheet, with its symmetry broken as the sheet's start says.
fn buckled(framework: &Framework, sheet: &Sheet, control: &Control) -> Vec<Point> {
    let mut shape = flat_start(framework);
    let waves: Vec<(f64, f64, f64)> = match sheet.start {
        Start::ForceBalance => return balanced(framework, shape, control),
        Start::Waves(count) => vec![(count.into(), 0.0, 1.0)],
        Start::Seed(seed) => {
            let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
            let wave = |count: u32| {
                (count.into(), random.random_range(0.0..TAU), random.random_range(-SEEDED_HEIGHT..SEEDED_HEIGHT))
            };
            (0..=SEEDED_WAVES).map(wave).collect()
        }
    };
    let (normal, size) = (best_plane(&shape).1, geometry::size(&shape));
    let sign = if framework.pin_map().is_empty() { -1.0 } else { 1.0 };
    for (point, [across, along]) in shape.iter_mut().zip(&sheet.chart) {
        let wave = |&(count, phase, height): &(f64, f64, f64)| {
            height * (TAU * count * across + phase).cos() / (2.0 + count * count).sqrt()
        };
        *point += normal * (sign * BUCKLE * size * along * along * waves.iter().map(wave).sum::<f64>());
    }
    shape
}

/// With no pins the force balance is a single point, so the flat start stands.
fn balanced(framework: &Framework, mut shape: Vec<Point>, control: &Control) -> Vec<Point> {
    if !framework.pin_map().is_empty() {
        let patch = Patch::unpinned(framework);
        let flat = patch.gather(&shape);
        let mut local = flat.clone();
        least_squares::minimise(&Springs(&patch), &mut local, Effort::POLISH, control);
        local.iter_mut().zip(&flat).for_each(|(balanced, flat)| *balanced = balanced.lerp(flat, TRACE_OF_FLAT));
        patch.scatter(&local, &mut shape);
    }
    jittered(framework, &shape, JITTER * framework.mean_length(), 1)
}
