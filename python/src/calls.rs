//! The library's functions. Each result with several parts becomes a dictionary.

use crate::errors::{self, raised};
use crate::model::{Embedding, Framework};
use crate::waiting::run;
use isomarch::{Goal, Options, Rank, Verdict};
use pyo3::prelude::*;

/// What the command line's JSON calls a value.
pub fn word(value: impl serde::Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| Some(value.as_str()?.to_owned())).unwrap_or_default()
}

#[derive(IntoPyObject)]
pub struct Solution {
    shape: Embedding,
    keeps_lengths: bool,
    remarks: Vec<String>,
    suspect_edges: Vec<usize>,
    rival: Option<Embedding>,
    snapped: bool,
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    framework: &Framework,
    start: Option<&Embedding>,
    method: &str,
    best_fit: bool,
    seconds: Option<f64>,
) -> PyResult<Solution> {
    let method = serde_json::from_value(method.into()).map_err(|why| errors::input(format!("method: {why}")))?;
    let scene = framework.0.clone();
    let options = Options::default().with_method(method).with_best_fit(best_fit);
    let found = match start.map(|start| start.0.clone()) {
        Some(start) => {
            run(py, seconds, move |control| isomarch::solve_from(scene.framework(), &start, options, control))?
                .map_err(raised)?
        }
        None => run(py, seconds, move |control| isomarch::solve_with(scene.framework(), options, control))?
            .map_err(errors::no_embedding)?,
    };
    Ok(Solution {
        shape: Embedding(found.embedding),
        keeps_lengths: found.verdict == Verdict::Keeps,
        remarks: found.remarks,
        suspect_edges: found.suspect_edges,
        rival: found.rival.map(Embedding),
        snapped: found.snapped,
    })
}

/// Each vertex's shift, and edges with their shares.
type Deviations = (Vec<f64>, Vec<(usize, f64)>);

#[pyfunction]
pub fn deviations(
    py: Python<'_>,
    framework: &Framework,
    shape: Option<&Embedding>,
    error: f64,
) -> PyResult<Deviations> {
    let scene = framework.0.clone();
    let shape = shape.map(|shape| shape.0.clone());
    let found = run(py, None, move |control| isomarch::deviations(scene.framework(), shape.as_ref(), error, control))?
        .map_err(raised)?;
    Ok((found.vertices, found.edges))
}

#[pyfunction]
pub fn flip(
    py: Python<'_>,
    framework: &Framework,
    shape: &Embedding,
    vertices: Vec<usize>,
    locked: Vec<usize>,
) -> PyResult<Embedding> {
    let scene = framework.0.clone();
    let shape = shape.0.clone();
    run(py, None, move |control| isomarch::flip(scene.framework(), &shape, &vertices, &locked, control))?
        .map(Embedding)
        .map_err(raised)
}

#[pyfunction]
pub fn surprise(py: Python<'_>, framework: &Framework, shape: &Embedding, seed: u64) -> PyResult<Embedding> {
    let scene = framework.0.clone();
    let shape = shape.0.clone();
    run(py, None, move |control| isomarch::surprise(scene.framework(), &shape, seed, control))?
        .map(Embedding)
        .map_err(raised)
}

/// The digits or `None` for infinitely many, the completeness, an estimate's logarithm, and the range.
pub type Counted = (Option<String>, String, Option<f64>, Option<(u64, u64)>);

pub fn counted(count: isomarch::Count) -> Counted {
    (
        (!count.is_infinite()).then(|| count.to_string()),
        word(count.completeness()),
        count.log10_estimate(),
        count.range().map(Into::into),
    )
}

#[pyfunction]
pub fn count(py: Python<'_>, framework: &Framework, seconds: Option<f64>) -> PyResult<Counted> {
    let scene = framework.0.clone();
    run(py, seconds, move |control| isomarch::count(scene.framework(), control))?.map(counted).map_err(errors::input)
}

#[derive(IntoPyObject)]
pub struct Report {
    verdict: String,
    this_shape: String,
    summary: String,
    /// With the pins, without them, and generic.
    ranks: [(usize, usize, usize, i64); 3],
    real_motion: bool,
    at_embedding: bool,
    marchable: bool,
    choices: usize,
}

#[pyfunction]
pub fn analyse(py: Python<'_>, framework: &Framework, shape: Option<&Embedding>) -> PyResult<Report> {
    let scene = framework.0.clone();
    let shape = shape.map(|shape| shape.0.clone());
    let report =
        run(py, None, move |control| isomarch::analyse(scene.framework(), shape.as_ref(), control))?.map_err(raised)?;
    let ranks = [report.pinned, report.without_pins, report.generic];
    Ok(Report {
        verdict: word(report.verdict),
        this_shape: word(report.this_shape),
        summary: report.summary,
        ranks: ranks.map(|Rank { rank, flexes, stresses, maxwell, .. }| (rank, flexes, stresses, maxwell)),
        real_motion: report.real_motion,
        at_embedding: report.at_embedding,
        marchable: report.marchable,
        choices: report.choices,
    })
}

#[derive(IntoPyObject)]
pub struct Advice {
    braces: Vec<(usize, usize)>,
    pins: Vec<usize>,
    framework: Framework,
    counts: [Option<Counted>; 2],
    confirmed: bool,
}

#[derive(FromPyObject)]
pub enum Wish {
    Named(String),
    AtMost(u64),
}

#[pyfunction]
pub fn advise(py: Python<'_>, framework: &Framework, shape: &Embedding, goal: Wish) -> PyResult<Advice> {
    let goal = match goal {
        Wish::Named(name) if name == "rigid" => Goal::Rigid,
        Wish::Named(name) if name == "marchable" => Goal::Marchable,
        Wish::Named(name) if name == "unique" => Goal::AtMost(1),
        Wish::AtMost(most @ 1..) => Goal::AtMost(most),
        _ => return Err(errors::input("goal: it must be 'rigid', 'marchable', 'unique', or a number from 1 up")),
    };
    let scene = framework.0.clone();
    let shape = shape.0.clone();
    let advice =
        run(py, None, move |control| isomarch::advise(scene.framework(), &shape, goal, control))?.map_err(raised)?;
    Ok(Advice {
        braces: advice.braces.into_iter().map(Into::into).collect(),
        pins: advice.pins,
        framework: framework.changed(Ok(advice.framework))?,
        counts: [advice.before, advice.after].map(|count| count.map(counted)),
        confirmed: advice.confirmed,
    })
}

#[derive(IntoPyObject)]
pub struct Path {
    frames: Vec<Embedding>,
    energies: Vec<f64>,
    barrier: f64,
    barrier_back: f64,
    has_saddle: bool,
    self_intersects: bool,
}

#[pyfunction]
pub fn path(py: Python<'_>, framework: &Framework, start: &Embedding, end: &Embedding) -> PyResult<Path> {
    let scene = framework.0.clone();
    let start = start.0.clone();
    let end = end.0.clone();
    let isomarch::Path { frames, energies, barrier, barrier_back, has_saddle, self_intersects, .. } =
        run(py, None, move |control| isomarch::path(scene.framework(), &start, &end, control))?.map_err(raised)?;
    Ok(Path {
        frames: frames.into_iter().map(Embedding).collect(),
        energies,
        barrier,
        barrier_back,
        has_saddle,
        self_intersects,
    })
}

#[pyfunction]
pub fn pick(
    py: Python<'_>,
    framework: &Framework,
    shape: Option<&Embedding>,
    which: &str,
    most: usize,
    seconds: Option<f64>,
) -> PyResult<Vec<Embedding>> {
    let scene = framework.scene_in(shape)?;
    let which = errors::named("which", which)?;
    let picked = run(py, seconds, move |control| isomarch::pick(&scene, which, most, control))?.map_err(raised)?;
    Ok(picked.into_iter().map(Embedding).collect())
}
