//! Laying pieces on pages: first where the user put them, and then the rest in shelves, the tallest first.
//!
//! A board is what pieces lie on. It is one page, or for a piece that is larger than that, the pages that it is tiled over.

use super::gluing::{Motion, direction};
use super::hull::{hull, turns};
use super::paper::Paper;
use super::unfolding::Net;
use crate::geometry::Point;
use crate::geometry::boxes::Bounds;
use crate::make::overlap::Tiles;
use crate::make::seams::Placement;
use std::collections::{BTreeMap, HashMap};

/// In millimetres: between pieces, and between those whose cells are smaller than this, whose labels go outside them.
const GAP: f64 = 3.0;
const SMALL_CELL: f64 = 8.0;
const GAP_FOR_LABELS: f64 = 8.0;
/// A piece whose lines can run along the page's sides may take up to this part more room for that.
const TILTED: f64 = 1.0;
/// A box that stands upright takes a deeper shelf, so it counts as this much larger.
const UPRIGHT: f64 = 1.001;
/// In millimetres.
const ROUND_OFF: f64 = 1e-6;

#[derive(Default)]
pub struct Packing {
    /// How many pages across and up each board is, with its pieces.
    pub boards: Vec<([usize; 2], Vec<usize>)>,
    /// The boxes of the user's pieces on each of the first boards.
    obstacles: Vec<Vec<Bounds>>,
}

/// Moves the net's pieces onto their boards.
pub fn pack(net: &mut Net, paper: Paper, placements: &[Placement]) -> Packing {
    let mut packing = Packing::default();
    let fitting = net.triangles.clone();
    let is_placed = packing.place(net, paper, placements);
    let mut small = Vec::new();
    let mut large = Vec::new();
    for piece in (0..net.pieces.len()).filter(|&piece| !is_placed[piece]) {
        net.pieces[piece].iter().for_each(|&face| net.triangles[face] = fitting[face]);
        let pages = turn_to_pack(net, piece, paper);
        if pages == [1, 1] { small.push(piece) } else { large.push((pages, piece)) }
    }
    packing.shelve(net, paper, small);
    for (pages, piece) in large {
        let [own, room] = [bounds(net, piece), paper.room(pages)].map(|bounds| (bounds.low + bounds.high) / 2.0);
        carry(net, piece, &Motion::new(0.0, own, room));
        packing.boards.push((pages, vec![piece]));
    }
    packing
}

fn carry(net: &mut Net, piece: usize, motion: &Motion) {
    net.pieces[piece].iter().for_each(|&face| net.triangles[face] = motion.of(net.triangles[face]));
}

fn bounds(net: &Net, piece: usize) -> Bounds {
    net.tiles(piece).fold(Bounds::EMPTY, |bounds, tile| bounds.with(&Bounds::of(&tile)))
}

/// Turns a piece to its smallest box on the fewest pages, and gives those. It fits them as it lies already.
fn turn_to_pack(net: &mut Net, piece: usize, paper: Paper) -> [usize; 2] {
    let rim: Vec<[Point; 2]> =
        net.halves(piece).filter(|&half| net.glued[half].is_none()).map(|half| net.side(half)).collect();
    let cost = |(angle, size): (f64, [f64; 2])| {
        let turn = Motion::new(angle, Point::zeros(), Point::zeros()).turn;
        let tilted = rim.iter().filter(|[from, to]| (turn * (to - from)).xy().amin() > ROUND_OFF).count();
        let area = size[0] * size[1] * (1.0 + TILTED * tilted as f64 / rim.len() as f64);
        (paper.pages_for(size), if size[0] < size[1] { UPRIGHT * area } else { area }, angle)
    };
    let count = |[across, up]: [usize; 2]| across.saturating_mul(up);
    let outline = hull(rim.iter().map(|side| side[0]).collect());
    let Bounds { low, high } = Bounds::of(&outline);
    let best = turns(&outline)
        .chain([(0.0, (high - low).xy().into())])
        .map(cost)
        .min_by(|one, other| count(one.0).cmp(&count(other.0)).then(one.1.total_cmp(&other.1)));
    let Some((pages, _, angle)) = best else { return [1, 1] };
    carry(net, piece, &Motion::new(angle, Point::zeros(), Point::zeros()));
    pages
}

struct Shelf {
    page: usize,
    top: f64,
    /// Where its next piece may begin.
    left: f64,
}

impl Packing {
    /// Gives which pieces are where the user put them. One that juts off its page is pushed back on.
    fn place(&mut self, net: &mut Net, paper: Paper, placements: &[Placement]) -> Vec<bool> {
        let mut is_placed = vec![false; net.pieces.len()];
        if placements.is_empty() {
            return is_placed;
        }
        let halves: HashMap<[usize; 2], usize> =
            (0..net.glued.len()).map(|half| (net.charts.ends(half), half)).collect();
        let room = paper.room([1, 1]);
        let mut pages = BTreeMap::<usize, (Tiles, Vec<usize>)>::new();
        for placement in placements {
            let Some(&half) = halves.get(&placement.side).filter(|&&half| !is_placed[net.piece_of[half / 3]]) else {
                continue;
            };
            let piece = net.piece_of[half / 3];
            let side = net.side(half);
            let at = Point::new(placement.at[0], placement.at[1], 0.0);
            carry(net, piece, &Motion::new(placement.angle.to_radians() - direction(side), side[0], at));
            let own = bounds(net, piece);
            if (own.high - own.low - (room.high - room.low)).max() > ROUND_OFF {
                continue;
            }
            let back = (room.low - own.low).sup(&Point::zeros()) + (room.high - own.high).inf(&Point::zeros());
            carry(net, piece, &Motion::new(0.0, Point::zeros(), back));
            let (taken, pieces) =
                pages.entry(placement.page).or_insert_with(|| (Tiles::new(net.cell, net.slack), Vec::new()));
            if !net.tiles(piece).any(|tile| taken.overlaps(&tile)) {
                net.tiles(piece).for_each(|tile| taken.add(tile));
                pieces.push(piece);
                is_placed[piece] = true;
            }
        }
        for (_, pieces) in pages.into_values() {
            self.obstacles.push(pieces.iter().map(|&piece| bounds(net, piece)).collect());
            self.boards.push(([1, 1], pieces));
        }
        is_placed
    }

    fn shelve(&mut self, net: &mut Net, paper: Paper, pieces: Vec<usize>) {
        let room = paper.room([1, 1]);
        let gap = paper.kerf + if net.cell < SMALL_CELL { GAP_FOR_LABELS } else { GAP };
        let mut boxes: Vec<(usize, Bounds)> = pieces.into_iter().map(|piece| (piece, bounds(net, piece))).collect();
        boxes.sort_by(|one, other| (other.1.high.y - other.1.low.y).total_cmp(&(one.1.high.y - one.1.low.y)));
        let mut shelves = Vec::<Shelf>::new();
        // Of each page's next shelf.
        let mut tops = vec![room.high.y; self.boards.len()];
        for (piece, own) in boxes {
            let size = own.high - own.low;
            let mut index = 0;
            let corner = loop {
                if index == shelves.len() {
                    let page = tops.iter().position(|top| top - size.y >= room.low.y).unwrap_or(tops.len());
                    tops.resize(tops.len().max(page + 1), room.high.y);
                    shelves.push(Shelf { page, top: tops[page], left: room.low.x });
                    tops[page] -= size.y + gap;
                }
                let corner = self.first_free(&shelves[index], size, gap);
                if corner.x == room.low.x || corner.x + size.x <= room.high.x {
                    break corner;
                }
                index += 1;
            };
            let shelf = &mut shelves[index];
            shelf.left = corner.x + size.x + gap;
            carry(net, piece, &Motion::new(0.0, own.low, corner));
            self.boards.resize(tops.len(), ([1, 1], Vec::new()));
            self.boards[shelf.page].1.push(piece);
        }
    }

    /// The lower left corner of the first box on a shelf that is clear of the user's pieces.
    fn first_free(&self, shelf: &Shelf, size: Point, gap: f64) -> Point {
        let obstacles = self.obstacles.get(shelf.page).map_or(&[][..], Vec::as_slice);
        let clearance = Point::repeat(gap / 2.0);
        let mut low = Point::new(shelf.left, shelf.top - size.y, 0.0);
        while let Some(obstacle) =
            obstacles.iter().find(|other| other.meets(&Bounds { low: low - clearance, high: low + size + clearance }))
        {
            low.x = obstacle.high.x + gap;
        }
        low
    }
}
