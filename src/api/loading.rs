//! Materials and loads: what force a structure takes, and where it snaps.

use super::error::Error;
use super::filming::Film;
use super::scene::Scene;
use crate::document::State;
use crate::use_cases::loading::{self, Actions, Loaded};
use crate::{Control, CriticalPoint, Equilibrium, Jump, LoadOptions, Stock};
use std::path::Path;

/// A structure from no load to its goal, with every frame in balance.
#[derive(Clone, Debug)]
pub struct LoadPath {
    state: State,
    loaded: Loaded,
}

/// Follows a structure as it is loaded or pressed, from the scene's saved shape, or else its own or the solver's. A path that
/// ends early is no error: it has its frames so far, and [says why](LoadPath::halt).
///
/// ```
/// use isomarch::{CriticalKind, Scene};
///
/// let dome = isomarch::load(&Scene::open("star-dome")?, &Default::default(), &Default::default())?;
/// assert_eq!(dome.critical_points()[0].kind, CriticalKind::Limit);
/// assert_eq!(dome.peak().map(|frame| frame.force.round()), Some(347.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The scene has no shape, no supports or no loads, its space is curved or has over three dimensions, or an option is out of range.
pub fn load(scene: &Scene, options: &LoadOptions, control: &Control) -> Result<LoadPath, Error> {
    let state = loading::start(scene.inner().clone(), control)?;
    Ok(LoadPath { loaded: loading::load(&state, options, control, &mut |_| {})?, state })
}

/// The scene saved in the form that its struts and cables take. Cables that are too short are stretched. If they are too long,
/// all are shortened by the same part until they are taut, and the [remarks](Scene::remarks) say by how much.
///
/// # Errors
/// There are no cables, or they stay slack however short they are.
pub fn find_form(scene: &Scene, control: &Control) -> Result<Scene, Error> {
    Ok(Scene::of(loading::find_form(scene.inner().clone(), control)?.to_scene()))
}

impl Scene {
    /// The same scene, cut from this stock. Hinges that gain a spring rest as they are folded in its [shape](Self::shape).
    ///
    /// # Errors
    /// A value is not positive, or a substance or a modulus comes with no section, or on a scene with no unit.
    pub fn with_stock(&self, stock: Stock) -> Result<Self, Error> {
        Ok(Self::of(loading::with_stock(self.inner().clone(), stock)?))
    }

    /// The same scene with these forces on these vertices, in place of its own.
    ///
    /// # Errors
    /// A vertex does not exist, or a force is not finite.
    pub fn with_forces(&self, forces: &[(usize, [f64; 3])]) -> Result<Self, Error> {
        self.with_actions(&Actions { forces: Some(forces), ..Actions::default() })
    }

    /// The same scene with these vertices held in these directions, in place of its own rollers. A vertex may come twice.
    ///
    /// # Errors
    /// A vertex does not exist, or a direction is zero or not finite.
    pub fn with_rollers(&self, rollers: &[(usize, [f64; 3])]) -> Result<Self, Error> {
        self.with_actions(&Actions { rollers: Some(rollers), ..Actions::default() })
    }

    /// The same scene, with or without its own weight among its loads.
    ///
    /// # Errors
    /// Its stock has no density or no section.
    pub fn with_own_weight(&self, own_weight: bool) -> Result<Self, Error> {
        self.with_actions(&Actions { own_weight: Some(own_weight), ..Actions::default() })
    }

    fn with_actions(&self, actions: &Actions) -> Result<Self, Error> {
        Ok(Self::of(loading::with_actions(self.inner().clone(), actions)?))
    }
}

impl LoadPath {
    /// The first is at no load.
    pub fn frames(&self) -> &[Equilibrium] {
        &self.loaded.path.frames
    }

    /// Where a load path loses or gains stability, in order. A press has none.
    pub fn critical_points(&self) -> &[CriticalPoint] {
        &self.loaded.path.critical
    }

    /// Where a pressed structure snaps, in order.
    pub fn jumps(&self) -> &[Jump] {
        &self.loaded.path.jumps
    }

    /// The frame in which it first gives way, if it does: at a critical point, or where a press's force first falls.
    pub fn peak(&self) -> Option<&Equilibrium> {
        self.frames().get(self.loaded.path.peak()?)
    }

    /// With an imperfection: the force at the peak without it.
    pub fn perfect_peak(&self) -> Option<f64> {
        self.loaded.perfect_peak
    }

    /// What the structure does, in a sentence or two.
    pub fn summary(&self) -> String {
        self.loaded.summary()
    }

    /// Why it ends short of its goal, if it does.
    pub fn halt(&self) -> Option<String> {
        self.loaded.halt()
    }

    /// Sentences for a person, such as on struts that would buckle by themselves.
    pub fn remarks(&self) -> &[String] {
        &self.loaded.remarks
    }

    /// Each edge's force in the frame of this number, positive in tension. `None` past the last frame.
    pub fn tensions(&self, frame: usize) -> Option<Vec<f64>> {
        Some(loading::tensions(&self.loaded.path, self.frames().get(frame)?))
    }

    /// Each pin and roller, with the force that it puts on the structure in that frame.
    pub fn reactions(&self, frame: usize) -> Option<Vec<(usize, [f64; 3])>> {
        let reactions = self.loaded.path.reactions(self.frames().get(frame)?);
        Some(reactions.into_iter().map(|(vertex, force)| (vertex, force.into())).collect())
    }

    /// The frames, coloured by strain.
    pub fn film(&self) -> Film {
        Film { state: self.state.clone(), reel: self.loaded.reel() }
    }

    /// Writes force against displacement as `.csv` or `.svg`.
    ///
    /// # Errors
    /// The extension is another, or the file cannot be written.
    pub fn write_curve(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.loaded.write_curve(path.as_ref())?)
    }

    /// Writes the model as a script for OpenSeesPy. Gives sentences on what that could not hold.
    ///
    /// # Errors
    /// The file cannot be written.
    pub fn write_opensees(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        Ok(self.loaded.write_opensees(path.as_ref())?)
    }
}
