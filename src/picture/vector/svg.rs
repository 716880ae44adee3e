//! Writing a drawing as SVG, in one named group for each kind of thing.
//!
//! Faces are painted from far to near. Where that order is wrong, as when faces cross, a face loses the part that an
//! earlier one hides. So the result is exact, and most faces stay whole triangles.

use super::capsules;
use super::markup::{hex, number, paint, polygons, polyline};
use super::occlusion::{Occlusion, Polygon};
use crate::geometry::camera::Pixel;
use crate::geometry::{Point, bounding_box};
use crate::io::drawing::svg::escaped;
use crate::picture::annotation::Annotation;
use crate::picture::drawing::{Drawing, Finish, Mark, Primitive};
use crate::picture::projection::{Colour, DASH, FAINTEST, Line, Marker, Pen, Triangle, colour};
use crate::picture::raster::Shot;
use rayon::prelude::*;
use std::io::{self, Write};

/// Each face is outlined this wide in its own colour, or viewers would show the background between neighbours.
const SEAM: f64 = 0.6;
/// A face whose corners differ by less, out of 1, needs no gradient.
const EVEN: f64 = 3.0 / 255.0;
/// The shadow's triangles are blurred by this part of their size, which hides them.
const SHADOW_BLUR: f64 = 0.5;
/// Inter's line height, in ems.
const LINE_HEIGHT: f64 = 1.21;

pub fn write(out: &mut dyn Write, shot: &Shot, drawing: &Drawing, annotations: &[Annotation]) -> io::Result<()> {
    let projection = shot.projection(drawing, 1);
    let size = projection.lens.size;
    let in_picture = |points: &[Point]| {
        let (low, high) = bounding_box(points);
        high.xy().min() >= 0.0 && low.xy() <= size
    };
    let triangles = |list: &[Primitive]| -> Vec<Triangle> {
        let projected = list.iter().filter_map(|face| projection.triangle(face, [0.0, size.y]));
        projected.filter(|triangle| in_picture(&triangle.corners)).collect()
    };
    let (shadow, glass): (Vec<Primitive>, Vec<Primitive>) =
        drawing.glass.iter().partition(|face| face.style == Finish::Shadow as u32);
    let mut faces = triangles(&drawing.faces);
    let nearness = |face: &Triangle| face.corners.iter().map(|corner| corner.z).sum::<f64>();
    faces.sort_by(|one, other| nearness(one).total_cmp(&nearness(other)));
    let occlusion = Occlusion::new(&faces, size);

    let width = size.x;
    let height = size.y;
    let namespace = "http://www.w3.org/2000/svg";
    writeln!(out, r#"<svg xmlns="{namespace}" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#)?;
    if shot.background[3] > 0 {
        writeln!(out, r#"<rect width="{width}" height="{height}" {}/>"#, paint("fill", colour(shot.background)))?;
    }
    write_shadow(out, &triangles(&shadow))?;

    let solid =
        faces.par_iter().enumerate().map(|(index, face)| solid(face, &occlusion.remains(&face.corners, index), index));
    group(out, &format!(r#"id="faces" stroke-width="{SEAM}" stroke-linejoin="round""#), solid.collect())?;

    let glass =
        triangles(&glass).into_par_iter().map(|face| flat(&face, &occlusion.remains(&face.corners, usize::MAX)));
    group(out, r#"id="translucent-faces""#, glass.collect())?;

    let struts = drawing.capsules.iter().filter_map(|capsule| projection.capsule(capsule));
    let struts: Vec<_> = struts.filter(|capsule| in_picture(&capsule.ends)).collect();
    group(out, r#"id="struts""#, capsules::elements(&struts))?;

    let lines = drawing.lines.par_iter().filter_map(|line| projection.line(line)).filter(|line| in_picture(&line.ends));
    let lines = lines.map(|own| line(&own, &occlusion, shot.scale));
    group(out, r#"id="edges" fill="none" stroke-linecap="round""#, lines.collect())?;

    let markers = drawing.markers.iter().filter_map(|marker| projection.marker(marker));
    let markers = markers.filter(|marker| in_picture(&[marker.centre]) && !occlusion.hides(&marker.centre));
    group(out, r#"id="vertices""#, markers.map(|own| marker(&own, shot.scale)).collect())?;

    let lettering = r#"id="labels" font-family="Inter, Helvetica, Arial, sans-serif""#;
    group(out, lettering, annotations.iter().map(annotation).collect())?;
    writeln!(out, "</svg>")
}

/// An empty group is left out.
fn group(out: &mut dyn Write, attributes: &str, mut elements: Vec<String>) -> io::Result<()> {
    elements.retain(|element| !element.is_empty());
    if elements.is_empty() {
        return Ok(());
    }
    writeln!(out, "<g {attributes}>")?;
    elements.iter().try_for_each(|element| writeln!(out, "{element}"))?;
    writeln!(out, "</g>")
}

/// It lies on the ground, behind everything else.
fn write_shadow(out: &mut dyn Write, shadow: &[Triangle]) -> io::Result<()> {
    let Some(first) = shadow.first() else { return Ok(()) };
    let blur = number(SHADOW_BLUR * first.area().abs().sqrt());
    writeln!(
        out,
        r#"<filter id="soft" color-interpolation-filters="sRGB"><feGaussianBlur stdDeviation="{blur}"/></filter>"#
    )?;
    let elements = shadow.iter().map(|face| flat(face, &[face.corners.to_vec()]));
    group(out, r#"id="shadow" filter="url(#soft)""#, elements.collect())
}

fn mean_colour(face: &Triangle) -> Colour {
    face.colours.iter().sum::<Colour>() / 3.0
}

fn flat(face: &Triangle, pieces: &[Polygon]) -> String {
    if pieces.is_empty() {
        return String::new();
    }
    format!(r#"<path d="{}" {}/>"#, polygons(pieces), paint("fill", mean_colour(face)))
}

fn solid(face: &Triangle, pieces: &[Polygon], index: usize) -> String {
    if pieces.is_empty() {
        return String::new();
    }
    let (definition, ink) = match gradient(face, index) {
        Some(definition) => (definition, format!("url(#g{index})")),
        None => (String::new(), hex(mean_colour(face))),
    };
    format!(r#"{definition}<path d="{}" fill="{ink}" stroke="{ink}"/>"#, polygons(pieces))
}

/// SVG cannot blend three corners. This runs the way that the most varied channel does, and is exact at each corner.
fn gradient(face: &Triangle, index: usize) -> Option<String> {
    let [a, b, c] = face.colours;
    let low = a.inf(&b).inf(&c);
    let high = a.sup(&b).sup(&c);
    let (channel, range) = (high - low).xyz().argmax();
    if range < EVEN {
        return None;
    }
    let offsets = face.colours.map(|colour| (colour[channel] - low[channel]) / range);
    let mut order = [0, 1, 2];
    order.sort_by(|&one, &other| offsets[one].total_cmp(&offsets[other]));
    let start = face.corners[order[0]].xy();
    let rise = face.gradient(offsets);
    let end = start + rise / rise.norm_squared();
    let [x1, y1, x2, y2] = [start.x, start.y, end.x, end.y].map(number);
    let stop = |corner: usize| {
        format!(r#"<stop offset="{}" stop-color="{}"/>"#, number(offsets[corner]), hex(face.colours[corner]))
    };
    let axis = format!(r#"gradientUnits="userSpaceOnUse" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}""#);
    Some(format!(r#"<linearGradient id="g{index}" {axis}>{}</linearGradient>"#, order.map(stop).concat()))
}

fn line(line: &Line, occlusion: &Occlusion, scale: f64) -> String {
    let [from, to] = line.ends;
    let [seen, hidden] = occlusion.stretches(&line.ends);
    let stroke = |stretch: &[f64; 2], pen: Pen, dashes: &str| {
        let path = polyline(&stretch.map(|part| from.lerp(&to, part)));
        format!(r#"<path d="{path}" {} stroke-width="{}"{dashes}/>"#, paint("stroke", pen.colour), number(pen.width))
    };
    let mut markup: String = seen.iter().map(|stretch| stroke(stretch, line.seen, "")).collect();
    for stretch in hidden.iter().filter(|_| line.hidden.colour.w >= FAINTEST) {
        let [dash, gap] = [DASH[0], DASH[1] - DASH[0]].map(|length| number(length * scale));
        let offset = number(stretch[0] * (to - from).xy().norm());
        let dashes = format!(r#" stroke-dasharray="{dash} {gap}" stroke-dashoffset="{offset}" stroke-linecap="butt""#);
        markup += &stroke(stretch, line.hidden, &dashes);
    }
    markup
}

/// The shapes that `raster` gives as distances.
fn marker(marker: &Marker, scale: f64) -> String {
    let centre = marker.centre;
    let radius = marker.radius;
    // The mark grown by `rim` all round.
    let shape = |rim: f64, mut colour: Colour| {
        colour.w *= marker.presence;
        let circle = |radius: f64| {
            format!(r#"<circle cx="{}" cy="{}" r="{}""#, number(centre.x), number(centre.y), number(radius * scale))
        };
        let through = |points: &[[f64; 2]], reach: f64| -> Vec<Point> {
            points.iter().map(|&point| centre + (Pixel::from(point) * reach * scale).push(0.0)).collect()
        };
        let filled = |points: Vec<Point>| format!(r#"<path d="{}Z" {}/>"#, polyline(&points), paint("fill", colour));
        let stroked = |start: String, half: f64| {
            format!(
                r#"{start} fill="none" {} stroke-width="{}"/>"#,
                paint("stroke", colour),
                number(2.0 * half * scale)
            )
        };
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        let tips = [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];
        match marker.mark {
            Mark::Dot => format!("{} {}/>", circle(radius + rim), paint("fill", colour)),
            Mark::Square => filled(through(&corners, 0.88 * radius + rim)),
            Mark::Diamond => filled(through(&tips, (0.85 * radius + rim) / 0.707)),
            Mark::Ring => stroked(circle(0.82 * radius), (0.18 * radius).max(0.5) + rim),
            Mark::Cross => {
                let ends = through(&corners, 0.707 * (1.15 * radius + rim));
                let arms = polyline(&[ends[0], ends[2]]) + &polyline(&[ends[1], ends[3]]);
                stroked(format!(r#"<path d="{arms}""#), 0.24 * radius + rim)
            }
        }
    };
    let outline = if marker.outline.w > 0.0 { shape(marker.rim, marker.outline) } else { String::new() };
    outline + &shape(0.0, marker.fill)
}

fn annotation(annotation: &Annotation) -> String {
    match annotation {
        Annotation::Text { at, text, lettering } => {
            let anchor = ["start", "middle", "end"][((2.0 * lettering.align).round() as usize).min(2)];
            let [x, y, size] = [at.x, at.y + 0.3 * lettering.height, lettering.height / LINE_HEIGHT].map(number);
            let fill = paint("fill", colour(lettering.colour));
            let text = escaped(text);
            format!(r#"<text x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}" {fill}>{text}</text>"#)
        }
        Annotation::Swatch { corner, size, colour: own } => {
            let [x, y, width, height] = [corner.x, corner.y, size.x, size.y].map(number);
            format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {}/>"#, paint("fill", colour(*own)))
        }
    }
}
