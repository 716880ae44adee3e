//! The window among other programs: the terminal, file dialogs, and screens and keyboards of other kinds.

use crate::driver::{Window, read_obj, texts};
use serde_json::json;
use std::os::unix::fs::PermissionsExt;

fn contents(window: &Window, name: &str) -> String {
    std::fs::read_to_string(window.path(name)).unwrap()
}

/// Stands in for the system's dialog. It answers with what is then written to the pipe `answer`; nothing is Cancel.
fn install_zenity(window: &Window) {
    let script = "#!/bin/sh\nread -r path < \"$HOME/answer\" && echo \"$path\"\n";
    std::fs::write(window.path("zenity"), script).unwrap();
    std::fs::set_permissions(window.path("zenity"), std::fs::Permissions::from_mode(0o755)).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(window.path("answer")).status().unwrap().success());
}

/// Takes the keyboard as a dialog does, gives it back, and answers.
fn answer_zenity(window: &Window, answer: &str) {
    window.see("Waiting for the system");
    window.xdotool(&["search", "--maxdepth", "0", "--name", "", "windowfocus"]);
    window.xdotool(&["search", "--name", "Isomarch", "windowfocus", "--sync"]);
    // Events arrive in order, so once this has, so has the loss of the keyboard.
    window.key("F9");
    std::fs::write(window.path("answer"), answer).unwrap();
}

#[test]
fn a_typed_path_replaces_a_file_only_when_told_to_and_takes_the_format_that_is_picked() {
    let window = Window::open("pyramid");
    std::fs::write(window.path("mine.obj"), "precious").unwrap();
    window.key("ctrl+e");
    window.give_path("mine");
    window.see("“mine.obj” exists already");
    window.key("Return");
    window.see("That name is taken");
    window.click("PLY");
    window.click("Write");
    window.see("Wrote mine.ply");
    assert!(contents(&window, "mine.ply").starts_with("ply"));
    assert_eq!(contents(&window, "mine.obj"), "precious");

    window.key("ctrl+e");
    window.give_path("mine.obj");
    window.click("Replace");
    window.see("Wrote mine.obj");
    assert_eq!(window.settled()["vertex_count"], read_obj(window.path("mine.obj")).len());
}

#[test]
fn cancelling_the_systems_dialog_ends_the_matter_and_a_name_completed_after_it_is_asked_about() {
    let window = Window::open("pyramid");
    install_zenity(&window);
    window.key("ctrl+e");
    answer_zenity(&window, "");
    window.until("the dialog close", |probe| texts(probe).all(|text| text != "Export the mesh").then_some(()));

    std::fs::write(window.path("mine.obj"), "precious").unwrap();
    window.key("ctrl+e");
    answer_zenity(&window, "mine\n");
    window.see("“mine.obj” exists already");
    assert_eq!(contents(&window, "mine.obj"), "precious");
}

#[test]
fn ctrl_c_in_the_terminal_closes_the_window_and_keeps_the_last_edit() {
    let mut window = Window::open("two-tetrahedra");
    assert_eq!(window.interrupt(), Some(130));
    assert!(window.printed().ends_with("Closed by Ctrl+C. There was no unsaved work.\n"), "{}", window.printed());

    window.start("two-tetrahedra");
    let pins = window.settled()["pins"].as_u64().unwrap();
    window.click_at(window.vertex(3));
    window.key("f");
    window.see("Flipped vertex 3");
    window.key("p");
    window.expect("pins", pins + 1);
    assert_eq!(window.interrupt(), Some(130));
    assert!(window.printed().contains("Your unsaved work is kept"), "{}", window.printed());

    window.start("pyramid");
    window.click("Recover");
    window.see("unsaved work is back");
    window.expect("pins", pins + 1);
}

#[test]
fn a_laptop_pans_without_a_right_button_and_frames_without_home() {
    let mut window = Window::open("pyramid");
    window.start_with("pyramid", &json!({ "greeted": true }));
    let before = window.settled()["camera"].clone();
    window.xdotool(&["keydown", "ctrl"]);
    window.drag([600.0, 200.0], [660.0, 240.0]);
    window.xdotool(&["keyup", "ctrl"]);
    let panned = window.settled()["camera"].clone();
    assert_ne!(panned["focus"], before["focus"]);
    assert_eq!((&panned["yaw"], &panned["pitch"]), (&before["yaw"], &before["pitch"]));
    window.key("h");
    window.until("the mesh framed", |probe| (probe["camera"]["focus"] != panned["focus"]).then_some(()));
}

#[test]
fn at_scale_factor_two_a_click_lands_on_its_vertex() {
    let mut window = Window::open("two-tetrahedra");
    window.variables.push(("WINIT_X11_SCALE_FACTOR", "2"));
    window.start_with("two-tetrahedra", &json!({ "greeted": true }));
    window.xdotool(&["search", "--name", "Isomarch", "windowsize", "--sync", "1280", "800"]);
    window.until("the smaller view", |probe| probe["view"][2].as_f64().filter(|&right| right <= 1280.0));
    window.key("h");
    window.click_at(window.vertex(3));
    window.expect("selection", json!([3]));
}
