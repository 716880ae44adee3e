//! Lengths with errors in them: best fits, ranges, rivals and blunders.

use crate::support::*;
use isomarch::internal::energy::stretch::fit_lengths;
use isomarch::internal::generation::Layout;
use isomarch::internal::generation::noise::Noise;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::model::{Edge, Parts};
use isomarch::{Completeness, Embedding, Framework, Mobility, Options, SceneOptions, Solution, Verdict};
use rand::RngExt;

fn table(name: &str, dimension: usize, has_pins: bool) -> Framework {
    let mut options = SceneOptions::default();
    options.dimension = Some(dimension);
    options.pins = has_pins.then(|| fixture(&format!("{name}-pins.csv")));
    isomarch::Scene::open_with(fixture(&format!("{name}.csv")), &options, &free()).unwrap().framework().clone()
}

fn best_fit(framework: &Framework) -> Solution {
    isomarch::solve_with(framework, Options::default().with_best_fit(true), &free()).unwrap()
}

fn squares(framework: &Framework, shape: &[Point]) -> f64 {
    framework.edges().iter().map(|edge| framework.strain(edge, shape).powi(2)).sum()
}

/// All the distances among random points of a space, each off by up to half the tolerance.
fn cloud(seed: u64, dimension: usize, curvature: f64) -> Framework {
    const COUNT: usize = 8;
    let mut random = random(seed);
    let space = Framework::point().in_space(dimension, curvature).unwrap().space();
    let mut place = |_| {
        let coordinates: Vec<f64> = (0..space.width()).map(|_| random.random_range(-0.45..0.45)).collect();
        space.onto(space.origin() + isomarch::internal::geometry::space::place(&coordinates)).unwrap()
    };
    let places: Vec<_> = (0..COUNT).map(&mut place).collect();
    let pairs = (0..COUNT).flat_map(|b| (0..b).map(move |a| (a, b)));
    let edges = pairs.map(|(a, b)| {
        Edge::new(a, b, space.distance(&places[a], &places[b]) * (1.0 + random.random_range(-5e-5..5e-5)))
    });
    Parts { vertex_count: COUNT, edges: edges.collect(), tolerance: 1e-4, space, ..Parts::default() }.build().unwrap()
}

#[test]
fn a_noisy_i4_grid_is_fitted_as_well_as_from_the_truth() {
    for (scene, deviation) in [
        (scene("calla-lily"), 1e-6),
        (grid("ruffle-12", Layout::I4, 256, 4), 1e-6),
        (grid("blossom", Layout::I4, 160, 4), 1e-5),
    ] {
        let mut known = scene.target.unwrap().to_vec();
        let noisy = Noise { deviation, seed: 1, ..Noise::default() }.applied(&scene.framework, &known).unwrap();
        fit_lengths(&noisy, &mut known, &free());
        let found = best_fit(&noisy);
        let ratio = squares(&noisy, found.embedding.positions()) / squares(&noisy, &known);
        assert!(ratio < 1.5 && found.verdict == Verdict::Keeps, "{}: {ratio}", scene.name);
    }
}

#[test]
fn a_shape_that_keeps_the_lengths_is_within_their_tolerance() {
    let framework = table("over-tolerance-a", 2, false);
    let found = best_fit(&framework);
    assert!(found.verdict == Verdict::Keeps && found.embedding.max_length_error() <= framework.tolerance());

    // Three bars pull one way and one the other. Least squares leaves that one 1.5 times as far off as sharing evenly does.
    let pins = [0, 1, 2, 3].map(|pin| (pin, [-1.0 - 1e-9 * pin as f64]));
    let edges = [(0, 4, 1.001), (1, 4, 1.001), (2, 4, 1.001), (3, 4, 0.999)];
    let line =
        Framework::new(5, &[], &edges, &[]).unwrap().in_space(1, 0.0).unwrap().with_pins_in_space(&pins).unwrap();
    let verdict = |tolerance: f64| best_fit(&line.with_tolerance(tolerance).unwrap()).verdict;
    assert_eq!([verdict(1.01e-3), verdict(0.99e-3)], [Verdict::Keeps, Verdict::BestFit]);
}

#[test]
fn a_list_and_its_count_agree_on_rounded_tables() {
    for framework in
        [table("list-short-a", 4, false), table("rounded-pins-a", 3, true), table("over-tolerance-a", 2, false)]
    {
        let mut listed = Vec::new();
        isomarch::for_each_embedding(&framework, &free(), |shape| {
            listed.push(shape.max_length_error());
            true
        });
        assert_eq!(count(&framework).to_u64(), Some(listed.len() as u64));
        assert!(!listed.is_empty() && listed.iter().all(|&error| error <= framework.tolerance()));
    }
}

#[test]
fn one_table_numbered_in_two_ways_has_one_count() {
    let [one, other] = ["numbering-a1", "numbering-a2"].map(|name| count(&table(name, 3, true)));
    assert_eq!(
        (one.to_string(), one.range(), one.completeness()),
        (other.to_string(), other.range(), Completeness::Numerical)
    );
    // Taken as exact, the lengths have 8 shapes.
    assert!(one.range().is_some_and(|[least, most]| (least..=most).contains(&8)), "{one:?}");
}

#[test]
fn a_hinge_whose_digits_were_cut_short_moves() {
    assert!(count(&table("hinge-a", 3, false)).is_infinite());
    // Four of its vertices lie in a plane, which in four dimensions is a hinge.
    let in_four = table("missed-a", 4, false);
    assert!(count(&in_four).is_infinite() && best_fit(&in_four).verdict == Verdict::Keeps);
    assert_eq!(isomarch::analyse(&in_four, None, &free()).unwrap().this_shape, Mobility::FlexibleWithinDigits);
}

#[test]
fn a_tripod_too_low_for_its_digits_has_from_none_to_two_shapes() {
    let pins = [(0, [1.0, 0.0, 0.0]), (1, [-0.5, 0.75f64.sqrt(), 0.0]), (2, [-0.5, -(0.75f64.sqrt()), 0.0])];
    let counted = |leg: f64| {
        let tripod = Framework::new(4, &pins, &[0, 1, 2].map(|pin| (pin, 3, leg)), &[]).unwrap();
        let found = count(&tripod.with_tolerance(1e-3).unwrap());
        (found.to_u64().unwrap(), found.range())
    };
    // It lies flat with legs of 1.
    assert_eq!(
        [0.9988, 0.9992, 1.0008, 1.0012].map(counted),
        [(0, None), (1, Some([0, 2])), (1, Some([0, 2])), (2, None)]
    );
}

#[test]
fn a_rounded_table_with_a_flat_tetrahedron_is_not_counted_as_none() {
    for seed in 0..20 {
        // Mirror pairs lie in fours in a plane. The first two pairs are joined to all, so that the march starts from them.
        let halves = random_points(&mut random(seed), 4);
        let shape: Vec<Point> = halves.iter().flat_map(|half| [*half, Point::new(half.x, half.y, -half.z)]).collect();
        let bars = (0..8).flat_map(|b| (0..b.min(4)).map(move |a| [a, b])).chain([[4, 6], [5, 7]]);
        let mut parts = Parts::measured(&shape, Vec::new(), bars);
        parts.edges.iter_mut().for_each(|edge| edge.length = (edge.length * 1e5).round() / 1e5);
        parts.tolerance = parts.edges.iter().map(|edge| 0.5e-5 / edge.length).fold(0.0, f64::max);
        let rounded = parts.build().unwrap();
        assert!(count(&rounded).to_u64() != Some(0) && best_fit(&rounded).verdict == Verdict::Keeps, "seed {seed}");
    }
}

#[test]
fn one_blunder_is_pointed_at_in_every_space() {
    for (seed, (dimension, curvature)) in (0..).zip([(3, 0.0), (2, 0.0), (2, 1.0), (2, -1.0), (4, 0.0)]) {
        let sound = cloud(seed, dimension, curvature);
        assert_eq!(best_fit(&sound).verdict, Verdict::Keeps);
        for (edge, factor) in [(0, 1.03), (11, 0.1), (20, 2.0)] {
            let found = best_fit(&sound.edited(|parts| parts.edges[edge].length *= factor).unwrap());
            assert_eq!(found.suspect_edges, [edge], "{dimension}, {curvature}, times {factor}: {:?}", found.remarks);
        }
    }
}

#[test]
fn a_fit_far_outside_the_tolerance_is_doubted() {
    let mut random = random(1);
    let rough = cloud(1, 2, 0.0)
        .edited(|parts| parts.edges.iter_mut().for_each(|edge| edge.length *= random.random_range(0.99..1.01)));
    let found = best_fit(&rough.unwrap());
    assert!(
        found.remarks[0].contains("probably not the best fit") && !found.suspect_edges.is_empty(),
        "{:?}",
        found.remarks
    );
}

#[test]
fn a_second_shape_that_fits_is_given_and_a_mirror_image_is_not() {
    for dimension in [2, 3] {
        let unique = cloud(2, dimension, 0.0);
        assert_eq!(best_fit(&unique).rival, None);
        // The last vertex keeps only enough edges to have two places.
        let loose =
            unique.edited(|parts| parts.edges.retain(|edge| edge.ends[1] < 7 || edge.ends[0] < dimension)).unwrap();
        let found = best_fit(&loose);
        let rival: Embedding = found.rival.unwrap();
        assert!(loose.is_kept_by(&rival) && farthest_apart(rival.positions(), found.embedding.positions()) > 0.02);
        assert!(found.remarks[0].starts_with("Another shape fits"));
    }
}
