//! Lengths that several shapes share.

use super::error::Error;
use super::scene::Scene;
use crate::model::Embedding;
use crate::use_cases::{designing, types};
use crate::{Control, DesignOptions, Separation, Stability};

/// Lengths that several shapes share, and what a structure with them would do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// It has the shared lengths, is saved in the first shape, and keeps them all.
    pub scene: Scene,
    /// The shapes, in the order in which they were given.
    pub shapes: Vec<Embedding>,
    /// For each shape, how far each vertex is from where it was wanted.
    pub moves: Vec<Vec<f64>>,
    /// For each shape, whether the structure would stay in it.
    pub stabilities: Vec<Stability>,
    /// One for each pair of shapes, the first two first.
    pub snaps: Vec<Snap>,
    /// Whether every shape was shown to be stable, with a barrier to each other one.
    pub multistable: bool,
    /// Whether the barrier or the force is within 5% of the one that was asked for, if one was.
    pub goal_met: Option<bool>,
    /// Sentences for a person on all that, the most important first. Their wording may change.
    pub remarks: Vec<String>,
}

/// The way from one of a design's shapes to another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snap {
    /// The two shapes, counted from 0.
    pub shapes: [usize; 2],
    /// Whether they are two states.
    pub separation: Separation,
    /// The energy that the easiest way found takes, which is an upper bound.
    pub barrier: Option<f64>,
    /// The most that a press takes on the way. If none was found that leads there, it is the most that guiding every vertex takes,
    /// as the root of the sum of their forces' squares.
    pub force: Option<f64>,
    /// The vertex that is pressed, or the two between which the force acts, or none if it is guided.
    pub pressed: Vec<usize>,
}

/// Moves each scene's shape as little as is found to be needed, until all have exactly the same lengths.
///
/// The first scene gives the pins, the conditions and the material. A shape need not keep its scene's lengths. A single one that
/// has a flex gives a pair of shapes, one on each side of it.
///
/// ```
/// use isomarch::{Embedding, Framework, Scene};
///
/// // A tripod whose tip is wanted at a height of 0.5 and at one of −0.3. Equal legs need equal heights.
/// let foot = |turn: f64| [(turn * 120.0).to_radians().cos(), (turn * 120.0).to_radians().sin(), 0.0];
/// let at = |height: f64| [foot(0.0), foot(1.0), foot(2.0), [0.0, 0.0, height]];
/// let tripod = Framework::from_shape(&at(0.5), &[], &[[0, 3], [1, 3], [2, 3]])?;
/// let tripod = tripod.with_pins(&[(0, foot(0.0)), (1, foot(1.0)), (2, foot(2.0))])?;
/// let wanted = |height| Scene::new(tripod.clone()).with_shape(&Embedding::measure(&tripod, &at(height)).unwrap());
///
/// let design = isomarch::design(&[wanted(0.5)?, wanted(-0.3)?], &Default::default(), &Default::default())?;
/// assert!((design.shapes[1].position(3).unwrap()[2] + 0.4).abs() < 1e-5);
/// assert!(design.multistable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The scenes' faces or bars differ, two shapes are the same, an option is out of range, no shared lengths were found, or the
/// space is not the ordinary one.
pub fn design(scenes: &[Scene], options: &DesignOptions, control: &Control) -> Result<Design, Error> {
    let scenes: Vec<_> = scenes.iter().map(|scene| scene.inner().clone()).collect();
    let designed = designing::design_from(&scenes, options, control)?;
    Ok(Design {
        shapes: designed.scene.favourites.clone(),
        snaps: designed.design.snaps.iter().map(Snap::of).collect(),
        multistable: designed.design.is_multistable(),
        goal_met: designed.is_goal_met(),
        stabilities: designed.design.stabilities,
        moves: designed.moves,
        remarks: designed.sentences,
        scene: Scene::of(designed.scene),
    })
}

impl Snap {
    fn of(snap: &types::Snap) -> Self {
        let pressed = snap.pressed_vertices().collect();
        Self { shapes: snap.shapes, separation: snap.separation, barrier: snap.barrier(), force: snap.force(), pressed }
    }
}
