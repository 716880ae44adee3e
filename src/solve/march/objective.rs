//! What a search prefers, charged step by step.

use super::order::Plan;
use crate::geometry::Point;
use crate::geometry::angles::squared_angle;
use crate::model::crowding::{repulsion, rivals};
use crate::model::hinges::Hinge;

/// A longer march of bars takes the first shape that it finds. Its checks leave it little choice, or it finds none.
const LONGEST_SPREAD: usize = 20_000;

/// A hinge, seen from the vertex that completes it. Whatever does not depend on that vertex serves both its candidates.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Completed {
    ByTip { edge: [u32; 2], other_tip: u32 },
    ByEnd { other_end: u32, tips: [u32; 2] },
}

impl Completed {
    fn new(hinge: &Hinge, by: usize) -> Self {
        let [a, b, c, d] = hinge.map(|vertex| vertex as u32);
        match hinge.iter().position(|&vertex| vertex == by) {
            Some(0) => Self::ByEnd { other_end: b, tips: [c, d] },
            Some(1) => Self::ByEnd { other_end: a, tips: [c, d] },
            Some(2) => Self::ByTip { edge: [a, b], other_tip: d },
            _ => Self::ByTip { edge: [a, b], other_tip: c },
        }
    }

    /// The square of the [fold angle](crate::geometry::angles::fold_angle) with the vertex at each of two `places`.
    #[inline(always)]
    fn squared_folds(self, places: [Point; 2], placed: impl Fn(usize) -> Point) -> [f64; 2] {
        let at = |vertex: u32| placed(vertex as usize);
        let [first, second] = match self {
            Self::ByTip { edge: [a, b], other_tip } => {
                let origin = at(a);
                let edge = at(b) - origin;
                let normal = edge.cross(&(at(other_tip) - origin));
                let up = normal * edge.norm();
                let onwards = edge.cross(&normal);
                let fold = |tip: Point| ((tip - origin).dot(&up), (tip - origin).dot(&onwards));
                [fold(places[0]), fold(places[1])]
            }
            Self::ByEnd { other_end, tips: [c, d] } => {
                let origin = at(other_end);
                let c = at(c) - origin;
                let d = at(d) - origin;
                let normal = c.cross(&d);
                let between = c.dot(&d);
                let fold = |edge: Point| {
                    (edge.dot(&normal) * edge.norm(), edge.dot(&c) * edge.dot(&d) - edge.norm_squared() * between)
                };
                [fold(places[0] - origin), fold(places[1] - origin)]
            }
        };
        [squared_angle(first.0, first.1), squared_angle(second.0, second.1)]
    }
}

/// The step that places the last corner of a hinge, if the plan has one.
pub fn completed_at(plan: &Plan, hinge: &Hinge) -> Option<usize> {
    let placed = hinge.iter().all(|&vertex| plan.is_placed(vertex, plan.len()));
    hinge.iter().filter_map(|&vertex| plan.step_of(vertex)).max().filter(|_| placed)
}

pub enum Objective<'a> {
    /// Every embedding is as good as any other.
    Any,
    /// The sum of squared fold angles; each hinge is charged to the step that completes it.
    Bending { starts: Vec<usize>, hinges: Vec<Completed> },
    /// Each vertex's repulsion from the earlier ones that it could fold onto.
    Crowding { rivals: Vec<Vec<usize>>, mean_length: f64 },
    /// The summed distance from a shape. With `squared`, many small moves beat a few large ones.
    Near { shape: &'a [Point], squared: bool },
}

impl Objective<'_> {
    /// Bending if there are faces, and otherwise crowding. One choice is only that of the mirror image.
    pub fn natural(plan: &Plan) -> Self {
        let framework = plan.framework();
        if !framework.hinges().is_empty()
            || plan.choices() <= usize::from(plan.holds_triangle())
            || plan.len() > LONGEST_SPREAD
        {
            return Self::bending(plan);
        }
        let earlier = |step: usize| rivals(framework, plan.vertex(step), |other| plan.is_placed(other, step));
        Self::Crowding { rivals: (0..plan.len()).map(earlier).collect(), mean_length: framework.mean_length() }
    }

    pub fn bending(plan: &Plan) -> Self {
        let all = plan.framework().hinges().iter();
        let charge = |hinge: &Hinge| {
            completed_at(plan, hinge).map(|step| (step as u32, Completed::new(hinge, plan.vertex(step))))
        };
        let mut charged: Vec<(u32, Completed)> = all.filter_map(charge).collect();
        charged.sort_unstable();
        let starts = (0..=plan.len()).map(|step| charged.partition_point(|hinge| (hinge.0 as usize) < step)).collect();
        Self::Bending { starts, hinges: charged.into_iter().map(|hinge| hinge.1).collect() }
    }

    /// The cost of putting the step's `vertex` at `point`, given where the earlier ones are.
    pub fn cost(&self, step: usize, vertex: usize, point: Point, placed: impl Fn(usize) -> Point) -> f64 {
        let mut option = [(point, 0.0)];
        self.charge(step, vertex, &mut option, placed);
        option[0].1
    }

    /// Adds its cost to each of the one or two `options` for the step's vertex. They share the work of looking up the others.
    #[inline(always)]
    pub fn charge(&self, step: usize, vertex: usize, options: &mut [(Point, f64)], placed: impl Fn(usize) -> Point) {
        match self {
            Self::Any => {}
            Self::Bending { starts, hinges } => {
                // Two side by side take no longer than one.
                let Some((first, last)) = options.first().zip(options.last()) else { return };
                let places = [first.0, last.0];
                for hinge in &hinges[starts[step]..starts[step + 1]] {
                    options
                        .iter_mut()
                        .zip(hinge.squared_folds(places, &placed))
                        .for_each(|(option, fold)| option.1 += fold);
                }
            }
            Self::Crowding { rivals, mean_length } => {
                for rival in rivals[step].iter().map(|&rival| placed(rival)) {
                    options.iter_mut().for_each(|(point, cost)| *cost += repulsion(*point - rival, *mean_length));
                }
            }
            Self::Near { shape, squared } => {
                for (point, cost) in options {
                    let apart = (*point - shape[vertex]).norm_squared();
                    *cost += if *squared { apart } else { apart.sqrt() };
                }
            }
        }
    }
}
