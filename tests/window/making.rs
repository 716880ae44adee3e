//! The Make tab.

use crate::driver::Window;

/// The length of each line in a layer of an SVG whose unit is the millimetre.
fn lengths(svg: &str, layer: &str) -> Vec<f64> {
    let group = svg.split("<g ").find(|group| group.starts_with(&format!("id=\"{layer}\""))).unwrap();
    let length = |line: &str| {
        let ends: Vec<f64> = line.split('"').skip(1).step_by(2).map(|number| number.parse().unwrap()).collect();
        f64::hypot(ends[2] - ends[0], ends[3] - ends[1])
    };
    group.lines().filter(|line| line.starts_with("<line")).map(length).collect()
}

#[test]
fn a_net_is_exported_at_true_size() {
    let mut window = Window::open("pyramid");
    let corner = "v 0 0 0\nv 3 0 0\nv 0 4 0\nv 0 0 4\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
    std::fs::write(window.path("corner.obj"), corner).unwrap();
    window.start("corner.obj");
    window.click("Make");
    window.see("The scene has no unit");
    window.click("Unit");
    window.click("cm");
    window.click("Glue tabs");
    window.settled();
    window.click("Export…");
    window.give_path("net.svg");
    window.see("Wrote net.svg");
    let svg = std::fs::read_to_string(window.path("net.svg")).unwrap();
    assert!(svg.contains(r#"width="210.0000mm" height="297.0000mm" viewBox="0 0 210.0000 297.0000""#));
    let cuts = lengths(&svg, "cuts");
    let folds = lengths(&svg, "mountains");
    assert_eq!((cuts.len(), folds.len()), (6, 3));
    let is_an_edge = |length: &f64| [30.0, 40.0, 50.0, 3200f64.sqrt()].iter().any(|edge| (edge - length).abs() < 1e-3);
    assert!(cuts.iter().chain(&folds).all(is_an_edge), "{cuts:?} {folds:?}");
}
