//! Following a load through snaps, by the arc-length method of Riks.
//!
//! Each step goes along the tangent of the curve of (shape, load factor), and is corrected at right angles to it, so the factor
//! may turn back. A step is taken only if the curve turns little on it: one of fixed length can jump a whole snap. Lengths and
//! angles are measured with the factor scaled so that the curve so far is as high as it is wide.

use super::critical::{Crossing, Station, locate};
use super::path::{CriticalKind, CriticalPoint, Equilibrium, Halt, LoadPath, PathWatch};
use super::structure::{Balance, Configuration, Structure, Unloadable};
use crate::Control;
use crate::geometry::points::{distance, dot, lerp, longest, norm};
use crate::geometry::{Point, farthest_apart};
use crate::model::{Embedding, Framework, Loading};
use crate::numerics::potential::is_clear;
use std::sync::Arc;

/// The first load is the least of this part of the goal, one that strains a bar by the second, and one that moves a vertex by the
/// third part of a length. No structure that can be built snaps sooner.
const FIRST_PART: f64 = 1e-3;
const FIRST_STRAIN: f64 = 1e-6;
const FIRST_MOVE: f64 = 1e-4;
/// A structure that the first strain would move by more lengths than this is a mechanism, and is let fall instead.
const MECHANISM: f64 = 1e3;
/// Under so small a load a mechanism of many freedoms can creep too slowly to end. It goes on under these multiples in turn.
const HEAVIER: [f64; 3] = [1.0, 1e2, 1e4];
/// In radians: the turn that a step aims for, and the most that it may have.
const AIMED_TURN: f64 = 0.1;
const MOST_TURN: f64 = 0.2;
const MOST_GROWTH: f64 = 2.0;
/// No step moves a vertex by more than this part of the size, or the factor by more than this part of the goal.
const LONGEST_MOVE: f64 = 0.03;
const LONGEST_RISE: f64 = 1.0 / 16.0;
/// Over the curve's extent. A step shorter than the first may turn a cable's corner, one shorter than the second may turn any
/// corner, and at the third the path is lost.
const CORNER_STEP: f64 = 1e-2;
const SHARP_STEP: f64 = 1e-5;
const SHORTEST_STEP: f64 = 1e-9;
/// Over the extent too: steps as short as this are stuck among corners. The factor is then raised by these parts of itself in turn.
const STUCK_STEP: f64 = 3e-3;
const CORNER_RISES: [f64; 3] = [0.3, 0.03, 0.003];
/// Over the mean length: how far the first step on a branch moves a vertex, in the order in which they are tried.
const BRANCH_MOVES: [f64; 4] = [3e-3, 1e-2, 3e-4, 3e-2];
/// A factor that has fallen to so many times the goal below zero is not coming back.
const REVERSED: f64 = 20.0;
const MOST_FRAMES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub until: f64,
    /// The bifurcation, counted from 1, at which to leave the path for its branch.
    pub branch: Option<usize>,
    pub stops_at_critical: bool,
}

struct Follower<'a> {
    structure: Structure,
    course: Course,
    path: LoadPath,
    /// The points at no load, and those at the first load, from which the curve's extent is measured.
    unloaded: Vec<Point>,
    first: Vec<Point>,
    /// How far the curve has come in the shape and in the factor.
    extent: [f64; 2],
    control: &'a Control,
}

/// What a step passes, in order.
enum Passed {
    Critical(Box<Crossing>),
    Goal(Balance),
}

/// Follows the `shape` from no load until the factor first reaches the goal.
pub fn follow(
    framework: &Arc<Framework>,
    shape: &Embedding,
    course: Course,
    control: &Control,
    watch: PathWatch,
) -> Result<LoadPath, Unloadable> {
    let mut structure = Structure::new(framework, shape)?;
    let forces = framework.applied_forces();
    structure.loads = structure.borne(&forces);
    if longest(&structure.loads) == 0.0 {
        return Err(if longest(&forces) == 0.0 { Unloadable::NoLoads } else { Unloadable::LoadsOnSupports });
    }
    structure.expect_force(course.until * longest(&structure.loads));
    let path = LoadPath::new(framework, Loading::Until(course.until));
    let unloaded = structure.origin.clone();
    let mut follower = Follower { structure, course, path, unloaded, first: Vec::new(), extent: [0.0; 2], control };
    follower.path.halt = follower.begin().and_then(|first| follower.run(first, watch)).err();
    Ok(follower.path)
}

impl Follower<'_> {
    fn record(&mut self, balance: &Balance) {
        let Configuration { points, factor } = &balance.at;
        let loads = &self.structure.loads;
        let total: f64 = loads.iter().map(Point::norm).sum();
        let moves: Vec<Point> = points.iter().zip(&self.unloaded).map(|(now, before)| now - before).collect();
        let frame = self.structure.frame(balance, *factor, factor * total, dot(loads, &moves) / total);
        self.structure.largest_load = self.structure.largest_load.max(factor.abs() * longest(loads));
        self.path.frames.push(frame);
    }

    /// Records the rest at no load, and the rest under a load so small that it only sets a mechanism moving.
    fn begin(&mut self) -> Result<Station, Halt> {
        let given = self.structure.as_given(0.0);
        let rest =
            self.structure.settle(given.at.clone(), self.control, &mut |_| {}).inspect_err(|_| self.record(&given))?;
        self.path.settled_by = farthest_apart(&rest.at.points, &given.at.points);
        self.unloaded = rest.at.points.clone();
        self.record(&rest);

        let by_strain = FIRST_STRAIN / longest(&self.structure.loads);
        let moved = by_strain * longest(&self.structure.velocity()) / self.structure.framework.mean_length();
        let by_move = if moved < MECHANISM { by_strain * FIRST_MOVE / moved } else { by_strain };
        let factor = by_strain.min(by_move).min(FIRST_PART * self.course.until);
        let mut fall = vec![rest.at.points];
        let mut loaded = Err(Halt::Lost);
        for times in HEAVIER {
            let start = Configuration {
                points: fall[fall.len() - 1].clone(),
                factor: (times * factor).min(self.course.until / 2.0),
            };
            loaded = self.structure.settle(start, self.control, &mut |points| fall.push(points.to_vec()));
            if !matches!(loaded, Err(Halt::Lost)) {
                break;
            }
        }
        let first = loaded.map(|balance| Station::new(&self.structure, balance));
        fall.extend(first.iter().map(|station| station.at().points.clone()));
        self.record_fall(&fall);

        let first = first?;
        self.record(&first.balance);
        self.first = first.at().points.clone();
        self.extent = [first.at().factor * norm(&first.velocity), first.at().factor];
        Ok(first)
    }

    /// A mechanism moves at no load. Its frames are found near the `iterates` of its fall.
    fn record_fall(&mut self, iterates: &[Vec<Point>]) {
        /// One that slides away is shown for so many frames.
        const MOST: usize = 200;
        let spacing = LONGEST_MOVE * self.structure.size;
        let mut last = iterates[0].clone();
        let mut shown = Configuration { points: last.clone(), factor: 0.0 };
        for next in iterates {
            while farthest_apart(&last, next) > spacing && self.path.frames.len() < MOST {
                last = lerp(&last, next, spacing / farthest_apart(&last, next));
                let guess = Configuration { points: last.clone(), factor: 0.0 };
                let found = self.structure.correct(&shown, guess, None, self.control);
                if let Some(balance) = found.filter(|found| farthest_apart(&found.at.points, &last) < spacing) {
                    self.record(&balance);
                    shown = balance.at;
                }
            }
        }
    }

    /// The covector that measures along a `direction`.
    fn normal(&self, direction: &Configuration) -> Configuration {
        let scale = self.extent[0] / self.extent[1];
        Configuration { points: direction.points.clone(), factor: direction.factor * scale * scale }
    }

    fn length(&self, direction: &Configuration) -> f64 {
        self.normal(direction).dot(direction).sqrt()
    }

    fn angle(&self, one: &Configuration, other: &Configuration) -> f64 {
        (self.normal(one).dot(other) / self.length(one) / self.length(other)).clamp(-1.0, 1.0).acos()
    }

    /// The unit tangent that goes on as a `heading` does.
    fn tangent(&self, station: &Station, heading: &Configuration) -> Configuration {
        let rising = Configuration { points: station.velocity.clone(), factor: 1.0 };
        let sign = if station.rises(&self.normal(heading)) { 1.0 } else { -1.0 };
        rising.scaled(sign / self.length(&rising))
    }

    fn run(&mut self, mut here: Station, watch: PathWatch) -> Result<(), Halt> {
        let mut heading = Configuration { points: here.velocity.clone(), factor: 1.0 };
        let mut step = MOST_GROWTH * self.extent[0];
        loop {
            self.check(&here, step)?;

            // Predict, and correct.
            let tangent = self.tangent(&here, &heading);
            if let Some(next) = self.round_corners(&here, &tangent, step) {
                heading = Configuration { points: next.velocity.clone(), factor: 1.0 };
                step = self.length(&next.at().minus(here.at()));
                here = next;
                self.arrive(&here, watch);
                continue;
            }
            let by_move = LONGEST_MOVE * self.structure.size / longest(&tangent.points);
            step = step.min(by_move).min(LONGEST_RISE * self.course.until / tangent.factor.abs());
            let Some((next, turn, passed)) = self.try_step(&here, &tangent, step) else {
                step /= 2.0;
                continue;
            };
            heading = next.at().minus(here.at());
            here = next;
            step *= (AIMED_TURN / turn).clamp(0.5, MOST_GROWTH);

            // Record what was passed.
            for event in passed {
                let crossing = match event {
                    Passed::Critical(crossing) => crossing,
                    Passed::Goal(balance) => {
                        self.record(&balance);
                        return Ok(());
                    }
                };
                self.record_critical(&crossing);
                if self.course.stops_at_critical {
                    return Ok(());
                }
                if self.has_closed() {
                    return Err(Halt::Closes);
                }
                if self.is_at_wanted_branch() {
                    here = self.onto_branch(&crossing).ok_or(Halt::Lost)?;
                    heading = here.at().minus(crossing.before.at());
                    step = self.length(&heading);
                    break;
                }
            }
            self.arrive(&here, watch);
        }
    }

    fn arrive(&mut self, here: &Station, watch: PathWatch) {
        self.record(&here.balance);
        self.extent[0] = self.extent[0].max(distance(&here.at().points, &self.first));
        self.extent[1] = self.extent[1].max(here.at().factor.abs());
        self.control.report((1000.0 * self.extent[1] / self.course.until) as usize, 1000);
        watch(&self.path);
    }

    fn check(&self, here: &Station, step: f64) -> Result<(), Halt> {
        match self.structure.obstacle(&here.at().points) {
            Some(halt) => Err(halt),
            None if self.control.should_stop() => Err(Halt::Stopped),
            None if here.at().factor < -REVERSED * self.course.until => Err(Halt::TurnsBack),
            None if self.is_back_at_branch() => Err(Halt::Closes),
            None if self.path.frames.len() >= MOST_FRAMES => Err(Halt::TooManyFrames),
            None if step > SHORTEST_STEP * self.extent[0] => Ok(()),
            None => Err(Halt::Lost),
        }
    }

    /// The station a step on, how far the curve turns on the way, and what it passes. `None` if the step must be shorter.
    fn try_step(&mut self, here: &Station, tangent: &Configuration, step: f64) -> Option<(Station, f64, Vec<Passed>)> {
        let normal = self.normal(tangent);
        let balance = self.structure.correct(here.at(), here.at().plus(step, tangent), Some(&normal), self.control)?;
        let next = Station::new(&self.structure, balance);

        // On a smooth arc the chord makes half the angle that the next tangent does.
        let chord = next.at().minus(here.at());
        let turn = self.angle(tangent, &self.tangent(&next, &chord)).max(2.0 * self.angle(tangent, &chord));
        let is_sharp = step <= SHARP_STEP * self.extent[0];
        let has_corner = self.structure.has_corner_between(&here.at().points, &next.at().points);
        let may_turn = is_sharp || (has_corner && step <= CORNER_STEP * self.extent[0]);
        let is_near = longest(&chord.points) <= 2.0 * LONGEST_MOVE * self.structure.size;
        // At a corner the factor turns only if the stability changes, whatever the angle suggests.
        let keeps_way =
            next.rises(&self.normal(&chord)) == (tangent.factor > 0.0) || here.balance.index != next.balance.index;
        if !(is_near && (turn <= MOST_TURN || (may_turn && keeps_way))) {
            return None;
        }

        let mut passed = Vec::new();
        let mut from = here.clone();
        while from.balance.index != next.balance.index && passed.len() <= from.velocity.len() {
            let crossing = locate(&mut self.structure, [&from, &next], &normal, self.control);
            if !crossing.is_closed && !may_turn {
                return None;
            }
            if crossing.before.at().factor >= self.course.until {
                passed.push(Passed::Goal(self.goal_between(&from, &crossing.before)?));
                return Some((next, turn, passed));
            }
            from = crossing.after.clone();
            passed.push(Passed::Critical(crossing.into()));
        }
        if next.at().factor >= self.course.until {
            passed.push(Passed::Goal(self.goal_between(&from, &next)?));
        }
        Some((next, turn, passed))
    }

    /// Cables and contacts can make corners too sharp or too many for steps along the tangent. A stable structure passes them by coming to
    /// rest under more load, as long as the load's work all becomes elastic energy, so that no snap is passed with them.
    fn round_corners(&mut self, here: &Station, tangent: &Configuration, step: f64) -> Option<Station> {
        let has_corners =
            self.structure.framework.has_ranges() || !self.structure.contact().touches(&here.at().points).is_empty();
        let is_stuck = step <= STUCK_STEP * self.extent[0] && has_corners;
        if !(is_stuck && here.balance.index == 0 && tangent.factor > 0.0) {
            return None;
        }
        let from = here.at();
        let most = self.extent[1].min(self.course.until - from.factor);
        CORNER_RISES.into_iter().find_map(|part| {
            let start = Configuration { factor: from.factor + part * most, ..from.clone() };
            let found = self.structure.settle(start, self.control, &mut |_| {}).ok()?;
            let way = found.at.minus(from);
            let gained = self.structure.energy(&found.at.points) - self.structure.energy(&from.points);
            let keeps_work = gained >= from.factor * dot(&self.structure.loads, &way.points);
            let is_near = longest(&way.points) <= LONGEST_MOVE * self.structure.size;
            let has_corner = self.structure.has_corner_between(&from.points, &found.at.points);
            let is_reached = is_near && is_clear(self.structure.contact(), &from.points, &found.at.points);
            (keeps_work && is_reached && has_corner && found.index == 0).then(|| Station::new(&self.structure, found))
        })
    }

    /// Whether a branch has come round to where it began, to within its last step.
    fn is_back_at_branch(&self) -> bool {
        /// No loop takes fewer frames, since no step turns far.
        const LOOP: usize = 20;
        let Some([start, .., before, last]) =
            self.path.branched_at.map(|frame| &self.path.frames[frame..]).filter(|frames| frames.len() > LOOP)
        else {
            return false;
        };
        let from_last = |frame: &Equilibrium| distance(frame.shape.positions(), last.shape.positions());
        from_last(start) <= from_last(before)
    }

    /// Whether the last two critical points have been met before, in that order. One alone may be where the path crosses itself.
    fn has_closed(&self) -> bool {
        /// Of the size. It is well over the width to which one is placed.
        const SAME_PLACE: f64 = 1e-6;
        let is_same = |one: &[Point], other: &[Point]| farthest_apart(one, other) <= SAME_PLACE * self.structure.size;
        let mut shapes: Vec<&[Point]> =
            self.path.critical.iter().map(|point| self.path.frames[point.frame].shape.positions()).collect();
        shapes.dedup_by(|one, other| is_same(one, other));
        let [earlier @ .., before, last] = &shapes[..] else { return false };
        earlier.windows(2).any(|pair| is_same(pair[0], before) && is_same(pair[1], last))
    }

    fn goal_between(&mut self, below: &Station, above: &Station) -> Option<Balance> {
        let chord = above.at().minus(below.at());
        let part = ((self.course.until - below.at().factor) / chord.factor).clamp(0.0, 1.0);
        let guess = Configuration { factor: self.course.until, ..below.at().plus(part, &chord) };
        let found = self.structure.correct(below.at(), guess.clone(), None, self.control)?;
        let is_between = distance(&found.at.points, &guess.points) <= self.length(&chord);
        is_between.then_some(found)
    }

    fn record_critical(&mut self, crossing: &Crossing) {
        let count = self.structure.framework.vertex_count();
        let mode = self.structure.coordinates.scatter_free(&crossing.mode(), count);
        self.path.critical.push(CriticalPoint {
            kind: crossing.kind,
            frame: self.path.frames.len(),
            factor: crossing.before.at().factor,
            mode: mode.iter().map(|part| [part[0], part[1], part[2]]).collect(),
            multiplicity: crossing.before.balance.index.abs_diff(crossing.after.balance.index),
        });
        self.record(&crossing.before.balance);
    }

    fn is_at_wanted_branch(&self) -> bool {
        let bifurcations = self.path.critical.iter().filter(|point| point.kind == CriticalKind::Bifurcation);
        self.path.branched_at.is_none() && Some(bifurcations.count()) == self.course.branch
    }

    /// Holds a little of the mode, and lets the factor and the rest of the shape adapt.
    fn onto_branch(&mut self, crossing: &Crossing) -> Option<Station> {
        let mode = Configuration { points: crossing.mode(), factor: 0.0 };
        self.path.branched_at = Some(self.path.frames.len() - 1);
        BRANCH_MOVES.into_iter().find_map(|part| {
            let guess = crossing.before.at().plus(part * self.structure.framework.mean_length(), &mode);
            let found = self.structure.correct(crossing.before.at(), guess.clone(), Some(&mode), self.control)?;
            let is_near = farthest_apart(&found.at.points, &guess.points) <= LONGEST_MOVE * self.structure.size;
            (is_near && found.at.factor < self.course.until).then(|| Station::new(&self.structure, found))
        })
    }
}
