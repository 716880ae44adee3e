//! Conditions, stable states and the ways between them.

use crate::driver::Window;
use isomarch::internal::geometry::farthest_apart;

#[test]
fn a_path_is_played_between_two_gallery_shapes() {
    let window = Window::open("kresling-tower");
    window.click("Shapes");
    window.choose(&["Which shapes", "Stable"]);
    window.see("4 shapes");
    window.click("Shape 3");
    let end = window.export("end.obj");
    window.click("Shape 1");
    let start = window.export("start.obj");
    assert!(farthest_apart(&start, &end) > 0.5);

    window.right_click_at(window.middle_of("Shape 3"));
    window.click("Find the way there");
    window.see("Barrier ");
    window.see("Edges that bear it");
    // It plays by itself, and only its last frame can be kept.
    window.see("Keep this shape");
    window.click("Energy plot");
    window.until("the plot scrub", |probe| {
        crate::driver::texts(probe).all(|text| text != "Keep this shape").then_some(())
    });
    window.click("Make");
    window.see("Make needs one shape");
    window.key("End");
    window.click("Keep this shape");
    assert_eq!(window.export("kept.obj"), end);
}

#[test]
fn the_map_plays_a_way_and_leads_to_a_strained_state() {
    let window = Window::open("snapping-dome");
    window.click("Shapes");
    window.choose(&["Which shapes", "Stable"]);
    window.click("Path from 1 to 2");
    window.see(" back.");
    window.click("State 2");
    window.see("This is a strained state, not an embedding");
}

#[test]
fn a_condition_narrows_the_count_and_the_gallery() {
    let window = Window::open("octahedron-16");
    window.see("16 shapes, 4 without crossings");
    window.click("Shapes");
    window.see("16 shapes, shown as 8");
    window.click("Shape 5");
    window.choose(&["Options", "No crossing"]);
    window.key("Escape");
    window.see("4 shapes, shown as 2");
    let shape = window.export("clear.obj");
    let framework = isomarch::open("octahedron-16").unwrap();
    assert!(framework.with_no_crossing(true).accepts(&shape));
    window.choose(&["Options", "Fold limit"]);
    window.see("without crossings or folds over 120°");
}
