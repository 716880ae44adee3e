//! The easiest way that is found from one shape to another.
//!
//! A few [strings](super::string) from different starts each settle into a path of least energy, and the one with the
//! lowest top is taken. Its barrier is an upper bound: a lower pass may lie where no string went. If crossing is ruled out
//! and that way crosses, the strings start again as [detours](super::detour).

use super::detour;
use super::landscape::{Image, Landscape};
use super::saddle::saddle;
use super::string::{self, SEGMENTS, highest, peak_between, refine, stations};
use super::towing::towed;
use crate::energy::Patch;
use crate::energy::contact::Contact;
use crate::energy::elastic::Elastic;
use crate::geometry::Point;
use crate::geometry::align::{Mirror, Motion};
use crate::geometry::intersection::crosses_itself;
use crate::geometry::points::{distance, lerp};
use crate::geometry::{farthest_apart, size};
use crate::model::EdgeId;
use crate::model::{Embedding, Framework};
use crate::numerics::potential::{Potential, Total, is_clear};
use crate::numerics::tolerances::is_clearly_less;
use crate::solve::conditions::parting::{Tangle, clear_start};
use crate::{Control, work};
use rayon::prelude::*;

/// A string takes about so many sweeps. There are as many strings as this much work pays for, up to so many from each end.
const USUAL_SWEEPS: u64 = 30;
const BUDGET: u64 = 2400 * work::MILLION;
const SEEDS: u64 = 8;
/// A saddle is sought within so many of the string's segments, since a ridge can be long and level, and at so many tops.
const SADDLE_REACH: f64 = 9.0;
const MOST_TOPS: usize = 4;
/// It may take the place of so many images on each side of the top.
const MOST_PASSED: usize = 3;
/// A string settles again, up to so many times, if it has needed more new images than this.
const SETTLINGS: usize = 3;
const FEW_ADDED: usize = 3;
/// The way may rise this part of the barrier above a saddle that is called its top.
const OVERSHOOT: f64 = 5e-3;
/// A way on which no length is ever off by more than this is a motion, as far as a string can tell.
const MOTION_STRAIN: f64 = 1e-6;
/// The edges that bear the barrier: the most strained, until they hold this part of the energy or are so many.
const BORNE: f64 = 0.8;
const MOST_BEARERS: usize = 12;

/// What stands at the highest point of the way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Summit {
    /// The forces balance there, and there is one way down on each side.
    Saddle,
    /// No saddle was confirmed, so a way nearby may be a little lower.
    Unconfirmed,
    /// The way only falls from one of its ends.
    End,
    /// Every shape on the way keeps the lengths.
    Motion,
}

/// Energies are in the units of the stiffness times those of the lengths.
#[derive(Clone, Debug)]
pub struct Transition {
    pub frames: Vec<Embedding>,
    pub energies: Vec<f64>,
    /// How far along the way each frame is, from 0 to 1.
    pub parts: Vec<f64>,
    pub summit: Summit,
    /// The frame of the greatest energy.
    pub top: usize,
    /// The greatest energy on the way. Without a saddle it may be met between two frames.
    pub peak: f64,
    /// Edges with their strain at the top, positive if stretched. The one that holds most energy is first.
    pub bearers: Vec<(EdgeId, f64)>,
    /// The first frame at or just before which faces pass through each other.
    pub crossing: Option<usize>,
    /// Whether an easier way was found, which passes through a face.
    pub is_detour: bool,
    /// What was in the way of contact at an end.
    pub tangle: Option<Tangle>,
}

impl Transition {
    /// The energy that it takes to leave the first shape this way.
    pub fn barrier(&self) -> f64 {
        self.peak - self.energies[0]
    }

    pub fn barrier_back(&self) -> f64 {
        self.peak - self.energies[self.energies.len() - 1]
    }

    pub fn largest_strain(&self) -> f64 {
        self.frames.iter().map(Embedding::max_length_error).fold(0.0, f64::max)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoPath {
    #[error("the two shapes are the same, so there is no way to go")]
    SameShape,
    #[error("the mesh does not fit in memory")]
    TooLarge,
    #[error("no way was found on which no face passes through another, which proves nothing")]
    Blocked,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("its pinned vertices miss the pins by {0:.1e}, however it is turned")]
pub struct OffThePins(f64);

/// The shape on the framework's pins, and whether it had to be moved there.
pub fn onto_pins(framework: &Framework, shape: &[Point]) -> Result<(Vec<Point>, bool), OffThePins> {
    /// Over a shape's size. A file with few digits has its pinned vertices this near the pins.
    const ON_THE_PINS: f64 = 1e-4;
    let (own, pins): (Vec<Point>, Vec<Point>) =
        framework.pin_map().iter().map(|(&vertex, &pin)| (shape[vertex], pin)).unzip();
    let allowed = ON_THE_PINS * size(shape);
    let is_elsewhere = farthest_apart(&own, &pins) > allowed;
    let motion = if is_elsewhere { Motion::fitting(&own, &pins, Mirror::Forbidden) } else { Motion::none() };
    let miss = farthest_apart(&motion.carry(&own), &pins);
    let mut moved = motion.carry(shape);
    framework.place_pins(&mut moved);
    if miss <= allowed { Ok((moved, is_elsewhere)) } else { Err(OffThePins(miss)) }
}

/// Under the framework's elastic energy. Both shapes must keep the pins.
pub fn transition(framework: &Framework, ends: [&[Point]; 2], control: &Control) -> Result<Transition, NoPath> {
    let patch = Patch::unpinned(framework);
    let elastic = Elastic::new(&patch);
    let cleared = ends.map(|shape| clear_start(framework, &Embedding::new(framework, shape), control));
    let ends = cleared.each_ref().map(|end| end.0.positions());
    let tangles = || cleared.iter().filter_map(|end| end.1);
    let unparted = tangles().find(|tangle| tangle.parted_by.is_none());

    let mut way = transition_under(&elastic, &patch, ends, control)?;
    let contact = Contact::new(&patch, &patch.gather(ends[0]));
    let is_blocked = |pair: &[Embedding]| {
        !is_clear(&contact, &patch.gather(pair[0].positions()), &patch.gather(pair[1].positions()))
    };
    if unparted.is_none() && way.frames.windows(2).any(is_blocked) {
        way = search(&Total(&[&elastic, &contact]), &patch, ends, Starts::Detours, control)?;
        way.is_detour = true;
    }
    way.tangle = unparted.or(tangles().next());
    way.energies.iter_mut().chain([&mut way.peak]).for_each(|energy| *energy *= framework.springs().force_unit);
    Ok(way)
}

/// The same under any `potential` of the patch's points.
pub fn transition_under(
    potential: &dyn Potential,
    patch: &Patch,
    ends: [&[Point]; 2],
    control: &Control,
) -> Result<Transition, NoPath> {
    search(potential, patch, ends, Starts::Direct, control)
}

#[derive(Clone, Copy, PartialEq)]
enum Starts {
    Direct,
    Detours,
}

fn search(
    potential: &dyn Potential,
    patch: &Patch,
    ends: [&[Point]; 2],
    kind: Starts,
    control: &Control,
) -> Result<Transition, NoPath> {
    let framework = patch.framework();
    let is_plate = framework.material().is_plate();
    let given = ends.map(|shape| patch.gather(shape));
    let landscape = Landscape::new(potential, framework, &given[0], control).ok_or(NoPath::TooLarge)?;
    let beside = |landscape: &Landscape, from: &[Point], to: &[Point]| {
        let mut moved = to.to_vec();
        landscape.alignment(to, from).into_iter().for_each(|motion| landscape.carry(&motion, &mut moved));
        moved
    };
    let [from, to] = &given;
    if framework.is_same_shape(from, to) || framework.is_same_shape(from, &beside(&landscape, from, to)) {
        return Err(NoPath::SameShape);
    }

    // The starts do not depend on which end was given first, so neither does the barrier. A plate has one from each end.
    let lesser = usize::from(to.iter().flatten().lt(from.iter().flatten()));
    let seeds = if is_plate && kind == Starts::Direct { 1 } else { SEEDS };
    let starts: Vec<(usize, u64)> =
        [lesser, 1 - lesser].into_iter().flat_map(|end| (0..seeds).map(move |seed| (end, seed))).collect();
    let usual_work = USUAL_SWEEPS * SEGMENTS as u64 * 2 * landscape.matrix.work();
    let strings = (BUDGET / usual_work.max(1)).clamp(2, starts.len() as u64) / 2 * 2;
    let controls: Vec<Control> =
        (0..strings).map(|_| control.share(strings).budgeted((BUDGET / strings).max(usual_work))).collect();
    let climb = |(&(end, seed), own): (&(usize, u64), &Control)| {
        let from = &given[end];
        let to = &given[1 - end];
        let mut landscape = Landscape::new(potential, framework, from, own)?;
        let beside = beside(&landscape, from, to);
        let string = match kind {
            Starts::Direct if is_plate => towed(&mut landscape, [from, &beside]),
            Starts::Direct => {
                let start = string::start(&landscape, [from, &beside], seed);
                string::relaxed(&mut landscape, start, string::respaced)
            }
            Starts::Detours => {
                let stiffness = framework.unit_force() / framework.mean_length();
                let start = detour::detour(
                    &mut landscape,
                    [from, &beside],
                    seed + SEEDS * u64::from(end != lesser),
                    stiffness,
                )?;
                string::relaxed(&mut landscape, start, detour::respaced)
            }
        };
        control.report(1, 2);
        let mut climb = Climb::of(&mut landscape, string, to);
        if end == 1 {
            climb.string.reverse();
        }
        let shapes: Vec<&[Point]> = climb.string.iter().map(|image| &image.points[..]).collect();
        landscape.is_clear(&shapes).then_some(climb)
    };
    let climbs: Vec<Climb> = starts.par_iter().zip(&controls).filter_map(climb).collect();
    let best = climbs.into_iter().reduce(|best, next| if next.is_better_than(&best) { next } else { best });
    let why_none = if kind == Starts::Detours { NoPath::Blocked } else { NoPath::TooLarge };
    Ok(best.ok_or(why_none)?.into_transition(patch, ends))
}

/// One string, with its top found.
struct Climb {
    string: Vec<Image>,
    peak: f64,
    has_saddle: bool,
}

impl Climb {
    fn of(landscape: &mut Landscape, mut string: Vec<Image>, end: &[Point]) -> Self {
        let mut last = string.len() - 1;
        let reach = SADDLE_REACH * stations(&string)[last] / last as f64;
        // A way with several ridges has been given more images than it was relaxed with, and they settle too.
        for _ in 0..SETTLINGS {
            let before = string.len();
            refine(landscape, &mut string);
            if string.len() > before + FEW_ADDED {
                string::settle(landscape, &mut string);
            }
        }
        last = string.len() - 1;
        // The string was laid with no rigid motion in it. The one that brings it to the end as given is spread along it.
        if let Some(motion) = landscape.alignment(&string[last].points, end) {
            let stations = stations(&string);
            for (index, image) in string.iter_mut().enumerate() {
                landscape.carry(&motion.part(stations[index] / stations[last]), &mut image.points);
            }
        }
        let floor = string::floor(&string);
        let mut saddles: Vec<f64> = Vec::new();
        refine(landscape, &mut string);
        for _ in 0..MOST_TOPS {
            let top = highest(&string);
            let is_known = saddles.iter().any(|&energy| string[top].energy - energy <= OVERSHOOT * (energy - floor));
            let is_inner = (1..string.len() - 1).contains(&top);
            let Some(found) = (is_inner && !is_known).then(|| saddle(landscape, &string[top], reach)).flatten() else {
                break;
            };
            let energy = found.energy;
            if !splice_in(landscape, &mut string, top, found) {
                break;
            }
            saddles.push(energy);
            refine(landscape, &mut string);
        }
        let peak = string.windows(2).map(|pair| peak_between(landscape, &pair[0], &pair[1])).fold(floor, f64::max);
        let saddle = saddles.into_iter().find(|&energy| (peak - energy).abs() <= OVERSHOOT * (energy - floor));
        Self { string, peak: saddle.unwrap_or(peak), has_saddle: saddle.is_some() }
    }

    /// A saddle is worth a little height, since the other way may only be passing it.
    fn is_better_than(&self, other: &Self) -> bool {
        // A potential may be negative, and only its rise above the ends is compared.
        let base = self.string[0].energy.min(self.string[self.string.len() - 1].energy).min(0.0);
        let rated = |climb: &Self| (climb.peak - base) * if climb.has_saddle { 1.0 } else { 1.0 + OVERSHOOT };
        is_clearly_less(rated(self), rated(other))
    }

    fn into_transition(self, patch: &Patch, [from, to]: [&[Point]; 2]) -> Transition {
        let framework = patch.framework();
        let last = self.string.len() - 1;
        let whole = |image: &Image| {
            let mut shape = from.to_vec();
            patch.scatter(&image.points, &mut shape);
            Embedding::new(framework, shape)
        };
        let mut frames: Vec<Embedding> = self.string.iter().map(whole).collect();
        frames[0] = Embedding::new(framework, from);
        frames[last] = Embedding::new(framework, to);
        let at_saddle = self.string.iter().position(|image| self.has_saddle && image.energy == self.peak);
        let top = at_saddle.unwrap_or_else(|| highest(&self.string));
        let is_motion =
            !framework.resists_bending() && frames.iter().all(|frame| frame.max_length_error() <= MOTION_STRAIN);
        let summit = match top {
            _ if self.has_saddle => Summit::Saddle,
            _ if is_motion => Summit::Motion,
            top if top == 0 || top == last => Summit::End,
            _ => Summit::Unconfirmed,
        };
        let crosses = |index: usize| {
            let before = frames[index.saturating_sub(1)].positions();
            let now = frames[index].positions();
            [0.5, 1.0].into_iter().any(|part| crosses_itself(framework.faces(), &lerp(before, now, part)))
        };
        let stations = stations(&self.string);
        Transition {
            crossing: (0..=last).into_par_iter().find_first(|&index| crosses(index)),
            bearers: if is_motion { Vec::new() } else { bearers(framework, frames[top].positions()) },
            energies: self.string.iter().map(|image| image.energy).collect(),
            parts: stations.iter().map(|station| station / stations[last]).collect(),
            peak: if matches!(summit, Summit::Motion | Summit::End) { self.string[top].energy } else { self.peak },
            is_detour: false,
            tangle: None,
            frames,
            summit,
            top,
        }
    }
}

/// Puts the saddle in place of the `top`, and of any images beside it that are higher or that the way would double back to.
/// False, with nothing changed, if a contact is in the way.
fn splice_in(landscape: &Landscape, string: &mut Vec<Image>, top: usize, saddle: Image) -> bool {
    let is_passed = |index: usize, beyond: usize| {
        let [own, beyond] = [index, beyond].map(|index| &string[index].points);
        string[index].energy > saddle.energy || distance(&saddle.points, beyond) < distance(own, beyond)
    };

    let before = (1..top).rev().take(MOST_PASSED).take_while(|&index| is_passed(index, index - 1)).count();
    let after = (top + 1..string.len() - 1).take(MOST_PASSED).take_while(|&index| is_passed(index, index + 1)).count();
    let is_clear =
        landscape.is_clear(&[&string[top - before - 1].points, &saddle.points, &string[top + after + 1].points]);
    if is_clear {
        string.splice(top - before..=top + after, [saddle]);
    }
    is_clear
}

fn bearers(framework: &Framework, shape: &[Point]) -> Vec<(EdgeId, f64)> {
    let energy = |&(edge, strain): &(EdgeId, f64)| {
        framework.springs().stiffness(edge) * framework.scale_of(&framework.edges()[edge]) * strain * strain
    };
    let mut edges: Vec<(EdgeId, f64)> =
        framework.edges().iter().enumerate().map(|(id, edge)| (EdgeId(id), framework.strain(edge, shape))).collect();
    edges.sort_by(|one, other| energy(other).total_cmp(&energy(one)));
    let mut left = BORNE * edges.iter().map(energy).sum::<f64>();
    let is_needed = |edge: &(EdgeId, f64)| {
        left -= energy(edge);
        left + energy(edge) > 0.0
    };
    edges.into_iter().take(MOST_BEARERS).take_while(is_needed).collect()
}
