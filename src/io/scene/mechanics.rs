//! The fields of a scene file that make its framework a structure.

use super::json::{Object, Whole};
use crate::geometry::Point;
use crate::io::{Fault, Scene};
use crate::model::hinges::{self, sorted};
use crate::model::{Framework, Loading, Stock};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::io;

#[derive(Deserialize)]
#[serde(expecting = "an edge and a number: [vertex, vertex, number]")]
pub struct EdgeValue(Whole, Whole, f64);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoadRow {
    vertex: Whole,
    force: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RollerRow {
    vertex: Whole,
    held: Vec<[f64; 3]>,
}

pub struct Fields {
    pub material: Stock,
    pub stiffnesses: Vec<EdgeValue>,
    pub rest_angles: Vec<EdgeValue>,
    pub cables: Vec<[Whole; 2]>,
    pub rollers: Vec<RollerRow>,
    pub loads: Vec<LoadRow>,
    pub gravity: Option<[f64; 3]>,
    pub loading: Option<Loading>,
}

impl Fields {
    /// The `scene`, which has its unit and its shapes, with these fields.
    pub fn read(self, mut scene: Scene) -> Result<Scene, Fault> {
        if !self.cables.is_empty() {
            let cables: Vec<[usize; 2]> = self.cables.iter().map(|ends| ends.map(|end| end.0)).collect();
            scene.framework = scene.framework.with_cables(&cables)?.into();
        }
        if !self.stiffnesses.is_empty() {
            let rows: Vec<_> = self.stiffnesses.iter().map(|&EdgeValue(a, b, value)| (a.0, b.0, value)).collect();
            scene.framework = scene.framework.with_stiffnesses(&rows)?.into();
        }
        self.check_hinges(&scene.framework)?;
        let mut mechanics = scene.framework.mechanics().clone();
        mechanics.stock = self.material;
        mechanics.gravity = self.gravity.map(Point::from);
        mechanics.loading = self.loading;
        let angle = |EdgeValue(a, b, degrees)| (sorted([a.0, b.0]), degrees);
        mechanics.rest_angles = self.rest_angles.into_iter().map(angle).collect();
        for RollerRow { vertex, held } in self.rollers {
            mechanics.rollers.entry(vertex.0).or_default().extend(held.into_iter().map(Point::from));
        }
        for (index, LoadRow { vertex, force }) in self.loads.into_iter().enumerate() {
            let width = scene.framework.dimension().min(3);
            if !(width..=3).contains(&force.len()) {
                return Err(Fault::new(format!(
                    "loads[{index}].force: it has {} parts, and needs {width}",
                    force.len()
                )));
            }
            let force = Point::from_fn(|axis, _| force.get(axis).copied().unwrap_or(0.0));
            *mechanics.loads.entry(vertex.0).or_default() += force;
        }
        Ok(scene.with_mechanics(mechanics)?)
    }

    fn check_hinges(&self, framework: &Framework) -> Result<(), Fault> {
        if self.rest_angles.is_empty() {
            return Ok(());
        }
        let hinges: BTreeSet<_> = framework.hinges().iter().map(hinges::axis).collect();
        match self.rest_angles.iter().position(|EdgeValue(a, b, _)| !hinges.contains(&sorted([a.0, b.0]))) {
            Some(index) => Err(Fault::new(format!("rest_angles[{index}]: that is no edge between two faces"))),
            None => Ok(()),
        }
    }
}

pub fn write(object: &mut Object, framework: &Framework) -> io::Result<()> {
    let mechanics = framework.mechanics();
    object.optional("material", Some(mechanics.stock).filter(|&stock| stock != Stock::default()))?;
    for (name, by_edge) in [("stiffnesses", &mechanics.stiffnesses), ("rest_angles", &mechanics.rest_angles)] {
        object.list_if_any(name, by_edge.iter().map(|(&[a, b], value)| (a, b, value)))?;
    }
    object.list_if_any("cables", framework.edges().iter().filter(|edge| edge.is_cable).map(|edge| edge.ends))?;
    let roller = |(&vertex, held): (&usize, &Vec<Point>)| RollerRow {
        vertex: Whole(vertex),
        held: held.iter().map(|&direction| direction.into()).collect(),
    };
    object.list_if_any("rollers", mechanics.rollers.iter().map(roller))?;
    let load = |(&vertex, force): (&usize, &Point)| LoadRow { vertex: Whole(vertex), force: force.as_slice().into() };
    object.list_if_any("loads", mechanics.loads.iter().map(load))?;
    object.optional("gravity", mechanics.gravity.map(<[f64; 3]>::from))?;
    object.optional("loading", mechanics.loading)
}
