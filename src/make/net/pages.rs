//! A net on paper: its pieces packed, their outlines and folds drawn, and their edges numbered.

use super::cutter::{perforated, with_kerf};
use super::labels::Lettering;
use super::packing::pack;
use super::paper::Paper;
use super::tiling::{borders, draw_tile};
use super::unfolding::{Net, UNFOLDED, unfold};
use crate::Control;
use crate::geometry::Point;
use crate::make::blueprint::{Layer, MARGIN, Page};
use crate::make::pieces::{Unsuited, rims, start};
use crate::make::seams::Seams;
use crate::model::hinges::sorted;
use crate::model::{Framework, Names};
use rayon::prelude::*;

/// More are surely a mistake in the size.
const MOST_TILED_PAGES: usize = 500;

/// What pieces lie on: one page, or the pages that a larger piece is tiled over.
#[derive(Clone, Debug)]
pub struct Board {
    /// Across and up.
    pub pages: [usize; 2],
    pub pieces: Vec<usize>,
    pub drawing: Page,
}

#[derive(Clone, Debug)]
pub struct Printed {
    /// With each piece on its board.
    pub net: Net,
    pub boards: Vec<Board>,
    pub board_of: Vec<usize>,
    pub pages: Vec<Page>,
    /// How many pairs of edges are to be joined, and how many of those have no tab although tabs were asked for.
    pub joints: usize,
    pub without_tabs: usize,
    /// How many numbers and names have no room, even with a leader.
    pub without_labels: usize,
    /// The edges that the user joined and that are still cut, and those whose tab has no room where they put it.
    pub unjoined: Vec<[usize; 2]>,
    pub unmoved_tabs: Vec<[usize; 2]>,
}

/// The framework's lengths are in millimetres. The front faces the reader.
pub fn print(
    framework: &Framework,
    shape: &[Point],
    paper: Paper,
    seams: &Seams,
    title: &str,
    control: &Control,
) -> Result<Printed, Unsuited> {
    let mut net = unfold(framework, shape, Some(paper), seams, control)?;
    let packing = pack(&mut net, paper, &seams.placements);
    let counts = packing.boards.iter().map(|([across, up], _)| across * up);
    let page_count = counts.clone().sum();
    if counts.filter(|&count| count > 1).sum::<usize>() > MOST_TILED_PAGES {
        return Err(Unsuited::TooManyPages(page_count));
    }
    let mut board_of = vec![0; net.pieces.len()];
    let mut boards = Vec::new();
    for (pages, pieces) in packing.boards {
        pieces.iter().for_each(|&piece| board_of[piece] = boards.len());
        let size = (paper.room(pages).high.xy().add_scalar(MARGIN)).into();
        boards.push(Board { pages, pieces, drawing: Page { size, ..Page::default() } });
    }
    for rim in rims(&net.glued) {
        let drawing = &mut boards[board_of[net.piece_of[rim[0] / 3]]].drawing;
        drawing.outlines.push(with_kerf(outline(&net, &rim), paper.kerf));
    }

    let joints = net.joints();
    let mut numbers = vec![None; net.glued.len()];
    for (number, joint) in (1..).zip(&joints) {
        joint.iter().for_each(|&half| numbers[half] = Some(number));
    }
    let finish = |board: &mut Board| {
        board.draw_folds(&net, paper);
        board.label(&net, paper, &numbers, framework.names())
    };
    let without_labels = boards.par_iter_mut().map(finish).sum();

    let lacks_tab = |half: usize| paper.has_tabs && net.tabs[half].is_none();
    let edges = joints.iter().map(|joint| sorted(net.charts.ends(joint[0])));
    let unmoved = joints.iter().flatten().filter(|&&half| lacks_tab(half)).map(|&half| net.charts.ends(half));
    let pages = paginated(&boards, paper, title, page_count);
    boards.iter_mut().for_each(|board| board.drawing.lines.extend(borders(paper, board.pages)));
    Ok(Printed {
        pages,
        joints: joints.len(),
        without_tabs: joints.iter().filter(|joint| joint.iter().all(|&half| lacks_tab(half))).count(),
        without_labels,
        unjoined: edges.filter(|edge| seams.joins.contains(edge)).collect(),
        unmoved_tabs: unmoved.filter(|side| seams.tabs.contains(side)).collect(),
        net,
        boards,
        board_of,
    })
}

/// The corners round a rim and its tabs.
fn outline(net: &Net, rim: &[usize]) -> Vec<Point> {
    let corners =
        rim.iter().flat_map(|&half| [net.side(half)[0]].into_iter().chain(net.tab(half).into_iter().flatten()));
    let mut corners: Vec<Point> = corners.collect();
    let is_same = |one: &Point, other: &Point| (one - other).norm() <= net.slack;
    corners.dedup_by(|one, other| is_same(one, other));
    if let [first, .., last] = &corners[..]
        && is_same(first, last)
    {
        corners.pop();
    }
    corners
}

impl Board {
    fn draw_folds(&mut self, net: &Net, paper: Paper) {
        for half in self.pieces.iter().flat_map(|&piece| net.halves(piece)) {
            let between_faces = net.glued[half].filter(|&twin| half < twin).map(|_| net.side(half));
            let fold = between_faces.or(net.tab(half).map(|[start, .., end]| [start, end]));
            let Some(ends) = fold.filter(|_| net.folds[half].abs() > UNFOLDED) else { continue };
            let layer = if net.folds[half] > 0.0 { Layer::Valleys } else { Layer::Mountains };
            match paper.is_perforated {
                true => self.drawing.lines.extend(perforated(ends).map(|ends| (layer, ends))),
                false => self.drawing.lines.push((layer, ends)),
            }
        }
    }

    /// Gives how many labels found no room.
    fn label(&mut self, net: &Net, paper: Paper, numbers: &[Option<usize>], names: &Names) -> usize {
        let mut lettering = Lettering::new(net, &self.pieces, paper.room(self.pages));
        let halves = || self.pieces.iter().flat_map(|&piece| net.halves(piece));
        let mut missed = 0;
        for (half, number) in halves().filter_map(|half| Some((half, numbers[half]?))) {
            missed += usize::from(!lettering.number(&mut self.drawing, half, number));
        }
        let is_first_spoke = |&half: &usize| net.charts.fans[net.charts.fan_of[half]].spokes[0] == half;
        for half in halves().filter(|_| matches!(names, Names::Listed(_))).filter(is_first_spoke) {
            missed += usize::from(!lettering.name(&mut self.drawing, half, names.of(start(&net.charts, half))));
        }
        missed
    }
}

fn paginated(boards: &[Board], paper: Paper, title: &str, count: usize) -> Vec<Page> {
    let mut pages = Vec::new();
    for Board { pages: [across, up], drawing, .. } in boards {
        for (row, column) in (0..*up).flat_map(|row| (0..*across).map(move |column| (row, column))) {
            let is_tiled = across * up > 1;
            let place = if is_tiled { format!(", row {} and column {}", row + 1, column + 1) } else { String::new() };
            let title = format!("{title}, page {} of {count}{place} (mountains red, valleys blue)", pages.len() + 1);
            let mut page = Page::new(paper.size, &title);
            if is_tiled {
                draw_tile(&mut page, drawing, paper, [column, up - 1 - row]);
            } else {
                page.outlines.extend_from_slice(&drawing.outlines);
                page.lines.extend_from_slice(&drawing.lines);
                page.labels.extend_from_slice(&drawing.labels);
            }
            pages.push(page);
        }
    }
    pages
}
