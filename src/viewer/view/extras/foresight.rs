//! What a flip would do, for the vertex that the pointer rests on. It is the real flip, made off the frame and not kept.

use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::runtime::wake;
use bevy::prelude::*;
use isomarch::front::document::{Edit, Standing, State};
use isomarch::front::io::scene::Shape;
use isomarch::front::wording::solving::percent;
use isomarch::{Control, Resemblance};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A pointer that only passes over a vertex starts nothing.
const DWELL: Duration = Duration::from_millis(220);
/// On more vertices a flip takes seconds of both cores, which nobody asked for.
const LARGEST: usize = 12_000;

pub struct Foreseen {
    pub shape: Option<Shape>,
    pub words: String,
}

type Key = (Same<State>, usize, bool);

#[derive(Resource, Default)]
pub struct Foresight {
    resting: Option<(Key, Instant)>,
    flipping: Derived<Key, Foreseen>,
    pub found: Option<Arc<Foreseen>>,
}

impl Foresight {
    pub fn look(&mut self, state: &Arc<State>, vertex: Option<usize>, repair: bool) {
        let key = vertex.filter(|_| state.positions().len() <= LARGEST).map(|vertex| (Same::of(state), vertex, repair));
        if key.as_ref() != self.resting.as_ref().map(|resting| &resting.0) {
            *self = Self { resting: key.map(|key| (key, Instant::now())), ..default() };
        }
        let Some((key, since)) = self.resting.clone() else { return };
        if let Some(left) = DWELL.checked_sub(since.elapsed()) {
            return wake::after(left);
        }
        self.found = self.flipping.get(key.clone(), move |control| foresee(&key.0.0, key.1, repair, control));
    }
}

fn foresee(state: &State, vertex: usize, repair: bool, control: &Control) -> Foreseen {
    let flipped = match state.apply(Edit::Flip { vertices: vec![vertex], repair }, control) {
        Ok(outcome) => outcome.state,
        Err(refusal) => return Foreseen { shape: None, words: refusal.to_string() },
    };
    let words = match flipped.standing {
        Standing::Stuck(_) => "Flipped without repair, it would stop the march.".into(),
        Standing::Strained => {
            format!("Purple is its flip, which leaves {} strain.", percent(flipped.shape.max_length_error()))
        }
        _ if flipped.shape.resemblance(state.framework(), &state.shape) == Resemblance::MirrorImage => {
            "Purple is its flip: only the mirror image.".into()
        }
        _ => "Purple is its flip.".into(),
    };
    Foreseen { shape: Some(flipped.shape.shared()), words }
}
