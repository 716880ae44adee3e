//! Rigid frameworks with no marching order. A vertex with two references swings on its circle, the rest is marched,
//! and the embeddings are the angles at which one remaining edge closes: a shooting method.
//!
//! Kim and Santangelo (arXiv:2505.07696) bound the shapes of such closed strips, and do not solve them.

use crate::energy::{Patch, Stretch};
use crate::geometry::Point;
use crate::geometry::trilateration::{Circle, Side};
use crate::model::Framework;
use crate::model::crowding::awkwardness;
use crate::model::frontier::Frontier;
use crate::numerics::minimise::SolverSettings;
use crate::numerics::roots::roots;
use crate::numerics::tolerances::{NEAR_MISS, ROUND_OFF, TIE, is_clearly_less};
use crate::solve::attempt::{Attempt, Coverage, Sink};
use crate::solve::completeness::Completeness;
use crate::solve::march::branch_and_prune::BranchAndPrune;
use crate::solve::march::objective::Objective;
use crate::solve::march::order::Plan;
use crate::solve::march::stabilised::March;
use crate::solve::march::step::{Places, Step, flat_band};
use crate::solve::remark::Remark;
use crate::{Control, work};
use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// The triangles to hold, and the vertices to swing, that are tried in search of a route.
const TRIANGLES_TRIED: usize = 40;
const SWINGERS_TRIED: usize = 200;
/// Where a turn starts and ends: off any axis of symmetry, which keeps roots away from the seam.
const SEAM: f64 = 0.3137;
/// An error that vanishes over a wider angle than this is a motion, and not a root.
const WIDEST_ROOT: f64 = 1e-5;
/// In mean lengths. A change of sign that leaves more than this is a jump, where references pass through a line.
const NO_ROOT: f64 = 1e-4;
/// The closing edge may miss by this many times the tolerance, and still fit once the loop's other edges give a little.
const TOUCH_PER_TOLERANCE: f64 = 30.0;
/// A rougher tolerance would let nearly every branch through.
const WIDEST_FLAT: f64 = 1e-3;
/// A polished root must get this far inside the allowed error, which a near miss cannot.
const MARGIN: f64 = 0.01;
/// In mean lengths. Where two branches meet, each finds the root to about the square root of round-off.
const SAME_ROOT: f64 = 2e-6;
/// In mean lengths. Spheres that touch meet in a circle as large as the root of the round-off.
const POINT_CIRCLE: f64 = 1e-7;
/// The tree of a longer loop has too many branches to search.
const LONGEST_LOOP: usize = 32;
/// Finding a route copies the plan many times over.
const LARGEST_FRAMEWORK: usize = 3000;
/// Limits on a route that is listed to find one shape: its loops' steps, its choices, its shapes and its work.
const SHORT_LOOP: usize = 10;
const FEW_CHOICES: usize = 40;
const MOST_COMPARED: usize = 2000;
const BUDGET_FOR_ONE: u64 = 5 * work::BILLION;

/// A plan in which some steps swing.
#[derive(Clone, Debug)]
pub struct Route {
    pub plan: Plan,
    /// Each loop's steps: the first swings, and the last has the closing edge as its fourth reference.
    pub loops: Vec<Range<usize>>,
}

impl Route {
    /// A route that needs one angle at a time, from the plan's anchors or else from a held triangle.
    pub fn find(plan: &Plan) -> Option<Self> {
        let framework: &Arc<Framework> = plan.given();
        if framework.vertex_count() > LARGEST_FRAMEWORK {
            return None;
        }
        Self::extending(plan.clone())
            .or_else(|| Plan::from_triangles(framework).take(TRIANGLES_TRIED).find_map(Self::extending))
    }

    /// The same, if a vertex swings on it.
    pub fn with_a_loop(plan: &Plan) -> Option<Self> {
        Self::find(plan).filter(|route| !route.loops.is_empty())
    }

    fn extending(mut plan: Plan) -> Option<Self> {
        let framework = plan.framework().clone();
        let mut frontier = Frontier::new(framework.graph(), plan.reached(), 3);
        let mut loops = Vec::new();
        while !plan.is_complete() {
            let swingers =
                plan.unreached().into_iter().filter(|&vertex| frontier.support(vertex) == 2).take(SWINGERS_TRIED);
            let chain =
                swingers.filter_map(|vertex| chain_from(&framework, frontier.clone(), vertex)).min_by_key(Vec::len)?;
            loops.push(plan.len()..plan.len() + chain.len());
            let mut chain = chain.into_iter();
            while let Some(vertex) = chain.next().or_else(|| frontier.pop()) {
                plan.push(vertex);
                frontier.place(vertex);
            }
        }
        Some(Self { plan, loops })
    }

    pub fn circle(&self, index: usize, positions: &[Point]) -> Option<Circle> {
        let spheres = self.plan.spheres(self.loops[index].start, |vertex| positions[vertex]);
        Circle::of(spheres[0], spheres[1])
    }

    /// The step from its first three references. A fourth is the closing edge, which has no say in it.
    fn step(&self, step: usize, positions: &[Point]) -> Option<Step> {
        Step::of(&self.plan.spheres(step, |vertex| positions[vertex])[..3])
    }

    /// The sides that the loop's marched steps take in `shape`.
    pub fn sides_in(&self, index: usize, shape: &[Point]) -> Vec<Side> {
        let side = |step: usize| {
            self.step(step, shape).map_or(Side::Above, |met| met.meeting.side_of(&shape[self.plan.vertex(step)]))
        };
        self.loops[index].clone().skip(1).map(side).collect()
    }

    /// Swings to `angle` and marches one step for each of `sides`. False if some spheres missed on the way.
    pub fn swing(&self, index: usize, angle: f64, sides: &[Side], positions: &mut [Point]) -> bool {
        let Some(circle) = self.circle(index, positions) else { return false };
        let start = self.loops[index].start;
        positions[self.plan.vertex(start)] = circle.at(angle);
        let mut real = true;
        for (step, &side) in (start + 1..).zip(sides) {
            let Some(met) = self.step(step, positions) else { return false };
            positions[self.plan.vertex(step)] = met.meeting.candidate(side);
            real &= met.places(ROUND_OFF) != Places::None;
        }
        real
    }

    /// The ends of the edge that closes the loop.
    pub fn closing_edge(&self, index: usize) -> [usize; 2] {
        let last = self.loops[index].end - 1;
        [self.plan.vertex(last), self.plan.references(last)[3].vertex()]
    }

    /// How much too long the closing edge is, relative to the mean length.
    pub fn closing_error(&self, index: usize, positions: &[Point]) -> f64 {
        let last = self.loops[index].end - 1;
        let sphere = self.plan.spheres(last, |vertex| positions[vertex])[3];
        sphere.gap(&positions[self.plan.vertex(last)]) / self.plan.framework().mean_length()
    }

    /// How near to closing a loop must come to be worth a polish. Rounding can turn a close pair of roots into none.
    fn touch(&self) -> f64 {
        NEAR_MISS.max(TOUCH_PER_TOLERANCE * self.plan.framework().tolerance())
    }

    /// The scaled volume² of the step's tetrahedron: the sign of the squared height, without its poles.
    fn reality(&self, step: usize, positions: &[Point]) -> f64 {
        let spheres = self.plan.spheres(step, |vertex| positions[vertex]);
        let area =
            (spheres[1].centre - spheres[0].centre).cross(&(spheres[2].centre - spheres[0].centre)).norm_squared();
        let scale = (spheres[0].radius * spheres[1].radius * spheres[2].radius).powi(2).max(f64::MIN_POSITIVE);
        // A tetrahedron that is flat at every angle, or within the tolerance, must read as real.
        let band = flat_band(ROUND_OFF) + 2.0 * self.plan.framework().tolerance().min(WIDEST_FLAT);
        Step::of(&spheres[..3]).map_or(0.0, |met| met.meeting.height_squared * area / scale) + band
    }

    /// Whether its branches are few enough to list in search of the least bent.
    pub fn is_short(&self) -> bool {
        self.loops.iter().all(|steps| steps.len() <= SHORT_LOOP) && self.plan.choices() <= FEW_CHOICES
    }

    /// The least bent of the first shapes listed.
    pub fn least_bent(&self, control: &Control) -> Attempt {
        let framework = self.plan.given();
        let mut compared = 0;
        let mut best: Option<(f64, Vec<Point>)> = None;
        let coverage = self.tour(&Objective::natural(&self.plan), &control.budgeted(BUDGET_FOR_ONE), &mut |shape| {
            let bending = awkwardness(framework, &shape);
            if best.as_ref().is_none_or(|best| is_clearly_less(bending, best.0)) {
                best = Some((bending, shape));
            }
            compared += 1;
            compared <= MOST_COMPARED
        });
        match best {
            Some((_, shape)) => Attempt::fitted(framework, shape, vec![Remark::ClosedLoop], control),
            None => Attempt::Nothing(
                (matches!(coverage, Coverage::Whole(_)) && !framework.has_conditions())
                    .then_some(Remark::LoopNeverCloses),
            ),
        }
    }

    /// Gives `sink` each embedding until it returns false.
    pub fn list(&self, control: &Control, sink: Sink) -> Coverage {
        self.tour(&Objective::Any, control, sink)
    }

    /// Past the last loop, only the shapes that better the last by the `objective` are given.
    fn tour(&self, objective: &Objective, control: &Control, sink: Sink) -> Coverage {
        let mut tour = Tour { route: self, objective, control, sink, stopped: false, gaps: false };
        tour.march_to(0, March::new(&self.plan));
        if tour.stopped || tour.gaps { Coverage::Partial } else { Coverage::Whole(Completeness::Numerical) }
    }
}

/// The vertices to place, from the swinging one to the first with a spare edge, without those it does not lean on.
fn chain_from(framework: &Framework, mut frontier: Frontier, swinging: usize) -> Option<Vec<usize>> {
    let mut chain = vec![swinging];
    while frontier.support(chain[chain.len() - 1]) < 4 {
        frontier.place(chain[chain.len() - 1]);
        chain.push(frontier.pop().filter(|_| chain.len() < 8 * LONGEST_LOOP)?);
    }
    let mut needed = vec![chain.pop()?];
    for &vertex in chain.iter().rev() {
        if needed.iter().any(|&later| framework.graph().edge_between(later, vertex).is_some()) {
            needed.push(vertex);
        }
    }
    needed.reverse();
    (needed.len() <= LONGEST_LOOP && needed[0] == swinging).then_some(needed)
}

struct Tour<'a> {
    route: &'a Route,
    objective: &'a Objective<'a>,
    control: &'a Control,
    sink: Sink<'a>,
    stopped: bool,
    /// Part of the tree was a continuum, which roots cannot list.
    gaps: bool,
}

impl<'a> Tour<'a> {
    /// Walks the ordinary steps before loop `index`, or to the end.
    fn march_to(&mut self, index: usize, march: March<'a>) {
        let route = self.route;
        let mut walk = BranchAndPrune::new(march, self.objective, self.control);
        walk.goal = route.loops.get(index).map_or(route.plan.len(), |steps| steps.start);
        while !self.stopped
            && let Some(cost) = walk.next_leaf()
        {
            if index == route.loops.len() {
                // Pins that span space may refuse a shape, which must then not be the one to beat.
                if !matches!(self.objective, Objective::Any) && route.plan.pin_span() != Some(4) {
                    walk.ceiling = cost * (1.0 - TIE);
                }
                self.stopped = route.plan.onto_pins(&walk.march.positions).is_some_and(|shape| !(self.sink)(shape));
            } else if let Some(circle) = route.circle(index, &walk.march.positions) {
                if circle.radius > POINT_CIRCLE * route.plan.framework().mean_length() {
                    self.branch(index, &walk.march, &mut Vec::new(), [SEAM, SEAM + TAU], &mut Vec::new());
                    continue;
                }
                // The vertex lies on the line of its two references and cannot swing, so the loop is a plain march.
                let mut march = walk.march.clone();
                march.positions[route.plan.vertex(walk.goal)] = circle.centre;
                march.sides.push((Side::Level, false));
                self.march_to(index + 1, march);
            }
        }
        self.gaps |= !walk.is_exhausted();
    }

    /// Follows the march with `sides` over the `angles` at which it is real.
    fn branch(
        &mut self,
        index: usize,
        base: &March<'a>,
        sides: &mut Vec<Side>,
        angles: [f64; 2],
        seen: &mut Vec<Vec<Point>>,
    ) {
        self.stopped |= self.control.should_stop();
        if self.stopped {
            return;
        }
        let route = self.route;
        let mut positions = base.positions.clone();
        let step = route.loops[index].start + 1 + sides.len();
        let closing = step == route.loops[index].end;
        let control = self.control;
        let mut function = |angle: f64| {
            control.spend(work::LOOP_STEP * (2 + sides.len() as u64));
            route.swing(index, angle, sides, &mut positions);
            if closing { route.closing_error(index, &positions) } else { route.reality(step, &positions) }
        };
        let found = roots(&mut function, angles, if closing { [NEAR_MISS, route.touch()] } else { [0.0; 2] });
        if closing {
            self.gaps |= found.vanishes && angles[1] - angles[0] > WIDEST_ROOT;
            let middle = found.vanishes.then_some((angles[0] + angles[1]) / 2.0);
            for angle in found.crossings.into_iter().chain(found.touches).chain(middle) {
                self.close(index, base, sides, angle, seen);
            }
            return;
        }
        let cuts: Vec<f64> = [angles[0]].into_iter().chain(found.crossings).chain([angles[1]]).collect();
        let real: Vec<[f64; 2]> =
            cuts.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[a, b]| function((a + b) / 2.0) > 0.0).collect();
        for (angles, side) in real.into_iter().flat_map(|angles| [(angles, Side::Above), (angles, Side::Below)]) {
            sides.push(side);
            self.branch(index, base, sides, angles, seen);
            sides.pop();
        }
    }

    /// Polishes a root, and carries on from it if it is true and new.
    fn close(&mut self, index: usize, base: &March<'a>, sides: &[Side], angle: f64, seen: &mut Vec<Vec<Point>>) {
        let plan = &self.route.plan;
        let steps = self.route.loops[index].clone();
        let mut march = base.clone();
        let framework = plan.framework();
        self.route.swing(index, angle, sides, &mut march.positions);
        if self.stopped || self.route.closing_error(index, &march.positions).abs() > NO_ROOT.max(self.route.touch()) {
            return;
        }
        let patch =
            Patch::new(framework, plan.order()[steps.clone()].to_vec(), |vertex| plan.is_placed(vertex, steps.end));
        Stretch::new(&patch).fit(&mut march.positions, SolverSettings::POLISH, self.control);
        let allowed = framework.tolerance().max(MARGIN * framework.allowed_error());
        let closes =
            patch.bars.iter().all(|bar| framework.strain(patch.edge(bar.1), &march.positions).abs() <= allowed);
        let place = patch.gather(&march.positions);
        self.control.spend(work::COMPARED_VERTEX * (seen.len() * place.len()) as u64);
        if closes
            && seen
                .iter()
                .all(|other| crate::geometry::farthest_apart(other, &place) > SAME_ROOT * framework.mean_length())
        {
            seen.push(place);
            march.sides.resize(steps.end, (Side::Level, false));
            self.march_to(index + 1, march);
        }
    }
}
