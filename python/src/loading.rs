//! Materials and loads.

use crate::errors::{input, named, raised};
use crate::filming::Film;
use crate::model::{Embedding, Framework};
use crate::waiting::{run, run_to_its_end};
use isomarch::front::named::Named;
use isomarch::{LoadOptions, Loading, Stock};
use pyo3::prelude::*;
use std::path::PathBuf;

/// Vertices, each with a vector.
type Vectors = Vec<(usize, [f64; 3])>;

/// The keyword arguments of `with_material`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct StockOptions {
    substance: Option<String>,
    modulus: Option<f64>,
    density: Option<f64>,
    diameter: Option<f64>,
    thickness: Option<f64>,
    stiffness: Option<f64>,
    hinge_stiffness: Option<f64>,
}

impl StockOptions {
    pub fn checked(self) -> PyResult<Stock> {
        let mut stock = Stock::default();
        stock.substance = self.substance.map(|substance| named("material", &substance)).transpose()?;
        stock.modulus = self.modulus;
        stock.density = self.density;
        stock.diameter = self.diameter;
        stock.thickness = self.thickness;
        stock.stiffness = self.stiffness;
        stock.hinge_stiffness = self.hinge_stiffness;
        Ok(stock)
    }
}

/// The keyword arguments of `load`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    until: Option<f64>,
    press: Option<f64>,
    forces: Option<Vectors>,
    rollers: Option<Vectors>,
    own_weight: Option<bool>,
    branch: Option<usize>,
    imperfection: Option<f64>,
}

#[pyclass(frozen)]
pub struct LoadPath(isomarch::LoadPath);

#[pymethods]
impl LoadPath {
    fn film(&self) -> Film {
        Film(self.0.film().into())
    }

    /// For each frame: the factor, the force, the displacement, the energy and the residual.
    fn figures(&self) -> Vec<[f64; 5]> {
        self.0.frames().iter().map(|own| [own.factor, own.force, own.displacement, own.energy, own.residual]).collect()
    }

    fn stable(&self) -> Vec<bool> {
        self.0.frames().iter().map(|frame| frame.is_stable).collect()
    }

    fn critical(&self) -> Vec<(&'static str, usize, usize, Vec<[f64; 3]>)> {
        let points = self.0.critical_points().iter();
        points.map(|point| (point.kind.key(), point.frame, point.multiplicity, point.mode.clone())).collect()
    }

    fn jumps(&self) -> Vec<(usize, f64)> {
        self.0.jumps().iter().map(|jump| (jump.frame, jump.energy_lost)).collect()
    }

    /// With and without any imperfection.
    fn peaks(&self) -> (Option<f64>, Option<f64>) {
        (self.0.peak().map(|frame| frame.force), self.0.perfect_peak())
    }

    /// The summary, why it ends early, and the remarks.
    fn sentences(&self) -> (String, Option<String>, Vec<String>) {
        (self.0.summary(), self.0.halt(), self.0.remarks().to_vec())
    }

    fn tensions(&self) -> Vec<Vec<f64>> {
        (0..).map_while(|frame| self.0.tensions(frame)).collect()
    }

    fn reactions(&self) -> Vec<Vectors> {
        (0..).map_while(|frame| self.0.reactions(frame)).collect()
    }

    fn write_curve(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run_to_its_end(py, || self.0.write_curve(path)).map_err(raised)
    }

    fn write_opensees(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        run_to_its_end(py, || self.0.write_opensees(path)).map_err(raised)
    }
}

#[pyfunction]
pub fn load(py: Python<'_>, framework: &Framework, shape: Option<&Embedding>, given: Options) -> PyResult<LoadPath> {
    if given.until.is_some() && given.press.is_some() {
        return Err(input("give either until or press, and not both"));
    }
    let mut scene = framework.scene_in(shape)?;
    if let Some(forces) = &given.forces {
        scene = scene.with_forces(forces).map_err(raised)?;
    }
    if let Some(rollers) = &given.rollers {
        scene = scene.with_rollers(rollers).map_err(raised)?;
    }
    if let Some(own_weight) = given.own_weight {
        scene = scene.with_own_weight(own_weight).map_err(raised)?;
    }
    let mut options = LoadOptions::default();
    options.loading = given.until.map(Loading::Until).or(given.press.map(Loading::Press));
    options.branch = given.branch;
    options.imperfection = given.imperfection;
    run(py, None, move |control| isomarch::load(&scene, &options, control))?.map(LoadPath).map_err(raised)
}

#[pyfunction]
pub fn find_form(
    py: Python<'_>,
    framework: &Framework,
    shape: Option<&Embedding>,
) -> PyResult<(Framework, Option<Embedding>, Vec<String>)> {
    let scene = framework.scene_in(shape)?;
    let formed = run(py, None, move |control| isomarch::find_form(&scene, control))?.map_err(raised)?;
    let shape = formed.shape().map(Embedding);
    let remarks = formed.remarks().to_vec();
    Ok((Framework(formed.into()), shape, remarks))
}
