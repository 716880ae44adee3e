//! Text as polygons, to be cut into a solid.

use crate::geometry::{Point, bounding_box};
use ab_glyph::{Font, FontRef, OutlineCurve};
use damascene_fonts_inter::INTER_VARIABLE;

/// The outlines of a line of text about the origin, as large as fits in a box of this width and height, with the ink on their left.
pub fn outlines(text: &str, [width, height]: [f64; 2]) -> Vec<Vec<Point>> {
    let Ok(font) = FontRef::try_from_slice(INTER_VARIABLE) else { return Vec::new() };
    let mut outlines = Vec::<Vec<Point>>::new();
    let mut pen = 0.0;
    for glyph in text.chars().map(|letter| font.glyph_id(letter)) {
        let at = |point: ab_glyph::Point| Point::new(pen + f64::from(point.x), point.y.into(), 0.0);
        let mut is_closed = true;
        for curve in font.outline(glyph).into_iter().flat_map(|outline| outline.curves) {
            // At this size a curve's middle and its end are enough.
            let (from, middle, to) = match curve {
                OutlineCurve::Line(a, b) => (at(a), None, at(b)),
                OutlineCurve::Quad(a, b, c) => (at(a), Some((at(a) + 2.0 * at(b) + at(c)) / 4.0), at(c)),
                OutlineCurve::Cubic(a, b, c, d) => (at(a), Some((at(a) + 3.0 * (at(b) + at(c)) + at(d)) / 8.0), at(d)),
            };
            outlines.extend(is_closed.then(Vec::new));
            let Some(outline) = outlines.last_mut() else { continue };
            outline.extend([from].into_iter().chain(middle));
            is_closed = to == outline[0];
        }
        pen += f64::from(font.h_advance_unscaled(glyph));
    }
    let (low, high) = bounding_box(&outlines.concat());
    let scale = (width / (high.x - low.x)).min(height / (high.y - low.y));
    // TrueType has the ink on the right.
    let fitted =
        |outline: Vec<Point>| outline.iter().rev().map(|corner| (corner - (low + high) / 2.0) * scale).collect();
    outlines.into_iter().map(fitted).collect()
}
