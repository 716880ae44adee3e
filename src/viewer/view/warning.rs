//! The card under the headline: the one thing most worth knowing about this shape, and what to do about it.

use crate::viewer::controls::commands::Command;
use crate::viewer::controls::widgets;
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::view::extras::OtherShapes;
use crate::viewer::view::shown::Shown;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use isomarch::Embedding;
use isomarch::front::document::description::Fit;
use isomarch::front::document::note::Note;
use isomarch::front::document::{Edit, Standing, State};
use isomarch::front::generation::Layout;
use isomarch::front::io::scene::Shape;
use isomarch::front::model::Conditions;
use isomarch::front::use_cases::types::Remark;
use isomarch::front::wording::verdicts;

#[derive(Default)]
struct Warning {
    /// In plain words.
    text: String,
    /// The solver's own findings, for those who ask.
    details: Vec<String>,
    remedies: Vec<(&'static str, Edit)>,
    /// Whether the last edit is the likely cause.
    offers_undo: bool,
    /// Another shape to lay over this one.
    rival: Option<Shape>,
}

impl Warning {
    fn of(state: &State, insight: &Insight) -> Option<Self> {
        let sentence = |note: &Note| note.sentence(state.framework().names());
        let notes = state.all_notes();
        let (moves, findings): (Vec<&Note>, Vec<&Note>) =
            notes.iter().partition(|note| matches!(note, Note::PinMoved(_)));
        let about_shape = Self::about_shape(state, insight, findings.into_iter().map(sentence).collect());
        let Some(note @ Note::PinMoved(moved)) = moves.first() else { return about_shape };
        let mut warning = about_shape.filter(|_| !state.is_embedding()).unwrap_or_default();
        if moved.limit.is_some() {
            warning
                .remedies
                .push(("Move it anyway, changing all its lengths", Edit::ForcePin(moved.vertex, moved.way[2])));
        }
        Some(Self { text: format!("{} {}", warning.text, sentence(note)), offers_undo: true, ..warning })
    }

    fn about_shape(state: &State, insight: &Insight, mut findings: Vec<String>) -> Option<Self> {
        let saying = |text: String| Self { text, ..Self::default() };
        let first = if findings.is_empty() { String::new() } else { findings.remove(0) };
        let missed_smoother = state.notes.contains(&Note::MissedSmoother);
        let is_near = matches!(state.notes.first(), Some(Note::Solver(Remark::Near { .. })));
        let warning = match (state.standing, insight.trust().and_then(verdicts::warning)) {
            (Standing::Stuck(_), _) => Self {
                remedies: vec![("Solve afresh", Edit::Solve(state.scene.method))],
                offers_undo: true,
                ..saying(format!("The march stopped. {first}"))
            },
            _ if state.breach.is_some() && state.standing != Standing::Failed => Self {
                remedies: vec![("Lift the conditions", Edit::Conditions(Conditions::NONE))],
                offers_undo: true,
                ..saying(first)
            },
            (Standing::Strained, _) => Self { offers_undo: true, ..saying(first) },
            (Standing::Failed, _) if is_near => saying(format!("This shape is close, but not exact. {first}")),
            (Standing::Failed, _) if state.notes.contains(&Note::Unsolved) => {
                Self { remedies: vec![("Solve", Edit::Solve(state.scene.method))], ..saying(first) }
            }
            (Standing::Failed, _) => {
                Self { offers_undo: true, ..saying(format!("This shape does not keep the lengths. {first}")) }
            }
            (Standing::BestFit, _) if first.is_empty() => saying("This is the best fit reached.".into()),
            (Standing::BestFit, _) => {
                saying([first].into_iter().chain(findings.drain(..)).collect::<Vec<_>>().join(" "))
            }
            _ if let Some(rival) = &state.rival => Self {
                remedies: vec![("Go to the other", Edit::Visit(rival.clone()))],
                rival: Some(rival.shared()),
                ..saying(first)
            },
            _ if let Some(unmet) = Self::unmet_wish(state) => return Some(unmet),
            _ if state.scene.metric().is_some() || state.unfolds => return None,
            (_, doubt) if doubt.is_some() || missed_smoother => {
                let target = state.scene.target.clone().filter(|_| missed_smoother);
                let mut remedies = vec![("Brace it", Edit::Layout(Layout::Braced))];
                remedies.extend(
                    target.map(|target| ("Show that shape", Edit::Adopt(Embedding::new(state.framework(), target)))),
                );
                Self { remedies, ..saying(format!("{} {first}", doubt.unwrap_or_default())) }
            }
            (Standing::AsGiven, _) if !first.is_empty() => saying(first),
            _ => return None,
        };
        Some(Self { details: findings, ..warning })
    }

    /// What a fold or a sheet lacks of what was asked for. A crossing is always told, since its faces are coloured.
    fn unmet_wish(state: &State) -> Option<Self> {
        let is_crossing = |note: &Note| matches!(note, Note::Solver(Remark::PassesThrough(_)));
        let unmet = state.notes.iter().filter(|note| matches!(note, Note::Solver(remark) if remark.is_unmet_wish()));
        let (told, details): (Vec<_>, Vec<_>) =
            unmet.enumerate().partition(|(index, note)| *index == 0 || is_crossing(note));
        let [told, details] = [told, details].map(|notes| {
            notes.into_iter().map(|(_, note)| note.sentence(state.framework().names())).collect::<Vec<_>>()
        });
        let uncrossed = Edit::Conditions(state.framework().conditions().without_crossing());
        let remedy = state.notes.iter().any(is_crossing).then_some(("Fold with no crossing", uncrossed));
        let remedies = remedy.into_iter().collect();
        (!told.is_empty()).then(|| Self { text: told.join(" "), details, remedies, ..Self::default() })
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    insight: Res<Insight>,
    shown: Res<Shown>,
    mut edits: MessageWriter<EditRequest>,
    mut actions: Actions,
    mut others: ResMut<OtherShapes>,
) {
    // The notes are on the document's shape, and a rough start is about to be solved.
    if !shown.is_own() || (shown.fit == Fit::Unsolved && actions.is_busy()) {
        return;
    }
    // The headline has said so, and a card would cover what the hand has just done.
    let was_handled = matches!(document.undo_name(), Some(Edit::PULL | Edit::DRIVE));
    if was_handled && document.state().is_strained() && document.state().breach.is_none() {
        return;
    }
    let Some(Warning { text, details, remedies, offers_undo, rival }) = Warning::of(document.state(), &insight) else {
        return;
    };
    let undo = document.undo_name().filter(|_| offers_undo);
    widgets::card(ui.style()).show(ui, |ui| {
        ui.label(RichText::new(text.trim()).size(12.0).color(ui.visuals().warn_fg_color));
        let id = ui.id().with("details");
        let mut is_open = !details.is_empty() && ui.data(|data| data.get_temp(id).unwrap_or(false));
        for detail in details.iter().filter(|_| is_open) {
            widgets::hint(ui, detail);
        }
        if undo.is_none() && remedies.is_empty() && details.is_empty() {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            if let Some(name) = undo {
                actions.button(ui, Command::Undo, &format!("Undo the {name}"));
            }
            if rival.is_some() && ui.add(egui::Button::new("Show both").selected(others.compared == rival)).clicked() {
                others.compared = rival.clone().filter(|_| others.compared != rival);
            }
            for (label, edit) in remedies {
                if ui.button(label).clicked() {
                    // The shape that is left stays in sight, as the ghost.
                    if rival.is_some() {
                        others.compared = Some(document.state().shape.shared());
                    }
                    edits.write(EditRequest::Once(edit));
                }
            }
            if !details.is_empty() {
                is_open ^= ui.add(egui::Button::new("Details").selected(is_open)).clicked();
            }
        });
        ui.data_mut(|data| data.insert_temp(id, is_open));
    });
}
