//! From a shape that was pulled by hand to lengths that snap into it.

use crate::driver::Window;
use crate::handling::pull_to;

/// Pulls the crown straight down by so many pixels, and holds it there.
fn press_crown(window: &Window, pixels: f64) {
    let [x, y] = window.vertex(0);
    window.press_at([x, y]);
    pull_to(window, [x, y + 12.0]);
    window.key("z");
    pull_to(window, [x, y + pixels]);
}

#[test]
fn two_kept_shapes_are_designed_for_and_snap_into_each_other() {
    let mut window = Window::open("pyramid");
    let pins = r#"[{"vertex": 1, "position": [1, 0, 0]}, {"vertex": 2, "position": [-0.6, 0.8, 0]}, {"vertex": 3, "position": [-0.6, -0.8, 0]}]"#;
    let tripod = format!(
        r#"{{"format": "isomarch-scene", "version": 1, "vertex_count": 4, "pins": {pins}, "edges": [[0, 1, 1.25], [0, 2, 1.25], [0, 3, 1.25]],
        "shape": [[0, 0, 0.75], [1, 0, 0], [-0.6, 0.8, 0], [-0.6, -0.8, 0]]}}"#
    );
    std::fs::write(window.path("tripod.json"), tripod).unwrap();
    window.start("tripod.json");
    window.see("Exactly 2 shapes");
    window.idle();
    let [_, base] = [0, 1].map(|axis| (1..4).map(|foot| window.vertex(foot)[axis]).sum::<f64>() / 3.0);
    let rise = base - window.vertex(0)[1];
    press_crown(&window, 1.35 * rise);
    window.key("s");
    window.release();
    window.see("Sketch 2");
    window.click("Design");
    window.see("These lengths have 2 stable shapes");
    let up = window.export("up.obj")[0].z;
    assert!(up > 0.3 && up < 0.7, "{up}");

    press_crown(&window, rise);
    window.release();
    window.idle();
    assert!((window.export("down.obj")[0].z + up).abs() < 1e-6);
    window.key("ctrl+z");
    window.see("Undid the pull");
    window.key("ctrl+z");
    window.see("Undid the design");
    assert_eq!(window.export("before.obj")[0].z, 0.75);
}
