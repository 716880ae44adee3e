//! The 3D view's camera, and the rectangle that it fills.

pub mod glide;

use super::document::{Changed, Opened};
use super::pulling::Pulling;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::runtime::{frame, wake};
use bevy::prelude::*;
use bevy_egui::egui::{Pos2, Rect, vec2};
use isomarch::front::geometry::camera::{Camera, Lens, Pixel};
use isomarch::front::geometry::{self, Point};
use isomarch::front::io::scene::Shape;
use std::f64::consts::FRAC_PI_2;

/// A new formula that moves a corner of the mesh's box by more than this part of its diagonal has the mesh framed again.
const FAR_MOVE: f64 = 0.2;

/// In points from the edge of the view. A new vertex any nearer could be under the headline or a card.
const CLEAR_OF_CARDS: f32 = 70.0;
/// Between the mesh and a card, in points: room for a marker, and a little air.
const CARD_GAP: f64 = 14.0;

/// How the mesh was last framed. Until the user moves the camera or edits, it follows the cards and the view's size.
struct Framing {
    points: Shape,
    camera: Camera,
    size: Pixel,
    covered: [f64; 2],
}

#[derive(Resource)]
pub struct Viewpoint {
    /// `None` until the mesh is first framed.
    pub camera: Option<Camera>,
    /// Where the 3D view is, in points.
    pub rect: Rect,
    /// Whether the shape on show is to be framed before it is next drawn.
    pub reframe: bool,
    /// Whether the view has gone close to a small flip, and has not been framed since.
    pub is_zoomed_in: bool,
    /// How much of the view the cards take at its top and at its bottom, in points.
    covered: [f64; 2],
    framing: Option<Framing>,
    /// Which way up the camera starts.
    y_up: bool,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            camera: None,
            rect: Rect::from_min_size(Pos2::ZERO, vec2(800.0, 600.0)),
            reframe: false,
            is_zoomed_in: false,
            covered: [0.0; 2],
            framing: None,
            y_up: false,
        }
    }
}

impl Viewpoint {
    pub fn size(&self) -> Pixel {
        Pixel::new(self.rect.width().into(), self.rect.height().into())
    }

    pub fn lens(&self) -> Lens {
        self.camera.unwrap_or_default().lens(self.size())
    }

    pub fn on_screen(&self, point: &Point) -> Option<Pos2> {
        self.lens().project(point).map(|at| self.rect.min + vec2(at.x as f32, at.y as f32))
    }

    /// The part of the view between the cards at its top and at its bottom.
    pub fn uncovered(&self) -> Rect {
        let [top, bottom] = self.covered.map(|height| (height as f32).min(self.rect.height() / 3.0));
        self.rect.with_min_y(self.rect.top() + top).with_max_y(self.rect.bottom() - bottom)
    }

    /// Changes the camera, if there is one yet.
    pub fn adjust(&mut self, change: impl FnOnce(&mut Camera)) {
        if let Some(camera) = &mut self.camera {
            change(camera);
        }
    }

    /// Fits the points into the room that the cards leave.
    pub fn frame(&mut self, points: Shape) {
        let size = self.size();
        let covered = self.covered;
        self.is_zoomed_in = false;
        let camera = self.camera.get_or_insert(Camera { y_up: self.y_up, ..default() });
        camera.frame_between(&points, size, covered.map(|height| height + CARD_GAP));
        self.framing = Some(Framing { points, camera: *camera, size, covered });
    }

    /// Notes where the cards are. Some come only once the mesh has been analysed, so a framed mesh makes way for them.
    /// It stays put when one goes, since that happens under the user's pointer.
    pub fn make_way(&mut self, covered: [f64; 2]) {
        self.covered = covered;
        let size = self.size();
        let camera = self.camera;
        self.framing.take_if(|framing| camera != Some(framing.camera));
        let is_stale = |framing: &mut Framing| {
            framing.size != size || covered[0] > framing.covered[0] || covered[1] > framing.covered[1]
        };
        if let Some(framing) = self.framing.take_if(is_stale) {
            self.frame(framing.points);
            wake::now();
        }
    }

    fn look(&mut self, yaw: f64, pitch: f64) {
        self.adjust(|camera| (camera.yaw, camera.pitch) = (yaw, pitch));
        self.reframe = true;
    }

    fn keep_in_view(&mut self, before: &[Point], now: &[Point]) {
        let lens = self.lens();
        let size = self.size();
        let in_view = |point: &Point| lens.project(point).is_some_and(|at| at.xy().min() >= 0.0 && at.xy() <= size);
        if self.camera.is_some() && before.iter().all(in_view) && !now.iter().all(in_view) {
            self.frame(now.into());
        }
    }
}

/// If the whole of `before` is in view and some of `now` is not, frames `now`.
#[derive(Message)]
pub struct KeepInView {
    pub before: Shape,
    pub now: Vec<Point>,
}

pub fn plugin(app: &mut App) {
    frame::add_message::<KeepInView>(app);
    app.init_resource::<Viewpoint>().add_systems(
        Respond,
        (obey.in_set(Reply::Commands), follow.in_set(Reply::Follow), keep_in_view.in_set(Reply::Reels)),
    );
}

/// During a pull, the keys of the axes are the pull's.
fn obey(mut runs: MessageReader<Run>, pulling: Res<Pulling>, mut viewpoint: ResMut<Viewpoint>) {
    for Run(command) in runs.read().filter(|_| pulling.hold.is_none()) {
        match command {
            Command::Frame => viewpoint.reframe = true,
            Command::AlongX => viewpoint.look(0.0, 0.0),
            Command::AlongY | Command::AlongZ => {
                let y_up = viewpoint.camera.is_some_and(|camera| camera.y_up);
                let from_above = (*command == Command::AlongY) == y_up;
                viewpoint.look(-FRAC_PI_2, if from_above { FRAC_PI_2 } else { 0.0 });
            }
            Command::Orthographic => viewpoint.adjust(|camera| camera.orthographic ^= true),
            Command::YUp => {
                viewpoint.adjust(|camera| camera.y_up ^= true);
                viewpoint.reframe = true;
            }
            _ => {}
        }
    }
}

fn keep_in_view(mut requests: MessageReader<KeepInView>, mut viewpoint: ResMut<Viewpoint>) {
    for request in requests.read() {
        viewpoint.keep_in_view(&request.before, &request.now);
    }
}

fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut viewpoint: ResMut<Viewpoint>) {
    for change in changes.read() {
        let Changed { before, now, animate, .. } = change;
        if let Some(vertex) = change.new_vertex() {
            let clear = viewpoint.rect.shrink(CLEAR_OF_CARDS);
            viewpoint.reframe |= !viewpoint.on_screen(&now.positions()[vertex]).is_some_and(|at| clear.contains(at));
        }
        viewpoint.framing = None;
        if now.framework().space() != before.framework().space() {
            viewpoint.camera = None;
            continue;
        }
        let old = before.positions();
        let new = now.positions();
        // A new formula can put the surface anywhere. Other edits, a toggle among them, leave the camera alone.
        let regenerated = match (&before.scene.recipe, &now.scene.recipe) {
            (Some(old), Some(new)) => new.layout == old.layout && new != old,
            _ => false,
        };
        /// A scene that grows or shrinks by more than this has been given another size or unit.
        const RESIZED: f64 = 1e-3;
        let growth = now.framework().mean_length() / before.framework().mean_length();
        let is_resized = change.keeps_mesh()
            && (growth - 1.0).abs() > RESIZED
            && old.iter().zip(new).all(|(p, q)| (p * growth - q).norm() <= RESIZED * q.norm());
        viewpoint.reframe |= regenerated && moved_far(old, new) || is_resized;
        let reshaped = *animate && old.len() == new.len() && now.scene.recipe == before.scene.recipe;
        let is_refolded = now.framework().parts().pattern.part != before.framework().parts().pattern.part;
        let is_restricted = now.framework().conditions() != before.framework().conditions();
        if regenerated || reshaped || is_refolded || is_restricted {
            viewpoint.keep_in_view(old, new);
        }
    }
    if let Some(opened) = opened.read().last() {
        *viewpoint =
            Viewpoint { camera: opened.view.camera, y_up: opened.view.y_up, rect: viewpoint.rect, ..default() };
    }
}

fn moved_far(old: &[Point], new: &[Point]) -> bool {
    let [(old_low, old_high), (low, high)] = [old, new].map(geometry::bounding_box);
    let moved = (low - old_low).norm().max((high - old_high).norm());
    let diagonal = (high - low).norm().min((old_high - old_low).norm());
    moved > FAR_MOVE * diagonal
}
