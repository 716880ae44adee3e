//! The energy of one pair that is in contact, by Li and others, *Incremental Potential Contact* (2020).
//!
//! With x the gap over the barrier's reach, it is F × reach × β(x), where β = −(1 − x)² ln x. That starts at x = 1 with no force
//! and no stiffness, and has no bound at x = 0. The distance of two edges has a kink where they are parallel, so there their
//! energy is faded out by a mollifier, and their ends bear the force instead.

use crate::geometry::Point;
use crate::geometry::proximity::distance::{Curvature, Gradient, Kind, Nearest};
use crate::geometry::proximity::surface::Pair;
use nalgebra::{Matrix3, Vector4};

/// The square of the sine under which two edges are faded out, as in the paper.
const NEARLY_PARALLEL: f64 = 1e-3;

/// The distances that matter to one pair.
#[derive(Clone, Copy, Debug)]
pub struct Margin {
    /// It never comes nearer than this. The gap is the distance that is left.
    pub thickness: f64,
    /// The gap at which the barrier starts.
    pub reach: f64,
}

impl Margin {
    /// The distance at which the barrier starts.
    pub fn whole(self) -> f64 {
        self.thickness + self.reach
    }
}

/// A pair within its barrier's reach.
#[derive(Clone, Copy, Debug)]
pub struct Touch {
    pub pair: Pair,
    pub nearest: Nearest,
    pub margin: Margin,
    corners: [Point; 4],
    /// The mollifier is 1 once the square of the edges' cross product is this. It is 0 for a point and a triangle.
    fade: f64,
}

impl Touch {
    /// `None` if the pair is out of reach. The `start` gives the lengths of its edges.
    pub fn of(pair: Pair, margin: Margin, positions: &[Point], start: &[Point]) -> Option<Self> {
        let corners = pair.corners(positions);
        let nearest = Nearest::of(pair.kind, &corners);
        if nearest.distance() >= margin.whole() {
            return None;
        }
        let [_, u, v] = pair.kind.spans(&pair.corners(start));
        let fade =
            if pair.kind == Kind::EdgeEdge { NEARLY_PARALLEL * u.norm_squared() * v.norm_squared() } else { 0.0 };
        Some(Self { pair, nearest, margin, corners, fade })
    }

    pub fn gap(&self) -> f64 {
        self.nearest.distance() - self.margin.thickness
    }

    /// A `gradient` as its part at each point.
    pub fn row(&self, gradient: &Gradient) -> [(usize, Point); 4] {
        std::array::from_fn(|corner| (self.pair.points[corner], gradient.fixed_rows::<3>(3 * corner).into()))
    }

    /// The energy before it is faded, with its first and second derivatives by the distance.
    fn barrier(&self, force: f64) -> [f64; 3] {
        let reach = self.margin.reach;
        let x = (self.gap() / reach).min(1.0);
        if x <= 0.0 {
            return [f64::INFINITY, 0.0, 0.0];
        }
        let depth = 1.0 - x;
        let value = -depth * depth * x.ln();
        let slope = 2.0 * depth * x.ln() - depth * depth / x;
        let curvature = -2.0 * x.ln() + 4.0 * depth / x + (depth / x).powi(2);
        [force * reach * value, force * slope, force * curvature / reach]
    }

    /// The square of the edges' cross product over its threshold, if that is under 1.
    fn parallelism(&self) -> Option<f64> {
        let [_, u, v] = self.pair.kind.spans(&self.corners);
        Some(u.cross(&v).norm_squared() / self.fade).filter(|&part| part < 1.0)
    }

    fn mollifier(&self) -> f64 {
        self.parallelism().map_or(1.0, |part| part * (2.0 - part))
    }

    /// Its gradient and Hessian, unless those vanish.
    fn mollifier_derivatives(&self) -> Option<(Gradient, Curvature)> {
        let part = self.parallelism()?;
        let [_, u, v] = self.pair.kind.spans(&self.corners);
        let along_u = Vector4::new(-1.0, 1.0, 0.0, 0.0);
        let along_v = Vector4::new(0.0, 0.0, 1.0, -1.0);
        let normal = u.cross(&v);
        let gradient =
            (along_u.kronecker(&v.cross(&normal)) + along_v.kronecker(&normal.cross(&u))) * (2.0 / self.fade);

        let across = |side: &Point| Matrix3::identity() * side.norm_squared() - side * side.transpose();
        let mixed = u * v.transpose() * 2.0 - v * u.transpose() - Matrix3::identity() * u.dot(&v);
        let mixed = (along_u * along_v.transpose()).kronecker(&mixed);
        let own = (along_u * along_u.transpose()).kronecker(&across(&v))
            + (along_v * along_v.transpose()).kronecker(&across(&u));
        let hessian = (own + mixed + mixed.transpose()) * (2.0 / self.fade);

        let slope = 2.0 * (1.0 - part);
        Some((gradient * slope, hessian * slope - gradient * gradient.transpose() * 2.0))
    }

    pub fn energy(&self, force: f64) -> f64 {
        if self.gap() > 0.0 { self.mollifier() * self.barrier(force)[0] } else { f64::INFINITY }
    }

    /// How hard the two push each other apart.
    pub fn push(&self, force: f64) -> f64 {
        -self.mollifier() * self.barrier(force)[1]
    }

    pub fn gradient(&self, force: f64) -> Gradient {
        let fading = self.mollifier_derivatives().map(|derivatives| derivatives.0 * self.barrier(force)[0]);
        fading.unwrap_or_default() - self.nearest.gradient() * self.push(force)
    }

    /// The spring along the distance that has the same stiffness and the same push: the root of that stiffness, and its residual.
    pub fn spring(&self, force: f64) -> [f64; 2] {
        let weight = (self.mollifier() * self.barrier(force)[2]).sqrt();
        [weight, if weight > 0.0 { -self.push(force) / weight } else { 0.0 }]
    }

    /// The Hessian less that spring's stiffness, when the spring has this `residual`.
    pub fn geometric_stiffness(&self, force: f64, residual: f64) -> Curvature {
        let mut stiffness = self.nearest.hessian(&self.corners) * (residual * self.spring(force)[0]);
        if let Some((gradient, hessian)) = self.mollifier_derivatives() {
            let [value, slope, _] = self.barrier(force);
            let mixed = gradient * self.nearest.gradient().transpose() * slope;
            stiffness += hessian * value + mixed + mixed.transpose();
        }
        stiffness
    }
}
