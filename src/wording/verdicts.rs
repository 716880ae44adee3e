//! Sentences that sum up an analysis.

use super::counting::{embeddings, evidence, power, restriction};
use super::solving::contradiction;
use super::solving::short_number;
use crate::analysis::deviations::Deviations;
use crate::analysis::report::{Finding, Grounds, Mobility, Report};
use crate::analysis::trust::Trust;
use crate::model::Names;
use crate::rigidity::second_order::RigidBy;

/// In mean lengths. A predicted error beyond this is no longer a figure worth giving.
const BEYOND_THE_MESH: f64 = 100.0;

pub fn summary(report: &Report, names: &Names) -> String {
    let count = report.pinned.flexes;
    let flexes = if count == 1 { "1 first-order flex".into() } else { format!("{count} first-order flexes") };
    let cause = if report.generic.flexes < count {
        "due to special or nearly special position"
    } else {
        "whatever the lengths"
    };
    let shaky = match report.rigid_by {
        Some(RigidBy::FirstOrder) => String::new(),
        Some(RigidBy::Prestress) => format!(" This shape is rigid but shaky: a self-stress blocks its {flexes}."),
        Some(RigidBy::SecondOrder) => format!(" This shape is rigid but shaky: its {flexes} stop at second order."),
        Some(RigidBy::Count) => format!(" This shape is rigid but shaky: it has {flexes}, {cause}."),
        None if count > 0 => format!(" It has {flexes}, {cause}, but no real motion was found."),
        None => String::new(),
    };
    let is_rigid = report.this_shape == Mobility::Rigid;
    match &report.grounds {
        Grounds::Contradiction(why) => format!("No shape: {}.", contradiction(why, names)),
        Grounds::RealMotion if report.pinned.stresses == 0 => {
            format!("Flexible: it has {flexes}, {cause}, and no edge is redundant, so it really moves.")
        }
        Grounds::RealMotion => {
            format!("Flexible: it has {flexes}, {cause}, and a motion that keeps every length was followed.")
        }
        Grounds::MovesWithinDigits => {
            "Flexible within its digits: it has a motion that changes no length by more than the file's rounding."
                .into()
        }
        Grounds::Ranges => {
            let held = if is_rigid && count == 0 {
                " With each length held as it is here, this shape is rigid."
            } else {
                &shaky
            };
            format!("Not counted: some lengths are ranges, so the shapes that fit can form a continuum.{held}")
        }
        Grounds::Tensegrity { slack, unpulled } => tensegrity(report, *slack, unpulled, names),
        Grounds::AnotherShapeMoves if is_rigid => {
            "This shape is rigid. A different shape with the same lengths can move, so they allow infinitely many."
                .into()
        }
        Grounds::AnotherShapeMoves => format!("Flexible in another shape with the same lengths.{shaky}"),
        Grounds::Counted(count) => match (report.verdict, evidence(count, names)) {
            (Finding::Flexible, evidence) => format!("Flexible: {evidence}."),
            (Finding::Impossible, evidence) => format!("No shape: {evidence}."),
            (Finding::Unique, evidence) => {
                let among = restriction(count).map(|words| format!(" {words}")).unwrap_or_default();
                format!("Unique{among}: {evidence}, and one survives.{shaky}")
            }
            (_, evidence) => format!("Finitely many: {}; {evidence}.{shaky}", embeddings(count)),
        },
        Grounds::NoChoice => {
            "Unique: in the marching order, each vertex has references that leave it one place.".into()
        }
        Grounds::Marchable => {
            format!("Finitely many: it can be marched, so there are at most {}.{shaky}", power(2, report.choices))
        }
        Grounds::GenericallyRigid => format!(
            "Finitely many, for lengths in general position: the graph is generically rigid, though it has no marching order.{shaky}"
        ),
        Grounds::Undecided if is_rigid => format!("Unknown how many shapes there are.{shaky}"),
        Grounds::Undecided if report.at_embedding => {
            format!("Unknown: it has {flexes}, {cause}, but no real motion was found.")
        }
        Grounds::Undecided => format!("Unknown: no shape was found, and at random positions it has {flexes}."),
    }
}

fn tensegrity(report: &Report, slack: usize, unpulled: &[[usize; 2]], names: &Names) -> String {
    /// So many cables are named.
    const NAMED: usize = 3;
    let listed: Vec<String> = unpulled.iter().take(NAMED).map(|&ends| names.edge(ends)).collect();
    let others = if unpulled.len() > NAMED { format!(" and {} more", unpulled.len() - NAMED) } else { String::new() };
    let unpulled = format!("no self-stress pulls on {}{others}", listed.join(", "));
    let verdict = match (report.this_shape, listed.is_empty()) {
        (Mobility::Rigid, _) if report.pinned.flexes > 0 => {
            "A rigid tensegrity: a self-stress pulls on every taut cable, and stiffens every flex.".into()
        }
        (Mobility::Rigid, _) => {
            "A rigid tensegrity: a self-stress pulls on every taut cable, and it has no flex.".into()
        }
        (Mobility::Unknown, true) => {
            "Unknown: a self-stress pulls on every taut cable, but was not seen to stiffen every flex.".into()
        }
        (Mobility::Unknown, false) => format!("Unknown: {unpulled}, but no real motion was found."),
        (_, true) => "Flexible: it moves even with its taut cables held at their lengths.".into(),
        (_, false) => format!("Flexible: {unpulled}, and cables that are not pulled on go slack."),
    };
    match slack {
        0 => verdict,
        1 => format!("{verdict} One cable is slack, and holds nothing."),
        _ => format!("{verdict} {slack} cables are slack, and hold nothing."),
    }
}

/// A few words on whether the shape analysed can move.
pub fn mobility(report: &Report) -> &'static str {
    match (report.this_shape, report.rigid_by) {
        (Mobility::Flexible, _) => "flexible",
        (Mobility::FlexibleWithinDigits, _) => "flexible within its digits",
        (_, Some(RigidBy::FirstOrder)) => "rigid, with no flex",
        (_, Some(RigidBy::Prestress)) => "rigid, and prestress stable",
        (_, Some(RigidBy::SecondOrder)) => "rigid at second order",
        (_, Some(RigidBy::Count)) => "rigid, since the shapes are finitely many",
        (_, None) => "not known to be rigid or flexible",
    }
}

/// What to say if the lengths do not determine the whole shape.
pub fn warning(trust: &Trust) -> Option<String> {
    let row = trust.first_lost_row?;
    let worst = trust.worst();
    let uncertainty = trust.uncertainty;
    let growth = if worst * uncertainty > BEYOND_THE_MESH {
        "larger than the mesh".into()
    } else {
        format!("up to {worst:.0e} times")
    };
    Some(format!(
        "From row {row} of the march on, the lengths no longer determine this shape: errors of {uncertainty:.0e} in them grow {growth}."
    ))
}

/// Which vertex the errors in the lengths move most, and which they cannot hold at all.
pub fn deviations(found: &Deviations, names: &Names) -> Vec<String> {
    let loose = found.loose();
    let worst = found
        .worst()
        .map(|(vertex, shift)| format!("Vertex {} may move most, by about {}.", names.of(vertex), short_number(shift)));
    let unbounded = (!loose.is_empty())
        .then(|| format!("A flex moves {}, so first order sets no limit there.", names.list(&loose)));
    worst.into_iter().chain(unbounded).collect()
}
