//! Sentences on what was made, and on what to watch for.

use super::solving::percent;
use crate::make::flatten::regrowth::Regrown;
use crate::make::flatten::sheet::FlatSheet;
use crate::make::net::pages::Printed;
use crate::make::solid::Solid;
use crate::make::struts::Kit;
use crate::model::Names;

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn pieces(count: usize) -> String {
    counted(count, "piece")
}

pub fn net(printed: &Printed) -> Vec<String> {
    let pages = counted(printed.pages.len(), "page");
    let joints = counted(printed.joints, "numbered pair");
    let lead = format!("{} on {pages}, with {joints} of edges to join.", pieces(printed.pieces));
    let tabs = (printed.without_tabs > 0)
        .then(|| format!("Tape {} of them: there is no room for a tab.", printed.without_tabs));
    [lead].into_iter().chain(tabs).collect()
}

pub fn sheet(sheet: &FlatSheet, names: &Names) -> Vec<String> {
    let [least, most] = sheet.range();
    let missed = sheet.out_of_reach();
    let mut lines = vec![format!("Lengths swell by {least:.3} to {most:.3}, a range of {:.3} times.", most / least)];
    lines.extend(sheet.material.map(|[low, high]| match missed.len() {
        0 => "That fits the material.".into(),
        _ => format!(
            "That does not fit the material, whose range is {:.3} times. It falls short at vertices {}.",
            high / low,
            names.list(&missed)
        ),
    }));
    lines.extend(
        (sheet.cut_edges() > 0)
            .then(|| format!("The surface was cut open along {}.", counted(sheet.cut_edges(), "edge"))),
    );
    lines.extend((sheet.overlaps > 0).then(|| {
        format!("The sheet overlaps itself at {}, so it cannot be made in one piece.", counted(sheet.overlaps, "face"))
    }));
    lines
}

pub fn regrown(index: usize, grown: &Regrown) -> String {
    let lead = if index == 0 { "Grown from flat, it ends" } else { "A rival shape is" };
    let doubt = if grown.is_stable { "" } else { ", not shown to be stable" };
    let distance = percent(grown.distance.max(f64::EPSILON));
    format!(
        "{lead} up to {distance} of its size from the target (energy {:.2e}, strain {:.1e}{doubt}).",
        grown.energy, grown.strain
    )
}

pub fn solid(solid: &Solid) -> Vec<String> {
    let mut lines = vec![format!("A closed solid of {} faces.", solid.faces.len())];
    lines.extend((solid.struts > 0).then(|| {
        format!("Each of its {} is closed on its own, and a slicer unites them.", counted(solid.struts, "strut"))
    }));
    lines.extend(
        solid.crosses_itself.then(|| "Its sides pass through each other somewhere. Try a smaller thickness.".into()),
    );
    lines
}

pub fn kit(kit: &Kit, names: &Names) -> Vec<String> {
    /// A smaller change is round-off.
    const NO_CHANGE: f64 = 1e-12;
    let mut lines =
        vec![format!("{} in {}.", counted(kit.group_of.len(), "strut"), counted(kit.groups.len(), "length"))];
    lines.extend(
        (kit.largest_change > NO_CHANGE)
            .then(|| format!("Grouping changes a length by up to {}.", percent(kit.largest_change))),
    );
    lines.push(match kit.steps.iter().find(|step| !step.is_rigid) {
        None => "Each step of the assembly is rigid.".into(),
        Some(step) => format!(
            "No order was found in which each step is rigid: from joint {} on, it needs holding.",
            names.of(step.joint)
        ),
    });
    lines
}
