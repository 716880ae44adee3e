//! A flip can be seen before, and after.

use crate::driver::Window;
use isomarch::internal::document::State;
use isomarch::internal::geometry::camera::{Camera, Pixel};
use isomarch::internal::geometry::{Point, centroid};
use isomarch::internal::io;
use isomarch::internal::picture::picking::Picker;

#[test]
fn a_flip_at_the_back_turns_the_view_to_it() {
    let window = Window::open("gem");
    let state = State::open(io::open("gem".as_ref()).unwrap(), &Default::default());
    let sees = |shape: &[Point], vertex: usize| {
        let probe = window.settled();
        let [left, top, right, bottom]: [f64; 4] = serde_json::from_value(probe["view"].clone()).unwrap();
        let camera: Camera = serde_json::from_value(probe["camera"].clone()).unwrap();
        Picker::new(&state, shape, usize::MAX, camera.lens(Pixel::new(right - left, bottom - top))).sees(vertex)
    };
    let before = window.export("before.obj");
    let camera: Camera = serde_json::from_value(window.settled()["camera"].clone()).unwrap();
    let nearness = |vertex: &usize| camera.lens(Pixel::repeat(1.0)).project(&before[*vertex]).unwrap().z;
    let back = (0..32).min_by(|one, other| nearness(one).total_cmp(&nearness(other))).unwrap();
    assert!(!sees(&before, back));

    // A box selects what is hidden too.
    let [x, y] = window.vertex(back);
    window.holding("shift", || window.drag([x - 7.0, y - 7.0], [x + 7.0, y + 7.0]));
    window.expect("selection", serde_json::json!([back]));
    window.click_at(window.ghost());
    window.see(&format!("Flipped vertex {back}"));
    let after = window.export("after.obj");
    assert!((after[back] - centroid(&after)).norm() < (before[back] - centroid(&before)).norm() && sees(&after, back));
}

#[test]
fn the_ring_is_clear_of_its_vertex_and_pointing_tells_what_a_flip_would_do() {
    let window = Window::open("blossom");
    for _ in 0..12 {
        (0..3).for_each(|_| window.key("Left"));
        let [x, y] = window.ghost();
        let [own_x, own_y] = window.vertex(39 + window.settled()["shown"].as_u64().unwrap() as usize);
        assert!(f64::hypot(x - own_x, y - own_y) > 20.0);
    }
    window.key("End");
    window.move_to(window.vertex(136));
    window.see("Purple is its flip");
    window.move_to(window.vertex(8));
    window.see("Cannot flip vertex 8: it is held in place");
}

#[test]
fn a_surprise_is_far_from_the_last_shape_and_is_undone() {
    let window = Window::open("small-ring");
    let framework = isomarch::open("small-ring").unwrap().with_no_crossing(true);
    let start = window.export("start.obj");
    window.click("Surprise me");
    let other = window.export("other.obj");
    assert!(framework.accepts(&other) && isomarch::internal::geometry::farthest_apart(&start, &other) > 0.2);
    window.key("ctrl+z");
    assert_eq!(window.export("undone.obj"), start);
}
