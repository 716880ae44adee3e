//! The engine that follows a shape, against the tripod's closed form, and the material that it follows.

use crate::support::*;
use isomarch::internal::energy::Patch;
use isomarch::internal::energy::elastic::Elastic;
use isomarch::internal::energy::load::Load;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::numerics::continuation::{Continuation, Halt, Homotopy, Passage, StepLimits};
use isomarch::internal::numerics::potential::{Pair, Potential};
use isomarch::{Control, Framework, Material, Scene};
use std::convert::Infallible;

/// A tripod with legs of 1.1 on a base of radius 1. The parameter is the force that presses its apex down.
struct Press(Pair<Elastic, Load>);

impl Homotopy for Press {
    type Obstacle = Infallible;

    fn potential(&self) -> &dyn Potential {
        &self.0
    }

    fn predict(&mut self, _: f64, force: f64, _: &mut [Point]) -> Result<(), Infallible> {
        self.0.1.forces[0] = Point::z() * -force;
        Ok(())
    }
}

const LEG: f64 = 1.1;

fn press(may_snap: bool) -> (Press, Continuation) {
    let foot = |turn: f64| [(turn * 120.0).to_radians().cos(), (turn * 120.0).to_radians().sin(), 0.0];
    let pins = [(1, foot(0.0)), (2, foot(1.0)), (3, foot(2.0))];
    let tripod = Framework::new(4, &pins, &[(0, 1, LEG), (0, 2, LEG), (0, 3, LEG)], &[]).unwrap();
    let mut shape = vec![Point::z() * (LEG * LEG - 1.0).sqrt(); 4];
    tripod.place_pins(&mut shape);
    let load = Load { forces: vec![Point::zeros()], origin: shape.clone() };
    let limits = StepLimits { longest: 0.01, shortest: 1e-9, largest_move: 0.05, may_snap };
    (Press(Pair(Elastic::new(&Patch::unpinned(&tripod)), load)), Continuation::new(shape, 0.0, limits))
}

/// n (1 − (a/L)^(2/3))^(3/2), for n legs of length L on a base of radius a.
fn limit_load() -> f64 {
    3.0 * (1.0 - LEG.recip().powf(2.0 / 3.0)).powf(1.5)
}

#[test]
fn a_pressed_tripod_is_blocked_or_snaps_at_its_limit_load() {
    let (mut tripod, mut continuation) = press(false);
    assert_eq!(continuation.follow(&mut tripod, 1.0, &free(), &mut |_, _, _| {}), Err(Halt::Blocked(None)));
    assert!((continuation.parameter / limit_load() - 1.0).abs() < 1e-6);

    let (mut tripod, mut continuation) = press(true);
    let mut snaps = Vec::new();
    let mut steps = 0;
    let mut watch = |here: &Continuation, _: &Press, passage| {
        steps += 1;
        snaps.extend((passage == Passage::Snap).then_some(here.parameter));
    };
    continuation.follow(&mut tripod, 0.06, &free(), &mut watch).unwrap();
    assert!(snaps.len() == 1 && (snaps[0] / limit_load() - 1.0).abs() < 1e-6 && continuation.positions[0].z < -0.4);
    // Even steps as short as the snap's would be sixty million.
    assert!(steps < 150, "{steps}");
}

#[test]
fn a_continuation_that_is_stopped_and_resumed_ends_where_it_would_have() {
    let (mut tripod, mut unbroken) = press(true);
    unbroken.follow(&mut tripod, 0.06, &free(), &mut |_, _, _| {}).unwrap();

    let (mut tripod, mut resumed) = press(true);
    let mut stops = 0;
    loop {
        let control = Control::default();
        match resumed.follow(&mut tripod, 0.06, &control, &mut |_, _, _| control.cancel()) {
            Ok(()) => break,
            Err(halt) => assert_eq!(halt, Halt::Interrupted),
        }
        stops += 1;
    }
    assert!(stops > 10 && resumed.positions == unbroken.positions);
}

#[test]
fn a_plate_is_not_equal_to_a_truss_of_the_same_lengths_and_is_saved_as_a_plate() {
    let plate = isomarch::open("sphere-cap").unwrap();
    let truss = plate.in_space(4, 0.0).unwrap().in_space(3, 0.0).unwrap();
    assert!(matches!(plate.material(), Material::Plate { thickness, .. } if thickness > 0.0));
    assert!(truss.material() == Material::Truss && truss.edges() == plate.edges() && truss != plate);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cap.json");
    let edited = plate.with_tolerance(0.004).unwrap();
    isomarch::write(&path, &edited, None).unwrap();
    let reopened = isomarch::open(&path).unwrap();
    assert_eq!(reopened, edited);
    let [one, other] = [&edited, &reopened].map(|framework| isomarch::solve(framework, &free()).unwrap());
    assert_eq!(farthest_apart(one.positions(), other.positions()), 0.0);
}

#[test]
fn every_built_in_scene_comes_back_whole_from_its_text() {
    for name in isomarch::scenes() {
        let scene = Scene::open(name).unwrap().with_unit(isomarch::Unit::Cm).unwrap();
        let again = Scene::from_json(&scene.to_json()).unwrap();
        assert!(again.framework() == scene.framework() && again.to_json() == scene.to_json(), "{name}");
        assert_eq!(again.unit(), Some(isomarch::Unit::Cm));
    }
}

#[test]
fn both_engines_agree_with_the_closed_form_for_a_stack_of_simplices() {
    use isomarch::internal::space::engine::engine;
    // Each vertex is joined to the d before it, so each after the first d has two places.
    for (dimension, curvature) in [(3, 0.0), (2, 0.0), (4, 0.0), (2, 0.1), (3, -0.1)] {
        let count = dimension + 3;
        let pairs = (0..count).flat_map(|b: usize| (b.saturating_sub(dimension)..b).map(move |a| (a, b)));
        let edges: Vec<_> = pairs.map(|(a, b)| (a, b, 1.0 + 0.02 * ((3 * a + 5 * b) % 7) as f64)).collect();
        let framework = Framework::new(count, &[], &edges, &[]).unwrap().in_space(dimension, curvature).unwrap();
        let engine = engine(&framework.clone().into());
        let shape = engine.solve(Default::default(), &free()).unwrap().embedding;
        let mut listed = Vec::new();
        engine.list(None, &free(), &mut |shape| {
            listed.push(shape);
            true
        });
        assert!(framework.is_kept_by(&shape) && listed.iter().all(|shape| framework.is_kept_by(shape)));
        assert_eq!((engine.count(None, None, &free()).unwrap().to_u64(), listed.len()), (Some(8), 8));
        assert_eq!((engine.choices(None), engine.unreached()), (3, Vec::new()));
        assert_eq!(engine.analyse(Some(&shape), &free()).unwrap().pinned.flexes, 0);
    }
}
