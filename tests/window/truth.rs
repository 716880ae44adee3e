//! After any action, every part of the window says the same of the shape on screen, and that is true of the shape exported.

use crate::driver::{Window, texts};
use isomarch::internal::wording::solving::percent;

/// Gives the sentence that they agree on.
fn agreed(window: &Window, scene: &str, name: &str) -> String {
    let shape = window.export(&format!("{name}.obj"));
    let error = isomarch::open(scene).unwrap().max_length_error(&shape);
    let keeps = error < 1e-8;
    let said = |start: &str| {
        texts(&window.idle()).filter(|text| text.starts_with(start)).map(String::from).collect::<Vec<_>>()
    };

    window.click("Accuracy");
    window.see("Length error");
    let mut sentences = [said("This shape "), said("This frame ")].concat();
    sentences.iter_mut().for_each(|text| *text = text.split(" · ").next().unwrap().trim_end_matches('.').into());
    let sentence = sentences[0].clone();
    assert!(sentences.len() > 1 && sentences.iter().all(|other| *other == sentence), "{name}: {sentences:?}");
    assert!(sentence.ends_with(&if keeps { "keeps all lengths".into() } else { percent(error) }), "{name}: {sentence}");
    let is_frame = sentence.starts_with("This frame");
    assert!(said("This is a strained state").is_empty() || !(keeps || is_frame), "{name}");
    assert!(!is_frame || !said("frame ").is_empty(), "{name}");

    window.click("Rigidity");
    window.see("Rank");
    assert!(said("This shape:").is_empty() || !is_frame, "{name}");
    window.click("Shapes");
    sentence
}

#[test]
fn the_window_agrees_with_itself_after_every_kind_of_action() {
    let window = Window::open("two-tetrahedra");
    window.idle();
    window.click_at(window.vertex(4));
    window.key("f");
    window.see("Flipped vertex 4");
    assert_eq!(agreed(&window, "two-tetrahedra", "flipped"), "This shape keeps all lengths");

    drop(window);
    let window = Window::open("snapping-dome");
    let check = |name: &str| agreed(&window, "snapping-dome", name);
    assert_eq!(check("opened"), "This shape keeps all lengths");

    let crown = window.vertex(0);
    window.drag(crown, [crown[0], crown[1] + 120.0]);
    assert!(check("pulled").contains("rests under strain"));
    window.key("ctrl+z");
    assert_eq!(check("undone"), "This shape keeps all lengths");

    window.choose(&["Which shapes", "Stable", "State 2"]);
    assert!(check("stable").contains("rests under strain"));

    window.right_click_at(window.middle_of("Shape 1"));
    window.click("Find the way there");
    window.see("Keep this shape");
    window.click("Energy plot");
    assert!(check("path").starts_with("This frame has lengths off"));

    window.key("Escape");
    window.click("Shape 1");
    assert_eq!(check("picked"), "This shape keeps all lengths");

    window.click("I4");
    window.see("1 shape");
    assert_eq!(check("braced"), "This shape keeps all lengths");
    window.see("1 shape. Purple");
}
