//! Following roots along a straight line in the parameters, by their [Taylor series](super::series), several at a time.
//!
//! Each series corrects the last step's error, so no step is ever rejected. The last two coefficients set a step's length, as in
//! Telen, Van Barel and Verschelde, *A Robust Numerical Path Tracking Algorithm for Polynomial Homotopy Continuation* (2020).

use super::family::Family;
use super::series::{ORDER, Path, Series};
use crate::Control;
use crate::algebraic::arithmetic::complex::C64;
use crate::algebraic::arithmetic::double_double::DoubleDouble;
use crate::algebraic::arithmetic::lanes::{LANES, Lanes, Real, Wide};
use rayon::prelude::*;

/// A step goes at most this part of the way to the nearest singularity, and this many times as far as it aimed.
const REACH: f64 = 0.6;
const OVERSHOOT: f64 = 1.4;
const FIRST_AIM: f64 = 0.05;
const GROWTH: f64 = 3.0;
/// In mean lengths: the most that a step may be off by, however far it goes.
const LARGEST_ERROR: f64 = 0.01;
/// Over 1 plus its size: a root has arrived once Newton's method moves it less than this, which it must within so many steps.
const ARRIVED: f64 = 1e-9;
const MOST_STEPS_AT_THE_END: u32 = 6;
/// A path ends where its steps are this small a part of the line, or where it is this many mean lengths out.
const SMALLEST_STEP: f64 = 1e-16;
const FARTHEST: f64 = 1e9;
/// So many paths are one job at most.
const CHUNK: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Care {
    Quick,
    /// With 32 digits and shorter steps.
    Careful,
}

impl Care {
    /// Over the step: its error.
    fn tolerance(self) -> f64 {
        if self == Self::Quick { 1e-4 } else { 1e-7 }
    }

    fn most_steps(self) -> u32 {
        if self == Self::Quick { 400 } else { 3000 }
    }
}

#[derive(Clone, Debug)]
pub struct End {
    pub point: Vec<C64>,
    /// The part of the line that was left when it ended.
    pub left: f64,
    pub has_arrived: bool,
}

/// The work of one step of one path.
pub fn step_work(family: &Family) -> u64 {
    let [factoring, solving] = family.elimination.products();
    (factoring + ORDER * (solving + family.spans.len() * ORDER / 3)) as u64 / 3
}

/// Each path's end, or `None` if it was stopped first. No path's end depends on which others are followed with it.
pub fn track(family: &Family, paths: &[Path], care: Care, control: &Control) -> Vec<Option<End>> {
    let chunk = (paths.len() / (2 * rayon::current_num_threads())).clamp(LANES, CHUNK);
    let follow = |paths: &[Path]| pulp::Arch::new().dispatch(Job { family, paths, care, control });
    paths.par_chunks(chunk).flat_map_iter(follow).collect()
}

struct Job<'a> {
    family: &'a Family<'a>,
    paths: &'a [Path<'a>],
    care: Care,
    control: &'a Control,
}

impl pulp::WithSimd for Job<'_> {
    type Output = Vec<Option<End>>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Self::Output {
        match self.care {
            Care::Quick => self.run::<Lanes>(),
            Care::Careful => self.run::<DoubleDouble<Lanes>>(),
        }
    }
}

/// The path that one lane is on.
#[derive(Clone, Copy)]
struct Progress {
    path: usize,
    left: f64,
    /// The part of the line that the next series spans.
    aim: f64,
    steps: u32,
    steps_at_the_end: u32,
}

/// How large a point is, and three of its coefficients.
#[derive(Clone, Copy)]
struct Norms {
    point: f64,
    first: f64,
    last_but_one: f64,
    last: f64,
}

impl Progress {
    /// Gives the multiple of its aim that the step goes.
    fn advance(&mut self, norms: Norms, care: Care) -> f64 {
        let allowed = (care.tolerance() * norms.first).min(LARGEST_ERROR);
        let accurate = (allowed / norms.last).powf(1.0 / (ORDER - 1) as f64);
        let safe = GROWTH.min(accurate).min(REACH * norms.last_but_one / norms.last);
        self.steps += 1;
        if self.left == 0.0 {
            self.steps_at_the_end += 1;
            return safe.min(1.0);
        }
        let to_the_end = self.left / self.aim;
        let step = safe.min(OVERSHOOT).min(to_the_end);
        self.left = if step == to_the_end { 0.0 } else { self.left - step * self.aim };
        self.aim = self.left.min(self.aim * safe);
        step
    }

    /// Whether it has arrived, once it has ended.
    fn outcome(&self, norms: Norms, care: Care) -> Option<bool> {
        if self.steps_at_the_end > 0 && norms.first <= ARRIVED * (1.0 + norms.point) {
            return Some(true);
        }
        let is_stuck =
            if self.left > 0.0 { self.aim < SMALLEST_STEP } else { self.steps_at_the_end > MOST_STEPS_AT_THE_END };
        let is_gone = norms.point > FARTHEST || !norms.last.is_finite();
        (is_stuck || is_gone || self.steps > care.most_steps()).then_some(false)
    }
}

impl Job<'_> {
    #[inline(always)]
    fn run<T: Wide>(&self) -> Vec<Option<End>> {
        let mut ends = vec![None; self.paths.len()];
        let mut series = Series::<T>::new(self.family);
        let mut lanes: [Option<Progress>; LANES] = [None; LANES];
        let mut waiting = self.paths.iter().enumerate();
        let work = step_work(self.family) * LANES as u64 * if self.care == Care::Quick { 1 } else { 8 };
        while !self.control.should_stop() {
            let mut left = Lanes::splat(0.0);
            let mut aim = Lanes::splat(0.0);
            for (lane, progress) in lanes.iter_mut().enumerate() {
                if progress.is_none()
                    && let Some((index, path)) = waiting.next()
                {
                    series.load(lane, path);
                    *progress =
                        Some(Progress { path: index, left: 1.0, aim: FIRST_AIM, steps: 0, steps_at_the_end: 0 });
                }
                [left.0[lane], aim.0[lane]] = progress.map_or([0.0; 2], |own| [own.left, own.aim]);
            }
            if lanes.iter().all(Option::is_none) {
                break;
            }

            series.expand(T::of(left), T::of(aim));
            let sizes = [series.norms(0), series.norms(1), series.norms(ORDER - 1), series.norms(ORDER)];
            let mut step = Lanes::splat(0.0);
            let mut outcomes = [None; LANES];
            for (lane, progress) in lanes.iter_mut().enumerate() {
                let Some(progress) = progress else { continue };
                let [point, first, last_but_one, last] = sizes.map(|size| size.0[lane].sqrt());
                let norms = Norms { point, first, last_but_one, last };
                step.0[lane] = progress.advance(norms, self.care);
                outcomes[lane] = progress.outcome(norms, self.care);
                // A series that has failed would take the last good point with it.
                if outcomes[lane] == Some(false) {
                    ends[progress.path] =
                        Some(End { point: series.point(lane), left: progress.left, has_arrived: false });
                }
            }
            series.sum(T::of(step));
            for (lane, outcome) in outcomes.into_iter().enumerate() {
                if let Some(progress) = lanes[lane].take_if(|_| outcome.is_some()) {
                    ends[progress.path].get_or_insert_with(|| End {
                        point: series.point(lane),
                        left: 0.0,
                        has_arrived: true,
                    });
                }
            }
            self.control.spend(work);
        }
        ends
    }
}
