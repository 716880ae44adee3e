//! Finding the second listing of each face in a double-sided model. A polygon's back is often cut along other diagonals than its
//! front, so the two have no triangle in common.

use crate::geometry::angles::angle_from_sides;
use crate::make::pieces::corners_of;
use crate::model::Framework;
use crate::model::graph::Graph;
use crate::model::hinges::{Hinge, hinges, sides, sorted};
use crate::solve::surface::charts::{oriented, without_repeats};
use std::collections::{HashMap, HashSet};

/// In radians: how nearly the angles of a flat quadrilateral add up. Rounding changes them only to second order.
const FLAT: f64 = 1e-6;

/// The faces in their order, without any second listing.
pub fn each_once(framework: &Framework) -> Vec<[usize; 3]> {
    let faces = without_repeats(&without_backs(framework));
    without_second_patches(without_backs_of_quadrilaterals(faces, framework))
}

/// For the polygons that the file names.
fn without_backs(framework: &Framework) -> Vec<[usize; 3]> {
    let panels = &framework.parts().panels;
    let joins = panels.join_set();
    let mut seen = HashSet::new();
    let mut backs = HashSet::new();
    for polygon in panels.polygons(framework.faces()) {
        let corners = corners_of(&polygon);
        if !seen.insert(corners.clone()) {
            backs.extend(polygon);
        } else if polygon.len() + 2 > corners.len() {
            backs.extend(turned_against_first(&polygon, &corners, &joins));
        }
    }
    framework.faces().iter().copied().filter(|face| !backs.contains(face)).collect()
}

/// Where a polygon's two listings share a diagonal, they are told apart by the way that each face runs round its outline.
fn turned_against_first(polygon: &[[usize; 3]], corners: &[usize], joins: &HashSet<[usize; 2]>) -> Vec<[usize; 3]> {
    let index = |vertex: usize| corners.partition_point(|&corner| corner < vertex);
    let mut outline: Vec<[usize; 2]> = polygon.iter().flat_map(|&face| sides(face)).map(sorted).collect();
    outline.retain(|side| !joins.contains(side));
    outline.sort_unstable();
    outline.dedup();
    let ring = Graph::new(corners.len(), outline.iter().map(|side| side.map(index)));
    let mut places = vec![None; corners.len()];
    let mut at = Some(0);
    for place in 0..corners.len() {
        let Some(corner) = at.filter(|&corner| ring.links(corner).len() == 2) else { return Vec::new() };
        places[corner] = Some(place);
        at = ring.neighbours(corner).find(|&other| places[other].is_none());
    }
    let rises = |face: [usize; 3]| sides(face).iter().filter(|&&[a, b]| places[index(a)] < places[index(b)]).count();
    polygon.iter().copied().filter(|&face| rises(face) != rises(polygon[0])).collect()
}

/// In a file of triangles, a quadrilateral with both sides is a tetrahedron that lies flat.
fn without_backs_of_quadrilaterals(faces: Vec<[usize; 3]>, framework: &Framework) -> Vec<[usize; 3]> {
    let key = |mut corners: [usize; 3]| {
        corners.sort_unstable();
        corners
    };
    let numbers: HashMap<[usize; 3], usize> = faces.iter().copied().map(key).zip(0..).collect();
    let angle = |at: usize, one: usize, other: usize| {
        angle_from_sides(framework.distance(one, other)?, framework.distance(at, one)?, framework.distance(at, other)?)
    };
    let back = |[a, b, c, d]: Hinge| {
        framework.graph().edge_between(c, d)?;
        let number = |corners: [usize; 3]| numbers.get(&key(corners)).copied();
        let own = number([a, b, c])?.min(number([a, b, d])?);
        let others = [number([a, c, d])?, number([b, c, d])?];
        let misses = [[a, b], [b, a]].map(|[at, far]| Some(angle(at, c, far)? + angle(at, far, d)? - angle(at, c, d)?));
        let is_flat = misses.iter().all(|miss| miss.is_some_and(|miss| miss.abs() <= FLAT));
        (is_flat && own < others[0].min(others[1])).then_some(others)
    };
    let backs: HashSet<usize> = hinges(&faces).into_iter().filter_map(back).flatten().collect();
    faces.into_iter().enumerate().filter(|entry| !backs.contains(&entry.0)).map(|entry| entry.1).collect()
}

/// Any other polygon with both sides is two patches among the same corners, since four faces meet on each of its sides.
fn without_second_patches(faces: Vec<[usize; 3]>) -> Vec<[usize; 3]> {
    let mut seen = HashSet::new();
    let is_second = |patch: &Vec<usize>| !seen.insert(corners_of(patch.iter().map(|&face| &faces[face])));
    let backs: HashSet<usize> = oriented(&faces).1.into_iter().filter(is_second).flatten().collect();
    faces.into_iter().enumerate().filter(|entry| !backs.contains(&entry.0)).map(|entry| entry.1).collect()
}
