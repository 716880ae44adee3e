//! The plane, the sphere and the Poincaré disc.

use crate::driver::Window;

/// The x and y of each vertex, as the window exports them.
fn exported(window: &Window, name: &str) -> Vec<[f64; 2]> {
    window.settled();
    window.key("ctrl+e");
    window.give_path(name);
    window.see(&format!("Wrote {name}"));
    let place = |line: &str| [1, 2].map(|column| line.split(',').nth(column).unwrap().parse().unwrap());
    std::fs::read_to_string(window.path(name)).unwrap().lines().skip(1).map(place).collect()
}

#[test]
fn a_joint_in_the_disc_is_flipped_by_its_ring_and_pinned() {
    let window = Window::open("disc-linkage");
    window.see("in the hyperbolic plane");
    let before = exported(&window, "before.csv");
    window.click_at(window.vertex(6));
    window.click_at(window.ghost());
    window.see("Flipped vertex 6");
    let after = exported(&window, "after.csv");
    let moved =
        |vertex: usize| f64::hypot(after[vertex][0] - before[vertex][0], after[vertex][1] - before[vertex][1]) > 1e-6;
    assert_eq!((0..8).filter(|&vertex| moved(vertex)).collect::<Vec<_>>(), [6]);
    let linkage = isomarch::open("disc-linkage").unwrap();
    assert!(isomarch::Embedding::measure_in_space(&linkage, &after).unwrap().max_length_error() < 1e-8);
    window.key("p");
    window.expect("pins", 3);
    window.key("shift+Left");
    window.key("Right");
    window.expect("shown", 1);
}

#[test]
fn a_table_is_taken_from_space_to_space() {
    let mut window = Window::open("pyramid");
    std::fs::write(window.path("kite.csv"), "a,b,1\na,c,1\nb,c,1\nb,d,2\nc,d,2\n").unwrap();
    window.start("kite.csv");
    window.see("Infinitely many");
    for (choice, headline) in [("Plane", "in the plane"), ("Sphere", "on the sphere")] {
        window.click("Kind of space");
        window.click(choice);
        window.see(headline);
        window.see("4 shapes");
    }
    window.key("ctrl+z");
    window.see("in the plane");
}
