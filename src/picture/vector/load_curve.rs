//! Force against displacement as an SVG figure: dashed where unstable, with critical points and jumps marked.

use super::markup::polyline;
use crate::document::handling::loading::{Stretch, stretches};
use crate::geometry::Point;
use crate::motion::loading::path::{CriticalKind, Equilibrium, LoadPath};
use crate::picture::chart::{round_ticks, tick_label};
use crate::picture::palette::{Palette, Rgba};
use crate::wording::loading::{self, Units};
use std::io::{self, Write};

/// In pixels.
const SIZE: [f64; 2] = [720.0, 460.0];
const CORNER: [f64; 2] = [96.0, 48.0];
const PLOT: [f64; 2] = [596.0, 352.0];

fn hex([red, green, blue, _]: Rgba) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub fn write(out: &mut dyn Write, path: &LoadPath, units: Units) -> io::Result<()> {
    let palette = &Palette::LIGHT;
    let ink = hex(palette.ink);
    let ticks = |value: fn(&Equilibrium) -> f64| {
        let range = path.frames.iter().map(value).fold([0.0f64; 2], |[low, high], own| [low.min(own), high.max(own)]);
        round_ticks(range, if range[1] > range[0] { 0.0 } else { 1.0 })
    };
    let across = ticks(|frame| frame.displacement);
    let up = ticks(|frame| frame.force);
    let x = |value: f64| CORNER[0] + PLOT[0] * (value - across[0]) / (across[1] - across[0]);
    let y = |value: f64| CORNER[1] + PLOT[1] * (up[1] - value) / (up[1] - up[0]);
    let at = |frame: &Equilibrium| Point::new(x(frame.displacement), y(frame.force), 0.0);
    let values = |[low, high, gap]: [f64; 3]| {
        ((low / gap).round() as i64..=(high / gap).round() as i64).map(move |tick| tick as f64 * gap)
    };
    let bottom = CORNER[1] + PLOT[1];
    let [width, height] = SIZE;

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Inter, sans-serif" font-size="13" fill="{ink}">"#
    )?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(out, r#"<text x="20" y="26">{}</text>"#, loading::summary(path, units))?;

    // The axes.
    let rule = |way: String, value: f64| {
        format!(r#"<path d="{way}" stroke="{ink}" stroke-opacity="{}"/>"#, if value == 0.0 { 0.7 } else { 0.12 })
    };
    for value in values(across) {
        writeln!(out, "{}", rule(format!("M{:.1} {}V{bottom}", x(value), CORNER[1]), value))?;
        writeln!(
            out,
            r#"<text x="{:.1}" y="{}" text-anchor="middle">{}</text>"#,
            x(value),
            bottom + 20.0,
            tick_label(value)
        )?;
    }
    for value in values(up) {
        writeln!(out, "{}", rule(format!("M{} {:.1}h{}", CORNER[0], y(value), PLOT[0]), value))?;
        writeln!(
            out,
            r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#,
            CORNER[0] - 8.0,
            y(value) + 4.0,
            tick_label(value)
        )?;
    }
    let [displacement, force] = units.axes();
    writeln!(
        out,
        r#"<text x="{}" y="{}" text-anchor="middle">{displacement}</text>"#,
        CORNER[0] + PLOT[0] / 2.0,
        bottom + 44.0
    )?;
    writeln!(
        out,
        r#"<text transform="translate(24 {}) rotate(-90)" text-anchor="middle">{force}</text>"#,
        CORNER[1] + PLOT[1] / 2.0
    )?;

    // The curve.
    for (stretch, frames) in stretches(path) {
        let dashes = match stretch {
            Stretch::There | Stretch::Back => "none",
            Stretch::Unstable => "7 5",
            Stretch::Jump => "2 4",
        };
        let way = polyline(&frames.iter().map(at).collect::<Vec<_>>());
        let colour = hex(palette.of_stretch(stretch));
        writeln!(
            out,
            r#"<path d="{way}" fill="none" stroke="{colour}" stroke-width="2.2" stroke-dasharray="{dashes}"/>"#
        )?;
    }
    for point in &path.critical {
        let place = at(&path.frames[point.frame]);
        let colour = hex(palette.trouble);
        let fill = if point.kind == CriticalKind::Limit { colour.as_str() } else { "white" };
        let title = loading::critical(path, point, units);
        let circle = format!(
            r#"cx="{:.1}" cy="{:.1}" r="4.5" fill="{fill}" stroke="{colour}" stroke-width="2""#,
            place.x, place.y
        );
        writeln!(out, "<circle {circle}><title>{title}</title></circle>")?;
    }
    writeln!(out, "</svg>")
}

impl Palette {
    pub fn of_stretch(&self, stretch: Stretch) -> Rgba {
        match stretch {
            Stretch::There | Stretch::Unstable => self.above,
            Stretch::Back => self.below,
            Stretch::Jump => self.trouble,
        }
    }
}
