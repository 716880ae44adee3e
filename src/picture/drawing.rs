//! A display list: triangles, capsules, lines and markers. `viewer/view/gpu/scene.wgsl` and [`raster`](super::raster) both draw it.

use super::Rgba;
use crate::geometry::camera::{Camera, Lens, Pixel};
use crate::geometry::{self, Point};

/// One layout serves all kinds, so that a list goes to the GPU as it is.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Primitive {
    pub points: [[f32; 3]; 3],
    /// A triangle's corners. A line or marker has its colour, then its colour while waiting. The third is a marker's
    /// outline, or the colour of a line's dashes where a face hides it.
    pub colours: [Rgba; 3],
    /// A line's width, a marker's radius or a capsule's greatest radius, in pixels.
    pub size: f32,
    /// The distance to its neighbours: it shrinks and fades as that falls to a few pixels. With 0 it never does.
    /// For a capsule, its radius.
    pub spacing: f32,
    /// The march shows it from this step on. Until then a triangle or a capsule is hidden, and a line or marker waits.
    pub step: u32,
    /// A [`Finish`] for a triangle, a [`Mark`] for a marker, and [`ON_TOP`].
    pub style: u32,
    /// A smooth triangle's normal at each corner. With zeros it is lit as the flat face that it is.
    pub normals: [[i8; 4]; 3],
}

/// Drawn over whatever is in front of it.
pub const ON_TOP: u32 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    /// Lit, with the drawing's back colour behind.
    TwoSided,
    /// Lit gently, so that colours stay near their legend.
    Data,
    /// Unlit, and unseen from behind.
    Shadow,
    /// Opaque only where it is seen edge on.
    Bubble,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Dot,
    Square,
    Ring,
    Cross,
    Diamond,
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// Points are stored as (point − origin) / unit, so that f32 is enough anywhere and at any scale.
    origin: Point,
    unit: f64,
    pub back: Rgba,
    pub faces: Vec<Primitive>,
    /// Shaded rods with round ends. One of no length is a ball.
    pub capsules: Vec<Primitive>,
    /// Translucent triangles.
    pub glass: Vec<Primitive>,
    pub lines: Vec<Primitive>,
    pub markers: Vec<Primitive>,
}

impl Drawing {
    /// An empty drawing for things the size of `shape`.
    pub fn around(shape: &[Point]) -> Self {
        let (low, high) = geometry::bounding_box(shape);
        Self {
            origin: (low + high) / 2.0,
            unit: Some((high - low).norm()).filter(|&size| size > 0.0).unwrap_or(1.0),
            ..Self::default()
        }
    }

    /// An empty drawing that can be laid over this one.
    #[must_use]
    pub fn layer(&self) -> Self {
        Self { origin: self.origin, unit: self.unit, back: self.back, ..Self::default() }
    }

    /// The camera's lens in the drawing's own units.
    pub fn lens(&self, camera: &Camera, size: Pixel) -> Lens {
        let focus = (Point::from(camera.focus) - self.origin) / self.unit;
        Camera { focus: focus.into(), distance: camera.distance / self.unit, ..*camera }.lens(size)
    }

    fn local(&self, point: &Point) -> [f32; 3] {
        ((point - self.origin) / self.unit).cast::<f32>().into()
    }

    pub fn triangle(&self, corners: [Point; 3], colours: [Rgba; 3], finish: Finish) -> Primitive {
        Primitive {
            points: corners.map(|corner| self.local(&corner)),
            colours,
            style: finish as u32,
            ..Primitive::default()
        }
    }

    pub fn line(&self, [from, to]: [Point; 2], colour: Rgba, width: f32) -> Primitive {
        Primitive {
            points: [from, to, to].map(|end| self.local(&end)),
            colours: [colour, colour, [0; 4]],
            size: width,
            ..Primitive::default()
        }
    }

    /// However near it comes, its radius on screen stays under `widest` pixels.
    pub fn capsule(&self, ends: [Point; 2], colour: Rgba, radius: f64, widest: f32) -> Primitive {
        Primitive { spacing: self.spacing(radius), ..self.line(ends, colour, widest) }
    }

    pub fn marker(&self, at: &Point, mark: Mark, [colour, outline]: [Rgba; 2], radius: f32) -> Primitive {
        Primitive {
            points: [self.local(at); 3],
            colours: [colour, colour, outline],
            size: radius,
            style: mark as u32,
            ..Primitive::default()
        }
    }

    pub fn spacing(&self, distance: f64) -> f32 {
        (distance / self.unit) as f32
    }
}

impl Primitive {
    pub fn mark(&self) -> Mark {
        let marks = [Mark::Square, Mark::Ring, Mark::Cross, Mark::Diamond];
        marks.into_iter().find(|&mark| mark as u32 == self.style & !ON_TOP).unwrap_or(Mark::Dot)
    }

    #[must_use]
    pub fn on_top(self) -> Self {
        Self { style: self.style | ON_TOP, ..self }
    }
}
