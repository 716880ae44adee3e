use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::farthest_apart;
use isomarch::internal::io::export::export;
use isomarch::internal::io::scene::view::Colouring;
use isomarch::internal::io::{self, Scene};

const TETRAHEDRON: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";

#[test]
fn every_written_format_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let state = State::open(grid("small-ring", isomarch::internal::generation::Layout::Braced, 8, 3), &free());
    let framework = state.framework();
    for extension in ["obj", "PLY", "stl", "fold", "csv", "json"] {
        let path = folder.path().join("out").with_extension(extension);
        export(&path, &state.scene, Some(state.positions())).unwrap();
        let read = io::open(&path).unwrap();
        assert_eq!(read.framework.vertex_count(), 24, "{extension}");
        if extension == "stl" {
            assert_eq!(read.framework.faces().len(), framework.faces().len());
            assert!(
                read.target
                    .unwrap()
                    .iter()
                    .all(|point| state.positions().iter().any(|own| (own - point).norm() < 1e-6))
            );
            continue;
        }
        assert_eq!(read.framework.edges().len(), framework.edges().len(), "{extension}");
        assert!(read.framework.max_length_error(state.positions()) < 1e-13, "{extension}");
        assert!(extension == "csv" || read.framework.faces() == framework.faces(), "{extension}");
        assert!(
            !["obj", "PLY", "fold"].contains(&extension) || *read.target.unwrap() == *state.positions(),
            "{extension}"
        );
    }
}

#[test]
fn a_saved_scene_comes_back_exactly() {
    let mut state = state("ruffle-12");
    for edit in [Edit::Flip { vertices: vec![199], repair: true }, Edit::Pin(vec![300]), Edit::Lock(vec![150], true)] {
        state = state.apply(edit, &free()).unwrap().state;
    }
    state = state.apply(Edit::Favourite(state.shape.clone()), &free()).unwrap().state;
    state.scene.view.camera.get_or_insert_default().yaw = 0.123_456_789_012_345_67;
    let folder = tempfile::tempdir().unwrap();
    let saved = state.to_scene();
    export(&folder.path().join("a.json"), &saved, None).unwrap();
    let reopened = State::open(io::open(&folder.path().join("a.json")).unwrap(), &free());
    assert_eq!(
        (reopened.to_scene(), reopened.positions(), &reopened.choices),
        (saved, state.positions(), &state.choices)
    );
}

#[test]
fn choices_alone_bring_a_shape_back() {
    let flipped = state("two-tetrahedra").apply(Edit::Flip { vertices: vec![3], repair: true }, &free()).unwrap().state;
    let reopened = State::open(Scene { shape: None, ..flipped.to_scene() }, &free());
    assert!(farthest_apart(reopened.positions(), flipped.positions()) < 1e-14);
}

#[test]
fn scenes_saved_in_format_version_1_open_whole() {
    let scene = parse(include_str!("../fixtures/version-1.json"), "json").unwrap();
    assert!(scene.remarks().is_empty() && scene.recipe.is_some() && scene.target.is_some() && scene.branches.is_some());
    assert_eq!(
        (scene.locks.len(), scene.favourites.len(), scene.view.colouring, scene.view.step),
        (1, 1, Colouring::Side, Some(3))
    );
    let shape = scene.shape.clone().unwrap();
    assert_eq!(State::open(scene, &free()).positions(), &*shape);

    let table = parse(include_str!("../fixtures/version-1-table.json"), "json").unwrap();
    assert!(
        table.remarks().is_empty()
            && table.framework.has_ranges()
            && table.framework.tolerance() > 0.0
            && table.added.is_some()
    );
    assert_eq!(table.framework.names().of(0), "top");

    let origami = parse(include_str!("../fixtures/version-1-origami.json"), "json").unwrap();
    let parts = origami.framework.parts();
    assert!(origami.remarks().is_empty() && parts.panels.are_rigid() && parts.conditions.keep_creases);
    assert_eq!((parts.pattern.creases[0].angle, parts.pattern.part, parts.panels.joins.len()), (Some(90.0), 0.5, 2));
    let metric = parse(include_str!("../fixtures/version-1-metric.json"), "json").unwrap();
    assert!(metric.remarks().is_empty() && metric.recipe.unwrap().metric().unwrap().growth == 0.5);
}

#[test]
fn a_bad_scene_names_the_field() {
    let good = r#"{"format": "isomarch-scene", "version": 1, "vertex_count": 3, "pins": [{"vertex": 0, "position": [0, 0, 0]}], "edges": [[0, 1, 1.0], [1, 2, 1.0]], "faces": [[0, 1, 2]]}"#;
    assert_eq!(
        parse(&good.replace("[1, 2, 1.0]", "[1.0, 2.0, 1.0]"), "json").unwrap().framework,
        parse(good, "json").unwrap().framework
    );
    for (from, to, named) in [
        ("[1, 2, 1.0]", "[1, 7, 1.0]", "edges[1]"),
        ("[1, 2, 1.0]", "[1, 2, -1.0]", "edges[1]"),
        ("[1, 2, 1.0]", "[1, 2]", "edges[1]"),
        ("[1, 2, 1.0]", "[1, 0, 2.0]", "edges[1]"),
        ("[0, 0, 0]", "[0, \"a\", 0]", "pins[0].position"),
        ("[0, 1, 2]", "[0, 1, 1]", "faces[0]"),
        ("\"vertex_count\": 3,", "", "vertex_count"),
        (": 3", ": 4000000000", "4000000000"),
        ("\"version\": 1", "\"version\": 2", "version: 2"),
        ("]]}", "]], \"target\": []}", "target"),
        ("1.0]], \"faces\": [[0, 1, 2]]}", "", "edges[1]"),
    ] {
        let message = parse(&good.replacen(from, to, 1), "json").unwrap_err();
        assert!(message.contains(named), "{message}");
    }
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    let clean = parse(TETRAHEDRON, "obj").unwrap().framework;
    let utf16 = |swap: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{TETRAHEDRON}").encode_utf16().flat_map(swap).collect::<Vec<u8>>()
    };
    let respelt = [("\n", "\r\n"), ("\n", "\r"), (" ", "\t"), ("v 1 0", "v 1,0 0"), ("f 1 3 2", "f 1/1/1 \\\n3//2 -3")]
        .map(|(from, to)| TETRAHEDRON.replace(from, to).into_bytes());
    let encoded = [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, ""),
        [b"\xef\xbb\xbf", TETRAHEDRON.as_bytes()].concat(),
        [b"# caf\xe9\n", TETRAHEDRON.as_bytes()].concat(),
    ];
    for bytes in respelt.iter().chain(&encoded) {
        assert_eq!(io::open::parse(bytes, "obj").unwrap().framework, clean);
    }
}

#[test]
fn bad_meshes_get_the_line_and_the_cause() {
    for (text, extension, cause) in [
        ("v 0 0 0\nv 1 nan 0\n", "obj", "line 2: the coordinate 'nan'"),
        ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 99\n", "obj", "line 4: vertex 99"),
        ("OFF\n4000000000 1 0\n", "off", "line 2: it declares 4000000000 vertices"),
        ("OFF\n3 1 0\n0 0 0\n", "off", "ends before"),
        ("ply\nformat ascii 1.0\nelement vertex 900000000\nproperty float x\nend_header\n", "ply", "900000000"),
        ("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n", "stl", "cut short"),
        ("{\"edges_vertices\": [[0, 1]], \"edges_length\": []}", "fold", "edges_length"),
    ] {
        let message = parse(text, extension).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.json");
    std::fs::write(&path, "old").unwrap();
    let failed = io::write_atomically(&path, |out| {
        out.write_all(&[0; 200_000]).and(Err(std::io::Error::other("the disk is full")))
    });
    assert!(failed.unwrap_err().to_string().contains("the disk is full"));
    assert_eq!(
        (std::fs::read_to_string(path).unwrap().as_str(), folder.path().read_dir().unwrap().count()),
        ("old", 1)
    );
}
