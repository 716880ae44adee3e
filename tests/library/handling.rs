//! Pulling, driving and whole motions, against closed forms.

use crate::support::*;
use isomarch::internal::document::explore::reel::{Reel, Repeat};
use isomarch::internal::document::{Edit, Standing, State};
use isomarch::internal::energy::hand::Aim;
use isomarch::internal::geometry::angles::fold_angle;
use isomarch::internal::geometry::{Point, centroid, farthest_apart, size};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::model::Parts;
use isomarch::internal::motion::actuator::{Actuator, Setting};
use isomarch::internal::motion::pull::Pull;
use isomarch::internal::use_cases::{filming, handling};
use isomarch::{Drive, Embedding, Ending, Look, Subject};
use std::f64::consts::{PI, TAU};

fn flat(x: f64, y: f64) -> Point {
    Point::new(x, y, 0.0)
}

fn polar(radius: f64, angle: f64) -> Point {
    flat(radius * angle.cos(), radius * angle.sin())
}

/// Where two circles meet, on the left of the way from the first centre to the second.
fn meet(a: Point, from_a: f64, b: Point, from_b: f64) -> Point {
    let apart = (b - a).norm();
    let along = (from_a * from_a - from_b * from_b + apart * apart) / (2.0 * apart);
    let towards = (b - a) / apart;
    a + towards * along + Point::z().cross(&towards) * (from_a * from_a - along * along).sqrt()
}

fn structure(shape: &[Point], bars: &[[usize; 2]], pins: &[usize], dimension: usize) -> State {
    let framework = measured(shape, bars, pins.iter().copied()).in_space(dimension, 0.0).unwrap();
    let rows: Vec<&[f64]> = shape.iter().map(|point| &point.as_slice()[..dimension]).collect();
    let shape = Embedding::measure_in_space(&framework, &rows).unwrap();
    State::showing(Scene::new(framework, None), shape, Standing::Embedded)
}

/// Moves the hand, and waits for the shape. No step may jump.
fn reach(pull: &mut Pull, point: Point) {
    for _ in 0..2000 {
        let before = pull.shape().clone();
        if !pull.step(&Aim::at(point), &free()) {
            return;
        }
        let moved = farthest_apart(before.positions(), pull.shape().positions());
        assert!(!pull.keeps_lengths() || moved < 0.05 * size(pull.start().positions()), "it jumped by {moved}");
    }
    panic!("the shape never stopped");
}

/// A crank-rocker, with a point on its coupler.
fn four_bar_at(angle: f64) -> Vec<Point> {
    let crank = polar(1.0, angle);
    let rocker = meet(crank, 2.5, flat(2.0, 0.0), 2.5);
    vec![Point::zeros(), flat(2.0, 0.0), crank, rocker, meet(crank, 2.0, rocker, 1.5)]
}

fn four_bar() -> State {
    structure(&four_bar_at(0.5), &[[0, 2], [2, 3], [1, 3], [2, 4], [3, 4]], &[0, 1], 2)
}

fn parallelogram() -> State {
    structure(&[flat(0.0, 0.0), flat(2.0, 0.0), flat(0.6, 0.8), flat(2.6, 0.8)], &[[0, 2], [2, 3], [1, 3]], &[0, 1], 2)
}

fn tripod(leg: f64) -> State {
    let feet = (0..3).map(|foot| polar(1.0, TAU * f64::from(foot) / 3.0));
    let shape: Vec<Point> = [Point::z() * (leg * leg - 1.0).sqrt()].into_iter().chain(feet).collect();
    structure(&shape, &[[0, 1], [0, 2], [0, 3]], &[1, 2, 3], 3)
}

/// How far a direction turns in all.
fn winding(directions: impl Iterator<Item = [f64; 2]>) -> f64 {
    let angles: Vec<f64> = directions.map(|[x, y]| y.atan2(x)).collect();
    angles.windows(2).map(|pair| (pair[1] - pair[0] + PI).rem_euclid(TAU) - PI).sum()
}

#[test]
fn a_four_bar_that_is_cranked_draws_its_coupler_curve() {
    let mut pull = four_bar().grab(2, None, &free()).unwrap();
    for angle in (0..40).map(|step| 0.5 + f64::from(step) * TAU / 36.0) {
        reach(&mut pull, polar(1.0, angle));
        assert!(farthest_apart(pull.shape().positions(), &four_bar_at(angle)) < 1e-10, "at {angle}");
    }
}

#[test]
fn a_rocker_that_is_pumped_turns_its_crank_round() {
    let mut pull = four_bar().grab(3, None, &free()).unwrap();
    let mut cranks = Vec::new();
    for side in [-4.0, 6.0, -4.0, 6.0, -4.0] {
        while pull.step(&Aim::at(flat(side, 1.0)), &free()) {
            cranks.push(pull.shape().positions()[2]);
        }
    }
    assert!(winding(cranks.iter().map(|crank| [crank.x, crank.y])).abs() > 2.0 * TAU);
}

#[test]
fn peaucelliers_linkage_keeps_to_its_straight_line_wherever_it_is_pulled() {
    // With arms of 3 and a rhombus of 1.5, the tip inverts a circle of radius 1 through the first pin: x = (9 − 2.25) / 2.
    let input = flat(1.0, 0.0) + polar(1.0, 0.3);
    let sides = [meet(Point::zeros(), 3.0, input, 1.5), meet(input, 1.5, Point::zeros(), 3.0)];
    let shape = [Point::zeros(), flat(1.0, 0.0), input, sides[0], sides[1], sides[0] + sides[1] - input];
    let linkage = structure(&shape, &[[1, 2], [0, 3], [0, 4], [2, 3], [2, 4], [3, 5], [4, 5]], &[0, 1], 2);
    let mut pull = linkage.grab(5, None, &free()).unwrap();
    for goal in [flat(3.375, 2.0), flat(5.0, -1.5), flat(0.0, 0.7)] {
        reach(&mut pull, goal);
        let tip = pull.shape().positions()[5];
        assert!((tip.x - 3.375).abs() < 1e-12 && (tip.y - goal.y).abs() < 1e-3, "{tip} for {goal}");
    }
    // It can go no higher than where the rhombus lies flat.
    reach(&mut pull, flat(3.375, 1e6));
    assert!((pull.shape().positions()[5].norm() - 4.5).abs() < 1e-3);
}

#[test]
fn a_parallelogram_stays_one_through_its_dead_centres() {
    let mut pull = parallelogram().grab(2, None, &free()).unwrap();
    // The hand stops right on each of them.
    for angle in (3..=27).map(|step| f64::from(step) * TAU / 24.0) {
        reach(&mut pull, polar(1.0, angle));
        let shape = pull.shape().positions();
        assert!(
            (shape[2] - polar(1.0, angle)).norm() < 1e-4 && (shape[3] - shape[2] - flat(2.0, 0.0)).norm() < 1e-4,
            "at {angle}"
        );
    }
}

#[test]
fn at_a_branch_point_the_other_way_is_the_crossed_parallelogram() {
    let own = filming::reel(&parallelogram(), &Subject::Flex(0), 40, &free()).unwrap();
    let branches: Vec<_> = own.frames.iter().filter(|frame| frame.other_way.is_some()).collect();
    assert_eq!(branches.len(), 2);
    assert!(branches.iter().all(|frame| frame.shape.positions()[2].y.abs() < 0.05));
    // The two ends of its crossed bars stay on parallel lines.
    let crossed = filming::reel(&parallelogram(), &Subject::Branch(0), 40, &free()).unwrap();
    let is_crossed = |shape: &[Point]| (shape[3] - shape[0]).cross(&(shape[2] - shape[1])).norm() < 1e-5;
    assert!(crossed.repeat == Repeat::Round && crossed.frames.iter().all(|frame| is_crossed(frame.shape.positions())));
    assert!(Reel::cycle(&four_bar(), &free()).unwrap().frames.iter().all(|frame| frame.other_way.is_none()));
}

#[test]
fn an_arm_reaches_what_it_can_and_points_at_what_it_cannot() {
    // It starts straight, and is first pushed along itself.
    let shape: Vec<Point> = (0..4).map(|joint| flat(f64::from(joint), 0.0)).collect();
    let mut pull = structure(&shape, &[[0, 1], [1, 2], [2, 3]], &[0], 3).grab(3, None, &free()).unwrap();
    for goal in [flat(2.0, 0.0), Point::new(0.5, 1.0, -1.5)] {
        reach(&mut pull, goal);
        assert!((pull.shape().positions()[3] - goal).norm() < 1e-9);
    }
    reach(&mut pull, Point::y() * 1e4);
    assert!((pull.shape().positions()[3] - Point::y() * 3.0).norm() < 0.02 && pull.shape().max_length_error() < 1e-12);
}

#[test]
fn a_tripod_pushes_back_as_its_closed_form_says_and_snaps_only_past_flat() {
    let leg: f64 = 1.1;
    let height = (leg * leg - 1.0).sqrt();
    for (lowest, ending, end) in [(0.05, Ending::Unchanged, height), (-0.05, Ending::Embedding, -height)] {
        let pulled = handling::pull(&tripod(leg), 0, &[0.0, 0.0, lowest], 100, &free()).unwrap().handled;
        let held =
            pulled.reel.frames.iter().filter_map(|frame| Some((frame.shape.positions()[0].z, frame.grasp?.force.z)));
        let mut peak: f64 = 0.0;
        for (z, force) in held {
            assert!((force - 3.0 * z * (leg.recip() - z.hypot(1.0).recip())).abs() < 1e-7, "{force} at {z}");
            peak = peak.max(-force);
        }
        assert!((peak / (3.0 * (1.0 - leg.powf(-2.0 / 3.0)).powf(1.5)) - 1.0).abs() < 1e-3);
        assert_eq!(pulled.ending, ending);
        assert!((pulled.state.positions()[0] - Point::z() * end).norm() < 1e-12);
    }
}

#[test]
fn a_free_body_is_dented_where_it_stands() {
    let gem = state("gem");
    let centre = centroid(gem.positions());
    let inwards = gem.positions()[5].lerp(&centre, 0.35);
    let dented = handling::pull(&gem, 5, inwards.as_slice(), 10, &free()).unwrap().handled;
    assert_eq!(dented.ending, Ending::Embedding);
    assert!(dented.reel.frames.iter().all(|frame| (centroid(frame.shape.positions()) - centre).norm() < 1e-12));
    let flipped = gem.apply(Edit::Flip { vertices: vec![5], repair: true }, &free()).unwrap().state;
    let apart = |shape: &[Point]| shape.iter().map(|point| (point - shape[5]).norm()).collect::<Vec<_>>();
    let differences = apart(dented.state.positions()).into_iter().zip(apart(flipped.positions()));
    assert!(differences.map(|(one, other)| (one - other).abs()).all(|difference| difference < 1e-9));
}

#[test]
fn any_pull_leaves_the_lengths_and_a_state_that_can_be_saved() {
    let flat_miura = state("miura").apply(Edit::Fold(0.0), &free()).unwrap().state;
    let small_cap = State::open(grid("sphere-cap", isomarch::Layout::Regular, 24, 5), &free());
    let names =
        ["blossom", "dome", "snapping-dome", "waterbomb", "bricard", "jansen-leg", "sphere-linkage", "disc-linkage"];
    let in_four = state("pyramid")
        .apply(Edit::Space(isomarch::internal::geometry::space::Space { dimension: 4, curvature: 0.0 }), &free());
    let states = names.map(state).into_iter().chain([flat_miura, small_cap, in_four.unwrap().state]);
    for (seed, state) in (0..).zip(states) {
        let framework = state.framework();
        let vertex = (0..framework.vertex_count()).rfind(|&vertex| !framework.is_pinned(vertex)).unwrap();
        let directions = random_points(&mut random(seed), 3);
        let mut farthest: f64 = 0.0;
        for (direction, far) in directions.into_iter().zip([0.1, 1.0, 1e12]) {
            let goal = state.positions()[vertex] + direction * (far * size(state.positions()));
            let pulled = handling::pull(&state, vertex, goal.as_slice(), 4, &free()).unwrap().handled;
            let name = format!("{} at {far}", state.scene.name);
            assert!(std::sync::Arc::ptr_eq(pulled.state.framework(), framework), "{name}");
            farthest = farthest.max(farthest_apart(pulled.reel.frames[3].shape.positions(), state.positions()));
            let mut saved = Vec::new();
            io::scene::file::write(&mut saved, &pulled.state.to_scene()).unwrap();
            let opened = State::open(io::open::parse(&saved, "json").unwrap(), &free());
            assert!(farthest_apart(opened.positions(), pulled.state.positions()) < 1e-9, "{name}");
        }
        assert!(farthest > 0.01 * size(state.positions()), "{} held still", state.scene.name);
    }
}

#[test]
fn a_fine_surface_springs_back_and_the_shallow_dome_stays_snapped() {
    let blossom = state("blossom");
    let lifted = blossom.positions()[150] + Point::z() * 0.3;
    assert_eq!(handling::pull(&blossom, 150, lifted.as_slice(), 8, &free()).unwrap().handled.ending, Ending::Unchanged);
    for depth in [-0.1, -0.8, -30.0] {
        let snapped = handling::pull(&state("snapping-dome"), 0, &[0.0, 0.0, depth], 20, &free()).unwrap().handled;
        assert!(snapped.ending == Ending::Strained && snapped.state.positions()[0].z < 0.2, "from {depth}");
    }
}

#[test]
fn the_foot_of_jansens_leg_draws_its_known_curve() {
    let walk = Reel::cycle(&state("jansen-leg"), &free()).unwrap();
    assert_eq!(walk.repeat, Repeat::Round);
    assert!((winding(walk.path_of(2).iter().map(|crank| [crank.x, crank.y])).abs() - TAU).abs() < 1e-9);
    let hip = flat(-38.0, -7.8);
    for (crank, foot) in walk.path_of(2).into_iter().zip(walk.path_of(7)) {
        let knee = meet(crank, 61.9, hip, 39.3);
        let back = meet(hip, 40.1, meet(hip, 41.5, crank, 50.0), 55.8);
        assert!((foot - meet(knee, 49.0, meet(knee, 36.7, back, 39.4), 65.7)).norm() < 1e-9);
    }
    // Its published stride and lift.
    let (low, high) = isomarch::internal::geometry::bounding_box(&walk.path_of(7));
    assert!((high.x - low.x - 67.9).abs() < 0.1 && (high.y - low.y - 22.5).abs() < 0.1);
}

#[test]
fn a_kaleidocycle_turns_right_round() {
    let end = |index: usize| {
        let outwards = polar(1.0, TAU * (index / 2) as f64 / 6.0);
        let side = if index.is_multiple_of(2) { 0.9 } else { -0.9 };
        if (index / 2).is_multiple_of(2) { outwards * (1.0 + side) } else { outwards * 2.0 + Point::z() * side }
    };
    let shape: Vec<Point> = (0..12).map(end).collect();
    let tetrahedron = |a: usize| {
        [[a, a + 1], [a, a + 2], [a, a + 3], [a + 1, a + 2], [a + 1, a + 3]].map(|ends| ends.map(|end| end % 12))
    };
    let bars: Vec<[usize; 2]> = (0..6).flat_map(|hinge| tetrahedron(2 * hinge)).collect();
    let turn = Reel::cycle(&structure(&shape, &bars, &[], 3), &free()).unwrap();
    assert!(turn.repeat == Repeat::Round && turn.frames.iter().all(|frame| frame.shape.max_length_error() < 1e-12));
    let hinge = turn.path_of(0).into_iter().zip(turn.path_of(1)).map(|(one, other)| [one.x - other.x, one.z - other.z]);
    assert!((winding(hinge).abs() - TAU).abs() < 1e-9);
}

#[test]
fn a_miura_of_rigid_panels_goes_from_shut_through_flat_to_shut() {
    let miura = state("miura").apply(Edit::RigidFaces(true), &free()).unwrap().state;
    let motion = Reel::cycle(&miura, &free()).unwrap();
    let folds: Vec<f64> =
        motion.frames.iter().map(|frame| miura.framework().largest_fold(frame.shape.positions())).collect();
    assert!(motion.repeat == Repeat::ToAndFro && folds[0] > 3.13 && folds[folds.len() - 1] > 3.13);
    assert!(folds.iter().any(|&fold| fold < 0.1));
}

#[test]
fn a_driven_bar_turns_a_crank_by_the_law_of_cosines() {
    let braced = four_bar().apply(
        Edit::Add(isomarch::internal::generation::mesh_bracing::Additions { braces: vec![[1, 2]], pins: vec![] }),
        &free(),
    );
    let settings = [Setting { drive: Drive::Bar([2, 1]), value: 2.8 }];
    let driven = handling::drive(&braced.unwrap().state, &settings, 5, &free()).unwrap();
    assert_eq!(driven.ending, Ending::Moved);
    let angle = ((1.0 + 4.0 - 2.8f64 * 2.8) / 4.0).acos();
    assert!(farthest_apart(driven.state.positions(), &four_bar_at(angle)) < 1e-12);
}

#[test]
fn a_fold_that_is_driven_leaves_the_other_actuators_where_they_are() {
    let shape = [flat(0.0, 0.0), flat(1.0, 0.0), flat(0.5, 1.0), flat(0.5, -1.0), flat(1.5, 1.0)];
    let flaps = Parts::measured(&shape, vec![[0, 1, 2], [1, 0, 3], [2, 1, 4]], []).build().unwrap();
    let mut state = State::open(Scene::new(flaps, Some(shape.to_vec())), &free());
    for (ends, value) in [([0, 1], 70.0), ([1, 2], -120.0)] {
        state = state.apply(Edit::Drive(vec![Setting { drive: Drive::Fold(ends), value }]), &free()).unwrap().state;
    }
    let angle = |hinge: [usize; 4]| fold_angle(hinge.map(|vertex| state.positions()[vertex])).to_degrees();
    assert!((angle([0, 1, 2, 3]) - 70.0).abs() < 1e-9 && (angle([1, 2, 0, 4]) + 120.0).abs() < 1e-9);
    assert!(state.is_embedding() && (centroid(state.positions()) - centroid(&shape)).norm() < 1e-12);
    // Deleting a flap takes its actuator, and says so.
    let outcome = state.apply(Edit::DeleteVertices(vec![3]), &free()).unwrap();
    assert!(outcome.message.contains("actuator") && outcome.state.scene.actuators.len() == 1);
}

#[test]
fn a_rigid_shape_that_is_forced_rests_only_while_its_actuator_holds() {
    let gem = state("gem");
    let drive = Drive::Fold([0, 1]);
    let own = drive.value(gem.framework(), &gem.shape);
    let forced = gem.apply(Edit::Drive(vec![Setting { drive, value: own * 0.8 }]), &free()).unwrap();
    assert!(forced.state.is_strained() && forced.way.is_empty());
    assert!(State::open(forced.state.to_scene(), &free()).is_strained());
    let freed = forced.state.apply(Edit::RemoveActuator(drive), &free()).unwrap().state;
    assert!(freed.is_embedding() && farthest_apart(freed.positions(), gem.positions()) < 1e-9);
}

#[test]
fn a_tripod_under_a_long_soft_ram_snaps_where_its_closed_form_ends() {
    let leg: f64 = 1.1;
    let top = 50.0;
    let shape = [tripod(leg).positions(), &[Point::z() * top]].concat();
    let pressed = structure(&shape, &[[0, 1], [0, 2], [0, 3], [0, 4]], &[1, 2, 3, 4], 3);
    let ram = [Setting { drive: Drive::Bar([0, 4]), value: 53.0 }];
    let (_, stations) = pressed.driven(&ram, 4, &free()).unwrap();
    let length_at = |z: f64| (top - z) / (1.0 - 3.0 * z * (z.hypot(1.0).recip() - leg.recip()));
    let longest = (0..4000).map(|step| length_at(f64::from(step) * 1e-4)).fold(0.0, f64::max);
    assert!((stations.iter().find(|station| station.is_snapping).unwrap().settings[0].value - longest).abs() < 1e-3);
    let outcome = pressed.apply(Edit::Drive(ram.into()), &free()).unwrap();
    assert!(outcome.message == "It snapped." && outcome.way.len() > 5 && outcome.state.positions()[0].z < -0.4);
}

#[test]
fn actuators_and_traces_are_saved_and_a_bad_one_is_named() {
    let text = include_str!("../fixtures/version-1-actuators.json");
    let scene = io::open::parse(text.as_bytes(), "json").unwrap();
    let fold = Actuator { drive: Drive::Fold([0, 1]), range: [0.0, -90.0] };
    assert_eq!(scene.actuators, [fold, Actuator { drive: Drive::Bar([1, 3]), range: [1.0, 1.5] }]);
    assert_eq!(Vec::from_iter(scene.traces.clone()), [3]);
    let mut again = Vec::new();
    io::scene::file::write(&mut again, &scene).unwrap();
    assert_eq!(io::open::parse(&again, "json").unwrap(), scene);
    assert_eq!(scene.scaled(2.0).unwrap().actuators[1].range, [2.0, 3.0]);
    for (good, bad) in
        [("\"fold\": [0, 1]", "\"fold\": [0, 2]"), ("-90", "-190"), ("\"bar\": [1, 3]", "\"bar\": [1, 9]")]
    {
        let fault = io::open::parse(text.replace(good, bad).as_bytes(), "json").unwrap_err();
        assert!(fault.in_file("a.json".as_ref()).to_string().contains("actuators["), "{bad}");
    }
}

#[test]
fn a_motion_is_written_as_a_table_and_as_traces() {
    let folder = tempfile::tempdir().unwrap();
    let leg = state("jansen-leg");
    let walk = Reel::cycle(&leg, &free()).unwrap();
    let written = |name: &str| {
        filming::write_film(&leg, &walk, &Look::new([64, 64]), &folder.path().join(name), &free()).unwrap();
        std::fs::read(folder.path().join(name)).unwrap()
    };
    let table = String::from_utf8(written("leg.csv")).unwrap();
    let feet = table
        .lines()
        .filter(|line| line.contains(",foot,"))
        .map(|line| line.split(',').nth(2).unwrap().parse::<f64>().unwrap());
    assert!(
        table.starts_with("frame,vertex,x,y,length_error")
            && feet.eq(walk.frames.iter().map(|frame| frame.shape.positions()[7].x))
    );
    let traces = String::from_utf8(written("leg.svg")).unwrap();
    assert_eq!((traces.matches("<title>").count(), traces.matches("<title>foot").count()), (1, 1));
    // The `gltf` crate checks it against the standard.
    let model = gltf::Gltf::from_slice(&written("leg.glb")).unwrap();
    assert!(
        model.meshes().flat_map(|mesh| mesh.primitives()).all(|part| part.morph_targets().len() == walk.frames.len())
    );
}
