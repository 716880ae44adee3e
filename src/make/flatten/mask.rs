//! A flat sheet's swelling, pixel by pixel.

use super::sheet::FlatSheet;
use crate::geometry::{Point, bounding_box};

pub struct Mask {
    pub size: [usize; 2],
    /// The side of a pixel, in the units of the lengths.
    pub pixel: f64,
    /// Row by row from the top; `None` off the sheet.
    pub swelling: Vec<Option<f64>>,
}

impl Mask {
    /// The sheet's bounding box, with so many pixels along its longer side.
    pub fn new(sheet: &FlatSheet, pixels: usize) -> Self {
        /// A pixel on the edge between two faces must not fall through.
        const ON_THE_EDGE: f64 = -1e-9;
        let corner = bounding_box(&sheet.points).1;
        let pixel = corner.max() / pixels as f64;
        let size = [corner.x, corner.y].map(|side| ((side / pixel).round() as usize).max(1));
        let mut swelling = vec![None; size[0] * size[1]];
        for face in &sheet.pieces.faces {
            let corners = face.map(|vertex| sheet.points[vertex] / pixel);
            let (low, high) = bounding_box(&corners);
            let [a, b, c] = corners;
            let span = |axis: usize| low[axis] as usize..(high[axis].ceil() as usize).min(size[axis]);
            for (x, y) in span(1).flat_map(|y| span(0).map(move |x| (x, y))) {
                let at = Point::new(x as f64 + 0.5, y as f64 + 0.5, 0.0);
                let shares = [[b, c], [c, a], [a, b]]
                    .map(|[from, to]| (from - at).cross(&(to - at)).z / (b - a).cross(&(c - a)).z);
                if shares.iter().all(|&share| share >= ON_THE_EDGE) {
                    swelling[(size[1] - 1 - y) * size[0] + x] =
                        Some(shares.iter().zip(face).map(|(share, &vertex)| share * sheet.swelling[vertex]).sum());
                }
            }
        }
        Self { size, pixel, swelling }
    }
}
