//! Tables of coordinates: a vertex and its place in each row. They are read as pins, and written for shapes in other spaces.

use super::headings::body;
use super::row::Table;
use super::{precision, sheet};
use crate::geometry::space::Place;
use crate::io::{Fault, text};
use crate::model::{Edge, Embedding, Framework, FrameworkError};
use crate::numerics::digits;
use std::collections::BTreeMap;
use std::io::{self, Write};

/// Rows of a vertex and as many coordinates as the framework's space has.
pub fn read(table: &Table, framework: &Framework) -> Result<Vec<(usize, Vec<f64>)>, Fault> {
    let space = framework.space();
    let mut pins = BTreeMap::new();
    let wanted = if space.width() == 3 {
        "a vertex and its x, y and z".into()
    } else {
        format!("a vertex and {}", space.rule())
    };
    for row in body(&table.rows, 1 + space.width(), &wanted)?.1 {
        let name = &*sheet::from_text(row.cell(0));
        let unknown = || Fault::at(row.line, format!("there is no vertex {}", text::quoted(name)));
        let vertex = framework.names().find(name, framework.vertex_count()).ok_or_else(unknown)?;
        let mut cells = row.cells[1..].iter().map(|cell| &**cell);
        let position: Vec<f64> = match space.is_ordinary() {
            true => text::point(row.line, cells)?.as_slice().into(),
            false => {
                let own = (1..=space.width())
                    .map(|column| text::coordinate(row.line, row.cell(column)))
                    .collect::<Result<_, _>>()?;
                if cells.nth(space.width()).and_then(text::number).is_some_and(|further| further != 0.0) {
                    return Err(Fault::at(row.line, format!("points of {space} have {}", space.rule())));
                }
                own
            }
        };
        if pins.insert(vertex, position.clone()).is_some_and(|earlier| earlier != position) {
            return Err(Fault::at(row.line, format!("vertex {name} is pinned in two places")));
        }
    }
    Ok(pins.into_iter().collect())
}

/// The framework with a tolerance that also covers the rounding of its pins, which changes each length to them.
pub fn allowing_for_digits(framework: Framework) -> Result<Framework, FrameworkError> {
    /// Coordinates with fewer digits were chosen. Beside lengths that are measured, they are believed less readily.
    const ROUNDED_BESIDE_EXACT: i32 = 4;
    const ROUNDED_BESIDE_MEASURED: i32 = 3;
    let space = framework.space();
    let pins: BTreeMap<usize, Place> = framework.pinned_places().into_iter().collect();
    let coordinates: Vec<f64> = framework.pins_in_space().flat_map(|pin| pin.1).collect();
    let least_digits = if framework.is_exact() { ROUNDED_BESIDE_EXACT } else { ROUNDED_BESIDE_MEASURED };
    let shift = (space.width() as f64).sqrt() * digits::rounding_of(coordinates.iter().copied(), least_digits);

    // Exact lengths stay exact if nothing can clash with the pins, or if those between pins show them to be exact too.
    let misfit = |edge: &Edge| {
        let apart = space.distance(pins.get(&edge.ends[0])?, pins.get(&edge.ends[1])?);
        Some(edge.excess(apart).abs() / framework.scale_of(edge))
    };
    let may_clash = match framework.edges().iter().filter_map(misfit).reduce(f64::max) {
        Some(misfit) => misfit > framework.allowed_error(),
        None => framework.spare_edges() > 0,
    };
    let error = |edge: &Edge| {
        let stretches: f64 = edge.ends.iter().filter_map(|end| pins.get(end)).map(|pin| space.stretch(pin)).sum();
        shift * stretches / framework.scale_of(edge)
    };
    let added = framework.edges().iter().map(error).fold(0.0, f64::max);
    if added == 0.0 || (framework.is_exact() && !may_clash) {
        return Ok(framework);
    }
    framework.with_tolerance(precision::rounded_up(framework.tolerance() + added).max(framework.tolerance()))
}

pub fn header(framework: &Framework) -> Vec<String> {
    let width = framework.space().width();
    let axis = |index: usize| if width <= 3 { ["x", "y", "z"][index].into() } else { format!("x{}", index + 1) };
    ["vertex".into()].into_iter().chain((0..width).map(axis)).collect()
}

/// Each vertex's name and coordinates.
pub fn rows(framework: &Framework, shape: &Embedding) -> impl Iterator<Item = Vec<String>> {
    shape.coordinates_in_space().enumerate().map(|(vertex, place)| {
        let numbers = place.iter().map(|coordinate| format!("{coordinate:?}"));
        [sheet::as_text(&framework.names().of(vertex))].into_iter().chain(numbers).collect()
    })
}

pub fn write(out: &mut dyn Write, framework: &Framework, shape: &Embedding) -> io::Result<()> {
    sheet::mark_accents(out, framework.names())?;
    sheet::write(out, [header(framework)].into_iter().chain(rows(framework, shape)))
}
