//! A framework as a structure: the stiffness of each bar and hinge, and the forces on it.
//!
//! A sheet becomes bars and hinges so that a mesh of equilateral triangles stretches and bends as the sheet does. With A the
//! area of an edge's faces, its bar has EA = E t A / L, and its hinge κ = D L / A, where D is the sheet's flexural rigidity.

use super::Framework;
use crate::geometry::Point;
use crate::geometry::angles::{area_from_sides, fold_angle};
use crate::model::edge::EdgeId;
use crate::model::hinges::{self, Hinge};
use crate::model::material::mechanics::Mechanics;
use crate::model::material::stock::Stock;
use crate::model::parts::{FrameworkError, require};
use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

/// A crease turns as easily as a strip of the sheet that is so many thicknesses wide bends. It is a rule of thumb.
const CREASE_WIDTH: f64 = 200.0;
/// In degrees. A hinge that rests at a sharper fold is a crease, and any other is part of a smooth sheet.
const CREASED: f64 = 20.0;
/// Over its length squared: the least area that an edge stands for, so that a flat face leaves it a stiffness.
const LEAST_AREA: f64 = 1e-3;

/// What a material gives one hinge.
#[derive(Clone, Copy, Debug)]
pub struct HingeSpring {
    /// Its edge and its two tips.
    pub hinge: Hinge,
    /// In radians.
    pub rest_angle: f64,
    /// κL: the moment for each radian.
    pub stiffness: f64,
}

/// The stiffness of every bar and hinge.
#[derive(Clone, Debug)]
pub struct Springs {
    /// EA of each edge; empty if each has the mean.
    bars: Vec<f64>,
    /// The mean EA. The solvers count forces in this unit, so that their thresholds hold for any material.
    pub force_unit: f64,
    /// Those that have a spring.
    pub hinges: Vec<HingeSpring>,
}

impl Springs {
    /// EA.
    pub fn stiffness(&self, edge: EdgeId) -> f64 {
        self.bars.get(edge.0).copied().unwrap_or(self.force_unit)
    }
}

impl Framework {
    /// What its bars and faces are cut from.
    pub fn stock(&self) -> Stock {
        self.mechanics().stock
    }

    /// The same framework with these edges as its cables, which may be shorter than their lengths.
    ///
    /// # Errors
    /// A pair is no edge.
    pub fn with_cables(&self, cables: &[[usize; 2]]) -> Result<Self, FrameworkError> {
        let edges = self.edges_between("cables", cables.iter().copied())?;
        self.edited(|parts| {
            parts.edges.iter_mut().for_each(|edge| edge.is_cable = false);
            edges.into_iter().for_each(|edge| parts.edges[edge].is_cable = true);
        })
    }

    /// The same framework with these edges, as `(a, b, EA)`, as the ones whose stiffness differs from its stock's.
    ///
    /// # Errors
    /// A pair is no edge, or a stiffness is not positive.
    pub fn with_stiffnesses(&self, stiffnesses: &[(usize, usize, f64)]) -> Result<Self, FrameworkError> {
        self.edges_between("stiffnesses", stiffnesses.iter().map(|&(a, b, _)| [a, b]))?;
        let by_edge = stiffnesses.iter().map(|&(a, b, stiffness)| (hinges::sorted([a, b]), stiffness));
        self.edited(|parts| parts.mechanics.stiffnesses = by_edge.collect())
    }
}

#[doc(hidden)]
impl Framework {
    pub fn mechanics(&self) -> &Mechanics {
        &self.parts.mechanics
    }

    /// The edges that a `list` names by their ends.
    fn edges_between(
        &self,
        list: &str,
        pairs: impl Iterator<Item = [usize; 2]>,
    ) -> Result<Vec<EdgeId>, FrameworkError> {
        let mut edges = Vec::new();
        for (index, [a, b]) in pairs.enumerate() {
            let edge = (a.max(b) < self.vertex_count()).then(|| self.graph.edge_between(a, b)).flatten();
            require(edge.is_some(), || format!("{list}[{index}]"), || format!("there is no edge {a}–{b}"))?;
            edges.extend(edge);
        }
        Ok(edges)
    }

    pub fn is_cable(&self, [a, b]: [usize; 2]) -> bool {
        self.graph.edge_between(a, b).is_some_and(|edge| self.edges()[edge].as_cable().is_some())
    }

    pub fn has_cables(&self) -> bool {
        self.has_ranges && self.edges().iter().any(|edge| edge.as_cable().is_some())
    }

    pub fn springs(&self) -> &Springs {
        self.springs.get_or_init(|| {
            let areas = self.areas_by_edge();
            let bars = self.bar_stiffnesses(&areas);
            let uniform = self.stock().stiffness.or(self.rod_stiffness()).unwrap_or(1.0);
            let force_unit = if bars.is_empty() { uniform } else { bars.iter().sum::<f64>() / bars.len() as f64 };
            Springs { bars, force_unit, hinges: self.hinge_springs(&areas) }
        })
    }

    /// The force that strains the material around one vertex by about 1, in the [solvers' unit](Springs::force_unit).
    pub fn unit_force(&self) -> f64 {
        if self.material().is_plate() { self.mean_length() } else { 1.0 }
    }

    /// Whether a shape that keeps the lengths can still hold energy.
    pub fn resists_bending(&self) -> bool {
        self.material().is_plate() || !self.springs().hinges.is_empty()
    }

    /// Whether any stiffness was given, so that forces are not merely those for a stiffness of 1.
    pub fn has_stiffness(&self) -> bool {
        let stock = self.stock();
        stock.stiffness.or(stock.youngs_modulus()).is_some() || !self.mechanics().stiffnesses.is_empty()
    }

    /// Whether its stock gives hinges a stiffness, and some have no angle to rest at.
    pub fn lacks_rest_angles(&self) -> bool {
        let stock = self.stock();
        let is_sprung = stock.hinge_stiffness.map_or(stock.thickness.is_some(), |stiffness| stiffness > 0.0);
        let lacks = |hinge: &Hinge| !self.mechanics().rest_angles.contains_key(&hinges::axis(hinge));
        is_sprung && self.is_ordinary() && self.hinges().iter().any(lacks)
    }

    /// The same with those hinges at rest as they are folded in this `shape`.
    pub fn resting_as_in(&self, shape: &[Point]) -> Result<Self, FrameworkError> {
        self.edited(|parts| {
            for hinge in self.hinges() {
                let angle = fold_angle(hinge.map(|vertex| shape[vertex])).to_degrees();
                parts.mechanics.rest_angles.entry(hinges::axis(hinge)).or_insert(angle);
            }
        })
    }

    /// The force on each vertex at a load factor of 1, its share of the weight included.
    pub fn applied_forces(&self) -> Vec<Point> {
        let mechanics = self.mechanics();
        let mut forces = match mechanics.gravity {
            Some(gravity) => self.masses().into_iter().map(|mass| gravity * mass).collect(),
            None => vec![Point::zeros(); self.vertex_count()],
        };
        mechanics.loads.iter().for_each(|(&vertex, force)| forces[vertex] += force);
        forces
    }

    /// For each edge that is a bar of known section, the push under which it buckles by itself: π² EI / L².
    pub fn euler_loads(&self) -> Vec<Option<f64>> {
        let is_rod = self.rods();
        let load = |id: EdgeId| {
            let edge = &self.edges()[id];
            let differs = self.mechanics().stiffnesses.contains_key(&hinges::sorted(edge.ends));
            let rigidity = self.stock().bar_rigidity().filter(|_| is_rod[id.0] && !differs)?;
            Some(PI * PI * rigidity / (edge.length * self.mechanics().millimetres?).powi(2))
        };
        self.edge_ids().map(load).collect()
    }

    /// For each edge, whether it is a bar of its own and not part of a sheet.
    fn rods(&self) -> Vec<bool> {
        let is_sheet = self.stock().thickness.is_some();
        self.edges_in_faces().into_iter().map(|is_in_face| !(is_sheet && is_in_face)).collect()
    }

    fn rod_stiffness(&self) -> Option<f64> {
        Some(self.stock().youngs_modulus()? * self.stock().section()?)
    }

    /// In kg, lumped at the vertices.
    fn masses(&self) -> Vec<f64> {
        let stock = self.stock();
        let millimetres = self.mechanics().millimetres.unwrap_or_default();
        let density = stock.mass_density().unwrap_or_default();
        let mut masses = vec![0.0; self.vertex_count()];
        for (edge, _) in self.edges().iter().zip(self.rods()).filter(|pair| pair.1) {
            let volume = stock.section().unwrap_or_default() * (edge.length + edge.slack) * millimetres;
            edge.ends.iter().for_each(|&end| masses[end] += density * volume / 2.0);
        }
        for face in self.faces() {
            let volume = stock.thickness.unwrap_or_default() * self.area(*face) * millimetres.powi(2);
            face.iter().for_each(|&corner| masses[corner] += density * volume / 3.0);
        }
        masses
    }

    /// It is 0 unless all three sides are known.
    pub fn area(&self, face: [usize; 3]) -> f64 {
        let sides = hinges::sides(face).map(|[from, to]| self.distance(from, to).unwrap_or_default());
        area_from_sides(sides).unwrap_or_default()
    }

    /// Of a plate or of the stock's sheet, in the units of the lengths. It is 0 if there is neither.
    pub fn face_thickness(&self) -> f64 {
        let of_stock = || Some(self.stock().thickness? / self.mechanics().millimetres?);
        self.material().thickness().or_else(of_stock).unwrap_or_default()
    }

    /// The area of the faces at each side of one, if they have a thickness.
    fn areas_by_edge(&self) -> HashMap<[usize; 2], f64> {
        let mut areas = HashMap::new();
        for &face in self.faces().iter().filter(|_| self.stock().thickness.is_some()) {
            for side in hinges::sides(face) {
                let length = self.distance(side[0], side[1]).unwrap_or(self.mean_length);
                *areas.entry(hinges::sorted(side)).or_default() += self.area(face).max(LEAST_AREA * length * length);
            }
        }
        areas
    }

    fn bar_stiffnesses(&self, areas: &HashMap<[usize; 2], f64>) -> Vec<f64> {
        let Mechanics { stock, millimetres, stiffnesses, .. } = self.mechanics();
        if stiffnesses.is_empty() && (areas.is_empty() || stock.stiffness.is_some()) {
            return Vec::new();
        }
        let strip = |width: f64| Some(stock.youngs_modulus()? * stock.thickness? * width * (*millimetres)?);
        let stiffness = |id: EdgeId| {
            let edge = &self.edges()[id];
            let ends = hinges::sorted(edge.ends);
            let length = self.scale_of(edge);
            let of_sheet = || strip(areas.get(&ends).filter(|&&area| area > 0.0)? / length);
            // A brace across a sheet, with no section of its own, is as stiff as a side of such a face.
            let of_brace = || self.rod_stiffness().or_else(|| strip(length / 2.0));
            stiffnesses.get(&ends).copied().or(stock.stiffness).or_else(of_sheet).or_else(of_brace).unwrap_or(1.0)
        };
        self.edge_ids().map(stiffness).collect()
    }

    fn hinge_springs(&self, areas: &HashMap<[usize; 2], f64>) -> Vec<HingeSpring> {
        let Mechanics { stock, millimetres, rest_angles, .. } = self.mechanics();
        if rest_angles.is_empty() || !self.is_ordinary() {
            return Vec::new();
        }
        let creases: HashSet<_> = self.folds().iter().map(|fold| hinges::axis(&fold.0)).collect();
        let spring = |&hinge: &Hinge| {
            let ends = hinges::axis(&hinge);
            let degrees = *rest_angles.get(&ends)?;
            let length = self.distance(ends[0], ends[1])?;
            let of_sheet = || {
                let is_crease = creases.contains(&ends) || degrees.abs() > CREASED;
                let smooth_width = areas.get(&ends)? / length * (*millimetres)?;
                let width = if is_crease { smooth_width.max(CREASE_WIDTH * stock.thickness?) } else { smooth_width };
                Some(stock.sheet_rigidity()? / width)
            };
            let stiffness = stock.hinge_stiffness.or_else(of_sheet)? * length;
            (stiffness > 0.0).then_some(HingeSpring { hinge, rest_angle: degrees.to_radians(), stiffness })
        };
        self.hinges().iter().filter_map(spring).collect()
    }
}
