//! MD-jeep's lists: two atoms, the least and greatest distance, and names. Newer files put two group numbers between.
//! An `.mdf` file beside the list may say which column is which.

use super::lengths::Lengths;
use crate::io::disk::read_bytes;
use crate::io::source::Source;
use crate::io::{Caveat, Fault, Scene, extension, text};
use std::path::{Path, PathBuf};

/// Which words of a line are the two atoms and the two distances.
#[derive(Clone, Copy)]
struct Columns {
    places: [usize; 4],
    separator: char,
}

/// The `.mdf` file with the list's own name, or one that names it, or the only one in its folder.
fn description(list: &Path) -> Option<(PathBuf, String)> {
    let folder = list.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut paths: Vec<PathBuf> = folder
        .read_dir()
        .ok()?
        .filter_map(|entry| Some(entry.ok()?.path()))
        .filter(|path| extension(path) == "mdf")
        .collect();
    paths.sort_by_key(|path| (path.file_stem() != list.file_stem(), path.clone()));
    let name = list.file_name()?.to_string_lossy();
    let is_alone = paths.len() == 1;
    let mut all =
        paths.into_iter().filter_map(|path| Some((text::decode(&read_bytes(&path).ok()?).ok()?.into_owned(), path)));
    let is_named = |text: &str| text.lines().any(|line| line.trim_end().rsplit(['/', ' ']).next() == Some(&name));
    let is_for_others = |text: &str| text.contains(".nmr");
    all.find(|(text, path)| path.file_stem() == list.file_stem() || is_named(text) || is_alone && !is_for_others(text))
        .map(|(text, path)| (path, text))
}

/// `None` if it has no `with format:` line.
fn described_columns(name: &str, description: &str) -> Result<Option<Columns>, Fault> {
    let value = |key: &str| {
        let mut pairs = text::statements(description).filter_map(|(_, line)| line.split_once(':'));
        pairs.find(|pair| pair.0.split_whitespace().eq(["with", key])).map(|pair| pair.1)
    };
    let Some(format) = value("format") else { return Ok(None) };
    let place = |title: &str| {
        let found = format.split_whitespace().position(|word| word.eq_ignore_ascii_case(title));
        found.ok_or_else(|| Fault::new(format!("the format in {name} has no column {title}")))
    };
    let separator = value("separator").and_then(|quoted| quoted.split('\'').nth(1)?.chars().next()).unwrap_or(' ');
    Ok(Some(Columns { places: [place("Id1")?, place("Id2")?, place("lb")?, place("ub")?], separator }))
}

/// Group numbers are whole, and two more numbers follow them.
fn guessed_places(words: &[&str]) -> [usize; 4] {
    let has_groups = words.len() >= 10
        || words.len() >= 6
            && words[2..4].iter().all(|word| word.parse::<i64>().is_ok())
            && words[4..6].iter().all(|word| text::number(word).is_some());
    if has_groups { [0, 1, 4, 5] } else { [0, 1, 2, 3] }
}

/// Reading a protein takes as long as counting it, so the two halves are read at once.
pub fn read(source: &str, origin: Source) -> Result<Scene, Fault> {
    let (path, description) = origin.path.and_then(description).unwrap_or_default();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let columns = described_columns(&name, &description)?;
    let middle = source.len() / 2;
    let cut = memchr::memchr(b'\n', &source.as_bytes()[middle..]).map_or(source.len(), |end| middle + end + 1);
    let (head, tail) = source.split_at(cut);
    // A thread of its own, because a running count may fill the shared pool.
    let (head, tail) = std::thread::scope(|scope| {
        let later = scope.spawn(|| read_part(tail, memchr::memchr_iter(b'\n', head.as_bytes()).count(), columns));
        (read_part(head, 0, columns), later.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    let mut lengths = head?;
    lengths.append(tail?);
    lengths.caveats.extend(columns.map(|_| Caveat::ColumnsFrom(name.to_string())));
    lengths.into_scene(origin.wishes.tolerance)
}

fn read_part(part: &str, lines_before: usize, columns: Option<Columns>) -> Result<Lengths<'_>, Fault> {
    let mut lengths = Lengths::default();
    for (line, statement) in text::statements(part) {
        let line = lines_before + line;
        let words: smallvec::SmallVec<[&str; 10]> = match columns {
            Some(Columns { separator, .. }) => {
                statement.split([separator, ' ', '\t']).filter(|word| !word.is_empty()).collect()
            }
            None => statement.split_ascii_whitespace().take(10).collect(),
        };
        let places = columns.map_or_else(|| guessed_places(&words), |columns| columns.places);
        let [Some(&from), Some(&to), Some(&least), Some(&most)] = places.map(|place| words.get(place)) else {
            return Err(Fault::at(line, "expected two atoms and two distances"));
        };
        let ends = [from, to].map(|name| lengths.vertex(name.into()));
        lengths.add(line, ends, [least, most])?;
    }
    Ok(lengths)
}
