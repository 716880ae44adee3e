//! Cells, whether they came from text or from a workbook.

use crate::io::{Caveat, Fault, text};
use std::borrow::Cow;
use std::collections::HashSet;
use unicode_normalization::UnicodeNormalization;

pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of cells up to the last that holds something.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// How many cells hold a number.
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| text::number(cell).is_some()).count()
    }
}

pub struct Table<'a> {
    /// Those that hold something. There is at least one.
    pub rows: Vec<Row<'a>>,
    /// Whether only spaces part its cells, so that an empty one cannot be told.
    pub is_spaced: bool,
    pub caveats: Vec<Caveat>,
    /// The bits of each number that is a formula's result.
    pub computed: HashSet<u64>,
}

impl<'a> Table<'a> {
    /// Drops the margin on the left, and spells each accent one way, since macOS and Windows do not.
    pub fn new(mut rows: Vec<Row<'a>>, is_spaced: bool) -> Result<Self, Fault> {
        rows.retain(|row| row.width() > 0);
        let margins = rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty()));
        let margin = margins.min().ok_or_else(|| Fault::new("the table is empty"))?;

        for row in &mut rows {
            row.cells.drain(..margin);
            row.cells
                .iter_mut()
                .filter(|cell| !cell.is_ascii())
                .for_each(|cell| *cell = cell.nfc().collect::<String>().into());
        }
        Ok(Self { rows, is_spaced, caveats: Vec::new(), computed: HashSet::new() })
    }
}
