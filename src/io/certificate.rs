//! A certificate: the equations, part by part, with a box for each root. `examples/check_certificate.py` checks one.

use crate::algebraic::arithmetic::digits::Digits;
use crate::algebraic::bounds::plan::{Stage, Theorem};
use crate::algebraic::krawczyk::Enclosure;
use crate::algebraic::roots::Roots;
use crate::algebraic::system::{Equation, System};
use crate::algebraic::tree::Root;
use serde::Serialize;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// So many real embeddings exist, and they may be all.
#[derive(Serialize)]
pub struct Claim {
    pub real: u64,
    pub is_all: bool,
}

/// Lengths and pins are decimals in strings, so that no reader rounds them.
#[derive(Serialize)]
struct Certificate {
    format: &'static str,
    version: u32,
    claim: Claim,
    dimension: usize,
    curvature: String,
    vertex_count: usize,
    pins: BTreeMap<usize, Vec<[String; 2]>>,
    frame: Vec<usize>,
    parts: Vec<Part>,
}

#[derive(Serialize)]
struct Part {
    vertices: Vec<usize>,
    edges: Vec<(usize, usize, Option<String>)>,
    extra_edges: Vec<(usize, usize, Option<String>)>,
    theorem: &'static str,
    bound: u64,
    roots: Vec<Disc>,
}

#[derive(Serialize)]
struct Disc {
    parent: usize,
    /// Each coordinate's real and imaginary part, each as numbers to add up.
    centre: Vec<[Vec<f64>; 2]>,
    radius: f64,
}

impl Disc {
    fn of<M: Digits>(parent: usize, enclosure: &Enclosure<M>) -> Self {
        let terms = |number: M| number.terms().into_iter().filter(|&term| term != 0.0).collect();
        Self {
            parent,
            centre: enclosure.centre.iter().map(|own| [own.re, own.im].map(terms)).collect(),
            radius: enclosure.radius,
        }
    }
}

pub fn write(out: &mut dyn Write, roots: &Roots, claim: Claim) -> io::Result<()> {
    let system = &roots.tree.plan.system;
    let vertex_count = system.axes.len() - (system.width - system.space.dimension);
    let certificate = Certificate {
        format: "isomarch-certificate",
        version: 1,
        claim,
        dimension: system.space.dimension,
        curvature: decimal(system.space.curvature),
        vertex_count,
        pins: pins(system, vertex_count),
        frame: system.frame.clone(),
        parts: roots.tree.plan.stages.iter().zip(&roots.tree.levels).map(|(stage, level)| part(stage, level)).collect(),
    };
    Ok(serde_json::to_writer(out, &certificate)?)
}

fn decimal(value: f64) -> String {
    format!("{value:?}")
}

fn pins(system: &System, vertex_count: usize) -> BTreeMap<usize, Vec<[String; 2]>> {
    let values = system.fixed.clone();
    let is_pin = |vertex: &usize| system.axes[*vertex] == 0 && !system.frame.contains(vertex);
    let coordinates = |vertex: usize| {
        values[vertex * system.width..][..system.width].iter().map(|value| [value.re, value.im].map(decimal))
    };
    (0..vertex_count).filter(is_pin).map(|vertex| (vertex, coordinates(vertex).collect())).collect()
}

fn part(stage: &Stage, roots: &[Root]) -> Part {
    let edge = |equation: &Equation| (equation.ends[0], equation.ends[1], equation.length.map(decimal));
    let disc = |root: &Root| match root.fine.get().and_then(Option::as_deref) {
        Some(fine) => Disc::of(root.parent, fine),
        None => Disc::of(root.parent, &root.enclosure),
    };
    Part {
        vertices: stage.part.vertices.clone(),
        edges: stage.part.equations.iter().map(edge).collect(),
        extra_edges: stage.part.checks.iter().map(edge).collect(),
        theorem: if stage.theorem == Theorem::Laman { "laman" } else { "bezout" },
        bound: stage.bound,
        roots: roots.iter().map(disc).collect(),
    }
}
