//! How errors in the lengths travel along a march.
//!
//! Each vertex carries its first-order displacement under two fixed random perturbations of the lengths. Unlike a
//! product of condition numbers, this keeps the correlations, so it grows only as fast as the true error does.

use crate::energy::Stretch;
use crate::geometry::Point;
use crate::geometry::placement::{compliance, direction};
use crate::geometry::trilateration::Sphere;
use crate::model::EdgeId;
use crate::model::graph::Link;
use crate::model::{Edge, Framework};
use crate::numerics::sparse::BlockMatrix;
use nalgebra::{Matrix3x2, RowVector2};

/// One column for each perturbation.
pub type Drift = Matrix3x2<f64>;

/// The root mean square of a drift's columns.
pub fn magnitude(drift: &Drift) -> f64 {
    drift.norm() / std::f64::consts::SQRT_2
}

/// How uncertain each length is.
#[derive(Clone, Copy)]
pub struct Noise {
    /// The same for every edge: the spacing of f64 at the coordinates' size.
    pub absolute: f64,
    pub relative: f64,
    pub seed: u64,
}

impl Noise {
    pub fn of(framework: &Framework, anchors: &[(usize, Point)]) -> Self {
        let reach = anchors.iter().map(|anchor| anchor.1.amax()).fold(0.0, f64::max);
        let extent = framework.mean_length() * (framework.vertex_count() as f64).cbrt();
        Self { absolute: f64::EPSILON * (reach + extent), relative: framework.tolerance(), seed: 0 }
    }

    pub fn on(&self, edge: &Edge) -> f64 {
        self.absolute + self.relative * edge.length + edge.slack
    }

    /// The two perturbations of one edge, each of unit variance times its uncertainty.
    fn sample(&self, id: EdgeId, edge: &Edge) -> RowVector2<f64> {
        // SplitMix64's finaliser: a value for any edge, in any order, with no state.
        let mut bits = (id.0 as u64 + 1 + (self.seed << 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        let uniform = |half: u64| f64::from(half as u32 as i32) / f64::from(i32::MAX);
        RowVector2::new(uniform(bits), uniform(bits >> 32)) * (3.0f64.sqrt() * self.on(edge))
    }

    /// The drift of a vertex placed at `point`, and the misfit that noise alone would leave there.
    pub fn propagate(
        &self,
        framework: &Framework,
        point: &Point,
        (links, spheres): (&[Link], &[Sphere]),
        held: Option<&Point>,
        drifts: &[Drift],
    ) -> (Drift, f64) {
        let mut demands = smallvec::SmallVec::<[_; 12]>::new();
        for (link, sphere) in links.iter().zip(spheres) {
            let along = direction(point, &sphere.centre);
            let edge = &framework.edges()[link.edge()];
            demands.push((
                along,
                along.transpose() * drifts[link.vertex()] + self.sample(link.edge(), edge),
                self.on(edge),
            ));
        }
        let pull: Drift =
            demands.iter().zip(spheres).map(|((along, demand, _), sphere)| along * demand * sphere.weight).sum();
        let drift = compliance(point, spheres, held) * pull;
        let unmet = demands.iter().map(|(along, demand, own)| (along.transpose() * drift - demand).norm().max(*own));
        (drift, unmet.fold(0.0, f64::max))
    }

    /// The drifts of a patch's free vertices after a least-squares fit, from that fit's factored matrix.
    pub fn after_fit(&self, stretch: &Stretch, matrix: &BlockMatrix, local: &[Point], drifts: &mut [Drift]) {
        let patch = stretch.patch;
        let mut moves = patch.gather(drifts);
        let mut pulls = vec![Drift::zeros(); local.len()];
        for &([a, b], index) in &patch.bars {
            let edge = patch.edge(index);
            let along = direction(&local[a], &local[b]);
            let unmet = self.sample(index, edge) - along.transpose() * (moves[a] - moves[b]);
            let pull = along * unmet * stretch.weight(edge).powi(2);
            pulls[a] += pull;
            pulls[b] -= pull;
        }
        for sample in 0..2 {
            let column: Vec<Point> = pulls[..patch.free()].iter().map(|pull| pull.column(sample).into()).collect();
            for (moved, correction) in moves.iter_mut().zip(matrix.solve(&column)) {
                moved.set_column(sample, &(moved.column(sample) + correction));
            }
        }
        patch.scatter(&moves, drifts);
    }
}
