//! Pieces of a net that are glued two at a time, while no face or tab overlaps another and every joint keeps a tab.
//!
//! A face alone has room for a tab on every side. Each joint holds the least tab that will do. When two pieces are glued, any tab
//! that is then covered moves along its edge or to the joint's other side. If it cannot, the gluing is taken back.

use super::hull::{hull, turns};
use super::paper::Paper;
use super::tabs::Tab;
use crate::geometry::Point;
use crate::make::overlap::{Grid, TOUCHING, Tile, Triangle, cell_for, of_triangle, overlap, side};
use crate::make::pieces::apex;
use crate::solve::surface::charts::Charts;
use nalgebra::Rotation3;
use smallvec::SmallVec;
use std::collections::VecDeque;

/// On paper, two sides of a cut that are this near lie on each other: in millimetres, or as a part of the mean side if that is less.
const SHUT: f64 = 0.005;
const SHUT_OF_SIDE: f64 = 1e-3;

/// A turn and a shift in the plane.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub turn: Rotation3<f64>,
    pub shift: Point,
}

impl Motion {
    /// Turns by the `angle`, and takes the point `from` to the point `to`.
    pub fn new(angle: f64, from: Point, to: Point) -> Self {
        let turn = Rotation3::from_axis_angle(&Point::z_axis(), angle);
        Self { turn, shift: to - turn * from }
    }

    pub fn of<const N: usize>(&self, points: [Point; N]) -> [Point; N] {
        points.map(|point| self.turn * point + self.shift)
    }

    fn inverse(&self) -> Self {
        let turn = self.turn.inverse();
        Self { turn, shift: -(turn * self.shift) }
    }
}

/// What a net has to keep to.
pub struct Rules {
    pub paper: Option<Paper>,
    /// For each half-edge, whether the user has cut it, and whether they have put a tab on it.
    pub is_cut: Vec<bool>,
    pub wants_tab: Vec<bool>,
    pub cell: f64,
    /// An overlap or a gap below this is none.
    pub slack: f64,
}

impl Rules {
    pub fn new(charts: &Charts, paper: Option<Paper>, is_cut: Vec<bool>, wants_tab: Vec<bool>) -> Self {
        let cell = cell_for(&charts.lengths);
        let mean = charts.lengths.iter().sum::<f64>() / charts.lengths.len() as f64;
        let slack = if paper.is_some() { SHUT.min(SHUT_OF_SIDE * mean) } else { TOUCHING * cell };
        Self { paper, is_cut, wants_tab, cell, slack }
    }
}

struct Piece {
    faces: Vec<usize>,
    /// Its faces by their numbers, and after those its tabs by their half-edges. A tab that has moved leaves its number behind.
    grid: Grid,
    hull: Vec<Point>,
    pages: usize,
}

/// A gluing that is being tried.
struct Trial {
    moving: usize,
    staying: usize,
    motion: Motion,
    /// Each tab that it has changed, as it was.
    changed: Vec<(usize, Option<Tab>)>,
}

pub struct Gluing<'a> {
    charts: &'a Charts,
    rules: &'a Rules,
    pub glued: Vec<Option<usize>>,
    /// Each face, in its piece's own frame.
    pub triangles: Vec<Triangle>,
    pub tabs: Vec<Option<Tab>>,
    piece_of: Vec<usize>,
    /// One that was glued to another has no faces.
    pieces: Vec<Piece>,
}

pub fn alone(charts: &Charts, face: usize) -> Triangle {
    let base = [Point::zeros(), Point::x() * charts.lengths[3 * face]];
    [base[0], base[1], apex(base, charts.lengths[3 * face + 2], charts.corners[3 * face])]
}

pub fn direction([from, to]: [Point; 2]) -> f64 {
    (to.y - from.y).atan2(to.x - from.x)
}

impl<'a> Gluing<'a> {
    pub fn new(charts: &'a Charts, rules: &'a Rules) -> Self {
        let count = charts.faces.len();
        let triangles: Vec<Triangle> = (0..count).map(|face| alone(charts, face)).collect();
        let piece = |face: usize| {
            let pages = rules.paper.and_then(|paper| paper.page_counts(&triangles[face]).min()).unwrap_or(1);
            Piece { faces: vec![face], grid: Grid::new(rules.cell), hull: triangles[face].to_vec(), pages }
        };
        let pieces = (0..count).map(piece).collect();
        let mut gluing = Self {
            charts,
            rules,
            glued: vec![None; 3 * count],
            tabs: vec![None; 3 * count],
            piece_of: (0..count).collect(),
            pieces,
            triangles,
        };
        for seam in charts.seams().filter(|_| rules.paper.is_some_and(|paper| paper.has_tabs)) {
            let [wanted, _] = gluing.by_preference(seam);
            gluing.tabs[wanted] = Some(Tab::LEAST[0]);
        }
        gluing
    }

    pub fn piece_count(&self) -> usize {
        self.pieces.iter().filter(|piece| !piece.faces.is_empty()).count()
    }

    pub fn pieces(&self) -> Vec<Vec<usize>> {
        self.pieces.iter().map(|piece| piece.faces.clone()).filter(|faces| !faces.is_empty()).collect()
    }

    fn by_preference(&self, [half, twin]: [usize; 2]) -> [usize; 2] {
        if self.rules.wants_tab[twin] { [twin, half] } else { [half, twin] }
    }

    fn tab_number(&self, half: usize) -> usize {
        self.triangles.len() + half
    }

    /// The numbers of a face and of its tabs.
    fn numbers(&self, face: usize) -> [usize; 4] {
        [face, self.tab_number(3 * face), self.tab_number(3 * face + 1), self.tab_number(3 * face + 2)]
    }

    /// A tab with the room that the cutter needs round it.
    fn room_for(&self, half: usize, tab: Tab) -> Tile {
        tab.on(side(&self.triangles, half), self.rules.paper.map_or(0.0, |paper| paper.kerf))
    }

    fn tile(&self, number: usize) -> Option<Tile> {
        match number.checked_sub(self.triangles.len()) {
            None => Some(of_triangle(self.triangles[number])),
            Some(half) => self.tabs[half].map(|tab| self.room_for(half, tab)),
        }
    }

    /// The numbers of those tiles of a piece that a `tile` overlaps. A face alone keeps no grid, which saves most of the memory.
    fn covered<'b>(&'b self, piece: usize, tile: &'b Tile, is_face: bool) -> impl Iterator<Item = usize> + 'b {
        let own = &self.pieces[piece];
        let of_lone_face = (own.faces.len() == 1).then(|| self.numbers(own.faces[0]));
        let near = of_lone_face.into_iter().flatten().chain(own.grid.near(tile));
        // Only faces need the slack, to close round a flat vertex whose lengths are rounded.
        let are_faces = move |number: usize| is_face && number < self.triangles.len();
        let slack = move |number: usize| if are_faces(number) { self.rules.slack } else { TOUCHING * self.rules.cell };
        near.filter(move |&number| self.tile(number).is_some_and(|other| overlap(tile, &other, slack(number))))
    }

    fn enter(&mut self, piece: usize, number: usize) {
        if let Some(tile) = self.tile(number) {
            self.pieces[piece].grid.add(&tile, number);
        }
    }

    /// Moves the smaller piece onto the larger, if it fits there.
    pub fn glue(&mut self, mut seam: [usize; 2]) {
        seam.sort_by_key(|half| self.pieces[self.piece_of[half / 3]].faces.len());
        let [moving, staying] = seam.map(|half| self.piece_of[half / 3]);
        if moving == staying {
            return;
        }
        let own = side(&self.triangles, seam[0]);
        let [to, from] = side(&self.triangles, seam[1]);
        let motion = Motion::new(direction([from, to]) - direction(own), own[0], from);
        let mut trial = Trial { moving, staying, motion, changed: Vec::new() };
        let Some((hull, pages)) = self.joined_hull(&trial) else { return };
        if !self.make_room(seam, &mut trial) {
            trial.changed.into_iter().rev().for_each(|(half, tab)| self.tabs[half] = tab);
            return;
        }

        let emptied = Piece { faces: Vec::new(), grid: Grid::new(self.rules.cell), hull: Vec::new(), pages: 0 };
        let faces = std::mem::replace(&mut self.pieces[moving], emptied).faces;
        for &face in &faces {
            self.triangles[face] = motion.of(self.triangles[face]);
            self.piece_of[face] = staying;
        }
        let was_alone = (self.pieces[staying].faces.len() == 1).then_some(seam[1] / 3);
        for face in faces.iter().copied().chain(was_alone) {
            self.numbers(face).into_iter().for_each(|number| self.enter(staying, number));
        }
        let piece = &mut self.pieces[staying];
        piece.faces.extend(faces);
        piece.hull = hull;
        piece.pages = pages;
        self.glued[seam[0]] = Some(seam[1]);
        self.glued[seam[1]] = Some(seam[0]);
    }

    /// The hull of both pieces and its pages, unless those are no fewer than the two take apart.
    fn joined_hull(&self, trial: &Trial) -> Option<(Vec<Point>, usize)> {
        let Some(paper) = self.rules.paper else { return Some((Vec::new(), 1)) };
        let [small, large] = [trial.moving, trial.staying].map(|piece| &self.pieces[piece]);
        let moved = small.hull.iter().flat_map(|&corner| trial.motion.of([corner]));
        let joined = hull(moved.chain(large.hull.iter().copied()).collect());
        let pages = match small.pages + large.pages {
            2 => paper.page_counts(&joined).find(|&count| count == 1),
            apart => paper.page_counts(&joined).min().filter(|&count| count < apart),
        };
        Some((joined, pages?))
    }

    /// Goes through the moving piece from the seam outwards, since an overlap is likeliest there.
    fn make_room(&mut self, seam: [usize; 2], trial: &mut Trial) -> bool {
        seam.into_iter().for_each(|half| trial.changed.push((half, self.tabs[half].take())));
        let mut waiting = VecDeque::from([seam[0]]);
        while let Some(entry) = waiting.pop_front() {
            let face = entry / 3;
            let moved = trial.motion.of(of_triangle(self.triangles[face]));
            let mut covered_tabs = SmallVec::<[usize; 8]>::new();
            for number in self.covered(trial.staying, &moved, true) {
                let Some(half) = number.checked_sub(self.triangles.len()) else { return false };
                covered_tabs.push(half);
            }
            for half in 3 * face..3 * face + 3 {
                let tab = self.tile(self.tab_number(half)).map(|tab| trial.motion.of(tab));
                covered_tabs.extend(tab.and_then(|tab| self.covered(trial.staying, &tab, false).next()).map(|_| half));
                waiting.extend(self.glued[half].filter(|_| half != entry));
            }
            covered_tabs.sort_unstable();
            covered_tabs.dedup();
            if !covered_tabs.into_iter().all(|half| self.move_tab(half, trial)) {
                return false;
            }
        }
        true
    }

    /// False if its joint has no other room for one.
    fn move_tab(&mut self, half: usize, trial: &mut Trial) -> bool {
        let Some(twin) = self.charts.twins[half] else { return true };
        [half, twin].into_iter().for_each(|own| trial.changed.push((own, self.tabs[own].take())));
        let in_staying_frame = |own: usize| match self.piece_of[own / 3] {
            piece if piece == trial.moving => Some(trial.motion.of(side(&self.triangles, own))),
            piece => (piece == trial.staying).then(|| side(&self.triangles, own)),
        };
        let sides = in_staying_frame(half).zip(in_staying_frame(twin));
        if sides.is_some_and(|sides| self.is_shut(half, sides.into())) {
            return true;
        }
        let mut seats = self.by_preference([half, twin]).into_iter().flat_map(|own| Tab::LEAST.map(|tab| (own, tab)));
        let Some((own, tab)) = seats.find(|&(own, tab)| self.has_room(own, tab, Some(trial))) else { return false };
        self.seat(own, tab);
        true
    }

    fn seat(&mut self, half: usize, tab: Tab) {
        self.tabs[half] = Some(tab);
        self.enter(self.piece_of[half / 3], self.tab_number(half));
    }

    fn has_room(&self, half: usize, tab: Tab, trial: Option<&Trial>) -> bool {
        let piece = self.piece_of[half / 3];
        let tile = self.room_for(half, tab);
        let is_clear = |piece: usize, tile: Tile| self.covered(piece, &tile, false).next().is_none();
        let is_clear_of_other = match trial {
            Some(trial) if piece == trial.moving => is_clear(trial.staying, trial.motion.of(tile)),
            Some(trial) if piece == trial.staying => is_clear(trial.moving, trial.motion.inverse().of(tile)),
            _ => true,
        };
        is_clear_of_other && is_clear(piece, tile)
    }

    /// Whether a joint's two `sides` lie on each other, and so need not be cut.
    fn is_shut(&self, half: usize, [[a, b], [d, c]]: [[Point; 2]; 2]) -> bool {
        let gap = (a - c).norm().max((b - d).norm());
        self.rules.paper.is_some() && !self.rules.is_cut[half] && gap <= self.rules.slack
    }

    /// Turns each piece as it fits its pages. Another hull of the same corners may lack that turn, by round-off.
    pub fn turn_to_fit(&mut self, paper: Paper) {
        for piece in &self.pieces {
            let turns = turns(&piece.hull).zip(paper.page_counts(&piece.hull));
            let Some(((angle, _), _)) = turns.min_by_key(|turn| turn.1) else { continue };
            let motion = Motion::new(angle, Point::zeros(), Point::zeros());
            piece.faces.iter().for_each(|&face| self.triangles[face] = motion.of(self.triangles[face]));
        }
    }

    /// Closes the cuts that are shut, and makes each tab as large as there is room for. No more can be glued after this.
    pub fn finish(&mut self) {
        let mut joints = Vec::new();
        for [half, twin] in self.charts.seams() {
            let is_within_piece = self.piece_of[half / 3] == self.piece_of[twin / 3];
            if is_within_piece && self.is_shut(half, [half, twin].map(|own| side(&self.triangles, own))) {
                self.glued[half] = Some(twin);
                self.glued[twin] = Some(half);
                self.tabs[half] = None;
                self.tabs[twin] = None;
            }
            joints.extend(self.tabs[half].or(self.tabs[twin]).map(|_| self.by_preference([half, twin])));
        }
        joints.sort_by_key(|joint| !self.rules.wants_tab[joint[0]]);
        for joint in joints {
            let held = joint.map(|own| self.tabs[own].take().map(|tab| (own, tab)));
            let wanted = Tab::ALL.map(|tab| (joint[0], tab)).into_iter().filter(|_| self.rules.wants_tab[joint[0]]);
            let mut seats = wanted.chain(Tab::ALL.into_iter().flat_map(|tab| joint.map(|own| (own, tab))));
            let largest = seats.find(|&(own, tab)| self.has_room(own, tab, None));
            largest.or(held[0]).or(held[1]).into_iter().for_each(|(own, tab)| self.seat(own, tab));
        }
    }
}
