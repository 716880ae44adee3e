//! Models that are not clean unfold as the surface that they mean.

use crate::making::{A4, printed, sized};
use crate::support::*;
use isomarch::internal::document::State;
use isomarch::internal::document::making::{Product, Route};
use isomarch::internal::make::mending::mended;
use std::sync::Arc;

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nv 0 0 1\nv 1 0 1\nv 0 1 1\nv 1 1 1\n";
const FIVE_SIDES: &str = "f 5 6 8 7\nf 1 2 6 5\nf 2 4 8 6\nf 4 3 7 8\nf 3 1 5 7\n";

fn model(text: &str) -> Arc<State> {
    sized(parse(text, "obj").unwrap(), 30.0)
}

fn remarks(state: &Arc<State>) -> String {
    Product::new(state, Route::Net(Some(A4)), &free()).unwrap().sentences().join(" ")
}

/// The area, and whether every edge has two faces.
fn surface(state: &State) -> (f64, bool) {
    let charts = mended(state.framework()).unwrap().0;
    assert!(charts.areas.iter().all(|&area| area > 1.0));
    (charts.areas.iter().sum(), charts.twins.iter().all(Option::is_some))
}

/// Each face, and then each again from its other side.
fn double_sided(text: &str) -> String {
    let backs = text.lines().filter_map(|line| line.strip_prefix("f "));
    let backs = backs.map(|corners| format!("f {}\n", corners.split(' ').rev().collect::<Vec<_>>().join(" ")));
    text.to_owned() + &backs.collect::<String>()
}

#[test]
fn faces_of_no_area_go_and_leave_a_closed_box() {
    let bottoms = [
        "v 0.5 0 0\nf 1 9 2\nf 1 3 9\nf 9 3 4\nf 9 4 2\n",
        "v 0.3 0 0\nv 0.7 0 0\nf 1 9 10\nf 1 10 2\nf 1 3 9\nf 9 3 10\nf 10 3 4\nf 10 4 2\n",
        "v 1 0 0\nf 1 9 2\nf 2 9 4\nf 1 3 4\nf 1 4 9\n",
    ];
    for bottom in bottoms {
        let state = model(&format!("{CORNERS}{bottom}{FIVE_SIDES}"));
        let (area, is_closed) = surface(&state);
        assert!((area / 5400.0 - 1.0).abs() < 1e-7 && is_closed, "{area} with {bottom}");
        assert!(remarks(&state).contains("of no area"));
    }
}

#[test]
fn double_sided_polygons_are_taken_once() {
    let state = model(&double_sided(&format!("{CORNERS}f 1 3 4 2\n{FIVE_SIDES}")));
    assert_eq!((printed(&state, A4).joints, surface(&state).1), (7, true));
    assert!(remarks(&state).contains("listed twice"));
    // An L has too few diagonals for its two sides to differ in all of them.
    let letter = "v 0 0 0\nv 3 0 0\nv 3 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\nf 1 2 3 4 5 6\n";
    assert!((surface(&model(&double_sided(letter))).0 - 500.0).abs() < 1e-9);
}

#[test]
fn two_cubes_that_share_an_edge_each_have_seven_joints() {
    let more = "v 2 1 0\nv 1 2 0\nv 2 2 0\nv 2 1 1\nv 1 2 1\nv 2 2 1\n";
    let other = "f 4 10 11 9\nf 8 12 14 13\nf 4 9 12 8\nf 9 11 14 12\nf 11 10 13 14\nf 10 4 8 13\n";
    let state = model(&format!("{CORNERS}{more}f 1 3 4 2\n{FIVE_SIDES}{other}"));
    assert_eq!(printed(&state, A4).joints, 14);
    assert!(remarks(&state).contains("taken apart at edge 4–8"));
}

#[test]
fn a_model_that_is_all_slivers_is_refused_by_its_place() {
    let why = mended(model("v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n").framework()).err().unwrap();
    assert!(why.to_string().contains("(1, 2, 3) has no area"), "{why}");
}

#[test]
fn a_double_sided_model_that_was_cut_into_triangles_is_taken_once() {
    let in_fans = |text: String| {
        let fan = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
            ["f", first, ref rest @ ..] => {
                rest.windows(2).map(|pair| format!("f {first} {} {}\n", pair[0], pair[1])).collect()
            }
            _ => format!("{line}\n"),
        };
        model(&text.lines().map(fan).collect::<String>())
    };
    let (area, is_closed) = surface(&in_fans(double_sided(&format!("{CORNERS}f 1 3 4 2\n{FIVE_SIDES}"))));
    assert!((area - 5400.0).abs() < 1e-9 && is_closed);
    let (area, is_closed) = surface(&in_fans(double_sided(&format!("{CORNERS}{FIVE_SIDES}"))));
    assert!((area - 4500.0).abs() < 1e-9 && !is_closed);
    let house = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 2 0\nv 0 1 0\nv 0 0 2\nv 2 0 2\nv 2 1 2\nv 1 2 2\nv 0 1 2\n";
    let walls = "f 5 4 3 2 1\nf 6 7 8 9 10\nf 1 2 7 6\nf 2 3 8 7\nf 3 4 9 8\nf 4 5 10 9\nf 5 1 6 10\n";
    let (area, is_closed) = surface(&in_fans(double_sided(&format!("{house}{walls}"))));
    assert!((area / 225.0 - (14.0 + 32f64.sqrt())).abs() < 1e-9 && is_closed);
}

#[test]
fn a_sliver_that_rounding_has_given_some_area_leaves_no_valley_on_a_box() {
    let exact = parse(&format!("{CORNERS}v 0.5 0 0\nf 1 9 2\nf 1 3 9\nf 9 3 4\nf 9 4 2\n{FIVE_SIDES}"), "obj").unwrap();
    for turn in 1..=6 {
        let turn = nalgebra::Rotation3::from_euler_angles(0.3 * f64::from(turn), 0.7, 0.2 * f64::from(turn));
        let corners = exact.target.iter().flat_map(|shape| shape.iter()).map(|point| turn * point * 40.0);
        let mut text: String = corners.map(|at| format!("v {:.3} {:.3} {:.3}\n", at.x, at.y, at.z)).collect();
        text.extend(exact.framework.faces().iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1)));
        let net = printed(&State::open(parse(&text, "obj").unwrap(), &free()).into(), A4).net;
        assert!(net.folds.iter().all(|&fold| fold < 0.005) && net.repairs.slivers.len() == 1);
    }
}
