//! The gallery and the examples, and how little else the window opens with.

use crate::driver::{Window, texts};
use isomarch::internal::geometry::farthest_apart;

#[test]
fn mirror_images_share_a_number_and_browsing_leaves_nothing_to_save() {
    let window = Window::open("octahedron-16");
    let framework = isomarch::open("octahedron-16").unwrap();
    window.click("Shapes");
    window.see("16 shapes, shown as 8");
    window.click("Shape 2");
    let paired = window.export("paired.obj");
    window.choose(&["Options", "Show mirror images"]);
    window.key("Escape");
    window.click("Shape 2′");
    let [own, twin] =
        [paired.clone(), window.export("twin.obj")].map(|shape| isomarch::Embedding::new(&framework, shape));
    assert_eq!(twin.resemblance(&framework, &own), isomarch::Resemblance::MirrorImage);
    window.click("Shape 2");
    assert_eq!(window.export("again.obj"), paired);
    window.key("ctrl+n");
    window.expect("vertex_count", 4);
}

#[test]
fn two_shapes_are_compared_side_by_side_and_swapped() {
    let window = Window::open("octahedron-16");
    window.choose(&["Shapes", "Shape 3"]);
    let third = window.export("third.obj");
    window.click("Shape 1");
    window.right_click_at(window.middle_of("Shape 3"));
    window.click("Compare side by side");
    window.see("Purple is what differs");
    let [_, top, right, bottom]: [f64; 4] = serde_json::from_value(window.idle()["view"].clone()).unwrap();
    window.until("a shape in the second pane", |_| {
        let pane = crate::screen::crop(
            &window.screenshot(),
            [right, top + 70.0, right + 300.0, bottom - 50.0].map(|edge| edge as usize),
        );
        (pane.pixels.iter().filter(|pixel| pixel[2] > pixel[1].saturating_add(40)).count() > 2000).then_some(())
    });
    window.click("Swap");
    assert!(farthest_apart(&window.export("swapped.obj"), &third) < 1e-12);
}

#[test]
fn the_first_start_offers_examples_and_the_second_has_few_controls() {
    let mut window = Window::open("");
    window.see("What would you like to do?");
    window.expect("typing", true);
    window.type_over("walk");
    window.until("one example", |probe| texts(probe).all(|text| text != "gem").then_some(()));
    window.click("jansen-leg");
    window.expect("vertex_count", 8);

    window.start("");
    let probe = window.idle();
    let menus_and_tabs = ["File", "Edit", "View", "Play", "Help", "Vertex", "Shapes", "Rigidity", "Accuracy", "Make"];
    // The view and its flat map are pictures, and a slider's number is part of the slider.
    let is_control = |widget: &&serde_json::Value| {
        ["Button", "Slider", "CheckBox", "ComboBox"].contains(&widget["role"].as_str().unwrap())
            && !menus_and_tabs.iter().chain(&["3D view", "Flat map"]).any(|name| widget["text"] == *name)
    };
    let controls: Vec<_> =
        probe["widgets"].as_array().unwrap().iter().filter(is_control).map(|widget| &widget["text"]).collect();
    assert!(controls.len() <= 16, "{controls:?}");
    assert!(
        ["Pin", "I3", "I4", "Step forward", "Flip", "Export"].iter().all(|name| controls.iter().any(|own| own == name))
    );
}

#[test]
fn a_count_is_proved_and_its_certificate_is_exported() {
    let window = Window::open("octahedron-16");
    window.choose(&["Shapes", "Count", "Prove the count"]);
    window.see("Exactly 16 shapes, proved");
    window.choose(&["Count", "Export the certificate…"]);
    window.give_path("proof");
    window.see("Wrote proof.json");
    let certificate: serde_json::Value =
        serde_json::from_slice(&std::fs::read(window.path("proof.json")).unwrap()).unwrap();
    assert_eq!(certificate["claim"], serde_json::json!({ "real": 16, "is_all": true }));
}
