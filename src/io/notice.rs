//! What reading or generating a scene turned up, as data, and its sentence.

use super::caveat::Caveat;
use crate::generation::Layout;
use crate::geometry::space::Space;
use crate::model::Names;
use crate::solve::conditions::parting::Tangle;
use crate::wording::counting::additions;
use crate::wording::solving::{percent, tangle};

/// Something unusual that a mesh file may have several of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    Polygon,
    CollapsedFace,
    DuplicateVertex,
    FaceOfNoArea,
    NonManifoldEdge,
    UnusedVertex,
}

impl Oddity {
    /// A notice of so many, unless there are none.
    pub fn times(self, count: usize) -> Option<Notice> {
        (count > 0).then_some(Notice::Oddities { kind: self, count })
    }

    /// What one is called, what several are, and what was done with them.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Polygon => ["polygon", "polygons", "cut into triangles"],
            Self::CollapsedFace => [
                "face with under three different corners",
                "faces with under three different corners",
                "kept as edges only",
            ],
            Self::DuplicateVertex => {
                ["duplicate vertex", "duplicate vertices", "kept apart, as in the file. Weld, or --weld, merges them"]
            }
            Self::FaceOfNoArea => ["face of no area", "faces of no area", "kept"],
            Self::NonManifoldEdge => ["non-manifold edge", "non-manifold edges", "kept"],
            Self::UnusedVertex => ["unused vertex", "unused vertices", "kept, so that the numbering holds"],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Oddities {
        kind: Oddity,
        count: usize,
    },
    FarFromOrigin,
    SeparatePieces(usize),
    ToleranceFromDigits(f64),
    ToleranceFromPins(f64),
    /// A short list of the names that stand in only one row.
    PerhapsMisspelt(String),
    CodePageGuessed(&'static str),
    UnknownField(String),
    FacesDrawnAsBars(usize),
    CoordinatesIgnored,
    /// Halving would have run out of vertices.
    BracedInsteadOfI4 {
        around: usize,
        rows: usize,
    },
    /// The I4 grid that shows the surface would be too wide.
    TooManyRowsToHalve(usize),
    /// The sizes of an I4 grid's first and last rows.
    Widened([usize; 2]),
    LengthsMeasuredAgain,
    LayoutAdded {
        layout: Layout,
        braces: usize,
        pins: usize,
    },
    LayoutRestored(Layout),
    WorkStaysWith(Layout),
    /// A new grid has no place for the pins, braces, flips and kept shapes of the last.
    WorkLeftBehind,
    /// Kept shapes that an edit made untrue.
    FavouritesDropped(usize),
    ActuatorsDropped(usize),
    LoadsLeftBehind,
    SeamsLeftBehind,
    TakenAsMillimetres,
    /// By this part, to find the form.
    CablesShortened(f64),
    /// The shape could not follow a change of lengths smoothly.
    Snapped,
    NoLongerAPlate,
    /// The scene's own shapes, marks and formulas were those of another space.
    ShapesLeftBehind(Space),
    /// So many pins were no points of the new space.
    PinsLeftBehind(usize),
    BranchEnds,
    /// Conditions were set on a mesh with no faces.
    ConditionsIdle,
    NoCreasesToKeep,
    MovedWithinConditions,
    FoldedAgain,
    Tangled(Tangle, Names),
    File(Caveat),
}

impl Notice {
    /// If loading pins has widened a tolerance.
    pub fn of_rounded_pins(before: f64, after: f64) -> Option<Self> {
        (after > before).then_some(Self::ToleranceFromPins(after))
    }
}

impl From<Caveat> for Notice {
    fn from(caveat: Caveat) -> Self {
        Self::File(caveat)
    }
}

impl std::fmt::Display for Notice {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Oddities { kind, count } => {
                let [one, many, outcome] = kind.words();
                write!(out, "{count} {}: {outcome}.", if *count == 1 { one } else { many })
            }
            Self::FarFromOrigin => {
                write!(out, "The mesh lies far from the origin, which limits how exactly its lengths are known.")
            }
            Self::SeparatePieces(count) => {
                write!(out, "{count} separate pieces: they move freely until pinned or braced.")
            }
            Self::ToleranceFromDigits(tolerance) => {
                write!(out, "From the digits given, the lengths' relative tolerance is taken as {tolerance:e}.")
            }
            Self::ToleranceFromPins(tolerance) => {
                write!(out, "The pins' coordinates are rounded, so the lengths' tolerance is widened to {tolerance:e}.")
            }
            Self::PerhapsMisspelt(names) => write!(out, "Named in only one row, so perhaps misspelt: {names}."),
            Self::CodePageGuessed(name) => {
                write!(out, "The file is not UTF-8, and was read as {name}. If names look wrong, save it as UTF-8.")
            }
            Self::UnknownField(field) => write!(out, "The field \"{field}\" is not known, and was ignored."),
            Self::FacesDrawnAsBars(count) => {
                write!(
                    out,
                    "{count} faces are not triangles, and their diagonals are not known, so they are drawn as bars."
                )
            }
            Self::CoordinatesIgnored => {
                write!(out, "vertices_coords do not keep edges_length, so the lengths alone are used.")
            }
            Self::BracedInsteadOfI4 { around, rows } => write!(
                out,
                "I4 halves each row, and {around} vertices do not last {rows} rows, so the grid is braced instead."
            ),
            Self::TooManyRowsToHalve(rows) => write!(
                out,
                "I4 halves each row, and after {rows} rows too little of the surface would be left, so the grid is braced instead."
            ),
            Self::Widened([first, last]) => {
                write!(out, "I4 halves each row, so it starts with {first} vertices to end with {last}.")
            }
            Self::LengthsMeasuredAgain => {
                write!(out, "All lengths were measured again on the shape, so that they agree with the braces.")
            }
            Self::LayoutAdded { layout, braces, pins } => {
                write!(out, "{} layout: {} added.", layout.name(), additions(*braces, *pins))
            }
            Self::LayoutRestored(layout) => write!(out, "Back in the {} layout, as you left it.", layout.name()),
            Self::WorkStaysWith(layout) => write!(out, "Your edits stay with the {} layout.", layout.name()),
            Self::WorkLeftBehind => {
                write!(
                    out,
                    "The new grid starts without your pins, braces, flips and kept shapes. Undo brings them back."
                )
            }
            Self::FavouritesDropped(1) => {
                write!(out, "A kept shape no longer fits, and was let go. Undo brings it back.")
            }
            Self::FavouritesDropped(count) => {
                write!(out, "{count} kept shapes no longer fit, and were let go. Undo brings them back.")
            }
            Self::NoLongerAPlate => {
                write!(out, "Without its metric the sheet is no longer a plate that resists bending, but a truss.")
            }
            Self::ShapesLeftBehind(space) => write!(
                out,
                "Only the lengths are taken into {space}, and no shape, flip or formula that came with them."
            ),
            Self::PinsLeftBehind(count) => {
                write!(out, "The pins do not carry over, so all {count} were taken out. Undo brings them back.")
            }
            Self::ActuatorsDropped(1) => write!(out, "An actuator had nothing left to drive, and was removed."),
            Self::ActuatorsDropped(count) => {
                write!(out, "{count} actuators had nothing left to drive, and were removed.")
            }
            Self::SeamsLeftBehind => {
                write!(out, "The cuts that you chose belong to the old grid, and were left behind.")
            }
            Self::LoadsLeftBehind => {
                write!(
                    out,
                    "The new grid has other vertices, so the forces, rollers and single stiffnesses were left behind."
                )
            }
            Self::TakenAsMillimetres => {
                write!(
                    out,
                    "A material needs a unit, so the lengths are taken to be in millimetres. The Make tab changes that."
                )
            }
            Self::CablesShortened(part) => {
                write!(out, "The cables left it limp, so each was shortened by {} until they are taut.", percent(*part))
            }
            Self::Snapped => {
                write!(out, "The shape could not follow these lengths smoothly, and had to snap into another.")
            }
            Self::ConditionsIdle => {
                write!(out, "Crossings and folds are those of faces, and there are none, so every shape is allowed.")
            }
            Self::NoCreasesToKeep => write!(out, "There are no mountains or valleys to keep."),
            Self::File(caveat) => caveat.fmt(out),
            Self::MovedWithinConditions => {
                write!(out, "The last shape broke the conditions, so this is one near it that does not.")
            }
            Self::Tangled(place, names) => out.write_str(&tangle(place, names)),
            Self::FoldedAgain => write!(out, "The pattern was folded again from flat."),
            Self::BranchEnds => write!(out, "The branch that the shape was on ends here."),
        }
    }
}
