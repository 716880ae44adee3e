//! What a design is asked to keep and to meet, and why there may be none.

use crate::model::FrameworkError;

/// The work grows with the cube of their number.
pub const MOST_SHAPES: usize = 6;

/// What a design has to keep, and what its snap has to take. The first scene's pins, and its conditions on crossings and
/// folds, are always kept.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct DesignOptions {
    /// Vertices that stay where each shape has them. If all the shapes have them in one place, they become pins.
    pub held: Vec<usize>,
    /// Holds the free edge of a surface in the same way.
    pub hold_rim: bool,
    /// Keeps each turn and reflection of the first shape that the others nearly have too.
    pub keep_symmetry: bool,
    /// No edge is shorter than this.
    pub shortest: Option<f64>,
    /// No edge is longer than this.
    pub longest: Option<f64>,
    /// The energy that it is to take to go from the first shape to the second.
    pub barrier: Option<f64>,
    /// The force that this is to take, in place of the energy.
    pub force: Option<f64>,
}

/// Shapes are counted from 1, and a vertex, an edge or a face is given by what the user calls it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NoDesign {
    #[error("A design takes from 1 to {MOST_SHAPES} shapes, and {0} were given.")]
    ShapeCount(usize),
    #[error("Shape {shape} has {found} vertices, and shape 1 has {wanted}.")]
    VertexCount { shape: usize, found: usize, wanted: usize },
    #[error(
        "Shape {has} has the {what}, and shape {lacks} does not. They need the same faces and bars, numbered alike."
    )]
    Mismatch { what: String, has: usize, lacks: usize },
    #[error("Shapes {} and {} are the same, so there is nothing to design.", .0[0], .0[1])]
    SameShape([usize; 2]),
    #[error("There are no edges, so there are no lengths to design.")]
    NoEdges,
    #[error("Both ends of {0} are held, and its length differs between the shapes. Let one of them go.")]
    HeldApart(String),
    #[error("There is no rim to hold: no edge is the side of just one face.")]
    NoRim,
    #[error("One shape gives a pair only if it has a flex, and this one has none. Give a second shape.")]
    NoFlex,
    #[error(
        "No shared lengths were found: they still differ by up to {0:.1e} of themselves. Hold fewer vertices, or ease the limits."
    )]
    NotShared(f64),
    #[error("The mesh does not fit in memory.")]
    OutOfMemory,
    #[error("It was stopped before the shapes shared their lengths.")]
    Stopped,
    #[error(transparent)]
    Framework(#[from] FrameworkError),
}
