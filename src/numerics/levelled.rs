//! An energy whose large residuals count to the fourth power, so that lowering it brings down the largest of them.

use crate::geometry::Point;
use crate::numerics::residuals::{Residuals, RowSink};

pub struct Levelled<'a> {
    pub energy: &'a dyn Residuals,
    /// The residual at which the fourth power takes over.
    pub knee: f64,
}

impl Residuals for Levelled<'_> {
    fn free(&self) -> usize {
        self.energy.free()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        let mut scaled = Vec::new();
        self.energy.rows(positions, &mut |value, gradient| {
            let excess = (value / self.knee).powi(2);
            let factor = (1.0 + excess).sqrt();
            scaled.clear();
            scaled.extend(gradient.iter().map(|&(vertex, part)| (vertex, part * (factor + excess / factor))));
            sink(value * factor, &scaled);
        });
    }
}
