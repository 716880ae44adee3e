//! Planted frameworks in any space, and their embeddings by another method in other coordinates.

use crate::support::{Random, random};
use isomarch::{Embedding, Framework};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

pub type Vector = DVector<f64>;

/// Flat space, the unit sphere or the hyperboloid, where the last coordinate is the odd one.
#[derive(Clone, Copy)]
pub struct Model(pub usize, pub f64);

impl Model {
    pub fn form(self, p: &Vector, q: &Vector) -> f64 {
        p.dot(q) - if self.1 < 0.0 { 2.0 * p[self.0] * q[self.0] } else { 0.0 }
    }

    pub fn random(self, random: &mut Random) -> Vector {
        let flat = Vector::from_fn(self.0, |_, _| random.random_range(-1.0..1.0));
        match self.1 {
            0.0 => flat,
            0.0.. => flat.push(random.random_range(-0.3..1.0)).normalize(),
            _ => flat.push((1.0 + flat.norm_squared()).sqrt()),
        }
    }

    pub fn distance(self, p: &Vector, q: &Vector) -> f64 {
        let chord = self.form(&(p - q), &(p - q)).sqrt();
        match self.1 {
            0.0 => chord,
            0.0.. => 2.0 * (chord / 2.0).asin() / self.1.sqrt(),
            _ => 2.0 * (chord / 2.0).asinh() / (-self.1).sqrt(),
        }
    }

    /// In the library's coordinates.
    pub fn coordinates(self, p: &Vector) -> Vec<f64> {
        match self.1 {
            0.0 => p.as_slice().into(),
            0.0.. => (p / self.1.sqrt()).as_slice().into(),
            _ => (p.rows(0, self.0) / (1.0 + p[self.0])).as_slice().into(),
        }
    }

    pub fn point(self, coordinates: &[f64]) -> Vector {
        let own = Vector::from_column_slice(coordinates);
        match self.1 {
            0.0 => own,
            0.0.. => own * self.1.sqrt(),
            _ => (&own * 2.0).push(1.0 + own.norm_squared()) / (1.0 - own.norm_squared()),
        }
    }

    /// The points at these distances from d others: a line of linear solutions, cut with a quadric.
    pub fn candidates(self, spheres: &[(&Vector, f64)]) -> Vec<Vector> {
        let first = spheres[0];
        let width = spheres[0].0.len();
        let mut rows = DMatrix::zeros(width, width);
        let mut right = Vector::zeros(width);
        for (index, &(centre, length)) in spheres.iter().enumerate() {
            let angle = length * self.1.abs().sqrt();
            let (row, value) = match self.1 {
                0.0 => (
                    2.0 * (centre - first.0),
                    first.1.powi(2) - length * length + centre.norm_squared() - first.0.norm_squared(),
                ),
                0.0.. => (centre.clone(), angle.cos()),
                _ => (centre.rows(0, self.0).into_owned().push(-centre[self.0]), -angle.cosh()),
            };
            rows.set_row(index, &row.transpose());
            right[index] = value;
        }
        let svd = rows.svd(true, true);
        let base = svd.solve(&right, 1e-11).unwrap();
        let along = svd.v_t.unwrap().row(width - 1).transpose();
        let (offset, level) =
            if self.1 == 0.0 { (&base - first.0, first.1.powi(2)) } else { (base.clone(), self.1.signum()) };
        let a = self.form(&along, &along);
        let b = self.form(&along, &offset);
        let c = self.form(&offset, &offset) - level;
        let roots = [1.0, -1.0].map(|sign| (-b + sign * (b * b - a * c).sqrt()) / a);
        let points = roots.into_iter().filter(|root| root.is_finite()).map(|root| &base + &along * root);
        points.filter(|point| self.1 >= 0.0 || point[self.0] > 0.0).collect()
    }
}

pub struct Planted {
    pub model: Model,
    pub truth: Vec<Vector>,
    pub references: Vec<Vec<usize>>,
}

impl Planted {
    /// A simplex of d vertices, then vertices that are each joined to d earlier ones, and sometimes one more.
    pub fn new((dimension, curvature): (usize, f64), count: usize, seed: u64, chance_of_more: f64) -> Self {
        let model = Model(dimension, curvature);
        let mut random = random(seed);
        let truth = (0..count).map(|_| model.random(&mut random)).collect();
        let mut references = |vertex: usize| {
            let many = vertex.min(dimension + usize::from(random.random_bool(chance_of_more)));
            rand::seq::index::sample(&mut random, vertex, many).into_vec()
        };
        Self { model, truth, references: (0..count).map(&mut references).collect() }
    }

    pub fn length(&self, a: usize, b: usize) -> f64 {
        self.model.distance(&self.truth[a], &self.truth[b])
    }

    pub fn framework(&self) -> Framework {
        let pairs = self.references.iter().enumerate().flat_map(|(b, earlier)| earlier.iter().map(move |&a| (a, b)));
        let edges: Vec<_> = pairs.map(|(a, b)| (a, b, self.length(a, b))).collect();
        Framework::new(self.truth.len(), &[], &edges, &[]).unwrap().in_space(self.model.0, self.model.1).unwrap()
    }

    pub fn pinned(&self, vertices: impl IntoIterator<Item = usize>) -> Framework {
        let pins: Vec<_> = vertices.into_iter().map(|v| (v, self.model.coordinates(&self.truth[v]))).collect();
        self.framework().with_pins_in_space(&pins).unwrap()
    }

    pub fn brute_force(&self) -> Vec<Vec<Vector>> {
        let mut shapes = vec![self.truth[..self.model.0].to_vec()];
        for vertex in self.model.0..self.truth.len() {
            let grow = |shape: &Vec<Vector>| {
                let spheres: Vec<_> =
                    self.references[vertex].iter().map(|&v| (&shape[v], self.length(v, vertex))).collect();
                let fits = |point: &Vector| {
                    spheres.iter().all(|(centre, length)| (self.model.distance(centre, point) - length).abs() < 1e-7)
                };
                let fitting = self.model.candidates(&spheres[..self.model.0]).into_iter().filter(fits);
                fitting.map(|point| [&shape[..], &[point]].concat()).collect::<Vec<_>>()
            };
            shapes = shapes.iter().flat_map(grow).collect();
        }
        shapes
    }

    /// Measured with the model's own distances.
    pub fn error(&self, shape: &Embedding) -> f64 {
        let points: Vec<Vector> = shape.coordinates_in_space().map(|own| self.model.point(own)).collect();
        let edges = self.framework().edges().to_vec();
        edges
            .iter()
            .map(|edge| (self.model.distance(&points[edge.ends[0]], &points[edge.ends[1]]) - edge.length).abs())
            .fold(0.0, f64::max)
    }
}
