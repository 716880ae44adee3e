//! Traces as SVG at true scale, over the framework, for a drawing program or a cutter.

use crate::document::State;
use crate::geometry::camera::{Camera, Pixel};
use crate::geometry::{self, Point};
use crate::io::drawing::svg::escaped;
use crate::picture::Palette;
use crate::picture::mesh::arc;
use std::io::{self, Write};

/// Over the drawing's size.
const MARGIN: f64 = 0.04;
const LINE_WIDTH: f64 = 0.003;
/// In pixels: the longer side of a drawing that has no unit.
const PLAIN_SIDE: f64 = 800.0;

/// Each of the `paths` comes with its vertex. They are seen along the `camera`'s direction, with no perspective.
pub fn write(
    out: &mut dyn Write,
    state: &State,
    shape: &[Point],
    paths: &[(usize, Vec<Point>)],
    camera: &Camera,
) -> io::Result<()> {
    let framework = state.framework();
    let axes = camera.lens(Pixel::repeat(1.0)).axes;
    // The y of SVG runs down.
    let flat = |point: &Point| {
        if state.is_planar() { *point } else { axes * point }.component_mul(&Point::new(1.0, -1.0, 0.0))
    };
    let listed = |points: &[Point]| {
        points.iter().map(flat).map(|at| format!("{},{}", at.x as f32, at.y as f32)).collect::<Vec<_>>().join(" ")
    };
    let all: Vec<Point> = paths.iter().flat_map(|path| &path.1).chain(shape).map(flat).collect();
    let (low, high) = geometry::bounding_box(&all);
    let size = Some((high - low).amax()).filter(|&size| size > 0.0).unwrap_or(1.0);
    let corner = low.add_scalar(-MARGIN * size).cast::<f32>();
    let sides = (high - low).add_scalar(2.0 * MARGIN * size);
    let (scale, unit) = state.scene.unit.map_or((PLAIN_SIDE / sides.amax(), ""), |unit| (unit.millimetres(), "mm"));
    let page = format!(r#"width="{:.3}{unit}" height="{:.3}{unit}""#, sides.x * scale, sides.y * scale);
    let view = format!(r#"viewBox="{} {} {} {}""#, corner.x, corner.y, sides.x as f32, sides.y as f32);
    let style = |[red, green, blue, _]: [u8; 4]| {
        let width = (LINE_WIDTH * size) as f32;
        format!(
            r##"fill="none" stroke="#{red:02x}{green:02x}{blue:02x}" stroke-width="{width}" stroke-linejoin="round" stroke-linecap="round""##
        )
    };

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {page} {view}>"#)?;
    writeln!(out, r#"<g id="framework" {}>"#, style(Palette::LIGHT.neutral))?;
    for edge in framework.edges() {
        let ends = edge.ends.map(|end| shape[end]);
        let points: Vec<Point> =
            [ends[0]].into_iter().chain(arc(framework.space(), ends).iter().map(|segment| segment[1])).collect();
        writeln!(out, r#"<polyline points="{}"/>"#, listed(&points))?;
    }
    writeln!(out, "</g>\n<g id=\"traces\" {}>", style(Palette::LIGHT.trace))?;
    for (vertex, path) in paths {
        let name = escaped(&framework.names().of(*vertex));
        writeln!(out, r#"<polyline points="{}"><title>{name}</title></polyline>"#, listed(path))?;
    }
    writeln!(out, "</g>\n</svg>")
}
