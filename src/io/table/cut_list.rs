//! The cut list: each edge's ends, length and kind.

use super::sheet;
use crate::io::Scene;
use crate::model::Edge;
use crate::named::Named;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let framework = &scene.framework;
    let added: std::collections::HashSet<&[usize; 2]> = scene.added.iter().flat_map(|added| &added.braces).collect();
    let ranges = framework.has_ranges();
    sheet::mark_accents(out, framework.names())?;
    let header = ["from", "to", "length", "kind", "min", "max"][..if ranges { 6 } else { 4 }]
        .iter()
        .chain(scene.unit.map(|_| &"unit"))
        .map(|&title| title.to_owned());
    let row = |(edge, in_face): (&Edge, bool)| {
        let [from, to] = edge.ends.map(|end| sheet::as_text(&framework.names().of(end)));
        let kind = if in_face {
            "mesh"
        } else if framework.faces().is_empty() && !added.contains(&edge.ends) {
            "bar"
        } else {
            "brace"
        };
        let bounds = [-1.0, 1.0].map(|sign| format!("{:?}", edge.length + sign * edge.slack));
        [from, to, format!("{:?}", edge.length), kind.into()]
            .into_iter()
            .chain(bounds.into_iter().filter(|_| ranges))
            .chain(scene.unit.map(|unit| unit.key().to_owned()))
            .collect()
    };
    sheet::write(
        out,
        std::iter::once(header.collect()).chain(framework.edges().iter().zip(framework.edges_in_faces()).map(row)),
    )
}
