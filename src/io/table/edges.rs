//! Edge tables: two vertices and a length in each row.

use super::headings::{LENGTH_TITLES, body, drop_units};
use super::lengths::Lengths;
use super::row::{Row, Table};
use super::{matrix, sheet, thousands};
use crate::io::{Caveat, Fault, Scene, text};
use crate::make::units::Unit;
use std::collections::HashSet;

/// A column of row numbers has one of these.
const INDEX_TITLES: [&str; 7] = ["", "id", "index", "edge", "no", "#", "row"];

const STIFFNESS_TITLES: [&str; 2] = ["stiffness", "ea"];
const CABLE_TITLES: [&str; 2] = ["cable", "cables"];

/// Where an edge table keeps the two vertices, the least and greatest length, and what the edge is made of.
#[derive(Clone, Copy)]
struct Columns {
    ends: [usize; 2],
    bounds: [usize; 2],
    stiffness: Option<usize>,
    cable: Option<usize>,
}

/// R leaves the header of its row names out, and pandas leaves it blank.
fn title<'a>(header: Option<&'a Row>, body: &[Row], column: usize) -> &'a str {
    let shift =
        header.map_or(0, |header| usize::from(header.cells.len() + 1 == body[0].width() && body[0].width() > 3));
    header.zip(column.checked_sub(shift)).map_or("", |(header, column)| header.cell(column))
}

impl Columns {
    /// The columns that say something more. A cut list's own do not.
    fn unused(self, header: Option<&Row>, body: &[Row]) -> Vec<String> {
        let width = body.iter().map(Row::width).max().unwrap_or(0);
        let used: Vec<usize> =
            self.ends.into_iter().chain(self.bounds).chain(self.stiffness).chain(self.cable).collect();
        let others = (0..width).filter(|column| !used.contains(column));
        let filled = others.filter(|&column| body.iter().any(|row| !row.cell(column).is_empty()));
        let described = |column: usize| match title(header, body, column) {
            "" if column > 0 => Some(format!("column {}", column + 1)),
            "kind" | "length" => None,
            title => (!INDEX_TITLES.contains(&title.to_lowercase().as_str()))
                .then(|| format!("the column {}", text::quoted(title))),
        };
        filled.filter_map(described).collect()
    }

    /// By the header's names where they are known, and otherwise in order.
    fn of(header: Option<&Row>, body: &[Row]) -> Result<Self, Fault> {
        let width = body.iter().map(Row::width).max().unwrap_or(0);
        let filled: Vec<usize> =
            (0..width).filter(|&column| body.iter().any(|row| !row.cell(column).is_empty())).collect();
        let title = |column: usize| title(header, body, column).to_lowercase();
        let titled = |words: &[&str]| {
            filled.iter().copied().find(|&column| words.contains(&first_word(&title(column)).as_str()))
        };
        let single = titled(&LENGTH_TITLES);
        let stiffness = titled(&STIFFNESS_TITLES);
        // A column that is headed "cable" may as well name the cables, or hold their lengths.
        let says_whether = |column: &usize| body.iter().all(|row| whether(row.cell(*column)).is_some());
        let cable = titled(&CABLE_TITLES).filter(says_whether);
        let range =
            titled(&["min", "minimum", "lower", "lb", "low"]).zip(titled(&["max", "maximum", "upper", "ub", "high"]));
        let named_ends = titled(&["from", "source", "start", "von"]).zip(titled(&["to", "target", "end", "nach"]));
        let is_index =
            |column: usize| header.is_some() && filled.len() > 3 && INDEX_TITLES.contains(&title(column).as_str());
        let bounds = range.map(<[usize; 2]>::from).or(single.map(|column| [column; 2]));
        let mut rest = filled
            .iter()
            .copied()
            .filter(|&column| ![stiffness, cable].contains(&Some(column)))
            .filter(|&column| !is_index(column) && bounds.is_none_or(|bounds| !bounds.contains(&column)));
        let too_few = || Fault::at(body[0].line, "an edge needs three cells: two vertices and a length");
        let ends: [usize; 2] = named_ends.or_else(|| rest.next().zip(rest.next())).ok_or_else(too_few)?.into();
        if let Some(bounds) = bounds {
            return Ok(Self { ends, bounds, stiffness, cable });
        }
        let mut rest = rest.filter(|column| !ends.contains(column));
        let length = rest.next().ok_or_else(too_few)?;
        let next = rest.next();
        let Some(next) = next.filter(|&next| body.iter().any(|row| text::number(row.cell(next)).is_some())) else {
            return Ok(Self { ends, bounds: [length; 2], stiffness, cable });
        };
        let whole =
            |row: &Row| [length, next].iter().all(|&column| row.cell(column).bytes().all(|byte| byte.is_ascii_digit()));
        let rising = |row: &Row| text::number(row.cell(length)) <= text::number(row.cell(next));
        match () {
            () if body.iter().all(whole) => Err(Fault::at(
                body[0].line,
                "a fourth number could be a range or a decimal comma; add a header (from, to, min, max), or separate cells by semicolons",
            )),
            () if header.is_some() || !body.iter().all(rising) => Err(Fault::at(
                body[0].line,
                "it is not clear which column is the length; head it 'length', or two of them 'min' and 'max'",
            )),
            () => Ok(Self { ends, bounds: [length, next], stiffness, cable }),
        }
    }
}

/// An edge table or a distance matrix. Two readings of a length may each be `tolerance` from it.
pub fn read(mut table: Table, tolerance: Option<f64>) -> Result<Scene, Fault> {
    table.caveats.extend(thousands::respell(&mut table.rows));
    let units = drop_units(&mut table.rows).map(|line| format!("the units on line {line}"));
    matrix::unwrap_phylip(&mut table);
    let mut unused: Vec<String> = units.into_iter().collect();
    let mut lengths = match matrix::read(&table, &mut unused) {
        Some(lengths) => lengths?,
        None => edges(&table.rows, &mut unused)?,
    };
    lengths.precision.discount(|length| table.computed.contains(&length.to_bits()));
    let unit = stated_unit(&table.rows);
    unused.retain(|part| unit.is_none() || part != "the column 'unit'");
    lengths.caveats.splice(0..0, table.caveats.iter().cloned().chain(Caveat::not_used(unused)));
    Ok(Scene { unit, ..lengths.into_scene(tolerance)? })
}

/// The unit that every row gives under the heading `unit`, as a cut list does.
fn stated_unit(rows: &[Row]) -> Option<Unit> {
    let column = rows[0].cells.iter().position(|title| title == "unit")?;
    let stated = rows.get(1)?.cell(column);
    Unit::named(stated).filter(|_| rows[1..].iter().all(|row| row.cell(column) == stated))
}

fn edges<'a>(rows: &'a [Row<'a>], unused: &mut Vec<String>) -> Result<Lengths<'a>, Fault> {
    let (header, mut body) = body(rows, 3, "two vertices and a length")?;
    let is_total = |row: &Row| {
        ["total", "sum"].iter().any(|word| row.cell(0).to_lowercase().starts_with(word)) && row.cell(1).is_empty()
    };
    if let Some((total, rest)) = body.split_last().filter(|(last, rest)| is_total(last) && !rest.is_empty()) {
        unused.push(format!("the total on line {}", total.line));
        body = rest;
    }
    refuse_points(header, body)?;
    let columns = Columns::of(header, body)?;
    let mut lengths = Lengths::default();
    unused.extend(columns.unused(header, body));
    for row in body.iter().filter(|row| header.is_none_or(|header| header.cells != row.cells)) {
        let names = columns.ends.map(|column| sheet::from_text(row.cell(column)));
        if names.iter().any(|name| name.is_empty()) {
            return Err(Fault::at(row.line, "an edge needs three cells: two vertices and a length"));
        }
        let ends = names.map(|name| lengths.vertex(name));
        lengths.add(row.line, ends, columns.bounds.map(|column| row.cell(column)))?;
        if let Some(cell) = columns.stiffness.map(|column| row.cell(column)).filter(|cell| !cell.is_empty()) {
            lengths.set_stiffness(row.line, ends, cell)?;
        }
        if columns.cable.is_some_and(|column| whether(row.cell(column)) == Some(true)) {
            lengths.cables.push(ends);
        }
    }
    Ok(lengths)
}

/// Coordinates would pass for two vertices and a length. They are told by their header, or by no vertex coming twice.
fn refuse_points(header: Option<&Row>, body: &[Row]) -> Result<(), Fault> {
    let titles: Vec<String> = header.iter().flat_map(|header| &header.cells).map(|cell| first_word(cell)).collect();
    let has = |title: &str| titles.iter().any(|own| own == title);
    let is_headed = has("x") && has("y") && (has("z") || titles.len() == 3 && titles[0] != "x");
    let is_fraction = |cell: &str| text::number(cell).is_some_and(|value| value.fract() != 0.0);
    let is_scattered = || {
        let pairs = body.iter().filter(|row| is_fraction(row.cell(0)) && is_fraction(row.cell(1))).count();
        let names = || body.iter().flat_map(|row| [row.cell(0), row.cell(1)]).collect::<HashSet<_>>().len();
        body.len() > 2 && 2 * pairs > body.len() && 2 * names() > 3 * body.len()
    };
    match !LENGTH_TITLES.iter().any(|title| has(title)) && (is_headed || is_scattered()) {
        true => Err(Fault::at(
            header.unwrap_or(&body[0]).line,
            "this table holds the coordinates of points, not bars. A bar is two vertices and a length. To pin vertices at these points, use File, Load pins or --pins",
        )),
        false => Ok(()),
    }
}

fn first_word(title: &str) -> String {
    title.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default().to_lowercase()
}

fn whether(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "1.0" | "x" | "cable" => Some(true),
        "no" | "n" | "false" | "0" | "0.0" | "" | "-" | "bar" | "strut" => Some(false),
        _ => None,
    }
}
