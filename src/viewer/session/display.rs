//! What the 3D view shows: the colouring, and which marks and labels are on.

use super::camera::Viewpoint;
use super::document::Opened;
use super::playback::Playback;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::runtime::frame::{Reply, Respond};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use isomarch::front::io::scene::view::View;

#[derive(Resource, Default)]
pub struct Appearance {
    /// Without its camera and its step, which other features own. [`CurrentView`] gives the whole.
    pub view: View,
    /// Whether vertices whose flip is known to work are ringed. It is not saved with the scene.
    pub flippable: bool,
}

/// The view as it is saved with a scene, and drawn.
#[derive(SystemParam)]
pub struct CurrentView<'w> {
    pub appearance: Res<'w, Appearance>,
    pub viewpoint: Res<'w, Viewpoint>,
    pub playback: Res<'w, Playback>,
}

impl CurrentView<'_> {
    pub fn get(&self) -> View {
        View { camera: self.viewpoint.camera, step: self.playback.step, ..self.appearance.view }
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Appearance>()
        .add_systems(Respond, (obey.in_set(Reply::Commands), follow.in_set(Reply::Follow)));
}

fn obey(mut runs: MessageReader<Run>, mut appearance: ResMut<Appearance>) {
    for Run(command) in runs.read() {
        appearance.view.numbers ^= *command == Command::Numbers;
    }
}

fn follow(mut opened: MessageReader<Opened>, mut appearance: ResMut<Appearance>) {
    if let Some(opened) = opened.read().last() {
        *appearance = Appearance { view: View { camera: None, step: None, ..opened.view }, flippable: false };
    }
}
