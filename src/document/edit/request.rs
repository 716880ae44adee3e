//! Every change that the user can ask for.

use crate::document::Feature;
use crate::generation::mesh_bracing::Additions;
use crate::generation::noise::Noise;
use crate::generation::{Layout, Recipe};
use crate::geometry::Point;
use crate::geometry::space::Space;
use crate::io::Scene;
use crate::io::scene::Shape;
use crate::make::seams::Seams;
use crate::make::units::Unit;
use crate::model::{Conditions, Embedding, Mechanics};
use crate::motion::actuator::{Actuator, Drive, Setting};
use crate::solve::Method;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Flip {
        vertices: Vec<usize>,
        repair: bool,
    },
    /// Takes another embedding or strained state of the same framework.
    Adopt(Embedding),
    /// The same while browsing, which is not work to save.
    Visit(Embedding),
    /// The same for a clearly different shape, which this seed chooses.
    Surprise(u64),
    /// The same for the shape that a pull ended in.
    Pulled(Embedding),
    /// Drives actuators to these settings.
    Drive(Vec<Setting>),
    /// Adds an actuator, or gives one another range.
    FitActuator(Actuator),
    RemoveActuator(Drive),
    Trace(Vec<usize>, bool),
    /// Other cuts, tabs or places for what is made.
    Seams(Box<Seams>),
    /// Another material, or other loads or rollers.
    Mechanics(Box<Mechanics>),
    /// Makes an edge a cable, or a bar again.
    Cable([usize; 2], bool),
    /// Lets struts and cables take their form. Cables that leave it limp are shortened.
    FindForm,
    /// Solves the same lengths in another space.
    Space(Space),
    Pin(Vec<usize>),
    Unpin(Vec<usize>),
    /// As far as the shape can follow.
    MovePin(usize, Point),
    /// The whole way, with its edges changed so that no other vertex moves.
    ForcePin(usize, Point),
    LoadPins(PathBuf),
    Lock(Vec<usize>, bool),
    /// Keeps the shape as a favourite, or stops keeping it.
    Favourite(Embedding),
    /// The same for a shape to design for, which need not keep the lengths. The first brings the shape on screen with it.
    Sketch(Shape),
    /// Takes a scene whose lengths were designed for its kept shapes.
    Design(Box<Scene>),
    Layout(Layout),
    /// Between I4 and a layout with many shapes.
    ToggleLayout,
    /// With a shape, that shape is kept instead of solving afresh.
    Regenerate(Box<Recipe>, Option<Shape>),
    /// A slightly different recipe, which the shape follows continuously.
    Grow(Box<Recipe>),
    /// Solves again from lengths alone.
    Solve(Method),
    Noise(Noise),
    Tolerance(f64),
    /// If the shape breaks them, one near it is sought that does not.
    Conditions(Conditions),
    /// Folds a crease pattern by this part of the way from flat.
    Fold(f64),
    RigidFaces(bool),
    /// Scales the scene until the longest side of its bounding box is this long.
    Size(f64),
    /// Lengths are converted if they had a unit already.
    Unit(Option<Unit>),
    /// Merges the vertices that stand in one place.
    Weld,
    Add(Additions),
    /// A new vertex at the point that is drawn there, with a bar from this one if there is one.
    AddJoint(Point, Option<usize>),
    /// An edge as long as its ends are apart. Unlike a brace, it belongs to no layout.
    AddBar([usize; 2]),
    /// Its sides stay.
    DeleteFace([usize; 3]),
    DeleteEdge([usize; 2]),
    FlipEdge([usize; 2]),
    SetLength([usize; 2], f64),
    /// A new vertex, joined to three or four others.
    Attach(Vec<usize>),
    DeleteVertices(Vec<usize>),
}

impl Edit {
    /// The [names](Self::name) by which the window knows a shape that the hand or an actuator has just left.
    pub const PULL: &str = "pull";
    pub const DRIVE: &str = "drive";

    /// What the undo menu calls it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Flip { .. } => "flip",
            Self::Adopt(_) | Self::Visit(_) | Self::Surprise(_) => "change of shape",
            Self::Pulled(_) => Self::PULL,
            Self::Drive(_) => Self::DRIVE,
            Self::FitActuator(_) | Self::RemoveActuator(_) => "change of actuators",
            Self::Trace(..) => "trace",
            Self::Seams(_) => "change of seams",
            Self::Mechanics(_) => "change of material or loads",
            Self::Cable(..) => "change of cables",
            Self::FindForm => "form finding",
            Self::Space(_) => "change of space",
            Self::Pin(_) | Self::LoadPins(_) => "pin",
            Self::Unpin(_) => "unpin",
            Self::MovePin(..) | Self::ForcePin(..) => "move of a pin",
            Self::Lock(..) => "lock",
            Self::Favourite(_) => "favourite",
            Self::Sketch(_) => "sketch",
            Self::Design(_) => "design",
            Self::Layout(_) | Self::ToggleLayout => "layout",
            Self::Regenerate(..) | Self::Grow(_) => "design change",
            Self::Solve(_) => "solve",
            Self::Noise(_) => "noise",
            Self::Tolerance(_) => "tolerance",
            Self::Conditions(_) => "change of conditions",
            Self::Fold(_) => "fold",
            Self::RigidFaces(_) => "change of faces",
            Self::Weld => "weld",
            Self::Size(_) => "change of size",
            Self::Unit(_) => "change of unit",
            Self::Add(_) => "bracing",
            Self::DeleteEdge(_) => "edge deletion",
            Self::FlipEdge(_) => "edge flip",
            Self::SetLength(..) => "length",
            Self::Attach(_) | Self::AddJoint(..) => "new vertex",
            Self::AddBar(_) => "new bar",
            Self::DeleteFace(_) => "face deletion",
            Self::DeleteVertices(_) => "vertex deletion",
        }
    }

    /// What a space must offer for it, if not every one does.
    pub fn feature(&self) -> Option<Feature> {
        match self {
            Self::Layout(_) | Self::ToggleLayout | Self::Regenerate(..) | Self::Grow(_) => Some(Feature::Grids),
            Self::Size(_) | Self::Unit(_) => Some(Feature::Grids),
            Self::Conditions(_) | Self::Fold(_) | Self::RigidFaces(_) | Self::Weld => Some(Feature::Surfaces),
            Self::FlipEdge(_) | Self::Attach(_) => Some(Feature::Surfaces),
            Self::Sketch(_) | Self::Design(_) | Self::Seams(_) => Some(Feature::Making),
            Self::Noise(_) => Some(Feature::MarchDetails),
            Self::Solve(method) if *method != Method::March => Some(Feature::MarchDetails),
            _ => None,
        }
    }

    pub(super) fn vertices(&self) -> Vec<usize> {
        match self {
            Self::Flip { vertices, .. }
            | Self::Pin(vertices)
            | Self::Unpin(vertices)
            | Self::Lock(vertices, _)
            | Self::Trace(vertices, _)
            | Self::DeleteVertices(vertices)
            | Self::Attach(vertices) => vertices.clone(),
            Self::MovePin(vertex, _) | Self::ForcePin(vertex, _) => vec![*vertex],
            Self::AddJoint(_, from) => from.iter().copied().collect(),
            Self::Cable(ends, _) => ends.to_vec(),
            Self::Seams(seams) => seams.vertices().collect(),
            Self::DeleteFace(corners) => corners.to_vec(),
            Self::AddBar(ends) | Self::DeleteEdge(ends) | Self::FlipEdge(ends) | Self::SetLength(ends, _) => {
                ends.to_vec()
            }
            Self::Add(additions) => additions.braces.iter().flatten().chain(&additions.pins).copied().collect(),
            _ => Vec::new(),
        }
    }
}
