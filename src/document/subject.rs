//! Choosing the shape at which a scene is analysed.

use super::{Standing, State};
use crate::analysis::report::{Report, TooLarge, analyse};
use crate::io::scene::{Scene, Shape};
use crate::solve::Problem;
use crate::{Control, work};

/// For finding a shape to analyse at. Without one there is still the generic rank to give.
const SHAPE_BUDGET: u64 = 15 * work::BILLION;

/// The scene's own shape if that keeps its lengths and is no crease pattern left flat, or else the solver's, or else its
/// target.
pub fn shape_to_analyse(scene: &Scene, control: &Control) -> Option<Shape> {
    let target = scene.target.as_ref().filter(|target| !scene.framework.is_unfolded(target));
    let own = scene.shape.iter().chain(target).find(|shape| scene.framework.admits(shape));
    let solved = || {
        let state = State::open(scene.clone(), &control.budgeted(SHAPE_BUDGET));
        (state.is_embedding() || state.standing == Standing::BestFit).then(|| state.shape.shared())
    };
    own.cloned().or_else(solved).or_else(|| scene.target.clone())
}

/// The report on a scene in any space, at the shape that suits it.
pub fn analysed(scene: &Scene, control: &Control) -> Result<Report, TooLarge> {
    match scene.framework.is_ordinary() {
        true => analyse(&Problem::new(&scene.framework), shape_to_analyse(scene, control).as_deref(), control),
        false => State::open(scene.clone(), control).analyse(control),
    }
}
