//! Laying faces one after another along a spanning tree, each turned by its hinge's angle.
//!
//! If the angles fit together, every other edge then has its length too, and this is the folded shape, exactly.

use super::goals::{Goal, goals};
use crate::geometry::angles::area_from_sides;
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::model::hinges::{sides, sorted};
use std::collections::{HashMap, VecDeque};

/// A flat layout that strains no edge by more than this comes from a flat sheet, with rounded lengths at worst.
const LIES_FLAT: f64 = 0.01;

/// A face's corners in order, where they stand, and its unit normal, which a face of no area takes from its neighbour.
type Laid = ([usize; 3], [Point; 3], Point);

/// The sheet laid flat, if its lengths allow that.
pub fn flat(framework: &Framework) -> Option<Vec<Point>> {
    laid_out(framework, &goals(framework), 0.0).filter(|shape| framework.max_length_error(shape) <= LIES_FLAT)
}

/// Pieces lie side by side. `None` if some face has no triangle's lengths.
pub fn laid_out(framework: &Framework, goals: &[Goal], part: f64) -> Option<Vec<Point>> {
    let faces = framework.faces();
    let angles: HashMap<_, _> =
        goals.iter().map(|goal| (sorted([goal.hinge[0], goal.hinge[1]]), goal.angle(part))).collect();
    let mut beside: HashMap<[usize; 2], Vec<usize>> = HashMap::new();
    for (index, &face) in faces.iter().enumerate() {
        sides(face).into_iter().for_each(|side| beside.entry(sorted(side)).or_default().push(index));
    }
    let mut shape = vec![None; framework.vertex_count()];
    let mut is_laid = vec![false; faces.len()];
    let mut right_edge = 0.0;
    for root in 0..faces.len() {
        if std::mem::replace(&mut is_laid[root], true) {
            continue;
        }
        let [a, b, c] = faces[root];
        let base = [Point::zeros(), Point::x() * framework.distance(a, b)?];
        let mut waiting = VecDeque::from([raised(framework, [a, b, c], base, Point::z())?]);
        let mut piece = Vec::new();
        while let Some((corners, points, normal)) = waiting.pop_front() {
            piece.extend(corners.into_iter().zip(points));
            for [from, to] in [[0, 1], [1, 2], [2, 0]] {
                let side = sorted([corners[from], corners[to]]);
                let along = (points[to] - points[from]).try_normalize(0.0)?;
                let (sine, cosine) = angles.get(&side).copied().unwrap_or(0.0).sin_cos();
                let turned = normal * cosine - along.cross(&normal) * sine;
                for next in beside.remove(&side).unwrap_or_default() {
                    if !std::mem::replace(&mut is_laid[next], true) {
                        let tip = faces[next].into_iter().find(|corner| !side.contains(corner))?;
                        let base = [points[to], points[from]];
                        waiting.push_back(raised(framework, [corners[to], corners[from], tip], base, turned)?);
                    }
                }
            }
        }
        let (low, high) = geometry::bounding_box(&piece.iter().map(|corner| corner.1).collect::<Vec<_>>());
        // A piece that touches an earlier one hangs from there.
        let touching = piece.iter().find_map(|&(vertex, point)| shape[vertex].map(|placed: Point| placed - point));
        let shift = touching.unwrap_or(Point::x() * (right_edge - low.x));
        right_edge = f64::max(right_edge, high.x + shift.x + framework.mean_length());
        piece.into_iter().for_each(|(vertex, point)| _ = shape[vertex].get_or_insert(point + shift));
    }
    Some(shape.into_iter().map(Option::unwrap_or_default).collect())
}

/// The face whose first two corners stand at `base`, in the plane with this `normal`.
fn raised(framework: &Framework, [a, b, tip]: [usize; 3], base: [Point; 2], normal: Point) -> Option<Laid> {
    let [width, near, far] = [framework.distance(a, b)?, framework.distance(a, tip)?, framework.distance(b, tip)?];
    let along = (base[1] - base[0]).try_normalize(0.0)?;
    let foot = (width * width + (near - far) * (near + far)) / (2.0 * width);
    let height = 2.0 * area_from_sides([width, near, far]).unwrap_or(0.0) / width;
    let point = base[0] + along * foot + normal.cross(&along) * height;
    point.iter().all(|x| x.is_finite()).then_some(([a, b, tip], [base[0], base[1], point], normal))
}
