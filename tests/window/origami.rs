//! Crease patterns, and what else a file brings with it.

use crate::driver::Window;
use isomarch::internal::geometry::angles::fold_angle;
use isomarch::internal::geometry::intersection::crosses_itself;
use isomarch::internal::geometry::{Point, farthest_apart};

/// From the first corner to the other end of its row.
fn width(shape: &[Point]) -> f64 {
    (shape[8] - shape[0]).norm()
}

#[test]
fn the_miura_sheet_is_folded_with_its_slider_and_exported() {
    let window = Window::open("miura");
    let miura = isomarch::open("miura").unwrap();
    let whole = window.export("whole.obj");
    let left_of_sweep = window.until("the fold slider", |probe| {
        let sweep = probe["widgets"].as_array()?.iter().find(|widget| widget["text"] == "Sweep fold")?;
        Some([sweep["rect"][0].as_f64()? - 95.0, sweep["rect"][1].as_f64()? + 10.0])
    });
    window.click_at(left_of_sweep);
    let half = window.export("half.obj");
    assert!(miura.admits(&half) && width(&whole) + 0.5 < width(&half) && width(&half) < 7.9);

    window.key("ctrl+e");
    window.give_path("half.fold");
    window.see("Wrote half.fold");
    let again = isomarch::read(window.path("half.fold")).unwrap();
    assert_eq!(again.framework.folds().len(), miura.folds().len());
    assert!(
        (width(isomarch::solve(&again.framework, &Default::default()).unwrap().positions()) - width(&half)).abs()
            < 1e-9
    );

    window.click("Sweep fold");
    window.see("Keep this shape");
    window.key("End");
    window.click("Keep this shape");
    assert!(farthest_apart(&window.export("end.obj"), &whole) < 1e-6);
}

#[test]
fn a_split_mesh_is_welded_and_another_frame_is_picked() {
    let mut window = Window::open("pyramid");
    let frames = r#"{"vertices_coords": [[0,0,0],[1,0,0],[0,1,0],[1,0,0],[1,1,1],[0,1,0]], "faces_vertices": [[0,1,2],[3,4,5]],
        "file_frames": [{"frame_title": "One", "vertices_coords": [[0,0],[1,0],[0,1]], "faces_vertices": [[0,1,2]]}]}"#;
    std::fs::write(window.path("split.fold"), frames).unwrap();
    window.start("split.fold");
    window.click("Weld");
    window.expect("vertex_count", 4);
    window.click("Frames");
    window.click("Frame 1 'One'");
    window.click("Discard");
    window.expect("vertex_count", 3);
}

#[test]
fn a_drawn_bird_base_folds_shut_with_no_crossing_and_is_written_as_a_drawing() {
    let mut window = Window::open("pyramid");
    std::fs::write(window.path("bird.svg"), include_str!("../fixtures/bird-base.svg")).unwrap();
    window.start("bird.svg");
    window.see("12 mountains, 6 valleys");
    window.click("No crossing");
    window.idle();
    window.click("Sweep fold");
    window.see("Keep this shape");
    window.key("End");
    window.click("Keep this shape");

    let shut = window.export("shut.obj");
    let base = isomarch::open(window.path("bird.svg")).unwrap();
    let mut folds =
        base.folds().iter().map(|(hinge, _)| fold_angle(hinge.map(|vertex| shut[vertex])).abs().to_degrees());
    assert!(folds.all(|fold| (178.0..179.99).contains(&fold)));
    assert!(base.admits(&shut) && !crosses_itself(base.faces(), &shut));

    window.key("ctrl+e");
    window.give_path("again.cp");
    window.see("Wrote again.cp");
    assert_eq!(isomarch::open(window.path("again.cp")).unwrap().folds().len(), 18);
}

#[test]
fn flaps_that_pass_through_each_other_are_told_of_and_then_held_back() {
    let mut window = Window::open("pyramid");
    let pattern = serde_json::json!({
        "vertices_coords": [[0, 0], [2, 0], [3, 0], [5, 0], [5, 1], [3, 1], [2, 1], [0, 1]],
        "edges_vertices": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 6], [6, 7], [7, 0], [1, 6], [2, 5]],
        "edges_assignment": ["B", "B", "B", "B", "B", "B", "B", "B", "V", "V"],
        "edges_foldAngle": [0, 0, 0, 0, 0, 0, 0, 0, 140, 140],
    });
    std::fs::write(window.path("flaps.fold"), pattern.to_string()).unwrap();
    window.start("flaps.fold");
    window.see("Paper could not take this shape");
    window.click("Fold with no crossing");
    window.see("The folding is held back where");
}
