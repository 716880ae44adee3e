//! Pulling and driving.

use crate::errors::raised;
use crate::filming::Film;
use crate::model::{Embedding, Framework};
use crate::waiting::run;
use isomarch::Drive;
use isomarch::front::named::Named;
use pyo3::prelude::*;

/// An edge's two ends, and the value to drive it to.
type Settings = Vec<(usize, usize, f64)>;

#[pyclass(frozen)]
pub struct Motion(isomarch::Motion);

#[pymethods]
impl Motion {
    fn ending(&self) -> &'static str {
        self.0.ending().key()
    }

    fn framework(&self) -> Framework {
        Framework(self.0.scene().into())
    }

    fn shape(&self) -> Embedding {
        Embedding(self.0.shape().clone())
    }

    fn film(&self) -> Film {
        Film(self.0.film().clone().into())
    }

    fn forces(&self) -> Vec<[f64; 3]> {
        self.0.forces()
    }
}

#[pyfunction]
pub fn pull(
    py: Python<'_>,
    framework: &Framework,
    shape: Option<&Embedding>,
    vertex: usize,
    to: Vec<f64>,
    frames: usize,
) -> PyResult<Motion> {
    let scene = framework.scene_in(shape)?;
    run(py, None, move |control| isomarch::pull(&scene, vertex, &to, frames, control))?.map(Motion).map_err(raised)
}

#[pyfunction]
pub fn drive(
    py: Python<'_>,
    framework: &Framework,
    shape: Option<&Embedding>,
    bars: Settings,
    folds: Settings,
    frames: usize,
) -> PyResult<Motion> {
    let scene = framework.scene_in(shape)?;
    let bars = bars.into_iter().map(|(a, b, length)| (Drive::Bar([a, b]), length));
    let settings: Vec<_> = bars.chain(folds.into_iter().map(|(a, b, angle)| (Drive::Fold([a, b]), angle))).collect();
    run(py, None, move |control| isomarch::drive(&scene, &settings, frames, control))?.map(Motion).map_err(raised)
}
