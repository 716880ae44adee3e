//! Nets, sheets that swell, solids and struts.

use crate::errors::{input, raised};
use crate::model::{Embedding, Framework};
use crate::waiting::{run, run_to_its_end};
use isomarch::{Details, Process};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(IntoPyObject)]
pub struct FlatSheet {
    positions: Vec<[f64; 2]>,
    faces: Vec<[usize; 3]>,
    origins: Vec<usize>,
    swelling: Vec<f64>,
    out_of_reach: Vec<usize>,
    cut_edges: usize,
    overlaps: usize,
    layers: Vec<[[f64; 3]; 2]>,
    thickness: Option<f64>,
}

impl From<isomarch::FlatSheet> for FlatSheet {
    fn from(sheet: isomarch::FlatSheet) -> Self {
        let row = |growth: isomarch::Growth| [growth.along, growth.across, growth.direction];
        let layers = sheet.layers.iter().map(|layers| layers.map(row)).collect();
        let isomarch::FlatSheet {
            positions,
            faces,
            origins,
            swelling,
            out_of_reach,
            cut_edges,
            overlaps,
            thickness,
            ..
        } = sheet;
        Self { positions, faces, origins, swelling, out_of_reach, cut_edges, overlaps, layers, thickness }
    }
}

#[pyfunction]
pub fn flatten(py: Python<'_>, framework: &Framework, material: Option<[f64; 2]>) -> PyResult<FlatSheet> {
    let scene = framework.0.clone();
    let sheet = run(py, None, move |control| isomarch::flatten(scene.framework(), material, control))?;
    Ok(sheet.map_err(raised)?.into())
}

/// A process is told by the keys of its dictionary.
#[derive(FromPyObject)]
enum Wanted {
    #[pyo3(from_item_all)]
    Net { page: Option<[f64; 2]>, tabs: bool },
    #[pyo3(from_item_all)]
    Bilayer { thickness: Option<f64>, material: Option<[f64; 2]> },
    #[pyo3(from_item_all)]
    SwellingSheet { material: Option<[f64; 2]> },
    #[pyo3(from_item_all)]
    Solid { thickness: Option<f64>, diameter: Option<f64> },
    #[pyo3(from_item_all)]
    Struts { group: f64, hub: f64 },
}

#[derive(IntoPyObject)]
enum Fields {
    Net { pieces: usize, pages: usize, joints: usize, without_tabs: usize },
    FlatNet { positions: Vec<[f64; 2]>, faces: Vec<[usize; 3]>, pieces: usize },
    SwellingSheet(FlatSheet),
    Solid { positions: Vec<[f64; 3]>, faces: Vec<[usize; 3]>, self_intersects: bool },
    Struts { groups: Vec<(String, f64, usize)>, max_length_change: f64, rigid_at_each_step: bool },
}

#[derive(IntoPyObject)]
struct Regrown {
    positions: Vec<[f64; 3]>,
    distance: f64,
    distances: Vec<f64>,
    energy: f64,
    max_strain: f64,
    stable: bool,
}

#[pyclass(frozen)]
pub struct Product(Arc<isomarch::Product>);

#[pymethods]
impl Product {
    #[new]
    fn new(py: Python<'_>, framework: &Framework, shape: Option<&Embedding>, wanted: Wanted) -> PyResult<Self> {
        let process = match wanted {
            Wanted::Net { page, tabs } => page.map_or_else(Process::flat_net, |page| Process::net(page, tabs)),
            Wanted::Bilayer { thickness, material } => Process::bilayer(thickness, material),
            Wanted::SwellingSheet { material } => Process::swelling_sheet(material),
            Wanted::Solid { thickness, diameter } => Process::solid(thickness, diameter),
            Wanted::Struts { group, hub } => Process::struts(group, hub),
        };
        let scene = framework.scene_in(shape)?;
        Ok(Self(run(py, None, move |control| isomarch::make(&scene, process, control))?.map_err(raised)?.into()))
    }

    fn fields(&self) -> PyResult<Fields> {
        Ok(match self.0.details() {
            Details::Net { pieces, pages, joints, without_tabs, .. } => {
                Fields::Net { pieces, pages, joints, without_tabs }
            }
            Details::FlatNet { positions, faces, pieces, .. } => Fields::FlatNet { positions, faces, pieces },
            Details::SwellingSheet(sheet) => Fields::SwellingSheet(sheet.into()),
            Details::Solid { positions, faces, self_intersects, .. } => {
                Fields::Solid { positions, faces, self_intersects }
            }
            Details::Struts { groups, max_length_change, rigid_at_each_step, .. } => {
                Fields::Struts { groups, max_length_change, rigid_at_each_step }
            }
            _ => return Err(input("this kind of product has no class in Python")),
        })
    }

    fn remarks(&self) -> Vec<String> {
        self.0.remarks()
    }

    fn write(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        run_to_its_end(py, || self.0.write(path)).map_err(raised)
    }

    fn regrow(&self, py: Python<'_>) -> PyResult<Vec<Regrown>> {
        let product = self.0.clone();
        let shapes = run(py, None, move |control| product.regrow(control))?.map_err(raised)?;
        let told = |isomarch::Regrown { positions, distance, distances, energy, max_strain, stable, .. }| Regrown {
            positions,
            distance,
            distances,
            energy,
            max_strain,
            stable,
        };
        Ok(shapes.into_iter().map(told).collect())
    }
}
