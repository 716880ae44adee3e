//! Sheets from a metric: their energy against closed forms, and their states against the grid.

use crate::support::*;
use isomarch::Framework;
use isomarch::internal::document::explore::gallery::Pick;
use isomarch::internal::energy::elastic::elastic_energy;
use isomarch::internal::energy::plate::{POISSON, Plate};
use isomarch::internal::energy::{Bending, Patch};
use isomarch::internal::generation::grid::Grid;
use isomarch::internal::generation::{Layout, Recipe, Topology};
use isomarch::internal::geometry::Point;
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::angles::area_from_sides;
use isomarch::internal::geometry::points::lerp;
use isomarch::internal::model::Parts;
use isomarch::internal::model::material::sheet::Start;
use isomarch::internal::numerics::residuals::Residuals;

/// A flat unit square, on a grid whose triangles are long and, with `shake`, uneven.
fn square(rows: usize, shake: f64) -> (Framework, Vec<Point>) {
    let grid = Grid::new(Topology::Strip, Layout::Regular, 2 * rows, rows);
    let nudges = random_points(&mut random(1), grid.chart.len());
    let place = |(&[x, y], by): (&[f64; 2], Point)| {
        Point::new(x + shake * by.x / (2 * rows) as f64, y + shake * by.y / rows as f64, 0.0)
    };
    let flat: Vec<Point> = grid.chart.iter().zip(nudges).map(place).collect();
    (Parts::measured(&flat, grid.faces, []).build().unwrap(), flat)
}

fn area(framework: &Framework) -> f64 {
    let side = |a: usize, b: usize| framework.distance(a, b).unwrap();
    framework.faces().iter().map(|&[a, b, c]| area_from_sides([side(a, b), side(b, c), side(c, a)]).unwrap()).sum()
}

/// Onto a cylinder of curvature 1, whose axis is at this angle to the rows.
fn rolled(flat: &[Point], degrees: f64) -> Vec<Point> {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let roll = |p: &Point| (p.x * cosine + p.y * sine, p.y * cosine - p.x * sine);
    flat.iter().map(roll).map(|(along, round)| Point::new(along, round.sin(), round.cos())).collect()
}

const ANGLES: [f64; 6] = [0.0, 20.0, 45.0, 70.0, 90.0, 135.0];

#[test]
fn a_cylinders_bending_converges_whichever_way_the_edges_run() {
    for shake in [0.0, 0.15] {
        let worst = [10, 20, 40].map(|rows| {
            let (framework, flat) = square(rows, shake);
            let plate = Plate::new(&Patch::unpinned(&framework), 0.01);
            let exact = 0.01f64.powi(2) / 12.0 * area(&framework);
            ANGLES
                .map(|angle| (plate.bending(&rolled(&flat, angle)) / exact - 1.0).abs())
                .into_iter()
                .fold(0.0, f64::max)
        });
        assert!(worst[1] < 0.6 * worst[0] && worst[2] < 0.6 * worst[1] && worst[2] < 0.03, "{shake}: {worst:?}");
    }
}

#[test]
fn folds_that_are_charged_alone_do_depend_on_the_edges() {
    let (framework, flat) = square(40, 0.0);
    let hinges = Bending::new(&Patch::unpinned(&framework), 1.0);
    let costs = ANGLES.map(|angle| hinges.cost(&rolled(&flat, angle)));
    assert!(costs.into_iter().fold(0.0, f64::max) > 1.3 * costs.into_iter().fold(f64::INFINITY, f64::min), "{costs:?}");
}

#[test]
fn an_even_strain_costs_what_hookes_law_says() {
    let (framework, flat) = square(6, 0.15);
    let strain = nalgebra::Matrix2::new(2e-6, 1e-6, 1e-6, -5e-7);
    let strained: Vec<Point> = flat.iter().map(|point| point + (strain * point.xy()).push(0.0)).collect();
    let exact = area(&framework) * ((1.0 - POISSON) * strain.norm_squared() + POISSON * strain.trace().powi(2));
    assert!((Plate::new(&Patch::unpinned(&framework), 0.01).stretching(&strained) / exact - 1.0).abs() < 1e-3);
}

fn keeps_its_lengths_and_its_state_at_every_size(name: &str, waves: u32) {
    let states = (10..=40).map(|rows| {
        let state = opened(Recipe { rows, ..scene(name).recipe.unwrap() });
        assert!(
            state.is_embedding() && state.remarks()[0].contains("checked minimum"),
            "{rows} rows: {:?}",
            state.remarks()
        );
        state.buckling.unwrap()
    });
    let states: Vec<_> = states.collect();
    assert!(
        states.iter().all(|state| state.waves == waves && (state.energy / states[30].energy - 1.0).abs() < 0.04),
        "{states:?}"
    );
}

#[test]
fn the_hyperbolic_disc_is_one_saddle_from_10_to_40_rows() {
    keeps_its_lengths_and_its_state_at_every_size("hyperbolic-disc", 2);
}

#[test]
fn the_sphere_cap_is_one_dome_from_10_to_40_rows() {
    keeps_its_lengths_and_its_state_at_every_size("sphere-cap", 0);
}

#[test]
fn a_shallow_saddle_has_the_energy_of_its_two_curvatures() {
    let mut recipe = with_metric("hyperbolic-disc", |metric| metric.thickness = 1e-4);
    recipe.parameters[0].value = 0.3;
    // Curvatures of 1 and −1 give |S|² = 2 (1 − ν), and the energy is half of t²/12 times that over the area.
    let exact = 1e-8 / 12.0 * (1.0 - POISSON) * std::f64::consts::TAU * (0.3f64.cosh() - 1.0);
    let energy = opened(recipe).buckling.unwrap().energy;
    assert!((energy / exact - 1.0).abs() < 0.05, "{energy} against {exact}");
}

#[test]
fn waves_that_are_asked_for_either_last_or_are_called_unstable() {
    for asked in 2..=6 {
        let state = opened(with_metric("hyperbolic-disc", |metric| metric.start = Start::Waves(asked)));
        let rim = &state.positions()[state.positions().len() - 84..];
        let level = rim.iter().map(|point| point.z).sum::<f64>() / 84.0;
        let crests = (0..84).filter(|&i| rim[i].z <= level && rim[(i + 1) % 84].z > level).count() as u32;
        assert_eq!(state.buckling.unwrap().waves, crests);
        assert_eq!(state.remarks()[0].contains("unstable"), crests != asked, "{:?}", state.remarks());
    }
}

#[test]
fn a_wide_disc_has_rivals_of_two_and_three_waves() {
    let disc = opened(with_values("hyperbolic-disc", &[("radius", 2.0)]));
    let states = gathered(&disc, Pick::Stable, 12);
    assert!([2, 3].into_iter().all(|count| states.iter().any(|state| state.waves == Some(count))));
    assert!(states.iter().all(|state| state.is_embedding) && !disc.headline().contains("least"));
}

#[test]
fn a_way_between_stable_sheets_climbs_from_both_and_far_less_than_the_straight_one() {
    let mut recipe = with_values("hyperbolic-disc", &[("radius", 2.0)]);
    recipe.rows = 11;
    let disc = opened(recipe);
    let states = gathered(&disc, Pick::Stable, 2);
    let way = isomarch::internal::path::transition(
        disc.framework(),
        [states[0].shape.positions(), states[1].shape.positions()],
        &free(),
    )
    .unwrap();
    let half_way = lerp(
        states[0].shape.positions(),
        &aligned(states[1].shape.positions(), states[0].shape.positions(), Mirror::Forbidden),
        0.5,
    );
    let straight = elastic_energy(disc.framework(), &isomarch::Embedding::new(disc.framework(), half_way));
    assert!(way.barrier() > 0.0 && way.barrier_back() > 0.0 && way.peak < straight / 10.0, "{} {straight}", way.peak);
}
