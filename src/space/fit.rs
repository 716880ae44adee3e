//! Least squares on the lengths in another space, by the same Levenberg-Marquardt as in ordinary space.

use crate::Control;
use crate::energy::bars::Bars;
use crate::energy::{Patch, Slot};
use crate::geometry::space::Place;
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};

/// The relative error of an edge at which nothing is left to gain.
const ROUND_OFF: f64 = 1e-15;

/// Moves the patch's free vertices downhill, and gives the largest relative error that is left among their edges.
pub fn settle(patch: &Patch, shape: &mut [Place], settings: SolverSettings, control: &Control) -> f64 {
    let framework = patch.framework();
    let bars = Bars::strains(patch);
    let mut points = bars.packing.pack(patch.gather(shape).into_iter());
    let settings = SolverSettings { target_cost: ROUND_OFF.powi(2) * patch.bars.len() as f64, ..settings };
    levenberg_marquardt::minimise(&bars, &mut points, settings, control);
    for (slot, &vertex) in patch.vertices[..patch.free()].iter().enumerate() {
        shape[vertex] = framework.space().onto(bars.packing.join(&points, Slot(slot))).unwrap_or(shape[vertex]);
    }
    patch.bars.iter().map(|bar| framework.strain_among(patch.edge(bar.1), shape).abs()).fold(0.0, f64::max)
}
