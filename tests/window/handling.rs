//! Pulling with a real pointer, and the sliders that move a shape.

use crate::driver::{Pixel, Window};
use isomarch::internal::geometry::{centroid, farthest_apart};
use std::f64::consts::TAU;

fn distance(one: Pixel, other: Pixel) -> f64 {
    f64::hypot(one[0] - other[0], one[1] - other[1])
}

/// Moves the hand, and gives the vertex and the length error once the shape has stopped.
pub fn pull_to(window: &Window, at: Pixel) -> (Pixel, f64) {
    window.move_to(at);
    let held = window.until("the shape stop", |probe| {
        Some(probe["held"].clone()).filter(|held| probe["settled"] == true && !held.is_null())
    });
    (serde_json::from_value(held["at"].clone()).unwrap(), held["length_error"].as_f64().unwrap())
}

#[test]
fn a_linkage_is_turned_through_a_whole_cycle_with_its_lengths_kept() {
    let window = Window::open("jansen-leg");
    window.see("The motion closes");
    let [axle, crank, foot] = [0, 2, 7].map(|vertex| window.vertex(vertex));
    let radius = distance(axle, crank);
    let start = f64::atan2(crank[1] - axle[1], crank[0] - axle[0]);
    window.press_at(crank);
    for angle in (1..=12).map(|step| start + TAU * f64::from(step) / 12.0) {
        let goal = [axle[0] + radius * angle.cos(), axle[1] + radius * angle.sin()];
        let (at, length_error) = pull_to(&window, goal);
        assert!(distance(at, goal) < 2.0 && length_error < 1e-9, "{at:?} for {goal:?}, off by {length_error}");
    }
    window.release();
    assert!(distance(window.vertex(7), foot) < 6.0);

    // The slider has the same cycle, and Escape takes back a pull from one of its frames.
    window.click("Cycle");
    window.see("Keep this shape");
    window.key("Escape");
    window.press_at(window.vertex(2));
    pull_to(&window, [axle[0] - radius, axle[1]]);
    window.key("Escape");
    window.release();
    assert!(distance(window.vertex(7), foot) < 6.0);
    window.key("ctrl+z");
    window.see("Undid the pull");
    assert_eq!(window.vertex(7), foot);
}

#[test]
fn the_dome_is_snapped_through_along_an_axis_and_that_is_undone() {
    let window = Window::open("snapping-dome");
    let before = window.export("before.obj");
    let crown = window.vertex(0);
    window.press_at(crown);
    pull_to(&window, [crown[0], crown[1] + 12.0]);
    window.key("z");
    window.see("Pulling vertex 0 along z");
    pull_to(&window, [crown[0] + 40.0, crown[1] + 110.0]);
    window.see("largest strain");
    window.release();
    window.see("This shape rests under strain");
    assert!(window.export("snapped.obj")[0].z < before[0].z - 0.1);
    window.click("★ Keep this shape");
    window.settled();
    for undone in ["favourite", "pull"] {
        window.key("ctrl+z");
        window.see(&format!("Undid the {undone}"));
    }
    window.see("This shape keeps all lengths");
    assert_eq!(window.export("after.obj"), before);
}

#[test]
fn the_gem_is_dented_while_it_is_counted_and_the_background_still_turns_it() {
    let window = Window::open("gem");
    let before = window.export("before.obj");
    let pixels: Vec<Pixel> = (0..before.len()).map(|vertex| window.vertex(vertex)).collect();
    let middle = [0, 1].map(|axis| pixels.iter().map(|at| at[axis]).sum::<f64>() / pixels.len() as f64);
    let top = (0..pixels.len()).min_by(|&a, &b| pixels[a][1].total_cmp(&pixels[b][1])).unwrap();
    window.press_at(pixels[top]);
    pull_to(&window, [0, 1].map(|axis| pixels[top][axis] + 0.35 * (middle[axis] - pixels[top][axis])));
    window.release();
    window.see("★ Keep this shape");
    let dented = window.export("dented.obj");
    let centre = centroid(&before);
    assert!(
        (dented[top] - centre).norm() < 0.9 * (before[top] - centre).norm()
            && (centroid(&dented) - centre).norm() < 1e-9
    );
    assert!(isomarch::open("gem").unwrap().max_length_error(&dented) < 1e-9);

    let camera = window.settled()["camera"].clone();
    window.drag([280.0, 300.0], [300.0, 340.0]);
    assert_ne!(window.settled()["camera"], camera);
    assert_eq!(farthest_apart(&window.export("turned.obj"), &dented), 0.0);
}

#[test]
fn a_bar_is_made_an_actuator_and_driven_by_its_slider() {
    let window = Window::open("two-tetrahedra");
    let tip = 3;
    let neighbour = isomarch::open("two-tetrahedra").unwrap().graph().neighbours(tip).max().unwrap();
    let length = |name: &str| Some(window.export(name)).map(|shape| (shape[tip] - shape[neighbour]).norm()).unwrap();
    let before = length("before.obj");
    window.click_at(window.vertex(tip));
    window.holding("shift", || window.click_at(window.vertex(neighbour)));
    window.right_click_at(window.vertex(neighbour));
    window.click("Drive its length");
    let slider = window.middle_of(&format!("Drive bar {}–{}", neighbour.min(tip), neighbour.max(tip)));
    window.drag(slider, [slider[0] + 200.0, slider[1]]);
    assert!((length("driven.obj") / before - 1.25).abs() < 1e-9);
    window.key("ctrl+z");
    window.see("Undid the drive");
    assert!((length("undone.obj") / before - 1.0).abs() < 1e-12);
}
