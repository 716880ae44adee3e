//! What a strategy reports back.

use super::completeness::Completeness;
use super::conditions::untangle::untangle;
use super::global::journal::{Frame, Journal, Stage};
use super::measured::fitting::{Fitter, within_tolerance};
use super::outcome::{Solution, Verdict};
use super::remark::{Contradiction, Remark};
use crate::Control;
use crate::geometry::Point;
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::Stop;

/// Takes an embedding, and says whether to go on.
pub type Sink<'a> = &'a mut dyn FnMut(Vec<Point>) -> bool;

/// What became of an embedding that was reached.
pub enum Reception {
    New,
    Known,
    Enough,
}

/// The end of a search for one shape.
pub enum Attempt {
    /// No later strategy could do better.
    Final(Solution),
    /// The nearest shape that it reached, which does not keep the lengths.
    Near(Solution),
    /// With the reason, if it has one.
    Nothing(Option<Remark>),
}

impl Attempt {
    /// A shape that was built from some of its lengths, fitted to them all if they are measured.
    pub fn fitted(framework: &Framework, shape: Vec<Point>, remarks: Vec<Remark>, control: &Control) -> Self {
        let mut shape = Embedding::new(framework, shape);
        if !framework.is_exact() {
            shape = Fitter::new(framework).fit(&shape, control);
        }
        let solution = Solution::of(framework, shape, remarks);
        match solution.verdict {
            Verdict::Keeps => Self::Final(solution),
            _ if framework.is_exact() => Self::Nothing(Some(Remark::MarchTooRough)),
            _ => Self::Near(solution),
        }
    }

    /// Where a minimiser came to a `stop`.
    pub fn minimised(journal: Journal, shape: Vec<Point>, stop: Stop) -> Self {
        let shape = within_tolerance(journal.framework, Embedding::new(journal.framework, shape), journal.control);
        let mut solution = Solution::reached(journal, shape.positions().to_vec(), Vec::new());
        if solution.verdict == Verdict::Keeps {
            solution.remarks.push(Remark::Minimised);
            return Self::Final(solution);
        }
        solution.remarks.extend((stop != Stop::Converged).then_some(Remark::StoppedShort(stop)));
        Self::Near(solution)
    }

    /// The same, with an embedding that breaks the conditions brought within them if a local search can.
    #[must_use]
    pub fn untangled(self, framework: &Framework, control: &Control) -> Self {
        let Self::Final(mut solution) = self else { return self };
        let shape = solution.embedding.positions();
        let is_tangled =
            !framework.meets_conditions(shape) && framework.admits(shape) && !framework.material().is_plate();
        if let Some(shape) = is_tangled.then(|| untangle(framework, shape, control)).flatten() {
            solution.embedding = Embedding::new(framework, shape);
            let iteration = solution.frames.last().map_or(0, |last| last.iteration + 1);
            solution.frames.push(Frame { stage: Stage::Untangling, iteration, shape: solution.embedding.clone() });
        }
        Self::Final(solution)
    }

    /// Why the search ended, for the log.
    pub(super) fn ending(&self, control: &Control) -> String {
        let stopped = if control.should_stop() { ", and its time or budget ran out" } else { "" };
        match self {
            Self::Final(solution) => {
                format!("found one, with a length error of {:.1e}", solution.embedding.max_length_error())
            }
            Self::Near(solution) => {
                format!("came no nearer than a length error of {:.1e}{stopped}", solution.embedding.max_length_error())
            }
            Self::Nothing(Some(Remark::EveryBranchEnds { .. })) => "every branch ends".into(),
            Self::Nothing(Some(Remark::GaveUp { work, .. })) => format!("gave up after {work} units of work"),
            Self::Nothing(Some(Remark::LoopNeverCloses)) => "a loop never closes".into(),
            Self::Nothing(Some(Remark::MarchTooRough)) => "its shape does not fit all the lengths".into(),
            Self::Nothing(Some(Remark::Contradiction(_))) => "the lengths contradict each other".into(),
            Self::Nothing(_) => format!("found none{stopped}"),
        }
    }

    /// A list of the one shape, if that is an embedding.
    pub fn offer(self, framework: &Framework, sink: Sink) -> Coverage {
        if let Self::Final(Solution { embedding, .. }) = self
            && framework.accepts(embedding.positions())
        {
            sink(embedding.positions().to_vec());
        }
        Coverage::Partial
    }
}

/// The end of a search for every shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// It found them all.
    Whole(Completeness),
    /// It cannot see them all, and a later strategy may find others.
    Partial,
    /// It has more to search than it was given work for, and no later strategy would do better.
    Unfinished,
}

impl Coverage {
    /// Why the search ended, for the log.
    pub(super) fn ending(self, control: &Control) -> String {
        match self {
            Self::Whole(completeness) => format!("that is all of them ({completeness})"),
            _ if control.should_stop() => "its time or budget ran out".into(),
            Self::Partial => "it cannot see them all".into(),
            Self::Unfinished => "it stopped with more to search".into(),
        }
    }
}

/// How a list ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Listing {
    Impossible(Contradiction),
    Whole(Completeness),
    Unfinished,
    /// A search finished, and then a shape turned up that it had missed.
    Refuted,
}

impl Listing {
    pub fn completeness(&self) -> Completeness {
        match self {
            Self::Impossible(_) => Completeness::Exhaustive,
            Self::Whole(completeness) => *completeness,
            Self::Unfinished | Self::Refuted => Completeness::LowerBound,
        }
    }
}
