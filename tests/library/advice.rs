use crate::support::*;
use isomarch::Completeness;
use isomarch::internal::analysis::advice::{Goal, advise};
use isomarch::internal::geometry::farthest_apart;
use isomarch::internal::rigidity::first_order::Rigidity;
use isomarch::internal::solve::{Method, Plan};

#[test]
fn make_unique_leaves_exactly_the_current_embedding() {
    for seed in 0..24 {
        let (shape, bars) = random_march(seed, 8 + 3 * seed as usize, 0.0);
        let advice = advise(&measured(&shape, &bars, 0..4), &shape, Goal::AtMost(1), &free());
        let after = count(&advice.framework);
        assert!(
            advice.reached && after.to_u64() == Some(1) && after.completeness() != Completeness::LowerBound,
            "seed {seed}"
        );
        assert!(farthest_apart(&solved(&advice.framework, Method::March), &shape) < 1e-8, "seed {seed}");
        assert!(advice.additions.braces.len() <= shape.len() / 2, "seed {seed}");
    }
}

#[test]
fn make_unique_works_on_rings_loops_and_flexible_meshes() {
    for name in ["blossom", "ruffle-12", "small-ring", "tetrahelix", "octahedron-16", "double-banana", "strip-flexible"]
    {
        let state = state(name);
        let advice = advise(state.framework(), state.positions(), Goal::AtMost(1), &free());
        assert_eq!(count(&advice.framework).to_u64(), Some(1), "{name}");
        assert!(farthest_apart(&solved(&advice.framework, Method::March), state.positions()) < 1e-7, "{name}");
    }
}

#[test]
fn make_rigid_adds_one_brace_for_each_flex() {
    let strip = grid("calla-lily", isomarch::internal::generation::Layout::Regular, 12, 4);
    for scene in ["double-banana", "bricard", "strip-flexible"].map(scene).into_iter().chain([strip]) {
        let name = scene.name.clone();
        let state = isomarch::internal::document::State::open(scene, &free());
        let flexes = |framework| Rigidity::new(framework, state.positions()).unwrap().rank().unwrap().flexes;
        let advice = advise(state.framework(), state.positions(), Goal::Rigid, &free());
        assert_eq!(
            (advice.additions.braces.len(), flexes(&advice.framework)),
            (flexes(state.framework()), 0),
            "{name}"
        );
    }
}

#[test]
fn one_brace_makes_an_octahedron_marchable_and_a_met_goal_needs_none() {
    let state = state("octahedron-16");
    let advice = advise(state.framework(), state.positions(), Goal::Marchable, &free());
    assert!(advice.additions.braces.len() == 1 && Plan::new(&advice.framework).is_complete());
    assert!(advise(state.framework(), state.positions(), Goal::AtMost(16), &free()).additions.is_empty());
    let fewer = advise(state.framework(), state.positions(), Goal::AtMost(4), &free());
    assert!((1..=4).contains(&count(&fewer.framework).to_u64().unwrap()));
}

#[test]
fn a_flat_sheet_is_made_rigid_and_unique_without_pinning_it_all() {
    let shape: Vec<_> =
        (0..16).map(|i| isomarch::internal::geometry::Point::new(f64::from(i % 4), f64::from(i / 4), 0.0)).collect();
    let steps = |v: usize| {
        [(v % 4 < 3, 1), (v < 12, 4), (v % 4 < 3 && v < 12, 5)]
            .into_iter()
            .filter(|step| step.0)
            .map(move |step| [v, v + step.1])
    };
    let sheet = measured(&shape, &(0..16).flat_map(steps).collect::<Vec<_>>(), []);
    for goal in [Goal::Rigid, Goal::AtMost(1)] {
        let advice = advise(&sheet, &shape, goal, &free());
        assert!(
            advice.reached && advice.additions.pins.len() == 3 && count(&advice.framework).to_u64() == Some(1),
            "{goal:?}"
        );
    }
}
