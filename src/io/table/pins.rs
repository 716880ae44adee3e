//! Tables of pins.

use super::headings::body;
use super::row::Table;
use super::sheet;
use crate::geometry::Point;
use crate::io::{Fault, text};
use crate::model::Framework;
use std::collections::BTreeMap;

/// Rows of a vertex and its x, y and z.
pub fn read(table: &Table, framework: &Framework) -> Result<BTreeMap<usize, Point>, Fault> {
    let mut pins = BTreeMap::new();
    for row in body(&table.rows, 4, "a vertex and its x, y and z")?.1 {
        let name = &*sheet::from_text(row.cell(0));
        let unknown = || Fault::at(row.line, format!("there is no vertex {}", text::quoted(name)));
        let vertex = framework.names().find(name, framework.vertex_count()).ok_or_else(unknown)?;
        let position = text::point(row.line, row.cells[1..].iter().map(|cell| &**cell))?;
        if pins.insert(vertex, position).is_some_and(|earlier| earlier != position) {
            return Err(Fault::at(row.line, format!("vertex {name} is pinned in two places")));
        }
    }
    Ok(pins)
}
