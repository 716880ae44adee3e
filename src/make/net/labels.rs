//! Finding room for a label beside its edge. It goes just inside the piece if it can, and otherwise at the end of a leader, which
//! is a short line from the edge. Lengths are in millimetres.

use super::gluing::direction;
use super::unfolding::{Net, UNFOLDED};
use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use crate::make::blueprint::{LEAST_LABEL, LETTER_WIDTH, Label, Layer, Page};
use crate::make::overlap::{Tile, Tiles, of_line};
use crate::solve::surface::charts::next;

const HEIGHTS: [f64; 3] = [3.0, 2.2, LEAST_LABEL];
/// Over a label's height: from its edge to its baseline, and from there to the top of its digits.
const STANDOFF: f64 = 0.2;
const DIGITS: f64 = 0.8;
/// The lengths of leader that are tried, inside the piece and then outside.
const LEADERS: [f64; 4] = [1.0, 3.0, 5.5, 8.5];
/// Over an edge's length: how far from its vertex a name stands.
const NEAR_VERTEX: [f64; 2] = [0.15, 0.3];

/// What is on one board.
pub struct Lettering<'a> {
    net: &'a Net,
    room: Bounds,
    faces_and_tabs: Tiles,
    cuts: Tiles,
    folds: Tiles,
    labels: Tiles,
    leaders: Tiles,
}

/// A rectangle that stands on the middle of its base, which runs `along` a unit vector.
fn rectangle(middle: Point, along: Point, [width, height]: [f64; 2]) -> Tile {
    let half = along * (width / 2.0);
    let up = Point::z().cross(&along) * height;
    [middle - half, middle + half, middle + half + up, middle - half + up]
}

fn width_over_height(text: &str) -> f64 {
    text.chars().map(|letter| if letter.is_ascii() { LETTER_WIDTH } else { 1.0 }).sum()
}

impl<'a> Lettering<'a> {
    pub fn new(net: &'a Net, pieces: &[usize], room: Bounds) -> Self {
        let [faces_and_tabs, cuts, folds] = [(); 3].map(|()| Tiles::new(net.cell.max(LEAST_LABEL), 0.0));
        let [labels, leaders] = [(); 2].map(|()| Tiles::new(HEIGHTS[0], 0.0));
        let mut lettering = Self { net, room, faces_and_tabs, cuts, folds, labels, leaders };
        pieces.iter().flat_map(|&piece| net.tiles(piece)).for_each(|tile| lettering.faces_and_tabs.add(tile));
        for half in pieces.iter().flat_map(|&piece| net.halves(piece)) {
            match net.glued[half] {
                None => lettering.cuts.add(of_line(net.side(half))),
                Some(twin) if half < twin && net.folds[half].abs() > UNFOLDED => {
                    lettering.folds.add(of_line(net.side(half)));
                }
                Some(_) => {}
            }
        }
        lettering
    }

    /// A joint's number, half way along one of its sides or where the face is widest. False if there is no room.
    pub fn number(&mut self, page: &mut Page, half: usize, number: usize) -> bool {
        let mut text = number.to_string();
        // Labels stand at every angle, so a dot marks the foot of one that would read as another when upside down.
        if text.contains(['6', '9']) && text.chars().all(|digit| "0689".contains(digit)) {
            text.push('.');
        }
        let lengths = &self.net.charts.lengths;
        let to_incircle = lengths[half / 3 * 3..][..3].iter().sum::<f64>() / 2.0 - lengths[next(half)];
        self.add(page, half, [0.5, to_incircle / lengths[half]], text)
    }

    /// The name of the vertex at a half-edge's start.
    pub fn name(&mut self, page: &mut Page, half: usize, name: String) -> bool {
        self.add(page, half, NEAR_VERTEX, name)
    }

    /// The label stands at one of these `parts` of the way along the half-edge.
    fn add(&mut self, page: &mut Page, half: usize, parts: [f64; 2], text: String) -> bool {
        let side @ [from, to] = self.net.side(half);
        let along = (to - from).normalize();
        let inwards = Point::z().cross(&along);
        let feet = parts.map(|part| from.lerp(&to, part) + inwards * self.net.slack);
        let aspect = width_over_height(&text);

        // Only the least label may lie over a fold.
        let heights = HEIGHTS.map(|height| (height, false)).into_iter().chain([(LEAST_LABEL, true)]);
        for (height, may_cross_folds) in heights.filter(|entry| entry.0 * aspect <= (to - from).norm()) {
            for foot in feet {
                let tile = rectangle(foot, along, [aspect * height, (STANDOFF + DIGITS) * height]);
                let is_inside = !self.cuts.overlaps(&tile) && (may_cross_folds || !self.folds.overlaps(&tile));
                if is_inside && self.is_blank(&tile) {
                    self.labels.add(tile);
                    let at = foot + inwards * (STANDOFF * height);
                    page.labels.push(Label { at, height, angle: direction(side), text });
                    return true;
                }
            }
        }

        // At a leader's end the text runs on in line with it, since that takes least room along the edge.
        let size = [(aspect + 2.0 * STANDOFF) * LEAST_LABEL, DIGITS * LEAST_LABEL];
        for (is_inside, away) in [(true, inwards), (false, -inwards)] {
            for length in LEADERS {
                let leader = [feet[0], feet[0] + away * length];
                let at = leader[1] + away * (size[0] / 2.0) - Point::z().cross(&away) * (size[1] / 2.0);
                let tile = rectangle(at, away, size);
                let is_clear = match is_inside {
                    true => !self.cuts.overlaps(&tile) && !self.cuts.overlaps(&of_line(leader)),
                    false => self.is_on_page(&tile) && !self.faces_and_tabs.overlaps(&tile),
                };
                if is_clear && self.is_blank(&tile) && !self.labels.overlaps(&of_line(leader)) {
                    self.labels.add(tile);
                    self.leaders.add(of_line(leader));
                    page.lines.push((Layer::Labels, leader));
                    page.labels.push(Label { at, height: LEAST_LABEL, angle: direction(leader), text });
                    return true;
                }
            }
        }
        false
    }

    fn is_blank(&self, tile: &Tile) -> bool {
        !self.labels.overlaps(tile) && !self.leaders.overlaps(tile)
    }

    fn is_on_page(&self, tile: &Tile) -> bool {
        tile.iter().all(|&corner| self.room.meets(&Bounds::of(&[corner])))
    }
}
