//! Seeded normal noise, on the vertices as in the paper, or on the lengths.

use crate::geometry::Point;
use crate::model::{Framework, FrameworkError};
use crate::named::named_enum;
use rand::{RngExt, SeedableRng};

/// The tolerance covers this many deviations, and stays below 1 as it must.
const COVERED: f64 = 3.0;
const MOST_TOLERANCE: f64 = 0.99;

named_enum! {
    /// What noise is added to.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum NoiseOn {
        /// Each length is scaled by 1 + noise, so that no shape need keep them all
        #[default]
        Lengths = "lengths",
        /// Each coordinate moves by the noise, and lengths and pins are taken from the moved vertices
        Vertices = "vertices",
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Noise {
    pub subject: NoiseOn,
    pub mean: f64,
    pub deviation: f64,
    pub seed: u64,
}

impl Noise {
    fn draws(&self) -> impl FnMut() -> f64 {
        let mut random = rand_pcg::Pcg64::seed_from_u64(self.seed);
        move || self.mean + self.deviation * random.sample::<f64, _>(rand_distr::StandardNormal)
    }

    pub fn moved(&self, truth: &[Point]) -> Vec<Point> {
        let mut draw = self.draws();
        truth.iter().map(|point| point + Point::from_fn(|_, _| draw())).collect()
    }

    /// The framework measured on `truth`, with noise. Noisy lengths come with a tolerance that covers it.
    pub fn applied(&self, framework: &Framework, truth: &[Point]) -> Result<Framework, FrameworkError> {
        if self.subject == NoiseOn::Vertices {
            return framework.measured_on(&self.moved(truth));
        }
        let mut draw = self.draws();
        framework.measured_on(truth)?.edited(|parts| {
            let measured = parts.edges.iter_mut().filter(|edge| !edge.ends.iter().all(|&end| framework.is_pinned(end)));
            measured.for_each(|edge| edge.length *= (1.0 + draw()).abs());
            parts.tolerance = (self.mean.abs() + COVERED * self.deviation.abs()).min(MOST_TOLERANCE);
        })
    }
}
