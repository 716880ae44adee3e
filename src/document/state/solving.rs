//! The state that solving a scene from its lengths gives.

use super::{Standing, State};
use crate::document::note::Note;
use crate::document::presentation::present;
use crate::geometry::Point;
use crate::geometry::align::Mirror;
use crate::io::Scene;
use crate::model::Embedding;
use crate::motion::form_finding;
use crate::solve::global::starts::flat_start;
use crate::solve::march::search::SMALL_TREE;
use crate::solve::{Method, Options, Plan, Problem, Remark, Verdict};
use crate::{Control, work};
use std::sync::Arc;

/// A target must be this many times less bent to be worth mentioning.
const CLEARLY_SMOOTHER: f64 = 1.05;
/// With a shape to fall back on, a hopeless search is not worth a long wait.
const FALLBACK_BUDGET: u64 = 2 * work::BILLION;
const FALLBACK_BUDGET_PER_VERTEX: u64 = 2 * work::MILLION;

impl State {
    /// Solves from lengths alone. A mesh that is free to move is then put beside its target, or beside `near`.
    pub fn solved(scene: Scene, near: Option<&[Point]>, control: &Control) -> Self {
        if !scene.framework.is_ordinary() {
            return Self::opened_in_space(Scene { places: None, ..scene }, control);
        }
        let framework = scene.framework.clone();
        let problem = Problem::new(&scene.framework);
        let is_answer = |target: &Arc<[Point]>| framework.accepts(target) && !framework.is_unfolded(target);
        let given = scene.target.clone().filter(|target| scene.method == Method::March && is_answer(target));
        let budget = FALLBACK_BUDGET + FALLBACK_BUDGET_PER_VERTEX * framework.vertex_count() as u64;
        let control = if given.is_some() { control.budgeted(budget) } else { control.clone() };
        let options = Options::default().with_method(scene.method).with_best_fit(true);
        let solution = form_finding::solve(&problem, &framework, options, &control);
        let plan = problem.into_plan();
        let is_solved = solution.as_ref().is_ok_and(|solution| solution.verdict == Verdict::Keeps);
        if let Some(target) = given.clone().filter(|_| !is_solved && !control.is_cancelled()) {
            let mut as_given =
                Self::planned(scene, plan, Embedding::new(&framework, target.clone()), Standing::AsGiven);
            as_given.notes.push(Note::ShownAsMeasured);
            if let Ok(mut solution) = solution {
                present(&framework, &mut solution, &target, Mirror::Allowed);
                let near = solution.remarks.into_iter().filter(|remark| matches!(remark, Remark::Near { .. }));
                as_given.notes.extend(near.map(Note::Solver));
                as_given.frames = solution.frames;
            }
            return as_given;
        }
        let mut solution = match solution {
            Ok(solution) => solution,
            Err(why) => {
                let shape = Embedding::new(&framework, near.map_or_else(|| flat_start(&framework), <[Point]>::to_vec));
                return Self { notes: vec![Note::Refused(why)], ..Self::planned(scene, plan, shape, Standing::Failed) };
            }
        };
        if let Some(reference) = scene.target.as_deref().or(near) {
            // The last shape of a closed mesh may be only a start, and must not turn this one inside out.
            let keeps_hand = scene.target.is_none() && framework.is_closed();
            present(&framework, &mut solution, reference, if keeps_hand { Mirror::Forbidden } else { Mirror::Allowed });
        }
        let scene = scene.folded_as_in(&solution);
        let plan = if Arc::ptr_eq(&scene.framework, &framework) { plan } else { Plan::new(&scene.framework) };
        let shape = solution.embedding;
        let is_smoother = |target: &Arc<[Point]>| {
            plan.choices() > SMALL_TREE
                && CLEARLY_SMOOTHER * framework.bending(target) < framework.bending(shape.positions())
        };
        let missed =
            given.filter(|target| !framework.is_creased() && is_smoother(target)).map(|_| Note::MissedSmoother);
        let only_breaks =
            matches!(solution.remarks.first(), Some(Remark::Breaks { .. })) && framework.admits(shape.positions());
        let standing = if only_breaks { Standing::Embedded } else { solution.verdict.into() };
        Self {
            notes: solution.remarks.into_iter().map(Note::Solver).chain(missed).collect(),
            frames: solution.frames,
            suspects: solution.suspects,
            rival: solution.rival,
            ..Self::planned(scene, plan, shape, standing)
        }
    }
}
