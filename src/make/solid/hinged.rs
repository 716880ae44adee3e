//! A structure that can move: stiff panels on one thin film, which is their hinges where it shows between them.
//!
//! A surface that unfolds with no more pieces than it has parts is laid flat, with its front up and its panels on top. A hinge that
//! bends by φ round panels of thickness T is an arc of radius T, so the gap between them is φT. Any other surface keeps its shape,
//! with the film through its panels' middle.

use super::boolean::{Body, body, extruded, mesh, placed, united};
use super::{Hinged, LONGEST_MITRE, Solid, thickened};
use crate::Control;
use crate::geometry::{Point, size};
use crate::make::diagonals::diagonals;
use crate::make::net::paper::Paper;
use crate::make::net::unfolding::{Net, UNFOLDED, unfold};
use crate::make::overlap::{Triangle, side};
use crate::make::pieces::{Unsuited, rims};
use crate::make::seams::Seams;
use crate::model::Framework;
use crate::model::hinges::sorted;
use crate::solve::surface::charts::{connected_faces, numbers_of};
use rayon::prelude::*;
use std::f64::consts::PI;

/// The work is done at this size, on a page that holds any net, since unfolding and the Boolean operations have fixed tolerances.
const WORKING_SIZE: f64 = 100.0;
const BOUNDLESS: Paper = Paper::new([1e9; 2], false);
/// Over a panel's thickness.
const USUAL_CLEARANCE: f64 = 0.5;
/// Over the film's thickness: how far panels stand back from its rim, and half the width of a slit between two sides of a cut.
const LEDGE: f64 = 0.5;
const SLIT: f64 = 0.25;
/// Over the same: a face whose tip is this near its neighbour's plane lies in it.
const LEVEL: f64 = 0.1;
/// Each round end of a gap has so many sides.
const END_SIDES: u32 = 4;
/// Of a volume, as a part of itself.
const ROUND_OFF: f64 = 1e-9;
/// More would take minutes.
const MOST_VERTICES: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hinging {
    /// The thicknesses of a panel and of a hinge.
    pub panel: f64,
    pub hinge: f64,
    /// The gap between panels beyond what their fold needs. With none it is half of a panel's thickness.
    pub clearance: Option<f64>,
}

/// The strip that reaches this far to each side of a line and round its ends.
fn gap([from, to]: [Point; 2], reach: f64) -> Vec<Point> {
    let along = (to - from).normalize();
    let end = |centre: Point, onward: Point| {
        let angles = (0..=END_SIDES).map(|side| PI * f64::from(side) / f64::from(END_SIDES));
        angles.map(move |angle| centre + (onward.cross(&Point::z()) * angle.cos() + onward * angle.sin()) * reach)
    };
    end(to, along).chain(end(from, -along)).collect()
}

/// The faces where they are to be printed, at the working size.
struct Panelling<'a> {
    net: &'a Net,
    triangles: Vec<Triangle>,
    is_flat: bool,
    panel: f64,
    hinge: f64,
    clearance: f64,
    /// For each half-edge, the most that it folds each way, in radians: as a valley and as a mountain.
    folds: Vec<[f64; 2]>,
}

pub fn hinged(framework: &Framework, shape: &[Point], hinging: Hinging, control: &Control) -> Result<Solid, Unsuited> {
    if framework.vertex_count() > MOST_VERTICES {
        return Err(Unsuited::TooLarge(framework.vertex_count()));
    }
    let scale = WORKING_SIZE / size(shape);
    let resized = framework.scaled(scale).map_err(|_| Unsuited::NoSurface)?;
    let net = unfold(&resized, shape, Some(BOUNDLESS), &Seams::default(), control)?;
    let is_flat = net.pieces.len() == net.charts.sheets.len();
    let clearance = hinging.clearance.unwrap_or(USUAL_CLEARANCE * hinging.panel);
    let [panel, hinge, clearance] = [hinging.panel, hinging.hinge, clearance].map(|length| length * scale);
    let shape: Vec<Point> = shape.iter().map(|point| point * scale).collect();
    let in_shape = || net.charts.faces.iter().map(|face| face.map(|corner| shape[corner])).collect();
    let triangles = if is_flat { net.in_a_row(panel) } else { in_shape() };
    let panelling = Panelling { net: &net, triangles, is_flat, panel, hinge, clearance, folds: folds(framework, &net) };
    let film = if is_flat { panelling.flat_film() } else { body(&thickened(&resized, &shape, hinge)?.mesh) };

    let diagonals = diagonals(framework, &shape);
    let is_within_panel = |half: usize| {
        let is_whole = !is_flat || net.glued[half].is_some();
        let height = |own: usize| net.charts.height(own);
        let least_height = net.charts.twins[half].map_or(0.0, height).min(height(half));
        // A sliver's fold may be only rounding, and moves its tip by far less than the film is thick.
        let is_level = net.folds[half].abs() <= UNFOLDED.max(LEVEL * hinge / least_height);
        let [from, to] = sorted(net.charts.ends(half));
        let is_from_mending = framework.graph().edge_between(from, to).is_none();
        is_whole && is_level && (is_from_mending || diagonals.contains(&[from, to]))
    };
    let twins: Vec<Option<usize>> =
        net.charts.twins.iter().enumerate().map(|(half, twin)| twin.filter(|_| is_within_panel(half))).collect();
    let groups = connected_faces(&twins);
    let panel_of = numbers_of(&groups);
    let mut rims_of = vec![Vec::new(); groups.len()];
    rims(&twins).into_iter().for_each(|rim| rims_of[panel_of[rim[0] / 3]].push(rim));
    let panels: Vec<Option<Body>> =
        groups.par_iter().zip(&rims_of).map(|(faces, rims)| panelling.panel(faces, rims)).collect();

    let lost = groups.iter().zip(&panels).filter(|entry| entry.1.is_none()).map(|entry| net.charts.faces[entry.0[0]]);
    let lost: Vec<[usize; 3]> = lost.collect();
    if lost.len() == groups.len() {
        return Err(Unsuited::NoPanelLeft);
    }
    let apart: f64 = panels.iter().flatten().map(Body::volume).sum();
    let stiff = united(panels.into_iter().flatten().collect(), control);
    if control.is_cancelled() {
        return Err(Unsuited::Cancelled);
    }
    let (whole, rest) = rayon::join(|| mesh(&film.union(&stiff), 1.0 / scale), || stiff.difference(&film));
    let materials = [rest, film].map(|part| mesh(&part, 1.0 / scale));
    let joints = is_flat.then(|| net.joints().len());
    let crosses_itself = stiff.volume() < apart * (1.0 - ROUND_OFF);
    let hinged = Hinged { materials, panels: groups.len() - lost.len(), joints, lost };
    Ok(Solid { mesh: whole, crosses_itself, hinged: Some(hinged.into()), repairs: net.repairs, ..Solid::default() })
}

/// A crease has to reach its own angle too, or else fold shut.
fn folds(framework: &Framework, net: &Net) -> Vec<[f64; 2]> {
    let creases = framework.parts().pattern.by_ends();
    let of_half = |(half, &now): (usize, &f64)| {
        let crease = creases.get(&sorted(net.charts.ends(half)));
        let goal = crease
            .and_then(|crease| Some(crease.assignment.sign()? * crease.angle.map_or(PI, |own| own.abs().to_radians())));
        [1.0, -1.0].map(|sign| (sign * now).max(sign * goal.unwrap_or(0.0)).max(0.0))
    };
    net.folds.iter().enumerate().map(of_half).collect()
}

impl Panelling<'_> {
    fn side(&self, half: usize) -> [Point; 2] {
        side(&self.triangles, half)
    }

    /// How far a panel stands back from one of its sides.
    fn setback(&self, half: usize) -> f64 {
        let [valley, mountain] = self.folds[half];
        let for_fold = match self.is_flat {
            true => (valley * self.panel).max(mountain * self.hinge),
            false => self.panel * (valley.max(mountain) / 2.0).tan().min(LONGEST_MITRE),
        };
        let between_panels = self.net.charts.twins[half].map_or(0.0, |_| (self.clearance + for_fold) / 2.0);
        between_panels.max(LEDGE * self.hinge)
    }

    fn flat_film(&self) -> Body {
        let rims = rims(&self.net.glued);
        let outlines: Vec<_> = rims.iter().map(|rim| rim.iter().map(|&half| self.side(half)[0]).collect()).collect();
        let cut = rims.iter().flatten().filter(|&&half| self.net.charts.twins[half].is_some());
        let slits: Vec<_> = cut.map(|&half| gap(self.side(half), SLIT * self.hinge)).collect();
        extruded(&outlines, &slits, [0.0, self.hinge]).unwrap_or_default()
    }

    /// The panel within these `rims`, in the plane of the largest of its faces.
    fn panel(&self, faces: &[usize], rims: &[Vec<usize>]) -> Option<Body> {
        let areas = &self.net.charts.areas;
        let face = *faces.iter().max_by(|&&one, &&other| areas[one].total_cmp(&areas[other]))?;
        let [origin, second, third] = self.triangles[face];
        let along = (second - origin).try_normalize(0.0)?;
        let normal = along.cross(&(third - origin)).try_normalize(0.0)?;
        let axes =
            if self.is_flat { [Point::x(), Point::y(), Point::z()] } else { [along, normal.cross(&along), normal] };
        let side = |half: usize| {
            self.side(half).map(|end| Point::new((end - origin).dot(&axes[0]), (end - origin).dot(&axes[1]), 0.0))
        };
        let outlines: Vec<_> = rims.iter().map(|rim| rim.iter().map(|&half| side(half)[0]).collect()).collect();
        let gaps: Vec<_> = rims.iter().flatten().map(|&half| gap(side(half), self.setback(half))).collect();
        // It reaches into the film, so that the two have no faces in one plane.
        let heights = if self.is_flat { [self.hinge / 2.0, self.panel] } else { [-self.panel / 2.0, self.panel / 2.0] };
        Some(placed(&extruded(&outlines, &gaps, heights)?, origin, axes))
    }
}
