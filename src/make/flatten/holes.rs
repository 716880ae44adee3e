//! Filling a sheet's holes for as long as it is flattened, so that it needs no cut to them.
//!
//! A hole's rim is laid in the plane with its own lengths, and with angles as near to its own as will close it. The polygon is cut
//! into triangles. A hole in a sheet that unrolls is then filled exactly, and adds no swelling.

use crate::geometry::Point;
use crate::geometry::triangulation::triangulate;
use crate::make::intrinsic::Triangulation;
use crate::make::pieces::rims;
use crate::model::hinges::sides;
use crate::solve::surface::charts::Charts;
use nalgebra::Matrix2;
use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A flat hole's rim makes a whole turn, and a tube's end none. One that makes less than this is an end, since to keep a tube whole
/// takes a swelling that grows exponentially with its length.
const LEAST_TURNING: f64 = FRAC_PI_2;
/// The parts of its own turns that the polygon keeps, until it does not cross itself. With none it is nearly a circle.
const FIDELITIES: [f64; 4] = [1.0, 0.7, 0.35, 0.0];
/// Gauss–Newton steps that close the polygon, and the gap that they may leave, over its shortest side.
const CLOSING_STEPS: usize = 20;
const CLOSED: f64 = 1e-6;

/// The surface with more faces after its own. A rim that has a half-edge that `is_slit` is left open. `None` if nothing is filled.
pub fn filled(charts: &Charts, is_slit: &[bool]) -> Option<Charts> {
    let sheet_of = charts.sheet_of();
    let rims = rims(&charts.twins);
    let is_hole = |rim: &Vec<usize>| rim.iter().map(|&half| turn(charts, half)).sum::<f64>() > LEAST_TURNING;
    // A sheet whose rims are all holes is a closed surface with openings, and has to be cut.
    let mut has_outside = vec![false; charts.sheets.len()];
    rims.iter().for_each(|rim| has_outside[sheet_of[rim[0] / 3]] |= !is_hole(rim));

    let mut mesh =
        Triangulation { faces: charts.faces.clone(), twins: charts.twins.clone(), lengths: charts.lengths.clone() };
    for rim in rims.iter().filter(|rim| has_outside[sheet_of[rim[0] / 3]] && is_hole(rim)) {
        let backwards: Vec<usize> = rim.iter().rev().copied().collect();
        let mut polygons = FIDELITIES.into_iter().filter_map(|fidelity| polygon(charts, &backwards, fidelity));
        if !rim.iter().any(|&half| is_slit[half]) {
            polygons.any(|corners| fill(&mut mesh, &backwards, &corners));
        }
    }
    (mesh.faces.len() > charts.faces.len()).then(|| mesh.into_charts())
}

/// By how much the hole's outline turns at a half-edge's start.
fn turn(charts: &Charts, half: usize) -> f64 {
    charts.angle_round(charts.fan_of[half]) - PI
}

/// The corners of a closed polygon whose sides are these half-edges reversed, from the end of the first.
fn polygon(charts: &Charts, halves: &[usize], fidelity: f64) -> Option<Vec<Point>> {
    let lengths: Vec<f64> = halves.iter().map(|&half| charts.lengths[half]).collect();
    let turns: Vec<f64> = halves.iter().map(|&half| fidelity * turn(charts, half)).collect();
    let lacking = (TAU - turns.iter().sum::<f64>()) / lengths.iter().sum::<f64>();
    let mut headings = vec![0.0];
    for (index, pair) in lengths.windows(2).enumerate() {
        headings.push(headings[index] + turns[index] + lacking * (pair[0] + pair[1]) / 2.0);
    }
    let sides = |headings: &[f64]| -> Vec<Point> {
        headings
            .iter()
            .zip(&lengths)
            .map(|(heading, length)| Point::new(heading.cos(), heading.sin(), 0.0) * *length)
            .collect()
    };
    for _ in 0..CLOSING_STEPS {
        let sides = sides(&headings);
        let rates: Vec<_> = sides.iter().map(|side| Point::z().cross(side).xy()).collect();
        let normal: Matrix2<f64> = rates.iter().map(|rate| rate * rate.transpose()).sum();
        let pull = normal.try_inverse()? * sides.iter().sum::<Point>().xy();
        headings.iter_mut().zip(rates).for_each(|(heading, rate)| *heading -= rate.dot(&pull));
    }
    let mut corners = vec![Point::zeros()];
    for (index, side) in sides(&headings).into_iter().enumerate() {
        corners.push(corners[index] + side);
    }
    let gap = corners.pop()?.norm();
    lengths.iter().all(|length| gap <= CLOSED * length).then_some(corners)
}

/// Adds the polygon's triangles. False if it crosses itself.
fn fill(mesh: &mut Triangulation, halves: &[usize], corners: &[Point]) -> bool {
    let count = corners.len();
    let (triangles, _) = triangulate(&(0..count).collect::<Vec<_>>(), corners, |_| false);
    let is_upright = |&[a, b, c]: &[usize; 3]| (corners[b] - corners[a]).cross(&(corners[c] - corners[a])).z > 0.0;
    if !triangles.iter().all(is_upright) {
        return false;
    }
    // Each side that waits for its twin.
    let mut open: HashMap<[usize; 2], usize> =
        (0..count).map(|side| ([(side + 1) % count, side], halves[side])).collect();
    for triangle in triangles {
        mesh.faces.push(triangle.map(|corner| mesh.ends(halves[corner])[1]));
        for [from, to] in sides(triangle) {
            let half = mesh.twins.len();
            let twin = open.remove(&[to, from]);
            mesh.twins.push(None);
            mesh.lengths.push(twin.map_or((corners[to] - corners[from]).norm(), |twin| mesh.lengths[twin]));
            match twin {
                Some(twin) => mesh.glue([half, twin]),
                None => _ = open.insert([from, to], half),
            }
        }
    }
    true
}
