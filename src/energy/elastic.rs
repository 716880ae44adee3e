//! The elastic energy of a whole framework, for a stiffness of 1.
//!
//! A sheet that is grown from a metric has a thickness, and is a [`Plate`]. Anything else is a truss, whose energy is
//! ½ Σ (d − L)² / L over its edges: the limit of a thin sheet, whose folds cost nothing.

use super::patch::Patch;
use super::plate::Plate;
use super::stretch::{Measure, Stretch};
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::numerics::minimise::levenberg_marquardt::{BlockSink, Residuals, RowSink};

/// Its cost is twice the energy.
pub struct Elastic<'a> {
    pub patch: Patch<'a>,
    pub plate: Option<Plate>,
}

impl<'a> Elastic<'a> {
    pub fn new(framework: &'a Framework) -> Self {
        let patch = Patch::unpinned(framework);
        Self { plate: framework.sheet().map(|sheet| Plate::new(&patch, sheet.thickness)), patch }
    }

    /// Of a shape in the framework's own numbering.
    pub fn energy(&self, shape: &[Point]) -> f64 {
        self.cost(&self.patch.gather(shape)) / 2.0
    }

    fn bars(&self) -> Stretch<'_> {
        Stretch { patch: &self.patch, measure: Measure::Elastic }
    }

    /// The vertices and directions to hold at `local`, so that the pins leave no rigid motion.
    pub fn gauge(&self, local: &[Point]) -> Vec<(usize, Point)> {
        let pins = &local[self.free()..];
        let free = &local[..self.free()];
        let mut base: Vec<Point> = geometry::spanning_points(pins).into_iter().map(|pin| pins[pin]).collect();
        let mut held = Vec::new();
        // The first of three points is held every way, the second across their line, and the third across their plane.
        while base.len() < 3 {
            let origin = base.first().copied().unwrap_or_else(|| geometry::centroid(free));
            let axis = base.get(1).and_then(|second| (second - origin).try_normalize(0.0)).unwrap_or_default();
            let offset = |vertex: usize| free[vertex] - origin - axis * axis.dot(&(free[vertex] - origin));
            let Some(far) = (0..free.len()).max_by(|&a, &b| offset(a).norm().total_cmp(&offset(b).norm())) else {
                break;
            };
            let outwards = offset(far).try_normalize(0.0).unwrap_or_else(Point::x);
            let across = geometry::perpendicular(&outwards);
            let directions = match base.len() {
                0 => vec![Point::x(), Point::y(), Point::z()],
                1 => vec![across, outwards.cross(&across)],
                _ => vec![axis.cross(&outwards)],
            };
            held.extend(directions.into_iter().map(|direction| (far, direction)));
            base.push(free[far]);
        }
        held
    }
}

impl Residuals for Elastic<'_> {
    fn free(&self) -> usize {
        self.patch.free()
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.plate.as_ref().map_or_else(|| self.bars().cost(positions), |plate| plate.cost(positions))
    }

    fn values(&self, positions: &[Point]) -> Vec<f64> {
        self.plate.as_ref().map_or_else(|| self.bars().values(positions), |plate| plate.values(positions))
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        match &self.plate {
            Some(plate) => plate.rows(positions, sink),
            None => self.bars().rows(positions, sink),
        }
    }

    fn second_order(&self, positions: &[Point], values: &[f64], sink: BlockSink) {
        match &self.plate {
            Some(plate) => plate.second_order(positions, values, sink),
            None => self.bars().second_order(positions, values, sink),
        }
    }
}
