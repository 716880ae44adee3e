//! A flat sheet's swelling, or any other value on it, pixel by pixel.

use super::sheet::FlatSheet;
use crate::geometry::{Point, bounding_box};

pub struct Mask {
    pub size: [usize; 2],
    /// The side of a pixel, in the units of the lengths.
    pub pixel: f64,
    /// Row by row from the top; `None` off the sheet.
    pub values: Vec<Option<f64>>,
}

/// How far a value is from the least to the most. A range that is only round-off has no shades.
pub fn part_of_range(value: f64, [least, most]: [f64; 2]) -> f64 {
    const ROUND_OFF: f64 = 1e-6;
    (value - least) / (most - least).max(ROUND_OFF * most)
}

impl Mask {
    /// Of a value at each vertex, on the sheet's bounding box, with so many pixels along its longer side.
    pub fn of_vertices(sheet: &FlatSheet, values: &[f64], pixels: usize) -> Self {
        Self::new(sheet, pixels, |face| sheet.pieces.faces[face].map(|corner| values[corner]))
    }

    /// The same for a value on each face.
    pub fn of_faces(sheet: &FlatSheet, value: impl Fn(usize) -> f64, pixels: usize) -> Self {
        Self::new(sheet, pixels, |face| [value(face); 3])
    }

    fn new(sheet: &FlatSheet, pixels: usize, at_corners: impl Fn(usize) -> [f64; 3]) -> Self {
        /// A pixel on the edge between two faces must not fall through.
        const ON_THE_EDGE: f64 = -1e-9;
        let corner = bounding_box(&sheet.points).1;
        let pixel = corner.max() / pixels as f64;
        let size = [corner.x, corner.y].map(|side| ((side / pixel).round() as usize).max(1));
        let mut values = vec![None; size[0] * size[1]];
        for (index, face) in sheet.pieces.faces.iter().enumerate() {
            let own = at_corners(index);
            let corners = face.map(|vertex| sheet.points[vertex] / pixel);
            let (low, high) = bounding_box(&corners);
            let [a, b, c] = corners;
            let span = |axis: usize| low[axis] as usize..(high[axis].ceil() as usize).min(size[axis]);
            for (x, y) in span(1).flat_map(|y| span(0).map(move |x| (x, y))) {
                let at = Point::new(x as f64 + 0.5, y as f64 + 0.5, 0.0);
                let shares = [[b, c], [c, a], [a, b]]
                    .map(|[from, to]| (from - at).cross(&(to - at)).z / (b - a).cross(&(c - a)).z);
                if shares.iter().all(|&share| share >= ON_THE_EDGE) {
                    values[(size[1] - 1 - y) * size[0] + x] =
                        Some(shares.iter().zip(own).map(|(share, own)| share * own).sum());
                }
            }
        }
        Self { size, pixel, values }
    }
}
