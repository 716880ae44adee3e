//! Bettering the embedding that a march or a loop has found: the convex one, or a smoother one where a march wandered.

use super::charts::Charts;
use super::{convex, find};
use crate::geometry::Point;
use crate::model::layers::{layers, rows};
use crate::numerics::tolerances::is_clearly_less;
use crate::solve::attempt::Attempt;
use crate::solve::march::objective::Objective;
use crate::solve::march::search::Search;
use crate::solve::outcome::Solution;
use crate::solve::problem::Problem;
use crate::solve::remark::Remark;
use crate::{Control, work};

/// A march with more choices and rows than this may have lost its way, if it leaves a fold of more than so many degrees.
const MANY_CHOICES: usize = 100;
const FEW_ROWS: usize = 4;
const SHARP_DEGREES: f64 = 60.0;
/// There is a shape already, so a better one is worth a second or two.
const BUDGET: u64 = 2 * work::BILLION;
const BUDGET_PER_VERTEX: u64 = 4 * work::MILLION;

pub fn second_opinion(problem: &Problem, marched: &[Point], control: &Control) -> Option<Solution> {
    let framework = problem.framework();
    let plan = problem.plan();
    if framework.material().is_plate() || problem.is_braced() || plan.choices() + plan.unreached_count() <= 1 {
        return None;
    }
    let control = control.budgeted(BUDGET + BUDGET_PER_VERTEX * marched.len() as u64);
    let convex = framework.is_closed().then(|| convex_instead(problem, problem.charts()?, marched, &control)).flatten();
    let better =
        convex.or_else(|| has_wandered(problem, marched).then(|| smoother(problem, marched, &control)).flatten());
    better.filter(|solution| framework.meets_conditions(solution.embedding.positions()))
}

fn convex_instead(problem: &Problem, charts: &Charts, marched: &[Point], control: &Control) -> Option<Solution> {
    let framework = problem.framework();
    let is_dented = |shape: &[Point]| convex::has_dents(framework, charts, shape);
    let attempt = (convex::may_be_convex(framework, charts) && is_dented(marched))
        .then(|| find::convex_only(framework, charts, control))?;
    let Attempt::Final(solution) = attempt else { return None };
    (!is_dented(solution.embedding.positions())).then(|| Solution { remarks: vec![Remark::Convex], ..solution })
}

fn has_wandered(problem: &Problem, marched: &[Point]) -> bool {
    let framework = problem.framework();
    let plan = problem.plan();
    plan.is_complete()
        && plan.choices() > MANY_CHOICES
        && framework.largest_fold(marched).to_degrees() > SHARP_DEGREES
        && rows(&layers(framework, plan.anchors().iter().map(|anchor| anchor.0))).len() > FEW_ROWS
}

/// The least bent of the widest beam's shape and two smooth ones, if that is less bent than the marched one.
fn smoother(problem: &Problem, marched: &[Point], control: &Control) -> Option<Solution> {
    let framework = problem.framework();
    let plan = problem.plan();
    let halves = [control.share(2), control.share(2)];
    let by_beam = || {
        let search = Search { plan, forced: &[], control: &halves[0] };
        let shape = search.beam(&Objective::bending(plan), search.widths(1).last()?, &plan.start(), 0)?;
        Some(Attempt::fitted(framework, shape, Vec::new(), &halves[0]))
    };
    let smoothed = |rough, control| Some(find::smooth_out(framework, problem.charts()?, rough, control));
    let ((beamed, from_flat), from_marched) =
        rayon::join(|| (by_beam(), smoothed(None, &halves[0])), || smoothed(Some(marched), &halves[1]));
    let embeddings = [beamed, from_marched, from_flat].into_iter().flatten().filter_map(|attempt| match attempt {
        Attempt::Final(solution) => Some((framework.bending(solution.embedding.positions()), solution)),
        _ => None,
    });
    let (bending, solution) = embeddings.min_by(|one, other| one.0.total_cmp(&other.0))?;
    is_clearly_less(bending, framework.bending(marched)).then_some(solution)
}
