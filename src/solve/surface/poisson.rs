//! From a turn for each face to positions: those whose edges are nearest to the turned faces' own, by a Poisson solve.

use super::charts::{Charts, next};
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::{self, Point};
use crate::numerics::sparse::BlockMatrix;
use nalgebra::{Quaternion, UnitQuaternion};

/// Over the mean diagonal. It holds each sheet where it is, and is too small to shrink one.
const SHIFT: f64 = 1e-13;

pub struct Poisson<'a> {
    charts: &'a Charts,
    matrix: BlockMatrix,
    vertex_count: usize,
}

impl<'a> Poisson<'a> {
    pub fn new(charts: &'a Charts, vertex_count: usize) -> Option<Self> {
        let ends = |half: usize| [charts.fan_of[half], charts.fan_of[next(half)]];
        let mut matrix = BlockMatrix::new(charts.fans.len(), (0..charts.twins.len()).map(ends))?;
        for (half, length) in charts.lengths.iter().enumerate() {
            for along in (0..3).map(|axis| Point::ith(axis, length.recip())) {
                matrix.add_row(&[(ends(half)[0], -along), (ends(half)[1], along)]).ok()?;
            }
        }
        matrix.factor(SHIFT * matrix.mean_diagonal()).then_some(Self { charts, matrix, vertex_count })
    }

    pub fn positions(&self, spinors: &[Quaternion<f64>]) -> Vec<Point> {
        let charts = self.charts;
        let mut pulls = vec![Point::zeros(); charts.fans.len()];
        for (half, length) in charts.lengths.iter().enumerate() {
            let pull = UnitQuaternion::new_unchecked(spinors[half / 3]) * charts.vector(half) / (length * length);
            pulls[charts.fan_of[half]] -= pull;
            pulls[charts.fan_of[next(half)]] += pull;
        }
        self.assembled(&self.matrix.solve(&pulls))
    }

    /// From a position for each fan to one for each vertex. Each sheet is moved onto those that it shares vertices with.
    fn assembled(&self, of_fans: &[Point]) -> Vec<Point> {
        let charts = self.charts;
        let mut placed: Vec<Option<Point>> = vec![None; self.vertex_count];
        let halves = |sheet: &Vec<usize>| sheet.iter().flat_map(|face| 3 * face..3 * face + 3).collect::<Vec<_>>();
        let mut waiting: Vec<Vec<usize>> = charts.sheets.iter().map(halves).collect();
        waiting.sort_by_key(Vec::len);
        let vertex = |half: usize| charts.fans[charts.fan_of[half]].vertex;
        while !waiting.is_empty() {
            let touching = waiting.iter().rposition(|sheet| sheet.iter().any(|&half| placed[vertex(half)].is_some()));
            let sheet = waiting.remove(touching.unwrap_or(waiting.len() - 1));
            let own: Vec<Point> = sheet.iter().map(|&half| of_fans[charts.fan_of[half]]).collect();
            let shared = sheet.iter().zip(&own).filter_map(|(&half, &own)| Some((own, placed[vertex(half)]?)));
            let (from, to): (Vec<_>, Vec<_>) = shared.unzip();
            let moved = if from.is_empty() { own } else { Motion::fitting(&from, &to, Mirror::Forbidden).carry(&own) };
            sheet.iter().zip(moved).for_each(|(&half, point)| _ = placed[vertex(half)].get_or_insert(point));
        }
        let centre = geometry::centroid(&placed.iter().flatten().copied().collect::<Vec<_>>());
        placed.into_iter().map(|point| point.map_or(Point::zeros(), |point| point - centre)).collect()
    }
}
