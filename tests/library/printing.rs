//! Frames, hubs and hinged panels to print.

use crate::making::{cube, made, of_solid, sized, volume};
use crate::solids;
use crate::support::*;
use isomarch::internal::document::State;
use isomarch::internal::document::making::{Made, Product, Route};
use isomarch::internal::geometry::{Point, bounding_box};
use isomarch::internal::io::Scene;
use isomarch::internal::make::pieces::Unsuited;
use isomarch::internal::make::solid::hinged::Hinging;
use isomarch::internal::make::solid::{Mesh, Solid};
use isomarch::internal::make::struts::KitOptions;
use isomarch::internal::model::Parts;
use isomarch::internal::model::graph::Graph;
use std::sync::Arc;

fn solid(state: &Arc<State>, route: Route) -> Solid {
    let Made::Solid(solid) = made(state, route) else { panic!() };
    solid
}

/// The connected parts, and the handles of all of them by Euler's formula.
fn topology(mesh: &Mesh) -> (usize, usize) {
    assert!(volume(mesh) > 0.0);
    let sides = mesh.faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let parts = Graph::new(mesh.points.len(), sides).components(|_| true).len();
    (parts, parts + mesh.faces.len() / 4 - mesh.points.len() / 2)
}

/// By the winding number, which is the solid angle of the faces over that of a sphere.
fn holds(mesh: &Mesh, point: Point) -> bool {
    let angle = |face: &[usize; 3]| {
        let [a, b, c] = face.map(|corner| (mesh.points[corner] - point).normalize());
        2.0 * a.dot(&b.cross(&c)).atan2(1.0 + a.dot(&b) + b.dot(&c) + c.dot(&a))
    };
    mesh.faces.iter().map(angle).sum::<f64>() > 6.0
}

#[test]
fn a_cube_with_no_diagonals_has_twelve_struts_and_six_flexes_even_as_triangles() {
    let own = cube();
    let shape = own.target.as_ref().unwrap().to_vec();
    let triangles = Parts::measured(&shape, own.framework.faces().to_vec(), []).build().unwrap();
    for scene in [Scene::new(triangles, Some(shape)), own] {
        let options = KitOptions { has_diagonals: false, ..KitOptions::new(1e-3, 0.0) };
        let Made::Struts(kit) = made(&sized(scene, 50.0), Route::Struts(options)) else { panic!() };
        assert_eq!((kit.group_of.len(), kit.groups.len(), kit.flexes), (12, 1, Some(6)));
    }
}

#[test]
fn struts_unite_into_one_solid_with_a_handle_for_each_loop() {
    for (has_diagonals, loops) in [(true, 18 - 8 + 1), (false, 12 - 8 + 1)] {
        let frame = solid(&sized(cube(), 50.0), Route::Solid { thickness: None, diameter: Some(3.0), has_diagonals });
        assert_eq!(topology(&frame.mesh), (1, loops));
    }
}

#[test]
fn a_hub_is_hollow_along_each_strut_from_where_the_strut_ends() {
    let shape = vec![Point::zeros(), Point::x() * 60.0, Point::new(30.0, 30.0, 0.0), Point::new(0.0, 20.0, 50.0)];
    let tripod = Parts::measured(&shape, Vec::new(), [[0, 1], [0, 2], [0, 3]]).build().unwrap();
    let state = Arc::new(State::open(Scene::new(tripod, Some(shape.clone())), &free()));
    let route = |hub: f64| Route::Struts(KitOptions { diameter: Some(2.0), ..KitOptions::new(0.0, hub) });
    let Made::Struts(kit) = made(&state, route(4.0)) else { panic!() };
    let (hubs, count) = kit.hubs.unwrap();
    assert_eq!((count, topology(&hubs)), (4, (4, 0)));

    // The first hub's middle is as far from its box's corner as the ball's radius, since no socket leads backwards.
    let middle = Point::repeat(2.0);
    for along in shape[1..].iter().map(|end| end.normalize()) {
        assert!(holds(&hubs, middle + along * 3.8) && !holds(&hubs, middle + along * 4.2));
        let across = along.cross(&Point::new(0.0, 1.0, 1.0)).normalize();
        assert!(
            !holds(&hubs, middle + along * 8.9 + across * 0.95) && holds(&hubs, middle + along * 8.9 + across * 1.25)
        );
    }
    let why = Product::new(&state, route(1.5), &free()).unwrap_err();
    assert!(
        matches!(why, Unsuited::HubTooSmall { joint, least } if joint == "0" && least > 1.0 / 22.5f64.to_radians().tan())
    );
}

const HINGING: Hinging = Hinging { panel: 2.0, hinge: 0.2, clearance: Some(1.0) };

#[test]
fn a_book_lies_flat_with_a_gap_that_lets_its_fold_close() {
    for (z, gap) in [(40, 1.0 + 2.0 * std::f64::consts::FRAC_PI_2), (-40, 1.0 + 0.2 * std::f64::consts::FRAC_PI_2)] {
        let text = format!("v 0 0 0\nv 40 0 0\nv 40 40 0\nv 0 40 0\nv 0 0 {z}\nv 0 40 {z}\nf 1 2 3 4\nf 5 1 4 6\n");
        let book = solid(&sized(parse(&text, "obj").unwrap(), 40.0), Route::Hinged(HINGING));
        let hinged = book.hinged.unwrap();
        assert_eq!((hinged.panels, hinged.joints, topology(&book.mesh)), (2, Some(0), (1, 0)));
        let (low, high) = bounding_box(&book.mesh.points);
        assert!(low.z.abs() < 1e-9 && (high.z - 2.0).abs() < 1e-9);
        // A panel stands back from the rim by half of the film's thickness.
        let volumes = [2.0 * (39.9 - gap / 2.0) * 39.8 * 1.8, 3200.0 * 0.2];
        assert!(hinged.materials.iter().zip(volumes).all(|(part, exact)| (volume(part) / exact - 1.0).abs() < 1e-5));
        assert!((volume(&book.mesh) / (volumes[0] + volumes[1]) - 1.0).abs() < 1e-5);
    }
}

#[test]
fn a_surface_that_does_not_unfold_is_hinged_in_its_shape() {
    // Its one inner vertex has more than a full turn round it, so its faces overlap when they are laid flat.
    let saddle = solids::Solid::hexagon(1, |x, y| 0.7 * (x * x * x - 3.0 * x * y * y));
    let state = sized(of_solid(saddle), 80.0);
    let printed = solid(&state, Route::Hinged(HINGING));
    let hinged = printed.hinged.unwrap();
    assert!(!printed.crosses_itself);
    assert_eq!((hinged.panels, hinged.joints, topology(&printed.mesh)), (6, None, (1, 0)));
    let [a, b, c] = state.framework().faces()[0].map(|corner| state.positions()[corner]);
    let up = (b - a).cross(&(c - a)).normalize();
    assert!(holds(&printed.mesh, (a + b + c) / 3.0 + up * 0.9) && !holds(&printed.mesh, (a + b + c) / 3.0 + up * 1.1));
    let thick = Hinging { panel: 70.0, ..HINGING };
    assert_eq!(Product::new(&state, Route::Hinged(thick), &free()).unwrap_err(), Unsuited::NoPanelLeft);
}

#[test]
fn a_frame_far_from_the_origin_keeps_its_shape_and_is_warned_of_as_stl() {
    let ends = [0.0, 50.0].map(|along| Point::new(1e7 + along, 1e7, 1e7)).to_vec();
    let bar = Scene::new(Parts::measured(&ends, Vec::new(), [[0, 1]]).build().unwrap(), Some(ends));
    let route = Route::Solid { thickness: None, diameter: Some(2.0), has_diagonals: true };
    let product = Product::new(&State::open(bar, &free()).into(), route, &free()).unwrap();
    let Made::Solid(solid) = &product.made else { panic!() };
    let (low, high) = bounding_box(&solid.mesh.points);
    assert!((high - low - Point::new(52.0, 2.0, 2.0)).amax() < 0.2, "{}", high - low);
    let folder = tempfile::tempdir().unwrap();
    assert!(!product.save(&folder.path().join("bar.stl")).unwrap().is_empty());
}

#[test]
fn panels_that_run_into_each_other_are_reported() {
    let mut scene = of_solid(solids::Solid::hexagon(1, |x, y| 0.7 * (x * x * x - 3.0 * x * y * y)));
    let mut shape = scene.target.unwrap().to_vec();
    let mut faces = scene.framework.faces().to_vec();
    faces.push([7, 8, 9]);
    shape.extend([Point::new(0.1, -0.6, -1.0), Point::new(0.1, 0.6, -1.0), Point::new(0.7, 0.0, 1.0)]);
    scene = Scene::new(Parts::measured(&shape, faces, []).build().unwrap(), Some(shape));
    let product = Product::new(&sized(scene, 80.0), Route::Hinged(HINGING), &free()).unwrap();
    assert!(product.sentences().join(" ").contains("run into each other"));
}

#[test]
fn a_grid_of_triangles_with_no_diagonals_is_its_squares() {
    let shape: Vec<Point> = (0..16).map(|v| Point::new(f64::from(v % 4), f64::from(v / 4), 0.0)).collect();
    let faces = (0..12).filter(|v| v % 4 < 3).flat_map(|v| [[v, v + 1, v + 5], [v, v + 5, v + 4]]).collect();
    let grid = Scene::new(Parts::measured(&shape, faces, []).build().unwrap(), Some(shape));
    let options = KitOptions { has_diagonals: false, ..KitOptions::new(1e-3, 0.0) };
    let Made::Struts(kit) = made(&sized(grid, 30.0), Route::Struts(options)) else { panic!() };
    assert_eq!((kit.group_of.len(), kit.groups.len()), (24, 1));
}
