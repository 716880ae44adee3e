//! The easiest way between two shapes, and the map of the ways between several.

use super::types::{Join, MapLayout, Transition};
use crate::Control;
use crate::document::{Feature, Refusal};
use crate::io;
use crate::io::scene::Shape;
use crate::model::{Embedding, Framework};
use crate::path::map;
use crate::path::transition::{onto_pins, transition};
use crate::wording::solving::percent;
use std::path::Path;

pub use map::{MOST_STATES, MOST_VERTICES};

/// Shapes that stand elsewhere are moved onto the pins first.
pub fn path(framework: &Framework, from: &Embedding, to: &Embedding, control: &Control) -> Result<Transition, Refusal> {
    Feature::Picks.require(framework.space(), "a path")?;
    let (from, _) = onto_pins(framework, from.positions())?;
    let (to, _) = onto_pins(framework, to.positions())?;
    Ok(transition(framework, [&from, &to], control)?)
}

/// The shape in a file, on the framework's pins, with what the user should know about it.
pub fn shape_in(path: &Path, framework: &Framework) -> Result<(Embedding, Vec<String>), Refusal> {
    let file = path.to_owned();
    let shape = io::open::shape_of(framework, path)?;
    let (shape, was_moved) =
        onto_pins(framework, shape.positions()).map_err(|why| Refusal::FileOffThePins { file, why })?;
    let shape = Embedding::new(framework, shape);
    let name = path.display();
    let moved = was_moved.then(|| format!("{name} was moved onto the pins."));
    let strained = (!framework.is_kept_by(&shape)).then(|| {
        format!("{name} is not an embedding: its lengths are off by up to {}.", percent(shape.max_length_error()))
    });
    Ok((shape, moved.into_iter().chain(strained).collect()))
}

/// The ways that join some states, each of which is given with its energy, and where to draw them.
pub fn state_map(framework: &Framework, states: &[(Shape, f64)], control: &Control) -> (Vec<Join>, MapLayout) {
    let shapes: Vec<_> = states.iter().map(|state| &state.0[..]).collect();
    let energies: Vec<f64> = states.iter().map(|state| state.1).collect();
    let joins = map::joins(framework, &shapes, control);
    let layout = map::layout(&energies, &joins);
    (joins, layout)
}
