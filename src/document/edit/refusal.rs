//! Why something that was asked for was not done, and the one sentence for each reason.

use crate::analysis::report::TooLarge;
use crate::count::Uncountable;
use crate::design::options::NoDesign;
use crate::document::note::{Note, PinMove};
use crate::generation::RecipeError;
use crate::geometry::space::Space;
use crate::io::FileError;
use crate::make::pieces::Unsuited;
use crate::model::{Breach, FrameworkError, Names};
use crate::motion::loading::structure::Unloadable;
use crate::path::transition::{NoPath, OffThePins};
use crate::solve::{Failure, NoEmbedding};
use crate::wording::solving;
use std::fmt;
use std::path::PathBuf;

/// A vertex or an edge is given by what the user calls it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{what} needs ordinary space, and this is {space}")]
    WrongSpace { what: &'static str, space: Space },
    #[error("The {edit} needs ordinary space, and this scene is in {space}.")]
    EditInWrongSpace { edit: &'static str, space: Space },
    #[error("That is no point of {0}.")]
    NoSuchPoint(Space),
    #[error("There is no vertex {0}.")]
    NoSuchVertex(String),
    #[error("there is no vertex {name}; they run from {first} to {last}")]
    UnknownName { name: String, first: String, last: String },
    #[error("There is no edge {0}.")]
    NoSuchEdge(String),
    #[error("Those vertices are not the corners of a face.")]
    NoSuchFace,
    #[error("{0} is an edge already.")]
    AlreadyAnEdge(String),
    #[error("The other diagonal, {0}, is an edge already.")]
    DiagonalTaken(String),
    #[error("Only an edge between exactly two faces can be flipped.")]
    NotAHinge,
    #[error("Select three or four vertices that are not on a line.")]
    NoBase,
    #[error("A mesh needs at least one vertex.")]
    NoVertexLeft,
    #[error("Select a vertex to flip.")]
    NothingToFlip,
    #[error("No shape was found that looks different and does not cross itself. A mirror image does not count.")]
    NothingDifferent,
    #[error("Only a pin can be moved.")]
    NotAPin,
    #[error("Both ends are pinned, so the pins set this length. Move or unpin one.")]
    LengthBetweenPins,
    #[error("{}", moved.sentence(names))]
    PinStuck { moved: Box<PinMove>, names: Names },
    #[error("Vertex {0} is pinned. Unpin it to pull it.")]
    PullOfAPin(String),
    #[error("the point to pull to needs {coordinates} finite coordinates")]
    NoGoal { coordinates: usize },
    #[error("There is no whole shape to take hold of. Solve for one first.")]
    NothingToHandle,
    #[error(
        "{0} is not a fold that can turn: that takes two faces in ordinary space, with a corner that is not pinned."
    )]
    NoFoldToDrive(String),
    #[error("name a bar or a fold to drive")]
    NothingToDrive,
    #[error("No shape was found, so there is none for errors to move.")]
    NothingToDeviate,
    #[error("There are no cables, so there is no form to find.")]
    NoCables,
    #[error("No form was found: the cables stay slack however short they are.")]
    NoForm,
    #[error("The path has no critical point, so there is no mode for an imperfection to take. Load it further.")]
    NoMode,
    #[error("The scene has no actuators.")]
    NoActuators,
    #[error("No shape at rest was found for that setting.")]
    NoRest,
    #[error("The mesh does not fit in memory.")]
    OutOfMemory,
    #[error("the motion has {found} branch points that were found, so there is no number {wanted}")]
    NoSuchBranch { wanted: usize, found: usize },
    #[error("A size must be positive, and the shape more than a point.")]
    NoSize,

    #[error(transparent)]
    NoDesign(#[from] NoDesign),
    #[error("That shape does not keep these lengths and pins.")]
    ForeignShape,
    #[error("Welding needs positions that keep the lengths, and this scene has none.")]
    NothingToWeldBy,
    #[error("A layout is measured on a shape that keeps the lengths, and this one does not.")]
    NothingToBraceBy,
    #[error("Rigid faces need a shape that keeps the lengths, to say how each polygon is bent.")]
    NothingToStiffenBy,
    #[error("There is nothing to fold: the scene has no mountains or valleys.")]
    NoCreases,
    #[error("These lengths do not lie flat, so the scene cannot be folded part of the way.")]
    NoFlatState,

    #[error("--around, --rows and --set need a generated scene, and '{0}' is not one")]
    NotGenerated(String),
    #[error("Only a generated scene has parameters to sweep.")]
    NothingToSweep,
    #[error("Only a scene made from a metric can grow.")]
    NotAMetric,
    #[error("The scene has no parameter '{0}'.")]
    NoSuchParameter(String),
    #[error("{name} must be a whole number, not {value}.")]
    NotWhole { name: String, value: f64 },
    #[error("the mesh has no flex {0}; `isomarch analyse` counts them")]
    NoSuchFlex(usize),
    /// An argument, and what it must be.
    #[error("{what} must be {rule}")]
    OutOfRange { what: &'static str, rule: &'static str },

    /// A search for a shape came back empty, or only with a strained state.
    #[error("{}", sentences(notes, names))]
    NoShape { notes: Vec<Note>, names: Names },
    #[error("{} --best-fit writes it.", sentences(notes, names))]
    OnlyStrained { notes: Vec<Note>, names: Names },
    #[error("advice needs a shape that keeps the lengths; try a larger --tolerance")]
    AdviceNeedsEmbedding { length_error: f64 },
    #[error("the shape breaks the conditions: {}", solving::breach(breach, names))]
    BreaksConditions { breach: Breach, names: Names },

    #[error("{}: {why}", file.display())]
    FileOffThePins { file: PathBuf, why: OffThePins },
    #[error("{} holds the lengths, and this file would replace them; choose another name", .0.display())]
    WouldReplaceInput(PathBuf),
    #[error("3MF holds solids: add --thicken or --struts")]
    NotASolid,
    #[error("cancelled")]
    Cancelled,

    #[error(transparent)]
    Flip(#[from] NoFlip),
    #[error(transparent)]
    NoEmbedding(#[from] NoEmbedding),
    #[error(transparent)]
    Uncountable(#[from] Uncountable),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    OffThePins(#[from] OffThePins),
    #[error(transparent)]
    Path(#[from] NoPath),
    #[error(transparent)]
    Unloadable(#[from] Unloadable),
    #[error(transparent)]
    Unsuited(#[from] Unsuited),
    #[error(transparent)]
    Recipe(#[from] RecipeError),
    #[error(transparent)]
    Framework(#[from] FrameworkError),
    #[error(transparent)]
    File(#[from] FileError),
}

impl Refusal {
    /// Whether the request was in order, and there was just no shape to give.
    pub fn found_no_shape(&self) -> bool {
        match self {
            Self::NoShape { .. }
            | Self::NothingDifferent
            | Self::NoForm
            | Self::NoDesign(NoDesign::NotShared(_) | NoDesign::Stopped)
            | Self::OnlyStrained { .. }
            | Self::AdviceNeedsEmbedding { .. }
            | Self::BreaksConditions { .. } => true,
            Self::Flip(why) => why.obstacle() != FlipObstacle::Held,
            Self::NoEmbedding(why) => why.failure() != Failure::Misapplied,
            _ => false,
        }
    }
}

fn sentences(notes: &[Note], names: &Names) -> String {
    notes.iter().map(|note| note.sentence(names)).collect::<Vec<_>>().join(" ")
}

/// What stands in the way of a flip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum FlipObstacle {
    /// The vertex is pinned, or is a corner of the triangle that is held in place of pins.
    Held,
    /// The vertex lies in the plane of its references or its neighbours, and has no other side.
    NoOtherSide,
    /// It is proved that no embedding has the vertex flipped.
    Impossible,
    /// The search gave up, which proves nothing.
    NotFound,
    /// The only state found with the vertex flipped is a strained one.
    OnlyStrained,
    /// The other candidate does not fit further edges, and no repair was asked for.
    NeedsRepair,
}

/// Why a flip was not made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct NoFlip {
    /// Such as "vertex 3" or "5 vertices".
    pub subject: String,
    pub cause: FlipCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlipCause {
    Held,
    /// It has too few references.
    Swings,
    SpheresTouch,
    /// The vertices around it give it no sides.
    Level,
    SameShape,
    HeldByFurtherEdges,
    OutOfMemory,
    /// A search of the march's tree failed, with these further demands on it.
    NoRepair {
        is_proved: bool,
        has_locks: bool,
        has_conditions: bool,
    },
    SpringsBack {
        has_locks: bool,
        has_conditions: bool,
    },
}

impl FlipCause {
    pub(in crate::document) fn of(self, subject: &str) -> Refusal {
        NoFlip { subject: subject.to_owned(), cause: self }.into()
    }
}

impl NoFlip {
    pub fn obstacle(&self) -> FlipObstacle {
        match self.cause {
            FlipCause::Held => FlipObstacle::Held,
            FlipCause::Swings | FlipCause::SpheresTouch | FlipCause::Level | FlipCause::SameShape => {
                FlipObstacle::NoOtherSide
            }
            FlipCause::HeldByFurtherEdges => FlipObstacle::NeedsRepair,
            FlipCause::NoRepair { is_proved: true, .. } => FlipObstacle::Impossible,
            FlipCause::NoRepair { .. } | FlipCause::SpringsBack { .. } | FlipCause::OutOfMemory => {
                FlipObstacle::NotFound
            }
        }
    }
}

impl fmt::Display for NoFlip {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let subject = &self.subject;
        let why = match self.cause {
            FlipCause::Held => "it is held in place".into(),
            FlipCause::Swings => "it has too few references to have two places, and swings instead".into(),
            FlipCause::SpheresTouch => "its spheres touch, so it has only one place".into(),
            FlipCause::Level => {
                "there is no other side, since the vertices around are level with it or in a line".into()
            }
            FlipCause::SameShape => "that leads back to the same shape".into(),
            FlipCause::OutOfMemory => "the mesh does not fit in memory".into(),
            FlipCause::SpringsBack { has_locks, has_conditions } => {
                let or_breaks = if has_conditions { " or breaks the conditions" } else { "" };
                let locks = if has_locks { " while the locked vertices keep their sides" } else { "" };
                format!("it springs back{or_breaks}{locks}. Try a larger patch around it")
            }
            FlipCause::HeldByFurtherEdges => {
                return write!(out, "Further edges hold {subject}: the other candidate does not fit them.");
            }
            FlipCause::NoRepair { is_proved, has_locks, has_conditions } => {
                let demands = match (has_locks, has_conditions) {
                    (false, false) => "",
                    (false, true) => " and the conditions met",
                    (true, false) => " and the locked choices kept",
                    (true, true) => ", the locked choices kept and the conditions met",
                };
                return match is_proved {
                    true => {
                        write!(out, "No embedding has {subject} flipped{demands}. That is proved: every branch ends.")
                    }
                    false => write!(
                        out,
                        "The search for an embedding with {subject} flipped{demands} gave up. One may still exist."
                    ),
                };
            }
        };
        write!(out, "Cannot flip {subject}: {why}.")
    }
}
