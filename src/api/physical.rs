//! What a real sheet does: the way between two shapes, and the flat sheet that swells into one.

use super::error::{Error, measured_for, require_ordinary};
use crate::Control;
use crate::make::flatten::sheet;
use crate::model::{Embedding, Framework};
use crate::path::transition::{Summit, onto_pins, transition};

/// The easiest way that was found from one shape to another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The shapes on the way, both ends included. Each has its largest strain as its length error.
    pub frames: Vec<Embedding>,
    /// The elastic energy of each, for a stiffness of 1.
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
/// The shapes are the same, are another framework's or do not fit its pins, or the space is not the ordinary one.
pub fn path(framework: &Framework, from: &Embedding, to: &Embedding, control: &Control) -> Result<Path, Error> {
    require_ordinary(framework, "a path")?;
    let end = |shape: &Embedding| {
        onto_pins(framework, measured_for(framework, shape)?.positions())
            .map_err(|why| Error::Argument(why.to_string()))
    };
    let way =
        transition(framework, [&end(from)?.0, &end(to)?.0], control).map_err(|why| Error::Argument(why.to_string()))?;
    Ok(Path {
        barrier: way.barrier(),
        barrier_back: way.barrier_back(),
        has_saddle: way.summit == Summit::Saddle,
        self_intersects: way.crossing.is_some(),
        frames: way.frames,
        energies: way.energies,
    })
}

/// A flat sheet, and the swelling that gives it a framework's lengths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlatSheet {
    /// Each vertex's x and y. The two sides of a cut have vertices of their own.
    pub positions: Vec<[f64; 2]>,
    /// The framework's faces in their order, among these vertices.
    pub faces: Vec<[usize; 3]>,
    /// For each vertex, the framework's own that it stands for.
    pub origins: Vec<usize>,
    /// The factor by which lengths grow at each vertex. An edge grows by the geometric mean of its ends'.
    pub swelling: Vec<f64>,
    /// The framework's vertices at which the material's range falls short, the worst first.
    pub out_of_reach: Vec<usize>,
    /// How many edges were cut to open a closed or holed surface.
    pub cut_edges: usize,
    /// How many faces lie over others, which one sheet cannot do.
    pub overlaps: usize,
}

/// The flat sheet that swells to the framework's lengths, by a conformal map with a small range of swelling.
///
/// The swelling is centred in the `material`'s least and greatest, if those are given. Otherwise its least is 1.
///
/// # Errors
/// The faces make no surface that can be flattened, the range is not two positive numbers in order, or the space is not the
/// ordinary one.
pub fn flatten(framework: &Framework, material: Option<[f64; 2]>, control: &Control) -> Result<FlatSheet, Error> {
    require_ordinary(framework, "flattening")?;
    if material.is_some_and(|[least, most]| !(0.0 < least && least <= most && most.is_finite())) {
        return Err(Error::Argument("a material's range is two positive numbers, the lesser first".into()));
    }
    let flat = sheet::flatten(framework, material, control).map_err(|why| Error::Unsuited(why.to_string()))?;
    Ok(FlatSheet {
        out_of_reach: flat.out_of_reach(),
        cut_edges: flat.cut_edges(),
        overlaps: flat.overlaps,
        positions: flat.points.iter().map(|point| point.xy().into()).collect(),
        faces: flat.pieces.faces,
        origins: flat.pieces.origins,
        swelling: flat.swelling,
    })
}
