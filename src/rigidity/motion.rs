//! Telling a first-order flex from a real motion, by predictor-corrector continuation: step along the flex, then
//! restore the lengths with one vertex held to the step.

use super::first_order::{Rank, Rigidity};
use super::fold_line;
use crate::Control;
use crate::energy::Slot;
use crate::energy::Stretch;
use crate::energy::guides::Heights;
use crate::geometry::Point;
use crate::model::{Embedding, Framework};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::residuals::Sum;
use crate::numerics::tolerances::MOST_ROUND_OFF;
use crate::solve::measured::ambiguity::moves_within_tolerance;

/// Far from the origin, this part of the extra error that an embedding is allowed there is allowed here too.
const FAR_SHARE: f64 = 0.01;
/// The corrector starts close, and one that slows down is up against a blocked flex.
const CORRECTOR: SolverSettings = SolverSettings { iterations: 60, damping: 1e-6, tolerance: 0.02, target_cost: 0.0 };
/// The driven vertex must cover this part of the step, and no vertex may move this many steps, onto another branch.
const ARRIVED: f64 = 0.99;
const JUMPED: f64 = 8.0;
/// The steps tried, in mean lengths: long enough to show a block, and then shorter for a motion of small range.
const TRIAL_STEPS: [f64; 2] = [0.03, 0.005];
/// The flexes tried. They are random mixes, so if a few do not move, more are unlikely to.
const FLEXES_TRIED: usize = 4;
/// The relative length error that a real motion may leave. A flex blocked at second order leaves about 1e-4.
const KEPT: f64 = 1e-11;
/// Lengths rougher than this let any shaky shape move a little, so a motion within them says nothing.
const ROUGHEST_DIGITS: f64 = 1e-4;
/// A mechanism whose lengths are off by some fraction has a singular value of up to this many times that.
const FLEX_PER_UNCERTAINTY: f64 = 30.0;
/// A motion within the digits must go this far, in mean lengths and over the mesh's size, in so many steps.
const WITHIN_DIGITS_REACH: f64 = 0.1;
const WITHIN_DIGITS_SHARE: f64 = 0.02;
const WITHIN_DIGITS_STEPS: usize = 4;
/// A larger mesh is soft enough to bend within six digits, without being a mechanism.
const LARGEST_WITHIN_DIGITS: usize = 500;

/// Whether `shape` has a motion that changes no length by more than the digits of its file leave open.
pub fn moves_within_digits(framework: &Framework, shape: &[Point], control: &Control) -> bool {
    moves_within_fine_digits(framework, shape, control)
        || moves_within_tolerance(framework, &Embedding::new(framework, shape), control)
}

/// With many digits a short motion is enough to tell, on a large mesh too.
fn moves_within_fine_digits(framework: &Framework, shape: &[Point], control: &Control) -> bool {
    let uncertainty = framework.uncertainty();
    if uncertainty == 0.0 || uncertainty > ROUGHEST_DIGITS || shape.len() > LARGEST_WITHIN_DIGITS {
        return false;
    }
    let Ok(coarse) = Rigidity::within(framework, shape, FLEX_PER_UNCERTAINTY * uncertainty) else { return false };
    let flexes = coarse.rank().filter(|_| coarse.held.pin_span() >= 3).map_or(0, |rank| rank.flexes);
    let reach = WITHIN_DIGITS_REACH.max(WITHIN_DIGITS_SHARE * crate::geometry::size(shape) / framework.mean_length());
    let goes_on = |flex: &[Point], sign: f64| {
        let start = (coarse.shape.to_vec(), flex.iter().map(|v| v * sign).collect::<Vec<_>>());
        let stride = reach / WITHIN_DIGITS_STEPS as f64;
        (0..WITHIN_DIGITS_STEPS).try_fold(start, |(here, velocity), _| {
            let next = coarse.advance_within(&here, &velocity, stride, uncertainty, control)?;
            let velocity = next.iter().zip(&here).map(|(to, from)| to - from).collect();
            Some((next, velocity))
        })
    };
    let moves = |flex: &Vec<Point>| [1.0, -1.0].into_iter().any(|sign| goes_on(flex, sign).is_some());
    flexes > 0
        && (fold_line::folded(framework, shape, uncertainty).is_some()
            || coarse.flexes_with_hubs(flexes.min(FLEXES_TRIED)).iter().any(moves))
}

impl Rigidity<'_> {
    /// One predictor-corrector step: the fastest vertex of `velocity` moves by `reach` mean lengths, and lengths hold.
    fn advance(&self, from: &[Point], velocity: &[Point], reach: f64, control: &Control) -> Option<Vec<Point>> {
        self.advance_within(from, velocity, reach, self.kept(), control)
    }

    fn kept(&self) -> f64 {
        KEPT.max(FAR_SHARE * (self.held.allowed_error() - MOST_ROUND_OFF))
    }

    fn advance_within(
        &self,
        from: &[Point],
        velocity: &[Point],
        reach: f64,
        allowed: f64,
        control: &Control,
    ) -> Option<Vec<Point>> {
        let patch = (!control.should_stop()).then(|| self.loose_part())?;
        let start = patch.gather(from);
        let heading = patch.gather(velocity);
        let vertex = (0..patch.free()).max_by(|&a, &b| heading[a].norm().total_cmp(&heading[b].norm()))?;
        let along = heading[vertex].try_normalize(0.0)?;
        let distance = reach * self.held.mean_length();
        let mut local: Vec<Point> =
            start.iter().zip(&heading).map(|(p, v)| p + v * (distance / heading[vertex].norm())).collect();
        let stretch = Stretch::new(&patch);
        let drive = Heights {
            free: patch.free(),
            up: along,
            goals: vec![(Slot(vertex), local[vertex].dot(&along))],
            weight: 1.0,
        };
        let settings = stretch.until_round_off(CORRECTOR, &local);
        levenberg_marquardt::minimise(&Sum(&[&stretch, &drive]), &mut local, settings, control);
        let mut shape = from.to_vec();
        patch.scatter(&local, &mut shape);
        let arrived = (local[vertex] - start[vertex]).dot(&along) > ARRIVED * distance;
        let jumped = crate::geometry::farthest_apart(from, &shape) > JUMPED * distance;
        (arrived && !jumped && self.held.max_length_error(&shape) <= allowed).then_some(shape)
    }

    /// Whether some flex extends to a motion that keeps the lengths. False means only that none was found.
    pub fn really_moves(&self, rank: Rank, control: &Control) -> bool {
        // With independent edges, the implicit function theorem turns every flex into a motion.
        if rank.flexes == 0 || (rank.stresses == 0 && self.is_clearly_unstressed()) {
            return rank.flexes > 0;
        }
        let moves = |flex: &Vec<Point>| {
            let backwards: Vec<Point> = flex.iter().map(|v| -v).collect();
            TRIAL_STEPS.into_iter().any(|reach| {
                [flex, &backwards].iter().any(|way| self.advance(&self.shape, way, reach, control).is_some())
            })
        };
        fold_line::folded(&self.held, &self.shape, self.kept()).is_some()
            || (self.held.pin_span() >= 3 && self.flexes_with_hubs(rank.flexes.min(FLEXES_TRIED)).iter().any(moves))
    }
}
