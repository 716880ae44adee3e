//! Lengths that several shapes share.

use crate::errors::raised;
use crate::model::{Embedding, Framework};
use crate::waiting::run;
use isomarch::DesignOptions;
use isomarch::front::named::Named;
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    held: Vec<usize>,
    hold_rim: bool,
    keep_symmetry: bool,
    shortest: Option<f64>,
    longest: Option<f64>,
    barrier: Option<f64>,
    force: Option<f64>,
}

#[derive(IntoPyObject)]
struct Snap {
    shapes: (usize, usize),
    separation: &'static str,
    barrier: Option<f64>,
    force: Option<f64>,
    pressed: Vec<usize>,
}

#[derive(IntoPyObject)]
pub struct Design {
    framework: Framework,
    shapes: Vec<Embedding>,
    moves: Vec<Vec<f64>>,
    stabilities: Vec<&'static str>,
    snaps: Vec<Snap>,
    multistable: bool,
    goal_met: Option<bool>,
    remarks: Vec<String>,
}

type Subject<'py> = (PyRef<'py, Framework>, Option<PyRef<'py, Embedding>>);

#[pyfunction]
pub fn design(py: Python<'_>, subjects: Vec<Subject<'_>>, given: Options, seconds: Option<f64>) -> PyResult<Design> {
    let scenes = subjects.iter().map(|(framework, shape)| framework.scene_in(shape.as_deref()));
    let scenes = scenes.collect::<PyResult<Vec<_>>>()?;
    let mut options = DesignOptions::default();
    options.held = given.held;
    options.hold_rim = given.hold_rim;
    options.keep_symmetry = given.keep_symmetry;
    options.shortest = given.shortest;
    options.longest = given.longest;
    options.barrier = given.barrier;
    options.force = given.force;
    let design = run(py, seconds, move |control| isomarch::design(&scenes, &options, control))?.map_err(raised)?;
    let snap = |snap: isomarch::Snap| Snap {
        shapes: snap.shapes.into(),
        separation: snap.separation.key(),
        barrier: snap.barrier,
        force: snap.force,
        pressed: snap.pressed,
    };
    Ok(Design {
        framework: Framework(design.scene.into()),
        shapes: design.shapes.into_iter().map(Embedding).collect(),
        moves: design.moves,
        stabilities: design.stabilities.into_iter().map(Named::key).collect(),
        snaps: design.snaps.into_iter().map(snap).collect(),
        multistable: design.multistable,
        goal_met: design.goal_met,
        remarks: design.remarks,
    })
}
