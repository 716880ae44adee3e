//! Why a framework has the shapes it has, and how to leave it fewer.

use super::error::{Error, scene_with, state_with};
use crate::model::{Embedding, Framework};
use crate::use_cases::analysing;
use crate::wording::verdicts::summary;
use crate::{Control, Count, Finding, Goal, Mobility, Rank};
use std::sync::Arc;

/// What is known about a framework's rigidity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// How many shapes it has.
    pub verdict: Finding,
    /// Whether the shape analysed can move.
    pub this_shape: Mobility,
    /// The verdict and its grounds, for a person. The wording may change.
    pub summary: String,
    /// With the pins held, at the shape analysed.
    pub pinned: Rank,
    /// At that shape, with the pins let go.
    pub without_pins: Rank,
    /// At almost every shape. Flexes beyond these are due to special position.
    pub generic: Rank,
    /// Whether a flex was shown to extend to a real motion.
    pub real_motion: bool,
    /// False when no shape was found, and random positions stood in.
    pub at_embedding: bool,
    /// Whether a march reaches every vertex.
    pub marchable: bool,
    /// The steps of the march that have two candidates.
    pub choices: usize,
}

/// Rigidity at `shape`. Without one, or if it does not keep the lengths, the framework is solved first.
///
/// ```
/// let report = isomarch::analyse(&isomarch::open("double-banana")?, None, &Default::default())?;
/// assert_eq!((report.verdict, report.pinned.flexes), (isomarch::Finding::Flexible, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The shape is another framework's, or the matrix does not fit in memory.
pub fn analyse(framework: &Framework, shape: Option<&Embedding>, control: &Control) -> Result<Report, Error> {
    let found = analysing::analyse(&scene_with(framework, shape)?, control)?.report;
    Ok(Report {
        verdict: found.verdict,
        this_shape: found.this_shape,
        summary: summary(&found, framework.names()),
        pinned: found.pinned,
        without_pins: found.without_pins,
        generic: found.generic,
        real_motion: found.real_motion,
        at_embedding: found.at_embedding,
        marchable: found.marchable,
        choices: found.choices,
    })
}

/// How far errors in the lengths move a shape, to first order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Deviations {
    /// Each vertex's root mean square shift: 0 at a pin, and infinite where a flex moves it.
    pub vertices: Vec<f64>,
    /// Places in [`Framework::edges`], each with its share in the sum of the finite shifts' squares. The largest comes first.
    pub edges: Vec<(usize, f64)>,
}

/// How far each vertex may move, when every length has an independent `error` of this deviation, in the lengths' own units. The
/// shape is chosen as for [`analyse`]. With too few pins, shifts are those after the best rigid fit.
///
/// # Errors
/// The error is negative, the shape is another framework's, or there is none and none was found.
pub fn deviations(
    framework: &Framework,
    shape: Option<&Embedding>,
    error: f64,
    control: &Control,
) -> Result<Deviations, Error> {
    let shape = analysing::shape_to_analyse(&scene_with(framework, shape)?, control);
    let found = analysing::deviations(framework, shape.as_ref(), error, control)?;
    Ok(Deviations {
        vertices: found.vertices,
        edges: found.edges.into_iter().map(|(edge, share)| (edge.0, share)).collect(),
    })
}

/// Braces and pins that keep a shape as it is. They are few, but not proved fewest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Advice {
    /// Pairs of vertices to join at their distance in the shape.
    pub braces: Vec<[usize; 2]>,
    /// Vertices to pin where they stand in it.
    pub pins: Vec<usize>,
    /// The framework with both added.
    pub framework: Framework,
    /// The count before; `None` for lengths that are ranges.
    pub before: Option<Count>,
    /// The count afterwards.
    pub after: Option<Count>,
    /// Whether the goal was confirmed to hold.
    pub confirmed: bool,
}

/// Proposes braces and pins that keep `shape` and meet the `goal`.
///
/// # Errors
/// The shape is not an embedding of the framework, or breaks its conditions, or the space is not the ordinary one.
pub fn advise(framework: &Framework, shape: &Embedding, goal: Goal, control: &Control) -> Result<Advice, Error> {
    let found = analysing::advise(&state_with(framework, shape)?, goal, control)?;
    let (before, after) = found.counts.map(|[before, after]| (before, after)).unzip();
    Ok(Advice {
        braces: found.additions.braces,
        pins: found.additions.pins,
        framework: Arc::unwrap_or_clone(found.framework),
        before,
        after,
        confirmed: found.reached,
    })
}
