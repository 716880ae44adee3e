use crate::support::*;
use isomarch::internal::analysis::fields;
use isomarch::internal::analysis::trust::Trust;
use isomarch::internal::document::Edit;
use isomarch::internal::document::study::Experiment;
use isomarch::internal::energy::stretch::fit_lengths;
use isomarch::internal::generation::Layout;
use isomarch::internal::generation::noise::{Noise, NoiseOn};
use isomarch::internal::geometry::farthest_apart;
use isomarch::internal::model::simplices::cayley_menger;
use isomarch::internal::solve::{Method, Plan, Remark, Verdict};
use std::sync::Arc;

#[test]
fn the_lily_and_a_deep_braced_ruffle_come_back() {
    for (scene, within) in [(scene("calla-lily"), 1e-9), (grid("ruffle-12", Layout::Braced, 128, 60), 1e-11)] {
        assert!(farthest_apart(&solved(&scene.framework, Method::March), &scene.target.unwrap()) < within);
    }
}

#[test]
fn short_braces_stay_accurate_through_polishing() {
    let around = 96;
    let scene = grid("ruffle-12", Layout::I3, 96, 30);
    let truth = scene.target.unwrap();
    let back = |vertex: usize, rows: usize, on: usize| {
        (vertex / around).checked_sub(rows).map(|row| row * around + (vertex + on) % around)
    };
    let braces = (around..truth.len()).flat_map(|v| {
        [back(v, 1, around - 1), back(v, 1, 2), back(v, 2, 1)].into_iter().flatten().map(move |earlier| [earlier, v])
    });
    let bars: Vec<[usize; 2]> = scene.framework.edges().iter().map(|edge| edge.ends).chain(braces).collect();
    assert!(farthest_apart(&solved(&measured(&truth, &bars, 0..around), Method::March), &truth) < 1e-9);
}

#[test]
fn noisy_lengths_end_as_near_the_truth_as_a_fit_started_there() {
    let scene = grid("ruffle-12", Layout::Braced, 128, 20);
    let truth = scene.target.unwrap();
    let noisy = Noise { subject: NoiseOn::Lengths, mean: 0.0, deviation: 1e-4, seed: 7 }
        .applied(&scene.framework, &truth)
        .unwrap();
    let mut ideal = truth.to_vec();
    fit_lengths(&noisy, &mut ideal, &free());
    let untold = noisy.edited(|parts| parts.tolerance = 0.0).unwrap();
    for framework in [noisy, untold] {
        assert!(
            farthest_apart(&solved(&Arc::new(framework), Method::March), &truth) < 2.0 * farthest_apart(&ideal, &truth)
        );
    }
}

#[test]
fn the_gram_route_agrees_with_the_march_on_unique_scenes() {
    let random = (0..10).map(|seed| random_march(seed, 14, 1.0)).map(|(shape, bars)| measured(&shape, &bars, 0..4));
    for framework in random.chain([grid("small-ring", Layout::I4, 16, 3).framework]) {
        assert!(farthest_apart(&solved(&framework, Method::Gram), &solved(&framework, Method::March)) < 1e-6);
    }
    assert!(attempted(&scene("calla-lily").framework, Method::Gram).unwrap_err().to_string().contains("400"));
}

#[test]
fn the_pyramids_missing_distance_is_root_two() {
    let shape = solved(&scene("pyramid").framework, Method::Gram);
    assert!(((shape[1] - shape[3]).norm() - 2f64.sqrt()).abs() < 1e-12);
    let side = 0.75f64.sqrt();
    assert!((cayley_menger([1.0, 2f64.sqrt(), side, 1.0, side, side]) - 2.0).abs() < 1e-14);
}

#[test]
fn the_papers_methods_behave_as_it_and_the_prototypes_found() {
    let i4 = grid("ruffle-12", Layout::I4, 128, 3);
    for method in [Method::Linear, Method::Averaged] {
        assert!(farthest_apart(&solved(&i4.framework, method), i4.target.as_ref().unwrap()) < 1e-7);
    }
    let greedy = attempted(&scene("ruffle-12").framework, Method::Greedy).unwrap();
    assert!(greedy.verdict == Verdict::Fails && matches!(greedy.remarks[0], Remark::GreedyDeadEnd(_)));
}

#[test]
fn minimisers_descend_from_flat_and_say_why_they_stopped() {
    let framework = scene("two-tetrahedra").framework;
    for method in [Method::Cg, Method::CgSquared, Method::Lm, Method::LmSquared] {
        let solution = attempted(&framework, method).unwrap();
        assert!(
            solution.embedding.max_length_error() < 1e-6 && matches!(solution.remarks[0], Remark::Descended { .. }),
            "{method:?}"
        );
        assert!(solution.frames[0].shape.positions().iter().all(|point| point.z.abs() < 0.02));
    }
}

#[test]
fn what_cannot_be_marched_is_minimised_and_says_so() {
    let regular = grid("ruffle-12", Layout::Regular, 126, 3).framework;
    let solution = attempted(&regular, Method::March).unwrap();
    assert!(
        solution.verdict == Verdict::Keeps && solution.remarks.contains(&Remark::Minimised),
        "{:?}",
        solution.remarks
    );
}

#[test]
fn amplification_predicts_the_effect_of_a_small_error() {
    for scene in [scene("small-ring"), grid("ruffle-8", Layout::I4, 128, 3)] {
        let truth = scene.target.unwrap();
        let predicted =
            Trust::of(&Plan::new(&scene.framework), &truth).unwrap().worst() * 1e-10 * scene.framework.mean_length();
        let effect = |seed| {
            let noisy = Noise { subject: NoiseOn::Lengths, mean: 0.0, deviation: 1e-10, seed }
                .applied(&scene.framework, &truth)
                .unwrap();
            farthest_apart(&solved(&Arc::new(noisy), Method::March), &truth)
        };
        assert!((0.2..5.0).contains(&(fields::mean((0..6).map(effect)).unwrap() / predicted)));
    }
}

#[test]
fn deep_i3_is_flagged_and_bracing_clears_it() {
    let lost_row = |layout| {
        let scene = grid("blossom", layout, 96, 12);
        Trust::of(&Plan::new(&scene.framework), &scene.target.unwrap()).unwrap().first_lost_row
    };
    assert!(lost_row(Layout::I3).is_some_and(|row| row >= 2));
    assert_eq!(lost_row(Layout::Braced), None);
}

#[test]
fn wrong_branches_show_as_local_fluctuation() {
    let smooth = state("ruffle-4");
    let roughness = |shape: &[_]| fields::roughness(smooth.framework(), shape).unwrap();
    let flipped = (130..378).step_by(13).filter_map(|vertex| {
        smooth.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &free().within(0.5)).ok()
    });
    let wrong = flipped
        .map(|outcome| outcome.state)
        .filter(|state| farthest_apart(state.positions(), smooth.positions()) > 0.01);
    let ratios: Vec<f64> = wrong.map(|state| roughness(state.positions()) / roughness(smooth.positions())).collect();
    assert!(ratios.len() >= 8 && ratios.iter().all(|&ratio| ratio > 1.05), "{ratios:?}");
}

#[test]
fn the_lily_study_shows_the_printed_method_growing_and_ours_not() {
    let chart = Experiment::Layers.run(&free()).unwrap();
    let [linear, _, ours, _] = &chart.series[..] else { panic!("four series") };
    assert!(linear.1[3] > 100.0 * linear.1[0] && ours.1[3] < 1e-9 && ours.1[3] < linear.1[3] / 100.0);
    let mut csv = Vec::new();
    chart.write_csv(&mut csv).unwrap();
    assert_eq!(String::from_utf8(csv).unwrap().lines().count(), 5);
}
