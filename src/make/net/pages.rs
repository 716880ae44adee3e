//! A net on paper: its edges numbered, its tabs placed, and its pieces packed in shelves, the tallest first.

use super::hull::{fits, hull};
use super::unfolding::{Net, UNFOLDED, side, unfold};
use crate::Control;
use crate::geometry::{Point, bounding_box};
use crate::make::blueprint::{FOOT, Label, Layer, MARGIN, Page};
use crate::make::mending::Repairs;
use crate::make::overlap::{Tiles, cell_for};
use crate::make::pieces::{Unsuited, start};
use crate::model::{Framework, Names};
use crate::solve::surface::charts::next;
use nalgebra::Rotation3;

/// All in millimetres. A tab is this wide, or this part of its edge if that is less, and is narrowed in steps to fit.
const TAB: f64 = 6.0;
const TAB_OF_EDGE: f64 = 0.3;
const NARROWINGS: [f64; 3] = [1.0, 0.5, 0.25];
/// A tab's sides lean in by so many times its width, and at most by this part of its edge. More lean clears sharper notches.
const LEANS: [f64; 2] = [1.0, 3.0];
const MOST_LEAN: f64 = 0.45;
const LABEL: f64 = 3.0;
const GAP: f64 = 3.0;
/// A piece whose lines can run along the page's sides may take up to this part more room for that.
const TILTED: f64 = 1.0;
/// Two sides of a cut that are this near lie on each other, and need not be cut.
const SHUT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    /// Width and height, in millimetres.
    pub size: [f64; 2],
    pub has_tabs: bool,
}

impl Paper {
    pub const NAMED: [(&str, [f64; 2]); 4] =
        [("A4", [210.0, 297.0]), ("A3", [297.0, 420.0]), ("Letter", [215.9, 279.4]), ("Tabloid", [279.4, 431.8])];

    fn room(self) -> [f64; 2] {
        [self.size[0] - 2.0 * MARGIN, self.size[1] - 2.0 * MARGIN - FOOT]
    }
}

#[derive(Clone, Debug)]
pub struct Printed {
    pub pages: Vec<Page>,
    pub pieces: usize,
    /// How many pairs of edges are to be joined, and how many of those have no room for a tab.
    pub joints: usize,
    pub without_tabs: usize,
    pub repairs: Repairs,
}

/// A piece in its own frame.
struct Cutting {
    page: Page,
    tiles: Tiles,
}

/// The framework's lengths are in millimetres. The front faces the reader.
pub fn print(
    framework: &Framework,
    shape: &[Point],
    paper: Paper,
    title: &str,
    control: &Control,
) -> Result<Printed, Unsuited> {
    let for_tabs = if paper.has_tabs { 2.0 * TAB } else { 0.0 };
    let net = unfold(framework, shape, Some(paper.room().map(|side| side - for_tabs)), control)?;
    let mut piece_of = vec![0; net.triangles.len()];
    let cutting = |(index, faces): (usize, &Vec<usize>)| {
        let mut tiles = Tiles::new(cell_for(&net.charts.lengths));
        for &face in faces {
            piece_of[face] = index;
            tiles.add(net.triangles[face]);
        }
        Cutting { page: Page::default(), tiles }
    };
    let mut cuttings: Vec<Cutting> = net.pieces.iter().enumerate().map(cutting).collect();
    let mut joints = 0;
    let mut without_tabs = 0;
    let mut is_done = vec![false; net.glued.len()];
    for half in net.pieces.iter().flatten().flat_map(|face| 3 * face..3 * face + 3) {
        let own = piece_of[half / 3];
        let ends = side(&net.triangles, half);
        let Some(twin) = net.charts.twins[half] else {
            cuttings[own].page.lines.push((Layer::Cuts, ends));
            continue;
        };
        is_done[half] = true;
        let [to, from] = side(&net.triangles, twin);
        if is_done[twin] {
            continue;
        } else if piece_of[twin / 3] == own && (ends[0] - from).norm().max((ends[1] - to).norm()) < SHUT {
            cuttings[own].page.lines.extend(scored(net.folds[half]).map(|layer| (layer, ends)));
            continue;
        }
        joints += 1;
        let mut has_tab =
            |half: usize| cuttings[piece_of[half / 3]].add_tab(side(&net.triangles, half), net.folds[half]);
        let tabbed = [half, twin].into_iter().find(|&half| paper.has_tabs && has_tab(half));
        without_tabs += usize::from(paper.has_tabs && tabbed.is_none());
        for half in [half, twin] {
            let page = &mut cuttings[piece_of[half / 3]].page;
            page.lines.extend((tabbed != Some(half)).then(|| (Layer::Cuts, side(&net.triangles, half))));
            page.labels.push(beside(&net, half, 0.5, joints.to_string()));
        }
    }
    if let names @ Names::Listed(_) = framework.names() {
        for fan in &net.charts.fans {
            let half = fan.spokes[0];
            cuttings[piece_of[half / 3]].page.labels.push(beside(&net, half, 0.15, names.of(start(&net.charts, half))));
        }
    }
    let pages = packed(cuttings.into_iter().map(|cutting| cutting.page).collect(), paper, title);
    Ok(Printed { pages, pieces: net.pieces.len(), joints, without_tabs, repairs: net.repairs })
}

fn scored(fold: f64) -> Option<Layer> {
    (fold.abs() > UNFOLDED).then_some(if fold > 0.0 { Layer::Valleys } else { Layer::Mountains })
}

/// A label inside a face, along a half-edge. A `part` of 0 is at its start, and a half where the incircle touches it.
fn beside(net: &Net, half: usize, part: f64, mut text: String) -> Label {
    // Labels stand at every angle, so a dot marks the foot of one that would read as another when upside down.
    if text.contains(['6', '9']) && text.chars().all(|digit| "0689".contains(digit)) {
        text.push('.');
    }
    let [from, to] = side(&net.triangles, half);
    let lengths = &net.charts.lengths[half / 3 * 3..][..3];
    let along = (to - from).normalize();
    let half_way_round = lengths.iter().sum::<f64>() / 2.0;
    let inradius = net.charts.areas[half / 3] / half_way_round;
    let foot = half_way_round - net.charts.lengths[next(half)];
    let height = LABEL.min(inradius * 0.6f64.min(2.0 / text.chars().count() as f64));
    let at = from + along * (2.0 * part * foot) + Point::z().cross(&along) * (0.2 * height);
    Label { at, height, angle: along.y.atan2(along.x), text }
}

impl Cutting {
    /// False if there is no room for one.
    fn add_tab(&mut self, [from, to]: [Point; 2], fold: f64) -> bool {
        let length = (to - from).norm();
        let along = (to - from).normalize();
        let shapes =
            NARROWINGS.into_iter().flat_map(|part| LEANS.map(|lean| (part * TAB.min(TAB_OF_EDGE * length), lean)));
        let mut tabs = shapes.map(|(width, lean)| {
            let out = along.cross(&Point::z()) * width;
            let inset = along * (lean * width).min(MOST_LEAN * length);
            [from, from + out + inset, to + out - inset, to]
        });
        let halves = |[a, b, c, d]: [Point; 4]| [[a, b, c], [a, c, d]];
        let Some(tab) = tabs.find(|&tab| !halves(tab).iter().any(|half| self.tiles.overlaps(half))) else {
            return false;
        };
        halves(tab).into_iter().for_each(|half| self.tiles.add(half));
        self.page.lines.extend(tab.windows(2).map(|pair| (Layer::Cuts, [pair[0], pair[1]])));
        self.page.lines.extend(scored(fold).map(|layer| (layer, [from, to])));
        true
    }
}

/// The part of a piece's lines that would not run along the page's sides.
fn tilted_part(piece: &Page, turn: &Rotation3<f64>) -> f64 {
    let spans = piece.lines.iter().map(|(_, [from, to])| turn * (to - from));
    spans.filter(|span| span.xy().amin() > SHUT).count() as f64 / piece.lines.len() as f64
}

/// Turns a piece to its smallest box that fits, with that box at the origin.
fn turned(mut piece: Page, room: [f64; 2]) -> Page {
    let outline = hull(piece.lines.iter().flat_map(|line| line.1).collect());
    let roomy = |(turn, size): &(Rotation3<f64>, Point)| size.x * size.y * (1.0 + TILTED * tilted_part(&piece, turn));
    // A box that stands upright takes a deeper shelf.
    let upright = |size: &Point| if size.x < size.y { 1.001 } else { 1.0 };
    let costed = fits(&outline, room).map(|fit| (roomy(&fit) * upright(&fit.1), fit));
    let best = costed.min_by(|one, other| one.0.total_cmp(&other.0)).map(|best| best.1);
    // With its tabs it may fit only as it did without them, which need not be along a side that it now has.
    let overhang = |size: &Point| (size.x - room[0]).max(size.y - room[1]);
    let nearest =
        || fits(&outline, [f64::INFINITY; 2]).min_by(|one, other| overhang(&one.1).total_cmp(&overhang(&other.1)));
    let Some((turn, size)) = best.or_else(nearest) else { return piece };
    let low = bounding_box(&outline.iter().map(|point| turn * point).collect::<Vec<_>>()).0;
    piece.lines.iter_mut().for_each(|line| line.1 = line.1.map(|end| turn * end - low));
    let angle = turn[(1, 0)].atan2(turn[(0, 0)]);
    piece.labels.iter_mut().for_each(|label| (label.at, label.angle) = (turn * label.at - low, label.angle + angle));
    Page { size: [size.x, size.y], ..piece }
}

struct Shelf {
    page: usize,
    top: f64,
    used: f64,
}

fn packed(pieces: Vec<Page>, paper: Paper, title: &str) -> Vec<Page> {
    let room = paper.room();
    let mut pieces: Vec<Page> = pieces.into_iter().map(|piece| turned(piece, room)).collect();
    pieces.sort_by(|one, other| other.size[1].total_cmp(&one.size[1]));
    let mut shelves = Vec::<Shelf>::new();
    let mut depths = Vec::<f64>::new();
    let mut placed = Vec::new();
    for piece in pieces {
        let [width, height] = piece.size;
        let index = shelves.iter().position(|shelf| shelf.used + width <= room[0]).unwrap_or_else(|| {
            let page = depths.iter().position(|depth| depth + height <= room[1]).unwrap_or(depths.len());
            depths.resize(depths.len().max(page + 1), 0.0);
            shelves.push(Shelf { page, top: depths[page], used: 0.0 });
            depths[page] += height + GAP;
            shelves.len() - 1
        });
        let shelf = &mut shelves[index];
        placed.push((
            shelf.page,
            Point::new(MARGIN + shelf.used, paper.size[1] - MARGIN - shelf.top - height, 0.0),
            piece,
        ));
        shelf.used += width + GAP;
    }
    let blank = |index: usize| {
        Page::new(paper.size, &format!("{title}, page {} of {} (mountains red, valleys blue)", index + 1, depths.len()))
    };
    let mut pages: Vec<Page> = (0..depths.len()).map(blank).collect();
    for (page, shift, piece) in placed {
        pages[page].lines.extend(piece.lines.into_iter().map(|(layer, ends)| (layer, ends.map(|end| end + shift))));
        pages[page].labels.extend(piece.labels.into_iter().map(|label| Label { at: label.at + shift, ..label }));
    }
    pages
}
