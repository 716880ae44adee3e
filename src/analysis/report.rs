//! Everything known about a framework's rigidity, and the verdict that follows.

use crate::count::bounds::{self, Bound};
use crate::count::result::Evidence;
use crate::count::{Count, count};
use crate::geometry::Point;
use crate::model::{Framework, simplices};
use crate::rigidity::first_order::{Rank, Rigidity, TOLERANCE};
use crate::rigidity::motion::moves_within_digits;
use crate::rigidity::second_order::RigidBy;
use crate::solve::census;
use crate::solve::march::trace;
use crate::solve::remark::Contradiction;
use crate::solve::{Completeness, Problem};
use crate::{Control, work};
use rand::{RngExt, SeedableRng};
use serde::Serialize;

/// For the search for a real motion. On a large mesh it is a step or two, which keeps the whole report near a second.
const MOTION_BUDGET: u64 = 250 * work::MILLION;
/// For the search for a stress that blocks every flex.
const STRESS_BUDGET: u64 = work::BILLION;
/// For the count that sharpens the verdict. Without it there is still a verdict, so it is not worth a long wait.
pub const COUNT_BUDGET: u64 = work::BILLION;
/// A count is tried where it is likely to finish within that: a tree with few choices, or with a check for every so
/// many of them, and any framework with few vertices.
const FEW_CHOICES: usize = 28;
const CHOICES_PER_CHECK: usize = 8;
const FEW_VERTICES: usize = 40;

/// How many shapes a framework's lengths allow. Whether one of them is rigid is its [`Mobility`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Finding {
    /// Some embedding moves.
    Flexible,
    /// It has more than one, or may have, and none was seen to move.
    FinitelyMany,
    /// It has exactly one.
    Unique,
    /// It has none.
    Impossible,
    /// None of these could be shown, or some lengths are ranges.
    Unknown,
}

impl Finding {
    /// From a count that finished.
    pub(crate) fn of(count: &Count) -> Self {
        match count.to_u64() {
            _ if count.is_infinite() => Self::Flexible,
            Some(0) => Self::Impossible,
            Some(1) => Self::Unique,
            _ => Self::FinitelyMany,
        }
    }
}

/// Whether one shape can move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Mobility {
    /// It cannot, though another shape with its lengths may.
    Rigid,
    /// It has a motion that keeps every length.
    Flexible,
    /// It has a motion that keeps every length to the digits that its file gives.
    FlexibleWithinDigits,
    /// It has a flex that was neither followed nor shown to be blocked, or there is no shape.
    Unknown,
}

/// Why the verdict is what it is. `wording` makes the sentence.
#[derive(Clone, Debug, PartialEq)]
pub enum Grounds {
    Contradiction(Contradiction),
    RealMotion,
    MovesWithinDigits,
    /// Some lengths are ranges, so the shapes are not counted.
    Ranges,
    /// So many cables are slack, and no self-stress pulls on these others.
    Tensegrity {
        slack: usize,
        unpulled: Vec<[usize; 2]>,
    },
    /// This shape was not seen to move, and another with its lengths was.
    AnotherShapeMoves,
    Counted(Count),
    /// Each step of the march has one place.
    NoChoice,
    Marchable,
    GenericallyRigid,
    Undecided,
}

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub verdict: Finding,
    #[serde(skip)]
    pub grounds: Grounds,
    pub this_shape: Mobility,
    pub rigid_by: Option<RigidBy>,
    /// Whether this shape was not seen to move, and another with its lengths was.
    pub another_shape_moves: bool,
    /// With the pins held, at the shape analysed.
    #[serde(flatten)]
    pub pinned: Rank,
    pub without_pins: Rank,
    /// At almost every shape. Flexes beyond these are due to special position.
    pub generic: Rank,
    /// Whether a flex was shown to extend to a real motion.
    pub real_motion: bool,
    /// False when there was no shape, and random positions stood in.
    pub at_embedding: bool,
    pub rank_tolerance: f64,
    pub marchable: bool,
    pub choices: usize,
    pub unreached: usize,
    #[serde(skip)]
    pub bounds: Vec<Bound>,
    /// The vertices of a triangle or tetrahedron whose lengths are impossible.
    pub impossible_simplex: Option<Vec<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the rigidity matrix could not be factored")]
pub struct TooLarge;

/// The rank at `shape`, or the generic one.
fn rank(framework: &Framework, shape: Option<&[Point]>) -> Result<Rank, TooLarge> {
    let rank = match shape {
        Some(shape) => Rigidity::new(framework, shape).ok().and_then(|rigidity| rigidity.rank()),
        None => Rigidity::new(framework, &random_shape(framework.vertex_count()))
            .ok()
            .and_then(|rigidity| rigidity.generic_rank()),
    };
    rank.ok_or(TooLarge)
}

fn random_shape(count: usize) -> Vec<Point> {
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    (0..count).map(|_| Point::from_fn(|_, _| random.random())).collect()
}

pub fn analyse(problem: &Problem, shape: Option<&[Point]>, control: &Control) -> Result<Report, TooLarge> {
    let framework = problem.framework();
    let plan = problem.plan();
    let loose = framework.edited(|parts| parts.pins.clear()).map_err(|_| TooLarge)?;
    let (pinned, without_pins) =
        rayon::join(|| rank(framework, shape), || (!framework.pin_map().is_empty()).then(|| rank(&loose, shape)));
    let pinned = pinned?;
    // No shape has a higher rank than a generic one, so a full rank is the generic rank.
    let is_generic = shape.is_none() || pinned.flexes == 0 || pinned.stresses == 0;
    let moves = |shape| {
        Rigidity::new(framework, shape)
            .is_ok_and(|rigidity| rigidity.really_moves(pinned, &control.budgeted(MOTION_BUDGET)))
    };
    let (generic, real_motion) = rayon::join(
        || if is_generic { Ok(pinned) } else { rank(framework, None) },
        || pinned.flexes > 0 && shape.is_some_and(moves),
    );
    let choices = bounds::choices(plan, shape);
    let mut report = Report {
        verdict: Finding::Unknown,
        grounds: Grounds::Undecided,
        this_shape: Mobility::Unknown,
        rigid_by: None,
        another_shape_moves: false,
        pinned,
        without_pins: without_pins.unwrap_or(Ok(pinned))?,
        generic: generic?,
        real_motion,
        at_embedding: shape.is_some(),
        rank_tolerance: TOLERANCE,
        marchable: plan.is_complete(),
        choices,
        unreached: plan.unreached().len(),
        bounds: bounds::bounds(plan, choices),
        impossible_simplex: shape
            .is_none_or(|shape| !framework.admits(shape))
            .then(|| simplices::impossible(framework))
            .flatten(),
    };
    if let Some(shape) = shape.filter(|_| report.impossible_simplex.is_none()) {
        (report.this_shape, report.rigid_by) = mobility(&report, framework, shape, control);
    }
    (report.verdict, report.grounds) = conclude(&report, problem, shape, control);
    report.another_shape_moves = report.grounds == Grounds::AnotherShapeMoves;
    let is_isolated = matches!(report.grounds, Grounds::Counted(_) | Grounds::NoChoice)
        && matches!(report.verdict, Finding::Unique | Finding::FinitelyMany);
    if is_isolated
        && shape.is_some_and(|shape| framework.meets_conditions(shape))
        && report.this_shape == Mobility::Unknown
    {
        report.this_shape = Mobility::Rigid;
        report.rigid_by = Some(RigidBy::Count);
    }
    Ok(report)
}

fn mobility(report: &Report, framework: &Framework, shape: &[Point], control: &Control) -> (Mobility, Option<RigidBy>) {
    if report.real_motion {
        return (Mobility::Flexible, None);
    }
    if moves_within_digits(framework, shape, &control.budgeted(MOTION_BUDGET)) {
        return (Mobility::FlexibleWithinDigits, None);
    }
    let rigid_by = match report.pinned.flexes {
        0 => Some(RigidBy::FirstOrder),
        _ => (Rigidity::new(framework, shape).ok())
            .and_then(|rigidity| rigidity.rigid_by(report.pinned, &control.budgeted(STRESS_BUDGET))),
    };
    (if rigid_by.is_some() { Mobility::Rigid } else { Mobility::Unknown }, rigid_by)
}

fn conclude(report: &Report, problem: &Problem, shape: Option<&[Point]>, control: &Control) -> (Finding, Grounds) {
    let framework = problem.framework();
    let plan = problem.plan();
    if let Some(vertices) = report.impossible_simplex.clone() {
        return (Finding::Impossible, Grounds::Contradiction(Contradiction::Simplex { vertices }));
    }
    // A shape that the conditions rule out says nothing of those that they let through.
    let shape = shape.filter(|shape| framework.meets_conditions(shape));
    if report.real_motion && shape.is_some() {
        return (Finding::Flexible, Grounds::RealMotion);
    }
    if report.this_shape == Mobility::FlexibleWithinDigits && shape.is_some() {
        return (Finding::Flexible, Grounds::MovesWithinDigits);
    }
    if framework.has_ranges() {
        return (Finding::Unknown, Grounds::Ranges);
    }
    let has_narrow_tree = report.choices <= FEW_CHOICES || CHOICES_PER_CHECK * plan.checks() >= report.choices;
    let worth_counting = (report.marchable && has_narrow_tree) || framework.vertex_count() <= FEW_VERTICES;
    let counted = worth_counting.then(|| count(problem, shape, None, &control.budgeted(COUNT_BUDGET)).ok()).flatten();
    let has_rival = counted.as_ref().is_some_and(|count| count.to_u64() > Some(1));
    let has_no_choice = |shape: &[Point]| {
        !has_rival
            && (0..plan.len()).all(|step| !trace::choice(plan, step, shape).0.open)
            && !census::has_other_mirror_image(problem, shape, control)
    };
    match counted.filter(|count| count.completeness() != Completeness::LowerBound) {
        Some(count) if count.evidence == Evidence::AnotherShapeMoves => (Finding::Flexible, Grounds::AnotherShapeMoves),
        Some(count) => (Finding::of(&count), Grounds::Counted(count)),
        None if report.marchable && shape.is_some_and(has_no_choice) => (Finding::Unique, Grounds::NoChoice),
        None if report.marchable => (Finding::FinitelyMany, Grounds::Marchable),
        None if report.generic.flexes == 0 => (Finding::FinitelyMany, Grounds::GenericallyRigid),
        None => (Finding::Unknown, Grounds::Undecided),
    }
}
