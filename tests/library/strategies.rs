//! Solving, counting and listing go down one list of strategies, and so agree.

use crate::support::*;
use isomarch::internal::document::Edit;
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::internal::io::scene::file;
use isomarch::internal::solve::strategy::{Strategy, Wanted};
use isomarch::internal::solve::{Failure, Method, Options, Problem, Remark, solve};
use isomarch::{Completeness, Framework};

fn first_strategy(scene: &Scene) -> Strategy {
    Strategy::for_problem(&Problem::new(&scene.framework), Wanted::One).next().unwrap()
}

#[test]
fn each_kind_of_framework_starts_with_its_own_strategy() {
    assert_eq!(first_strategy(&scene("blossom")), Strategy::March);
    assert_eq!(first_strategy(&scene("octahedron-16")), Strategy::Loops);
    assert_eq!(first_strategy(&scene("sphere-cap")), Strategy::Growth);
    assert_eq!(first_strategy(&grid("ruffle-12", Layout::Regular, 126, 3)), Strategy::Surface);
}

#[test]
fn the_library_grows_a_metric_as_the_window_does() {
    let shape = isomarch::solve(&isomarch::open("sphere-cap").unwrap(), &free()).unwrap();
    assert_eq!(shape.positions(), state("sphere-cap").positions());
}

#[test]
fn a_sheet_stays_one_until_it_is_braced_or_stripped_of_its_recipe() {
    let cone = isomarch::internal::document::State::open(grid("cone", Layout::Regular, 12, 3), &free());
    let mut saved = Vec::new();
    file::write(&mut saved, &cone.to_scene()).unwrap();
    assert_eq!(first_strategy(&file::read(&String::from_utf8(saved).unwrap()).unwrap()), Strategy::Growth);
    assert_eq!(first_strategy(&cone.apply(Edit::Unpin(vec![0]), &free()).unwrap().state.scene), Strategy::Growth);

    let braced = cone.apply(Edit::Layout(Layout::Braced), &free()).unwrap().state;
    for scene in [braced.scene, cone.scene.lengths_only()] {
        assert!(!Strategy::Growth.applies(&Problem::new(&scene.framework), Wanted::One));
    }
}

#[test]
fn what_can_be_counted_can_be_listed_and_solved() {
    for seed in 0..4 {
        let framework = bipartite(seed);
        let control = || free().budgeted(200 * isomarch::internal::work::MILLION);
        let mut listed: Vec<Vec<Point>> = Vec::new();
        let completeness = isomarch::for_each_embedding(&framework, &control(), |shape| {
            listed.push(shape.positions().to_vec());
            true
        });
        // A generic complete bipartite graph of this size is globally rigid, which leaves a shape and its mirror image.
        let counted = isomarch::count(&framework, &control()).unwrap();
        assert_eq!((listed.len(), counted.to_u64(), completeness), (2, Some(2), Completeness::LowerBound), "{seed}");
        let shape = solved(&framework, Method::March);
        assert!(farthest_apart(&aligned(&shape, &listed[0], Mirror::Allowed), &listed[0]) < 1e-6);
    }
}

#[test]
fn a_list_is_not_called_whole_when_the_mesh_turns_about_its_pins() {
    let hinged = scene("two-tetrahedra").framework.edited(|parts| _ = parts.pins.remove(&2)).unwrap();
    assert!(count(&hinged).is_infinite());
    assert_eq!(isomarch::for_each_embedding(&hinged, &free(), |_| true), Completeness::LowerBound);
}

#[test]
fn a_failure_says_as_data_whether_it_is_proved_and_where() {
    let pins = [(0, [0.0; 3]), (1, [1.0, 0.0, 0.0]), (2, [0.0, 1.0, 0.0])];
    let failure = |edges: &[(usize, usize, f64)], method: Method| {
        let framework = Framework::new(4, &pins, edges, &[]).unwrap().into();
        solve(&framework, Options::default().with_method(method), &free()).unwrap_err().failure()
    };
    let legs = |length: f64| [0, 1, 2].map(|pin| (pin, 3, length));
    assert!(
        matches!(failure(&legs(0.6), Method::March), Failure::Impossible { vertices, .. } if vertices.contains(&3))
    );
    assert!(
        matches!(failure(&[(0, 1, 2.0)], Method::March), Failure::Impossible { vertices, .. } if vertices == [0, 1])
    );
    assert_eq!(failure(&legs(1.0), Method::Linear), Failure::Misapplied);

    let budget = isomarch::internal::work::MILLION;
    let hurried =
        solve(&scene("ruffle-12").framework, Options::default().with_best_fit(true), &free().budgeted(budget));
    let remark = hurried.unwrap().remarks.remove(0);
    assert!(matches!(remark, Remark::GaveUp { work, .. } if (budget..2 * budget).contains(&work)), "{remark:?}");
}
