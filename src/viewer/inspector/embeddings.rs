//! The Embeddings tab: bound, count and completeness together, then the gallery, the branch tree or the loop.

use super::gallery::Gallery;
use crate::viewer::controls::widgets;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::{EditRequest, Editor};
use crate::viewer::session::insight::{CountForLonger, Insight, LONG_SECONDS};
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::Completeness;
use isomarch::front::document::Edit;
use isomarch::front::model::Conditions;
use isomarch::front::use_cases;
use isomarch::front::use_cases::types::Plan;
use isomarch::front::wording::counting;

/// In degrees: the fold limit that is first offered. It is about what card or thin plastic takes.
const USUAL_FOLD: f64 = 120.0;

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
    gallery: Res<Gallery>,
    mut closer: ResMut<CloserLook>,
    mut loops: Local<(Derived<Same<Plan>, bool>, bool)>,
) -> Browser {
    ui.add_space(4.0);
    let state = document.state();
    let plan = state.plan.clone();
    let (search, has_loop) = &mut *loops;
    if !plan.is_complete() {
        let subject = state.clone();
        let found = search.get(Same::of(&plan), move |_| use_cases::counting::has_loop(&subject));
        // The last answer stands meanwhile, so that the row does not blink while a length is dragged.
        *has_loop = found.map_or(*has_loop, |found| *found);
    }
    if state.buckling.is_some() || !(state.plan.is_complete() || *has_loop) {
        return Browser::Gallery;
    }
    let (browser, label, tip) = if state.plan.is_complete() {
        (Browser::BranchTree, "Branch tree", "The choices around the selected vertex.")
    } else {
        (Browser::Loop, "Loop", "Swing a vertex by hand, and watch the last edge close.")
    };
    let options = [(false, "Gallery", "Thumbnails of the embeddings."), (true, label, tip)];
    let wanted = widgets::segments(ui, Some(closer.0), &options).unwrap_or(closer.0);
    closer.0 = wanted && !gallery.is_turning();
    if closer.0 { browser } else { Browser::Gallery }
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
    ui.horizontal(|ui| {
        let tip = "Allow only shapes that do not pass through themselves. Solving, flipping, counting and advice all keep to it.";
        ui.checkbox(&mut asked.no_crossing, "No crossing").on_hover_text(tip);
        let mut is_limited = asked.max_fold.is_some();
        let mut degrees = asked.max_fold.unwrap_or(USUAL_FOLD);
        ui.checkbox(&mut is_limited, "Fold limit").on_hover_text("Allow only shapes in which no two faces fold further than this from flat.");
        if is_limited {
            let field = egui::DragValue::new(&mut degrees).range(0.0..=180.0).speed(0.5).suffix("°").update_while_editing(false);
            ui.add(field).on_hover_text("Drag, or click to type.");
        }
        asked.max_fold = is_limited.then_some(degrees);
    });
    if framework.is_creased() {
        let tip = "Allow only shapes in which no mountain folds as a valley, and no valley as a mountain.";
        ui.checkbox(&mut asked.keep_creases, "Keep mountains and valleys").on_hover_text(tip);
    }
    if *asked != before {
        edits.write(EditRequest::Live(Edit::Conditions(*asked)));
    }
}

pub fn summary(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    insight: Res<Insight>,
    mut requests: MessageWriter<CountForLonger>,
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
        "Shapes that keep every length and pin, and meet the conditions below. With no pins, mirror images count separately.",
    );
    let tip = "Exhaustive: every branch was followed. Numerical: finished, but resting on sampling or a tolerance. Lower bound: there may be more.";
    widgets::fact(ui, "Completeness", count.map_or("…".into(), |count| count.completeness().to_string()), tip);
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
    match insight.counting() {
        Some(control) if widgets::progress(ui, "Counting", control, "Stop") => control.cancel(),
        None if unfinished
            && ui
                .button("Count for longer")
                .on_hover_text(format!("Search for up to {LONG_SECONDS} s. Stopping keeps what was found."))
                .clicked() =>
        {
            requests.write(CountForLonger);
        }
        _ => {}
    }
}
