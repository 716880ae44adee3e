//! What an edit gives.

use crate::document::State;
use crate::model::Embedding;

pub struct Outcome {
    pub state: State,
    /// What happened, in a sentence; empty when the picture says it all.
    pub message: String,
    /// Vertices whose choice a repair changed.
    pub repaired: Vec<usize>,
    /// The shapes of a snap on the way, if there was one.
    pub way: Vec<Embedding>,
}

impl From<State> for Outcome {
    fn from(mut state: State) -> Self {
        let message = state.scene.remarks().join(" ");
        state.scene.notices.clear();
        Self { message, state, repaired: Vec::new(), way: Vec::new() }
    }
}
