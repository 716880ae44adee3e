//! Every shape of a small framework, with an attempt to refute the list.
//!
//! A march or a loop can lose shapes to rounding and to special position, without knowing. So unless it was exact and met
//! nothing doubtful, other shapes are sought: the one that is known, mirror images, and minimisers' results. If one of
//! them is new, the list is only a lower bound.

use super::attempt::{Coverage, Listing, Reception, Sink};
use super::completeness::Completeness;
use super::global::multistart::{self, PATIENCE};
use super::local::tour::tour;
use super::problem::Problem;
use super::sieve::{self, Sieve};
use super::strategy::{Strategy, Wanted};
use crate::geometry::Point;
use crate::model::{Embedding, Framework};
use crate::{Control, work};

/// Random starts seldom reach an embedding of more vertices than this, and so refute nothing.
const LARGEST_SCATTERED: usize = 24;
/// The loops of more vertices than this may use up all the time before their first shape, so a minimiser and
/// some flips go first.
const QUICK_LOOPS: usize = 12;
const FIRST_SHAPE: u64 = 500 * work::MILLION;
const FIRST_FLIPS: u64 = 100 * work::MILLION;
/// The starts to try against a finished search, and more where equal lengths hint at special position.
const SPOT_CHECK: u64 = 32;
const CLOSE_CHECK: u64 = 400;
/// A search is given so many times the tolerance, but not so much that it takes thin triangles for lines.
const LENIENCE: f64 = 6.0;
const MOST_LENIENT: f64 = 3e-3;
/// Lengths that differ by less than this part are equal.
const EQUAL: f64 = 1e-9;

struct Census<'a, 'b> {
    problem: &'a Problem,
    control: &'a Control,
    sink: Sink<'b>,
    sieve: Sieve<'a>,
    listed: usize,
    /// How many of the shapes listed have had their mirror image tried.
    mirrored: usize,
    has_minimised: bool,
    is_wanted: bool,
}

/// Gives `sink` each embedding once. `known` is listed if the search misses it, and only flips start from it.
pub fn list(problem: &Problem, known: Option<&[Point]>, control: &Control, sink: Sink) -> Listing {
    let sieve = Sieve::new(problem.framework());
    let mut census =
        Census { problem, control, sink, sieve, listed: 0, mirrored: 0, has_minimised: false, is_wanted: true };
    let systematic = [Strategy::March, Strategy::Loops].into_iter().find(|way| way.applies(problem, Wanted::All));
    if !problem.plan().is_complete() && problem.framework().vertex_count() > QUICK_LOOPS {
        if known.is_none() {
            census.minimise(&control.share(2).budgeted(FIRST_SHAPE));
        }
        census.take_known_shapes(known);
        if let Some(route) = problem.route() {
            // A long loop seldom finishes, and finds shapes far more slowly than flips do.
            census.flip(&control.share(2).budgeted(if route.is_short() { FIRST_FLIPS } else { u64::MAX }));
        }
    }
    let seeds = census.sieve.begin_roll_call();
    let coverage = systematic.map_or(Coverage::Partial, |strategy| census.search(strategy));
    if matches!(coverage, Coverage::Whole(_)) && Strategy::Refitting.applies(problem, Wanted::One) {
        census.run(Strategy::Refitting, control);
    }
    let has_missed_a_seed = !census.sieve.has_met_again(seeds);
    let found = census.listed;
    let is_clean = !census.sieve.has_dropped;
    census.take_ready_shapes(known);
    match coverage {
        Coverage::Whole(sure) => {
            let is_proved = sure == Completeness::Exhaustive && is_clean;
            if !is_proved && census.listed == found {
                census.spot_check();
            }
            if census.listed > found || has_missed_a_seed {
                census.scatter(PATIENCE);
                return Listing::Refuted;
            }
            match is_proved {
                _ if !census.is_wanted => Listing::Unfinished,
                true => Listing::Whole(sure),
                false if control.should_stop() => Listing::Unfinished,
                false => Listing::Whole(Completeness::Numerical),
            }
        }
        Coverage::Unfinished => Listing::Unfinished,
        Coverage::Partial => {
            census.minimise(control);
            census.flip(control);
            census.scatter(PATIENCE);
            Listing::Unfinished
        }
    }
}

/// Whether the mirror image of `shape` keeps the pins, and is another embedding.
pub fn has_other_mirror_image(problem: &Problem, shape: &[Point], control: &Control) -> bool {
    let Some(mirror) = sieve::mirror(problem.framework()) else { return false };
    let mut sieve = Sieve::new(problem.framework());
    [shape.to_vec(), mirror.carry(shape)]
        .into_iter()
        .all(|shape| sieve.pass(on_pins(problem, shape), control).is_some())
}

/// Tries to refute a finished search of a framework too large for a census, which found `only` one shape or none.
pub fn refute(
    problem: &Problem,
    only: Option<Vec<Point>>,
    known: Option<&[Point]>,
    control: &Control,
    sink: Sink,
) -> Listing {
    let mut sieve = Sieve::new(problem.framework());
    let found = usize::from(only.is_some());
    // A shape that the sieve cannot fit has been listed all the same, and nothing can be told apart from it.
    if only.is_some_and(|shape| sieve.pass(on_pins(problem, shape), control).is_none()) {
        return Listing::Whole(Completeness::Numerical);
    }
    let mut census =
        Census { problem, control, sink, sieve, listed: found, mirrored: 0, has_minimised: false, is_wanted: true };
    census.take_ready_shapes(known);
    if census.listed > found { Listing::Refuted } else { Listing::Whole(Completeness::Numerical) }
}

impl Census<'_, '_> {
    /// False once no more are wanted.
    fn offer(&mut self, candidate: Vec<Point>) -> bool {
        if self.is_wanted
            && let Some(shape) = self.sieve.pass(on_pins(self.problem, candidate), self.control)
        {
            self.listed += 1;
            self.is_wanted = (self.sink)(self.problem.plan().onto_held_triangle(shape.positions().to_vec()));
        }
        self.is_wanted
    }

    fn run(&mut self, strategy: Strategy, control: &Control) -> Coverage {
        let problem = self.problem;
        if self.is_wanted {
            strategy.list(problem, control, &mut |shape| self.offer(shape))
        } else {
            Coverage::Unfinished
        }
    }

    /// Runs a systematic search with more tolerance than the sieve has. It fits a few vertices at a time, in an order that
    /// follows the numbering, and would drop a shape that only just fits once they all give a little.
    fn search(&mut self, strategy: Strategy) -> Coverage {
        let tolerance = self.problem.framework().tolerance();
        let control = self.control;
        let widened = (LENIENCE * tolerance).min(MOST_LENIENT);
        let lenient = (widened > tolerance).then(|| self.problem.framework().with_tolerance(widened).ok()).flatten();
        match lenient.map(|framework| Problem::new(&framework.into())) {
            Some(lenient) if self.is_wanted && strategy.applies(&lenient, Wanted::All) => {
                strategy.list(&lenient, control, &mut |shape| self.offer(shape))
            }
            _ => self.run(strategy, control),
        }
    }

    /// The known shape, and the mirror images of all so far.
    fn take_known_shapes(&mut self, known: Option<&[Point]>) {
        known.into_iter().for_each(|shape| _ = self.offer(shape.to_vec()));
        self.take_mirror_images();
    }

    /// The same, or a minimiser's if there is no other.
    fn take_ready_shapes(&mut self, known: Option<&[Point]>) {
        self.take_known_shapes(known);
        if !(self.problem.plan().is_complete() && self.problem.framework().is_exact()) {
            self.minimise(self.control);
        }
        self.take_mirror_images();
    }

    /// Tries each minimiser until there is a shape. Once they have all run to their end, that is not repeated.
    fn minimise(&mut self, control: &Control) {
        let problem = self.problem;
        let rows = Some(Strategy::Rows).filter(|rows| rows.applies(problem, Wanted::One));
        let minimisers = Strategy::for_problem(problem, Wanted::All).filter(|strategy| strategy.is_minimiser());
        for strategy in rows.into_iter().chain(minimisers) {
            if self.listed == 0 && !self.has_minimised && !control.should_stop() {
                self.run(strategy, control);
            }
        }
        self.has_minimised |= !control.should_stop();
    }

    fn flip(&mut self, control: &Control) {
        if self.is_wanted {
            let starts = self.sieve.passed().map(|shape| shape.positions().to_vec()).collect();
            tour(self.problem.framework(), starts, control, &mut |shape| self.receive(shape));
        }
    }

    fn receive(&mut self, shape: Vec<Point>) -> Reception {
        let before = self.listed;
        match self.offer(shape) {
            false => Reception::Enough,
            true if self.listed > before => Reception::New,
            true => Reception::Known,
        }
    }

    fn take_mirror_images(&mut self) {
        let Some(mirror) = sieve::mirror(self.problem.framework()) else { return };
        let images: Vec<_> =
            self.sieve.passed().skip(self.mirrored).map(|shape| mirror.carry(shape.positions())).collect();
        self.mirrored += images.len();
        images.into_iter().all(|image| self.offer(image));
    }

    fn spot_check(&mut self) {
        let framework = self.problem.framework();
        self.minimise(self.control);
        if framework.vertex_count() <= LARGEST_SCATTERED {
            let is_suspect = self.listed == 0 || (framework.is_exact() && has_equal_lengths(framework));
            self.scatter(if is_suspect { CLOSE_CHECK } else { SPOT_CHECK });
        }
    }

    fn scatter(&mut self, patience: u64) {
        let problem = self.problem;
        let control = self.control;
        if self.is_wanted {
            multistart::scatter(problem.plan(), patience, control, &mut |shape| self.receive(shape));
        }
        self.take_mirror_images();
    }
}

fn on_pins(problem: &Problem, mut shape: Vec<Point>) -> Embedding {
    problem.framework().place_pins(&mut shape);
    Embedding::new(problem.framework(), shape)
}

fn has_equal_lengths(framework: &Framework) -> bool {
    let mut lengths: Vec<f64> = framework.edges().iter().map(|edge| edge.length).collect();
    lengths.sort_by(f64::total_cmp);
    lengths.windows(2).any(|pair| pair[1] - pair[0] <= EQUAL * pair[1])
}
