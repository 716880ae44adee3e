use crate::support::*;
use isomarch::Framework;
use isomarch::internal::analysis::report::{Finding, Report, analyse};
use isomarch::internal::document::explore::reel::Reel;
use isomarch::internal::generation::Layout;
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::Scene;
use isomarch::internal::rigidity::first_order::Rigidity;
use isomarch::internal::solve::Problem;
use rand::RngExt;

fn report(scene: &Scene) -> Report {
    analyse(&Problem::new(&scene.framework), scene.target.as_deref(), &free()).unwrap()
}

#[test]
fn the_classic_examples_have_their_known_flexes_and_stresses() {
    for (name, generic_flexes) in [("double-banana", 1), ("bricard", 0), ("strip-flexible", 1)] {
        let report = report(&scene(name));
        assert_eq!(
            (report.pinned.flexes, report.pinned.stresses, report.generic.flexes),
            (1, 1, generic_flexes),
            "{name}"
        );
        assert!(report.verdict == Finding::Flexible && count(&scene(name).framework).is_infinite(), "{name}");
    }
    assert_eq!(report(&scene("strip-finite")).verdict, Finding::FinitelyMany);
    assert_eq!(report(&grid("ruffle-4", Layout::I4, 128, 3)).verdict, Finding::Unique);
}

#[test]
fn a_flat_tripod_flexes_only_to_first_order() {
    let shape = [[1.0, 0.0, 0.0], [-0.5, 0.9, 0.0], [-0.5, -0.8, 0.0], [0.1, 0.0, 0.0]].map(Point::from);
    let report =
        analyse(&Problem::new(&measured(&shape, &[[0, 3], [1, 3], [2, 3]], 0..3)), Some(&shape), &free()).unwrap();
    assert_eq!(
        (report.pinned.flexes, report.generic.flexes, report.real_motion, report.verdict),
        (1, 0, false, Finding::Unique)
    );
}

#[test]
fn an_ill_conditioned_i3_grid_still_has_full_rank() {
    let rank = report(&grid("ruffle-12", Layout::I3, 126, 6)).pinned;
    assert_eq!((rank.rank, rank.flexes, rank.stresses), (3 * 630, 0, 0));
}

#[test]
fn ranks_agree_with_a_dense_svd_of_the_whole_matrix() {
    for seed in 0..60 {
        let mut random = random(seed);
        let count = if seed < 54 { random.random_range(4..14) } else { 110 };
        let pins = seed as usize % 5;
        let shape = random_points(&mut random, count);
        let density = random.random_range(3.0..8.0) / count as f64;
        let bars: Vec<[usize; 2]> = (0..count)
            .flat_map(|b| (0..b).map(move |a| [a, b]))
            .filter(|bar| bar[1] >= pins && random.random_bool(density.min(1.0)))
            .collect();
        let entry = |row: usize, column: usize| {
            let [a, b] = *bars.get(row)?;
            let vertex = pins + column / 3;
            Some((shape[a] - shape[b])[column % 3] * (f64::from(vertex == a) - f64::from(vertex == b)))
        };
        let rank = nalgebra::DMatrix::from_fn(bars.len() + 1, (3 * (count - pins)).max(1), |row, column| {
            entry(row, column).unwrap_or(0.0)
        })
        .rank(1e-9);
        let rigidity = Rigidity::new(&measured(&shape, &bars, 0..pins), &shape).unwrap();
        let ours = rigidity.rank().unwrap();
        assert_eq!(rigidity.generic_rank(), Some(ours), "seed {seed}");
        assert_eq!(
            (ours.rank, ours.stresses, ours.flexes),
            (rank, bars.len() - rank, 3 * (count - pins) - rank - [6, 3, 1, 0, 0][pins]),
            "seed {seed}"
        );
    }
}

#[test]
fn a_self_stress_balances_and_spares_edges_that_are_not_redundant() {
    let mut bars: Vec<[usize; 2]> = (0..5).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    let shape = random_points(&mut random(3), 6);
    bars.extend([[0, 5], [1, 5], [2, 5]]);
    let framework = measured(&shape, &bars, []);
    let stress = Rigidity::new(&framework, &shape).unwrap().stress();
    let mut forces = [Point::zeros(); 6];
    for (edge, tension) in framework.edges().iter().zip(stress) {
        assert_eq!(tension == 0.0, edge.ends.contains(&5));
        forces[edge.ends[0]] += edge.span(&shape).normalize() * tension;
        forces[edge.ends[1]] -= edge.span(&shape).normalize() * tension;
    }
    assert!(forces.iter().all(|force| force.norm() < 1e-8));
}

#[test]
fn a_followed_motion_goes_far_and_keeps_every_length() {
    for name in ["bricard", "double-banana", "strip-flexible"] {
        let state = state(name);
        let reel = Reel::flex(&state, 0, true, &free()).unwrap();
        assert!(
            reel.frames.iter().all(|frame| state.framework().max_length_error(frame.shape.positions()) < 1e-10),
            "{name}"
        );
        assert!(
            reel.frames.iter().any(|frame| farthest_apart(frame.shape.positions(), state.positions()) > 0.3),
            "{name}"
        );
    }
}

#[test]
fn impossible_simplices_are_pointed_at() {
    let triangle = [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 2.5)];
    let tetrahedron = [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 1.0), (0, 3, 0.55), (1, 3, 0.55), (2, 3, 0.55)];
    for (count, edges) in [(3, &triangle[..]), (4, &tetrahedron)] {
        let report = report(&Scene::new(Framework::new(count, &[], edges, &[]).unwrap(), None));
        assert_eq!((report.verdict, report.impossible_simplex), (Finding::Impossible, Some((0..count).collect())));
    }
}

#[test]
fn generic_ranks_are_exact_where_floating_point_fails() {
    let ring = report(&grid("ruffle-12", Layout::Regular, 126, 8));
    assert_eq!((ring.generic.flexes, ring.generic.stresses, ring.verdict), (0, 0, Finding::FinitelyMany));
    // Gluck: a triangulated sphere is generically rigid, though this box's flat sides are not.
    let flat_sided = report(&parse(&box_obj(6), "obj").unwrap());
    assert_eq!((flat_sided.pinned.flexes, flat_sided.generic.flexes), (6 * 25, 0));
}
