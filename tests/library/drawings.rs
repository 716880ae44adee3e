//! Crease patterns in SVG and `.cp`, as drawing programs save them.

use crate::origami::fold;
use crate::support::*;
use isomarch::Unit;
use isomarch::internal::document::State;
use isomarch::internal::io::{self, Scene};
use rand::RngExt;

const BORDER: &str = r#"<rect width="100" height="80" fill="none" stroke="black"/>"#;

fn svg(body: &str) -> Result<Scene, String> {
    parse(&format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 80">{body}</svg>"#), "svg")
}

/// Each crease's length with its angle, or else the sign of its letter, in order.
fn creases(scene: &Scene) -> Vec<[f64; 2]> {
    let framework = &scene.framework;
    let folds = framework.folds().iter().map(|(_, crease)| {
        [framework.distance(crease.ends[0], crease.ends[1]), crease.angle.or(crease.assignment.sign())]
            .map(Option::unwrap)
    });
    let mut all: Vec<[f64; 2]> = folds.map(|own| own.map(|value| (value * 1e3).round() / 1e3)).collect();
    all.sort_by(|one, other| one.partial_cmp(other).unwrap());
    all
}

#[test]
fn one_valley_is_read_however_it_is_styled_or_placed() {
    let ways = [
        r##"<line x1="30" y1="0" x2="30" y2="80" stroke="#00f" opacity="0.5"/>"##,
        r#"<path d="m30,0v80" style="stroke:rgb(0,0,255);stroke-opacity:.5"/>"#,
        r#"<style>.v{stroke:blue}</style><g opacity="50%"><polyline class="v" points="30 80 30 0"/></g>"#,
        r##"<g stroke="#2E3192" opacity="0.8"><path d="M30 0C30 20 30 60 30 80" stroke-opacity="0.625"/></g>"##,
        r#"<g transform="translate(30) rotate(90)"><line x2="40" transform="scale(2)" stroke="blue" opacity=".5"/></g>"#,
        r##"<defs><path id="a" d="M0 0V80"/></defs><use href="#a" x="30" stroke="#0071bc" opacity=".5"/>"##,
        r#"<path d="M30 0V80M30 0V80" stroke="blue" opacity=".5"/><path d="M60 0V80" stroke="red" display="none"/>"#,
    ];
    for way in ways {
        let scene = svg(&format!("{BORDER}{way}")).unwrap();
        assert_eq!((creases(&scene), scene.framework.vertex_count()), (vec![[80.0, 90.0]], 6), "{way}");
        let state = State::open(scene, &free());
        let ends = state.framework().folds()[0].1.ends;
        assert!((fold(&state, ends) - 90.0).abs() < 1e-9 && state.remarks().is_empty());
    }
}

#[test]
fn the_front_is_the_side_that_was_drawn() {
    let cp = "1 0 0 100 0\n1 100 0 100 80\n1 100 80 0 80\n1 0 80 0 0\n3 0 10 10 0\n";
    for scene in [svg(&format!(r#"{BORDER}<path d="M0 10L10 0" stroke="blue"/>"#)), parse(cp, "cp")].map(Result::unwrap)
    {
        let flat = scene.target.clone().unwrap();
        let corner = flat.iter().position(|point| point.norm() == 0.0).unwrap();
        assert!(flat.iter().all(|point| point.x >= 0.0 && point.y <= 0.0), "the top left corner stays there");
        let state = State::open(scene, &free());
        assert!((0..flat.len()).all(|other| state.positions()[corner].z >= state.positions()[other].z));
    }
}

#[test]
fn ends_that_nearly_meet_are_joined_and_lines_that_cross_are_split() {
    let corners = [[0.0, 0.0], [100.0, 0.0], [100.0, 80.0], [0.0, 80.0]];
    let mut lines: Vec<_> = (0..4).map(|side| (corners[side], corners[(side + 1) % 4], "black")).collect();
    lines.extend([([0.0, 40.0], [100.0, 40.0], "red"), ([30.0, 0.0], [30.0, 80.0], "blue")]);
    lines.extend([corners[1], corners[2], [70.0, 0.0]].map(|end| ([70.0, 40.0], end, "red")));
    for seed in 0..40 {
        let mut random = random(seed);
        let mut shaken =
            |[x, y]: [f64; 2]| [x, y].map(|own| format!("{:.3}", own + random.random_range(-0.1..0.1))).join(" ");
        let drawn = lines
            .iter()
            .map(|&(from, to, colour)| format!(r#"<path d="M{}L{}" stroke="{colour}"/>"#, shaken(from), shaken(to)));
        let scene = svg(&drawn.collect::<String>()).unwrap();
        let framework = &scene.framework;
        assert_eq!(
            (framework.vertex_count(), framework.folds().len(), framework.faces().len()),
            (11, 8, 11),
            "seed {seed}"
        );
        assert!(said(&scene).contains("ends of lines were each moved") && said(&scene).contains("split"));
    }
}

#[test]
fn lines_that_are_close_by_design_stay_apart() {
    let scene =
        svg(&format!(r#"{BORDER}<path d="M30 0V80" stroke="red"/><path d="M30.1 0V80" stroke="blue"/>"#)).unwrap();
    assert!(creases(&scene) == [[80.0, -1.0], [80.0, 1.0]] && !said(&scene).contains("moved"));
}

#[test]
fn a_pattern_comes_back_from_both_formats() {
    for scene in [scene("miura"), bird_base()] {
        let drawn = saved_and_opened(&scene, "svg", None);
        assert_eq!((creases(&drawn), drawn.unit), (creases(&scene), scene.unit));
        let signs = |scene: &Scene| {
            let mut all: Vec<_> = creases(scene).iter().map(|own| ((own[0] * 1e3) as i64, own[1] > 0.0)).collect();
            all.sort_unstable();
            all
        };
        assert_eq!(signs(&saved_and_opened(&scene, "cp", None)), signs(&scene));
        assert!(State::open(drawn, &free()).remarks().iter().all(|remark| remark.contains("lengths gave")));
    }
    let folder = tempfile::tempdir().unwrap();
    let losses = io::export::export(&folder.path().join("a.cp"), &scene("miura"), None).unwrap();
    assert!(losses[0].to_string().contains("fold angles"));
    let refusal = io::export::export(&folder.path().join("b.svg"), &scene("gem"), None).unwrap_err();
    assert!(refusal.to_string().contains("flat sheet") && !folder.path().join("b.svg").exists());
}

#[test]
fn a_drawing_with_a_size_on_paper_is_in_millimetres() {
    let scene = bird_base();
    let side = isomarch::internal::geometry::points::extent(scene.target.as_deref().unwrap());
    assert_eq!((scene.unit, side), (Some(Unit::Mm), 150.0));
}

#[test]
fn what_is_no_line_is_named_and_never_opened() {
    let folder = tempfile::tempdir().unwrap();
    let other = folder.path().join("other.svg");
    std::fs::write(&other, r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M60 0V80" stroke="red"/></svg>"#)
        .unwrap();
    let extras = format!(
        r#"<image href="{}" width="9" height="9"/><script>1</script><text>A</text><path d="M0 9H99" stroke="cyan"/>
        <clipPath id="c"><rect width="5" height="5"/></clipPath><marker id="m"><path d="M0 0L3 3" stroke="red"/></marker>"#,
        other.display()
    );
    let crease = r#"<path d="M30 0V80" stroke="blue" clip-path="url(#c)" marker-end="url(#m)"/>"#;
    let scene = svg(&format!("{BORDER}{extras}{crease}")).unwrap();
    assert_eq!(creases(&scene), [[80.0, 1.0]]);
    assert!(
        ["images", "scripts", "text", "#00ffff", "clipping", "markers"].iter().all(|word| said(&scene).contains(word))
    );
}

#[test]
fn a_drawing_that_is_no_pattern_is_refused_with_the_cause() {
    let link = |index: usize| format!(r##"<g id="g{}"><use href="#g{index}"/></g>"##, index + 1);
    let chain = format!(r##"<defs><g id="g0"/>{}</defs><use href="#g500"/>"##, (0..500).map(link).collect::<String>());
    let cases = [
        (BORDER.to_owned(), "no creases"),
        (
            format!(r#"{BORDER}<path id="arc" d="M0 0Q50 50 100 0" stroke="red"/>"#),
            "'arc' of the colour #ff0000 is curved",
        ),
        (format!(r#"{BORDER}<circle cx="50" cy="40" r="9" stroke="blue"/>"#), "curved"),
        (r#"<path d="M30 0V80" stroke="blue"/>"#.to_owned(), "enclose no face"),
        ("<g>".repeat(50_000), "nested over 64"),
        (chain, "nests over 64"),
        (format!(r#"<path stroke="red" d="M0 0{}"/>"#, "h1v1".repeat(10_001)), "over 20000 lines"),
        ("\n<g></h>".to_owned(), "line 2"),
    ];
    for (body, cause) in cases {
        let message = svg(&body).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    let entity = r#"<!DOCTYPE svg [<!ENTITY a SYSTEM "other.svg">]><svg xmlns="http://www.w3.org/2000/svg">&a;</svg>"#;
    assert!(parse(entity, "svg").unwrap_err().contains("entity"));
    for (text, cause) in
        [("1 0 0 1 0\n2 0 0 1\n", "line 2"), ("x 0 0 1 1", "'x'"), ("1 0 0 1 0\n4 0 0 1 1", "no creases")]
    {
        assert!(parse(text, "cp").unwrap_err().contains(cause));
    }
}
