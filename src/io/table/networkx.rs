//! Edge lists as networkx writes them: two vertices, then a Python dictionary such as `{'weight': 1.5}`.

use super::headings::LENGTH_TITLES;
use super::row::{Row, Table};
use crate::io::{Caveat, Fault, text};
use std::collections::BTreeSet;

/// `None` unless the first line is such an edge.
pub fn table<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Option<Result<Table<'a>, Fault>> {
    let mut lines = lines.filter(|(_, line)| !line.trim().is_empty()).peekable();
    lines.peek().and_then(|(_, line)| split(line))?;
    let mut unused = BTreeSet::new();
    let rows: Result<Vec<Row>, Fault> = lines.map(|(line, content)| row(line, content, &mut unused)).collect();
    let caveats = Caveat::not_used(unused.into_iter().map(|key| format!("the attribute {}", text::quoted(key))));
    Some(
        rows.and_then(|rows| Table::new(rows, true))
            .map(|table| Table { caveats: caveats.into_iter().collect(), ..table }),
    )
}

/// The two vertices, and what is between the braces.
fn split(line: &str) -> Option<([&str; 2], &str)> {
    let (names, attributes) = line.trim().strip_suffix('}')?.split_once('{')?;
    let delimiter = names.chars().last().filter(|last| " \t,;|".contains(*last))?;
    let names: Vec<&str> = outside_brackets(names, delimiter).map(str::trim).filter(|name| !name.is_empty()).collect();
    Some((names.try_into().ok()?, attributes))
}

/// Splits at each `mark` that is not in a tuple or a list. A grid's vertices are named like `(0, 1)`.
fn outside_brackets(text: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |c| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        c == mark && depth == 0
    })
}

fn row<'a>(line: usize, content: &'a str, unused: &mut BTreeSet<&'a str>) -> Result<Row<'a>, Fault> {
    let ([from, to], attributes) =
        split(content).ok_or_else(|| Fault::at(line, "expected two vertices and their {attributes}"))?;
    let attribute = |pair: &'a str| {
        let (key, value) = pair.split_once(':')?;
        // NumPy 2 prints its numbers as np.float64(1.5).
        let bare = value.trim().strip_suffix(')').and_then(|call| call.split_once('(')).map_or(value, |call| call.1);
        Some([key, bare].map(|text| text.trim().trim_matches(['\'', '"'])))
    };
    let mut attributes: Vec<[&str; 2]> = outside_brackets(attributes, ',').filter_map(attribute).collect();
    let titled =
        LENGTH_TITLES.iter().find_map(|title| attributes.iter().position(|[key, _]| key.eq_ignore_ascii_case(title)));
    let index = titled.ok_or_else(|| Fault::at(line, "the edge has no attribute 'weight', 'length' or 'distance'"))?;
    let [_, length] = attributes.remove(index);
    unused.extend(attributes.into_iter().map(|[key, _]| key));
    Ok(Row { line, cells: vec![from.into(), to.into(), length.into()] })
}
