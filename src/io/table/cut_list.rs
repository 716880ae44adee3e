//! The cut list: each edge's ends, length and kind, and whatever else tells some edges from others.

use super::sheet;
use crate::io::Scene;
use crate::model::EdgeId;
use crate::named::Named;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let framework = &scene.framework;
    let added: std::collections::HashSet<&[usize; 2]> = scene.added.iter().flat_map(|added| &added.braces).collect();
    let in_faces = framework.edges_in_faces();
    let has_ranges = framework.edges().iter().any(|edge| edge.slack > 0.0);
    let has_cables = framework.edges().iter().any(|edge| edge.is_cable);
    let has_stiffnesses = !framework.mechanics().stiffnesses.is_empty();
    let titles = ["from", "to", "length", "kind", "min", "max", "unit", "stiffness", "cable"];
    let is_shown = [true, true, true, true, has_ranges, has_ranges, scene.unit.is_some(), has_stiffnesses, has_cables];
    let shown = |cells: [String; 9]| cells.into_iter().zip(is_shown).filter(|cell| cell.1).map(|cell| cell.0).collect();
    let row = |id: EdgeId| {
        let edge = &framework.edges()[id];
        let [from, to] = edge.ends.map(|end| sheet::as_text(&framework.names().of(end)));
        let kind = if in_faces[id.0] {
            "mesh"
        } else if framework.faces().is_empty() && !added.contains(&edge.ends) {
            "bar"
        } else {
            "brace"
        };
        let [least, most] = [-1.0, 1.0].map(|sign| format!("{:?}", edge.length + sign * edge.slack));
        let unit = scene.unit.map(Named::key).unwrap_or_default().to_owned();
        let stiffness = format!("{:?}", framework.springs().stiffness(id));
        let cable = if edge.is_cable { "yes" } else { "no" };
        shown([from, to, format!("{:?}", edge.length), kind.into(), least, most, unit, stiffness, cable.into()])
    };
    sheet::mark_accents(out, framework.names())?;
    sheet::write(out, std::iter::once(shown(titles.map(String::from))).chain(framework.edge_ids().map(row)))
}
