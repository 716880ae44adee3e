//! How a scene is shown: the part of a scene file that does not affect any result.

use crate::geometry::camera::Camera;
use crate::geometry::space::Space;
use crate::named::named_enum;
use serde::{Deserialize, Serialize};

named_enum! {
    /// What the colours of a picture show.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    #[non_exhaustive]
    pub enum Colouring {
        /// Front and back faces in two colours, so that folds show
        #[default]
        Plain = "plain",
        /// The step at which each vertex is placed
        Order = "order",
        /// Which side of its references' plane each vertex takes
        Side = "side",
        /// How many placed neighbours each vertex has when its turn comes
        References = "references",
        /// The largest relative error among each vertex's edges
        LengthError = "length-error",
        /// How far each vertex is from the surface its lengths were measured on
        TargetError = "target-error",
        /// The largest angle between neighbouring faces at each vertex
        Dihedral = "dihedral",
        /// Local roughness, which wrong branches raise
        Fluctuation = "fluctuation",
        /// How many times an error in the lengths is magnified at each vertex
        Amplification = "amplification",
        /// Gaussian curvature as the lengths prescribe it
        PrescribedCurvature = "prescribed-curvature",
        /// Gaussian curvature as the shape achieves it
        Curvature = "curvature",
        /// A self-stress: forces in the redundant edges that balance at every vertex
        Stress = "stress",
        /// Edges that could each be removed without losing first-order rigidity
        Redundancy = "redundancy",
        /// How far each vertex may move, over the error that every length has
        Deviation = "deviation",
    }
}

impl Colouring {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "Front and back",
            Self::Order => "Marching order",
            Self::Side => "Side taken",
            Self::References => "I2, I3 or I4",
            Self::LengthError => "Length error",
            Self::TargetError => "Distance from target",
            Self::Dihedral => "Dihedral angle",
            Self::Fluctuation => "Fluctuation",
            Self::Amplification => "Error amplification",
            Self::PrescribedCurvature => "Curvature, prescribed",
            Self::Curvature => "Curvature, achieved",
            Self::Stress => "Self-stress",
            Self::Redundancy => "Redundant edges",
            Self::Deviation => "Shift over length error",
        }
    }

    /// This colouring, or the plain one in a space where it has no meaning.
    #[doc(hidden)]
    #[must_use]
    pub fn within(self, space: Space) -> Self {
        if space.is_ordinary() || self == Self::Deviation { self } else { Self::Plain }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// Without one, the mesh is framed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub camera: Option<Camera>,
    /// Whether y is up while there is no camera to say.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub y_up: bool,
    pub colouring: Colouring,
    pub edges: bool,
    pub braces: bool,
    pub vertices: bool,
    pub target: bool,
    pub crossings: bool,
    /// Label each vertex with the step that places it.
    pub numbers: bool,
    /// Label each vertex with its own name or number instead.
    pub names: bool,
    pub shadow: bool,
    /// Shade across gentle bends, as if the faces sampled a smooth surface.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub smooth: bool,
    pub spheres: bool,
    pub map: bool,
    /// How many steps of the march are shown; all of them if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            camera: None,
            y_up: false,
            colouring: Colouring::Plain,
            edges: true,
            braces: true,
            vertices: true,
            target: false,
            crossings: false,
            numbers: false,
            names: false,
            shadow: true,
            smooth: false,
            spheres: true,
            map: true,
            step: None,
        }
    }
}

impl View {
    pub fn is_y_up(&self) -> bool {
        self.camera_or_default().y_up
    }

    /// The camera, or else one that is the right way up and has yet to be framed.
    pub fn camera_or_default(&self) -> Camera {
        self.camera.unwrap_or(Camera { y_up: self.y_up, ..Camera::default() })
    }
}
