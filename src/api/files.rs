//! Reading and writing files.

use super::error::{Error, scene_with, state_with};
use super::scene::Scene;
use crate::model::{Embedding, Framework};
use crate::use_cases::{filming, writing};
use crate::{FileError, Look};
use std::path::Path;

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
    let scene = Scene::open(input)?;
    Ok(Contents { framework: scene.framework().clone(), shape: scene.shape(), remarks: scene.remarks().to_vec() })
}

/// Writes the format that the path's extension names, whole or not at all.
///
/// `.obj`, `.ply` and `.stl` need a shape. `.json` and `.fold` hold one if it is given, and `.csv` is a cut list. Only
/// `.json` holds the pins, the tolerance and the material. [`Scene::write`] keeps a file's unit, view and formulas too. `.stl` rounds
/// to f32, which changes the lengths of a mesh that lies far from the origin. In [another space](Framework::in_space) there
/// are only `.json` and `.csv`, which is then a table of the shape's coordinates if one is given.
///
/// `.svg` and `.cp` are the crease pattern of a flat sheet, whatever the shape.
///
/// # Errors
/// The extension is another, a shape is missing or is another framework's, or the file cannot be written.
pub fn write(path: impl AsRef<Path>, framework: &Framework, shape: Option<&Embedding>) -> Result<(), Error> {
    let scene = scene_with(framework, shape)?;
    writing::write(path.as_ref(), &scene, scene.saved_shape().as_ref())?;
    Ok(())
}

/// Draws a shape as a PNG or an SVG, by the extension, of `size` pixels, width first. It needs no display.
///
/// # Errors
/// The name does not end in `.png` or `.svg`, a side is not from 16 to 8192, the shape is another framework's, or the
/// file cannot be written.
pub fn render(path: impl AsRef<Path>, framework: &Framework, shape: &Embedding, size: [usize; 2]) -> Result<(), Error> {
    Ok(filming::render(&state_with(framework, shape)?, &Look::new(size), path.as_ref())?)
}
