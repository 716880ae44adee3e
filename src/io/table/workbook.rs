//! Excel workbooks. A sheet is read as the same cells in a CSV file would be, with every digit that Excel keeps.

use super::edges;
use super::row::{Row, Table};
use crate::io::disk::MAX_BYTES;
use crate::io::source::{Frames, Source};
use crate::io::{Fault, Scene};
use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use std::io::{Cursor, Read};

/// Empty ones to the left of others count too. These take about a gigabyte.
const MOST_CELLS: usize = 40_000_000;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The sheet that is asked for, or else the first on show that holds lengths.
pub fn read(bytes: &[u8], source: Source) -> Result<Scene, Fault> {
    let mut workbook = opened(bytes)?;
    let mut frames = Frames::new("sheet", 1, workbook.sheet_names(), source);
    let tried = frames.wanted(source)?.map_or_else(|| visible_first(&workbook), |wanted| vec![wanted]);
    let mut first_fault = None;
    for index in tried {
        let rows = rows(&mut workbook, &frames.titles[index]);
        // A sheet with a fault in its lengths must not be passed over, as one with only notes is.
        let has_numbers = rows
            .as_ref()
            .map_or(true, |rows| rows.iter().filter(|row| row.width() >= 3 && row.numbers() > 0).count() >= 2);
        match rows.and_then(|rows| edges::read(Table::new(rows, false)?, source.wishes.tolerance)) {
            Ok(scene) => {
                frames.shown = index;
                return Ok(scene.among(frames));
            }
            Err(fault) if has_numbers => return Err(fault.in_frame(frames.noun, &frames.label(index))),
            Err(fault) => _ = first_fault.get_or_insert(fault.in_frame(frames.noun, &frames.label(index))),
        }
    }
    Err(first_fault.unwrap_or_else(|| Fault::new("the workbook has no sheets")))
}

pub fn first_table(bytes: &[u8]) -> Result<Table<'static>, Fault> {
    let mut workbook = opened(bytes)?;
    let name = visible_first(&workbook).first().map(|&index| workbook.sheet_names()[index].clone());
    Table::new(rows(&mut workbook, &name.ok_or_else(|| Fault::new("the workbook has no sheets"))?)?, false)
}

fn damaged(_: impl std::error::Error) -> Fault {
    Fault::new("it is damaged, has a password, or is not an Excel workbook")
}

/// What an archive declares need not be true, so it is unpacked once to learn its size.
fn opened(bytes: &[u8]) -> Result<Workbook<'_>, Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = MAX_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(|| Fault::new("unpacked, it is over the limit of 2 GiB"))?;
    }
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

fn visible_first(workbook: &Workbook) -> Vec<usize> {
    let sheets = workbook.sheets_metadata();
    let mut order: Vec<usize> =
        (0..sheets.len()).filter(|&index| sheets[index].typ == calamine::SheetType::WorkSheet).collect();
    order.sort_by_key(|&index| sheets[index].visible != SheetVisible::Visible);
    order
}

fn rows(workbook: &mut Workbook, name: &str) -> Result<Vec<Row<'static>>, Fault> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut rows = Vec::<Row>::new();
    let mut count = 0;
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let line = cell.pos.0 as usize + 1;
        let column = cell.pos.1 as usize;
        let text = match cell.value {
            DataRef::Empty if cell.formula.is_some() => {
                return Err(Fault::at(
                    line,
                    "a formula has no saved value; open the workbook in a spreadsheet, and save it again",
                ));
            }
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => value.to_string(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.trim().to_owned(),
            DataRef::SharedString(text) => text.trim().to_owned(),
            DataRef::Bool(value) => value.to_string().to_uppercase(),
            DataRef::DateTime(date) => format!("the date {}", date.as_f64()),
            DataRef::Error(error) => error.to_string(),
        };
        if rows.last().is_none_or(|last| last.line != line) {
            rows.push(Row { line, cells: Vec::new() });
        }
        let Some(Row { cells, .. }) = rows.last_mut() else { continue };
        count += (column + 1).saturating_sub(cells.len());
        if count > MOST_CELLS {
            return Err(Fault::at(line, format!("it has over {MOST_CELLS} cells")));
        }
        cells.resize(cells.len().max(column + 1), "".into());
        cells[column] = text.into();
    }
    Ok(rows)
}
