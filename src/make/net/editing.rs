//! Changing a net by hand. Each change first writes down every cut and place, so that the rest of the net stays as it is.

use super::gluing::{Motion, direction};
use super::pages::Printed;
use crate::geometry::Point;
use crate::make::overlap::{Tile, of_triangle};
use crate::make::seams::{Placement, Seams};
use crate::model::hinges::sorted;

/// In millimetres: how far a part that is cut off moves away, which leaves room for a tab.
const PARTING: f64 = 12.0;
/// Over a face's least height: only so near a side counts as on it, so that a small face can still be taken hold of.
const MOST_REACH: f64 = 0.2;

/// What lies under the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    /// A half-edge that has a face beyond it on the model.
    Side(usize),
    /// The half-edge that a tab is on.
    Tab(usize),
    Piece(usize),
}

/// A piece that is taken by the point `from`, turned about it by the `angle` in radians, and put down at the point `to` of a board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub piece: usize,
    pub from: Point,
    pub angle: f64,
    /// One after the last is a new page.
    pub board: usize,
    pub to: Point,
}

impl Move {
    pub fn of<const N: usize>(&self, points: [Point; N]) -> [Point; N] {
        Motion::new(self.angle, self.from, self.to).of(points)
    }
}

fn holds(tile: &Tile, point: Point) -> bool {
    (0..4).all(|side| (tile[(side + 1) % 4] - tile[side]).cross(&(point - tile[side])).z >= 0.0)
}

fn distance([from, to]: [Point; 2], point: Point) -> f64 {
    let part = ((point - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
    (from.lerp(&to, part) - point).norm()
}

impl Printed {
    /// A side counts within this `reach` of the point.
    pub fn spot_at(&self, board: usize, point: Point, reach: f64) -> Option<Spot> {
        let net = &self.net;
        let pieces = &self.boards.get(board)?.pieces;
        let halves = || pieces.iter().flat_map(|&piece| net.halves(piece));
        let near = |half: usize| {
            let height = net.charts.height(half);
            let away = distance(net.side(half), point);
            (net.charts.twins[half].is_some() && away <= reach.min(MOST_REACH * height)).then_some((away, half))
        };
        let side = halves().filter_map(near).min_by(|one, other| one.0.total_cmp(&other.0));
        let tab = halves().find(|&half| net.tab(half).is_some_and(|tab| holds(&tab, point)));
        let is_under =
            |&&piece: &&usize| net.pieces[piece].iter().any(|&face| holds(&of_triangle(net.triangles[face]), point));
        let piece = || pieces.iter().find(is_under).map(|&piece| Spot::Piece(piece));
        tab.map(Spot::Tab).or(side.map(|found| Spot::Side(found.1))).or_else(piece)
    }

    /// A tiled piece has its pages to itself, and stays in their middle.
    pub fn can_move(&self, piece: usize) -> bool {
        self.boards[self.board_of[piece]].pages == [1, 1]
    }

    fn placement(&self, half: usize, page: usize, side: [Point; 2]) -> Placement {
        let angle = direction(side).to_degrees();
        Placement { side: self.net.charts.ends(half), page, at: side[0].xy().into(), angle }
    }

    fn as_it_lies(&self, half: usize) -> Placement {
        self.placement(half, self.board_of[self.net.piece_of[half / 3]], self.net.side(half))
    }

    /// The user's `seams`, with every cut of this net, and the place of each piece but those that are `loose`.
    fn written_down(&self, seams: &Seams, loose: &[usize]) -> Seams {
        let net = &self.net;
        let fixed = (0..net.pieces.len()).filter(|piece| self.can_move(*piece) && !loose.contains(piece));
        Seams {
            cuts: net.joints().iter().map(|joint| sorted(net.charts.ends(joint[0]))).collect(),
            joins: Vec::new(),
            placements: fixed.map(|piece| self.as_it_lies(3 * net.pieces[piece][0])).collect(),
            ..seams.clone()
        }
    }

    /// Cuts a fold, or joins a cut. If both its sides are on one piece, another edge opens in its stead.
    pub fn with_side_toggled(&self, seams: &Seams, half: usize) -> Seams {
        let net = &self.net;
        let Some(twin) = net.charts.twins[half] else { return seams.clone() };
        let mut changed = self.written_down(seams, &[half, twin].map(|own| net.piece_of[own / 3]));
        changed.placements.push(self.as_it_lies(half));
        if net.glued[half].is_none() {
            changed.join(net.charts.ends(half));
            changed.placements.push(self.as_it_lies(twin));
        } else {
            changed.cut(net.charts.ends(half));
            let side @ [from, to] = net.side(twin);
            let away = Point::z().cross(&(to - from).normalize()) * PARTING;
            changed.placements.push(self.placement(twin, self.as_it_lies(twin).page, side.map(|end| end + away)));
        }
        changed
    }

    /// Moves the tab of a half-edge to its twin.
    pub fn with_tab_moved(&self, seams: &Seams, half: usize) -> Seams {
        let mut changed = self.written_down(seams, &[]);
        self.net.charts.twins[half].into_iter().for_each(|twin| changed.put_tab_on(self.net.charts.ends(twin)));
        changed
    }

    /// Pieces that it is put down on go elsewhere.
    pub fn with_piece_moved(&self, seams: &Seams, moved: Move) -> Seams {
        let half = 3 * self.net.pieces[moved.piece][0];
        let mut changed = self.written_down(seams, &[moved.piece]);
        changed.placements.insert(0, self.placement(half, moved.board, moved.of(self.net.side(half))));
        changed
    }
}
