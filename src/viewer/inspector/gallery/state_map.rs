//! The map of a few stable states: each stands at its energy, and two are joined at the top of the way between them.

use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::{Derived, Same};
use bevy_egui::egui::{self, Align2, FontId, Pos2, Rect, Sense, Ui, Vec2, pos2, vec2};
use isomarch::Embedding;
use isomarch::front::document::State;
use isomarch::front::document::explore::gallery::Entry;
use isomarch::front::geometry::Point;
use isomarch::front::use_cases::paths::{MOST_STATES, MOST_VERTICES, state_map};
use isomarch::front::use_cases::types::Transition;
use isomarch::front::use_cases::types::{Join, MapLayout};
use isomarch::front::wording::paths;
use std::sync::Arc;

const HEIGHT: f32 = 130.0;
/// Room for the energies on the left, a label above the highest join, and the numbers below.
const MARGINS: egui::Margin = egui::Margin { left: 36, right: 4, top: 18, bottom: 20 };
/// With more joins than this, their labels would overlap.
const MOST_LABELLED: usize = 4;
/// The scale is linear up to this part of the lowest join, and logarithmic above, since barriers differ a thousandfold.
const LINEAR: f64 = 0.3;

pub enum Choice {
    State(Embedding),
    Way(Arc<Transition>),
}

struct Map {
    /// Each state with its number in the gallery.
    states: Vec<(usize, Entry)>,
    joins: Vec<Join>,
    layout: MapLayout,
    /// How many states there were to choose from.
    found: usize,
}

#[derive(Default)]
pub struct StateMap(Derived<Vec<Same<[Point]>>, Map>);

impl StateMap {
    pub fn suits(state: &State) -> bool {
        state.buckling.is_none() && state.positions().len() <= MOST_VERTICES
    }

    /// `found` are the states with their numbers, once the search for them is over.
    pub fn show(&mut self, ui: &mut Ui, state: &Arc<State>, found: Option<(&[usize], &[Entry])>) -> Option<Choice> {
        let rect = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover()).0;
        ui.painter().rect(rect, 5, ui.visuals().extreme_bg_color, ui.visuals().window_stroke, egui::StrokeKind::Inside);
        let map = found.and_then(|(numbers, entries)| {
            let mut states: Vec<(usize, Entry)> = numbers.iter().copied().zip(entries.iter().cloned()).collect();
            states.sort_by_key(|state| state.0);
            states.truncate(MOST_STATES);
            let framework = state.framework().clone();
            let found = entries.len();
            self.0.get(states.iter().map(|state| Same(state.1.shape.shared())).collect(), move |control| {
                let rests: Vec<_> = states.iter().map(|state| (state.1.shape.shared(), state.1.energy)).collect();
                let (joins, layout) = state_map(&framework, &rests, control);
                Map { layout, states, joins, found }
            })
        });
        let Some(map) = map.as_deref().filter(|map| !map.joins.is_empty()) else {
            let text = if map.is_some() { "No second state was found." } else { "Seeking states and barriers…" };
            let mut inside = ui.new_child(egui::UiBuilder::new().max_rect(rect));
            inside.centered_and_justified(|ui| widgets::hint(ui, text));
            return None;
        };
        map.draw(ui, state, rect)
    }
}

impl Map {
    fn draw(&self, ui: &Ui, state: &State, rect: Rect) -> Option<Choice> {
        let area = rect - MARGINS;
        let weak = ui.visuals().weak_text_color();
        let font = FontId::proportional(10.0);
        let lowest = self.states.iter().map(|state| state.1.energy).fold(f64::INFINITY, f64::min);
        let [first, last] =
            [0, self.joins.len() - 1].map(|join| (self.joins[join].way.peak - lowest).max(f64::MIN_POSITIVE));
        let scaled = |energy: f64| ((energy - lowest) / (LINEAR * first)).ln_1p();
        let at = |[place, energy]: [f64; 2]| {
            let across = (place + 0.5) / self.states.len() as f64;
            area.lerp_inside([across as f32, 1.0 - (scaled(energy) / scaled(lowest + last)) as f32])
        };
        let mut last_tick = f32::INFINITY;
        let decades =
            ((lowest + LINEAR * first).log10().ceil() as i32..=(lowest + last).log10().floor() as i32).take(30);
        for (energy, label) in [(lowest, widgets::magnitude(lowest))]
            .into_iter()
            .chain(decades.map(|power| (10f64.powi(power), format!("1e{power}"))))
        {
            let height = at([0.0, energy]).y;
            if last_tick - height > 14.0 {
                ui.painter().hline(area.x_range(), height, ui.visuals().window_stroke);
                ui.painter().text(pos2(area.left() - 4.0, height), Align2::RIGHT_CENTER, label, font.clone(), weak);
                last_tick = height;
            }
        }
        let some =
            if self.found > self.states.len() { format!(", the lowest {}", self.states.len()) } else { String::new() };
        ui.painter().text(
            rect.left_top() + vec2(6.0, 4.0),
            Align2::LEFT_TOP,
            format!("energy{some}"),
            font.clone(),
            weak,
        );
        let warned = self.joins.iter().any(|join| paths::warning(&join.way, state.framework()).is_some());
        let mut corner = rect.right_top() + vec2(-6.0, 4.0);
        let doubtful = warned.then_some(("• doubtful", ui.visuals().error_fg_color));
        for (meaning, ink) in doubtful.into_iter().chain([("• barrier", ui.visuals().warn_fg_color)]) {
            corner.x = ui.painter().text(corner, Align2::RIGHT_TOP, meaning, font.clone(), ink).left() - 6.0;
        }
        let mut choice = None;
        for (join, stems) in self.joins.iter().zip(&self.layout.stems) {
            let [left, right] = stems.map(|stem| at([stem[0], join.way.peak]));
            ui.painter().line(vec![at(stems[0]), left, right, at(stems[1])], (1.3, weak));
        }
        for (join, stems) in self.joins.iter().zip(&self.layout.stems) {
            let top = at([(stems[0][0] + stems[1][0]) / 2.0, join.way.peak]);
            let [from, to] = join.ends.map(|end| self.states[end].0);
            let warning = paths::warning(&join.way, state.framework());
            let ink = if warning.is_some() { ui.visuals().error_fg_color } else { ui.visuals().warn_fg_color };
            let tip = format!(
                "From {from} to {to}. {} {}\nClick to play it.",
                paths::barrier(&join.way, 1.0, state.scene.units()),
                warning.unwrap_or_default()
            );
            if dot(ui, top, ink, &format!("Path from {from} to {to}")).on_hover_text(tip).clicked() {
                choice = Some(Choice::Way(join.way.clone()));
            }
            if self.joins.len() <= MOST_LABELLED {
                ui.painter().text(
                    top - vec2(4.0, 2.0),
                    Align2::RIGHT_BOTTOM,
                    format!("{:.1e}", join.way.peak),
                    font.clone(),
                    ink,
                );
            }
        }
        for ((number, entry), &place) in self.states.iter().zip(&self.layout.places) {
            let foot = at([place, entry.energy]);
            let is_current = state.framework().is_same_shape(entry.shape.positions(), state.positions());
            let ink = if is_current { theme::accent(ui) } else { ui.visuals().text_color() };
            if dot(ui, foot, ink, &format!("State {number}"))
                .on_hover_text(format!("Energy {:.3e}. Click to go there.", entry.energy))
                .clicked()
            {
                choice = Some(Choice::State(entry.shape.clone()));
            }
            ui.painter().text(foot + vec2(0.0, 5.0), Align2::CENTER_TOP, number, font.clone(), ink);
        }
        choice
    }
}

fn dot(ui: &Ui, at: Pos2, ink: egui::Color32, name: &str) -> egui::Response {
    let response = ui.interact(Rect::from_center_size(at, Vec2::splat(14.0)), ui.id().with(name), Sense::click());
    widgets::name(&response, name);
    ui.painter().circle_filled(at, if response.hovered() { 5.0 } else { 3.5 }, ink);
    response
}
