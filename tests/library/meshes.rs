use crate::support::*;
use isomarch::internal::document::edit::layouts::braced;
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::{farthest_apart, size};
use isomarch::internal::solve::{Method, Plan};

/// Each mesh, and what opening it should mention.
fn awkward_meshes() -> Vec<(String, &'static str)> {
    let flat: String = (0..49)
        .map(|i| format!("v {} {} 0\n", i % 7, i / 7))
        .chain((0..41).filter(|i| i % 7 < 6).map(|i| format!("f {} {} {} {}\n", i + 1, i + 2, i + 9, i + 8)))
        .collect();
    let far = |line: &str| match line.strip_prefix("v ") {
        Some(rest) => format!(
            "v {}\n",
            rest.split(' ').map(|word| (word.parse::<f64>().unwrap() + 5e6).to_string()).collect::<Vec<_>>().join(" ")
        ),
        None => format!("{line}\n"),
    };
    let tetrahedron = "v 9 0 0\nv 10 0 0.2\nv 9 1 0\nv 9.2 0.3 1\nf -4 -2 -3\nf -4 -3 -1\nf -3 -2 -1\nf -2 -4 -1\n";
    vec![
        (box_obj(12), "polygons"),
        (flat, "polygons"),
        (box_obj(5).lines().map(far).collect(), "far from the origin"),
        (box_obj(3) + tetrahedron + "v 50 50 50\n", "separate pieces"),
        (box_obj(2) + "v 0 0 0\nf 1 -1 2\n", "duplicate vertex"),
        (box_obj(2) + "v 3 3 3\nf 1 2 -1\n", "non-manifold"),
        ("v 0 0 0\nv 1 0 0\nv 1 1 0.5\nv 2 1 2\nv 0 3 1\nv 4 4 0\nl 1 2 3 4 5 6\n".into(), ""),
    ]
}

#[test]
fn any_mesh_comes_back_from_its_lengths_once_it_is_i4() {
    for (index, (text, remark)) in awkward_meshes().into_iter().enumerate() {
        let scene = parse(&text, "obj").unwrap();
        assert!(scene.remarks().join(" ").contains(remark), "mesh {index}: {:?}", scene.remarks());
        let truth = scene.target.clone().unwrap();
        for layout in [Layout::I4, Layout::Braced] {
            let framework = braced(&scene, &truth, layout).unwrap().lengths_only().framework;
            assert!(framework.pin_map().len() <= 5 && framework.edges().len() <= 7 * truth.len(), "mesh {index}");
            let error = farthest_apart(&solved(&framework, Method::March), &truth) / size(&truth);
            assert!(error < 1e-7, "mesh {index} {layout:?}: {error:e}");
        }
    }
}

#[test]
fn i3_makes_any_mesh_marchable_and_layouts_replace_each_other() {
    for (index, (text, _)) in awkward_meshes().into_iter().enumerate() {
        let scene = parse(&text, "obj").unwrap();
        let truth = scene.target.clone().unwrap();
        let i3 = braced(&braced(&scene, &truth, Layout::I4).unwrap(), &truth, Layout::I3).unwrap();
        assert!(Plan::new(&i3.framework).is_complete() && i3.framework.pin_map().is_empty(), "mesh {index}");
        assert_eq!(braced(&i3, &truth, Layout::Regular).unwrap().framework, scene.framework, "mesh {index}");
    }
}

#[test]
fn a_concave_polygon_is_covered_once() {
    let scene = parse("v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 1 2 3 4 5 6\n", "obj").unwrap();
    let shape = scene.target.unwrap();
    let areas: Vec<f64> = scene
        .framework
        .faces()
        .iter()
        .map(|&[a, b, c]| (shape[b] - shape[a]).cross(&(shape[c] - shape[a])).z / 2.0)
        .collect();
    assert!(areas.iter().all(|&area| area > 0.0) && areas.iter().sum::<f64>() == 3.0);
}
