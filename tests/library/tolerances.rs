//! Lengths that are cut a little wrong: the shape next to a known one, and how far the errors move it.

use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::generation::noise::Noise;
use isomarch::internal::geometry::align::Mirror;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::{Embedding, Framework, Options, Verdict};
use rand::RngExt;
use std::f64::consts::TAU;

/// A hub on each of the `heights` over its own three pins, which are a unit away from its foot.
fn tripods(heights: &[f64]) -> (Framework, Embedding) {
    let corner = |index: usize| Point::new((TAU * index as f64 / 3.0).cos(), (TAU * index as f64 / 3.0).sin(), 0.0);
    let shape: Vec<Point> = (0..3).map(corner).chain(heights.iter().map(|&height| Point::z() * height)).collect();
    let bars: Vec<[usize; 2]> = (3..shape.len()).flat_map(|hub| [0, 1, 2].map(|pin| [pin, hub])).collect();
    let framework = Framework::clone(&measured(&shape, &bars, 0..3));
    let shape = Embedding::new(&framework, shape);
    (framework, shape)
}

fn with_errors(framework: &Framework, random: &mut Random, deviation: f64) -> Framework {
    let mut error = || deviation * random.sample::<f64, _>(rand_distr::StandardNormal);
    framework.edited(|parts| parts.edges.iter_mut().for_each(|edge| edge.length += error())).unwrap()
}

fn followed(framework: &Framework, start: &Embedding) -> isomarch::Solution {
    isomarch::solve_from(framework, start, Options::default(), &free()).unwrap()
}

#[test]
fn every_hub_stays_on_its_side_when_its_legs_are_cut_wrong() {
    let heights = [0.3, -0.2, 0.25, -0.4, 0.2];
    let (drawn, start) = tripods(&heights);
    let mut random = random(0);
    for _ in 0..40 {
        let found = followed(&with_errors(&drawn, &mut random, 0.003), &start);
        let kept_sides = found.embedding.positions()[3..].iter().zip(heights).all(|(hub, height)| hub.z * height > 0.0);
        assert!(kept_sides && !found.snapped && found.embedding.max_length_error() < 1e-12);
    }
}

#[test]
fn a_shape_is_followed_onto_pins_that_stand_elsewhere_and_refused_where_there_is_none() {
    let (_, start) = tripods(&[-0.3]);
    let (goal, truth) = tripods(&[-0.9]);
    let far_away =
        Embedding::new(&goal, start.positions().iter().map(|point| point.yzx().add_scalar(7.0)).collect::<Vec<_>>());
    assert!(farthest_apart(followed(&goal, &far_away).embedding.positions(), truth.positions()) < 1e-9);

    let too_short = goal.edited(|parts| parts.edges.iter_mut().for_each(|edge| edge.length = 0.9)).unwrap();
    let refusal = isomarch::solve_from(&too_short, &start, Options::default(), &free()).unwrap_err();
    assert!(matches!(refusal, isomarch::Error::NoShape(_)), "{refusal}");
}

#[test]
fn a_shape_that_has_to_snap_says_so() {
    // A joint on two pins, and a tip on that joint and a third pin. The tip's bars become too short, unless the joint goes over.
    let pins = [(0, [-1.0, 0.0]), (1, [1.0, 0.0]), (2, [0.0, -3.0])];
    let linkage = |reach: f64| {
        let edges = [(0, 3, 2f64.sqrt()), (1, 3, 2f64.sqrt()), (3, 4, reach), (2, 4, reach)];
        Framework::new(5, &[], &edges, &[]).unwrap().in_space(2, 0.0).unwrap().with_pins_in_space(&pins).unwrap()
    };
    let start =
        Embedding::measure_in_space(&linkage(2.5), &[[-1.0, 0.0], [1.0, 0.0], [0.0, -3.0], [0.0, 1.0], [1.5, -1.0]])
            .unwrap();
    for (reach, height) in [(2.1, 1.0), (1.2, -1.0)] {
        let found = followed(&linkage(reach), &start);
        assert_eq!((found.verdict, found.snapped), (Verdict::Keeps, height < 0.0));
        assert!((found.embedding.positions()[3].y - height).abs() < 1e-9);
    }
}

#[test]
fn noise_in_the_window_is_followed_from_the_shape_on_screen() {
    let (framework, shape) = tripods(&[0.3, -0.3, -0.5, 0.5]);
    let state = State::open(Scene::new(framework, None).saved_in(Some(&shape)), &free());
    let noisy = state.apply(Edit::Noise(Noise { deviation: 1e-3, ..Noise::default() }), &free()).unwrap().state;
    assert!(noisy.is_embedding() && farthest_apart(noisy.positions(), shape.positions()) < 0.02);
}

#[test]
fn a_tripods_deviation_is_its_closed_form() {
    let (framework, shape) = tripods(&[0.1]);
    let found = isomarch::deviations(&framework, Some(&shape), 0.02, &free()).unwrap();
    // RᵀR is diagonal, with 3 / 2L² twice and 3h² / L².
    let expected = 0.02 * (1.01f64 * (4.0 / 3.0 + 1.0 / 0.03)).sqrt();
    assert!(found.vertices[..3] == [0.0; 3] && (found.vertices[3] / expected - 1.0).abs() < 1e-9);
    assert!(found.edges.len() == 3 && found.edges.iter().all(|edge| (edge.1 - 1.0 / 3.0).abs() < 1e-9));

    let swinging = tripods(&[0.1, 0.5]).0.edited(|parts| _ = parts.edges.pop()).unwrap();
    let found = isomarch::deviations(&swinging, Some(&tripods(&[0.1, 0.5]).1), 0.02, &free()).unwrap();
    assert!((found.vertices[3] / expected - 1.0).abs() < 1e-6 && found.vertices[4].is_infinite());
}

#[test]
fn deviations_agree_with_a_monte_carlo_in_every_space() {
    const DRAWS: usize = 400;
    const ERROR: f64 = 1e-7;
    let mut frameworks =
        ["two-tetrahedra", "octahedron-16", "disc-linkage"].map(|name| isomarch::open(name).unwrap()).to_vec();
    let fan = [(0, 1, 0.9), (0, 2, 0.8), (1, 2, 0.7), (1, 3, 0.6), (2, 3, 0.8), (2, 4, 0.5), (3, 4, 0.7)];
    frameworks
        .extend([0.0, 1.0].map(|curvature| Framework::new(5, &[], &fan, &[]).unwrap().in_space(2, curvature).unwrap()));
    for framework in frameworks {
        let shape = isomarch::solve(&framework, &free()).unwrap();
        let mut random = random(1);
        let mut squares = vec![0.0; framework.vertex_count()];
        for _ in 0..DRAWS {
            let cut = with_errors(&framework, &mut random, ERROR);
            let mut moved =
                isomarch::solve_from(&cut, &shape, Options::default().with_best_fit(true), &free()).unwrap().embedding;
            if framework.pins().len() == 0 {
                moved = moved.aligned_with(&framework, &shape, Mirror::Forbidden);
            }
            let shifts = moved
                .to_places()
                .into_iter()
                .zip(shape.to_places())
                .map(|(to, from)| framework.space().distance(&to, &from));
            squares.iter_mut().zip(shifts).for_each(|(sum, shift)| *sum += shift * shift);
        }
        let predicted = isomarch::deviations(&framework, Some(&shape), ERROR, &free()).unwrap().vertices;
        for (sum, predicted) in squares.into_iter().zip(predicted) {
            let drawn = (sum / DRAWS as f64).sqrt();
            assert!(
                (drawn - predicted).abs() <= 0.12 * predicted + 1e-14,
                "{}: {drawn} for {predicted}",
                framework.space()
            );
        }
    }
}
