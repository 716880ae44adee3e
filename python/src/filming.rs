//! Pictures, films and the paper's experiments.

use crate::errors::{input, named, raised};
use crate::model::{Embedding, Framework};
use crate::waiting::{run, run_to_its_end};
use isomarch::{Control, Subject};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Look {
    size: [usize; 2],
    colour: Option<String>,
    transparent: bool,
    dark: bool,
    smooth: bool,
    step: Option<usize>,
}

impl Look {
    fn checked(self) -> PyResult<isomarch::Look> {
        let mut look = isomarch::Look::new(self.size);
        look.colouring = self.colour.map(|colour| named("colour", &colour)).transpose()?;
        look.transparent = self.transparent;
        look.dark = self.dark;
        look.smooth = self.smooth;
        look.step = self.step;
        Ok(look)
    }
}

#[pyfunction]
pub fn render(py: Python<'_>, path: PathBuf, framework: &Framework, shape: &Embedding, look: Look) -> PyResult<()> {
    let scene = framework.scene_in(Some(shape))?;
    let look = look.checked()?;
    run_to_its_end(py, || scene.render(path, &look, &Control::default())).map_err(raised)
}

#[pyclass(frozen)]
pub struct Film(pub Arc<isomarch::Film>);

#[pymethods]
impl Film {
    #[new]
    fn new(
        py: Python<'_>,
        framework: &Framework,
        shape: Option<&Embedding>,
        of: &str,
        frames: usize,
        details: (Vec<usize>, usize, String),
    ) -> PyResult<Self> {
        let (flips, number, parameter) = details;
        let subject = match of {
            "march" => Subject::March,
            "morph" => Subject::Morph(flips),
            "flex" => Subject::Flex(number),
            "branch" => Subject::Branch(number),
            "stroke" => Subject::Stroke,
            "growth" => Subject::Growth,
            "fold" => Subject::Fold,
            "sweep" => Subject::Sweep(parameter),
            _ => {
                return Err(input(
                    "of: it must be 'march', 'morph', 'flex', 'branch', 'stroke', 'growth', 'fold' or 'sweep'",
                ));
            }
        };
        let scene = framework.scene_in(shape)?;
        let film = run(py, None, move |control| isomarch::film(&scene, &subject, frames, control))?;
        Ok(Self(film.map_err(raised)?.into()))
    }

    fn frames(&self) -> Vec<Embedding> {
        self.0.frames().cloned().map(Embedding).collect()
    }

    fn closes(&self) -> bool {
        self.0.closes()
    }

    fn remarks(&self) -> Vec<String> {
        self.0.remarks()
    }

    fn write(&self, py: Python<'_>, path: PathBuf, look: Look) -> PyResult<()> {
        let film = self.0.clone();
        let look = look.checked()?;
        run(py, None, move |control| film.write(path, &look, control))?.map_err(raised)
    }
}

#[pyclass(frozen)]
pub struct Study(isomarch::Study);

#[pymethods]
impl Study {
    #[new]
    fn new(py: Python<'_>, experiment: &str) -> PyResult<Self> {
        let experiment = named("experiment", experiment)?;
        run(py, None, move |control| isomarch::study(experiment, control))?.map(Self).map_err(raised)
    }

    fn categories(&self) -> Vec<String> {
        self.0.categories().to_vec()
    }

    fn series(&self) -> Vec<(String, Vec<f64>)> {
        self.0.series().to_vec()
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        run_to_its_end(py, || self.0.write(folder)).map_err(raised)
    }
}
