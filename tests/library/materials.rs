//! Swelling sheets, elastomers and bilayers, against their closed forms.

use crate::support::*;
use isomarch::Framework;
use isomarch::internal::document::making::{Product, Route};
use isomarch::internal::document::{Edit, State};
use isomarch::internal::energy::plate::POISSON;
use isomarch::internal::generation::grid::Grid;
use isomarch::internal::generation::{Layout, Recipe, Topology};
use isomarch::internal::geometry::{Point, centroid};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::make::blueprint::Layer;
use isomarch::internal::make::flatten::regrowth::regrow;
use isomarch::internal::make::flatten::sheet::flatten;
use isomarch::internal::model::Parts;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

fn disc(rows: usize, place: impl Fn(f64, f64) -> Point) -> (Framework, Vec<Point>) {
    let grid = Grid::new(Topology::Disc, Layout::Regular, 6 * rows, rows);
    let middle = grid.chart[grid.rows.iter().find(|row| row.len() == 1).unwrap().start][1];
    let shape: Vec<Point> = grid.chart.iter().map(|&[s, r]| place(TAU * s, (r - middle).abs())).collect();
    (Parts::measured(&shape, grid.faces, []).build().unwrap(), shape)
}

pub fn hemisphere(rows: usize) -> (Framework, Vec<Point>) {
    disc(rows, |s, r| {
        let (radius, height) = (FRAC_PI_2 * r).sin_cos();
        Point::new(radius * s.cos(), radius * s.sin(), height)
    })
}

fn assert_near(found: f64, exact: f64) {
    assert!((found / exact - 1.0).abs() < 0.02, "{found} against {exact}");
}

#[test]
fn a_hemispheres_swelling_is_the_stereographic_one() {
    let sheet = flatten(&hemisphere(14).0, &Default::default(), None, &free()).unwrap();
    let middle = centroid(&sheet.points);
    for (point, &swelling) in sheet.points.iter().zip(&sheet.swelling) {
        assert_near(swelling, 2.0 / (1.0 + (point - middle).norm_squared()));
    }
    assert_eq!((sheet.cut_edges(), sheet.overlaps), (0, 0));
    let page = sheet.page(50.0, "");
    assert_eq!(page.outlines.len(), 1);
    let cuts = page.segments().filter(|line| line.0 == Layer::Cuts);
    assert_near(cuts.map(|(_, [from, to])| (to - from).norm()).sum(), 50.0 * TAU);
}

#[test]
fn a_hemisphere_and_a_saddle_grow_back_from_flat() {
    // Enneper's saddle is minimal, so nothing with its lengths is less bent. Its axes can turn freely in the material.
    let enneper = disc(12, |s, r| {
        let r = 0.5 * r;
        let (sine, cosine) = (3.0 * s).sin_cos();
        Point::new(
            r * s.cos() - r.powi(3) * cosine / 3.0,
            r * s.sin() + r.powi(3) * sine / 3.0,
            r * r * (2.0 * s).cos(),
        )
    });
    let grid = Grid::new(Topology::Strip, Layout::Regular, 19, 19);
    let square: Vec<Point> = grid.chart.iter().map(|&[x, y]| Point::new(x, y, 0.6 * (x - y) * (x + y - 1.0))).collect();
    let paraboloid = (Parts::measured(&square, grid.faces, []).build().unwrap(), square);
    for (framework, target) in [hemisphere(12), enneper, paraboloid] {
        let grown = &regrow(&flatten(&framework, &Default::default(), None, &free()).unwrap(), None, &target, &free())
            .unwrap()[0];
        assert!(grown.distance() < 0.02 && grown.is_stable, "{}", grown.distance());
    }
}

#[test]
fn a_sheet_does_not_grow_back_into_a_dent_that_its_lengths_cannot_tell() {
    let (framework, mut dented) = hemisphere(12);
    dented.iter_mut().filter(|point| point.z > 0.7).for_each(|point| point.z = 1.4 - point.z);
    let grown =
        &regrow(&flatten(&framework, &Default::default(), None, &free()).unwrap(), None, &dented, &free()).unwrap()[0];
    assert!(grown.distance() > 0.1, "{}", grown.distance());
}

#[test]
fn a_material_that_falls_short_does_so_at_the_pole_and_the_rim() {
    let (framework, shape) = hemisphere(12);
    assert!(flatten(&framework, &Default::default(), Some([0.5, 1.05]), &free()).unwrap().out_of_reach().is_empty());
    let missed = flatten(&framework, &Default::default(), Some([1.0, 1.7]), &free()).unwrap().out_of_reach();
    // The swelling is 1 + z, and the reach is centred on √2.
    let is_beyond = |point: &Point| ((1.0 + point.z) / 2f64.sqrt()).ln().abs() > 1.7f64.ln() / 2.0;
    assert_eq!(missed.len(), shape.iter().filter(|point| is_beyond(point)).count());
    assert!(!missed.is_empty() && missed.iter().all(|&vertex| is_beyond(&shape[vertex])));
}

#[test]
fn closed_surfaces_are_cut_open_and_swell_back_to_their_lengths() {
    for solid in [crate::solids::Solid::pebble(4, 0.1), crate::solids::Solid::torus(24, 12)] {
        let framework = solid.framework();
        let sheet = flatten(&solid.framework(), &Default::default(), None, &free()).unwrap();
        assert!(sheet.cut_edges() > 0);
        for [a, b] in sheet.pieces.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            let grown = (sheet.points[a] - sheet.points[b]).norm() * (sheet.swelling[a] * sheet.swelling[b]).sqrt();
            let length = framework.distance(sheet.pieces.origins[a], sheet.pieces.origins[b]).unwrap();
            assert!((grown / length - 1.0).abs() < 1e-6);
        }
    }
}

#[test]
fn a_hemispheres_mask_opens_as_an_image_that_grows_into_it() {
    let (framework, shape) = hemisphere(14);
    let folder = tempfile::tempdir().unwrap();
    let state = Arc::new(State::open(Scene::new(framework, Some(shape)), &free()));
    let path = folder.path().join("mask.png");
    Product::new(&state, Route::Swelling(None), &free()).unwrap().save(&path).unwrap();
    let grown = State::open(io::open(&path).unwrap(), &free());
    let rim = &grown.positions()[grown.scene.recipe.as_ref().unwrap().grid().unwrap().rows.last().unwrap().clone()];
    let radii: Vec<f64> = grown.positions().iter().map(|point| (point - centroid(rim)).norm()).collect();
    let deviation = (radii.iter().map(|radius| (radius - 1.0).powi(2)).sum::<f64>() / radii.len() as f64).sqrt();
    assert!(deviation < 0.02, "{deviation}");
}

#[test]
fn an_elastomer_with_a_circular_director_rises_into_a_cone() {
    for (shrink, nu) in [(0.8, 0.5), (0.95, 0.5), (0.65, 0.2), (0.7, 1.0)] {
        let cone = opened(with_values("elastomer-cone", &[("shrink", shrink), ("nu", nu)]));
        let shape = cone.positions();
        let rows = &cone.scene.recipe.as_ref().unwrap().grid().unwrap().rows;
        let rim = &shape[rows.last().unwrap().clone()];
        assert_near((rim[0] - centroid(rim)).norm() / (rim[0] - shape[0]).norm(), f64::powf(shrink, 1.0 + nu));
    }
}

/// Of the circle through three points along the strip's middle.
fn curvature(strip: &State) -> f64 {
    let rows = &strip.scene.recipe.as_ref().unwrap().grid().unwrap().rows;
    let [a, b, c] = [3, 4, 5].map(|eighth| {
        let row = &rows[rows.len() / 16 * 2 * eighth];
        strip.positions()[row.start + row.len() / 2]
    });
    2.0 * (b - a).cross(&(c - a)).norm() / ((b - a).norm() * (c - a).norm() * (c - b).norm())
}

#[test]
fn a_narrow_bilayer_curls_as_timoshenko_says_and_a_wide_one_by_poissons_ratio_more() {
    let natural = 3.0 * 0.002 / (2.0 * 0.002);
    let narrow = with_values("bilayer", &[("width", 0.01)]);
    assert_near(
        curvature(&opened(Recipe { around: 4, rows: 91, along: ["0", "0.3"].map(Into::into), ..narrow })),
        natural,
    );
    assert_near(curvature(&state("bilayer")), (1.0 + POISSON) * natural);
}

#[test]
fn a_natural_curvature_picks_the_side_that_is_hollow() {
    for strain in [0.002, -0.002] {
        let strip = opened(with_values("bilayer", &[("strain", strain)]));
        let [a, b, c] = strip.framework().faces()[strip.framework().faces().len() / 2].map(|v| strip.positions()[v]);
        assert!((b - a).cross(&(c - a)).dot(&(centroid(strip.positions()) - a)) * strain > 0.0);
    }
}

#[test]
fn a_bilayer_at_another_size_is_the_same_shape_when_solved_again() {
    let small = state("bilayer");
    let size = isomarch::internal::geometry::points::extent(small.positions());
    let large = small.apply(Edit::Size(50.0 * size), &free()).unwrap().state;
    assert_near(50.0 * curvature(&opened(large.scene.recipe.clone().unwrap())), curvature(&small));
}

#[test]
fn a_masks_note_counts_behind_its_pixels_too() {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, 8, 8).write_header().unwrap();
    writer.write_image_data(&[255; 64]).unwrap();
    writer.write_text_chunk(&png::text_metadata::TEXtChunk::new("Swelling", "black 1.5 white 2.5 width 10")).unwrap();
    writer.finish().unwrap();
    assert!(said(&io::open::parse(&bytes, "png").unwrap()).contains("from 1.5000 at black to 2.5000 at white"));
}

#[test]
fn a_mask_of_any_outline_opens_with_the_area_that_it_was_made_for() {
    let mut oval = crate::solids::Solid::hexagon(6, |x, y| 0.4 * (1.0 - x * x - y * y));
    oval.shape.iter_mut().for_each(|point| point.x *= 2.0);
    let area = |framework: &Framework| framework.faces().iter().map(|&face| framework.area(face)).sum::<f64>();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mask.png");
    let state = Arc::new(State::open(Scene::new(oval.framework(), Some(oval.shape.clone())), &free()));
    Product::new(&state, Route::Swelling(None), &free()).unwrap().save(&path).unwrap();
    assert_near(area(&io::open(&path).unwrap().framework), area(&oval.framework()));
}
