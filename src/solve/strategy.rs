//! The ways to find shapes, in the order in which they are tried. Solving, listing and counting all go down this list.

use super::attempt::{Attempt, Coverage, Sink};
use super::global::{best_fit, lifting, loops, multistart};
use super::march::{find, list};
use super::measured::{refitting, rows};
use super::problem::Problem;
use super::sheet::growth;
use super::{sieve, surface};
use crate::Control;

/// Whether one shape is wanted, or every one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    One,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Fit a noisy grid row by row, keeping each row smooth.
    Rows,
    /// Place the vertices one by one, and search the tree of their choices.
    March,
    /// The same for measured lengths, fitting all that is placed wherever a candidate misses.
    Refitting,
    /// Swing a vertex on its circle until the mesh closes.
    Loops,
    /// Relax a sheet's elastic energy as it grows and thins.
    Growth,
    /// Turn the faces until their edges match, then thin the sheet.
    Surface,
    /// Untangle the bars in five dimensions.
    Lifting,
    /// Least squares, from a few good starts.
    Descent,
    /// Least squares, from many random starts.
    Multistart,
}

impl Strategy {
    /// From the quickest and surest to the slowest.
    const ORDER: [Self; 9] = [
        Self::Rows,
        Self::March,
        Self::Refitting,
        Self::Loops,
        Self::Growth,
        Self::Surface,
        Self::Lifting,
        Self::Descent,
        Self::Multistart,
    ];

    /// Those that apply. Each is asked only once those before it have had their turn.
    pub fn for_problem(problem: &Problem, wanted: Wanted) -> impl Iterator<Item = Self> + '_ {
        Self::ORDER.into_iter().filter(move |strategy| strategy.applies(problem, wanted))
    }

    pub fn applies(self, problem: &Problem, wanted: Wanted) -> bool {
        let framework = problem.framework();
        let is_sheet = problem.framework().sheet().is_some();
        match (self, wanted) {
            (Self::Rows | Self::Refitting, Wanted::All) => false,
            (Self::Rows, Wanted::One) => framework.tolerance() > 0.0 && problem.grid().is_some(),
            (Self::March, _) => problem.plan().is_complete(),
            (Self::Refitting, Wanted::One) => refitting::applies(framework) && problem.plan().is_complete(),
            (Self::Loops, Wanted::All) => problem.route().is_some(),
            // A minimiser finds a smoother shape than the first few branches of a long loop do.
            (Self::Loops, Wanted::One) => !is_sheet && problem.route().is_some_and(loops::Route::is_short),
            (Self::Growth, _) => is_sheet,
            // Where braces hold every vertex, the faces say little that a march does not.
            (Self::Surface, _) => !is_sheet && !problem.is_braced() && problem.charts().is_some(),
            (Self::Lifting, _) => !is_sheet && problem.charts().is_none(),
            (Self::Descent, _) => !is_sheet,
            (Self::Multistart, Wanted::All) => best_fit::is_small(framework),
            (Self::Multistart, Wanted::One) => !problem.plan().is_complete() && best_fit::is_small(framework),
        }
    }

    /// Whether it minimises, and so gives one shape that is near the lengths even where none keeps them.
    pub fn is_minimiser(self) -> bool {
        matches!(self, Self::Growth | Self::Surface | Self::Lifting | Self::Descent)
    }

    /// Seeks the least bent shape.
    pub fn find(self, problem: &Problem, control: &Control) -> Attempt {
        let attempt = match self {
            Self::Rows => {
                problem.grid().map_or(Attempt::Nothing(None), |grid| rows::best_fit(problem.framework(), grid, control))
            }
            Self::March => find::least_bent(problem.plan(), control),
            Self::Refitting => find::by_refitting(problem.plan(), control),
            Self::Loops => problem.route().map_or(Attempt::Nothing(None), |route| route.least_bent(control)),
            Self::Growth => growth::grow(problem.framework(), control),
            Self::Surface => {
                let find = |charts| surface::find::find(problem.framework(), charts, control);
                problem.charts().map_or(Attempt::Nothing(None), find)
            }
            Self::Lifting => lifting::unfold(problem.framework(), control),
            Self::Descent => best_fit::descend(problem.plan(), control),
            Self::Multistart => multistart::first(problem.plan(), control),
        };
        let attempt = attempt.untangled(problem.framework(), control);
        tracing::debug!("{self:?}, for one shape: {}", attempt.ending(control));
        attempt
    }

    /// Gives `sink` each embedding that it finds.
    pub fn list(self, problem: &Problem, control: &Control, sink: Sink) -> Coverage {
        let mut found = 0;
        let coverage = self.walk(problem, control, &mut |shape| {
            found += 1;
            sink(shape)
        });
        tracing::debug!("{self:?}, for all shapes: {found} found; {}", coverage.ending(control));
        coverage
    }

    fn walk(self, problem: &Problem, control: &Control, sink: Sink) -> Coverage {
        match self {
            Self::March => {
                let framework = problem.framework();
                list::every_leaf(problem.plan(), sieve::applies(framework) && !framework.is_exact(), control, sink)
            }
            Self::Loops => problem.route().map_or(Coverage::Partial, |route| route.list(control, sink)),
            Self::Refitting => {
                list::by_refitting(problem.plan(), control, sink);
                Coverage::Partial
            }
            Self::Rows | Self::Growth | Self::Surface | Self::Lifting | Self::Descent => {
                self.find(problem, control).offer(problem.framework(), sink)
            }
            Self::Multistart => {
                multistart::multistart(problem.plan(), multistart::PATIENCE, control, sink);
                Coverage::Partial
            }
        }
    }
}
