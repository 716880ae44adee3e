//! A framework with all that is saved beside it.

use super::error::{Error, measured_for};
use crate::document::{Standing, State};
use crate::io::scene::{catalogue, file};
use crate::model::{Embedding, Framework};
use crate::use_cases::{filming, handling, opening, writing};
use crate::{Control, Drive, FileError, Look, SceneOptions, Unit, io};
use std::path::Path;

/// A [`Framework`] with its shape, its unit, its view, and the formulas that it was generated from.
///
/// ```
/// let mut options = isomarch::SceneOptions::default();
/// options.parameters.push(("rise".into(), 0.2));
/// let dome = isomarch::Scene::open_with("snapping-dome", &options, &Default::default())?;
/// assert_eq!(dome.shape().and_then(|shape| shape.position(0)), Some([0.0, 0.0, 0.2]));
/// # Ok::<(), isomarch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    inner: io::Scene,
    remarks: Vec<String>,
}

/// The names of the built-in scenes, which [`open`](crate::open) takes in place of a file.
pub fn scenes() -> impl Iterator<Item = &'static str> {
    catalogue::names()
}

impl Scene {
    /// The framework alone.
    pub fn new(framework: Framework) -> Self {
        Self::of(io::Scene::new(framework, None))
    }

    pub(super) fn of(inner: io::Scene) -> Self {
        Self { remarks: inner.remarks(), inner: io::Scene { notices: Vec::new(), ..inner } }
    }

    pub(super) fn inner(&self) -> &io::Scene {
        &self.inner
    }

    /// A scene, mesh or table file, or the built-in scene of that name.
    ///
    /// # Errors
    /// The file cannot be read or is malformed.
    pub fn open(input: impl AsRef<Path>) -> Result<Self, FileError> {
        io::open(input.as_ref()).map(Self::of)
    }

    /// [`open`](Self::open), with changes. Some of those need a shape, which is then solved for.
    ///
    /// # Errors
    /// The file cannot be read, or an option does not apply to it.
    pub fn open_with(input: impl AsRef<Path>, options: &SceneOptions, control: &Control) -> Result<Self, Error> {
        let opened = opening::open(input.as_ref(), options, control)?;
        Ok(Self { inner: opened.scene, remarks: opened.remarks })
    }

    /// From the text of a scene file.
    ///
    /// # Errors
    /// The text is malformed.
    pub fn from_json(text: &str) -> Result<Self, FileError> {
        file::read(text).map(Self::of).map_err(|fault| fault.in_file(Path::new("scene")))
    }

    /// The text of a scene file, which holds all of it.
    pub fn to_json(&self) -> String {
        let mut text = Vec::new();
        // Writing to memory cannot fail.
        _ = file::write(&mut text, &self.inner);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// Its lengths, pins, faces and material.
    pub fn framework(&self) -> &Framework {
        &self.inner.framework
    }

    /// The shape that was saved in it, or else the one that its lengths were measured on. A table has none.
    pub fn shape(&self) -> Option<Embedding> {
        self.inner.given_shape()
    }

    /// What its lengths are in, if that is known.
    pub fn unit(&self) -> Option<Unit> {
        self.inner.unit
    }

    /// Sentences for a person on what opening or last changing it turned up, such as a tolerance taken from its digits.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The same scene on other lengths, pins or conditions. In another space, or with another number of vertices, only its
    /// name and its unit are kept.
    #[must_use]
    pub fn with_framework(&self, framework: Framework) -> Self {
        Self::of(self.inner.on(framework))
    }

    /// The same scene, saved in this shape.
    ///
    /// # Errors
    /// The shape is another framework's.
    pub fn with_shape(&self, shape: &Embedding) -> Result<Self, Error> {
        let shape = measured_for(self.framework(), shape)?;
        let is_own = self.inner.saved_shape().is_some_and(|own| own == shape);
        Ok(if is_own { self.clone() } else { Self::of(self.inner.clone().saved_in(Some(&shape))) })
    }

    /// The same scene with no shape saved in it. It still has any that its lengths were measured on.
    #[must_use]
    pub fn without_shape(&self) -> Self {
        Self::of(self.inner.clone().saved_in(None))
    }

    /// The same scene in this unit. If it has another already, its lengths are converted.
    ///
    /// # Errors
    /// A length would be out of range.
    pub fn with_unit(&self, unit: Unit) -> Result<Self, Error> {
        self.inner.in_unit(Some(unit)).map(Self::of).map_err(|why| Error::Argument(why.to_string()))
    }

    /// The vertices whose paths a [film](crate::film) shows.
    pub fn traces(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.inner.traces.iter().copied()
    }

    /// The same scene with these vertices traced, and no others.
    ///
    /// # Errors
    /// A vertex does not exist.
    pub fn with_traces(&self, vertices: &[usize]) -> Result<Self, Error> {
        Ok(Self::of(handling::traced(self.inner.clone(), vertices)?))
    }

    /// What each actuator drives, with the start and the end of its range. [`drive`](crate::drive) adds them.
    pub fn actuators(&self) -> impl ExactSizeIterator<Item = (Drive, [f64; 2])> + '_ {
        self.inner.actuators.iter().map(|actuator| (actuator.drive, actuator.range))
    }

    /// As [`write()`](crate::write) does, with its [shape](Self::shape). A `.json` file holds all of it. Gives sentences on what
    /// the file could not hold.
    ///
    /// # Errors
    /// The extension is not known, the format needs a shape and there is none, or the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        Ok(writing::write(path.as_ref(), &self.inner, self.shape().as_ref())?)
    }

    /// Draws its [shape](Self::shape), or else the solver's, as a PNG or an SVG.
    ///
    /// # Errors
    /// It has no shape, the look does not apply, the name does not end in `.png` or `.svg`, or the file cannot be written.
    pub fn render(&self, path: impl AsRef<Path>, look: &Look, control: &Control) -> Result<(), Error> {
        let state = match self.inner.saved_shape() {
            Some(shape) => State::showing(self.inner.clone(), shape, Standing::Embedded),
            None => opening::shaped(self.inner.clone(), control)?,
        };
        Ok(filming::render(&state, look, path.as_ref())?)
    }
}
