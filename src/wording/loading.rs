//! Sentences on a loaded structure, and numbers with their units.

use super::solving::{percent, two_faces};
use crate::model::Loading;
use crate::motion::loading::path::{CriticalKind, CriticalPoint, Equilibrium, Halt, LoadPath};

/// So many overloaded struts are named.
const NAMED: usize = 3;
/// Beyond this strain few materials are still elastic.
const ELASTIC_STRAIN: f64 = 0.05;
/// Over the mean length: a shape that settles by less was at rest already.
const SETTLED: f64 = 1e-4;

/// What a scene's numbers are in. Each is empty if it is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Units {
    pub length: &'static str,
    pub force: &'static str,
}

/// To four figures, with an exponent only where zeros would be hard to count.
pub fn figure(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size @ 1e-3..1e6 => format!("{value:.*}", (3.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{value:.3e}"),
    }
}

impl Units {
    pub fn of_energy(self) -> String {
        if self.force.is_empty() { String::new() } else { format!("{}·{}", self.force, self.length) }
    }

    pub fn length(self, value: f64) -> String {
        format!("{} {}", figure(value), self.length).trim_end().into()
    }

    pub fn force(self, value: f64) -> String {
        format!("{} {}", figure(value), self.force).trim_end().into()
    }

    pub fn energy(self, value: f64) -> String {
        format!("{} {}", figure(value), self.of_energy()).trim_end().into()
    }

    /// The titles of a curve's two axes.
    pub fn axes(self) -> [String; 2] {
        [titled("displacement", self.length), titled("force", self.force)]
    }
}

/// A quantity's name, with its unit if it has one.
pub fn titled(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.into() } else { format!("{name} ({unit})") }
}

/// A few words on one frame.
pub fn frame(frame: &Equilibrium, units: Units) -> String {
    let stability = if frame.is_stable { "stable" } else { "unstable" };
    let contact = if frame.pressing.is_some() { " · in contact" } else { "" };
    format!("force {} at {} · {stability}{contact}", units.force(frame.force), units.length(frame.displacement))
}

/// What the structure does, in a sentence or two.
pub fn summary(path: &LoadPath, units: Units) -> String {
    let at = |frame: &Equilibrium| {
        format!("{}, after moving {}", units.force(frame.force), units.length(frame.displacement))
    };
    let last = &path.frames[path.frames.len() - 1];
    let peak = path.peak().map(|frame| &path.frames[frame]);
    if path.is_press() {
        let farthest = path.frames.iter().max_by(|one, other| one.displacement.total_cmp(&other.displacement));
        let force = match peak {
            Some(peak) => format!("The force peaks at {}.", at(peak)),
            None => format!("The force has no peak, and reaches {}.", at(farthest.unwrap_or(last))),
        };
        return match path.jumps.len() {
            0 => format!("{force} It never jumps, so no energy is lost."),
            1 => format!("{force} It jumps once, and loses {}.", units.energy(path.energy_lost())),
            count => format!("{force} It jumps {count} times, and loses {}.", units.energy(path.energy_lost())),
        };
    }
    let highest = path.frames.iter().max_by(|one, other| one.factor.total_cmp(&other.factor)).unwrap_or(last);
    match (peak, path.critical.first().map(|point| point.kind)) {
        (Some(peak), Some(CriticalKind::Limit)) => format!("It snaps at {}.", at(peak)),
        (Some(peak), _) => format!("It buckles at {}.", at(peak)),
        (None, _) if highest.factor == 0.0 => "It carries no load.".into(),
        (None, _) => format!("It carries {}, with no snap or buckling on the way.", at(highest)),
    }
}

pub fn critical(path: &LoadPath, point: &CriticalPoint, units: Units) -> String {
    let kind = if point.kind == CriticalKind::Limit { "Limit" } else { "Bifurcation" };
    let modes = if point.multiplicity > 1 { format!(", {} modes", point.multiplicity) } else { String::new() };
    format!("{kind} at {}{modes}", units.force(path.frames[point.frame].force))
}

/// Why the path ends short of its goal, if it does.
pub fn halt(path: &LoadPath, units: Units) -> Option<String> {
    let why = match path.halt? {
        Halt::CannotCarry => {
            return Some(
                "It cannot carry this load: it moves on and on, with nothing to stop it. Add a pin or a roller.".into(),
            );
        }
        Halt::Crushed(ends) => format!("bar {} is crushed to almost nothing", path.framework.names().edge(ends)),
        Halt::Blocked(faces) => format!("{} meet, and block it", two_faces(&faces, path.framework.names())),
        Halt::RunsAway => "it has moved by many times its size".into(),
        Halt::Closes => "it closes on itself, and a press would show what the structure does".into(),
        Halt::TurnsBack => {
            "it turns back, and the factor only falls. A press would show what the structure does".into()
        }
        Halt::Lost => "no balance was found a step further".into(),
        Halt::TooManyFrames => format!("it was given up after {} frames", path.frames.len()),
        Halt::Stopped => "it was stopped".into(),
    };
    let highest = path.frames.iter().map(|frame| frame.factor).fold(0.0, f64::max);
    let reached = path.frames[path.frames.len() - 1].displacement;
    Some(match path.loading {
        Loading::Until(goal) => {
            format!("The path does not reach a factor of {}: {why}. Its highest is {}.", figure(goal), figure(highest))
        }
        Loading::Press(_) => format!("The press ends at {}: {why}.", units.length(reached)),
    })
}

/// What the curve alone does not tell, and what makes it less than the whole truth about a real structure.
pub fn warnings(path: &LoadPath, units: Units) -> Vec<String> {
    let framework = &path.framework;
    let mut sentences = Vec::new();
    if path.settled_by > SETTLED * framework.mean_length() {
        sentences.push(format!(
            "The shape was not at rest. With no load it first moved by {}.",
            units.length(path.settled_by)
        ));
    }
    if let Some((frame, faces)) = path.frames.iter().find_map(|frame| Some((frame, frame.pressing?))) {
        let place = two_faces(&faces, framework.names());
        sentences.push(format!("After moving {}, {place} press on each other.", units.length(frame.displacement)));
    }
    let overloads = path.overloads();
    if let Some(first) = overloads.first() {
        let names: Vec<String> =
            overloads.iter().take(NAMED).map(|own| framework.names().edge(framework.edges()[own.edge].ends)).collect();
        let others =
            if overloads.len() > NAMED { format!(" and {} more", overloads.len() - NAMED) } else { String::new() };
        sentences.push(format!(
            "By a force of {}, a strut would buckle by itself, since it stands only {} by Euler's formula. The curve takes struts to stay straight. It is passed in {}{others}.",
            units.force(path.frames[first.frame].force),
            units.force(first.euler_load),
            names.join(", "),
        ));
    }
    let strain = path.frames.iter().map(|frame| frame.shape.max_length_error()).fold(0.0, f64::max);
    if strain > ELASTIC_STRAIN && framework.stock().youngs_modulus().is_some() {
        sentences.push(format!(
            "Strains reach {}. The curve takes the material to stay elastic, which few do.",
            percent(strain)
        ));
    }
    sentences
}

/// How a path with an imperfection of this `amplitude` compares with the `perfect` one's peak force.
pub fn imperfection(path: &LoadPath, amplitude: f64, perfect: f64, change: f64, units: Units) -> String {
    let effect = match path.peak().map(|frame| path.frames[frame].force) {
        Some(peak) => {
            let way = if peak < perfect { "falls" } else { "rises" };
            format!("the peak {way} by {}, from {}", percent(peak / perfect - 1.0), units.force(perfect))
        }
        None => format!("it has no critical point here, where the perfect one has one at {}", units.force(perfect)),
    };
    let built = units.length(amplitude.abs());
    format!("Built {built} into its first mode, with lengths that differ by up to {}, {effect}.", percent(change))
}
