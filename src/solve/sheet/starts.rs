//! Where a sheet's relaxation begins: flat, with its symmetry broken.

use crate::Control;
use crate::energy::Patch;
use crate::energy::guides::Heights;
use crate::energy::guides::Springs;
use crate::generation::Recipe;
use crate::geometry::angles::area_from_sides;
use crate::geometry::{self, Point, best_plane};
use crate::model::Framework;
use crate::model::hinges::sides;
use crate::model::material::sheet::{Sheet, Start};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::solve::global::starts::{flat_start, jittered};
use rand::{RngExt, SeedableRng};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The first buckle's height at the free edge, over the sheet's size: enough to choose the shape, and not to crumple.
const BUCKLE: f64 = 0.15;
/// A seeded start mixes waves of up to this number, each up to this high.
const SEEDED_WAVES: u32 = 6;
const SEEDED_HEIGHT: f64 = 0.6;
/// Free edges collapse under the force balance. This trace of the flat start keeps the faces the right way round.
const TRACE_OF_FLAT: f64 = 0.3;
/// In mean lengths: only enough to leave the plane.
const JITTER: f64 = 0.005;
/// The least and the most slope that waves are held at, in radians.
const HELD_SLOPES: [f64; 2] = [0.05, 1.0];
/// Against the stiffness of the sheet in its plane: firm beside bending, and yielding to the lengths.
const HOLD: f64 = 0.02;

/// The start, and for waves what holds the free edge in them.
pub fn buckled(framework: &Framework, sheet: &Sheet, start: Start, control: &Control) -> (Vec<Point>, Option<Heights>) {
    let mut shape = flat_start(framework);
    let (centre, normal) = best_plane(&shape);
    let size = geometry::size(&shape);
    let usual_height = |count: f64| BUCKLE * size / (2.0 + count * count).sqrt();
    let waves: Vec<(f64, f64, f64)> = match start {
        Start::ForceBalance => return (balanced(framework, shape, control), None),
        Start::Waves(0) => vec![(0.0, 0.0, usual_height(0.0))],
        Start::Waves(count) => vec![(count.into(), 0.0, single_wave_height(framework, sheet) / f64::from(count))],
        Start::Seed(seed) => {
            let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
            let wave = |count: u32| {
                let phase = random.random_range(0.0..TAU);
                let part = random.random_range(-SEEDED_HEIGHT..SEEDED_HEIGHT);
                (count.into(), phase, part * usual_height(count.into()))
            };
            (0..=SEEDED_WAVES).map(wave).collect()
        }
    };
    let up = normal * if framework.pin_map().is_empty() { -1.0 } else { 1.0 };
    let height = |across: f64| {
        waves.iter().map(|(count, phase, height)| height * (TAU * count * across + phase).cos()).sum::<f64>()
    };
    for (point, &[across, along]) in shape.iter_mut().zip(&sheet.chart) {
        *point += up * (along * along * height(across));
    }
    if start == Start::Waves(0) && sheet.is_round && framework.pin_map().is_empty() {
        for (row, rise) in sheet.rows.iter().zip(rises(framework, sheet)) {
            shape[row.clone()].iter_mut().for_each(|point| *point += up * rise);
        }
    }
    framework.place_pins(&mut shape);
    let guide = matches!(start, Start::Waves(1..)).then(|| {
        let patch = Patch::unpinned(framework);
        let slots = patch.slots();
        let rim = sheet.rows.last().cloned().unwrap_or_default();
        let goals =
            rim.filter_map(|vertex| Some((slots.of(vertex)?, centre.dot(&up) + height(sheet.chart[vertex][0]))));
        Heights { free: patch.free(), up, goals: goals.collect(), weight: HOLD }
    });
    (shape, guide)
}

/// Each row's height on the surface of revolution that has the rows' lengths and the areas between them. From a smooth dome
/// alone, a cone's tip is as likely to turn inwards as outwards.
fn rises(framework: &Framework, sheet: &Sheet) -> Vec<f64> {
    let mut areas = vec![0.0; sheet.rows.len()];
    for &face in framework.faces() {
        let outer = sheet.rows.partition_point(|row| face.iter().any(|&corner| corner >= row.end));
        let lengths = sides(face).map(|[from, to]| framework.distance(from, to).unwrap_or(0.0));
        areas[outer] += area_from_sides(lengths).unwrap_or(0.0);
    }
    let mut height = 0.0;
    let mut inner = None;
    let mut heights = Vec::new();
    for (row, area) in sheet.rows.iter().zip(areas) {
        let radius = row_length(framework, row) / TAU;
        if let Some(inner) = inner.replace(radius) {
            let width = area / (PI * (inner + radius));
            height += (width * width - (radius - inner).powi(2)).max(0.0).sqrt();
        }
        heights.push(height);
    }
    heights
}

fn row_length(framework: &Framework, row: &Range<usize>) -> f64 {
    let next = |vertex: usize| if vertex + 1 == row.end { row.start } else { vertex + 1 };
    row.clone().filter_map(|vertex| framework.distance(vertex, next(vertex))).sum()
}

/// The height at which one wave takes up the length that the free edge has gained. Slopes of s gain s²/4.
fn single_wave_height(framework: &Framework, sheet: &Sheet) -> f64 {
    let rim_length = |framework: &Framework| sheet.rows.last().map_or(0.0, |rim| row_length(framework, rim));
    let grown = rim_length(framework);
    let flat = Recipe::of_sheet(sheet)
        .and_then(|recipe| recipe.parts_at(0.0)?.build().ok())
        .map_or(grown, |flat| rim_length(&flat));
    let slope = 2.0 * (grown / flat - 1.0).max(0.0).sqrt();
    slope.clamp(HELD_SLOPES[0], HELD_SLOPES[1]) * flat / TAU
}

/// With no pins the force balance is a single point, so the flat start stands.
fn balanced(framework: &Framework, mut shape: Vec<Point>, control: &Control) -> Vec<Point> {
    if !framework.pin_map().is_empty() {
        let patch = Patch::unpinned(framework);
        let flat = patch.gather(&shape);
        let mut local = flat.clone();
        levenberg_marquardt::minimise(&Springs(&patch), &mut local, SolverSettings::POLISH, control);
        local.iter_mut().zip(&flat).for_each(|(balanced, flat)| *balanced = balanced.lerp(flat, TRACE_OF_FLAT));
        patch.scatter(&local, &mut shape);
    }
    jittered(framework, &shape, JITTER * framework.mean_length(), 1)
}
