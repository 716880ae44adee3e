//! Counting the waves along a sheet's free edge.
//!
//! Heights would depend on how the whole sheet lies or curls. So the edge's turning out of the sheet is summed along it,
//! less its mean, which gives its slope against a smooth edge. The waves are the strongest frequency in that.

use crate::geometry::Point;
use crate::model::Framework;
use crate::model::material::sheet::Sheet;
use std::f64::consts::PI;

/// In radians. An edge that slopes less than this has only the grid's own unevenness.
const SLIGHTEST: f64 = 0.01;
/// An edge that curls as a whole straightens at its ends, by less than this part of its curl.
const SLIGHTEST_OF_CURL: f64 = 0.05;
/// A wave needs this many vertices to be told from the grid's own zigzag.
const VERTICES_A_WAVE: usize = 3;

pub fn waves(framework: &Framework, sheet: &Sheet, shape: &[Point]) -> u32 {
    let Some(rim) = sheet.rows.last() else { return 0 };
    let mut normals = vec![Point::zeros(); rim.len()];
    for face in framework.faces() {
        let [a, b, c] = face.map(|vertex| shape[vertex]);
        let on_rim = face.iter().filter(|vertex| rim.contains(vertex));
        on_rim.for_each(|vertex| normals[vertex - rim.start] += (b - a).cross(&(c - a)));
    }
    let points = &shape[rim.clone()];
    let count = rim.len();
    let tangent =
        |from: usize| (points[(from + 1) % count] - points[from % count]).try_normalize(0.0).unwrap_or_default();
    let turn =
        |at: usize| (tangent(at) - tangent(at + count - 1)).dot(&normals[at].try_normalize(0.0).unwrap_or_default());
    let turns: Vec<f64> = if sheet.is_round { 0..count } else { 1..count - 1 }.map(turn).collect();
    let slightest = SLIGHTEST.max(SLIGHTEST_OF_CURL * turns.iter().sum::<f64>().abs());
    let turns = centred(turns);
    let sums = turns.iter().scan(0.0, |sum, turn| {
        *sum += turn;
        Some(*sum)
    });
    let slopes = centred(sums.collect());
    let strength = |halves: usize| {
        let phases = (0..slopes.len()).map(|at| (PI * (halves * at) as f64 / slopes.len() as f64).sin_cos());
        let (sine, cosine) = phases
            .zip(&slopes)
            .fold((0.0, 0.0), |sum, ((sine, cosine), slope)| (sum.0 + sine * slope, sum.1 + cosine * slope));
        2.0 * f64::hypot(sine, cosine) / slopes.len() as f64
    };
    // A strip may end half way through a wave, which counts as one.
    let all = (1..=2 * count / VERTICES_A_WAVE).filter(|halves| !sheet.is_round || halves % 2 == 0);
    let clear = all.map(|halves| (strength(halves), halves)).filter(|wave| wave.0 > slightest);
    clear.max_by(|one, other| one.0.total_cmp(&other.0)).map_or(0, |wave| wave.1.div_ceil(2) as u32)
}

fn centred(values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len().max(1) as f64;
    values.into_iter().map(|value| value - mean).collect()
}
