//! Reading and writing files.

use crate::errors::{self, named, raised};
use crate::loading::StockOptions;
use crate::model::{Embedding, Framework};
use crate::waiting::{run, run_to_its_end};
use isomarch::{Scene, SceneOptions};
use pyo3::prelude::*;
use std::path::PathBuf;

/// The keyword arguments of `open`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    layout: Option<String>,
    around: Option<usize>,
    rows: Option<usize>,
    parameters: Vec<(String, f64)>,
    pins: Option<PathBuf>,
    dimension: Option<usize>,
    curvature: Option<f64>,
    tolerance: Option<f64>,
    no_crossing: bool,
    max_fold: Option<f64>,
    keep_creases: bool,
    fold: Option<f64>,
    unit: Option<String>,
    real_size: Option<f64>,
    stock: StockOptions,
    weld: bool,
    rigid_faces: bool,
    frame: Option<String>,
    noise: Option<f64>,
    noise_mean: f64,
    noise_on: String,
    seed: u64,
}

impl Options {
    fn checked(self) -> PyResult<SceneOptions> {
        let mut options = SceneOptions::default();
        options.layout = self.layout.map(|layout| named("layout", &layout)).transpose()?;
        options.around = self.around;
        options.rows = self.rows;
        options.parameters = self.parameters;
        options.pins = self.pins;
        options.dimension = self.dimension;
        options.curvature = self.curvature;
        options.tolerance = self.tolerance;
        options.no_crossing = self.no_crossing;
        options.max_fold = self.max_fold;
        options.keep_creases = self.keep_creases;
        options.fold = self.fold;
        options.unit = self.unit.map(|unit| named("unit", &unit)).transpose()?;
        options.real_size = self.real_size;
        options.stock = self.stock.checked()?;
        options.weld = self.weld;
        options.rigid_faces = self.rigid_faces;
        options.frame = self.frame;
        options.noise = self.noise;
        options.noise_mean = self.noise_mean;
        options.noise_on = named("noise_on", &self.noise_on)?;
        options.seed = Some(self.seed);
        Ok(options)
    }
}

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<(Framework, Option<Embedding>, Vec<String>)> {
    let options = options.checked()?;
    let scene = run(py, None, move |control| Scene::open_with(path, &options, control))?.map_err(raised)?;
    let shape = scene.shape().map(Embedding);
    let remarks = scene.remarks().to_vec();
    Ok((Framework(scene.into()), shape, remarks))
}

#[pyfunction]
pub fn from_json(py: Python<'_>, text: &str) -> PyResult<Framework> {
    Ok(Framework(run_to_its_end(py, || Scene::from_json(text)).map_err(errors::file)?.into()))
}

#[pyfunction]
pub fn scenes() -> Vec<&'static str> {
    isomarch::scenes().collect()
}

/// With no shape, a `.csv` is a list of lengths in any space. Gives what the file could not hold.
#[pyfunction]
pub fn write(py: Python<'_>, path: PathBuf, framework: &Framework, shape: Option<&Embedding>) -> PyResult<Vec<String>> {
    let scene = match shape {
        Some(_) => framework.scene_in(shape)?,
        None => framework.0.without_shape(),
    };
    run_to_its_end(py, || scene.write(path)).map_err(raised)
}
