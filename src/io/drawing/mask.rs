//! Swelling as a greyscale PNG, both ways. Black is the least and white the most. A text chunk keeps those two values and
//! the sheet's width, so that a mask that was written here opens as the same sheet.

use crate::generation::Recipe;
use crate::geometry::Point;
use crate::io::{Caveat, Fault, Scene};
use crate::make::flatten::mask::{Mask, part_of_range};
use crate::make::flatten::outline;
use crate::model::Parts;
use serde_json::json;
use std::io::{self, Cursor, Write};

const KEYWORD: &str = "Swelling";
const BILAYER_KEYWORD: &str = "Bilayer";
/// Black, white and the width, for an image that does not say.
const UNSTATED: [f64; 3] = [1.0, 1.3, 2.0];
const MOST_PIXELS: usize = 1 << 26;
/// An image is averaged down to so many cells a side, which is finer than any grid that is solved at once.
const CELLS: usize = 64;
/// About so many vertices along the longer side, and rings in a disc.
const GRID: f64 = 31.0;
const RINGS: usize = 15;
/// Any other outline gets about so many vertices, with at most so many along the image's longer side.
const OUTLINE_VERTICES: f64 = 900.0;
const MOST_OUTLINE_CELLS: f64 = 400.0;
/// An outline is still a disc or a rectangle if no more than this part of the image differs from one.
const STRAY_PIXELS: f64 = 0.015;

/// `millimetres` are those of a length of 1. Off the sheet it is transparent.
pub fn write(out: &mut dyn Write, mask: &Mask, range @ [least, most]: [f64; 2], millimetres: f64) -> io::Result<()> {
    let note = format!("black {least} white {most} width {}", mask.pixel * mask.size[0] as f64);
    write_panels(out, &[vec![(mask, range)]], [KEYWORD, &note], millimetres)
}

/// Six maps in one image. The front layer is above the back, and each has its swelling along its direction, its swelling across
/// that, and the direction, from 0° to 180°.
pub fn write_layers(
    out: &mut dyn Write,
    maps: &[[Mask; 3]; 2],
    range @ [least, most]: [f64; 2],
    millimetres: f64,
) -> io::Result<()> {
    let rows = maps.each_ref().map(|row| row.iter().zip([range, range, [0.0, 180.0]]).collect());
    let note = format!("rows front back; columns along across direction; swelling black {least} white {most}");
    write_panels(out, &rows, [BILAYER_KEYWORD, &note], millimetres)
}

/// Rows of masks of one size, each with the values of its black and its white.
fn write_panels(
    out: &mut dyn Write,
    rows: &[Vec<(&Mask, [f64; 2])>],
    [keyword, note]: [&str; 2],
    millimetres: f64,
) -> io::Result<()> {
    let Mask { size: [width, height], pixel, .. } = *rows[0][0].0;
    let mut encoder = png::Encoder::new(out, (rows[0].len() * width) as u32, (rows.len() * height) as u32);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    let per_metre = (1000.0 / (pixel * millimetres)).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }));
    encoder.add_text_chunk(keyword.into(), note.into())?;
    let mut bytes = Vec::new();
    for (row, line) in rows.iter().flat_map(|row| (0..height).map(move |line| (row, line))) {
        for &(mask, range) in row {
            let grey = |value: f64| [(255.0 * part_of_range(value, range)).round() as u8, 255];
            bytes.extend(mask.values[line * width..][..width].iter().flat_map(|value| value.map_or([0, 0], grey)));
        }
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    Ok(writer.finish()?)
}

/// A sheet whose swelling is the image's brightness, and whose outline is that of its opaque part. A disc or a rectangle is a metric.
pub fn read(bytes: &[u8]) -> Result<Scene, Fault> {
    let damaged = |_| Fault::new("it is damaged, or is not a PNG image");
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    let size = [reader.info().width, reader.info().height].map(|side| side as usize);
    if size[0].saturating_mul(size[1]) > MOST_PIXELS {
        return Err(Fault::new(format!("its {} × {} pixels are over the limit of {MOST_PIXELS}", size[0], size[1])));
    }
    let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let samples = reader.next_frame(&mut pixels).map_err(damaged)?.color_type.samples();
    // Editors may move a note behind the pixels. Damage there leaves the image whole.
    _ = reader.finish();
    if note(reader.info(), BILAYER_KEYWORD).is_some() {
        return Err(Fault::new("it holds the six maps of a bilayer, and only a single layer's mask can be opened"));
    }
    let numbers = note(reader.info(), KEYWORD).map(|text| {
        text.split(' ').filter_map(crate::io::text::number).filter(|&number| number > 0.0).collect::<Vec<_>>()
    });
    let [black, white, width] = numbers.and_then(|numbers| numbers.try_into().ok()).unwrap_or(UNSTATED);
    let picture = Picture { pixels: &pixels, size, samples };
    let is_disc = picture.is_disc();
    let grey = filled(picture.averaged()).ok_or_else(|| Fault::new("the image is wholly transparent"))?;
    if !is_disc && !picture.has_outline(|_| true) {
        return picture.cut_out([black, white], width);
    }
    let height = width * size[1] as f64 / size[0] as f64;
    let vertices = |side: f64| ((GRID * side / width.max(height)) as usize).max(4);
    let slider = |name: &str, value: f64| json!({ "name": name, "value": value, "range": [0.5 * black.min(white), 1.5 * black.max(white)] });
    let recipe = json!({
        "source": { "metric": {
            "form": { "image": { "grey": grey, "range": ["black", "white"] } },
            "boundary": "free", "start": { "seed": 1 }, "thickness": width / 1000.0,
        } },
        "topology": if is_disc { "disc" } else { "strip" }, "layout": "regular",
        "around": vertices(width), "rows": if is_disc { RINGS } else { vertices(height) },
        "across": ["0", if is_disc { "2 pi".into() } else { width.to_string() }],
        "along": ["0", if is_disc { width / 2.0 } else { height }.to_string()],
        "parameters": [slider("black", black), slider("white", white)],
    });
    let recipe: Recipe = serde_json::from_value(recipe).map_err(Fault::new)?;
    let mut scene = Scene::generate(recipe).map_err(Fault::new)?;
    scene.notices.push(Caveat::ImageAsSwelling { range: [black, white], is_disc }.into());
    Ok(scene)
}

/// From any of the three kinds of text chunk.
fn note(info: &png::Info, keyword: &str) -> Option<String> {
    let plain = info.uncompressed_latin1_text.iter().map(|chunk| (&chunk.keyword, Some(chunk.text.clone())));
    let compressed = info
        .compressed_latin1_text
        .iter()
        .filter(|chunk| chunk.keyword == keyword)
        .map(|chunk| (&chunk.keyword, chunk.get_text().ok()));
    let international = info
        .utf8_text
        .iter()
        .filter(|chunk| chunk.keyword == keyword)
        .map(|chunk| (&chunk.keyword, chunk.get_text().ok()));
    plain.chain(compressed).chain(international).find(|chunk| chunk.0 == keyword)?.1
}

struct Picture<'a> {
    pixels: &'a [u8],
    size: [usize; 2],
    samples: usize,
}

impl Picture<'_> {
    /// A pixel's brightness and opacity, each from 0 to 1.
    fn shade(&self, index: usize) -> [f64; 2] {
        const LUMA: [f64; 3] = [0.2126, 0.7152, 0.0722];
        let pixel = &self.pixels[index * self.samples..][..self.samples];
        let grey: f64 = match self.samples {
            ..3 => pixel[0].into(),
            _ => LUMA.iter().zip(pixel).map(|(share, &channel)| share * f64::from(channel)).sum(),
        };
        let opacity = if self.samples.is_multiple_of(2) { pixel[self.samples - 1] } else { u8::MAX };
        [grey / 255.0, f64::from(opacity) / 255.0]
    }

    fn is_opaque(&self, index: usize) -> bool {
        self.shade(index)[1] >= 0.5
    }

    /// Whether its opaque pixels are those whose middles are `inside`, but for a few.
    fn has_outline(&self, inside: impl Fn([f64; 2]) -> bool) -> bool {
        let [width, height] = self.size;
        let differs =
            |&index: &usize| self.is_opaque(index) != inside([index % width, index / width].map(|at| at as f64 + 0.5));
        (0..width * height).filter(differs).count() as f64 <= STRAY_PIXELS * (width * height) as f64
    }

    fn is_disc(&self) -> bool {
        let [width, height] = self.size.map(|side| side as f64);
        let is_square = (width / height - 1.0).abs() <= STRAY_PIXELS;
        is_square && self.has_outline(|[x, y]| f64::hypot(x - width / 2.0, y - height / 2.0) <= width / 2.0)
    }

    /// The mean brightness of each cell's opaque pixels.
    fn averaged(&self) -> Vec<Vec<Option<f64>>> {
        let [width, height] = self.size;
        let [across, down] = self.size.map(|side| side.min(CELLS));
        let mut sums = vec![vec![[0.0; 2]; across]; down];
        for index in 0..width * height {
            let [grey, weight] = self.shade(index);
            let sum = &mut sums[index / width * down / height][index % width * across / width];
            *sum = [sum[0] + weight * grey, sum[1] + weight];
        }
        let mean = |[sum, weight]: [f64; 2]| (weight > 0.0).then(|| sum / weight);
        sums.into_iter().map(|row| row.into_iter().map(mean).collect()).collect()
    }

    /// The opaque part, as a mesh with the lengths that it swells to.
    fn cut_out(&self, range @ [black, white]: [f64; 2], width: f64) -> Result<Scene, Fault> {
        let corner = self.size.map(|side| side as f64);
        let pixel_at = |point: Point| {
            let is_within = (0.0..corner[0]).contains(&point.x) && (0.0..corner[1]).contains(&point.y);
            is_within.then(|| (self.size[1] - 1 - point.y as usize) * self.size[0] + point.x as usize)
        };
        let is_inside = |point: Point| pixel_at(point).is_some_and(|index| self.is_opaque(index));
        let opaque = (0..self.size[0] * self.size[1]).filter(|&index| self.is_opaque(index)).count();
        let spacing = (opaque as f64 / OUTLINE_VERTICES).sqrt().max(corner[0].max(corner[1]) / MOST_OUTLINE_CELLS);
        let (points, faces) = outline::filled(corner, spacing, &is_inside);
        if faces.is_empty() {
            return Err(Fault::new("its opaque part is too small or too thin to be a sheet"));
        }
        let swelling = |vertex: usize| {
            black + (white - black) * pixel_at(points[vertex]).map_or(0.0, |index| self.shade(index)[0])
        };
        let mut parts = Parts::measured(&points, faces, []);
        for edge in &mut parts.edges {
            edge.length *= width / corner[0] * edge.ends.map(swelling).iter().product::<f64>().sqrt();
        }
        let mut scene = Scene::new(parts.build()?, None);
        scene.notices.push(Caveat::ImageCutOut { range }.into());
        Ok(scene)
    }
}

/// Each empty cell takes the value of the nearest that has one. Four digits keep a scene short.
fn filled(cells: Vec<Vec<Option<f64>>>) -> Option<Vec<Vec<f64>>> {
    let known: Vec<(usize, usize, f64)> = cells
        .iter()
        .enumerate()
        .flat_map(|(y, row)| row.iter().enumerate().filter_map(move |(x, grey)| Some((x, y, (*grey)?))))
        .collect();
    let nearest = |x: usize, y: usize| {
        known.iter().min_by_key(|cell| cell.0.abs_diff(x).pow(2) + cell.1.abs_diff(y).pow(2)).map(|cell| cell.2)
    };
    let row = |(y, row): (usize, &Vec<Option<f64>>)| {
        row.iter().enumerate().map(|(x, grey)| Some((grey.or_else(|| nearest(x, y))? * 1e4).round() / 1e4)).collect()
    };
    cells.iter().enumerate().map(row).collect()
}
