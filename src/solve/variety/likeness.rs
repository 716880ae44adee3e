//! How different two shapes look: the root mean square change in the distances between their vertices, over their size.
//! It is blind to where a shape stands, and to mirroring.

use crate::geometry::{self, Point};
use rand::{RngExt, SeedableRng};

/// So many pairs tell the difference to a few per cent, unless it is in very few vertices.
const PAIRS: usize = 1500;

/// Two shapes that are nearer than this look alike.
pub const BARELY: f64 = 0.005;

pub struct Likeness {
    pairs: Vec<[usize; 2]>,
    size: f64,
}

/// A shape's distances, in units that make [`apart`] a plain distance.
pub type Signature = Vec<f32>;

impl Likeness {
    /// For shapes of about the size of this one.
    pub fn new(shape: &[Point]) -> Self {
        let count = shape.len();
        let mut random = rand_pcg::Pcg64::seed_from_u64(0);
        let pairs = match count * count <= 2 * PAIRS {
            true => (0..count).flat_map(|b| (0..b).map(move |a| [a, b])).collect(),
            false => (0..PAIRS).map(|pair| [pair * count / PAIRS, random.random_range(0..count)]).collect(),
        };
        Self { pairs, size: geometry::size(shape).max(f64::MIN_POSITIVE) }
    }

    pub fn signature(&self, shape: &[Point]) -> Signature {
        let unit = self.size * (self.pairs.len() as f64).sqrt();
        self.pairs.iter().map(|&[a, b]| ((shape[a] - shape[b]).norm() / unit) as f32).collect()
    }
}

pub fn apart(one: &Signature, other: &Signature) -> f64 {
    one.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt().into()
}
