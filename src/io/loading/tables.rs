//! The curve of a load path, and the forces in one of its frames, as CSV.

use crate::io::table::sheet;
use crate::motion::loading::forces::tensions;
use crate::motion::loading::path::{Equilibrium, LoadPath};
use crate::named::Named;
use crate::wording::loading::{Units, titled};
use std::io::{self, Write};

/// A row for each frame.
pub fn write_curve(out: &mut dyn Write, path: &LoadPath, units: Units) -> io::Result<()> {
    let [displacement, force] = units.axes();
    let energy = titled("energy", &units.of_energy().replace('·', " "));
    let residual = titled("residual", units.force);
    let header =
        vec!["frame".into(), displacement, force, "factor".into(), energy, residual, "stable".into(), "event".into()];
    let row = |(index, frame): (usize, &Equilibrium)| {
        let critical = path.critical.iter().find(|point| point.frame == index).map(|point| point.kind.key());
        let jump = path.jumps.iter().any(|jump| jump.frame == index).then_some("jump");
        let numbers = [frame.displacement, frame.force, frame.factor, frame.energy, frame.residual];
        let words = [frame.is_stable.to_string(), critical.or(jump).unwrap_or_default().into()];
        [(index + 1).to_string()].into_iter().chain(numbers.map(|number| format!("{number:?}"))).chain(words).collect()
    };
    sheet::write(out, std::iter::once(header).chain(path.frames.iter().enumerate().map(row)))
}

/// A row for each edge, with its tension, and then one for each support, with its reaction.
pub fn write_forces(out: &mut dyn Write, path: &LoadPath, frame: &Equilibrium, units: Units) -> io::Result<()> {
    let framework = &path.framework;
    let name = |vertex: usize| sheet::as_text(&framework.names().of(vertex));
    let number = |value: f64| format!("{value:?}");
    let forces = ["tension", "euler_load", "x", "y", "z"].map(|title| titled(title, units.force));
    let mut rows: Vec<Vec<String>> = vec![["kind", "from", "to"].map(String::from).into_iter().chain(forces).collect()];
    let in_edges = tensions(framework, &frame.shape).into_iter().zip(framework.euler_loads());
    for (edge, (tension, euler_load)) in framework.edges().iter().zip(in_edges) {
        let kind = if edge.as_cable().is_some() { "cable" } else { "bar" };
        let euler_load = euler_load.filter(|_| kind == "bar").map(number).unwrap_or_default();
        let mut row = vec![kind.into(), name(edge.ends[0]), name(edge.ends[1]), number(tension), euler_load];
        row.resize(rows[0].len(), String::new());
        rows.push(row);
    }
    for (vertex, reaction) in path.reactions(frame) {
        let mut row = vec!["reaction".into(), name(vertex), String::new(), String::new(), String::new()];
        row.extend(reaction.iter().copied().map(number));
        rows.push(row);
    }
    sheet::mark_accents(out, framework.names())?;
    sheet::write(out, rows)
}
