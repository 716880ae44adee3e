//! A mesh of nearly equal triangles that fills any outline.
//!
//! A lattice is laid over it. Wherever the outline crosses an edge, the nearer end is moved onto it, and the triangles outside are
//! dropped. That is the warping of Labelle and Shewchuk, *Isosurface Stuffing* (2007), in the plane. Corners are cut by under a cell.

use crate::geometry::Point;
use crate::make::pieces::corners_of;
use crate::model::hinges::sides;

/// A crossing is found to a millionth of its edge.
const HALVINGS: usize = 20;
/// Over a lattice triangle's area: one with less has all its corners along the outline.
const SLIVER: f64 = 0.1;

/// The points and faces of the part of a rectangle from the origin to `corner` that `is_inside`, with edges about `spacing` long.
pub fn filled(corner: [f64; 2], spacing: f64, is_inside: &dyn Fn(Point) -> bool) -> (Vec<Point>, Vec<[usize; 3]>) {
    let rise = spacing * 0.75f64.sqrt();
    let across = (corner[0] / spacing) as usize + 4;
    let rows = (corner[1] / rise) as usize + 3;
    let place = |vertex: usize| {
        let row = vertex / across;
        Point::new(
            ((vertex % across) as f64 + (row % 2) as f64 / 2.0 - 1.25) * spacing,
            (row as f64 - 0.75) * rise,
            0.0,
        )
    };
    let lattice: Vec<Point> = (0..across * rows).map(place).collect();
    let cell = |low: usize| {
        let high = low + across;
        match low / across % 2 {
            0 => [[low, low + 1, high], [low + 1, high + 1, high]],
            _ => [[low, low + 1, high + 1], [low, high + 1, high]],
        }
    };
    let mut faces: Vec<[usize; 3]> =
        (0..across * (rows - 1)).filter(|low| (low + 1) % across != 0).flat_map(cell).collect();

    let mut is_kept: Vec<bool> = lattice.iter().map(|&point| is_inside(point)).collect();
    let crossed: Vec<[usize; 2]> =
        faces.iter().flat_map(|&face| sides(face)).filter(|&[a, b]| is_kept[a] && !is_kept[b]).collect();
    let mut points = lattice.clone();
    let mut moves = vec![f64::INFINITY; lattice.len()];
    for [inner, outer] in crossed {
        let on_outline = crossing([lattice[inner], lattice[outer]], is_inside);
        let distance = |vertex: usize| (lattice[vertex] - on_outline).norm();
        let nearer = if distance(inner) < distance(outer) { inner } else { outer };
        if distance(nearer) < moves[nearer] {
            moves[nearer] = distance(nearer);
            points[nearer] = on_outline;
            is_kept[nearer] = true;
        }
    }
    faces.retain(|face| {
        let [a, b, c] = face.map(|corner| points[corner]);
        let has_area = (b - a).cross(&(c - a)).z > SLIVER * spacing * rise;
        face.iter().all(|&corner| is_kept[corner]) && has_area && is_inside((a + b + c) / 3.0)
    });

    let used = corners_of(&faces);
    let renumbered =
        faces.iter().map(|face| face.map(|corner| used.partition_point(|&other| other < corner))).collect();
    (used.iter().map(|&vertex| points[vertex]).collect(), renumbered)
}

/// The last point inside, on the way from one that is to one that is not.
fn crossing([mut inner, mut outer]: [Point; 2], is_inside: &dyn Fn(Point) -> bool) -> Point {
    for _ in 0..HALVINGS {
        let middle = (inner + outer) / 2.0;
        *if is_inside(middle) { &mut inner } else { &mut outer } = middle;
    }
    inner
}
