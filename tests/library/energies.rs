//! Energy terms, against closed forms and finite differences.

use crate::support::*;
use isomarch::internal::energy::springs::Springs;
use isomarch::internal::energy::{Bending, Measure, Patch, Stretch, Sum};
use isomarch::internal::geometry::Point;
use isomarch::internal::model::Parts;
use isomarch::internal::numerics::minimise::levenberg_marquardt::Residuals;

/// Two unit equilateral triangles on one hinge, folded by `angle`.
fn folded(angle: f64) -> [Point; 4] {
    let height = 0.75f64.sqrt();
    [[0.0; 3], [1.0, 0.0, 0.0], [0.5, height, 0.0], [0.5, -height * angle.cos(), height * angle.sin()]].map(Point::from)
}

#[test]
fn a_stretched_and_folded_hinge_costs_the_sum_of_both() {
    let framework = Parts::measured(&folded(0.0), vec![[0, 1, 2], [1, 0, 3]], []).build().unwrap();
    let patch = Patch::unpinned(&framework);
    let stretch = Stretch::strain(&patch);
    let bending = Bending::new(&patch, 0.2);
    let shape = patch.gather(&folded(0.7).map(|point| point * 1.1));
    let area = 0.75f64.sqrt();
    let expected = 5.0 * 0.1f64.powi(2) + (0.2f64 * 0.7).powi(2) / (3.0 * area);
    assert!((Sum(&[&stretch, &bending]).cost(&shape) - expected).abs() < 1e-15);
}

#[test]
fn the_slope_of_a_sum_of_terms_matches_finite_differences() {
    let state = state("small-ring");
    let patch = Patch::unpinned(state.framework());
    let [distance, squared, strain] =
        [Measure::Distance, Measure::Squared, Measure::Strain].map(|measure| Stretch { patch: &patch, measure });
    let bending = Bending::new(&patch, 0.3);
    let springs = Springs(&patch);
    let sum = Sum(&[&distance, &squared, &strain, &bending, &springs]);
    let nudges = random_points(&mut random(1), patch.vertices.len());
    let shape: Vec<Point> = patch.gather(state.positions()).iter().zip(nudges).map(|(p, by)| p + by * 0.05).collect();
    let half_slope = sum.cost_and_slope(&shape).1;
    for (vertex, axis) in (0..sum.free()).flat_map(|vertex| (0..3).map(move |axis| (vertex, axis))) {
        let cost_at = |shift: f64| {
            let mut moved = shape.clone();
            moved[vertex][axis] += shift;
            sum.cost(&moved)
        };
        assert!(((cost_at(1e-6) - cost_at(-1e-6)) / 4e-6 - half_slope[vertex][axis]).abs() < 1e-6);
    }
}
