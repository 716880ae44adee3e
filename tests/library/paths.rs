//! Barriers and stable states, against closed forms.

use crate::solids::Solid;
use crate::support::*;
use isomarch::Framework;
use isomarch::internal::document::explore::gallery::Pick;
use isomarch::internal::document::{Edit, Standing, State};
use isomarch::internal::generation::Recipe;
use isomarch::internal::geometry::points::lerp;
use isomarch::internal::geometry::{Point, upside_down};
use isomarch::internal::io::Scene;
use isomarch::internal::io::scene::file;
use isomarch::internal::model::Parts;
use isomarch::internal::path::transition::{NoPath, Summit};
use isomarch::internal::path::{Transition, map, transition};
use std::f64::consts::{PI, TAU};

fn energy(framework: &Framework, shape: &[Point]) -> f64 {
    framework.edges().iter().map(|edge| (edge.span(shape).norm() - edge.length).powi(2) / edge.length / 2.0).sum()
}

/// The way, once its frames are shown to join the ends, keep the pins and climb no higher than it says.
fn checked(framework: &Framework, from: &[Point], to: &[Point]) -> Transition {
    let way = transition(framework, [from, to], &free()).unwrap();
    assert_eq!((way.frames[0].positions(), way.frames.last().unwrap().positions()), (from, to));
    assert!(
        way.frames
            .iter()
            .all(|frame| framework.pin_map().iter().all(|(&vertex, pin)| frame.positions()[vertex] == *pin))
    );
    let inner = way
        .frames
        .windows(2)
        .flat_map(|pair| (0..20).map(|part| lerp(pair[0].positions(), pair[1].positions(), f64::from(part) / 20.0)));
    let highest = inner.map(|shape| energy(framework, &shape)).fold(0.0, f64::max);
    assert!(way.summit == Summit::Motion || (highest / way.peak - 1.0).abs() < 0.01, "{highest} against {}", way.peak);
    way
}

fn tripod(radius: f64, height: f64) -> (Framework, Vec<Point>) {
    let foot = |leg: f64| Point::new((TAU * leg / 3.0).cos(), (TAU * leg / 3.0).sin(), 0.0) * radius;
    let shape = vec![foot(0.0), foot(1.0), foot(2.0), Point::z() * height];
    (std::sync::Arc::unwrap_or_clone(measured(&shape, &[[0, 3], [1, 3], [2, 3]], 0..3)), shape)
}

#[test]
fn a_tripod_snaps_through_with_its_legs_squeezed_to_the_radius() {
    for (radius, height) in [(1.0, 0.5), (1.0, 0.02), (3e-4, 1e-4), (250.0, 90.0)] {
        let (framework, up) = tripod(radius, height);
        let leg = f64::hypot(radius, height);
        let way = checked(&framework, &up, &upside_down(&up));
        assert_eq!(way.summit, Summit::Saddle);
        assert!((way.barrier() / (3.0 * (leg - radius).powi(2) / (2.0 * leg)) - 1.0).abs() < 1e-9);
        assert!((way.largest_strain() / (1.0 - radius / leg) - 1.0).abs() < 1e-6);
        assert!(way.bearers.len() == 3 && way.bearers.iter().all(|bearer| bearer.1 < 0.0) && way.crossing.is_none());
    }
}

#[test]
fn a_steep_tripod_swings_round_its_base_rather_than_through_it() {
    let (framework, up) = tripod(1.0, 3.0);
    let way = checked(&framework, &up, &upside_down(&up));
    let leg = 10f64.sqrt();
    assert!(way.summit == Summit::Saddle && way.barrier() < 0.5 * 3.0 * (leg - 1.0).powi(2) / (2.0 * leg));
}

/// The tower, and its one other embedding that stands on the same side of the base with its top level and centred.
fn tower(sides: usize, twist: f64, height: f64) -> (State, Option<Vec<Point>>) {
    let state =
        opened(Recipe { around: sides, ..with_values("kresling-tower", &[("twist", twist), ("height", height)]) });
    let is_second = |shape: &[Point]| {
        let top = &shape[sides..];
        let is_level =
            top.iter().all(|point| (point.z - top[0].z).abs() < 1e-6 && (point.xy().norm() - 1.0).abs() < 1e-6);
        is_level && top[0].z > 0.0 && (top[0].z - height).abs() > 1e-3
    };
    let second = gathered(&state, Pick::Stable, 48)
        .into_iter()
        .find(|entry| entry.is_embedding && is_second(entry.shape.positions()));
    (state, second.map(|entry| entry.shape.positions().to_vec()))
}

#[test]
fn a_towers_two_twists_add_to_the_angle_of_its_polygon() {
    for sides in [5, 6, 7] {
        let (state, second) = tower(sides, 70.0, 1.5);
        // From a corner of the base to the end of its shorter crease.
        let twist = |shape: &[Point]| shape[sides].x.atan2(shape[sides].y) - shape[1].x.atan2(shape[1].y);
        let second = second.unwrap();
        assert!((twist(state.positions()) + twist(&second) - (PI - TAU / sides as f64)).abs() < 1e-6, "{sides}");
        let drop = 4.0 * 70f64.to_radians().cos() * (PI / sides as f64).cos();
        assert!((second[sides].z - (1.5 * 1.5 - drop).sqrt()).abs() < 1e-6);
    }
}

#[test]
fn a_towers_barrier_is_that_of_turning_it_evenly_and_grows_as_the_twist_falls() {
    let mut last = 0.0;
    for twist in [80.0, 72.0, 64.0] {
        let (state, second) = tower(6, twist, 1.5);
        let framework = state.framework();
        let way = checked(state.framework(), state.positions(), &second.unwrap());
        // Turned evenly, the top has only a height and a radius left to settle.
        let turned = |angle: f64, [height, radius]: [f64; 2]| {
            let corner = |index: usize| (angle + (index as f64 + 0.5) * PI / 3.0).sin_cos();
            let top = (0..6).map(corner).map(|(x, y)| Point::new(radius * x, radius * y, height));
            energy(framework, &state.positions()[..6].iter().copied().chain(top).collect::<Vec<_>>())
        };
        let least = |[mut low, mut high]: [f64; 2], cost: &dyn Fn(f64) -> f64| {
            for _ in 0..40 {
                let [left, right] = [1.0, 2.0].map(|third| low + (high - low) * third / 3.0);
                if cost(left) < cost(right) { high = right } else { low = left }
            }
            cost(low)
        };
        let settled =
            |angle: f64| least([0.3, 1.6], &|height| least([0.9, 1.1], &|radius| turned(angle, [height, radius])));
        let even = -least([twist.to_radians(), PI - twist.to_radians()], &|angle| -settled(angle));
        assert!((way.barrier() / even - 1.0).abs() < 1e-4, "{} against {even}", way.barrier());
        assert!(way.barrier() > 2.0 * last);
        last = way.barrier();
    }
    assert!(tower(6, 45.0, 1.5).1.is_none());
}

#[test]
fn a_dimples_barrier_does_not_depend_on_what_holds_the_mesh() {
    let pebble = Solid::pebble(2, 0.1);
    let loose = State::open(Scene::new(pebble.framework(), Some(pebble.shape.clone())), &free());
    let barriers = [0, 1, 2, 3].map(|pins| {
        let base = *loose
            .framework()
            .faces()
            .iter()
            .max_by(|one, other| {
                let [one, other] = [one, other].map(|face| (pebble.shape[face[0]] - pebble.shape[0]).norm());
                one.total_cmp(&other)
            })
            .unwrap();
        let held = loose.apply(Edit::Pin(base[..pins].to_vec()), &free()).unwrap().state;
        let dented = held.apply(Edit::Flip { vertices: vec![0], repair: true }, &free()).unwrap().state;
        let way = checked(held.framework(), held.positions(), dented.positions());
        assert_eq!(way.summit, Summit::Saddle);
        way.barrier()
    });
    // Three pins make their own triangle rigid, which stiffens the rest a little.
    assert!(barriers[1..].iter().all(|barrier| (barrier / barriers[0] - 1.0).abs() < 0.02), "{barriers:?}");
}

#[test]
fn a_free_end_that_is_turned_far_away_is_still_reached() {
    let pebble = Solid::pebble(2, 0.1);
    let state = State::open(Scene::new(pebble.framework(), Some(pebble.shape)), &free());
    let dented = state.apply(Edit::Flip { vertices: vec![0], repair: true }, &free()).unwrap().state;
    let turn = |shape: &[Point]| {
        shape
            .iter()
            .map(|point| nalgebra::Rotation3::new(Point::new(1.0, 2.0, 0.5)) * point + Point::x())
            .collect::<Vec<_>>()
    };
    let [near, far] = [dented.positions(), &turn(dented.positions())]
        .map(|end| checked(state.framework(), state.positions(), end).barrier());
    assert!((far / near - 1.0).abs() < 1e-6);
    assert_eq!(
        transition(state.framework(), [state.positions(), &turn(state.positions())], &free()).unwrap_err(),
        NoPath::SameShape
    );
}

#[test]
fn a_hinge_turns_with_no_barrier_and_is_seen_to_pass_through_a_wall() {
    let page = |angle: f64| Point::new(0.5, angle.cos(), angle.sin());
    let wall = [[0.4, 0.0, 0.6], [0.4, -0.5, 2.0], [0.4, 0.5, 2.0]].map(Point::from);
    let shape = |angle: f64| [[Point::zeros(), Point::x(), page(angle)], wall].concat();
    let pins = [0, 1, 3, 4, 5].map(|vertex| (vertex, shape(0.0)[vertex])).into();
    let book = Parts { pins, ..Parts::measured(&shape(0.3), vec![[0, 1, 2], [3, 4, 5]], []) }.build().unwrap();
    let short = checked(&book, &shape(0.3), &shape(1.0));
    assert!(
        short.summit == Summit::Motion && short.barrier().abs() < 1e-12 && short.crossing.is_none(),
        "{:?}",
        short.summit
    );
    assert!(checked(&book, &shape(0.3), &shape(2.5)).crossing.is_some());
}

#[test]
fn a_domes_strained_state_appears_as_it_rises_and_is_a_true_minimum() {
    let states = |rise: f64| {
        let dome = opened(with_values("snapping-dome", &[("rise", rise)]));
        (gathered(&dome, Pick::Stable, 48), dome)
    };
    assert_eq!(states(0.12).0.len(), 1);
    let (entries, dome) = states(0.27);
    let framework = dome.framework();
    assert!(entries.len() > 1 && entries[1..].iter().all(|entry| !entry.is_embedding));
    for entry in &entries[1..] {
        assert!((entry.energy / energy(framework, entry.shape.positions()) - 1.0).abs() < 1e-12);
        for seed in 0..200 {
            let nudges = random_points(&mut random(seed), entry.shape.positions().len());
            let mut nudged: Vec<Point> = entry
                .shape
                .positions()
                .iter()
                .zip(nudges)
                .map(|(point, by)| point + Point::new(0.02, 0.02, 1.0).component_mul(&by) * 1e-4)
                .collect();
            framework.place_pins(&mut nudged);
            assert!(energy(framework, &nudged) > entry.energy);
        }
        let way = checked(framework, entry.shape.positions(), dome.positions());
        assert!(
            way.summit == Summit::Saddle
                && way.barrier() > 0.0
                && (way.barrier_back() - way.barrier() - entry.energy).abs() < 1e-15
        );
    }

    let visited = dome.apply(Edit::Visit(entries[1].shape.clone()), &free()).unwrap().state;
    let mut saved = Vec::new();
    file::write(&mut saved, &visited.to_scene()).unwrap();
    let again = State::open(parse(&String::from_utf8(saved).unwrap(), "json").unwrap(), &free());
    assert_eq!((again.standing, again.positions()), (Standing::Strained, entries[1].shape.positions()));
}

#[test]
fn the_map_joins_two_tripods_one_snap_at_a_time() {
    let up = tripod(1.0, 0.3).1;
    let shape = |heights: [f64; 2]| [&up[..3], &heights.map(|height| Point::z() * height)].concat();
    let framework = measured(&shape([0.3, 0.6]), &[[0, 3], [1, 3], [2, 3], [0, 4], [1, 4], [2, 4]], 0..3);
    let states = [[0.3, 0.6], [0.3, -0.6], [-0.3, -0.6], [-0.3, 0.6]].map(shape);
    let joins = map::joins(&framework, &states.each_ref().map(Vec::as_slice), &free());
    let snap = |height: f64| 1.5 * (height.hypot(1.0) - 1.0).powi(2) / height.hypot(1.0);
    assert_eq!(joins.len(), 3);
    assert!(joins.iter().zip([0.3, 0.3, 0.6]).all(|(join, height)| (join.way.peak / snap(height) - 1.0).abs() < 1e-6));
    let places = map::layout(&[0.0; 4], &joins).places;
    assert!((places[0] - places[3]).abs() == 1.0 && (places[1] - places[2]).abs() == 1.0);
}

#[test]
fn a_barrier_is_the_same_both_ways() {
    let open = |name: &str| isomarch::internal::io::open(&fixture(name)).unwrap();
    let framework = open("path-a.json").framework;
    let [one, other] = ["path-a-1.obj", "path-a-2.obj"].map(|name| open(name).target.unwrap());
    let there = checked(&framework, &one, &other).barrier();
    let back = checked(&framework, &other, &one).barrier();
    assert!((there / back - 1.0).abs() < 1e-6 && there < 0.01631 * 1.01, "{there} and {back}");
}
