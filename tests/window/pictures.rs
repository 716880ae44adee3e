//! What the 3D view shows, where it puts the mesh, and the export dialog.

use crate::bitmap::Bitmap;
use crate::driver::Window;
use crate::screen;
use serde_json::{Value, json};

/// A square in z = 0 with a third face just under it, and a brace under both.
const LID: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nv 0.6 -0.2 -0.008\nv -0.6 0.5 -0.1\nv 0.3 0.5 -0.1\n\
                   f 1 2 3\nf 1 3 4\nf 1 2 5\nl 6 7\n";

/// The bounds of the widget whose text starts so.
fn widget(probe: &Value, text: &str) -> Option<[f64; 4]> {
    let starts_so = |widget: &&Value| widget["text"].as_str().is_some_and(|own| own.starts_with(text));
    serde_json::from_value(probe["widgets"].as_array()?.iter().find(starts_so)?["rect"].clone()).ok()
}

/// The top and bottom of the mesh on screen.
fn mesh_rows(probe: &Value) -> Option<[f64; 2]> {
    let vertices: Vec<[f64; 2]> = serde_json::from_value(probe["vertices"].clone()).ok()?;
    let rows = || vertices.iter().map(|vertex| vertex[1]);
    Some([rows().reduce(f64::min)?, rows().reduce(f64::max)?])
}

fn crop(window: &Window, rect: [f64; 4]) -> Bitmap {
    screen::crop(&window.screenshot(), rect.map(|edge| edge.round() as usize))
}

/// The pixels on the way between two vertices, over these parts of it.
fn along(window: &Window, ends: [usize; 2], [from, to]: [f64; 2]) -> Vec<[u8; 4]> {
    let [a, b] = ends.map(|end| window.vertex(end));
    let shot = window.screenshot();
    let pixel = |index: i32| {
        let part = from + (to - from) * f64::from(index) / 400.0;
        let [x, y] = [0, 1].map(|axis| (a[axis] + (b[axis] - a[axis]) * part) as usize);
        shot.pixels[y * shot.size[0] + x]
    };
    (0..400).map(pixel).collect()
}

#[test]
fn a_hidden_brace_is_dashed_and_a_hidden_edge_is_not_seen() {
    let mut window = Window::open("pyramid");
    std::fs::write(window.path("lid.obj"), LID).unwrap();
    window.start_with("lid.obj", &json!({ "greeted": true }));
    window.until("dashes", |_| {
        let is_green: Vec<bool> = along(&window, [5, 6], [0.1, 0.9]).iter().map(|pixel| pixel[1] > pixel[2]).collect();
        (is_green.windows(2).filter(|pair| !pair[0] && pair[1]).count() > 10).then_some(())
    });
    let under = along(&window, [1, 4], [0.3, 0.9]);
    assert!(under.iter().all(|pixel| pixel[2].abs_diff(under[0][2]) < 4 && pixel[2] > 200), "{under:?}");
}

#[test]
fn the_mesh_is_framed_clear_of_the_cards_and_the_flat_map() {
    let mut window = Window::open("pyramid");
    // A tall tube with a pin out of place, which earns a warning card.
    let vertex =
        |index: i32| format!("v {} {} {}\n", f64::from(index % 6).cos(), f64::from(index % 6).sin(), index / 6);
    let quad = |index: i32| {
        let own = index + 1;
        let next = index / 6 * 6 + (index + 1) % 6 + 1;
        format!("f {own} {next} {} {}\n", next + 6, own + 6)
    };
    let tube: String = (0..60).map(vertex).chain((0..54).map(quad)).collect();
    std::fs::write(window.path("tube.obj"), tube).unwrap();
    let pins = [(0, [1.0, 0.0, 0.0]), (1, [0.5, 0.9, 0.0]), (54, [1.0, 0.0, 9.0])];
    let pinned = isomarch::open(window.path("tube.obj")).unwrap().with_pins(&pins).unwrap();
    isomarch::write(window.path("tube.json"), &pinned, None).unwrap();
    for scale in [1.0, 1.15] {
        window.start_with("tube.json", &json!({ "greeted": true, "scale": scale }));
        window.until("the mesh below the card", |probe| {
            (mesh_rows(probe)?[0] > widget(probe, "Details")?[3] + 10.0).then_some(())
        });
        window.start("calla-lily");
        window.until("the mesh above the map", |probe| {
            (mesh_rows(probe)?[1] < widget(probe, "Flat map")?[1]).then_some(())
        });
    }
}

#[test]
fn a_mesh_with_y_up_opens_upright_and_can_be_shaded_smoothly() {
    let mut window = Window::open("blossom");
    let view: [f64; 4] = serde_json::from_value(window.settled()["view"].clone()).unwrap();
    window.until("the faces", |_| {
        crop(&window, view).pixels.iter().any(|pixel| pixel[2] > pixel[0].saturating_add(80)).then_some(())
    });
    let faceted = crop(&window, view);
    window.choose(&["View", "Smooth"]);
    window.until("smooth shading", |_| (crop(&window, view).part_differing(&faceted, 8) > 0.03).then_some(()));

    std::fs::write(window.path("mast.obj"), "# Blender\nv 0 0 0\nv 0 2 0\nv 1 0 0\nf 1 2 3\n").unwrap();
    window.start("mast.obj");
    let foot = window.vertex(0);
    let top = window.vertex(1);
    assert!(foot[1] - top[1] > 3.0 * (foot[0] - top[0]).abs(), "{foot:?} {top:?}");
}

#[test]
fn the_export_dialog_previews_the_picture_and_copies_it() {
    let window = Window::open("blossom");
    window.key("ctrl+p");
    window.click("2000×2000");
    window.until("a square preview of the mesh", |probe| {
        let preview = crop(&window, widget(probe, "Preview")?);
        let blue = preview.pixels.iter().filter(|pixel| pixel[2] > pixel[0].saturating_add(50)).count();
        (preview.size[0].abs_diff(preview.size[1]) <= 1 && 5 * blue > preview.pixels.len()).then_some(())
    });
    window.click("Copy");
    window.see("Copied the picture, 2000×2000");
}
