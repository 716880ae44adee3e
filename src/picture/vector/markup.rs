//! SVG's spelling of numbers, colours, paths and text.

use crate::geometry::Point;
use crate::picture::projection::Colour;

/// To a hundredth, which as a part of a pixel is finer than print.
pub fn number(value: f64) -> f64 {
    (100.0 * value).round() / 100.0
}

pub fn hex(colour: Colour) -> String {
    let [r, g, b] = [colour.x, colour.y, colour.z].map(|channel| (255.0 * channel).round() as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// The attributes that give a `fill` or a `stroke` this colour.
pub fn paint(kind: &str, colour: Colour) -> String {
    match colour.w < 1.0 {
        true => format!(r#"{kind}="{}" {kind}-opacity="{:.3}""#, hex(colour), colour.w),
        false => format!(r#"{kind}="{}""#, hex(colour)),
    }
}

pub fn polyline(points: &[Point]) -> String {
    let pairs: Vec<String> = points.iter().map(|point| format!("{} {}", number(point.x), number(point.y))).collect();
    format!("M{}", pairs.join("L"))
}

pub fn polygons(polygons: &[Vec<Point>]) -> String {
    polygons.iter().map(|polygon| polyline(polygon) + "Z").collect()
}
