//! Structures under load and under a press, against closed forms and published values.

use crate::support::*;
use isomarch::internal::geometry::{Point, farthest_apart, size};
use isomarch::{CriticalKind, Embedding, Framework, LoadOptions, LoadPath, Loading, Scene, Stock, Substance, Unit};
use std::f64::consts::{PI, TAU};

const DOWN: [f64; 3] = [0.0, 0.0, -1.0];

fn truss(
    shape: &[[f64; 3]],
    faces: &[[usize; 3]],
    bars: &[[usize; 2]],
    pins: impl IntoIterator<Item = usize>,
) -> Scene {
    let pins: Vec<_> = pins.into_iter().map(|vertex| (vertex, shape[vertex])).collect();
    let framework = Framework::from_shape(shape, faces, bars).unwrap().with_pins(&pins).unwrap();
    let shape = Embedding::measure(&framework, shape).unwrap();
    Scene::new(framework).with_shape(&shape).unwrap()
}

/// Legs from a ring of radius 1 to an apex, which is pushed down.
fn tent(legs: usize, rise: f64) -> Scene {
    let foot = |leg: usize| (TAU * leg as f64 / legs as f64).sin_cos();
    let shape: Vec<_> = [[0.0, 0.0, rise]].into_iter().chain((0..legs).map(foot).map(|(y, x)| [x, y, 0.0])).collect();
    let bars: Vec<_> = (1..=legs).map(|leg| [0, leg]).collect();
    truss(&shape, &[], &bars, 1..=legs).with_forces(&[(0, DOWN)]).unwrap()
}

fn tent_limit(legs: usize, rise: f64) -> f64 {
    legs as f64 * (1.0 - rise.hypot(1.0).powf(-2.0 / 3.0)).powf(1.5)
}

fn star_dome() -> Scene {
    Scene::open("star-dome").unwrap().with_stock(Stock::default()).unwrap().with_forces(&[(0, DOWN)]).unwrap()
}

fn snowy_dome() -> Scene {
    let forces: Vec<_> = (0..7).map(|vertex| (vertex, [0.0, 0.0, if vertex == 0 { -0.5 } else { -1.0 }])).collect();
    star_dome().with_forces(&forces).unwrap()
}

fn options(loading: Loading) -> LoadOptions {
    let mut options = LoadOptions::default();
    options.loading = Some(loading);
    options
}

fn load(scene: &Scene, until: f64) -> LoadPath {
    isomarch::load(scene, &options(Loading::Until(until)), &free()).unwrap()
}

fn press(scene: &Scene, distance: f64) -> LoadPath {
    isomarch::load(scene, &options(Loading::Press(distance)), &free()).unwrap()
}

fn stock(set: impl FnOnce(&mut Stock)) -> Stock {
    let mut stock = Stock::default();
    set(&mut stock);
    stock
}

fn end(path: &LoadPath, vertex: usize) -> Point {
    assert_eq!(path.halt(), None);
    path.frames().last().unwrap().shape.positions()[vertex]
}

#[track_caller]
fn assert_near(found: f64, truth: f64, part: f64) {
    assert!((found / truth - 1.0).abs() < part, "{found} is not {truth}");
}

#[test]
fn a_shallow_tent_snaps_at_its_closed_form_whatever_its_rise_and_the_goal() {
    for (legs, rise, beyond) in [(3, 0.3, 1.4), (4, 0.02, 3.0), (7, 0.5, 1.01), (5, 0.003, 1e3), (3, 0.1, 200.0)] {
        let limit = tent_limit(legs, rise);
        let path = load(&tent(legs, rise), beyond * limit);
        let [top, bottom] = path.critical_points() else { panic!("{legs} legs, {rise} high: {}", path.summary()) };
        assert_eq!([top.kind, bottom.kind], [CriticalKind::Limit; 2]);
        assert_near(top.factor, limit, 1e-6);
        assert_near(bottom.factor, -limit, 1e-6);
        assert!(end(&path, 0).z < -rise && top.mode[0][2] > 0.999);
        for (index, frame) in path.frames().iter().enumerate() {
            let height = frame.shape.positions()[0].z;
            let truth = legs as f64 * height * (1.0 / height.hypot(1.0) - 1.0 / rise.hypot(1.0));
            assert!((frame.factor - truth).abs() < 1e-6 * beyond * limit);
            assert_eq!(frame.is_stable, index <= top.frame || index > bottom.frame);
        }
    }
}

#[test]
fn a_goal_just_under_the_peak_is_reached_before_the_snap() {
    let path = load(&tent(3, 0.3), 0.9999 * tent_limit(3, 0.3));
    assert!(path.critical_points().is_empty() && end(&path, 0).z > 0.15);
}

#[test]
fn the_star_dome_has_its_published_limits_and_under_snow_buckles_first() {
    let path = load(&star_dome(), 4e-4);
    assert_near(path.critical_points()[0].factor, 3.156546e-4, 1e-6);
    assert_near(path.critical_points()[1].factor, -2.760002e-4, 1e-6);
    let first = load(&snowy_dome(), 1e-3).critical_points()[0].clone();
    assert_eq!(first.kind, CriticalKind::Bifurcation);
    assert_near(first.factor, 8.68725e-4, 1e-6);
}

#[test]
fn a_branch_leaves_the_symmetry_and_an_imperfection_lowers_the_peak_as_koiter_says() {
    let spread = |shape: &Embedding| (shape.positions()[1].z - shape.positions()[2].z).abs();
    let mut branching = options(Loading::Until(1e-3));
    branching.branch = Some(1);
    let branch = isomarch::load(&snowy_dome(), &branching, &free()).unwrap();
    let point = branch.critical_points()[0].clone();
    assert!(
        spread(&branch.frames()[point.frame].shape) < 1e-3 && spread(&branch.frames()[point.frame + 3].shape) > 1.0
    );
    assert!(branch.frames()[point.frame + 3].factor < point.factor);
    // The factor falls all the way to the one limit, past pairs of modes that the symmetry ties together.
    assert_eq!(branch.critical_points().iter().filter(|point| point.kind == CriticalKind::Limit).count(), 1);

    // At a symmetric bifurcation that is unstable, the fall goes as the imperfection to the power of two thirds.
    let [small, large] = [1e-3, 8e-3].map(|amplitude| {
        let mut imperfect = options(Loading::Until(1e-3));
        imperfect.imperfection = Some(amplitude);
        let path = isomarch::load(&snowy_dome(), &imperfect, &free()).unwrap();
        assert_eq!(path.critical_points()[0].kind, CriticalKind::Limit);
        path.perfect_peak().unwrap() - path.peak().unwrap().force
    });
    assert_near(large / small, 4.0, 0.03);
}

#[test]
fn a_flap_turns_until_its_hinge_bears_the_moment() {
    let shape = [[0.5, 1.0, 0.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.5, -1.0, 0.0]];
    let flap = truss(&shape, &[[1, 2, 0], [2, 1, 3]], &[], 1..4).with_forces(&[(0, DOWN)]).unwrap();
    for hinge in [0.5, 1e-3] {
        let stiff = stock(|stock| [stock.stiffness, stock.hinge_stiffness] = [Some(1e6 * hinge), Some(hinge)]);
        let path = load(&flap.with_stock(stiff).unwrap(), 4.0 * hinge);
        assert!(end(&path, 0).z < -0.9);
        for frame in path.frames() {
            let tip = frame.shape.positions()[0];
            let angle = f64::atan2(-tip.z, tip.y);
            assert!((hinge * angle - frame.factor * angle.cos()).abs() < 1e-5 * hinge && frame.is_stable);
        }
    }
}

#[test]
fn a_pendulum_swings_at_no_load_until_it_hangs() {
    let chain = truss(&[[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]], &[], &[[0, 1], [1, 2]], [0]);
    let path = load(&chain.with_forces(&[(2, DOWN)]).unwrap(), 0.01);
    assert!((end(&path, 2) - Point::new(0.0, 0.0, -2.02)).norm() < 1e-7);
    assert!(path.critical_points().is_empty() && path.frames().iter().all(|frame| frame.is_stable));
    let steps =
        path.frames().windows(2).map(|pair| farthest_apart(pair[0].shape.positions(), pair[1].shape.positions()));
    assert!(steps.fold(0.0, f64::max) < 0.1 * size(path.frames()[0].shape.positions()));
}

#[test]
fn a_straight_string_stiffens_as_the_cube_of_its_sag() {
    let string = truss(&[[-1.0, 0.0, 0.0], [0.0; 3], [1.0, 0.0, 0.0]], &[], &[[0, 1], [1, 2]], [0, 2]);
    let sag = -end(&load(&string.with_forces(&[(1, DOWN)]).unwrap(), 1e-3), 1).z;
    assert_near(2.0 * sag * (1.0 - 1.0 / sag.hypot(1.0)), 1e-3, 1e-8);
}

#[test]
fn a_cable_that_goes_slack_halves_the_stiffness() {
    // Two cables in line, each stretched by a hundredth.
    let pins = [(0, [0.0, 0.0, 1.01]), (2, [0.0, 0.0, -1.01])];
    let framework =
        Framework::new(3, &pins, &[(0, 1, 1.0), (1, 2, 1.0)], &[]).unwrap().with_cables(&[[0, 1], [1, 2]]).unwrap();
    let shape = Embedding::measure(&framework, &[pins[0].1, [0.0; 3], pins[1].1]).unwrap();
    let path = load(&Scene::new(framework).with_shape(&shape).unwrap().with_forces(&[(1, DOWN)]).unwrap(), 0.05);
    for frame in path.frames() {
        assert!((frame.factor - (2.0 * frame.displacement).min(0.01 + frame.displacement)).abs() < 1e-9);
    }
    let tensions = path.tensions(path.frames().len() - 1).unwrap();
    assert!((tensions[0] - 0.05).abs() < 1e-9 && tensions[1] == 0.0);
}

#[test]
fn a_roof_on_a_roller_has_the_forces_of_statics_in_space_and_in_the_plane() {
    let shape = [[0.0; 3], [4.0, 0.0, 0.0], [1.0, 1.0, 0.0]];
    let roof = truss(&shape, &[], &[[0, 1], [0, 2], [1, 2]], [0]);
    let flat = roof.framework().in_space(2, 0.0).unwrap();
    let in_plane = Embedding::measure_in_space(&flat, &shape.map(|point| [point[0], point[1]])).unwrap();
    let up = [0.0, 1.0, 0.0];
    for scene in [
        roof.with_rollers(&[(1, up), (1, DOWN), (2, DOWN)]).unwrap(),
        Scene::new(flat).with_shape(&in_plane).unwrap().with_rollers(&[(1, up)]).unwrap(),
    ] {
        let scene = scene.with_stock(stock(|stock| stock.stiffness = Some(1e7))).unwrap();
        let path = load(&scene.with_forces(&[(2, [0.0, -4.0, 0.0])]).unwrap(), 1.0);
        let last = path.frames().len() - 1;
        let reactions = path.reactions(last).unwrap();
        assert_near(reactions[0].1[1], 3.0, 1e-5);
        assert_near(reactions[1].1[1], 1.0, 1e-5);
        assert_near(path.tensions(last).unwrap()[0], 3.0, 1e-5);
        assert!(reactions[1].1[0].abs() < 1e-5 && end(&path, 1).y == 0.0 && end(&path, 1).x > 4.0);
    }
}

#[test]
fn steel_legs_carry_their_own_weight_and_are_warned_of_at_eulers_load() {
    let steel = stock(|stock| (stock.substance, stock.diameter) = (Some(Substance::Steel), Some(10.0)));
    let tripod = tent(3, 0.3).with_unit(Unit::M).unwrap().with_stock(steel).unwrap();
    let leg = 0.3f64.hypot(1.0);
    let weighed = load(&tripod.with_forces(&[]).unwrap().with_own_weight(true).unwrap(), 1.0);
    let borne: f64 = weighed.reactions(weighed.frames().len() - 1).unwrap().iter().map(|reaction| reaction.1[2]).sum();
    assert_near(borne, 3.0 * leg * PI * 0.005f64.powi(2) * 7850.0 * 9.80665, 1e-6);

    let euler = PI.powi(3) * 200e9 * 0.01f64.powi(4) / 64.0 / leg.powi(2);
    let onset = 3.0 * euler * 0.3 / leg;
    assert!(load(&tripod, 0.99 * onset).remarks().is_empty());
    assert!(load(&tripod, 1.01 * onset).remarks()[0].contains(&format!("stands only {euler:.1} N")));
    assert_near(load(&tripod, 3e5).peak().unwrap().force, 200e9 * PI * 0.005f64.powi(2) * tent_limit(3, 0.3), 1e-6);
}

#[test]
fn a_press_follows_a_tent_through_its_snap_and_loses_nothing() {
    let path = press(&tent(3, 0.3), 0.7);
    assert_near(path.peak().unwrap().force, tent_limit(3, 0.3), 1e-3);
    assert!(path.jumps().is_empty() && path.frames().iter().any(|frame| frame.force < -0.99 * tent_limit(3, 0.3)));
    assert!((end(&path, 0).z - 0.3).abs() < 1e-12);
}

#[test]
fn a_press_through_a_soft_spring_jumps_and_loses_the_work_that_is_not_stored() {
    let (rise, spring) = (0.3, 0.02);
    let mut shape: Vec<[f64; 3]> = tent(3, rise).shape().unwrap().coordinates().collect();
    shape.push([0.0, 0.0, rise - 10.0]);
    let hung = truss(&shape, &[], &[[0, 1], [0, 2], [0, 3], [0, 4]], 1..4);
    let hung = hung.with_framework(hung.framework().with_stiffnesses(&[(0, 4, 10.0 * spring)]).unwrap());
    let hung =
        hung.with_rollers(&[(4, [1.0, 0.0, 0.0]), (4, [0.0, 1.0, 0.0])]).unwrap().with_forces(&[(4, DOWN)]).unwrap();
    let path = press(&hung, 1.6);
    let [there] = path.jumps() else { panic!("{}", path.summary()) };

    // It jumps where the tent softens faster than the spring is stiff.
    let force = |height: f64| 3.0 * height * (1.0 / height.hypot(1.0) - 1.0 / rise.hypot(1.0));
    let heights = (0..30_000).map(|step| f64::from(step) * 1e-5);
    let farthest = heights.map(|height| rise - height + force(height) / spring).fold(0.0, f64::max);
    assert_near(path.frames()[there.frame].displacement, farthest, 1e-3);
    let work = |pair: &[isomarch::Equilibrium]| {
        (pair[0].force + pair[1].force) / 2.0 * (pair[1].displacement - pair[0].displacement)
    };
    let stored = path.frames().last().unwrap().energy;
    assert_near(path.frames().windows(2).map(work).sum(), there.energy_lost + stored, 5e-3);
}

#[test]
fn what_cannot_be_loaded_is_told_and_a_path_that_ends_early_keeps_its_frames() {
    let refusal = |scene: &Scene, until: f64| {
        isomarch::load(scene, &options(Loading::Until(until)), &free()).unwrap_err().to_string()
    };
    let tripod = tent(3, 0.3);
    let unpinned = tripod.with_framework(tripod.framework().with_pins(&[]).unwrap());
    assert!(refusal(&unpinned, 1.0).starts_with("Nothing supports"));
    assert!(refusal(&tripod.with_forces(&[]).unwrap(), 1.0).starts_with("There are no loads"));
    assert!(refusal(&tripod.with_forces(&[(1, DOWN)]).unwrap(), 1.0).starts_with("Every load goes"));
    for until in [0.0, -1.0, f64::NAN] {
        assert!(refusal(&tripod, until).contains("must be a positive number"));
    }

    let sliding = load(&unpinned.with_rollers(&[(1, [1.0, 0.0, 0.0])]).unwrap(), 1.0);
    assert!(sliding.halt().unwrap().starts_with("It cannot carry"));
    let column = truss(&[[0.0, 0.0, 1.0], [0.0; 3]], &[], &[[0, 1]], [1]).with_forces(&[(0, DOWN)]).unwrap();
    let crushed = load(&column.with_rollers(&[(0, [1.0, 0.0, 0.0]), (0, [0.0, 1.0, 0.0])]).unwrap(), 2.0);
    assert!(crushed.halt().unwrap().contains("crushed") && crushed.frames().last().unwrap().factor > 0.97);
}

#[test]
fn every_example_with_a_load_reaches_its_goal_in_balance() {
    for name in ["star-dome", "kresling-press", "tensegrity-prism", "waterbomb-base"] {
        let path = isomarch::load(&Scene::open(name).unwrap(), &LoadOptions::default(), &free()).unwrap();
        let largest = path.frames().iter().map(|frame| frame.force.abs()).fold(0.0, f64::max);
        assert_eq!(path.halt(), None, "{name}");
        assert!(path.frames().iter().all(|frame| frame.residual < 1e-6 * largest), "{name}");
    }
}

#[test]
fn a_net_of_cables_is_stable_through_every_corner_of_its_path() {
    let ring = |(i, j): (i32, i32)| i.abs().max(j.abs()).max((i + j).abs());
    let cells: Vec<_> = (-4..=4).flat_map(|i| (-4..=4).map(move |j| (i, j))).filter(|&cell| ring(cell) <= 4).collect();
    let place = |&(i, j): &(i32, i32)| {
        let [x, y] = [f64::from(2 * i + j) / 8.0, f64::from(j) * 0.75f64.sqrt() / 4.0];
        [x, y, (2.0 - x * x - y * y).sqrt()]
    };
    let pairs = (0..cells.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let ends: Vec<_> = pairs.filter(|&[a, b]| ring((cells[a].0 - cells[b].0, cells[a].1 - cells[b].1)) == 1).collect();
    let rim = (0..cells.len()).filter(|&vertex| ring(cells[vertex]) == 4);
    let net = truss(&cells.iter().map(place).collect::<Vec<_>>(), &[], &ends, rim);
    let crown = cells.len() / 2;
    let net = net.with_framework(net.framework().with_cables(&ends).unwrap());
    // The energy of cables is convex, so the factor can only rise.
    let path = load(&net.with_forces(&[(crown, [0.3, 0.0, 1.0])]).unwrap(), 0.05);
    assert!(path.halt().is_none() && path.critical_points().is_empty());
    assert!(path.frames().windows(2).all(|pair| pair[0].factor <= pair[1].factor));
}

#[test]
fn the_branch_of_a_tall_tent_goes_round_once_and_is_said_to_close() {
    let mut branching = options(Loading::Until(0.6));
    branching.branch = Some(1);
    let arch = tent(2, 3.0).with_rollers(&[(0, [0.0, 1.0, 0.0])]).unwrap();
    for scene in [arch, tent(3, 3.0)] {
        let path = isomarch::load(&scene, &branching, &free()).unwrap();
        assert!(path.halt().unwrap().contains("closes on itself") && path.frames().len() < 400);
        assert!(path.frames().iter().any(|frame| frame.shape.positions()[0].z < -2.0));
    }
}
