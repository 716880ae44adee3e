//! The whole motion of a mechanism with one freedom, which is followed in the background.

use super::document::OpenDocument;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::runtime::frame::{EachFrame, Step};
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::work;
use isomarch::{Control, Framework};
use std::sync::Arc;

/// Nobody asked for it, so it gets a few seconds, and a larger mesh none. The Rigidity tab follows any motion.
const BUDGET: u64 = 3 * work::BILLION;
const MOST_VERTICES: usize = 2000;

#[derive(Resource, Default)]
pub struct Cycle {
    /// The last one stays while the next of the same framework is followed, so that its slider and traces do not blink.
    last: Option<(Same<Framework>, Option<Arc<Reel>>)>,
    following: Derived<Same<State>, Option<Arc<Reel>>>,
}

impl Cycle {
    pub fn reel(&self) -> Option<&Arc<Reel>> {
        self.last.as_ref()?.1.as_ref()
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Cycle>().add_systems(EachFrame, update.in_set(Step::Insight));
}

fn update(document: Res<OpenDocument>, mut cycle: ResMut<Cycle>) {
    let state = document.state();
    if !(document.loaded && state.may_move() && state.positions().len() <= MOST_VERTICES) {
        *cycle = Cycle::default();
        return;
    }
    let subject = state.clone();
    let follow = move |control: &Control| Reel::cycle(&subject, &control.budgeted(BUDGET)).map(Arc::new);
    match cycle.following.get(Same::of(state), follow) {
        Some(reel) => cycle.last = Some((Same::of(state.framework()), (*reel).clone())),
        None => _ = cycle.last.take_if(|last| last.0 != Same::of(state.framework())),
    }
}
