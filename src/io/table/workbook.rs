//! Excel workbooks. A sheet is read as the same cells in a CSV file would be, with every digit that Excel keeps.

mod cells;
mod layout;

use super::edges;
use super::row::{Row, Table};
use crate::io::disk::MAX_BYTES;
use crate::io::source::{Frames, Source};
use crate::io::{Fault, Scene};
use calamine::{Reader, SheetVisible, Xlsx};
use cells::{Cells, UNCALCULATED, Workbook, damaged};
use std::io::{Cursor, Read};

/// The sheet that is asked for, or else the first on show that holds lengths.
pub fn read(bytes: &[u8], source: Source) -> Result<Scene, Fault> {
    let mut workbook = opened(bytes)?;
    let mut frames = Frames::new("sheet", 1, workbook.sheet_names(), source);
    let tried = frames.wanted(source)?.map_or_else(|| visible_first(&workbook), |wanted| vec![wanted]);
    let mut first_fault = None;
    for index in tried {
        let cells = Cells::read(&mut workbook, bytes, &frames.titles[index]);
        // A sheet with a fault in its lengths must not be passed over, as one with only notes is.
        let is_numeric =
            |row: &&Row| row.width() >= 3 && (row.numbers() > 0 || row.cells.contains(&UNCALCULATED.into()));
        let has_numbers = cells.as_ref().map_or(true, |cells| cells.rows.iter().filter(is_numeric).count() >= 2);
        match cells.and_then(|cells| lengths(cells, source)) {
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
    let cells = Cells::read(&mut workbook, bytes, &name.ok_or_else(|| Fault::new("the workbook has no sheets"))?)?;
    cells.uncalculated.clone().map_or_else(|| cells.into_table(), Err)
}

/// A formula that was never calculated is a fault only where a length or a name depends on it.
fn lengths(cells: Cells, source: Source) -> Result<Scene, Fault> {
    let uncalculated = cells.uncalculated.clone();
    let scene = edges::read(cells.into_table()?, source.wishes.tolerance);
    let is_spared = scene.as_ref().is_ok_and(|scene| scene.framework.find_vertex(UNCALCULATED).is_none());
    uncalculated.filter(|_| !is_spared).map_or(scene, Err)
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
