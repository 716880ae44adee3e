//! Picking shapes that look different.

use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::document::Edit;
use isomarch::internal::document::State;
use isomarch::internal::document::explore::gallery::Pick;
use isomarch::internal::geometry::{Point, size};
use isomarch::internal::io::Scene;
use isomarch::internal::picture::figure::thumbnail::differences;

/// The root mean square change over every pair of vertices, over the size.
fn unlike(one: &[Point], other: &[Point]) -> f64 {
    let pairs = (0..one.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let squares: Vec<f64> =
        pairs.map(|(a, b)| ((one[a] - one[b]).norm() - (other[a] - other[b]).norm()).powi(2)).collect();
    (squares.iter().sum::<f64>() / squares.len() as f64).sqrt() / size(other)
}

#[test]
fn varied_shapes_are_clear_embeddings_and_well_apart() {
    let pebble = Solid::pebble(4, 0.1);
    for state in [state("blossom"), State::open(Scene::new(pebble.framework(), Some(pebble.shape)), &free())] {
        let entries = gathered(&state, Pick::Varied, 12);
        assert_eq!((entries.len(), entries[0].shape.positions()), (12, state.positions()));
        for (index, entry) in entries.iter().enumerate() {
            assert!(
                state.framework().admits(entry.shape.positions())
                    && !crosses_by_brute_force(state.framework().faces(), entry.shape.positions())
            );
            assert!(
                entries[..index].iter().all(|other| unlike(other.shape.positions(), entry.shape.positions()) > 0.005)
            );
        }
        let fewer = gathered(&state, Pick::Varied, 5);
        assert!(fewer.iter().zip(&entries).all(|(one, other)| one.shape == other.shape));
    }
}

#[test]
fn a_small_set_is_given_whole_with_the_crossing_shapes_last() {
    let state = state("octahedron-16");
    let crosses: Vec<bool> = gathered(&state, Pick::Varied, 48)
        .iter()
        .map(|entry| crosses_by_brute_force(state.framework().faces(), entry.shape.positions()))
        .collect();
    assert!(crosses.len() == 16 && crosses.is_sorted() && !crosses[0] && crosses[15]);
}

#[test]
fn the_least_bent_of_a_loop_are_the_least_bent_of_all() {
    let state = state("octahedron-16");
    let mut all: Vec<f64> =
        embeddings(state.framework()).iter().map(|shape| state.framework().bending(shape)).collect();
    all.sort_by(f64::total_cmp);
    let picked = gathered(&state, Pick::LeastBent, 5);
    assert!(picked.len() == 5 && picked.iter().zip(all).all(|(entry, bending)| (entry.bending - bending).abs() < 1e-9));
}

#[test]
fn only_what_a_flip_moved_is_tinted() {
    let dome = state("dome");
    let hub = (0..dome.positions().len())
        .find(|&vertex| !dome.framework().is_pinned(vertex) && dome.framework().graph().links(vertex).len() == 5)
        .unwrap();
    let flipped = dome.apply(Edit::Flip { vertices: vec![hub], repair: true }, &free()).unwrap().state;
    let tints = differences(&dome, flipped.positions());
    assert!(tints[hub] == 1.0 && tints.iter().sum::<f64>() == 1.0);
    assert!(differences(&dome, dome.positions()).iter().all(|&tint| tint == 0.0));
}
