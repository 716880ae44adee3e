//! Reading and writing files.

use super::error::{Error, measured_for, scene_with};
use crate::document::{Standing, State};
use crate::io::export::{export, export_shape};
use crate::io::{self, FileError, Scene};
use crate::model::{Embedding, Framework};
use crate::picture::Palette;
use crate::picture::figure::{Figure, Format, Style};
use crate::picture::image::{MAX_SIDE, MIN_SIDE};
use std::path::Path;
use std::sync::Arc;

/// The framework in a scene, mesh or table file, or in the built-in scene of that name.
///
/// ```
/// assert_eq!(isomarch::open("ruffle-12")?.vertex_count(), 378);
/// # Ok::<(), isomarch::FileError>(())
/// ```
///
/// # Errors
/// The file cannot be read or is malformed.
pub fn open(input: impl AsRef<Path>) -> Result<Framework, FileError> {
    read(input).map(|contents| contents.framework)
}

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contents {
    /// Its lengths, pins and faces.
    pub framework: Framework,
    /// The shape that was saved in it, or else the one that its lengths were measured on. A table has none.
    pub shape: Option<Embedding>,
    /// Sentences for a person on what reading it turned up, such as a tolerance taken from its digits.
    pub remarks: Vec<String>,
}

/// [`open`], with the file's own shape and the reader's remarks.
///
/// # Errors
/// The file cannot be read or is malformed.
pub fn read(input: impl AsRef<Path>) -> Result<Contents, FileError> {
    let scene = io::open(input.as_ref())?;
    let remarks = scene.remarks();
    let shape = scene.shape.or(scene.target).map(|shape| Embedding::new(&scene.framework, shape));
    let shape = shape.or_else(|| scene.places.map(|places| Embedding::in_space(&scene.framework, places)));
    Ok(Contents { framework: Arc::unwrap_or_clone(scene.framework), shape, remarks })
}

/// Writes the format that the path's extension names, whole or not at all.
///
/// `.obj`, `.ply` and `.stl` need a shape. `.json` and `.fold` hold one if it is given, and `.csv` is a cut list. Only
/// `.json` holds the pins and the tolerance, and none holds the formulas that a framework was generated from. `.stl` rounds
/// to f32, which changes the lengths of a mesh that lies far from the origin. In [another space](Framework::in_space) there
/// are only `.json` and `.csv`, which is then a table of the shape's coordinates if one is given.
///
/// # Errors
/// The extension is another, a shape is missing or is another framework's, or the file cannot be written.
pub fn write(path: impl AsRef<Path>, framework: &Framework, shape: Option<&Embedding>) -> Result<(), Error> {
    let scene = scene_with(framework, shape)?;
    match &scene.places {
        Some(places) => export_shape(path.as_ref(), &scene, &Embedding::in_space(framework, places.clone()))?,
        None => export(path.as_ref(), &scene, scene.shape.as_deref())?,
    };
    Ok(())
}

/// Draws a shape as a PNG or an SVG, by the extension, of `size` pixels, width first. It needs no display.
///
/// # Errors
/// The name does not end in `.png` or `.svg`, a side is not from 16 to 8192, the shape is another framework's, or the
/// file cannot be written.
pub fn render(path: impl AsRef<Path>, framework: &Framework, shape: &Embedding, size: [usize; 2]) -> Result<(), Error> {
    let path = path.as_ref();
    Format::of(path)?;
    if size.iter().any(|side| !(MIN_SIDE..=MAX_SIDE).contains(side)) {
        return Err(Error::Argument(format!("each side of a picture must be from {MIN_SIDE} to {MAX_SIDE}")));
    }
    let state =
        State::showing(Scene::new(framework.clone(), None), measured_for(framework, shape)?, Standing::Embedded);
    let style = Style { size, palette: &Palette::LIGHT, transparent: false };
    Ok(Figure::new(&state, state.scene.view, style).save(path, state.positions(), None)?)
}
