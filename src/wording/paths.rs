//! Sentences on the way from one shape to another.

use super::loading::Units;
use super::solving::{percent, tangle};
use crate::model::EdgeId;
use crate::model::Framework;
use crate::path::Transition;
use crate::path::transition::Summit;

/// So many of the edges that bear the barrier are named.
const NAMED: usize = 4;

pub fn barrier(way: &Transition, stiffness: f64, units: Units) -> String {
    let [there, back] = [way.barrier(), way.barrier_back()].map(|energy| units.energy(stiffness * energy));
    let back = if there == back { String::new() } else { format!(", and {back} back") };
    match way.summit {
        Summit::Saddle => format!("Barrier {there}{back}."),
        Summit::Unconfirmed => format!("Barrier at most {there}{back}. No saddle was confirmed."),
        Summit::End if way.top == 0 => format!("No barrier: it is downhill all the way{back}."),
        Summit::End => format!("It is uphill all the way, by {there}."),
        Summit::Motion => "No barrier: one shape moves into the other with its lengths kept.".into(),
    }
}

/// The largest strain, and the edges that bear the barrier. `None` if nothing is strained.
pub fn strain(way: &Transition, framework: &Framework) -> Option<String> {
    let borne = |&(edge, strain): &(EdgeId, f64)| {
        let how = if strain > 0.0 { "stretched" } else { "squeezed" };
        format!("{} {how} {}", framework.names().edge(framework.edges()[edge].ends), percent(strain))
    };
    let named: Vec<String> = way.bearers.iter().take(NAMED).map(borne).collect();
    let more = if way.bearers.len() > NAMED { ", and others" } else { "" };
    let largest = percent(way.largest_strain());
    (!named.is_empty()).then(|| format!("Largest strain {largest}. Edges that bear it: {}{more}.", named.join(", ")))
}

/// What stood in the way, and why a real sheet might not go this way.
pub fn warning(way: &Transition, framework: &Framework) -> Option<String> {
    let fold = || way.frames.iter().map(|frame| framework.largest_fold(frame.positions())).fold(0.0, f64::max);
    let too_sharp =
        framework.conditions().fold_limit().map(|limit| (fold(), limit)).filter(|(fold, limit)| fold > limit);
    let doubt = match (way.crossing, too_sharp) {
        (Some(_), _) => Some("This way passes through itself, so a real sheet could not take it.".into()),
        (None, Some((fold, _))) => {
            Some(format!("This way folds by {:.0}°, which is over the limit.", fold.to_degrees()))
        }
        (None, None) => None,
    };
    let start = way.tangle.map(|place| tangle(&place, framework.names()));
    let detour = way.is_detour.then(|| "An easier way passes through a face, so this one goes round.".into());
    [start, detour, doubt].into_iter().flatten().reduce(|all, next| format!("{all} {next}"))
}
