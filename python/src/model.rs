//! Frameworks and embeddings, and the arrays that they are made from and give.

use crate::errors::input;
use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use std::sync::Arc;

#[pyclass(frozen)]
pub struct Framework(pub Arc<isomarch::Framework>);

#[pyclass(frozen)]
pub struct Embedding(pub isomarch::Embedding);

pub fn table<T: Element>(
    py: Python<'_>,
    width: usize,
    values: impl IntoIterator<Item = T>,
) -> PyResult<Bound<'_, PyArray2<T>>> {
    let values: Vec<T> = values.into_iter().collect();
    Ok(Array2::from_shape_vec((values.len() / width, width), values).map_err(input)?.into_pyarray(py))
}

/// Python's indices are signed.
pub fn indices(values: impl IntoIterator<Item = usize>) -> impl Iterator<Item = i64> {
    values.into_iter().map(|index| index as i64)
}

fn rows<T: Element + Copy, const WIDTH: usize>(array: &PyReadonlyArray2<T>) -> PyResult<Vec<[T; WIDTH]>> {
    let array = array.as_array();
    if array.ncols() != WIDTH {
        return Err(input(format!("an array has {} columns, and needs {WIDTH}", array.ncols())));
    }
    Ok(array.rows().into_iter().map(|row| std::array::from_fn(|column| row[column])).collect())
}

fn checked(made: Result<isomarch::Framework, isomarch::FrameworkError>) -> PyResult<Framework> {
    made.map(|framework| Framework(framework.into())).map_err(input)
}

#[pymethods]
impl Framework {
    #[new]
    fn new(
        vertex_count: usize,
        edges: PyReadonlyArray2<usize>,
        lengths: PyReadonlyArray1<f64>,
        faces: PyReadonlyArray2<usize>,
    ) -> PyResult<Self> {
        let edges: Vec<_> =
            rows(&edges)?.into_iter().zip(lengths.as_array()).map(|([a, b], &length)| (a, b, length)).collect();
        checked(isomarch::Framework::new(vertex_count, &[], &edges, &rows(&faces)?))
    }

    #[staticmethod]
    fn from_shape(
        positions: PyReadonlyArray2<f64>,
        faces: PyReadonlyArray2<usize>,
        bars: PyReadonlyArray2<usize>,
    ) -> PyResult<Self> {
        checked(isomarch::Framework::from_shape(&rows(&positions)?, &rows(&faces)?, &rows(&bars)?))
    }

    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        table(py, 2, indices(self.0.edges().iter().flat_map(|edge| edge.ends)))
    }

    fn lengths<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.0.edges().iter().map(|edge| edge.length))
    }

    fn slacks<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.0.edges().iter().map(|edge| edge.slack))
    }

    fn faces<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        table(py, 3, indices(self.0.faces().iter().flatten().copied()))
    }

    fn pins(&self) -> Vec<(usize, Vec<f64>)> {
        self.0.pins_in_space().collect()
    }

    fn names(&self) -> Vec<String> {
        (0..self.0.vertex_count()).filter_map(|vertex| self.0.vertex_name(vertex)).collect()
    }

    fn find_vertex(&self, name: &str) -> Option<usize> {
        self.0.find_vertex(name)
    }

    fn tolerance(&self) -> f64 {
        self.0.tolerance()
    }

    fn space(&self) -> (usize, f64) {
        (self.0.dimension(), self.0.curvature())
    }

    fn conditions(&self) -> (bool, Option<f64>) {
        (self.0.no_crossing(), self.0.max_fold())
    }

    fn with_pins(&self, pins: Vec<(usize, Vec<f64>)>) -> PyResult<Self> {
        checked(self.0.with_pins_in_space(&pins))
    }

    fn with_names(&self, names: Vec<String>) -> PyResult<Self> {
        checked(self.0.with_names(names))
    }

    fn with_tolerance(&self, tolerance: f64) -> PyResult<Self> {
        checked(self.0.with_tolerance(tolerance))
    }

    fn with_conditions(&self, no_crossing: bool, max_fold: Option<f64>) -> PyResult<Self> {
        let changed = self.0.with_no_crossing(no_crossing);
        if changed.no_crossing() != no_crossing {
            return Err(input("no_crossing: that applies in ordinary space only"));
        }
        checked(changed.with_max_fold(max_fold))
    }

    fn in_space(&self, dimension: usize, curvature: f64) -> PyResult<Self> {
        checked(self.0.in_space(dimension, curvature))
    }

    fn measure(&self, positions: PyReadonlyArray2<f64>) -> PyResult<Embedding> {
        let coordinates: Vec<Vec<f64>> = positions.as_array().rows().into_iter().map(|row| row.to_vec()).collect();
        isomarch::Embedding::measure_in_space(&self.0, &coordinates).map(Embedding).map_err(input)
    }
}

#[pymethods]
impl Embedding {
    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let width = self.0.coordinates_in_space().next().map_or(1, <[f64]>::len);
        table(py, width, self.0.coordinates_in_space().flatten().copied())
    }

    fn max_length_error(&self) -> f64 {
        self.0.max_length_error()
    }
}
