//! Counting the embeddings of a marchable framework: closed forms where they hold, then a walk of each part.
//!
//! A vertex on a rigid triangle doubles the count, independent parts multiply, and mirror images pair off. The tree of
//! choices is that of Kim and Santangelo (arXiv:2505.07696), "Sequential Construction Framework".

use super::estimate::probe;
use super::leaves::count_leaves;
use crate::Control;
use crate::geometry::angles::area_from_sides;
use crate::geometry::trilateration::{Side, Sphere};
use crate::geometry::{self, Point};
use crate::solve::Plan;
use crate::solve::march::branch_and_prune::Doubts;
use crate::solve::march::stabilised::March;
use crate::solve::march::step::Step;
use num_bigint::BigUint;

#[derive(Clone, Debug, Default)]
pub struct TreeCount {
    pub found: BigUint,
    pub finished: bool,
    pub doubts: Doubts,
    /// For an unfinished count, log₁₀ of an estimate from random probes.
    pub estimate: Option<f64>,
}

/// Counts leaves of the plan's tree. The walk of a part stops once it has more than `limit`.
pub fn count_tree(plan: &Plan, limit: u64, control: &Control) -> TreeCount {
    let (parts, doublings) = independent_parts(plan);
    let mut total = TreeCount { found: BigUint::from(1u8) << doublings, finished: true, ..TreeCount::default() };
    let mut estimate = Some(doublings as f64 * 2f64.log10());

    let coplanar =
        geometry::spanning_points(&plan.anchors().iter().map(|anchor| anchor.1).collect::<Vec<_>>()).len() == 3;
    for vertices in parts {
        let mut steps: Vec<usize> = vertices.into_iter().filter_map(|vertex| plan.step_of(vertex)).collect();
        steps.sort_unstable();
        let part = plan.only(steps);
        // Below coplanar anchors, the first choice's two subtrees are mirror images.
        let mirrored =
            coplanar && !part.is_empty() && March::new(&part).candidates().is_ok_and(|first| first.len() == 2);
        let root: &[Option<Side>] = if mirrored { &[Some(Side::Above)] } else { &[] };
        let leaves = count_leaves(&part, root, limit >> u8::from(mirrored), control);
        let mut found = leaves.found << u8::from(mirrored);
        let finished = leaves.finished;
        total.doubts |= leaves.doubts;
        if finished && found == 0 {
            return TreeCount { found: BigUint::ZERO, finished: true, ..total };
        }
        let (sighted, guess) = if finished { (0, Some((found as f64).log10())) } else { probe(&part) };
        found = found.max(sighted);
        estimate = estimate.zip(guess).map(|(sum, guess)| sum + guess.max((found as f64).log10()));
        total.found *= found;
        total.finished &= finished;
    }
    TreeCount { estimate: estimate.filter(|_| !total.finished), ..total }
}

/// The vertices of each part that must be walked, the smallest first, and the number of steps that each double the count.
fn independent_parts(plan: &Plan) -> (Vec<Vec<usize>>, usize) {
    // Any two faces may cross, and a hinge may join two parts.
    if plan.framework().has_conditions() {
        return (vec![plan.order().to_vec()], 0);
    }
    let (core, doublings) = peel(plan);
    let mut parts = plan.framework().graph().components(|vertex| plan.step_of(vertex).is_some_and(|step| core[step]));
    parts.sort_by_key(Vec::len);
    (parts, doublings)
}

/// Strips steps whose two choices are always real: nothing leans on them, and their references are a rigid triangle.
/// Gives the steps that remain, and the number stripped.
fn peel(plan: &Plan) -> (Vec<bool>, usize) {
    let mut core = vec![false; plan.len()];
    let mut doublings = 0;
    for step in (0..plan.len()).rev() {
        if !core[step] && always_has_two_places(plan, step) == Some(true) {
            doublings += 1;
        } else {
            core[step] = true;
            plan.references(step)
                .iter()
                .filter_map(|link| plan.step_of(link.vertex()))
                .for_each(|earlier| core[earlier] = true);
        }
    }
    (core, doublings)
}

fn always_has_two_places(plan: &Plan, step: usize) -> Option<bool> {
    /// A triangle lower than this, over its base, magnifies round-off too much to be judged apart from the march.
    const SLIVER: f64 = 1e-4;
    let framework = plan.framework();
    let links = <[_; 3]>::try_from(plan.references(step)).ok()?;
    let side = |i: usize, j: usize| framework.distance(links[i].vertex(), links[j].vertex());
    let ab = side(0, 1)?;
    let ac = side(0, 2)?;
    let bc = side(1, 2)?;
    let tip = Point::new((ac * ac - bc * bc + ab * ab) / (2.0 * ab), 2.0 * area_from_sides([ab, ac, bc])? / ab, 0.0);
    let centres = [Point::zeros(), Point::x() * ab, tip];
    let spheres = [0, 1, 2].map(|i| Sphere::new(centres[i], framework.edges()[links[i].edge()].length));
    Some(tip.y > SLIVER * ab && Step::of(&spheres)?.surely_forks())
}
