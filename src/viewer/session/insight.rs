//! What is worked out about the document in the background, whichever panel is open.

use super::document::OpenDocument;
use super::editor::Editor;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::runtime::derived::{Derived, Same, Stream};
use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::runtime::wake;
use bevy::prelude::*;
use isomarch::Embedding;
use isomarch::front::document::State;
use isomarch::front::document::explore::known::KnownShapes;
use isomarch::front::document::explore::tree::{Prospect, survey_flips};
use isomarch::front::io::scene::Shape;
use isomarch::front::use_cases::analysing::trust;
use isomarch::front::use_cases::counting::{Census, Certified};
use isomarch::front::use_cases::types::Trust;
use isomarch::front::work;
use isomarch::{Completeness, Control, Count, Framework, Uncountable};
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Larger meshes are counted only when the user asks.
const COUNTED_UNASKED: usize = 20_000;
/// A survey tries a repair at every step, so a longer march would take minutes.
const SURVEYED_STEPS: usize = 1500;
/// With no march it tries as many vertices as its budget pays for, which beyond this size is too few to show.
const SURVEYED_VERTICES: usize = 10_000;
const SURVEY_BUDGET: u64 = 20 * work::BILLION;
/// For a count that was not asked for: about a second, and more for a large mesh.
const QUICK_BUDGET: u64 = 700 * work::MILLION;
const QUICK_BUDGET_PER_VERTEX: u64 = work::MILLION / 4;
/// A count that was asked for is given a time, which its tooltip states.
const LONG_SECONDS: f64 = 120.0;

/// Telling known shapes apart is spread over frames.
const SORTING_A_FRAME: Duration = Duration::from_millis(4);

#[derive(Resource, Default)]
pub struct Insight {
    /// As the search gave it.
    pub count: Option<Arc<Result<Count, Uncountable>>>,
    /// The same, but never below the number of known shapes.
    raised: Option<Count>,
    known: Option<KnownShapes>,
    /// For each vertex that has been tried: whether it can be flipped, or `None` if the search gave up.
    pub flips: HashMap<usize, Option<bool>>,
    trust: Option<Arc<Option<Trust>>>,
    seen: Option<Same<State>>,
    /// The framework for which the user asked for a long count, and how many times.
    thorough: Option<(Same<Framework>, u32)>,
    counting: Derived<(Same<Framework>, u32), Result<Count, Uncountable>>,
    /// The framework whose count the user asked to have proved.
    to_prove: Option<Same<Framework>>,
    proving: Derived<Same<Framework>, Result<Arc<Certified>, Uncountable>>,
    pub certified: Option<Arc<Certified>>,
    comparing: Derived<Same<Framework>, Option<Count>>,
    counterpart: Option<Arc<Option<Count>>>,
    trusting: Derived<Same<State>, Option<Trust>>,
    survey: Stream<Same<State>, (usize, Prospect), ()>,
    /// How many of the survey's findings have been taken in.
    surveyed: usize,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Insight>()
        .add_systems(Respond, obey.in_set(Reply::Commands))
        .add_systems(EachFrame, update.in_set(Step::Insight));
}

fn obey(mut requests: MessageReader<Run>, document: Res<OpenDocument>, mut insight: ResMut<Insight>) {
    for Run(command) in requests.read() {
        let framework = Same::of(document.state().framework());
        match command {
            Command::CountForLonger => insight.thorough = Some((framework, insight.times_asked() + 1)),
            Command::Prove => {
                insight.to_prove = Some(framework);
                insight.proving = Derived::default();
            }
            _ => {}
        }
    }
}

fn update(
    document: Res<OpenDocument>,
    editor: Res<Editor>,
    mut insight: ResMut<Insight>,
    mut notices: MessageWriter<Notice>,
) {
    let state = document.state();
    let is_new = insight.seen != Some(Same::of(state));
    if is_new {
        insight.surveyed = 0;
        let own = state.is_embedding().then(|| state.shape.shared());
        insight.note_shapes(state, own.into_iter().chain(state.scene.favourites.iter().map(Embedding::shared)));
    }
    // While an edit is pending, nothing is worth starting.
    if editor.is_busy() && is_new {
        let Insight { known, to_prove, proving, certified, .. } = std::mem::take(&mut *insight);
        *insight = Insight { known, to_prove, proving, certified, ..default() };
        return;
    }
    insight.seen = Some(Same::of(state));
    insight.update_count(state);
    notices.write_batch(insight.update_proof(state));
    insight.raise_count();
    insight.update_counterpart(state);
    insight.update_march(state);
}

impl Insight {
    pub fn trust(&self) -> Option<&Trust> {
        self.trust.as_deref()?.as_ref()
    }

    /// The count without the scene's conditions, or if it has none without crossings, where that tells something.
    pub fn counterpart(&self) -> Option<&Count> {
        self.counterpart.as_deref()?.as_ref()
    }

    pub fn count(&self) -> Option<&Count> {
        self.raised.as_ref()
    }

    /// Records embeddings of the state's framework that are on show.
    pub fn note_shapes(&mut self, state: &State, shapes: impl Iterator<Item = Shape>) {
        self.known.take_if(|known| !known.is_of(state.framework()));
        let known = self.known.get_or_insert_with(|| KnownShapes::new(state.framework()));
        for shape in shapes {
            known.note(&shape);
            wake::now();
        }
    }

    /// Gives the news, when a proof has just ended.
    fn update_proof(&mut self, state: &Arc<State>) -> Option<Notice> {
        let framework = Same::of(state.framework());
        if self.to_prove.as_ref() != Some(&framework) {
            (self.to_prove, self.proving, self.certified) = Default::default();
            return None;
        }
        let was_running = self.proving.running().is_some();
        let subject = state.clone();
        let result = self.proving.get(framework, move |control| Census::of_state(&subject).certify(control));
        self.certified = result.as_deref().and_then(|result| result.clone().ok());
        let proved = self.certified.as_ref().map(|certified| &certified.proof.count);
        let is_better =
            |proved: &&Count| proved.completeness() != Completeness::LowerBound || !self.is_counted_beyond(proved);
        if let Some(count) = proved.filter(is_better).cloned() {
            self.count = Some(Arc::new(Ok(count)));
        }
        Some(match &*result.filter(|_| was_running)? {
            Ok(certified) if certified.proof.count.is_certified() => Notice::success(certified.sentences.join(" ")),
            Ok(certified) => Notice::info(certified.sentences.join(" ")),
            Err(why) => Notice::info(format!("Not proved: {why}.")),
        })
    }

    /// Whether the ordinary count says more than this lower bound.
    fn is_counted_beyond(&self, least: &Count) -> bool {
        let Some(Ok(own)) = self.count.as_deref() else { return false };
        own.completeness() != Completeness::LowerBound || own.to_u64().is_none_or(|own| Some(own) >= least.to_u64())
    }

    /// The control of the proof that is running.
    pub fn proving(&self) -> Option<&Control> {
        self.proving.running()
    }

    fn raise_count(&mut self) {
        self.raised = self.count.as_deref().and_then(|count| count.clone().ok());
        let (Some(Ok(count)), Some(known)) = (self.count.as_deref(), &mut self.known) else { return };
        // Shapes on show keep the lengths to a tolerance, so they cannot overrule a proof for the lengths as written.
        if count.is_certified() {
            return;
        }
        let began = Instant::now();
        while known.could_raise(count) {
            known.sort_one();
            if began.elapsed() > SORTING_A_FRAME {
                wake::now();
                break;
            }
        }
        self.raised = Some(known.raised(count));
    }

    /// The control of the count that is running.
    pub fn counting(&self) -> Option<&Control> {
        self.counting.running()
    }

    /// Whether the vertex's flip is known to work.
    pub fn can_flip(&self, vertex: usize) -> bool {
        self.flips.get(&vertex) == Some(&Some(true))
    }

    /// The vertices whose flip is known to work.
    pub fn flippable(&self) -> Vec<usize> {
        self.survey.items.iter().map(|item| item.0).filter(|&vertex| self.can_flip(vertex)).collect()
    }

    pub fn times_asked(&self) -> u32 {
        self.thorough.as_ref().map_or(0, |asked| asked.1)
    }

    fn update_count(&mut self, state: &Arc<State>) {
        self.thorough.take_if(|asked| asked.0 != Same::of(state.framework()));
        let asked = self.times_asked();
        let vertices = state.positions().len();
        if asked == 0 && vertices > COUNTED_UNASKED {
            self.count = None;
            return;
        }
        let budget = QUICK_BUDGET + QUICK_BUDGET_PER_VERTEX * vertices as u64;
        let subject = state.clone();
        self.count = self.counting.get((Same::of(state.framework()), asked), move |control| {
            let control = if asked > 0 { control.within(LONG_SECONDS) } else { control.budgeted(budget) };
            subject.count(&control)
        });
    }

    fn update_counterpart(&mut self, state: &Arc<State>) {
        let has_conditions = state.framework().has_conditions();
        let is_finished = |count: &Count| count.completeness() != Completeness::LowerBound && !count.is_infinite();
        let counted = self.count();
        let Some(own) =
            counted.filter(|count| has_conditions || is_finished(count) && count.to_u64() != Some(0)).cloned()
        else {
            self.counterpart = None;
            return;
        };
        let subject = state.clone();
        self.counterpart = self.comparing.get(Same::of(state.framework()), move |control| {
            let other = Census::of_state(&subject).counterpart(&control.budgeted(QUICK_BUDGET));
            other.filter(|other| has_conditions || is_finished(other) && other.to_u64() != own.to_u64())
        });
    }

    /// How far the march can be trusted, and which of its flips work.
    fn update_march(&mut self, state: &Arc<State>) {
        let subject = state.clone();
        let is_marched = state.plan.is_complete() && !state.plan.is_empty() && state.steps() == state.plan.len();

        self.trust = self.trusting.get(Same::of(state), move |_| is_marched.then(|| trust(&subject)).flatten());

        let subject = state.clone();
        self.survey.follow(Same::of(state), move |control, feed| {
            let is_surveyed = match subject.flips_by_popping() {
                // Nearly every vertex of a crease pattern flips, against its creases, and dots would only hide those.
                true => subject.positions().len() <= SURVEYED_VERTICES && !subject.unfolds,
                false => is_marched && subject.plan.len() <= SURVEYED_STEPS,
            };
            if is_surveyed && subject.is_embedding() {
                survey_flips(&subject, &control.budgeted(SURVEY_BUDGET), &mut |vertex, prospect| {
                    feed.push((vertex, prospect))
                });
            }
        });
        let works = |prospect: &Prospect| (*prospect != Prospect::Unknown).then_some(*prospect != Prospect::Ends);
        self.flips = self.survey.items.iter().map(|(vertex, prospect)| (*vertex, works(prospect))).collect();
        // With no march the count is found by the same flips, and must not say fewer than the survey does.
        let fresh = self.survey.items.iter().skip(self.surveyed).filter(|_| state.flips_by_popping());
        let shapes: Vec<Shape> = fresh.filter_map(|item| item.1.shape().cloned()).collect();
        self.surveyed = self.survey.items.len();
        self.note_shapes(state, shapes.into_iter());
    }
}
