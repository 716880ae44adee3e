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
    // In the tables that are written here, names may hold any other separator, and there may be only two columns.
    if sample.first().is_some_and(|header| header.starts_with("from,to,length,kind") || header.starts_with("vertex,x"))
    {
        return Some(b',');
    }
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
    let mark = delimiter(source, columns);
    let mut rows = Vec::new();
    let mut marked = HashSet::new();
    let mut lines = (1..).zip(source.lines()).filter(|(_, content)| !is_comment(content));
    while let Some((line, content)) = lines.next() {
        marked.extend(is_marked(content).then_some(line));
        let cells = match mark {
            _ if content.contains('"') && !is_marked(content) => {
                // A quoted cell may hold line breaks. An inch mark in the middle of a cell opens nothing.
                let mut record = content.to_owned();
                let is_open = |record: &str| {
                    let opens =
                        record.starts_with('"') || record.contains(&format!("{}\"", char::from(mark.unwrap_or(b' '))));
                    opens && record.matches('"').count() % 2 == 1
                };
                for _ in 0..MOST_BREAKS {
                    let Some((_, more)) = is_open(&record).then(|| lines.next()).flatten() else { break };
                    record.extend([" ", more]);
                }
                if is_open(&record) {
                    return Err(Fault::at(line, "a quotation mark is never closed"));
                }
                quoted_cells(&record, mark).map_err(|cause| Fault::at(line, cause))?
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

fn quoted_cells(content: &str, mark: Option<u8>) -> Result<Vec<Cow<'static, str>>, csv::Error> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).delimiter(mark.unwrap_or(b' ')).buffer_capacity(content.len() + 1);
    let mut record = csv::StringRecord::new();
    builder.from_reader(content.as_bytes()).read_record(&mut record)?;
    let cells = record.iter().filter(|cell| mark.is_some() || !cell.is_empty());
    Ok(cells.map(|cell| cell.trim().trim_matches('"').to_owned().into()).collect())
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

/// Writes rows as CSV.
pub fn write<Cell: AsRef<[u8]>>(
    out: &mut dyn std::io::Write,
    rows: impl IntoIterator<Item = Vec<Cell>>,
) -> std::io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    rows.into_iter().try_for_each(|row| writer.write_record(row))?;
    writer.flush()
}
