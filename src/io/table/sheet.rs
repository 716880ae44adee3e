//! Rows of cells from any delimited text, and back.

use super::networkx;
use super::row::{Row, Table};
use crate::io::{Caveat, Fault, text};
use crate::model::Names;
use std::borrow::Cow;
use std::collections::HashSet;

/// Spreadsheets take a cell that begins with one of these as a formula, and this reader as a comment or an escape.
const SPECIAL: [char; 9] = ['=', '+', '-', '@', '\t', '\r', '\'', '#', '%'];
/// A spreadsheet in another locale may split a cell at any of these.
const SEPARATORS: [char; 5] = [';', ',', '\t', '|', '\n'];
/// How a cut list and a table of coordinates begin.
const OWN_HEADERS: [&str; 2] = ["from,to,length,kind", "vertex,x"];

/// Whether it may be a comment, or begin with a name such as `#1`.
fn is_marked(cell: &str) -> bool {
    cell.trim_start().strip_prefix(['#', '%']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let is_note = line.starts_with(['#', '%']) && !(is_marked(line) && line.contains(|c: char| c.is_ascii_digit()));
    is_note || line.starts_with("//") || line.starts_with("sep=") || line.starts_with("```")
}

/// Takes out the `marked` rows that are comments. One is data if its first cell is a name elsewhere, or another looks alike.
fn drop_comments(rows: &mut Vec<Row>, marked: &HashSet<usize>) -> Option<Caveat> {
    let usual = rows.iter().rfind(|row| !marked.contains(&row.line)).or(rows.last())?.width();
    let is_shaped = |row: &Row| row.width() >= usual.min(3) && row.numbers() > 0;
    let later_cells = rows
        .iter()
        .filter(|row| !marked.contains(&row.line) || is_shaped(row))
        .flat_map(|row| row.cells.iter().skip(1));
    let names: HashSet<String> = later_cells.filter(|cell| is_marked(cell)).map(|cell| cell.to_string()).collect();
    let is_data = |row: &Row| names.contains(row.cell(0)) || is_shaped(row) && is_marked(row.cell(1));
    let is_dropped = |row: &Row| marked.contains(&row.line) && !is_data(row);
    let doubtful: Vec<usize> = rows
        .iter()
        .filter(|row| is_dropped(row) && row.width() == usual && row.numbers() > 0)
        .map(|row| row.line)
        .collect();
    rows.retain(|row| !is_dropped(row));
    doubtful.first().map(|&first_line| Caveat::RowsCommentedOut { count: doubtful.len(), first_line })
}

/// The first of tab, semicolon, bar and comma that parts most lines into so many `columns`; `None` for spaces.
/// A comma is last because it may be a decimal one.
fn delimiter(source: &str, columns: usize) -> Option<u8> {
    let sample: Vec<&str> =
        source.lines().filter(|line| !line.trim().is_empty() && !is_comment(line)).take(200).collect();
    let is_spaced_numbers = |line: &str| {
        line.split_whitespace().count() >= columns
            && line.split_whitespace().all(|word| !word.ends_with(',') && text::number(word).is_some())
    };
    let splits = |mark: u8, line: &str| {
        line.trim_end_matches(' ').bytes().filter(|&byte| byte == mark).count() + 1 >= columns
            && !(mark == b',' && is_spaced_numbers(line))
    };
    let votes = |mark: u8| sample.iter().filter(|line| splits(mark, line)).count();
    let most = b"\t;|,".iter().map(|&mark| votes(mark)).max().unwrap_or(0);
    let spaced = sample
        .iter()
        .filter(|line| {
            line.split_whitespace().count() >= columns
                && line.split_whitespace().any(|word| text::number(word).is_some())
        })
        .count();
    b"\t;|,".iter().copied().find(|&mark| most > 0 && 2 * most >= spaced && 10 * votes(mark) >= 7 * most)
}

/// The rows that hold something, without comments.
pub fn table(source: &str) -> Result<Table<'_>, Fault> {
    table_of(source, 3)
}

/// The same, where a row has at least so many `columns`.
pub fn table_of(source: &str, columns: usize) -> Result<Table<'_>, Fault> {
    const MOST_BREAKS: usize = 20;
    if let Some(table) = networkx::table((1..).zip(source.lines()).filter(|(_, content)| !is_comment(content))) {
        return table;
    }
    // In the tables that are written here, names may hold any other separator, and there may be only two columns.
    let header = source.lines().find(|line| !line.trim().is_empty() && !is_comment(line)).unwrap_or_default();
    let is_own = OWN_HEADERS.iter().any(|own| header.starts_with(own));
    let mark = if is_own { Some(b',') } else { delimiter(source, columns) };
    let mut rows = Vec::new();
    let mut marked = HashSet::new();
    let mut lines = (1..).zip(source.lines());
    while let Some((line, content)) = lines.find(|(_, content)| !is_comment(content)) {
        marked.extend(is_marked(content).then_some(line));
        let cells = match mark {
            _ if content.contains('"') && !is_marked(content) => {
                // A quoted cell may hold line breaks.
                let mut record = content.to_owned();
                let mut more = lines.by_ref().take(MOST_BREAKS);
                loop {
                    if let Some(cells) = quoted_cells(&record, mark, is_own) {
                        break cells;
                    }
                    let (_, next) = more.next().ok_or_else(|| Fault::at(line, "a quotation mark is never closed"))?;
                    record.extend([if is_own { "\n" } else { " " }, next]);
                }
            }
            Some(mark) => content.split(char::from(mark)).map(|cell| cell.trim().into()).collect(),
            None => content.split_whitespace().map(Cow::from).collect(),
        };
        rows.push(Row { line, cells });
    }
    rows.retain(|row| row.width() > 0);
    let caveat = (!marked.is_empty()).then(|| drop_comments(&mut rows, &marked)).flatten();
    Ok(Table { caveats: caveat.into_iter().collect(), ..Table::new(rows, mark.is_none())? })
}

/// `None` if a quotation mark is left open. One in the middle of a cell is an inch mark, and opens nothing. Spaces at the ends of
/// a quoted cell are padding, unless it `keeps_spaces`.
///
/// The `csv` crate cannot tell a quoted cell from a bare one, and takes no spaces before a quotation mark.
fn quoted_cells(record: &str, mark: Option<u8>, keeps_spaces: bool) -> Option<Vec<Cow<'static, str>>> {
    let is_mark = |c: char| mark.map_or(c.is_whitespace(), |mark| c == char::from(mark));
    let mut cells = Vec::new();
    let mut letters = record.chars().peekable();
    while letters.peek().is_some() {
        while letters.next_if(|&c| c == ' ' || (mark.is_none() && is_mark(c))).is_some() {}
        let mut cell = String::new();
        if letters.next_if_eq(&'"').is_some() {
            // A doubled mark stands for one, and a single one closes the cell.
            while let Some(letter) = Some(letters.next()?).filter(|&c| c != '"').or_else(|| letters.next_if_eq(&'"')) {
                cell.push(letter);
            }
        }
        let bare: String = letters.by_ref().take_while(|&c| !is_mark(c)).collect();
        cell += bare.trim_end();
        cells.push(if keeps_spaces { cell } else { cell.trim().to_owned() }.into());
    }
    cells.retain(|cell: &Cow<str>| mark.is_some() || !cell.is_empty());
    cells.extend(mark.filter(|_| record.ends_with(is_mark)).map(|_| "".into()));
    Some(cells)
}

/// Whether a spreadsheet would run this, or turn it into a date or another number, as it does 1-2, 007 and 1E5.
fn needs_escape(text: &str, is_whole_cell: bool) -> bool {
    /// A spreadsheet keeps so many digits.
    const DIGITS: usize = 15;
    let is_plain = text.len() <= DIGITS && text.parse::<u64>().is_ok_and(|number| number.to_string() == text);
    let looks_numeric = text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || "-/.:,eE% ".contains(c));
    text.trim_start_matches([' ', '"']).starts_with(SPECIAL) || is_whole_cell && looks_numeric && !is_plain
}

/// A cell that a spreadsheet will leave as text, whichever separator it splits the line at.
pub fn as_text(cell: &str) -> String {
    let mut escaped = String::new();
    for (index, piece) in cell.split_inclusive(SEPARATORS).enumerate() {
        escaped.extend((needs_escape(piece, false) || index == 0 && needs_escape(cell, true)).then_some('\''));
        escaped += piece;
    }
    escaped
}

/// Undoes [`as_text`].
pub fn from_text(cell: &str) -> Cow<'_, str> {
    if !cell.contains('\'') {
        return cell.into();
    }
    let bare: String =
        cell.split_inclusive(SEPARATORS).map(|piece| piece.strip_prefix('\'').unwrap_or(piece)).collect();
    if as_text(&bare) == cell { bare.into() } else { cell.into() }
}

/// Excel reads accents rightly only after a byte-order mark. Scripts trip over one, so other tables go without.
pub fn mark_accents(out: &mut dyn std::io::Write, names: &Names) -> std::io::Result<()> {
    let has_accents = matches!(names, Names::Listed(names) if names.iter().any(|name| !name.is_ascii()));
    out.write_all(if has_accents { "\u{feff}".as_bytes() } else { &[] })
}

/// Writes rows as CSV. A cell is quoted too where this reader would trim it, or take it for a comment.
pub fn write<Cell: AsRef<str>>(
    out: &mut dyn std::io::Write,
    rows: impl IntoIterator<Item = Vec<Cell>>,
) -> std::io::Result<()> {
    let quoted = |cell: &Cell| {
        let cell = cell.as_ref();
        let needs_quotes = cell.contains([',', '"', '\n', '\r']) || cell != cell.trim() || is_comment(cell);
        if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.to_owned() }
    };
    rows.into_iter().try_for_each(|row| writeln!(out, "{}", row.iter().map(quoted).collect::<Vec<_>>().join(",")))
}
