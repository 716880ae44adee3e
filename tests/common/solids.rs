//! Surfaces with no marching order, for the tests and the benchmarks.

use isomarch::internal::geometry::Point;
use isomarch::internal::model::Parts;
use isomarch::{Embedding, Framework, Scene};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

pub struct Solid {
    pub shape: Vec<Point>,
    pub faces: Vec<[usize; 3]>,
}

/// From -0.5 to 0.5, with no pattern that a mesh could line up with.
fn scatter(index: usize) -> f64 {
    ((index as f64 + 1.0) * 12.9898).sin() * 43_758.545_3 % 0.5
}

impl Solid {
    pub fn framework(&self) -> Framework {
        Parts::measured(&self.shape, self.faces.clone(), []).build().unwrap()
    }

    /// An uneven geodesic ball of 10 f² + 2 vertices, with hills and hollows of this `height`.
    pub fn pebble(frequency: usize, height: f64) -> Self {
        let ring = |k: usize| {
            let (sin, cos) = (TAU * k as f64 / 10.0).sin_cos();
            Point::new(2.0 * cos, 2.0 * sin, [1.0, -1.0][k % 2]) / 5f64.sqrt()
        };
        let corners: Vec<Point> = (0..10).map(ring).chain([Point::z(), -Point::z()]).collect();
        let sides = (0..10).flat_map(|k| {
            let [a, b, c] = [k, k + 1, k + 2].map(|k| k % 10);
            if k % 2 == 0 { [[a, b, c], [a, c, 10]] } else { [[a, c, b], [c, a, 11]] }
        });
        let mut numbers = BTreeMap::new();
        let mut directions = Vec::new();
        let mut faces = Vec::new();
        for side in sides {
            let mut number = |[i, j]: [usize; 2]| {
                let mut weights = [0; 12];
                weights[side[0]] = frequency - i - j;
                weights[side[1]] = i;
                weights[side[2]] = j;
                *numbers.entry(weights).or_insert_with(|| {
                    let nudge = Point::from_fn(|axis, _| 0.3 * scatter(3 * directions.len() + axis));
                    directions
                        .push(((0..12).map(|c| corners[c] * weights[c] as f64).sum::<Point>() + nudge).normalize());
                    directions.len() - 1
                })
            };
            for (i, j) in (0..frequency).flat_map(|i| (0..frequency - i).map(move |j| (i, j))) {
                faces.push([[i, j], [i + 1, j], [i, j + 1]].map(&mut number));
                faces
                    .extend((i + j + 1 < frequency).then(|| [[i + 1, j], [i + 1, j + 1], [i, j + 1]].map(&mut number)));
            }
        }
        let radius = |p: &Point| 1.0 + height * ((3.0 * p.x + 1.0).sin() * (2.0 * p.y).cos() + 0.6 * (3.0 * p.z).sin());
        Self { shape: directions.iter().map(|p| p * radius(p)).collect(), faces }
    }

    /// A hexagon of triangles with a radius of 1, lifted by a `height` of x and y. Its middle vertex is at the centre.
    pub fn hexagon(rings: i32, height: impl Fn(f64, f64) -> f64) -> Self {
        let grid = (-rings..=rings).flat_map(|i| (-rings..=rings).map(move |j| (i, j)));
        let cells: Vec<_> = grid.filter(|(i, j)| (i + j).abs() <= rings).collect();
        let numbers: BTreeMap<_, _> = cells.iter().copied().zip(0..).collect();
        let place = |&(i, j): &(i32, i32)| {
            let x = (f64::from(i) + f64::from(j) / 2.0) / f64::from(rings);
            let y = f64::from(j) * 0.75f64.sqrt() / f64::from(rings);
            Point::new(x, y, height(x, y))
        };
        let corners = |&(i, j): &(i32, i32)| [[(i, j), (i + 1, j), (i, j + 1)], [(i, j), (i + 1, j - 1), (i + 1, j)]];
        let face = |[a, b, c]: [(i32, i32); 3]| Some([*numbers.get(&a)?, *numbers.get(&b)?, *numbers.get(&c)?]);
        Self {
            shape: cells.iter().map(place).collect(),
            faces: cells.iter().flat_map(corners).filter_map(face).collect(),
        }
    }

    /// Saved in its shape.
    pub fn scene(&self) -> Scene {
        let framework = self.framework();
        let shape = Embedding::new(&framework, self.shape.as_slice());
        Scene::new(framework).with_shape(&shape).unwrap()
    }

    pub fn torus(around: usize, across: usize) -> Self {
        let place = |v: usize| {
            let u = TAU * ((v / across) as f64 + 0.3 * scatter(2 * v)) / around as f64;
            let w = TAU * ((v % across) as f64 + 0.3 * scatter(2 * v + 1)) / across as f64;
            Point::new(1.2 * (1.0 + 0.4 * w.cos()) * u.cos(), (1.0 + 0.4 * w.cos()) * u.sin(), 0.4 * w.sin())
        };
        let cell = |v: usize| {
            let corner = |[i, j]: [usize; 2]| (v / across + i) % around * across + (v + j) % across;
            [[[0, 0], [1, 0], [1, 1]].map(corner), [[0, 0], [1, 1], [0, 1]].map(corner)]
        };
        Self { shape: (0..around * across).map(place).collect(), faces: (0..around * across).flat_map(cell).collect() }
    }
}
