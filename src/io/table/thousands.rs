//! Thousands separators. `1,250.5`, `1.250.000` and `1'250` can mean only one thing. `1,250` and `1.250` are judged by the
//! other numbers in their columns, and where those leave a doubt it is named.

use super::row::Row;
use crate::io::{Caveat, text};
use std::collections::BTreeSet;

const MARKS: [char; 7] = [',', '.', '\'', '’', ' ', '\u{2009}', '\u{202f}'];
/// Beside numbers of this size, 1,250 is likelier to be a thousand than one.
const LARGE: f64 = 100.0;

/// A number with its digits in threes.
struct Grouped {
    mark: char,
    plain: String,
    /// Whether its one mark could be a decimal one.
    is_doubtful: bool,
}

fn grouped(cell: &str) -> Option<Grouped> {
    let (lead, mark) = cell.char_indices().find(|(_, c)| !c.is_ascii_digit())?;
    if !(1..=3).contains(&lead) || cell.starts_with('0') || !MARKS.contains(&mark) {
        return None;
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = cell
        .split_once(|c| c != mark && (c == '.' || c == ','))
        .map_or((cell, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups = || whole.split(mark).skip(1);
    (groups().all(|group| group.len() == 3 && is_digits(group)) && fraction.is_none_or(is_digits)).then(|| Grouped {
        mark,
        plain: whole.replace(mark, "") + &fraction.map(|fraction| format!(".{fraction}")).unwrap_or_default(),
        is_doubtful: ",.".contains(mark) && fraction.is_none() && groups().count() == 1,
    })
}

/// Takes the separators out.
pub fn respell(rows: &mut [Row]) -> Vec<Caveat> {
    let mut sure_marks = BTreeSet::new();
    let mut columns = [BTreeSet::new(), BTreeSet::new()];
    for (column, number) in rows
        .iter()
        .flat_map(|row| row.cells.iter().enumerate())
        .filter_map(|(column, cell)| Some((column, grouped(cell)?)))
    {
        _ = if number.is_doubtful {
            columns[usize::from(number.mark == '.')].insert(column)
        } else {
            sure_marks.insert(number.mark)
        };
    }
    let mut caveats = Vec::new();
    for (mark, columns) in [',', '.'].into_iter().zip(columns).filter(|(_, columns)| !columns.is_empty()) {
        // The numbers along the top of a matrix are names.
        let body = &rows[usize::from(rows[0].cell(0).is_empty())..];
        let cells = || body.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        let others = || {
            cells()
                .filter(|cell| grouped(cell).is_none())
                .filter_map(|cell| Some((cell, text::number(cell).filter(|&value| value > 0.0)?)))
        };
        if others().any(|(cell, _)| cell.contains(mark)) {
            continue;
        }
        let are_large = 2 * others().filter(|&(_, value)| value >= LARGE).count() > others().count();
        if sure_marks.contains(&mark) || are_large && (mark == ',' || others().any(|(cell, _)| cell.contains(','))) {
            sure_marks.insert(mark);
        } else if mark == ',' || are_large {
            let example =
                cells().find(|cell| grouped(cell).is_some_and(|number| number.is_doubtful && number.mark == mark));
            caveats.extend(example.map(|cell| {
                Caveat::PerhapsThousands([cell.into(), text::number(cell).unwrap_or_default().to_string()])
            }));
        }
    }
    let mut example = None;
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells).filter(|_| !sure_marks.is_empty()) {
        if let Some(number) = grouped(cell).filter(|number| sure_marks.contains(&number.mark)) {
            example.get_or_insert_with(|| [cell.to_string(), number.plain.clone()]);
            *cell = number.plain.into();
        }
    }
    caveats.extend(example.map(Caveat::Thousands));
    caveats
}
