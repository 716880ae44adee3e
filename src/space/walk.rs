//! Branch and prune in another space: depth first through the two candidates of each step.
//!
//! A candidate that fits its references is taken, and one that is far off is dropped. One in between may only have met the errors
//! of earlier steps, so all that is placed is fitted again, and that decides.

use super::order::Order;
use super::step::{LEVEL, SpaceStep};
use crate::energy::Patch;
use crate::energy::bars::settle;
use crate::geometry::space::Place;
use crate::geometry::space::meeting::{Choose, Meeting};
use crate::geometry::trilateration::Side;
use crate::numerics::minimise::SolverSettings;
use crate::numerics::tolerances::{AGREEMENT, MOST_ROUND_OFF, NEAR_MISS, ROUND_OFF};
use crate::solve::Completeness;
use crate::solve::march::search::Impasse;
use crate::solve::march::stabilised::DeadEnd;
use crate::{Control, work};
use smallvec::SmallVec;

/// A misfit of up to this, or so many times the lengths' uncertainty, is put to a fit.
const DOUBTFUL: f64 = 1e-3;
const DOUBTFUL_PER_NOISE: f64 = 30.0;
/// Where spheres nearly touch, a candidate is off by the root of the noise. Within so many times that, it is refined first.
const REFINED_PER_ROOT: f64 = 4.0;
/// Over the reach. Two candidates that were refined to within this are one.
const SAME_PLACE: f64 = 1e-6;
/// So many vertices around a doubtful one are fitted first, which mostly spares fitting them all.
const NEARBY: usize = 40;
/// A near miss may have a long valley to go down.
const POLISH: SolverSettings = SolverSettings { iterations: 30, damping: 1e-10, tolerance: 0.05, target_cost: 0.0 };
/// Steps between looks at the control, which may read the clock.
const LOOK_EVERY: u64 = 64;

/// Which candidate goes first, and where a vertex that swings is put.
#[derive(Clone, Copy)]
pub enum Lean<'a> {
    /// Away from the vertices that it could fold onto.
    Apart,
    Near(&'a [Place]),
}

/// A step that has been reached.
struct Open {
    /// The candidates not yet tried, with the first to try last.
    untried: SmallVec<[Place; 2]>,
    /// If it had two, the references that they lie on either side of. A fit that carries one across has found the other.
    parted_by: Option<SmallVec<[usize; 4]>>,
}

pub struct Walk<'a> {
    order: &'a Order,
    lean: Lean<'a>,
    control: &'a Control,
    /// The side that a step must take, if any. It may be empty.
    pub forced: &'a [Option<Side>],
    pub shape: Vec<Place>,
    open: Vec<Open>,
    is_begun: bool,
    steps: u64,
    /// The lengths' relative uncertainty.
    noise: f64,
    /// How far what has been walked can be trusted.
    pub trust: Completeness,
    pub was_stopped: bool,
    /// The step that came farthest and failed, and by how much.
    deepest: Option<(usize, f64)>,
}

impl<'a> Walk<'a> {
    pub fn new(order: &'a Order, lean: Lean<'a>, control: &'a Control) -> Self {
        let framework = &order.given;
        let ranges = framework.edges().iter().map(|edge| edge.slack / framework.scale_of(edge));
        let noise = ranges.fold(framework.tolerance(), f64::max);
        let trust = if noise > 0.0 { Completeness::Numerical } else { Completeness::Exhaustive };
        let shape = order.start();
        let open = Vec::new();
        Self {
            order,
            lean,
            control,
            forced: &[],
            shape,
            open,
            is_begun: false,
            steps: 0,
            noise,
            trust,
            was_stopped: false,
            deepest: None,
        }
    }

    fn doubt(&mut self, trust: Completeness) {
        if self.trust != Completeness::LowerBound {
            self.trust = trust;
        }
    }

    fn step(&self, index: usize) -> SpaceStep<'_> {
        SpaceStep { order: self.order, index, shape: &self.shape }
    }

    /// A misfit that needs no fit.
    fn fine(&self) -> f64 {
        if self.noise > 0.0 { self.order.given.allowed_error() } else { AGREEMENT }
    }

    /// The least is the best.
    fn cost(&self, index: usize, place: &Place) -> f64 {
        let space = self.order.space();
        let plan = &self.order.plan;
        match self.lean {
            Lean::Near(guide) => space.distance(place, &guide[plan.vertex(index)]),
            Lean::Apart => {
                let beyond = plan
                    .references(index)
                    .iter()
                    .flat_map(|link| plan.framework().graph().neighbours(link.vertex()).take(NEARBY));
                beyond
                    .filter(|&other| plan.is_placed(other, index))
                    .map(|other| space.distance(place, &self.shape[other]).recip())
                    .sum()
            }
        }
    }

    /// Where the step's spheres have their `meeting`, or come nearest to it, however badly that fits. Also how far that can be trusted.
    fn meetings(&self, index: usize, meeting: Option<&Meeting>) -> (SmallVec<[Place; 2]>, Completeness) {
        let space = self.order.space();
        let step = self.step(index);
        let guide = if let Lean::Near(guide) = self.lean { guide[step.vertex()] } else { space.origin() };
        let Some(meeting) = meeting else {
            return (SmallVec::from_elem(guide, 1), Completeness::LowerBound);
        };
        let rise = meeting.rise(guide - meeting.foot);
        let height = meeting.height_squared / meeting.reach.powi(2);
        let (rises, trust): (&[f64], _) = match height > LEVEL {
            true if !meeting.is_discrete() => (&[1.0], Completeness::LowerBound),
            true => (
                &[1.0, -1.0],
                if height < 2.0 * MOST_ROUND_OFF { Completeness::Numerical } else { Completeness::Exhaustive },
            ),
            false => (&[0.0], if height > ROUND_OFF { Completeness::Numerical } else { Completeness::Exhaustive }),
        };
        let places: SmallVec<[Place; 2]> =
            rises.iter().filter_map(|&sign| space.onto(meeting.foot + rise * sign)).collect();
        // Far out in the Poincaré ball, or on a vast sphere, the coordinates cannot hold the lengths.
        let is_coarse = |place: &Place| space.grain(place) > AGREEMENT * self.order.given.mean_length();
        let is_lost = places.iter().any(is_coarse) || (height > LEVEL && places.len() < rises.len());
        (places, if is_lost { Completeness::LowerBound } else { trust })
    }

    /// Those that may fit.
    fn candidates(&mut self, index: usize) -> Open {
        let meeting = self.step(index).meeting(Choose::Widest);
        let (places, trust) = self.meetings(index, meeting.as_ref());
        if trust != Completeness::Exhaustive {
            self.doubt(trust);
        }
        let step = self.step(index);
        let doubtful = DOUBTFUL.max(DOUBTFUL_PER_NOISE * self.noise);
        let mut kept = SmallVec::<[Place; 2]>::new();
        let mut least_misfit = f64::INFINITY;
        let mut was_refined = false;
        for mut place in places {
            let mut misfit = step.misfit(&place);
            if misfit > AGREEMENT && misfit <= doubtful.max(REFINED_PER_ROOT * self.noise.sqrt()) {
                place = step.refined(place);
                was_refined = true;
                misfit = step.misfit(&place);
            }
            least_misfit = least_misfit.min(misfit);
            let is_same = |other: &Place| {
                self.order.space().distance(&place, other) < (SAME_PLACE + misfit) * self.order.given.mean_length()
            };
            let is_allowed = self.forced.get(index).copied().flatten().is_none_or(|side| step.side(&place).0 == side);
            if misfit <= doubtful && is_allowed && !kept.iter().any(is_same) {
                kept.push(place);
            }
        }
        let mut parted_by = meeting.filter(|_| kept.len() == 2).map(|meeting| meeting.chosen);
        let is_one_side =
            |chosen: &mut SmallVec<_>| step.side_among(chosen, &kept[0]) == step.side_among(chosen, &kept[1]);
        if was_refined && parted_by.take_if(is_one_side).is_some() {
            kept.swap_remove(usize::from(step.misfit(&kept[0]) <= step.misfit(&kept[1])));
        }
        if kept.len() == 2 && self.cost(index, &kept[0]) <= self.cost(index, &kept[1]) {
            kept.reverse();
        }
        if least_misfit > self.fine() && self.deepest.is_none_or(|deepest| index > deepest.0) {
            self.deepest = Some((index, least_misfit));
        }
        Open { untried: kept, parted_by }
    }

    /// Up to `most` vertices that have a step up to this one, nearest to it first.
    fn around(&self, index: usize, most: usize) -> Vec<usize> {
        let plan = &self.order.plan;
        let mut found = vec![self.order.plan.vertex(index)];
        let mut next = 0;
        while let Some(&vertex) = found.get(next).filter(|_| found.len() < most) {
            for other in plan.framework().graph().neighbours(vertex) {
                if plan.step_of(other).is_some_and(|step| step <= index) && !found.contains(&other) {
                    found.push(other);
                }
            }
            next += 1;
        }
        found
    }

    /// Fits the `moving` vertices again. It is undone unless they then keep their lengths on the same branch.
    fn polish(&mut self, index: usize, moving: Vec<usize>, allowed: f64) -> bool {
        let plan = &self.order.plan;
        let steps: Vec<usize> = moving.iter().filter_map(|&vertex| plan.step_of(vertex)).collect();
        let sides = |walk: &Self| {
            let side = |&step: &usize| {
                Some(walk.step(step).side_among(walk.open[step].parted_by.as_ref()?, &walk.shape[plan.vertex(step)]))
            };
            steps.iter().filter_map(side).collect::<Vec<Side>>()
        };
        let before = moving.iter().map(|&vertex| (vertex, self.shape[vertex])).collect::<Vec<_>>();
        let sides_before = sides(self);
        let patch = Patch::new(plan.framework(), moving, |vertex| plan.is_placed(vertex, index + 1));
        let error = settle(&patch, &mut self.shape, POLISH, self.control);
        let fits = error <= allowed && sides(self) == sides_before;
        if error < NEAR_MISS {
            self.doubt(Completeness::Numerical);
        }
        if !fits {
            before.into_iter().for_each(|(vertex, place)| self.shape[vertex] = place);
        }
        fits
    }

    fn take(&mut self, index: usize, place: Place) -> bool {
        self.shape[self.order.plan.vertex(index)] = place;
        self.step(index).misfit(&place) <= self.fine()
            || (index > 2 * NEARBY && self.polish(index, self.around(index, NEARBY), self.fine()))
            || self.polish(index, self.order.plan.order()[..=index].to_vec(), self.order.given.allowed_fit())
    }

    /// Goes on to the next shape of the march, which is not yet on the pins if the order floats. False when there is none.
    pub fn advance(&mut self) -> bool {
        let mut is_descending = !std::mem::replace(&mut self.is_begun, true);
        loop {
            if is_descending {
                if self.open.len() == self.order.plan.len() {
                    return true;
                }
                let candidates = self.candidates(self.open.len());
                self.open.push(candidates);
            }
            self.control.spend(work::SPACE_STEP);
            self.steps += 1;
            if self.steps.is_multiple_of(LOOK_EVERY) && self.control.should_stop() {
                self.was_stopped = true;
                self.trust = Completeness::LowerBound;
                self.open.clear();
            }
            let Some(open) = self.open.last_mut() else { return false };
            is_descending = match open.untried.pop() {
                Some(place) => self.take(self.open.len() - 1, place),
                None => {
                    self.open.pop();
                    false
                }
            };
        }
    }

    /// The shape that was reached, on the pins. `None` if it does not fit them, as a mirror image does not.
    pub fn on_pins(&mut self) -> Option<Vec<Place>> {
        let framework = &self.order.given;
        if !self.order.floats {
            let shape = self.order.within_tolerance(self.shape.clone(), self.control);
            return (framework.tolerance() == 0.0 || framework.admits_places(&shape)).then_some(shape);
        }
        let (mut shape, is_mirrored) = self.order.framed(&self.shape);
        if is_mirrored {
            return None;
        }
        if framework.max_error_among(&shape) > self.fine() {
            settle(&Patch::unpinned(framework), &mut shape, POLISH, self.control);
            shape = self.order.within_tolerance(shape, self.control);
            self.doubt(Completeness::Numerical);
        }
        framework.admits_places(&shape).then_some(shape)
    }

    pub fn next_embedding(&mut self) -> Option<Vec<Place>> {
        while self.advance() {
            if let Some(shape) = self.on_pins() {
                return Some(shape);
            }
        }
        None
    }

    /// One pass that never turns back, and takes whatever fits best. It is a start for a minimiser.
    pub fn rough(mut self) -> Vec<Place> {
        for index in 0..self.order.plan.len() {
            let step = self.step(index);
            let forced = self.forced.get(index).copied().flatten();
            let rank = |place: &Place| {
                let is_barred = forced.is_some_and(|side| step.side(place).0 != side);
                (is_barred, step.misfit(place).max(DOUBTFUL).to_bits(), self.cost(index, place).to_bits())
            };
            let best = self.meetings(index, step.meeting(Choose::Widest).as_ref()).0.into_iter().min_by_key(rank);
            let place = best.or_else(|| step.references().next().map(|first| *first.0));
            let vertex = step.vertex();
            let place = place.map(|place| step.refined(place));
            self.shape[vertex] = place.unwrap_or(self.shape[vertex]);
        }
        self.control.spend(work::SPACE_STEP * self.order.plan.len() as u64);
        if self.order.floats { self.order.framed(&self.shape).0 } else { self.shape }
    }

    /// Where the longest branch ended.
    pub fn impasse(&self) -> Option<Impasse> {
        let (index, misfit) = self.deepest.filter(|deepest| deepest.1.is_finite())?;
        let references = self.order.plan.references(index).iter().map(|link| link.vertex()).collect();
        let gap =
            misfit * self.step(index).references().map(|reference| reference.1.length).fold(f64::INFINITY, f64::min);
        Some(Impasse { vertex: self.order.plan.vertex(index), references, why: DeadEnd::CheckFails { gap } })
    }
}
