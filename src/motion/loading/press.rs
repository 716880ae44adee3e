//! Pressing a structure as a testing machine does: the loaded vertices are moved along their forces, there and back, and the rest
//! relaxes. They are free to slide and twist across that direction.
//!
//! While the shape follows smoothly, the press's work all becomes elastic energy. A step in which some goes missing is cut, and
//! if the loss stays however short the step, the shape has snapped. Own weight acts in full throughout.

use super::path::{Halt, Jump, LoadPath, PathWatch};
use super::structure::{Balance, Configuration, Structure, Unloadable};
use crate::Control;
use crate::geometry::points::{dot, lerp, plus};
use crate::geometry::{Point, farthest_apart};
use crate::model::{Embedding, Framework, Loading};
use crate::numerics::potential::is_clear;
use std::sync::Arc;

/// Each way takes at least so many steps, and a snap is placed to this part of one.
const STEPS: f64 = 50.0;
const SHORTEST: f64 = 1.0 / 256.0;
/// Over the work of the largest force in a step: the part that may go missing, since the work is only summed by trapezoids.
const MISSING: f64 = 0.002;
/// Over the size: the most that a vertex moves in a step, short of a snap.
const LONGEST_MOVE: f64 = 0.05;
/// Over the largest force: a step across a peak is cut until the force changes by less.
const PEAK: f64 = 1e-4;
const MOST_FRAMES: usize = 2000;

/// The press at one displacement.
#[derive(Clone)]
struct Stop {
    balance: Balance,
    displacement: f64,
    force: f64,
    /// Elastic, less the work of the weight.
    energy: f64,
}

struct Press<'a> {
    structure: Structure,
    /// A unit vector at each point that is pressed, and zero at the others.
    directions: Vec<Point>,
    /// The sum of the sizes of the forces that say where to press.
    total_load: f64,
    largest_force: f64,
    path: LoadPath,
    control: &'a Control,
}

pub fn follow(
    framework: &Arc<Framework>,
    shape: &Embedding,
    distance: f64,
    control: &Control,
    watch: PathWatch,
) -> Result<LoadPath, Unloadable> {
    let mut structure = Structure::new(framework, shape)?;
    let mut forces = vec![Point::zeros(); framework.vertex_count()];
    framework.mechanics().loads.iter().for_each(|(&vertex, force)| forces[vertex] = *force);
    let pressing = structure.borne(&forces);
    let total_load: f64 = pressing.iter().map(Point::norm).sum();
    if total_load == 0.0 {
        return Err(Unloadable::NothingToPress);
    }
    let directions = pressing.iter().map(|force| force.try_normalize(0.0).unwrap_or_default()).collect();
    structure.loads = structure.borne(&plus(&framework.applied_forces(), -1.0, &forces));
    let path = LoadPath::new(framework, Loading::Press(distance));
    let mut press = Press { structure, directions, total_load, largest_force: 0.0, path, control };
    press.path.halt = press.run(distance, watch).err();
    Ok(press.path)
}

impl Press<'_> {
    fn stop_at(&self, balance: Balance, displacement: f64) -> Stop {
        let force = -dot(&self.structure.unbalanced(&balance.at), &self.directions);
        let moves = plus(&balance.at.points, -1.0, &self.structure.origin);
        let energy = self.structure.energy(&balance.at.points) - dot(&self.structure.loads, &moves);
        Stop { balance, displacement, force, energy }
    }

    fn record(&mut self, stop: &Stop) {
        let pressed = self.directions.iter().map(Point::norm).sum::<f64>();
        self.largest_force = self.largest_force.max(stop.force.abs());
        self.structure.largest_load = self.largest_force / pressed;
        let frame = self.structure.frame(&stop.balance, stop.force / self.total_load, stop.force, stop.displacement);
        self.path.frames.push(frame);
    }

    fn run(&mut self, distance: f64, watch: PathWatch) -> Result<(), Halt> {
        // The press takes hold of the structure where it rests.
        let given = self.structure.as_given(1.0);
        let rest = self.structure.settle(given.at.clone(), self.control, &mut |_| {});
        let mut here = self.stop_at(rest.clone().unwrap_or_else(|_| given.clone()), 0.0);
        self.path.settled_by = farthest_apart(&here.balance.at.points, &given.at.points);
        self.record(&here);
        rest?;
        for (point, direction) in self.directions.iter().enumerate().filter(|entry| entry.1.norm() > 0.0) {
            self.structure.supports.hold(point, direction);
        }

        let longest_step = distance / STEPS;
        for (way, goal) in [distance, 0.0].into_iter().enumerate() {
            let mut behind: Option<Stop> = None;
            let mut step = longest_step;
            while here.displacement != goal {
                if self.path.frames.len() >= MOST_FRAMES {
                    return Err(Halt::TooManyFrames);
                }
                let left = goal - here.displacement;
                let to = if left.abs() < 1.01 * step { goal } else { here.displacement + step.copysign(left) };
                let is_shortest = step <= SHORTEST * longest_step;
                let next = match self.moved(&here, behind.as_ref(), to) {
                    Ok(next) if is_shortest || self.is_smooth(behind.as_ref(), &here, &next) => next,
                    Err(halt) if is_shortest || halt == Halt::Stopped => return Err(halt),
                    _ => {
                        step /= 2.0;
                        continue;
                    }
                };

                // No smooth step loses as much as the largest force could do in it.
                let lost = missing_work(&here, &next);
                let has_snapped = is_shortest && lost > step * self.force_scale(&next);
                if has_snapped {
                    let energy_lost = lost * self.structure.framework.springs().force_unit;
                    self.path.jumps.push(Jump { frame: self.path.frames.len(), energy_lost });
                }
                self.record(&next);
                behind = Some(std::mem::replace(&mut here, next)).filter(|_| !has_snapped);
                step = (2.0 * step).min(longest_step);
                let part = (way as f64 + 1.0 - (goal - here.displacement).abs() / distance) / 2.0;
                self.control.report((1000.0 * part) as usize, 1000);
                watch(&self.path);
                self.structure.obstacle(&here.balance.at.points).map_or(Ok(()), Err)?;
            }
        }
        Ok(())
    }

    /// The rest at another displacement, from a guess that goes on as the last step went.
    fn moved(&mut self, here: &Stop, behind: Option<&Stop>, to: f64) -> Result<Stop, Halt> {
        let own = &here.balance.at.points;
        let points = match behind {
            Some(behind) => {
                let part = (to - behind.displacement) / (here.displacement - behind.displacement);
                lerp(&behind.balance.at.points, own, part)
            }
            None => plus(own, to - here.displacement, &self.directions),
        };
        if let Some(faces) = self.structure.contact().first_met(own, &points) {
            return Err(Halt::Blocked(faces));
        }
        let balance = self.structure.settle(Configuration { points, factor: 1.0 }, self.control, &mut |_| {})?;
        Ok(self.stop_at(balance, to))
    }

    /// A mechanism takes no force, and round-off is then all that there is to compare with.
    fn force_scale(&self, next: &Stop) -> f64 {
        /// So many times the round-off at one vertex is still no force.
        const NOISE: f64 = 1e4;
        self.largest_force.max(next.force.abs()).max(NOISE * self.structure.round_off)
    }

    fn is_smooth(&self, behind: Option<&Stop>, here: &Stop, next: &Stop) -> bool {
        let scale = self.force_scale(next);
        let step = (next.displacement - here.displacement).abs();
        let moved = farthest_apart(&here.balance.at.points, &next.balance.at.points);
        let change = next.force - here.force;
        let passes_peak = behind.is_some_and(|behind| (here.force - behind.force) * change < 0.0);
        // From no force at all, a curve that starts level is never a straight line to scale.
        let is_first = self.path.frames.len() == 1 && next.force > here.force;
        let allowed = if is_first { 0.5 } else { MISSING };
        missing_work(here, next).abs() <= allowed * step * scale
            && is_clear(self.structure.contact(), &here.balance.at.points, &next.balance.at.points)
            && moved <= LONGEST_MOVE * self.structure.size
            && !(passes_peak && change.abs() > PEAK * scale)
    }
}

/// The press's work between two stops, less the energy gained.
fn missing_work(from: &Stop, to: &Stop) -> f64 {
    (from.force + to.force) / 2.0 * (to.displacement - from.displacement) - (to.energy - from.energy)
}
