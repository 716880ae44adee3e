//! Distance matrices, square or one triangle. A gap is an empty cell, NA, NaN, a dash, -1, or 0 off the diagonal.
//!
//! Columns go by their names where those are the rows' names, and otherwise by their places. A table that is nearly a matrix
//! is one with a fault in it.

use super::headings::{LENGTH_TITLES, is_total};
use super::lengths::Lengths;
use super::row::{Row, Table};
use crate::io::{Caveat, Fault, text};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// A title and a header take at most so many rows.
const MOST_SKIPPED: usize = 8;
/// Over the largest entry. A distance of zero that was found from squares in f32 comes out as up to this.
const DIAGONAL_ROUND_OFF: f64 = 1e-3;
/// It is still a matrix if one row, diagonal cell or entry in so many is wrong.
const FORGIVEN: usize = 4;

fn is_gap_word(cell: &str) -> bool {
    let words = ["na", "n/a", "#n/a", "nan", "null", "none", "inf", "-", "–", "—", "?", ".", "x"];
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn is_gap(cell: &str) -> bool {
    cell.is_empty() || is_gap_word(cell) || matches!(text::number(cell), Some(0.0 | -1.0))
}

/// A row's entries, each with the vertex of its column.
struct Strip<'a> {
    line: usize,
    vertex: usize,
    entries: Vec<(usize, &'a str)>,
}

#[derive(Default)]
struct Matrix<'a> {
    names: Vec<Cow<'a, str>>,
    strips: Vec<Strip<'a>>,
    /// Rows with too many or too few entries.
    misfits: Vec<Fault>,
    has_total_column: bool,
    /// Whether its columns have the names of its rows.
    is_named: bool,
    /// The line of a header whose names are others.
    foreign_header: Option<usize>,
}

/// The matrix's lengths, or `None` if the rows are not a matrix.
pub fn read<'a>(table: &'a Table<'a>, unused: &mut Vec<String>) -> Option<Result<Lengths<'a>, Fault>> {
    let totals = table.rows.iter().rev().take_while(|row| is_total(row.cell(0))).count();
    let (rows, totals) = table.rows.split_at(table.rows.len() - totals);
    let heads = || {
        (0..rows.len().min(MOST_SKIPPED)).take_while(|&skipped| rows[..skipped.saturating_sub(1)].iter().all(is_title))
    };
    if rows.iter().take(MOST_SKIPPED).any(heads_edges) {
        return None;
    }
    let named = heads().filter_map(|skipped| by_names(&rows[skipped.checked_sub(1)?..], table.is_spaced));
    let placed = heads().flat_map(|skipped| [false, true].map(|is_labelled| (rows.split_at(skipped), is_labelled)));
    let placed =
        placed.filter_map(|((head, body), is_labelled)| by_places(head.last(), body, is_labelled, table.is_spaced));
    let matrix = named.chain(placed).find(Matrix::is_convincing)?;
    unused.extend(totals.iter().map(|row| format!("the total on line {}", row.line)));
    unused.extend(
        matrix.foreign_header.map(|line| format!("the column names on line {line}, which are not those of the rows")),
    );
    unused.extend(matrix.has_total_column.then(|| "the column of totals".into()));
    Some(matrix.into_lengths())
}

/// Whether it is the header of an edge table. A matrix may well have vertices named d or l.
fn heads_edges(row: &Row) -> bool {
    let is_length = |cell: &Cow<str>| cell.len() > 1 && LENGTH_TITLES.contains(&cell.to_lowercase().as_str());
    row.width() >= 3 && row.numbers() == 0 && row.cells.iter().skip(1).any(is_length)
}

fn is_title(row: &Row) -> bool {
    row.width() == 1 || 2 * row.numbers() <= row.width()
}

/// PHYLIP begins with the number of rows. Its names may hold spaces, and its rows run on over several lines.
pub fn unwrap_phylip(table: &mut Table) {
    let is_named = |row: &Row| text::number(row.cell(0)).is_none();
    let [first, second, ..] = &table.rows[..] else { return };
    let named = || table.rows.iter().filter(|row| is_named(row)).count();
    if !table.is_spaced
        || first.width() != 1
        || !is_named(second)
        || first.cell(0).parse().ok().is_none_or(|count: usize| count != named())
    {
        return;
    }
    for mut row in std::mem::take(&mut table.rows).into_iter().skip(1) {
        match table.rows.last_mut().filter(|_| !is_named(&row)) {
            Some(last) => last.cells.append(&mut row.cells),
            None => {
                let words = 1 + row.cells[1..]
                    .iter()
                    .take_while(|cell| {
                        text::number(cell).is_none()
                            && !is_gap_word(cell)
                            && !cell.starts_with(|c: char| c.is_ascii_digit())
                    })
                    .count();
                let name = row.cells[..words].join(" ");
                row.cells.splice(..words, [name.into()]);
                table.rows.push(row);
            }
        }
    }
}

/// `rows` begin with the header. R prints a wide matrix in blocks, each with a header of its own.
fn by_names<'a>(rows: &'a [Row<'a>], is_spaced: bool) -> Option<Matrix<'a>> {
    let first_label = rows.get(1)?.cell(0);
    let block_size =
        rows.iter().skip(2).position(|row| row.cell(0) == first_label).map_or(rows.len(), |found| found + 1);
    let blocks: Vec<&[Row]> = rows.chunks(block_size).collect();
    let labels = |block: &'a [Row<'a>]| block[1..].iter().map(|row| row.cell(0));
    if block_size < 3
        || block_size > blocks.len() * (rows[0].width() + 1) + 2
        || !blocks.iter().all(|block| labels(block).eq(labels(blocks[0])))
    {
        return None;
    }
    let known: HashSet<&str> = labels(blocks[0]).collect();
    let headers: Vec<Vec<&str>> = blocks.iter().map(|block| column_names(block, &known)).collect::<Option<_>>()?;
    let titles: Vec<&str> = headers.concat().into_iter().filter(|title| !is_total(title)).collect();
    // A triangle with no diagonal has no row for one vertex, and no column for another.
    let rowless: Vec<&str> = titles.iter().copied().filter(|title| !known.contains(title)).collect();
    let shared = titles.iter().filter(|title| known.contains(*title)).collect::<HashSet<_>>().len();
    if known.len() + 1 < block_size
        || known.contains("")
        || rowless.len() > 1
        || shared + rowless.len() < titles.len()
        || shared + 1 < known.len()
        || shared == 0
    {
        return None;
    }
    let mut names: Vec<&str> = labels(blocks[0]).collect();
    let is_staggered = |earlier: &[&str], later: &[&str]| earlier[1..] == later[..later.len() - 1];
    if rowless.len() == 1 && shared < names.len() && !(is_staggered(&titles, &names) || is_staggered(&names, &titles)) {
        return None;
    }
    let place = if rowless.first() == titles.first() { 0 } else { names.len() };
    names.splice(place..place, rowless);
    let numbers: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    let mut matrix = Matrix { names: names.into_iter().map(Cow::from).collect(), is_named: true, ..Matrix::default() };
    for (block, header) in blocks.into_iter().zip(headers) {
        let columns: Vec<Option<usize>> = header.iter().map(|title| numbers.get(title).copied()).collect();
        matrix.add(&block[1..], 1, labels(block).map(|label| numbers[label]), &columns, is_spaced);
    }
    Some(matrix)
}

/// The header without its corner, if it has one.
fn column_names<'a>(block: &'a [Row<'a>], labels: &HashSet<&str>) -> Option<Vec<&'a str>> {
    let header = &block[0];
    let widest = block[1..].iter().map(Row::width).max()?;
    let is_name = labels.contains(header.cell(0)) && text::number(header.cell(0)).is_none();
    let has_corner = header.cell(0).is_empty() || widest <= header.width() && !is_name;
    // A number in the corner is an entry, and its row no header.
    (!has_corner || text::number(header.cell(0)).is_none())
        .then(|| (usize::from(has_corner)..header.width()).map(|column| header.cell(column)).collect())
}

/// Whether a row can stand above a matrix of this `height`, and not be part of it.
fn is_header(row: &Row, height: usize) -> bool {
    let numbers: Option<Vec<u64>> = row.cells[..row.width()].iter().map(|cell| cell.parse().ok()).collect();
    is_title(row)
        || row.cell(0).is_empty() && row.width() > height
        || numbers.is_some_and(|names| names.len() >= height && names.is_sorted_by(|a, b| a < b))
}

/// Whether the rows after the first begin 0, 1, 2 or 1, 2, 3 under an empty corner, and so would pass for one more vertex.
fn is_numbered(body: &[Row]) -> bool {
    let counts_from =
        |first: usize| body[1..].iter().zip(first..).all(|(row, number)| row.cell(0) == number.to_string());
    body[0].cell(0).is_empty()
        && (counts_from(0) || counts_from(1))
        && (1..body.len()).all(|row| is_gap(body[row].cell(row)))
        && body.iter().all(|row| row.width() + 1 >= body.len())
}

/// A triangle with no labels and no diagonal, which has one row fewer than it has vertices.
#[derive(Clone, Copy, PartialEq)]
enum Triangle {
    Lower,
    Upper,
    /// With empty cells to keep its columns in line.
    PaddedUpper,
}

impl Triangle {
    fn of(body: &[Row]) -> Option<Self> {
        let height = body.len();
        let fits = |&kind: &Self| {
            // The cells that row i fills, and the one of them that is next to the diagonal.
            let place = |i: usize| match kind {
                Self::Lower => (0..i + 1, i),
                Self::Upper => (0..height - i, 0),
                Self::PaddedUpper => (i..height, i),
            };
            let is_shaped = |(i, row): (usize, &Row)| {
                row.width() == place(i).0.end && (0..place(i).0.start).all(|cell| row.cell(cell).is_empty())
            };
            let lengths = body
                .iter()
                .enumerate()
                .filter(|(i, row)| text::number(row.cell(place(*i).1)) > Some(DIAGONAL_ROUND_OFF));
            body.iter().enumerate().all(is_shaped) && 2 * lengths.count() >= height
        };
        [Self::Lower, Self::Upper, Self::PaddedUpper].into_iter().find(fits)
    }
}

fn by_places<'a>(
    header: Option<&'a Row<'a>>,
    body: &'a [Row<'a>],
    is_labelled: bool,
    is_spaced: bool,
) -> Option<Matrix<'a>> {
    let shift = usize::from(is_labelled);
    let height = body.len();
    let widest = body.iter().map(|row| row.cells.len()).max()?.saturating_sub(shift);
    // A labelled triangle with no diagonal is one short, and has a row with only its label.
    let is_square_enough =
        height >= 2 && widest + usize::from(height > 2 && body.iter().any(|row| row.width() == shift)) >= height;
    let has_right_labels =
        || if is_labelled { body.iter().all(|row| !row.cell(0).is_empty()) } else { !is_numbered(body) };
    if !(is_square_enough && header.is_none_or(|header| is_header(header, height)) && has_right_labels()) {
        return None;
    }
    let triangle = Triangle::of(body).filter(|_| !is_labelled);
    let size = height + usize::from(triangle.is_some());
    let titles = header
        .filter(|header| header.width() == size && !header.cell(0).is_empty() && [0, size].contains(&header.numbers()));
    let name = |index: usize| match titles {
        _ if is_labelled => body[index].cell(0).into(),
        Some(header) => header.cell(index).into(),
        None => index.to_string().into(),
    };
    let foreign_header = header.filter(|header| is_labelled && header.width() >= size).map(|header| header.line);
    let mut matrix = Matrix { names: (0..size).map(name).collect(), foreign_header, ..Matrix::default() };
    let mut columns: Vec<Option<usize>> =
        (usize::from(triangle == Some(Triangle::PaddedUpper))..size).map(Some).collect();
    columns.extend(header.filter(|header| is_total(header.cell(header.width() - 1))).map(|_| None));
    matrix.add(body, shift, usize::from(triangle == Some(Triangle::Lower)).., &columns, is_spaced);
    Some(matrix)
}

impl<'a> Matrix<'a> {
    /// Adds rows whose entries begin at cell `shift`. A column of totals has no vertex.
    fn add(
        &mut self,
        rows: &'a [Row<'a>],
        shift: usize,
        vertices: impl Iterator<Item = usize>,
        columns: &[Option<usize>],
        is_spaced: bool,
    ) {
        let count = |row: &Row| row.width().saturating_sub(shift);
        let full = columns.len();
        let first = count(&rows[0]);
        let last = count(&rows[rows.len() - 1]);
        let is_lower = first <= 1 && last > first;
        let is_upper = last <= 1
            && first > last
            && first + 1 >= full
            && rows.iter().all(|row| is_spaced || row.cells.len() <= row.width().max(shift));
        self.has_total_column |= columns.contains(&None);
        for (row, vertex) in rows.iter().zip(vertices) {
            let own = columns.iter().position(|&column| column == Some(vertex));
            let fits = match (count(row), own) {
                (found, _) if !is_spaced || found >= full => found <= full,
                (found, Some(own)) if is_lower => found == own || found == own + 1,
                (found, Some(own)) if is_upper => found + own == full || found + own + 1 == full,
                (found, _) => found == 0 && (is_lower || is_upper),
            };
            if !fits {
                self.misfits.push(Fault::at(
                    row.line,
                    format!(
                        "the row has {} entries, which does not fit a matrix of {} rows",
                        count(row),
                        self.names.len()
                    ),
                ));
                continue;
            }
            let columns = &columns[if is_upper { full - count(row) } else { 0 }..];
            let entries =
                columns.iter().zip(shift..row.width()).filter_map(|(&column, cell)| Some((column?, row.cell(cell))));
            self.strips.push(Strip { line: row.line, vertex, entries: entries.collect() });
        }
    }

    fn cells(&self) -> impl Iterator<Item = (usize, [usize; 2], &'a str)> + '_ {
        self.strips
            .iter()
            .flat_map(|strip| strip.entries.iter().map(|&(column, cell)| (strip.line, [strip.vertex, column], cell)))
    }

    /// The cells of the diagonal that are not empty, each with its size if that is only round-off.
    fn diagonal(&self) -> Vec<(usize, &'a str, Option<f64>)> {
        let filled: Vec<_> = self.cells().filter(|(_, [a, b], cell)| a == b && !is_gap(cell)).collect();
        let largest = if filled.is_empty() {
            0.0
        } else {
            self.cells().filter_map(|cell| text::number(cell.2)).fold(0.0, f64::max)
        };
        let round_off = |cell: &str| {
            text::number(cell).map(f64::abs).filter(|&size| size.fract() != 0.0 && size <= DIAGONAL_ROUND_OFF * largest)
        };
        filled.into_iter().map(|(line, _, cell)| (line, cell, round_off(cell))).collect()
    }

    /// An edge table with a few zeros in it is not.
    fn is_mostly_symmetric(&self) -> bool {
        const SAMPLE: usize = 100;
        let cells: HashMap<[usize; 2], &str> =
            self.cells().filter(|cell| cell.1.iter().all(|&end| end < SAMPLE)).map(|cell| (cell.1, cell.2)).collect();
        let pairs: Vec<bool> = cells
            .iter()
            .filter(|([a, b], _)| a < b)
            .filter_map(|(&[a, b], cell)| Some(cells.get(&[b, a])? == cell))
            .collect();
        2 * pairs.iter().filter(|&&is_equal| is_equal).count() > pairs.len() || pairs.is_empty()
    }

    fn is_convincing(&self) -> bool {
        let wrong_rows = self.misfits.len() + self.diagonal().iter().filter(|cell| cell.2.is_none()).count();
        let is_word = |cell: &str| !is_gap(cell) && text::number(cell).is_none();
        // Words all along the first row or column are names.
        let words = |is_counted: &dyn Fn([usize; 2]) -> bool| {
            let cells = self.cells().filter(|cell| is_counted(cell.1) && !cell.2.is_empty());
            cells.fold((0, 0), |(words, all), cell| (words + usize::from(is_word(cell.2)), all + 1))
        };
        let is_numeric = |(words, all): (usize, usize)| words <= 1 && all > words || FORGIVEN * words <= all;
        (wrong_rows == 0 || FORGIVEN * wrong_rows <= self.names.len() && (self.is_named || self.is_mostly_symmetric()))
            && self.cells().any(|cell| text::number(cell.2).is_some())
            && [words(&|_| true), words(&|ends| ends[0] == 0), words(&|ends| ends[1] == 0)].into_iter().all(is_numeric)
    }

    fn into_lengths(self) -> Result<Lengths<'a>, Fault> {
        let mut lengths = Lengths::default();
        let diagonal = self.diagonal();
        self.names.iter().for_each(|name| _ = lengths.vertex(name.clone()));
        if lengths.vertex_count() < self.names.len() {
            return Err(Fault::new("two rows of the matrix have the same name"));
        }
        let on_diagonal = diagonal
            .iter()
            .find(|cell| cell.2.is_none())
            .map(|&(line, cell, _)| Fault::at(line, format!("the diagonal holds {}, not 0", text::quoted(cell))));
        if let Some(fault) = self.misfits.first().cloned().or(on_diagonal) {
            return Err(fault);
        }
        let entries = || self.cells().filter(|(_, [a, b], _)| a != b);
        entries()
            .filter(|cell| !is_gap(cell.2))
            .try_for_each(|(line, ends, cell)| lengths.add(line, ends, [cell; 2]))?;
        let gaps = entries().filter(|cell| is_gap_word(cell.2)).count();
        lengths.caveats.extend((gaps > 0).then_some(Caveat::Gaps(gaps)));
        lengths
            .caveats
            .extend(diagonal.into_iter().filter_map(|cell| cell.2).reduce(f64::max).map(Caveat::DiagonalRoundOff));
        Ok(lengths)
    }
}
