use crate::support::*;
use isomarch::internal::analysis::fields;
use isomarch::internal::document::State;
use isomarch::internal::document::explore::sweep;
use isomarch::internal::generation::metric::Form;
use isomarch::internal::generation::recipe::Source;
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::{Point, best_plane, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::internal::model::material::sheet::Start;

#[test]
fn discs_of_constant_curvature_are_smooth_and_have_it() {
    for (name, curvature) in [("sphere-cap", 1.0), ("hyperbolic-disc", -1.0)] {
        let state = state(name);
        let framework = state.framework();
        let shape = state.positions();
        assert!(state.scene.target.is_none() && shape.len() >= 500 && state.shape.max_length_error() < 0.005, "{name}");
        assert!((fields::mean(fields::curvature(framework, Some(shape))).unwrap() - curvature).abs() < 0.03, "{name}");
        assert!(fields::largest(&fields::folds(framework, shape)) < 45.0, "{name}");
    }
}

#[test]
fn the_cap_lies_on_a_unit_sphere() {
    let shape = state("sphere-cap").shape.shared();
    let mut centre = shape[0] - Point::z();
    for _ in 0..200 {
        centre = shape.iter().map(|point| point - (point - centre).normalize()).sum::<Point>() / shape.len() as f64;
    }
    assert!(shape.iter().all(|point| ((point - centre).norm() - 1.0).abs() < 0.01));
}

#[test]
fn quadrature_gives_great_circle_distances() {
    let scene = scene("sphere-cap");
    let on_sphere = |&[turn, r]: &[f64; 2]| {
        Point::new(
            r.sin() * (turn * std::f64::consts::TAU).cos(),
            r.sin() * (turn * std::f64::consts::TAU).sin(),
            r.cos(),
        )
    };
    let points: Vec<Point> = scene.recipe.unwrap().grid().unwrap().chart.iter().map(on_sphere).collect();
    assert!(
        scene
            .framework
            .edges()
            .iter()
            .all(|edge| (points[edge.ends[0]].angle(&points[edge.ends[1]]) / edge.length - 1.0).abs() < 1e-6)
    );
}

#[test]
fn one_metric_gives_the_papers_plane_and_cylinder() {
    let plane = state("plane");
    let cylinder = state("cylinder");
    let ends_apart = |state: &State| (state.positions()[0] - state.positions()[36]).norm();
    assert!((ends_apart(&plane) - std::f64::consts::PI).abs() < 1e-9 && (ends_apart(&cylinder) - 2.0).abs() < 1e-5);
    let (centre, normal) = best_plane(plane.positions());
    assert!(plane.positions().iter().all(|point| (point - centre).dot(&normal).abs() < 1e-6));
    assert!(cylinder.positions().iter().all(|point| (point.y.hypot(point.z - 1.0) - 1.0).abs() < 0.02));
}

#[test]
fn the_three_forms_of_one_metric_agree() {
    let lengths =
        |form: Form| Scene::generate(with_metric("sphere-cap", |metric| metric.form = form)).unwrap().framework;
    let geodesic = lengths(Form::Geodesic("1.5 r".into()));
    assert_eq!(geodesic.edges().len(), 1806);
    let general = lengths(Form::General(["2.25 v^2", "0", "1"].map(String::from)));
    assert!(
        geodesic.edges().iter().zip(general.edges()).all(|(one, other)| (one.length / other.length - 1.0).abs() < 1e-9)
    );
    let flat = lengths(Form::Geodesic("r".into()));
    let swollen = lengths(Form::Swelling("2".into()));
    assert!(
        flat.edges()
            .iter()
            .zip(swollen.edges())
            .all(|(one, other)| (2.0 * one.length / other.length - 1.0).abs() < 1e-9)
    );
}

#[test]
fn every_start_leads_to_a_shape_and_waves_are_obeyed() {
    for start in [Start::Seed(3), Start::ForceBalance] {
        assert!(
            opened(Recipe { around: 24, rows: 5, ..with_metric("cone", |metric| metric.start = start) })
                .shape
                .max_length_error()
                < 0.01,
            "{start:?}"
        );
    }
    // Three waves are stable only on a wide disc.
    let three = Recipe { rows: 9, ..with_metric("hyperbolic-disc", |metric| metric.start = Start::Waves(3)) };
    let three = opened(sweep::with_value(&three, "radius", 2.0).unwrap());
    let rim = &three.positions()[three.positions().len() - 48..];
    let level = rim.iter().map(|point| point.z).sum::<f64>() / 48.0;
    assert_eq!((0..48).filter(|&i| rim[i].z <= level && rim[(i + 1) % 48].z > level).count(), 3);
}

#[test]
fn a_metric_is_marched_where_its_lengths_allow() {
    let flat_ring = sweep::with_value(&scene("cone").recipe.unwrap(), "opening", 1.0).unwrap();
    let state = opened(Recipe { layout: Layout::I3, around: 12, rows: 2, ..flat_ring });
    assert!(state.remarks()[0].contains("marched") && state.is_embedding(), "{:?}", state.remarks());
}

#[test]
fn growth_goes_from_flat_to_the_full_shape_in_small_steps() {
    let scene = Scene::generate(Recipe { rows: 7, ..scene("sphere-cap").recipe.unwrap() }).unwrap();
    let frames = sweep::sweep(&scene, sweep::GROWTH, 16, &free()).unwrap().frames;
    let height =
        |shape: &[Point]| (shape[0] - isomarch::internal::geometry::centroid(&shape[shape.len() - 36..])).norm();
    assert!(
        height(frames[0].shape.positions()) < 1e-3
            && (height(frames[15].shape.positions()) - (1.0 - 1f64.cos())).abs() < 0.02
    );
    assert!(
        frames.windows(2).all(|pair| farthest_apart(pair[0].shape.positions(), pair[1].shape.positions()) < 0.08
            && pair[1].event.is_none())
    );
}

#[test]
fn a_sweep_marks_where_a_branch_ends() {
    let frames = sweep::sweep(&scene("blossom"), "ruffle", 12, &free()).unwrap().frames;
    assert!(frames.iter().any(|frame| frame.event == Some("the branch ends")));
}

#[test]
fn a_value_that_is_not_finite_names_its_place() {
    let recipe = Recipe {
        source: Source::Surface(["u", "v", "1/(v - 1.1)^0.5"].map(String::from)),
        ..scene("ruffle-4").recipe.unwrap()
    };
    assert_eq!(Scene::generate(recipe).unwrap_err().to_string(), "z: is not finite at (u, v) = (0.0000, 1.0000)");
    let open = with_metric("cone", |metric| {
        metric.boundary = isomarch::internal::generation::metric::Boundary::NormalCurvature("0".into())
    });
    assert!(Scene::generate(open).unwrap_err().to_string().contains("does not close"));
}
