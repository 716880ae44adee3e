//! One stabilised march: candidates are judged against the error expected of them, and drift is polished away.
//!
//! It is the march of Kim and Santangelo (arXiv:2505.07696), with an error estimate carried along. A fixed epsilon would
//! lose true branches late in a march, or keep false ones early in it.

use super::drift::{Drift, Noise};
use super::order::Plan;
use super::step::{self, Places, Step};
use crate::geometry::Point;
use crate::geometry::placement::{self, held_direction, widest_triple};
use crate::geometry::trilateration::{Circle, Side, Sphere, Trilateration};
use crate::numerics::tolerances::{AGREEMENT, MOST_ROUND_OFF, NEAR_MISS, SAME_POINT};
use crate::{Control, work};
use smallvec::SmallVec;

/// How many times its estimate a misfit may be. Round-off leaves room to be generous, and a tolerance does not.
const EXACT_GATE: f64 = 300.0;
const MEASURED_GATE: f64 = 5.0;
/// A misfit of up to this many times what the last polish left is explained by that.
const FLOOR_GATE: f64 = 10.0;
/// A misfit of this many times round-off has begun to compound: one step alone leaves less.
const COMPOUNDING: f64 = 20.0;
/// Exact lengths are polished once a misfit is this many times round-off, and this many times the last polish's.
const ROUGH_ROUND_OFF: f64 = 200.0;
const ROUGH_FLOOR: f64 = 20.0;
/// Measured lengths are polished once a misfit, or this part of its estimate, is so many times their uncertainty.
const ROUGH_ESTIMATE: f64 = 3.0;
const ROUGH_UNCERTAINTY: f64 = 3.0;
/// With no more choices than this there are too few branches for a false one to pass a check by chance.
const FEW_CHOICES: usize = 8;
/// A misfit of up to this many times its estimate is likely to be round-off. The estimate has only two samples.
const LIKELY: f64 = 30.0;
/// In units of round-off. Beside a flat step the estimate itself blows up, and must not flatten the next ones.
const MOST_DRIFT_WHEN_FLAT: f64 = 1e4;
/// The mirror image of a point that already fits is not fitted if it is off by this much. That would be most of a
/// well-braced march's work.
const HOPELESS_MIRROR: f64 = 1e-4;
/// Beyond this relative misfit a first-order estimate means nothing, and polishing is not tried on exact lengths.
const BEYOND_POLISH: f64 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub side: Side,
    pub position: Point,
    pub drift: Drift,
    /// The largest gap to a reference sphere, and what noise alone would explain.
    pub misfit: f64,
    pub expected: f64,
}

/// Why a step has no candidate. Gaps are in units of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DeadEnd {
    SpheresMiss {
        gap: f64,
    },
    /// Three spheres meet, but a further edge fits neither point.
    CheckFails {
        gap: f64,
    },
    /// The references lie on a line. With `circle`, the vertex could be anywhere on one.
    Collinear {
        circle: bool,
    },
}

pub type Candidates = SmallVec<[Candidate; 2]>;

#[derive(Clone)]
pub struct March<'a> {
    pub plan: &'a Plan,
    pub positions: Vec<Point>,
    pub drifts: Vec<Drift>,
    /// The side taken at each step so far, and whether the other was open too.
    pub sides: Vec<(Side, bool)>,
    /// Whether a polish may carry an earlier vertex to its other side. A count must not let it.
    pub may_merge: bool,
    /// The relative misfit that a step with one candidate may keep unpolished. See [`Self::for_counting`].
    tolerated: f64,
    /// Whether the latest references may outweigh older ones. `weigh_by_age` says why.
    pub follows_chain: bool,
    /// Set once a verdict rested on a tolerance instead of a clear margin.
    pub doubtful: bool,
    /// Set once a candidate was dropped that round-off alone may have ruined. The march then proves nothing.
    pub lost_precision: bool,
    /// Set once a candidate was dropped that all but fits, as in a symmetric shape whose digits were cut short.
    pub near_miss: bool,
    /// Steps taken, with a polish counted as the steps that take as long.
    pub steps: u64,
    /// Charged with the work. Only the time or a cancel stops a polish half way.
    pub meter: Control,
    pub(super) noise: Noise,
    pub(super) exact: bool,
    pub(super) polished: usize,
    /// The misfit that the last polish could not remove.
    pub(super) floor: f64,
    /// The largest misfit since the last polish.
    pub(super) roughest: f64,
}

impl<'a> March<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let framework = plan.framework();
        let positions = plan.start();
        Self {
            plan,
            drifts: vec![Drift::zeros(); positions.len()],
            positions,
            sides: Vec::with_capacity(plan.len()),
            may_merge: false,
            tolerated: 0.0,
            follows_chain: false,
            doubtful: false,
            near_miss: false,
            lost_precision: false,
            steps: 0,
            meter: Control::default(),
            noise: Noise::of(framework, plan.anchors()),
            exact: framework.is_exact(),
            polished: 0,
            floor: 0.0,
            roughest: 0.0,
        }
    }

    /// A count needs verdicts, not accuracy, so it polishes less.
    pub fn for_counting(plan: &'a Plan) -> Self {
        let follows_chain = plan.framework().faces().is_empty() && plan.framework().is_exact();
        Self {
            follows_chain,
            tolerated: if plan.choices() <= FEW_CHOICES { MOST_ROUND_OFF } else { AGREEMENT },
            ..Self::new(plan)
        }
    }

    pub fn depth(&self) -> usize {
        self.sides.len()
    }

    pub fn rewind(&mut self, depth: usize) {
        self.sides.truncate(depth);
        self.polished = self.polished.min(depth);
    }

    fn gate(&self) -> f64 {
        if self.exact { EXACT_GATE } else { MEASURED_GATE }
    }

    fn candidate(&self, meeting: &Trilateration, side: Side, spheres: &[Sphere]) -> Candidate {
        let position = placement::place(meeting, side, spheres);
        let misfit = placement::misfit(&position, spheres);
        let references = (self.plan.references(self.depth()), spheres);
        let held = held_direction(meeting, side, spheres);
        let (mut drift, expected) =
            self.noise.propagate(self.plan.framework(), &position, references, held, &self.drifts);
        // A height that is taken as zero may really be as large as the root of the round-off.
        held.into_iter().for_each(|normal| {
            drift += normal * nalgebra::RowVector2::new(1.0, -1.0) * (self.noise.absolute * spheres[0].radius).sqrt()
        });
        Candidate { side, position, drift, misfit, expected }
    }

    /// The next vertex's candidates that noise could explain.
    pub fn candidates(&mut self) -> Result<Candidates, DeadEnd> {
        self.steps += 1;
        self.meter.spend(work::STABILISED_REFERENCE * self.plan.references(self.depth()).len() as u64);
        let mut spheres = self.plan.spheres(self.depth(), |vertex| self.positions[vertex]);
        if self.follows_chain && spheres.len() > 3 && self.roughest > COMPOUNDING * self.noise.absolute {
            self.weigh_by_age(&mut spheres);
        }
        let Some(step) = Step::of(&spheres) else { return self.on_a_line(&spheres) };
        let reach = step.reach;
        let mut found = match self.level_candidate(&step, &spheres) {
            Some(level) => [level].into_iter().collect(),
            None => self.mirror_candidates(&step, &spheres),
        };
        let gap = found.iter().map(|candidate| candidate.misfit).fold(f64::INFINITY, f64::min);
        found.retain(|candidate| {
            let explained = candidate.misfit
                <= (self.gate() * candidate.expected).max(FLOOR_GATE * self.floor).max(AGREEMENT * reach);
            let out_of_reach = self.exact && candidate.misfit > BEYOND_POLISH * reach;
            self.doubtful |= explained && candidate.side == Side::Level && spheres.len() == 3;
            self.lost_precision |= out_of_reach && candidate.misfit <= LIKELY * candidate.expected;
            self.near_miss |= !explained && candidate.misfit < NEAR_MISS * reach;
            explained && !out_of_reach
        });
        match found.is_empty() {
            false => Ok(found),
            true if step.height() < 0.0 => Err(DeadEnd::SpheresMiss { gap }),
            true => Err(DeadEnd::CheckFails { gap }),
        }
    }

    /// Lets the latest references place the vertex, and leaves older ones to check it.
    ///
    /// A chain that folds back on itself, as a protein does, meets its old self with a small misfit. Sharing that evenly
    /// kinks the chain, and the next contact, far along it, misses by the kink times the distance. Each polish that
    /// follows costs more than the whole march. But where contacts are dense, even sharing is what keeps the error down,
    /// so this begins only once the misfit is seen to compound. It changes the work of a count, and not its verdicts.
    fn weigh_by_age(&self, spheres: &mut [Sphere]) {
        /// A reference this many steps old has an eighth of the say, and none has less than the least weight.
        const RECENT: f64 = 4.0;
        const LEAST_WEIGHT: f64 = 1e-6;
        for (sphere, link) in spheres.iter_mut().zip(self.plan.references(self.depth())) {
            let age = self.depth() - self.plan.step_of(link.vertex()).unwrap_or(0);
            sphere.weight = (RECENT / (RECENT + age as f64)).powi(3).max(LEAST_WEIGHT);
        }
    }

    /// The candidate in the references' plane, unless the step has two places.
    fn level_candidate(&self, step: &Step, spheres: &[Sphere]) -> Option<Candidate> {
        if step.surely_forks() {
            return None;
        }
        let level = self.candidate(&step.meeting, Side::Level, spheres);
        let noise = LIKELY * level.expected.min(MOST_DRIFT_WHEN_FLAT * self.noise.absolute).max(self.floor);
        (step.places(noise / step.reach) != Places::Two).then_some(level)
    }

    /// The two candidates, less one that is hopeless or no different from the other.
    fn mirror_candidates(&self, step: &Step, spheres: &[Sphere]) -> Candidates {
        let meeting = &step.meeting;
        let is_checked = spheres.len() > 3;
        let rough_misfit =
            |side| if is_checked { placement::misfit(&meeting.candidate(side), spheres) / step.reach } else { 0.0 };
        let [above, below] = [Side::Above, Side::Below].map(rough_misfit);
        let mut found = Candidates::new();
        for (side, own, other) in [(Side::Above, above, below), (Side::Below, below, above)] {
            let is_hopeless = self.exact && other < MOST_ROUND_OFF && own > HOPELESS_MIRROR;
            if !is_hopeless {
                found.push(self.candidate(meeting, side, spheres));
            }
        }
        let [above, below] = found[..] else { return found };
        // Further references can draw both candidates to one point.
        let blur = || (above.misfit + below.misfit).max(SAME_POINT * step.reach).min(meeting.height_squared.sqrt());
        if is_checked && (above.position - below.position).norm() <= blur() {
            let best = if above.misfit <= below.misfit { above } else { below };
            return [Candidate { side: meeting.side_of(&best.position), ..best }].into_iter().collect();
        }
        if !self.exact && !self.may_merge {
            // If the point between them fits the measurements too, the two are one shape as far as those can tell.
            let level = self.candidate(meeting, Side::Level, spheres);
            if placement::misfit(&meeting.foot, spheres) <= 2.0 * level.expected {
                return [level].into_iter().collect();
            }
        }
        found
    }

    /// Collinear references fix a vertex only if it is on their line too.
    fn on_a_line(&mut self, spheres: &[Sphere]) -> Result<Candidates, DeadEnd> {
        let [first, second, third] = widest_triple(spheres);
        let apart = |sphere: &Sphere| (sphere.centre - first.centre).norm();
        let far = if apart(&second) > apart(&third) { second } else { third };
        let allowed = self.plan.framework().allowed_error() * step::reach(spheres);
        let fits = |point: &Point| placement::misfit(point, spheres) <= allowed;
        let (centre, around) = match Circle::of(first, far).filter(|_| apart(&far) > allowed) {
            Some(circle) => (circle.centre, circle.at(0.0)),
            None => (first.centre, first.centre + Point::x() * first.radius),
        };
        if fits(&centre) {
            let misfit = placement::misfit(&centre, spheres);
            let drift = Drift::zeros();
            return Ok([Candidate { side: Side::Level, position: centre, drift, misfit, expected: allowed }]
                .into_iter()
                .collect());
        }
        Err(DeadEnd::Collinear { circle: fits(&around) })
    }

    /// Takes the next step. False, with nothing changed, if polishing shows that the candidate does not fit.
    pub fn advance(&mut self, candidate: &Candidate, had_choice: bool) -> bool {
        let depth = self.depth();
        let vertex = self.plan.vertex(self.depth());
        self.positions[vertex] = candidate.position;
        self.drifts[vertex] = candidate.drift;
        self.sides.push((candidate.side, had_choice));
        let needs_polish = if self.exact {
            let tolerated = if had_choice { self.tolerated.min(AGREEMENT) } else { self.tolerated }
                * self.plan.framework().mean_length();
            candidate.misfit > (ROUGH_ROUND_OFF * self.noise.absolute).max(ROUGH_FLOOR * self.floor).max(tolerated)
        } else {
            let edges = self.plan.references(depth).iter().map(|link| &self.plan.framework().edges()[link.edge()]);
            candidate.misfit.max(candidate.expected / ROUGH_ESTIMATE)
                > ROUGH_UNCERTAINTY * edges.map(|edge| self.noise.on(edge)).fold(0.0, f64::max)
        };
        self.roughest = self.roughest.max(candidate.misfit);
        let fits = !needs_polish || self.polish_latest();
        if !fits {
            self.near_miss |= candidate.misfit < NEAR_MISS * self.plan.framework().mean_length();
            self.rewind(depth);
        }
        fits
    }
}
