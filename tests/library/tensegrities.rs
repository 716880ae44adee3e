//! Struts and cables: when they are rigid, and the form that they take.

use crate::support::*;
use isomarch::{Embedding, Finding, Framework, Mobility, Scene};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Two rings of cables joined by cables, with a strut on the longer diagonal of each side.
fn prism(struts: usize, twist: f64) -> (Framework, Embedding) {
    let corner = |vertex: usize| {
        let level = (vertex / struts) as f64;
        let (y, x) = (TAU * vertex as f64 / struts as f64 + level * twist).sin_cos();
        [x, y, 1.5 * level]
    };
    let shape: Vec<_> = (0..2 * struts).map(corner).collect();
    let next = |vertex: usize| (vertex + 1) % struts;
    let cables: Vec<_> =
        (0..struts).flat_map(|v| [[v, next(v)], [struts + v, struts + next(v)], [v, struts + v]]).collect();
    let bars: Vec<_> = (0..struts).map(|v| [v, struts + next(v)]).chain(cables.clone()).collect();
    let framework = Framework::from_shape(&shape, &[], &bars).unwrap().with_cables(&cables).unwrap();
    let shape = Embedding::measure(&framework, &shape).unwrap();
    (framework, shape)
}

/// Each cable as a range that starts at zero.
fn with_ranges(framework: &Framework) -> Framework {
    let changed = framework.edited(|parts| {
        for edge in parts.edges.iter_mut().filter(|edge| edge.is_cable) {
            (edge.length, edge.slack, edge.is_cable) = (edge.length / 2.0, edge.length / 2.0, false);
        }
    });
    changed.unwrap()
}

fn rigid_twist(struts: usize) -> f64 {
    FRAC_PI_2 - PI / struts as f64
}

fn mobility(framework: &Framework, shape: &Embedding) -> Mobility {
    isomarch::analyse(framework, Some(shape), &free()).unwrap().this_shape
}

#[test]
fn a_prism_is_rigid_at_its_own_twist_and_limp_at_any_other() {
    for struts in 3..=7 {
        let (framework, shape) = prism(struts, rigid_twist(struts));
        assert_eq!(mobility(&framework, &shape), Mobility::Rigid, "{struts}");
        let (framework, shape) = prism(struts, rigid_twist(struts) - 0.2);
        assert_eq!(mobility(&framework, &shape), Mobility::Flexible, "{struts}");
    }
}

#[test]
fn a_prism_with_cables_for_struts_or_struts_for_cables_is_told_apart() {
    let (framework, shape) = prism(3, rigid_twist(3));
    let ends = |wanted: fn(bool) -> bool| -> Vec<[usize; 2]> {
        framework.edges().iter().filter(|edge| wanted(edge.is_cable)).map(|edge| edge.ends).collect()
    };
    let all_cables = framework.with_cables(&ends(|_| true)).unwrap();
    assert_eq!(isomarch::analyse(&all_cables, Some(&shape), &free()).unwrap().verdict, Finding::Flexible);
    // With the signs of its stress reversed, that stress pushes the flex on and does not stiffen it.
    assert_ne!(mobility(&framework.with_cables(&ends(|is_cable| !is_cable)).unwrap(), &shape), Mobility::Rigid);

    assert_eq!(mobility(&with_ranges(&framework), &shape), Mobility::Rigid);
}

#[test]
fn a_square_in_the_plane_needs_both_diagonals_if_they_are_cables() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let square = |diagonals: &[(usize, usize, f64)]| {
        let edges: Vec<_> = (0..4).map(|side| (side, (side + 1) % 4, 1.0)).chain(diagonals.iter().copied()).collect();
        let cables: Vec<_> = diagonals.iter().map(|edge| [edge.0, edge.1]).collect();
        let framework =
            Framework::new(4, &[], &edges, &[]).unwrap().in_space(2, 0.0).unwrap().with_cables(&cables).unwrap();
        mobility(&framework, &Embedding::measure_in_space(&framework, &corners).unwrap())
    };
    let taut = 2f64.sqrt();
    assert_eq!(square(&[(0, 2, taut), (1, 3, taut)]), Mobility::Rigid);
    assert_eq!(square(&[(0, 2, taut)]), Mobility::Flexible);
    assert_eq!(square(&[(0, 2, taut), (1, 3, 1.5)]), Mobility::Flexible);
}

#[test]
fn a_limp_prism_is_drawn_tight_at_the_closed_forms_twist() {
    for struts in 3..=5 {
        let (framework, shape) = prism(struts, rigid_twist(struts) - 0.3);
        let formed = isomarch::find_form(&Scene::new(framework).with_shape(&shape).unwrap(), &free()).unwrap();
        let shape = formed.shape().unwrap();
        let side = |first: usize| shape.positions()[first + 1] - shape.positions()[first];
        assert!((side(0).angle(&side(struts)) - rigid_twist(struts)).abs() < 1e-6, "{struts}");
        assert!(formed.remarks()[0].contains("each was shortened by") && shape.max_length_error() < 1e-9);
        assert_eq!(mobility(formed.framework(), &shape), Mobility::Rigid, "{struts}");
        // Its own form needs no change.
        assert_eq!(isomarch::find_form(&formed, &free()).unwrap().framework(), formed.framework());
    }
}

#[test]
fn a_prism_is_found_from_its_lengths_alone_with_cables_or_with_ranges() {
    for struts in [3, 4] {
        let (cabled, _) = prism(struts, rigid_twist(struts));
        for framework in [with_ranges(&cabled), cabled] {
            let shape = isomarch::solve(&framework, &free()).unwrap();
            assert!(framework.is_kept_by(&shape));
            assert_eq!(mobility(&framework, &shape), Mobility::Rigid, "{struts}");
            assert_eq!(isomarch::analyse(&framework, None, &free()).unwrap().this_shape, Mobility::Rigid, "{struts}");
        }
    }
}
