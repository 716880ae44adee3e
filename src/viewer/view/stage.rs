//! What is on show in the 3D view: the document's shape, or a passing one, and its drawing.

use super::extras::{OtherShapes, Preview};
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::runtime::wake;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document;
use crate::viewer::session::document::{Changed, OpenDocument, Opened};
use crate::viewer::session::playback::{PlayReel, Playback};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use isomarch::front::document::State;
use isomarch::front::document::explore::reel;
use isomarch::front::geometry::Point;
use isomarch::front::geometry::camera::Lens;
use isomarch::front::io::scene::Shape;
use isomarch::front::io::scene::view::{Colouring, View};
use isomarch::front::picture::mesh::Painter;
use isomarch::front::picture::overlay::Overlay;
use isomarch::front::picture::picking::Picker;
use isomarch::front::picture::{Drawing, Palette};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Up to this many vertices a drawing is made within the frame, so shapes can be animated.
const SMALL: usize = 12_000;
/// The same for the costlier parts of a drawing: colouring by data, and finding crossings.
const TINY: usize = 1500;
const MORPH_SECONDS: f64 = 0.55;
/// How soon to look again at a drawing that is being made: about a frame of animation.
const DRAWING_POLL: Duration = Duration::from_millis(30);

type DrawingKey = (Same<Overlay>, Same<[Point]>, Option<Same<[Point]>>, [bool; 8]);

#[derive(Resource, Default)]
pub struct Stage {
    /// The shape as it is drawn.
    pub drawn: Option<Shape>,
    pub overlay: Option<Arc<Overlay>>,
    pub drawing: Option<Arc<Drawing>>,
    /// The shape that is being left, and since when.
    morph: Option<(Shape, Instant)>,
    overlays: Derived<(Same<State>, Colouring, &'static Palette), Overlay>,
    /// The strains that the overlay shows, if it does.
    pub strains: Option<Same<[f64]>>,
    drawings: Derived<DrawingKey, Drawing>,
}

/// The mesh as the user sees it.
#[derive(SystemParam)]
pub struct OnScreen<'w> {
    document: Res<'w, OpenDocument>,
    pub stage: Res<'w, Stage>,
    pub playback: Res<'w, Playback>,
}

impl OnScreen<'_> {
    pub fn state(&self) -> &Arc<State> {
        self.document.state()
    }

    pub fn shape(&self) -> &[Point] {
        let positions = self.state().positions();
        self.stage.drawn.as_deref().filter(|drawn| drawn.len() == positions.len()).unwrap_or(positions)
    }

    /// How many steps of the march are shown.
    pub fn shown(&self) -> usize {
        self.playback.shown(self.state())
    }

    /// Whether dragging the vertex pulls it. A march that is shown part of the way has no whole shape.
    pub fn can_pull(&self, vertex: usize) -> bool {
        let state = self.state();
        state.can_be_handled() && !state.framework().is_pinned(vertex) && self.shown() == state.steps()
    }

    /// This projects every vertex, so make one only when it is needed.
    pub fn picker(&self, lens: Lens) -> Picker<'_> {
        Picker::new(self.state(), self.shape(), self.shown(), lens)
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Stage>()
        .add_systems(Respond, (follow.in_set(Reply::Follow), end_morph.in_set(Reply::Reels)))
        .add_systems(EachFrame, (reframe.in_set(Step::Camera), update.in_set(Step::Stage)).run_if(document::is_loaded));
}

fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut stage: ResMut<Stage>) {
    for change in changes.read() {
        let now = change.now.positions();

        let morphs = change.animate && change.keeps_space() && now.len() <= SMALL && change.keeps_mesh();
        let from = stage.drawn.take().filter(|drawn| morphs && drawn.len() == now.len() && **drawn != *now);
        stage.morph = from.map(|from| (from, Instant::now()));
    }
    if opened.read().count() > 0 {
        *stage = Stage::default();
    }
}

/// A reel has its own first frame.
fn end_morph(mut reels: MessageReader<PlayReel>, mut stage: ResMut<Stage>) {
    if reels.read().count() > 0 {
        stage.morph = None;
    }
}

/// The shape on show, not counting a morph towards it.
fn wanted_shape(state: &State, playback: &Playback, preview: &Preview) -> Shape {
    let lent = preview.shape.clone().filter(|shape| shape.len() == state.positions().len());
    lent.unwrap_or_else(|| playback.shape(state).shared())
}

fn reframe(
    document: Res<OpenDocument>,
    playback: Res<Playback>,
    preview: Res<Preview>,
    others: Res<OtherShapes>,
    mut viewpoint: ResMut<Viewpoint>,
) {
    if std::mem::take(&mut viewpoint.reframe) || viewpoint.camera.is_none() {
        let state = document.state();
        let shape = wanted_shape(document.state(), &playback, &preview);
        if let Some(facing) = state.facing_camera() {
            viewpoint.camera.get_or_insert(facing);
        }
        let beside = others.beside.as_ref().map_or(&[][..], |beside| beside.positions());
        viewpoint.frame([&shape[..], beside, &state.surroundings()].concat().into());
    }
}

fn update(
    document: Res<OpenDocument>,
    view: CurrentView,
    preview: Res<Preview>,
    others: Res<OtherShapes>,
    settings: Res<Settings>,
    mut stage: ResMut<Stage>,
) {
    let shape = stage.morph_towards(wanted_shape(document.state(), &view.playback, &preview));
    stage.drawn = Some(shape.clone());
    let palette = settings.palette();
    let shown = view.get();
    if let Some(overlay) = stage.overlay_for(document.state(), &preview, shown.colouring, palette) {
        stage.redraw(document.state(), shape, overlay, others.compared.clone(), shown, palette);
    }
}

impl Stage {
    pub fn is_settled(&self) -> bool {
        self.morph.is_none()
            && self.drawn.is_some()
            && self.overlays.running().is_none()
            && self.drawings.running().is_none()
    }

    fn morph_towards(&mut self, shape: Shape) -> Shape {
        let Some((from, started)) = &self.morph else { return shape };
        let part = started.elapsed().as_secs_f64() / MORPH_SECONDS;
        if part >= 1.0 {
            self.morph = None;
            return shape;
        }
        wake::now();
        reel::between(from, &shape, part).into()
    }

    /// `None` while it is being worked out.
    fn overlay_for(
        &mut self,
        state: &Arc<State>,
        preview: &Preview,
        colouring: Colouring,
        palette: &'static Palette,
    ) -> Option<Arc<Overlay>> {
        let strains = preview.strains.as_ref().filter(|strains| strains.0.len() == state.framework().edges().len());
        let before = std::mem::replace(&mut self.strains, strains.map(|strains| Same::of(&strains.0)));
        if let Some((strains, largest)) = strains {
            let fresh = || Overlay::of_strain(state.framework(), strains, *largest, palette).into();
            self.overlay = Some(self.overlay.take().filter(|_| before == self.strains).unwrap_or_else(fresh));
            return self.overlay.clone();
        }
        let subject = state.clone();
        let quick = state.positions().len() <= TINY || colouring == Colouring::Plain;
        self.overlays
            .get_soon((Same::of(state), colouring, palette), quick, move |_| Overlay::new(&subject, colouring, palette))
    }

    /// Draws again only if something that the drawing depends on has changed.
    fn redraw(
        &mut self,
        state: &Arc<State>,
        shape: Shape,
        overlay: Arc<Overlay>,
        compared: Option<Shape>,
        view: View,
        palette: &'static Palette,
    ) {
        let small = shape.len() <= SMALL && (shape.len() <= TINY || !view.crossings);
        // A large mesh finishes the drawing it is on before it starts another, or an animation would never show one.
        if !small && self.drawings.running().is_some() {
            self.drawing = self.drawings.poll().or(self.drawing.take());
            return wake::after(DRAWING_POLL);
        }
        let switches = [
            view.edges,
            view.braces,
            view.vertices,
            view.target,
            view.crossings,
            view.shadow,
            view.smooth,
            view.is_y_up(),
        ];
        let key = (Same::of(&overlay), Same::of(&shape), compared.as_ref().map(Same::of), switches);
        let state = state.clone();
        let colours = overlay.clone();
        let draw = move |_: &_| {
            Painter {
                state: &state,
                shape: &shape,
                other: compared.as_deref(),
                overlay: &colours,
                view: &view,
                palette,
            }
            .draw()
        };
        self.drawing = self.drawings.get_soon(key, small, draw).or(self.drawing.take());
        self.overlay = Some(overlay);
    }
}
