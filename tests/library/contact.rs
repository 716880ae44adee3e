//! Faces that press on each other, against closed forms and the exact test for crossing.

use crate::origami::{fold, folded, read};
use crate::patterns::miura;
use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::document::{Edit, Standing, State};
use isomarch::internal::energy::hand::Aim;
use isomarch::internal::geometry::points::lerp;
use isomarch::internal::geometry::{Point, farthest_apart, size};
use isomarch::internal::io::Scene;
use isomarch::internal::model::Conditions;
use isomarch::internal::motion::actuator::Setting;
use isomarch::internal::path::transition;
use isomarch::internal::use_cases::handling;
use isomarch::{Drive, Embedding, Framework, LoadOptions, LoadPath, Loading, Stock, Substance, Unit};
use rand::RngExt;
use serde_json::{Value, json};

fn uncrossed(scene: Scene) -> Scene {
    scene.under(Conditions::NONE.without_crossing()).unwrap()
}

fn framework(shape: &[[f64; 3]], faces: &[[usize; 3]], free: &[usize]) -> Framework {
    let pins: Vec<_> = shape.iter().copied().enumerate().filter(|pin| !free.contains(&pin.0)).collect();
    Framework::from_shape(shape, faces, &[]).unwrap().with_pins(&pins).unwrap().with_no_crossing(true)
}

fn shown(framework: Framework, shape: &[[f64; 3]]) -> State {
    let shape = Embedding::measure(&framework, shape).unwrap();
    State::showing(Scene::new(framework, None), shape, Standing::Embedded)
}

/// Whether faces cross in any of these shapes, or on the straight way from one to the next.
fn ever_crosses<'a>(framework: &Framework, shapes: impl IntoIterator<Item = &'a Embedding>) -> bool {
    let shapes: Vec<&[Point]> = shapes.into_iter().map(Embedding::positions).collect();
    let mut between =
        shapes.windows(2).flat_map(|pair| (0..=4).map(|step| lerp(pair[0], pair[1], f64::from(step) / 4.0)));
    between.any(|shape| crosses_by_brute_force(framework.faces(), &shape))
}

/// A flap of unit reach, whose tip is vertex 0, on a hinge of length 1. The floor is so far below that.
fn flap(depth: f64, tip: [f64; 2]) -> (Framework, Vec<[f64; 3]>) {
    let mut shape = vec![[0.5, tip[0], tip[1]], [0.0; 3], [1.0, 0.0, 0.0], [0.5, -1.0, 0.0]];
    shape.extend([[-2.0, 0.3], [3.0, 0.3], [0.4, 3.0]].map(|[x, y]| [x, y, -depth]));
    (framework(&shape, &[[1, 2, 0], [2, 1, 3], [4, 5, 6]], &[0]), shape)
}

fn loaded_flap(stock: Stock, tip: [f64; 2], loading: Loading) -> (Framework, LoadPath) {
    let (framework, shape) = flap(0.3, tip);
    let shape = Embedding::measure(&framework, &shape).unwrap();
    let scene = isomarch::Scene::new(framework.clone()).with_shape(&shape).unwrap().with_unit(Unit::Mm).unwrap();
    let scene = scene.with_stock(stock).unwrap().with_forces(&[(0, [0.0, 0.0, -1.0])]).unwrap();
    let mut options = LoadOptions::default();
    options.loading = Some(loading);
    (framework, isomarch::load(&scene, &options, &free()).unwrap())
}

fn sprung(hinge_stiffness: f64) -> Stock {
    let mut stock = Stock::default();
    stock.stiffness = Some(1e4);
    stock.hinge_stiffness = Some(hinge_stiffness);
    stock
}

fn tip_height(path: &LoadPath) -> f64 {
    path.frames().last().unwrap().shape.positions()[0].z
}

/// Three panels in a row, the outer ones 50 long and the middle one 20, with valleys of this angle.
fn two_flaps(degrees: f64) -> Value {
    json!({
        "vertices_coords": [[0, 0], [0, 40], [50, 1], [50, 39], [70, 2], [70, 38], [120, 4], [120, 36]],
        "edges_vertices": [[2, 3], [4, 5]], "edges_assignment": ["V", "V"], "edges_foldAngle": [degrees, degrees],
        "faces_vertices": [[0, 2, 3, 1], [2, 4, 5, 3], [4, 6, 7, 5]],
    })
}

#[test]
fn a_loaded_flap_follows_its_spring_to_the_floor_and_rests_there() {
    for load in [0.5, 5.0, 200.0] {
        let (framework, path) = loaded_flap(sprung(0.5), [1.0, 0.0], Loading::Until(load));
        assert!(!ever_crosses(&framework, path.frames().iter().map(|frame| &frame.shape)));
        assert!((-0.3..-0.296).contains(&tip_height(&path)) && path.frames().last().unwrap().factor == load);
        // In the air κθ = P cos θ, and it lands at sin θ = 0.3.
        let landing = 0.5 * 0.3f64.asin() / 0.91f64.sqrt();
        assert!(path.frames().iter().all(|frame| frame.is_stable));
        let is_right = |frame: &isomarch::Equilibrium| frame.pressing.is_some() == (frame.factor > landing);
        assert!(path.frames().iter().all(|frame| is_right(frame) || (frame.factor / landing - 1.0).abs() < 0.02));
    }
}

#[test]
fn a_flap_with_no_spring_falls_onto_the_floor_and_a_press_is_blocked_by_it() {
    for (stock, loading) in [(sprung(0.0), Loading::Until(1.0)), (sprung(0.5), Loading::Press(0.5))] {
        let (framework, path) = loaded_flap(stock, [1.0, 0.0], loading);
        assert!(!ever_crosses(&framework, path.frames().iter().map(|frame| &frame.shape)));
        assert!((-0.3..-0.296).contains(&tip_height(&path)), "{loading:?}");
    }
}

#[test]
fn a_sheet_rests_its_thickness_above_the_floor() {
    let mut stock = Stock::default();
    stock.substance = Some(Substance::Pet);
    stock.thickness = Some(0.05);
    let (_, path) = loaded_flap(stock, [1.0, 0.0], Loading::Until(0.1));
    assert!((-0.25..-0.246).contains(&tip_height(&path)), "{}", tip_height(&path));
}

#[test]
fn a_start_that_touches_or_dips_in_is_parted() {
    for depth in [0.3, 0.33, 0.36] {
        let (_, path) = loaded_flap(sprung(0.5), [(1.0f64 - depth * depth).sqrt(), -depth], Loading::Until(1.0));
        let remarks = path.remarks().join(" ");
        assert!(remarks.contains("parted first") && remarks.contains("(4, 5, 6)"), "{remarks}");
        assert!((-0.3..-0.296).contains(&tip_height(&path)));
    }
}

#[test]
fn a_rigid_shape_that_crosses_is_reported_and_left_as_it_is() {
    let scene = scene("octahedron-16");
    let crosses = |shape: &Vec<Point>| crosses_by_brute_force(scene.framework.faces(), shape);
    let shape = embeddings(&scene.framework).into_iter().find(crosses).unwrap();
    let state = State::showing(uncrossed(scene.clone()), Embedding::new(&scene.framework, shape), Standing::Embedded);
    let vertex = (0..6).find(|&vertex| !scene.framework.is_pinned(vertex)).unwrap();
    let pulled = handling::pull(&state, vertex, state.positions()[vertex].as_slice(), 2, &free()).unwrap().handled;
    assert!(
        pulled.reel.remarks[0].contains("pass through each other. No small move") && pulled.state.shape == state.shape
    );
}

#[test]
fn flaps_that_would_cross_say_so_and_with_contact_fold_until_they_meet() {
    let through = State::open(read(&two_flaps(140.0)), &free());
    assert!(through.remarks()[0].contains("pass through each other"));
    let state = through.apply(Edit::Conditions(Conditions::NONE.without_crossing()), &free()).unwrap().state;
    assert!(state.is_embedding() && state.breach.is_none() && state.remarks()[0].contains("held back where"));
    // Equal flaps meet at cos θ = −10/50. One may slip under the other, which gains a little.
    let together = fold(&state, [2, 3]) + fold(&state, [4, 5]);
    assert!((-0.5..8.0).contains(&(together - 2.0 * (-0.2f64).acos().to_degrees())), "{together}");
    let freed = state.apply(Edit::Conditions(Conditions::NONE), &free()).unwrap().state;
    assert!((fold(&freed, [2, 3]) - 140.0).abs() < 1e-9);
}

#[test]
fn where_nothing_touches_contact_changes_no_fold() {
    for scene in [read(&two_flaps(80.0)), read(&miura(5))] {
        let [plain, kept] = [scene.clone(), uncrossed(scene)].map(|scene| State::open(scene, &free()));
        assert!(farthest_apart(plain.positions(), kept.positions()) < 1e-6 && kept.remarks().is_empty());
    }
}

#[test]
fn the_bird_base_shuts_with_its_layers_in_order() {
    let base = State::open(uncrossed(bird_base()), &free());
    for part in [0.3, 0.7, 0.95, 1.0] {
        let state = folded(&base, part);
        assert!(state.is_embedding() && !crosses_by_brute_force(state.framework().faces(), state.positions()));
        let least = if part == 1.0 { 178.0 } else { 1.0 };
        let creases = &state.framework().parts().pattern.creases;
        assert!(creases.iter().all(|crease| fold(&state, crease.ends) * crease.assignment.sign().unwrap() > least));
        assert!(state.remarks().iter().all(|remark| remark.contains("held back")), "{:?}", state.remarks());
    }
}

#[test]
fn a_sheet_that_is_folded_in_half_twice_shuts_though_its_layers_have_no_room() {
    let lines = r#"<path d="M0 0H9V7H0Z" stroke="black"/><path d="M4 0V7M0 3H4" stroke="blue"/><path d="M4 3H9" stroke="red"/>"#;
    let scene =
        parse(&format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 7">{lines}</svg>"#), "svg").unwrap();
    let state = folded(&State::open(uncrossed(scene), &free()), 1.0);
    assert!(state.is_embedding() && state.breach.is_none());
    assert!(state.framework().folds().iter().all(|(_, crease)| fold(&state, crease.ends).abs() > 178.0));
}

#[test]
fn a_pulled_flap_stops_at_the_floor_and_says_so() {
    let (framework, shape) = flap(0.3, [1.0, 0.0]);
    let pulled = handling::pull(&shown(framework, &shape), 0, &[0.5, 0.0, -1.0], 5, &free()).unwrap().handled;
    assert!((-0.3..-0.296).contains(&pulled.state.positions()[0].z) && pulled.state.is_embedding());
    assert!(pulled.reel.remarks[0].contains("(4, 5, 6)"));
}

#[test]
fn a_pulled_flap_pushes_another_aside() {
    let shape = [[0.5, 0.0, 2.0], [0.0; 3], [1.0, 0.0, 0.0], [0.5, 0.6, 2.0], [-1.0, 0.6, 0.0], [2.0, 0.6, 0.0]];
    let state = shown(framework(&shape, &[[1, 2, 0], [4, 5, 3]], &[0, 3]), &shape);
    let pulled = handling::pull(&state, 0, &[0.5, 2f64.sqrt(), 2f64.sqrt()], 10, &free()).unwrap();
    let end = &pulled.handled.state;
    // The other flap lies along the line from its hinge to the tip that pushes it.
    let lean = (end.positions()[3].y - 0.6).atan2(end.positions()[3].z);
    assert!(pulled.miss < 1e-6 && end.is_embedding() && (lean - (2f64.sqrt() - 0.6).atan2(2f64.sqrt())).abs() < 0.01);
}

#[test]
fn a_driven_fold_does_not_pass_the_floor() {
    let (framework, shape) = flap(0.3, [1.0, 0.0]);
    let setting = Setting { drive: Drive::Fold([1, 2]), value: -22.0 };
    let (state, stations) = shown(framework.clone(), &shape).driven(&[setting], 10, &free()).unwrap();
    assert!(!ever_crosses(&framework, stations.iter().map(|station| &station.shape)) && state.positions()[0].z > -0.3);
}

#[test]
fn no_random_pull_crosses_in_a_step_or_between_two() {
    let solid = Solid::pebble(2, 0.1);
    let pebble = State::open(uncrossed(Scene::new(solid.framework(), Some(solid.shape))), &free());
    let sheets = [read(&two_flaps(80.0)), read(&miura(4)), bird_base()];
    let states: Vec<State> =
        sheets.map(|scene| State::open(uncrossed(scene), &free())).into_iter().chain([pebble]).collect();
    let mut touched = 0;
    for seed in 0..24 {
        let mut random = random(seed);
        let state = &states[seed as usize % states.len()];
        let [vertex, beyond] = [(); 2].map(|()| random.random_range(0..state.positions().len()));
        let shake = random_points(&mut random, 1)[0] * (0.1 * size(state.positions()));
        let aim = Aim::at(state.positions()[vertex].lerp(&state.positions()[beyond], 1.6) + shake);
        let mut pull = state.grab(vertex, None, &free()).unwrap();
        let mut shapes = vec![pull.shape().clone()];
        while shapes.len() < 120 && pull.step(&aim, &free()) {
            shapes.push(pull.shape().clone());
        }
        touched += usize::from(format!("{:?}", pull.obstacle()).contains("Contact"));
        let (way, rest) = pull.release(&free());
        shapes.extend(way.into_iter().chain([rest]));
        assert!(!ever_crosses(state.framework(), &shapes), "seed {seed}");
    }
    assert!(touched >= 4, "only {touched} pulls ended in contact");
}

#[test]
fn no_random_fold_crosses() {
    let mut stopped = 0;
    for seed in 0..20 {
        let mut random = random(seed);
        let mut left = 0.0;
        let mut places = Vec::new();
        for _ in 0..8 {
            left += random.random_range(0.5..2.0);
            places.extend([0.0, 3.0].map(|y| [left + random.random_range(-0.2..0.2), y]));
        }
        let angles: Vec<f64> =
            (0..6).map(|_| random.random_range(60.0..175.0) * [1.0, 1.0, -1.0][random.random_range(0..3)]).collect();
        let file = json!({
            "vertices_coords": places, "edges_foldAngle": angles,
            "edges_vertices": (1..7).map(|line| [2 * line, 2 * line + 1]).collect::<Vec<_>>(),
            "faces_vertices": (0..7).map(|panel| [0, 2, 3, 1].map(|corner| 2 * panel + corner)).collect::<Vec<_>>(),
        });
        let state = State::open(uncrossed(read(&file)), &free());
        assert!(
            state.is_embedding() && !crosses_by_brute_force(state.framework().faces(), state.positions()),
            "seed {seed}"
        );
        assert!(state.framework().bending(state.positions()) > 4.0, "seed {seed} has hardly folded");
        stopped += usize::from(state.remarks().iter().any(|remark| remark.contains("held back where")));
    }
    assert!(stopped >= 5, "only {stopped} were stopped");
}

#[test]
fn a_barrier_counts_the_way_round() {
    // A tripod with legs of 1.25 on a radius of 1 carries a small face, and a plate stands in the middle of its base.
    let turned = |radius: f64, turn: f64, z: f64| {
        [radius * (turn * 120.0).to_radians().cos(), radius * (turn * 120.0).to_radians().sin(), z]
    };
    let mut shape = vec![[0.0, 0.0, 0.75]];
    shape.extend([0.0, 1.0, 2.0].map(|turn| turned(1.0, turn, 0.0)));
    shape.extend([0.5, 1.5, 2.5].map(|turn| turned(0.2, turn, 0.01)));
    let pins: Vec<_> = shape.iter().copied().enumerate().skip(1).collect();
    let plain = Framework::from_shape(&shape, &[[0, 1, 2], [4, 5, 6]], &[[0, 3]]).unwrap().with_pins(&pins).unwrap();
    let up: Vec<Point> = shape.iter().map(|&point| point.into()).collect();
    let mut down = up.clone();
    down[0].z = -0.75;

    let through = transition(&plain, [&up, &down], &free()).unwrap();
    assert!((through.barrier() - 0.075).abs() < 1e-9);
    let kept = plain.with_no_crossing(true);
    let round = transition(&kept, [&up, &down], &free()).unwrap();
    assert!(round.is_detour && round.crossing.is_none() && !ever_crosses(&kept, &round.frames));

    // The apex has to pass the plate's level at a place where its face does not cover the plate's corner, vertex 4.
    let energy = |x: f64, y: f64| {
        (1..=3).map(|foot| ((Point::new(x, y, 0.01) - up[foot]).norm() - 1.25).powi(2) / 2.5).sum::<f64>()
    };
    let grid = (-300..=300).flat_map(|x| (-300..=300).map(move |y| [x, y].map(|own| f64::from(own) / 500.0)));
    let covers = |&[x, y]: &[f64; 2]| {
        let corners = [Point::new(x, y, 0.0), up[1], up[2]];
        (0..3).all(|side| (corners[(side + 1) % 3] - corners[side]).cross(&(up[4] - corners[side])).z > 0.0)
    };
    let least = grid.filter(|place| !covers(place)).map(|[x, y]| energy(x, y)).fold(f64::INFINITY, f64::min);
    assert!(least > 0.085 && (0.98..1.05).contains(&(round.barrier() / least)), "{} for {least}", round.barrier());
}

#[test]
fn a_strip_that_curls_past_a_full_turn_does_not_grow_through_itself() {
    let mut recipe = with_values("bilayer", &[("strain", 0.007), ("width", 0.2)]);
    [recipe.around, recipe.rows] = [4, 31];
    let scene = scene("bilayer").regenerated(recipe).unwrap();
    let state = State::open(uncrossed(scene), &free());
    assert!(!crosses_by_brute_force(state.framework().faces(), state.positions()) && state.breach.is_none());
    assert!(size(state.positions()) < 1.0, "it has not curled");
}
