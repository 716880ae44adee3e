//! Each face laid flat on its own, and how the faces are glued.
//!
//! Half-edge 3f + i runs from corner i of face f to the next. Faces are glued only along an edge that exactly two share,
//! so a non-manifold mesh comes apart into sheets, and a pinched vertex into fans.

use crate::geometry::Point;
use crate::geometry::angles::{angle_from_sides, area_from_sides};
use crate::model::Framework;
use crate::model::graph::Graph;
use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

/// Sheets are joined one by one, as rigid bodies. With more than this the mesh is a foam, and its faces say little.
pub const MOST_SHEETS: usize = 200;

pub fn next(half: usize) -> usize {
    half - half % 3 + (half + 1) % 3
}

pub fn previous(half: usize) -> usize {
    next(next(half))
}

/// The angle at a half-edge's start.
pub fn corner(lengths: &[f64], half: usize) -> f64 {
    let [opposite, one, other] = [next(half), half, previous(half)].map(|side| lengths[side]);
    // Rounding can leave a flat face just short of a triangle.
    angle_from_sides(opposite, one, other).unwrap_or(if opposite > one.max(other) { PI } else { 0.0 })
}

#[derive(Clone, Debug)]
pub struct Charts {
    /// The framework's faces, each once, and reversed where that makes neighbours agree.
    pub faces: Vec<[usize; 3]>,
    pub twins: Vec<Option<usize>>,
    pub lengths: Vec<f64>,
    /// The angle at each half-edge's start.
    pub corners: Vec<f64>,
    pub areas: Vec<f64>,
    /// For each half-edge, the fan of faces around its start.
    pub fan_of: Vec<usize>,
    pub fans: Vec<Fan>,
    /// The faces of each connected sheet.
    pub sheets: Vec<Vec<usize>>,
}

/// Faces that follow one another around a vertex.
#[derive(Clone, Debug)]
pub struct Fan {
    pub vertex: usize,
    /// The half-edges that leave it, anticlockwise.
    pub spokes: Vec<usize>,
    pub is_closed: bool,
}

impl Charts {
    /// `None` unless every face has three lengths above zero, and the sheets are few.
    pub fn new(framework: &Framework) -> Option<Self> {
        let (faces, sheets) = oriented(&without_repeats(framework.faces()));
        if sheets.len() > MOST_SHEETS {
            return None;
        }
        let ends = |half: usize| [half, next(half)].map(|corner| faces[corner / 3][corner % 3]);
        let length = |half: usize| framework.distance(ends(half)[0], ends(half)[1]).filter(|&length| length > 0.0);
        let lengths: Vec<f64> = (0..3 * faces.len()).map(length).collect::<Option<_>>()?;
        let twins = twins(&faces);
        Some(Self::of_sheets(faces, twins, lengths, sheets))
    }

    /// Faces that are glued as the `twins` say, whatever vertices they share.
    pub fn glued(faces: Vec<[usize; 3]>, twins: Vec<Option<usize>>, lengths: Vec<f64>) -> Self {
        let sheets = connected_faces(&twins);
        Self::of_sheets(faces, twins, lengths, sheets)
    }

    fn of_sheets(
        faces: Vec<[usize; 3]>,
        twins: Vec<Option<usize>>,
        lengths: Vec<f64>,
        sheets: Vec<Vec<usize>>,
    ) -> Self {
        let (fans, fan_of) = fans(&faces, &twins);
        let corners = (0..lengths.len()).map(|half| corner(&lengths, half)).collect();
        let areas = lengths.as_chunks().0.iter().map(|&sides| area_from_sides(sides).unwrap_or(0.0)).collect();
        Self { faces, twins, lengths, corners, areas, fan_of, fans, sheets }
    }

    /// The vertices at a half-edge's start and end.
    pub fn ends(&self, half: usize) -> [usize; 2] {
        [half, next(half)].map(|corner| self.faces[corner / 3][corner % 3])
    }

    /// How far the third corner of a half-edge's face is from it.
    pub fn height(&self, half: usize) -> f64 {
        2.0 * self.areas[half / 3] / self.lengths[half]
    }

    /// For each face, the number of its sheet.
    pub fn sheet_of(&self) -> Vec<usize> {
        numbers_of(&self.sheets)
    }

    /// The sum of a fan's angles.
    pub fn angle_round(&self, fan: usize) -> f64 {
        self.fans[fan].spokes.iter().map(|&spoke| self.corners[spoke]).sum()
    }

    /// Each glued pair of half-edges, once.
    pub fn seams(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.twins
            .iter()
            .enumerate()
            .filter_map(|(half, twin)| twin.filter(|&twin| half < twin).map(|twin| [half, twin]))
    }

    /// The half-edge's direction in its face's chart, which rises from 0 around the face.
    pub fn heading(&self, half: usize) -> f64 {
        (half - half % 3 + 1..=half).map(|turned_at| PI - self.corners[turned_at]).sum()
    }

    /// The half-edge as a vector in its face's chart.
    pub fn vector(&self, half: usize) -> Point {
        let (sin, cos) = self.heading(half).sin_cos();
        Point::new(cos, sin, 0.0) * self.lengths[half]
    }

    /// The least angle defect, if this is one sphere.
    pub fn least_defect_of_sphere(&self) -> Option<f64> {
        let is_sphere = self.sheets.len() == 1
            && self.fans.iter().all(|fan| fan.is_closed)
            && 2 * self.fans.len() == self.faces.len() + 4;
        let defect = |fan: &Fan| TAU - fan.spokes.iter().map(|&spoke| self.corners[spoke]).sum::<f64>();
        is_sphere.then(|| self.fans.iter().map(defect).fold(f64::INFINITY, f64::min))
    }
}

/// The groups of faces that the `twins` hold together.
pub fn connected_faces(twins: &[Option<usize>]) -> Vec<Vec<usize>> {
    let neighbours = twins.iter().enumerate().filter_map(|(half, twin)| {
        let twin = twin.filter(|&twin| half < twin)?;
        Some([half / 3, twin / 3])
    });
    Graph::new(twins.len() / 3, neighbours).components(|_| true)
}

/// For each face, the number of the group that holds it. The `groups` have every face once.
pub fn numbers_of(groups: &[Vec<usize>]) -> Vec<usize> {
    let mut numbers = vec![0; groups.iter().map(Vec::len).sum()];
    for (number, group) in groups.iter().enumerate() {
        group.iter().for_each(|&face| numbers[face] = number);
    }
    numbers
}

/// A two-sided mesh lists each face once for each side.
pub fn without_repeats(faces: &[[usize; 3]]) -> Vec<[usize; 3]> {
    let mut seen = HashSet::new();
    let is_new = |face: &&[usize; 3]| {
        let mut corners = **face;
        corners.sort_unstable();
        seen.insert(corners)
    };
    faces.iter().filter(is_new).copied().collect()
}

/// For each half-edge, the other one on its edge, if there is exactly one.
fn partners(faces: &[[usize; 3]]) -> Vec<Option<usize>> {
    let edge = |half: usize| {
        let [a, b] = [half, next(half)].map(|corner| faces[corner / 3][corner % 3]);
        (a.min(b), a.max(b), half)
    };
    let mut halves: Vec<_> = (0..3 * faces.len()).map(edge).collect();
    halves.sort_unstable();
    let mut partners = vec![None; halves.len()];
    for same_edge in halves.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
        if let [(.., one), (.., other)] = *same_edge {
            partners[one] = Some(other);
            partners[other] = Some(one);
        }
    }
    partners
}

/// Those partners that run against each other.
pub fn twins(faces: &[[usize; 3]]) -> Vec<Option<usize>> {
    let start = |half: usize| faces[half / 3][half % 3];
    let opposed = |(half, partner): (usize, Option<usize>)| partner.filter(|&other| start(other) != start(half));
    partners(faces).into_iter().enumerate().map(opposed).collect()
}

/// The faces, each sheet's turned as most of them were, and the sheets.
pub fn oriented(faces: &[[usize; 3]]) -> (Vec<[usize; 3]>, Vec<Vec<usize>>) {
    let partners = partners(faces);
    let mut is_reversed = vec![None; faces.len()];
    let start = |half: usize| faces[half / 3][half % 3];
    let mut turned = faces.to_vec();
    let mut sheets = Vec::new();
    for seed in 0..faces.len() {
        if is_reversed[seed].is_some() {
            continue;
        }
        is_reversed[seed] = Some(false);
        let mut sheet = vec![seed];
        let mut done = 0;
        while let Some(&face) = sheet.get(done) {
            for (half, other) in (3 * face..3 * face + 3).filter_map(|half| Some((half, partners[half]?))) {
                if is_reversed[other / 3].is_none() {
                    is_reversed[other / 3] = is_reversed[face].map(|own| own != (start(half) == start(other)));
                    sheet.push(other / 3);
                }
            }
            done += 1;
        }
        let is_majority = 2 * sheet.iter().filter(|&&face| is_reversed[face] == Some(true)).count() > sheet.len();
        sheet.iter().filter(|&&face| is_reversed[face] != Some(is_majority)).for_each(|&face| turned[face].swap(1, 2));
        sheets.push(sheet);
    }
    (turned, sheets)
}

fn fans(faces: &[[usize; 3]], twins: &[Option<usize>]) -> (Vec<Fan>, Vec<usize>) {
    let mut fans = Vec::new();
    let mut fan_of = vec![usize::MAX; twins.len()];
    // An open fan has to be walked from its first spoke, so those come first.
    let (open, closed): (Vec<usize>, Vec<usize>) = (0..twins.len()).partition(|&half| twins[half].is_none());
    for first in open.into_iter().chain(closed) {
        if fan_of[first] == usize::MAX {
            let onward = |&spoke: &usize| twins[previous(spoke)].filter(|&spoke| spoke != first);
            let spokes: Vec<usize> = std::iter::successors(Some(first), onward).collect();
            spokes.iter().for_each(|&spoke| fan_of[spoke] = fans.len());
            fans.push(Fan { vertex: faces[first / 3][first % 3], spokes, is_closed: twins[first].is_some() });
        }
    }
    (fans, fan_of)
}
