//! Where a file was not simply taken at its word, or could not hold everything.

use super::source::Frames;
use crate::wording::solving::percent;
use std::fmt::{Display, Formatter, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Caveat {
    /// Things in the file that play no part.
    NotUsed(Vec<String>),
    Frames(Frames),
    /// So many vertices were merged into others, none from further than this.
    Welded {
        count: usize,
        farthest: f64,
    },
    NoPolygons,
    FacesFound(usize),
    TooManyEdgesForFaces(usize),
    /// So many edges of a crease pattern met others where they had no vertex.
    EdgesSplit(usize),
    /// So many ends of a drawing's lines were moved to meet others, none by more than this.
    EndsJoined {
        count: usize,
        farthest: f64,
    },
    SevenDigitsRead,
    /// Things that a format has no place for.
    NotWritten(Vec<&'static str>),
    WrittenFlat,
    FacesTurned(usize),
    Cut {
        new_vertices: usize,
    },
    CutsStayShut(usize),
    CreasesOffHinges(usize),
    BoundariesBetweenFaces(usize),
    AnglesInRadians,
    SignsFromAssignments(usize),
    /// The largest difference, in degrees.
    AnglesUnlikeShape(f64),
    /// A cell as it was written, and as it was read.
    Thousands([String; 2]),
    PerhapsThousands([String; 2]),
    /// So many lengths were given twice, differing by up to this part.
    ReadingsAveraged {
        count: usize,
        spread: f64,
    },
    DiagonalRoundOff(f64),
    /// So many cells of a matrix hold a word such as NA.
    Gaps(usize),
    /// Comments that are shaped like rows.
    RowsCommentedOut {
        count: usize,
        first_line: usize,
    },
    /// Every formula of a sheet gives 0 or nothing.
    FormulasBlank {
        count: usize,
        first_line: usize,
    },
    MergedCells {
        first_line: usize,
    },
    /// Rows and columns that a spreadsheet does not show.
    HiddenCells(Vec<String>),
    ColumnsFrom(String),
    /// Writing f32 changed a length by up to this part.
    SinglePrecision(f64),
    BracesNotWritten(usize),
    /// What black and white stand for.
    ImageAsSwelling {
        range: [f64; 2],
        is_disc: bool,
    },
    ImageCutOut {
        range: [f64; 2],
    },
    PanelsNotRigid,
}

/// Such as "1 edge is" or "2 edges are".
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The first few.
fn listed(items: &[String]) -> String {
    const SHOWN: usize = 8;
    let more = if items.len() > SHOWN { format!(" and {} more", items.len() - SHOWN) } else { String::new() };
    items[..items.len().min(SHOWN)].join(", ") + &more
}

impl Caveat {
    /// `None` if there is nothing to name.
    pub fn not_used<T: ToString>(things: impl IntoIterator<Item = T>) -> Option<Self> {
        Some(things.into_iter().map(|thing| thing.to_string()).collect::<Vec<_>>())
            .filter(|things| !things.is_empty())
            .map(Self::NotUsed)
    }
}

impl Display for Caveat {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let sentence = match self {
            Self::NotUsed(things) => format!("In the file, and not used: {}.", listed(things)),
            Self::Frames(frames) => format!(
                "This is {noun} {shown} of several: {all}. The scene panel, or --{flag}, picks another.",
                noun = frames.noun,
                shown = frames.number(frames.shown),
                all = listed(&frames.labels()),
                flag = if frames.noun == "sheet" { "sheet" } else { "frame" },
            ),
            Self::Welded { count: 0, .. } => "No two vertices stand in one place, so nothing was welded.".into(),
            Self::Welded { count, farthest: 0.0 } => {
                format!("{} welded to another in the same place.", counted(*count, "vertex was", "vertices were"))
            }
            Self::Welded { count, farthest } => format!(
                "{} welded to another at most {farthest:.1e} away, which is round-off. Lengths were measured after that.",
                counted(*count, "vertex was", "vertices were")
            ),
            Self::NoPolygons => "Every face is a triangle, and so is rigid already.".into(),
            Self::FacesFound(count) => format!("The file has no faces, and its edges enclose {count}."),
            Self::TooManyEdgesForFaces(most) => {
                format!(
                    "The file has no faces, and they are sought only among up to {most} edges, so its edges are bars."
                )
            }
            Self::EdgesSplit(count) => {
                format!("{} split where another meets it.", counted(*count, "edge was", "edges were"))
            }
            Self::EndsJoined { count, farthest } => format!(
                "{} moved by at most {farthest:.1e} to join the line that it nearly met.",
                counted(*count, "end of a line was", "ends of lines were each")
            ),
            Self::SevenDigitsRead => {
                "Only seven digits of an SVG's numbers are read. FOLD and .cp keep them all.".into()
            }
            Self::NotWritten(things) => format!("This format has no place for {}.", things.join("; or for ")),
            Self::WrittenFlat => "This format holds the flat crease pattern, and no folded shape.".into(),
            Self::FacesTurned(count) => {
                format!("{} turned over to match the rest.", counted(*count, "face was", "faces were"))
            }
            Self::Cut { new_vertices } => {
                format!(
                    "The sheet was cut along its C edges, which added {}.",
                    counted(*new_vertices, "vertex", "vertices")
                )
            }
            Self::CutsStayShut(count) => format!(
                "{} shut, since a slit needs a vertex along it to open.",
                counted(*count, "cut edge stays", "cut edges stay")
            ),
            Self::CreasesOffHinges(count) => {
                format!("{} not between two faces, and cannot fold.", counted(*count, "crease is", "creases are"))
            }
            Self::BoundariesBetweenFaces(count) => format!(
                "{} marked as boundary between two faces, and can fold either way. Mark a cut with C.",
                counted(*count, "edge is", "edges are")
            ),
            Self::AnglesInRadians => "The fold angles end at π, so they were read as radians.".into(),
            Self::SignsFromAssignments(count) => format!(
                "{} a sign that goes against its M or V. The letter was followed.",
                counted(*count, "fold angle has", "fold angles have")
            ),
            Self::AnglesUnlikeShape(degrees) => format!(
                "The fold angles differ from those of the coordinates by up to {degrees:.1}°. Solving follows the angles."
            ),
            Self::Thousands([cell, value]) => format!("Thousands separators were read: {cell} is {value}."),
            Self::PerhapsThousands([cell, value]) => {
                format!("{cell} was read as {value}. If that mark is a thousands separator, save the table without it.")
            }
            Self::ReadingsAveraged { count, spread } => format!(
                "{} given twice, differing by up to {spread:.1e} of the length. The mean is used.",
                counted(*count, "length is", "lengths are")
            ),
            Self::DiagonalRoundOff(largest) => {
                format!("The diagonal holds up to {largest:.1e}, which was taken as round-off.")
            }
            Self::Gaps(count) => {
                format!("{} marked as missing.", counted(*count, "cell of the matrix is", "cells of the matrix are"))
            }
            Self::RowsCommentedOut { count, first_line } => format!(
                "{} taken as a comment, from line {first_line} on. To keep a name that begins with # or %, put it in quotes.",
                counted(*count, "row was", "rows were")
            ),
            Self::FormulasBlank { count, first_line } => format!(
                "{} saved as 0 or empty, from line {first_line} on. To calculate them, open the workbook in a spreadsheet, and save it again.",
                counted(*count, "formula is", "formulas are")
            ),
            Self::MergedCells { first_line } => {
                format!("Merged cells, from line {first_line} on, were read for each row that they span.")
            }
            Self::HiddenCells(places) => format!("Hidden in the sheet, and read all the same: {}.", listed(places)),
            Self::PanelsNotRigid => {
                "FOLD does not say that faces are rigid. Ask for rigid faces again when you open it.".into()
            }
            Self::ImageAsSwelling { range: [black, white], is_disc } => format!(
                "The image is the swelling of a {}, from {black:.4} at black to {white:.4} at white. The sliders, or --set, change those.",
                if *is_disc { "disc" } else { "rectangle" }
            ),
            Self::ImageCutOut { range: [black, white] } => format!(
                "The image's opaque part is the sheet. Its lengths are swollen, from {black:.4} at black to {white:.4} at white."
            ),
            Self::ColumnsFrom(file) => format!("The columns are as {file} gives them."),
            Self::SinglePrecision(strain) => format!(
                "STL keeps only seven digits (f32), which changes these lengths by up to {}. Use OBJ or PLY to keep them.",
                percent(*strain)
            ),
            Self::BracesNotWritten(count) => {
                format!("STL holds only faces, so {} left out.", counted(*count, "brace was", "braces were"))
            }
        };
        out.write_str(&sentence)
    }
}
