//! Primitives as they lie on the screen: placed, lit and faded. `viewer/view/gpu/scene.wgsl` does the same for the GPU.
//!
//! A point's z is its nearness in pixels, which is linear on the screen.

use super::drawing::{Finish, Mark, ON_TOP, Primitive};
use super::palette::Rgba;
use crate::geometry::Point;
use crate::geometry::camera::{Lens, Pixel};
use nalgebra::Vector4;

/// Red, green, blue and alpha, from 0 to 1.
pub type Colour = Vector4<f64>;

/// A line this far behind a face still lies on it. It need only cover round-off; more lets hidden edges poke through.
const LINE_LIFT: f64 = 0.2;
/// The length of a hidden line's dash, and of a dash with its gap, in units of line width.
pub const DASH: [f64; 2] = [5.0, 9.0];
/// A hidden line is this part as wide, so that it reads as further away.
const HIDDEN_WIDTH: f64 = 0.75;
/// The room in pixels over which a line fades in. Dashes need more, or they read as noise.
const LINE_ROOM: [f64; 2] = [1.0, 9.0];
const DASH_ROOM: [f64; 2] = [8.0, 30.0];
/// The same for a marker.
const MARKER_ROOM: [f64; 2] = [6.0, 12.0];
/// However far a capsule is, its radius stays over this part of its greatest.
const THINNEST: f64 = 0.12;
/// Anything fainter would not change a pixel.
pub const FAINTEST: f64 = 0.01;
/// The nearness of what is drawn on top.
const NEAREST: f64 = 1e30;

pub fn colour(rgba: Rgba) -> Colour {
    rgba.map(|channel| f64::from(channel) / 255.0).into()
}

fn smoothstep([from, to]: [f64; 2], value: f64) -> f64 {
    let part = ((value - from) / (to - from)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}

pub struct Triangle {
    pub corners: [Point; 3],
    pub colours: [Colour; 3],
}

impl Triangle {
    /// Twice the signed area.
    pub fn area(&self) -> f64 {
        let [a, b, c] = self.corners;
        (b - a).xy().perp(&(c - a).xy())
    }

    /// The change for each pixel, across and down, of what has these `values` at the corners.
    pub fn gradient(&self, values: [f64; 3]) -> Pixel {
        let [a, b, c] = self.corners.map(|corner| corner.xy());
        let turned = (b - a) * (values[2] - values[0]) - (c - a) * (values[1] - values[0]);
        Pixel::new(-turned.y, turned.x) / self.area()
    }

    pub fn slope(&self) -> Pixel {
        self.gradient(self.corners.map(|corner| corner.z))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
}

pub struct Line {
    pub ends: [Point; 2],
    pub seen: Pen,
    /// For the dashes where a face hides it.
    pub hidden: Pen,
}

pub struct Capsule {
    pub ends: [Point; 2],
    /// In pixels.
    pub radii: [f64; 2],
    pub colour: Colour,
}

impl Capsule {
    /// Its colour at a pixel, with the part that it covers as the alpha, and its nearness there.
    pub fn at(&self, pixel: Pixel) -> Option<(Colour, f64)> {
        let [from, to] = self.ends;
        let span = (to - from).xy();
        let part = ((pixel - from.xy()).dot(&span) / span.norm_squared().max(1e-9)).clamp(0.0, 1.0);
        let centre = from.lerp(&to, part);
        let radius = self.radii[0] + (self.radii[1] - self.radii[0]) * part;
        let offset = (pixel - centre.xy()) / radius;
        let cover = (radius * (1.0 - offset.norm()) + 0.5).min(1.0);
        (cover > 0.0).then(|| (self.shade(offset).xyz().push(cover), centre.z + radius * rise(offset)))
    }

    /// Its colour so many radii across and down from its axis.
    pub fn shade(&self, offset: Pixel) -> Colour {
        let normal = Point::new(offset.x, -offset.y, rise(offset));
        let light = 0.42 + 0.68 * normal.dot(&Point::new(-0.40, 0.62, 0.675)).max(0.0);
        let gloss = 0.30 * normal.dot(&Point::new(-0.22, 0.34, 0.915)).clamp(0.0, 1.0).powi(18);
        (self.colour.xyz() * light).add_scalar(gloss).map(|channel| channel.min(1.0)).push(1.0)
    }
}

/// The height of the unit ball over this offset from its centre.
fn rise(offset: Pixel) -> f64 {
    (1.0 - offset.norm_squared()).max(0.0).sqrt()
}

pub struct Marker {
    pub centre: Point,
    pub mark: Mark,
    /// In units of line width, as is the width of its outline, `rim`.
    pub radius: f64,
    pub rim: f64,
    pub fill: Colour,
    pub outline: Colour,
    /// How far it has faded in.
    pub presence: f64,
}

#[derive(Clone, Copy)]
pub struct Projection {
    pub lens: Lens,
    /// Pixels to a unit of line width.
    pub scale: f64,
    /// How many steps of the march are shown.
    pub step: usize,
    /// The colour of the faces' backs.
    pub back: Rgba,
}

impl Projection {
    fn view(&self, point: [f32; 3]) -> Point {
        self.lens.axes * (Point::from(point.map(f64::from)) - self.lens.focus)
    }

    fn is_waiting(&self, primitive: &Primitive) -> bool {
        primitive.step as usize > self.step
    }

    /// The pixel, `lift` units of line width nearer the viewer.
    fn lifted(&self, primitive: &Primitive, end: usize, lift: f64) -> Option<Point> {
        let mut pixel = self.lens.project_view(self.view(primitive.points[end]))?;
        pixel.z = if primitive.style & ON_TOP == 0 { pixel.z + lift * self.scale } else { NEAREST };
        Some(pixel)
    }

    /// The primitive's spacing in pixels; endless if it has none.
    fn room(&self, primitive: &Primitive) -> f64 {
        let shrink = self.lens.shrink(self.view(primitive.points[0]).z);
        let pixels = f64::from(primitive.spacing) * self.lens.zoom / shrink / self.scale;
        if primitive.spacing > 0.0 { pixels } else { f64::INFINITY }
    }

    /// `None` if it is not drawn, or lies outside the `rows` of the screen.
    pub fn triangle(&self, face: &Primitive, rows: [f64; 2]) -> Option<Triangle> {
        let views = face.points.map(|point| self.view(point));
        let [a, b, c] = views.map(|view| self.lens.project_view(view));
        let mut triangle = Triangle { corners: [a?, b?, c?], colours: face.colours.map(colour) };
        let heights = Point::from(triangle.corners.map(|corner| corner.y));
        let outside = heights.max() < rows[0] || heights.min() > rows[1];
        // The screen's y runs down, so a face that turns anticlockwise has a negative area.
        let front = triangle.area() < 0.0;
        let unseen = !triangle.area().is_normal() || (face.style == Finish::Shadow as u32 && !front);
        if self.is_waiting(face) || outside || unseen {
            return None;
        }
        let flat = (views[1] - views[0]).cross(&(views[2] - views[0]));
        for (own, [x, y, z, _]) in triangle.colours.iter_mut().zip(face.normals) {
            let smooth = self.lens.axes * Point::from([x, y, z].map(f64::from));
            let normal = if [x, y, z] == [0; 3] { flat } else { smooth };
            let normal = normal.normalize() * if front { 1.0 } else { -1.0 };
            *own = lit(*own, colour(self.back), face.style, front, &normal);
        }
        Some(triangle)
    }

    pub fn line(&self, line: &Primitive) -> Option<Line> {
        let waiting = self.is_waiting(line);
        let room = self.room(line);
        let width = f64::from(line.size) * self.scale;
        let mut seen = Pen { colour: colour(line.colours[usize::from(waiting)]), width };
        let mut hidden = Pen { colour: colour(line.colours[2]), width: HIDDEN_WIDTH * width };
        seen.colour.w *= smoothstep(LINE_ROOM, room);
        hidden.colour.w *= if waiting { 0.0 } else { smoothstep(DASH_ROOM, room) };
        if seen.colour.w < FAINTEST {
            return None;
        }
        Some(Line { ends: [self.lifted(line, 0, LINE_LIFT)?, self.lifted(line, 1, LINE_LIFT)?], seen, hidden })
    }

    pub fn capsule(&self, capsule: &Primitive) -> Option<Capsule> {
        let widest = f64::from(capsule.size) * self.scale;
        let radius = |end: usize| {
            let zoom = self.lens.zoom / self.lens.shrink(self.view(capsule.points[end]).z);
            (f64::from(capsule.spacing) * zoom).clamp(THINNEST * widest, widest)
        };
        let ends = [self.lifted(capsule, 0, 0.0)?, self.lifted(capsule, 1, 0.0)?];
        (!self.is_waiting(capsule)).then(|| Capsule {
            ends,
            radii: [0, 1].map(radius),
            colour: colour(capsule.colours[0]),
        })
    }

    pub fn marker(&self, marker: &Primitive) -> Option<Marker> {
        let waiting = self.is_waiting(marker);
        let room = self.room(marker);
        if room <= MARKER_ROOM[0] || marker.colours[usize::from(waiting)][3] == 0 {
            return None;
        }
        let radius = f64::from(marker.size).min(0.16 * room);
        Some(Marker {
            centre: self.lifted(marker, 0, 2.0 * radius + 4.0)?,
            mark: if waiting { Mark::Ring } else { marker.mark() },
            radius,
            rim: (0.25 * radius).min(1.2),
            fill: colour(marker.colours[usize::from(waiting)]),
            outline: colour(marker.colours[2]),
            presence: smoothstep(MARKER_ROOM, room),
        })
    }
}

/// `normal` faces the viewer, in the camera's axes.
fn lit(own: Colour, back: Colour, style: u32, front: bool, normal: &Point) -> Colour {
    let key = normal.dot(&Point::new(-0.40, 0.62, 0.675));
    let light = 0.66 + 0.27 * key.max(-0.3) + 0.13 * normal.z.abs();
    let gloss = 0.10 * normal.dot(&Point::new(-0.22, 0.34, 0.915)).max(0.0).powi(24);
    let shaded = |base: Colour, light: f64, gloss: f64| {
        (base.xyz() * light).add_scalar(gloss).map(|channel| channel.min(1.0)).push(own.w)
    };
    match style {
        // Shade deepens a colour as well as darkening it, which keeps it from turning grey or brown.
        _ if style == Finish::TwoSided as u32 => shaded(
            if front { own } else { back }.map(|channel| channel.powf(3.0 - 2.0 * light)),
            0.42 + 0.58 * light,
            gloss,
        ),
        _ if style == Finish::Data as u32 => shaded(own, 0.4 + 0.6 * light, 0.0),
        _ if style == Finish::Bubble as u32 => own.xyz().push(own.w * (0.06 + 0.94 * (1.0 - normal.z.abs()).powi(3))),
        _ => own,
    }
}
