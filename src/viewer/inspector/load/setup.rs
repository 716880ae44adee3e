//! What a structure is made of, what acts on it, and how far it is loaded. Each control changes the `mechanics` that it is lent.

use crate::viewer::controls::widgets;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::State;
use isomarch::front::geometry;
use isomarch::front::model::Mechanics;
use isomarch::front::named::Named;
use isomarch::front::use_cases::loading;
use isomarch::{Loading, Stock, Substance};

/// A drag of one point changes a value by this part.
const SPEED: f64 = 0.005;
/// Over a mean length: the section that a material begins with.
const USUAL_DIAMETER: f64 = 0.05;
const USUAL_THICKNESS: f64 = 0.005;
/// So many forces have a row each.
const LISTED: usize = 12;

/// A name with a number that stays positive. Gives a new value.
fn positive(ui: &mut Ui, name: &str, tip: &str, value: f64) -> Option<f64> {
    let field = |ui: &mut Ui| widgets::number_field(ui, value, SPEED * value);
    egui::Sides::new().show(ui, |ui| ui.label(name).on_hover_text(tip), field).1.filter(|&value| value > 0.0)
}

pub fn material(ui: &mut Ui, state: &State, mechanics: &mut Mechanics) {
    let has_faces = !state.framework().faces().is_empty();
    let mut options = vec![(None, "None", "Give the stiffnesses outright.")];
    options.extend(Substance::ALL.iter().map(|&substance| (Some(substance), substance.name(), substance.help())));
    let is_real = mechanics.stock.youngs_modulus().is_some();
    let current = Some(mechanics.stock.substance).filter(|substance| substance.is_some() || !is_real);
    if let Some(substance) = widgets::segments(ui, current, &options) {
        mechanics.stock = substance.map_or_else(Stock::default, |substance| cut_from(state, substance));
        mechanics.gravity = mechanics.gravity.filter(|_| substance.is_some());
    }
    let stock = &mut mechanics.stock;
    if let Some(modulus) = stock.modulus.or(stock.substance.map(Substance::modulus)) {
        stock.modulus = positive(ui, "Modulus, GPa", "Young's modulus. Type your own.", modulus).or(stock.modulus);
        for (name, tip, value) in [
            ("Thickness, mm", "Of the faces. It gives the bars and the folds their stiffness.", &mut stock.thickness),
            ("Diameter, mm", "Of the bars, which are solid and round.", &mut stock.diameter),
        ] {
            *value = value.map(|value| positive(ui, name, tip, value).unwrap_or(value));
        }
    } else {
        let tip = "EA: the force that would double a bar's length.";
        stock.stiffness = positive(ui, "Bar stiffness", tip, stock.stiffness.unwrap_or(1.0)).or(stock.stiffness);
        if has_faces {
            let own = stock.hinge_stiffness.unwrap_or(0.0);
            let tip = "The moment for each radian and each unit of a fold's length. Folds rest as they are when they gain one.";
            let field = |ui: &mut Ui| widgets::number_field(ui, own, SPEED * own.max(1e-4));
            let (_, edited) = egui::Sides::new().show(ui, |ui| ui.label("Fold stiffness").on_hover_text(tip), field);
            stock.hinge_stiffness = edited.map(|value| value.max(0.0)).or(stock.hinge_stiffness);
        }
    }
    let mut has_weight = mechanics.gravity.is_some();
    if mechanics.stock.mass_density().is_some() && ui.checkbox(&mut has_weight, "Own weight is a load").changed() {
        mechanics.gravity = has_weight.then(|| loading::gravity(&state.scene));
    }
}

/// With the section that the scene has, or else one in proportion to it.
fn cut_from(state: &State, substance: Substance) -> Stock {
    let framework = state.framework();
    let own = framework.stock();
    let millimetres = framework.mean_length() * state.scene.unit.map_or(1.0, |unit| unit.millimetres());
    let usual = |part: f64| format!("{:.0e}", part * millimetres).parse().ok();
    let mut stock = Stock::default();
    stock.substance = Some(substance);
    stock.diameter = own.diameter;
    stock.thickness = own.thickness;
    match own.diameter.or(own.thickness) {
        None if framework.faces().is_empty() => stock.diameter = usual(USUAL_DIAMETER),
        None => stock.thickness = usual(USUAL_THICKNESS),
        Some(_) => {}
    }
    stock
}

pub fn forces(ui: &mut Ui, state: &State, mechanics: &mut Mechanics) {
    let framework = state.framework();
    let unit = state.scene.units().force;
    let axes = framework.dimension().min(3);
    widgets::hint(
        ui,
        format!("Along {}{}", ["x", "y", "z"][..axes].join(", "), if unit.is_empty() { "" } else { ", in N" }),
    );
    egui::Grid::new("forces").show(ui, |ui| {
        for (&vertex, force) in mechanics.loads.iter_mut().take(LISTED) {
            ui.label(framework.names().of(vertex));
            let speed = SPEED * force.norm();
            for part in force.iter_mut().take(axes) {
                *part = widgets::number_field(ui, *part, speed).unwrap_or(*part);
            }
            ui.end_row();
        }
    });
    if mechanics.loads.len() > LISTED {
        widgets::hint(ui, format!("And {} more.", mechanics.loads.len() - LISTED));
    }
    if ui.button("Remove them all").clicked() {
        mechanics.loads.clear();
        mechanics.gravity = None;
    }
}

/// `followed` is the goal that the curve on show has, which the library chooses if the scene has none.
pub fn goal(ui: &mut Ui, state: &State, followed: Option<Loading>, mechanics: &mut Mechanics) {
    let current = mechanics.loading.or(followed).unwrap_or(Loading::Until(1.0));
    let is_press = matches!(current, Loading::Press(_));
    let options = [
        (false, "Raise the forces", "Follow the structure through every snap, stable or not."),
        (true, "Press and release", "Move the loaded vertices along their forces and back, as a testing machine does."),
    ];
    if let Some(presses) = widgets::segments(ui, Some(is_press), &options).filter(|&presses| presses != is_press) {
        mechanics.loading = presses.then(|| Loading::Press(loading::usual_press(state)));
    }
    let edited = match is_press {
        true => {
            let name = format!("Distance{}", state.scene.unit_suffix().replacen(' ', ", ", 1));
            positive(ui, &name, "How far the press goes.", current.goal()).map(Loading::Press)
        }
        false => positive(ui, "Up to a factor of", "The forces are multiplied by this at the end.", current.goal())
            .map(Loading::Until),
    };
    mechanics.loading = edited.or(mechanics.loading);
}

pub fn imperfection(ui: &mut Ui, state: &State, amplitude: &mut Option<f64>) {
    /// Over the shape's size: what a drag of one point adds.
    const STEP: f64 = 1e-5;
    let name = format!("Imperfection{}", state.scene.unit_suffix().replacen(' ', ", ", 1));
    let tip = "Build the structure this far into its first mode, as a real one is, and see how much less it bears.";
    let field =
        |ui: &mut Ui| widgets::number_field(ui, amplitude.unwrap_or(0.0), STEP * geometry::size(state.positions()));
    if let (_, Some(edited)) = egui::Sides::new().show(ui, |ui| ui.weak(name).on_hover_text(tip), field) {
        *amplitude = Some(edited).filter(|&edited| edited != 0.0);
    }
}
