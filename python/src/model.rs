//! Frameworks and embeddings, and the arrays that they are made from and give.

use crate::errors::{input, named, raised};
use crate::loading::StockOptions;
use isomarch::front::named::Named;
use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use std::sync::Arc;

/// It is a whole scene, so that its unit, its view and its formulas go where it goes.
#[pyclass(frozen)]
pub struct Framework(pub Arc<isomarch::Scene>);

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
    made.map(|framework| Framework(isomarch::Scene::new(framework).into())).map_err(input)
}

impl Framework {
    pub fn model(&self) -> &isomarch::Framework {
        self.0.framework()
    }

    pub fn changed(&self, made: Result<isomarch::Framework, isomarch::FrameworkError>) -> PyResult<Self> {
        Ok(Self(self.0.with_framework(made.map_err(input)?).into()))
    }

    /// The scene, saved in this `shape` if one is given.
    pub fn scene_in(&self, shape: Option<&Embedding>) -> PyResult<isomarch::Scene> {
        shape.map_or_else(|| Ok((*self.0).clone()), |shape| self.0.with_shape(&shape.0).map_err(raised))
    }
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
        self.model().vertex_count()
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        table(py, 2, indices(self.model().edges().iter().flat_map(|edge| edge.ends)))
    }

    fn lengths<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.model().edges().iter().map(|edge| edge.length))
    }

    fn slacks<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.model().edges().iter().map(|edge| edge.slack))
    }

    fn faces<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<i64>>> {
        table(py, 3, indices(self.model().faces().iter().flatten().copied()))
    }

    fn pins(&self) -> Vec<(usize, Vec<f64>)> {
        self.model().pins_in_space().collect()
    }

    fn names(&self) -> Vec<String> {
        (0..self.model().vertex_count()).filter_map(|vertex| self.model().vertex_name(vertex)).collect()
    }

    fn find_vertex(&self, name: &str) -> Option<usize> {
        self.model().find_vertex(name)
    }

    fn tolerance(&self) -> f64 {
        self.model().tolerance()
    }

    fn space(&self) -> (usize, f64) {
        (self.model().dimension(), self.model().curvature())
    }

    fn conditions(&self) -> (bool, Option<f64>) {
        (self.model().no_crossing(), self.model().max_fold())
    }

    /// The thickness and the natural curvature of a plate.
    fn plate(&self) -> Option<(f64, f64)> {
        match self.model().material() {
            isomarch::Material::Plate { thickness, curvature, .. } => Some((thickness, curvature)),
            _ => None,
        }
    }

    fn unit(&self) -> Option<&'static str> {
        self.0.unit().map(Named::key)
    }

    fn resemblance(&self, one: &Embedding, other: &Embedding) -> &'static str {
        match one.0.resemblance(self.model(), &other.0) {
            isomarch::Resemblance::Same => "same",
            isomarch::Resemblance::MirrorImage => "mirror-image",
            _ => "different",
        }
    }

    fn is_unfolded(&self, shape: &Embedding) -> bool {
        self.model().is_unfolded(shape.0.positions())
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// With the factor that its lengths were multiplied by.
    fn with_unit(&self, unit: &str) -> PyResult<(Self, f64)> {
        let changed = self.0.with_unit(named("unit", unit)?).map_err(raised)?;
        let factor = self.0.unit().zip(changed.unit()).map_or(1.0, |(old, new)| old.millimetres() / new.millimetres());
        Ok((Self(changed.into()), factor))
    }

    fn with_pins(&self, pins: Vec<(usize, Vec<f64>)>) -> PyResult<Self> {
        self.changed(self.model().with_pins_in_space(&pins))
    }

    fn with_traces(&self, vertices: Vec<usize>) -> PyResult<Self> {
        Ok(Self(self.0.with_traces(&vertices).map_err(raised)?.into()))
    }

    /// Hinges that gain a spring rest in the `shape`.
    fn with_stock(&self, stock: StockOptions, shape: Option<&Embedding>) -> PyResult<Self> {
        Ok(Self(self.scene_in(shape)?.with_stock(stock.checked()?).map_err(raised)?.into()))
    }

    fn cables(&self) -> Vec<bool> {
        self.model().edges().iter().map(|edge| edge.as_cable().is_some()).collect()
    }

    fn stiffnesses(&self) -> Vec<f64> {
        self.model().edge_ids().map(|edge| self.model().springs().stiffness(edge)).collect()
    }

    fn with_cables(&self, cables: Vec<[usize; 2]>) -> PyResult<Self> {
        self.changed(self.model().with_cables(&cables))
    }

    fn with_stiffnesses(&self, stiffnesses: Vec<(usize, usize, f64)>) -> PyResult<Self> {
        self.changed(self.model().with_stiffnesses(&stiffnesses))
    }

    fn with_names(&self, names: Vec<String>) -> PyResult<Self> {
        self.changed(self.model().with_names(names))
    }

    fn with_tolerance(&self, tolerance: f64) -> PyResult<Self> {
        self.changed(self.model().with_tolerance(tolerance))
    }

    fn with_conditions(&self, no_crossing: bool, max_fold: Option<f64>) -> PyResult<Self> {
        let changed = self.model().with_no_crossing(no_crossing);
        if changed.no_crossing() != no_crossing {
            return Err(input("no_crossing: that applies in ordinary space only"));
        }
        self.changed(changed.with_max_fold(max_fold))
    }

    fn in_space(&self, dimension: usize, curvature: f64) -> PyResult<Self> {
        self.changed(self.model().in_space(dimension, curvature))
    }

    fn measure(&self, positions: PyReadonlyArray2<f64>) -> PyResult<Embedding> {
        let coordinates: Vec<Vec<f64>> = positions.as_array().rows().into_iter().map(|row| row.to_vec()).collect();
        isomarch::Embedding::measure_in_space(self.model(), &coordinates).map(Embedding).map_err(input)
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
