//! Reels that take a while to make, such as sweeps and motions.

use super::camera::KeepInView;
use super::document::OpenDocument;
use super::playback::PlayReel;
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::frame;
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::runtime::tasks::Tasks;
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::use_cases::paths::path;
use isomarch::{Control, Embedding};
use std::sync::Arc;

type Maker = dyn Fn(&State, &Control) -> Result<Reel, String> + Send + Sync;

/// Makes a reel off the frame, and plays it if the document is still the same.
#[derive(Message)]
pub struct MakeReel {
    title: &'static str,
    make: Arc<Maker>,
}

impl MakeReel {
    pub fn new(
        title: &'static str,
        make: impl Fn(&State, &Control) -> Result<Reel, String> + Send + Sync + 'static,
    ) -> Self {
        Self { title, make: Arc::new(make) }
    }

    /// The easiest way from the document's shape to the `end`.
    pub fn path_to(end: Embedding) -> Self {
        Self::new("Finding the way", move |state, control| {
            let way = path(state.framework(), &state.shape, &end, control);
            way.map(|way| Reel::transition(way.into())).map_err(|why| format!("No path: {why}."))
        })
    }
}

#[derive(Message)]
struct Made {
    of: Arc<State>,
    reel: Result<Arc<Reel>, String>,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<MakeReel>(app);
    frame::add_message::<Made>(app);
    app.add_systems(Respond, (receive.in_set(Reply::Follow), make.in_set(Reply::Reels)));
}

fn make(mut requests: MessageReader<MakeReel>, document: Res<OpenDocument>, mut tasks: ResMut<Tasks>) {
    for request in requests.read() {
        let state = document.state().clone();
        let make = request.make.clone();
        tasks.spawn(request.title, move |control| Made { reel: make(&state, control).map(Arc::new), of: state });
    }
}

fn receive(
    mut results: MessageReader<Made>,
    document: Res<OpenDocument>,
    mut framings: MessageWriter<KeepInView>,
    mut reels: MessageWriter<PlayReel>,
    mut notices: MessageWriter<Notice>,
) {
    for made in results.read() {
        match &made.reel {
            Ok(reel) if Arc::ptr_eq(&made.of, document.state()) => {
                framings.write(KeepInView { before: made.of.shape.shared(), now: reel.extent() });
                reels.write(PlayReel(reel.clone()));
            }
            Ok(_) => {}
            Err(why) => _ = notices.write(Notice::failure(why)),
        }
    }
}
