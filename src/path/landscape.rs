//! The elastic energy as ground to walk on. An image is a shape in the energy's own numbering.

use crate::Control;
use crate::energy::elastic::Elastic;
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::points::{dot, plus};
use crate::geometry::{self, Point};
use crate::numerics::minimise::levenberg_marquardt::Residuals;
use crate::numerics::sparse::NormalMatrix;

/// One factorisation serves so many steps. The later ones bring a step back from the wall of a curved valley.
const STEPS_A_FACTORING: usize = 3;
/// Over the mean diagonal: where an image's damping starts for a truss and for a plate, and the least that it falls to.
const FIRST_DAMPING: [f64; 2] = [1e-3, 1e-8];
const LEAST_DAMPING: f64 = 1e-11;
const RISE: f64 = 8.0;
const FALL: f64 = 3.0;

#[derive(Clone)]
pub struct Image {
    pub points: Vec<Point>,
    pub energy: f64,
    damping: f64,
}

pub struct Landscape<'a> {
    pub elastic: &'a Elastic<'a>,
    pub matrix: NormalMatrix,
    pub control: &'a Control,
    /// Pins that span all the pins.
    pivots: Vec<Point>,
}

impl<'a> Landscape<'a> {
    /// `None` without memory.
    pub fn new(elastic: &'a Elastic<'a>, points: &[Point], control: &'a Control) -> Option<Self> {
        let pins: Vec<Point> = elastic.patch.framework().pin_map().values().copied().collect();
        let pivots = geometry::spanning_points(&pins).into_iter().map(|pin| pins[pin]).collect();
        Some(Self { elastic, matrix: elastic.normal_matrix(points)?, control, pivots })
    }

    pub fn energy(&self, points: &[Point]) -> f64 {
        self.elastic.cost(points) / 2.0
    }

    pub fn image(&self, points: Vec<Point>) -> Image {
        Image {
            energy: self.energy(&points),
            points,
            damping: FIRST_DAMPING[usize::from(self.elastic.plate.is_some())],
        }
    }

    /// Moves an image elsewhere, with what it has learnt of the ground.
    pub fn moved(&self, image: &Image, points: Vec<Point>) -> Image {
        Image { damping: image.damping, ..self.image(points) }
    }

    /// The rigid motion that the pins allow and that brings `points` nearest to `reference`; `None` if they allow none.
    pub fn alignment(&self, points: &[Point], reference: &[Point]) -> Option<Motion> {
        match self.pivots[..] {
            [] => Some(Motion::fitting(points, reference, Mirror::Forbidden)),
            [pivot] => Some(Motion::pivoting(points, reference, pivot, None)),
            [pivot, other] => Some(Motion::pivoting(points, reference, pivot, Some(other - pivot))),
            _ => None,
        }
    }

    pub fn carry(&self, motion: &Motion, points: &mut [Point]) {
        let free = &mut points[..self.elastic.free()];
        free.copy_from_slice(&motion.carry(free));
    }

    /// One damped Gauss-Newton step downhill at right angles to `tangent`, of at most `reach`.
    ///
    /// An image that outran its neighbours would kink the string. So the damping is at least the force along the string
    /// over the reach, which is what makes the step stable.
    pub fn slide(&mut self, image: &mut Image, tangent: &[Point], reach: f64) {
        let length = dot(tangent, tangent).sqrt();
        let mut slope = self.elastic.cost_and_slope(&image.points).1;
        self.control.spend(2 * self.matrix.work());
        if length == 0.0 || self.elastic.assemble(&image.points, &mut self.matrix).is_none() {
            return;
        }
        let least = (dot(&slope, tangent) / length).abs() / reach;
        if !self.matrix.factor(least + image.damping * self.matrix.mean_diagonal()) {
            return;
        }
        let yielding = self.matrix.solve(tangent);
        let mut points = image.points.clone();
        let before = image.energy;
        for _ in 0..STEPS_A_FACTORING {
            let free_step = self.matrix.solve(&slope);
            let step = plus(&free_step, -dot(&free_step, tangent) / dot(&yielding, tangent), &yielding);
            points = plus(&points, -(reach / dot(&step, &step).sqrt()).min(1.0), &step);
            let cost;
            (cost, slope) = self.elastic.cost_and_slope(&points);
            if cost / 2.0 < image.energy {
                image.points = points.clone();
                image.energy = cost / 2.0;
            }
        }
        image.damping = if image.energy < before {
            (image.damping / FALL).max(LEAST_DAMPING)
        } else {
            (image.damping * RISE).min(1.0)
        };
    }
}
