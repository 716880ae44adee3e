//! Moving pins and changing lengths: the shape follows continuously, or the user is told.

use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::internal::model::Parts;

fn moved(state: &State, vertex: usize, by: Point) -> State {
    state.apply(Edit::MovePin(vertex, state.positions()[vertex] + by), &free()).unwrap().state
}

/// Three pins a unit from the z axis, joined only to an apex by lengths of √2.
fn tripod() -> State {
    let foot = |turn: f64| Point::new((turn * std::f64::consts::TAU).cos(), (turn * std::f64::consts::TAU).sin(), 0.0);
    let shape = vec![foot(0.0), foot(1.0 / 3.0), foot(2.0 / 3.0), Point::z()];
    let mut parts = Parts::measured(&shape, Vec::new(), [[0, 3], [1, 3], [2, 3]]);
    parts.pins = (0..3).map(|vertex| (vertex, shape[vertex])).collect();
    State::open(Scene::new(parts.build().unwrap(), Some(shape)), &free())
}

#[test]
fn a_pin_stops_where_the_tripod_lies_flat() {
    // Flat, the apex is on the x axis at √(2 − ¾) − ½, and the foot is √2 beyond it.
    let end = 1.25f64.sqrt() - 0.5 + 2f64.sqrt();
    let stopped = moved(&tripod(), 0, 5.0 * Point::x());
    assert!((end - 1e-7..=end).contains(&stopped.positions()[0].x) && stopped.positions()[3].z > 0.0);
    assert_eq!(
        stopped.remarks(),
        ["This shape ends once pin 0 has moved by 1.032: any farther, and vertex 3 is out of reach."]
    );
    assert_eq!(stopped.framework().edges(), tripod().framework().edges());

    let back = stopped.apply(Edit::MovePin(0, Point::x()), &free()).unwrap().state;
    assert!(farthest_apart(back.positions(), tripod().positions()) < 1e-12 && back.remarks().is_empty());
}

#[test]
fn a_drag_keeps_every_side_and_names_every_length_that_it_changes() {
    let start = state("blossom");
    for (seed, pin) in [8, 0, 21, 39].into_iter().enumerate() {
        let way = if pin == 8 { Point::z() } else { random_points(&mut random(seed as u64), 1)[0] };
        let end = (0..10).fold(start.clone(), |state, _| moved(&state, pin, 0.01 * way));
        assert!(end.is_embedding() && end.choices == start.choices);
        let said = end.remarks().join(" ");
        for (before, after) in start.framework().edges().iter().zip(end.framework().edges()) {
            let named = format!("{} is", start.framework().names().edge(before.ends));
            assert_eq!(said.contains(&named), before.length != after.length, "{said}");
        }
        let home = end.apply(Edit::MovePin(pin, start.positions()[pin]), &free()).unwrap().state;
        assert!(farthest_apart(home.positions(), start.positions()) < 1e-6 && home.remarks().is_empty());
    }
}

#[test]
fn the_change_told_is_that_of_the_whole_drag() {
    let start = state("two-tetrahedra");
    let along = start.positions()[1] - start.positions()[0];
    let end = (0..5).fold(start, |state, _| moved(&state, 1, 0.02 * along));
    assert!(end.remarks()[0].contains("0–1 is 10"), "{:?}", end.remarks());
}

#[test]
fn a_pin_that_further_lengths_hold_does_not_move() {
    let unique = state("small-ring").apply(Edit::Layout(Layout::Braced), &free()).unwrap().state;
    let refusal = unique.apply(Edit::MovePin(2, unique.positions()[2] + 0.1 * Point::z()), &free()).err().unwrap();
    assert!(refusal.to_string().contains("Pin 2"), "{refusal}");
}

#[test]
fn a_mesh_that_cannot_be_marched_follows_its_pin_too() {
    let start = state("octahedron-16");
    let pinned = start.apply(Edit::Unpin((0..6).collect()), &free()).unwrap().state;
    let pinned = pinned.apply(Edit::Pin(vec![0]), &free()).unwrap().state;
    let end = moved(&pinned, 0, Point::new(3.0, 1.0, 0.0) * start.framework().mean_length());
    let distance = |state: &State, pair: usize| (state.positions()[pair / 6] - state.positions()[pair % 6]).norm();
    assert!(
        end.remarks().is_empty() && (0..36).all(|pair| (distance(&end, pair) - distance(&start, pair)).abs() < 1e-6)
    );
}

#[test]
fn a_jump_to_another_shape_and_the_loss_of_a_kept_one_are_told() {
    let start = state("blossom");
    let kept = start.apply(Edit::Favourite(start.shape.clone()), &free()).unwrap().state;
    let mut jumps = 0;
    for edge in start.framework().edges().iter().filter(|edge| edge.ends[1] >= 40).step_by(23) {
        let outcome = kept.apply(Edit::SetLength(edge.ends, 1.1 * edge.length), &free()).unwrap();
        assert!(outcome.message.contains("A kept shape no longer fits"));
        if outcome.state.is_embedding() && outcome.state.choices != start.choices {
            assert!(outcome.message.contains("had to snap into another"), "{}", outcome.message);
            jumps += 1;
        }
    }
    assert!(jumps > 0);
}

#[test]
fn a_forced_pin_moves_alone_and_names_all_its_lengths() {
    let forced = tripod().apply(Edit::ForcePin(0, Point::new(7f64.sqrt(), 0.0, 0.0)), &free()).unwrap().state;
    assert!(forced.is_embedding() && forced.positions()[1..] == tripod().positions()[1..]);
    assert!(forced.remarks()[0].contains("0–3 is 100"), "{:?}", forced.remarks());
}
