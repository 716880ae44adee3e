//! Sequences of shapes, and the paper's experiments.

use super::error::Error;
use super::scene::Scene;
use crate::document::explore::reel::{Reel, Repeat};
use crate::document::study::Chart;
use crate::document::{Refusal, State};
use crate::model::Embedding;
use crate::named::Named;
use crate::use_cases::{filming, opening, writing};
use crate::{Control, Experiment, Look, Subject};
use std::path::Path;

/// A sequence of shapes, ready to be written.
#[derive(Clone, Debug)]
pub struct Film {
    pub(super) state: State,
    pub(super) reel: Reel,
}

/// About so many `frames` of the `subject`, from the scene's saved shape, or else its own or the solver's. A flex takes as many
/// as its motion has.
///
/// ```
/// use isomarch::{Scene, Subject};
///
/// let walk = isomarch::film(&Scene::open("jansen-leg")?, &Subject::Flex(0), 40, &Default::default())?;
/// assert!(walk.frames().all(|frame| frame.max_length_error() < 1e-11));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The scene has no shape or no such subject, or the frames are not from 2 to 2000.
pub fn film(scene: &Scene, subject: &Subject, frames: usize, control: &Control) -> Result<Film, Error> {
    let state = opening::shaped(scene.inner().clone(), control)?;
    Ok(Film { reel: filming::reel(&state, subject, frames, control)?, state })
}

impl Film {
    /// Each shape, with its residual. In a sweep that is against the lengths of its own frame.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = &Embedding> {
        self.reel.frames.iter().map(|frame| &frame.shape)
    }

    /// Sentences for a person on the whole, and on each frame at which something happens, such as a snap.
    pub fn remarks(&self) -> Vec<String> {
        [self.reel.remarks.clone(), self.reel.events()].concat()
    }

    /// Whether it comes back to where it began, so that the first frame follows the last.
    pub fn closes(&self) -> bool {
        self.reel.repeat == Repeat::Round
    }

    /// Writes a `.gif`; for `NAME.png` and `NAME.obj`, the frames `NAME-0001` and so on; an animated glTF `.glb`, of at most 256
    /// evenly spaced frames; a `.csv` of positions by frame; or the [traces](Scene::with_traces) as `.svg`. A failure leaves no file.
    ///
    /// # Errors
    /// The extension is another, the look does not apply, or a file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>, look: &Look, control: &Control) -> Result<(), Error> {
        filming::write_film(&self.state, &self.reel, look, path.as_ref(), control)?;
        Ok(())
    }
}

/// The outcome of one of the paper's experiments.
#[derive(Clone, Debug)]
pub struct Study {
    experiment: Experiment,
    chart: Chart,
}

/// Runs one of the paper's experiments again.
///
/// # Errors
/// The work was cancelled.
pub fn study(experiment: Experiment, control: &Control) -> Result<Study, Error> {
    Ok(Study { experiment, chart: experiment.run(control).ok_or(Refusal::Cancelled)? })
}

impl Study {
    /// What each series has a value for, such as a layer or a number of peaks.
    pub fn categories(&self) -> &[String] {
        &self.chart.categories
    }

    /// Each series' name and values. NaN marks a value that is missing.
    pub fn series(&self) -> &[(String, Vec<f64>)] {
        &self.chart.series
    }

    /// Writes it to the folder as a CSV and a PNG, named after the experiment.
    ///
    /// # Errors
    /// A file cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        Ok(writing::write_chart(folder.as_ref(), self.experiment.key(), &self.chart)?)
    }
}
