//! From a drawing's lines to a scene, and back.

use super::joining::join_ends;
use crate::geometry::weld::position_key;
use crate::geometry::{self, Point, weld};
use crate::io::mesh::fold::complex::{Complex, Line, Mark, Rounding};
use crate::io::mesh::fold::{crossings, scene_from};
use crate::io::{Caveat, Fault, Notice, Scene};
use crate::model::Framework;
use crate::model::hinges::{axis, sides, sorted};
use crate::model::origami::Assignment;
use crate::numerics::tolerances::ROUND_OFF;
use crate::solve::folding::layout;
use std::collections::{HashMap, HashSet};

/// Seeking where lines meet is quadratic at worst.
pub const MOST_LINES: usize = 20_000;

/// A line in the plane, with y up and the front towards the viewer.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub ends: [Point; 2],
    pub mark: Mark,
    /// In degrees, of a mountain or a valley.
    pub angle: Option<f64>,
}

pub fn check_count(count: usize) -> Result<(), Fault> {
    if count > MOST_LINES {
        Err(Fault::new(format!("it has over {MOST_LINES} lines, which is the limit")))
    } else {
        Ok(())
    }
}

pub fn has_folds(strokes: &[Stroke]) -> bool {
    strokes.iter().any(|stroke| matches!(stroke.mark, Mark::Crease(own) if own != Assignment::Flat))
}

/// The `caveats` are those of reading the file.
pub fn scene(mut strokes: Vec<Stroke>, rounding: Rounding, mut caveats: Vec<Caveat>) -> Result<Scene, Fault> {
    // Where ends are joined the earlier one stays, and the border is the likeliest to be right.
    strokes.sort_by_key(|stroke| stroke.mark != Mark::Boundary);
    let given: Vec<Point> = strokes.iter().flat_map(|stroke| stroke.ends).collect();
    let reach = crossings::reach(&given, rounding);
    let mut ends = given.clone();
    let joined = join_ends(&mut ends, reach);
    let firsts = weld::firsts(&ends, reach, |_| true);
    let round_off = ROUND_OFF * geometry::size(&given);
    let moves =
        || (0..given.len()).map(|end| (ends[firsts[end]] - given[end]).norm()).filter(|&moved| moved > round_off);
    caveats.extend(moves().reduce(f64::max).map(|farthest| Caveat::EndsJoined { count: moves().count(), farthest }));

    let mut numbers = HashMap::new();
    let mut points = Vec::new();
    let mut lines = Vec::new();
    for (stroke, own) in strokes.iter().zip(firsts.as_chunks::<2>().0).filter(|(_, own)| own[0] != own[1]) {
        let number = |first: usize| {
            *numbers.entry(first).or_insert_with(|| {
                points.push(ends[first]);
                points.len() - 1
            })
        };
        lines.push(Line { ends: own.map(number), mark: Some(stroke.mark), angle: stroke.angle, length: None });
    }
    let dots = strokes.len() - lines.len();
    caveats.extend(Caveat::not_used((dots > 0).then(|| format!("{dots} of its lines, which have no length"))));

    let no_faces = || Fault::new("its lines enclose no face. Draw the paper's border all round");
    if lines.is_empty() {
        return Err(no_faces());
    }
    let rounding = Rounding { joined, ..rounding };
    let vertex_count = points.len();
    let complex = Complex { vertex_count, points, lines, polygons: Vec::new(), states_lengths: false, rounding };
    let mut scene = scene_from(complex, true, caveats)?;
    // A drawing never has faces, so that is no news.
    scene.notices.retain(|notice| !matches!(notice, Notice::File(Caveat::FacesFound(_))));
    if scene.framework.faces().is_empty() { Err(no_faces()) } else { Ok(scene) }
}

/// The sheet laid flat, with its border and its creases. A diagonal of a polygon is no line, and nor is a brace.
pub fn strokes(scene: &Scene) -> Result<Vec<Stroke>, Fault> {
    let framework = &scene.framework;
    let given = scene.target.as_deref().filter(|shape| lies_front_up(framework, shape)).map(<[Point]>::to_vec);
    let flat = given
        .or_else(|| layout::flat(framework))
        .filter(|flat| !framework.faces().is_empty() && framework.max_length_error(flat) <= framework.allowed_error());
    let flat =
        flat.ok_or_else(|| Fault::new("a crease pattern is a flat sheet, and these lengths are not those of one"))?;

    let creases = framework.parts().pattern.by_ends();
    let joins = framework.parts().panels.join_set();
    let hinges: HashSet<[usize; 2]> = framework.hinges().iter().map(axis).collect();
    let mut seen = HashSet::new();
    let mut borders = HashMap::new();
    let mut strokes: Vec<Stroke> = Vec::new();
    for side in framework.faces().iter().flat_map(|&face| sides(face)).map(sorted) {
        if joins.contains(&side) || !seen.insert(side) {
            continue;
        }
        let ends = side.map(|vertex| Point::new(flat[vertex].x, flat[vertex].y, 0.0));
        if hinges.contains(&side) {
            let crease = creases.get(&side);
            let mark = Mark::Crease(crease.map_or(Assignment::Unassigned, |crease| crease.assignment));
            strokes.push(Stroke { ends, mark, angle: crease.and_then(|crease| crease.angle) });
            continue;
        }
        // Two borders in one place are the sides of a cut.
        let mut place = ends.map(|end| position_key(&end));
        place.sort_unstable();
        match *borders.entry(place).or_insert(strokes.len()) {
            earlier if earlier < strokes.len() => strokes[earlier].mark = Mark::Cut,
            _ => strokes.push(Stroke { ends, mark: Mark::Boundary, angle: None }),
        }
    }
    Ok(strokes)
}

fn lies_front_up(framework: &Framework, shape: &[Point]) -> bool {
    let is_front_up = |&[a, b, c]: &[usize; 3]| (shape[b] - shape[a]).cross(&(shape[c] - shape[a])).z >= 0.0;
    shape.iter().all(|point| point.z == shape[0].z) && framework.faces().iter().all(is_front_up)
}
