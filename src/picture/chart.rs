//! A study's chart as a picture.

use super::image::{Image, Lettering};
use super::palette::{Palette, faded, series};
use crate::document::study::Chart;
use crate::geometry::camera::Pixel;

const SIZE: [usize; 2] = [1600, 900];
const CORNER: Pixel = Pixel::new(150.0, 100.0);
const PLOT: Pixel = Pixel::new(980.0, 670.0);

/// The lowest tick, the highest, and the gap between ticks.
fn ticks(chart: &Chart) -> [f64; 3] {
    let heights = || chart.series.iter().flat_map(|series| &series.1).map(|&value| chart.height(value));
    let low = if chart.logarithmic { heights().fold(0.0, f64::min) } else { 0.0 };
    let high = heights().fold(f64::MIN, f64::max);
    round_ticks([low, high], if chart.logarithmic { 1.0 } else { 1e-9 })
}

/// The same for round ticks that span a range, at least `least_gap` apart.
pub fn round_ticks([low, high]: [f64; 2], least_gap: f64) -> [f64; 3] {
    let rough = ((high - low) / 8.0).max(least_gap);
    let power = 10f64.powf(rough.log10().floor());
    let gap = [1.0, 2.0, 5.0].map(|nice| nice * power).into_iter().find(|&gap| gap >= rough).unwrap_or(10.0 * power);
    let bottom = (low / gap).floor() * gap;
    [bottom, ((high / gap).ceil() * gap).max(bottom + gap), gap]
}

/// A tick's value, without the digits that round-off adds.
pub fn tick_label(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

pub fn render(chart: &Chart) -> Image {
    let palette = &Palette::LIGHT;
    let mut image = Image::new(SIZE, [255; 4]);
    let centred = Lettering { height: 27.0, colour: palette.ink, align: 0.5, upright: false };
    let [low, high, gap] = ticks(chart);
    let slot = PLOT.x / chart.categories.len() as f64;
    let at =
        |place: f64, height: f64| CORNER + Pixel::new((place + 0.5) * slot, PLOT.y * (high - height) / (high - low));
    image.text(Pixel::new(CORNER.x, 48.0), chart.title, Lettering { height: 36.0, align: 0.0, ..centred });
    image.text(CORNER + Pixel::new(PLOT.x / 2.0, PLOT.y + 82.0), chart.x_label, centred);
    image.text(Pixel::new(40.0, CORNER.y + PLOT.y / 2.0), chart.y_label, Lettering { upright: true, ..centred });
    for height in (0..=((high - low) / gap).round() as u32).map(|tick| low + f64::from(tick) * gap) {
        image.rectangle(
            at(-0.5, height),
            Pixel::new(PLOT.x, 1.0),
            faded(palette.ink, if height == low { 200 } else { 36 }),
        );
        let label = if chart.logarithmic { format!("1e{height}") } else { format!("{}", (height * 1e6).round() / 1e6) };
        image.text(at(-0.5, height) - Pixel::x() * 12.0, &label, Lettering { align: 1.0, ..centred });
    }
    for (index, category) in chart.categories.iter().enumerate() {
        image.text(at(index as f64, low) + Pixel::y() * 30.0, category, centred);
    }
    let bar = 0.8 / chart.series.len() as f64;
    for (index, (name, values)) in chart.series.iter().enumerate() {
        let points = values.iter().enumerate().filter(|entry| !entry.1.is_nan());
        let points: Vec<Pixel> = points.map(|(place, &value)| at(place as f64, chart.height(value))).collect();
        if chart.logarithmic {
            points.windows(2).for_each(|pair| image.stroke([pair[0], pair[1]], 3.5, series(index)));
            points.iter().for_each(|&point| image.stroke([point; 2], 13.0, series(index)));
        } else {
            let left = Pixel::x() * slot * (bar * index as f64 - 0.4);
            points.iter().for_each(|top| {
                image.rectangle(top + left, Pixel::new(bar * slot - 2.0, CORNER.y + PLOT.y - top.y), series(index))
            });
        }
        let key = CORNER + Pixel::new(PLOT.x + 40.0, 14.0 + 42.0 * index as f64);
        image.stroke([key; 2], 18.0, series(index));
        image.text(key + Pixel::x() * 20.0, name, Lettering { height: 25.0, align: 0.0, ..centred });
    }
    image
}
