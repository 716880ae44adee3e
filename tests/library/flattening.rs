//! Flattening meshes of slivers, sheets with holes, and sheets that need cuts.

use crate::materials::hemisphere;
use crate::nets::prism;
use crate::solids::Solid;
use crate::support::*;
use isomarch::Framework;
use isomarch::internal::geometry::Point;
use isomarch::internal::make::flatten::sheet::{FlatSheet, flatten, slit_between};
use isomarch::internal::model::Parts;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeSet;

fn flat(framework: &Framework) -> FlatSheet {
    flatten(framework, &BTreeSet::new(), None, &free()).unwrap()
}

fn spread(sheet: &FlatSheet) -> f64 {
    sheet.range()[1] / sheet.range()[0]
}

/// No face is turned over, and together they fill the outlines exactly.
fn assert_lies_flat(sheet: &FlatSheet) {
    let area = |corners: &[usize]| {
        let at = |index: usize| sheet.points[corners[index % corners.len()]];
        (0..corners.len()).map(|index| (at(index) - at(0)).cross(&(at(index + 1) - at(0))).z / 2.0).sum::<f64>()
    };
    assert!(sheet.pieces.faces.iter().all(|face| area(face) > 0.0));
    let faces: f64 = sheet.pieces.faces.iter().map(|face| area(face)).sum();
    assert!((sheet.outlines.iter().map(|outline| area(outline)).sum::<f64>() / faces - 1.0).abs() < 1e-9);
}

/// A grid of so many cells each way, without those that are `missing`.
fn grid(cells: usize, place: impl Fn(f64, f64) -> Point, missing: impl Fn(usize, usize) -> bool) -> Framework {
    let side = cells + 1;
    let part = |index: usize| index as f64 / cells as f64;
    let points: Vec<Point> = (0..side * side).map(|v| place(part(v % side), part(v / side))).collect();
    let kept = (0..side * cells).filter(|v| v % side < cells && !missing(v % side, v / side));
    let faces = kept.flat_map(|v| [[v, v + 1, v + side + 1], [v, v + side + 1, v + side]]).collect();
    Parts::measured(&points, faces, []).build().unwrap()
}

#[test]
fn coins_of_slivers_flatten_with_no_face_turned_over() {
    for (sides, height) in [(3, 0.01), (8, 0.3), (16, 0.15), (16, 5.0), (48, 0.02), (96, 0.2), (200, 0.1)] {
        let framework = prism(&vec![1.0; sides], height).framework;
        let sheet = flat(&framework);
        assert_eq!(sheet.pieces.faces.len(), framework.faces().len());
        assert_lies_flat(&sheet);
    }
}

#[test]
fn crumpled_meshes_flatten_with_no_face_turned_over() {
    for seed in 0..24 {
        let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
        let mut solid = match seed % 3 {
            0 => Solid::pebble(3, 0.1),
            1 => Solid::torus(9, 6),
            _ => Solid::hexagon(4, |x, y| x * x + y * y),
        };
        for point in &mut solid.shape {
            *point += Point::from_fn(|_, _| random.random_range(-0.2..0.2));
            point.z *= [0.05, 1.0, 8.0][seed as usize / 3 % 3];
        }
        let sheet = flatten(&solid.framework(), &BTreeSet::new(), None, &free());
        assert_lies_flat(&sheet.unwrap_or_else(|why| panic!("seed {seed}: {why}")));
    }
}

#[test]
fn a_wall_with_windows_unrolls_whole_with_no_swelling() {
    let is_window = |x: usize, y: usize| [2, 3, 7].contains(&x) && (3..6).contains(&y) || (x, y) == (4, 5);
    let sheet = flat(&grid(10, |u, v| Point::new((2.0 * u).cos(), (2.0 * u).sin(), v), is_window));
    assert_eq!((sheet.cut_edges(), sheet.outlines.len(), sheet.overlaps), (0, 3, 0));
    assert!(spread(&sheet) < 1.0 + 1e-6 && sheet.length_error < 1e-9);
    assert_lies_flat(&sheet);
}

#[test]
fn a_dome_with_a_hole_stays_whole_and_swells_as_the_stereographic_map_does() {
    let (dome, shape) = hemisphere(15);
    let faces: Vec<_> = dome.faces().iter().copied().filter(|face| face.iter().all(|&v| shape[v].z < 0.9)).collect();
    let top = faces.iter().flatten().map(|&v| shape[v].z).fold(0.0, f64::max);
    let sheet = flat(&Parts::measured(&shape, faces, []).build().unwrap());
    assert_eq!((sheet.cut_edges(), sheet.outlines.len()), (0, 2));
    assert!((spread(&sheet) / (1.0 + top) - 1.0).abs() < 0.01 && sheet.length_error < 1e-9, "{}", spread(&sheet));
}

#[test]
fn a_tube_is_cut_open_since_whole_it_would_have_to_swell() {
    let tube = prism(&[1.0; 12], 3.0);
    let shape = tube.target.unwrap();
    let walls =
        tube.framework.faces().iter().copied().filter(|face| face.iter().any(|&v| shape[v].z != shape[face[0]].z));
    let sheet = flat(&Parts::measured(&shape, walls.collect(), []).build().unwrap());
    assert!(sheet.cut_edges() == 1 && spread(&sheet) < 1.0 + 1e-9);
}

#[test]
fn the_cuts_that_are_offered_bring_the_swelling_within_the_material() {
    let dome = hemisphere(12).0;
    for most in [1.7, 1.2] {
        let whole = flatten(&dome, &BTreeSet::new(), Some([1.0, most]), &free()).unwrap();
        assert!(whole.cut_edges() == 0 && !whole.out_of_reach().is_empty());
        let offer = whole.offer.unwrap();
        let cut = flatten(&dome, &offer.slits, Some([1.0, most]), &free()).unwrap();
        assert!(cut.out_of_reach().is_empty() && cut.overlaps == 0 && cut.offer.is_none());
        assert!((spread(&cut) - offer.spread).abs() < 1e-9);
    }
}

#[test]
fn a_users_slit_is_cut_and_one_that_stops_short_is_carried_on_to_the_rim() {
    let (dome, shape) = hemisphere(12);
    let at_height =
        |z: f64| (0..shape.len()).min_by(|&a, &b| (shape[a].z - z).abs().total_cmp(&(shape[b].z - z).abs()));
    for (z, edges) in [(0.0, 11), (0.75, 5)] {
        let slit = slit_between(&dome, [at_height(1.0).unwrap(), at_height(z).unwrap()]).unwrap();
        assert_eq!(slit.len(), edges);
        let sheet = flatten(&dome, &slit.into_iter().collect(), None, &free()).unwrap();
        assert!(sheet.cut_edges() == 11 && spread(&sheet) < 1.7, "{} {}", sheet.cut_edges(), spread(&sheet));
    }
}
