//! Meshes with no marching order come back from their lengths alone, as the shapes that those were measured on.

use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::{Point, enclosed_volume, farthest_apart, size};
use isomarch::internal::model::Parts;
use isomarch::internal::solve::global::journal::Stage;
use isomarch::internal::solve::surface::charts::Charts;
use isomarch::internal::solve::surface::homology::Homology;
use isomarch::internal::solve::{Method, Remark, Verdict};
use isomarch::internal::work;
use std::sync::Arc;

fn distance(found: &[Point], truth: &[Point], mirror: Mirror) -> f64 {
    farthest_apart(&aligned(found, truth, mirror), truth) / size(truth)
}

fn recovered(solid: &Solid) -> Vec<Point> {
    solved(&solid.framework().into(), Method::March)
}

/// By brute force, with the faces looking outwards.
fn hull(shape: Vec<Point>) -> Solid {
    let count = shape.len();
    let triples = (0..count).flat_map(|a| (a + 1..count).flat_map(move |b| (a + 1..count).map(move |c| [a, b, c])));
    let is_face = |&[a, b, c]: &[usize; 3]| {
        let normal = (shape[b] - shape[a]).cross(&(shape[c] - shape[a]));
        b != c && shape.iter().all(|point| (point - shape[a]).dot(&normal) < 1e-12)
    };
    Solid { faces: triples.filter(is_face).collect(), shape }
}

#[test]
fn closed_surfaces_come_back_exactly_and_right_side_out() {
    for solid in [Solid::pebble(7, 0.1), Solid::torus(30, 14), Solid::torus(16, 9)] {
        assert!(enclosed_volume(&solid.faces, &solid.shape) > 0.0);
        assert!(distance(&recovered(&solid), &solid.shape, Mirror::Forbidden) < 1e-7, "{}", solid.shape.len());
    }
}

#[test]
fn a_convex_polyhedron_comes_back_convex() {
    // Cauchy: there is only one.
    for seed in 0..40 {
        let points = random_points(&mut random(seed), 5 + seed as usize % 20);
        let solid = hull(points.iter().map(|p| p.normalize().component_mul(&Point::new(1.5, 1.0, 0.6))).collect());
        assert!(distance(&recovered(&solid), &solid.shape, Mirror::Forbidden) < 1e-7, "seed {seed}");
    }
}

#[test]
fn a_torus_has_two_short_loops_and_a_ball_none() {
    let lengths = |solid: Solid| {
        let homology = Homology::new(&Charts::new(&solid.framework()).unwrap());
        homology.loops.iter().map(|(strip, _)| strip.len()).collect::<Vec<_>>()
    };
    // A strip crosses two faces a cell.
    assert_eq!((lengths(Solid::torus(30, 14)), lengths(Solid::pebble(3, 0.1))), (vec![28, 60], vec![]));
}

#[test]
fn faces_that_turn_either_way_do_no_harm() {
    let mut solid = Solid::pebble(5, 0.05);
    solid.faces.iter_mut().step_by(3).for_each(|face| face.swap(0, 1));
    assert!(distance(&recovered(&solid), &solid.shape, Mirror::Allowed) < 1e-7);
}

#[test]
fn a_dome_stands_on_its_pinned_rim() {
    let shape = solved(&scene("dome").framework, Method::March);
    assert!(shape.iter().all(|point| (point.norm() - 1.0).abs() < 1e-9 && point.z >= 0.0));
}

#[test]
fn separate_pieces_are_solved_and_stand_clear_of_each_other() {
    let one = Solid::pebble(3, 0.05);
    let other = Solid::torus(16, 9);
    let count = one.shape.len();
    let faces = [one.faces.clone(), other.faces.iter().map(|face| face.map(|v| v + count)).collect()].concat();
    let found = recovered(&Solid { shape: [&one.shape[..], &other.shape, &[Point::zeros()]].concat(), faces });
    let (first, second) = found[..found.len() - 1].split_at(count);
    assert!(distance(first, &one.shape, Mirror::Forbidden) + distance(second, &other.shape, Mirror::Forbidden) < 1e-7);
    assert!(first.iter().all(|p| second.iter().all(|q| p.x < q.x)));
}

#[test]
fn a_fin_on_a_non_manifold_edge_is_solved() {
    let mut solid = Solid::pebble(4, 0.05);
    let [a, b, _] = solid.faces[7];
    let count = solid.shape.len();
    solid.shape.push((solid.shape[a] + solid.shape[b]) * 0.7);
    solid.faces.push([a, b, count]);
    let found = recovered(&solid);
    assert!(
        solid.framework().admits(&found) && distance(&found[..count], &solid.shape[..count], Mirror::Allowed) < 1e-7
    );
}

#[test]
fn an_octet_truss_is_spread_out() {
    for side in [3, 4] {
        let sites = (0..side * side * side).map(|site| [site % side, site / side % side, site / side / side]);
        let even = sites.filter(|site| site.iter().sum::<usize>() % 2 == 0);
        let shape: Vec<Point> = even.map(|site| site.map(|x| x as f64).into()).collect();
        let pairs = (0..shape.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        let bars: Vec<_> = pairs.filter(|&[a, b]| (shape[a] - shape[b]).norm_squared() == 2.0).collect();
        assert!(
            distance(&solved(&measured(&shape, &bars, []), Method::March), &shape, Mirror::Allowed) < 1e-7,
            "{side}"
        );
    }
}

#[test]
fn a_sensor_network_is_untangled() {
    let shape = random_points(&mut random(1), 600);
    let nearest = |vertex: usize| {
        let mut others: Vec<usize> = (0..shape.len()).collect();
        others.sort_by(|&a, &b| (shape[a] - shape[vertex]).norm().total_cmp(&(shape[b] - shape[vertex]).norm()));
        others[1..8].iter().map(|&other| [vertex, other]).collect::<Vec<_>>()
    };
    let framework = measured(&shape, &(0..shape.len()).flat_map(nearest).collect::<Vec<_>>(), []);
    assert!(framework.admits(&solved(&framework, Method::March)));
}

#[test]
fn a_deep_sheet_on_its_pins_comes_back_smooth() {
    let ruffle = grid("ruffle-12", Layout::Regular, 126, 6);
    assert!(distance(&solved(&ruffle.framework, Method::March), &ruffle.target.unwrap(), Mirror::Allowed) < 1e-3);
}

#[test]
fn the_frames_run_through_each_stage_to_the_shape() {
    let solution = attempted(&Solid::torus(16, 9).framework().into(), Method::March).unwrap();
    let mut stages: Vec<Stage> = solution.frames.iter().map(|frame| frame.stage).collect();
    stages.dedup();
    assert_eq!(stages, [Stage::Start, Stage::Turning, Stage::Thinning, Stage::Fitting]);
    assert_eq!(solution.frames.last().unwrap().shape, solution.embedding);
    assert!(state("sphere-cap").frames.len() > 3);
}

#[test]
fn a_search_that_is_cut_short_keeps_and_shows_its_best_shape() {
    let framework = Arc::new(Solid::pebble(7, 0.1).framework());
    let control = free().budgeted(60 * work::MILLION);
    let options = isomarch::Options::default().with_best_fit(true);
    let solution = isomarch::internal::solve::solve(&framework, options, &control).unwrap();
    let first = solution.frames[0].shape.max_length_error();
    let last = solution.embedding.max_length_error();
    assert!(solution.verdict == Verdict::Fails && last < first && control.glimpse().unwrap().length_error <= last);
}

#[test]
fn a_near_miss_is_told_as_that_and_no_edge_is_blamed_without_evidence() {
    let solid = Solid::torus(30, 14);
    let mut parts = Parts::measured(&solid.shape, solid.faces.clone(), []);
    parts.edges[100].length *= 1.0001;
    let options = isomarch::Options::default().with_best_fit(true);
    let solution =
        isomarch::internal::solve::solve(&parts.build().unwrap().into(), options, &free().budgeted(work::BILLION))
            .unwrap();
    assert!(
        matches!(&solution.remarks[0], Remark::Near { length_error, vertices } if *length_error < 1e-4 && !vertices.is_empty())
    );
    assert!(!solution.remarks.contains(&Remark::TakenAsExact) && solution.suspects.is_empty());
}
