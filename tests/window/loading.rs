//! The Load tab.

use crate::driver::Window;

/// The exported curve's rows, as cells.
fn curve(window: &Window, name: &str) -> Vec<Vec<String>> {
    window.choose(&["Export curve", "Curve, as CSV or SVG…"]);
    window.give_path(name);
    window.see(&format!("Wrote {name}"));
    let text = std::fs::read_to_string(window.path(name)).unwrap();
    text.lines().map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn the_star_domes_peak_is_read_from_its_exported_curve() {
    let window = Window::open("star-dome");
    window.see("It snaps at 347.1 N");
    let rows = curve(&window, "curve.csv");
    assert_eq!(rows[0][2], "force (N)");
    let peak: f64 = rows.iter().find(|row| row[7] == "limit").unwrap()[2].parse().unwrap();
    let stiffness = 3500.0 * std::f64::consts::PI * 10.0 * 10.0;
    assert!((peak / stiffness / 3.156546e-4 - 1.0).abs() < 1e-6);

    window.click("Limit at 347.1 N");
    window.see("Most compression");
    window.click("Load curve");
    window.see("· unstable");
}

#[test]
fn a_force_is_put_on_by_a_right_click_and_aimed_by_its_tail() {
    let window = Window::open("snapping-dome");
    window.idle();
    window.right_click_at(window.vertex(0));
    window.click("Add a force");
    window.see("It snaps at");
    window.idle();

    // Aimed from below, it pulls the dome up, which never snaps.
    let [x, y] = window.vertex(0);
    let tail = window.until("the tail", |probe| serde_json::from_value(probe["force_tails"][0].clone()).ok());
    window.drag(tail, [x, y + 70.0]);
    window.see("with no snap or buckling");
    window.key("ctrl+z");
    window.see("It snaps at");

    window.choose(&["Material", "PET"]);
    window.key("Escape");
    window.click("Press and release");
    window.see(" N·mm.");
}
