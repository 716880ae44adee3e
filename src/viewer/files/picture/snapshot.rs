//! What is on show, taken so that it can be drawn off the frame.

use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::derived::Same;
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::view::accents::Accents;
use crate::viewer::view::extras::OtherShapes;
use crate::viewer::view::shown::Shown;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::geometry::Point;
use isomarch::front::geometry::camera::Camera;
use isomarch::front::io::scene::view::View;
use isomarch::front::picture::figure::{Figure, Style};
use isomarch::front::picture::image::{MAX_SIDE, MIN_SIDE};

#[derive(SystemParam)]
pub struct OnShow<'w> {
    document: Res<'w, OpenDocument>,
    pub view: CurrentView<'w>,
    pub others: Res<'w, OtherShapes>,
    pub shown: Res<'w, Shown>,
    accents: Res<'w, Accents>,
}

/// All that a picture depends on.
#[derive(PartialEq)]
pub struct Snapshot {
    pub state: Same<State>,
    pub shape: Same<[Point]>,
    pub view: View,
    pub style: Style,
    compared: Option<Same<[Point]>>,
    paths: Same<Vec<Vec<Point>>>,
    /// The 3D view's width over its height.
    aspect: f64,
    fit: bool,
}

impl OnShow<'_> {
    pub fn snapshot(&self, settings: &Settings) -> Snapshot {
        let state = self.document.state();
        let viewport = self.view.viewpoint.size();
        let size = settings.picture_size.map(|side| side.clamp(MIN_SIDE, MAX_SIDE));
        Snapshot {
            state: Same::of(state),
            shape: Same(self.shown.shape.shared()),
            view: self.view.get(),
            style: Style { size, palette: settings.palette(), transparent: settings.transparent },
            compared: self.others.compared.as_ref().map(Same::of),
            paths: Same::of(&self.accents.paths),
            aspect: viewport.x / viewport.y,
            fit: settings.fit_picture,
        }
    }
}

impl Snapshot {
    pub fn figure(&self) -> Figure<'_> {
        Figure::new(&self.state.0, self.view_for(self.style.size), self.style)
            .beside(self.compared.as_ref().map(|shape| shape.0.clone()))
            .tracing(self.paths.0.to_vec())
            .fitted(&self.shape.0, self.fit)
    }

    /// The view for a picture of `size`, drawn back if the picture is narrower than the viewport and would crop it.
    pub fn view_for(&self, [width, height]: [usize; 2]) -> View {
        let narrowing = (self.aspect * height as f64 / width as f64).max(1.0);
        let camera = self.view.camera.map(|camera| Camera { distance: camera.distance * narrowing, ..camera });
        View { camera, ..self.view }
    }
}
