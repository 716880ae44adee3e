//! Turning or zooming the view to a flip that could not be seen.

use super::Viewpoint;
use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::runtime::wake;
use crate::viewer::session::document::Changed;
use bevy::prelude::*;
use isomarch::front::geometry::camera::Camera;
use isomarch::front::picture::spotlight::sight;
use std::time::Instant;

const SECONDS: f64 = 0.5;

#[derive(Resource, Default)]
pub struct Gliding(pub Option<Glide>);

pub struct Glide {
    ends: [Camera; 2],
    /// Where it last put the camera. If the camera is elsewhere, the user has taken over.
    reached: Camera,
    started: Instant,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Gliding>()
        .add_systems(Respond, start.in_set(Reply::Notices))
        .add_systems(EachFrame, advance.in_set(Step::Camera));
}

fn start(mut changes: MessageReader<Changed>, mut viewpoint: ResMut<Viewpoint>, mut gliding: ResMut<Gliding>) {
    for change in changes.read() {
        let Some((vertex, camera)) = change.flipped.zip(viewpoint.camera) else { continue };
        let goal = sight::camera_for(&change.now, change.before.positions(), vertex, camera, viewpoint.size());
        viewpoint.is_zoomed_in |= goal.is_some_and(|goal| goal.distance < camera.distance);
        gliding.0 = goal.map(|goal| Glide { ends: [camera, goal], reached: camera, started: Instant::now() });
    }
}

fn advance(mut viewpoint: ResMut<Viewpoint>, mut gliding: ResMut<Gliding>) {
    let camera = &mut viewpoint.camera;
    let glide = &mut gliding.0;
    glide.take_if(|glide| Some(glide.reached) != *camera);
    let Some(Glide { ends, reached, started }) = glide else { return };
    let part = (started.elapsed().as_secs_f64() / SECONDS).min(1.0);
    *reached = ends[0].towards(&ends[1], part * part * (3.0 - 2.0 * part));
    *camera = Some(*reached);
    glide.take_if(|_| part == 1.0);
    wake::now();
}
