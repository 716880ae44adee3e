//! Swelling as a greyscale PNG, both ways. Black is the least and white the most. A text chunk keeps those two values and
//! the sheet's width, so that a mask that was written here opens as the same sheet.

use crate::generation::Recipe;
use crate::io::{Caveat, Fault, Scene};
use crate::make::flatten::mask::Mask;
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
        for (mask, [least, most]) in row {
            let grey = |value: f64| [(255.0 * (value - least) / (most - least)).round() as u8, 255];
            bytes.extend(mask.values[line * width..][..width].iter().flat_map(|value| value.map_or([0, 0], grey)));
        }
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    Ok(writer.finish()?)
}

/// A metric whose swelling is the image's brightness: on a disc if its corners are transparent, and otherwise on a rectangle.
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
    let cells = averaged(&pixels, size, samples);
    let is_disc =
        [&cells[0], &cells[cells.len() - 1]].iter().all(|row| row[0].is_none() && row[row.len() - 1].is_none());
    let grey = filled(cells).ok_or_else(|| Fault::new("the image is wholly transparent"))?;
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

/// The mean brightness of each cell's opaque pixels.
fn averaged(pixels: &[u8], size: [usize; 2], samples: usize) -> Vec<Vec<Option<f64>>> {
    const LUMA: [f64; 3] = [0.2126, 0.7152, 0.0722];
    let [across, down] = size.map(|side| side.min(CELLS));
    let mut sums = vec![vec![[0.0; 2]; across]; down];
    for (index, pixel) in pixels.chunks_exact(samples).take(size[0] * size[1]).enumerate() {
        let grey: f64 = if samples < 3 {
            pixel[0].into()
        } else {
            LUMA.iter().zip(pixel).map(|(share, &channel)| share * f64::from(channel)).sum()
        };
        let weight = if samples.is_multiple_of(2) { pixel[samples - 1].into() } else { 1.0 };
        let sum = &mut sums[index / size[0] * down / size[1]][index % size[0] * across / size[0]];
        *sum = [sum[0] + weight * grey / 255.0, sum[1] + weight];
    }
    sums.into_iter()
        .map(|row| row.into_iter().map(|[sum, weight]| (weight > 0.0).then(|| sum / weight)).collect())
        .collect()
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
