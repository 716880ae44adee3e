//! The rows of a table that are not data: titles, the header, units and totals.

use super::row::Row;
use crate::io::{Fault, text};

pub const LENGTH_TITLES: [&str; 10] =
    ["length", "len", "distance", "dist", "weight", "d", "l", "länge", "longueur", "longitud"];
const UNITS: [&str; 18] = [
    "m", "cm", "mm", "µm", "μm", "um", "nm", "å", "km", "in", "inch", "inches", "ft", "px", "pt", "unit", "units", "-",
];
const TOTALS: [&str; 8] = ["total", "totals", "sum", "summe", "gesamt", "grand total", "mean", "average"];

pub fn is_total(cell: &str) -> bool {
    TOTALS.contains(&cell.to_lowercase().trim_end_matches([':', ' ']))
}

/// Takes out a row of units that follows the header, and gives its line.
pub fn drop_units(rows: &mut Vec<Row>) -> Option<usize> {
    /// Titles and the header take no more rows than this.
    const HEAD: usize = 10;
    let is_unit = |cell: &str| UNITS.contains(&cell.to_lowercase().trim_matches(['(', ')', '[', ']', ':']));
    // A first cell alone may be the name of a matrix's row, unless it stands under the lengths.
    let is_units = |header: &Row, row: &Row| {
        let names = usize::from(!LENGTH_TITLES.contains(&header.cell(0).to_lowercase().as_str()));
        row.cells.iter().all(|cell| cell.is_empty() || is_unit(cell))
            && row.cells.iter().skip(names).any(|cell| cell.chars().any(char::is_alphabetic))
    };
    let index = 1 + rows.windows(3).take(HEAD).position(|run| {
        run[0].width() >= 2 && is_units(&run[0], &run[1]) && (run[0].numbers() == 0 || run[1].cell(1) == run[1].cell(2))
    })?;
    Some(rows.remove(index).line)
}

/// Splits off the title and header: everything before the first row with `least` cells and a number among them.
pub fn body<'a>(rows: &'a [Row<'a>], least: usize, what: &str) -> Result<(Option<&'a Row<'a>>, &'a [Row<'a>]), Fault> {
    let is_data = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count() >= least && row.numbers() > 0;
    // A title such as "Lengths in 3 D" holds a number too, but is not shaped like the rows below it.

    let last = rows.iter().rfind(|row| is_data(row));
    let is_title = |row: &Row| {
        last.is_some_and(|last| {
            row.width() != last.width() && row.numbers() < last.numbers() && text::number(row.cell(0)).is_none()
        })
    };
    let start = rows.iter().position(|row| is_data(row) && !is_title(row));
    let start = start.ok_or_else(|| Fault::at(rows[0].line, format!("no row holds {what}")))?;
    if let Some(short) = rows[..start].iter().find(|row| row.width() > 1 && row.numbers() == row.width()) {
        return Err(Fault::at(short.line, format!("the row has {} cells, not {least}", short.width())));
    }
    // A row that names the table's vertices is no header, but data whose number is broken.
    let names_a_vertex = |row: &Row| {
        (0..2).any(|i| {
            !row.cell(i).is_empty() && rows[start..].iter().any(|data| (0..2).any(|j| data.cell(j) == row.cell(i)))
        })
    };
    let is_titled = |row: &Row| {
        row.cells.iter().any(|cell| {
            LENGTH_TITLES
                .iter()
                .chain(&["min", "x"])
                .any(|title| cell.to_lowercase().split([' ', '_', '(']).next() == Some(title))
        })
    };
    let start = start
        - rows[..start]
            .iter()
            .rev()
            .take(64)
            .take_while(|row| row.width() > 1 && names_a_vertex(row) && !is_titled(row))
            .count();
    Ok((rows[..start].last().filter(|header| header.width() >= least), &rows[start..]))
}
