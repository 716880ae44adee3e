//! Drawing on the CPU, to the same rules as `viewer/view/gpu/scene.wgsl`.
//!
//! A line is wider than the edge that it stands for, so a plain depth test needs a margin, through which hidden edges
//! poke. Instead each sample keeps its face's slope, and a line is tested against that face's plane at its own middle.

use super::drawing::{Drawing, Mark};
use super::image::Image;
use super::palette::Rgba;
use super::projection::{Capsule, Colour, DASH, FAINTEST, Line, Marker, Projection, Triangle};
use crate::geometry::Point;
use crate::geometry::camera::{Camera, Pixel};
use rayon::prelude::*;

/// Samples along each side of a pixel.
const OVERSAMPLE: usize = 2;
/// Rows of pixels that one thread draws at a time.
const BAND: usize = 64;
/// A face seen nearly edge on counts as no steeper than this, or lines far behind it would show through it.
const STEEPEST: f64 = 8.0;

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
    /// With `detail` samples along each side of a pixel.
    pub fn projection(&self, drawing: &Drawing, detail: usize) -> Projection {
        let size = self.size.map(|side| (side * detail) as f64);
        let lens = drawing.lens(self.camera, size.into());
        Projection { lens, scale: self.scale * detail as f64, step: self.step, back: drawing.back }
    }

    pub fn of(&self, drawing: &Drawing) -> Image {
        let projection = self.projection(drawing, OVERSAMPLE);
        let width = self.size[0] * OVERSAMPLE;
        let mut image = Image::new(self.size, self.background);
        image.pixels.par_chunks_mut(BAND * self.size[0]).enumerate().for_each(|(index, pixels)| {
            let mut band = Band::new(index * BAND * OVERSAMPLE, width, pixels.len() * OVERSAMPLE * OVERSAMPLE);
            band.draw(drawing, &projection);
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

/// The nearest solid face at a sample.
#[derive(Clone, Copy)]
struct Surface {
    nearness: f64,
    slope: Pixel,
}

struct Band {
    top: usize,
    width: usize,
    /// Premultiplied.
    colours: Vec<Colour>,
    surfaces: Vec<Surface>,
}

impl Band {
    fn new(top: usize, width: usize, samples: usize) -> Self {
        let nothing = Surface { nearness: f64::NEG_INFINITY, slope: Pixel::zeros() };
        Self { top, width, colours: vec![Colour::zeros(); samples], surfaces: vec![nothing; samples] }
    }

    fn draw(&mut self, drawing: &Drawing, projection: &Projection) {
        let rows = [self.top, self.top + BAND * OVERSAMPLE].map(|row| row as f64);
        for triangle in drawing.faces.iter().filter_map(|face| projection.triangle(face, rows)) {
            self.triangle(&triangle, true);
        }
        // Soft rims come after all that is solid, or each would hide what is drawn behind it later.
        for is_core in [true, false] {
            for capsule in drawing.capsules.iter().filter_map(|capsule| projection.capsule(capsule)) {
                self.capsule(&capsule, is_core);
            }
        }
        for triangle in drawing.glass.iter().filter_map(|face| projection.triangle(face, rows)) {
            self.triangle(&triangle, false);
        }
        for line in drawing.lines.iter().filter_map(|line| projection.line(line)) {
            self.line(&line, projection.scale);
        }
        for marker in drawing.markers.iter().filter_map(|marker| projection.marker(marker)) {
            self.marker(&marker, projection.scale);
        }
    }

    /// Lays the colour that `shade` gives over each sample in the box around `corners`.
    fn fill(&mut self, corners: &[Point], margin: f64, shade: impl Fn(Pixel, &mut Surface) -> Option<Colour>) {
        let (low, high) = crate::geometry::bounding_box(corners);
        let bottom = self.top + self.colours.len() / self.width;
        for y in ((low.y - margin) as usize).max(self.top)..((high.y + margin + 1.0) as usize).min(bottom) {
            for x in (low.x - margin) as usize..((high.x + margin + 1.0) as usize).min(self.width) {
                let at = (y - self.top) * self.width + x;
                if let Some(paint) = shade(Pixel::new(x as f64 + 0.5, y as f64 + 0.5), &mut self.surfaces[at]) {
                    self.colours[at] = self.colours[at] * (1.0 - paint.w) + paint.xyz().push(1.0) * paint.w;
                }
            }
        }
    }

    fn triangle(&mut self, triangle: &Triangle, solid: bool) {
        let [a, b, c] = triangle.corners;
        let colours = triangle.colours;
        let area = triangle.area();
        let slope = triangle.slope().cap_magnitude(STEEPEST);
        self.fill(&triangle.corners, 0.0, |pixel, surface| {
            let weights = [[b, c], [c, a], [a, b]].map(|[p, q]| (p.xy() - pixel).perp(&(q.xy() - pixel)) / area);
            let nearness = a.z * weights[0] + b.z * weights[1] + c.z * weights[2];
            if weights.iter().any(|&weight| weight < 0.0) || nearness <= surface.nearness {
                return None;
            }
            if solid {
                *surface = Surface { nearness, slope };
            }
            Some(colours[0] * weights[0] + colours[1] * weights[1] + colours[2] * weights[2])
        });
    }

    fn capsule(&mut self, capsule: &Capsule, is_core: bool) {
        self.fill(&capsule.ends, capsule.radii[0].max(capsule.radii[1]) + 0.5, |pixel, surface| {
            let (colour, nearness) = capsule.at(pixel)?;
            if (colour.w >= 1.0) != is_core || nearness <= surface.nearness {
                return None;
            }
            if is_core {
                *surface = Surface { nearness, slope: Pixel::zeros() };
            }
            Some(colour)
        });
    }

    fn line(&mut self, line: &Line, scale: f64) {
        let [from, to] = line.ends;
        let span = (to - from).xy();
        let length = span.norm().max(f64::EPSILON);
        let reach = line.seen.width / 2.0 + 0.5;
        self.fill(&line.ends, reach, |pixel, surface| {
            let part = ((pixel - from.xy()).dot(&span) / (length * length)).clamp(0.0, 1.0);
            let to_middle = from.xy() + span * part - pixel;
            let apart = to_middle.norm();
            if apart >= reach {
                return None;
            }
            let is_seen = from.z + (to.z - from.z) * part >= surface.nearness + surface.slope.dot(&to_middle);
            let in_gap = || (part * length / scale) % DASH[1] > DASH[0];
            if !is_seen && (line.hidden.colour.w < FAINTEST || in_gap()) {
                return None;
            }
            let pen = if is_seen { line.seen } else { line.hidden };
            let cover = (pen.width / 2.0 + 0.5 - apart).clamp(0.0, 1.0);
            Some(pen.colour.xyz().push(pen.colour.w * cover))
        });
    }

    fn marker(&mut self, marker: &Marker, scale: f64) {
        let Marker { centre, mark, radius, rim, fill, outline, presence } = *marker;
        self.fill(&[centre], (1.3 * radius + 2.0) * scale, |pixel, surface| {
            let outside = distance(mark, (pixel - centre.xy()).abs() / scale, radius);
            let [inner, outer] = [0.0, rim].map(|edge| (0.5 - (outside - edge) * scale).clamp(0.0, 1.0));
            let alpha = inner * fill.w + (outer - inner) * outline.w;
            let shows = alpha > 0.0 && centre.z > surface.nearness;
            shows.then(|| outline.lerp(&fill, inner * fill.w / alpha).xyz().push(alpha * presence))
        });
    }
}

/// How far outside the mark a point is, for a point in its first quadrant.
fn distance(mark: Mark, at: Pixel, radius: f64) -> f64 {
    match mark {
        Mark::Square => at.max() - 0.88 * radius,
        Mark::Ring => (at.norm() - 0.82 * radius).abs() - (0.18 * radius).max(0.5),
        Mark::Cross => (0.707 * (at.x - at.y).abs() - 0.24 * radius).max(0.707 * at.sum() - 1.15 * radius),
        Mark::Diamond => 0.707 * at.sum() - 0.85 * radius,
        Mark::Dot => at.norm() - radius,
    }
}
