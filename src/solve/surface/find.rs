//! The shape of a surface: turn its faces, move it onto the pins, thin it, fit it, and mend what strain is left.

use super::charts::Charts;
use super::homology::Homology;
use super::spin_structure::SpinStructure;
use super::spinors::{BENDINGS, GENTLE_BENDINGS};
use super::{convex, smoothing, spinors};
use crate::Control;
use crate::geometry::align::Motion;
use crate::geometry::points::volume_from;
use crate::geometry::{Point, best_plane};
use crate::model::Framework;
use crate::numerics::minimise::Stop;
use crate::solve::attempt::Attempt;
use crate::solve::global::journal::Journal;
use crate::solve::global::starts::{flat_start, onto_pins, spread_out};
use crate::solve::local::mend;
use crate::solve::local::settler::{FINE_ROUND, FIRST_ROUND, Settler};

/// A shape with less strain than this is in the right basin, and no other start would do better.
pub const SETTLED: f64 = 0.01;
/// If the first start does not settle, up to this many spin structures are tried in all.
const TWISTS: u64 = 4;
/// Beyond this many vertices each start takes a minute, and there is only one.
const LARGEST_RESTARTED: usize = 20_000;
/// A finer convex mesh is smooth, and comes back convex as such. One that only nearly is would be inflated for minutes.
const LARGEST_INFLATED: usize = 2000;

/// Whether the faces reach every vertex.
pub fn applies(framework: &Framework) -> bool {
    let mut is_in_a_face = vec![false; framework.vertex_count()];
    framework.faces().iter().flatten().for_each(|&vertex| is_in_a_face[vertex] = true);
    !framework.hinges().is_empty() && !is_in_a_face.contains(&false)
}

/// Where the faces' turns are first guessed from.
#[derive(Clone, Copy)]
enum Guess<'a> {
    /// The eigenvectors, with so many of the first two loops twisted, as bits.
    Eigenvectors(u64),
    /// The scaling of the graph's path lengths.
    Scaling,
    /// The sheet laid flat from its pins.
    Flat,
    Shape(&'a [Point]),
}

pub fn find(framework: &Framework, charts: &Charts, control: &Control) -> Attempt {
    let homology = Homology::new(charts);
    let twists = (0..TWISTS).take_while(|twisted| twisted.checked_shr(homology.loops.len() as u32).unwrap_or(0) == 0);
    let mut guesses: Vec<Guess> = twists.map(Guess::Eigenvectors).collect();
    guesses.insert(1, Guess::Scaling);
    if framework.pin_span() >= 3 && !framework.is_closed() {
        guesses.insert(0, Guess::Flat);
    }
    let mut best: Option<(f64, Vec<Point>, Stop, Journal)> = None;
    for guess in guesses {
        let mut journal = Journal::new(framework, control);
        let Some((shape, stop)) = from_guess(charts, &homology, guess, &mut journal) else { break };
        let error = framework.max_length_error(&shape);
        if best.as_ref().is_none_or(|best| error < best.0) {
            best = Some((error, shape, stop, journal));
        }
        let is_settled = error <= SETTLED.max(framework.allowed_error());
        if is_settled || framework.vertex_count() > LARGEST_RESTARTED || control.should_stop() {
            break;
        }
    }
    let Some((error, mut shape, stop, mut journal)) = best else { return Attempt::Nothing(None) };
    if error <= SETTLED || framework.is_closed() {
        mend::mend(&mut shape, &mut journal);
    }
    Attempt::minimised(journal, shape, stop)
}

/// From the first start alone, which is enough for a convex polyhedron.
pub fn convex_only(framework: &Framework, charts: &Charts, control: &Control) -> Attempt {
    from_one_guess(framework, charts, Guess::Eigenvectors(0), control)
}

/// The smooth shape that a `rough` one leads to, or the flat sheet if there is none.
pub fn smooth_out(framework: &Framework, charts: &Charts, rough: Option<&[Point]>, control: &Control) -> Attempt {
    from_one_guess(framework, charts, rough.map_or(Guess::Flat, Guess::Shape), control)
}

fn from_one_guess(framework: &Framework, charts: &Charts, guess: Guess, control: &Control) -> Attempt {
    let mut journal = Journal::new(framework, control);
    let found = from_guess(charts, &Homology::new(charts), guess, &mut journal);
    found.map_or(Attempt::Nothing(None), |(shape, stop)| Attempt::minimised(journal, shape, stop))
}

fn from_guess(charts: &Charts, homology: &Homology, guess: Guess, journal: &mut Journal) -> Option<(Vec<Point>, Stop)> {
    let (twisted, rough) = match guess {
        Guess::Eigenvectors(twisted) => (twisted, None),
        Guess::Scaling => (0, Some(spread_out(journal.framework, 3))),
        Guess::Flat => (0, Some(flat_start(journal.framework))),
        Guess::Shape(shape) => (0, Some(shape.to_vec())),
    };
    let bendings: &[f64] = if matches!(guess, Guess::Shape(_)) { &GENTLE_BENDINGS } else { &BENDINGS };
    let spin = SpinStructure::new(charts, homology, twisted);
    let mut shape = spinors::immersed(charts, &spin, rough.as_deref(), bendings, journal)?;
    let stop = settle(charts, &mut shape, journal);
    Some((shape, stop))
}

fn settle(charts: &Charts, shape: &mut Vec<Point>, journal: &mut Journal) -> Stop {
    let framework = journal.framework;
    let mut carry = |motion: Motion, shape: &mut Vec<Point>| {
        *shape = motion.carry(shape);
        journal.carry(|frame| motion.carry(frame));
    };
    let pins: Vec<Point> = framework.pin_map().values().copied().collect();
    carry(if pins.is_empty() { Motion::laying_flat(shape) } else { onto_pins(framework, shape) }, shape);
    // Flat pins leave two mirror images, and a dome on them should not hang as a bowl.
    if framework.pin_span() == 3 {
        let (centre, normal) = best_plane(&pins);
        if volume_from(&centre, &charts.faces, shape) < 0.0 {
            carry(Motion::mirroring(centre, normal), shape);
        }
    }
    framework.place_pins(shape);
    if shape.len() <= LARGEST_INFLATED
        && convex::may_be_convex(framework, charts)
        && let Some(convex) = convex::inflated(charts, shape, journal)
    {
        *shape = convex;
        return Stop::Converged;
    }
    smoothing::relax(charts, shape, journal);
    let Some(mut settler) = Settler::new(framework, shape) else { return Stop::Stalled };
    let mut thinner = shape.clone();
    let stop = settler.fit_in_rounds(shape, FIRST_ROUND, journal);
    let is_near = !framework.admits(shape) && framework.max_length_error(shape) <= SETTLED;
    if !is_near || framework.is_closed() || !framework.is_exact() || shape.len() > LARGEST_RESTARTED {
        return stop;
    }
    smoothing::relax_further(charts, &mut thinner, journal);
    let later_stop = settler.fit_in_rounds(&mut thinner, FINE_ROUND, journal);
    if settler.energy(&thinner) >= settler.energy(shape) {
        return stop;
    }
    *shape = thinner;
    later_stop
}
