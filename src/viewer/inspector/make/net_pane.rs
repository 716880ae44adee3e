//! The net beside the model, where its edges are cut and joined, and its tabs and pieces are moved.

use super::net_view::{NetView, Zoom};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::Same;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::{EditRequest, Editor};
use crate::viewer::view::extras::Preview;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, CursorIcon, Painter, PointerButton, Pos2, Response, Sense, Stroke, Ui};
use isomarch::Framework;
use isomarch::front::document::Edit;
use isomarch::front::document::making::{Made, Product};
use isomarch::front::geometry::{Point, centroid};
use isomarch::front::use_cases::types::{Move, Printed, Seams, Spot};
use std::sync::Arc;

/// In points: how near an edge the pointer must be, and the height of the line of help.
const REACH: f32 = 5.0;
const HELP: f32 = 40.0;
/// Points a millimetre.
const SCALINGS: [f32; 2] = [0.02, 200.0];
/// The wheel turns by so many points to zoom by a factor of e.
const WHEEL: f32 = 200.0;

#[derive(Default)]
pub struct NetPane {
    /// With none, all of the net is in sight.
    zoom: Option<Zoom>,
    /// The framework that was zoomed in on.
    subject: Option<Same<Framework>>,
    grip: Option<Grip>,
}

/// A piece that the pointer holds.
struct Grip {
    product: Same<Product>,
    piece: usize,
    /// On its own board.
    from: Point,
    is_turning: bool,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (document, editor, settings): (Res<OpenDocument>, Res<Editor>, Res<Settings>),
    mut preview: ResMut<Preview>,
    mut edits: MessageWriter<EditRequest>,
    mut pane: Local<NetPane>,
) {
    let Some(product) = preview.net.clone() else { return };
    let Made::Net(printed) = &product.made else { return };
    let whole = ui.max_rect();
    let (rect, foot) = whole.split_top_bottom_at_y(whole.bottom() - HELP);
    ui.painter().rect_filled(whole, 0, ui.visuals().panel_fill);
    ui.painter().vline(whole.left(), whole.y_range(), ui.visuals().window_stroke);
    let response = ui.allocate_rect(rect, Sense::click_and_drag());
    widgets::name(&response, "The net's pages");
    let subject = Some(Same::of(product.of.framework()));
    if std::mem::replace(&mut pane.subject, subject.clone()) != subject {
        pane.zoom = None;
    }
    let view = NetView::new(printed, rect, pane.zoom);
    let painter = ui.painter_at(rect);
    view.paint(&painter, ui.visuals().window_stroke);
    for (index, board) in view.rects().enumerate().filter(|entry| entry.1.intersects(rect)) {
        let page = ui.interact(board.intersect(rect), ui.id().with(index), Sense::hover());
        widgets::name(&page, &format!("Page {}", index + 1));
    }

    // While the next net is worked out, the last one stays in sight but cannot be changed.
    let is_current = Arc::ptr_eq(&product.of, document.state()) && !editor.is_busy();
    let spot_at = |at: Pos2| {
        let board = view.board_at(at).filter(|_| is_current)?;
        printed.spot_at(board, view.on_board(board, at), (REACH / view.zoom.scaling).into())
    };
    let pointer = ui.input(|input| input.pointer.latest_pos());
    let spot = pointer.filter(|_| response.contains_pointer() && !response.dragged()).and_then(spot_at);
    pane.grip.take_if(|grip| grip.product != Same::of(&product));
    if response.drag_started() {
        let pressed = ui.input(|input| input.pointer.press_origin());
        pane.grip = pressed.and_then(|at| Grip::new(&product, printed, &view, (at, spot_at(at)?), &response));
    }
    let colour = theme::colour(settings.palette().current);
    let seams = &product.of.scene.seams;
    let changed = match pane.grip.as_ref().zip(pointer) {
        Some((grip, at)) => {
            grip.paint(&painter, printed, &view, at, colour);
            response.drag_stopped().then(|| printed.with_piece_moved(seams, grip.dropped(printed, &view, at)))
        }
        None => spot.and_then(|spot| {
            preview.edges = point_out(&painter, printed, &view, spot, colour);
            ui.ctx().set_cursor_icon(if matches!(spot, Spot::Piece(_)) {
                CursorIcon::Grab
            } else {
                CursorIcon::PointingHand
            });
            if response.clicked() { clicked(printed, seams, spot) } else { None }
        }),
    };
    edits.write_batch(changed.map(|seams| EditRequest::Once(Edit::Seams(seams.into()))));
    pane.navigate(ui, &response, view.zoom);
    pane.grip.take_if(|_| !response.dragged());

    let foot = &mut ui.new_child(egui::UiBuilder::new().max_rect(foot.shrink2(egui::vec2(10.0, 2.0))));
    foot.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if pane.zoom.is_some() && ui.button("Show all").clicked() {
            pane.zoom = None;
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| widgets::hint(ui, help(printed, spot)));
    });
}

impl NetPane {
    fn navigate(&mut self, ui: &Ui, response: &Response, mut zoom: Zoom) {
        let before = zoom;
        if self.grip.is_none() {
            zoom.translation += response.drag_delta();
        }
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / WHEEL).exp());
        if let Some(at) =
            ui.input(|input| input.pointer.hover_pos()).filter(|_| response.contains_pointer() && factor != 1.0)
        {
            let fixed = zoom.inverse() * at;
            zoom.scaling = (zoom.scaling * factor).clamp(SCALINGS[0], SCALINGS[1]);
            zoom.translation = at - fixed * zoom.scaling;
        }
        self.zoom = if zoom == before { self.zoom } else { Some(zoom) };
    }
}

fn help(printed: &Printed, spot: Option<Spot>) -> &'static str {
    match spot {
        Some(Spot::Side(half)) if printed.net.glued[half].is_some() => "Click to cut this edge.",
        Some(Spot::Side(_)) => "Click to join these two edges.",
        Some(Spot::Tab(_)) => "Click to move this tab to the other edge.",
        Some(Spot::Piece(piece)) if !printed.can_move(piece) => "This piece is tiled over pages of its own.",
        Some(Spot::Piece(_)) => "Drag to move this piece. Hold Shift to turn it.",
        None => "Click an edge to cut or join it, or a tab to move it. Drag a piece, and scroll to zoom.",
    }
}

fn clicked(printed: &Printed, seams: &Seams, spot: Spot) -> Option<Seams> {
    match spot {
        Spot::Side(half) => Some(printed.with_side_toggled(seams, half)),
        Spot::Tab(half) => Some(printed.with_tab_moved(seams, half)),
        Spot::Piece(_) => None,
    }
}

/// Marks what is under the pointer, and gives its edges on the model.
fn point_out(painter: &Painter, printed: &Printed, view: &NetView, spot: Spot, colour: Color32) -> Vec<[usize; 2]> {
    let net = &printed.net;
    let halves: Vec<usize> = match spot {
        Spot::Side(half) | Spot::Tab(half) => [half].into_iter().chain(net.charts.twins[half]).collect(),
        Spot::Piece(piece) => net.halves(piece).filter(|&half| net.glued[half].is_none()).collect(),
    };
    let width = if matches!(spot, Spot::Piece(_)) { 1.5 } else { 3.0 };
    for &half in &halves {
        let board = printed.board_of[net.piece_of[half / 3]];
        painter.line_segment(net.side(half).map(|end| view.on_screen(board, end)), Stroke::new(width, colour));
        view.fill(painter, board, net.tab(half).filter(|_| spot == Spot::Tab(half)).into_iter(), colour);
    }
    halves.into_iter().map(|half| net.charts.ends(half)).collect()
}

impl Grip {
    fn new(
        product: &Arc<Product>,
        printed: &Printed,
        view: &NetView,
        (at, spot): (Pos2, Spot),
        response: &Response,
    ) -> Option<Self> {
        let piece = match spot {
            Spot::Side(half) | Spot::Tab(half) => printed.net.piece_of[half / 3],
            Spot::Piece(piece) => piece,
        };
        let is_turning =
            response.dragged_by(PointerButton::Secondary) || response.ctx.input(|input| input.modifiers.shift);
        let from = view.on_board(printed.board_of[piece], at);
        let can_move = printed.can_move(piece) && !response.dragged_by(PointerButton::Middle);
        can_move.then(|| Self { product: Same::of(product), piece, from, is_turning })
    }

    /// The move to the pointer, as it is seen from the piece's own board.
    fn moved(&self, printed: &Printed, view: &NetView, at: Pos2) -> Move {
        let Self { piece, from, .. } = *self;
        let board = printed.board_of[piece];
        let to = view.on_board(board, at);
        if !self.is_turning {
            return Move { piece, from, angle: 0.0, board, to };
        }
        let middle = centroid(&printed.net.tiles(piece).flatten().collect::<Vec<_>>());
        let [before, after] = [from, to].map(|point| point - middle);
        Move { piece, from: middle, angle: before.cross(&after).z.atan2(before.dot(&after)), board, to: middle }
    }

    /// A piece that is let go beside the pages gets a new one.
    fn dropped(&self, printed: &Printed, view: &NetView, at: Pos2) -> Move {
        let moved = self.moved(printed, view, at);
        match view.board_at(at).filter(|&board| printed.boards[board].pages == [1, 1]) {
            _ if self.is_turning => moved,
            Some(board) => Move { board, to: view.on_board(board, at), ..moved },
            None => Move { board: printed.boards.len(), to: moved.from, ..moved },
        }
    }

    fn paint(&self, painter: &Painter, printed: &Printed, view: &NetView, at: Pos2, colour: Color32) {
        let moved = self.moved(printed, view, at);
        let tiles = printed.net.tiles(self.piece).map(|tile| moved.of(tile));
        view.fill(painter, moved.board, tiles, colour.gamma_multiply(0.5));
    }
}
