//! Writing a scene or its shape in the format that a file's extension names.

use super::opening::shaped;
use crate::Control;
use crate::document::explore::album::Album;
use crate::document::explore::gallery::Entry;
use crate::document::study::Chart;
use crate::document::{Feature, Refusal, State};
use crate::io::export::{Format, export, export_shape};
use crate::io::{self, FileError, Scene, extension};
use crate::model::Embedding;
use crate::picture::chart;
use std::path::Path;

/// Refuses an `output` that could not take a shape of this scene, before one is sought.
pub fn check_output(output: &Path, scene: &Scene, input: &Path) -> Result<Format, Refusal> {
    let format = Format::of(output)?;
    format.check(output, &scene.framework)?;
    let holds_coordinates = format == Format::CutList && !scene.framework.offers(Feature::Surfaces);
    if holds_coordinates {
        check_apart(output, input)?;
    }
    Ok(format)
}

/// Refuses an `output` that is the input, for a file that will not hold the lengths.
pub fn check_apart(output: &Path, input: &Path) -> Result<(), Refusal> {
    let is_input = output.canonicalize().is_ok_and(|output| input.canonicalize().ok() == Some(output));
    if is_input { Err(Refusal::WouldReplaceInput(output.into())) } else { Ok(()) }
}

/// Gives what the file could not hold. Where there are no mesh files, a `.csv` of a shape is its coordinates.
pub fn write(path: &Path, scene: &Scene, shape: Option<&Embedding>) -> Result<Vec<String>, FileError> {
    let losses = match shape {
        Some(shape) => export_shape(path, scene, shape)?,
        None => export(path, scene, None)?,
    };
    Ok(losses.iter().map(ToString::to_string).collect())
}

pub struct Conversion {
    /// Leaves out all that a shape could be read off.
    pub lengths_only: bool,
    /// Whether a crease pattern is written folded, though it was given flat.
    pub folds: bool,
}

/// Writes the scene, in its own shape or else the solver's if the format needs one. Gives what the user should know.
pub fn convert(mut scene: Scene, how: &Conversion, path: &Path, control: &Control) -> Result<Vec<String>, Refusal> {
    if extension(path) == "3mf" {
        return Err(Refusal::NotASolid);
    }
    let format = Format::of(path)?;
    format.check(path, &scene.framework)?;
    let is_left_flat = |target: &_| scene.shape.is_none() && !how.folds && scene.framework.is_unfolded(target);
    let flat = scene.target.clone().filter(|target| is_left_flat(target));
    let mut remarks = Vec::new();
    let mut shape = None;
    if how.lengths_only {
        scene = scene.lengths_only();
        remarks.extend(scene.remarks());
    } else if format.needs_shape() || format == Format::Fold {
        shape = match flat {
            Some(flat) => {
                remarks.push("The crease pattern is written flat, as it was given. `solve` folds it.".into());
                Some(Embedding::new(&scene.framework, flat))
            }
            None => match shaped(scene.clone(), control) {
                // FOLD can hold the lengths alone.
                Err(_) if format == Format::Fold => None,
                state => Some(state.inspect(|state| remarks.extend(state.remarks()))?.shape),
            },
        };
    }
    remarks.extend(write(path, &scene, shape.as_ref())?);
    if scene.framework.pins().len() > 0 && format != Format::Scene {
        remarks.push("Only a .json scene holds pins, so they are not in this file.".into());
    }
    Ok(remarks)
}

/// Writes a file for each entry, with an index, and gives their number.
pub fn write_album(
    folder: &Path,
    state: &State,
    entries: &[Entry],
    y_up: bool,
    control: &Control,
) -> Result<usize, FileError> {
    let mut wanted = entries.iter().take_while(|_| !control.is_cancelled());
    Album::write(folder, state.framework(), y_up, |album| {
        wanted.try_for_each(|entry| album.add(state.framework(), entry))
    })
}

/// Writes an experiment's chart to the folder, as a CSV and a PNG of this `name`.
pub fn write_chart(folder: &Path, name: &str, found: &Chart) -> Result<(), FileError> {
    io::write_together(|| {
        io::create_folder(folder)?;
        io::write_atomically(&folder.join(name).with_extension("csv"), |out| found.write_csv(out))?;
        chart::render(found).save_png(&folder.join(name).with_extension("png"))
    })
}
