//! Where a net's boards stand in their pane, and how they are painted. A board is a page, or the pages of a tiled piece.

use bevy_egui::egui::epaint::{Mesh, TextShape};
use bevy_egui::egui::{Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, emath, pos2, vec2};
use isomarch::front::geometry::Point;
use isomarch::front::use_cases::types::{Layer, Page, Printed};

/// In millimetres.
const GAP: f32 = 12.0;
/// In points: round the boards when all are in sight, and the sizes of text that are worth drawing.
const BORDER: f32 = 12.0;
const LEGIBLE: std::ops::RangeInclusive<f32> = 6.0..=48.0;
/// Of a line of text, over its height.
const BASELINE: f32 = 0.8;
/// Paper is white in either theme.
const FACE: Color32 = Color32::from_rgb(226, 234, 243);
const TAB: Color32 = Color32::from_rgb(246, 236, 210);

/// From the boards, in millimetres with y down, to the screen.
pub type Zoom = emath::TSTransform;

pub struct NetView<'a> {
    printed: &'a Printed,
    /// Each board's place, in millimetres.
    places: Vec<Rect>,
    pub zoom: Zoom,
}

impl<'a> NetView<'a> {
    /// With no `zoom`, all of it fits in the `pane`.
    pub fn new(printed: &'a Printed, pane: Rect, zoom: Option<Zoom>) -> Self {
        let sizes = printed.boards.iter().map(|board| Vec2::from(board.drawing.size.map(|side| side as f32)));
        let pitch = sizes.clone().fold(Vec2::ZERO, Vec2::max) + Vec2::splat(GAP);
        let count = printed.boards.len();
        let room = (pane.size() - Vec2::splat(2.0 * BORDER)).max(Vec2::splat(1.0));
        let extent = |across: usize| pitch * vec2(across as f32, count.div_ceil(across) as f32) - Vec2::splat(GAP);
        let scaling = |across: usize| (room / extent(across)).min_elem();
        let across = (1..=count).max_by(|&one, &other| scaling(one).total_cmp(&scaling(other))).unwrap_or(1);
        let corner = |index: usize| (pitch * vec2((index % across) as f32, (index / across) as f32)).to_pos2();
        let places = sizes.enumerate().map(|(index, size)| Rect::from_min_size(corner(index), size)).collect();
        let fitted = Zoom::new(pane.center().to_vec2() - extent(across) * scaling(across) / 2.0, scaling(across));
        Self { printed, places, zoom: zoom.unwrap_or(fitted) }
    }

    pub fn rects(&self) -> impl Iterator<Item = Rect> + '_ {
        self.places.iter().map(|&place| self.zoom * place)
    }

    pub fn board_at(&self, at: Pos2) -> Option<usize> {
        self.rects().position(|rect| rect.contains(at))
    }

    pub fn on_screen(&self, board: usize, point: Point) -> Pos2 {
        let corner = self.places[board].left_bottom();
        self.zoom * pos2(corner.x + point.x as f32, corner.y - point.y as f32)
    }

    pub fn on_board(&self, board: usize, at: Pos2) -> Point {
        let from_corner = self.zoom.inverse() * at - self.places[board].left_bottom();
        Point::new(from_corner.x.into(), (-from_corner.y).into(), 0.0)
    }

    /// Convex tiles of four corners, in one colour.
    pub fn fill(&self, painter: &Painter, board: usize, tiles: impl Iterator<Item = [Point; 4]>, colour: Color32) {
        let mut mesh = Mesh::default();
        for tile in tiles {
            let first = mesh.vertices.len() as u32;
            tile.into_iter().for_each(|corner| mesh.colored_vertex(self.on_screen(board, corner), colour));
            mesh.add_triangle(first, first + 1, first + 2);
            mesh.add_triangle(first, first + 2, first + 3);
        }
        painter.add(mesh);
    }

    pub fn paint(&self, painter: &Painter, rim: Stroke) {
        let net = &self.printed.net;
        for (index, rect) in self.rects().enumerate().filter(|entry| entry.1.intersects(painter.clip_rect())) {
            let board = &self.printed.boards[index];
            painter.rect(rect, 0, Color32::WHITE, rim, StrokeKind::Outside);
            let faces = board.pieces.iter().flat_map(|&piece| &net.pieces[piece]).map(|&face| net.triangles[face]);
            self.fill(painter, index, faces.map(|[a, b, c]| [a, b, c, c]), FACE);
            let tabs = board.pieces.iter().flat_map(|&piece| net.halves(piece)).filter_map(|half| net.tab(half));
            self.fill(painter, index, tabs, TAB);
            self.paint_drawing(painter, index, &board.drawing);
        }
    }

    fn paint_drawing(&self, painter: &Painter, board: usize, drawing: &Page) {
        let colour = |layer: Layer| {
            let [r, g, b] = layer.colour();
            Color32::from_rgb(r, g, b)
        };
        let lines = drawing.segments().filter_map(|(layer, ends)| {
            let ends = ends.map(|end| self.on_screen(board, end));
            // Lines of a few pixels are drawn fainter, or they would hide the faces.
            let width = (ends[0].distance(ends[1]) / 8.0).clamp(0.3, if layer == Layer::Cuts { 1.0 } else { 0.7 });
            let is_in_sight = Rect::from_two_pos(ends[0], ends[1]).intersects(painter.clip_rect());
            is_in_sight.then(|| Shape::line_segment(ends, Stroke::new(width, colour(layer))))
        });
        painter.extend(lines.collect::<Vec<_>>());
        for label in &drawing.labels {
            let size = (label.height as f32 * self.zoom.scaling).round().min(*LEGIBLE.end());
            let at = self.on_screen(board, label.at);
            if LEGIBLE.contains(&size) && painter.clip_rect().expand(size).contains(at) {
                let ink = colour(Layer::Labels);
                let text = painter.layout_no_wrap(label.text.clone(), FontId::proportional(size), ink);
                let angle = -label.angle as f32;
                let corner = at - emath::Rot2::from_angle(angle) * (text.size() * vec2(0.5, BASELINE));
                painter.add(TextShape::new(corner, text, ink).with_angle(angle));
            }
        }
    }
}
