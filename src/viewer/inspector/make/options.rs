//! The Make tab's choices: the scene's real size, the route, and what that route needs to know.

use crate::viewer::controls::widgets;
use bevy_egui::egui::{self, Ui};
use isomarch::Unit;
use isomarch::front::document::making::Route;
use isomarch::front::document::{Edit, State};
use isomarch::front::named::Named;
use isomarch::front::use_cases::making::KERFS;
use isomarch::front::use_cases::types::{Hinging, KitOptions, Paper};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Net,
    Swelling,
    Solid,
    Struts,
}

const KINDS: [(Kind, &str, &str); 4] = [
    (Kind::Net, "Net", "Pages to cut out and fold."),
    (Kind::Swelling, "Swelling", "A flat sheet that swells into the shape."),
    (Kind::Solid, "Solid", "A closed solid for a 3D printer."),
    (Kind::Struts, "Struts", "Struts to cut, and the order in which to join them."),
];

#[derive(Clone, Copy, PartialEq)]
enum Build {
    Shell,
    Hinged,
    Frame,
}

const BUILDS: [(Build, &str, &str); 3] = [
    (Build::Shell, "Shell", "The faces as one wall."),
    (Build::Hinged, "Hinged", "Stiff panels on thin hinges, which can move. They lie flat if they unfold."),
    (Build::Frame, "Frame", "Each edge as a round strut."),
];

/// As a part of the shape's size.
const THINNEST: f64 = 1e-5;

/// Lengths are kept as parts of the shape's size, so that they suit any scene.
pub struct Options {
    kind: Kind,
    paper: Paper,
    material: Option<[f64; 2]>,
    has_layers: bool,
    /// Of both layers. With none, one that suits the shape is taken.
    layers_thickness: Option<f64>,
    thickness: f64,
    diameter: f64,
    build: Build,
    hinge: f64,
    clearance: f64,
    has_diagonals: bool,
    has_hubs: bool,
    tolerance: f64,
    hub: f64,
}

impl Default for Options {
    fn default() -> Self {
        let paper = Paper::new(Paper::NAMED[0].1, true);
        Self {
            kind: Kind::Net,
            paper,
            material: None,
            has_layers: false,
            layers_thickness: None,
            thickness: 0.01,
            diameter: 0.02,
            build: Build::Shell,
            hinge: 0.002,
            clearance: 0.005,
            has_diagonals: true,
            has_hubs: false,
            tolerance: 0.001,
            hub: 0.0,
        }
    }
}

/// A name on the left, and controls that are laid from the right.
fn row(ui: &mut Ui, name: &str, tip: &str, controls: impl FnOnce(&mut Ui)) {
    egui::Sides::new().show(ui, |ui| ui.weak(name).on_hover_text(tip), controls);
}

fn length(ui: &mut Ui, state: &State, (name, tip): (&str, &str), part: &mut f64, least: f64) {
    let size = state.extent();
    row(ui, name, tip, |ui| {
        state.scene.unit.into_iter().for_each(|unit| _ = ui.weak(unit.key()));
        *part = widgets::number_field(ui, *part * size, size / 2000.0)
            .map_or(*part, |length| (length / size).clamp(least, 1.0));
    });
}

pub fn real_size(ui: &mut Ui, state: &State) -> Option<Edit> {
    let mut edit = None;
    let size = state.extent();
    row(ui, "Size", "The longest side of the shape's bounding box. Changing it scales every length.", |ui| {
        let name = |unit: Option<Unit>| unit.map_or("no unit", Unit::key);
        let list =
            egui::ComboBox::from_id_salt("unit").width(76.0).selected_text(name(state.scene.unit)).show_ui(ui, |ui| {
                for unit in [None].into_iter().chain(Unit::ALL.iter().copied().map(Some)) {
                    if ui.selectable_label(unit == state.scene.unit, name(unit)).clicked() {
                        edit = Some(Edit::Unit(unit));
                    }
                }
            });
        widgets::name(&list.response, "Unit");
        edit = edit.take().or(widgets::number_field(ui, size, size / 200.0).filter(|&size| size > 0.0).map(Edit::Size));
    });
    edit
}

impl Options {
    pub fn show(&mut self, ui: &mut Ui, state: &State) -> Route {
        let has_faces = !state.framework().faces().is_empty();
        let offered = &KINDS[if has_faces { 0 } else { 2 }..];
        let kind = if offered.iter().any(|kind| kind.0 == self.kind) { self.kind } else { Kind::Struts };
        self.kind = widgets::segments(ui, Some(kind), offered).unwrap_or(self.kind);
        match kind {
            Kind::Net => self.net(ui),
            Kind::Swelling => self.swelling(ui, state),
            Kind::Solid => self.solid(ui, state),
            Kind::Struts => self.struts(ui, state),
        }
    }

    fn solid(&mut self, ui: &mut Ui, state: &State) -> Route {
        let size = state.extent();
        let has_faces = !state.framework().faces().is_empty();
        if has_faces {
            self.build = widgets::segments(ui, Some(self.build), &BUILDS).unwrap_or(self.build);
        }
        match if has_faces { self.build } else { Build::Frame } {
            Build::Shell => {
                length(ui, state, ("Thickness", "Half goes on each side of the faces."), &mut self.thickness, THINNEST);
                Route::Solid { thickness: Some(self.thickness * size), diameter: None, has_diagonals: true }
            }
            Build::Hinged => {
                length(ui, state, ("Panels", "Their thickness."), &mut self.thickness, THINNEST);
                length(ui, state, ("Hinges", "Their thickness."), &mut self.hinge, THINNEST);
                let tip = "The gap between panels, beyond what their fold needs.";
                length(ui, state, ("Clearance", tip), &mut self.clearance, 0.0);
                let [panel, hinge, clearance] = [self.thickness, self.hinge, self.clearance].map(|part| part * size);
                Route::Hinged(Hinging { panel, hinge, clearance: Some(clearance) })
            }
            Build::Frame => {
                length(ui, state, ("Diameter", "Of each strut."), &mut self.diameter, THINNEST);
                let has_diagonals = self.diagonals(ui, state);
                Route::Solid { thickness: None, diameter: Some(self.diameter * size), has_diagonals }
            }
        }
    }

    fn diagonals(&mut self, ui: &mut Ui, state: &State) -> bool {
        let has_faces = !state.framework().faces().is_empty();
        if has_faces {
            let tip = "Keep the edges that only cut polygons into triangles.";
            ui.checkbox(&mut self.has_diagonals, "Diagonals").on_hover_text(tip);
        }
        self.has_diagonals || !has_faces
    }

    fn struts(&mut self, ui: &mut Ui, state: &State) -> Route {
        let size = state.extent();
        let tip = "What a hub takes from each end of a strut. For printed hubs, 0 is the least that will do.";
        let name = if self.has_hubs && self.hub == 0.0 { "Hub (0 is automatic)" } else { "Hub" };
        length(ui, state, (name, tip), &mut self.hub, 0.0);
        row(ui, "Group within", "Struts are cut to one length if none then changes by more than this.", |ui| {
            let mut percent = 100.0 * self.tolerance;
            if ui.add(egui::DragValue::new(&mut percent).range(0.0..=20.0).speed(0.01).suffix("%")).changed() {
                self.tolerance = percent / 100.0;
            }
        });
        let choices = ui.horizontal(|ui| {
            let tip = "A hub for each joint, with a labelled socket for each strut. Export them as .stl or .3mf.";
            ui.checkbox(&mut self.has_hubs, "Print hubs").on_hover_text(tip);
            self.diagonals(ui, state)
        });
        if self.has_hubs {
            length(ui, state, ("Diameter", "Of each strut."), &mut self.diameter, THINNEST);
        }
        let diameter = self.has_hubs.then_some(self.diameter * size);
        Route::Struts(KitOptions {
            tolerance: self.tolerance,
            hub: self.hub * size,
            has_diagonals: choices.inner,
            diameter,
        })
    }

    fn net(&mut self, ui: &mut Ui) -> Route {
        let papers = Paper::NAMED.map(|(name, size)| (size, name, "The size of a page."));
        self.paper.size = widgets::segments(ui, Some(self.paper.size), &papers).unwrap_or(self.paper.size);
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.paper.has_tabs, "Glue tabs").on_hover_text("One on each pair of edges.");
            let tip = "Draw folds as rows of short cuts, for a cutter that cannot score.";
            ui.checkbox(&mut self.paper.is_perforated, "Perforate folds").on_hover_text(tip);
        });
        row(ui, "Kerf", "The width that a cutter takes away. Outlines move out by half of it.", |ui| {
            ui.weak("mm");
            let edited = widgets::number_field(ui, self.paper.kerf, 0.005);
            self.paper.kerf = edited.map_or(self.paper.kerf, |kerf| kerf.clamp(*KERFS.start(), *KERFS.end()));
        });
        Route::Net(Some(self.paper))
    }

    fn swelling(&mut self, ui: &mut Ui, state: &State) -> Route {
        /// About what a printed gel reaches.
        const USUAL: [f64; 2] = [1.0, 2.0];
        const USUAL_THICKNESS: f64 = 0.01;
        let mut is_known = self.material.is_some();
        let [mut least, mut most] = self.material.unwrap_or(USUAL);
        ui.horizontal(|ui| {
            ui.checkbox(&mut is_known, "Material's range")
                .on_hover_text("The least and the most by which its lengths can swell.");
            if is_known {
                ui.add(egui::DragValue::new(&mut least).range(0.01..=most).speed(0.01).update_while_editing(false));
                ui.weak("to");
                ui.add(egui::DragValue::new(&mut most).range(least..=100.0).speed(0.01).update_while_editing(false));
            }
        });
        self.material = is_known.then_some([least, most]);
        let size = state.extent();
        ui.horizontal(|ui| {
            let tip =
                "Two layers that swell differently also curl the sheet, which fixes the side that each bulge takes.";
            ui.checkbox(&mut self.has_layers, "Two layers").on_hover_text(tip);
            if self.has_layers {
                let mut is_given = self.layers_thickness.is_some();
                let tip = "Of both together. Otherwise it is the material's, or one that suits the shape.";
                ui.checkbox(&mut is_given, "Thickness").on_hover_text(tip);
                let part = self.layers_thickness.unwrap_or(USUAL_THICKNESS);
                let edited = is_given.then(|| widgets::number_field(ui, part * size, size / 2000.0)).flatten();
                self.layers_thickness =
                    is_given.then(|| edited.map_or(part, |length| (length / size).clamp(THINNEST, 1.0)));
            }
        });
        match self.has_layers {
            true => {
                Route::Bilayer { material: self.material, thickness: self.layers_thickness.map(|part| part * size) }
            }
            false => Route::Swelling(self.material),
        }
    }
}
