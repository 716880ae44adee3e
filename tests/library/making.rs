//! Nets, solids, struts and units.

use crate::solids;
use crate::support::*;
use isomarch::internal::document::making::{Made, Product, Route};
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::Point;
use isomarch::internal::geometry::points::extent;
use isomarch::internal::io::{self, Scene};
use isomarch::internal::make::blueprint::{Layer, Page};
use isomarch::internal::make::net::pages::Printed;
use isomarch::internal::make::net::paper::Paper;
use isomarch::internal::make::pieces::Unsuited;
use isomarch::internal::make::solid::{Mesh, Solid};
use isomarch::internal::make::struts::KitOptions;
use isomarch::internal::make::units::Unit;
use isomarch::internal::model::{Names, Parts};
use std::collections::{BTreeMap, HashSet};
use std::f64::consts::PI;
use std::sync::Arc;

pub fn sized(scene: Scene, millimetres: f64) -> Arc<State> {
    let edits = [Edit::Unit(Some(Unit::Mm)), Edit::Size(millimetres)];
    Arc::new(
        edits.into_iter().fold(State::open(scene, &free()), |state, edit| state.apply(edit, &free()).unwrap().state),
    )
}

pub fn of_solid(solid: solids::Solid) -> Scene {
    Scene::new(solid.framework(), Some(solid.shape))
}

pub fn cube() -> Scene {
    let corners: String = (0..8).map(|v| format!("v {} {} {}\n", v & 1, v >> 1 & 1, v >> 2)).collect();
    parse(&(corners + "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 2 4 8 6\nf 4 3 7 8\nf 3 1 5 7\n"), "obj").unwrap()
}

pub fn made(state: &Arc<State>, route: Route) -> Made {
    Product::new(state, route, &free()).unwrap().made
}

pub const A4: Paper = Paper::new([210.0, 297.0], true);

pub fn printed(state: &Arc<State>, paper: Paper) -> Printed {
    let Made::Net(printed) = made(state, Route::Net(Some(paper))) else { panic!() };
    *printed
}

pub fn lines(page: &Page, layer: Layer) -> Vec<[Point; 2]> {
    page.segments().filter(|line| line.0 == layer).map(|line| line.1).collect()
}

fn side([a, b]: [Point; 2], point: Point) -> f64 {
    (b - a).cross(&(point - a)).z / (b - a).norm()
}

pub fn cross(one: [Point; 2], other: [Point; 2]) -> bool {
    let straddles = |line, ends: [Point; 2]| {
        let [from, to] = ends.map(|end| side(line, end));
        from.min(to) < -1e-7 && from.max(to) > 1e-7
    };
    straddles(one, other) && straddles(other, one)
}

#[test]
fn a_flat_net_keeps_every_length_and_no_face_covers_another() {
    for solid in [solids::Solid::pebble(4, 0.25), solids::Solid::torus(14, 8)] {
        let state = sized(of_solid(solid), 100.0);
        let Made::FlatNet { points, faces, pieces, .. } = made(&state, Route::Net(None)) else { panic!() };
        assert!(pieces <= 8, "{pieces}");
        let sides = |&[a, b, c]: &[usize; 3]| [[a, b], [b, c], [c, a]];
        for (flat, own) in faces.iter().flat_map(sides).zip(state.framework().faces().iter().flat_map(sides)) {
            let length = state.framework().distance(own[0], own[1]).unwrap();
            assert!(((points[flat[0]] - points[flat[1]]).norm() - length).abs() < 1e-9);
        }
        let outlines: Vec<_> = faces.iter().map(|face| sides(face).map(|ends| ends.map(|end| points[end]))).collect();
        for (index, one) in outlines.iter().enumerate() {
            let middle = one.iter().map(|side| side[0]).sum::<Point>() / 3.0;
            let holds_middle = |other: &&[[Point; 2]; 3]| other.iter().all(|&line| side(line, middle) > 0.0);
            assert_eq!(outlines.iter().filter(holds_middle).count(), 1);
            assert!(!outlines[..index].iter().flatten().any(|&other| one.iter().any(|&own| cross(own, other))));
        }
    }
}

#[test]
fn a_cube_has_five_mountains_and_seven_numbered_pairs_and_stands_upright() {
    let net = printed(&sized(cube(), 30.0), Paper { has_tabs: false, ..A4 });
    let [page] = &net.pages[..] else { panic!() };
    let counts = [Layer::Cuts, Layer::Mountains, Layer::Valleys].map(|layer| lines(page, layer).len());
    assert_eq!((counts, net.net.pieces.len(), net.joints), ([14, 5, 0], 1, 7));
    assert!(lines(page, Layer::Cuts).iter().all(|[a, b]| ((a - b).amax() - 30.0).abs() < 1e-9));
    assert!((1..=7).all(|pair| {
        page.labels.iter().filter(|label| label.text.trim_end_matches('.') == pair.to_string()).count() == 2
    }));
    let bar = lines(page, Layer::Labels)[0];
    assert!(page.labels.iter().any(|label| label.text == format!("{} mm", (bar[1] - bar[0]).norm())));
}

#[test]
fn a_users_names_stay_text() {
    let cube = cube();
    let folder = tempfile::tempdir().unwrap();
    let names = ["<g>&", "=SUM(A1)", "%%c", "é)\\", "e", "f", "g", "h"].map(String::from);
    let named = cube.framework.edited(|parts| parts.names = Names::Listed(names.into())).unwrap();
    let state = sized(Scene::new(named, cube.target.map(|shape| shape.to_vec())), 30.0);
    let written = |route: Route, name: &str| {
        Product::new(&state, route, &free()).unwrap().save(&folder.path().join(name)).unwrap();
        String::from_utf8_lossy(&std::fs::read(folder.path().join(name)).unwrap()).into_owned()
    };
    assert!(written(Route::Net(Some(A4)), "net.svg").contains(">&lt;g&gt;&amp;</text>"));
    let drawing = written(Route::Net(Some(A4)), "net.dxf");
    assert!(drawing.is_ascii() && drawing.contains("%%%%%%c") && drawing.contains(r"\U+00E9)\U+005C"));
    assert!(written(Route::Net(Some(A4)), "net.pdf").contains("/ToUnicode"));
    for route in [Route::Struts(KitOptions::new(0.0, 0.0)), Route::Swelling(None)] {
        let table = written(route, "table.csv");
        assert!(table.contains("'=SUM") && !table.contains(",=SUM") && !table.contains("\n=SUM"));
    }
}

/// By the divergence theorem, after checking that every edge runs once each way.
pub fn volume(solid: &Mesh) -> f64 {
    let sides: HashSet<[usize; 2]> = solid.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert!(sides.len() == 3 * solid.faces.len() && sides.iter().all(|&[a, b]| sides.contains(&[b, a])));
    solid
        .faces
        .iter()
        .map(|face| face.map(|corner| solid.points[corner]))
        .map(|[a, b, c]| a.cross(&b).dot(&c) / 6.0)
        .sum()
}

fn solid(state: &Arc<State>, thickness: Option<f64>, diameter: Option<f64>) -> Solid {
    let Made::Solid(solid) = made(state, Route::Solid { thickness, diameter, has_diagonals: true }) else { panic!() };
    solid
}

#[test]
fn thickened_sheets_are_watertight_and_have_their_shells_volume() {
    let hollow = solid(&sized(cube(), 30.0), Some(2.0), None);
    assert!((volume(&hollow.mesh) - (32f64.powi(3) - 28f64.powi(3))).abs() < 1e-6 && !hollow.crosses_itself);
    assert!(solid(&sized(cube(), 30.0), Some(40.0), None).crosses_itself);
    let (framework, shape) = crate::materials::hemisphere(16);
    let bowl = solid(&sized(Scene::new(framework, Some(shape)), 20.0), Some(1.0), None);
    assert!((volume(&bowl.mesh) / (2.0 / 3.0 * PI * (10.5f64.powi(3) - 9.5f64.powi(3))) - 1.0).abs() < 0.01);
}

#[test]
fn a_strut_is_a_closed_capsule() {
    let ends = vec![Point::zeros(), Point::x()];
    let bar = Scene::new(Parts::measured(&ends, Vec::new(), [[0, 1]]).build().unwrap(), Some(ends));
    let capsule = volume(&solid(&sized(bar, 100.0), None, Some(2.0)).mesh);
    assert!((0.96..1.0).contains(&(capsule / (PI * 100.0 + 4.0 / 3.0 * PI))));
}

#[test]
fn a_cubes_struts_come_in_two_lengths_less_their_hubs() {
    let Made::Struts(kit) = made(&sized(cube(), 100.0), Route::Struts(KitOptions::new(1e-3, 5.0))) else { panic!() };
    let groups: Vec<_> =
        kit.groups.iter().map(|group| (&*group.label, group.count, group.cut_length.round())).collect();
    assert_eq!(groups, [("A", 12, 90.0), ("B", 6, 131.0)]);
}

#[test]
fn the_assembly_order_and_its_sides_build_the_shape() {
    let state = sized(scene("tetrahelix"), 100.0);
    let Made::Struts(kit) = made(&state, Route::Struts(KitOptions::new(0.0, 0.0))) else { panic!() };
    let mut built = BTreeMap::new();
    for step in &kit.steps {
        let place = state.positions()[step.joint];
        assert!(step.is_rigid && (built.len() < 3 || step.edges.len() == 3));
        if let Some([a, b, c]) = step.above.map(|bases| bases.map(|base| -> Point { built[&base] })) {
            assert!((b - a).cross(&(c - a)).dot(&(place - a)) > 0.0);
        }
        built.insert(step.joint, place);
    }
    assert_eq!(kit.steps.iter().filter(|step| step.above.is_some()).count(), built.len() - 3);
}

#[test]
fn a_route_that_cannot_take_a_mesh_says_why() {
    let why = |state: Arc<State>, route| Product::new(&state, route, &free()).unwrap_err();
    let bars = sized(Scene::new((*bipartite(0)).clone(), None), 10.0);
    assert_eq!(why(bars.clone(), Route::Swelling(None)), Unsuited::NoFaces);
    assert!(matches!(why(bars, Route::Struts(KitOptions::new(0.0, 5.0))), Unsuited::HubTooLarge(_)));
    assert!(matches!(why(sized(cube(), 4000.0), Route::Net(Some(A4))), Unsuited::FaceTooLarge(_)));
    let needle = sized(parse("v 0 0 0\nv 1 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\nf 2 3 4\n", "obj").unwrap(), 10.0);
    assert_eq!(why(needle, Route::Struts(KitOptions::new(0.0, 0.0))), Unsuited::NoLength("2–3".into()));
    let book = parse("v 0 0 0\nv 0 0 1\nv 1 0 0\nv 0 1 0\nv -1 -1 0\nf 1 2 3\nf 1 2 4\nf 1 2 5\n", "obj").unwrap();
    assert_eq!(
        why(sized(book, 10.0), Route::Solid { thickness: Some(1.0), diameter: None, has_diagonals: true }),
        Unsuited::NotManifold("1–2".into())
    );
}

#[test]
fn a_unit_is_converted_and_kept_by_scenes_fold_files_and_cut_lists() {
    let inches = sized(cube(), 50.8).apply(Edit::Unit(Some(Unit::In)), &free()).unwrap().state;
    assert!((extent(inches.positions()) - 2.0).abs() < 1e-12 && inches.is_embedding());
    for extension in ["json", "fold", "csv"] {
        let again = saved_and_opened(&inches.to_scene(), extension, Some(inches.positions()));
        assert_eq!(again.unit, Some(Unit::In), "{extension}");
        assert!((again.framework.distance(0, 1).unwrap() - 2.0).abs() < 1e-12);
    }
}

#[test]
fn a_saved_elastomer_opens_with_its_unit_and_scale() {
    let scene = io::open::parse(include_bytes!("../fixtures/version-1-making.json"), "json").unwrap();
    assert_eq!((scene.unit, said(&scene)), (Some(Unit::Cm), String::new()));
    assert!(matches!(scene.framework.material(), isomarch::Material::Plate { thickness: 0.04, curvature: 0.125, .. }));
    // A radius of 1, stretched across the director by 1.25 and scaled by 4, in two steps.
    assert!((scene.framework.distance(0, 1).unwrap() - 2.5).abs() < 1e-6);
}

#[test]
fn a_wall_is_as_thick_as_was_asked_on_faces_of_unlike_size_or_is_named() {
    let thickened = |text: &str| {
        let state = Arc::new(State::open(parse(text, "obj").unwrap(), &free()));
        let product =
            Product::new(&state, Route::Solid { thickness: Some(1.0), diameter: None, has_diagonals: true }, &free())
                .unwrap();
        let Made::Solid(solid) = &product.made else { panic!() };
        (solid.mesh.points.clone(), product.sentences().join(" "))
    };
    // One face lies in z = 0 and the other in y = 0, and they have unlike angles at the first vertex.
    let (points, said) = thickened("v 0 0 0\nv 50 0 0\nv 0 30 0\nv 50 0 10\nf 1 2 3\nf 2 1 4\n");
    let across = points[0] - points[4];
    assert!((across.y - 1.0).abs() < 0.01 && (across.z - 1.0).abs() < 0.01 && !said.contains("wall"), "{across}");
    let (_, said) = thickened("v 0 0 0\nv 50 0 0\nv 0 30 0\nv 0 30 3\nf 1 2 3\nf 2 1 4\n");
    assert!(said.contains("too thin at vertices 1, 2") || said.contains("too thin at vertices 2, 1"), "{said}");
}

#[test]
fn a_stray_vertex_does_not_set_the_size() {
    let state = sized(parse("v 0 0 0\nv 4 0 0\nv 0 3 0\nv 90 0 0\nf 1 2 3\n", "obj").unwrap(), 80.0);
    assert!((state.framework().distance(0, 1).unwrap() - 80.0).abs() < 1e-9);
}

#[test]
fn names_that_a_pdf_cannot_draw_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let warns = |name: &str, file: &str| {
        let scene = Scene { name: name.into(), ..cube() };
        let product = Product::new(&sized(scene, 30.0), Route::Net(Some(A4)), &free()).unwrap();
        product.save(&folder.path().join(file)).unwrap().iter().any(|remark| remark.contains("cannot draw"))
    };
    assert!(warns("立方体", "net.pdf") && !warns("立方体", "net.svg") && !warns("Würfel, куб", "net.pdf"));
}
