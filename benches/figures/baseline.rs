//! The plain way to count: a scalar recursion on the paper's Algorithm 1, on one thread.

use isomarch::internal::geometry::Point;
use isomarch::internal::solve::Plan;

struct Step {
    vertex: usize,
    references: [(usize, f64); 3],
}

pub fn count(plan: &Plan) -> u64 {
    let step = |index: usize| {
        let reference = |i: usize| plan.references(index)[i];
        let references =
            [0, 1, 2].map(|i| (reference(i).vertex(), plan.framework().edges()[reference(i).edge()].length));
        Step { vertex: plan.vertex(index), references }
    };
    recurse(&(0..plan.len()).map(step).collect::<Vec<_>>(), &mut plan.start())
}

fn recurse(steps: &[Step], positions: &mut [Point]) -> u64 {
    let Some((step, rest)) = steps.split_first() else { return 1 };
    let [(p1, r1), (p2, r2), (p3, r3)] = step.references.map(|(vertex, length)| (positions[vertex], length));
    let d = (p2 - p1).norm();
    let ex = (p2 - p1) / d;
    let i = ex.dot(&(p3 - p1));
    let ey = (p3 - p1 - ex * i).normalize();
    let j = ey.dot(&(p3 - p1));
    let x = (r1 * r1 - r2 * r2 + d * d) / (2.0 * d);
    let y = (r1 * r1 - r3 * r3 - 2.0 * i * x + i * i + j * j) / (2.0 * j);
    let z_squared = r1 * r1 - x * x - y * y;
    if z_squared < 0.0 {
        return 0;
    }
    let foot = p1 + ex * x + ey * y;
    let rise = ex.cross(&ey) * z_squared.sqrt();
    let below = |candidate: Point| {
        positions[step.vertex] = candidate;
        recurse(rest, positions)
    };
    [foot + rise, foot - rise].into_iter().map(below).sum()
}
