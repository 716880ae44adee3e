//! Coarser grids on the same metric, and carrying a shape from one grid to a finer one: nested iteration.
//!
//! A fine thin sheet has many crumpled minima, and a coarse one few. So the shape is chosen on a grid that is about the
//! same whatever grid was asked for, and each finer one has only to settle.

use crate::generation::Recipe;
use crate::geometry::Point;
use crate::model::Framework;
use crate::model::material::sheet::{Sheet, Start};
use std::ops::Range;

/// The coarsest grid has about this many vertices: a disc of eleven rows.
const COARSEST: f64 = 331.0;
/// It keeps at least so many rows, and so many vertices to each wave that is asked for or that rivals have.
const FEWEST_ROWS: usize = 7;
const VERTICES_A_WAVE: usize = 8;
const RIVAL_WAVES: usize = 6;
/// A grid is not worth solving first unless it has at most this part of the vertices.
const WORTHWHILE: f64 = 0.8;
/// Each grid has at most this many times the rows of the last.
const REFINEMENT: f64 = 2.5;

/// The frameworks to solve before this one, the coarsest first.
pub fn coarser(sheet: &Sheet) -> Vec<Framework> {
    let Some(rim) = sheet.rows.last() else { return Vec::new() };
    let around = rim.len() as f64;
    let steps = (sheet.rows.len() - 1) as f64;
    let waves = if let Start::Waves(count) = sheet.start { RIVAL_WAVES.max(count as usize) } else { RIVAL_WAVES };
    let scale = (COARSEST / sheet.chart.len() as f64).sqrt();
    let across = scale.max((VERTICES_A_WAVE * waves) as f64 / around).min(1.0);
    let is_disc = sheet.rows[0].len() == 1;
    let along = if is_disc { across } else { scale.max((FEWEST_ROWS - 1) as f64 / steps).min(1.0) };
    if across * along > WORTHWHILE {
        return Vec::new();
    }
    let count = (across.min(along).recip().ln() / REFINEMENT.ln()).ceil() as usize;
    let level = |index: usize| {
        let power = 1.0 - index as f64 / count as f64;
        let size = [around * across.powf(power), steps * along.powf(power) + 1.0].map(|side| side.round() as usize);
        Recipe::of_sheet(sheet)?.regridded(size)?.build().ok()
    };
    (0..count).map(level).collect::<Option<_>>().unwrap_or_default()
}

/// The shape of the `coarse` sheet at the places of the `fine` one, by cubics along the rows and then across them.
pub fn refined(coarse: &Sheet, shape: &[Point], fine: &Sheet) -> Vec<Point> {
    let rows = coarse.rows.len();
    let at = |&[across, along]: &[f64; 2]| {
        let near = window((along * (rows - 1) as f64) as usize, rows).map(|row| &coarse.rows[row]);
        lagrange(near.map(|row| (coarse.chart[row.start][1], along_row(coarse, shape, row, across))), along)
    };
    fine.chart.iter().map(at).collect()
}

/// Up to four of `count` indices, with `left` second where there is room.
fn window(left: usize, count: usize) -> Range<usize> {
    let start = left.saturating_sub(1).min(count.saturating_sub(4));
    start..count.min(start + 4)
}

fn along_row(sheet: &Sheet, shape: &[Point], row: &Range<usize>, across: f64) -> Point {
    let places = &sheet.chart[row.clone()];
    let points = &shape[row.clone()];
    if sheet.is_round {
        // A ring's vertices are evenly spaced, and its indices go round.
        let index = (across - places[0][0]).rem_euclid(1.0) * row.len() as f64 + row.len() as f64;
        let near = index as usize - 1..index as usize + 3;
        return lagrange(near.map(|near| (near as f64, points[near % row.len()])), index);
    }
    let left = places.partition_point(|place| place[0] <= across).saturating_sub(1);
    lagrange(window(left, row.len()).map(|near| (places[near][0], points[near])), across)
}

/// The polynomial through the `nodes`, at one place.
fn lagrange(nodes: impl Iterator<Item = (f64, Point)>, at: f64) -> Point {
    let nodes: smallvec::SmallVec<[_; 4]> = nodes.collect();
    let weight = |own: f64| {
        nodes.iter().filter(|other| other.0 != own).map(|other| (at - other.0) / (own - other.0)).product::<f64>()
    };
    nodes.iter().map(|&(place, point)| point * weight(place)).sum()
}
