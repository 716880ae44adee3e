//! No crossing and a fold limit, against listing everything and filtering it.

use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::Point;
use isomarch::internal::io::Scene;
use isomarch::internal::io::scene::file;
use isomarch::internal::model::{Conditions, Parts};
use isomarch::internal::solve::Plan;
use isomarch::internal::solve::march::beam::Beam;
use isomarch::internal::solve::march::objective::Objective;
use isomarch::{Completeness, Failure, Framework, Goal};
use std::sync::Arc;

/// A small I3 ring whose vertices are shaken out of any symmetry.
fn shaken_ring(seed: u64) -> Framework {
    let ring = grid("small-ring", Layout::I3, 6 + seed as usize % 3, 3);
    let nudges = random_points(&mut random(seed), ring.framework.vertex_count());
    let shape: Vec<Point> = ring.target.unwrap().iter().zip(nudges).map(|(point, by)| point + by * 0.1).collect();
    ring.framework.measured_on(&shape).unwrap()
}

fn is_allowed(framework: &Framework, shape: &[Point]) -> bool {
    let is_gentle = framework.max_fold().is_none_or(|limit| framework.largest_fold(shape).to_degrees() <= limit);
    is_gentle && !(framework.no_crossing() && crosses_by_brute_force(framework.faces(), shape))
}

fn under_each_condition(framework: &Framework) -> [Framework; 3] {
    let limited = framework.with_max_fold(Some(140.0)).unwrap();
    [framework.with_no_crossing(true), limited.with_no_crossing(true), limited]
}

#[test]
fn pruning_counts_and_lists_what_filtering_leaves() {
    let pinned = (0..6).map(shaken_ring);
    let others = [shaken_ring(1).with_pins(&[]).unwrap(), isomarch::open("octahedron-16").unwrap()];
    let mut ruled_out = 0;
    for framework in pinned.chain(
        others
            .into_iter()
            .filter(|other| count(other).completeness() != Completeness::LowerBound && !count(other).is_infinite()),
    ) {
        let all = embeddings(&framework);
        for strict in under_each_condition(&framework) {
            let expected = all.iter().filter(|shape| is_allowed(&strict, shape)).count();
            let found = count(&strict);
            let listed = embeddings(&strict);
            assert_eq!((found.to_u64(), listed.len()), (Some(expected as u64), expected));
            assert_ne!(found.completeness(), Completeness::LowerBound);
            assert!(listed.iter().all(|shape| is_allowed(&strict, shape)));
            ruled_out += all.len() - expected;
        }
    }
    assert!(ruled_out > 1000, "{ruled_out}");
}

#[test]
fn a_beam_wide_enough_for_every_branch_keeps_the_same_ones() {
    for strict in (0..3).flat_map(|seed| under_each_condition(&shaken_ring(seed))) {
        let plan = Plan::new(&Arc::new(strict.clone()));
        let harvest = Beam::new(&plan, &Objective::Any, 60_000).run(plan.start(), 0, usize::MAX, &free());
        assert_eq!(Some(harvest.shapes.len() as u64), count(&strict).to_u64());
    }
}

#[test]
fn vertices_on_rigid_triangles_no_longer_just_double_the_count() {
    let stack = isomarch::open("two-tetrahedra").unwrap();
    let least = embeddings(&stack).iter().map(|shape| stack.largest_fold(shape).to_degrees()).fold(180.0, f64::min);
    let gentle = stack.with_max_fold(Some(least + 1e-3)).unwrap();
    assert_eq!((count(&stack).to_u64(), count(&gentle).to_u64()), (Some(4), Some(2)));
}

#[test]
fn a_cube_meets_a_limit_of_just_its_right_angles() {
    let cube = parse(&box_obj(1), "obj").unwrap();
    let meets = |limit: f64| {
        cube.framework.with_max_fold(Some(limit)).unwrap().meets_conditions(cube.target.as_deref().unwrap())
    };
    assert!(meets(90.0) && !meets(89.99));
}

#[test]
fn solving_gives_the_least_bent_that_is_allowed_or_proves_that_none_is() {
    let ring = shaken_ring(2);
    let all = embeddings(&ring);
    let gentlest = all.iter().map(|shape| ring.largest_fold(shape).to_degrees()).fold(180.0, f64::min);
    let tight = ring.with_max_fold(Some(gentlest + 0.01)).unwrap();
    assert!(is_allowed(&tight, isomarch::solve(&tight, &free()).unwrap().positions()));
    let why = isomarch::solve(&ring.with_max_fold(Some(gentlest - 0.01)).unwrap(), &free()).unwrap_err();
    assert!(
        matches!(why.failure(), Failure::Impossible { .. }) && why.to_string().contains("meets the conditions"),
        "{why}"
    );
}

#[test]
fn lengths_that_cannot_be_kept_are_not_blamed_on_the_conditions() {
    let pins = [(0, [0.0, 0.0, 0.0]), (1, [1.0, 0.0, 0.0]), (2, [0.0, 1.0, 0.0])];
    let short = Framework::new(4, &pins, &[(0, 3, 0.6), (1, 3, 0.6), (2, 3, 0.6)], &[[0, 1, 3], [1, 2, 3]]).unwrap();
    assert!(!isomarch::solve(&short.with_no_crossing(true), &free()).unwrap_err().to_string().contains("conditions"));
}

#[test]
fn pinned_faces_that_cross_leave_nothing() {
    let shape = [[0.0; 3], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.5, 0.5, -1.0], [0.5, 0.6, 1.0], [0.6, 0.5, 1.0]]
        .map(Point::from);
    let parts = Parts {
        pins: shape.into_iter().enumerate().collect(),
        ..Parts::measured(&shape, vec![[0, 1, 2], [3, 4, 5]], [])
    };
    let framework = parts.build().unwrap();
    assert_eq!((count(&framework).to_u64(), count(&framework.with_no_crossing(true)).to_u64()), (Some(1), Some(0)));
    assert!(isomarch::solve(&framework.with_no_crossing(true), &free()).is_err());
}

#[test]
fn no_flip_breaks_a_condition_and_a_plain_one_seldom_crosses() {
    let plain = state("blossom");
    let strict = plain
        .apply(Edit::Conditions(Conditions { no_crossing: true, max_fold: Some(150.0), keep_creases: false }), &free())
        .unwrap()
        .state;
    assert_eq!(strict.positions(), plain.positions());
    let mut made = 0;
    let mut crossing = 0;
    for &vertex in plain.plan.order().iter().step_by(6) {
        let flip = |state: &State| {
            state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &free().budgeted(500_000_000))
        };
        if let Ok(outcome) = flip(&strict) {
            assert!(outcome.state.is_embedding() && is_allowed(strict.framework(), outcome.state.positions()));
            made += 1;
        }
        let outcome = flip(&plain).unwrap();
        let crosses = crosses_by_brute_force(plain.framework().faces(), outcome.state.positions());
        assert_eq!(crosses, outcome.message.contains("passes through itself"));
        crossing += usize::from(crosses);
    }
    assert!(made >= 15 && crossing <= 20 - made, "{made} made, {crossing} crossing");
}

#[test]
fn setting_a_condition_moves_a_shape_that_breaks_it_or_says_that_it_could_not() {
    let start = state("small-ring");
    let faces = start.framework().faces();
    let crossing =
        embeddings(start.framework()).into_iter().find(|shape| crosses_by_brute_force(faces, shape)).unwrap();
    let crossing =
        start.apply(Edit::Visit(isomarch::Embedding::new(start.framework(), crossing)), &free()).unwrap().state;
    let moved = crossing.apply(Edit::Conditions(Conditions::NONE.without_crossing()), &free()).unwrap();
    assert!(
        moved.state.is_embedding()
            && !crosses_by_brute_force(faces, moved.state.positions())
            && moved.message.contains("broke")
    );
    let stuck = crossing
        .apply(Edit::Conditions(Conditions { no_crossing: false, max_fold: Some(1.0), keep_creases: false }), &free())
        .unwrap()
        .state;
    assert!(
        stuck.positions() == crossing.positions() && stuck.remarks()[0].contains("No embedding meets"),
        "{:?}",
        stuck.remarks()
    );
}

#[test]
fn a_mesh_with_no_march_is_untangled_by_flips() {
    let ball = Solid::pebble(3, 0.1);
    let limit = ball.framework().largest_fold(&ball.shape).to_degrees() + 1.0;
    let round = State::open(Scene::new(ball.framework(), Some(ball.shape)), &free());
    let dented = gathered(&round, isomarch::internal::document::explore::gallery::Pick::Varied, 6);
    let dented = dented
        .into_iter()
        .find(|entry| round.framework().largest_fold(entry.shape.positions()).to_degrees() > limit)
        .unwrap();
    let dented = round.apply(Edit::Visit(dented.shape), &free()).unwrap().state;
    let mended = dented
        .apply(Edit::Conditions(Conditions { no_crossing: true, max_fold: Some(limit), keep_creases: false }), &free())
        .unwrap()
        .state;
    assert!(mended.is_embedding() && is_allowed(mended.framework(), mended.positions()));
}

#[test]
fn a_hinge_that_is_free_to_move_is_opened_to_the_limit() {
    let shut = [[0.0; 3], [1.0, 0.0, 0.0], [0.5, 1.0, 0.0], [0.5, 0.9, 0.3]].map(Point::from);
    let book = Parts::measured(&shut, vec![[0, 1, 2], [1, 0, 3]], []).build().unwrap();
    let book = State::open(Scene::new(book, Some(shut.to_vec())), &free());
    let opened = book
        .apply(Edit::Conditions(Conditions { no_crossing: false, max_fold: Some(40.0), keep_creases: false }), &free())
        .unwrap()
        .state;
    assert!(
        opened.is_embedding()
            && (30.0..=40.0).contains(&opened.framework().largest_fold(opened.positions()).to_degrees())
    );
}

#[test]
fn advice_needs_no_more_braces_than_the_conditions_leave_shapes() {
    let ring = isomarch::open("small-ring").unwrap();
    let strict = ring.with_no_crossing(true);
    let shape = isomarch::solve(&strict, &free()).unwrap();
    let [loose, tight] =
        [&ring, &strict].map(|framework| isomarch::advise(framework, &shape, Goal::AtMost(1), &free()).unwrap());
    assert!(tight.confirmed && tight.braces.len() <= loose.braces.len() && tight.framework.no_crossing());
    assert_eq!(embeddings(&tight.framework).len(), 1);
}

#[test]
fn conditions_are_saved_and_outlast_a_new_grid() {
    let conditions = Conditions { no_crossing: true, max_fold: Some(170.5), keep_creases: false };
    let strict = state("small-ring").apply(Edit::Conditions(conditions), &free()).unwrap().state;
    let mut saved = Vec::new();
    file::write(&mut saved, &strict.to_scene()).unwrap();
    let text = String::from_utf8(saved).unwrap();
    assert_eq!(parse(&text, "json").unwrap().framework.conditions(), conditions);
    assert_eq!(strict.apply(Edit::ToggleLayout, &free()).unwrap().state.framework().conditions(), conditions);
    assert!(parse(&text.replace("170.5", "181"), "json").unwrap_err().contains("max_fold: 181 is not from 0 to 180"));
}
