//! Lengths with errors in them, as the window shows them.

use crate::driver::Window;

#[test]
fn the_edges_that_matter_most_are_listed_and_colour_the_view() {
    let window = Window::open("two-tetrahedra");
    window.click("Rigidity");
    window.click("If the lengths are a little off");
    window.see("may move most");
    window.see("Shift over length error");
}

#[test]
fn a_rival_is_offered_and_visited() {
    let mut window = Window::open("two-tetrahedra");
    // Five points with all their distances, and a sixth with two places.
    let points =
        [[0.0, 0.0, 0.0], [4.0, 0.1, 0.0], [1.0, 3.0, 0.2], [1.5, 1.0, 2.5], [3.0, 2.5, 1.5], [2.0, 1.0, -1.7]];
    let row = |(a, b): (usize, usize)| {
        format!(
            "{a},{b},{:.4}\n",
            (nalgebra::Vector3::<f64>::from(points[a]) - nalgebra::Vector3::from(points[b])).norm()
        )
    };
    let pairs = (0..6).flat_map(|b| (0..if b < 5 { b } else { 3 }).map(move |a| (a, b)));
    std::fs::write(window.path("bars.csv"), pairs.map(row).collect::<String>()).unwrap();
    window.start("bars.csv");
    window.see("Another shape fits these lengths as well");
    let before = window.export("one.obj");
    window.click("Show both");
    window.click("Go to the other");
    assert!(isomarch::internal::geometry::farthest_apart(&before, &window.export("other.obj")) > 1.0);
}
