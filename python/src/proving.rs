//! Counts that are proved.

use crate::calls::{Counted, counted};
use crate::errors;
use crate::model::Framework;
use crate::waiting::{run, run_to_its_end};
use isomarch::front::named::Named;
use pyo3::prelude::*;
use std::path::PathBuf;

#[derive(IntoPyObject)]
struct Fields {
    count: Counted,
    certified: bool,
    obstacle: Option<&'static str>,
    proved_embeddings: u64,
    complex_embeddings: Option<u64>,
    upper_bound: Option<String>,
    remarks: Vec<String>,
}

#[pyclass(frozen)]
pub struct Proof(isomarch::Proof);

#[pymethods]
impl Proof {
    #[new]
    fn new(py: Python<'_>, framework: &Framework, seconds: Option<f64>) -> PyResult<Self> {
        let scene = framework.0.clone();
        run(py, seconds, move |control| isomarch::certify(scene.framework(), control))?.map(Self).map_err(errors::input)
    }

    fn fields(&self) -> Fields {
        Fields {
            count: counted(self.0.count().clone()),
            certified: self.0.count().is_certified(),
            obstacle: self.0.obstacle().map(Named::key),
            proved_embeddings: self.0.proved_embeddings(),
            complex_embeddings: self.0.complex_embeddings(),
            upper_bound: self.0.upper_bound(),
            remarks: self.0.remarks().to_vec(),
        }
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run_to_its_end(py, || self.0.write_certificate(path)).map_err(errors::file)
    }
}
