//! Asking for advice, previewing it, and applying it.

use crate::viewer::controls::widgets;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::view::extras::Preview;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::Count;
use isomarch::Goal;
use isomarch::front::document::Refusal;
use isomarch::front::document::{Edit, State};
use isomarch::front::use_cases::analysing::advise;
use isomarch::front::use_cases::types::Advice;
use isomarch::front::wording::counting;
use std::sync::Arc;

/// Only so many braces are listed, so that Apply stays in sight.
const LISTED: usize = 4;

#[derive(Resource)]
pub struct AdviceBox {
    most: u64,
    asked: Option<(Same<State>, Goal)>,
    advice: Derived<(Same<State>, Goal), Result<Advice, Refusal>>,
}

impl Default for AdviceBox {
    fn default() -> Self {
        Self { most: 8, asked: None, advice: Derived::default() }
    }
}

impl AdviceBox {
    fn goals(&mut self, ui: &mut Ui, state: &Arc<State>) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = 6.0;
            for (goal, label, tip) in [
                (Goal::AtMost(1), "Make unique", "Leave only the shape on screen."),
                (Goal::Rigid, "Make rigid", "Stop every flex."),
                (Goal::Marchable, "Make marchable", "Give every vertex three references."),
                (Goal::AtMost(self.most), "Leave at most", "Leave no more than this many embeddings."),
            ] {
                if goal == Goal::Marchable {
                    ui.end_row();
                }
                if ui.button(label).on_hover_text(tip).clicked() {
                    self.asked = Some((Same::of(state), goal));
                }
            }
            ui.add(egui::DragValue::new(&mut self.most).range(1..=1_000_000).speed(0.2));
        });
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<AdviceBox>();
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    insight: Res<Insight>,
    mut panel: ResMut<AdviceBox>,
    mut preview: ResMut<Preview>,
    mut edits: MessageWriter<EditRequest>,
) {
    widgets::section(
        ui,
        "Advice",
        "Each proposes few braces or pins that keep the current shape. You see them before they are applied.",
    );
    let state = document.state();
    if !state.is_embedding() {
        widgets::hint(ui, "Advice needs a shape that keeps the lengths.");
        return;
    }
    panel.asked.take_if(|asked| asked.0 != Same::of(state));
    panel.goals(ui, state);
    let Some(goal) = panel.asked.as_ref().map(|asked| asked.1) else { return panel.advice = Derived::default() };
    let subject = state.clone();
    let Some(advice) = panel.advice.get((Same::of(state), goal), move |control| advise(&subject, goal, control)) else {
        if panel.advice.running().is_some_and(|control| widgets::progress(ui, "Choosing braces", control, "Cancel")) {
            panel.asked = None;
        }
        return;
    };
    let advice = match &*advice {
        Ok(advice) => advice,
        Err(why) => return drop(widgets::hint(ui, format!("No advice: {why}."))),
    };
    egui::Frame::group(ui.style()).fill(ui.visuals().window_fill).inner_margin(8).show(ui, |ui| {
        ui.set_width(ui.available_width());

        describe(ui, state, advice, insight.count());
        ui.horizontal(|ui| {
            let apply = !advice.additions.is_empty() && widgets::primary(ui, "Apply").clicked();
            if apply {
                edits.write(EditRequest::Once(Edit::Add(advice.additions.clone())));
            }
            if ui.button("Dismiss").clicked() || apply {
                panel.asked = None;
            }
        });
    });
    preview.proposal = advice.additions.clone();
}

fn describe(ui: &mut Ui, state: &State, advice: &Advice, count: Option<&Count>) {
    let nothing = advice.additions.is_empty();
    ui.label(if nothing && advice.reached {
        "It already is: nothing needs adding.".into()
    } else {
        format!(
            "Add {}, shown in orange.",
            counting::additions(advice.additions.braces.len(), advice.additions.pins.len())
        )
    });
    let names = state.framework().names();
    if !advice.additions.pins.is_empty() {
        widgets::hint(ui, format!("Pin {}.", names.list(&advice.additions.pins)));
    }
    for &[a, b] in advice.additions.braces.iter().take(LISTED) {
        widgets::fact(
            ui,
            &format!("Brace {}", names.edge([a, b])),
            widgets::number((state.positions()[a] - state.positions()[b]).norm()),
            "The brace's ends and length.",
        );
    }
    if advice.additions.braces.len() > LISTED {
        widgets::hint(ui, "Once applied, File, Export cut list has them all.");
    }
    if let Some([before, after]) = advice.counts.as_ref().filter(|_| !nothing) {
        widgets::fact(ui, "Embeddings now", counting::brief(count.unwrap_or(before)), "The count before the change.");
        widgets::fact(ui, "Afterwards", counting::brief(after), "The count after it.");
    }
    if !advice.reached {
        ui.colored_label(ui.visuals().warn_fg_color, "That the goal is met could not be confirmed.");
    }
}
