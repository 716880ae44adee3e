//! Sentences on lengths that were designed for several shapes. Shapes are counted from 1.

use super::loading::Units;
use super::solving::{breach, percent};
use crate::design::sharing::Limits;
use crate::design::states::{MOST_VERTICES, Separation, Snap, Stability};
use crate::design::tuning::{Design, Goal};
use crate::geometry;
use crate::model::Framework;
use crate::path::transition::Summit;

/// So many of the vertices that moved most are named.
const NAMED: usize = 3;
/// Over the size: a smaller move is round-off.
const UNMOVED: f64 = 1e-9;
/// Shapes that keep less than this part of their difference are said to have drifted together.
const DRIFTED: f64 = 0.6;

fn pair(snap: &Snap) -> String {
    format!("{} and {}", snap.shapes[0] + 1, snap.shapes[1] + 1)
}

pub fn headline(design: &Design) -> String {
    let count = design.shapes.len();
    let first = |separation: Separation| design.snaps.iter().find(|snap| snap.separation == separation);
    if let Some(snap) = first(Separation::Merged) {
        return format!("Shapes {} have drifted into one, so they are not two states.", pair(snap));
    }
    if let Some(snap) = first(Separation::Motion) {
        return format!("Shapes {} have no barrier between them, so they are not two states.", pair(snap));
    }
    let is_loose = |own: &Stability| matches!(own, Stability::Flexible | Stability::Unstable);
    if let Some(index) = design.stabilities.iter().position(is_loose) {
        return format!(
            "The {count} shapes share their lengths, but nothing holds shape {}, so it is no state.",
            index + 1
        );
    }
    match design.is_multistable() {
        true => format!("These lengths have {count} stable shapes, and snap between them."),
        false => format!("The {count} shapes share their lengths, but were not shown to be {count} stable states."),
    }
}

pub fn goal(design: &Design, goal: Goal, units: Units) -> String {
    let snap = &design.snaps[0];
    let (name, amount): (_, fn(Units, f64) -> String) = match goal {
        Goal::Barrier(_) => ("barrier", Units::energy),
        Goal::Force(_) => ("force", Units::force),
    };
    let wanted = amount(units, goal.wanted());
    let contrast = format!("with the shapes {:.2} times as far apart", design.contrast);
    match goal.reached_by(snap) {
        None => format!("The {name} of {wanted} was not met, since no {name} was found to start from."),
        Some(_) if goal.is_met_by(snap) => format!("The {name} of {wanted} is met, {contrast}."),
        Some(reached) => {
            format!("The {name} of {wanted} was not met. The nearest found is {}, {contrast}.", amount(units, reached))
        }
    }
}

/// How far one shape has moved and where, by the `moves` of its vertices, and whether it is stable.
pub fn shape(design: &Design, index: usize, moves: &[f64], units: Units) -> String {
    let size = geometry::size(&design.shapes[index]);
    let mut vertices: Vec<usize> = (0..moves.len()).collect();
    vertices.sort_by(|&a, &b| moves[b].total_cmp(&moves[a]));
    vertices.truncate(NAMED);
    vertices.retain(|&vertex| moves[vertex] > UNMOVED * size);
    let moved = vertices.first().map_or("did not have to move".into(), |&farthest| {
        let places = design.framework.names().list(&vertices);
        let noun = if vertices.len() == 1 { "vertex" } else { "vertices" };
        format!(
            "moved by up to {} ({} of its size), most at {noun} {places}",
            units.length(moves[farthest]),
            percent(moves[farthest] / size)
        )
    });
    let stability = match design.stabilities[index] {
        Stability::Stable => "It is stable.",
        Stability::Flexible => "It is flexible, so nothing holds it there.",
        Stability::Unstable => "It is not stable: its hinges pull it away.",
        Stability::Unknown => "It was not shown to be stable.",
    };
    format!("Shape {} {moved}. {stability}", index + 1)
}

/// `None` where the headline has said all there is.
pub fn snap(design: &Design, snap: &Snap, units: Units) -> Option<String> {
    let [from, to] = snap.shapes.map(|shape| shape + 1);
    let way = match snap.separation {
        Separation::Merged | Separation::Motion if design.snaps.len() == 1 => return None,
        Separation::Merged => return Some(format!("Shapes {} are one.", pair(snap))),
        Separation::Motion => return Some(format!("From {from} to {to} there is no barrier.")),
        Separation::Unknown if design.framework.vertex_count() > MOST_VERTICES => {
            return Some(format!(
                "Beyond {MOST_VERTICES} vertices the barrier from {from} to {to} is not sought unasked. Find the way between them for it."
            ));
        }
        Separation::Unknown => {
            return Some(format!("No way from {from} to {to} was found, so its barrier is not known."));
        }
        Separation::Barrier => snap.way.as_ref()?,
    };
    let bound = if way.summit == Summit::Saddle { "" } else { "at most " };
    let barrier = format!(
        "From {from} to {to} the barrier is {bound}{}, with strains of up to {}.",
        units.energy(way.barrier()),
        percent(way.largest_strain())
    );
    let guided = format!(
        "No single press was found to snap it. Guiding every vertex takes a force of {}.",
        units.force(snap.force()?)
    );
    let press = snap.press.as_ref().map_or(guided, |press| {
        let names: Vec<String> = snap.pressed_vertices().map(|vertex| design.framework.names().of(vertex)).collect();
        let place = if names.len() == 1 { "at vertex" } else { "between vertices" };
        format!("It snaps under a force of {} {place} {}.", units.force(press.force), names.join(" and "))
    });
    Some(format!("{barrier} {press}"))
}

pub fn symmetries(count: usize) -> String {
    match count {
        0 => "The shapes have no symmetry in common, so none was kept.".into(),
        1 => "Their one common symmetry is kept.".into(),
        _ => format!("Their {count} common turns and reflections are kept."),
    }
}

/// What falls short of the `limits` or of a real structure, and what changed besides the lengths of the framework as it was `given`.
pub fn warnings(design: &Design, limits: &Limits, given: &Framework, units: Units) -> Vec<String> {
    let framework = &design.framework;
    let names = framework.names();
    let mut lines = Vec::new();
    for snap in design.snaps.iter().filter(|snap| snap.separation != Separation::Merged) {
        if snap.gap < DRIFTED * snap.wanted_gap {
            lines.push(format!(
                "Shapes {} keep only {} of their difference.",
                pair(snap),
                percent(snap.gap / snap.wanted_gap)
            ));
        }
        if snap.way.as_ref().is_some_and(|way| way.crossing.is_some()) {
            lines.push(format!("The way between {} passes through itself.", pair(snap)));
        }
    }
    let uncrossed = framework.with_no_crossing(true);
    for (index, shape) in design.shapes.iter().enumerate() {
        lines
            .extend(uncrossed.breach(shape).map(|place| format!("In shape {}, {}.", index + 1, breach(&place, names))));
    }
    let bounds = limits.shortest.unwrap_or(0.0)..=limits.longest.unwrap_or(f64::INFINITY);
    if let Some(edge) = framework.edges().iter().find(|edge| !bounds.contains(&edge.length)) {
        lines.push(format!(
            "The bounds on the lengths were not met: {} is {}.",
            names.edge(edge.ends),
            units.length(edge.length)
        ));
    }
    if design.has_merged() {
        lines.push("Make the shapes differ more, or hold fewer vertices.".into());
    }
    if design.stabilities.contains(&Stability::Flexible) {
        lines.push("Hold its rim, add braces or give its hinges a stiffness, to make it keep a shape.".into());
    }
    let pinned = framework.pins().len() - given.pins().len();
    lines.extend((pinned > 0).then(|| format!("The {pinned} held vertices are now pins.")));
    lines.extend(
        (!framework.mechanics().rest_angles.is_empty()).then(|| "The hinges now rest as they are in shape 1.".into()),
    );
    lines
}
