//! Shapes that are new, and shapes that only seem so.

use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::document::explore::gallery::{Entry, gather, twins};
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::camera::{Camera, Pixel};
use isomarch::internal::geometry::intersection::crosses_itself;
use isomarch::internal::geometry::{Point, farthest_apart, size};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::picture::spotlight::sight::camera_for;
use isomarch::{Embedding, Pick, Resemblance};

fn opened(name: &str) -> State {
    State::open(io::open(name.as_ref()).unwrap(), &free())
}

fn gathered(state: &State, pick: Option<Pick>, most: usize) -> Vec<Entry> {
    let mut entries = Vec::new();
    gather(state, pick, most, &free(), &mut |entry| entries.push(entry));
    entries
}

/// The largest change in the distance between any two vertices.
fn distortion(state: &State, one: &Embedding, other: &Embedding) -> f64 {
    let pairs = (0..one.positions().len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    pairs
        .map(|ends| (one.distance(state.framework(), ends) - other.distance(state.framework(), ends)).abs())
        .fold(0.0, f64::max)
}

#[test]
fn a_flip_that_only_mirrors_says_so() {
    // A cone on a flat base: whichever way its tip goes through that, the result is its mirror image.
    let rim = (0..12)
        .map(|index| f64::from(index) * std::f64::consts::TAU / 12.0)
        .map(|at| format!("v {} {} 0\n", at.cos(), at.sin()));
    let faces =
        (0..12).map(|index| [3 + index, 3 + (index + 1) % 12]).map(|[a, b]| format!("f {a} 1 {b}\nf {a} {b} 2\n"));
    let file: String = ["v 0 0 0\nv 0 0 3\n".into()].into_iter().chain(rim).chain(faces).collect();
    let cone = State::open(parse(&file, "obj").unwrap(), &free());
    let mut mirrored = 0;
    for state in [cone, opened("two-tetrahedra"), opened("tetrahelix"), opened("octahedron-16"), opened("disc-linkage")]
    {
        for vertex in 0..state.positions().len().min(14) {
            let Ok(outcome) = state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &free()) else {
                continue;
            };
            let is_congruent = distortion(&state, &state.shape, &outcome.state.shape) < 1e-7;
            assert_eq!(
                outcome.message.contains("only the mirror image"),
                is_congruent,
                "{} {vertex}",
                state.scene.name
            );
            mirrored += usize::from(is_congruent);
        }
    }
    assert!(mirrored > 0);
}

#[test]
fn twins_are_just_the_shapes_with_all_distances_equal() {
    for name in ["octahedron-16", "bipyramid-48", "two-tetrahedra", "disc-linkage", "annulus-4"] {
        let state = opened(name);
        let entries = gathered(&state, None, 100);
        for (entry, first) in entries.iter().zip(twins(state.framework(), &entries)) {
            let congruent = entries.iter().position(|other| distortion(&state, &entry.shape, &other.shape) < 1e-7);
            assert_eq!(Some(first), congruent, "{name}");
            assert_ne!(entry.shape.resemblance(state.framework(), &entries[first].shape), Resemblance::Different);
        }
    }
}

#[test]
fn a_surprise_differs_and_does_not_cross_in_any_space() {
    for name in ["blossom", "gem", "small-ring", "disc-linkage"] {
        let state = opened(name);
        let other = isomarch::surprise(state.framework(), &state.shape, 1, &free()).unwrap();
        assert!(state.framework().is_kept_by(&other) && !crosses_itself(state.framework().faces(), other.positions()));
        assert!(distortion(&state, &state.shape, &other) > 0.03 * size(state.positions()), "{name}");
    }
    let tetrahedron = State::open(io::scene::starters::tetrahedron().unwrap(), &free());
    assert!(tetrahedron.surprise(0, &free()).unwrap_err().found_no_shape());
}

#[test]
fn a_large_mesh_has_dents_that_differ_to_the_eye_and_can_be_visited() {
    let pebble = Solid::pebble(10, 0.1);
    let state = State::open(Scene::new(pebble.framework(), Some(pebble.shape)), &free());
    let entries = gathered(&state, Some(Pick::Varied), 3);
    assert_eq!(entries.len(), 3);
    for (index, entry) in entries.iter().enumerate() {
        let is_far = |other: &Entry| {
            farthest_apart(entry.shape.positions(), other.shape.positions()) > 0.1 * size(state.positions())
        };
        assert!(entries[..index].iter().all(is_far) && !entry.self_intersects && entry.shape.max_length_error() < 0.05);
        let visited = state.apply(Edit::Visit(entry.shape.clone()), &free()).unwrap().state;
        assert_eq!(visited.is_embedding(), entry.shape.max_length_error() <= 1e-8);
    }
}

#[test]
fn a_small_flip_is_brought_near_and_a_plain_one_is_left_alone() {
    let state = opened("two-tetrahedra");
    let size = Pixel::new(700.0, 600.0);
    let mut camera = Camera::default();
    camera.frame(state.positions(), size);
    let moved = |by: f64| {
        let mut before = state.positions().to_vec();
        before[3] -= Point::z() * by;
        before
    };
    assert_eq!(camera_for(&state, &moved(0.5), 3, camera, size), None);
    camera.distance *= 20.0;
    let near = camera_for(&state, &moved(0.2), 3, camera, size).unwrap().lens(size);
    assert!((near.project(&moved(0.2)[3]).unwrap() - near.project(&state.positions()[3]).unwrap()).xy().norm() > 12.0);
}

#[test]
fn joints_and_bars_are_drawn_where_they_are_put() {
    let mut state = State::open(io::scene::starters::linkage().unwrap(), &free());
    let joints = [Point::new(0.0, 1.0, 0.0), Point::new(3.0, 5.0, 0.0), Point::new(3.0, 0.0, 0.0)];
    let edits = (0..).zip(joints).map(|(from, at)| Edit::AddJoint(at, Some(from)));
    for edit in edits.chain([Edit::AddBar([3, 0]), Edit::AddJoint(Point::x(), None)]) {
        state = state.apply(edit, &free()).unwrap().state;
        assert!(state.is_embedding() && state.count(&free()).unwrap().is_infinite());
    }
    assert!(farthest_apart(&state.positions()[1..4], &joints) < 1e-12);
    assert_eq!(state.framework().edges().iter().map(|edge| edge.length).collect::<Vec<_>>(), [1.0, 5.0, 5.0, 3.0]);
    assert!(state.apply(Edit::AddBar([0, 1]), &free()).is_err() && state.apply(Edit::AddBar([1, 1]), &free()).is_err());
}
