//! One shape: the first that a strategy finds, or else the nearest, with an honest verdict on it.

use super::attempt::Attempt;
use super::folding::fold::fold;
use super::folding::report::compared;
use super::global::best_fit::is_small;
use super::global::pieces;
use super::global::suspects::strained_vertices;
use super::options::{Method, Options};
use super::outcome::{NoEmbedding, Solution, Verdict};
use super::problem::Problem;
use super::reference::methods;
use super::remark::{Contradiction, Remark};
use super::strategy::{Strategy, Wanted};
use super::surface::find::SETTLED;
use super::surface::second_opinion::second_opinion;
use crate::Control;
use crate::geometry::{enclosed_volume, upside_down};
use crate::model::{Conditions, Embedding, Framework};
use crate::numerics::minimise::Stop;
use std::sync::Arc;

/// A relative length error up to this may come from measuring. Beyond it, the lengths themselves are suspect.
const MEASURING_ERROR: f64 = 0.05;
/// Over-determined lengths that a shape keeps to this fraction are taken to be noisy, not contradictory.
const NOISY: f64 = 2e-3;
/// A shape that keeps the lengths to this is as good as a workshop could make.
const NEAR: f64 = 1e-3;
/// Up to this many vertices, thinning an open sheet from another start takes a few seconds, and may do better.
const QUICK_TO_THIN: usize = 1000;

/// A shape for the framework, from its lengths and pins alone.
pub fn solve(framework: &Arc<Framework>, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
    Problem::new(framework).solve(options, control)
}

impl Problem {
    pub fn solve(&self, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
        let by_default =
            || if self.framework().is_creased() { by_creases(self, control) } else { by_pieces(self, control) };
        let found = match options.method() {
            Method::March => by_default(),
            method => methods::solve(self.plan(), method, &by_default, control),
        };
        let mut solution = found.map_err(|why| NoEmbedding::new(self.framework(), vec![why], None))?;
        let error = solution.embedding.max_length_error();
        if solution.verdict == Verdict::Fails || error > MEASURING_ERROR {
            self.blame_simplex(&mut solution);
        }
        solution.check_conditions(self.framework(), false);
        if solution.verdict == Verdict::Fails && !options.wants_best_fit() {
            return Err(solution.into_failure(self.framework()));
        }
        Ok(solution)
    }

    /// Points at an impossible triangle or tetrahedron, if that is why the lengths are not kept.
    fn blame_simplex(&self, solution: &mut Solution) {
        let Some(Contradiction::Simplex { vertices }) = self.impossible_simplex() else { return };
        // One edge that explains it all says more.
        if solution.suspects.len() == 1 {
            return;
        }
        let pairs = vertices.iter().flat_map(|&a| vertices.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
        solution.suspects = pairs.filter_map(|(a, b)| self.framework().graph().edge_between(a, b)).collect();
        solution.remarks.insert(0, Remark::Contradiction(Contradiction::Simplex { vertices }));
    }
}

/// The pattern as it folds. Failing that, its mountains and valleys choose among the embeddings, if any has them all.
fn by_creases(problem: &Problem, control: &Control) -> Result<Solution, Remark> {
    let framework = problem.framework();
    if let Some(folded) = fold(framework, control) {
        tracing::debug!("Folding, for one shape: the creases fold with every length kept");
        return Ok(folded);
    }
    tracing::debug!("Folding, for one shape: it does not apply, or the lengths were not kept");
    let creased = Conditions { keep_creases: true, ..framework.conditions() };
    let mut solution = by_pieces(&Problem::planned(&problem.plan().under(creased).into()), control)?;
    if !framework.admits(solution.embedding.positions()) {
        return Ok(solution);
    }
    if !framework.conditions().keep_creases {
        solution.remarks.retain(|remark| !matches!(remark, Remark::Breaks { .. }));
        solution.verdict = Verdict::Keeps;
    }
    Ok(compared(framework, solution, 1.0))
}

fn by_pieces(problem: &Problem, control: &Control) -> Result<Solution, Remark> {
    let framework = problem.framework();
    let Some(pieces) = pieces::pieces(framework).filter(|_| !framework.material().is_plate()) else {
        return by_strategies(problem, control);
    };
    let solve = |piece: Framework| {
        let solution = by_strategies(&Problem::new(&Arc::new(piece)), &control.quiet()).ok()?;
        Some(solution.embedding.positions().to_vec())
    };
    let Some(shape) = pieces::assembled(framework, &pieces, control, &solve) else {
        return by_strategies(problem, control);
    };
    let mut solution = Solution::judged(framework, shape, vec![Remark::Pieces(pieces.len())]);
    if solution.verdict == Verdict::Keeps {
        return Ok(solution);
    }
    let stopped = Remark::StoppedShort(if control.should_stop() { Stop::Interrupted } else { Stop::Stalled });
    solution.remarks = vec![problem.broken_pins().map_or(stopped, Remark::Contradiction)];
    Ok(as_best_fit(problem, solution, control))
}

fn by_strategies(problem: &Problem, control: &Control) -> Result<Solution, Remark> {
    let framework = problem.framework();
    // Why the strategies so far have no shape, and the nearest that they came.
    let mut obstacle = problem.broken_pins().map(Remark::Contradiction);
    let mut nearest: Option<Solution> = None;
    // An embedding that breaks a condition, in case no strategy does better.
    let mut breaking = None;
    let is_checked = is_checked(problem);
    let is_large = framework.vertex_count() > QUICK_TO_THIN || (!is_small(framework) && framework.is_closed());
    for strategy in Strategy::for_problem(problem, Wanted::One) {
        let least_error = nearest.as_ref().map(|solution| solution.embedding.max_length_error());
        // On a large mesh another start takes long and ends in the same basin, unless a checked march can give it.
        let is_settled = least_error.is_some_and(|error| error <= SETTLED && is_large && !is_checked);
        if is_settled
            || (nearest.is_some() && control.should_stop())
            || (breaking.is_some() && (is_large || control.should_stop()))
        {
            tracing::debug!(
                "{strategy:?} and later strategies are not tried: the shape in hand is as good as they would give in time"
            );
            break;
        }
        // Once lengths are seen not to fit, all that is left to find is the shape that comes nearest.
        let is_hopeless = obstacle.as_ref().is_some_and(|why| why.proof().is_some())
            || (nearest.is_some() && problem.impossible_simplex().is_some());
        let is_for_nearest = match strategy {
            Strategy::Surface | Strategy::Lifting => !is_checked,
            Strategy::Refitting => true,
            other => other.is_minimiser(),
        };
        if is_hopeless && !is_for_nearest {
            tracing::debug!("{strategy:?} is not tried: the lengths are known not to fit");
            continue;
        }
        match strategy.find(problem, control) {
            Attempt::Final(solution) if !framework.meets_conditions(solution.embedding.positions()) => {
                breaking.get_or_insert(solution);
            }
            Attempt::Nothing(why)
                if strategy == Strategy::March && framework.has_conditions() && !framework.material().is_plate() =>
            {
                match march_regardless(problem, why, control) {
                    Ok(solution) => return Ok(right_side_out(framework, solution)),
                    Err(why) => obstacle = why.or(obstacle),
                }
            }
            Attempt::Final(mut solution) => {
                solution.remarks.splice(0..0, preface(problem, strategy, obstacle));
                if matches!(strategy, Strategy::March | Strategy::Loops) {
                    let marched = solution.embedding.shared();
                    solution = second_opinion(problem, &marched, control).unwrap_or(solution);
                }
                return Ok(right_side_out(framework, solution));
            }
            Attempt::Near(solution) if is_nearer(&solution, nearest.as_ref()) => nearest = Some(solution),
            Attempt::Near(_) => {}
            Attempt::Nothing(why) => obstacle = why.or(obstacle),
        }
    }
    if let Some(solution) = breaking {
        return Ok(right_side_out(framework, solution));
    }
    // Lengths that are given as exact may be noisy all the same.
    if framework.is_exact() && problem.grid().is_some() {
        match Strategy::Rows.find(problem, control) {
            Attempt::Final(solution) => return Ok(solution),
            Attempt::Near(solution) if is_nearer(&solution, nearest.as_ref()) => nearest = Some(solution),
            _ => {}
        }
    }
    let obstacle = obstacle.unwrap_or_else(|| Remark::Unreached { vertices: problem.plan().unreached() });
    let Some(mut solution) = nearest else { return Err(obstacle) };
    // That no march reaches a mesh is the least of what there is to say about it.
    let place = if matches!(obstacle, Remark::Unreached { .. }) { solution.remarks.len() } else { 0 };
    solution.remarks.insert(place, obstacle);
    Ok(as_best_fit(problem, right_side_out(framework, solution), control))
}

fn is_nearer(solution: &Solution, other: Option<&Solution>) -> bool {
    other.is_none_or(|other| solution.embedding.max_length_error() < other.embedding.max_length_error())
}

/// After a march that came to nothing for the reason `why`, tells whether the conditions or the lengths are to blame.
fn march_regardless(problem: &Problem, why: Option<Remark>, control: &Control) -> Result<Solution, Option<Remark>> {
    let unconditioned = Problem::planned(&problem.plan().under(Conditions::NONE).into());
    match Strategy::March.find(&unconditioned, control) {
        Attempt::Final(mut solution) => {
            solution.check_conditions(problem.framework(), matches!(why, Some(Remark::EveryBranchEnds { .. })));
            Ok(solution)
        }
        Attempt::Near(_) => Err(None),
        Attempt::Nothing(why) => Err(why),
    }
}

/// Whether a march reaches every vertex, with edges to spare.
fn is_checked(problem: &Problem) -> bool {
    problem.plan().is_complete() && problem.plan().checks() > 0
}

/// Of a free closed mesh's two mirror images, the one that shows its front faces on the outside.
fn right_side_out(framework: &Framework, mut solution: Solution) -> Solution {
    let is_inside_out = || enclosed_volume(framework.faces(), solution.embedding.positions()) < 0.0;
    let may_mirror = framework.pin_map().is_empty() && !framework.is_creased();
    if may_mirror && !framework.faces().is_empty() && is_inside_out() && framework.is_closed() {
        solution.carry(framework, upside_down);
    }
    solution
}

/// Why a later strategy had to find the shape. That it did refutes whatever an earlier one concluded.
fn preface(problem: &Problem, strategy: Strategy, obstacle: Option<Remark>) -> Option<Remark> {
    match strategy {
        Strategy::Rows | Strategy::March | Strategy::Refitting | Strategy::Loops => None,
        Strategy::Growth => obstacle,
        _ if problem.plan().is_complete() => Some(Remark::MarchDidNotGetThrough),
        _ => Some(Remark::Unreached { vertices: problem.plan().unreached() }),
    }
}

/// Judges a shape that does not keep the lengths: it is an answer if they are measured or noisy.
fn as_best_fit(problem: &Problem, mut solution: Solution, control: &Control) -> Solution {
    let framework = problem.framework();
    let length_error = solution.embedding.max_length_error();
    let clashes = |remark: &Remark| remark.proof().is_some() || *remark == Remark::LoopNeverCloses;
    let known_to_clash = solution.remarks.iter().any(clashes);
    let near = (length_error <= NEAR && framework.is_exact() && !known_to_clash)
        .then(|| Remark::Near { length_error, vertices: strained_vertices(framework, &solution.embedding) });
    let has_spare_edges = problem.plan().checks() > 0 || framework.spare_edges() > 0;
    let is_noisy = has_spare_edges && length_error <= NOISY;
    if !control.should_stop() && (!framework.is_exact() || is_noisy) {
        solution.verdict = Verdict::BestFit;
        solution.remarks = vec![near.unwrap_or(Remark::BestFit { length_error })];
    } else if near.is_some() {
        solution.remarks.retain(|remark| !matches!(remark, Remark::Unreached { .. }));
        solution.remarks.splice(0..0, near);
    } else if framework.is_exact() && length_error < MEASURING_ERROR && (known_to_clash || has_spare_edges) {
        solution.remarks.push(Remark::TakenAsExact);
    }
    // Each suspect costs a fit, which on a large mesh is only worth it if some length must be wrong.
    let is_suspicious = has_spare_edges && (known_to_clash || is_checked(problem) || is_small(framework));
    solution.blame_lengths(framework, known_to_clash, is_suspicious.then_some(&first_embedding), control);
    solution
}

/// By the march, or where there is none by whatever comes first.
fn first_embedding(framework: Framework, control: &Control) -> Option<Embedding> {
    let problem = Problem::new(&Arc::new(framework));
    let is_telling = |strategy: &Strategy| !(problem.plan().is_complete() && strategy.is_minimiser());
    let found = |strategy: Strategy| match strategy.find(&problem, control) {
        Attempt::Final(solution) => Some(solution.embedding),
        _ => None,
    };
    Strategy::for_problem(&problem, Wanted::One)
        .filter(is_telling)
        .take_while(|_| !control.should_stop())
        .find_map(found)
}
