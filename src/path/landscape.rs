//! A potential as ground to walk on. An image is one shape of a path, in the potential's own numbering.

use crate::Control;
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::points::{dot, plus};
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::numerics::hessian::Hessian;
use crate::numerics::potential::{Potential, hessian_pattern, is_clear, step_towards};
use crate::numerics::sparse::BlockMatrix;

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
    pub potential: &'a dyn Potential,
    pub matrix: BlockMatrix,
    pub control: &'a Control,
    first_damping: f64,
    /// Pins that span all the pins.
    pivots: Vec<Point>,
}

impl<'a> Landscape<'a> {
    /// `None` without memory.
    pub fn new(
        potential: &'a dyn Potential,
        framework: &Framework,
        points: &[Point],
        control: &'a Control,
    ) -> Option<Self> {
        let pins: Vec<Point> = framework.pin_map().values().copied().collect();
        let pivots = geometry::spanning_points(&pins).into_iter().map(|pin| pins[pin]).collect();
        let is_plate = framework.material().is_plate();
        let matrix = hessian_pattern(potential, points)?;
        Some(Self { potential, matrix, control, first_damping: FIRST_DAMPING[usize::from(is_plate)], pivots })
    }

    pub fn energy(&self, points: &[Point]) -> f64 {
        self.potential.value(points)
    }

    pub fn image(&self, points: Vec<Point>) -> Image {
        Image { energy: self.energy(&points), points, damping: self.first_damping }
    }

    /// Whether no contact stands on the straight ways from each of these shapes to the next.
    pub fn is_clear(&self, shapes: &[&[Point]]) -> bool {
        shapes.windows(2).all(|pair| is_clear(self.potential, pair[0], pair[1]))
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
        let free = &mut points[..self.potential.unknowns()];
        free.copy_from_slice(&motion.carry(free));
    }

    /// One damped Gauss-Newton step downhill at right angles to `tangent`, of at most `reach`.
    ///
    /// An image that outran its neighbours would kink the string. So the damping is at least the force along the string
    /// over the reach, which is what makes the step stable. The image stays in sight of its two `neighbours`.
    pub fn slide(&mut self, image: &mut Image, neighbours: [&[Point]; 2], tangent: &[Point], reach: f64) {
        // Factor the damped matrix.
        let tangent_length = dot(tangent, tangent).sqrt();
        let (_, mut gradient) = self.potential.value_and_gradient(&image.points);
        self.control.spend(2 * self.matrix.work());
        let hessian = Hessian::gauss_newton(self.potential);
        if tangent_length == 0.0 || hessian.assemble(&image.points, &mut self.matrix).is_none() {
            return;
        }
        let least_shift = (dot(&gradient, tangent) / tangent_length).abs() / reach;
        if !self.matrix.factor(least_shift + image.damping * self.matrix.mean_diagonal()) {
            return;
        }

        // Step, with a Lagrange multiplier that cancels the part along the tangent.
        let response = self.matrix.solve(tangent);
        let mut points = image.points.clone();
        let energy_before = image.energy;
        for _ in 0..STEPS_A_FACTORING {
            let free_step = self.matrix.solve(&gradient);
            let multiplier = dot(&free_step, tangent) / dot(&response, tangent);
            let step = plus(&free_step, -multiplier, &response);
            let next = plus(&points, -(reach / dot(&step, &step).sqrt()).min(1.0), &step);
            points = step_towards(self.potential, &points, next);
            let energy;
            (energy, gradient) = self.potential.value_and_gradient(&points);
            if energy < image.energy && self.is_clear(&[neighbours[0], &points, neighbours[1]]) {
                image.points.clone_from(&points);
                image.energy = energy;
            }
        }

        // Adapt the damping.
        image.damping = if image.energy < energy_before {
            (image.damping / FALL).max(LEAST_DAMPING)
        } else {
            (image.damping * RISE).min(1.0)
        };
    }
}
