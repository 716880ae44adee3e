//! The Shapes tab: what it shows, the conditions, and the count in detail.

use super::gallery::Gallery;
use super::gallery::source::Source;
use crate::viewer::controls::commands::Command;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::{EditRequest, Editor};
use crate::viewer::session::insight::Insight;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::{Edit, Feature};
use isomarch::front::model::Conditions;
use isomarch::front::use_cases;
use isomarch::front::use_cases::types::Plan;
use isomarch::front::wording::counting;
use isomarch::{Completeness, Count, Unproved};

/// In degrees: the fold limit that is first offered. It is about what card or thin plastic takes.
const USUAL_FOLD: f64 = 120.0;

/// What the list leaves for the two menus beside it, in points.
const MENUS_WIDTH: f32 = 134.0;

/// Whether the branch tree or the loop is wanted, instead of the gallery.
#[derive(Resource, Default)]
pub struct CloserLook(bool);

/// What the tab shows below the summary.
#[derive(Clone, Copy, Default)]
pub enum Browser {
    #[default]
    Gallery,
    BranchTree,
    Loop,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<CloserLook>();
}

pub fn choose_browser(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut gallery: ResMut<Gallery>,
    mut closer: ResMut<CloserLook>,
    mut loops: Local<(Derived<Same<Plan>, bool>, bool)>,
) -> Browser {
    let state = document.state();
    let plan = state.plan.clone();
    let (search, has_loop) = &mut *loops;
    if !plan.is_complete() {
        let subject = state.clone();
        let found = search.get(Same::of(&plan), move |_| use_cases::counting::has_loop(&subject));
        // The last answer stands meanwhile, so that the row does not blink while a length is dragged.
        *has_loop = found.map_or(*has_loop, |found| *found);
    }
    let look = match () {
        () if state.buckling.is_some() || !state.framework().offers(Feature::MarchDetails) => None,
        () if state.plan.is_complete() => {
            Some((Browser::BranchTree, "Branch tree", "The choices around the selected vertex."))
        }
        () => has_loop.then_some((Browser::Loop, "Loop", "Swing a vertex by hand, and watch the last edge close.")),
    };
    closer.0 &= !gallery.is_wanted();
    let open = look.filter(|_| closer.0);
    let current = gallery.source(state);
    let list = egui::ComboBox::from_id_salt("shapes").width(ui.available_width() - MENUS_WIDTH);
    let list = list.selected_text(open.map_or(current.label(), |look| look.1)).show_ui(ui, |ui| {
        for source in Source::offered(state) {
            if ui
                .selectable_label(open.is_none() && source == current, source.label())
                .on_hover_text(source.tip())
                .clicked()
            {
                gallery.chosen = Some(source);
                closer.0 = false;
            }
        }
        if let Some((_, label, tip)) = look {
            ui.separator();
            closer.0 |= ui.selectable_label(open.is_some(), label).on_hover_text(tip).clicked();
        }
    });
    widgets::name(&list.response, "Which shapes");
    open.map_or(Browser::Gallery, |look| look.0)
}

/// The scene's conditions. While an edit is under way, the controls show what was asked for.
pub fn conditions(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    editor: Res<Editor>,
    mut asked: Local<Conditions>,
    mut edits: MessageWriter<EditRequest>,
) {
    let framework = document.state().framework();
    if framework.faces().is_empty() {
        return;
    }
    let before = if editor.is_busy() { *asked } else { framework.conditions() };
    *asked = before;
    ui.weak("Allow only");
    let tip = "Allow only shapes that do not pass through themselves. Faces then press on each other in pulls, folds and loads.";
    ui.checkbox(&mut asked.no_crossing, "No crossing").on_hover_text(tip);
    ui.horizontal(|ui| {
        let mut is_limited = asked.max_fold.is_some();
        let mut degrees = asked.max_fold.unwrap_or(USUAL_FOLD);
        ui.checkbox(&mut is_limited, "Fold limit")
            .on_hover_text("Allow only shapes in which no two faces fold further than this from flat.");
        if is_limited {
            let field = egui::DragValue::new(&mut degrees)
                .range(0.0..=180.0)
                .speed(0.5)
                .suffix("°")
                .update_while_editing(false);
            ui.add(field).on_hover_text("Drag, or click to type.");
        }
        asked.max_fold = is_limited.then_some(degrees);
    });
    if framework.is_creased() {
        let tip = "Allow only shapes in which no mountain folds as a valley, and no valley as a mountain.";
        ui.checkbox(&mut asked.keep_creases, "Keep mountains and valleys").on_hover_text(tip);
    }
    ui.separator();
    if *asked != before {
        edits.write(EditRequest::Live(Edit::Conditions(*asked)));
    }
}

pub fn summary(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    insight: Res<Insight>,
    mut actions: Actions,
    mut paths: MessageWriter<AskPath>,
) {
    let state = document.state();
    if state.buckling.is_some() {
        widgets::hint(
            ui,
            "A thin sheet can be bent into many shapes, and rests in only a few. These are the ones found, by energy.",
        );
        return;
    }
    if let Some(Err(uncountable)) = insight.count.as_deref() {
        widgets::hint(ui, format!("Not counted: {uncountable}."));
        return;
    }
    let count = insight.count();
    widgets::fact(
        ui,
        "Found",
        count.map_or("…".into(), counting::brief),
        "Shapes that keep every length and pin, and meet the conditions. With no pins, mirror images count separately.",
    );
    let tip = "Exhaustive: every branch was followed. Numerical: finished, but resting on sampling or a tolerance. Lower bound: there may be more.";
    let completeness =
        |count: &Count| if count.is_certified() { "proved".into() } else { count.completeness().to_string() };
    widgets::fact(ui, "Completeness", count.map_or("…".into(), completeness), tip);
    if let Some(estimate) = count.and_then(counting::estimate) {
        widgets::fact(
            ui,
            "Estimate",
            format!("about {estimate}"),
            "From random probes of the tree. It is not a count, and can be far off.",
        );
    }
    let holding = state.bounds().into_iter().filter(|bound| count.is_none_or(|count| bound.holds_for(count)));
    for bound in holding.map(counting::bound) {
        widgets::fact(
            ui,
            &format!("Bound, {}", widgets::superscripts(&bound.name)),
            widgets::superscripts(&bound.value),
            &format!("An upper bound, not a count: {}.", widgets::superscripts(&bound.why)),
        );
    }
    if let Some(count) = count {
        let evidence = counting::evidence(count, state.framework().names());
        widgets::hint(ui, widgets::capitalised(&evidence) + ".");
    }
    let unfinished = count.is_none_or(|count| count.completeness() == Completeness::LowerBound);
    if unfinished && insight.counting().is_none() {
        actions.button(ui, Command::CountForLonger, Command::CountForLonger.label());
    }
    if let Some(certified) = &insight.certified {
        widgets::hint(ui, widgets::superscripts(&certified.sentences.join(" ")));
        let tip = "The equations and a box for each root, for another program to check.";
        if certified.has_certificate() && ui.button("Export the certificate…").on_hover_text(tip).clicked() {
            paths.write(AskPath(Purpose::Certificate(certified.clone())));
            ui.close();
        }
    }
    let is_settled =
        insight.certified.as_ref().is_some_and(|certified| certified.proof.obstacle != Some(Unproved::Stopped));
    if !is_settled && insight.proving().is_none() && !count.is_some_and(Count::is_infinite) {
        actions.entry(ui, Command::Prove, Command::Prove.label());
    }
}

/// Of a count or a proof that the user asked for.
pub fn progress(InMut(ui): InMut<Ui>, insight: Res<Insight>) {
    for (title, control) in
        [("Counting", insight.counting().filter(|_| insight.times_asked() > 0)), ("Proving", insight.proving())]
    {
        if let Some(control) = control.filter(|control| widgets::progress(ui, title, control, "Stop")) {
            control.cancel();
        }
    }
}
