//! A plain mesh, with no march and no braces.

use crate::driver::Window;
use isomarch::Control;
use isomarch::internal::geometry::farthest_apart;
use serde_json::json;

#[test]
fn a_plain_obj_is_flipped_browsed_and_exported() {
    let mut window = Window::open("two-tetrahedra");
    let gem = isomarch::open("gem").unwrap();
    let shape = isomarch::solve(&gem, &Control::default()).unwrap();
    isomarch::write(window.path("gem.obj"), &gem, Some(&shape)).unwrap();
    window.start_with("gem.obj", &json!({ "greeted": true }));
    window.see("32 of the 32 that were tried");
    let start = window.export("start.obj");
    let top = (0..32).min_by_key(|&v| window.vertex(v)[1] as i64).unwrap();
    window.click_at(window.vertex(top));
    window.expect("selection", json!([top]));
    window.click_at(window.ghost());
    window.see("and the rest settled");
    let flipped = window.export("flipped.obj");
    assert!(gem.admits(&flipped) && (flipped[top] - start[top]).norm() > 0.1);

    window.key("shift+Left");
    window.see("The start");
    window.key("Right");
    window.see("Mirrored through its neighbours");
    window.key("End");

    window.click("Shapes");
    window.see("The first 48 shapes");
    window.choose(&["Which shapes", "All"]);
    window.see("The first 2000 shapes");
    window.click("Shape 6");
    let picked = window.export("picked.obj");
    assert!(gem.admits(&picked) && farthest_apart(&picked, &flipped) > 0.05 && farthest_apart(&picked, &start) > 0.05);
}

#[test]
fn a_strained_state_is_shown_as_that_and_undone() {
    let window = Window::open("dome");
    let start = window.export("start.obj");
    window.click_at(window.vertex(2));
    window.expect("selection", json!([2]));
    window.key("f");
    window.see("This is a strained state, not an embedding");
    window.click("Undo the flip");
    assert_eq!(window.export("undone.obj"), start);
}
