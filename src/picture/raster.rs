//! Drawing on the CPU, to the same rules as `viewer/scene.wgsl`.

use super::drawing::{Drawing, Finish, Mark, ON_TOP, Primitive};
use super::image::Image;
use super::palette::Rgba;
use crate::geometry::Point;
use crate::geometry::camera::{Camera, Lens, Pixel};
use nalgebra::Vector4;
use rayon::prelude::*;

/// Samples along each side of a pixel.
const OVERSAMPLE: usize = 2;
/// Rows of pixels that one thread draws at a time.
const BAND: usize = 64;

type Colour = Vector4<f64>;

fn colour(rgba: Rgba) -> Colour {
    rgba.map(|channel| f64::from(channel) / 255.0).into()
}

fn smoothstep(from: f64, to: f64, value: f64) -> f64 {
    let part = ((value - from) / (to - from)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}

pub struct Shot<'a> {
    pub camera: &'a Camera,
    pub size: [usize; 2],
    pub background: Rgba,
    /// Pixels to a unit of line width.
    pub scale: f64,
    /// How many steps of the march are shown.
    pub step: usize,
}

impl Shot<'_> {
    pub fn of(&self, drawing: &Drawing) -> Image {
        let [width, height] = self.size.map(|side| side * OVERSAMPLE);
        let lens = drawing.lens(self.camera, Pixel::new(width as f64, height as f64));
        let mut image = Image::new(self.size, self.background);
        image.pixels.par_chunks_mut(BAND * self.size[0]).enumerate().for_each(|(index, pixels)| {
            let samples = pixels.len() * OVERSAMPLE * OVERSAMPLE;
            let (colours, nearness) = (vec![Colour::zeros(); samples], vec![f64::NEG_INFINITY; samples]);
            let (top, scale) = (index * BAND * OVERSAMPLE, self.scale * OVERSAMPLE as f64);
            let mut band = Band { lens, top, width, colours, nearness, scale, step: self.step };
            drawing.faces.iter().for_each(|face| band.triangle(face, colour(drawing.back), true));
            drawing.glass.iter().for_each(|face| band.triangle(face, colour(drawing.back), false));
            drawing.lines.iter().for_each(|line| band.line(line));
            drawing.markers.iter().for_each(|marker| band.marker(marker));
            for (at, pixel) in pixels.iter_mut().enumerate() {
                let corner = (at / self.size[0] * width + at % self.size[0]) * OVERSAMPLE;
                let sum: Colour = (0..OVERSAMPLE * OVERSAMPLE)
                    .map(|i| band.colours[corner + i / OVERSAMPLE * width + i % OVERSAMPLE])
                    .sum();
                if sum.w > 0.0 {
                    let straight = (sum / sum.w).map(|channel| (255.0 * channel).round() as u8);
                    Image::blend(pixel, straight.into(), sum.w / (OVERSAMPLE * OVERSAMPLE) as f64);
                }
            }
        });
        image
    }
}

struct Band {
    lens: Lens,
    top: usize,
    width: usize,
    /// Premultiplied.
    colours: Vec<Colour>,
    nearness: Vec<f64>,
    scale: f64,
    step: usize,
}

impl Band {
    fn view(&self, point: [f32; 3]) -> Point {
        self.lens.axes * (Point::from(point.map(f64::from)) - self.lens.focus)
    }

    /// The pixel, with the nearness it would have if it were `lift` pixels nearer the viewer.
    fn lifted(&self, primitive: &Primitive, end: usize, lift: f64) -> Option<Point> {
        let view = self.view(primitive.points[end]);
        let mut pixel = self.lens.project_view(view)?;
        let nearer = view + Point::z() * (lift * self.scale * self.lens.shrink(view.z) / self.lens.zoom);
        pixel.z =
            self.lens.project_view(nearer).filter(|_| primitive.style & ON_TOP == 0).map_or(1e300, |nearer| nearer.z);
        Some(pixel)
    }

    /// The primitive's spacing in pixels; endless if it has none.
    fn room(&self, primitive: &Primitive) -> f64 {
        let pixels = f64::from(primitive.spacing) * self.lens.zoom
            / self.lens.shrink(self.view(primitive.points[0]).z)
            / self.scale;
        if primitive.spacing > 0.0 { pixels } else { f64::INFINITY }
    }

    /// Calls `shade` for each sample in the box around `corners`. It gives a colour and a nearness.
    fn fill(&mut self, corners: &[Point], margin: f64, solid: bool, shade: impl Fn(Pixel) -> Option<(Colour, f64)>) {
        let (low, high) = crate::geometry::bounding_box(corners);
        let bottom = self.top + self.colours.len() / self.width;
        for y in ((low.y - margin) as usize).max(self.top)..((high.y + margin + 1.0) as usize).min(bottom) {
            for x in (low.x - margin) as usize..((high.x + margin + 1.0) as usize).min(self.width) {
                let at = (y - self.top) * self.width + x;
                if let Some((paint, nearness)) =
                    shade(Pixel::new(x as f64 + 0.5, y as f64 + 0.5)).filter(|hit| hit.1 > self.nearness[at])
                {
                    self.colours[at] = self.colours[at] * (1.0 - paint.w) + paint.xyz().push(1.0) * paint.w;
                    if solid {
                        self.nearness[at] = nearness;
                    }
                }
            }
        }
    }

    fn triangle(&mut self, face: &Primitive, back: Colour, solid: bool) {
        let views = face.points.map(|point| self.view(point));
        let [Some(a), Some(b), Some(c)] = views.map(|view| self.lens.project_view(view)) else { return };
        let area = (b - a).xy().perp(&(c - a).xy());
        let in_band =
            a.y.max(b.y).max(c.y) >= self.top as f64 && a.y.min(b.y).min(c.y) <= (self.top + BAND * OVERSAMPLE) as f64;
        // The screen's y runs down, so a face that turns anticlockwise has a negative area.
        let front = area < 0.0;
        if face.step as usize > self.step || !in_band || area == 0.0 || (face.style == Finish::Shadow as u32 && !front)
        {
            return;
        }
        let normal = (views[1] - views[0]).cross(&(views[2] - views[0])).normalize() * if front { 1.0 } else { -1.0 };
        let colours = face.colours.map(|own| lit(colour(own), back, face.style, front, &normal));
        self.fill(&[a, b, c], 0.0, solid, |pixel| {
            let weights = [[b, c], [c, a], [a, b]].map(|[p, q]| (p.xy() - pixel).perp(&(q.xy() - pixel)) / area);
            let mixed = || {
                (
                    colours[0] * weights[0] + colours[1] * weights[1] + colours[2] * weights[2],
                    a.z * weights[0] + b.z * weights[1] + c.z * weights[2],
                )
            };
            weights.iter().all(|&weight| weight >= 0.0).then(mixed)
        });
    }

    fn line(&mut self, line: &Primitive) {
        let (Some(from), Some(to)) = (self.lifted(line, 0, 3.0), self.lifted(line, 1, 3.0)) else { return };
        let mut paint = colour(line.colours[usize::from(line.step as usize > self.step)]);
        paint.w *= smoothstep(1.0, 9.0, self.room(line));
        let (span, reach) = ((to - from).xy(), f64::from(line.size) * self.scale / 2.0 + 0.5);
        if paint.w > 0.01 {
            self.fill(&[from, to], reach, false, |pixel| {
                let part = ((pixel - from.xy()).dot(&span) / span.norm_squared().max(1e-12)).clamp(0.0, 1.0);
                let cover = (reach - (pixel - from.xy() - span * part).norm()).min(1.0);
                (cover > 0.0).then(|| (paint.xyz().push(paint.w * cover), from.z + (to.z - from.z) * part))
            });
        }
    }

    fn marker(&mut self, marker: &Primitive) {
        let waiting = marker.step as usize > self.step;
        let room = self.room(marker);
        let radius = f64::from(marker.size).min(0.16 * room);
        let Some(centre) = self.lifted(marker, 0, 2.0 * radius + 4.0).filter(|_| room > 6.0) else { return };
        let (fill, outline) = (colour(marker.colours[usize::from(waiting)]), colour(marker.colours[2]));
        let (mark, scale) = (if waiting { Mark::Ring as u32 } else { marker.style & !ON_TOP }, self.scale);
        let (rim, presence) = ((0.25 * radius).min(1.2), smoothstep(6.0, 12.0, room));
        self.fill(&[centre], (1.3 * radius + 2.0) * scale, false, |pixel| {
            let outside = distance(mark, (pixel - centre.xy()).abs() / scale, radius);
            let [inner, outer] = [0.0, rim].map(|edge| (0.5 - (outside - edge) * scale).clamp(0.0, 1.0));
            let alpha = inner * fill.w + (outer - inner) * outline.w;
            (alpha > 0.0).then(|| (outline.lerp(&fill, inner * fill.w / alpha).xyz().push(alpha * presence), centre.z))
        });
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

/// How far outside the mark a point is, for a point in its first quadrant.
fn distance(mark: u32, at: Pixel, radius: f64) -> f64 {
    match mark {
        _ if mark == Mark::Square as u32 => at.max() - 0.88 * radius,
        _ if mark == Mark::Ring as u32 => (at.norm() - 0.82 * radius).abs() - (0.18 * radius).max(0.5),
        _ if mark == Mark::Cross as u32 => {
            (0.707 * (at.x - at.y).abs() - 0.24 * radius).max(0.707 * at.sum() - 1.15 * radius)
        }
        _ if mark == Mark::Diamond as u32 => 0.707 * at.sum() - 0.85 * radius,
        _ => at.norm() - radius,
    }
}
