//! Other spaces, against a brute force in other coordinates, published counts and known ranks.

mod brute_force;

use crate::support::*;
use brute_force::*;
use isomarch::internal::document::explore::reel::Reel;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::Point;
use isomarch::internal::geometry::space::Space;
use isomarch::internal::io::{self, Scene};
use isomarch::{Completeness, Embedding, Error, Failure, Finding, FlipObstacle, Framework, Mobility};
use nalgebra::DMatrix;
use rand::RngExt;
use std::f64::consts::{FRAC_PI_2, PI};

const SPACES: [(usize, f64); 9] =
    [(1, 0.0), (2, 0.0), (4, 0.0), (6, 0.0), (2, 1.0), (3, 0.25), (2, -1.0), (3, -2.0), (5, -1.0)];

fn bars(count: usize, edges: &[(usize, usize, f64)], (dimension, curvature): (usize, f64)) -> Framework {
    Framework::new(count, &[], edges, &[]).unwrap().in_space(dimension, curvature).unwrap()
}

fn in_plane(points: &[[f64; 2]], pairs: &[[usize; 2]]) -> (Framework, Embedding) {
    let lifted: Vec<[f64; 3]> = points.iter().map(|&[x, y]| [x, y, 0.0]).collect();
    let framework = Framework::from_shape(&lifted, &[], pairs).unwrap().in_space(2, 0.0).unwrap();
    let shape = Embedding::measure_in_space(&framework, points).unwrap();
    (framework, shape)
}

#[test]
fn counts_and_lists_agree_with_brute_force_in_every_space() {
    for (space, seed) in SPACES.into_iter().flat_map(|space| (0..12).map(move |seed| (space, seed))) {
        let planted = Planted::new(space, space.0 + 8, seed, 0.2);
        let framework = planted.framework();
        let expected = planted.brute_force().len() as u64;
        let mut listed = 0;
        let counted = count(&framework);
        assert_eq!(counted.to_u64(), Some(expected), "{space:?} {seed}");
        assert_ne!(counted.completeness(), Completeness::LowerBound, "{space:?} {seed}");
        isomarch::for_each_embedding(&framework, &free(), |shape| {
            listed += 1;
            planted.error(&shape) < 1e-7
        });
        assert_eq!(listed, expected, "{space:?} {seed}");
    }
}

#[test]
fn pins_that_no_march_starts_from_keep_the_shapes_that_fit_them() {
    for (space, seed) in SPACES.into_iter().flat_map(|space| (0..6).map(move |seed| (space, seed))) {
        let planted = Planted::new(space, space.0 + 8, seed, 0.2);
        let last = 7..space.0 + 8;
        let shapes = planted.brute_force();
        let keeps_pins = |shape: &&Vec<Vector>| {
            last.clone().all(|a| {
                (7..a).all(|b| (planted.model.distance(&shape[a], &shape[b]) - planted.length(a, b)).abs() < 1e-7)
            })
        };
        // Of each shape and its mirror image, one fits d + 1 pins.
        let framework = planted.pinned(last.clone());
        assert_eq!(
            count(&framework).to_u64(),
            Some(shapes.iter().filter(keeps_pins).count() as u64 / 2),
            "{space:?} {seed}"
        );
        let shape = isomarch::solve(&framework, &free()).unwrap();
        let place = Vector::from_column_slice(shape.coordinates_in_space().nth(7).unwrap());
        assert!(
            planted.error(&shape) < 1e-7
                && (place - Vector::from_vec(planted.model.coordinates(&planted.truth[7]))).norm() < 1e-14
        );
        assert_eq!(count(&planted.pinned([0])).is_infinite(), space.0 > 1);
    }
}

#[test]
fn a_long_strip_of_triangles_is_counted_without_a_walk() {
    let edges: Vec<_> = (1..102usize).flat_map(|b| (b.saturating_sub(2)..b).map(move |a| (a, b, 0.5))).collect();
    assert_eq!(count(&bars(102, &edges, (2, -1.0))).to_string(), (1u128 << 100).to_string());
}

#[test]
fn curvature_decides_whether_a_wheel_of_equal_triangles_closes() {
    let wheel = |spokes: usize, length: f64, curvature: f64| {
        let edges: Vec<_> = (0..spokes).flat_map(|v| [(v, spokes, length), (v, (v + 1) % spokes, length)]).collect();
        bars(spokes + 1, &edges, (2, curvature))
    };
    // An equilateral triangle with the angle α has cos a, or cosh a, = cos α / (1 − cos α).
    let side = |spokes: f64| (2.0 * PI / spokes).cos() / (1.0 - (2.0 * PI / spokes).cos());
    for (spokes, length, curvature) in [(5, side(5.0).acos(), 1.0), (7, side(7.0).acosh(), -1.0)] {
        assert_eq!(count(&wheel(spokes, length, curvature)).to_u64(), Some(2));
        let failure = isomarch::solve(&wheel(spokes, length, 0.0), &free()).unwrap_err().failure();
        assert!(matches!(failure, Failure::Impossible { .. }));
    }
}

#[test]
fn an_octahedron_lies_on_the_sphere_with_its_antipodes() {
    let edges: Vec<_> =
        (0..6).flat_map(|b| (0..b).map(move |a| (a, b, if a / 2 == b / 2 { PI } else { FRAC_PI_2 }))).collect();
    let shape = isomarch::solve(&bars(6, &edges, (2, 1.0)), &free()).unwrap();
    let points: Vec<Point> = shape.coordinates().map(Point::from).collect();
    assert!((points[0] + points[1]).norm() < 1e-7 && points[0].dot(&points[4]).abs() < 1e-7);
}

#[test]
fn ranks_are_those_of_the_textbook() {
    for space @ (dimension, _) in SPACES {
        // The complete graph on n > d vertices has the rank d n − d (d + 1) / 2.
        let mut planted = Planted::new(space, dimension + 3, 1, 0.0);
        planted.references = (0..dimension + 3).map(|vertex| (0..vertex).collect()).collect();
        let report = isomarch::analyse(&planted.framework(), None, &free()).unwrap();
        let rank = dimension * (dimension + 3) - dimension * (dimension + 1) / 2;
        assert_eq!((report.pinned.rank, report.pinned.stresses, report.generic), (rank, 3, report.pinned), "{space:?}");
        // Without the edges of one vertex but d − 1, that vertex swings.
        planted.references[dimension + 2].truncate(dimension - 1);
        let report = isomarch::analyse(&planted.framework(), None, &free()).unwrap();
        assert_eq!((report.pinned.flexes, report.verdict), (1, Finding::Flexible), "{space:?}");
        assert!(count(&planted.framework()).is_infinite());
    }
}

const UTILITIES: [[usize; 2]; 9] = [[0, 3], [0, 4], [0, 5], [1, 3], [1, 4], [1, 5], [2, 3], [2, 4], [2, 5]];

#[test]
fn the_utility_graph_is_rigid_shaky_on_a_conic_and_moves_as_dixon_found() {
    let analysed = |points: [[f64; 2]; 6]| {
        let (framework, shape) = in_plane(&points, &UTILITIES);
        let report = isomarch::analyse(&framework, Some(&shape), &free()).unwrap();
        (report.generic.flexes, report.pinned.flexes, report.this_shape, report.marchable)
    };
    assert_eq!(
        analysed([[0.0, 0.0], [1.0, 0.2], [2.1, -0.3], [0.3, 1.0], [1.4, 1.7], [2.0, 0.9]]),
        (0, 0, Mobility::Rigid, false)
    );
    assert_eq!(
        analysed([0.0f64, 2.0, 4.1, 1.2, 3.0, 5.5].map(|turn| [turn.cos(), turn.sin()])),
        (0, 1, Mobility::Unknown, false)
    );
    assert_eq!(
        analysed([[1.0, 0.0], [2.0, 0.0], [-1.5, 0.0], [0.0, 1.0], [0.0, 2.5], [0.0, -0.7]]),
        (0, 1, Mobility::Flexible, false)
    );
}

#[test]
fn with_no_march_a_count_is_complete_and_within_the_published_most() {
    // The prism has at most 24 embeddings in the plane, mirror images included.
    let prism = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]];
    let (framework, shape) =
        in_plane(&[[0.0, 0.0], [3.0, 0.2], [1.3, 2.6], [1.1, 0.5], [2.0, 0.9], [1.2, 1.4]], &prism);
    let counted = count(&framework);
    assert_eq!(counted.completeness(), Completeness::Numerical);
    assert!((4..=24).contains(&counted.to_u64().unwrap()) && counted.to_u64().unwrap().is_multiple_of(2), "{counted}");
    let flipped = (0..6).filter_map(|vertex| isomarch::flip(&framework, &shape, &[vertex], &[], &free()).ok());
    assert!(flipped.inspect(|other| assert!(other.max_length_error() < 1e-8)).count() > 0);
}

#[test]
fn a_large_network_is_located_from_exact_and_from_rounded_ranges() {
    let mut random = random(3);
    let points: Vec<[f64; 2]> = (0..400).map(|_| [random.random(), random.random()]).collect();
    let apart = |a: usize, b: usize| f64::hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
    let pairs: Vec<_> =
        (0..400).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| apart(a, b) < 0.125).collect();
    for (tolerance, allowed) in [(0.0, 1e-8), (1e-4, 1e-3)] {
        let edges: Vec<_> = pairs
            .iter()
            .map(|&(a, b)| (a, b, apart(a, b) * (1.0 + tolerance * random.random_range(-0.5..0.5))))
            .collect();
        let pins: Vec<_> = (0..4).map(|vertex| (vertex, points[vertex])).collect();
        let framework =
            bars(400, &edges, (2, 0.0)).with_tolerance(tolerance).unwrap().with_pins_in_space(&pins).unwrap();
        let shape = isomarch::solve(&framework, &free()).unwrap();
        let misses = shape
            .coordinates_in_space()
            .zip(&points)
            .map(|(found, truth)| f64::hypot(found[0] - truth[0], found[1] - truth[1]));
        assert!(misses.fold(0.0, f64::max) < allowed);
    }
}

#[test]
fn a_flip_is_made_whenever_brute_force_has_one_and_refused_with_proof_otherwise() {
    for space in SPACES {
        let planted = Planted::new(space, space.0 + 7, 2, 0.0);
        let framework = planted.pinned(0..space.0);
        let own: Vec<_> = planted.truth.iter().map(|point| planted.model.coordinates(point)).collect();
        let shape = Embedding::measure_in_space(&framework, &own).unwrap();
        let shapes = planted.brute_force();
        for vertex in space.0..space.0 + 7 {
            let side = |shape: &[Vector]| {
                let corners = planted.references[vertex].iter().chain([&vertex]);
                let columns: Vec<Vector> =
                    corners.map(|&v| if space.1 == 0.0 { shape[v].push(1.0) } else { shape[v].clone() }).collect();
                DMatrix::from_columns(&columns).determinant() > 0.0
            };
            match isomarch::flip(&framework, &shape, &[vertex], &[], &free()) {
                Ok(flipped) => {
                    let points: Vec<Vector> =
                        flipped.coordinates_in_space().map(|own| planted.model.point(own)).collect();
                    assert!(
                        planted.error(&flipped) < 1e-7 && side(&points) != side(&planted.truth),
                        "{space:?} {vertex}"
                    );
                }
                Err(Error::NoFlip { obstacle: FlipObstacle::Impossible, .. }) => {
                    assert!(shapes.iter().all(|other| side(other) == side(&planted.truth)), "{space:?} {vertex}")
                }
                Err(other) => panic!("{space:?} {vertex}: {other}"),
            }
        }
    }
}

#[test]
fn jansens_crank_goes_full_circle_and_his_foot_treads_level() {
    let leg = state("jansen-leg");
    let reel = Reel::flex(&leg, 0, true, &free()).unwrap();
    let [crank, foot] = ["crank", "foot"].map(|name| leg.framework().find_vertex(name).unwrap());
    let quadrants: std::collections::HashSet<_> =
        reel.frames.iter().map(|frame| [0, 1].map(|axis| frame.shape.positions()[crank][axis] > 0.0)).collect();
    let lowest = reel.frames.iter().map(|frame| frame.shape.positions()[foot].y).fold(0.0, f64::min);
    let treading: Vec<f64> = reel
        .frames
        .iter()
        .map(|frame| frame.shape.positions()[foot])
        .filter(|foot| foot.y < lowest + 1.0)
        .map(|foot| foot.x)
        .collect();
    let stride = treading.iter().copied().fold(f64::MIN, f64::max) - treading.iter().copied().fold(f64::MAX, f64::min);
    assert!(quadrants.len() == 4 && stride > 45.0, "{stride}");
}

#[test]
fn a_dragged_pin_stops_where_its_two_bars_lie_straight() {
    let elbow = bars(3, &[(0, 2, 1.0), (1, 2, 1.0)], (2, -1.0))
        .with_pins_in_space(&[(0, [0.0, 0.0]), (1, [0.4, 0.0])])
        .unwrap();
    let moved =
        State::open(Scene::new(elbow, None), &free()).apply(Edit::MovePin(1, Point::x() * 5.0), &free()).unwrap().state;
    // A distance of 2 from the centre is at tanh 1.
    assert!(
        moved.is_embedding()
            && (moved.positions()[1].x - 1f64.tanh()).abs() < 1e-4
            && moved.remarks()[0].contains("stops here")
    );
}

#[test]
fn a_scene_and_a_table_keep_every_coordinate() {
    let folder = tempfile::tempdir().unwrap();
    for space in SPACES {
        let framework = Planted::new(space, space.0 + 4, 1, 0.0).pinned(0..space.0);
        let shape = isomarch::solve(&framework, &free()).unwrap();
        let [scene, table] = ["scene.json", "shape.csv"].map(|name| folder.path().join(name));
        [&scene, &table].into_iter().for_each(|path| isomarch::write(path, &framework, Some(&shape)).unwrap());
        let again = isomarch::read(&scene).unwrap();
        assert_eq!((&again.framework, again.shape.as_ref(), again.remarks.len()), (&framework, Some(&shape), 0));
        let pinned = io::open::with_pins(&framework, &table).unwrap();
        assert!(pinned.pins_in_space().map(|pin| pin.1).eq(shape.coordinates_in_space()), "{space:?}");
    }
}

#[test]
fn the_saved_scene_of_four_coordinates_opens_whole() {
    let scene = io::open::parse(include_bytes!("../fixtures/version-1-space.json"), "json").unwrap();
    let state = State::open(scene, &free());
    assert_eq!(
        (state.framework().space(), said(&state.scene)),
        (Space { dimension: 3, curvature: 0.25 }, String::new())
    );
    assert_eq!(state.shape.coordinates_in_space().nth(3).unwrap(), [0.0, 0.0, -2.0, 0.0]);
    assert_eq!((&state.scene.flips, state.scene.locks.len(), state.framework().pins().len()), (&vec![3], 1, 3));
}

#[test]
fn what_does_not_apply_is_refused_by_name() {
    let (framework, shape) = in_plane(&[[0.0, 0.0], [4.0, 0.0], [0.0, 1.0]], &[[0, 1], [1, 2], [2, 0]]);
    let wrong_space = |error: Error| matches!(error, Error::WrongSpace { space, .. } if space == "the plane");
    assert!(wrong_space(isomarch::advise(&framework, &shape, isomarch::Goal::Rigid, &free()).unwrap_err()));
    assert!(wrong_space(isomarch::path(&framework, &shape, &shape, &free()).unwrap_err()));
    assert!(wrong_space(isomarch::flatten(&framework, None, &free()).unwrap_err()));
    for (outcome, words) in [
        (framework.in_space(0, 0.0), "dimension"),
        (framework.in_space(99, 0.0), "dimension"),
        (framework.in_space(2, f64::NAN), "curvature"),
        (framework.in_space(2, 1.0), "half way round"),
        (framework.with_max_fold(Some(90.0)), "max_fold"),
        (framework.with_pins(&[(0, [0.0, 0.0, 1.0])]), "not in the plane"),
        (framework.in_space(2, -1.0).unwrap().with_pins(&[(0, [1.0, 0.0, 0.0])]), "less than 1"),
    ] {
        assert!(outcome.unwrap_err().to_string().contains(words), "{words}");
    }
    let refusal = state("jansen-leg").apply(Edit::ToggleLayout, &free()).err().unwrap().to_string();
    assert!(refusal.contains("layout") && refusal.contains("the plane"));
}

#[test]
fn lengths_that_the_poincare_ball_cannot_hold_prove_nothing() {
    let vast = bars(3, &[(0, 1, 60.0), (1, 2, 70.0), (2, 0, 80.0)], (2, -1.0));
    assert_eq!(count(&vast).completeness(), Completeness::LowerBound);
    assert_eq!(isomarch::solve(&vast, &free()).unwrap_err().failure(), Failure::NotFound);
}

#[test]
fn a_near_miss_that_is_fitted_onto_its_twin_is_counted_once() {
    for (space, seed) in
        [(2, 0.0), (6, 1.0), (3, -1.0)].into_iter().flat_map(|space| (0..60).map(move |seed| (space, seed)))
    {
        // One reference more at each step leaves only the shape and its mirror image.
        let framework = Planted::new(space, 60, seed, 1.0).framework();
        assert_eq!(count(&framework).to_u64(), Some(2), "{space:?} {seed}");
    }
}

#[test]
fn a_simplex_of_too_few_corners_has_one_shape_and_turns_about_too_few_pins() {
    for space in (4..=7).flat_map(|dimension| [0.0, 1.0, -1.0].map(|curvature| (dimension, curvature))) {
        assert_eq!(count(&bars(2, &[(0, 1, 1.0)], space)).to_u64(), Some(1), "{space:?}");
        assert_eq!(count(&bars(3, &[(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0)], space)).to_u64(), Some(1), "{space:?}");
        for seed in 0..40 {
            assert!(
                count(&Planted::new(space, space.0 + 3, seed, 1.0).pinned([1, 4])).is_infinite(),
                "{space:?} {seed}"
            );
        }
    }
}

#[test]
fn what_is_solved_is_never_counted_as_none() {
    let rounded = bars(3, &[(0, 1, 1.41), (1, 2, 1.0), (2, 0, 1.0)], (2, 0.0)).with_tolerance(0.005).unwrap();
    // The pins are 0.4% too far apart, and then 0.7%, which is beyond the tolerance.
    for (apart, shapes) in [(1.416, 2), (1.42, 0)] {
        let pinned = rounded.with_pins_in_space(&[(0, [0.0, 0.0]), (1, [apart, 0.0])]).unwrap();
        let is_solved = isomarch::solve(&pinned, &free()).is_ok_and(|shape| pinned.is_kept_by(&shape));
        assert_eq!((count(&pinned).to_u64(), is_solved), (Some(shapes), shapes > 0));
    }
    let nearly_antipodal = bars(3, &[(0, 1, PI - 1e-7), (1, 2, 1.0), (2, 0, PI - 1.0)], (2, 1.0));
    assert!(isomarch::solve(&nearly_antipodal, &free()).is_ok());
    assert_ne!(count(&nearly_antipodal).to_u64(), Some(0));
}

#[test]
fn a_bar_between_antipodes_does_not_move() {
    assert_eq!(count(&bars(2, &[(0, 1, PI)], (2, 1.0))).to_u64(), Some(1));
}

#[test]
fn a_vertex_at_no_distance_from_another_stands_on_it() {
    for (space, seed) in SPACES.into_iter().flat_map(|space| (0..12).map(move |seed| (space, seed))) {
        let mut planted = Planted::new(space, space.0 + 3, seed, 1.0);
        // Its other references repeat what the first says.
        planted.truth.extend([planted.truth[0].clone(), planted.truth[0].clone()]);
        planted.references.extend([(0..=space.0).collect(), (0..space.0).chain([space.0 + 3]).collect()]);
        assert_eq!(count(&planted.framework()).to_u64(), Some(2), "{space:?} {seed}");
    }
}
