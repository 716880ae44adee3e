//! The central gestures, and building a mesh from nothing.

use crate::driver::Window;
use crate::{blossom, volume};
use isomarch::Control;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io;
use isomarch::internal::solve::Plan;
use serde_json::json;

/// For each step of blossom's march, its vertex and whether that stands over its references.
fn sides(shape: &[Point]) -> Vec<(usize, bool)> {
    let plan = Plan::new(&io::open("blossom".as_ref()).unwrap().framework);
    let side = |step: usize| {
        let [a, b, c] = [0, 1, 2].map(|index| plan.references(step)[index].vertex());
        (plan.vertex(step), volume(shape, [plan.vertex(step), a, b, c]) > 0.0)
    };
    (0..plan.len()).map(side).collect()
}

#[test]
fn a_dragged_pin_stops_where_the_shape_ends_and_tells_what_it_changed() {
    let window = Window::open("blossom");
    let start = window.export("start.obj");
    let at = window.vertex(8);
    window.click_at(at);
    window.expect("selection", json!([8]));
    window.drag(at, [at[0], at[1] - 60.0]);
    window.see("This shape ends once pin 8");
    window.see("7–8 is");
    window.see("8–9 is");
    let dragged = window.export("dragged.obj");
    assert!(dragged[8] != start[8] && sides(&dragged) == sides(&start));
    window.click("Move it anyway, changing all its lengths");
    window.see("8–48 is");
    assert!((window.vertex(8)[1] - (at[1] - 60.0)).abs() < 1.5);
    window.key("ctrl+z");
    window.click("Undo the move of a pin");
    assert_eq!(window.export("undone.obj"), start);
}

#[test]
fn the_toggle_shows_the_same_surface_and_gives_the_work_back() {
    let window = Window::open("blossom");
    window.click_at(window.vertex(136));
    window.key("f");
    window.see("Flipped vertex 136");
    window.key("p");
    window.expect("pins", 41);
    let worked = window.export("worked.obj");

    window.key("l");
    window.see("1 shape");
    let rim = |index: usize| blossom((7 + 8 * index) as f64 * std::f64::consts::TAU / 320.0, 2.0);
    assert!(farthest_apart(&window.export("i4.obj")[560..], &(0..40).map(rim).collect::<Vec<_>>()) < 1e-9);

    window.key("l");
    window.expect("pins", 41);
    assert_eq!(window.export("back.obj"), worked);
}

#[test]
fn ten_cells_clicked_in_turn_all_stay_flipped() {
    let window = Window::open("blossom");
    let mut state = State::open(io::open("blossom".as_ref()).unwrap(), &Control::default());
    window.idle();
    let [left, top, right, _]: [f64; 4] = window.until("the strip", |probe| {
        let strip = probe["widgets"].as_array()?.iter().find(|widget| widget["text"] == "Branch strip")?;
        serde_json::from_value(strip["rect"].clone()).ok()
    });
    // A repair may turn a cell before it is clicked, so the library tells which side each click asks for.
    let mut wanted = Vec::new();
    for step in (0..10).map(|index| 3 + 12 * index) {
        let vertex = state.plan.vertex(step);
        window.click_at([left + (right - left) * (step as f64 + 0.5) / 120.0, top + 8.0]);
        window.see(&format!("Flipped vertex {vertex}"));
        wanted.push((vertex, !sides(state.positions())[step].1));
        state = state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &Control::default()).unwrap().state;
    }
    let end = sides(&window.export("end.obj"));
    assert!(wanted.iter().all(|side| end.contains(side)));
}

#[test]
fn a_mesh_is_built_up_from_a_triangle_and_taken_down_again() {
    let window = Window::open("pyramid");
    ["File", "New ⏵", "From a triangle"].into_iter().for_each(|entry| window.click(entry));
    window.expect("vertex_count", 3);
    window.key("ctrl+a");
    window.key("a");
    window.expect("selection", json!([3]));
    window.see("2 shapes");
    let view: [f64; 4] = serde_json::from_value(window.settled()["view"].clone()).unwrap();
    let [x, y] = window.vertex(3);
    assert!((view[0]..view[2]).contains(&x) && (view[1]..view[3]).contains(&y));
    window.key("BackSpace");
    window.expect("vertex_count", 3);
}

#[test]
fn a_four_bar_is_drawn_from_nothing_and_turned() {
    let window = Window::open("pyramid");
    window.choose(&["File", "New ⏵", "A linkage, to draw"]);
    window.expect("vertex_count", 1);
    let [x, y] = window.vertex(0);
    for (count, [across, up]) in (2..).zip([[0.0, 60.0], [230.0, 170.0], [250.0, 0.0]]) {
        window.click_at([x + across, y - up]);
        window.expect("vertex_count", count);
    }
    window.key("p");
    window.key("Escape");
    window.see("4 vertices · 3 edges · 2 pins");
    window.see("Infinitely many shapes in the plane");
    // The shortest bar and the longest are shorter than the other two, so by Grashof's rule the crank turns right round.
    window.see("The motion closes");
    let rocker = window.vertex(2);
    window.drag(window.vertex(1), [x + 60.0, y]);
    let apart = |one: [f64; 2], other: [f64; 2]| f64::hypot(one[0] - other[0], one[1] - other[1]);
    assert!(apart(window.vertex(1), [x + 60.0, y]) < 2.0 && apart(window.vertex(2), rocker) > 10.0);
    assert!((apart(window.vertex(2), window.vertex(3)) - f64::hypot(20.0, 170.0)).abs() < 1.0);

    // A bar across locks it.
    window.right_click_at(window.vertex(0));
    window.click("Draw bars from here");
    window.click_at(window.vertex(2));
    window.see("4 shapes in the plane");
}

#[test]
fn a_right_click_pins_a_vertex_sets_a_length_and_deletes_a_face() {
    let window = Window::open("gem");
    let before = window.export("before.obj");
    let gem = isomarch::open("gem").unwrap();
    let middle = |corners: &[usize]| {
        [0, 1].map(|axis| corners.iter().map(|&corner| window.vertex(corner)[axis]).sum::<f64>() / corners.len() as f64)
    };
    window.right_click_at(middle(&(0..32).collect::<Vec<_>>()).map(|side| side + 9.0));
    let picked: Vec<usize> = window.until("a selection", |probe| {
        serde_json::from_value(probe["selection"].clone()).ok().filter(|picked: &Vec<usize>| !picked.is_empty())
    });
    window.key("Escape");
    let face = *gem.faces().iter().find(|face| picked.iter().all(|corner| face.contains(corner))).unwrap();

    window.right_click_at(middle(&face[..2]));
    let length = (before[face[0]] - before[face[1]]).norm();
    window.click_field_beside("Drive its length");
    window.type_over(&format!("{:.3}", 1.02 * length));
    window.key("Return");
    window.key("Escape");
    let after = window.export("after.obj");
    assert!(((after[face[0]] - after[face[1]]).norm() - 1.02 * length).abs() < 1e-3);

    window.right_click_at(middle(&face));
    window.click("Delete");
    window.export("open.obj");
    let faces =
        std::fs::read_to_string(window.path("open.obj")).unwrap().lines().filter(|line| line.starts_with("f ")).count();
    assert_eq!(faces, gem.faces().len() - 1);

    window.key("Escape");
    window.right_click_at(window.vertex(face[2]));
    window.click("Pin P");
    window.expect("pinned", json!([face[2]]));
}

#[test]
fn a_copied_table_is_pasted_as_a_new_scene() {
    let window = Window::open("pyramid");
    ["File", "New ⏵", "From a table of lengths…"].into_iter().for_each(|entry| window.click(entry));
    window.see("Nothing to read yet");
    window.expect("typing", true);
    window.type_over("a b 3");
    "Return b space c space 4 Return c space a space 5".split(' ').for_each(|key| window.key(key));
    window.key("ctrl+a");
    window.holding("ctrl", || window.key("c"));
    window.click("Cancel");
    window.key("ctrl+v");
    window.see("Read 3 vertices and 3 lengths");
    window.click("Open");
    window.expect("vertex_count", 3);
    window.key("ctrl+n");
    window.see("Save your changes?");
}
