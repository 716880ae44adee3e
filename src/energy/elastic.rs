//! The elastic energy of a whole framework, for a stiffness of 1.
//!
//! A [`Plate`] has a thickness, and resists bending. A truss has the energy ½ Σ (d − L)² / L over its edges: the limit of a
//! thin sheet, whose folds cost nothing.

use super::bars::Bars;
use super::patch::Patch;
use super::plate::Plate;
use crate::geometry::Point;
use crate::model::Framework;
use crate::numerics::potential::{BlockSink, Potential, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};

pub struct Elastic {
    /// A plate has them too, but only to measure its strain by.
    pub bars: Bars,
    pub plate: Option<Plate>,
}

impl Elastic {
    /// Of the framework's own material.
    pub fn new(patch: &Patch) -> Self {
        let plate = patch.framework().sheet().map(|sheet| Plate::new(patch, sheet.thickness));
        Self { bars: Bars::elastic(patch), plate }
    }

    pub fn of_plate(patch: &Patch, thickness: f64) -> Self {
        Self { bars: Bars::elastic(patch), plate: Some(Plate::new(patch, thickness)) }
    }

    fn material(&self) -> &dyn SumOfSquares {
        match &self.plate {
            Some(plate) => plate,
            None => &self.bars,
        }
    }
}

/// Of a shape of ordinary space.
pub fn elastic_energy(framework: &Framework, shape: &[Point]) -> f64 {
    let patch = Patch::unpinned(framework);
    Elastic::new(&patch).value(&patch.gather(shape))
}

impl Residuals for Elastic {
    fn free(&self) -> usize {
        self.material().free()
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.material().cost(positions)
    }

    fn values(&self, positions: &[Point]) -> Vec<f64> {
        self.material().values(positions)
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        self.material().rows(positions, sink);
    }
}

impl SumOfSquares for Elastic {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        self.material().second_derivatives(positions, stresses, sink);
    }
}
