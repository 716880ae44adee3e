//! The surface that a model means, from its lengths alone. The scene itself is not changed.
//!
//! A face that is listed for each of its sides is taken once. Parts that touch along an edge are taken apart. A face of no area
//! goes: an edge of no length is collapsed, and a face whose corners lie in a line has its longest side flipped.

mod doubles;

use super::intrinsic::Triangulation;
use super::pieces::Unsuited;
use crate::model::Framework;
use crate::model::graph::Groups;
use crate::model::hinges::{sides, sorted};
use crate::solve::surface::charts::{Charts, MOST_SHEETS, corner, next, numbers_of, oriented, previous, twins};
use doubles::each_once;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// Over the mean length: an edge this short is round-off.
const NO_LENGTH: f64 = 1e-9;
/// In radians: how far from a half turn a straight corner may be. The least is what single precision leaves. Within this range it is
/// so many times the lengths' uncertainty.
const STRAIGHT: [f64; 2] = [1e-5, 2e-3];
const UNCERTAINTIES: f64 = 10.0;
/// Over a side's length: the most by which the other two may fall short of it, by round-off.
const SHORTFALL: f64 = 1e-9;
/// A flip can leave another face of no area, with shorter sides. So many rounds of them are enough for any real model.
const MOST_ROUNDS: usize = 100;
/// With fewer faces than this to a part, the faces were never joined.
const LEAST_FACES_A_PART: usize = 3;

/// What was mended, by the mesh's vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Repairs {
    /// How many triangles only repeated others.
    pub doubled: usize,
    /// The faces of no area.
    pub slivers: Vec<[usize; 3]>,
    /// The edges with over two faces, at which parts were taken apart.
    pub parted: Vec<[usize; 2]>,
    /// The edges at which a surface with only one side was opened.
    pub twisted: Vec<[usize; 2]>,
}

pub fn mended(framework: &Framework) -> Result<(Charts, Repairs), Unsuited> {
    let (faces, sheets) = oriented(&each_once(framework));
    if sheets.len() > MOST_SHEETS.max(faces.len() / LEAST_FACES_A_PART) {
        return Err(Unsuited::NoSurface);
    }
    let length = |[a, b]: [usize; 2]| framework.distance(a, b).unwrap_or(0.0);
    let lengths = faces.iter().flat_map(|&face| sides(face)).map(length).collect();
    let mut repairs = Repairs { doubled: framework.faces().len() - faces.len(), ..Repairs::default() };
    let mut mesh = Triangulation { twins: twins(&faces), faces, lengths };
    let bad_face = |corners: &[usize; 3]| Unsuited::BadFace(framework.names().list(corners));
    let is_too_long = |&half: &usize| {
        mesh.lengths[half] * (1.0 - SHORTFALL) > mesh.lengths[next(half)] + mesh.lengths[previous(half)]
    };
    if let Some(half) = (0..mesh.lengths.len()).find(is_too_long) {
        return Err(bad_face(&mesh.faces[half / 3]));
    }

    part(&mut mesh, &sheets, &mut repairs);
    let no_length = NO_LENGTH * framework.mean_length();
    let straight = PI - (UNCERTAINTIES * framework.uncertainty()).clamp(STRAIGHT[0], STRAIGHT[1]);
    let has_no_area = |&face: &usize| {
        hypotenuse(&mesh, face, straight).is_some()
            || mesh.lengths[3 * face..][..3].iter().any(|&side| side <= no_length)
    };
    repairs.slivers = (0..mesh.faces.len()).filter(has_no_area).map(|face| mesh.faces[face]).collect();
    for _ in 0..MOST_ROUNDS {
        mesh = collapsed(mesh, no_length, framework.vertex_count());
        let Some(flipped) = with_straight_faces_flipped(&mesh, straight) else { break };
        mesh = flipped;
    }

    let charts = mesh.into_charts();
    if let Some(face) = charts.areas.iter().position(|&area| area <= 0.0) {
        return Err(bad_face(&charts.faces[face]));
    }
    if charts.faces.is_empty() {
        return Err(repairs.slivers.first().map_or(Unsuited::NoFaces, bad_face));
    }
    Ok((charts, repairs))
}

/// Glues the faces on a crowded edge in pairs that belong to one part.
fn part(mesh: &mut Triangulation, sheets: &[Vec<usize>], repairs: &mut Repairs) {
    let sheet_of = numbers_of(sheets);
    let mut open = BTreeMap::<[usize; 2], Vec<usize>>::new();
    for half in (0..mesh.twins.len()).filter(|&half| mesh.twins[half].is_none()) {
        open.entry(sorted(mesh.ends(half))).or_default().push(half);
    }
    for (edge, halves) in open {
        match halves.len() {
            1 => continue,
            2 => repairs.twisted.push(edge),
            _ => repairs.parted.push(edge),
        }
        for &half in &halves {
            if mesh.twins[half].is_some() {
                continue;
            }
            let suits = |&other: &usize| {
                let is_free = mesh.twins[other].is_none();
                is_free && mesh.start(other) != mesh.start(half) && sheet_of[other / 3] == sheet_of[half / 3]
            };
            // Where one part touches itself, the face at the other end of the same fan is the right one.
            let fan = std::iter::successors(Some(half), |&spoke| mesh.twins[previous(spoke)]);
            let closing = fan.last().map(previous);
            if let Some(twin) = halves.iter().copied().filter(suits).min_by_key(|&other| Some(other) != closing) {
                mesh.glue([half, twin]);
            }
        }
    }
}

/// Without the faces that have a side of no length. Their other two sides become one edge.
fn collapsed(mut mesh: Triangulation, no_length: f64, vertex_count: usize) -> Triangulation {
    let mut dropped = vec![false; mesh.faces.len()];
    let mut same_place = Groups::new(vertex_count);
    for half in 0..mesh.lengths.len() {
        if mesh.lengths[half] > no_length || std::mem::replace(&mut dropped[half / 3], true) {
            continue;
        }
        let [from, to] = mesh.ends(half);
        same_place.unite(from, to);
        let beyond = [next(half), previous(half)].map(|side| mesh.twins[side].filter(|twin| twin / 3 != half / 3));
        mesh.detach(half / 3);
        if let [Some(one), Some(other)] = beyond {
            mesh.glue([one, other]);
        }
    }
    if !dropped.contains(&true) {
        return mesh;
    }
    mesh.faces.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = same_place.of(*vertex));
    mesh.without(&dropped)
}

/// The longest side of a face whose corners lie in a line, so that one is over `straight`.
fn hypotenuse(mesh: &Triangulation, face: usize, straight: f64) -> Option<usize> {
    (3 * face..3 * face + 3).find(|&half| corner(&mesh.lengths, previous(half)) > straight)
}

/// Each such face has that side flipped, or is dropped if nothing lies beyond it. `None` if there are none.
fn with_straight_faces_flipped(mesh: &Triangulation, straight: f64) -> Option<Triangulation> {
    let mut longest: Vec<usize> = (0..mesh.faces.len()).filter_map(|face| hypotenuse(mesh, face, straight)).collect();
    longest.first()?;
    longest.sort_by(|&one, &other| mesh.lengths[other].total_cmp(&mesh.lengths[one]));
    let mut mesh = mesh.clone();
    let mut dropped = vec![false; mesh.faces.len()];
    for face in longest.into_iter().map(|half| half / 3) {
        let Some(half) = hypotenuse(&mesh, face, straight) else { continue };
        match mesh.twins[half].filter(|twin| twin / 3 != face) {
            // The neighbour has a longer side, which goes first.
            Some(twin) if hypotenuse(&mesh, twin / 3, straight).is_some_and(|other| other != twin) => {}
            Some(twin) => mesh.flip([half, twin], mesh.flat_diagonal([half, twin])),
            None => {
                mesh.detach(face);
                dropped[face] = true;
            }
        }
    }
    Some(mesh.without(&dropped))
}
