//! Long chains that fold back on themselves, as proteins do.

use crate::support::*;
use isomarch::internal::geometry::Point;
use isomarch::internal::solve::Plan;
use isomarch::internal::solve::march::branch_and_prune::BranchAndPrune;
use isomarch::internal::solve::march::objective::Objective;
use isomarch::internal::solve::march::stabilised::March;

/// Unit steps that wander in a ball of `radius`. Each vertex is joined to the five before it, and to any within `reach`.
fn folded_chain(seed: u64, radius: f64, reach: f64) -> Plan {
    let mut shape = vec![Point::zeros()];
    let mut heading = Point::x();
    for turn in random_points(&mut random(seed), 1500) {
        let last = shape[shape.len() - 1];
        let inwards = if last.norm() > radius { last * (0.5 / radius) } else { Point::zeros() };
        heading = (heading + turn * 0.8 - inwards).normalize();
        shape.push(last + heading);
    }
    let pairs = (0..shape.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
    let bars: Vec<[usize; 2]> = pairs.filter(|&[a, b]| b - a <= 5 || (shape[a] - shape[b]).norm() < reach).collect();
    Plan::new(&measured(&shape, &bars, []))
}

/// The steps, polishing included, that it takes to find the shape and its mirror image.
fn steps(plan: &Plan, follows_chain: bool) -> u64 {
    let mut march = March::for_counting(plan);
    let control = free();
    march.follows_chain = follows_chain;
    let mut walk = BranchAndPrune::new(march, &Objective::Any, &control);
    assert_eq!(std::iter::from_fn(|| walk.next_leaf()).count(), 2);
    assert!(walk.is_exhausted());
    walk.march.steps
}

#[test]
fn following_the_chain_saves_polishing_and_changes_no_count() {
    // It must pay where contacts are few, and cost little where they are dense.
    for (radius, reach, most) in [(22.0, 1.5, 0.75), (14.0, 2.5, 1.5)] {
        let plans: Vec<Plan> = (0..6).map(|seed| folded_chain(seed, radius, reach)).collect();
        let [with, without] = [true, false].map(|follows| plans.iter().map(|plan| steps(plan, follows)).sum::<u64>());
        assert!(with as f64 <= most * without as f64, "{with} steps against {without}, in a ball of {radius}");
    }
}
