//! A motion as CSV, with a row for each vertex in each frame.

use crate::io::table::{pins, sheet};
use crate::model::{Embedding, Framework};
use std::io::{self, Write};

/// Frames count from 1, as the names of numbered frames do.
pub fn write<'a>(
    out: &mut dyn Write,
    framework: &Framework,
    frames: impl Iterator<Item = &'a Embedding>,
) -> io::Result<()> {
    let framed = |frame: String, cells: Vec<String>, error: String| [vec![frame], cells, vec![error]].concat();
    let header = framed("frame".into(), pins::header(framework), "length_error".into());
    let rows = (1..).zip(frames).flat_map(|(number, shape): (usize, &Embedding)| {
        pins::rows(framework, shape)
            .map(move |row| framed(number.to_string(), row, format!("{:.1e}", shape.max_length_error())))
    });
    sheet::mark_accents(out, framework.names())?;
    sheet::write(out, [header].into_iter().chain(rows))
}
