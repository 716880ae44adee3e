//! A small picture of something to make.

use super::thumbnail::thumbnail;
use crate::document::making::{Made, Product};
use crate::document::{Standing, State};
use crate::geometry::Point;
use crate::geometry::camera::{Camera, Pixel};
use crate::io::Scene;
use crate::make::blueprint::{Layer, Page};
use crate::make::flatten::mask::Mask;
use crate::make::flatten::sheet::FlatSheet;
use crate::make::solid::Solid;
use crate::model::{Embedding, Parts};
use crate::picture::image::Image;
use crate::picture::palette::{Palette, Rgba};

/// More pages than this would be too small to see.
const MOST_PAGES: usize = 9;

/// At most `side` pixels each way. A list has no picture.
pub fn preview(product: &Product, camera: Camera, side: usize, palette: &Palette) -> Option<Image> {
    match &product.made {
        Made::Net(printed) => Some(pages(&printed.pages[..printed.pages.len().min(MOST_PAGES)], side)),
        Made::Swelling(sheet) => Some(swelling(sheet, side, palette)),
        Made::Solid(solid) => shaded(solid, camera, side, palette),
        Made::FlatNet { .. } | Made::Struts(_) => None,
    }
}

/// The colour of a swelling that is this `part` of the way from the least to the most.
pub fn shade(part: f64) -> Rgba {
    let colour = colorous::VIRIDIS.eval_continuous(if part.is_finite() { part } else { 0.0 });
    [colour.r, colour.g, colour.b, 255]
}

fn pages(pages: &[Page], side: usize) -> Image {
    let all = Page::spread(pages, (pages.len() as f64).sqrt().ceil() as usize);
    let scale = side as f64 / all.size[0].max(all.size[1]);
    let mut image = Image::new(all.size.map(|length| ((length * scale).round() as usize).max(1)), [255; 4]);
    // Cuts go on top.
    for layer in Layer::ALL.into_iter().rev() {
        let [r, g, b] = layer.colour();
        let width = if layer == Layer::Cuts { 1.0 } else { 0.6 };
        for (_, ends) in all.lines.iter().filter(|line| line.0 == layer) {
            image.stroke(ends.map(|end| Pixel::new(end.x, all.size[1] - end.y) * scale), width, [r, g, b, 255]);
        }
    }
    image
}

/// What the material cannot reach has the colour of trouble, and the two sides of a cut are marked.
fn swelling(sheet: &FlatSheet, side: usize, palette: &Palette) -> Image {
    let mask = Mask::new(sheet, side);
    let [least, most] = sheet.range();
    let colour = |swelling: f64| {
        if sheet.is_in_reach(swelling) { shade((swelling - least) / (most - least)) } else { palette.trouble }
    };
    let mut image = Image {
        size: mask.size,
        pixels: mask.swelling.iter().map(|swelling| swelling.map_or([0; 4], colour)).collect(),
    };
    let pixel = |point: Point| Pixel::new(point.x / mask.pixel, mask.size[1] as f64 - point.y / mask.pixel);
    for (ends, _) in sheet.outline.iter().filter(|side| side.1) {
        image.stroke(ends.map(|end| pixel(sheet.points[end])), side as f64 / 120.0, palette.current);
    }
    image
}

fn shaded(solid: &Solid, camera: Camera, side: usize, palette: &Palette) -> Option<Image> {
    let framework = Parts::measured(&solid.points, solid.faces.clone(), []).build().ok()?;
    let shape = Embedding::new(&framework, solid.points.clone());
    let state = State::showing(Scene::new(framework, None), shape, Standing::AsGiven);
    Some(thumbnail(&state, &solid.points, camera, [side, 3 * side / 4], palette))
}
