//! FOLD by its specification, and folding against closed forms.

use crate::support::*;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::angles::fold_angle;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::source::Wishes;
use isomarch::internal::io::{self, Scene};
use isomarch::internal::model::Conditions;
use isomarch::internal::model::origami::{Assignment, Crease};
use isomarch::internal::solve::Method;
use serde_json::{Value, json};

pub fn read(file: &Value) -> Scene {
    parse(&file.to_string(), "fold").unwrap()
}

pub fn written(scene: &Scene, shape: &[Point]) -> Value {
    let folder = tempfile::tempdir().unwrap();
    io::export::export(&folder.path().join("a.fold"), scene, Some(shape)).unwrap();
    serde_json::from_slice(&std::fs::read(folder.path().join("a.fold")).unwrap()).unwrap()
}

pub fn folded(state: &State, part: f64) -> State {
    state.apply(Edit::Fold(part), &free()).unwrap().state
}

/// In degrees, from the faces' own normals.
pub fn fold(state: &State, [a, b]: [usize; 2]) -> f64 {
    let tip = |side: [usize; 2]| {
        let mut turns = state.framework().faces().iter().flat_map(|&[p, q, r]| [[p, q, r], [q, r, p], [r, p, q]]);
        state.positions()[turns.find(|face| face[..2] == side).unwrap()[2]]
    };
    let p = state.positions()[a];
    let q = state.positions()[b];
    let one = (q - p).cross(&(tip([a, b]) - p));
    let other = (p - q).cross(&(tip([b, a]) - q));
    one.angle(&other).to_degrees() * (tip([b, a]) - p).dot(&one).signum()
}

/// A square with one diagonal.
fn square(letter: &str, angle: f64) -> Value {
    json!({
        "vertices_coords": [[0, 0], [1, 0], [1, 1], [0, 1]], "faces_vertices": [[0, 1, 2], [0, 2, 3]],
        "edges_vertices": [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]],
        "edges_assignment": ["B", "B", "B", "B", letter], "edges_foldAngle": [0, 0, 0, 0, angle],
    })
}

/// The waterbomb base as it is drawn: four lines across a square, with no vertex where they cross.
pub fn drawn_base() -> Value {
    json!({
        "vertices_coords": [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]],
        "edges_vertices": [[1, 3], [3, 5], [5, 7], [7, 1], [1, 5], [3, 7], [0, 4], [2, 6]],
        "edges_assignment": ["B", "B", "B", "B", "V", "V", "M", "M"],
    })
}

#[test]
fn a_valley_rises_towards_the_front_and_a_mountain_falls() {
    for (letter, angle) in [("V", 90.0), ("M", -35.0), ("V", 179.0)] {
        let state = State::open(read(&square(letter, angle)), &free());
        assert!(state.is_embedding() && state.remarks().is_empty() && (fold(&state, [0, 2]) - angle).abs() < 1e-9);
        assert!((fold(&folded(&state, 0.25), [0, 2]) - angle / 4.0).abs() < 1e-9);
    }
}

#[test]
fn the_miura_sheet_folds_with_flat_faces_on_its_one_degree_of_freedom() {
    let miura = state("miura");
    let mut last = 0.0;
    for part in [0.01, 0.2, 0.5, 0.8, 1.0] {
        let state = folded(&miura, part);
        let [zigzag, straight] = [[1, 10], [10, 11]].map(|ends| fold(&state, ends).abs().to_radians());
        assert!(((straight / 2.0).tan() - 60f64.to_radians().cos() * (zigzag / 2.0).tan()).abs() < 1e-7, "{part}");
        assert!(state.shape.max_length_error() < 1e-12 && state.remarks().is_empty() && zigzag > last);
        assert!(state.framework().parts().panels.joins.iter().all(|&join| fold(&state, join).abs() < 1e-5));
        last = zigzag;
    }
    assert!((last.to_degrees() - 110.0).abs() < 1e-9);
    assert!(farthest_apart(folded(&miura, 0.0).positions(), miura.scene.target.as_deref().unwrap()) < 1e-9);
    let stiff = miura.apply(Edit::RigidFaces(true), &free()).unwrap().state;
    let report =
        isomarch::internal::analysis::report::analyse(&stiff.problem(), Some(stiff.positions()), &free()).unwrap();
    assert_eq!((report.pinned.flexes, report.real_motion), (1, true));
}

#[test]
fn a_drawn_waterbomb_base_gets_its_vertex_and_faces_and_folds_symmetrically() {
    let scene = read(&drawn_base());
    assert_eq!(
        (scene.framework.vertex_count(), scene.framework.faces().len(), scene.framework.folds().len()),
        (9, 8, 8)
    );
    let state = folded(&State::open(scene, &free()), 0.3);
    let [valley, mountain] = [1, 0].map(|corner| fold(&state, [corner, 8]).to_radians());
    // The spherical law of cosines, across the valley between two mountains.
    let [near, far] = [0, 2].map(|corner| (state.positions()[corner] - state.positions()[8]).normalize());
    assert!((near.dot(&far) - (1.0 - valley.cos()) / 2.0).abs() < 1e-7 && valley > 0.3 && mountain < -0.3);
    assert!(
        (0..8).all(|corner| (fold(&state, [corner, 8]).to_radians() - [mountain, valley][corner % 2]).abs() < 1e-3)
    );
}

#[test]
fn the_waterbomb_sheet_keeps_its_lengths_and_its_creases_all_the_way() {
    let sheet = state("waterbomb");
    for state in (1..10).map(|tenth| folded(&sheet, f64::from(tenth) / 10.0)) {
        assert!(state.shape.max_length_error() < 1e-12 && state.remarks().is_empty());
        assert!(
            state
                .framework()
                .folds()
                .iter()
                .all(|(_, crease)| fold(&state, crease.ends) * crease.assignment.sign().unwrap() > 0.0)
        );
        assert!(!crosses_by_brute_force(state.framework().faces(), state.positions()));
    }
}

#[test]
fn angles_that_do_not_fit_give_the_nearest_shape_and_the_crease_to_blame() {
    let miura = scene("miura");
    let wrong = miura.framework.parts().pattern.creases[30];
    let framework =
        miura.framework.edited(|parts| parts.pattern.creases[30].angle = wrong.angle.map(|angle| angle / 3.0)).unwrap();
    let state = State::open(Scene { framework: framework.into(), ..miura }, &free());
    assert!(state.is_embedding() && state.remarks()[0].contains("instead of"));
    assert_eq!(state.suspects, [state.framework().graph().edge_between(wrong.ends[0], wrong.ends[1]).unwrap()]);
    assert!((fold(&state, wrong.ends) - wrong.angle.unwrap()).abs() < 3.0);
}

#[test]
fn mountains_and_valleys_alone_choose_among_the_embeddings() {
    let octahedron = scene("octahedron-16").framework;
    let shapes = embeddings(&octahedron);
    let letters = |shape: &[Point]| -> Vec<Assignment> {
        octahedron
            .hinges()
            .iter()
            .map(|hinge| Assignment::of_angle(fold_angle(hinge.map(|vertex| shape[vertex]))))
            .collect()
    };
    for shape in &shapes {
        let creases = octahedron.hinges().iter().zip(letters(shape)).map(|(hinge, assignment)| Crease {
            ends: [hinge[0], hinge[1]],
            assignment,
            angle: None,
        });
        let creased = octahedron.edited(|parts| parts.pattern.creases = creases.collect()).unwrap();
        assert_eq!(letters(&solved(&creased.clone().into(), Method::March)), letters(shape));
        let kept =
            creased.edited(|parts| parts.conditions = Conditions { keep_creases: true, ..Conditions::NONE }).unwrap();
        assert_eq!(
            count(&kept).to_u64(),
            Some(shapes.iter().filter(|other| letters(other) == letters(shape)).count() as u64)
        );
    }
}

#[test]
fn creases_come_back_from_a_scene_and_from_fold() {
    for name in ["miura", "waterbomb"] {
        let scene = scene(name);
        let state = state(name);
        assert_eq!(saved_and_opened(&state.to_scene(), "json", None).framework, scene.framework);
        let flat = saved_and_opened(&scene, "fold", scene.target.as_deref()).framework;
        assert_eq!(flat.parts().pattern.by_ends().len(), scene.framework.folds().len());
        assert!(
            flat.folds()
                .iter()
                .zip(scene.framework.folds())
                .all(|(one, other)| (one.1.assignment, one.1.angle) == (other.1.assignment, other.1.angle))
        );
        assert_eq!(flat.parts().panels.join_set(), scene.framework.parts().panels.join_set());
        let again = saved_and_opened(&scene, "fold", Some(state.positions()));
        let solved = State::solved(again.clone(), None, &free());
        assert!(again.notices.is_empty() && farthest_apart(solved.positions(), state.positions()) < 1e-9, "{name}");
    }
}

#[test]
fn a_shut_fold_takes_its_sign_from_the_input_or_is_unassigned() {
    let diagonal = |file: Value| {
        let index = file["edges_vertices"].as_array().unwrap().iter().position(|ends| *ends == json!([0, 2])).unwrap();
        (file["edges_assignment"][index].clone(), file["edges_foldAngle"][index].as_f64().unwrap().round())
    };
    for (letter, angle) in [("M", -180.0), ("V", 180.0)] {
        let state = State::open(read(&square(letter, angle)), &free());
        assert_eq!(diagonal(written(&state.scene, state.positions())), (json!(letter), angle));
    }
    let plain = parse("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 1 0 0\nf 1 2 3\nf 1 3 4\n", "obj").unwrap();
    assert_eq!(diagonal(written(&plain, plain.target.as_deref().unwrap())), (json!("U"), 0.0));
}

#[test]
fn a_hole_gets_no_face_and_a_cut_parts_the_sheet() {
    let ring = |first: usize| (0..4).map(move |side| [first + side, first + (side + 1) % 4]);
    let holed = read(&json!({
        "vertices_coords": [[0, 0], [4, 0], [4, 4], [0, 4], [1, 1], [2, 1], [2, 2], [1, 2]],
        "edges_vertices": ring(0).chain(ring(4)).collect::<Vec<_>>(), "edges_assignment": vec!["B"; 8],
    }));
    let shape = holed.target.as_deref().unwrap();
    let areas: Vec<f64> = holed
        .framework
        .faces()
        .iter()
        .map(|&[a, b, c]| (shape[b] - shape[a]).cross(&(shape[c] - shape[a])).z / 2.0)
        .collect();
    assert!(
        areas.len() == 8 && areas.iter().all(|&area| area > 0.0) && (areas.iter().sum::<f64>() - 15.0).abs() < 1e-12,
        "{areas:?}"
    );
    assert_eq!(holed.framework.parts().panels.polygons(holed.framework.faces()).len(), 1);
    let cut = read(&square("C", 0.0));
    assert!(
        cut.framework.vertex_count() == 6
            && cut.framework.hinges().is_empty()
            && said(&cut).contains("added 2 vertices")
    );
}

#[test]
fn frames_inherit_are_named_and_can_be_picked() {
    let mut file = square("V", 0.0);
    file["faceOrders"] = json!([]);
    file["file_frames"] = json!([
        {"frame_parent": 2, "frame_inherit": true, "frame_title": "Late"},
        {"frame_parent": 0, "frame_inherit": true, "vertices_coords": [[0, 0], [2, 0], [2, 2], [0, 2]]},
        {"frame_parent": 3, "frame_inherit": true},
    ]);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.fold"), file.to_string()).unwrap();
    let picked = |frame: &str| {
        io::open::open_as(&folder.path().join("a.fold"), &Wishes { frame: Some(frame.into()), ..Wishes::default() })
    };
    assert_eq!(
        ["0", "1", "late"].map(|frame| picked(frame).unwrap().framework.distance(0, 1)),
        [Some(1.0), Some(2.0), Some(2.0)]
    );
    assert!(
        said(&read(&file)).contains("frame 0 of several: 0, 1 'Late', 2, 3")
            && said(&read(&file)).contains("'faceOrders'")
    );
    assert!(
        picked("3").unwrap_err().to_string().contains("inherits from itself")
            && picked("9").unwrap_err().to_string().contains("no frame '9'")
    );
}

#[test]
fn every_way_to_give_edges_and_faces_is_read() {
    let corners = json!([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]);
    assert_eq!(
        read(&json!({"vertices_coords": corners, "vertices_vertices": [[1, 2, 3], [0, 2], [1, 3], [1]]}))
            .framework
            .edges()
            .len(),
        6
    );
    let old = read(&json!({
        "edges_vertices": [[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]], "faces_edges": [[0, 1, 4], [4, 2, 3]],
        "edges_lengths": [3, 4, 3, 4, 5], "edges_foldAngles": [0, 0, 0, 0, -60],
    }));
    assert!((fold(&State::open(old, &free()), [0, 2]) + 60.0).abs() < 1e-9);
}

#[test]
fn doubtful_creases_are_told_of_and_bad_ones_refused() {
    assert!(said(&read(&square("M", 90.0))).contains("The letter was followed"));
    assert!(said(&read(&square("V", std::f64::consts::PI))).contains("radians"));
    for (file, cause) in
        [(square("X", 0.0), "edges_assignment[4]: 'X'"), (square("V", 200.0), "edges_foldAngle[4]: 200")]
    {
        assert!(parse(&file.to_string(), "fold").unwrap_err().contains(cause));
    }
}

#[test]
fn deleting_a_vertex_takes_only_its_own_creases() {
    let miura = state("miura");
    let smaller = miura.apply(Edit::DeleteVertices(vec![1]), &free()).unwrap().state;
    assert_eq!(smaller.framework().parts().pattern.creases.len() + 1, miura.framework().folds().len());
    assert!(
        smaller
            .framework()
            .folds()
            .iter()
            .all(|(_, crease)| (fold(&smaller, crease.ends) - crease.angle.unwrap()).abs() < 1e-9)
    );
}

#[test]
fn a_crease_meets_a_slanted_edge_within_its_digits_in_any_plane_of_the_axes() {
    for steps in 0..3 {
        let mut corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 3.0, 0.0], [0.6667, 1.0, 0.0]];
        corners.iter_mut().for_each(|corner| corner.rotate_right(steps));
        let scene = read(&json!({
            "vertices_coords": corners, "edges_vertices": [[0, 1], [1, 2], [2, 0], [0, 3]],
            "edges_assignment": ["B", "B", "B", "V"], "edges_foldAngle": [0, 0, 0, 90],
        }));
        assert_eq!(scene.target.as_deref().unwrap(), corners.map(Point::from));
        assert!((fold(&State::open(scene, &free()), [0, 3]) - 90.0).abs() < 1e-9);
    }
    assert!(said(&read(&square("J", 40.0))).contains("not used: the fold angles"));
}

#[test]
fn a_pattern_with_no_angles_is_written_with_none() {
    let scene = read(&drawn_base());
    let flat = written(&scene, scene.target.as_deref().unwrap());
    assert!(flat.get("edges_foldAngle").is_none() && flat["edges_assignment"].is_array());
    let state = State::open(scene, &free());
    assert!(written(&state.scene, state.positions())["edges_foldAngle"].is_array());
}
