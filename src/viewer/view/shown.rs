//! The one account of what is on screen. It is made before the panels, so that all of them say the same in a frame.

use super::extras::Preview;
use super::stage::OnScreen;
use crate::viewer::runtime::frame::{EachFrame, Step};
use crate::viewer::runtime::wake;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::Editor;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::pulling::Pulling;
use crate::viewer::session::snapping::Snapping;
use bevy::prelude::*;
use isomarch::Embedding;
use isomarch::front::document::description::{Description, Headline, Moment};

#[derive(Resource, Deref)]
pub struct Shown {
    #[deref]
    description: Description,
    pub headline: Headline,
}

pub fn plugin(app: &mut App) {
    let description = Description::own(OpenDocument::default().state(), 0);
    app.insert_resource(Shown { description, headline: Headline::default() })
        .add_systems(EachFrame, describe.after(Step::Insight).before(Step::Panels))
        .add_systems(EachFrame, catch_up.in_set(Step::Dispatch));
}

fn describe(
    screen: OnScreen,
    pulling: Res<Pulling>,
    snapping: Res<Snapping>,
    preview: Res<Preview>,
    insight: Res<Insight>,
    editor: Res<Editor>,
    mut shown: ResMut<Shown>,
) {
    let state = screen.state();
    let fits = |count: usize| count == state.positions().len();
    let handled = pulling.hold.as_ref().and_then(|hold| hold.frame.as_ref()).or(snapping.frame.as_ref());
    let lent = preview.last_lent.clone().filter(|shape| fits(shape.len()));
    let passing = handled.map(|frame| frame.0.shape.clone()).or_else(|| Some(Embedding::new(state.framework(), lent?)));
    shown.description = match (passing.filter(|shape| fits(shape.positions().len())), &screen.playback.player) {
        (Some(shape), _) => Description::other(state, shape, Moment::Passing),
        (None, Some(player)) => {
            let moment = Moment::Frame { index: player.frame, last: player.reel.frames.len() - 1 };
            Description::other(state, screen.playback.shape(state).clone(), moment)
        }
        (None, None) => Description::own(state, screen.shown()),
    };
    let is_counting = insight.counting().is_some() || editor.is_busy();
    shown.headline = Headline::new(state, insight.count(), insight.counterpart(), is_counting);
}

/// Panels and playback move the shape after it was described, and the window must not then sleep on the old words.
fn catch_up(screen: OnScreen, shown: Res<Shown>) {
    let described = shown.shape.positions();
    let is_same_shape = std::ptr::eq(screen.shape(), described) || screen.shape() == described;
    let is_same_moment = match (shown.moment, &screen.playback.player) {
        (Moment::Own { step }, None) => step == screen.shown(),
        (Moment::Frame { index, .. }, Some(player)) => index == player.frame,
        (moment, _) => moment == Moment::Passing,
    };
    if !(is_same_shape && is_same_moment) {
        wake::now();
    }
}
