//! The mouse in the 3D view. It all comes from the view's own response, so a drag on a panel never reaches it.

mod forces;
mod menu;
pub mod ring;
mod sketch;
mod target;

use self::ring::FlipRing;
use self::target::{Drag, Mouse, Target, position};
use super::extras::Preview;
use super::extras::foresight::Foresight;
use super::labels;
use super::stage::OnScreen;
use super::viewport::ViewArea;
use crate::viewer::controls::commands::Command;
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::theme;
use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::display::CurrentView;
use crate::viewer::session::document;
use crate::viewer::session::document::{Changed, Opened};
use crate::viewer::session::editing::Sketching;
use crate::viewer::session::editor::{EditRequest, Editor, RepairFlips};
use crate::viewer::session::pulling::{Grab, Pulling};
use crate::viewer::session::selection::{Hover, Selection};
use bevy::prelude::*;
use bevy_egui::egui::{self, CursorIcon, PointerButton, Pos2, Rect, Vec2};
use isomarch::front::document::Edit;
use isomarch::front::geometry::Point;
use isomarch::front::geometry::camera::Pixel;
use isomarch::front::use_cases::types::Aim;
use std::cell::LazyCell;

/// How near, in points, the pointer must come to a vertex and the ghost.
const VERTEX_REACH: f64 = 11.0;
const GHOST_REACH: f32 = 12.0;

/// The ghost wins over a vertex unless that is this many points nearer, since the two often overlap.
const GHOST_ADVANTAGE: f32 = 4.0;
/// The logarithm of the zoom for each point of scrolling.
const ZOOM_RATE: f32 = 0.0025;

pub fn plugin(app: &mut App) {
    app.add_plugins(ring::plugin)
        .init_resource::<Foresight>()
        .init_resource::<Mouse>()
        .add_systems(Respond, follow.in_set(Reply::Follow))
        .add_systems(
            EachFrame,
            (
                drag,
                pull,
                forces::aim,
                zoom,
                aim,
                foresee,
                hover,
                click.run_if(not(is_sketching)),
                sketch::draw.run_if(is_sketching),
                menu::show,
            )
                .chain()
                .in_set(Step::Pointer)
                .run_if(document::is_loaded),
        );
}

fn is_sketching(sketching: Res<Sketching>) -> bool {
    sketching.0
}

fn pixel(offset: Vec2) -> Pixel {
    Pixel::new(offset.x.into(), offset.y.into())
}

fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut mouse: ResMut<Mouse>) {
    mouse.has_flipped |= changes.read().filter(|change| change.flipped.is_some()).count() > 0;
    if opened.read().count() > 0 {
        *mouse = Mouse::default();
    }
}

fn drag(
    area: Res<ViewArea>,
    screen: OnScreen,
    mut mouse: ResMut<Mouse>,
    mut viewpoint: ResMut<Viewpoint>,
    mut selection: ResMut<Selection>,
    mut edits: MessageWriter<EditRequest>,
    mut grabs: MessageWriter<Grab>,
) {
    let Some((ui, response)) = &area.0 else { return };
    let lens = viewpoint.lens();
    let size = viewpoint.size();
    let travel = pixel(response.drag_delta());
    let in_view = |at: Pos2| pixel(at - response.rect.min);
    if response.drag_started()
        && let Some(origin) = ui.input(|input| input.pointer.press_origin())
    {
        let modifiers = ui.input(|input| input.modifiers);
        // A trackpad has no easy right-drag.
        mouse.drag = Some(if modifiers.command || !response.dragged_by(PointerButton::Primary) {
            Drag::Pan
        } else if modifiers.shift {
            Drag::Box(origin)
        } else if let Some(vertex) = forces::tail_at(&screen, &viewpoint, origin) {
            Drag::Force(vertex)
        } else {
            match screen.picker(lens).vertex(in_view(origin), VERTEX_REACH).filter(|_| !modifiers.alt) {
                Some(pin) if selection.0 == [pin] && screen.state().framework().is_pinned(pin) => Drag::Pin(pin),
                Some(vertex) if screen.can_pull(vertex) => {
                    grabs.write(Grab(vertex));
                    Drag::Pull(viewpoint.on_screen(&screen.shape()[vertex]).map_or(Vec2::ZERO, |at| at - origin))
                }
                _ if screen.state().is_planar() => Drag::Pan,
                _ => Drag::Orbit,
            }
        });
    }
    let moved = ui.input(|input| input.pointer.delta() != Vec2::ZERO);
    mouse.has_flipped &= !moved;
    match mouse.drag.zip(position(response)) {
        Some((Drag::Orbit, _)) => viewpoint.adjust(|camera| camera.orbit(travel)),
        Some((Drag::Pan, _)) => viewpoint.adjust(|camera| camera.pan(travel, size)),
        Some((Drag::Pin(vertex), at)) if moved && vertex < screen.shape().len() => {
            let place = lens.unproject(in_view(at), &screen.shape()[vertex]);
            edits.write(EditRequest::Live(Edit::MovePin(vertex, place)));
        }
        Some((Drag::Box(corner), at)) => {
            let rect = Rect::from_two_pos(corner, at);
            let accent = theme::accent(ui);
            ui.painter().rect(rect, 0, accent.gamma_multiply(0.12), (1.0, accent), egui::StrokeKind::Inside);
            if response.drag_stopped() {
                selection.0 = screen.picker(lens).within(in_view(rect.min), in_view(rect.max));
            }
        }
        _ => {}
    }
}

/// Aims the vertex that is held at the pointer, and lets go when the drag ends.
fn pull(area: Res<ViewArea>, viewpoint: Res<Viewpoint>, mut mouse: ResMut<Mouse>, mut pulling: ResMut<Pulling>) {
    let Some((ui, response)) = &area.0 else { return };
    if let Some(hold) = &mut pulling.hold {
        if let (Some(Drag::Pull(offset)), Some(at)) = (mouse.drag, position(response)) {
            let lens = viewpoint.lens();
            let point = lens.unproject(pixel(at + offset - response.rect.min), &hold.origin);
            let aim = Aim { point, depth: Some(lens.line_of_sight(&point)) };
            hold.aim = hold.axis.map_or(aim, |axis| aim.on_line(&hold.origin, &Point::ith(axis, 1.0)));
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            labels::tether(ui, &viewpoint, hold);
        }
        if !response.dragged() {
            hold.let_go();
        }
    }
    if !response.dragged() {
        mouse.drag = None;
    }
}

fn zoom(area: Res<ViewArea>, mouse: Res<Mouse>, mut viewpoint: ResMut<Viewpoint>) {
    let Some((ui, response)) = &area.0 else { return };
    let Some(at) = mouse.resting(response) else { return };
    let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta.y, input.zoom_delta()));
    let zoom = f64::from(-ZOOM_RATE * scroll).exp() / f64::from(pinch);
    let size = viewpoint.size();
    if zoom != 1.0 {
        viewpoint.adjust(|camera| camera.zoom(zoom, pixel(at - response.rect.min), size));
    }
}

/// Finds what is under the pointer. It paints the labels too, so that the two share one projection of the vertices.
fn aim(
    area: Res<ViewArea>,
    screen: OnScreen,
    view: CurrentView,
    ring: Res<FlipRing>,
    settings: Res<Settings>,
    mut mouse: ResMut<Mouse>,
) {
    let Some((ui, response)) = &area.0 else { return };
    let picker = LazyCell::new(|| screen.picker(view.viewpoint.lens()));
    if view.appearance.view.numbers || view.appearance.view.names {
        labels::vertices(ui, screen.state(), &view.get(), &picker, settings.palette());
    }
    mouse.aim = mouse.resting(response).map(|pointer| {
        let at = pixel(pointer - response.rect.min);
        let distance =
            |point: &Point| view.viewpoint.on_screen(point).map_or(f32::INFINITY, |there| there.distance(pointer));
        let vertex = picker.vertex(at, VERTEX_REACH);
        let rival = vertex.map_or(f32::INFINITY, |vertex| distance(&screen.shape()[vertex]) + GHOST_ADVANTAGE);
        let ghost = ring.0.filter(|(_, place)| place.distance(pointer) < GHOST_REACH.min(rival));
        Target { at, vertex, ghost: ghost.map(|(vertex, _)| vertex) }
    });
}

fn foresee(
    screen: OnScreen,
    mouse: Res<Mouse>,
    hover: Res<Hover>,
    editor: Res<Editor>,
    (repair, sketching): (Res<RepairFlips>, Res<Sketching>),
    mut foresight: ResMut<Foresight>,
    mut preview: ResMut<Preview>,
) {
    let state = screen.state();
    let is_free = !editor.is_busy() && !sketching.0 && preview.shape.is_none() && screen.playback.player.is_none();
    let vertex = mouse.aim.and_then(|aim| aim.ghost.or(aim.vertex)).or(hover.mapped);
    // The pointer is still on the ring that it has just clicked, and what that did is the thing to see.
    let vertex = vertex.filter(|&vertex| is_free && !mouse.has_flipped && vertex < state.positions().len());
    foresight.look(state, vertex, repair.0);
    preview.flipped = foresight.found.as_ref().and_then(|found| found.shape.clone());
}

/// Lights and names what the pointer is on.
fn hover(
    area: Res<ViewArea>,
    screen: OnScreen,
    mouse: Res<Mouse>,
    foresight: Res<Foresight>,
    mut hover: ResMut<Hover>,
) {
    let Some((ui, response)) = &area.0 else { return };
    let state = screen.state();
    hover.vertex = hover.mapped.take().filter(|&vertex| vertex < state.positions().len());
    let Some((aim, pointer)) = mouse.aim.zip(position(response)) else { return };
    hover.vertex = aim.vertex.filter(|_| aim.ghost.is_none());
    if egui::Popup::is_any_open(ui.ctx()) {
        return;
    }
    let names = state.framework().names();
    let text = match (aim.ghost, aim.vertex) {
        (Some(vertex), _) => format!("Click to flip vertex {} here", names.of(vertex)),
        (None, Some(vertex)) => format!("Vertex {}", names.of(vertex)),
        (None, None) => return,
    };
    let can_pull = hover.vertex.is_some_and(|vertex| screen.can_pull(vertex));
    ui.ctx().set_cursor_icon(if can_pull { CursorIcon::Grab } else { CursorIcon::PointingHand });
    let lines: Vec<&str> =
        [&text].into_iter().chain(foresight.found.iter().map(|found| &found.words)).map(String::as_str).collect();
    labels::beside_pointer(ui, pointer, lines.join("\n"));
}

fn click(
    area: Res<ViewArea>,
    screen: OnScreen,
    mouse: Res<Mouse>,
    mut viewpoint: ResMut<Viewpoint>,
    mut selection: ResMut<Selection>,
    mut edits: MessageWriter<EditRequest>,
    mut actions: Actions,
) {
    let (Some((ui, response)), Some(aim)) = (&area.0, mouse.aim) else { return };
    let modifiers = ui.input(|input| input.modifiers);
    let lens = viewpoint.lens();
    match (aim.ghost, aim.vertex) {
        (Some(vertex), _) if response.clicked() => _ = edits.write(EditRequest::Flip(vec![vertex])),
        (_, vertex) if response.double_clicked() && !modifiers.any() => {
            let centre = vertex.map_or_else(|| lens.on_focal_plane(aim.at), |vertex| screen.shape()[vertex]);
            viewpoint.adjust(|camera| camera.focus = centre.into());
        }
        _ if !response.clicked() => {}
        (_, Some(vertex)) if modifiers.command => {
            selection.pick(&[vertex], false);
            actions.run(Command::Pin);
        }
        (_, Some(vertex)) => selection.pick(&[vertex], modifiers.shift),
        (_, None) => {
            let ends = aim.edge(&screen.picker(lens)).map_or_else(Vec::new, Vec::from);
            selection.pick(&ends, modifiers.shift);
        }
    }
}
