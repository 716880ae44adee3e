//! Which vertex or edge is under the pointer, and which vertices have room for a label.

use crate::document::State;
use crate::geometry::Point;
use crate::geometry::camera::{Lens, Pixel};

/// The mesh as it lies on the screen.
pub struct Picker<'a> {
    state: &'a State,
    shown: usize,
    size: Pixel,
    /// Each vertex's pixel and nearness; NaN behind the camera.
    pixels: Vec<Point>,
}

impl<'a> Picker<'a> {
    /// Faces hide what is behind them once `shown` steps have placed them.
    pub fn new(state: &'a State, shape: &[Point], shown: usize, lens: Lens) -> Self {
        let pixels = shape.iter().map(|point| lens.project(point).unwrap_or(Point::repeat(f64::NAN))).collect();
        Self { state, shown, size: lens.size, pixels }
    }

    /// The drawn faces that come within `reach` of `pixel`.
    fn faces_near(&self, pixel: Pixel, reach: f64) -> Vec<[usize; 3]> {
        // One byte a vertex says on which sides of the window it lies; a face with a common side is outside.
        let side = |p: &Point| {
            let beyond = [p.x < pixel.x - reach, p.x > pixel.x + reach, p.y < pixel.y - reach, p.y > pixel.y + reach];
            u8::from(beyond[0]) | u8::from(beyond[1]) << 1 | u8::from(beyond[2]) << 2 | u8::from(beyond[3]) << 3
        };
        let sides: Vec<u8> = self.pixels.iter().map(side).collect();
        let is_drawn = |face: &[usize; 3]| {
            self.shown >= self.state.plan.len() || face.iter().all(|&v| self.state.plan.is_placed(v, self.shown))
        };
        let faces = self.state.framework().faces().iter();
        faces.filter(|&&[a, b, c]| sides[a] & sides[b] & sides[c] == 0).filter(|face| is_drawn(face)).copied().collect()
    }

    /// The face's nearness at a pixel that it covers.
    fn nearness(&self, face: [usize; 3], pixel: Pixel) -> Option<f64> {
        let [a, b, c] = face.map(|vertex| self.pixels[vertex] - pixel.push(0.0));
        let weights = [[b, c], [c, a], [a, b]].map(|[p, q]| p.xy().perp(&q.xy()) / (b - a).xy().perp(&(c - a).xy()));
        weights.iter().all(|&weight| weight >= 0.0).then(|| a.z * weights[0] + b.z * weights[1] + c.z * weights[2])
    }

    /// Whether a face that does not touch `own` covers the point.
    fn is_hidden(&self, point: &Point, own: &[usize], faces: &[[usize; 3]]) -> bool {
        /// In pixels. A mark shows through a face that is no farther before it than this.
        const SHOWS_THROUGH: f64 = 6.0;
        let others = faces.iter().filter(|face| !own.iter().any(|vertex| face.contains(vertex)));
        others.filter_map(|&face| self.nearness(face, point.xy())).any(|nearness| nearness > point.z + SHOWS_THROUGH)
    }

    /// Whether the vertex is in the picture, with no face before it.
    pub fn sees(&self, vertex: usize) -> bool {
        let at = self.pixels[vertex];
        let is_inside = at.xy().min() >= 0.0 && at.xy() <= self.size;
        is_inside && !self.is_hidden(&at, &[vertex], &self.faces_near(at.xy(), 1.0))
    }

    /// The visible vertex nearest `pointer`, within `reach` pixels.
    pub fn vertex(&self, pointer: Pixel, reach: f64) -> Option<usize> {
        let apart = |vertex: usize| (self.pixels[vertex].xy() - pointer).norm_squared();
        let mut near: Vec<usize> = (0..self.pixels.len()).filter(|&vertex| apart(vertex) <= reach * reach).collect();
        near.sort_by(|&a, &b| apart(a).total_cmp(&apart(b)));
        let faces = if near.is_empty() { Vec::new() } else { self.faces_near(pointer, reach) };
        near.into_iter().take(24).find(|&vertex| !self.is_hidden(&self.pixels[vertex], &[vertex], &faces))
    }

    /// The ends of the visible edge nearest `pointer`, within `reach` pixels.
    pub fn edge(&self, pointer: Pixel, reach: f64) -> Option<[usize; 2]> {
        let nearest = |ends: [usize; 2]| {
            let [from, to] = ends.map(|end| self.pixels[end]);
            let point = from.lerp(
                &to,
                ((pointer - from.xy()).dot(&(to - from).xy()) / (to - from).xy().norm_squared()).clamp(0.0, 1.0),
            );
            ((point.xy() - pointer).norm(), point, ends)
        };
        let mut near: Vec<_> =
            self.state.framework().edges().iter().map(|edge| nearest(edge.ends)).filter(|hit| hit.0 <= reach).collect();
        near.sort_by(|one, other| one.0.total_cmp(&other.0));
        let faces = self.faces_near(pointer, reach);
        near.into_iter().take(24).find(|hit| !self.is_hidden(&hit.1, &hit.2, &faces)).map(|hit| hit.2)
    }

    /// The corners of the nearest face under `pointer`.
    pub fn face(&self, pointer: Pixel) -> Option<[usize; 3]> {
        let covering =
            self.faces_near(pointer, 0.0).into_iter().filter_map(|face| Some((self.nearness(face, pointer)?, face)));
        covering.max_by(|one, other| one.0.total_cmp(&other.0)).map(|nearest| nearest.1)
    }

    /// Every vertex in the box, hidden or not.
    pub fn within(&self, low: Pixel, high: Pixel) -> Vec<usize> {
        (0..self.pixels.len())
            .filter(|&vertex| low <= self.pixels[vertex].xy() && self.pixels[vertex].xy() <= high)
            .collect()
    }

    /// Those of the `vertices` that are at least `room` pixels apart, with their pixels. In a small mesh, hidden ones are left out.
    pub fn spaced(&self, vertices: &[usize], room: f64) -> Vec<(usize, Pixel)> {
        let cell = Pixel::new(room, 0.55 * room);
        let [columns, rows] = [0, 1].map(|axis| (self.size[axis] / cell[axis]) as usize + 3);
        let mut taken: Vec<Option<Pixel>> = vec![None; columns * rows];
        let faces = Some(self.state.framework().faces())
            .filter(|faces| faces.len() < 3000 && self.shown >= self.state.plan.len());
        let mut labels = Vec::new();
        for (vertex, point) in vertices.iter().map(|&vertex| (vertex, self.pixels[vertex])) {
            let at = point.xy();
            if !(Pixel::zeros() <= at && at <= self.size) {
                continue;
            }
            let home = ((at.y / cell.y) as usize + 1) * columns + (at.x / cell.x) as usize + 1;
            let mut around = [home - columns, home, home + columns]
                .into_iter()
                .flat_map(|middle| &taken[middle - 1..=middle + 1])
                .flatten();
            let crowded = taken[home].is_some() || around.any(|other| (other - at).abs() < cell);
            if !crowded && !faces.is_some_and(|faces| self.is_hidden(&point, &[vertex], faces)) {
                taken[home] = Some(at);
                labels.push((vertex, at));
            }
        }
        labels
    }
}
