//! The rigidity report in another space. It has no tests of the second order.

use super::counting::count;
use super::motion::really_moves;
use super::order::Order;
use super::ranks::{generic_rank, rank};
use super::step::choices;
use crate::Control;
use crate::analysis::report::{COUNT_BUDGET, Finding, Grounds, Mobility, Report, TooLarge};
use crate::count::bounds::Bound;
use crate::geometry::space::Place;
use crate::model::Embedding;
use crate::rigidity::first_order::TOLERANCE;
use crate::rigidity::second_order::RigidBy;
use crate::solve::Completeness;
use crate::solve::measured::ambiguity::moves_within_tolerance;

/// The steps with two candidates: those with d references, and those whose further ones do not decide in this `shape`.
pub fn open_choices(order: &Order, shape: Option<&[Place]>) -> usize {
    let has_spare = |step: usize| order.plan.references(step).len() > order.space().dimension;
    let made = shape.map(|shape| choices(order, shape)).unwrap_or_default();
    order.choices() + made.iter().enumerate().filter(|(step, choice)| choice.open && has_spare(*step)).count()
}

pub fn bounds(order: &Order, choices: usize) -> Vec<Bound> {
    let is_held = !(1..order.space().dimension).contains(&order.pin_span);
    (order.is_march() && is_held).then_some(Bound::Choices(choices)).into_iter().collect()
}

pub fn analyse(order: &Order, shape: Option<&[Place]>, control: &Control) -> Result<Report, TooLarge> {
    let framework = &order.given;
    let loose = std::sync::Arc::new(framework.edited(|parts| parts.pins.clear()).map_err(|_| TooLarge)?);
    let generic = generic_rank(framework).ok_or(TooLarge)?;
    let (pinned, without_pins) = match shape {
        Some(shape) => rank(order, shape).zip(rank(&Order::new(&loose), shape)),
        None => Some(generic).zip(generic_rank(&loose)),
    }
    .ok_or(TooLarge)?;
    let real_motion =
        shape.is_some_and(|shape| really_moves(order, shape, [pinned, generic], &control.budgeted(COUNT_BUDGET)));
    let counted = (!real_motion).then(|| count(order, shape, None, &control.budgeted(COUNT_BUDGET)).ok()).flatten();
    let (verdict, grounds) = match counted.filter(|count| count.completeness() != Completeness::LowerBound) {
        _ if real_motion => (Finding::Flexible, Grounds::RealMotion),
        _ if framework.has_ranges() => (Finding::Unknown, Grounds::Ranges),
        Some(count) => (Finding::of(&count), Grounds::Counted(count)),
        None if shape.is_none() => (Finding::Unknown, Grounds::Undecided),
        None if order.is_march() && pinned.flexes == 0 => (Finding::FinitelyMany, Grounds::Marchable),
        None if generic.flexes == 0 && !order.is_march() => (Finding::FinitelyMany, Grounds::GenericallyRigid),
        None => (Finding::Unknown, Grounds::Undecided),
    };
    let is_isolated = matches!(&grounds, Grounds::Counted(count) if !count.is_infinite());
    let moves = |shape: &[Place]| moves_within_tolerance(framework, &Embedding::in_space(framework, shape), control);
    let moves_within_digits = !real_motion && shape.is_some_and(moves);
    let rigid_by = if pinned.flexes == 0 { Some(RigidBy::FirstOrder) } else { is_isolated.then_some(RigidBy::Count) };
    let rigid_by = rigid_by.filter(|_| shape.is_some() && !moves_within_digits);
    let this_shape = match rigid_by {
        _ if real_motion => Mobility::Flexible,
        _ if moves_within_digits => Mobility::FlexibleWithinDigits,
        Some(_) => Mobility::Rigid,
        None => Mobility::Unknown,
    };
    let choices = open_choices(order, shape);
    Ok(Report {
        another_shape_moves: matches!(&grounds, Grounds::Counted(count) if count.is_infinite())
            && !moves_within_digits
            && shape.is_some_and(|shape| !order.turns_about_pins(shape)),
        verdict,
        grounds,
        this_shape,
        rigid_by,
        pinned,
        without_pins,
        generic,
        real_motion,
        at_embedding: shape.is_some(),
        rank_tolerance: TOLERANCE,
        marchable: order.is_march(),
        choices,
        unreached: order.swinging().len(),
        bounds: bounds(order, choices),
        impossible_simplex: None,
    })
}
