//! Flips of meshes that no march reaches.

use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::document::explore::gallery::gather;
use isomarch::internal::document::explore::tree::survey_flips;
use isomarch::internal::document::{Edit, Outcome, Standing, State};
use isomarch::internal::geometry::{Point, centroid, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::internal::io::scene::file;
use isomarch::{Completeness, Error, FlipObstacle};

fn flip(state: &State, vertices: &[usize]) -> Outcome {
    state.apply(Edit::Flip { vertices: vertices.to_vec(), repair: true }, &free()).unwrap()
}

/// On a round mesh about the origin, whether the vertex stands farther out than its neighbours do.
fn stands_out(state: &State, vertex: usize) -> bool {
    let around: Vec<Point> = state.framework().graph().neighbours(vertex).map(|v| state.positions()[v]).collect();
    (state.positions()[vertex] - centroid(&around)).dot(&centroid(&around)) > 0.0
}

fn reopened(state: &State) -> State {
    let mut saved = Vec::new();
    file::write(&mut saved, &state.to_scene()).unwrap();
    State::open(file::read(&String::from_utf8(saved).unwrap()).unwrap(), &free())
}

fn ball(frequency: usize) -> State {
    let solid = Solid::pebble(frequency, 0.0);
    State::open(Scene::new(solid.framework(), Some(solid.shape)), &free())
}

#[test]
fn a_hub_with_a_flat_ring_pops_to_its_mirror_image_and_nothing_else_moves() {
    let dome = state("dome");
    let ring = dome.positions()[dome.framework().graph().neighbours(0).next().unwrap()].z;
    let mut expected = dome.positions().to_vec();
    expected[0].z = 2.0 * ring - 1.0;
    let popped = flip(&dome, &[0]).state;
    assert!(popped.is_embedding() && farthest_apart(popped.positions(), &expected) < 1e-9);
}

#[test]
fn every_vertex_of_a_convex_polyhedron_pops_in_and_out_again() {
    let gem = state("gem");
    for vertex in 0..gem.positions().len() {
        let popped = flip(&gem, &[vertex]).state;
        assert!(popped.shape.max_length_error() < 1e-12 && !stands_out(&popped, vertex), "{vertex}");
        assert!(farthest_apart(flip(&popped, &[vertex]).state.positions(), gem.positions()) < 1e-8, "{vertex}");
    }
}

#[test]
fn a_patch_pops_whole() {
    let ball = ball(4);
    let patch: Vec<usize> = ball.framework().graph().neighbours(20).chain([20]).collect();
    let popped = flip(&ball, &patch).state;
    assert!(patch.iter().all(|&vertex| popped.positions()[vertex].norm() < 0.95) && !stands_out(&popped, 20));
}

#[test]
fn a_dimple_in_an_overbraced_dome_is_strained_and_never_an_embedding() {
    let dome = state("dome");
    let vertex = 12;
    let dimpled = flip(&dome, &[vertex]).state;
    assert!(dimpled.standing == Standing::Strained && !stands_out(&dimpled, vertex));
    assert!(dimpled.remarks()[0].contains("not an embedding") && !dome.framework().admits(dimpled.positions()));
    let kept = dimpled.apply(Edit::Favourite(dimpled.shape.clone()), &free()).unwrap().state;
    assert_eq!(reopened(&kept).scene.favourites, std::slice::from_ref(&dimpled.shape));
    let again = reopened(&dimpled);
    assert_eq!((again.standing, again.positions()), (Standing::Strained, dimpled.positions()));
    let refusal = isomarch::flip(dome.framework(), &dome.shape, &[vertex], &[], &free());
    assert!(matches!(refusal, Err(Error::NoFlip { obstacle: FlipObstacle::OnlyStrained, .. })));
}

#[test]
fn earlier_flips_locks_and_favourites_last_through_later_flips_and_saving() {
    let mut state = ball(4).apply(Edit::Lock(vec![50], true), &free()).unwrap().state;
    let flipped = [3, 40, 77, 120];
    for vertex in flipped {
        state = flip(&state, &[vertex]).state;
    }
    let state = reopened(&state.apply(Edit::Favourite(state.shape.clone()), &free()).unwrap().state);
    assert!(
        state.is_embedding() && stands_out(&state, 50) && flipped.iter().all(|&vertex| !stands_out(&state, vertex))
    );
    assert_eq!((&state.scene.flips[..], state.scene.favourites.len(), state.scene.locks.len()), (&flipped[..], 1, 1));
}

#[test]
fn the_survey_finds_the_six_hubs_of_the_dome_and_the_count_their_combinations() {
    let dome = state("dome");
    let mut works = Vec::new();
    survey_flips(&dome, &free(), &mut |vertex, prospect| works.extend(prospect.shape().map(|_| vertex)));
    assert!(works.len() == 6 && works.iter().all(|&hub| dome.framework().graph().links(hub).len() == 5));
    let found = isomarch::internal::count::count(&dome.problem(), None, Some(64), &free()).unwrap();
    assert_eq!((found.to_u64(), found.completeness()), (Some(64), Completeness::LowerBound));
}

#[test]
fn the_gallery_of_a_large_mesh_fills_with_different_embeddings() {
    let ball = ball(6);
    let mut entries = Vec::new();
    gather(&ball, None, 20, &free(), &mut |entry| entries.push(entry));
    assert!(entries.len() == 20 && entries.iter().all(|entry| entry.shape.max_length_error() < 1e-8));
    for (index, entry) in entries.iter().enumerate() {
        assert!(
            entries[..index]
                .iter()
                .all(|other| farthest_apart(other.shape.positions(), entry.shape.positions()) > 1e-4)
        );
    }
}
