//! The real window under Xvfb, with real mouse and key events.
#![cfg(all(feature = "viewer", target_os = "linux"))]

#[path = "../pictures/bitmap.rs"]
mod bitmap;
mod browsing;
mod designing;
mod desktop;
mod driver;
mod flips;
mod gestures;
mod handling;
mod loading;
mod making;
mod measured;
mod meshes;
mod origami;
mod physical;
mod pictures;
mod screen;
mod spaces;
mod truth;

use bitmap::Bitmap;
use driver::{Window, read_obj};
use isomarch::internal::geometry::{Point, farthest_apart};
use serde_json::json;

/// The opening scene's surface.
fn blossom(u: f64, v: f64) -> Point {
    let wave = (8.0 * u).cos();
    let radius = v * (1.0 + 0.035 * v * (8.0 * u).cos());
    Point::new(radius * u.cos(), radius * u.sin(), v * v * (0.2 - 0.09 * wave))
}

fn volume(shape: &[Point], [vertex, a, b, c]: [usize; 4]) -> f64 {
    (shape[a] - shape[vertex]).cross(&(shape[b] - shape[vertex])).dot(&(shape[c] - shape[vertex]))
}

#[test]
fn the_main_job_step_flip_pin_toggle_undo_and_export() {
    let window = Window::open("blossom");
    let framework = isomarch::open("blossom").unwrap();
    let start = window.export("start.obj");
    assert!((start[120] - blossom(1.5 * std::f64::consts::TAU / 40.0, 2.0)).norm() < 1e-6);

    window.key("shift+Left");
    window.expect("shown", 0);
    window.key("Right");
    window.click("Step forward");
    window.expect("shown", 2);
    window.see("Vertex 41");
    window.key("End");

    window.click_at(window.vertex(136));
    window.expect("selection", json!([136]));
    window.click_at(window.ghost());
    window.see("Flipped vertex 136");
    let flipped = window.export("flipped.obj");
    assert!(
        volume(&flipped, [136, 96, 97, 135]) * volume(&start, [136, 96, 97, 135]) < 0.0 && framework.admits(&flipped)
    );

    window.key("p");
    window.expect("pins", 41);
    assert_eq!(window.export("pinned.obj"), flipped);

    let camera = window.settled()["camera"].clone();
    window.key("l");
    window.expect("vertex_count", 600);
    assert_eq!(window.settled()["camera"], camera);
    assert!((window.export("i4.obj")[560] - blossom(7.0 * std::f64::consts::TAU / 320.0, 2.0)).norm() < 1e-10);

    (0..3).for_each(|_| window.key("ctrl+z"));
    window.see("Undid the flip");
    assert_eq!(window.export("undone.obj"), start);

    window.key("ctrl+p");
    window.click("1280×720");
    window.click("Transparent background");
    window.click("Export…");
    window.give_path("figure");
    window.see("Wrote figure.png");
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(window.path("figure.png")).unwrap())).read_info().unwrap();
    let mut pixels = vec![0; 1280 * 720 * 4];
    assert_eq!(reader.next_frame(&mut pixels).map(|frame| (frame.width, frame.height)).unwrap(), (1280, 720));
    let count = |wanted: fn(&[u8]) -> bool| pixels.chunks(4).filter(|pixel| pixel[3] == 255 && wanted(pixel)).count();
    assert!(count(|pixel| pixel[2] > pixel[0].saturating_add(50)) > 100_000, "front faces");
    assert!(count(|pixel| pixel[..3] == [0xC8, 0x37, 0x2D]) > 500, "pins");
    assert!(pixels.chunks(4 * 1280).all(|row| row[3] == 0), "no panel, and a clear background");
}

#[test]
fn drags_orbit_in_the_view_and_nowhere_else() {
    let window = Window::open("blossom");
    let camera = window.idle()["camera"].clone();
    window.drag([1100.0, 500.0], [700.0, 300.0]);
    window.drag([130.0, 480.0], [500.0, 300.0]);
    assert_eq!(window.settled()["camera"], camera);
    window.holding("shift", || window.drag([240.0, 100.0], [934.0, 620.0]));
    window.see("160 vertices");
    window.until("a box selection", |probe| (probe["selection"].as_array()?.len() == 160).then_some(()));
    assert_eq!(window.settled()["camera"], camera);
    window.drag([300.0, 150.0], [420.0, 170.0]);
    assert!(window.settled()["camera"]["yaw"].as_f64() < camera["yaw"].as_f64());
}

#[test]
fn an_embedding_is_picked_from_the_gallery_and_exported() {
    let window = Window::open("octahedron-16");
    let start = window.export("start.obj");
    window.click("Shapes");
    window.see("16 shapes, shown as 8");
    window.click("Shape 5");
    window.key("s");
    let picked = window.export("picked.obj");
    assert!(farthest_apart(&picked, &start) > 0.1 && isomarch::open("octahedron-16").unwrap().admits(&picked));
    window.choose(&["Options", "Export the gallery…"]);
    window.give_path("all");
    window.see("Wrote all");
    assert!(farthest_apart(&read_obj(window.path("all/embedding-00005.obj")), &picked) < 1e-12);
    assert_eq!(std::fs::read_to_string(window.path("all/index.csv")).unwrap().lines().count(), 9);
}

#[test]
fn a_brace_makes_the_count_fall_and_advice_leaves_one() {
    let window = Window::open("two-tetrahedra");
    window.see("Exactly 4 shapes");
    window.key("y");
    window.click_at(window.vertex(3));
    window.holding("shift", || window.click_at(window.vertex(4)));
    window.right_click_at(window.vertex(4));
    window.click("Add brace");
    window.see("Exactly 2 shapes");
    window.click("Rigidity");
    window.click("Make unique");
    window.click("Apply");
    window.see("Exactly 1 shape");
}

#[test]
fn a_typed_formula_is_meshed_and_exported() {
    let window = Window::open("small-ring");
    window.choose(&["Edit", "Braced layout", "Grid and formulas"]);
    window.click("z formula");
    window.type_over("-v^2 + lift cos(2u)");
    window.click("Make “lift” a slider");
    let shape = window.export("typed.obj");
    let height = |point: &Point| -point.xy().norm_squared() + (2.0 * point.y.atan2(point.x)).cos();
    assert!(shape.len() == 24 && shape.iter().all(|point| (point.z - height(point)).abs() < 1e-9));
}

#[test]
fn work_survives_a_bad_file_a_kill_and_a_save() {
    let mut window = Window::open("two-tetrahedra");
    window.click_at(window.vertex(3));
    window.key("f");
    window.see("Flipped vertex 3");
    let flipped = window.export("flipped.obj");

    std::fs::write(window.path("cut.json"), r#"{"format": "isomarch-scene", "version": 1, "edges": [[0, 1, 1.0], [1,"#)
        .unwrap();
    window.key("ctrl+o");
    window.give_path("cut.json");
    window.click("Discard");
    window.see("edges[1]");
    assert_eq!(window.export("after.obj"), flipped);

    let unsaved = window.path(".local/share/isomarch/unsaved");
    window.until("an autosave", |_| {
        unsaved
            .read_dir()
            .ok()?
            .flatten()
            .find(|file| file.path().extension().is_some_and(|extension| extension == "json"))
    });
    window.start("pyramid");
    window.click("Recover");
    window.see("unsaved work is back");
    window.key("ctrl+s");
    window.give_path("kept");
    window.see("Wrote kept.json");
    let camera = window.settled()["camera"].clone();
    window.until("the autosave go", |_| unsaved.read_dir().ok()?.next().is_none().then_some(()));

    window.start("kept.json");
    assert_eq!((window.export("reopened.obj"), window.settled()["camera"].clone()), (flipped, camera));
}

#[test]
fn an_idle_window_draws_nothing() {
    let window = Window::open("two-tetrahedra");
    window.see("4 shapes");
    let last = std::cell::Cell::new((0, 0));
    window.until("the frames stop", |probe| {
        let frame = probe["frame"].as_u64()?;
        last.set((frame, if last.get().0 == frame { last.get().1 + 1 } else { 0 }));
        (last.get().1 > 60).then_some(())
    });
}

#[test]
fn keys_in_one_slow_frame_each_act_on_the_result_of_the_last() {
    let window = Window::open("blossom");
    // P has nothing to act on until a step is shown, and must not act on the step that is shown after it.
    window.keys_in_one_frame(&["shift+Left", "Right", "Right", "p", "Right"]);
    window.expect("pins", 41);
    window.expect("shown", 3);
    assert_eq!(window.settled()["pinned"][40], 41);
}

#[test]
fn the_view_on_screen_agrees_with_its_exported_picture() {
    // Stepping back adds spheres, rings and waiting vertices, so that with the struts every kind of primitive is drawn.
    agrees_with_its_export("blossom", 12, 0.25);
    agrees_with_its_export("double-banana", 0, 0.04);
}

fn ring_is_moved(window: &Window) -> bool {
    let [x, y] = window.ghost();
    let vertex = window.until("the vertex of the step", |probe| {
        driver::texts(probe).find_map(|text| text.strip_prefix("Vertex ")?.parse().ok())
    });
    let [own_x, own_y] = window.vertex(vertex);
    f64::hypot(x - own_x, y - own_y) < 30.0
}

/// The mesh must fill this part of what is compared.
fn agrees_with_its_export(scene: &str, steps_back: usize, filled: f64) {
    /// The two smooth their edges differently, so they are compared as the means of squares of this many pixels a side.
    const SQUARE: usize = 4;
    /// A square counts as different beyond this many levels out of 255, and this part of them may be.
    const LEVELS: u8 = 16;
    const MOST_DIFFERENT: f64 = 0.002;
    /// The rows that the headline, and the legend and flat map, cover on screen.
    const COVERED: [usize; 2] = [80, 110];

    let mut window = Window::open("pyramid");
    // In the dark theme an export has the view's background, and at this scale its marks have the view's size.
    let mut settings = json!({ "dark": true, "scale": 0.9, "greeted": true, "fit_picture": false });
    window.start_with("pyramid", &settings);
    let view: [f64; 4] = serde_json::from_value(window.idle()["view"].clone()).unwrap();
    let [left, top, right, bottom] = view.map(|edge| edge.round() as usize);
    let width = right - left;
    let height = bottom - top;
    settings["picture_size"] = json!([width, height]);
    window.start_with(scene, &settings);
    (0..steps_back).for_each(|_| window.key("Left"));
    // The window moves a ring that is too near its vertex to be clicked, and an export does not.
    while steps_back > 0 && ring_is_moved(&window) {
        window.key("Left");
    }
    window.idle();

    window.key("ctrl+p");
    window.click("Export…");
    window.give_path("view");
    window.see("Wrote view.png");
    window.key("Escape");
    window.move_to([1270.0, 600.0]);

    let middle =
        |picture: &Bitmap| screen::shrink(&screen::crop(picture, [0, COVERED[0], width, height - COVERED[1]]), SQUARE);
    let exported = middle(&Bitmap::read_png(&window.path("view.png")));
    let background = Bitmap { size: exported.size, pixels: vec![exported.pixels[0]; exported.pixels.len()] };
    assert!(exported.part_differing(&background, LEVELS) > filled);
    // The screen may be a frame or two behind the probe.
    window.until("the view agree with its export", |_| {
        let shown = middle(&screen::crop(&window.screenshot(), [left, top, right, bottom]));
        (shown.part_differing(&exported, LEVELS) <= MOST_DIFFERENT).then_some(())
    });
}
