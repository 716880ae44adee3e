//! Lengths that several shapes share, against closed forms and invariants.

use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::design::snap::guiding_force;
use isomarch::internal::design::targets::rim;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::path::transition::transition;
use isomarch::internal::use_cases::designing;
use isomarch::{Design, DesignOptions, Embedding, Framework, Scene, Separation, Stability};
use std::f64::consts::TAU;

fn wanted(framework: &Framework, shape: &[Point]) -> Scene {
    Scene::new(framework.clone()).with_shape(&Embedding::new(framework, shape)).unwrap()
}

fn design(scenes: &[Scene], set: impl FnOnce(&mut DesignOptions)) -> Design {
    attempt(scenes, set).unwrap()
}

fn attempt(scenes: &[Scene], set: impl FnOnce(&mut DesignOptions)) -> Result<Design, String> {
    let mut options = DesignOptions::default();
    set(&mut options);
    isomarch::design(scenes, &options, &free()).map_err(|why| why.to_string())
}

/// Its feet are pinned on a unit circle, and its tip is wanted at each of these heights.
fn tripod(heights: [f64; 2]) -> [Scene; 2] {
    let foot = |turn: f64| Point::new((TAU * turn / 3.0).cos(), (TAU * turn / 3.0).sin(), 0.0);
    let at = |height: f64| [foot(0.0), foot(1.0), foot(2.0), Point::z() * height];
    let framework = measured(&at(heights[0]), &[[0, 3], [1, 3], [2, 3]], 0..3);
    heights.map(|height| wanted(&framework, &at(height)))
}

fn dome(rings: i32, rise: f64) -> Solid {
    Solid::hexagon(rings, |x, y| rise * (1.0 - x * x - y * y))
}

fn dome_and_saddle(rings: i32) -> [Scene; 2] {
    [dome(rings, 0.3).scene(), Solid::hexagon(rings, |x, y| 0.3 * (x * x - y * y)).scene()]
}

/// By the positions alone.
fn assert_shared(design: &Design) {
    for edge in design.scene.framework().edges() {
        for shape in design.shapes.iter().map(Embedding::positions) {
            assert!(((shape[edge.ends[0]] - shape[edge.ends[1]]).norm() / edge.length - 1.0).abs() < 1e-9);
        }
    }
}

fn assert_near(found: f64, expected: f64, part: f64) {
    assert!((found / expected - 1.0).abs() < part, "{found} for {expected}");
}

#[test]
fn a_tripod_meets_halfway_and_snaps_as_von_mises_says() {
    let design = design(&tripod([0.5, -0.3]), |_| {});
    assert!(design.multistable && design.stabilities == [Stability::Stable; 2]);
    for (index, height) in [0.4, -0.4].into_iter().enumerate() {
        assert!((design.shapes[index].positions()[3] - Point::z() * height).norm() < 1e-5);
        assert_near(design.moves[index][3], 0.1, 1e-4);
    }
    let leg = 0.4f64.hypot(1.0);
    let snap = &design.snaps[0];
    assert_near(snap.barrier.unwrap(), 1.5 * (leg - 1.0).powi(2) / leg, 1e-4);
    assert_near(snap.force.unwrap(), 3.0 * (leg.powf(2.0 / 3.0) - 1.0).powf(1.5) / leg, 0.01);
    assert_eq!(snap.pressed, [3]);
}

#[test]
fn a_structure_with_no_pins_is_pressed_between_two_vertices() {
    let base = tripod([0.4, -0.4])[0].shape().unwrap();
    let at = |height: f64| [&base.positions()[..3], &[Point::z() * height, Point::z() * -2.0]].concat();
    let bars = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3], [0, 4], [1, 4], [2, 4]];
    let framework = measured(&at(0.4), &bars, []);
    let design = design(&[0.4, -0.4].map(|height| wanted(&framework, &at(height))), |_| {});
    let snap = &design.snaps[0];
    assert!(snap.pressed.contains(&3) && snap.pressed.contains(&4));
    // The press does at least the barrier's work, in at most its whole travel.
    assert!(snap.force.unwrap() * 0.8 > snap.barrier.unwrap());
}

#[test]
fn a_designed_scene_solved_from_its_lengths_has_both_shapes() {
    let bars: Vec<[usize; 2]> = (0..6).flat_map(|a| (0..a).map(move |b| [a, b])).filter(|[a, b]| a - b != 3).collect();
    for seed in 0..4 {
        let mut random = random(seed);
        let targets = [0, 1].map(|_| random_points(&mut random, 6));
        let framework = measured(&targets[0], &bars, []);
        let design = design(&targets.each_ref().map(|target| wanted(&framework, target)), |_| {});
        assert_shared(&design);
        let edges: Vec<_> =
            design.scene.framework().edges().iter().map(|edge| (edge.ends[0], edge.ends[1], edge.length)).collect();
        let found = embeddings(&Framework::new(6, &[], &edges, &[]).unwrap());
        for shape in design.shapes.iter().map(Embedding::positions) {
            let is_it = |other: &Vec<Point>| farthest_apart(&aligned(other, shape, Mirror::Forbidden), shape) < 1e-6;
            assert!(found.iter().any(is_it), "seed {seed}");
        }
    }
}

#[test]
fn a_barrier_or_a_force_that_is_asked_for_is_met_or_said_not_to_be() {
    let scenes = tripod([0.5, -0.3]);
    let low = design(&scenes, |options| options.barrier = Some(1e-3));
    let leg = low.scene.framework().edges()[0].length;
    assert_near(1.5 * (leg - 1.0).powi(2) / leg, 1e-3, 0.05);
    let firm = design(&scenes, |options| options.force = Some(0.1));
    let leg = firm.scene.framework().edges()[0].length;
    assert_near(3.0 * (leg.powf(2.0 / 3.0) - 1.0).powf(1.5) / leg, 0.1, 0.05);
    assert_eq!([low.goal_met, firm.goal_met], [Some(true); 2]);

    let beyond = design(&scenes, |options| options.barrier = Some(1e3));
    assert!(beyond.goal_met == Some(false) && beyond.remarks[1].contains("The nearest found is"));
}

#[test]
fn a_surface_that_no_press_snaps_is_given_the_force_of_guiding_it() {
    let [up, down] = tripod([0.4, -0.4]);
    let way = transition(up.framework(), [up.shape().unwrap().positions(), down.shape().unwrap().positions()], &free());
    let leg = 0.4f64.hypot(1.0);
    assert_near(guiding_force(&way.unwrap()), 3.0 * (leg.powf(2.0 / 3.0) - 1.0).powf(1.5) / leg, 0.02);

    let bump = |rise: f64| Solid::hexagon(3, |x, y| rise * (0.75 - x * x - y * y).max(0.0) * (1.0 + 0.3 * x)).scene();
    let design = design(&[bump(0.4), bump(-0.3)], |options| {
        options.hold_rim = true;
        options.force = Some(2e-3);
    });
    assert_near(design.snaps[0].force.unwrap(), 2e-3, 0.05);
}

#[test]
fn jessens_icosahedron_gives_a_pair_whose_barrier_goes_as_the_fourth_power() {
    let corner = |index: usize| {
        let mut corner = [[2.0, -2.0][index % 2], [1.0, -1.0][index / 2 % 2], 0.0];
        corner.rotate_right(index / 4);
        Point::from(corner)
    };
    let shape: Vec<Point> = (0..12).map(corner).collect();
    let is_edge = |&[a, b]: &[usize; 2]| [6.0, 16.0].contains(&(shape[a] - shape[b]).norm_squared());
    let bars: Vec<_> = (0..12).flat_map(|a| (0..a).map(move |b| [a, b])).filter(is_edge).collect();
    let jessen = [wanted(&measured(&shape, &bars, []), &shape)];
    let [small, large] = [1e-5, 16e-5].map(|barrier| design(&jessen, |options| options.barrier = Some(barrier)));
    assert!(small.multistable && small.goal_met == Some(true));
    assert_shared(&large);
    assert_near(large.moves[0][0] / small.moves[0][0], 2.0, 0.02);
    assert!(attempt(&tripod([0.5, 0.5])[..1], |_| {}).unwrap_err().contains("this one has none"));
}

#[test]
fn shapes_that_merge_or_lie_on_one_motion_are_not_called_two_states() {
    let merged = design(&tripod([0.5, 0.4]), |_| {});
    assert!(!merged.multistable && merged.snaps[0].separation == Separation::Merged);
    assert!(merged.remarks[0].contains("drifted into one"));

    let hinge = |fold: f64| {
        let shape = vec![
            Point::zeros(),
            Point::x(),
            Point::new(0.5, 1.0, 0.0),
            Point::new(0.5, -fold.cos(), fold.sin()) * (1.0 + 0.1 * fold),
        ];
        Solid { shape, faces: vec![[0, 1, 2], [1, 0, 3]] }.scene()
    };
    let moving = design(&[hinge(0.2), hinge(1.2)], |_| {});
    assert!(!moving.multistable && moving.snaps[0].separation == Separation::Motion);
    assert_eq!(moving.stabilities, [Stability::Flexible; 2]);
}

#[test]
fn held_vertices_bounds_and_a_fold_limit_are_kept() {
    let scenes = dome_and_saddle(3);
    let lengths = |design: &Design| design.scene.framework().edges().iter().map(|edge| edge.length).collect::<Vec<_>>();
    let plain = design(&scenes, |_| {});
    assert!(lengths(&plain).iter().any(|&length| length > 0.36));
    let bounded = design(&scenes, |options| {
        options.held = vec![0, 18];
        options.shortest = Some(0.335);
        options.longest = Some(0.36);
    });
    assert_shared(&bounded);
    assert!(lengths(&bounded).iter().all(|length| (0.335..=0.36).contains(length)));
    assert!(bounded.moves.iter().all(|moves| moves[0] == 0.0 && moves[18] == 0.0));

    let gentle = scenes[0].framework().with_max_fold(Some(15.0)).unwrap();
    assert!(plain.shapes.iter().any(|shape| gentle.breach(shape.positions()).is_some()));
    let limited = design(&[scenes[0].with_framework(gentle.clone()), scenes[1].clone()], |_| {});
    assert_shared(&limited);
    assert!(limited.shapes.iter().all(|shape| gentle.breach(shape.positions()).is_none()));
}

#[test]
fn a_held_rim_is_pinned_and_a_symmetry_is_kept() {
    let bump = |rise: f64, lean: f64| {
        let mut solid = Solid::hexagon(2, |x, y| rise * (0.75 - x * x - y * y).max(0.0));
        solid.shape[9].x += lean;
        solid.scene()
    };
    let scenes = [bump(0.4, 0.0), bump(-0.3, 0.02)];
    let design = design(&scenes, |options| {
        options.hold_rim = true;
        options.keep_symmetry = true;
    });
    assert_shared(&design);
    assert!(design.multistable);
    assert_eq!(design.scene.framework().pins().len(), rim(scenes[0].framework()).len());
    assert!(design.shapes.iter().all(|shape| shape.positions()[9].xy().norm() < 1e-9));
}

#[test]
fn shapes_of_another_mesh_are_refused_with_the_first_difference() {
    let one = dome(2, 0.3);
    let refusal = |other: Solid| attempt(&[one.scene(), other.scene()], |_| {}).unwrap_err();
    assert!(refusal(dome(3, -0.3)).contains("Shape 2 has 37 vertices, and shape 1 has 19"));
    let mut holed = dome(2, -0.3);
    let [a, b, c] = holed.faces.remove(5);
    assert!(refusal(holed).contains(&format!("Shape 1 has the face ({a}, {b}, {c})")));
    assert!(refusal(dome(2, 0.3)).contains("are the same"));
}

#[test]
fn a_sketch_is_saved_and_designed_for_and_then_is_a_shape() {
    let before = state("snapping-dome");
    let mirrored: Vec<Point> =
        before.positions().iter().map(|point| Point::new(point.x, point.y, -0.8 * point.z)).collect();
    let sketched = before.apply(Edit::Sketch(mirrored.into()), &free()).unwrap().state;
    let kept = sketched.scene.kept_shapes();
    assert_eq!((kept.len(), &kept), (2, &saved_and_opened(&sketched.scene, "json", None).kept_shapes()));

    let designed = designing::design(&sketched.scene, &kept, &Default::default(), &free()).unwrap();
    let after: State = sketched.apply(Edit::Design(designed.scene.into()), &free()).unwrap().state;
    assert!(after.is_embedding() && after.scene.sketches.is_empty());
    assert_eq!(after.scene.favourites.iter().filter(|shape| after.framework().admits(shape.positions())).count(), 2);
}
