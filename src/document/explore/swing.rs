//! The first loop of a mesh that cannot be marched, opened up so that its angle can be turned by hand.

use crate::document::State;
use crate::geometry::Point;
use crate::geometry::trilateration::{Circle, Side};
use crate::io::scene::Shape;
use crate::solve::global::loops::Route;
use crate::{Control, work};
use std::f64::consts::TAU;

const SAMPLES: usize = 720;
/// A loop with more steps has too many branches to plot; only the current one is shown.
const ALL_BRANCHES: usize = 5;
/// The plot waits for its roots, and has no room for more than these.
const ROOTS_BUDGET: u64 = 2 * work::BILLION;
const MOST_ROOTS: usize = 500;

/// One choice of sides along the loop.
pub struct Branch {
    pub sides: Vec<Side>,
    /// Runs of (angle, closing error) over which the march is real.
    pub runs: Vec<Vec<[f64; 2]>>,
}

pub struct Root {
    pub angle: f64,
    pub branch: Option<usize>,
    pub shape: Shape,
}

pub struct Swing {
    route: Route,
    shape: Vec<Point>,
    pub vertex: usize,
    pub circle: Circle,
    pub closing_edge: [usize; 2],
    /// The angle in the current shape, whose branch is the first.
    pub angle: f64,
    pub branches: Vec<Branch>,
    pub roots: Vec<Root>,
}

impl Swing {
    pub fn new(state: &State, control: &Control) -> Option<Self> {
        let mut route = Route::with_a_loop(&state.plan)?;
        let shape = state.positions().to_vec();
        route.plan.hold_as_in(&shape);
        let vertex = route.plan.vertex(route.loops[0].start);
        let circle = route.circle(0, &shape)?;
        let own = route.sides_in(0, &shape);
        let variants = if own.len() <= ALL_BRANCHES { 1usize << own.len() } else { 1 };
        let sides = |variant: usize| {
            own.iter()
                .enumerate()
                .map(|(i, side)| if variant >> i & 1 == 1 { side.opposite() } else { *side })
                .collect()
        };
        let closing_edge = route.closing_edge(0);
        let angle = circle.angle_of(&shape[vertex]);
        let mut swing =
            Self { route, shape, vertex, circle, closing_edge, angle, branches: Vec::new(), roots: Vec::new() };
        swing.branches = (0..variants).map(|variant| swing.trace(sides(variant))).collect();
        swing.roots = swing.find_roots(state, control);
        Some(swing)
    }

    fn trace(&self, sides: Vec<Side>) -> Branch {
        let mut positions = self.shape.clone();
        let mut at = |angle: f64| {
            self.route.swing(0, angle, &sides, &mut positions).then(|| [angle, self.route.closing_error(0, &positions)])
        };
        let mut samples = vec![at(0.0)];
        for index in 1..=SAMPLES {
            let [mut before, mut after] = [index - 1, index].map(|index| TAU * index as f64 / SAMPLES as f64);
            let was_real = at(before).is_some();
            let next = at(after);
            // Branches meet where they end, and the plot shows that only if the end itself is sampled.
            if was_real != next.is_some() {
                for _ in 0..30 {
                    let middle = (before + after) / 2.0;
                    if at(middle).is_some() == was_real { before = middle } else { after = middle }
                }
                samples.push(at(if was_real { before } else { after }));
            }
            samples.push(next);
        }
        let runs = samples
            .split(Option::is_none)
            .filter(|run| !run.is_empty())
            .map(|run| run.iter().flatten().copied().collect())
            .collect();
        Branch { sides, runs }
    }

    /// The embeddings that agree with the current shape up to the swinging vertex.
    fn find_roots(&self, state: &State, control: &Control) -> Vec<Root> {
        let before: Vec<usize> = self.route.plan.order()[..self.route.loops[0].start].to_vec();
        let prefix = |shape: &[Point]| before.iter().map(|&vertex| shape[vertex]).collect::<Vec<_>>();
        let mut roots = Vec::new();
        self.route.list(&control.budgeted(ROOTS_BUDGET), &mut |shape| {
            if state.framework().is_same_shape(&prefix(&shape), &prefix(&self.shape)) {
                let sides = self.route.sides_in(0, &shape);
                let branch = self.branches.iter().position(|branch| branch.sides == sides);
                roots.push(Root { angle: self.circle.angle_of(&shape[self.vertex]), branch, shape: shape.into() });
            }
            roots.len() < MOST_ROOTS
        });
        roots
    }

    /// The shape at `angle` on a branch, with its closing error; `None` where some spheres miss.
    pub fn at(&self, branch: usize, angle: f64) -> Option<(Shape, f64)> {
        let mut positions = self.shape.clone();
        let real = self.route.swing(0, angle, &self.branches.get(branch)?.sides, &mut positions);
        real.then(|| (positions.as_slice().into(), self.route.closing_error(0, &positions)))
    }
}
