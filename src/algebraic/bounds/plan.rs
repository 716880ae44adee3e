//! Choosing the vertices to hold so that the bound is least, and whether that is few enough roots to find.

use super::{bezout, laman};
use crate::algebraic::parts::{Part, split};
use crate::algebraic::system::System;
use crate::geometry::space::{Geometry, Place};
use crate::model::{Edge, Framework};
use crate::{Control, work};
use num_bigint::BigUint;
use std::f64::consts::PI;

/// No part may have more roots than this, nor the tree more branches at one depth. They take minutes, and about a gigabyte.
pub const MOST_ROOTS: u64 = 1 << 20;
/// The whole may have up to 2 to this power, since only real branches have to be followed.
pub const MOST_DOUBLINGS: usize = 40;
/// So many sets of vertices are tried as the frame.
const MOST_FRAMES: usize = 60;
/// Another frame, or the Laman number, seldom lowers a Bézout bound by more than so many times.
const FRAME_GAIN: u64 = 4;
const LAMAN_GAIN: u64 = 32;
const LAMAN_BUDGET: u64 = 30 * work::BILLION;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theorem {
    Bezout,
    Laman,
}

/// A part, with the most isolated roots that it can have. Mirror images count separately.
#[derive(Clone, Debug)]
pub struct Stage {
    pub part: Part,
    pub bound: u64,
    pub theorem: Theorem,
}

impl Stage {
    /// The bound on the roots that are kept, of which none is another's mirror image.
    pub fn most_kept(&self) -> usize {
        (self.bound >> self.part.reversible.len()) as usize
    }
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub system: System,
    pub stages: Vec<Stage>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum NoPlan {
    /// The edges are too few to hold every vertex.
    Flexible,
    /// This edge is between two pins that do not keep it, or is longer than its sphere allows. The equations would not show that.
    Impossible([usize; 2]),
    /// With the bound on the complex embeddings.
    TooMany(BigUint),
    /// So many vertices each at least double the bound, so it is not worked out.
    TooLarge(usize),
}

impl Plan {
    /// No part may have more than `most_roots`.
    pub fn new(framework: &Framework, most_roots: u64, control: &Control) -> Result<Self, NoPlan> {
        if let Some(ends) = impossible_edge(framework) {
            return Err(NoPlan::Impossible(ends));
        }
        let dimension = framework.dimension();
        let held = if framework.pin_map().is_empty() { dimension } else { framework.pin_map().len() };
        let free = framework.vertex_count().saturating_sub(held);
        if framework.edges().len() < dimension * free {
            return Err(NoPlan::Flexible);
        }
        if free > MOST_DOUBLINGS {
            return Err(NoPlan::TooLarge(free));
        }
        let (system, parts, bounds) = least_bounded(framework, most_roots, control).ok_or(NoPlan::Flexible)?;

        let is_plane = dimension == 2 && system.space.geometry() == Geometry::Flat;
        let tightened = |(part, bound): (&Part, BigUint)| {
            let is_worth_it = is_plane && part.vertices.len() > 1 && bound <= (LAMAN_GAIN * most_roots).into();
            let laman = is_worth_it.then(|| laman::of_part(part, &control.share(2).budgeted(LAMAN_BUDGET))).flatten();
            laman.map_or((bound, Theorem::Bezout), |number| (number.into(), Theorem::Laman))
        };
        let bounds: Vec<_> = parts.iter().zip(bounds).map(tightened).collect();
        let whole = embeddings(&system, &parts, bounds.iter().map(|bound| &bound.0).product());
        let stage = |(part, (bound, theorem)): (Part, (BigUint, Theorem))| {
            Some(Stage { part, bound: u64::try_from(bound).ok().filter(|&bound| bound <= most_roots)?, theorem })
        };
        let stages: Option<Vec<Stage>> = parts.into_iter().zip(bounds).map(stage).collect();
        let stages = stages.filter(|_| whole <= BigUint::from(1u8) << MOST_DOUBLINGS);
        Ok(Self { system, stages: stages.ok_or(NoPlan::TooMany(whole))? })
    }

    /// The most complex embeddings that the minimally rigid part can have.
    pub fn bound(&self) -> u64 {
        self.stages.iter().map(|stage| stage.most_kept() as u64).product::<u64>() * self.images()
    }

    /// How many embeddings each kept root stands for.
    pub fn images(&self) -> u64 {
        1 + u64::from(self.system.mirror().is_some())
    }

    pub fn has_extra_edges(&self) -> bool {
        self.stages.iter().any(|stage| !stage.part.checks.is_empty())
    }
}

fn impossible_edge(framework: &Framework) -> Option<[usize; 2]> {
    let space = framework.space();
    let longest = space.shell().map_or(f64::INFINITY, |shell| PI * shell.radius);
    let mut places = vec![Place::zeros(); framework.vertex_count()];
    framework.pinned_places().into_iter().for_each(|(vertex, pin)| places[vertex] = pin);
    let is_broken = |edge: &Edge| {
        edge.ends.iter().all(|&end| framework.is_pinned(end))
            && framework.strain_among(edge, &places).abs() > framework.allowed_error()
    };
    framework.edges().iter().find(|edge| edge.length > longest || is_broken(edge)).map(|edge| edge.ends)
}

/// Of so many `roots`, which include every reversal of the axes.
fn embeddings(system: &System, parts: &[Part], roots: BigUint) -> BigUint {
    roots >> parts.iter().map(|part| part.reversible.len()).sum::<usize>() << usize::from(system.mirror().is_some())
}

/// With each part's Bézout bound. Of equal bounds, that with the smallest parts is taken.
fn least_bounded(
    framework: &Framework,
    most_roots: u64,
    control: &Control,
) -> Option<(System, Vec<Part>, Vec<BigUint>)> {
    let loose = System::new(framework);
    let systems = match framework.pin_map().is_empty() {
        true => frames(framework).iter().map(|frame| loose.framed(frame)).collect(),
        false => vec![loose],
    };
    let largest = |parts: &[Part]| parts.iter().map(|part| part.vertices.len()).max().unwrap_or(0);
    let mut splits: Vec<_> = systems.into_iter().map_while(|system| Some((split(&system)?, system))).collect();
    splits.sort_by_key(|split| largest(&split.0));
    let mut bounded = Vec::new();
    for (parts, system) in splits {
        let bounds: Vec<BigUint> = parts.iter().map(|part| bezout::bound(&system, part)).collect();
        let is_hopeless = bounded.is_empty() && bounds.iter().any(|bound| *bound > (FRAME_GAIN * most_roots).into());
        let is_march = largest(&parts) <= 1;
        bounded.push((system, parts, bounds));
        if is_hopeless || is_march || control.should_stop() {
            break;
        }
    }
    bounded.into_iter().min_by_key(|bounded| bounded.2.iter().product::<BigUint>())
}

/// Sets of vertices that are all joined. If there is none, one set that is not.
fn frames(framework: &Framework) -> Vec<Vec<usize>> {
    let graph = framework.graph();
    let size = framework.dimension().min(framework.vertex_count());
    let mut frames = Vec::new();
    let mut waiting: Vec<Vec<usize>> = (0..framework.vertex_count()).rev().map(|vertex| vec![vertex]).collect();
    while let Some(clique) = waiting.pop().filter(|_| frames.len() < MOST_FRAMES) {
        if clique.len() == size {
            frames.push(clique);
            continue;
        }
        let joins_all = |&next: &usize| clique.iter().all(|&own| own < next && graph.edge_between(own, next).is_some());
        waiting.extend(graph.neighbours(clique[0]).filter(joins_all).map(|next| [&clique[..], &[next]].concat()));
    }
    if frames.is_empty() { vec![(0..size).collect()] } else { frames }
}
