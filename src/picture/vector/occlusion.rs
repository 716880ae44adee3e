//! What solid faces hide, worked out exactly rather than at samples.
//!
//! A face hides the points that are inside its three sides and behind its plane. With nearness as z, all four are
//! half-spaces, so lines are clipped as by Liang and Barsky, and polygons as by Sutherland and Hodgman. A grid over the
//! picture finds the faces that might matter.

use crate::geometry::camera::Pixel;
use crate::geometry::{Point, bounding_box};
use crate::picture::projection::Triangle;

/// In pixels of nearness. Faces this close are level, as neighbours are along their edge, and neither is cut.
const LEVEL: f64 = 0.01;
/// In square pixels. Nothing smaller shows, even when a figure is enlarged.
const SPECK: f64 = 1e-3;
/// In pixels: the same for a piece of a line.
const STUB: f64 = 0.05;
/// The grid's cells are the size of an average face, but no more than this many span the picture.
const MOST_CELLS: f64 = 512.0;

/// Convex, with at least three corners.
pub type Polygon = Vec<Point>;

struct HalfSpace {
    normal: Point,
    through: Point,
}

impl HalfSpace {
    fn depth(&self, point: &Point) -> f64 {
        self.normal.dot(&(point - self.through))
    }

    /// The polygon's parts inside and outside. Either may be empty.
    fn split(&self, polygon: &[Point]) -> [Polygon; 2] {
        let mut parts = [Vec::new(), Vec::new()];
        for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let start = self.depth(from);
            let end = self.depth(to);
            parts[usize::from(start <= 0.0)].push(*from);
            if (start > 0.0) != (end > 0.0) {
                let crossing = from.lerp(to, start / (start - end));
                parts.iter_mut().for_each(|part| part.push(crossing));
            }
        }
        parts
    }
}

fn shows(polygon: &[Point]) -> bool {
    let fan = polygon.windows(2).map(|pair| (pair[0] - polygon[0]).xy().perp(&(pair[1] - polygon[0]).xy()));
    fan.sum::<f64>().abs() > 2.0 * SPECK
}

/// The space that one face hides.
struct Occluder([HalfSpace; 4]);

impl Occluder {
    fn new(face: &Triangle) -> Self {
        let [a, b, c] = face.corners;
        let side = |from: Point, to: Point| HalfSpace {
            normal: Point::new(from.y - to.y, to.x - from.x, 0.0) * face.area().signum(),
            through: from,
        };
        let behind = HalfSpace { normal: face.slope().push(-1.0), through: a - Point::z() * LEVEL };
        Self([behind, side(a, b), side(b, c), side(c, a)])
    }

    /// What is left of a polygon, or `None` if none of it is hidden.
    fn cut(&self, polygon: &[Point]) -> Option<Vec<Polygon>> {
        if self.0.iter().any(|half| polygon.iter().all(|corner| half.depth(corner) <= 0.0)) {
            return None;
        }
        let mut hidden = polygon.to_vec();
        let mut left = Vec::new();
        for half in &self.0 {
            let [inside, outside] = half.split(&hidden);
            hidden = inside;
            left.extend(shows(&outside).then_some(outside));
        }
        shows(&hidden).then_some(left)
    }

    /// The stretch of a line that is hidden, as parts of its length.
    fn stretch(&self, ends: &[Point; 2]) -> Option<[f64; 2]> {
        let mut from = 0.0f64;
        let mut to = 1.0f64;
        for half in &self.0 {
            let [start, end] = ends.map(|end| half.depth(&end));
            match (start > 0.0, end > 0.0) {
                (false, false) => return None,
                (false, true) => from = from.max(start / (start - end)),
                (true, false) => to = to.min(start / (start - end)),
                (true, true) => {}
            }
        }
        (from < to).then_some([from, to])
    }
}

pub struct Occlusion {
    occluders: Vec<Occluder>,
    cell: f64,
    /// Columns and rows.
    shape: [usize; 2],
    /// For each cell, the faces whose box meets it.
    cells: Vec<Vec<usize>>,
}

impl Occlusion {
    pub fn new(faces: &[Triangle], size: Pixel) -> Self {
        let extent = |face: &Triangle| {
            let (low, high) = bounding_box(&face.corners);
            (high - low).xy().mean()
        };
        let mean = faces.iter().map(extent).sum::<f64>() / faces.len().max(1) as f64;
        let cell = mean.max(size.max() / MOST_CELLS);
        let shape = [size.x, size.y].map(|side| (side / cell) as usize + 1);
        let occluders = faces.iter().map(Occluder::new).collect();
        let mut occlusion = Self { occluders, cell, shape, cells: vec![Vec::new(); shape[0] * shape[1]] };
        for (index, face) in faces.iter().enumerate() {
            occlusion.cells_under(&face.corners).into_iter().for_each(|cell| occlusion.cells[cell].push(index));
        }
        occlusion
    }

    fn cells_under(&self, points: &[Point]) -> Vec<usize> {
        let (low, high) = bounding_box(points);
        let index = |point: Point, axis: usize| ((point[axis] / self.cell) as usize).min(self.shape[axis] - 1);
        let row = |row: usize| (index(low, 0)..=index(high, 0)).map(move |column| row * self.shape[0] + column);
        (index(low, 1)..=index(high, 1)).flat_map(row).collect()
    }

    /// Those of the first `count` faces that might hide some of what these points span.
    fn near(&self, points: &[Point], count: usize) -> impl Iterator<Item = &Occluder> {
        let faces = self.cells_under(points).into_iter().flat_map(|cell| &self.cells[cell]);
        let mut faces: Vec<usize> = faces.copied().filter(|&face| face < count).collect();
        faces.sort_unstable();
        faces.dedup();
        faces.into_iter().map(|face| &self.occluders[face])
    }

    pub fn hides(&self, point: &Point) -> bool {
        self.near(&[*point], usize::MAX).any(|occluder| occluder.0.iter().all(|half| half.depth(point) >= 0.0))
    }

    /// What the first `count` faces leave of a triangle.
    pub fn remains(&self, corners: &[Point; 3], count: usize) -> Vec<Polygon> {
        let mut pieces = vec![corners.to_vec()];
        for occluder in self.near(corners, count) {
            let mut cut = Vec::new();
            pieces.retain(|piece| occluder.cut(piece).map(|left| cut.extend(left)).is_none());
            pieces.append(&mut cut);
        }
        pieces
    }

    /// A line's seen stretches and its hidden ones, as parts of its length.
    pub fn stretches(&self, ends: &[Point; 2]) -> [Vec<[f64; 2]>; 2] {
        let least = STUB / (ends[1] - ends[0]).xy().norm();
        let mut covers: Vec<_> = self.near(ends, usize::MAX).filter_map(|occluder| occluder.stretch(ends)).collect();
        covers.sort_by(|one, other| one[0].total_cmp(&other[0]));
        let mut hidden: Vec<[f64; 2]> = Vec::new();
        for [from, to] in covers {
            match hidden.last_mut() {
                Some(last) if from <= last[1] + least => last[1] = last[1].max(to),
                _ => hidden.push([from, to]),
            }
        }
        hidden.retain(|[from, to]| to - from > least);
        let starts = std::iter::once(0.0).chain(hidden.iter().map(|stretch| stretch[1]));
        let stops = hidden.iter().map(|stretch| stretch[0]).chain([1.0]);
        let seen = starts.zip(stops).filter(|(from, to)| to - from > least).map(Into::into).collect();
        [seen, hidden]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn level_face() -> Occlusion {
        let corners = [[0.0, 0.0, 0.0], [100.0, 0.0, 0.0], [0.0, 100.0, 0.0]].map(Point::from);
        Occlusion::new(&[Triangle { corners, colours: Default::default() }], Pixel::repeat(100.0))
    }

    #[test]
    fn a_line_is_hidden_from_where_it_pierces_a_face_to_where_it_comes_out_beside_it() {
        let [seen, hidden] = level_face().stretches(&[[10.0, 40.0, 100.0], [110.0, 40.0, -300.0]].map(Point::from));
        assert_eq!((seen.len(), hidden.len()), (2, 1));
        assert!((hidden[0][0] - 0.25).abs() < 1e-3 && (hidden[0][1] - 0.5).abs() < 1e-9, "{hidden:?}");
    }

    #[test]
    fn a_face_that_passes_through_another_is_cut_where_they_cross() {
        let corners = [[10.0, 10.0, 100.0], [30.0, 10.0, -100.0], [10.0, 30.0, 100.0]].map(Point::from);
        let pieces = level_face().remains(&corners, 1);
        assert!(pieces.len() == 1 && (bounding_box(&pieces[0]).1.x - 20.0).abs() < 0.01, "{pieces:?}");
    }
}
