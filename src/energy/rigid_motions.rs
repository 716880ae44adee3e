//! The rigid motions that a framework's pins leave it. They cost no energy, so a Hessian has to be rid of them.

use super::coordinates::Coordinates;
use crate::geometry::points::{dot, orthogonal_part};
use crate::geometry::space::{Geometry, Place, Space};
use crate::geometry::{self, Point};
use crate::model::Framework;
use nalgebra::DMatrix;

/// In ordinary space, the points and directions to hold so that none is left. The first `free_count` points may move.
pub fn gauge(local: &[Point], free_count: usize) -> Vec<(usize, Point)> {
    let pins = &local[free_count..];
    let free = &local[..free_count];
    let mut base: Vec<Point> = geometry::spanning_points(pins).into_iter().map(|pin| pins[pin]).collect();
    let mut held = Vec::new();
    // The first of three points is held every way, the second across their line, and the third across their plane.
    while base.len() < 3 {
        let origin = base.first().copied().unwrap_or_else(|| geometry::centroid(free));
        let axis = base.get(1).and_then(|second| (second - origin).try_normalize(0.0)).unwrap_or_default();
        let offset = |vertex: usize| free[vertex] - origin - axis * axis.dot(&(free[vertex] - origin));
        let Some(far) = (0..free.len()).max_by(|&a, &b| offset(a).norm().total_cmp(&offset(b).norm())) else {
            break;
        };
        let outwards = offset(far).try_normalize(0.0).unwrap_or_else(Point::x);
        let across = geometry::perpendicular(&outwards);
        let directions = match base.len() {
            0 => vec![Point::x(), Point::y(), Point::z()],
            1 => vec![across, outwards.cross(&across)],
            _ => vec![axis.cross(&outwards)],
        };
        held.extend(directions.into_iter().map(|direction| (far, direction)));
        base.push(free[far]);
    }
    held
}

/// An orthonormal basis of the velocities of the free `points` under the isometries that leave the pins where they are.
pub fn rigid_motions(framework: &Framework, coordinates: &Coordinates, points: &[Point]) -> Vec<Vec<Point>> {
    /// Over the largest: a generator that moves the pins or the points by less than this, squared, leaves them still.
    const STILL: f64 = 1e-14;
    let packing = coordinates.packing;
    let places: Vec<Place> = coordinates.free_slots().map(|slot| packing.join(points, slot)).collect();
    let pins: Vec<Place> = framework.pinned_places().into_iter().map(|pin| pin.1).collect();
    let generators = Generators::around(framework.space(), &[&places[..], &pins].concat());

    // The combinations of generators that vanish at every pin.
    let mut gram = DMatrix::zeros(generators.len(), generators.len());
    for velocities in pins.iter().map(|pin| generators.at(pin)) {
        gram += DMatrix::from_fn(velocities.len(), velocities.len(), |i, j| velocities[i].dot(&velocities[j]));
    }
    let eigen = gram.symmetric_eigen();
    let is_allowed = |index: &usize| eigen.eigenvalues[*index] <= STILL * eigen.eigenvalues.amax();
    let allowed: Vec<usize> = (0..generators.len()).filter(is_allowed).collect();
    if allowed.is_empty() {
        return Vec::new();
    }

    // Their fields, by Gram-Schmidt.
    let velocities: Vec<Vec<Place>> = places.iter().map(|place| generators.at(place)).collect();
    let mut basis: Vec<Vec<Point>> = Vec::new();
    for weights in allowed.into_iter().map(|index| eigen.eigenvectors.column(index)) {
        let combined = |own: &Vec<Place>| own.iter().zip(&weights).map(|(velocity, weight)| velocity * *weight).sum();
        let field = orthogonal_part(packing.pack(velocities.iter().map(combined)), &basis);
        let squared_norm = dot(&field, &field);
        if squared_norm > STILL * places.len() as f64 {
            basis.push(field.iter().map(|part| part / squared_norm.sqrt()).collect());
        }
    }
    basis
}

/// The Killing fields of a space: a turn in each plane of its coordinates and, but for a sphere, a translation along each axis.
struct Generators {
    space: Space,
    /// Flat space is turned about this centre, at a rate that gives speeds of about 1 at this distance from it.
    centre: Place,
    reach: f64,
}

impl Generators {
    fn around(space: Space, places: &[Place]) -> Self {
        let is_flat = space.geometry() == Geometry::Flat;
        let centre = if is_flat { places.iter().sum::<Place>() / places.len().max(1) as f64 } else { Place::zeros() };
        let reach = places.iter().map(|place| (place - centre).norm()).fold(f64::MIN_POSITIVE, f64::max);
        Self { space, centre, reach }
    }

    fn len(&self) -> usize {
        self.space.dimension * (self.space.dimension + 1) / 2
    }

    fn at(&self, place: &Place) -> Vec<Place> {
        let width = self.space.width();
        let offset = (place - self.centre) / self.reach;
        let planes = (0..width).flat_map(|second| (0..second).map(move |first| (first, second)));
        let turns = planes.map(|(first, second)| Place::ith(second, offset[first]) - Place::ith(first, offset[second]));
        let translation = |axis: usize| match self.space.geometry() {
            Geometry::Flat => Some(Place::ith(axis, 1.0)),
            Geometry::Spherical => None,
            Geometry::Hyperbolic => Some(Place::ith(axis, 1.0 + place.norm_squared()) - place * (2.0 * place[axis])),
        };
        turns.chain((0..width).filter_map(translation)).collect()
    }
}
