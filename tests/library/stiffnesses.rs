//! Stiffnesses, cables and loads as part of a scene: in files, in tables, and in every energy.

use crate::support::*;
use isomarch::internal::document::Edit;
use isomarch::internal::energy::elastic::elastic_energy;
use isomarch::internal::geometry::Point;
use isomarch::internal::io::open::parse;
use isomarch::internal::model::EdgeId;
use isomarch::{Embedding, Framework, LoadOptions, Scene, Stock, Substance, Unit};

const FIXTURE: &str = include_str!("../fixtures/version-1-loads.json");

#[test]
fn a_saved_structure_opens_whole_and_is_saved_the_same() {
    let scene = Scene::from_json(FIXTURE).unwrap();
    let mechanics = scene.framework().mechanics();
    assert!(scene.remarks().is_empty() && mechanics.gravity.is_some() && mechanics.loading.is_some());
    assert_eq!([mechanics.loads.len(), mechanics.rollers.len(), mechanics.stiffnesses.len()], [1; 3]);
    assert_eq!(mechanics.rest_angles[&[1, 2]], 30.0);
    assert!(scene.framework().is_cable([0, 4]) && scene.framework().stock().substance == Some(Substance::Pet));
    assert_eq!(Scene::from_json(&scene.to_json()).unwrap(), scene);
}

#[test]
fn a_wrong_field_is_named_with_its_cause() {
    for (right, wrong, message) in [
        ("[0, 4, 50.0]", "[0, 4, 0]", "stiffnesses: edge 0–4: it must be positive"),
        ("[0, 4, 50.0]", "[0, 3, 50.0]", "stiffnesses[0]: there is no edge 0–3"),
        ("\"thickness\": 0.5", "\"thickness\": 0.5, \"stiffness\": -2", "material.stiffness: it must be positive"),
        ("\"thickness\": 0.5", "\"thicknes\": 0.5", "unknown field `thicknes`"),
        ("\"unit\": \"cm\",", "", "needs the scene to have a unit"),
        ("[[0, 4]]", "[[0, 9]]", "cables[0]: there is no edge 0–9"),
        ("[1, 2, 30.0]", "[0, 2, 30.0]", "rest_angles[0]: that is no edge between two faces"),
        ("\"vertex\": 0, \"force\"", "\"vertex\": 7, \"force\"", "loads: vertex 7 does not exist"),
        ("[0.0, 0.0, -0.5]", "[0.0, -0.5]", "loads[0].force: it has 2 parts"),
        ("[[1.0, 0.0, 0.0]]", "[[0.0, 0.0, 0.0]]", "rollers: vertex 0 needs"),
    ] {
        assert!(FIXTURE.contains(right), "{right}");
        let found = Scene::from_json(&FIXTURE.replace(right, wrong)).unwrap_err().to_string();
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn a_table_carries_stiffnesses_and_cables_out_and_back() {
    let table = "from,to,EA (N),length,cable\nc,a,200,3,yes\na,b,,4,no\nb,c,50.5,5,\n";
    let scene = parse(table.as_bytes(), "csv").unwrap();
    let facts = |framework: &Framework| -> Vec<_> {
        let fact = |id: EdgeId| {
            (framework.edges()[id].length, framework.springs().stiffness(id), framework.edges()[id].is_cable)
        };
        framework.edge_ids().map(fact).collect()
    };
    assert_eq!(facts(&scene.framework), [(3.0, 200.0, true), (4.0, 1.0, false), (5.0, 50.5, false)]);
    assert!(scene.remarks().iter().all(|remark| !remark.contains("column")));
    let mut list = Vec::new();
    isomarch::internal::io::table::cut_list::write(&mut list, &scene).unwrap();
    assert_eq!(facts(&parse(&list, "csv").unwrap().framework), facts(&scene.framework));
    assert!(parse(table.replace("200", "-1").as_bytes(), "csv").unwrap_err().to_string().contains("stiffness"));
}

#[test]
fn forces_are_the_same_in_any_unit_and_marks_follow_their_vertices() {
    let peak = |scene: &Scene| isomarch::load(scene, &LoadOptions::default(), &free()).unwrap().peak().unwrap().force;
    let base = Scene::open("waterbomb-base").unwrap();
    assert!((peak(&base.with_unit(Unit::In).unwrap()) / peak(&base) - 1.0).abs() < 1e-4);

    let smaller = state("kresling-press").apply(Edit::DeleteVertices(vec![7]), &free()).unwrap().state;
    assert!(smaller.framework().mechanics().loads.keys().copied().eq(6..11));
}

#[test]
fn barriers_and_pulls_are_in_the_materials_units() {
    let foot = |turn: f64| [(turn * 120.0).to_radians().cos(), (turn * 120.0).to_radians().sin(), 0.0];
    let pins = [(0, foot(0.0)), (1, foot(1.0)), (2, foot(2.0))];
    let tripod = Framework::new(4, &pins, &[(0, 3, 1.25), (1, 3, 1.25), (2, 3, 1.25)], &[]).unwrap();
    let mut stock = Stock::default();
    stock.stiffness = Some(2e6);
    let [up, down] =
        [0.75, -0.75].map(|z| Embedding::measure(&tripod, &[pins[0].1, pins[1].1, pins[2].1, [0.0, 0.0, z]]).unwrap());
    let scene = Scene::new(tripod).with_shape(&up).unwrap().with_stock(stock).unwrap();
    assert!(
        (isomarch::path(scene.framework(), &up, &down, &free()).unwrap().barrier / (2e6 * 0.075) - 1.0).abs() < 1e-8
    );
    let pulled = isomarch::pull(&scene, 3, &[0.0, 0.0, 0.6], 5, &free()).unwrap();
    let height = pulled.film().frames().nth(4).unwrap().positions()[3].z;
    assert!((pulled.forces()[4][2] / (2e6 * 3.0 * height * (1.0 / 1.25 - 1.0 / height.hypot(1.0))) - 1.0).abs() < 1e-5);
}

#[test]
fn a_sheet_of_equilateral_triangles_stretches_and_bends_as_its_plate_does() {
    const SIDE: usize = 40;
    let height = 0.75f64.sqrt();
    let flat = |vertex: usize| {
        Point::new((vertex % SIDE) as f64 + (vertex / SIDE) as f64 / 2.0, (vertex / SIDE) as f64 * height, 0.0)
    };
    let cells = (0..SIDE * (SIDE - 1)).filter(|corner| corner % SIDE < SIDE - 1);
    let faces: Vec<_> = cells.flat_map(|v| [[v, v + 1, v + SIDE], [v + 1, v + SIDE + 1, v + SIDE]]).collect();
    let shape: Vec<[f64; 3]> = (0..SIDE * SIDE).map(|vertex| flat(vertex).into()).collect();
    let framework = Framework::from_shape(&shape, &faces, &[]).unwrap();
    let mut stock = Stock::default();
    (stock.modulus, stock.thickness) = (Some(2.0), Some(0.1));
    let scene = Scene::new(framework.clone()).with_shape(&Embedding::measure(&framework, &shape).unwrap()).unwrap();
    let sheet = scene.with_unit(Unit::Mm).unwrap().with_stock(stock).unwrap();
    let area = faces.len() as f64 * height / 2.0;
    let density = |moved: &dyn Fn(Point) -> Point| {
        let points: Vec<Point> = (0..SIDE * SIDE).map(flat).map(moved).collect();
        elastic_energy(sheet.framework(), &Embedding::new(sheet.framework(), points)) / area
    };
    // Such a mesh has a Poisson's ratio of a third.
    let stretched = density(&|at| Point::new(at.x * (1.0 + 1e-5), at.y * (1.0 - 1e-5 / 3.0), 0.0));
    assert!((stretched / (2000.0 * 0.1 * 1e-10 / 2.0) - 1.0).abs() < 1e-3, "{stretched}");
    let radius = 1e3;
    let rolled =
        density(&|at| Point::new(radius * (at.x / radius).sin(), at.y, radius * (1.0 - (at.x / radius).cos())));
    let plate = 2000.0 * 0.1f64.powi(3) / (12.0 * 0.91) / (2.0 * radius * radius);
    assert!((rolled / plate - 1.0).abs() < 0.05, "{}", rolled / plate);
}
