//! A small picture of something to make.

use super::thumbnail::thumbnail;
use crate::document::making::{Made, Product};
use crate::document::{Standing, State};
use crate::geometry::Point;
use crate::geometry::camera::{Camera, Pixel};
use crate::io::Scene;
use crate::make::flatten::mask::{Mask, part_of_range};
use crate::make::flatten::regrowth::Regrown;
use crate::make::flatten::sheet::FlatSheet;
use crate::make::solid::Mesh;
use crate::model::{Embedding, Parts};
use crate::picture::image::Image;
use crate::picture::palette::{Palette, Rgba};

/// At most `side` pixels each way. A list has no picture, and a net is drawn where it is edited.
pub fn preview(product: &Product, camera: Camera, side: usize, palette: &Palette) -> Option<Image> {
    match &product.made {
        Made::Swelling(sheet) => Some(swelling(sheet, side, palette)),
        Made::Solid(solid) => shaded(&solid.mesh, camera, side, palette),
        Made::Struts(kit) => shaded(&kit.hubs.as_ref()?.0, camera, side, palette),
        Made::Net(_) | Made::FlatNet { .. } => None,
    }
}

/// The colour of a swelling that is this `part` of the way from the least to the most.
pub fn shade(part: f64) -> Rgba {
    let colour = colorous::VIRIDIS.eval_continuous(if part.is_finite() { part } else { 0.0 });
    [colour.r, colour.g, colour.b, 255]
}

/// What the material cannot reach has the colour of trouble. A bilayer's front is on the left and its back on the right, each
/// with its greater swelling, and with strokes along that.
fn swelling(sheet: &FlatSheet, side: usize, palette: &Palette) -> Image {
    let range = sheet.range();
    let colour = |swelling: f64| {
        if sheet.is_in_reach(swelling) { shade(part_of_range(swelling, range)) } else { palette.trouble }
    };
    let Some(bilayer) = &sheet.layers else {
        return coloured(sheet, &Mask::of_vertices(sheet, &sheet.swelling, side), colour, palette);
    };
    let [front, back] = [0, 1].map(|layer| {
        let own = |face: usize| bilayer.faces[face][layer];
        let shown = |face: usize| if sheet.is_in_reach(own(face).across) { own(face).along } else { own(face).across };
        let pixels = (side * 12 / 25).max(1);
        let mut image = coloured(sheet, &Mask::of_faces(sheet, shown, pixels), colour, palette);
        hatch(&mut image, &Mask::of_faces(sheet, |face| own(face).direction, pixels));
        image
    });
    let [width, height] = front.size;
    let gap = vec![[0; 4]; side / 25];
    let rows = front.pixels.chunks(width).zip(back.pixels.chunks(width));
    let pixels = rows.flat_map(|(front, back)| [front, &gap, back].concat()).collect();
    Image { size: [2 * width + gap.len(), height], pixels }
}

/// How far each part of the flat sheet ends from the target, from none to the most.
pub fn distances(sheet: &FlatSheet, grown: &Regrown, side: usize, palette: &Palette) -> Image {
    let farthest = grown.distance();
    coloured(sheet, &Mask::of_vertices(sheet, &grown.distances, side), |distance| shade(distance / farthest), palette)
}

/// The two sides of a cut are marked.
fn coloured(sheet: &FlatSheet, mask: &Mask, colour: impl Fn(f64) -> Rgba, palette: &Palette) -> Image {
    let mut image =
        Image { size: mask.size, pixels: mask.values.iter().map(|value| value.map_or([0; 4], &colour)).collect() };
    let width = mask.size[0].max(mask.size[1]) as f64 / 120.0;
    let pixel = |point: Point| Pixel::new(point.x / mask.pixel, mask.size[1] as f64 - point.y / mask.pixel);
    for ends in &sheet.cut_sides {
        image.stroke(ends.map(|end| pixel(sheet.points[end])), width, palette.current);
    }
    image
}

/// Short strokes on a grid, along `directions` in degrees.
fn hatch(image: &mut Image, directions: &Mask) {
    const STROKES_ACROSS: usize = 13;
    let [width, height] = directions.size;
    let pitch = (width.max(height) / STROKES_ACROSS).max(1);
    let along = |length: usize| (pitch / 2..length).step_by(pitch);
    for (x, y) in along(height).flat_map(|y| along(width).map(move |x| (x, y))) {
        let Some(angle) = directions.values[y * width + x].map(f64::to_radians) else { continue };
        let centre = Pixel::new(x as f64 + 0.5, y as f64 + 0.5);
        let half = Pixel::new(angle.cos(), -angle.sin()) * (0.3 * pitch as f64);
        image.stroke([centre - half, centre + half], pitch as f64 / 12.0, [255; 4]);
    }
}

fn shaded(solid: &Mesh, camera: Camera, side: usize, palette: &Palette) -> Option<Image> {
    let framework = Parts::measured(&solid.points, solid.faces.clone(), []).build().ok()?;
    let shape = Embedding::new(&framework, solid.points.clone());
    let state = State::showing(Scene::new(framework, None), shape, Standing::AsGiven);
    Some(thumbnail(&state, &solid.points, camera, [side, 3 * side / 4], palette))
}
