//! Writing a scene in the format that a path's extension names.

use super::mesh::drawn::{cp, lines, svg};
use super::mesh::{fold, obj, ply, stl};
use super::scene::file;
use super::table::{cut_list, pins};
use super::{Caveat, Fault, FileError, Scene, extension, write_atomically};
use crate::geometry::Point;
use crate::model::{Embedding, Framework};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Scene,
    Obj,
    Ply,
    Stl,
    Fold,
    /// A crease pattern as a drawing.
    Svg,
    Cp,
    CutList,
}

impl Format {
    const ALL: [Self; 8] =
        [Self::Scene, Self::Obj, Self::Ply, Self::Stl, Self::Fold, Self::Svg, Self::Cp, Self::CutList];

    pub fn extension(self) -> &'static str {
        ["json", "obj", "ply", "stl", "fold", "svg", "cp", "csv"][self as usize]
    }

    pub fn of(path: &Path) -> Result<Self, FileError> {
        let unknown = || {
            Fault::new(format!("its extension is not one of {}", Self::ALL.map(Self::extension).join(", ")))
                .in_file(path)
        };
        Self::ALL.into_iter().find(|format| format.extension() == extension(path)).ok_or_else(unknown)
    }

    /// Meshes are those of ordinary space.
    pub fn check(self, path: &Path, framework: &Framework) -> Result<(), FileError> {
        let why = || {
            format!(
                ".{} holds meshes of ordinary space, and this is {}; use .csv or .json",
                self.extension(),
                framework.space()
            )
        };
        let is_held = framework.is_ordinary() || matches!(self, Self::Scene | Self::CutList);
        is_held.then_some(()).ok_or_else(|| Fault::new(why()).in_file(path))
    }

    pub fn needs_shape(self) -> bool {
        matches!(self, Self::Obj | Self::Ply | Self::Stl)
    }
}

/// Gives what the file could not hold.
pub fn export(path: &Path, scene: &Scene, shape: Option<&[Point]>) -> Result<Vec<Caveat>, FileError> {
    let format = Format::of(path)?;
    let framework = &*scene.framework;
    format.check(path, framework)?;
    let is_drawn = matches!(format, Format::Svg | Format::Cp);
    let strokes = if is_drawn { lines::strokes(scene).map_err(|fault| fault.in_file(path))? } else { Vec::new() };
    write_atomically(path, |out| match (format, shape) {
        (Format::Svg, _) => svg::write(out, &strokes, scene.unit),
        (Format::Cp, _) => cp::write(out, &strokes),
        (Format::Scene, _) => file::write(out, scene),
        (Format::Fold, _) => fold::writing::write(out, framework, shape, scene.unit),
        (Format::CutList, _) => cut_list::write(out, scene),
        (Format::Obj, Some(shape)) => obj::write(out, framework, shape, scene.view.is_y_up()),
        (Format::Ply, Some(shape)) => ply::write(out, framework, shape, scene.view.is_y_up()),
        (Format::Stl, Some(shape)) => stl::write(out, framework, shape),
        (_, None) => {
            Err(std::io::Error::other("this format holds positions, not lengths alone; use .json, .fold or .csv"))
        }
    })?;
    Ok(match (format, shape) {
        (Format::Stl, Some(shape)) => stl::losses(framework, shape),
        (Format::Fold, _) if framework.parts().panels.are_rigid() => vec![Caveat::PanelsNotRigid],
        (Format::Svg, _) => losses_of_drawing(framework, shape, Vec::new()),
        (Format::Cp, _) => losses_of_drawing(framework, shape, cp::losses(&strokes)),
        _ => Vec::new(),
    })
}

/// `losses` are those of its own format.
fn losses_of_drawing(framework: &Framework, shape: Option<&[Point]>, mut losses: Vec<&'static str>) -> Vec<Caveat> {
    losses.extend(framework.edges_in_faces().contains(&false).then_some("braces or rigid faces"));
    let is_folded = shape.is_some_and(|shape| !framework.is_unfolded(shape));
    let unwritten = (!losses.is_empty()).then_some(Caveat::NotWritten(losses));
    is_folded.then_some(Caveat::WrittenFlat).into_iter().chain(unwritten).collect()
}

/// Writes a shape: in ordinary space as [`export`] does, and in another as a scene or, for `.csv`, a table of coordinates.
pub fn export_shape(path: &Path, scene: &Scene, shape: &Embedding) -> Result<Vec<Caveat>, FileError> {
    match shape.places() {
        None => export(path, scene, Some(shape.positions())),
        Some(_) if Format::of(path)? == Format::CutList => {
            write_atomically(path, |out| pins::write(out, &scene.framework, shape)).map(|()| Vec::new())
        }
        Some(places) => export(path, &Scene { places: Some(places.clone()), ..scene.clone() }, None),
    }
}
