//! The way between two shapes.

use super::error::{Error, measured_for};
use crate::Control;
use crate::model::{Embedding, Framework};
use crate::use_cases::paths;
use crate::use_cases::types::Summit;

/// The easiest way that was found from one shape to another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The shapes on the way, both ends included. Each has its largest strain as its length error.
    pub frames: Vec<Embedding>,
    /// The elastic energy of each, in the units of the [stiffness](crate::Stock) times those of the lengths.
    pub energies: Vec<f64>,
    /// The energy that it takes to leave the first shape this way. It is an upper bound on the least that any way takes.
    pub barrier: f64,
    /// The same from the other end.
    pub barrier_back: f64,
    /// Whether the top of the way was confirmed to be a saddle.
    pub has_saddle: bool,
    /// Whether faces pass through each other on the way.
    pub self_intersects: bool,
}

/// The way of least elastic energy that is found between two shapes. For bars that energy is ½ Σ (d − L)² / L.
///
/// ```
/// use isomarch::{Control, Framework};
///
/// // A tripod with legs L on a base of radius R snaps through with 3 (L − R)² / 2L, if it is shallow.
/// let foot = |turn: f64| [(turn * 120.0).to_radians().cos(), (turn * 120.0).to_radians().sin(), 0.0];
/// let pins = [(0, foot(0.0)), (1, foot(1.0)), (2, foot(2.0))];
/// let tripod = Framework::new(4, &pins, &[(0, 3, 1.25), (1, 3, 1.25), (2, 3, 1.25)], &[])?;
/// let up = isomarch::solve(&tripod, &Control::default())?;
/// let down = isomarch::flip(&tripod, &up, &[3], &[], &Control::default())?;
/// assert!((isomarch::path(&tripod, &up, &down, &Control::default())?.barrier - 0.075).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The shapes are the same, are another framework's or do not fit its pins, or the space is not the ordinary one. Or crossing is
/// ruled out, and no way round was found.
pub fn path(framework: &Framework, from: &Embedding, to: &Embedding, control: &Control) -> Result<Path, Error> {
    let way = paths::path(framework, &measured_for(framework, from)?, &measured_for(framework, to)?, control)?;
    Ok(Path {
        barrier: way.barrier(),
        barrier_back: way.barrier_back(),
        has_saddle: way.summit == Summit::Saddle,
        self_intersects: way.crossing.is_some(),
        frames: way.frames,
        energies: way.energies,
    })
}
