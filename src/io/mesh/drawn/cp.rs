//! The `.cp` of ORIPA and Oriedita: on each row a line's type, and the x and y of its two ends, with y down.

use super::lines::{self, Stroke};
use crate::geometry::Point;
use crate::io::mesh::fold::complex::{Mark, Rounding};
use crate::io::{Caveat, Fault, Scene, text};
use crate::model::origami::Assignment;
use std::io::{self, Write};

/// The types from 1 on. Any other is a helping line, and no part of the pattern.
const TYPES: [Mark; 3] = [Mark::Boundary, Mark::Crease(Assignment::Mountain), Mark::Crease(Assignment::Valley)];
/// Oriedita's type for a helping line.
const HELPING: usize = 4;

pub fn read(contents: &str) -> Result<Scene, Fault> {
    let mut strokes = Vec::new();
    let mut helping = 0;
    for (line, row) in text::statements(contents) {
        let words: Vec<&str> = row.split_whitespace().collect();
        let [kind, x1, y1, x2, y2] = words[..] else {
            return Err(Fault::at(
                line,
                format!("a row needs a type and four coordinates, and this has {} entries", words.len()),
            ));
        };
        let unknown = |_| Fault::at(line, format!("the type {} is not a whole number", text::quoted(kind)));
        let kind: usize = kind.parse().map_err(unknown)?;
        let end = |x: &str, y: &str| {
            Ok::<_, Fault>(Point::new(text::coordinate(line, x)?, 0.0 - text::coordinate(line, y)?, 0.0))
        };
        let ends = [end(x1, y1)?, end(x2, y2)?];
        match kind.checked_sub(1).and_then(|index| TYPES.get(index)) {
            Some(&mark) => strokes.push(Stroke { ends, mark, angle: None }),
            None => helping += 1,
        }
        lines::check_count(strokes.len())?;
    }
    if !lines::has_folds(&strokes) {
        return Err(Fault::new("it has no creases: no line is of type 2, a mountain, or 3, a valley"));
    }
    let numbers: Vec<f64> = strokes.iter().flat_map(|stroke| stroke.ends).flat_map(|end| [end.x, end.y]).collect();
    let unused = Caveat::not_used((helping > 0).then(|| format!("{helping} of its lines, which are helping lines")));
    lines::scene(strokes, Rounding::of(numbers.into_iter()), unused.into_iter().collect())
}

pub fn write(out: &mut dyn Write, strokes: &[Stroke]) -> io::Result<()> {
    for Stroke { ends: [from, to], mark, .. } in strokes {
        let mark = if *mark == Mark::Cut { Mark::Boundary } else { *mark };
        let kind = TYPES.iter().position(|&own| own == mark).map_or(HELPING, |index| index + 1);
        writeln!(out, "{kind} {} {} {} {}", from.x, 0.0 - from.y, to.x, 0.0 - to.y)?;
    }
    Ok(())
}

/// What the format has no place for.
pub fn losses(strokes: &[Stroke]) -> Vec<&'static str> {
    let any = |test: &dyn Fn(&Stroke) -> bool| strokes.iter().any(test);
    let all = [
        (any(&|own| own.angle.is_some_and(|angle| angle.abs() != 180.0)), "the fold angles"),
        (any(&|own| own.mark == Mark::Cut), "cuts, which became borders"),
        (
            any(&|own| matches!(own.mark, Mark::Crease(kind) if kind.sign().is_none())),
            "flat and unassigned creases, which became helping lines",
        ),
    ];
    all.into_iter().filter(|loss| loss.0).map(|loss| loss.1).collect()
}
