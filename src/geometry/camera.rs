//! An orbit camera with z up, or y. Screen coordinates are pixels from the top left.

use super::{Point, bounding_box};
use nalgebra::{Matrix3, Vector2};
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_PI_2;

pub type Pixel = Vector2<f64>;

/// The tangent of half the vertical field of view.
const HALF_HEIGHT: f64 = 0.27;
/// The parts of a picture's width and height that framing leaves empty on each side, for markers and the shadow.
const MARGIN: Pixel = Pixel::new(0.07, 0.12);
/// However much of its height is covered, no more than this part is given up, or the mesh would be too small to read.
const MOST_COVERED: f64 = 0.7;
/// In diagonals of the mesh's box. It keeps the eye outside a long mesh that is seen end on.
const NEAREST_EYE: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    pub focus: [f64; 3],
    pub distance: f64,
    pub yaw: f64,
    pub pitch: f64,
    #[serde(default)]
    pub orthographic: bool,
    /// For meshes from programs in which y, not z, is up.
    #[serde(default)]
    pub y_up: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self { focus: [0.0; 3], distance: 10.0, yaw: -1.0, pitch: 0.62, orthographic: false, y_up: false }
    }
}

/// A camera fixed to a picture size.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    /// Rows: right, up, and towards the viewer.
    pub axes: Matrix3<f64>,
    pub focus: Point,
    pub distance: f64,
    pub size: Pixel,
    /// Pixels for a unit length at the focus.
    pub zoom: f64,
    pub orthographic: bool,
}

/// The rotation that takes whichever axis is up to z.
pub fn upright(y_up: bool) -> Matrix3<f64> {
    if y_up { Matrix3::new(1.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0, 1.0, 0.0) } else { Matrix3::identity() }
}

impl Camera {
    pub fn lens(&self, size: Pixel) -> Lens {
        let back = Point::new(self.yaw.cos() * self.pitch.cos(), self.yaw.sin() * self.pitch.cos(), self.pitch.sin());
        let right = Point::new(-self.yaw.sin(), self.yaw.cos(), 0.0);
        let axes = Matrix3::from_columns(&[right, back.cross(&right), back]).transpose() * upright(self.y_up);
        let zoom = size.y / (2.0 * HALF_HEIGHT * self.distance);
        Lens { axes, focus: self.focus.into(), distance: self.distance, size, zoom, orthographic: self.orthographic }
    }

    pub fn orbit(&mut self, drag: Pixel) {
        const RADIANS_A_PIXEL: f64 = 0.008;
        self.yaw -= drag.x * RADIANS_A_PIXEL;
        self.pitch = (self.pitch + drag.y * RADIANS_A_PIXEL).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    /// A `part` of the way to the `other`.
    #[must_use]
    pub fn towards(&self, other: &Self, part: f64) -> Self {
        let distance = self.distance * (other.distance / self.distance).powf(part);
        Self {
            focus: Point::from(self.focus).lerp(&other.focus.into(), part).into(),
            distance,
            yaw: self.yaw + (other.yaw - self.yaw) * part,
            pitch: self.pitch + (other.pitch - self.pitch) * part,
            ..*other
        }
    }

    pub fn pan(&mut self, drag: Pixel, size: Pixel) {
        let lens = self.lens(size);
        self.focus = lens.on_focal_plane(size / 2.0 - drag).into();
    }

    /// Scales the distance by `factor`, keeping what is under `pointer` where it is.
    pub fn zoom(&mut self, factor: f64, pointer: Pixel, size: Pixel) {
        let lens = self.lens(size);
        let distance = (self.distance * factor).clamp(1e-30, 1e32);
        let fixed = lens.on_focal_plane(pointer);
        self.focus = (fixed + (lens.focus - fixed) * (distance / self.distance)).into();
        self.distance = distance;
    }

    /// Keeps the direction, and moves so that the points fill most of a picture of this size.
    pub fn frame(&mut self, points: &[Point], size: Pixel) {
        self.frame_between(points, size, [0.0; 2]);
    }

    /// The same, keeping clear of so many pixels at the top and at the bottom.
    pub fn frame_between(&mut self, points: &[Point], size: Pixel, covered: [f64; 2]) {
        let [top, bottom] = covered.map(|pixels| (pixels / size.y).max(MARGIN.y));
        let squeeze = (MOST_COVERED / (top + bottom)).min(1.0);
        // The slopes, seen from the eye, of the room's left and right sides, and of its bottom and top.
        let half_width = (1.0 - 2.0 * MARGIN.x) * HALF_HEIGHT * size.x / size.y;
        let heights = [2.0 * bottom * squeeze - 1.0, 1.0 - 2.0 * top * squeeze];
        let slopes = [[-half_width, half_width], heights.map(|height| height * HALF_HEIGHT)];

        let (low, high) = bounding_box(points);
        let centre = (low + high) / 2.0;
        let axes = self.lens(size).axes;
        // Each side is a plane of its slope, pushed in until it touches a point. The eye is where they meet.
        let mut sides = [[0.0f64; 2]; 2];
        for (index, view) in points.iter().map(|point| axes * (point - centre)).enumerate() {
            let towards = if self.orthographic { 0.0 } else { view.z };
            for (axis, side) in sides.iter_mut().enumerate() {
                let [least, most] = slopes[axis].map(|slope| view[axis] + slope * towards);
                *side = if index == 0 { [least, most] } else { [side[0].min(least), side[1].max(most)] };
            }
        }
        let needed = |axis: usize| (sides[axis][1] - sides[axis][0]) / (slopes[axis][1] - slopes[axis][0]);
        let distance = needed(0).max(needed(1)).max(NEAREST_EYE * (high - low).norm());
        self.distance = if distance > 0.0 { distance } else { 1.0 };
        let middle = |[one, other]: [f64; 2]| (one + other) / 2.0;
        let [across, up] = [0, 1].map(|axis| middle(sides[axis]) - middle(slopes[axis]) * self.distance);
        self.focus = (centre + axes.transpose() * Point::new(across, up, 0.0)).into();
    }
}

impl Lens {
    /// What a length at the focus is divided by when it is `towards` the viewer instead.
    #[inline]
    pub fn shrink(&self, towards: f64) -> f64 {
        if self.orthographic { 1.0 } else { 1.0 - towards / self.distance }
    }

    /// The pixel, and as z a nearness that is linear on the screen. `None` behind the camera.
    #[inline]
    pub fn project(&self, point: &Point) -> Option<Point> {
        self.project_view(self.axes * (point - self.focus))
    }

    /// The same, for a point already in the camera's axes.
    #[inline]
    pub fn project_view(&self, view: Point) -> Option<Point> {
        let shrink = self.shrink(view.z);
        let scale = self.zoom / shrink;
        (shrink > 1e-3)
            .then(|| Point::new(self.size.x / 2.0 + view.x * scale, self.size.y / 2.0 - view.y * scale, view.z * scale))
    }

    /// The point under `pixel` that is as far from the viewer as `like`.
    pub fn unproject(&self, pixel: Pixel, like: &Point) -> Point {
        let towards = (self.axes * (like - self.focus)).z;
        let across = (pixel - self.size / 2.0) * self.shrink(towards) / self.zoom;
        self.focus + self.axes.transpose() * Point::new(across.x, -across.y, towards)
    }

    /// The unit direction in which the viewer sees a point.
    pub fn line_of_sight(&self, point: &Point) -> Point {
        let back: Point = self.axes.row(2).transpose();
        let from_eye = point - self.focus - back * self.distance;
        from_eye.try_normalize(0.0).filter(|_| !self.orthographic).unwrap_or(-back)
    }

    pub fn on_focal_plane(&self, pixel: Pixel) -> Point {
        self.unproject(pixel, &self.focus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Pixel = Pixel::new(800.0, 500.0);

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let mut camera = Camera::default();
        let pointer = Pixel::new(620.0, 130.0);
        let point = camera.lens(SIZE).on_focal_plane(pointer);
        camera.zoom(0.4, pointer, SIZE);
        assert!((camera.lens(SIZE).project(&point).unwrap().xy() - pointer).norm() < 1e-9);
    }

    #[test]
    fn framing_fills_the_room_between_what_is_covered() {
        let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 9.0], [3.0, -3.0, 1.0], [-2.0, 2.0, 2.0]].map(Point::from);
        for orthographic in [false, true] {
            let mut camera = Camera { orthographic, ..Camera::default() };
            camera.frame_between(&points, SIZE, [260.0, 80.0]);
            let (low, high) = bounding_box(&points.map(|point| camera.lens(SIZE).project(&point).unwrap()));
            assert!((low.y - 260.0).abs() < 1e-9 && (high.y - 420.0).abs() < 1e-9, "{low} {high}");
        }
    }

    #[test]
    fn framing_brings_every_point_into_view_with_z_up() {
        let points = [[40.0, 0.0, 0.0], [40.0, 0.0, 9.0], [55.0, -3.0, 1.0], [47.0, 20.0, 2.0]].map(Point::from);
        let mut camera = Camera::default();
        camera.frame(&points, SIZE);
        let pixels = points.map(|point| camera.lens(SIZE).project(&point).unwrap());
        assert!(pixels.iter().all(|p| (0.0..SIZE.x).contains(&p.x) && (0.0..SIZE.y).contains(&p.y)));
        assert!(pixels[1].y < pixels[0].y);
    }
}
