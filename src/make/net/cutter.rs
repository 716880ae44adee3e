//! What a cutting machine needs: paths that allow for its kerf, and folds as rows of short cuts. Lengths are in millimetres.

use crate::geometry::Point;

/// A cut and the bridge after it. A fold is divided evenly into about these, and begins and ends with half a bridge.
const PITCH: f64 = 3.0;
const CUT_OF_PITCH: f64 = 0.5;
/// Over the offset: a corner whose mitre would be longer is cut off.
const LONGEST_MITRE: f64 = 2.0;

/// The path for the middle of a cut this wide, so that the material on the `outline`'s left keeps its size.
///
/// A general offset would close a notch that is narrower than the kerf, and leave it uncut. Here the path runs down its middle.
pub fn with_kerf(outline: Vec<Point>, kerf: f64) -> Vec<Point> {
    if kerf == 0.0 {
        return outline;
    }
    let offset = kerf / 2.0;
    let count = outline.len();
    let mut path = Vec::new();
    for (index, &corner) in outline.iter().enumerate() {
        let sides = [corner - outline[(index + count - 1) % count], outline[(index + 1) % count] - corner];
        let [before, after] = sides.map(|side| side.normalize());
        let [out_before, out_after] = [before, after].map(|along| along.cross(&Point::z()));
        // The cosine of half of the turn, which is the offset over the mitre's length.
        let cosine = (out_before + out_after).norm() / 2.0;
        if cosine * LONGEST_MITRE >= 1.0 {
            path.push(corner + (out_before + out_after) * (offset / (2.0 * cosine * cosine)));
        } else if before.cross(&after).z > f64::EPSILON.sqrt() {
            path.extend([corner + (out_before + before) * offset, corner + (out_after - after) * offset]);
        } else {
            let depth = (offset / cosine).min(sides[0].norm().min(sides[1].norm()) / 2.0);
            let mouth = corner + (after - before).normalize() * depth;
            path.extend([mouth, corner.lerp(&mouth, (offset / depth).min(0.5)), mouth]);
        }
    }
    path
}

pub fn perforated([from, to]: [Point; 2]) -> impl Iterator<Item = [Point; 2]> {
    let count = ((to - from).norm() / PITCH).round().max(1.0);
    (0..count as usize).map(move |index| {
        let middle = index as f64 + 0.5;
        [middle - CUT_OF_PITCH / 2.0, middle + CUT_OF_PITCH / 2.0].map(|pitches| from.lerp(&to, pitches / count))
    })
}
