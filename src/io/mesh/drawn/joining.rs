//! Joining the ends of lines that were meant to meet.
//!
//! Only a loose end is moved: one that meets no other line. So lines that are close together by design stay apart.

use crate::geometry::proximity::tree::{MovingBox, meeting_pairs};
use crate::geometry::{self, Point};

/// An end is moved by at most this part of the drawing's size, which is a few pixels of a screenful, and this part of its line.
const OF_THE_SIZE: f64 = 4e-3;
const OF_ITS_LINE: f64 = 0.25;

fn nearest_on([from, to]: [Point; 2], point: Point) -> Point {
    let part = (point - from).dot(&(to - from)) / (to - from).norm_squared().max(f64::MIN_POSITIVE);
    from.lerp(&to, part.clamp(0.0, 1.0))
}

/// The `ends` come in pairs, one for each line, and meet already if they are within `reach`. Gives the longest move.
pub fn join_ends(ends: &mut [Point], reach: f64) -> f64 {
    let most = OF_THE_SIZE * geometry::size(ends);
    let line = |ends: &[Point], line: usize| [ends[2 * line], ends[2 * line + 1]];

    // The other lines near each end.
    let boxes: Vec<MovingBox> = ends.chunks(2).map(|own| MovingBox::around(own, own, most / 2.0)).collect();
    let mut near = vec![Vec::new(); ends.len()];
    meeting_pairs(&boxes, &mut |[one, other]| {
        for [end, beside] in [[2 * one, other], [2 * one + 1, other], [2 * other, one], [2 * other + 1, one]] {
            if (nearest_on(line(ends, beside), ends[end]) - ends[end]).norm() <= most {
                near[end].push(beside);
            }
        }
    });
    let meets = |end: usize, beside: usize| (nearest_on(line(ends, beside), ends[end]) - ends[end]).norm() <= reach;
    let mut is_settled: Vec<bool> = (0..ends.len()).map(|end| near[end].iter().any(|&own| meets(end, own))).collect();

    // A loose end goes to an end that is settled, or else onto a line that passes by, or else stays for others to come to.
    let mut longest: f64 = 0.0;
    for end in 0..ends.len() {
        if std::mem::replace(&mut is_settled[end], true) {
            continue;
        }
        let here = ends[end];
        let limit = most.min(OF_ITS_LINE * (ends[end ^ 1] - here).norm());
        let is_near = |place: &Point| (place - here).norm() <= limit;
        let nearest = |places: &mut dyn Iterator<Item = Point>| {
            places.filter(is_near).min_by(|one, other| (one - here).norm().total_cmp(&(other - here).norm()))
        };
        let others = near[end].iter().flat_map(|beside| [2 * beside, 2 * beside + 1]);
        let passing = near[end].iter().map(|&beside| line(ends, beside)).filter(|own| !own.iter().any(is_near));
        let place = nearest(&mut others.filter(|&other| is_settled[other]).map(|other| ends[other]))
            .or_else(|| nearest(&mut passing.map(|own| nearest_on(own, here))));
        ends[end] = place.unwrap_or(here);
        longest = longest.max((ends[end] - here).norm());
    }
    longest
}
