//! Meshes as other programs really write them.

use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::Point;
use isomarch::internal::geometry::triangulation::triangulate;
use isomarch::internal::io::{self, Scene, export::export};
use isomarch::{Framework, Mobility};
use rand::RngExt;

const CORNERS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [1.0, 3.0, 0.0], [1.5, 1.0, 2.5]];
const FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];

fn is_the_tetrahedron(scene: &Scene) -> bool {
    scene.framework.faces() == FACES && scene.target.as_deref() == Some(&CORNERS.map(Point::from)[..])
}

/// Each face with corners of its own, which `moved` may disturb.
fn soup(moved: impl Fn(usize, Point) -> Point) -> Vec<Point> {
    FACES.as_flattened().iter().enumerate().map(|(index, &corner)| moved(index, CORNERS[corner].into())).collect()
}

fn stl(corners: &[Point]) -> Scene {
    let facet = |face: &[Point]| {
        let vertices: String = face.iter().map(|p| format!("vertex {:e} {:e} {:e}\n", p.x, p.y, p.z)).collect();
        format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n")
    };
    parse(&format!("solid\n{}endsolid\n", corners.chunks(3).map(facet).collect::<String>()), "stl").unwrap()
}

fn obj(points: &[Point], polygons: impl IntoIterator<Item = Vec<usize>>) -> Scene {
    let vertices: String = points.iter().map(|p| format!("v {:.6} {:.6} {:.6}\n", p.x, p.y, p.z)).collect();
    let face = |polygon: Vec<usize>| {
        format!("f{}\n", polygon.iter().map(|corner| format!(" {}", corner + 1)).collect::<String>())
    };
    parse(&(vertices + &polygons.into_iter().map(face).collect::<String>()), "obj").unwrap()
}

fn mobility(framework: &Framework, shape: &[Point]) -> Mobility {
    let problem = isomarch::internal::solve::Problem::new(&framework.clone().into());
    isomarch::internal::analysis::report::analyse(&problem, Some(shape), &free()).unwrap().this_shape
}

#[test]
fn an_stl_is_welded_within_round_off_and_no_further() {
    for scale in [1e-3, 1.0, 1e4] {
        let cracked = stl(&soup(|index, point| (point + Point::repeat(1e-7 * index as f64)) * scale));
        assert!(cracked.framework.is_closed() && said(&cracked).contains("welded"), "{scale}");
        assert_eq!(count(&cracked.framework).to_u64(), Some(2));
    }
    let gapped = stl(&soup(|index, point| point + Point::x() * if index == 3 { 1e-4 } else { 0.0 }));
    assert_eq!(gapped.framework.vertex_count(), 5);
    // There, a step of an f32 is as long as an edge.
    let far = stl(&soup(|_, point| point + Point::repeat(5e6))[..9]);
    assert_eq!((far.framework.vertex_count(), far.framework.faces().len()), (4, 3));
}

#[test]
fn split_vertices_are_welded_on_request_and_keep_their_names() {
    let split = obj(
        &soup(|index, point| point + Point::y() * 1e-6 * (index % 2) as f64),
        (0..4).map(|face| (3 * face..3 * face + 3).collect()),
    );
    assert!(split.framework.vertex_count() == 12 && said(&split).contains("--weld"));
    let welded = State::open(split, &free()).apply(Edit::Weld, &free()).unwrap();
    let framework = welded.state.framework();
    assert!(
        framework.is_closed() && welded.state.is_embedding() && welded.message.starts_with("8 vertices were welded")
    );
    assert_eq!((0..4).map(|vertex| framework.names().of(vertex)).collect::<Vec<_>>(), ["1", "2", "3", "6"]);
}

#[test]
fn a_weld_allows_for_three_decimals() {
    let text = "v 0 0 0\nv 0.707 0.1 0\nv 0.1 0.707 0\nv 0.708 0.1 0\nv 0.1 0.707 0\nv 0.7 0.7 0.3\nf 1 2 3\nf 4 6 5\n";
    let welded = State::open(parse(text, "obj").unwrap(), &free()).apply(Edit::Weld, &free()).unwrap().state;
    assert_eq!(welded.framework().hinges().len(), 1);
}

#[test]
fn a_cube_with_a_vertex_on_a_side_is_rigid_however_it_is_turned_and_rounded() {
    let polygons = [
        vec![0, 2, 3, 1, 8],
        vec![4, 5, 7, 6],
        vec![0, 8, 1, 5, 4],
        vec![1, 3, 7, 5],
        vec![3, 2, 6, 7],
        vec![2, 0, 4, 6],
    ];
    let mut cube: Vec<Point> = (0..8).map(|bits| Point::from_fn(|axis, _| f64::from(bits >> axis & 1))).collect();
    cube.push(Point::x() * 0.4);
    for seed in 0..20 {
        let turn = nalgebra::Rotation3::new(random_points(&mut random(seed), 1)[0] * 2.0);
        let scene = obj(&cube.iter().map(|corner| turn * corner).collect::<Vec<_>>(), polygons.clone());
        let framework = &scene.framework;
        let shape = scene.target.as_deref().unwrap();
        let area = |&[a, b, c]: &[usize; 3]| (shape[b] - shape[a]).cross(&(shape[c] - shape[a])).norm() / 2.0;
        assert!(
            framework.is_closed()
                && framework.edges().len() == 21
                && framework.faces().iter().all(|face| area(face) > 0.19)
        );
        assert!(seed > 2 || mobility(framework, shape) == Mobility::Rigid, "seed {seed}");
    }
}

#[test]
fn any_star_shaped_polygon_is_covered_exactly_and_a_twisted_one_keeps_its_corners() {
    for seed in 0..60 {
        let mut random = random(seed);
        let corners = 4 + seed as usize;
        let mut corner = |index: usize| {
            let (sine, cosine) = (std::f64::consts::TAU * index as f64 / corners as f64).sin_cos();
            Point::new(cosine, sine, 0.0) * random.random_range(0.2..1.0)
        };
        let mut points: Vec<Point> = (0..corners).map(&mut corner).collect();
        let polygon: Vec<usize> = (0..corners).collect();
        let (faces, _) = triangulate(&polygon, &points, |_| false);
        let covered: f64 =
            faces.iter().map(|&[a, b, c]| (points[b] - points[a]).cross(&(points[c] - points[a])).norm()).sum();
        let shoelace: f64 = (0..corners).map(|index| points[index].cross(&points[(index + 1) % corners]).z).sum();
        assert!((covered - shoelace).abs() < 1e-12, "seed {seed}");
        points.iter_mut().for_each(|point| point.z = random.random_range(-2.0..2.0));
        let twisted = obj(&points, [polygon]).framework;
        assert_eq!(
            (twisted.faces().len(), twisted.edges().len(), twisted.parts().panels.joins.len()),
            (corners - 2, 2 * corners - 3, corners - 3)
        );
        assert!((0..corners).all(|index| twisted.distance(index, (index + 1) % corners).is_some()));
    }
}

#[test]
fn rigid_faces_leave_a_strip_only_its_hinges() {
    let points: Vec<Point> = (0..10).map(|index| Point::new(f64::from(index / 2), f64::from(index % 2), 0.0)).collect();
    let strip =
        State::open(obj(&points, (0..4).map(|quad| [0, 2, 3, 1].map(|corner| 2 * quad + corner).to_vec())), &free());
    let report = |state: &State| {
        isomarch::internal::analysis::report::analyse(&state.problem(), Some(state.positions()), &free()).unwrap()
    };
    let stiff = strip.apply(Edit::RigidFaces(true), &free()).unwrap().state;
    assert_eq!(
        [&strip, &stiff].map(|state| (report(state).pinned.flexes, report(state).pinned.stresses)),
        [(7, 0), (3, 0)]
    );
    let motion = isomarch::internal::document::explore::reel::Reel::flex(&stiff, 0, true, &free()).unwrap();
    assert!(
        motion.frames.len() > 2 && motion.frames.iter().all(|frame| stiff.framework().admits(frame.shape.positions()))
    );
    assert_eq!(saved_and_opened(&stiff.to_scene(), "json", None).framework, *stiff.framework());
    assert_eq!(stiff.apply(Edit::RigidFaces(false), &free()).unwrap().state.framework(), strip.framework());
}

#[test]
fn text_ply_is_read_as_its_writers_bend_it() {
    let header = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nproperty float nx\nelement face 4\nproperty list uchar int vertex_indices\nend_header\n";
    let body = "0. 0 0 nan\n4. .0 0 -nan(ind)\n1 3 0 1.#QNAN\n1.5 1 +2.5e0 inf\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n";
    let commented = |comment: &[u8]| [b"ply\n", comment, b"\n", &header.as_bytes()[4..], body.as_bytes()].concat();
    for bytes in [
        commented(b"comment caf\xe9"),
        commented(b"comment"),
        commented(b"Made by hand"),
        (header.to_owned() + &body.replace('\n', " ")).into_bytes(),
    ] {
        let scene = io::open::parse(&bytes, "ply").unwrap();
        assert!(is_the_tetrahedron(&scene) && scene.notices.is_empty(), "{}", said(&scene));
    }
    assert!(
        said(&parse(&format!("{}{body}3 0 1 2\n", header.replace("nx", "red")), "ply").unwrap())
            .contains("'red', everything from line 19")
    );
    for (from, to, cause) in [
        ("4. .0", "4. x", "line 12: 'x' is not a number"),
        ("3 1 2 3", "3 1 2 7", "line 17: face 2 names vertex '7'"),
        ("1 3 0 1.#QNAN", "1 3", "line 13: the line has too few"),
    ] {
        let message = parse(&(header.to_owned() + &body.replace(from, to)), "ply").unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

pub fn strips_ply(is_big_endian: bool) -> Vec<u8> {
    let order = if is_big_endian { "big" } else { "little" };
    let header = format!(
        "ply\r\nformat binary_{order}_endian 1.0\r\nelement vertex 4\r\nproperty float x\r\nproperty float y\r\nproperty float z\r\nelement tristrips 1\r\nproperty list int int vertex_indices\r\nend_header\r\n"
    );
    let words = CORNERS
        .as_flattened()
        .iter()
        .map(|&x| (x as f32).to_bits())
        .chain([9, 0, 2, 1, 3, -1, 1, 3, 0, 2].map(|index: i32| index as u32));
    header
        .bytes()
        .chain(words.flat_map(|word| if is_big_endian { word.to_be_bytes() } else { word.to_le_bytes() }))
        .collect()
}

#[test]
fn triangle_strips_all_face_outwards() {
    for is_big_endian in [false, true] {
        let scene = io::open::parse(&strips_ply(is_big_endian), "ply").unwrap();
        let volume =
            isomarch::internal::geometry::enclosed_volume(scene.framework.faces(), scene.target.as_deref().unwrap());
        let plain = isomarch::internal::geometry::enclosed_volume(&FACES, &CORNERS.map(Point::from));
        assert!(scene.framework.is_closed() && (volume - plain).abs() < 1e-12);
    }
}

#[test]
fn off_is_read_under_any_of_its_headers() {
    let faces = "3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n";
    for text in [
        format!("4OFF\n4 4 6\n0 0 0 1\n8 0 0 2\n-1 -3 0 -1\n6 4 10 4\n{faces}"),
        format!("nOFF\n4\n4 4 6\n0 0 0 0\n4 0 0 0\n1 3 0 0\n1.5 1 2.5 0\n{faces}"),
        format!("4nOFF 3 4 4 6\n0 0 0 1\n8 0 0 2\n1 3 0 1\n3 2 5 2\n{faces}"),
        format!("NOFF\n4 4\n0 0 0 0 0 1\n4 0 0 0 0 1\n1 3 0 0 0 1\n1.5 1 2.5 0 0 1\n{}", faces.replace(' ', "\n")),
        format!("OFF 4 4 0 0 0 0 4 0 0 1 3 0 1.5 1 2.5 {}", faces.replace('\n', " ")),
    ] {
        let scene = parse(&text, "off").unwrap();
        assert!(is_the_tetrahedron(&scene) && scene.notices.is_empty(), "{text}");
    }
    for (text, cause) in [
        ("4OFF\n1 0 0\n1 1 1 0\n", "line 3: the homogeneous coordinate is 0"),
        ("nOFF\n4\n1 0 0\n1 1 1 1\n", "line 4: the vertex lies in 4 dimensions"),
        ("OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1\n3 1 2 3\n", "line 7: the face declares 3"),
    ] {
        assert!(parse(text, "off").unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn writing_stl_warns_when_single_precision_changes_the_lengths() {
    let folder = tempfile::tempdir().unwrap();
    let losses = |shift: f64| {
        let scene = obj(&CORNERS.map(|corner| Point::from(corner) * 0.1 + Point::repeat(shift)), FACES.map(Vec::from));
        export(&folder.path().join("a.stl"), &scene, scene.target.as_deref()).unwrap()
    };
    assert!(losses(1.0).is_empty() && losses(5e6)[0].to_string().contains("f32"));
}

/// The tetrahedron with split vertices, twice as large under a node that is mirrored, and its buffer.
pub fn gltf(buffer: &str) -> (String, Vec<u8>) {
    let bytes = soup(|_, point| point).iter().flatten().flat_map(|&x| (x as f32).to_le_bytes()).chain(0..12).collect();
    let json = format!(
        r#"{{"asset": {{"version": "2.0"}}, "scene": 0, "scenes": [{{"nodes": [0]}}],
        "nodes": [{{"children": [1], "translation": [10, 0, 0]}}, {{"mesh": 0, "scale": [-2, 2, 2]}}],
        "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}, "indices": 1}}]}}],
        "accessors": [{{"bufferView": 0, "componentType": 5126, "count": 12, "type": "VEC3"}},
            {{"bufferView": 0, "byteOffset": 144, "componentType": 5121, "count": 12, "type": "SCALAR"}}],
        "bufferViews": [{{"buffer": 0, "byteLength": 156}}], "buffers": [{{{buffer}"byteLength": 156}}]}}"#
    );
    (json, bytes)
}

pub fn glb() -> Vec<u8> {
    let (json, bytes) = gltf("");
    let json = format!("{json:width$}", width = json.len().next_multiple_of(4));
    let word = |value: usize| (value as u32).to_le_bytes();
    [
        b"glTF",
        &word(2)[..],
        &word(28 + json.len() + bytes.len()),
        &word(json.len()),
        b"JSON",
        json.as_bytes(),
        &word(bytes.len()),
        b"BIN\0",
        &bytes,
    ]
    .concat()
}

#[test]
fn gltf_is_placed_welded_and_read_only_from_its_own_folder() {
    use base64::Engine;
    let folder = tempfile::tempdir().unwrap();
    let inner = folder.path().join("model");
    let bytes = gltf("").1;
    std::fs::create_dir(&inner).unwrap();
    [inner.join("my data.bin"), folder.path().join("outside.bin")]
        .iter()
        .for_each(|path| std::fs::write(path, &bytes).unwrap());
    let opened = |uri: &str| {
        std::fs::write(inner.join("a.gltf"), gltf(&format!(r#""uri": "{uri}", "#)).0).unwrap();
        io::open(&inner.join("a.gltf"))
    };
    let inline =
        format!("data:application/octet-stream;base64,{}", base64::engine::general_purpose::STANDARD.encode(&bytes));
    for scene in [opened("my%20data.bin").unwrap(), opened(&inline).unwrap(), io::open::parse(&glb(), "glb").unwrap()] {
        let shape = scene.target.as_deref().unwrap();
        assert!(scene.framework.is_closed() && scene.view.y_up && said(&scene).contains("8 vertices were welded"));
        assert!(
            shape.contains(&Point::new(7.0, 2.0, 5.0))
                && isomarch::internal::geometry::enclosed_volume(scene.framework.faces(), shape) > 0.0
        );
    }
    assert!(opened("../outside.bin").unwrap_err().to_string().contains("not in the folder"));
    for (from, to, cause) in [
        ("\"mesh\": 0", "\"children\": [0]", "own ancestor"),
        ("\"count\": 12, \"type\": \"VEC3", "\"count\": 4000000000, \"type\": \"VEC3", "over the limit"),
        ("144", "150", "cut short"),
    ] {
        let message = parse(&gltf(&format!(r#""uri": "{inline}", "#)).0.replace(from, to), "gltf").unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_gltf_is_not_refused_for_what_its_mesh_does_not_need() {
    let text = std::fs::read_to_string(fixture("empty-second-scene.gltf")).unwrap();
    let others = r#""scene": 1, "animations": [{"channels": [{"sampler": 0, "target": {"path": "pointer"}}]}],
        "textures": [{"extensions": {"EXT_texture_webp": {"source": 0}}}], "extensionsRequired": ["KHR_draco_mesh_compression"]"#;
    for text in [text.clone(), text.replace(r#""scene": 0"#, others), text.replace(r#""count": 4"#, r#""count": 4.0"#)]
    {
        assert!(parse(&text, "gltf").unwrap().framework.is_closed());
    }
}

#[test]
fn a_skinned_mesh_is_posed_by_its_joints() {
    let text = std::fs::read_to_string(fixture("skin-in-centimetres.gltf")).unwrap();
    let moved = text.replace(r#""name": "bone""#, r#""translation": [0, 0, 100]"#);
    let shape = parse(&moved, "gltf").unwrap().target.unwrap();
    for corner in [Point::zeros(), Point::x(), Point::y(), Point::z()] {
        assert!(shape.iter().any(|point| (point - corner * 0.01 - Point::z()).norm() < 1e-7), "{shape:?}");
    }
}
