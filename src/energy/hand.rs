//! The user's hand: a spring from one vertex to a goal, whose force levels off so that no pull can tear the structure.
//!
//! Its energy is the pseudo-Huber loss k δ² (√(1 + |e|²/δ²) − 1) of the miss e. It is a spring of stiffness k while the miss is
//! under δ, and a constant force k δ beyond. As a sum of squares, its residuals are g(|e|²) e.

use super::coordinates::Packing;
use super::patch::Slot;
use crate::geometry::Point;
use crate::geometry::space::{MOST_COORDINATES, Place};
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};
use nalgebra::{Matrix3, SMatrix};
use smallvec::SmallVec;

/// Where a vertex is wanted, as it is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aim {
    pub point: Point,
    /// A unit direction along which any place will do, such as the line of sight through a pointer.
    pub depth: Option<Point>,
}

impl Aim {
    pub fn at(point: Point) -> Self {
        Self { point, depth: None }
    }

    /// It keeps the part of a vector that counts.
    pub fn projector(&self) -> Matrix3<f64> {
        Matrix3::identity() - self.depth.map_or_else(Matrix3::zeros, |depth| depth * depth.transpose())
    }

    /// The point on a line that is nearest this aim, as an aim that leaves no depth free. Along the depth it is the `origin`.
    #[must_use]
    pub fn on_line(&self, origin: &Point, direction: &Point) -> Self {
        /// The square of the sine of about two degrees.
        const END_ON: f64 = 1e-3;
        let seen = self.projector() * direction;
        let along =
            if seen.norm_squared() > END_ON { seen.dot(&self.way_from(origin)) / seen.norm_squared() } else { 0.0 };
        Self::at(origin + direction * along)
    }

    /// The shortest way from a drawn point to the aim.
    pub fn way_from(&self, drawn: &Point) -> Point {
        self.projector() * (self.point - drawn)
    }
}

/// One free vertex, and how it is drawn.
#[derive(Clone)]
pub struct Grip {
    pub packing: Packing,
    pub slot: Slot,
    /// Drawing is linear in every space.
    picture: SMatrix<f64, 3, MOST_COORDINATES>,
}

impl Grip {
    pub fn new(packing: Packing, slot: Slot) -> Self {
        let Packing(space) = packing;
        let mut picture = SMatrix::<f64, 3, MOST_COORDINATES>::zeros();
        (0..space.width()).for_each(|axis| picture.set_column(axis, &space.picture(&Place::ith(axis, 1.0))));
        Self { packing, slot, picture }
    }

    /// Where the vertex is drawn. Given velocities for the points, it is the velocity that is drawn.
    pub fn drawn(&self, points: &[Point]) -> Point {
        self.picture * self.packing.join(points, self.slot)
    }

    /// The gradient of the drawn place's product with `direction`.
    pub fn row(&self, direction: &Point) -> SmallVec<[(usize, Point); 6]> {
        self.packing.split(self.slot, self.picture.tr_mul(direction)).collect()
    }
}

#[derive(Clone)]
pub struct Hand {
    pub free: usize,
    pub grip: Grip,
    pub aim: Aim,
    /// k δ.
    pub largest_force: f64,
    /// δ.
    pub give: f64,
}

impl Hand {
    fn miss(&self, points: &[Point]) -> Point {
        -self.aim.way_from(&self.grip.drawn(points))
    }

    /// On the vertex.
    pub fn force(&self, points: &[Point]) -> Point {
        let miss = self.miss(points);
        miss * (-self.largest_force / self.give.hypot(miss.norm()))
    }

    /// g, with its first and second derivatives by |e|².
    fn weight(&self, miss: &Point) -> [f64; 3] {
        let root = self.give.hypot(miss.norm());
        let sum = self.give + root;
        let weight = (2.0 * self.largest_force / sum).sqrt();
        let rate = -1.0 / (4.0 * root * sum);
        let rate_of_rate = (sum + root) / (8.0 * root.powi(3) * sum * sum);
        [weight, weight * rate, weight * (rate * rate + rate_of_rate)]
    }
}

impl Residuals for Hand {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, points: &[Point], sink: RowSink) {
        let miss = self.miss(points);
        let [weight, slope, _] = self.weight(&miss);
        let jacobian = self.aim.projector() * weight + miss * miss.transpose() * (2.0 * slope);
        for axis in 0..3 {
            sink(weight * miss[axis], &self.grip.row(&jacobian.column(axis).into()));
        }
    }
}

impl SumOfSquares for Hand {
    fn second_derivatives(&self, points: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        let miss = self.miss(points);
        let [_, slope, curvature] = self.weight(&miss);
        let projector = self.aim.projector();
        let stress = projector * Point::from_column_slice(stresses.take(3));
        let along = stress.dot(&miss);
        let drawn = (stress * miss.transpose() + miss * stress.transpose() + projector * along) * (2.0 * slope)
            + miss * miss.transpose() * (4.0 * curvature * along);
        let Grip { packing, slot, picture } = &self.grip;
        packing.split_block([*slot, *slot], &(picture.tr_mul(&drawn) * picture), sink);
    }
}
