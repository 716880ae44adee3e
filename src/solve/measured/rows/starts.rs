//! First guesses at a whole row. Its two outer references leave each vertex a circle, so a guess is an angle for each.
//!
//! Viterbi's algorithm (1967) finds the angles that best fit the other references and the edges along the row. Where noise drowns
//! what those references say, one angle for the whole row does better, so some of those are given too.

use super::grid::Grid;
use crate::geometry::trilateration::{Circle, Sphere};
use crate::geometry::{Point, perpendicular};
use crate::model::Framework;
use crate::{Control, work};
use std::f64::consts::TAU;

/// The angles that a vertex may take.
const ANGLES: usize = 192;
/// The weight of an edge along the row. It is small, since rounding the angles strains such an edge far more than a reference.
const COUPLING: f64 = 1e-3;
/// A ring is followed for so many vertices beyond each end, so that the ends agree.
const OVERLAP: usize = 16;
/// The starts that have one angle all along.
const TURNS: usize = 6;

/// Where a vertex can be, given its two outer references.
struct Swing {
    circle: Circle,
    axis: Point,
    /// All of its references.
    spheres: Vec<Sphere>,
}

impl Swing {
    fn of(spheres: Vec<Sphere>) -> Option<Self> {
        let farthest_from =
            |from: Point| spheres.iter().max_by(|a, b| (a.centre - from).norm().total_cmp(&(b.centre - from).norm()));
        let one = *farthest_from(spheres.first()?.centre)?;
        let other = *farthest_from(one.centre)?;
        Some(Self { circle: Circle::of(one, other)?, axis: (other.centre - one.centre).normalize(), spheres })
    }

    fn misfit(&self, point: &Point) -> f64 {
        self.spheres.iter().map(|sphere| (sphere.gap(point) / sphere.radius).powi(2)).sum()
    }
}

/// The `shape` with this row added in each way. There are none if some vertex is out of its references' reach.
pub fn starts(framework: &Framework, grid: &Grid, row: usize, shape: &[Point], control: &Control) -> Vec<Vec<Point>> {
    let vertices = &grid.rows[row].vertices;
    let swing = |&vertex: &usize| {
        let links = grid.references[vertex].iter();
        Swing::of(links.map(|link| Sphere::new(shape[link.vertex()], framework.edges()[link.edge()].length)).collect())
    };
    let Some(swings) = vertices.iter().map(swing).collect::<Option<Vec<_>>>() else { return Vec::new() };
    let length_after = |index: usize| framework.distance(vertices[index], vertices[(index + 1) % vertices.len()]);
    let overlap = if grid.rows[row].is_ring { OVERLAP.min(vertices.len()) } else { 0 };
    control.spend(work::ANGLE_PAIR * ((vertices.len() + 2 * overlap) * ANGLES * ANGLES) as u64);
    let likeliest = viterbi(&swings, overlap, &length_after);

    // The first vertex's offset is carried along the row with no twist, and turned.
    let first = swings[0].circle.angle_of(&likeliest[0]);
    let turned = (0..TURNS).map(|turn| {
        let mut offset = swings[0].circle.at(first + TAU * turn as f64 / TURNS as f64) - swings[0].circle.centre;
        let carried = swings.iter().map(|Swing { circle, axis, .. }| {
            offset = (offset - axis * axis.dot(&offset)).try_normalize(0.0).unwrap_or_else(|| perpendicular(axis));
            circle.centre + offset * circle.radius
        });
        carried.collect()
    });
    let with_row = |places: Vec<Point>| {
        let mut shape = shape.to_vec();
        vertices.iter().zip(places).for_each(|(&vertex, place)| shape[vertex] = place);
        shape
    };
    [likeliest.clone()].into_iter().chain(turned).map(with_row).collect()
}

/// The places of least cost, by dynamic programming along the row.
fn viterbi(swings: &[Swing], overlap: usize, length_after: &dyn Fn(usize) -> Option<f64>) -> Vec<Point> {
    let count = swings.len();
    let order: Vec<usize> = (count - overlap..2 * count + overlap).map(|index| index % count).collect();
    let place = |index: usize, angle: usize| swings[index].circle.at(TAU * angle as f64 / ANGLES as f64);

    // Forwards: the least cost of ending at each angle, and the angle before that gives it.
    let mut reached = vec![(Point::zeros(), 0.0); ANGLES];
    let mut came_from: Vec<Vec<usize>> = Vec::new();
    for (position, &index) in order.iter().enumerate() {
        let squared_length =
            position.checked_sub(1).and_then(|before| length_after(order[before])).unwrap_or(0.0).powi(2);
        let weight = if squared_length > 0.0 { COUPLING / (2.0 * squared_length).powi(2) } else { 0.0 };
        let best_way = |angle: usize| {
            let here = place(index, angle);
            let costs = reached
                .iter()
                .map(|(there, cost)| cost + weight * ((here - there).norm_squared() - squared_length).powi(2));
            let (before, cost) = least(costs);
            (before, (here, cost + swings[index].misfit(&here)))
        };
        let (befores, next) = (0..ANGLES).map(best_way).unzip();
        came_from.push(befores);
        reached = next;
    }

    // Backwards.
    let mut angle = least(reached.iter().map(|end| end.1)).0;
    let mut places = Vec::new();
    for (&index, befores) in order.iter().zip(&came_from).rev() {
        places.push(place(index, angle));
        angle = befores[angle];
    }
    places.into_iter().rev().skip(overlap).take(count).collect()
}

/// Its index, and its value.
fn least(costs: impl Iterator<Item = f64>) -> (usize, f64) {
    costs.enumerate().fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}
