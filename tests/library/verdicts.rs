//! Shapes in special position, whose rigidity is known from the literature.

use crate::support::*;
use isomarch::internal::analysis::report::{Report, analyse};
use isomarch::internal::geometry::Point;
use isomarch::internal::io::Scene;
use isomarch::internal::model::Parts;
use isomarch::internal::rigidity::second_order::RigidBy;
use isomarch::internal::solve::Problem;
use isomarch::{Completeness, Finding, Framework, Mobility};
use rand::RngExt;
use std::sync::Arc;

fn report(scene: &Scene) -> Report {
    analyse(&Problem::new(&scene.framework), scene.target.as_deref(), &free()).unwrap()
}

/// The points, with a bar between each two that are one of these squared distances apart.
fn joined(shape: Vec<Point>, squares: &[f64]) -> Scene {
    let pairs = (0..shape.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let bars: Vec<_> = pairs.filter(|&[a, b]| squares.contains(&(shape[a] - shape[b]).norm_squared())).collect();
    Scene::new(Arc::unwrap_or_clone(measured(&shape, &bars, [])), Some(shape))
}

/// A square of `cells` × `cells` in the plane, with its inner vertices moved by up to `jitter`, and no ear at a corner.
fn flat_sheet(cells: usize, jitter: f64) -> Scene {
    let side = cells + 1;
    let mut random = random(1);
    let mut place =
        |at: usize| at as f64 + if at.is_multiple_of(cells) { 0.0 } else { jitter * random.random_range(-1.0..1.0) };
    let shape: Vec<_> = (0..side * side).map(|v| Point::new(place(v % side), place(v / side), 0.0)).collect();
    let cut = |cell: usize| {
        let column = cell % cells;
        let row = cell / cells;
        let [a, b, c, d] = [0, 1, side + 1, side].map(|offset| row * side + column + offset);
        if (2 * column < cells) == (2 * row < cells) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    };
    let faces = (0..cells * cells).flat_map(cut).collect();
    Scene::new(Parts::measured(&shape, faces, []).build().unwrap(), Some(shape))
}

#[test]
fn the_regular_octahedron_is_rigid_though_a_folded_shape_of_it_moves() {
    let corners = (0..6).map(|corner| Point::ith(corner / 2, [1.0, -1.0][corner % 2])).collect();
    let report = report(&joined(corners, &[2.0]));
    assert_eq!((report.this_shape, report.rigid_by), (Mobility::Rigid, Some(RigidBy::FirstOrder)));
    assert!(report.another_shape_moves && !report.real_motion);
}

#[test]
fn jessens_icosahedron_is_shaky_and_prestress_stable() {
    let corner = |index: usize| {
        let mut corner = [[2.0, -2.0][index % 2], [1.0, -1.0][index / 2 % 2], 0.0];
        corner.rotate_right(index / 4);
        Point::from(corner)
    };
    let jessen = joined((0..12).map(corner).collect(), &[6.0, 16.0]);
    let report = report(&jessen);
    assert_eq!((jessen.framework.edges().len(), report.pinned.flexes), (30, 1));
    assert_eq!((report.this_shape, report.rigid_by), (Mobility::Rigid, Some(RigidBy::Prestress)));
}

#[test]
fn a_box_with_flat_sides_is_prestress_stable() {
    // Connelly and Gortler show this of every triangulated convex polytope.
    let report = report(&parse(&box_obj(4), "obj").unwrap());
    assert_eq!((report.pinned.flexes, report.rigid_by), (6 * 9, Some(RigidBy::Prestress)));
}

#[test]
fn a_large_flat_sheet_folds_and_is_taut_once_its_rim_is_pinned() {
    for (cells, jitter) in [(40, 0.0), (12, 0.25)] {
        let report = report(&flat_sheet(cells, jitter));
        assert_eq!((report.verdict, report.this_shape), (Finding::Flexible, Mobility::Flexible), "{cells} {jitter}");
    }
    let sheet = flat_sheet(8, 0.25);
    let shape = sheet.target.unwrap();
    let rim = shape.iter().enumerate().filter(|(_, point)| point.x % 8.0 == 0.0 || point.y % 8.0 == 0.0);
    let pins: Vec<_> = rim.map(|(vertex, &point)| (vertex, point.into())).collect();
    let drum = Scene::new(sheet.framework.with_pins(&pins).unwrap(), Some(shape.to_vec()));
    assert_eq!(report(&drum).rigid_by, Some(RigidBy::Prestress));
}

#[test]
fn a_mechanism_written_to_six_decimals_moves_within_its_digits() {
    let bricard = scene("bricard");
    let turn = nalgebra::Rotation3::new(Point::new(0.3, -0.5, 0.9));
    let rounded = |nudge: f64| {
        let moved =
            bricard.target.as_ref().unwrap().iter().enumerate().map(|(v, p)| turn * p * (1.0 + nudge * v as f64));
        let vertices: String = moved.map(|p| format!("v {:.6} {:.6} {:.6}\n", p.x + 0.123_456_7, p.y, p.z)).collect();
        let bars =
            bricard.framework.edges().iter().map(|edge| format!("l {} {}\n", edge.ends[0] + 1, edge.ends[1] + 1));
        parse(&(vertices + &bars.collect::<String>()), "obj").unwrap()
    };
    let near = report(&rounded(0.0));
    assert_eq!((near.verdict, near.this_shape), (Finding::Flexible, Mobility::FlexibleWithinDigits));
    assert!(count(&rounded(0.0).framework).is_infinite());
    assert_eq!(report(&rounded(0.01)).this_shape, Mobility::Rigid);
}

#[test]
fn ranges_are_counted_neither_by_count_nor_by_analyse() {
    let ranged =
        scene("octahedron-16").framework.edited(|parts| parts.edges.iter_mut().for_each(|edge| edge.slack = 0.01));
    let ranged = ranged.unwrap();
    assert!(isomarch::count(&ranged, &free()).is_err());
    assert_eq!(isomarch::analyse(&ranged, None, &free()).unwrap().verdict, Finding::Unknown);
}

#[test]
fn a_taut_chain_has_one_shape() {
    let shape = [0.0, 4.0, 5.0, 9.0, 11.0].map(|x| Point::x() * x);
    let bars: Vec<_> = (0..5).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    let found = count(&measured(&shape, &bars, [0, 4]));
    assert_eq!((found.to_u64(), found.completeness()), (Some(1), Completeness::Numerical));
}

#[test]
fn five_points_with_all_ten_distances_rounded_have_a_shape_and_its_mirror_image() {
    for seed in 0..40 {
        let shape = random_points(&mut random(seed), 5);
        let pairs = (0..5).flat_map(|b| (0..b).map(move |a| (a, b)));
        let table: String =
            pairs.map(|(a, b)| format!("{a},{b},{:.3}\n", 5.0 * (shape[a] - shape[b]).norm())).collect();
        let found = count(&parse(&table, "csv").unwrap().framework);
        // The points of this seed are so nearly flat that the digits cannot tell the two apart. Five points
        // in a plane have two flexes, and the range allows for a double root along each.
        let expected = if seed == 36 { (Some(1), Some([0, 4])) } else { (Some(2), None) };
        assert_eq!((found.to_u64(), found.range()), expected, "seed {seed}");
    }
}

#[test]
fn lengths_printed_from_single_precision_are_not_taken_as_exact() {
    let shape = random_points(&mut random(2), 6);
    let pairs = (0..6).flat_map(|b| (0..b).map(move |a| (a, b)));
    let table: String =
        pairs.map(|(a, b)| format!("{a} {b} {:.18e}\n", f64::from((shape[a] - shape[b]).norm() as f32))).collect();
    let framework: Arc<Framework> = parse(&table, "txt").unwrap().framework;
    assert_eq!((framework.tolerance(), count(&framework).to_u64()), (3e-7, Some(2)));
}
