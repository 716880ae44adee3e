//! What pictures show and hide, as pixels and as SVG, and which way up a mesh is shown.

use crate::support::{box_obj, free, grid, parse, scene, state};
use isomarch::internal::document::State;
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::Point;
use isomarch::internal::geometry::camera::Camera;
use isomarch::internal::io::export::export;
use isomarch::internal::io::mesh::{obj, ply};
use isomarch::internal::io::scene::view::{Colouring, View};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::picture::Palette;
use isomarch::internal::picture::figure::{Figure, Style};
use isomarch::internal::picture::image::Image;
use std::f64::consts::{FRAC_PI_2, TAU};

const STYLE: Style = Style { size: [700, 700], palette: &Palette::LIGHT, transparent: false };
/// A square in z = 0, and a vertex a pixel or two under it.
const LID: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nv 0.6 -0.2 -0.01\nf 1 2 3\nf 1 3 4\n";

fn opened(source: &str) -> State {
    State::open(parse(source, "obj").unwrap(), &free())
}

fn from_above() -> View {
    let camera = Camera { distance: 5.0, yaw: -FRAC_PI_2, pitch: FRAC_PI_2, orthographic: true, ..Camera::default() };
    View { camera: Some(camera), vertices: false, shadow: false, ..View::default() }
}

fn pixels(state: &State, view: View) -> Image {
    Figure::new(state, view, STYLE).render(state.positions(), None)
}

fn svg(state: &State, view: View) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("figure.svg");
    Figure::new(state, view, STYLE).save(&path, state.positions(), None).unwrap();
    std::fs::read_to_string(path).unwrap()
}

/// For each pixel, whether the two differ by more than an eye would overlook.
fn differences(one: &Image, other: &Image) -> Vec<bool> {
    let differ = |(one, other): (&[u8; 4], &[u8; 4])| one.iter().zip(other).any(|(a, b)| a.abs_diff(*b) > 24);
    one.pixels.iter().zip(&other.pixels).map(differ).collect()
}

/// How many pixels differ between two views.
fn changed(state: &State, one: View, other: View) -> usize {
    differences(&pixels(state, one), &pixels(state, other)).into_iter().filter(|&differs| differs).count()
}

#[test]
fn a_hidden_brace_is_dashed() {
    let state = opened(&format!("{LID}v -0.6 -0.2 -0.01\nl 5 6\n"));
    let without = View { braces: false, ..from_above() };
    let drawn = differences(&pixels(&state, from_above()), &pixels(&state, without));
    // The brace is level, and 311 pixels long, with a dash in every 9.
    let dashes = drawn.chunks(700).nth(401).unwrap().windows(2).filter(|pair| !pair[0] && pair[1]).count();
    assert!((33..=36).contains(&dashes), "{dashes} dashes");
    assert!(svg(&state, from_above()).contains("stroke-dasharray"));
    assert!(!svg(&state, without).contains("stroke-dasharray"));
}

#[test]
fn an_edge_just_under_a_face_does_not_poke_through() {
    let plain = opened(LID);
    let lined = opened(&format!("{LID}f 1 2 5\n"));
    let drawn = differences(&pixels(&plain, from_above()), &pixels(&lined, from_above()));
    let whiskers = drawn.into_iter().filter(|&differs| differs).count();
    // In full, the two hidden edges would be 700 pixels long.
    assert!(whiskers < 150, "{whiskers} pixels");
}

#[test]
fn thousands_of_braces_leave_the_surface_in_sight() {
    let state = State::open(grid("blossom", Layout::Braced, 100, 12), &free());
    let covered = changed(&state, View::default(), View { braces: false, ..View::default() });
    let edges = changed(&state, View::default(), View { edges: false, ..View::default() });
    assert!(covered > 0 && covered < edges, "braces cover {covered} pixels, and edges {edges}");
}

#[test]
fn dots_fade_on_a_dense_surface() {
    let dots = |cells| changed(&opened(&box_obj(cells)), View::default(), View { vertices: false, ..View::default() });
    assert!(dots(4) > 500);
    assert_eq!(dots(36), 0);
}

#[test]
fn smooth_shading_rounds_a_surface_but_not_a_box_and_is_saved() {
    let smooth = View { smooth: true, ..View::default() };
    let blossom = state("blossom");
    assert!(pixels(&blossom, smooth) != pixels(&blossom, View::default()));
    assert_eq!(changed(&opened(&box_obj(3)), View::default(), smooth), 0);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("smooth.json");
    export(&path, &Scene { view: smooth, ..scene("pyramid") }, None).unwrap();
    assert!(io::open(&path).unwrap().view.smooth);
    assert!(!parse(include_str!("../fixtures/version-1.json"), "json").unwrap().view.smooth);
}

#[test]
fn an_svg_has_vectors_and_a_legend() {
    let figure = svg(&state("blossom"), View { colouring: Colouring::Dihedral, ..View::default() });
    assert!(figure.contains(">Dihedral angle</text>") && figure.contains("<linearGradient"));
    assert!(!figure.contains("<image") && !figure.contains("NaN") && !figure.contains("inf"));
    let faces = figure.split(r#"<g id="faces""#).nth(1).unwrap().split("</g>").next().unwrap();
    assert_eq!(faces.matches("<path").count(), state("blossom").framework().faces().len());
}

#[test]
fn names_in_an_svg_stay_text() {
    let table = "from,to,length\n<script>,a&b,1\na&b,c,1\nc,<script>,1\n";
    let state = State::open(parse(table, "csv").unwrap(), &free());
    let figure = svg(&state, state.scene.view);
    assert!(figure.contains(">&lt;script&gt;</text>") && figure.contains(">a&amp;b</text>"), "{figure}");
    assert!(!figure.contains("<script"));
}

#[test]
fn the_library_and_the_command_line_write_svg() {
    let folder = tempfile::tempdir().unwrap();
    let framework = isomarch::open("pyramid").unwrap();
    let [library, program] = ["library.SVG", "program.svg"].map(|name| folder.path().join(name));
    isomarch::render(&library, &framework, &state("pyramid").shape, [320, 200]).unwrap();
    let mut render = std::process::Command::new(env!("CARGO_BIN_EXE_isomarch"));
    render.args(["render", "pyramid", "--smooth", "--size", "320x200", "-o"]).arg(&program);
    assert!(render.output().unwrap().status.success());
    for path in [library, program] {
        let figure = std::fs::read_to_string(path).unwrap();
        assert!(figure.contains(r#"viewBox="0 0 320 200""#) && figure.ends_with("</svg>\n"));
    }
}

const TETRAHEDRON: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
/// A triangle that faces along y.
const WALL: &str = "v 0 0 0\nv 0 0 1\nv 1 0 0\nf 1 2 3\n";

fn is_y_up(source: &str, extension: &str) -> bool {
    parse(source, extension).unwrap().view.is_y_up()
}

#[test]
fn the_header_the_facing_and_textures_say_which_way_is_up() {
    for (header, y_up) in [
        ("", false),
        ("# Blender 4.2.0\n", true),
        ("# Blender 4.2.0\n# Z-up\n", false),
        ("# Created by FreeCAD\nvt 0 0\n", false),
        ("# a Mayan pyramid\n", false),
        ("vt 0 0\n", true),
    ] {
        assert_eq!(is_y_up(&format!("{header}{TETRAHEDRON}"), "obj"), y_up, "{header}");
    }
    assert!(is_y_up(WALL, "obj") && !is_y_up(&format!("vt 0 0\n{LID}"), "obj"));
    let turned = parse(&format!("# Y up\n{TETRAHEDRON}"), "obj").unwrap();
    assert_eq!(turned.target, parse(TETRAHEDRON, "obj").unwrap().target);
}

#[test]
fn a_figure_that_is_symmetric_left_to_right_stands_on_y() {
    let horn = |lean: f64| {
        let vertex = |index: usize| {
            let height = (index / 60) as f64 / 39.0;
            let angle = TAU * (index % 60) as f64 / 60.0;
            let radius = 1.0 - 0.9 * height;
            format!("v {} {} {}\n", radius * angle.cos(), 3.0 * height, radius * angle.sin() + lean * height)
        };
        (0..2400).map(vertex).collect::<String>() + "l 1 2\n"
    };
    assert!(is_y_up(&horn(3.0), "obj"));
    assert!(!is_y_up(&horn(0.0), "obj"), "what is round has no left and right");
}

#[test]
fn a_mesh_that_isomarch_wrote_reopens_the_same_way_up() {
    let wall = parse(WALL, "obj").unwrap();
    let shape: &[Point] = wall.target.as_deref().unwrap();
    for y_up in [false, true] {
        let mut as_obj = Vec::new();
        let mut as_ply = Vec::new();
        obj::write(&mut as_obj, &wall.framework, shape, y_up).unwrap();
        ply::write(&mut as_ply, &wall.framework, shape, y_up).unwrap();
        let [as_obj, as_ply] = [as_obj, as_ply].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!([is_y_up(&as_obj, "obj"), is_y_up(&as_ply, "ply")], [y_up; 2]);
        let first_release: String = as_ply.split_inclusive('\n').filter(|line| !line.starts_with("comment")).collect();
        assert!(!is_y_up(&first_release, "ply"));
    }
}
