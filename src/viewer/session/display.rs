//! What the 3D view shows: the colouring, and which marks and labels are on.

use super::camera::Viewpoint;
use super::document::Opened;
use super::playback::Playback;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::runtime::frame::{Reply, Respond};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use isomarch::front::io::scene::view::View;

#[derive(Resource, Clone, Copy, Default)]
pub struct Appearance {
    /// Without its camera and its step, which other features own. [`CurrentView`] gives the whole.
    pub view: View,
    /// Whether vertices whose flip is known to work are ringed. It is not saved with the scene.
    pub flippable: bool,
}

impl Appearance {
    fn switch(&mut self, command: Command) -> Option<&mut bool> {
        let view = &mut self.view;
        Some(match command {
            Command::Edges => &mut view.edges,
            Command::Braces => &mut view.braces,
            Command::Vertices => &mut view.vertices,
            Command::Shadow => &mut view.shadow,
            Command::Smooth => &mut view.smooth,
            Command::Spheres => &mut view.spheres,
            Command::FlatMap => &mut view.map,
            Command::Target => &mut view.target,
            Command::Crossings => &mut view.crossings,
            Command::Names => &mut view.names,
            Command::Numbers => &mut view.numbers,
            Command::Flippable => &mut self.flippable,
            _ => return None,
        })
    }

    /// Whether the command switches something that is on.
    pub fn shows(mut self, command: Command) -> bool {
        self.switch(command).is_some_and(|is_on| *is_on)
    }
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
        appearance.switch(*command).into_iter().for_each(|is_on| *is_on ^= true);
        // A vertex has room for one label.
        appearance.view.numbers &= *command != Command::Names;
        appearance.view.names &= *command != Command::Numbers;
    }
}

fn follow(mut opened: MessageReader<Opened>, mut appearance: ResMut<Appearance>) {
    if let Some(opened) = opened.read().last() {
        *appearance = Appearance { view: View { camera: None, step: None, ..opened.view }, flippable: false };
    }
}
