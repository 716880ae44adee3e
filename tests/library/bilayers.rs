//! Sheets of two layers, designed for a shape and grown again.

use crate::materials::hemisphere;
use crate::solids::Solid;
use crate::support::*;
use isomarch::internal::geometry::Point;
use isomarch::{Details, FlatSheet, Process, Product};

fn made(solid: &Solid, process: Process) -> (Product, FlatSheet) {
    let product = isomarch::make(&solid.scene(), process, &free()).unwrap();
    let Details::SwellingSheet(sheet) = product.details() else { panic!("it is no sheet") };
    (product, sheet)
}

#[test]
fn the_layers_of_a_cylinder_differ_round_it_as_timoshenko_says() {
    let radius = 2.0;
    let thickness = 0.01;
    let mut tile = Solid::hexagon(8, |_, _| 0.0);
    for point in &mut tile.shape {
        *point = Point::new(radius * (point.x / radius).sin(), point.y, radius * (point.x / radius).cos());
    }
    let (_, sheet) = made(&tile, Process::bilayer(Some(thickness), None));
    let face = tile.faces.iter().position(|face| face.contains(&(tile.shape.len() / 2))).unwrap();
    let [front, back] = sheet.layers[face];
    // The front is outside, so it is the longer round the cylinder, and the back is the shorter. Along it they agree.
    let strain = front.along / back.across - 1.0;
    assert!((3.0 * strain / (2.0 * thickness) * radius - 1.0).abs() < 0.02, "{strain}");
    assert!((front.across / back.along - 1.0).abs() < 0.02 * strain);
    assert!(((front.direction - back.direction).abs() - 90.0).abs() < 1.0);
}

#[test]
fn a_saddle_and_a_dented_dome_come_back_as_bilayers() {
    let (framework, mut shape) = hemisphere(12);
    shape.iter_mut().filter(|point| point.z > 0.7).for_each(|point| point.z = 1.4 - point.z);
    let dented = Solid { shape, faces: framework.faces().to_vec() };
    for solid in [Solid::hexagon(8, |x, y| x * y), dented] {
        let grown = made(&solid, Process::bilayer(None, None)).0.regrow(&free()).unwrap();
        assert!(grown[0].distance < 1e-3 && grown[0].stable, "{}", grown[0].distance);
        assert!(grown.is_sorted_by_key(|shape| shape.energy));
    }
}

#[test]
fn a_thick_bilayer_is_beyond_the_material_and_a_thicker_one_is_refused() {
    let saddle = Solid::hexagon(4, |x, y| 0.5 * x * y);
    let beyond = |thickness| made(&saddle, Process::bilayer(Some(thickness), Some([1.0, 1.25]))).1.out_of_reach.len();
    assert!(beyond(0.01) == 0 && beyond(0.6) > 0);
    let refusal = isomarch::make(&saddle.scene(), Process::bilayer(Some(10.0), None), &free()).unwrap_err();
    assert!(refusal.to_string().contains("thick"));
}
