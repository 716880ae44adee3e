//! Taking hold of a shape.

use super::error::Error;
use super::filming::Film;
use super::scene::Scene;
use crate::use_cases::handling::{self, Handled};
use crate::use_cases::opening;
use crate::use_cases::types::Setting;
use crate::{Control, Drive, Embedding, Ending};

/// What came of a pull or a drive.
#[derive(Clone, Debug)]
pub struct Motion {
    film: Film,
    ending: Ending,
}

/// Pulls a vertex along the straight way to a point, and lets go. It starts from the scene's saved shape, or else its own or the
/// solver's. No length is changed.
///
/// A mechanism follows with every length kept, as near as it can. Anything else gives as an elastic structure would, up to a
/// force that strains it by some tens of per cent, and then springs back or snaps. The way takes so many `frames`, and coming
/// to rest some more. In the plane the point has two coordinates, and in more than three dimensions it is one of the picture.
///
/// ```
/// use isomarch::{Ending, Scene};
///
/// let dome = Scene::open("snapping-dome")?;
/// let snapped = isomarch::pull(&dome, 0, &[0.0, 0.0, -0.1], 20, &Default::default())?;
/// assert_eq!(snapped.ending(), Ending::Strained);
/// assert!(snapped.shape().max_length_error() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The scene has no shape, the vertex is pinned or does not exist, the point is not finite, or the frames are not from 2 to 2000.
pub fn pull(scene: &Scene, vertex: usize, to: &[f64], frames: usize, control: &Control) -> Result<Motion, Error> {
    let state = opening::shaped(scene.inner().clone(), control)?;
    Ok(Motion::of(handling::pull(&state, vertex, to, frames, control)?.handled))
}

/// Drives bars and folds together, from where they stand to their `settings`. The shape follows, takes a strain where it must,
/// and may snap. The scene's other actuators hold still, and what is driven becomes an actuator of the [result](Motion::scene).
///
/// # Errors
/// The scene has no shape, a setting is out of range or names no bar or fold that can move, or no shape at rest was found.
pub fn drive(scene: &Scene, settings: &[(Drive, f64)], frames: usize, control: &Control) -> Result<Motion, Error> {
    let state = opening::shaped(scene.inner().clone(), control)?;
    let settings: Vec<Setting> = settings.iter().map(|&(drive, value)| Setting { drive, value }).collect();
    Ok(Motion::of(handling::drive(&state, &settings, frames, control)?))
}

impl Motion {
    fn of(Handled { state, reel, ending }: Handled) -> Self {
        Self { film: Film { state, reel }, ending }
    }

    /// How it ended.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The shape that it ended in.
    pub fn shape(&self) -> &Embedding {
        &self.film.state.shape
    }

    /// The scene saved in that shape, with any lengths that were driven.
    pub fn scene(&self) -> Scene {
        Scene::of(self.film.state.to_scene())
    }

    /// The frames on the way.
    pub fn film(&self) -> &Film {
        &self.film
    }

    /// The hand's force on the vertex in each frame, in the units of the [stiffness](crate::Stock). It is zero where nothing is strained by a hand.
    pub fn forces(&self) -> Vec<[f64; 3]> {
        self.film.reel.forces()
    }
}
