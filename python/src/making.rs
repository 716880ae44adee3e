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
    max_length_error: f64,
    offered_cuts: Vec<(usize, usize)>,
}

impl From<isomarch::FlatSheet> for FlatSheet {
    fn from(sheet: isomarch::FlatSheet) -> Self {
        let row = |growth: isomarch::Growth| [growth.along, growth.across, growth.direction];
        let layers = sheet.layers.iter().map(|layers| layers.map(row)).collect();
        Self {
            layers,
            offered_cuts: sheet.offered_cuts.into_iter().map(Into::into).collect(),
            positions: sheet.positions,
            faces: sheet.faces,
            origins: sheet.origins,
            swelling: sheet.swelling,
            out_of_reach: sheet.out_of_reach,
            cut_edges: sheet.cut_edges,
            overlaps: sheet.overlaps,
            thickness: sheet.thickness,
            max_length_error: sheet.max_length_error,
        }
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
    Net { page: Option<[f64; 2]>, tabs: bool, kerf: f64, perforate: bool },
    #[pyo3(from_item_all)]
    Bilayer { thickness: Option<f64>, material: Option<[f64; 2]> },
    #[pyo3(from_item_all)]
    SwellingSheet { material: Option<[f64; 2]> },
    #[pyo3(from_item_all)]
    Solid { thickness: Option<f64>, diameter: Option<f64>, diagonals: bool },
    #[pyo3(from_item_all)]
    Hinged { panel: f64, hinge: f64, clearance: Option<f64> },
    #[pyo3(from_item_all)]
    Struts { group: f64, hub: f64, diameter: Option<f64>, diagonals: bool },
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Seams {
    cut: Vec<[usize; 2]>,
    join: Vec<[usize; 2]>,
    tab_on: Vec<[usize; 2]>,
    slit: Vec<[usize; 2]>,
}

impl Seams {
    fn added_to(&self, scene: &isomarch::Scene) -> Result<isomarch::Scene, isomarch::Error> {
        scene.with_cuts(&self.cut)?.with_joins(&self.join)?.with_tabs_on(&self.tab_on)?.with_slits(&self.slit)
    }
}

#[derive(IntoPyObject)]
enum Fields {
    Net {
        pieces: usize,
        pages: usize,
        joints: usize,
        without_tabs: usize,
        without_labels: usize,
    },
    FlatNet {
        positions: Vec<[f64; 2]>,
        faces: Vec<[usize; 3]>,
        pieces: usize,
    },
    SwellingSheet(FlatSheet),
    Solid {
        positions: Vec<[f64; 3]>,
        faces: Vec<[usize; 3]>,
        self_intersects: bool,
        panels: Option<usize>,
        lies_flat: bool,
    },
    Struts {
        groups: Vec<(String, f64, usize)>,
        max_length_change: f64,
        rigid_at_each_step: bool,
        hub: f64,
        flexes: Option<usize>,
    },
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
    fn new(
        py: Python<'_>,
        framework: &Framework,
        shape: Option<&Embedding>,
        wanted: Wanted,
        seams: Seams,
    ) -> PyResult<Self> {
        let braced = |process: Process, diagonals: bool| if diagonals { process } else { process.without_diagonals() };
        let process = match wanted {
            Wanted::Net { page, tabs, kerf, perforate } => {
                page.map_or_else(Process::flat_net, |page| Process::net(page, tabs).for_cutter(kerf, perforate))
            }
            Wanted::Bilayer { thickness, material } => Process::bilayer(thickness, material),
            Wanted::SwellingSheet { material } => Process::swelling_sheet(material),
            Wanted::Solid { thickness, diameter, diagonals } => braced(Process::solid(thickness, diameter), diagonals),
            Wanted::Hinged { panel, hinge, clearance } => Process::hinged(panel, hinge, clearance),
            Wanted::Struts { group, hub, diameter, diagonals } => {
                let kit = braced(Process::struts(group, hub), diagonals);
                diameter.map_or(kit, |diameter| kit.with_hubs(diameter))
            }
        };
        let scene = seams.added_to(&framework.scene_in(shape)?).map_err(raised)?;
        Ok(Self(run(py, None, move |control| isomarch::make(&scene, process, control))?.map_err(raised)?.into()))
    }

    fn fields(&self) -> PyResult<Fields> {
        Ok(match self.0.details() {
            Details::Net { pieces, pages, joints, without_tabs, without_labels, .. } => {
                Fields::Net { pieces, pages, joints, without_tabs, without_labels }
            }
            Details::FlatNet { positions, faces, pieces, .. } => Fields::FlatNet { positions, faces, pieces },
            Details::SwellingSheet(sheet) => Fields::SwellingSheet(sheet.into()),
            Details::Solid { positions, faces, self_intersects, panels, lies_flat, .. } => {
                Fields::Solid { positions, faces, self_intersects, panels, lies_flat }
            }
            Details::Struts { groups, max_length_change, rigid_at_each_step, hub, flexes, .. } => {
                Fields::Struts { groups, max_length_change, rigid_at_each_step, hub, flexes }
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
