//! The Make tab.

use crate::driver::{Pixel, Window};

type Line = [[f64; 2]; 2];

/// The lines, and the sides of the closed paths, in a layer of an SVG whose unit is the millimetre.
fn lines(svg: &str, layer: &str) -> Vec<Line> {
    let group = svg.split("<g ").find(|group| group.starts_with(&format!("id=\"{layer}\""))).unwrap();
    let of_element = |element: &str| {
        let values: Vec<&str> = element.split('"').skip(1).step_by(2).collect();
        let numbers = match element.split(' ').next() {
            Some("<line") => values,
            Some("<path") => values[0].trim_matches(['M', 'Z']).split([' ', 'L']).collect(),
            _ => Vec::new(),
        };
        let numbers: Vec<f64> = numbers.into_iter().map(|number| number.parse().unwrap()).collect();
        let corners = numbers.as_chunks::<2>().0;
        let sides = if corners.len() == 2 { 1 } else { corners.len() };
        (0..sides).map(|side| [corners[side], corners[(side + 1) % corners.len()]]).collect::<Vec<_>>()
    };
    group.lines().flat_map(of_element).collect()
}

fn length([from, to]: Line) -> f64 {
    f64::hypot(to[0] - from[0], to[1] - from[1])
}

fn lengths(svg: &str, layer: &str) -> Vec<f64> {
    lines(svg, layer).into_iter().map(length).collect()
}

fn exported(window: &mut Window, name: &str) -> String {
    window.click("Export…");
    window.give_path(name);
    window.see(&format!("Wrote {name}"));
    std::fs::read_to_string(window.path(name)).unwrap()
}

/// Where the middle of a line of the first page, which is A4, stands in the window.
fn on_screen(window: &Window, [from, to]: Line) -> Pixel {
    window.idle();
    let [left, top, right, _] = window.until("the page", |probe| {
        let page = probe["widgets"].as_array()?.iter().find(|widget| widget["text"] == "Page 1")?;
        serde_json::from_value::<[f64; 4]>(page["rect"].clone()).ok()
    });
    let scale = (right - left) / 210.0;
    [left + scale * (from[0] + to[0]) / 2.0, top + scale * (from[1] + to[1]) / 2.0]
}

#[test]
fn a_seam_that_is_moved_is_in_the_export_and_can_be_undone() {
    let mut window = Window::open("pyramid");
    // No two of its edges are equally long, so a length tells which edge a line is.
    let corner = "v 0 0 0\nv 30 0 0\nv 0 40 0\nv 0 0 45\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
    std::fs::write(window.path("corner.obj"), corner).unwrap();
    window.start("corner.obj");
    window.choose(&["Make", "Glue tabs"]);
    let before = exported(&mut window, "before.svg");
    let seam = lines(&before, "cuts")[0];
    let count =
        |svg: &str, layer: &str| lengths(svg, layer).iter().filter(|own| (*own - length(seam)).abs() < 1e-3).count();
    assert_eq!([count(&before, "cuts"), count(&before, "mountains")], [2, 0]);

    window.move_to(on_screen(&window, seam));
    window.see("Click to join these two edges");
    window.click_at(on_screen(&window, seam));
    window.see("Unfold afresh");
    let after = exported(&mut window, "after.svg");
    assert_eq!([count(&after, "cuts"), count(&after, "mountains")], [0, 1]);
    assert_eq!([lines(&after, "cuts").len(), lines(&after, "mountains").len()], [6, 3]);

    let folds = lines(&after, "mountains");
    let from = on_screen(&window, folds[0]);
    window.drag(from, [from[0] + 30.0, from[1] + 120.0]);
    let moved = exported(&mut window, "moved.svg");
    let top = |svg: &str| lines(svg, "cuts").iter().map(|line| line[0][1]).fold(f64::INFINITY, f64::min);
    assert!(top(&moved) > top(&after) + 30.0 && count(&moved, "mountains") == 1);

    window.key("ctrl+z");
    window.key("ctrl+z");
    assert_eq!(exported(&mut window, "undone.svg"), before);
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
    let svg = exported(&mut window, "net.svg");
    assert!(svg.contains(r#"width="210.0000mm" height="297.0000mm" viewBox="0 0 210.0000 297.0000""#));
    let cuts = lengths(&svg, "cuts");
    let folds = lengths(&svg, "mountains");
    assert_eq!((cuts.len(), folds.len()), (6, 3));
    let is_an_edge = |length: &f64| [30.0, 40.0, 50.0, 3200f64.sqrt()].iter().any(|edge| (edge - length).abs() < 1e-3);
    assert!(cuts.iter().chain(&folds).all(is_an_edge), "{cuts:?} {folds:?}");
}
