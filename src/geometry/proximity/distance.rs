//! The distance of a point from a triangle, or of an edge from an edge, with its derivatives.
//!
//! Either way there are four corners xᵢ, and the vector between the nearest points is r = Σ wᵢ xᵢ, for shares w that make it
//! shortest. By the envelope theorem the gradient ignores how those shares change. The Hessian loses one rank for each
//! direction in which they are free to.

use crate::geometry::Point;
use nalgebra::{SMatrix, SVector, Vector4};

/// The square of the sine between two directions that are taken as parallel. An end is then as near as any other point.
const PARALLEL: f64 = 1e-20;

/// A part for each coordinate of the four corners.
pub type Gradient = SVector<f64, 12>;
pub type Curvature = SMatrix<f64, 12, 12>;
type Shares = Vector4<f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The first corner, and the triangle of the others.
    PointTriangle,
    /// The edge of the first two corners, and that of the others.
    EdgeEdge,
}

impl Kind {
    /// How many of the corners belong to the first of the two.
    pub fn first_count(self) -> usize {
        match self {
            Self::PointTriangle => 1,
            Self::EdgeEdge => 2,
        }
    }

    /// The offset between the two's first corners, and two sides. Their triple product vanishes where all four are coplanar.
    pub fn spans(self, [a, b, c, d]: &[Point; 4]) -> [Point; 3] {
        match self {
            Self::PointTriangle => [a - b, b - c, b - d],
            Self::EdgeEdge => [a - c, b - a, c - d],
        }
    }

    /// The same three, as shares of the corners.
    fn span_shares(self) -> [Shares; 3] {
        let pairs = match self {
            Self::PointTriangle => [[0, 1], [1, 2], [1, 3]],
            Self::EdgeEdge => [[0, 2], [1, 0], [2, 3]],
        };
        pairs.map(difference)
    }
}

fn difference([plus, minus]: [usize; 2]) -> Shares {
    Shares::ith(plus, 1.0) - Shares::ith(minus, 1.0)
}

/// The two nearest points.
#[derive(Clone, Copy, Debug)]
pub struct Nearest {
    /// From the one on the second of the pair to the one on the first.
    pub separation: Point,
    pub shares: Shares,
    /// The directions in which the shares are free to change.
    slides: [Option<Shares>; 2],
}

impl Nearest {
    pub fn of(kind: Kind, corners: &[Point; 4]) -> Self {
        Self::within(kind, corners).unwrap_or_else(|| Self::on_boundary(kind, corners))
    }

    /// Where the line at right angles to both meets them, unless it misses one.
    fn within(kind: Kind, corners: &[Point; 4]) -> Option<Self> {
        let [offset, u, v] = kind.spans(corners);
        let normal = u.cross(&v);
        let squared_area = normal.norm_squared();
        if squared_area <= PARALLEL * u.norm_squared() * v.norm_squared() {
            return None;
        }
        let s = v.cross(&offset).dot(&normal) / squared_area;
        let t = offset.cross(&u).dot(&normal) / squared_area;
        let farthest = if kind == Kind::PointTriangle { s + t } else { s.max(t) };
        if s < 0.0 || t < 0.0 || farthest > 1.0 {
            return None;
        }
        let [base, along_u, along_v] = kind.span_shares();
        Some(Self {
            separation: normal * (offset.dot(&normal) / squared_area),
            shares: base + along_u * s + along_v * t,
            slides: [Some(along_u), Some(along_v)],
        })
    }

    fn on_boundary(kind: Kind, corners: &[Point; 4]) -> Self {
        let others: &[[usize; 3]] = match kind {
            Kind::PointTriangle => &[[0, 1, 2], [0, 3, 1]],
            Kind::EdgeEdge => &[[1, 2, 3], [2, 0, 1], [3, 0, 1]],
        };
        let mut best = Self::to_segment(corners, [0, 2, 3]);
        for &[point, from, to] in others {
            let found = Self::to_segment(corners, [point, from, to]);
            if found.separation.norm_squared() < best.separation.norm_squared() {
                let sign = if point < kind.first_count() { 1.0 } else { -1.0 };
                best = Self { separation: found.separation * sign, shares: found.shares * sign, ..found };
            }
        }
        best
    }

    fn to_segment(corners: &[Point; 4], [point, from, to]: [usize; 3]) -> Self {
        let offset = corners[point] - corners[from];
        let side = corners[to] - corners[from];
        let part = (offset.dot(&side) / side.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let slide = difference([from, to]);
        Self {
            separation: offset - side * part,
            shares: difference([point, from]) + slide * part,
            slides: [(part > 0.0 && part < 1.0).then_some(slide), None],
        }
    }

    pub fn distance(&self) -> f64 {
        self.separation.norm()
    }

    /// Of the distance, which must not be 0.
    pub fn gradient(&self) -> Gradient {
        self.shares.kronecker(&self.separation.normalize())
    }

    /// The same.
    pub fn hessian(&self, corners: &[Point; 4]) -> Curvature {
        let gradient = self.gradient();
        let mut hessian = (self.shares * self.shares.transpose()).kronecker(&nalgebra::Matrix3::identity());
        hessian -= gradient * gradient.transpose();

        // Take out each slide, once Gram-Schmidt has made their tangents orthonormal.
        let tangent = |slide: &Shares| (0..4).map(|corner| corners[corner] * slide[corner]).sum::<Point>();
        let mut earlier = Shares::zeros();
        for slide in self.slides.iter().flatten() {
            let across = slide - earlier * tangent(slide).dot(&tangent(&earlier));
            let unit = across / tangent(&across).norm();
            let coupling = self.shares.kronecker(&tangent(&unit)) + unit.kronecker(&self.separation);
            hessian -= coupling * coupling.transpose();
            earlier = unit;
        }
        hessian / self.distance()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_distance_is_the_least_over_a_fine_grid_of_points_on_both() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        for kind in [Kind::PointTriangle, Kind::EdgeEdge].repeat(100) {
            let corners = [(); 4].map(|()| Point::from_fn(|_, _| random.random_range(-1.0..1.0)));
            let [a, b, c, d] = corners;
            let apart = |[s, t]: [f64; 2]| match kind {
                Kind::PointTriangle => (a - b.lerp(&c.lerp(&d, t), s)).norm(),
                Kind::EdgeEdge => (a.lerp(&b, s) - c.lerp(&d, t)).norm(),
            };
            let grid = (0..=50).flat_map(|s| (0..=50).map(move |t| [s, t].map(|step| f64::from(step) / 50.0)));
            let least = grid.map(apart).fold(f64::INFINITY, f64::min);
            let nearest = Nearest::of(kind, &corners);
            let combined: Point = (0..4).map(|corner| corners[corner] * nearest.shares[corner]).sum();
            assert!((-1e-12..0.04).contains(&(least - nearest.distance())));
            assert!((combined - nearest.separation).norm() < 1e-12 && nearest.shares[0] >= 0.0);
        }
    }
}
