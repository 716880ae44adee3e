//! One sheet's cells as a table, with a word on those that are hidden, merged or never calculated.

use super::layout::Layout;
use crate::io::table::row::{Row, Table};
use crate::io::{Caveat, Fault};
use calamine::{DataRef, Dimensions, Xlsx};
use std::collections::HashSet;
use std::io::Cursor;

/// Empty ones to the left of others count too. These take about a gigabyte.
const MOST_CELLS: usize = 40_000_000;
/// Stands for a formula that was never calculated, so that it cannot pass for a length or a gap.
pub const UNCALCULATED: &str = "#FORMULA!";

pub type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

#[derive(Default)]
pub struct Cells {
    pub rows: Vec<Row<'static>>,
    computed: HashSet<u64>,
    /// The line and the column of each formula whose saved value is 0 or empty text, and whether any has another.
    blanks: Vec<[usize; 2]>,
    has_result: bool,
    caveats: Vec<Caveat>,
    /// What to say if the table is refused and has such a formula.
    pub uncalculated: Option<Fault>,
}

pub fn damaged(_: impl std::error::Error) -> Fault {
    Fault::new("it is damaged, has a password, or is not an Excel workbook")
}

fn no_saved_value(line: usize) -> Fault {
    Fault::at(line, "a formula has no saved value; open the workbook in a spreadsheet, and save it again")
}

impl Cells {
    /// The `workbook` was opened from these `bytes`.
    pub fn read(workbook: &mut Workbook, bytes: &[u8], sheet: &str) -> Result<Self, Fault> {
        let layout = Layout::of(bytes, sheet);
        let mut cells = Self::default();
        cells.read_values(workbook, sheet)?;
        cells.mark_uncalculated(&layout);
        cells.fill_merged(&workbook.merge_cells_by_sheet_name(sheet).unwrap_or_default());
        cells.note_hidden(&layout);
        Ok(cells)
    }

    pub fn into_table(self) -> Result<Table<'static>, Fault> {
        Ok(Table { caveats: self.caveats, computed: self.computed, ..Table::new(self.rows, false)? })
    }

    fn read_values(&mut self, workbook: &mut Workbook, sheet: &str) -> Result<(), Fault> {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut count = 0;
        while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
            let line = cell.pos.0 as usize + 1;
            let column = cell.pos.1 as usize;
            let text = match cell.value {
                DataRef::Empty if cell.formula.is_some() => return Err(no_saved_value(line)),
                DataRef::Empty => continue,
                DataRef::Int(value) => value.to_string(),
                DataRef::Float(value) => value.to_string(),
                DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                    text.trim().to_owned()
                }
                DataRef::SharedString(text) => text.trim().to_owned(),
                DataRef::Bool(value) => value.to_string().to_uppercase(),
                DataRef::DateTime(date) => format!("the date {}", date.as_f64()),
                DataRef::Error(error) => error.to_string(),
            };
            if cell.formula.is_some() {
                let is_blank = text.is_empty() || text == "0";
                self.blanks.extend(is_blank.then_some([line, column]));
                self.has_result |= !is_blank;
                self.computed.extend(text.parse().map(f64::to_bits));
            }
            if self.rows.last().is_none_or(|last| last.line != line) {
                self.rows.push(Row { line, cells: Vec::new() });
            }
            let Some(Row { cells, .. }) = self.rows.last_mut() else { continue };
            count += (column + 1).saturating_sub(cells.len());
            if count > MOST_CELLS {
                return Err(Fault::at(line, format!("it has over {MOST_CELLS} cells")));
            }
            cells.resize(cells.len().max(column + 1), "".into());
            cells[column] = text.into();
        }
        Ok(())
    }

    fn row_index(&self, line: usize) -> Option<usize> {
        self.rows.binary_search_by_key(&line, |row| row.line).ok()
    }

    /// Libraries that write workbooks save 0 for every formula.
    fn mark_uncalculated(&mut self, layout: &Layout) {
        let Some(&[first_line, _]) = self.blanks.first().filter(|_| !self.has_result) else { return };
        self.caveats.push(Caveat::FormulasBlank { count: self.blanks.len(), first_line });
        if !layout.awaits_calculation {
            return;
        }
        self.uncalculated = Some(no_saved_value(first_line));
        for &[line, column] in &self.blanks {
            if let Some(cell) = self.row_index(line).and_then(|row| self.rows[row].cells.get_mut(column)) {
                *cell = UNCALCULATED.into();
            }
        }
    }

    /// A cell that is merged down its column holds for each of those rows.
    fn fill_merged(&mut self, merges: &[Dimensions]) {
        let mut filled = Vec::new();
        let mut room = MOST_CELLS;
        for merge in merges {
            let [first_line, last_line] = [merge.start.0, merge.end.0].map(|row| row as usize + 1);
            let column = merge.start.1 as usize;
            let Some(top) = self.row_index(first_line) else { continue };
            let text = self.rows[top].cell(column).to_owned();
            for row in self.rows[top + 1..].iter_mut().take_while(|row| row.line <= last_line) {
                room = room.saturating_sub(column + text.len() + 1);
                if room == 0 || text.is_empty() {
                    break;
                }
                if row.width() > 0 && row.cell(column).is_empty() {
                    row.cells.resize(row.cells.len().max(column + 1), "".into());
                    row.cells[column] = text.clone().into();
                    filled.push(first_line);
                }
            }
        }
        self.caveats.extend(filled.into_iter().min().map(|first_line| Caveat::MergedCells { first_line }));
    }

    fn note_hidden(&mut self, layout: &Layout) {
        let is_filled = |line: &&usize| self.row_index(**line).is_some_and(|row| self.rows[row].width() > 0);
        let rows = layout.hidden_rows.iter().filter(is_filled).map(|line| format!("row {line}"));
        let width = self.rows.iter().map(Row::width).max().unwrap_or(0);
        let is_hidden =
            |number: &usize| layout.hidden_columns.iter().any(|[first, last]| (first..=last).contains(&number));
        let columns =
            (1..=width).filter(is_hidden).filter(|number| self.rows.iter().any(|row| !row.cell(number - 1).is_empty()));
        let hidden: Vec<String> = rows.chain(columns.map(|number| format!("column {number}"))).collect();
        self.caveats.extend((!hidden.is_empty()).then_some(Caveat::HiddenCells(hidden)));
    }
}
